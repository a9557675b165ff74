package null

import (
	"context"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// chunkRows keeps the rows being multiplied in the processor's cache.
const chunkRows = 64

// column is one column of the design. A fixed column has a negative Var.
type column struct {
	term   Term
	values []lanes
}

// products is a plan for the cross-product matrix of some columns. Where both
// columns of a pair are lags of other columns, their product is that of those
// columns, corrected at both ends.
type products struct {
	matrix  square
	rows    int
	direct  []pair
	shifted []shiftedPair // each after the pair that it starts from
}

type pair struct {
	sum  *lanes
	a, b []lanes
}

type shiftedPair struct {
	sum, from                  *lanes
	gainA, gainB, lossA, lossB *lanes
}

func newProducts(cols []column) *products {
	p := &products{matrix: newSquare(len(cols)), rows: len(cols[0].values)}
	index := map[Term]int{}
	for i, c := range cols {
		index[c.term] = i
	}
	newer := slices.Repeat([]int{-1}, len(cols)) // the column that each is a lag of
	for i, c := range cols {
		c.term.Lag--
		if j, ok := index[c.term]; ok {
			newer[i] = j
		}
	}
	planned := make([]bool, len(p.matrix.cells))
	var plan func(i, j int) *lanes
	plan = func(i, j int) *lanes {
		cell := max(i, j)*(max(i, j)+1)/2 + min(i, j)
		sum := &p.matrix.cells[cell]
		if planned[cell] {
			return sum
		}
		planned[cell] = true
		a, b := cols[i].values, cols[j].values
		ni, nj := newer[i], newer[j]
		if ni < 0 || nj < 0 {
			p.direct = append(p.direct, pair{sum, a, b})
			return sum
		}
		from := plan(ni, nj)
		last := p.rows - 1
		p.shifted = append(p.shifted, shiftedPair{
			sum, from, &a[0], &b[0], &cols[ni].values[last], &cols[nj].values[last],
		})
		return sum
	}
	for i := range cols {
		for j := range i + 1 {
			plan(i, j)
		}
	}
	return p
}

func (p *products) compute(ctx context.Context) *square {
	for i := range p.direct {
		*p.direct[i].sum = lanes{}
	}
	for lo := 0; lo < p.rows && ctx.Err() == nil; lo += chunkRows {
		hi := min(lo+chunkRows, p.rows)
		for i := range p.direct {
			d := &p.direct[i]
			kernel.AddDot(d.sum, d.a[lo:hi], d.b[lo:hi])
		}
	}
	for i := range p.shifted {
		s := p.shifted[i]
		for l := range kernel.Width {
			s.sum[l] = s.from[l] + s.gainA[l]*s.gainB[l] - s.lossA[l]*s.lossB[l]
		}
	}
	return &p.matrix
}

// square is the lower triangle of a symmetric matrix, with the workspace of
// its elimination.
type square struct {
	size           int
	cells          []lanes
	pivot, weights []lanes // pivot holds -1 over each finished diagonal entry
}

func newSquare(size int) square {
	return square{size, make([]lanes, size*(size+1)/2), make([]lanes, size), make([]lanes, size)}
}

func (m *square) row(i int) []lanes { return m.cells[i*(i+1)/2:][:i+1] }

// eliminate finishes columns from..to-1, given that the earlier ones are
// finished, and takes them out of the block that starts at tail. It stops short if ctx is done.
func (m *square) eliminate(ctx context.Context, from, to, tail int) {
	if from == to {
		return
	}
	for j := from; j < to; j++ {
		if j%16 == 15 && ctx.Err() != nil {
			return
		}
		m.reduce(j, 0, j)
		for l, d := range &m.row(j)[j] {
			m.pivot[j][l] = -1 / d
		}
	}
	for j := tail; j < m.size; j++ {
		if j%16 == 15 && ctx.Err() != nil {
			return
		}
		m.reduce(j, from, to)
	}
}

// reduce takes the finished columns from..to-1 out of column j.
func (m *square) reduce(j, from, to int) {
	own := m.row(j)
	for p := from; p < to; p++ {
		w, a, b := &m.weights[p], &own[p], &m.pivot[p]
		w[0], w[1], w[2], w[3] = a[0]*b[0], a[1]*b[1], a[2]*b[2], a[3]*b[3]
		w[4], w[5], w[6], w[7] = a[4]*b[4], a[5]*b[5], a[6]*b[6], a[7]*b[7]
	}
	weights := m.weights[from:to]
	for i, at := j, j*(j+1)/2; i < m.size; i, at = i+1, at+i+1 {
		kernel.AddDot(&m.cells[at+j], weights, m.cells[at+from:])
	}
}
