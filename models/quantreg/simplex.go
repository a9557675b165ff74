package quantreg

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// sample is what the simplex works on: all rows, or some of them.
type sample struct {
	q      [][]float64 // with nearly orthogonal columns
	y      []float64
	folded []float64 // the sum of psi q over the rows left out; may be nil
	tiny   float64
}

// vertex is a plane c in the coordinates of q, and the rows that it fits.
type vertex struct {
	c       []float64
	basis   []int       // free where no row holds the place yet
	inverse [][]float64 // edge j moves the fit of row basis[j] by 1, and of no other basis row
}

const free = -1

// errUnbounded means that the loss falls for ever along an edge, which in exact
// arithmetic needs rows to have been left out.
var errUnbounded = errors.New("the design is too badly conditioned to be solved; centre or rescale its columns")

// simplex is the method of Barrodale and Roberts (1973) without a tableau. With
// g the sum of psi q outside the basis and a = -g'inverse, a vertex is optimal
// when tau - 1 <= a <= tau. Otherwise the steepest edge is followed, across any
// number of rows, to the one at which the loss stops falling.
//
// Ties cannot make it cycle. A residual outside the basis is never zero: one that
// would be is given a pseudo-random size far below rounding, so every step is
// positive and lowers the loss of a response that differs from y by no more.
type simplex struct {
	sample
	vertex
	tau    float64
	u      []float64 // residuals
	psi    []float64 // tau - [u < 0], and 0 on the basis
	w      []float64 // the change in the fit along an edge
	g, row []float64
	stops  []stop
	spread float64 // about 1 over the density of u at zero
	random uint64
}

var workspaces = sync.Pool{New: func() any { return new(simplex) }}

func resized(xs []float64, n int) []float64 { return slices.Grow(xs[:0], n)[:n] }

// solve goes from the plane c, moved to fit the given rows, to an optimal vertex.
// It writes to c and to u, which has an element for each row.
func solve(ctx context.Context, on sample, tau float64, c []float64, rows []int, u []float64) (vertex, error) {
	n, m := len(on.y), len(on.q)
	s := workspaces.Get().(*simplex)
	*s = simplex{sample: on, tau: tau, u: u[:n], vertex: vertex{c, make([]int, m), lsq.NewMatrix(m, m)},
		psi: resized(s.psi, n), w: resized(s.w, n), g: resized(s.g, m), row: resized(s.row, m), stops: s.stops}
	err := s.run(ctx, rows)
	v := s.vertex
	s.sample = sample{}
	s.vertex = vertex{}
	s.u = nil
	workspaces.Put(s)
	return v, err
}

func (s *simplex) run(ctx context.Context, rows []int) error {
	s.install(rows)
	s.takeSigns()
	noise, stale := 1e-14, 0
	for range 1000 + 100*len(s.y) {
		if err := ctx.Err(); err != nil {
			return err
		}
		j, direction, need := s.steepest()
		if j >= 0 && stale < 50+2*len(s.c) {
			if !s.pivot(j, direction, need) {
				return errUnbounded
			}
			stale++
			continue
		}
		if stale == 0 {
			return nil
		}
		// Updates gather rounding, so a claim to be optimal is checked afresh.
		s.install(slices.Clone(s.basis))
		stale = 0
		if j < 0 {
			if noise > 1e-8 {
				break
			}
			s.checkSigns(noise)
			noise *= 4
		}
		s.sumSigns()
	}
	return errUnbounded
}

// install builds the inverse for some rows by Gauss-Jordan elimination, and moves
// the plane through them. It passes over a row that depends on the earlier ones.
func (s *simplex) install(rows []int) {
	for j, edge := range s.inverse {
		clear(edge)
		edge[j], s.basis[j] = 1, free
	}
	for _, t := range rows {
		if t == free {
			continue
		}
		s.load(t)
		best := free
		size := 1e-13 * math.Sqrt(kernel.Dot(s.row, s.row))
		for j, edge := range s.inverse {
			if s.basis[j] == free {
				if d := math.Abs(kernel.Dot(s.row, edge)); d > size {
					best, size = j, d
				}
			}
		}
		if best != free {
			s.exchange(best, t)
			kernel.Axpy(s.y[t]-kernel.Dot(s.row, s.c), s.inverse[best], s.c)
		} else if s.psi[t] == 0 {
			s.psi[t], s.u[t] = s.tau, s.shift()
		}
	}
}

func (s *simplex) load(t int) {
	for j, col := range s.q {
		s.row[j] = col[t]
	}
}

// exchange puts the loaded row t in place j of the basis.
func (s *simplex) exchange(j, t int) {
	edge := s.inverse[j]
	scale := 1 / kernel.Dot(s.row, edge)
	for i := range edge {
		edge[i] *= scale
	}
	for i, other := range s.inverse {
		if i != j {
			kernel.Axpy(-kernel.Dot(s.row, other), edge, other)
		}
	}
	s.basis[j] = t
}

// shift returns the next size for a residual that is zero.
func (s *simplex) shift() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return s.tiny * (1 + float64(s.random>>11)/(1<<50))
}

func psiOf(u, tau float64) float64 { return tau - float64(int64(math.Float64bits(u)>>63)) }

