package fit

import (
	"math/cmplx"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Autoregressive is a result that gets roots.
type Autoregressive interface {
	// Eigenvalues returns those of the companion matrix, largest modulus first: one
	// set with no names, or a named set for each quantile.
	Eigenvalues(c *eval.Call) (sets [][]complex128, names []string)
}

// EigenvaluesOf implements Autoregressive for one series with the coefficients phi at lags 1 and up.
func EigenvaluesOf(c *eval.Call, phi []float64) ([][]complex128, []string) {
	return [][]complex128{value.Must(ardl.Roots(c.Context(), phi))}, nil
}

// RootsArgs are the parameters of roots.
type RootsArgs struct {
	X       args.Arg `arg:"x"`
	Modulus bool     `arg:"modulus = TRUE"`
}

// Roots is the body of roots.
func Roots(c *eval.Call, a RootsArgs) value.Value {
	sets, names := As[Autoregressive](a.X, "a fit with lags of its response, such as one from ardl()").
		Eigenvalues(c)
	all := []complex128{}
	for _, set := range sets {
		all = append(all, set...)
	}
	var out value.Vector = value.New(all)
	if a.Modulus {
		out = value.New(value.Map(all, cmplx.Abs))
	}
	if names != nil {
		value.SetMatrix(out, len(sets[0]), len(sets), nil, names)
	}
	return out
}

// DoubtStability adds a caution if an autoregression with the coefficients phi does
// not settle, and reports whether that is so. where may name a quantile.
func (d *Doubts) DoubtStability(c *eval.Call, phi []float64, where string) (unstable bool) {
	if ardl.Stable(phi) {
		return false
	}
	largest := cmplx.Abs(value.Must(ardl.Roots(c.Context(), phi))[0])
	d.Caution("the fit is unstable%s: its largest root is %s, so the response never settles after a shock and "+
		"there is no long run; take logarithms or differences, or look for a break",
		where, results.Short(largest))
	return true
}
