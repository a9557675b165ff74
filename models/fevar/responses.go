package fevar

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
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
func (r Responses) Len() int { return dynamics.Paths(r).Len() }

func (r Responses) row(step, from int) []float64 { return dynamics.Paths(r).Row(step, from) }

func (r Responses) accumulate() { dynamics.Paths(r).Accumulate() }

// Responses returns Psi(0) to Psi(Steps), where Psi(h) = Σ Psi(h-j) B(j) (Lütkepohl 2005, section 2.3).
func (m *Model) Responses(ctx context.Context, o Impulse) (Responses, error) {
	if m.Panel == nil {
		return Responses{}, check.ErrNotFitted
	}
	if o.Steps < 0 {
		return Responses{}, errors.New("the number of steps cannot be negative")
	}
	if err := errors.Join(m.checkVariables(o.Order),
		work.Reserve(ctx, 8*float64(o.Steps+1)*float64(m.M*m.M))); err != nil {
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
	var shocks dynamics.Shocks
	if o.Orthogonal {
		shocks = dynamics.Shocks{Root: make([][]float64, m.M), Scale: 1, Order: m.ordered(o.Order)}
		for j, v := range shocks.Order {
			shocks.Root[j] = gather(sigma[v], shocks.Order)
		}
		if _, err := linalg.Root(ctx, shocks.Root, pivotTolerance); err != nil {
			return err
		}
	}
	return dynamics.Paths(r).Follow(ctx, b, shocks, o.Cumulative)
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
	dynamics.Paths(r).Shares()
	return r, nil
}