// takeSigns computes the residuals of the starting plane, and all that follows from them.
func (s *simplex) takeSigns() {
	residuals(s.u, s.q, s.y, s.c)
	total := 0.0
	for t, u := range s.u {
		if u == 0 {
			u = s.shift()
			if s.random>>10&1 == 1 {
				u = -u
			}
			s.u[t] = u
		}
		s.psi[t], total = psiOf(u, s.tau), total+math.Abs(u)
	}
	s.spread = 4 * total / float64(len(s.u))
	s.sumSigns()
}

// checkSigns computes the residuals again. One that is within noise of zero,
// relative to its terms, may count on either side, and stays on the one it has.
func (s *simplex) checkSigns(noise float64) {
	residuals(s.u, s.q, s.y, s.c)
	for t, u := range s.u {
		if s.psi[t] == 0 || u != 0 && psiOf(u, s.tau) == s.psi[t] {
			continue
		}
		size := math.Abs(s.y[t]) + 1e30*s.tiny // on the plane 0, the terms are noise too
		for j, col := range s.q {
			size += math.Abs(col[t] * s.c[j])
		}
		if math.Abs(u) > noise*size {
			s.psi[t] = psiOf(u, s.tau)
		} else {
			s.u[t] = math.Copysign(s.shift(), s.psi[t])
		}
	}
}

func (s *simplex) sumSigns() {
	for _, t := range s.basis {
		if t != free {
			s.u[t], s.psi[t] = 0, 0
		}
	}
	for j, col := range s.q {
		s.g[j] = kernel.Dot(col, s.psi)
	}
	kernel.Axpy(1, s.folded, s.g)
}

// steepest picks the edge along which the loss falls fastest, free places first,
// or -1 at an optimum. need is the slope that the rows on the way must make up.
func (s *simplex) steepest() (best int, direction, need float64) {
	best = -1
	filling := slices.Contains(s.basis, free)
	steepness := -1.0
	unit := 1e-14 * math.Sqrt(float64(len(s.y)))
	for j, edge := range s.inverse {
		if filling && s.basis[j] != free {
			continue
		}
		a := -kernel.Dot(s.g, edge)
		fall := math.Abs(a)
		if !filling {
			fall = max(s.tau-1-a, a-s.tau)
		}
		if fall <= 0 && !filling {
			continue
		}
		length := math.Sqrt(kernel.Dot(edge, edge))
		if slack := unit * length; (filling || fall > 3*slack) && fall/length > steepness {
			// The slack keeps a row whose change is only rounding from ending the step.
			best = j
			direction = -math.Copysign(1, a)
			need = max(fall-slack, slack)
			steepness = fall / length
		}
	}
	return best, direction, need
}

// pivot follows edge j as far as the loss falls. It reports whether that ends.
func (s *simplex) pivot(j int, direction, need float64) bool {
	clear(s.w)
	for i, col := range s.q {
		kernel.Axpy(direction*s.inverse[j][i], col, s.w)
	}
	for _, t := range s.basis {
		if t != free {
			s.w[t] = 0
		}
	}
	if !s.findStops(need) {
		return false
	}
	k := selectByWeight(s.stops, need)
	step, entering := s.stops[k].step, s.stops[k].row
	kernel.Axpy(-step, s.w, s.u)
	kernel.Axpy(direction*step, s.inverse[j], s.c)
	for i, stop := range s.stops {
		t := stop.row
		if i < k {
			s.setPsi(t, psiOf(-s.psi[t], s.tau))
		}
		if u := s.u[t]; u == 0 || psiOf(u, s.tau) != s.psi[t] {
			s.u[t] = math.Copysign(s.shift(), s.psi[t])
		}
	}
	if leaving := s.basis[j]; leaving != free {
		s.u[leaving] = -direction * step
		s.setPsi(leaving, psiOf(-direction, s.tau))
	}
	s.u[entering] = 0
	s.setPsi(entering, 0)
	s.load(entering)
	s.exchange(j, entering)
	return true
}

func (s *simplex) setPsi(t int, psi float64) {
	change := psi - s.psi[t]
	for j, col := range s.q {
		s.g[j] += change * col[t]
	}
	s.psi[t] = psi
}

// findStops lists the nearest rows that the plane meets along w, enough of them
// to make up the slope. It first looks only as far as the step is likely to go.
func (s *simplex) findStops(need float64) bool {
	squares := kernel.Dot(s.w, s.w)
	guess := s.spread * (need + 3*math.Sqrt(squares/float64(len(s.w)))) / squares
	for _, limit := range [...]float64{guess, 4 * guess, math.MaxFloat64} {
		if !(limit > 0 && limit <= math.MaxFloat64) {
			continue
		}
		stops := s.stops[:0]
		total := 0.0
		u := s.u[:len(s.w)]
		bound := math.Float64bits(limit)
		for t, w := range s.w {
			// One comparison of the bits tests for 0 < step <= limit.
			if step := u[t] / w; math.Float64bits(step)-1 < bound {
				stops = append(stops, stop{step, math.Abs(w), t})
				total += math.Abs(w)
			}
		}
		s.stops = stops
		if total >= need {
			return true
		}
		s.spread *= 1.3
	}
	return false
}
