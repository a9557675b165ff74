package ardl

import (
	"cmp"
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
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
	"gonum.org/v1/gonum/floats"
)

// simulated returns k random walks, and a y that depends on the first two.
func simulated(seed uint64, n, k int) Data {
	rng := rand.New(rand.NewPCG(seed, 0))
	d := Data{Y: Series{"y", make([]float64, n)}}
	for j := range k {
		x := make([]float64, n)
		for t := 1; t < n; t++ {
			x[t] = x[t-1] + rng.NormFloat64()
		}
		d.X = append(d.X, Series{fmt.Sprint("x", j+1), x})
	}
	y, x1, x2 := d.Y.Values, d.X[0].Values, d.X[1].Values
	for t := 3; t < n; t++ {
		y[t] = 0.6*y[t-1] + 0.2*y[t-2] + 0.3*x1[t] - 0.2*x1[t-1] + 0.2*x2[t-3] + rng.NormFloat64()
	}
	return d
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near(t *testing.T, label string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("%s: got %v, want %v", label, got, want)
	}
}

func TestSearchAgreesWithFittingEveryCandidate(t *testing.T) {
	for seed, criterion := range []Criterion{AIC, AICc, BIC, HQ} {
		d := simulated(uint64(seed), 70, 4)
		lags := []Lags{UpTo(3), UpTo(4), UpTo(4), Fixed(2, 1), UpTo(2)}
		m := must(Fit(t.Context(), d, Options{Lags: lags, Criterion: criterion, Top: 7}))
		d.Subset = make([]bool, 70)
		for _, row := range m.Sample {
			d.Subset[row] = true
		}
		var all []Candidate
		for i := range 3 * 5 * 5 * 3 {
			o := []int{1 + i/75, i / 15 % 5, i / 3 % 5, 2, i % 3}
			one := must(Fit(t.Context(), d, Options{
				Lags: []Lags{Fixed(o[0]), Fixed(o[1]), Fixed(o[2]), lags[3], Fixed(o[4])},
			}))
			all = append(all, Candidate{o, one.IC(criterion)})
		}
		slices.SortFunc(all, func(a, b Candidate) int { return cmp.Compare(a.Value, b.Value) })
		for i, c := range m.Search.Top {
			if !slices.Equal(c.Orders, all[i].Orders) || math.Abs(c.Value-all[i].Value) > 1e-9 {
				t.Errorf("%s, place %d: got %v, want %v", criterion, i+1, c, all[i])
			}
		}
		near(t, "winner", []float64{m.IC(criterion), m.Search.Candidates}, []float64{all[0].Value, 225})
	}
}

func TestSkippedBranchesAndCoresChangeNothing(t *testing.T) {
	d := simulated(1, 300, 5)
	lags := slices.Repeat([]Lags{UpTo(6)}, 6)
	search := func(workers, top int) []Candidate {
		ctx := work.With(t.Context(), work.Settings{Workers: workers})
		return must(Fit(ctx, d, Options{Lags: lags, Criterion: AIC, Top: top})).Search.Top
	}
	all := search(2, math.MaxInt)
	if len(all) != 6*7*7*7*7*7 || !reflect.DeepEqual(search(1, 20), all[:20]) ||
		!reflect.DeepEqual(search(3, 20), all[:20]) {
		t.Error("the best 20 depend on the number of cores or of candidates kept")
	}
}

func TestUnitsChangeNoOrderAndNoStatistic(t *testing.T) {
	statistics := func(scale float64, variable int) []float64 {
		d := simulated(2, 200, 3)
		floats.Scale(scale, d.variables()[variable].Values)
		m := must(Fit(t.Context(), d, Options{
			Criterion:  AIC,
			Case:       bounds.RestrictedTrend,
			Covariance: Covariance{HAC, AutoLags},
		}))
		test := must(m.BoundsTest(t.Context(), TestOptions{}))
		out := []float64{test.F, test.T, test.LongRun.Statistic, must(m.FTest(t.Context())).Statistic}
		for _, c := range m.Search.Top {
			for _, order := range c.Orders {
				out = append(out, float64(order))
			}
		}
		ec := must(m.InForm(t.Context(), EC, nil))
		floats.Div(ec.Coef, ec.StdErrors())
		return append(out, ec.Coef...)
	}
	for variable := range 3 {
		for _, scale := range []float64{1e9, 1e-9} {
			near(t, fmt.Sprint("variable ", variable, " times ", scale),
				statistics(scale, variable), statistics(1, 0))
		}
	}
}

// Each error-correction form is a regression in its own right, and the bounds
// statistics are its ordinary F and t.
func TestFormsAgreeWithDirectRegressions(t *testing.T) {
	d := simulated(3, 90, 2)
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		for _, form := range []Form{EC, EC1} {
			m := must(Fit(t.Context(), d, Options{Lags: []Lags{Fixed(3), Fixed(1), Fixed(3)}, Case: c}))
			x := must(m.Design(form))
			y := m.Response(form)
			ec := must(m.InForm(t.Context(), form, nil))
			direct := must(lsq.Solve(t.Context(), x, y))
			test := must(m.BoundsTest(t.Context(), TestOptions{}))
			for j := 1; j < test.Restrictions; j++ {
				direct.Coef[j] /= -direct.Coef[0]
			}
			s2 := direct.RSS / float64(m.DF)
			f := (must(lsq.Solve(t.Context(), x[test.Restrictions:], y)).
				RSS - direct.RSS) / float64(test.Restrictions) / s2
			near(t, "coefficients", ec.Coef, direct.Coef)
			near(t, "F and t", []float64{test.F, test.T}, []float64{
				f, direct.Coef[0] / math.Sqrt(must(direct.Covariance(t.Context(), s2))[0][0]),
			})
		}
	}
}

