package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// generator rebuilds the series of a model from its first rows and from rows of its centred residuals.
type generator struct {
	*Model
	coef         [][]float64
	push, shocks [][]float64 // C d(t) and u(t), as [row][equation]
}

func (m *Model) generator(coef, residuals [][]float64) *generator {
	shocks := linalg.FromColumns(centred(residuals)).T().Columns()
	return &generator{m, coef, m.termEffects(coef, m.terms, m.N()), shocks}
}

// workspace is what one worker needs to rebuild the series and fit a VAR to them, with no allocation.
type workspace struct {
	y          [][]float64
	now        []float64
	design     [][]float64 // (X, Y), sharing y
	compressor *lsq.Compressor
	solution
}

// newWorkspace serves the regressors of m.
func (m *Model) newWorkspace() *workspace {
	w := &workspace{y: linalg.FromColumns(valuesOf(m.Y)).Columns(), now: make([]float64, m.K())}
	w.design = slices.Concat(lagged(w.y, m.Lags, m.Lags), m.terms, lsq.Rows(w.y, m.Lags, m.Rows()))
	w.compressor = lsq.NewCompressor(m.N(), len(w.design))
	w.coef = lsq.NewMatrix(m.K(), len(m.Names))
	return w
}

// rebuild takes the residuals of the row that draw gives for each observation.
func (g *generator) rebuild(w *workspace, draw func(observation int) int) {
	for i, push := range g.push {
		for j, shock := range g.shocks[draw(i)] {
			w.now[j] = push[j] + shock
		}
		g.advance(g.coef, w.y, g.Lags+i, w.now)
	}
}

var errResample = errors.New("a resample cannot be fitted, as the model is explosive or has too few " +
	"observations; " +
	"use fewer lags, or leave out the bootstrap")

func (w *workspace) refit(ctx context.Context) (err error) {
	if w.r, err = w.compressor.Compress(ctx, w.design); err != nil {
		return err
	}
	if firstDependent(w.r, exactFit/100) >= 0 {
		return errResample
	}
	w.substitute()
	return nil
}

// Bands returns percentile bands for the responses (Lütkepohl 2005, appendix D.3). Each run rebuilds the
// series from resampled residuals, and fits the same model again, β included. draw(n) gives a number below n.
// It is called for each observation of each run in turn, so the bands do not depend on the number of cores.
func (m *Model) Bands(
	ctx context.Context, o Impulse, runs int, level float64, draw func(n int) int,
) (lower, upper Responses, err error) {
	if runs < 1 || !(level > 0 && level < 1) || o.Steps < 0 {
		return lower, upper, errors.New("bands need at least one run, and a level between 0 and 1")
	}
	k, n := m.K(), m.N()
	batch := min(runs, max(1<<20/n, work.Workers(ctx))) // the runs whose rows are drawn at one time
	if err := work.Reserve(ctx,
		8*(float64(runs)+2)*(float64(o.Steps)+1)*float64(k*k)+4*float64(batch*n)); err != nil {
		return lower, upper, err
	}
	cells := (o.Steps + 1) * k * k
	all := lsq.NewMatrix(cells, runs)
	rows := make([]int32, batch*n)
	g := m.generator(m.Coef, m.Residuals)
	spaces := make([]*workspace, work.Workers(ctx))
	serial := work.Serial(ctx)
	progress := work.NewProgress(ctx, "resampling responses", float64(runs))
	defer progress.Done()
	for block := range slices.Chunk(all, batch) {
		for i := range len(block) * n {
			rows[i] = int32(draw(n))
		}
		err := work.Each(ctx, "", len(block), func(worker, run int) error {
			if spaces[worker] == nil {
				spaces[worker] = m.newWorkspace()
			}
			g.rebuild(spaces[worker], func(i int) int { return int(rows[run*n+i]) })
			progress.Add(1)
			return m.respondAgain(serial, spaces[worker], o, dynamics.Paths{M: k, Data: block[run]})
		})
		if err != nil {
			return lower, upper, err
		}
	}
	low, high, err := percentiles(ctx, all, level)
	return Responses{dynamics.Paths{M: k, Data: low}}, Responses{dynamics.Paths{M: k, Data: high}}, err
}

// respondAgain fits the model to the series in w, and writes its responses to paths.
func (m *Model) respondAgain(ctx context.Context, w *workspace, o Impulse, paths dynamics.Paths) error {
	if m.Rank == 0 {
		if err := w.refit(ctx); err != nil {
			return err
		}
		return o.follow(ctx, paths, m.byLag(w.coef), w.residualRoot(), 1/math.Sqrt(m.divisor()))
	}
	data := Data{Exog: m.Exog}
	for j, y := range m.Y {
		data.Y = append(data.Y, ardl.Series{Name: y.Name, Values: w.y[j]})
	}
	c, err := Correct(ctx, data, m.Spec)
	if err != nil {
		return fmt.Errorf("in a resample: %w", err)
	}
	return o.follow(ctx, paths, m.byLag(c.Levels.Coef), c.solution.residualRoot(), 1/math.Sqrt(m.divisor()))
}

// percentiles gives the central share of each cell over the runs.
func percentiles(ctx context.Context, runs [][]float64, level float64) (low, high []float64, err error) {
	cells := len(runs[0])
	low, high = make([]float64, cells), make([]float64, cells)
	scratch := lsq.NewMatrix(len(runs), work.Workers(ctx))
	err = work.Each(ctx, "", cells, func(worker, cell int) error {
		for i, run := range runs {
			scratch[worker][i] = run[cell]
		}
		low[cell], high[cell] = dynamics.Band(scratch[worker], level)
		return nil
	})
	return low, high, err
}
