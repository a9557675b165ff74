package fevar

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Lags is the highest lag in any equation.
func (m *Model) Lags() (p int) {
	for _, e := range m.Equations {
		for _, t := range e.Terms {
			p = max(p, t.Lag)
		}
	}
	return p
}

// B returns the coefficients of the lags as [lag-1][from][to]. With no lags it is one matrix of zeros.
func (m *Model) B() [][][]float64 {
	if m.Panel == nil {
		return nil
	}
	b := make([][][]float64, max(m.Lags(), 1))
	for j := range b {
		b[j] = lsq.NewMatrix(m.M, m.M)
	}
	for y, e := range m.Equations {
		for j, t := range e.Terms {
			if t.Lag > 0 {
				b[t.Lag-1][t.Var][y] = e.Slopes[j]
			}
		}
	}
	return b
}

// Companion returns the rows of the matrix with B(1) to B(p) side by side, above [I 0].
func (m *Model) Companion() [][]float64 {
	if m.Panel == nil {
		return nil
	}
	b := m.B()
	rows := lsq.NewMatrix(len(b)*m.M, len(b)*m.M)
	for i, row := range rows {
		if i >= m.M {
			row[i-m.M] = 1
			continue
		}
		for j := range b {
			copy(row[j*m.M:], b[j][i])
		}
	}
	return rows
}

// Eigenvalues returns those of the Companion matrix, largest modulus first.
func (m *Model) Eigenvalues(ctx context.Context) ([]complex128, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	if err := work.Reserve(ctx, 24*math.Pow(float64(m.Lags()*m.M), 2)); err != nil {
		return nil, err
	}
	values, _, err := linalg.Eigen(ctx, linalg.FromColumns(m.Companion()), false)
	return values, err
}

func (m *Model) roots(ctx context.Context) (moduli []float64, err error) {
	values, err := m.Eigenvalues(ctx)
	for _, v := range values {
		moduli = append(moduli, cmplx.Abs(v))
	}
	return moduli, err
}

// Intercepts returns the intercept of each unit in the levels of a variable. For
// a differenced one it is the unit's mean of z, less the slopes' part in z and the
// constant times the trend; it is NaN if a regressor has other differences.
func (m *Model) Intercepts(y int) []float64 {
	if m.Panel == nil {
		return nil
	}
	e := &m.Equations[y]
	out := make([]float64, len(m.Units))
	d := m.Vars[y].Diff
	mixed := d > 0 && slices.ContainsFunc(e.Terms, func(t Term) bool { return m.Vars[t.Var].Diff != d })
	for u, rows := range m.byUnit(e.Rows) {
		switch {
		case mixed:
			out[u] = math.NaN()
		case d == 0:
			out[u] = e.Constants[e.Effects.group(u)]
		default:
			for _, r := range rows {
				out[u] += m.Z[y][r] - e.constant(u)*float64(r-m.Start[u]) - m.slopesPart(e, m.Z, r, 0)
			}
			out[u] /= float64(len(rows))
		}
	}
	return out
}

// slopesPart applies an equation's slopes to row r of the columns x.
func (p *Panel) slopesPart(e *Equation, x [][]float64, r, steps int) (sum float64) {
	for j, t := range e.Terms {
		sum += e.Slopes[j] * p.value(t, x, r, steps)
	}
	return sum
}

// Fitted is W less the Residuals.
func (m *Model) Fitted(y int) []float64 {
	if m.Panel == nil {
		return nil
	}
	out := slices.Clone(m.W[y])
	kernel.Axpy(-1, m.Residuals(y), out)
	return out
}

// Parameters counts all coefficients, and the distinct elements of Sigma.
func (m *Model) Parameters() int {
	if m.Panel == nil {
		return 0
	}
	n := m.M * (m.M + 1) / 2
	for y := range m.Equations {
		n += m.Equations[y].Size()
	}
	return n
}

// commonRows lists the rows that all equations use.
func (m *Model) commonRows() []int {
	uses := make([]int, len(m.Time))
	for _, e := range m.Equations {
		for _, r := range e.Rows {
			uses[r]++
		}
	}
	return slices.DeleteFunc(slices.Clone(m.Equations[0].Rows), func(r int) bool { return uses[r] < m.M })
}

// Residuals returns an equation's residual for each row of the panel, or NaN.
func (m *Model) Residuals(y int) []float64 {
	if m.Panel == nil {
		return nil
	}
	out := slices.Repeat([]float64{math.NaN()}, len(m.Time))
	for i, r := range m.Equations[y].Rows {
		out[r] = m.Equations[y].Residuals[i]
	}
	return out
}

// residualsOn returns all the equations' residuals on rows that they share.
func (m *Model) residualsOn(rows []int) [][]float64 {
	e := make([][]float64, m.M)
	for y := range e {
		e[y] = m.Equations[y].Residuals
		if len(e[y]) != len(rows) {
			e[y] = gather(m.Residuals(y), rows)
		}
	}
	return e
}
