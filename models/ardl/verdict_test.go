package ardl

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// unrelated returns y and k regressors that are independent random walks.
func unrelated(rng *rand.Rand, n, k int) Data {
	all := make([]Series, k+1)
	for v := range all {
		all[v] = Series{string(rune('a' + v)), make([]float64, n)}
		for t := range n {
			all[v].Values[t] = rng.NormFloat64()
		}
		accumulate(all[v].Values, 1)
	}
	return Data{Y: all[0], X: all[1:]}
}

// withSplit replaces the first regressor by its partial sums.
func withSplit(d Data) Data {
	pos, neg, _ := PartialSums(d.X[0], timegrid.Grid{})
	d.X = append([]Series{pos, neg}, d.X[1:]...)
	return d
}

// withOwnChange adds y(t-lag) - y(t-lag-1) to Exog.
func withOwnChange(d Data, lag int) Data {
	change := slices.Repeat([]float64{math.NaN()}, len(d.Y.Values))
	copy(change[lag+1:], numeric.Minus(d.Y.Values[1:], d.Y.Values[:len(change)-1]))
	d.Exog = []Series{{"change", change}}
	d.Own = []OwnTerm{{InExog: true, Weights: []LagWeight{{0, lag, 1}, {0, lag + 1, -1}}}}
	return d
}

func listed(x Triple) []float64 { return []float64{x.F, x.T, x.Fx} }

// A resample, searched and fitted as data in its own right, gives the statistics of the fast path.
func TestResamplesAgreeWithFittingThem(t *testing.T) {
	ctx := t.Context()
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		plain := withSplit(unrelated(rng, 60, 2))
		opts := Options{
			Lags:      []Lags{UpTo(3), UpTo(3), UpTo(3), []Lags{UpTo(2), Fixed(2, 1)}[trial%2]},
			Case:      bounds.Case(1 + trial%5),
			Criterion: AIC,
			Season:    4 * (trial / 30),
			Splits:    []Split{{0, []AsymmetryIn{InBoth, InLong, InShort}[trial%3]}},
		}
		m := must(Fit(ctx, withOwnChange(plain, 4), opts))
		r := must(must(m.fitCandidate(ctx, m.raise(m.orders()))).nullScheme(ctx)).newResample()
		r.draw(rng)

		plain.Y.Values = slices.Clone(plain.Y.Values)
		for i, row := range m.Sample {
			plain.Y.Values[row] += r.departure[0][r.slots[i]]
		}
		again := must(Fit(ctx, withOwnChange(plain, 4), opts))
		want := must(must(again.fitCandidate(ctx, again.raise(again.orders()))).statistics(ctx))
		near(t, "statistics", listed(r.runner.test(ctx, r.departure)), listed(want))
		near(t, "coefficients", r.refit(ctx, nil).Coef, again.Coef)
	}
}

// Across gaps too, a resample is the model's own y with some residuals' signs turned.
func TestResamplesFollowTheModelAcrossGaps(t *testing.T) {
	d := simulated(2, 70, 2)
	d.X[0].Values[30], d.Y.Values[50] = math.NaN(), math.NaN()
	m := must(Fit(t.Context(), d, Options{Lags: []Lags{Fixed(2), Fixed(0), Fixed(1)}}))
	r := must(m.newScheme(t.Context(), m.Coef, m.Residuals, m.N())).newResample()
	r.draw(rand.New(rand.NewPCG(1, 1)))
	turned := 0
	for i, e := range r.refit(t.Context(), nil).residualsOf(m.Coef) {
		near(t, "shock", []float64{math.Abs(e)}, []float64{math.Abs(m.Residuals[i])})
		if e*m.Residuals[i] < 0 {
			turned++
		}
	}
	if turned < 15 || turned > 50 {
		t.Errorf("%d of %d signs were turned", turned, m.N())
	}
}

func TestVerdictHoldsItsLevelWhereThePublishedRuleDoesNot(t *testing.T) {
	const samples = 400
	rng := rand.New(rand.NewPCG(5, 6))
	var published, adjusted int
	for range samples {
		m := must(Fit(t.Context(), unrelated(rng, 50, 4), Options{Criterion: AIC}))
		v := must(m.Verdict(t.Context(), VerdictOptions{TestOptions: TestOptions{Reps: 200}}))
		if v.Published.Decision(0.05) == bounds.Rejection {
			published++
		}
		if decision, _ := v.At(0.05); decision == bounds.Rejection {
			adjusted++
		}
	}
	if published < samples*12/100 || adjusted > samples*6/100 || adjusted == 0 {
		t.Errorf("of %d unrelated samples the published rule rejects %d, and the verdict %d",
			samples, published, adjusted)
	}
}

