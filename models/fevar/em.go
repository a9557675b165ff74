package fevar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// EM records how missing endogenous values were estimated (Dempster, Laird and Rubin 1977).
type EM struct {
	LogLik    []float64 // of the observed data, after each round
	Converged bool
	Imputed   [][]bool // by variable and row
}

var errUndetermined = errors.New("the observed values do not determine the missing ones; " +
	"drop the sparsest variable or unit, or use imputation = FALSE")

// holes are the missing z, numbered row by row. Each residual is linear in those
// of a few neighbouring rows, so given the parameters they are jointly normal
// with a banded precision matrix.
type holes struct {
	*Panel
	cells   []cell
	number  [][]int     // by variable and row, or -1
	near    []span      // for each row, the holes that its residuals may involve
	weights [][]float64 // for each variable, of its z in its w
	used    []int       // the rows that have a residual
	starts  []startValue
	cov     band // given the observed data; zero before the first E step
}

type cell struct{ v, row int }

// startValue is the fixed normal density of a w that comes before the first residual.
type startValue struct {
	cell
	mean, variance float64
}

func (p *Panel) incomplete() bool {
	return slices.ContainsFunc(p.Z[:p.M], func(z []float64) bool { return slices.ContainsFunc(z, math.IsNaN) })
}

// impute runs EM, and leaves the conditional means in the panel.
func (m *Model) impute(ctx context.Context, order int, o Options) (*holes, error) {
	h, err := findHoles(ctx, m.Panel, order)
	if err != nil {
		return nil, err
	}
	m.Vars = slices.Clone(m.Vars)
	m.Z = slices.Clone(m.Z)
	m.W = slices.Clone(m.W)
	m.EM = &EM{}
	for v := range m.M {
		m.Vars[v].Values, m.Z[v] = slices.Clone(m.Vars[v].Values), slices.Clone(m.Z[v])
		for u := range m.Units {
			interpolate(m.of(u, m.Z[v]))
		}
		m.difference(v)
		m.EM.Imputed = append(m.EM.Imputed, make([]bool, len(m.Time)))
	}
	if err := m.specify(order); err != nil {
		return nil, err
	}
	rounds := cmp.Or(max(o.MaxRounds, 0), 100)
	progress := work.NewProgress(ctx, "EM", float64(rounds))
	defer progress.Done()
	for round := 0; round < rounds && !m.EM.Converged; round++ {
		logLik, err := m.round(ctx, h)
		if err != nil {
			return nil, err
		}
		m.EM.Converged = round > 0 && math.Abs(logLik-m.EM.LogLik[round-1]) < o.Tolerance
		m.EM.LogLik = append(m.EM.LogLik, logLik)
		progress.Add(1)
	}
	if !m.EM.Converged {
		m.warnf("EM has not converged by round %d; raise em.maxiter or em.tol", rounds)
	}
	for _, c := range h.cells {
		m.EM.Imputed[c.v][c.row], m.Vars[c.v].Values[c.row] = true, m.Vars[c.v].Inverse(m.Z[c.v][c.row])
	}
	return h, nil
}

// round takes an M step and an E step. The M step is least squares for each equation.
// That is the maximum, so that the likelihood cannot fall, if all have the same regressors.
func (m *Model) round(ctx context.Context, h *holes) (float64, error) {
	if _, err := m.leastSquares(ctx, h); err != nil {
		return 0, err
	}
	s, err := m.errorCovariance(ctx, h)
	if err != nil {
		return 0, err
	}
	logLik, given, err := h.expect(ctx, m, s)
	if err != nil {
		return 0, err
	}
	for i, c := range h.cells {
		m.Z[c.v][c.row] -= given.excess[i]
	}
	for v := range m.M {
		m.difference(v)
	}
	h.cov = given.root.inverse(ctx)
	return logLik, ctx.Err()
}

// interpolate fills holes on straight lines, and flat beyond the ends.
func interpolate(z []float64) {
	last := -1
	for i, x := range z {
		if !present(x) {
			continue
		}
		for j := last + 1; last >= 0 && j < i; j++ {
			z[j] = z[last] + (x-z[last])*float64(j-last)/float64(i-last)
		}
		last = i
	}
	carry(z)
}

func findHoles(ctx context.Context, p *Panel, order int) (*holes, error) {
	h := &holes{Panel: p, near: make([]span, len(p.Time)), used: p.after(p.lost(order))}
	for v, x := range p.Vars[:p.M] {
		h.number = append(h.number, slices.Repeat([]int{-1}, len(p.Time)))
		h.weights = append(h.weights, differenceWeights(x.Diff))
		if err := h.addStarts(v, p.lost(order)); err != nil {
			return nil, err
		}
	}
	window := order + maxDiff(p.Vars[:p.M])
	before := make([]int, len(p.Time))
	var ends []int // for each hole, the first that shares no residual with it
	for u := range p.Units {
		for r := p.Start[u]; r < p.Start[u+1]; r++ {
			before[r] = len(h.cells)
			for v := range p.M {
				if math.IsNaN(p.Z[v][r]) {
					h.number[v][r], h.cells, ends = len(h.cells), append(h.cells, cell{v, r}), append(ends, 0)
				}
			}
			h.near[r] = span{before[max(r-window, p.Start[u])], len(h.cells)}
			for i := h.near[r].lo; i < len(ends); i++ {
				ends[i] = len(ends)
			}
		}
	}
	bytes := 0.0
	for i, end := range ends {
		bytes += 24 * float64(end-i)
		if err := work.Reserve(ctx, bytes); err != nil {
			return nil, err
		}
		h.cov = append(h.cov, make([]float64, end-i))
	}
	return h, nil
}

