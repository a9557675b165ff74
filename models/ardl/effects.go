package ardl

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// An Effect is the response of y to one term, from step 0 on and in the long run.
type Effect struct {
	Name                    string
	Delay, DelaySE, Interim []float64
	LongRun, LongRunSE      float64
}

// Effects returns steps 0 to h for the intercept and the trend, which count as
// regressors of order 0 in every case, and then for each regressor. The errors are by
// the delta method from cov, a covariance of the coefficients in levels.
func (m *Model) Effects(ctx context.Context, h int, cov [][]float64) ([]Effect, error) {
	if err := cmp.Or(check.Horizon(h, 0), m.CheckLongRun(), m.checkCovariance(cov)); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 48*float64(h+1)*float64(len(m.Lags)+2)); err != nil {
		return nil, err
	}
	byColumn := m.lagWeights()
	var all []Effect
	var variables []int
	interceptAndTrend := []int{0, len(m.Coef) - 1}
	for i, column := range interceptAndTrend[:m.Case.Terms()] {
		standIn := len(m.Lags) + i
		byColumn[column] = []LagWeight{{Variable: standIn, Weight: 1}}
		all = append(all, Effect{Name: m.Names[column]})
		variables = append(variables, standIn)
	}
	for j, x := range m.Data.X {
		all = append(all, Effect{Name: x.Name})
		variables = append(variables, j+1)
	}

	psi := m.impulse(ctx, h+1)
	alpha := m.Alpha()
	for i, v := range variables {
		e := &all[i]
		delay, gradient := m.delayOf(ctx, byColumn, v, psi)
		e.Delay = delay
		e.Interim = floats.CumSum(make([]float64, h+1), delay)
		for s := range h + 1 {
			e.DelaySE = append(e.DelaySE, math.Sqrt(lsq.Variance(gradient(s), cov)))
		}
		sum := sumOfWeights(byColumn, v)
		e.LongRun = floats.Dot(sum, m.Coef) / alpha
		floats.AddScaled(sum, e.LongRun, m.total(0))
		e.LongRunSE = math.Sqrt(lsq.Variance(sum, cov)) / math.Abs(alpha)
	}
	return all, ctx.Err()
}

// sumOfWeights gives what each column adds to the sum of the coefficients of variable v.
func sumOfWeights(byColumn [][]LagWeight, v int) []float64 {
	sums := make([]float64, len(byColumn))
	for j, weights := range byColumn {
		for _, w := range weights {
			if w.Variable == v {
				sums[j] += w.Weight
			}
		}
	}
	return sums
}

func (m *Model) checkCovariance(cov [][]float64) error {
	if len(cov) != len(m.Coef) ||
		slices.ContainsFunc(cov, func(row []float64) bool { return len(row) != len(cov) }) {
		return lsq.ErrMismatch
	}
	return nil
}

// WaldBounds returns the F and the t statistic of the bounds test
// under cov, a covariance of the coefficients in levels.
func (m *Model) WaldBounds(ctx context.Context, cov [][]float64) (f, t float64, err error) {
	if err := cmp.Or(m.CheckLongRun(), m.checkCovariance(cov)); err != nil {
		return 0, 0, err
	}
	adjustment := term{value: -m.Alpha(), gradient: m.total(0)}
	tested, err := m.estimates(ctx, append([]term{adjustment}, m.distinct(m.levelTerms(EC))...), cov)
	if err != nil {
		return 0, 0, err
	}
	wald, err := lsq.Wald(ctx, tested.Coef, tested.Cov)
	return wald / float64(len(tested.Coef)), tested.Coef[0] / tested.StdErrors()[0], err
}
