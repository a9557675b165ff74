package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Impulse says which responses are wanted.
type Impulse struct {
	Steps      int  // after the impact
	Cumulative bool // sum over the steps
	Orthogonal bool // shocks of one standard deviation, from the Cholesky factor of Sigma; otherwise of one unit
}

// Responses hold a number for each step, shock and variable.
type Responses struct{ paths dynamics.Paths }

// Path copies the steps of the effect of one shock on one variable.
func (r Responses) Path(from, to int) []float64 {
	return column(0, r.paths.Len(), func(step int) float64 { return r.paths.Row(step, from)[to] })
}

var errOverflow = errors.New("the model is explosive, and its path overflows; ask for fewer steps")

// Responses returns the responses at the steps from 0 (Lütkepohl 2005, section 2.3).
func (m *Model) Responses(ctx context.Context, o Impulse) (Responses, error) {
	if o.Steps < 0 {
		return Responses{}, errors.New("the number of steps cannot be negative")
	}
	if err := work.Reserve(ctx, 16*(float64(o.Steps)+1)*float64(m.K()*m.K())); err != nil {
		return Responses{}, err
	}
	root, err := rootOf(ctx, m.Sigma)
	if err != nil {
		return Responses{}, err
	}
	paths := dynamics.Paths{M: m.K(), Data: make([]float64, (o.Steps+1)*m.K()*m.K())}
	return Responses{paths}, o.follow(ctx, paths, m.byLag(m.Coef), root, 1)
}

// follow writes the responses to paths. Sigma is R'R times the square of scale.
func (o Impulse) follow(
	ctx context.Context, paths dynamics.Paths, b [][][]float64, root [][]float64, scale float64,
) error {
	var shocks dynamics.Shocks
	if o.Orthogonal {
		shocks = dynamics.Shocks{Root: root, Scale: scale}
	}
	if err := paths.Follow(ctx, b, shocks, o.Cumulative); err != nil {
		return err
	}
	if !(kernel.Dot(paths.Data, paths.Data) <= math.MaxFloat64) {
		return errOverflow
	}
	return nil
}

// Decomposition returns the share of each orthogonal shock in the variance of the
// forecast errors. Step 0 is the first horizon.
func (m *Model) Decomposition(ctx context.Context, horizons int) (Responses, error) {
	r, err := m.Responses(ctx, Impulse{Steps: horizons - 1, Orthogonal: true})
	if err == nil {
		r.paths.Shares()
	}
	return r, err
}

// Forecast iterates from the end of the sample. It returns a column of forecasts for each variable, and their
// standard errors, which take the coefficients as known. exog holds the future of each exogenous series.
func (m *Model) Forecast(ctx context.Context, steps int, exog [][]float64) (mean, se [][]float64, err error) {
	r, err := m.Responses(ctx, Impulse{Steps: steps - 1, Orthogonal: true})
	if err != nil {
		return nil, nil, err
	}
	if len(exog) != len(m.Exog) {
		return nil, nil, fmt.Errorf("the model has %d exogenous series, but the future of %d is given",
			len(m.Exog), len(exog))
	}
	extended := make([]ardl.Series, len(exog))
	for j, future := range exog {
		if len(future) != steps || numeric.FirstNotFinite(future) >= 0 {
			return nil, nil, fmt.Errorf("%s needs a finite value for each of the %d steps",
				m.Exog[j].Name, steps)
		}
		extended[j] = ardl.Series{Name: m.Exog[j].Name, Values: slices.Concat(m.Exog[j].Values, future)}
	}
	if err := work.Reserve(ctx, 8*float64(steps)*float64(len(m.terms))); err != nil {
		return nil, nil, err
	}
	_, terms := m.levelTerms(extended, m.Rows(), m.Rows()+steps)
	path := lsq.NewMatrix(m.Lags+steps, m.K())
	for j, y := range m.Y {
		copy(path[j], y.Values[m.N():])
	}
	push := m.termEffects(m.Coef, terms, steps)
	now := make([]float64, m.K())
	for step := range steps {
		copy(now, push[step])
		m.advance(m.Coef, path, m.Lags+step, now)
	}
	variances := r.paths.Shares()
	for j := range path {
		se = append(se, column(0, steps, func(step int) float64 { return math.Sqrt(variances[step][j]) }))
	}
	return lsq.Rows(path, m.Lags, m.Lags+steps), se, nil
}

// termEffects is C d(t) for each of the n rows of some terms, as [row][equation].
func (m *Model) termEffects(coef, terms [][]float64, n int) [][]float64 {
	effects := lsq.NewMatrix(m.K(), n)
	for i, term := range terms {
		for row, effect := range effects {
			kernel.Axpy(term[row], coef[m.Lags*m.K()+i], effect)
		}
	}
	return effects
}

// advance adds the effect of the lags to now, and stores that as a row of y.
func (m *Model) advance(coef, y [][]float64, row int, now []float64) {
	for lag := range m.Lags {
		for j, values := range y {
			x := values[row-1-lag]
			for equation, b := range coef[lag*len(y)+j][:len(now)] {
				now[equation] += x * b
			}
		}
	}
	for j, values := range y {
		values[row] = now[j]
	}
}
