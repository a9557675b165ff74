package dlm

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// AlmonOptions specify polynomial lags.
type AlmonOptions struct {
	Length, Degree int // q and k, with 1 <= k <= q
	NoIntercept    bool
	Prefix         bool // names start with the regressor's, as in gdp.z.t0
}

// Almon is a model with polynomial lags. Its coefficients are the γ.
type Almon struct {
	*Model
	Powers [][]float64    // Powers[j][s] is s^j
	Beta   ardl.Estimates // the weights of all regressors in turn
	Lagged []Series       // lags 0 to q of each regressor, on the sample
}

// FitAlmon estimates a model whose weight at lag s = 0..q is β_s = Σ γ_j s^j
// over j = 0..k (Almon 1965), by regressing y on z_j(t) = Σ s^j x(t-s). Each
// regressor has its own polynomial.
func FitAlmon(ctx context.Context, d Data, o AlmonOptions) (*Almon, error) {
	q, k := o.Length, o.Degree
	if k < 1 || k > q {
		return nil, fmt.Errorf("the degree k is %d, but must be from 1 to the lag length q, which is %d", k, q)
	}
	if err := enoughRows(d.len()-q, len(d.X)*(k+1)); err != nil {
		return nil, err
	}
	weights := float64(len(d.X) * (q + 1))
	if err := work.Reserve(ctx, 8*weights*(2*weights+float64(d.len()))); err != nil {
		return nil, err
	}
	lags := design.Span(0, q)
	s, err := Lags{X: slices.Repeat([][]int{lags}, len(d.X))}.sample(ctx, d)
	if err != nil {
		return nil, err
	}
	r, err := almonRegression(ctx, d, s, o)
	if err != nil {
		return nil, err
	}
	a := &Almon{Model: newModel(r), Powers: powers(q, k), Beta: ardl.Estimates{DF: r.DF}}
	var jacobian [][]float64
	for v, x := range d.X {
		for _, lag := range lags {
			row := make([]float64, len(r.Coef))
			for j, power := range a.Powers {
				row[r.firstSlope()+v*(k+1)+j] = power[lag]
			}
			jacobian = append(jacobian, row)
			a.Beta.Coef = append(a.Beta.Coef, kernel.Dot(row, r.Coef))
			a.Beta.Names = append(a.Beta.Names, o.name(x, "beta.", lag))
			a.Lagged = append(a.Lagged, Series{Name: design.LagName(x.Name, lag), Values: s.Lag(x.Values, lag)})
		}
	}
	if a.Beta.Cov, err = r.fit.CovarianceOf(ctx, jacobian, r.Variance()); err != nil {
		return nil, err
	}
	a.Weights = slices.Collect(slices.Chunk(a.Beta.Coef, q+1))
	a.WeightSE = slices.Collect(slices.Chunk(a.Beta.StdErrors(), q+1))
	a.Equation.X = a.Weights
	return a, nil
}

func (o AlmonOptions) name(x Series, stem string, i int) string {
	if o.Prefix {
		stem = x.Name + "." + stem
	}
	return stem + strconv.Itoa(i)
}

func powers(q, k int) [][]float64 {
	t := lsq.NewMatrix(q+1, k+1)
	for j, row := range t {
		for s := range row {
			row[s] = math.Pow(float64(s), float64(j))
		}
	}
	return t
}

func almonRegression(ctx context.Context, d Data, s design.Sample, o AlmonOptions) (*Regression, error) {
	r, err := newRegression(ctx, s, d.Y.Values, !o.NoIntercept, len(d.X)*(o.Degree+1))
	if err != nil {
		return nil, err
	}
	t := powers(o.Length, o.Degree)
	for _, x := range d.X {
		z := lsq.NewMatrix(s.Len(), len(t))
		for lag := range o.Length + 1 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			column := s.Lag(x.Values, lag)
			for j := range z {
				kernel.Axpy(t[j][lag], column, z[j])
			}
		}
		for j := range z {
			r.add(o.name(x, "z.t", j), z[j])
		}
	}
	return r, r.solve(ctx, r.Columns)
}
