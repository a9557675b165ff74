package ardl

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// ShockOptions describe a lasting rise in one regressor.
type ShockOptions struct {
	Regressor int // the index in Data.X
	Size      float64
	// The path has the periods 1 to Periods, and the rise comes in period At.
	At, Periods int
	Changes     bool // follow the change in the effect, and not the effect
	Errors      bool // add normal errors from period 1, passed through the lags of y
	Reps        int
	Seed        uint64
	// Probabilities are those of the quantiles that are wanted.
	Probabilities []float64
}

// Shock is the effect of such a rise on y, period by period.
type Shock struct {
	Central   []float64   // from the estimates
	Quantiles [][]float64 // of the draws, for each probability
}

// SimulateShock runs the model from rest, with its estimates and with normal draws of its coefficients.
func (m *Model) SimulateShock(ctx context.Context, o ShockOptions) (*Shock, error) {
	if err := m.checkShock(ctx, o); err != nil {
		return nil, err
	}
	root, err := covarianceRoot(ctx, m.Cov)
	if err != nil {
		return nil, err
	}
	byColumn := m.lagWeights()
	// effect fills path. With a stream it adds errors.
	effect := func(path, coef []float64, errors *rand.Rand) []float64 {
		weights := polynomialOf(byColumn, o.Regressor+1, coef)
		step := 0.0
		for s := range path {
			if lag := s + 1 - o.At; lag >= 0 && lag < len(weights) {
				step += o.Size * weights[lag]
			}
			path[s] = step
			if errors != nil {
				path[s] += m.Sigma() * errors.NormFloat64()
			}
		}
		filter(ctx, polynomialOf(byColumn, 0, coef)[1:], path)
		for s := len(path) - 1; s > 0 && o.Changes; s-- {
			path[s] -= path[s-1]
		}
		return path
	}

	draws := lsq.NewMatrix(o.Reps, o.Periods)
	stream := work.Stream(o.Seed, 0)
	var noise *rand.Rand
	if o.Errors {
		noise = stream
	}
	coef, path := make([]float64, len(m.Coef)), make([]float64, o.Periods)
	for rep := range o.Reps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		copy(coef, m.Coef)
		for _, column := range root {
			kernel.Axpy(stream.NormFloat64(), column, coef)
		}
		for s, y := range effect(path, coef, noise) {
			draws[s][rep] = y
		}
	}

	shock := &Shock{
		Central:   effect(path, m.Coef, nil),
		Quantiles: lsq.NewMatrix(o.Periods, len(o.Probabilities)),
	}
	for s, column := range draws {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(column, math.IsNaN) {
			return nil,
				errors.New("some draws of the coefficients explode beyond any number; follow fewer periods")
		}
		slices.Sort(column)
		for i, p := range o.Probabilities {
			shock.Quantiles[i][s] = numeric.Quantile(column, p, 7)
		}
	}
	return shock, nil
}

func (m *Model) checkShock(ctx context.Context, o ShockOptions) error {
	switch {
	case m.fit == nil:
		return check.ErrNotFitted
	case o.Regressor < 0 || o.Regressor >= len(m.Data.X):
		return fmt.Errorf("the model has no regressor %d", o.Regressor+1)
	case m.Data.own(false, o.Regressor) != nil:
		return fmt.Errorf("%s is made of the model's own lags, so it cannot rise by itself",
			m.Data.X[o.Regressor].Name)
	case o.At < 1 || o.At > o.Periods:
		return fmt.Errorf("at must be a period from 1 to h, which is %d", o.Periods)
	case o.Reps < 2 || !numeric.Finite(o.Size):
		return errors.New("a shock needs a finite size, and reps of at least 2")
	case slices.ContainsFunc(o.Probabilities, func(p float64) bool { return !(p >= 0 && p <= 1) }):
		return errors.New("each probability must be from 0 to 1")
	case !m.Stable():
		return errors.New("the fit is unstable, so y has no level to rest at or return to")
	}
	return work.Reserve(ctx, 8*float64(o.Reps+16)*float64(o.Periods))
}

// covarianceRoot gives the columns of a matrix A with A A' = cov, which may be singular. It works on the
// correlations, so that the units of the regressors cost no digits.
func covarianceRoot(ctx context.Context, cov [][]float64) ([][]float64, error) {
	errors := Estimates{Coef: cov[0], Cov: cov}.StdErrors()
	correlations := linalg.FromColumns(cov)
	for j, column := range correlations.Columns() {
		for i := range column {
			if column[i] != 0 {
				column[i] /= errors[i] * errors[j]
			}
		}
	}
	values, vectors, err := linalg.EigenSymmetric(ctx, correlations, true)
	if err != nil {
		return nil, err
	}
	root := vectors.Columns()
	for j, column := range root {
		floats.Mul(column, errors)
		floats.Scale(math.Sqrt(max(values[j], 0)), column)
	}
	return root, nil
}

// Baseline is the level at which y rests while each regressor, each exogenous column and the trend
// stay at their means over the sample. Every lag of a regressor is then at the mean of its current
// value.
func (m *Model) Baseline() float64 {
	if m.fit == nil {
		return math.NaN()
	}
	byColumn := m.lagWeights()
	total := 0.0
	for j, weights := range byColumn {
		if weights == nil {
			total += m.Coef[j] * stat.Mean(m.columns[j], nil)
		}
	}
	for j := range m.Data.X {
		total += floats.Dot(sumOfWeights(byColumn, j+1), m.Coef) * stat.Mean(m.Regressor(j), nil)
	}
	return total / (1 - floats.Sum(m.Phi()))
}

// Regressor returns regressor j, from 0, over the sample, or nil if the model has no such regressor.
// Do not change it.
func (m *Model) Regressor(j int) []float64 {
	if j < 0 || j+1 >= len(m.series) {
		return nil
	}
	return m.sample.Lag(m.series[j+1], 0)
}
