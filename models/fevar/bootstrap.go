package fevar

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Bands returns percentile bands for the Responses, from a residual bootstrap with
// fixed regressors. A draw gives each row one whole row of residuals U, which moves
// an equation's coefficients by (X'X)⁻¹X'U, and has U'U/n for Sigma. The result
// depends on the seed, and not on the number of cores.
func (m *Model) Bands(
	ctx context.Context, o Impulse, draws int, level float64, seed uint64,
) (lower, upper Responses, err error) {
	if m.Panel == nil {
		return Responses{}, Responses{}, check.ErrNotFitted
	}
	if draws < 1 {
		return lower, upper, errors.New("bands need at least one draw")
	}
	if err := check.Level(level); err != nil {
		return lower, upper, err
	}
	if lower, err = m.Responses(ctx, o); err != nil {
		return lower, upper, err
	}
	upper = Responses{m.M, slices.Clone(lower.Data)}
	cells := len(lower.Data)
	if err := work.Reserve(ctx, 8*float64(cells)*float64(draws)); err != nil {
		return lower, upper, err
	}
	b := &bootstrap{Model: m, impulse: o, common: m.commonRows()}
	if b.pool, err = m.residualPool(ctx, b.common); err != nil {
		return lower, upper, err
	}
	if b.views, err = m.bases(ctx); err != nil {
		return lower, upper, err
	}
	// A task makes as many draws as fill a cache line of each cell's sample.
	const batch = 8
	samples := make([][]float64, 0, cells)
	for len(samples) < cells { // in pieces, as clearing a gigabyte takes too long to wait for
		if err := ctx.Err(); err != nil {
			return lower, upper, err
		}
		samples = append(samples, lsq.NewMatrix(draws, min(cells-len(samples), 1+1<<20/draws))...)
	}
	spaces := make([]*drawSpace, work.Workers(ctx))
	err = work.Each(ctx, "bootstrap", (draws+batch-1)/batch, func(worker, task int) error {
		if spaces[worker] == nil {
			spaces[worker] = &drawSpace{lsq.NewMatrix(len(m.Time), m.M), make([]int, len(m.Time)), m.B(),
				Responses{m.M, make([]float64, cells)}}
		}
		s := spaces[worker]
		stream := work.Stream(seed, task)
		for draw := task * batch; draw < min(draws, (task+1)*batch); draw++ {
			if err := b.draw(ctx, s, stream); err != nil {
				return err
			}
			for i, x := range s.responses.Data {
				samples[i][draw] = x
			}
		}
		return nil
	})
	if err != nil {
		return lower, upper, err
	}
	return lower, upper, work.Each(ctx, "", cells, func(_, i int) error {
		lower.Data[i], upper.Data[i] = dynamics.Band(samples[i], level)
		return nil
	})
}

// residualPool centres the residuals on some rows, and maps them to have the covariance Sigma.
func (m *Model) residualPool(ctx context.Context, rows []int) ([][]float64, error) {
	e := m.residualsOn(rows)
	for y, col := range e {
		mean := numeric.Mean(col)
		e[y] = make([]float64, len(col))
		for i, x := range col {
			e[y][i] = x - mean
		}
	}
	products, err := lsq.Products(ctx, e, 1/float64(len(rows)))
	if err != nil {
		return nil, err
	}
	own, err := rootOf(ctx, products)
	if err != nil {
		return nil, err
	}
	target, err := rootOf(ctx, m.Sigma)
	if err != nil {
		return nil, err
	}
	row := make([]float64, m.M)
	for i := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for y := range row {
			row[y] = e[y][i]
		}
		linalg.Forward(own, row)
		for y := range row {
			e[y][i] = kernel.Dot(target[y], row)
		}
	}
	return e, nil
}

type bootstrap struct {
	*Model
	impulse Impulse
	common  []int
	pool    [][]float64
	views   []view
}

// drawSpace is the memory of one worker.
type drawSpace struct {
	errors    [][]float64
	picks     []int
	b         [][][]float64
	responses Responses
}

func (b *bootstrap) draw(ctx context.Context, s *drawSpace, stream *rand.Rand) error {
	for r := range s.picks {
		s.picks[r] = stream.IntN(len(b.common))
	}
	var products []float64
	for y, v := range b.views {
		if err := ctx.Err(); err != nil {
			return err
		}
		u, pool, e := s.errors[y], b.pool[y], &b.Equations[y]
		for r, pick := range s.picks {
			u[r] = pool[pick]
		}
		products = slices.Grow(products[:0], v.k)
		for _, q := range v.cols[:v.k] {
			products = append(products, kernel.Dot(q, u))
		}
		shift := v.observed.solve(products)
		for j, t := range e.Terms {
			if t.Lag > 0 {
				s.b[t.Lag-1][t.Var][y] = e.Slopes[j] + shift[v.at[j]]
			}
		}
	}
	var sigma [][]float64
	if b.impulse.Orthogonal {
		shared := make([][]float64, b.M)
		for y, u := range s.errors {
			for i, r := range b.common {
				u[i] = u[r]
			}
			shared[y] = u[:len(b.common)]
		}
		var err error
		if sigma, err = lsq.Products(ctx, shared, 1/float64(len(b.common))); err != nil {
			return err
		}
	}
	return b.respond(ctx, s.responses, s.b, sigma, b.impulse)
}
