package panel

import (
	"context"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
)

// run is a unit's longest stretch of consecutive complete periods.
type run struct {
	unit  int
	start int // its first period, counted from 0 over those that any run has
	y     []float64
	x     [][]float64
}

// longestRuns takes from each unit its longest run, the latest on a tie. It drops
// a unit whose run has fewer than least periods, or that usable refuses.
func longestRuns(ctx context.Context, d Data, least int, usable func(run) bool) ([]run, Sample, error) {
	var s Sample
	byUnit, err := d.rowsByUnit()
	if err != nil {
		return nil, s, err
	}
	var runs []run
	for u, rows := range byUnit {
		if err := ctx.Err(); err != nil {
			return nil, s, err
		}
		rows = slices.DeleteFunc(rows, func(row int) bool { return !d.complete(row) })
		longest := longestStretch(rows, d.Period)
		if len(longest) < least {
			s.Dropped = append(s.Dropped, Drop{d.Units[u], tooShort})
			continue
		}
		r := run{unit: u, start: d.Period[longest[0]], y: numeric.Pick(d.Y.Values, longest)}
		for _, x := range d.X {
			r.x = append(r.x, numeric.Pick(x.Values, longest))
		}
		if !usable(r) {
			s.Dropped = append(s.Dropped, Drop{d.Units[u], collinear})
			continue
		}
		if len(longest) < len(rows) {
			s.Broken = append(s.Broken, d.Units[u])
		}
		runs = append(runs, r)
		s.Units++
		s.Rows += len(longest)
	}
	closeUp(runs)
	return runs, s, checkLeft(s.Units, s.Dropped)
}

func longestStretch(rows, periods []int) (longest []int) {
	from := 0
	for i := range rows {
		if i > 0 && periods[rows[i]] != periods[rows[i-1]]+1 {
			from = i
		}
		if i+1-from >= len(longest) {
			longest = rows[from : i+1]
		}
	}
	return longest
}

// closeUp renumbers the periods from 0, without those that no run has.
func closeUp(runs []run) {
	order := design.Span(0, len(runs)-1)
	slices.SortFunc(order, func(a, b int) int { return runs[a].start - runs[b].start })
	skipped, end := 0, 0
	for i, at := range order {
		r := &runs[at]
		r.start -= skipped
		if i == 0 || r.start > end {
			skipped += r.start - end
			r.start = end
		}
		end = max(end, r.start+len(r.y))
	}
}

// extent gives the number of periods that some runs cover, and the length of the longest.
func extent(runs []run) (periods, longest int) {
	for _, r := range runs {
		periods = max(periods, r.start+len(r.y))
		longest = max(longest, len(r.y))
	}
	return periods, longest
}

// changesOfX gives the columns of each regressor's change from lags before to leads after, for
// the changes of y from first up to end. As in difference, change t is from period t to t + 1.
func (r run) changesOfX(lags, leads, first, end int) (columns [][]float64) {
	for _, x := range r.x {
		dx := difference(make([]float64, len(x)), x)
		for shift := -lags; shift <= leads; shift++ {
			columns = append(columns, dx[first+shift:end+shift])
		}
	}
	return columns
}

// deterministic gives the intercept and the trend that a case has, for n rows.
func deterministic(c bounds.Case, n int) [][]float64 {
	var columns [][]float64
	if c.Terms() >= 1 {
		columns = append(columns, numeric.Ones(n))
	}
	if c.Terms() == 2 {
		columns = append(columns, numeric.Sequence(1, n))
	}
	return columns
}
