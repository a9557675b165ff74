package ardl

import (
	"slices"
	"testing"
)

// everyOrder lists the combinations of one order from each list.
func everyOrder(choices [][]int) [][]int {
	all := [][]int{nil}
	for _, orders := range choices {
		var longer [][]int
		for _, start := range all {
			for _, order := range orders {
				longer = append(longer, append(slices.Clone(start), order))
			}
		}
		all = longer
	}
	return all
}

// fitKept fits one candidate by itself on some rows. The last two regressors are a pair of partial sums.
func fitKept(t *testing.T, d Data, orders, rows []int, in AsymmetryIn) *Model {
	t.Helper()
	kept := Data{Y: d.Y, Subset: make([]bool, len(d.Y.Values))}
	opts := Options{Lags: []Lags{Fixed(orders[0])}}
	for _, row := range rows {
		kept.Subset[row] = true
	}
	for j, order := range orders[1:] {
		if order != Dropped {
			kept.X = append(kept.X, d.X[j])
			opts.Lags = append(opts.Lags, Fixed(order))
		}
	}
	opts.Splits = []Split{{len(kept.X) - 2, in}}
	return must(Fit(t.Context(), kept, opts))
}

func TestOptionalSearchAgreesWithBruteForce(t *testing.T) {
	d := simulated(11, 70, 5)
	pos, neg, err := PartialSums(d.X[0], d.Grid)
	if err != nil {
		t.Fatal(err)
	}
	d.X = append(d.X[1:], pos, neg)
	lags := []Lags{UpTo(2), UpTo(3), Fixed(1), UpTo(1), Fixed(0), UpTo(2), UpTo(2)}
	optional := []bool{true, true, false, true, false, false}
	choices := [][]int{{1, 2}, {Dropped, 0, 1, 2, 3}, {Dropped, 1}, {0, 1}, {Dropped, 0}, {0, 1, 2}, {0, 1, 2}}
	for _, in := range []AsymmetryIn{InBoth, InLong, InShort} {
		m := must(FitOptional(t.Context(), d, Options{
			Lags:      lags,
			Splits:    []Split{{4, in}},
			Criterion: AIC,
			Top:       25,
		}, optional))
		var all []float64
		for _, orders := range everyOrder(choices) {
			if in == InBoth || orders[5] == orders[6] && orders[5] > 0 {
				all = append(all, fitKept(t, d, orders, m.Sample, in).IC(AIC))
			}
		}
		slices.Sort(all)
		near(t, "candidates and winner", []float64{m.Search.Candidates, m.IC(AIC)},
			[]float64{float64(len(all)), all[0]})
		for i, c := range m.Search.Top {
			near(t, "rank and orders", []float64{
				c.Value, fitKept(t, d, c.Orders, m.Sample, in).IC(AIC),
			}, []float64{all[i], all[i]})
		}
	}
}

func TestShockRestsWhereTheLongRunSaysAndCountsOwnTerms(t *testing.T) {
	ctx := t.Context()
	d := simulated(3, 80, 2)
	plain := must(Fit(ctx, d, Options{Lags: []Lags{Fixed(2), Fixed(1), Fixed(0)}}))

	// The same model, with the second lag of y given as an earlier change.
	change := Series{"dy", slices.Clone(d.Y.Values)}
	for s := 2; s < len(change.Values); s++ {
		change.Values[s] = d.Y.Values[s-1] - d.Y.Values[s-2]
	}
	d.Exog = []Series{change}
	d.Own = []OwnTerm{{InExog: true, Weights: []LagWeight{{0, 1, 1}, {0, 2, -1}}}}
	d.Subset = append(make([]bool, 2), slices.Repeat([]bool{true}, 78)...)
	own := must(Fit(ctx, d, Options{Lags: []Lags{Fixed(1), Fixed(1), Fixed(0)}}))

	options := ShockOptions{Size: 1, At: 1, Periods: 9, Reps: 2}
	effect := must(plain.Effects(ctx, 8, plain.Cov))[1]
	near(t, "interim", must(own.SimulateShock(ctx, options)).Central, effect.Interim)
	near(t, "errors", must(own.Effects(ctx, 8, own.Cov))[1].DelaySE, effect.DelaySE)
	near(t, "baseline", []float64{own.Baseline()}, []float64{plain.Baseline()})
	test := must(plain.BoundsTest(ctx, TestOptions{}))
	f, tRatio, err := own.WaldBounds(ctx, own.Cov)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "Wald bounds", []float64{f, tRatio}, []float64{test.F, test.T})
}
