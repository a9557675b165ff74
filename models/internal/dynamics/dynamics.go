// Package dynamics follows shocks through a vector autoregression
//
//	y(t)' = y(t-1)' B(1) + ... + y(t-p)' B(p) + u(t)'
//
// whose coefficients are given as b[lag-1][from][to] (Lütkepohl 2005, chapter 2).
// It serves the VARs of package vars and the panel VARs of package fevar.
//
//	dynamics.go  responses, their bands, variance shares and roots
//	wald.go      tests of causality
package dynamics

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Paths hold a number for each step, shock and variable, of which there are M. The variable runs fastest.
type Paths struct {
	M    int
	Data []float64
}

// Len is the number of steps.
func (p Paths) Len() int { return len(p.Data) / (p.M * p.M) }

// Row shares the effects of one shock at one step.
func (p Paths) Row(step, from int) []float64 { return p.Data[(step*p.M+from)*p.M:][:p.M] }

// Shocks say what hits the variables in step 0. The zero value is one unit in each.
type Shocks struct {
	// Root, if not nil, makes them orthogonal and one standard deviation in size. It has the
	// columns of an upper triangle R, where Sigma is R'R times the square of Scale.
	Root  [][]float64
	Scale float64
	Order []int // the variable of each column of Root; nil for their own order
}

// Follow overwrites the paths with the responses to some shocks, summed over the steps if cumulative.
func (p Paths) Follow(ctx context.Context, b [][][]float64, s Shocks, cumulative bool) error {
	variable := func(i int) int {
		if s.Order == nil {
			return i
		}
		return s.Order[i]
	}
	clear(p.Data)
	for i := range p.M {
		impact := p.Row(0, variable(i))
		if s.Root == nil {
			impact[variable(i)] = 1
			continue
		}
		size := math.Copysign(s.Scale, s.Root[i][i]) // a triangle from QR may have a negative diagonal
		for j := i; j < p.M; j++ {
			impact[variable(j)] = size * s.Root[j][i]
		}
	}
	if err := p.propagate(ctx, b); err != nil {
		return err
	}
	if cumulative {
		p.Accumulate()
	}
	return nil
}

// Band gives the limits of the central share of some resampled responses, which it reorders.
func Band(draws []float64, level float64) (low, high float64) {
	return numeric.Select(draws, (1-level)/2), numeric.Select(draws, (1+level)/2)
}

// propagate adds to each later step what follows from the impact in step 0: Psi(h) = Σ Psi(h-j) B(j).
func (p Paths) propagate(ctx context.Context, b [][][]float64) error {
	for h := 1; h < p.Len(); h++ {
		for from := range p.M {
			if from%16 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			out := p.Row(h, from)
			for j := range min(h, len(b)) {
				for via, x := range p.Row(h-1-j, from) {
					kernel.Axpy(x, b[j][via], out)
				}
			}
		}
	}
	return nil
}

// Accumulate sums over the steps.
func (p Paths) Accumulate() {
	for i, size := 0, p.M*p.M; i+size < len(p.Data); i++ {
		p.Data[i+size] += p.Data[i]
	}
}

// Shares turns orthogonal responses into each shock's share in the variance of the
// forecast errors. It returns those variances, as [step][variable].
func (p Paths) Shares() (variances [][]float64) {
	for i, x := range p.Data {
		p.Data[i] = x * x
	}
	p.Accumulate()
	variances = lsq.NewMatrix(p.M, p.Len())
	for h, total := range variances {
		for from := range p.M {
			kernel.Axpy(1, p.Row(h, from), total)
		}
		for from := range p.M {
			for to := range total {
				p.Row(h, from)[to] /= total[to]
			}
		}
	}
	return variances
}

// Roots returns the eigenvalues of the companion matrix, largest in modulus first.
func Roots(ctx context.Context, b [][][]float64) ([]complex128, error) {
	if len(b) == 0 {
		return nil, nil
	}
	m := len(b[0])
	if err := work.Reserve(ctx, 24*math.Pow(float64(len(b)*m), 2)); err != nil {
		return nil, err
	}
	companion := lsq.NewMatrix(len(b)*m, len(b)*m)
	for i, column := range companion {
		copy(column, b[i/m][i%m])
		if i+m < len(column) {
			column[i+m] = 1
		}
	}
	values, _, err := linalg.Eigen(ctx, linalg.FromColumns(companion), false)
	return values, err
}
