package ardl

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// fitWalks fits a model to independent random walks, one for each entry of lags.
func fitWalks(tb testing.TB, n int, c bounds.Case, exog bool, lags ...Lags) *Model {
	tb.Helper()
	random, all := rand.New(rand.NewPCG(3, 4)), make([]Series, len(lags)+1)
	for v := range all {
		all[v] = Series{string(rune('a' + v)), make([]float64, n)}
		for t, level := 0, 50.0; t < n; t++ {
			level += random.NormFloat64()
			all[v].Values[t] = level
		}
	}
	data := Data{Y: all[0], X: all[1:len(lags)]}
	if exog {
		data.Exog = all[len(lags):]
	}
	m, err := Fit(context.Background(), data, Options{Lags: lags, Case: c})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func closeTriples(a, b Triple) bool {
	return floats.EqualApprox([]float64{a.F, a.T, a.Fx}, []float64{b.F, b.T, b.Fx}, 1e-7)
}

// A resample, fitted as data in its own right, gives the statistics of its lane.
// The equation for y obeys the null, and the data obey all the equations.
func TestResamples(t *testing.T) {
	ctx := context.Background()
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		lags := []Lags{Fixed(3, 1), Fixed(2, 1), Fixed(0)}
		m := fitWalks(t, 60, c, true, lags...)
		p, err := m.nullProcess(ctx)
		if err != nil {
			t.Fatal(err)
		}
		sums := make([]float64, p.width)
		for i, w := range p.equations[p.width-1].weights {
			sums[i%p.width] += w
		}
		if !floats.EqualApprox(sums, []float64{0, 0, 1}, 1e-12) {
			t.Errorf("case %d: under the null the coefficients sum to %v", c, sums)
		}
		for v, e := range p.equations {
			left := make([]float64, p.n)
			for s := range left {
				window := p.observed[s*p.width:]
				left[s] = window[len(e.weights)] - e.drift[s] - floats.Dot(e.weights, window[:len(e.weights)])
			}
			floats.AddConst(-floats.Sum(left)/float64(p.n), left)
			if floats.Scale(floats.Norm(e.shocks, 2)/floats.Norm(left, 2), left); !floats.EqualApprox(left, e.shocks, 1e-8) {
				t.Errorf("case %d: equation %d does not reproduce the data", c, v)
			}
		}

		r := must(newResampler(t.Context(), p))
		batch, err := r.draw(ctx, work.Stream(1, 0))
		if err != nil {
			t.Fatal(err)
		}
		const lane = 5
		variables := m.Data.variables()
		for v := range variables {
			variables[v].Values = make([]float64, 60)
			for s := range 60 {
				variables[v].Values[s] = r.path[s*p.width+p.offset(v, p.order)][lane]
			}
		}
		again, err := Fit(ctx, Data{Y: variables[0], X: variables[1:], Exog: m.Data.Exog}, Options{Lags: lags, Case: c})
		if err != nil {
			t.Fatal(err)
		}
		test, err := again.BoundsTest(ctx, TestOptions{})
		if err != nil {
			t.Fatal(err)
		}
		rows := [][]float64{again.total(1), again.total(2)}
		fx := must(lsq.Wald(t.Context(), []float64{floats.Dot(rows[0], again.Coef), floats.Dot(rows[1], again.Coef)}, must(lsq.Transform(t.Context(), rows, again.Cov)))) / 2
		if want := (Triple{test.F, test.T, fx}); !closeTriples(batch[lane], want) {
			t.Errorf("case %d: got %v, want %v", c, batch[lane], want)
		}
	}
}

func TestBootstrapIgnoresCores(t *testing.T) {
	m := fitWalks(t, 50, bounds.Intercept, false, Fixed(2), Fixed(1))
	var runs []*Bootstrap
	for _, workers := range []int{1, 3} {
		b, err := m.Bootstrap(work.With(context.Background(), work.Settings{Workers: workers}), 999, 7)
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, b)
	}
	if !slices.Equal(runs[0].f, runs[1].f) || runs[0].P != runs[1].P || math.IsNaN(runs[0].Critical(0.05).Fx) {
		t.Errorf("p-values %v on one core, %v on three", runs[0].P, runs[1].P)
	}
}

func BenchmarkBootstrap(b *testing.B) {
	m := fitWalks(b, 203, bounds.Intercept, false, Fixed(4), Fixed(2), Fixed(2), Fixed(2))
	for b.Loop() {
		if _, err := m.Bootstrap(context.Background(), 19999, 1); err != nil {
			b.Fatal(err)
		}
	}
}
