package rivals

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Equal, in place of a Criterion, gives all members of an average the same weight.
// Otherwise weights are in proportion to exp(-v/2) for an information criterion v,
// and to 1 / MSE. A period is weighted by the criteria of the one before.
const Equal Criterion = -1

// weigh replaces the criteria of the members by their weights.
func weigh(v []float64, by Criterion) {
	least := slices.Min(v) // NaN if any is
	for i, x := range v {
		switch {
		case x == least: // also where that is infinite, or an MSE of 0
			v[i] = 1
		case by == MSE:
			v[i] = least / x
		default:
			v[i] = math.Exp((least - x) / 2)
		}
	}
	sum := numeric.Sum(v)
	for i := range v {
		v[i] /= sum
	}
}

// weighRows replaces each row of criteria by weights.
func weighRows(ctx context.Context, columns [][]float64, by Criterion) error {
	row := make([]float64, len(columns))
	for t := 0; t < len(columns[0]) && ctx.Err() == nil; t++ {
		for i, column := range columns {
			row[i] = column[t]
		}
		weigh(row, by)
		for i, column := range columns {
			column[t] = row[i]
		}
	}
	return ctx.Err()
}

// filterCriteria are those of a filter with k coefficients, from each period's density alone.
func filterCriteria(y []float64, path *dma.Path) [][]float64 {
	out := lsq.NewMatrix(len(y), int(criteria))
	k := len(path.Coef)
	squares := 0.0
	for t, log := range path.LogDensity {
		e := y[t] - path.Forecast[t]
		squares += e * e
		out[AIC][t], out[BIC][t], out[MSE][t] = lsq.AIC(k, t+1)-2*log,
			lsq.BIC(k, t+1)-2*log, squares/float64(t+1)
		out[AICc][t] = out[AIC][t] + lsq.AICc(k+1, t+1) - lsq.AIC(k+1, t+1)
	}
	return out
}

// addGoogle mixes into each row of weights the Google weights of the mean
// probabilities over the span periods that end in period end(row).
func (a Averaging) addGoogle(
	ctx context.Context, weights [][]float64, periods, span int, end func(row int) int,
) error {
	if len(a.Google) == 0 || a.Omega == 1 {
		return nil
	}
	offset := len(a.Google[0]) - periods
	sums := make([]float64, len(a.Google))
	means := make([]float64, len(a.Google))
	summed := 0
	for row := 0; row < len(weights[0]) && ctx.Err() == nil; row++ {
		from := max(0, max(0, end(row)+1-span)+offset)
		to := end(row) + 1 + offset
		if to <= from {
			continue
		}
		// A growing set of periods is summed once, and a moving one afresh: a mean of exactly 0 or 1 matters.
		if summed == 0 || end(row) >= span {
			clear(sums)
			summed = from
		}
		for j, column := range a.Google {
			sums[j] += numeric.Sum(column[summed:to])
			means[j] = sums[j] / float64(to-from)
		}
		summed = to
		for i, g := range dma.GoogleWeights(a.Models, means) {
			weights[i][row] = a.Omega*weights[i][row] + (1-a.Omega)*g
		}
	}
	return ctx.Err()
}

// add adds a member's rows, times their weights. One NaN makes a sum NaN, even at weight 0.
func (f *Forecast) add(member *Forecast, weights []float64) {
	f.Fitted = member.Fitted
	for j := range f.Coef {
		addProduct(f.Coef[j], member.Coef[j], weights)
	}
	for j := range f.P {
		addProduct(f.P[j], member.P[j], weights)
	}
	addProduct(f.Values, member.Values, weights)
}

// addProduct adds x times the weights, of which one may serve all.
func addProduct(sum, x, weights []float64) {
	if len(weights) == 1 {
		for t := range sum {
			sum[t] += weights[0] * x[t]
		}
		return
	}
	for t, w := range weights {
		sum[t] += w * x[t]
	}
}

// combination is the sum of the columns times their factors.
func combination(columns [][]float64, factor func(i int) float64) []float64 {
	sum := make([]float64, len(columns[0]))
	for i, column := range columns {
		if x := factor(i); x != 0 {
			kernel.Axpy(x, column, sum)
		}
	}
	for t, w := range columns[0] {
		sum[t] += 0 * w // keeps a row of NaN so, even where all factors are 0
	}
	return sum
}
