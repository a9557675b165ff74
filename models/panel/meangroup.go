package panel

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// ownFit is a unit's fit by itself.
type ownFit struct {
	Estimates
	residuals []float64
	columns   int
}

// fitAlone fits a unit by least squares.
func (m *Model) fitAlone(ctx context.Context, u *unit) (ownFit, error) {
	all, y := u.all(), u.response()
	fit, err := lsq.Regress(ctx, all.values, y, nil)
	if err != nil {
		return ownFit{}, err
	}
	if len(fit.Aliased) > 0 {
		return ownFit{}, fmt.Errorf("the columns of the unit %s are all but collinear; "+
			"leave it out, or use fewer terms", u.name)
	}
	cov, err := fit.Covariance(ctx, fit.RSS/float64(u.n()-len(all.values)))
	if err != nil {
		return ownFit{}, err
	}
	e, err := m.inLongRun(ctx, all.spread(len(m.Names), fit.Coef, cov))
	return ownFit{e, fit.Residuals(all.values, y), len(all.values)}, err
}

// inLongRun divides the coefficients of the levels by minus the
// adjustment, if there is one, by the delta method.
func (m *Model) inLongRun(ctx context.Context, e Estimates) (Estimates, error) {
	if m.LongRun[0] == 0 {
		return e, nil
	}
	jacobian := lsq.NewMatrix(len(e.Coef), len(e.Coef))
	for i := range jacobian {
		jacobian[i][i] = 1
	}
	phi := e.Coef[0]
	for _, i := range m.LongRun {
		e.Coef[i] /= -phi
		jacobian[i][0], jacobian[i][i] = -e.Coef[i]/phi, -1/phi
	}
	cov, err := lsq.Transform(ctx, jacobian, e.Cov)
	return Estimates{e.Coef, cov}, err
}

func (m *Model) fitEachAlone(ctx context.Context, units []*unit) ([]ownFit, error) {
	fits := make([]ownFit, len(units))
	return fits, work.Each(ctx, "", len(units), func(_, i int) (err error) {
		fits[i], err = m.fitAlone(work.Serial(ctx), units[i])
		return err
	})
}

func (m *Model) fitMeanGroup(ctx context.Context, units []*unit) error {
	fits, err := m.fitEachAlone(ctx, units)
	if err != nil {
		return err
	}
	m.average(fits)
	return nil
}

// average makes the model the mean of the units' fits, each with a variance of its own.
func (m *Model) average(fits []ownFit) {
	for i, f := range fits {
		u := &m.Units[i]
		u.Coef = f.Coef
		u.SE = ardl.Estimates{Coef: f.Coef, Cov: f.Cov}.StdErrors()
		u.Residuals = f.residuals
		m.LogLik -= lsq.Deviance(floats.Dot(f.residuals, f.residuals), len(f.residuals)) / 2
		m.Parameters += f.columns + 1
	}
	mean := meanOf(fits)
	m.Coef, m.Cov = mean.Coef, mean.Cov
}

// meanOf gives the mean of the units' coefficients, with their sample covariance over the number of units.
func meanOf(fits []ownFit) Estimates {
	size, n := len(fits[0].Coef), float64(len(fits))
	e := Estimates{make([]float64, size), lsq.NewMatrix(size, size)}
	for _, f := range fits {
		floats.AddScaled(e.Coef, 1/n, f.Coef)
	}
	for _, f := range fits {
		addOuter(e.Cov, 1/(n*(n-1)), numeric.Minus(f.Coef, e.Coef))
	}
	return e
}

// addOuter adds weight times x x' to a matrix.
func addOuter(matrix [][]float64, weight float64, x []float64) {
	for j, column := range matrix {
		floats.AddScaled(column, weight*x[j], x)
	}
}
