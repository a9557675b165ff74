package panel

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// fitEffects clears each unit of its intercept and its averages, and fits one regression to all.
// The covariance is clustered by unit.
func (m *Model) fitEffects(ctx context.Context, units []*unit) error {
	size, n := len(m.Names), m.N()
	if err := work.Reserve(ctx, 8*float64(n)*float64(size+2)); err != nil {
		return err
	}
	stacked := lsq.NewMatrix(n, size+1) // with the response last
	sizes := make([]float64, size)      // the sums of squares before the clearing
	coefficients, from := size, 0
	for _, u := range units {
		all := u.all()
		all.add(size, u.response())
		var own [][]float64
		for j, place := range all.places {
			if place == unreported {
				own = append(own, all.values[j])
			}
		}
		span, err := newBasis(ctx, own)
		if err != nil {
			return err
		}
		for j, place := range all.places {
			if place != unreported {
				copy(stacked[place][from:], span.cleared(all.values[j])[0])
			}
			if place != unreported && place < size {
				sizes[place] += floats.Dot(all.values[j], all.values[j])
			}
		}
		coefficients += len(span)
		from += u.n()
	}
	x, y := stacked[:size], stacked[size]
	if n <= coefficients {
		return fmt.Errorf("%d observations are too few for %d coefficients; use fewer lags or more data",
			n, coefficients)
	}
	for j, column := range x {
		if floats.Dot(column, column) <= lsq.Tolerance*lsq.Tolerance*sizes[j] {
			return fmt.Errorf("column %q does not vary within the units, so their own terms absorb it; drop it",
				m.Names[j])
		}
	}
	fit, err := lsq.Regress(ctx, x, y, nil)
	if err != nil {
		return err
	}
	if err := fit.FullRank(m.Names); err != nil {
		return err
	}

	residuals := fit.Residuals(x, y)
	count := float64(len(units))
	correction := count * float64(n-1) / ((count - 1) * float64(n-coefficients))
	scores := lsq.NewMatrix(size, size)
	from = 0
	for i, u := range units {
		m.Units[i].Residuals = residuals[from : from+u.n()]
		score := make([]float64, size)
		for j, column := range lsq.Rows(x, from, from+u.n()) {
			score[j] = floats.Dot(column, m.Units[i].Residuals)
		}
		addOuter(scores, correction, score)
		from += u.n()
	}
	bread, err := fit.Covariance(ctx, 1)
	if err != nil {
		return err
	}
	cov, err := lsq.Transform(ctx, bread, scores)
	if err != nil {
		return err
	}
	e, err := m.inLongRun(ctx, Estimates{fit.Coef, cov})
	m.Coef, m.Cov = e.Coef, e.Cov
	m.LogLik = -lsq.Deviance(fit.RSS, n) / 2
	m.Parameters = coefficients + 1
	return err
}
