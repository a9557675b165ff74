// Package diagnose tests the residuals and the stability of a least-squares fit.
//
// New takes the design and the response of any regression, with rows in time order.
//
//	serial.go      Breusch-Godfrey, Box-Pierce and Ljung-Box; durbinwatson.go has a fourth test
//	variance.go    Breusch-Pagan; white.go and goldfeld.go have White's and Goldfeld and Quandt's tests
//	arch.go        Engle's ARCH test
//	added.go       tests of added columns: RESET, and breaks at known dates
//	normality.go   Jarque-Bera and Shapiro-Wilk
//	stability.go   recursive residuals, CUSUM, CUSUM of squares and MOSUM
//	mosum.go       the boundaries of MOSUM
//
// Below, n counts the rows, K the columns of the design X, and e are the residuals.
package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Test is a statistic with its p-value.
type Test struct {
	Statistic float64
	DF        []int // one for chi-squared, two for F, else none
	P         float64
}

func chiSquared(statistic float64, df int) Test {
	return Test{statistic, []int{df}, dist.PChisq(statistic, float64(df), dist.Upper)}
}

// Regression is a fit to be tested.
type Regression struct {
	x     [][]float64 // without aliased columns
	basis basis       // of x
	e     []float64
	rss   float64
}

// New regresses y on the columns x, and leaves out those that are aliased. It
// keeps x and does not change it.
func New(ctx context.Context, x [][]float64, y []float64) (*Regression, error) {
	if slices.ContainsFunc(x, func(col []float64) bool { return len(col) != len(y) }) {
		return nil, fmt.Errorf("each column needs a value for each of the %d rows", len(y))
	}
	if err := work.Reserve(ctx, 8*float64(len(y))*float64(len(x)+2)); err != nil {
		return nil, err
	}
	r := &Regression{}
	for _, col := range append(x[:len(x):len(x)], y) {
		if size := kernel.Dot(col, col); !numeric.Finite(size) {
			return nil, lsq.ErrRange
		}
	}
	for _, col := range x {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if wider := r.basis.with(col); len(wider) > len(r.basis) {
			r.x = append(r.x, col)
			r.basis = wider
		}
	}
	r.e = r.basis.residuals(y)
	r.rss = kernel.Dot(r.e, r.e)
	if r.df() < 1 || r.rss <= 1e-27*kernel.Dot(y, y) {
		return nil, errors.New("the model fits exactly, so it has no residuals to test")
	}
	return r, nil
}

// Residuals returns e, which must not be changed.
func (r *Regression) Residuals() []float64 { return r.e }

func (r *Regression) n() int  { return len(r.e) }
func (r *Regression) df() int { return len(r.e) - len(r.x) }

// withIntercept is a basis of X and a column of ones.
func (r *Regression) withIntercept() basis { return r.basis.with(numeric.Ones(r.n())) }

// basis is a set of orthonormal columns.
type basis [][]float64

// residuals returns the part of v outside the span. The second pass of
// Gram-Schmidt takes out what rounding left of the first.
func (b basis) residuals(v []float64) []float64 {
	v = slices.Clone(v)
	for range 2 {
		for _, q := range b {
			kernel.Axpy(-kernel.Dot(q, v), q, v)
		}
	}
	return v
}

// with returns a basis that spans v too.
func (b basis) with(v []float64) basis {
	left := b.residuals(v)
	norm := length(left)
	if !(norm > lsq.Tolerance*length(v)) {
		return b
	}
	floats.Scale(1/norm, left)
	return append(b[:len(b):len(b)], left)
}

func length(v []float64) float64 { return math.Sqrt(kernel.Dot(v, v)) }

// standardized returns x less its mean, with a mean square of 1. x must have at
// least so many values, all finite and not all the same.
func standardized(x []float64, least int) ([]float64, error) {
	if i := numeric.FirstNotFinite(x); i >= 0 {
		return nil, fmt.Errorf("x is missing or infinite at position %d; "+
			"drop such values first, as with na.omit()", i+1)
	}
	if len(x) < least {
		return nil, fmt.Errorf("x has %d values, but the test needs at least %d", len(x), least)
	}
	if floats.Min(x) == floats.Max(x) {
		return nil, errors.New("x is constant, so there is nothing to test")
	}
	z := slices.Clone(x)
	n := float64(len(x))
	for range 2 {
		floats.AddConst(-floats.Sum(z)/n, z)
	}
	floats.Scale(math.Sqrt(n)/floats.Norm(z, 2), z)
	if floats.HasNaN(z) {
		return nil, lsq.ErrRange
	}
	return z, nil
}