// addStarts gives each missing early w its unit's mean, and the variance about the units' means.
func (h *holes) addStarts(v, lost int) error {
	x := h.Vars[v]
	observed := func(xs []float64) []float64 { return slices.DeleteFunc(slices.Clone(xs), math.IsNaN) }
	all := observed(h.W[v])
	squares := 0.0
	first := len(h.starts)
	overall := numeric.Mean(all)
	for u := range h.Units {
		if n := len(observed(h.of(u, h.Z[v]))); n < x.Diff+2 {
			return fmt.Errorf("%s has too few values%s to impute the others: %d, where %d are needed; "+
				"drop the unit, or use imputation = FALSE", x.Name, h.within(u), n, x.Diff+2)
		}
		mean := overall
		own := observed(h.of(u, h.W[v]))
		if len(own) > 0 {
			mean = numeric.Mean(own)
		}
		for _, w := range own {
			squares += (w - mean) * (w - mean)
		}
		for r := h.Start[u] + x.Diff; r < h.Start[u]+lost; r++ {
			if math.IsNaN(h.W[v][r]) {
				h.starts = append(h.starts, startValue{cell{v, r}, mean, 0})
			}
		}
	}
	for i := first; i < len(h.starts); i++ {
		h.starts[i].variance = squares / float64(len(all))
		if !(h.starts[i].variance > 0) {
			return fmt.Errorf("the observed values of %s do not vary, so the missing ones cannot be imputed; "+
				"use imputation = FALSE", x.Name)
		}
	}
	return nil
}

// link says that a term holds a hole, with some weight.
type link struct {
	term, hole int
	weight     float64
}

// links appends those of some terms at a row.
func (h *holes) links(out []link, terms []Term, r int) []link {
	if h.near[r].lo == h.near[r].hi {
		return out
	}
	for a, t := range terms {
		if t.Var == TrendVar || t.Var >= h.M {
			continue
		}
		for j, weight := range h.weights[t.Var] {
			if hole := h.number[t.Var][r-t.Lag-j]; hole >= 0 {
				out = append(out, link{a, hole, weight})
			}
		}
	}
	return out
}

// covariance sums the conditional covariances of some terms over some rows. It stops short if ctx is done.
func (h *holes) covariance(ctx context.Context, terms []Term, rows []int) [][]float64 {
	c := lsq.NewMatrix(len(terms), len(terms))
	var links []link
	for _, r := range rows {
		links = h.links(links[:0], terms, r)
		if len(links) > 0 && ctx.Err() != nil {
			break
		}
		for _, a := range links {
			for _, b := range links {
				c[a.term][b.term] += a.weight * b.weight * h.cov.at(a.hole, b.hole)
			}
		}
	}
	return c
}

// conditional is the distribution of the holes given the observed data.
type conditional struct {
	excess []float64 // the present filling less the mean
	root   band      // of the precision
}

// expect is the E step, for the model's coefficients and the error covariance s.
// It integrates the holes out of the joint density, which gives the log likelihood.
func (h *holes) expect(
	ctx context.Context, m *Model, s [][]float64,
) (logLik float64, given conditional, err error) {
	root, err := rootOf(ctx, s)
	if err != nil {
		return 0, given, err
	}
	terms := h.lagTerms(m.Lags())
	byEquation := m.errorWeights()
	effect := lsq.NewMatrix(h.M, len(terms)) // of each term on the whitened residuals
	for a := range effect {
		for y := range h.M {
			effect[a][y] = byEquation[y][a]
		}
		linalg.Forward(root, effect[a])
	}
	precision := h.cov.like()
	gradient := make([]float64, len(h.cells))
	deviance := float64(len(h.used)) * logNormaliser(root)
	var links []link
	// add takes in independent standard normal errors e, which move with the terms by effect.
	add := func(e []float64, terms []Term, effect [][]float64, r int) {
		deviance += kernel.Dot(e, e)
		links = h.links(links[:0], terms, r)
		for _, a := range links {
			gradient[a.hole] += a.weight * kernel.Dot(effect[a.term], e)
			for _, b := range links {
				if b.hole >= a.hole {
					precision[a.hole][b.hole-a.hole] += a.weight * b.weight * kernel.Dot(effect[a.term],
						effect[b.term])
				}
			}
		}
	}
	residuals := m.residualsOn(h.used)
	e := make([]float64, h.M)
	for i, r := range h.used {
		for y := range e {
			e[y] = residuals[y][i]
		}
		linalg.Forward(root, e)
		add(e, terms, effect, r)
		if ctx.Err() != nil {
			return 0, given, ctx.Err()
		}
	}
	for _, start := range h.starts {
		sd := math.Sqrt(start.variance)
		deviance += math.Log(2 * math.Pi * start.variance)
		add([]float64{(h.W[start.v][start.row] - start.mean) / sd},
			[]Term{{Var: start.v}}, [][]float64{{1 / sd}},
			start.row)
	}
	logDet, err := precision.factor(ctx)
	if err != nil {
		return 0, given, err
	}
	given = conditional{slices.Clone(gradient), precision}
	precision.solve(given.excess)
	deviance += logDet - kernel.Dot(gradient, given.excess) - float64(len(gradient))*math.Log(2*math.Pi)
	return -deviance / 2, given, nil
}
