package panel

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/longrun"
	"gonum.org/v1/gonum/floats"
)

// products is a small regression by cross-products, with the response as its last column. It allocates nothing
// once it has its size, which simulations need. After factor it holds the lower triangle L with L L' = X'X.
type products struct {
	k     int
	cells []float64
}

// aliased is the share of its sum of squares that a column must keep, once the earlier ones are taken out.
const aliased = 1e-13

// reset makes room for k columns, all zero.
func (p *products) reset(k int) {
	p.resize(k)
	clear(p.cells)
}

// resize keeps the rows that there are.
func (p *products) resize(k int) {
	size := k * (k + 1) / 2
	p.k = k
	p.cells = slices.Grow(p.cells, max(size-len(p.cells), 0))[:size]
}

// row has the entries of column j with the columns up to it.
func (p *products) row(j int) []float64 { return p.cells[j*(j+1)/2:][:j+1] }

// add adds the cross-products of some more rows.
func (p *products) add(columns [][]float64) {
	for j, column := range columns {
		row := p.row(j)
		for i := range row {
			row[i] += floats.Dot(columns[i], column)
		}
	}
}

// regress factors some columns, of which the first known are those
// of the last call. It reports whether none is aliased.
func (p *products) regress(columns [][]float64, known int) bool {
	p.resize(len(columns))
	for j := known; j < len(columns); j++ {
		row := p.row(j)
		for i := range row {
			row[i] = floats.Dot(columns[i], columns[j])
		}
	}
	return p.factor(known) == p.k
}

// factor runs Cholesky's method from a row on. It returns the
// first column that is aliased, or else their number.
func (p *products) factor(from int) int {
	for j := from; j < p.k; j++ {
		row := p.row(j)
		left := row[j]
		for i := range j {
			above, x := p.row(i), row[i]
			for h, l := range above[:i] {
				x -= l * row[h]
			}
			x /= above[i]
			row[i] = x
			left -= x * x
		}
		if !(left > aliased*row[j]) {
			return j
		}
		row[j] = math.Sqrt(left)
	}
	return p.k
}

// cleared is the sum of squares of column j once the earlier ones are taken out.
func (p *products) cleared(j int) float64 { return p.row(j)[j] * p.row(j)[j] }

// rss is that of the response on the first so many columns.
func (p *products) rss(columns int) (sum float64) {
	for _, effect := range p.row(p.k - 1)[columns:] {
		sum += effect * effect
	}
	return sum
}

// last describes the last regressor: its coefficient, and its cleared
// sum of squares. rss is that of the whole regression.
func (p *products) last() (coef, squares, rss float64) {
	j := p.k - 2
	return p.row(j + 1)[j] / p.row(j)[j], p.cleared(j), p.cleared(j + 1)
}

// coefficients writes them to coef, and returns it.
func (p *products) coefficients(coef []float64) []float64 {
	copy(coef, p.row(p.k - 1)[:p.k-1])
	for j := p.k - 2; j >= 0; j-- {
		row := p.row(j)
		coef[j] /= row[j]
		for i, l := range row[:j] {
			coef[i] -= l * coef[j]
		}
	}
	return coef
}

// difference writes the changes of x to dst, and returns as much of it. Entry t is x(t+1) - x(t).
func difference(dst, x []float64) []float64 {
	return floats.SubTo(dst[:len(x)-1], x[1:], x[:len(x)-1])
}

// centre takes out the mean, in place.
func centre(x []float64) []float64 {
	floats.AddConst(-floats.Sum(x)/float64(len(x)), x)
	return x
}

// addLongRun adds the long-run covariances of some series.
func (p *products) addLongRun(series [][]float64, bandwidth int) {
	for j, x := range series {
		row := p.row(j)
		for i := range row {
			row[i] += longrun.Covariance(series[i], x, bandwidth)
		}
	}
}

// conditional factors a covariance matrix, and gives the variance of its last variable given the others.
func (p *products) conditional() float64 {
	if p.factor(0) < p.k {
		return math.NaN()
	}
	return p.cleared(p.k - 1)
}
