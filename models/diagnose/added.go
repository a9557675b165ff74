package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// addition is a set of columns to add to X.
type addition struct {
	count     int
	column    func(j int) []float64
	tolerance float64           // the share of its norm that a column must keep outside X
	collinear func(j int) error // the error for one that adds nothing
}

// add returns the F test of the added columns, and the share of e'e that they explain.
func (r *Regression) add(ctx context.Context, a addition) (f Test, share float64, err error) {
	df := r.df() - a.count
	if df < 1 {
		return f, 0, fmt.Errorf("the test adds %d columns, but the fit has only %d residual degrees of freedom",
			a.count, r.df())
	}
	if err := work.Reserve(ctx, 8*float64(r.n())*float64(a.count)); err != nil {
		return f, 0, err
	}
	cols := make([][]float64, a.count)
	for j := range cols {
		if err := ctx.Err(); err != nil {
			return f, 0, err
		}
		col := a.column(j)
		cols[j] = r.basis.residuals(col)
		if !(length(cols[j]) > a.tolerance*length(col)) {
			return f, 0, a.collinear(j)
		}
	}
	fit, err := lsq.Regress(ctx, cols, r.e, nil)
	if err != nil {
		return f, 0, err
	}
	if len(fit.Aliased) > 0 {
		return f, 0, a.collinear(fit.Aliased[0])
	}
	gain := kernel.Dot(fit.Effects, fit.Effects)
	statistic := gain / float64(a.count) / (fit.RSS / float64(df))
	return Test{
		statistic, []int{a.count, df}, dist.PF(statistic, float64(a.count), float64(df), dist.Upper),
	}, gain / r.rss, nil
}

// Reset is Ramsey's (1969) F test of adding powers of the fitted values to X.
// They are an argument because they depend on how the model is written.
func (r *Regression) Reset(ctx context.Context, fitted []float64, powers []int) (Test, error) {
	if len(fitted) != r.n() {
		return Test{}, fmt.Errorf("there are %d fitted values for %d rows", len(fitted), r.n())
	}
	powers, err := checkPowers(powers)
	if err != nil {
		return Test{}, err
	}
	f := slices.Clone(fitted)
	// With an intercept and every lower power, centring changes nothing but the rounding.
	if powers[len(powers)-1] == len(powers)+1 && len(r.withIntercept()) == len(r.basis) {
		floats.AddConst(-floats.Sum(f)/float64(len(f)), f)
	}
	largest := floats.Norm(f, math.Inf(1))
	if largest <= 1e-12*floats.Norm(fitted, math.Inf(1)) {
		return Test{}, errors.New("the fitted values are constant, so their powers add nothing to test")
	}
	test, _, err := r.add(ctx, addition{
		count: len(powers), tolerance: 1e-12,
		column: func(j int) []float64 {
			col := make([]float64, len(f))
			for i, v := range f {
				col[i] = math.Pow(v/largest, float64(powers[j]))
			}
			return col
		},
		collinear: func(j int) error {
			return fmt.Errorf("power %d of the fitted values is collinear with the regressors and the lower "+
				"powers, so it adds nothing to test", powers[j])
		},
	})
	return test, err
}

func checkPowers(powers []int) (sorted []int, err error) {
	sorted = slices.Sorted(slices.Values(powers))
	if len(sorted) == 0 || sorted[0] < 2 || len(slices.Compact(slices.Clone(sorted))) < len(sorted) {
		return nil, errors.New("power must hold different whole numbers from 2 up, such as 2:3")
	}
	return sorted, nil
}

// ResetRegressors is Reset with the powers of those among some regressors that have over two values.
func (r *Regression) ResetRegressors(ctx context.Context, regressors [][]float64, powers []int) (Test, error) {
	powers, err := checkPowers(powers)
	if err != nil {
		return Test{}, err
	}
	varied := slices.DeleteFunc(slices.Clone(regressors), func(x []float64) bool {
		return len(x) != r.n() || len(slices.Compact(slices.Sorted(slices.Values(x)))) <= 2
	})
	if len(varied) == 0 {
		return Test{},
			errors.New("every regressor is a constant or a dummy, so their powers add nothing to test")
	}
	test, _, err := r.add(ctx, addition{
		count: len(varied) * len(powers), tolerance: 1e-12,
		column: func(j int) []float64 {
			col := slices.Clone(varied[j/len(powers)])
			largest := floats.Norm(col, math.Inf(1))
			for i, v := range col {
				col[i] = math.Pow(v/largest, float64(powers[j%len(powers)]))
			}
			return col
		},
		collinear: func(j int) error {
			return fmt.Errorf("power %d of a regressor is collinear with the other columns; "+
				"give fewer powers, or test the fitted values", powers[j%len(powers)])
		},
	})
	return test, err
}

// BreakError reports a break whose added column is collinear. Both count from 0.
type BreakError struct{ Break, Column int }

func (e *BreakError) Error() string {
	return fmt.Sprintf("break %d leaves added column %d collinear with the others", e.Break+1, e.Column+1)
}

// KnownBreaks tests that the coefficients of some columns do not change at given
// rows, counted from 0 (Chow 1960). For each start it adds the columns times a
// dummy that is 1 from that row on. The Wald statistic is F times their number.
func (r *Regression) KnownBreaks(
	ctx context.Context, starts []int, columns [][]float64,
) (wald, f Test, err error) {
	k := len(columns)
	if k == 0 || len(starts) == 0 || slices.Min(starts) < 0 || slices.Max(starts) > r.n() {
		return wald, f,
			errors.New("the test needs at least one column, and at least one break within the sample")
	}
	if slices.ContainsFunc(columns, func(col []float64) bool { return len(col) != r.n() }) {
		return wald, f, fmt.Errorf("each column needs a value for each of the %d rows", r.n())
	}
	f, _, err = r.add(ctx, addition{
		count: k * len(starts), tolerance: lsq.Tolerance,
		column: func(j int) []float64 {
			return append(make([]float64, starts[j/k], r.n()), columns[j%k][starts[j/k]:]...)
		},
		collinear: func(j int) error { return &BreakError{j / k, j % k} },
	})
	if err != nil {
		return wald, f, err
	}
	return chiSquared(float64(f.DF[0])*f.Statistic, f.DF[0]), f, nil
}
