package ardl

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
	"gonum.org/v1/gonum/floats"
)

// family is all the candidates of a model, as regressions that can be run again on
// drawn series. It is plain data, so that it can be part of the key of a simulation.
//
// Its columns are the response, the level of y, the regressors' levels, any
// restricted term, the short-run columns of every candidate, and the groups. The
// response is y less its level, which is its lowest kept lag.
type family struct {
	columns []recipe
	// slots gives the place of each observation in a drawn series, after room for the longest lag.
	slots         []int
	levels        int // the regressors' levels
	tested, fixed int // the columns that F tests; those of every candidate
	groups        []subset.Group
	raised        []bool // for each group, whether its first step goes from order 0 to 1
	criterion     Criterion
}

// recipe makes a column: its observed part, which may be nil, plus lags of the drawn series.
type recipe struct {
	observed []float64
	weights  []LagWeight
}

// newFamily describes the candidates within the largest one, whose layout is l. To
// resample, the one drawn series is the departure of y from its observed values.
// Otherwise all the variables are drawn, over consecutive periods.
func newFamily(ctx context.Context, largest *Model, l layout, resample bool) family {
	f := family{
		levels:    len(l.levels),
		tested:    len(l.own) + len(l.levels) + len(l.restricted),
		fixed:     len(l.fixed()),
		criterion: largest.Scope.Criterion,
	}
	for _, g := range l.groups {
		f.groups = append(f.groups, g.Group)
		f.raised = append(f.raised, g.least == 0 && g.Steps > 0)
	}
	response := blend{{len(largest.columns), 1}}
	if len(l.own) > 0 {
		response = append(response, share{l.own[0][0].column, -1})
	}
	blends := slices.Concat([]blend{response}, l.own, l.levels,
		l.restricted, l.changes, l.outside, l.optional())
	columns := append(slices.Clone(largest.columns), largest.y)
	weights := append(largest.lagWeights(), []LagWeight{{0, 0, 1}})
	reach := 0
	for _, b := range blends {
		r := recipe{weights: drawnWeights(b, weights, resample)}
		if resample || r.weights == nil {
			r.observed = mix([]blend{b}, columns)[0]
		}
		for _, w := range r.weights {
			reach = max(reach, w.Lag)
		}
		f.columns = append(f.columns, r)
	}
	f.slots = design.Span(reach, reach+largest.N()-1)
	if resample {
		periods := largest.Periods()
		for t := 1; t < len(periods); t++ {
			f.slots[t] = f.slots[t-1] + min(periods[t]-periods[t-1], reach+1)
		}
	}
	if resample && len(l.own) > 0 && largest.Case.Terms() > 0 { // the intercept absorbs the mean
		floats.AddConst(-numeric.Mean(f.columns[1].observed), f.columns[1].observed)
	}
	f.orthogonalise(ctx)
	return f
}

// drawnWeights writes a blend as lags of the drawn series: only y, or all the variables.
func drawnWeights(b blend, byColumn [][]LagWeight, onlyY bool) []LagWeight {
	var all []LagWeight
	for _, s := range b {
		for _, w := range byColumn[s.column] {
			if w.Variable == 0 || !onlyY {
				all = append(all, LagWeight{w.Variable, w.Lag, s.weight * w.Weight})
			}
		}
	}
	return all
}

// orthogonalise makes the fixed columns that never change orthonormal, so that their
// cross-products lose no digits. It goes from the last to the first, the order in
// which they are eliminated, and so changes no statistic.
func (f *family) orthogonalise(ctx context.Context) {
	var done [][]float64
	for _, r := range slices.Backward(f.columns[1 : 1+f.fixed]) {
		if r.weights != nil || ctx.Err() != nil {
			continue
		}
		for range 2 { // the second pass removes the rounding error of the first
			for _, q := range done {
				kernel.Axpy(-kernel.Dot(q, r.observed), q, r.observed)
			}
		}
		floats.Scale(1/floats.Norm(r.observed, 2), r.observed)
		done = append(done, r.observed)
	}
}

// length is that of a drawn series.
func (f *family) length() int { return f.slots[len(f.slots)-1] + 1 }

