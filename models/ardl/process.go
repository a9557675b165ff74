package ardl

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// A path holds the series period by period, from the start of the lags to the end
// of the sample. Within a period the regressors come first and y last, so all that
// a value depends on lies just before it.

// column is a column of a regression on a path: as observed if fixed is set, and
// otherwise the values at two offsets from the start of each period's window, the
// first less the second. A level has no second, and is less origin.
type column struct {
	fixed       []float64
	plus, minus int
	origin      float64
}

const noMinus = -1

// equation generates one variable: drift, a shock, and weights times the window.
type equation struct{ weights, drift, shocks []float64 }

// process generates paths under the null hypothesis.
type process struct {
	n, width, order int // the periods of the sample; the variables; the highest lag
	observed        []float64
	equations       []equation // in the order within a period
	// columns are the model's: those free under the null, any restricted term, the
	// levels of the regressors, that of y, and last the response.
	columns []column
	free    int
}

// offset is the place of variable v, with y as 0, at some lag within a window.
func (p *process) offset(v, lag int) int { return (p.order-lag)*p.width + (v+p.width-1)%p.width }

func (p *process) change(v, newer, older int) column {
	return column{plus: p.offset(v, newer), minus: p.offset(v, older)}
}

func (p *process) level(v, lag int) column { return column{plus: p.offset(v, lag), minus: noMinus} }

// values cuts the columns from a path. It stops short if ctx is done.
func (p *process) values(ctx context.Context, columns []column, path []float64) [][]float64 {
	out := lsq.NewMatrix(p.n, len(columns))
	for j, c := range columns {
		if copy(out[j], c.fixed) > 0 || ctx.Err() != nil {
			continue
		}
		for t := range out[j] {
			if out[j][t] = path[t*p.width+c.plus] - c.origin; c.minus != noMinus {
				out[j][t] -= path[t*p.width+c.minus]
			}
		}
	}
	return out
}

func (m *Model) nullProcess(ctx context.Context) (*process, error) {
	switch {
	case m.Order(0) == 0:
		return nil, m.noOwnLag("the bootstrap")
	case len(m.Data.X) == 0:
		return nil, errors.New("the bootstrap needs at least one regressor; for one series use dfuller()")
	case m.Gaps > 0:
		return nil, errors.New("the bootstrap needs a sample without gaps; use subset to keep one unbroken stretch")
	}
	p := &process{n: m.N(), width: len(m.Lags)}
	for v := range m.Lags {
		p.order = max(p.order, m.Order(v))
	}
	if err := work.Reserve(ctx, 8*float64(p.n)*float64(len(m.Coef)+p.width*(p.order+4))); err != nil {
		return nil, err
	}
	p.observed = make([]float64, (p.order+p.n)*p.width)
	start := m.sample.Positions[0] - p.order // the variable of the highest order vouches for these periods
	for v, s := range m.Data.variables() {
		for t, value := range m.series[v][start:][:p.order+p.n] {
			if math.IsNaN(value) {
				return nil, fmt.Errorf("the bootstrap starts from the %d periods before the sample, but %s is missing in row %d; start the sample later with subset",
					p.order, s.Name, m.Data.Grid.Row(start+t)+1)
			}
			p.observed[t*p.width+p.offset(v, p.order)] = value
		}
	}
	fixed := p.layOut(m)
	for v := 1; v < p.width; v++ {
		fixed = append(fixed, p.level(v, 1))
	}
	for v := range p.width {
		for lag := 1; lag < p.order; lag++ {
			fixed = append(fixed, p.change(v, lag, lag+1))
		}
	}
	for v := 1; v < p.width; v++ {
		if err := p.addEquation(ctx, fixed, p.change(v, 0, 1)); err != nil {
			return nil, err
		}
	}
	return p, p.addEquation(ctx, p.columns[:p.free], p.columns[len(p.columns)-1])
}

