package dlm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// koyckLags is the last lag whose weight a Koyck model reports.
const koyckLags = 10

// KoyckOptions specify geometric lags.
type KoyckOptions struct {
	NoIntercept bool
	// InstrumentX takes y(t-1) as exogenous and instruments each x(t), as dLagM
	// does. That is consistent only if the transformed error is uncorrelated.
	InstrumentX bool
}

// Koyck is a model with geometric lags. Its coefficients are the intercept,
// y(t-1) and each x(t), and its weights run to lag 10. A test that has no
// degrees of freedom is NaN.
type Koyck struct {
	*Model
	Alpha, Phi            float64
	Beta                  []float64
	RSquared, AdjRSquared float64
	Instrumented          []string
	Wald                  diagnose.Test   // F, that all slopes are zero
	Weak                  []diagnose.Test // F of the first stage, for each instrumented column
	WuHausman, Sargan     diagnose.Test
}

// FitKoyck estimates y(t) = α + β Σ φ^s x(t-s) + u(t) in the form of Koyck (1954),
//
//	y(t) = α (1 - φ) + φ y(t-1) + β x(t) + u(t) - φ u(t-1),
//
// by two-stage least squares. y(t-1) holds u(t-1), so it is instrumented by a
// constant, each x(t) and each x(t-1) (Liviatan 1963). All regressors share φ.
func FitKoyck(ctx context.Context, d Data, o KoyckOptions) (*Koyck, error) {
	s, err := Lags{X: slices.Repeat([][]int{{0, 1}}, len(d.X)), Y: []int{1}}.sample(ctx, d)
	if err != nil {
		return nil, err
	}
	r, err := newRegression(ctx, s, d.Y.Values, !o.NoIntercept, len(d.X)+1)
	if err != nil {
		return nil, err
	}
	own := r.firstSlope()
	r.addLags(s, d.Y, []int{1})
	for _, x := range d.X {
		r.addLags(s, x, []int{0})
	}
	instrumented := []int{own}
	if o.InstrumentX {
		instrumented = design.Span(own+1, own+len(d.X))
	}
	var z Regression // the instruments: first those that are regressors too
	for j, column := range r.Columns {
		if !slices.Contains(instrumented, j) {
			z.add(r.Names[j], column)
		}
	}
	shared := len(z.Columns)
	if o.NoIntercept {
		z.add("the constant", s.Intercept())
	}
	for _, x := range d.X {
		z.addLags(s, x, []int{1})
	}
	if s.Len() <= len(z.Columns) {
		return nil, fmt.Errorf("%d usable rows are too few for %d instruments; "+
			"use fewer regressors or more data", s.Len(), len(z.Columns))
	}
	k := &Koyck{}
	projected := slices.Clone(r.Columns)
	added := slices.Clone(r.Columns)
	for _, j := range instrumented {
		first, err := lsq.Regress(ctx, z.Columns, r.Columns[j], nil)
		if err != nil {
			return nil, err
		} else if len(first.Aliased) > 0 {
			return nil, fmt.Errorf("the instrument %s is collinear with the others, "+
				"as happens if a regressor is constant or a trend; drop that regressor",
				z.Names[first.Aliased[0]])
		}
		projected[j] = numeric.Minus(r.Columns[j], first.Residuals(z.Columns, r.Columns[j]))
		added = append(added, projected[j])
		k.Instrumented = append(k.Instrumented, r.Names[j])
		k.Weak = append(k.Weak, lastColumnsTest(first, shared, s.Len()))
	}
	if err := r.solve(ctx, projected); err != nil {
		return nil, err
	}
	k.Model = newModel(r)
	k.readWeights()
	return k, k.runTests(ctx, z.Columns, added)
}

// lastColumnsTest is the F test of the columns of a fit on n rows from column from on.
func lastColumnsTest(f *lsq.Fit, from, n int) diagnose.Test {
	columns := len(f.Kept) + len(f.Aliased)
	t := diagnose.Test{Statistic: math.NaN(), DF: []int{columns - from, n - columns}, P: math.NaN()}
	if len(f.Aliased) == 0 && n > columns {
		t.Statistic, t.P = inference.FTest(squares(f.Effects[from:]),
			float64(t.DF[0]), f.RSS/float64(t.DF[1]), float64(t.DF[1]))
	}
	return t
}

// readWeights finds the geometric coefficients, and the weights β φ^s with their delta-method errors.
func (k *Koyck) readWeights() {
	own := k.firstSlope()
	k.Phi, k.Beta = k.Coef[own], k.Coef[own+1:]
	if k.Intercept {
		k.Alpha = k.Coef[0] / (1 - k.Phi)
	}
	k.Equation.Y = []float64{k.Phi}
	k.Weights = lsq.NewMatrix(koyckLags+1, len(k.Beta))
	k.WeightSE = lsq.NewMatrix(koyckLags+1, len(k.Beta))
	for j, beta := range k.Beta {
		k.Equation.X = append(k.Equation.X, []float64{beta})
		power, slope, gradient := 1.0, 0.0, make([]float64, len(k.Coef)) // φ^s and its derivative
		for s := range koyckLags + 1 {
			gradient[own], gradient[own+1+j] = beta*slope, power
			k.Weights[j][s], k.WeightSE[j][s] = beta*power, math.Sqrt(lsq.Variance(gradient, k.Cov))
			power, slope = power*k.Phi, slope*k.Phi+power
		}
	}
}

// runTests takes the instruments, and the regressors followed by the projections of the instrumented ones.
func (k *Koyck) runTests(ctx context.Context, z, added [][]float64) error {
	n, columns, first := len(k.Y), len(k.Coef), k.firstSlope()
	total := kernel.Dot(k.Y, k.Y)
	if k.Intercept {
		total = numeric.Variance(k.Y) * float64(n-1)
	}
	k.RSquared, k.AdjRSquared = 1-k.RSS/total, 1-k.Variance()*float64(n-first)/total
	k.Wald.DF = []int{columns - first, k.DF}
	k.Wald.Statistic, k.Wald.P = inference.FTest(squares(k.fit.Effects[first:]),
		float64(columns-first), k.Variance(), float64(k.DF))
	augmented, err := lsq.Regress(ctx, added, k.Y, nil)
	if err != nil {
		return err
	}
	k.WuHausman = lastColumnsTest(augmented, columns, n)
	k.Sargan = diagnose.Test{Statistic: math.NaN(), DF: []int{len(z) - columns}, P: math.NaN()}
	if len(z) == columns {
		return nil
	}
	left, err := lsq.Regress(ctx, z, k.Residuals, nil)
	if err != nil {
		return err
	}
	k.Sargan.Statistic = float64(n) * (1 - left.RSS/(numeric.Variance(k.Residuals)*float64(n-1)))
	k.Sargan.P = dist.PChisq(k.Sargan.Statistic, float64(len(z)-columns), dist.Upper)
	return nil
}
