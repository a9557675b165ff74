package unitroot

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
	"gonum.org/v1/gonum/floats"
)

// augmented is the Dickey-Fuller regression by cross-products. Its columns are the change,
// the lagged level, any trend and constant, and the lagged changes. So the products of
// fewer lags are a prefix, and the hypotheses are about the columns eliminated last.
type augmented struct {
	Procedure
	line
	ctx             context.Context
	level, changes  []float64 // changes[t] is x(t) - x(t-1)
	columns         [][]float64
	products, block lsq.Cross
	winner          *subset.Winner // nil without a search
	fewest          int            // lags that the search may choose
}

func newAugmented(ctx context.Context, p Procedure, length int) *augmented {
	a := &augmented{Procedure: p, line: newLine(length), ctx: ctx, changes: make([]float64, length)}
	floats.AddConst(-float64(length)/2, a.time)
	a.products = lsq.NewCross(a.firstLag() + p.Lags)
	a.block = lsq.NewCross(a.firstLag() + p.Lags)
	if p.Method == JointADF {
		a.fewest = 1
	}
	if p.Search && p.Lags > a.fewest {
		groups := []subset.Group{{Steps: p.Lags - a.fewest, Width: 1}}
		a.winner = subset.NewWinner(a.firstLag()-1+a.fewest, groups, length-1-p.Lags, p.Criterion.Penalty())
	}
	return a
}

// firstLag is the column of the first lagged change.
func (a *augmented) firstLag() int { return 2 + a.Terms.columns() }

// load takes a series. level may differ from it by the deterministic terms, to keep more digits.
func (a *augmented) load(x, level []float64) {
	a.level = level
	floats.SubTo(a.changes[1:], x[1:], x[:len(x)-1])
}

// layOut cuts the columns with so many lags, on all the rows that these allow.
func (a *augmented) layOut(lags int) [][]float64 {
	first, end := lags+1, len(a.changes)
	a.columns = append(a.columns[:0], a.changes[first:], a.level[first-1:end-1])
	if a.Terms == Trend {
		a.columns = append(a.columns, a.time[first:])
	}
	if a.Terms != NoConstant {
		a.columns = append(a.columns, a.ones[first:])
	}
	for lag := 1; lag <= lags; lag++ {
		a.columns = append(a.columns, a.changes[first-lag:end-lag])
	}
	return a.columns
}

// multiply fills products for so many lags. That of two lagged changes is the one of
// the lags before them, corrected at both ends.
func (a *augmented) multiply(lags int) {
	columns := a.layOut(lags)
	from := a.firstLag()
	last := len(columns[0]) - 1
	newer := func(j int) int { // the column that column j is the lag of
		if j == from {
			return 0
		}
		return j - 1
	}
	for i, x := range columns {
		if i%64 == 63 && a.ctx.Err() != nil {
			return
		}
		row := a.products.Row(i)
		for j := range row {
			if j < from {
				row[j] = kernel.Dot(x, columns[j])
				continue
			}
			u, v := newer(i), newer(j)
			row[j] = a.products.At(u, v) + x[0]*columns[j][0] - columns[u][last]*columns[v][last]
		}
	}
}

// choose returns the number of lags, by a search if there is one.
func (a *augmented) choose() int {
	if a.winner == nil {
		return a.Lags
	}
	a.multiply(a.Lags)
	return a.fewest + a.winner.Find(a.ctx, a.products)[0]
}

// test writes the t value of the level, and any F statistics that there is room for. It returns the lags.
func (a *augmented) test(statistics []float64) (lags int) {
	lags = a.choose()
	if a.winner == nil || lags < a.Lags && a.Method != JointADF {
		a.multiply(lags)
	}
	last := a.firstLag() + lags - 1
	df := float64(len(a.columns[0]) - last)
	copy(a.block, a.products)
	var rss [4]float64 // by the number of tested columns still to enter: the level, a trend, a constant
	effect, sound := 0.0, true
	for ; last > 0 && sound; last-- {
		if last < len(rss) {
			rss[last] = a.block[0]
		}
		pivot := a.block.At(last, last)
		sound = pivot > negligible*a.products.At(last, last) && (last%64 != 0 || a.ctx.Err() == nil)
		effect = a.block.At(last, 0) / math.Sqrt(pivot)
		a.block.Eliminate(a.block, last)
	}
	s2 := a.block[0] / df
	if !sound || !(a.block[0] > negligible*a.products[0]) {
		s2 = math.NaN()
	}
	statistics[0] = effect / math.Sqrt(s2)
	for i := 1; i < len(statistics); i++ {
		tested := a.firstLag() - i
		statistics[i] = (rss[tested] - a.block[0]) / float64(tested) / s2
	}
	return lags
}

// negligible is the share of a sum of squares that rounding alone may leave in cross-products.
const negligible = 1e-13
