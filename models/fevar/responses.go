package fevar

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Impulse says which responses are wanted.
type Impulse struct {
	Steps      int  // after the impact
	Cumulative bool // sum over the steps
	// Orthogonal takes shocks of one standard deviation from the Cholesky factor
	// of Sigma, with the variables of Order first.
	Orthogonal bool
	Order      []int
}

// Responses hold a number for each step, shock and variable.
type Responses struct {
	M    int
	Data []float64
}

// At is the number for a shock to one variable and its effect on another.
func (r Responses) At(step, from, to int) float64 { return r.row(step, from)[to] }

// Len is the number of steps.
func (r Responses) Len() int { return len(r.Data) / (r.M * r.M) }

func (r Responses) row(step, from int) []float64 { return r.Data[(step*r.M+from)*r.M:][:r.M] }

// accumulate sums over the steps.
func (r Responses) accumulate() {
	for i, size := 0, r.M*r.M; i+size < len(r.Data); i++ {
		r.Data[i+size] += r.Data[i]
	}
}

// Responses returns Psi(0) to Psi(Steps), where Psi(h) = Σ Psi(h-j) B(j) (Lütkepohl 2005, section 2.3).
func (m *Model) Responses(ctx context.Context, o Impulse) (Responses, error) {
	if m.Panel == nil {
		return Responses{}, check.ErrNotFitted
	}
	if o.Steps < 0 {
		return Responses{}, errors.New("the number of steps cannot be negative")
	}
	if err := errors.Join(m.checkVariables(o.Order), work.Reserve(ctx, 8*float64(o.Steps+1)*float64(m.M*m.M))); err != nil {
		return Responses{}, err
	}
	if o.Orthogonal {
		if _, err := rootOf(ctx, m.Sigma); err != nil {
			return Responses{}, err
		}
	}
	r := Responses{m.M, make([]float64, (o.Steps+1)*m.M*m.M)}
	return r, m.respond(ctx, r, m.B(), m.Sigma, o)
}

func (m *Model) checkVariables(vars []int) error {
	if i := slices.IndexFunc(vars, func(v int) bool { return v < 0 || v >= m.M }); i >= 0 {
		return fmt.Errorf("there is no endogenous variable %d", vars[i])
	}
	return nil
}

// respond writes the responses of the coefficients b to r.
func (m *Model) respond(ctx context.Context, r Responses, b [][][]float64, sigma [][]float64, o Impulse) error {
	clear(r.Data)
	for v := range m.M {
		r.row(0, v)[v] = 1
	}
	if o.Orthogonal {
		order, root := m.ordered(o.Order), make([][]float64, m.M)
		for j, v := range order {
			root[j] = gather(sigma[v], order)
		}
		if _, err := linalg.Root(ctx, root, pivotTolerance); err != nil {
			return err
		}
		for i, from := range order {
			for j, to := range order {
				r.row(0, from)[to] = root[j][i]
			}
		}
	}
	for h := 1; h <= o.Steps; h++ {
		for from := range m.M {
			if from%16 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			out := r.row(h, from)
			for j := range min(h, len(b)) {
				for via, x := range r.row(h-1-j, from) {
					kernel.Axpy(x, b[j][via], out)
				}
			}
		}
	}
	if o.Cumulative {
		r.accumulate()
	}
	return nil
}

// Decomposition returns the share of each orthogonal shock in the variance of
// the forecast errors. Step 0 is the first horizon.
func (m *Model) Decomposition(ctx context.Context, horizons int, order []int) (Responses, error) {
	if m.Panel == nil {
		return Responses{}, check.ErrNotFitted
	}
	r, err := m.Responses(ctx, Impulse{Steps: horizons - 1, Orthogonal: true, Order: order})
	if err != nil {
		return r, err
	}
	for i, x := range r.Data {
		r.Data[i] = x * x
	}
	r.accumulate()
	totals := lsq.NewMatrix(m.M, horizons)
	for h, total := range totals {
		for from := range m.M {
			kernel.Axpy(1, r.row(h, from), total)
		}
		for from := range m.M {
			for to := range total {
				r.row(h, from)[to] /= total[to]
			}
		}
	}
	return r, nil
}