func TestMultipliersTendToTheLongRun(t *testing.T) {
	m := must(Fit(t.Context(), simulated(4, 150, 2), Options{Lags: []Lags{Fixed(3, 2), Fixed(1), Fixed(3, 0)}}))
	long := must(m.LongRun(t.Context()))
	for j, mult := range must(m.Multipliers(t.Context(), 500)) {
		near(t, mult.Name, []float64{mult.Interim[500], mult.InterimSE[500]},
			[]float64{long.Coef[j], long.StdErrors()[j]})
	}
}

// With y continued by its own forecasts, the later residuals are zero, so the
// fit on all rows has the same coefficients.
func TestForecastsFollowTheModel(t *testing.T) {
	d := simulated(5, 80, 2)
	d.Subset = append(slices.Repeat([]bool{true}, 70), make([]bool, 10)...)
	opts := Options{Lags: []Lags{Fixed(2), Fixed(1), Fixed(3)}, Case: bounds.Trend}
	m := must(Fit(t.Context(), d, opts))
	f := must(m.Forecast(t.Context(), ForecastOptions{H: m.PeriodsAhead()}))
	near(t, "first standard error", f.SE[:1], []float64{m.Sigma()})
	var missing *MissingError
	if _, err := m.Forecast(t.Context(), ForecastOptions{H: 11}); !errors.As(err, &missing) ||
		*missing != (MissingError{"x1", 11}) {
		t.Errorf("past the data: %v", err)
	}
	d.Y.Values = slices.Concat(d.Y.Values[:70], f.Mean)
	d.Subset = nil
	near(t, "coefficients", must(Fit(t.Context(), d, opts)).Coef, m.Coef)
}

func TestAbsentRowsActAsMissingValues(t *testing.T) {
	full, part := simulated(6, 60, 2), simulated(6, 60, 2)
	full.Y.Values[20], full.X[0].Values[20], full.X[1].Values[20] = math.NaN(), math.NaN(), math.NaN()
	cut := func(x []float64) []float64 {
		x = slices.Delete(x, 20, 21)
		slices.Reverse(x)
		return x
	}
	part.Y.Values, part.X[0].Values, part.X[1].Values = cut(part.Y.Values),
		cut(part.X[0].Values), cut(part.X[1].Values)
	part.Grid = must(timegrid.New(cut(floats.Span(make([]float64, 60), 1990, 2004.75))))
	opts := Options{Case: bounds.Trend, Covariance: Covariance{HAC, 8}}
	a := must(Fit(t.Context(), full, opts))
	b := must(Fit(t.Context(), part, opts))
	near(t, "coefficients", b.Coef, a.Coef)
	near(t, "standard errors", b.StdErrors(), a.StdErrors())
	if b.N() != 51 || b.Gaps != 1 || b.Sample[0] != 54 {
		t.Errorf("%d observations, %d gaps, first row %d", b.N(), b.Gaps, b.Sample[0])
	}
}

func TestBadInput(t *testing.T) {
	for want, spoil := range map[string]func(*Data, *Options){
		`"x2.t" is collinear`: func(d *Data, _ *Options) {
			floats.ScaleTo(d.X[1].Values, 1e9, d.X[0].Values)
		},
		"x1 is infinite in row 4":  func(d *Data, _ *Options) { d.X[0].Values[3] = math.Inf(1) },
		"x2 has 5 values":          func(d *Data, _ *Options) { d.X[1].Values = d.X[1].Values[:5] },
		"has 100 candidates":       func(_ *Data, o *Options) { o.MaxCandidates = 99 },
		"of the largest candidate": func(_ *Data, o *Options) { o.Lags = []Lags{UpTo(12), UpTo(12), UpTo(12)} },
		"every lag of x1": func(_ *Data, o *Options) {
			o.Lags = []Lags{Fixed(1), Fixed(1, 0, 1), Fixed(1)}
		},
		"leaves no observations": func(_ *Data, o *Options) {
			o.Lags = []Lags{Fixed(math.MaxInt), Fixed(1), Fixed(1)}
		},
		"case is 6": func(_ *Data, o *Options) { o.Case = 6 },
	} {
		d := simulated(7, 40, 2)
		o := Options{}
		spoil(&d, &o)
		if _, err := Fit(t.Context(), d, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fit(ctx, simulated(7, 40, 2), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancellation", err)
	}
}

func BenchmarkSearch(b *testing.B) {
	for name, size := range map[string][2]int{"229376": {5, 7}, "9000000": {6, 9}} {
		d := simulated(1, 3255, size[0])
		opts := Options{
			Lags:      slices.Repeat([]Lags{UpTo(size[1])}, size[0]+1),
			Criterion: AIC,
			Case:      bounds.RestrictedTrend,
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(Fit(b.Context(), d, opts))
			}
		})
	}
}

func BenchmarkFitMillionRows(b *testing.B) {
	d := simulated(1, 1000000, 3)
	b.ReportAllocs()
	for b.Loop() {
		must(Fit(b.Context(), d, Options{Lags: []Lags{Fixed(4), Fixed(2), Fixed(2), Fixed(2)}}))
	}
}
