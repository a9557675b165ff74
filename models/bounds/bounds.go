// Package bounds gives the null distributions of the bounds test for a level
// relationship (Pesaran, Shin and Smith 2001): critical values and p-values of
// its F and t statistics when the regressors are all I(0), and all I(1).
//
// Surface evaluates response surfaces in the manner of Kripfganz and Schneider
// (2020), at once and for a standard design (surface.go). Simulate draws from
// one particular design, of any size (simulate.go). Both give a Distribution.
//
// The surfaces are this package's own: internal/gen simulates and fits them,
// and writes coefficients.go.
package bounds

import (
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/models/internal/check"
)

//go:generate go run ./internal/gen -o coefficients.go

// Case says which deterministic terms a model has, and which of them the null
// hypothesis restricts. The numbers are those of Pesaran, Shin and Smith.
type Case int

// The five cases.
const (
	NoIntercept Case = iota + 1
	RestrictedIntercept
	Intercept
	RestrictedTrend
	Trend
)

// Check returns an error unless c is one of the five cases.
func (c Case) Check() error {
	if c < NoIntercept || c > Trend {
		return fmt.Errorf("case is %d, but must be 1, 2, 3, 4 or 5", int(c))
	}
	return nil
}

// Terms counts the deterministic terms: 0, 1 (intercept) or 2 (and trend).
func (c Case) Terms() int { return int(c) / 2 }

func (c Case) String() string {
	if c.Check() != nil {
		return fmt.Sprintf("Case(%d)", int(c))
	}
	return [...]string{
		"no intercept, no trend",
		"restricted intercept, no trend",
		"unrestricted intercept, no trend",
		"unrestricted intercept, restricted trend",
		"unrestricted intercept, unrestricted trend",
	}[c-1]
}

// Pair holds a value for I(0) regressors, then one for I(1) regressors.
type Pair [2]float64

// Values holds critical values or p-values for both statistics.
type Values struct{ F, T Pair }

// Distribution is the null distribution of both statistics at both bounds.
type Distribution interface {
	// Critical returns the critical values at a level such as 0.05, which
	// must be from MinLevel to MaxLevel.
	Critical(level float64) Values
	// P returns the p-values: the upper tail for f, the lower one for t.
	// They are NaN for a statistic that is NaN.
	P(f, t float64) Values
}

// The range of levels that have reliable critical values. A p-value below
// MinLevel is an extrapolation.
const (
	MinLevel = 0.001
	MaxLevel = 0.5
)

// Decision is the outcome of the test at one level.
type Decision string

// The three outcomes.
const (
	NoRejection  Decision = "no rejection"
	Inconclusive Decision = "inconclusive"
	Rejection    Decision = "rejection"
)

// Decide rejects if both I(1) p-values are below the level, and does not if
// either I(0) p-value is above it. A level outside (0, 1) gives the empty Decision.
func Decide(p Values, level float64) Decision {
	switch {
	case check.Level(level) != nil:
		return ""
	case p.F[0] > level || p.T[0] > level:
		return NoRejection
	case p.F[1] < level && p.T[1] < level:
		return Rejection
	}
	return Inconclusive
}

func missing() Pair { return Pair{math.NaN(), math.NaN()} }
