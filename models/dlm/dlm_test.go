package dlm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
)

// walks returns m random walks far from zero, and a y that adjusts to their sum.
func walks(n, m int) Data {
	random := work.Stream(7, n)
	d := Data{Y: Series{Name: "y", Values: make([]float64, n)}}
	for j := range m {
		x := slices.Repeat([]float64{1000}, n)
		for t := 1; t < n; t++ {
			x[t] = x[t-1] + random.NormFloat64()
		}
		d.X = append(d.X, Series{Name: fmt.Sprint("x", j), Values: x})
	}
	y := d.Y.Values
	for t := 2; t < n; t++ {
		y[t] = 0.9*y[t-1] - 0.3*y[t-2] + random.NormFloat64()
		for _, x := range d.X {
			y[t] += 0.4 * (x.Values[t-1] - 1000)
		}
	}
	return d
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(math.Abs(want), 1e-3)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func (d Data) from(row int) Data {
	all := d.all()
	for v := range all {
		all[v].Values = all[v].Values[row:]
	}
	return Data{all[0], all[1:]}
}

func scoreOf(by Score, r *Regression) float64 {
	a := must(Measure(r.Y, r.Residuals, false))
	return map[Score]float64{
		MASE:  a.MASE,
		GMRAE: a.GMRAE,
		AIC:   criterion(AIC, r.RSS, a.N, len(r.Coef)),
		BIC:   criterion(BIC, r.RSS, a.N, len(r.Coef)),
	}[by]
}

func TestOrderScoresEqualSeparateFits(t *testing.T) {
	d := walks(90, 3)
	for _, by := range []Score{AIC, BIC, MASE, GMRAE} {
		for mode := range 8 {
			o := OrderOptions{By: by, MaxP: 2, MaxQ: 3, Min: mode & 1, OwnRows: mode&2 != 0, Full: mode&4 != 0}
			found := must(SearchOrders(t.Context(), d, o))
			for _, g := range []Grid{found.Common, found.Grid} {
				for i := mode % 3; i < len(g.Scores); i += 3 {
					sets := len(g.Low) - 1
					test := BoundOptions{Case: bounds.Intercept, Y: design.Span(1, g.Order(i, sets))}
					for v := range d.X {
						test.X = append(test.X, design.Span(0, g.Order(i, v%sets)))
					}
					skip := 0
					if p, q := (Lags{X: test.X, Y: test.Y}).Longest(); !o.OwnRows {
						skip = 3 - max(1, p, q)
					}
					near(t, fmt.Sprintf("%+v: score %d", o, i), g.Scores[i],
						scoreOf(by, must(TestBounds(t.Context(), d.from(skip), test)).Full), 1e-7)
				}
			}
			near(t, "the best score", found.Score, slices.Min(found.Grid.Scores), 0)
		}
	}
}

func TestLengthScoresEqualSeparateFits(t *testing.T) {
	d := walks(70, 2)
	for _, own := range []bool{false, true} {
		for _, l := range must(RankLengths(t.Context(), d,
			LengthOptions{Max: 5, By: BIC, OwnRows: own, NoIntercept: own})) {
			lags := Lags{X: [][]int{design.Span(0, l.Q), design.Span(0, l.Q)}, NoIntercept: own}
			if !own {
				lags.Skip = 5
			}
			r := must(Fit(t.Context(), d, lags)).Regression
			near(t, "BIC", l.BIC, scoreOf(BIC, r), 1e-9)
			near(t, "GMRAE", l.GMRAE, scoreOf(GMRAE, r), 1e-7)
		}
	}
}

// The same model in levels must give the same test, from the surfaces and by simulation.
func TestBoundsEqualThoseInLevels(t *testing.T) {
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		n := 80
		if c == bounds.RestrictedTrend {
			n = 18
		}
		d := walks(n, 2)
		b := must(TestBounds(t.Context(), d, BoundOptions{Case: c, X: [][]int{{0}, {0, 1}}, Y: []int{1}}))
		m := must(ardl.Fit(t.Context(), ardl.Data{Y: d.Y, X: d.X}, ardl.Options{
			Case: c,
			Lags: []ardl.Lags{ardl.Fixed(2), ardl.Fixed(1), ardl.Fixed(2)},
		}))
		want := must(m.BoundsTest(t.Context(), ardl.TestOptions{}))
		near(t, "F", b.F, want.F, 1e-7)
		near(t, "t", b.T, want.T, 1e-7)
		near(t, "the bound of F", b.Bounds.Critical(0.05).F[1], want.Null.Critical(0.05).F[1], 1e-6)
		near(t, "the error of theta", b.LongRun.StdErrors()[0],
			must(m.LongRun(t.Context())).StdErrors()[0], 1e-6)
		near(t, "the speed", b.Correction.Coef[b.Correction.firstSlope()], -m.Alpha(), 1e-7)
	}
}