// bytes bounds the memory of a runner and its series.
func (f *family) bytes() float64 {
	k := float64(len(f.columns))
	return 8 * k * (3*float64(f.length()) + k*float64(4+len(f.groups)))
}

// addLags adds the weighted lags of some drawn series to a column.
func (f *family) addLags(column []float64, weights []LagWeight, series [][]float64) {
	n := len(f.slots)
	for _, w := range weights {
		x := series[w.Variable]
		if f.length()-f.slots[0] == n {
			kernel.Axpy(w.Weight, x[f.slots[0]-w.Lag:][:n], column)
			continue
		}
		for t, slot := range f.slots {
			column[t] += w.Weight * x[slot-w.Lag]
		}
	}
}

// runner runs a family's regressions on one draw after another, on one goroutine.
type runner struct {
	*family
	values          [][]float64 // of the columns
	products, block lsq.Cross
	winner          *subset.Winner // nil without a search
	picked          []int
	started         bool // whether products holds those of the columns that never change
}

func (f *family) newRunner() *runner {
	k := len(f.columns)
	r := &runner{family: f, products: lsq.NewCross(k), block: lsq.NewCross(k)}
	for _, c := range f.columns {
		if c.weights == nil {
			r.values = append(r.values, c.observed)
		} else {
			r.values = append(r.values, make([]float64, len(f.slots)))
		}
	}
	if len(f.groups) > 0 {
		r.winner = subset.NewWinner(f.fixed, f.groups, len(f.slots), f.criterion.Penalty())
	}
	return r
}

// search builds the columns from some drawn series, and returns the steps of the
// best candidate in each group. It stops short if ctx is done.
func (r *runner) search(ctx context.Context, series [][]float64) []int {
	const longColumn = 1 << 12
	for i, c := range r.columns {
		if len(r.slots) > longColumn && ctx.Err() != nil {
			return make([]int, len(r.groups))
		}
		if c.weights != nil {
			clear(r.values[i][copy(r.values[i], c.observed):])
			r.addLags(r.values[i], c.weights, series)
		}
		row := r.products.Row(i)
		for j := range row {
			if !r.started || c.weights != nil || r.columns[j].weights != nil {
				row[j] = kernel.Dot(r.values[i], r.values[j])
			}
		}
	}
	r.started = true
	if r.winner == nil {
		return nil
	}
	return r.winner.Find(ctx, r.products)
}

// test searches, raises the orders of 0, and returns the statistics of that model.
// They are NaN if it is collinear, but Fx is 0 without regressors.
func (r *runner) test(ctx context.Context, series [][]float64) Triple {
	r.pick(r.search(ctx, series))
	last := len(r.picked) - 1
	df := float64(len(r.slots) - last)
	sound := true
	eliminateDownTo := func(keep int) {
		for ; last > keep; last-- {
			column := r.picked[last]
			sound = sound && r.block.At(last, last) > 1e-13*r.products.At(column, column)
			r.block.Eliminate(r.block, last)
		}
	}
	eliminateDownTo(r.tested)
	underNull := r.block[0]
	eliminateDownTo(1 + r.levels)
	withoutX := r.block[0] - r.block[1]*r.block[1]/r.block[2]
	eliminateDownTo(1)
	effect := r.block[1] / math.Sqrt(r.block[2])
	eliminateDownTo(0)
	rss := r.block[0]
	if !sound || !(rss > 0) {
		return Triple{math.NaN(), math.NaN(), math.NaN()}
	}
	s2 := rss / df
	return Triple{
		F:  (underNull - rss) / float64(r.tested) / s2,
		T:  effect / math.Sqrt(s2),
		Fx: (withoutX - rss) / float64(max(r.levels, 1)) / s2,
	}
}

// pick fills block with the products of the tested model of a candidate.
func (r *runner) pick(counts []int) {
	r.picked = r.picked[:0]
	take := func(first, count int) {
		for column := first; column < first+count; column++ {
			r.picked = append(r.picked, column)
		}
	}
	take(0, 1+r.fixed)
	first := 1 + r.fixed
	for g, count := range counts {
		if r.raised[g] {
			count = max(count, 1)
		}
		take(first, count*r.groups[g].Width)
		first += r.groups[g].Steps * r.groups[g].Width
	}
	r.block.Pick(r.products, r.picked)
}
