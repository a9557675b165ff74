package dma

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
)

func simulate(n, m int) Data {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(m)))
	normals := func() []float64 {
		x := make([]float64, n)
		for t := range x {
			x[t] = rng.NormFloat64()
		}
		return x
	}
	d := Data{Y: normals()}
	for range m {
		d.X = append(d.X, normals())
	}
	for t := range d.Y {
		d.Y[t] += 0.5 + (1.5-2*float64(t)/float64(n))*d.X[0][t] + 0.6*d.X[m-1][t]
	}
	return d
}

func mustAverage(t testing.TB, ctx context.Context, d Data, alpha float64, lambdas []float64, o Options) *Fit {
	t.Helper()
	fit, err := Average(ctx, d, alpha, lambdas, o)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s[%d] = %v, want %v", what, i, got[i], want[i])
		}
	}
}

func uniforms(rng *rand.Rand, rows, cols int) (g [][]float64) {
	for j := range cols {
		g = append(g, nil)
		for range rows {
			g[j] = append(g[j], float64(rng.IntN(11))/10)
		}
	}
	return g
}

// randomProblem draws data, often with a flat or a collinear column, and options.
func randomProblem(seed uint64) (Data, Options, *rand.Rand) {
	rng := rand.New(rand.NewPCG(seed, 7))
	n := []int{1, 2, 5, 32, 33, 70}[rng.IntN(6)]
	m := 1 + rng.IntN(5)
	d := simulate(n, m)
	o := Options{Filter: Filter{V: 0.7, W: float64(rng.IntN(2)), EWMA: rng.IntN(2) == 0, Kappa: 0.9},
		Prior: []float64{0.5, 0.3}[rng.IntN(2)], Score: Score(max(0, rng.IntN(6)-2))}
	for t := range n {
		if m > 2 && seed%3 == 0 {
			d.X[1][t] = 2*d.X[0][t] - d.X[2][t] + 1
		} else if m > 2 && seed%3 == 1 {
			d.X[1][t] = 0.1
		}
	}
	if rng.IntN(3) == 0 {
		o.SmallC = new(0.0)
	}
	if rng.IntN(3) == 0 {
		o.Google = uniforms(rng, 1+rng.IntN(2*n), m)
		o.Omega = 0.4
	}
	return d, o, rng
}

func compare(t *testing.T, got *Fit, want []period) {
	t.Helper()
	for i, p := range want {
		row := func(columns [][]float64) (out []float64) {
			for _, c := range columns {
				out = append(out, c[i])
			}
			return out
		}
		near(t, fmt.Sprint("coefficients of period ", i), row(got.Coef), p.coef, 1e-7)
		near(t, fmt.Sprint("inclusions of period ", i), row(got.Inclusion), p.inclusion, 1e-7)
		near(t, fmt.Sprint("forecast and lambda of period ", i),
			[]float64{got.Forecast[i], got.Lambda[i]}, []float64{p.forecast, p.lambda}, 1e-7)
	}
}

func TestAverageFollowsItsDefinition(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d, o, rng := randomProblem(seed)
			lambdas := []float64{1, 0.95, 0.9}[rng.IntN(3):]
			o.Models = AllModels(len(d.X))
			o.Report = Report(rng.IntN(3))
			o.KeepSeries = true
			if order := rng.Perm(o.Models.Len()); o.Report == Median {
				o.Models = o.Models.Pick(order)
				lambdas = lambdas[:1]
			} else if o.Models = o.Models.Pick(order[:1+rng.IntN(len(order))]); o.Models.at(0).size() > 1 {
				o.Models.at(0).flip(0)
			}
			alphas := []float64{1, 0.9}
			fits, err := Grid(t.Context(), d, alphas, [][]float64{lambdas}, o)
			if err != nil {
				t.Fatal(err)
			}
			for i, alpha := range alphas {
				want := plainAverage(d, len(d.Y), alpha, lambdas, o)
				compare(t, fits[i][0], want)
				near(t, "scores", fits[i][0].Scores, want[len(want)-1].scores, 1e-6)
			}
		})
	}
}

