package quantreg

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// pilotSize is the number of rows that locate the plane of a long sample.
func pilotSize(n, m int) int { return int(math.Sqrt(float64(m)) * math.Pow(float64(n), 2.0/3)) }

func isLong(n, m int) bool { return n >= 3000 && n > 4*pilotSize(n, m) }

func rowNorms(q [][]float64) []float64 {
	norms := make([]float64, len(q[0]))
	for _, col := range q {
		for t, v := range col {
			norms[t] += v * v
		}
	}
	for t, v := range norms {
		norms[t] = math.Sqrt(v)
	}
	return norms
}

// reduce solves a long sample as Portnoy and Koenker (1997, Statistical Science
// 12) do. A pilot fit, unless c is warm, tells which rows lie near the plane. The
// others enter only through their signs, which are checked afterwards. The band
// widens until they all hold, so the answer is exact. u is scratch.
func (p *Problem) reduce(
	ctx context.Context, tau float64, c []float64, warm bool, u []float64,
) (vertex, error) {
	n := len(p.y)
	size := pilotSize(len(p.y), len(c))
	spread := scattered(n, size)
	room := bands.Get().(*bandRoom)
	defer bands.Put(room)
	if !warm {
		// A pilot that lacks some direction still leaves c nearer than it was.
		if _, err := solve(ctx, room.gather(p, p.withLevers(spread)), tau, c, nil, u); err != nil &&
			!errors.Is(err, errUnbounded) {
			return vertex{}, err
		}
	}
	room.psi = resized(room.psi, n)
	for size = size * 3 / 2; 2*size < n; size *= 2 {
		residuals(u, p.q, p.y, c)
		rows := p.band(u, spread, float64(size)/float64(n), tau, room.psi)
		if v, ok, err := p.solveBand(ctx, tau, slices.Clone(c), rows, room, u); ok || err != nil {
			return v, err
		}
	}
	return solve(ctx, sample{q: p.q, y: p.y, tiny: p.tiny}, tau, c, nil, u)
}

// scattered picks a row from each of size equal stretches, so that neither sorted
// nor periodic data mislead it. Its stream is fixed.
func scattered(n, size int) []int {
	rows := make([]int, size)
	random := work.Stream(0, 0)
	for i := range rows {
		lo, hi := i*n/size, (i+1)*n/size
		rows[i] = lo + random.IntN(hi-lo)
	}
	return rows
}

// withLevers adds to some ascending rows those of high leverage, such as the few
// that a rare dummy marks.
func (p *Problem) withLevers(rows []int) []int {
	out := slices.Clone(rows)
	high := math.Sqrt(20 * float64(len(p.q)) / float64(len(p.y)))
	for t, reach := range p.reach {
		if reach > high {
			if _, found := slices.BinarySearch(rows, t); !found {
				out = append(out, t)
			}
		}
	}
	return out
}

// bandRoom is the memory that one reduction after another uses.
type bandRoom struct{ psi, cells []float64 }

var bands = sync.Pool{New: func() any { return new(bandRoom) }}

// gather copies some rows of a problem, over those that it copied before.
func (b *bandRoom) gather(p *Problem, rows []int) sample {
	b.cells = resized(b.cells, len(rows)*(len(p.q)+1))
	all := takeRows(b.cells, append(slices.Clip(p.q), p.y), rows)
	return sample{q: all[:len(p.q)], y: all[len(p.q)], tiny: p.tiny}
}

// takeRows returns some rows of cols, stored in room if that is long enough.
func takeRows(room []float64, cols [][]float64, rows []int) [][]float64 {
	out := slices.Collect(slices.Chunk(resized(room, len(rows)*len(cols)), len(rows)))
	for j, col := range cols {
		dst := out[j]
		for i, t := range rows {
			dst[i] = col[t]
		}
	}
	return out
}

// band lists about a share of the rows, the nearest to the plane by u over the
// root of the leverage. It sets psi to 0 for those, and to its value for the rest.
func (p *Problem) band(u []float64, spread []int, share, tau float64, psi []float64) (rows []int) {
	distances := make([]float64, len(spread))
	for i, t := range spread {
		distances[i] = math.Abs(u[t]) / (p.reach[t] + 1e-100)
	}
	// Rows that are tied on the plane belong to the band together, however many.
	width := max((1+1e-9)*nth(distances, int(share*float64(len(spread)))),
		1e-9*nth(distances, len(spread)*9/10))
	rows = make([]int, 0, int(1.2*share*float64(len(u))))
	for t, v := range u {
		psi[t] = psiOf(v, tau)
		if math.Abs(v) <= width*p.reach[t] {
			rows = append(rows, t)
			psi[t] = 0
		}
	}
	return rows
}

// solveBand solves on the rows with the signs of the others fixed, and takes in
// those that turn out wrong. It gives up, with ok false, if they are many.
func (p *Problem) solveBand(
	ctx context.Context, tau float64, c []float64, rows []int, room *bandRoom, u []float64,
) (v vertex, ok bool, err error) {
	psi := room.psi
	for most := 2 * len(rows); len(rows) <= most; {
		on := room.gather(p, rows)
		for _, col := range p.q {
			on.folded = append(on.folded, kernel.Dot(col, psi))
		}
		if v, err = solve(ctx, on, tau, c, v.basis, u); errors.Is(err, errUnbounded) {
			break
		} else if err != nil {
			return v, false, err
		}
		residuals(u, p.q, p.y, c)
		before := len(rows)
		for t, sign := range psi {
			if sign*u[t] < 0 {
				rows = append(rows, t)
				psi[t] = 0
			}
		}
		if len(rows) == before {
			for j, i := range v.basis {
				v.basis[j] = rows[i]
			}
			return v, true, nil
		}
	}
	return v, false, nil
}
