package diagnose

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// BreuschGodfrey tests for serial correlation up to an order (Breusch 1978,
// Godfrey 1978). It regresses e on X and the lags of e, which are 0 before the
// start, and returns n times the uncentred R², and the F test of the lags.
func (r *Regression) BreuschGodfrey(ctx context.Context, order int) (lm, f Test, err error) {
	if order < 1 || order >= r.df() {
		return lm, f, fmt.Errorf("order is %d, but must be at least 1 and below the %d residual "+
			"degrees of freedom", order, r.df())
	}
	f, share, err := r.add(ctx, addition{
		count: order, tolerance: lsq.Tolerance,
		column: func(j int) []float64 { return append(make([]float64, j+1, r.n()), r.e[:r.n()-j-1]...) },
		collinear: func(j int) error {
			return fmt.Errorf("lag %d of the residuals is collinear with the regressors; lower order", j+1)
		},
	})
	return chiSquared(float64(r.n())*share, order), f, err
}

// Portmanteau tests that the first autocorrelations r of x are zero: by n Σ r²
// (Box and Pierce 1970), and by n (n+2) Σ r²/(n-l) (Ljung and Box 1978). fitted
// parameters come off the degrees of freedom.
func Portmanteau(ctx context.Context, x []float64, lags, fitted int) (boxPierce, ljungBox Test, err error) {
	z, err := standardized(x, 2)
	switch {
	case err != nil:
	case lags < 1 || lags >= len(x):
		err = fmt.Errorf("lag is %d, but must be from 1 to %d, one less than the length of x", lags, len(x)-1)
	case fitted < 0 || fitted >= lags:
		err = fmt.Errorf("fitdf is %d, but must be from 0 to %d, one less than lag", fitted, lags-1)
	}
	n, plain, weighted := float64(len(x)), 0.0, 0.0
	for l := 1; l <= lags && err == nil; l++ {
		r := kernel.Dot(z[l:], z) / n
		plain += r * r
		weighted += r * r / (n - float64(l))
		err = ctx.Err()
	}
	if err != nil {
		return Test{}, Test{}, err
	}
	return chiSquared(n*plain, lags-fitted), chiSquared(n*(n+2)*weighted, lags-fitted), nil
}
