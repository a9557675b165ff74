package qardl

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Test is a Wald test. Its statistic is NaN if the covariance is singular or unknown.
type Test struct {
	Statistic float64
	DF        int
}

// PValue refers the statistic to the chi-squared distribution.
func (t Test) PValue() float64 {
	if math.IsNaN(t.Statistic) {
		return t.Statistic
	}
	return dist.PChisq(t.Statistic, float64(t.DF), dist.Upper)
}

// Constancy tests that some rows of a family are the same at some quantiles, both
// given by position; nil takes all. With e the differences between consecutive
// quantiles and U their covariance, the statistic is e'U⁻¹e.
//
// For Beta, ratio is the family Ratio, from which the covariance is computed under
// the null: at the mean of beta over the quantiles tested. Otherwise it is nil.
func (e Estimates) Constancy(ctx context.Context, rows, quantiles []int, ratio *Estimates) (Test, error) {
	if rows == nil {
		rows = design.Span(0, e.Rows-1)
	}
	if quantiles == nil {
		quantiles = design.Span(0, len(e.Value)/e.Rows-1)
	}
	d := len(rows)
	n, df := d*len(quantiles), d*(len(quantiles)-1)
	if df == 0 {
		return Test{Statistic: math.NaN()}, nil
	}
	values := make([]float64, 0, n)
	means := make([]float64, d)
	cov := lsq.NewMatrix(n, n)
	for _, i := range quantiles {
		for r, row := range rows {
			values = append(values, e.Value[i*e.Rows+row])
			means[r] += e.Value[i*e.Rows+row] / float64(len(quantiles))
		}
	}
	for a := range n {
		if err := ctx.Err(); err != nil {
			return Test{}, err
		}
		i, row, mean := quantiles[a/d], rows[a%d], means[a%d]
		for b := range a + 1 {
			j, other := quantiles[b/d], rows[b%d]
			if ratio == nil {
				cov[a][b] = e.At(i*e.Rows+row, j*e.Rows+other)
			} else {
				gi, gj, ri, rj := i*ratio.Rows+row, j*ratio.Rows+other, i*ratio.Rows+e.Rows, j*ratio.Rows+e.Rows
				cov[a][b] = (ratio.At(gi, gj) + mean*ratio.At(ri, gj) +
					means[b%d]*(ratio.At(gi, rj)+mean*ratio.At(ri, rj))) / (ratio.Value[ri] * ratio.Value[rj])
			}
			cov[b][a] = cov[a][b]
		}
	}
	for a := range df { // in place: each entry reads only later ones
		values[a] = values[a+d] - values[a]
		for b := range df {
			cov[a][b] += cov[a+d][b+d] - cov[a+d][b] - cov[a][b+d]
		}
	}
	wald, err := lsq.Wald(ctx, values[:df], cov)
	return Test{wald, df}, err
}

// Constancy tests that all of a family is the same at every quantile.
func (m *Model) Constancy(ctx context.Context, f Family) (Test, error) {
	if len(m.Fits) == 0 {
		return Test{}, check.ErrNotFitted
	}
	e, err := m.Estimates(ctx, f)
	if err != nil {
		return Test{}, err
	}
	return m.constancy(ctx, f, e)
}

func (m *Model) constancy(ctx context.Context, f Family, e Estimates) (Test, error) {
	if f != Beta || m.SE == CKS {
		return e.Constancy(ctx, nil, nil, nil)
	}
	ratio, err := m.Estimates(ctx, Ratio)
	if err != nil {
		return Test{}, err
	}
	return e.Constancy(ctx, nil, nil, &ratio)
}
