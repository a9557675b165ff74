package ardl

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// longStretch, as a mask, picks the rows of a long column at which to look at the context.
const longStretch = 1<<16 - 1

// resampler is one worker's memory for the bootstrap. It builds and fits
// kernel.Width resamples at a time, one in each lane.
type resampler struct {
	*process
	path         []kernel.Lanes
	weights      [][]kernel.Lanes
	cols, factor [][]kernel.Lanes // the columns; the rows of the Cholesky factor of their cross-products
	own, effects []float64
}

func (p *process) bytes() float64 {
	m := float64(len(p.columns))
	return 8 * (kernel.Width + 1) * (float64(len(p.observed)) + m*(float64(p.n)+m))
}

func broadcast(x []float64, length int) []kernel.Lanes {
	lanes := make([]kernel.Lanes, length)
	for i, v := range x {
		for l := range kernel.Width {
			lanes[i][l] = v
		}
	}
	return lanes
}

func newResampler(ctx context.Context, p *process) (*resampler, error) {
	k := len(p.columns) - 1
	r := &resampler{process: p, path: broadcast(p.observed, len(p.observed)), own: make([]float64, k), effects: make([]float64, k)}
	for _, e := range p.equations {
		r.weights = append(r.weights, broadcast(e.weights, len(e.weights)))
	}
	for j, c := range p.columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.cols, r.factor = append(r.cols, broadcast(c.fixed, p.n)), append(r.factor, make([]kernel.Lanes, j+1))
	}
	return r, nil
}

// draw makes a batch of resamples, and returns their statistics.
func (r *resampler) draw(ctx context.Context, random *rand.Rand) (batch [kernel.Width]Triple, err error) {
	// After a cancellation these two stop early, and decompose reports it.
	r.generate(ctx, random)
	r.cut(ctx)
	doubtful, err := r.decompose(ctx)
	k := len(r.own)
	for l := 0; l < len(batch) && err == nil; l++ {
		if doubtful[l] {
			path := make([]float64, len(r.path))
			for i := range path {
				path[i] = r.path[i][l]
			}
			batch[l], err = r.statisticsByQR(ctx, path)
			continue
		}
		for i := range k {
			r.own[i], r.effects[i] = r.factor[k-1][i][l], r.factor[k][i][l]
		}
		batch[l] = r.statistics(r.own, r.effects, r.factor[k][k][l]*r.factor[k][k][l])
	}
	return batch, err
}

func (r *resampler) generate(ctx context.Context, random *rand.Rand) {
	var rows [kernel.Width]int
	for t := range r.n {
		if t%4096 == 0 && ctx.Err() != nil {
			return
		}
		for l := range rows {
			rows[l] = random.IntN(r.n)
		}
		// All shocks are stored before any is read back as a vector, which would stall.
		window := r.path[t*r.width:]
		for v := range r.equations {
			e := &r.equations[v]
			next, drift, shocks := &window[len(e.weights)], e.drift[t], e.shocks
			for l, row := range &rows {
				next[l] = drift + shocks[row]
			}
		}
		for _, weights := range r.weights {
			kernel.AddDot(&window[len(weights)], weights, window)
		}
	}
}

// cut fills the columns that come from the path.
func (r *resampler) cut(ctx context.Context) {
	for j, c := range r.columns {
		if c.fixed != nil || ctx.Err() != nil {
			continue
		}
		var origin kernel.Lanes
		for l := range origin {
			origin[l] = c.origin
		}
		col := r.cols[j]
		for t := range col {
			if t&longStretch == longStretch && ctx.Err() != nil {
				return
			}
			to, a, b := &col[t], &r.path[t*r.width+c.plus], &origin
			if c.minus != noMinus {
				b = &r.path[t*r.width+c.minus]
			}
			to[0], to[1], to[2], to[3] = a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
			to[4], to[5], to[6], to[7] = a[4]-b[4], a[5]-b[5], a[6]-b[6], a[7]-b[7]
		}
	}
}

// decompose factors the cross-products. A lane is doubtful if a pivot lost so
// many digits that its resample needs QR.
func (r *resampler) decompose(ctx context.Context) (doubtful [kernel.Width]bool, err error) {
	for i, row := range r.factor {
		for j := range row {
			if (j == 0 || r.n > 1<<12) && ctx.Err() != nil {
				return doubtful, ctx.Err()
			}
			var product, known kernel.Lanes
			kernel.AddDot(&product, r.cols[i], r.cols[j])
			kernel.AddDot(&known, row[:j], r.factor[j])
			for l := range product {
				if left := product[l] - known[l]; j < i {
					row[j][l] = left / r.factor[j][j][l]
				} else {
					row[j][l], doubtful[l] = math.Sqrt(left), doubtful[l] || !(left > 1e-9*product[l])
				}
			}
		}
	}
	return doubtful, nil
}