func TestOnlyUsedLagsCostRows(t *testing.T) {
	d := walks(30, 1)
	d.X[0].Values[10] = math.NaN()
	m := must(Fit(t.Context(), d, Lags{X: [][]int{{0, 3}}}))
	if want := slices.Concat(design.Span(3, 9), design.Span(11, 12),
		design.Span(14, 29)); !slices.Equal(m.Rows, want) {
		t.Errorf("rows are %v, want %v", m.Rows, want)
	}
}

func TestKoyckWeightErrors(t *testing.T) {
	k := must(FitKoyck(t.Context(), walks(200, 1), KoyckOptions{}))
	byPhi, byBeta := 3*k.Beta[0]*k.Phi*k.Phi, k.Phi*k.Phi*k.Phi
	near(t, "the error at lag 3", k.WeightSE[0][3],
		math.Sqrt(byPhi*byPhi*k.Cov[1][1]+2*byPhi*byBeta*k.Cov[1][2]+byBeta*byBeta*k.Cov[2][2]), 1e-9)
}

func TestRunningSumsEqualWindows(t *testing.T) {
	a, b := make([]float64, 300), make([]float64, 300)
	drawPair(work.Stream(1, 1), a, b, -0.6)
	r := must(Correlate(t.Context(), Series{Name: "a", Values: a}, Series{Name: "b", Values: b}, []int{3, 299}))
	near(t, "the correlation", r.Overall, -0.6, 1e-12)
	near(t, "the mean", numeric.Mean(b), 0, 1e-9)
	near(t, "the narrow spread", rollingSpread(a, b, 3), r.SD[0], 1e-9)
	near(t, "the wide spread", rollingSpread(a, b, 299), r.SD[1], 1e-9)
}

func TestLimitsIgnoreCores(t *testing.T) {
	limits := func(workers int) []float64 {
		ctx := work.With(t.Context(), work.Settings{Workers: workers})
		return must(SpreadLimits(ctx, SpreadOptions{
			N:      200,
			Widths: []int{5},
			Draws:  500,
			Probs:  []float64{0.05, 0.95},
			Seed:   3,
		}))[0]
	}
	if one, five := limits(1), limits(5); !slices.Equal(one, five) {
		t.Errorf("one core gives %v, and five give %v", one, five)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ctx = work.With(ctx, work.Settings{Progress: func(string, float64) { cancel() }})
	defer cancel()
	if _, err := SearchOrders(ctx, walks(2000, 4),
		OrderOptions{By: MASE, MaxP: 15, MaxQ: 15, Full: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("the search ends with %v", err)
	}
}

func BenchmarkSearchOrders(b *testing.B) {
	d := walks(1595, 2)
	for _, by := range []Score{AIC, MASE, GMRAE} {
		b.Run(string(by), func(b *testing.B) {
			for b.Loop() {
				must(SearchOrders(b.Context(), d,
					OrderOptions{By: by, MaxP: 10, MaxQ: 10, Full: true, OwnRows: true}))
			}
		})
	}
}

func BenchmarkRankLengths(b *testing.B) {
	d := walks(1595, 2)
	for b.Loop() {
		must(RankLengths(b.Context(), d, LengthOptions{Max: 24, By: MASE}))
	}
}

func BenchmarkSpreadLimits(b *testing.B) {
	for b.Loop() {
		must(SpreadLimits(b.Context(), SpreadOptions{
			N:      100,
			Cor:    0.14,
			Widths: []int{5},
			Draws:  10000,
			Probs:  []float64{0.05, 0.95},
		}))
	}
}
