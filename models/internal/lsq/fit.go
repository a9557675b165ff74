package lsq

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Tolerance is the share of its norm that a column must keep, once the earlier
// columns are taken out, not to be aliased.
const Tolerance = 1e-7

// Fit is a least-squares solution. Its vectors and matrices have one entry for
// each kept column.
type Fit struct {
	Kept    []int       // the columns that are not aliased, ascending
	Aliased []int       // the others
	Coef    []float64   // the coefficients
	R       [][]float64 // the upper triangle with R'R = X'WX
	Effects []float64   // Q'y: each square is the fall in RSS that its column brings
	RSS     float64     // the weighted sum of squared residuals

	independence float64 // the least share of its norm that a kept column kept
}

// Regress fits y on the columns x. weights may be nil.
func Regress(ctx context.Context, x [][]float64, y, weights []float64) (*Fit, error) {
	k := len(x)
	r, err := Compress(ctx, append(x[:k:k], y), weights)
	if err != nil {
		return nil, err
	}
	return solve(ctx, r)
}

// Solve fits y on x for short columns, such as those that Compress returns.
func Solve(ctx context.Context, x [][]float64, y []float64) (*Fit, error) {
	a := NewMatrix(len(y), len(x)+1)
	for j, col := range x {
		copy(a[j], col)
	}
	copy(a[len(x)], y)
	return solve(ctx, a)
}

// solve runs Householder QR in place and in column order; y is the last column.
func solve(ctx context.Context, a [][]float64) (*Fit, error) {
	k := len(a) - 1
	f := &Fit{Kept: make([]int, 0, k), R: make([][]float64, 0, k), independence: 1}
	for j, col := range a[:k] {
		if stopped(ctx, j) {
			return nil, ctx.Err()
		}
		rank := len(f.Kept)
		left := kernel.Dot(col[rank:], col[rank:])
		share := math.Sqrt(left / (left + kernel.Dot(col[:rank], col)))
		if !(share > Tolerance) {
			f.Aliased = append(f.Aliased, j)
			continue
		}
		if h, ok := newReflector(&col[rank], col[rank+1:]); ok {
			for _, later := range a[j+1:] {
				h.apply(&later[rank], later[rank+1:])
			}
			clear(col[rank+1:])
		}
		f.Kept = append(f.Kept, j)
		f.R = append(f.R, col)
		f.independence = min(f.independence, share)
	}
	rank, y := len(f.Kept), a[k]
	for j := range f.R {
		f.R[j] = f.R[j][:rank]
	}
	f.Effects = y[:rank]
	f.RSS = kernel.Dot(y[rank:], y[rank:])
	f.Coef = append(make([]float64, 0, rank), f.Effects...)
	f.BackSolve(f.Coef)
	return f, nil
}

// stopped looks at ctx in every eighth round of a loop, so small problems pay nothing.
func stopped(ctx context.Context, round int) bool { return round%8 == 7 && ctx.Err() != nil }

// BackSolve replaces v by R⁻¹ v. Entries past the end of v count as zero.
func (f *Fit) BackSolve(v []float64) {
	for j := len(v) - 1; j >= 0; j-- {
		v[j] /= f.R[j][j]
		kernel.Axpy(-v[j], f.R[j][:j], v)
	}
}

// Residuals returns y - X b, unweighted, for the columns that were fitted.
func (f *Fit) Residuals(x [][]float64, y []float64) []float64 {
	e := append(make([]float64, 0, len(y)), y...)
	for i, j := range f.Kept {
		kernel.Axpy(-f.Coef[i], x[j], e)
	}
	return e
}

// CollinearError names a column that the earlier ones explain.
type CollinearError struct{ Column string }

func (e *CollinearError) Error() string {
	return fmt.Sprintf("column %q is collinear with the columns before it on this sample; "+
		"drop it or use fewer lags", e.Column)
}

// FullRank returns a *CollinearError for the first aliased column, if any.
func (f *Fit) FullRank(names []string) error {
	if len(f.Aliased) == 0 {
		return nil
	}
	return &CollinearError{names[f.Aliased[0]]}
}

// CheckRank returns a *CollinearError for the first of some short columns that is aliased.
func CheckRank(ctx context.Context, cols [][]float64, names []string) error {
	f, err := Solve(ctx, cols, cols[0])
	if err != nil {
		return err
	}
	return f.FullRank(names)
}

// Restore makes a Fit of so many columns from the fields of an earlier one, which may have been changed.
func Restore(
	columns int, kept []int, coef []float64, r [][]float64, effects []float64, rss float64,
) (*Fit, error) {
	rank := len(kept)
	sound := len(coef) == rank && len(r) == rank && len(effects) == rank
	for i, j := range kept {
		sound = sound && len(r[i]) == rank && j >= 0 && j < columns && (i == 0 || j > kept[i-1])
	}
	if !sound {
		return nil, ErrMismatch
	}
	f := &Fit{Kept: kept, Coef: coef, R: r, Effects: effects, RSS: rss, independence: 1}
	for j := range columns {
		if _, found := slices.BinarySearch(kept, j); !found {
			f.Aliased = append(f.Aliased, j)
		}
	}
	return f, nil
}

// ErrMismatch reports a stored solution that is not one of the model beside it.
var ErrMismatch = errors.New("the stored estimates do not match the model, as if the result was changed; " +
	"compute it again")