// Without a search the adjusted bounds are the published ones.
func TestAdjustedBoundsAgreeWithTheSurfaces(t *testing.T) {
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		m := must(Fit(t.Context(), simulated(1, 80, 2),
			Options{Lags: []Lags{Fixed(2), Fixed(2), Fixed(2)}, Case: c}))
		v := must(m.Verdict(t.Context(), VerdictOptions{Adjust: AdjustAlways}))
		got := valuesOf(v.Adjusted.Critical(0.1))
		want := v.Published.Null.Critical(0.1)
		for b := range 2 {
			if math.Abs(got.F[b]/want.F[b]-1) > 0.05 || math.Abs(got.T[b]/want.T[b]-1) > 0.05 {
				t.Errorf("case %d: got %v, want %v", c, got, want)
			}
		}
	}
}

func TestResamplingIgnoresCores(t *testing.T) {
	m := must(Fit(t.Context(), withSplit(simulated(3, 50, 2)), Options{Splits: []Split{{}}}))
	var runs [][]any
	for _, workers := range []int{1, 3} {
		ctx := work.With(t.Context(), work.Settings{Workers: workers})
		runs = append(runs, []any{
			must(m.Bootstrap(ctx, 199, 7)),
			must(m.AdjustSymmetry(ctx, 199)),
			must(m.Forecast(ctx, ForecastOptions{
				H:         1,
				X:         [][]float64{{0}, {0}, {0}},
				Resamples: 199,
				Seed:      7,
			})),
		})
	}
	if !reflect.DeepEqual(runs[0], runs[1]) {
		t.Errorf("%v on one core, %v on three", runs[0], runs[1])
	}
}

func TestOwnTermsCountAsLags(t *testing.T) {
	ctx := t.Context()
	d := simulated(4, 60, 2)
	d.Subset = slices.Concat(slices.Repeat([]bool{true}, 54), make([]bool, 6))
	plain := must(Fit(ctx, d, Options{Lags: []Lags{Fixed(2), Fixed(1), Fixed(1)}}))
	opts := Options{Lags: []Lags{Fixed(1), Fixed(1), Fixed(1)}}
	d = withOwnChange(d, 1)
	own := must(Fit(ctx, d, opts))
	ahead := ForecastOptions{H: 6, Resamples: 99}
	near(t, "phi", own.Phi(), plain.Phi())
	near(t, "limits", must(own.Forecast(ctx, ahead)).Upper, must(plain.Forecast(ctx, ahead)).Upper)
	near(t, "multipliers", must(own.Multipliers(ctx, 5))[0].InterimSE,
		must(plain.Multipliers(ctx, 5))[0].InterimSE)

	d.Own[0].Weights = []LagWeight{{0, 4, 1}}
	_, err := must(Fit(ctx, d, opts)).LongRun(ctx)
	if err == nil || !strings.Contains(err.Error(), "lags = c(4, 1, 1), remove = list(q = c(2, 3))") {
		t.Errorf("a level of y in Exog gave %v", err)
	}
}

func TestTiesHoldAndTheSearchFindsTheBest(t *testing.T) {
	ctx := t.Context()
	d := withSplit(simulated(5, 90, 2))
	for _, in := range []AsymmetryIn{InLong, InShort} {
		m := must(Fit(ctx, d, Options{Splits: []Split{{0, in}}, Top: 100}))
		gap := map[AsymmetryIn]term{InLong: m.shortRunGap(0), InShort: m.levelGap(0)}[in]
		near(t, "the tie", []float64{gap.value}, []float64{0})
		if len(m.Search.Top) != 4*4*5 {
			t.Fatalf("%d candidates", len(m.Search.Top))
		}
		for i, c := range m.Search.Top {
			near(t, "criterion", []float64{c.Value}, []float64{must(m.fitCandidate(ctx, c.Orders)).IC(BIC)})
			if c.Orders[1] != c.Orders[2] || i > 0 && c.Value < m.Search.Top[i-1].Value {
				t.Errorf("candidate %d is %v", i, c)
			}
		}
	}
}

func TestStableAgreesWithTheRoots(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		phi := make([]float64, 1+rng.IntN(6))
		for i := range phi {
			phi[i] = rng.NormFloat64() / 2
		}
		if largest := cmplx.Abs(must(Roots(t.Context(), phi))[0]); Stable(phi) != (largest < 1) {
			t.Errorf("%v has a largest root of %v", phi, largest)
		}
	}
}

func BenchmarkBootstrap(b *testing.B) {
	lags := []Lags{Fixed(4), Fixed(2), Fixed(2), Fixed(2)}
	m := must(Fit(context.Background(), simulated(1, 203, 3), Options{Lags: lags}))
	for b.Loop() {
		must(m.Bootstrap(context.Background(), 19999, 1))
	}
}