// layOut writes each variable's lags as one level and the changes between them,
// so that the hypotheses are about the last columns. It returns the fixed columns.
func (p *process) layOut(m *Model) (fixed []column) {
	for _, col := range m.columns[m.firstExog():][:len(m.exog)] {
		fixed = append(fixed, column{fixed: col})
	}
	if m.Case.Terms() > 0 {
		fixed = append(fixed, column{fixed: m.columns[0]})
	}
	if m.Case.Terms() > 1 {
		fixed = append(fixed, column{fixed: m.columns[len(m.columns)-1]})
	}
	unrestricted := len(fixed)
	if m.Case == bounds.RestrictedIntercept || m.Case == bounds.RestrictedTrend {
		unrestricted--
	}
	p.columns = slices.Clone(fixed[:unrestricted])
	for v, lags := range m.Lags {
		for i, older := range lags[1:] {
			p.columns = append(p.columns, p.change(v, lags[i], older))
		}
	}
	p.free = len(p.columns)
	p.columns = append(p.columns, fixed[unrestricted:]...)
	for i := range p.width {
		v := (i + 1) % p.width
		level := p.level(v, m.Lags[v][0])
		if m.Case.Terms() > 0 { // the intercept absorbs it, and the cross-products keep more digits
			level.origin = p.observed[level.plus]
		}
		p.columns = append(p.columns, level)
	}
	p.columns = append(p.columns, p.change(0, 0, m.Lags[0][0]))
	return fixed
}

// addEquation regresses a change on some columns, and solves for its newer value.
func (p *process) addEquation(ctx context.Context, columns []column, change column) error {
	if p.n <= len(columns) {
		return fmt.Errorf("%d observations are too few for the %d coefficients with which the bootstrap generates each regressor; use fewer lags", p.n, len(columns))
	}
	x, y := p.values(ctx, columns, p.observed), p.values(ctx, []column{change}, p.observed)[0]
	fit, err := lsq.Regress(ctx, x, y, nil)
	if err != nil {
		return err
	}
	e := equation{weights: make([]float64, change.plus), drift: make([]float64, p.n), shocks: fit.Residuals(x, y)}
	e.weights[change.minus] = 1
	for i, j := range fit.Kept {
		c := columns[j]
		if c.fixed != nil {
			floats.AddScaled(e.drift, fit.Coef[i], c.fixed)
		} else if e.weights[c.plus] += fit.Coef[i]; c.minus != noMinus {
			e.weights[c.minus] -= fit.Coef[i]
		}
	}
	floats.AddConst(-numeric.Mean(e.shocks), e.shocks)
	floats.Scale(math.Sqrt(float64(p.n)/float64(p.n-len(fit.Kept))), e.shocks)
	p.equations = append(p.equations, e)
	return nil
}

// statistics reads the three off the triangle of the columns: own is its column
// for the level of y, and effects that for the response, without the last entry.
func (p *process) statistics(own, effects []float64, rss float64) Triple {
	k := len(effects)
	s2, tested := rss/float64(p.n-k), effects[p.free:]
	y, e := own[k-p.width:], effects[k-p.width:]
	withoutX := math.Pow(floats.Dot(y, e), 2) / floats.Dot(y, y) // what the level of y explains by itself
	return Triple{
		F:  floats.Dot(tested, tested) / float64(len(tested)) / s2,
		T:  effects[k-1] / math.Copysign(math.Sqrt(s2), own[k-1]),
		Fx: (floats.Dot(e, e) - withoutX) / float64(p.width-1) / s2,
	}
}

func (p *process) statisticsByQR(ctx context.Context, path []float64) (Triple, error) {
	cols, k := p.values(ctx, p.columns, path), len(p.columns)-1
	fit, err := lsq.Regress(ctx, cols[:k], cols[k], nil)
	if errors.Is(err, lsq.ErrRange) || err == nil && (len(fit.Aliased) > 0 || fit.RSS == 0) {
		err = errors.New("a resample of the bootstrap explodes or is collinear, so the model is too large for its sample; use fewer lags, and put dummies in exog")
	}
	if err != nil {
		return Triple{}, err
	}
	return p.statistics(fit.R[k-1], fit.Effects, fit.RSS), nil
}
