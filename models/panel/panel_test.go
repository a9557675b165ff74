package panel

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// simulate makes a panel whose units share the long run y = x.
func simulate(rng *rand.Rand, units, periods int) Data {
	d := Data{Y: ardl.Series{Name: "y"}, X: []ardl.Series{{Name: "x"}}}
	for u := range units {
		d.Units = append(d.Units, strconv.Itoa(u))
		speed := 0.1 + 0.5*rng.Float64()
		var x, y float64
		for t := range periods {
			x += rng.NormFloat64()
			y += rng.NormFloat64() - speed*(y-x)
			d.Unit = append(d.Unit, u)
			d.Period = append(d.Period, t+1)
			d.Y.Values = append(d.Y.Values, y)
			d.X[0].Values = append(d.X[0].Values, x)
		}
	}
	return d
}

var pooledOptions = Options{
	Estimator: PooledMeanGroup,
	Lags:      []ardl.Lags{ardl.Fixed(1), ardl.Fixed(1)},
	Case:      bounds.Intercept,
}

func TestNoStepLowersTheLikelihood(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		d := simulate(rng, 6, 15)
		units, _, err := prepare(t.Context(), d, pooledOptions)
		if err != nil {
			t.Fatal(err)
		}
		new(Model).name(d, pooledOptions, units)
		p, err := newPooling(t.Context(), units)
		if err != nil {
			t.Fatal(err)
		}
		b := p.relation([]float64{10 * rng.NormFloat64()})
		for range 30 {
			next := p.step(b, new(products))
			if before, after := p.at(b), p.at(next); !(after >= before-1e-9) {
				t.Fatalf("a step took the log likelihood from %v to %v", before, after)
			}
			b = next
		}
	}
}

func TestPooledFindsTheLongRun(t *testing.T) {
	m, err := Fit(t.Context(), simulate(rand.New(rand.NewPCG(3, 4)), 30, 80), pooledOptions)
	if err != nil {
		t.Fatal(err)
	}
	if theta, se := m.Coef[m.LongRun[0]],
		math.Sqrt(m.Pooled.Jackknife[0][0]); !(math.Abs(theta-1) < 4*se && se < 0.05) {
		t.Errorf("the long run is %v (%v), but should be 1", theta, se)
	}
}

func TestRootsTellWalksFromTheirChanges(t *testing.T) {
	d := simulate(rand.New(rand.NewPCG(5, 6)), 8, 30)
	for i, y := range [][]float64{d.X[0].Values, numeric.Minus(d.Y.Values, d.X[0].Values)} {
		d.Y.Values = y
		r, _, err := UnitRoots(t.Context(), d, RootOptions{Lags: 1, Search: true, Criterion: ardl.BIC})
		if err != nil {
			t.Fatal(err)
		}
		for _, test := range []Test{r.LLC, r.IPS, r.Fisher, r.CIPS} {
			if stationary := i == 1; test.P < 0.02 != stationary {
				t.Errorf("%s has p = %v for a series of which stationarity is %v",
					test.Name, test.P, stationary)
			}
		}
	}
}

func BenchmarkPooled(b *testing.B) {
	for _, units := range []int{200, 2000} {
		d := simulate(rand.New(rand.NewPCG(7, 8)), units, 50)
		b.Run(strconv.Itoa(units), func(b *testing.B) {
			for b.Loop() {
				if _, err := Fit(b.Context(), d, pooledOptions); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
