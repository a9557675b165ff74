package lsq

import (
	"context"
	"math"
)

// rowTolerance is the share of a column's norm that must be left of a new row,
// once the earlier rows are taken out, for it to raise the rank. It is below
// Tolerance, so that a design of full rank reaches that rank row by row.
const rowTolerance = 1e-10

// Updater is a least-squares problem that grows by rows. Givens rotations keep
// its triangle up to date, in O(k²) a row (Gentleman 1973). The rows so far need
// not have full rank.
type Updater struct {
	rows    [][]float64 // of the triangle, with Q'y last; all zero until a row opens that column
	squares []float64   // of each column so far
	rss     float64
	row     []float64
}

// NewUpdater starts a problem with k columns and no rows.
func NewUpdater(k int) *Updater {
	return &Updater{rows: NewMatrix(k+1, k), squares: make([]float64, k), row: make([]float64, k+1)}
}

// Reset forgets all rows.
func (u *Updater) Reset() {
	for _, row := range u.rows {
		clear(row)
	}
	clear(u.squares)
	u.rss = 0
}

// RSS is that of the rows so far.
func (u *Updater) RSS() float64 { return u.rss }

// Add takes in row i of the columns x and of y. It returns the recursive
// residual (y - x'b) / sqrt(1 + x'(X'X)⁻x), with b and X from the earlier rows.
// A row that raises the rank has none, and ok is false.
func (u *Updater) Add(x [][]float64, y []float64, i int) (residual float64, ok bool) {
	k, v := len(u.rows), u.row
	for j, col := range x {
		v[j] = col[i]
		u.squares[j] += v[j] * v[j]
	}
	v[k] = y[i]
	for j, r := range u.rows {
		if r[j] == 0 {
			if math.Abs(v[j]) <= rowTolerance*math.Sqrt(u.squares[j]) {
				continue
			}
			sign := math.Copysign(1, v[j])
			for l := j; l <= k; l++ {
				r[l] = sign * v[l]
			}
			return 0, false
		}
		norm := math.Sqrt(r[j]*r[j] + v[j]*v[j])
		cos, sin := r[j]/norm, v[j]/norm
		r[j] = norm
		for l := j + 1; l <= k; l++ {
			r[l], v[l] = cos*r[l]+sin*v[l], cos*v[l]-sin*r[l]
		}
	}
	u.rss += v[k] * v[k]
	return v[k], true
}

// Fit solves the problem on the rows so far, in O(k³).
func (u *Updater) Fit(ctx context.Context) (*Fit, error) {
	k := len(u.rows)
	a := NewMatrix(k+1, k+1)
	u.triangle(a)
	return solve(ctx, a)
}

// triangle writes the factor of the columns and y to the top of the columns a.
func (u *Updater) triangle(a [][]float64) {
	k := len(u.rows)
	for i, r := range u.rows {
		for j := i; j <= k; j++ {
			a[j][i] = r[j]
		}
	}
	a[k][k] = math.Sqrt(u.rss)
}
