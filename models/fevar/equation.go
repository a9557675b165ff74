package fevar

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Equation is the regression of one endogenous variable. Its coefficients come
// in the order Constants, Slopes, Trends.
type Equation struct {
	Var       int
	Effects   Effects
	Terms     []Term
	Rows      []int     // of the panel, ascending
	Constants []float64 // none, one, or one for each unit
	Slopes    []float64 // one for each term
	Trends    []float64 // none, or one for each unit
	Residuals []float64 // one for each row
	RSS       float64
	TSS       float64 // about the mean if there is an Intercept, and else about zero
	Unscaled  Unscaled
	// PeriodEffects counts the effects of times, which are swept out and not kept. The
	// constants are those of the first time.
	PeriodEffects int
}

// Unscaled holds (X'X)⁻¹ in parts that grow only in proportion to the units. D
// stands for the columns of the constants, then those of the unit trends.
type Unscaled struct {
	Slopes   [][]float64 // the block of the slopes
	Loadings [][]float64 // for each term, its coefficients on D
	Diagonal []float64   // of (D'D)⁻¹
	Mixed    []float64   // its element for a unit's constant and trend
	// Periods has a vector for each constant if there are period effects. Their products add to (D'D)⁻¹.
	Periods [][]float64
}

// Coefficients joins the constants, the slopes and the unit trends.
func (e *Equation) Coefficients() []float64 { return slices.Concat(e.Constants, e.Slopes, e.Trends) }

// Size is the number of coefficients, period effects included.
func (e *Equation) Size() int { return e.reported() + e.PeriodEffects }

// reported counts the Coefficients.
func (e *Equation) reported() int { return len(e.Constants) + len(e.Slopes) + len(e.Trends) }

// DF is the residual degrees of freedom.
func (e *Equation) DF() int { return len(e.Rows) - e.Size() }

// Variance is RSS / DF.
func (e *Equation) Variance() float64 { return e.RSS / float64(e.DF()) }

// RSquared returns 1 - RSS / TSS, and the same adjusted for the degrees of freedom.
func (e *Equation) RSquared() (plain, adjusted float64) {
	n := len(e.Rows)
	if e.Effects == Intercept {
		n--
	}
	if n == e.DF() {
		return 0, 0
	}
	return 1 - e.RSS/e.TSS, 1 - e.Variance()/(e.TSS/float64(n))
}

func (e *Equation) constant(unit int) float64 {
	if e.Effects == NoEffects {
		return 0
	}
	return e.Constants[e.Effects.group(unit)]
}

// settle takes slopes b in the order of the design, and fits the deterministic terms to what they leave.
func (e *Equation) settle(v view, b []float64) {
	if v.timed {
		e.PeriodEffects = v.periods.rank
	}
	r := v.expected.r
	gap := slices.Clone(r[v.response])
	for j := range b {
		kernel.Axpy(-b[j], r[j], gap)
	}
	if v.k > 0 && v.terms[0].Var == TrendVar {
		b[0], gap[0] = b[0]+gap[0]/r[0][0], 0
	}
	e.Slopes = v.own(b)
	e.RSS = kernel.Dot(gap, gap)
	residuals := slices.Clone(v.cols[v.response])
	effects := v.loadings(v.response)
	for j := range b {
		kernel.Axpy(-b[j], v.cols[j], residuals)
		kernel.Axpy(-b[j], v.loadings(j), effects)
	}
	for i, row := range v.rows {
		residuals[i] = residuals[row]
	}
	constants, _ := v.effects.Counts(len(v.Units))
	e.Residuals = residuals[:len(v.rows)]
	e.Constants = effects[:constants]
	e.Trends = effects[constants:]
}

// loadings returns the coefficients of a column on the constants and the unit trends.
func (d *design) loadings(j int) []float64 {
	constants, trends := d.effects.Counts(len(d.Units))
	out := slices.Concat(d.level[j][:constants], d.slope[j][:trends])
	for g := range trends {
		out[g] -= d.slope[j][g] * d.groups[g].mean
	}
	return out
}

// describe sets TSS and Unscaled.
func (e *Equation) describe(ctx context.Context, v view) error {
	e.TSS = v.squares[v.response]
	if e.Effects == Intercept {
		e.TSS = kernel.Dot(v.expected.r[v.response], v.expected.r[v.response])
	}
	n := len(e.Constants)
	slopes, err := v.observed.unscaled(ctx, v.at)
	if err != nil {
		return err
	}
	u := Unscaled{
		Slopes:   slopes,
		Diagonal: make([]float64, n+len(e.Trends)),
		Mixed:    make([]float64, len(e.Trends)),
	}
	for _, j := range v.at {
		u.Loadings = append(u.Loadings, v.loadings(j))
	}
	for i, g := range v.groups[:n] {
		u.Diagonal[i] = 1 / g.n
		if e.Effects == UnitTrends {
			u.Diagonal[i] += g.mean * g.mean / g.squares
			u.Diagonal[n+i], u.Mixed[i] = 1/g.squares, -g.mean/g.squares
		}
	}
	if v.timed {
		u.Periods = v.periods.whitened(ctx, v.periods.means[:n])
	}
	e.Unscaled = u
	return ctx.Err()
}

// gradient writes how coefficient i moves with each slope. It returns its column of D, or -1 for a slope.
func (e *Equation) gradient(i int, out []float64) int {
	if j := i - len(e.Constants); j >= len(out) {
		i -= len(out)
	} else if j >= 0 {
		clear(out)
		out[j] = 1
		return -1
	}
	for j := range out {
		out[j] = -e.Unscaled.Loadings[j][i]
	}
	return i
}

// StdErrors returns those of the Coefficients, without building their covariance matrix.
func (e *Equation) StdErrors() []float64 {
	se, g := make([]float64, e.reported()), make([]float64, len(e.Slopes))
	for i := range se {
		if d := e.gradient(i, g); d >= 0 {
			se[i] = e.Unscaled.Diagonal[d] + lsq.Variance(g, e.Unscaled.Slopes)
			if d < len(e.Unscaled.Periods) {
				se[i] += kernel.Dot(e.Unscaled.Periods[d], e.Unscaled.Periods[d])
			}
		} else {
			se[i] = e.Unscaled.Slopes[i-len(e.Constants)][i-len(e.Constants)]
		}
		se[i] = math.Sqrt(se[i] * e.Variance())
	}
	return se
}

// Covariance returns s² (X'X)⁻¹ by the partitioned inverse. It is as wide as there are units.
func (e *Equation) Covariance(ctx context.Context) ([][]float64, error) {
	n, u := e.reported(), e.Unscaled
	gradients := lsq.NewMatrix(len(e.Slopes), n)
	columns := make([]int, n)
	for i, g := range gradients {
		columns[i] = e.gradient(i, g)
	}
	v, err := lsq.Transform(ctx, gradients, u.Slopes)
	if err != nil {
		return nil, err
	}
	for i, d := range columns {
		if d >= 0 {
			v[i][i] += u.Diagonal[d]
		}
	}
	for i, x := range u.Periods {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, y := range u.Periods {
			v[i][j] += kernel.Dot(x, y)
		}
	}
	for unit, mixed := range u.Mixed {
		trend := n - len(u.Mixed) + unit
		v[unit][trend] += mixed
		v[trend][unit] += mixed
	}
	for _, col := range v {
		for i := range col {
			col[i] *= e.Variance()
		}
	}
	return v, nil
}
