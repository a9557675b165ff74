package lsq

import (
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Sweeper holds orthonormal columns, and takes them out of others by the modified
// Gram-Schmidt method. It allocates nothing, for simulations that need residuals.
type Sweeper struct {
	space [][]float64
	rank  int
}

// NewSweeper has room for so many columns of so many rows.
func NewSweeper(rows, columns int) *Sweeper { return &Sweeper{space: NewMatrix(rows, columns)} }

// Columns shares the orthonormal columns.
func (s *Sweeper) Columns() [][]float64 { return s.space[:s.rank] }

// Keep forgets all but the first so many columns.
func (s *Sweeper) Keep(columns int) { s.rank = columns }

// Add takes in a column that is 0 before row from, and like x from there on. It
// reports false, and leaves the column out, if that is aliased.
func (s *Sweeper) Add(x []float64, from int) bool {
	q := s.space[s.rank][:len(x)]
	clear(q[:from])
	copy(q[from:], x[from:])
	before := kernel.Dot(q, q)
	s.Sweep(q)
	after := kernel.Dot(q, q)
	if !(after > Tolerance*Tolerance*before) {
		return false
	}
	scale := 1 / math.Sqrt(after)
	for t := range q {
		q[t] *= scale
	}
	s.rank++
	return true
}

// Sweep replaces x by its residuals on the columns.
func (s *Sweeper) Sweep(x []float64) {
	for _, q := range s.Columns() {
		kernel.Axpy(-kernel.Dot(x, q), q[:len(x)], x)
	}
}
