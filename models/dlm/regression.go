package dlm

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Regression is a fitted equation with the columns that went into it, which
// may be views of the data.
type Regression struct {
	ardl.Estimates
	Intercept bool        // whether the first column is one
	Columns   [][]float64 // one for each coefficient
	Y         []float64
	Rows      []int // of the data
	Residuals []float64
	RSS       float64

	fit *lsq.Fit
}

// newRegression starts a regression on a sample, once it is sure that so many columns fit in it.
func newRegression(
	ctx context.Context, s design.Sample, y []float64, intercept bool, columns int,
) (*Regression, error) {
	if intercept {
		columns++
	}
	if err := enoughRows(s.Len(), columns); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 8*float64(s.Len())*float64(columns+4)); err != nil {
		return nil, err
	}
	r := &Regression{Intercept: intercept, Y: s.Lag(y, 0), Rows: s.Positions}
	if intercept {
		r.add(design.InterceptName, s.Intercept())
	}
	return r, nil
}

func enoughRows(n, k int) error {
	if n <= k {
		return fmt.Errorf("%d usable rows are too few for %d coefficients; use fewer lags or more data",
			max(n, 0), k)
	}
	return nil
}

func (r *Regression) add(name string, column []float64) {
	r.Names = append(r.Names, name)
	r.Columns = append(r.Columns, column)
}

func (r *Regression) addLags(s design.Sample, x Series, lags []int) {
	for _, lag := range lags {
		r.add(design.LagName(x.Name, lag), s.Lag(x.Values, lag))
	}
}

// solve finds the coefficients from y on the given columns: its own for least
// squares, and their projections for two stages.
func (r *Regression) solve(ctx context.Context, on [][]float64) (err error) {
	if r.fit, err = lsq.Regress(ctx, on, r.Y, nil); err != nil {
		return err
	}
	if err := r.fit.FullRank(r.Names); err != nil {
		return err
	}
	if _, err := r.fit.Refine(ctx, on, r.Y, nil); err != nil {
		return err
	}
	r.Coef, r.Residuals, r.DF = r.fit.Coef, r.fit.Residuals(r.Columns, r.Y), len(r.Y)-len(on)
	r.RSS = squares(r.Residuals)
	r.Cov, err = r.fit.Covariance(ctx, r.Variance())
	return err
}

// Variance is the residual variance, RSS / DF.
func (r *Regression) Variance() float64 { return r.RSS / float64(r.DF) }

// Fitted returns the response less the residuals.
func (r *Regression) Fitted() []float64 { return numeric.Minus(r.Y, r.Residuals) }

// firstSlope is the position of the first coefficient that is no intercept.
func (r *Regression) firstSlope() int {
	if r.Intercept {
		return 1
	}
	return 0
}
