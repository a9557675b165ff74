package unitroot

import (
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// TrimmedRange gives the first and the last break to try in a series of some length, as
// numbers of values in the old regime. Each regime keeps at least 15% of them, rounded down.
func TrimmedRange(length int) (first, last int) {
	h := max(length*15/100, 1)
	return h, length - h
}

// breakSearch finds the least Dickey-Fuller t over the breaks (Zivot and Andrews 1992).
//
// The columns that do not depend on the break are made orthonormal once. A break dummy's
// products with them are then running sums, so a break costs only as much as a row.
type breakSearch struct {
	in          BreakIn
	first, last int
	basis       *lsq.Sweeper
	residuals   [][]float64 // of the change and of the level, on the basis
	columns     [][]float64 // those two, then the basis
	step, ramp  []float64   // the products of the columns with the two dummies
	block       lsq.Cross
	path        []float64
}

func newBreakSearch(p Procedure, length int) *breakSearch {
	s := &breakSearch{in: p.Break, first: 1, last: length - 1, block: lsq.NewCross(4)}
	if p.Method == MethodZA {
		s.first, s.last = TrimmedRange(length)
	}
	s.basis = lsq.NewSweeper(length, p.Lags+2)
	s.residuals = lsq.NewMatrix(length, 2)
	s.step = make([]float64, p.Lags+4)
	s.ramp = make([]float64, p.Lags+4)
	s.path = make([]float64, s.last-s.first+1)
	return s
}

// run tests the series that a holds, with the lags of out.
func (s *breakSearch) run(a *augmented, out *Outcome) {
	columns := a.layOut(out.Lags)
	n := len(columns[0])
	out.Statistics[0] = math.NaN()
	s.basis.Keep(0)
	for _, x := range columns[2:] {
		if n > 1000 && a.ctx.Err() != nil || !s.basis.Add(x, 0) {
			return
		}
	}
	s.columns = s.columns[:0]
	for j, space := range s.residuals {
		s.columns = append(s.columns, space[:copy(space, columns[j])])
		s.basis.Sweep(s.columns[j])
		if vanishes(s.columns[j], columns[j]) {
			return
		}
	}
	s.columns = append(s.columns, s.basis.Columns()...)
	var plain [3]float64
	lsq.Cross(plain[:]).Fill(s.columns[:2])

	// A dummy for the shorter regime spans the same model, and loses fewer digits.
	skipped := out.Lags + 1 // the values before the first row
	middle := skipped + n/2
	s.restart()
	for b := 1; b <= min(middle, s.last); b++ {
		old := max(b-skipped, 0)
		if old > 0 { // the ramp is 0 in the last old row
			kernel.Axpy(1, s.step, s.ramp)
			s.addRow(old - 1)
		}
		s.record(b, plain, n, old, max(old-1, 0))
	}
	s.restart()
	for rows := 1; skipped+n-rows > middle; rows++ {
		s.addRow(n - rows)
		kernel.Axpy(1, s.step, s.ramp)
		s.record(skipped+n-rows, plain, n, rows, rows)
	}
	out.Path = s.path
	out.Statistics[0], out.Break = least(s.path, s.first)
}

// least returns the least of the statistics at the breaks from first on, and its break. It is NaN if any is.
func least(path []float64, first int) (statistic float64, at int) {
	statistic = math.Inf(1)
	for i, t := range path {
		if t < statistic || math.IsNaN(t) {
			statistic, at = t, first+i
		}
	}
	return statistic, at
}

func (s *breakSearch) restart() {
	clear(s.step)
	clear(s.ramp)
}

func (s *breakSearch) addRow(t int) {
	for j, column := range s.columns {
		s.step[j] += column[t]
	}
}

// record keeps the statistic at break b, whose step is 1 on so many of the n rows, and
// whose ramp takes the values 1 to top. plain has the products of the two residuals.
func (s *breakSearch) record(b int, plain [3]float64, n, rows, top int) {
	if b < s.first || b > s.last {
		return
	}
	m := float64(top)
	step, ramp := s.step[2:len(s.columns)], s.ramp[2:len(s.columns)]
	copy(s.block, plain[:])
	copy(s.block.Row(2), []float64{s.step[0], s.step[1], float64(rows) - kernel.Dot(step, step)})
	copy(s.block.Row(3), []float64{
		s.ramp[0], s.ramp[1],
		m*(m+1)/2 - kernel.Dot(step, ramp),
		m*(m+1)*(2*m+1)/6 - kernel.Dot(ramp, ramp),
	})
	df := n - len(s.columns) + 1
	if s.in == InTrend && top > 0 || s.in == InBoth && rows > 1 {
		s.block.Eliminate(s.block, 3)
		df--
	}
	if s.in != InTrend && rows > 0 && s.block.At(2, 2) > 1e-10*float64(rows) {
		s.block.Eliminate(s.block, 2)
		df--
	}
	effect := s.block[1] / math.Sqrt(s.block[2])
	rss := s.block[0] - effect*effect
	if !(rss > negligible*plain[0]) {
		rss = math.NaN()
	}
	s.path[b-s.first] = effect / math.Sqrt(rss/float64(df))
}