// Enough filters for several chunks, segments and tasks, and a block of many columns.
func TestLargeProblemsFollowTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	wide := NewModels(21, 70, func(_, _ int) bool { return rng.IntN(3) == 0 })
	for _, c := range []struct {
		d       Data
		lambdas []float64
		o       Options
	}{
		{simulate(4, 13), []float64{1, 0.9, 0.8}, Options{
			Filter: Filter{V: 1, W: 1},
			Models: AllModels(13),
			Prior:  0.2,
		}},
		{simulate(40, 70), []float64{0.98}, Options{Filter: Filter{V: 1}, Models: wide, Prior: 0.5}},
		{simulate(300, 1), []float64{0.3}, Options{Filter: Filter{V: 1}, Models: AllModels(1), Prior: 0.5}},
		// short tiles
		{simulate(30, 400), []float64{0.98}, Options{
			Filter: Filter{V: 1, W: 1},
			Models: NewModels(2, 400, func(i, j int) bool { return j%100 == i }),
			Prior:  0.5,
		}},
	} {
		compare(t, mustAverage(t, t.Context(), c.d, 0.95, c.lambdas, c.o),
			plainAverage(c.d, len(c.d.Y), 0.95, c.lambdas, c.o))
	}
}

// Each period of a window is the plain average of that period's population, run afresh.
func TestWindowRerunsItsPopulation(t *testing.T) {
	for seed := range uint64(60) {
		d, o, _ := randomProblem(seed)
		o.Window = &Window{Threshold: 0.3, Limit: 3, Expanded: true}
		o.Google = nil
		n := len(d.Y)
		got := mustAverage(t, t.Context(), d, 0.95, []float64{0.97}, o)
		o.Models = got.Models
		want := plainAverage(d, n, 0.95, []float64{0.97}, o)[n-1]
		near(t, fmt.Sprint("forecast, seed ", seed), got.Forecast[n-1:], []float64{want.forecast}, 1e-7)
		near(t, fmt.Sprint("scores, seed ", seed), got.Scores, want.scores, 1e-6)
	}
}

func TestCoresDoNotMatter(t *testing.T) {
	d := simulate(34, 12)
	run := func(workers int) *Fit {
		return mustAverage(t, work.With(t.Context(), work.Settings{Workers: workers}),
			d, 0.99, []float64{1, 0.99, 0.98, 0.97, 0.96}, Options{Filter: Filter{V: 1}})
	}
	if !reflect.DeepEqual(run(1), run(3)) {
		t.Error("one core and three differ")
	}
}

func TestLimitsAndFailures(t *testing.T) {
	o := Options{Filter: Filter{V: 1}}
	if _, err := Average(work.With(t.Context(), work.Settings{MaxMemory: 1 << 30}), simulate(10, 20),
		1, []float64{1}, o); !errors.Is(err, work.ErrLimit) || !strings.Contains(err.Error(), "DOW") {
		t.Errorf("20 regressors in 1 GiB: %v", err)
	}
	d := simulate(50, 3)
	d.X[2][40], o.W = 1e200, 1
	if _, err := Average(t.Context(), d, 1, []float64{1}, o); !reflect.DeepEqual(err, &VarianceError{41}) {
		t.Errorf("a huge value: %v", err)
	}
	for _, o.Window = range []*Window{nil, {Threshold: 0.5}} {
		ctx, cancel := context.WithCancel(t.Context())
		var shares []float64
		ctx = work.With(ctx, work.Settings{Progress: func(_ string, share float64) {
			shares = append(shares, share)
			if share > 0.1 {
				cancel()
			}
		}})
		if _, err := Average(ctx, simulate(100, 9), 1, []float64{1}, o); !errors.Is(err, context.Canceled) ||
			slices.Max(shares[:len(shares)-1]) > 0.5 {
			t.Errorf("cancelled: %v, with progress %v", err, shares)
		}
	}
}

func BenchmarkAverage(b *testing.B) {
	for _, m := range []int{10, 16} {
		for _, report := range []Report{Mean, Best} {
			b.Run(fmt.Sprint(1<<m, []string{"/mean", "/best"}[report]), func(b *testing.B) {
				d := simulate(300, m)
				for b.Loop() {
					mustAverage(b, b.Context(), d, 0.99, []float64{0.99},
						Options{Filter: Filter{V: 1}, Report: report})
				}
			})
		}
	}
}

func BenchmarkGrid(b *testing.B) {
	d := simulate(322, 7)
	factors := []float64{1, 0.99, 0.98, 0.97, 0.96, 0.95}
	for b.Loop() {
		if _, err := Grid(b.Context(), d, factors, slices.Collect(slices.Chunk(factors, 1)),
			Options{Filter: Filter{V: 1}, KeepSeries: true}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkWindow(b *testing.B) {
	for w, name := range []string{"reg", "fixed"} {
		b.Run(name, func(b *testing.B) {
			d := simulate(300, 40)
			for b.Loop() {
				mustAverage(b, b.Context(), d, 0.99, []float64{0.99}, Options{
					Filter: Filter{V: 1, W: float64(w)},
					Window: &Window{Threshold: 0.5, Limit: 10},
				})
			}
		})
	}
}
