// Package arima fits seasonal ARIMA models with regressors (Box and Jenkins
// 1976), forecasts from them, and chooses their orders (Hyndman and Khandakar
// 2008, Journal of Statistical Software 27).
//
//	arima.go         the specification, Fit and the result
//	estimate.go      the search for the estimates, and their covariance
//	polynomial.go    lag polynomials; stationarity and invertibility
//	likelihood.go    the exact filter and the conditional sum of squares
//	forecast.go      forecasts and their standard errors
//	auto.go          the search over orders
//	differences.go   how often to difference; stl.go has the decomposition behind it
//
// With the lag operator B and the period s, the model is
//
//	w = (1 - B)^d (1 - B^s)^D (y - X beta)
//	(1 - ar1 B - ...)(1 - sar1 B^s - ...) w = (1 + ma1 B + ...)(1 + sma1 B^s + ...) e
package arima

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// longestLag limits the degree of the multiplied-out polynomials.
const longestLag = 2000

// Order is the autoregressive order, the number of differences and the moving-average order.
type Order struct{ P, D, Q int }

// Method is a way to estimate.
type Method int

// The methods.
const (
	CSSML Method = iota // ML, started from the CSS estimate
	ML                  // the exact normal likelihood of w
	CSS                 // the conditional sum of squares, with every error before the first at 0
)

// Spec is a model to fit. Its regressors are the intercept, the drift and X, in that order.
type Spec struct {
	Order, Seasonal  Order
	Period           int  // at least 1 if there are seasonal orders
	Intercept, Drift bool // the drift is 1, 2, ... n
	X                [][]float64
	XNames           []string // one for each column of X
	Method           Method
}

// Model is a fitted Spec.
type Model struct {
	Spec
	Y    []float64
	Coef []float64 // in the order of Names
	// Covariance is the inverse Hessian of minus the log likelihood, or nil if that is not positive definite.
	Covariance [][]float64
	// Residuals are the one-step errors, scaled to a common variance; 0 where there is none.
	Residuals []float64
	Sigma2    float64 // the mean square of those that there are
	LogLik    float64
	N         int // the length of w
	Converged bool

	negativeVariance bool
}

// Fit estimates a model of y, which must have no missing value.
func Fit(ctx context.Context, y []float64, s Spec) (*Model, error) {
	e, err := newEstimator(ctx, y, s)
	if err != nil {
		return nil, err
	}
	m, err := e.estimate()
	if err != nil {
		return nil, err
	}
	return m, e.addCovariance(m)
}

// Names returns those of the coefficients.
func (s Spec) Names() (names []string) {
	for i, count := range s.counts() {
		for j := range count {
			names = append(names, [...]string{"ar", "ma", "sar", "sma"}[i]+strconv.Itoa(j+1))
		}
	}
	if s.Intercept {
		names = append(names, "intercept")
	}
	if s.Drift {
		names = append(names, "drift")
	}
	return append(names, s.XNames...)
}

// String describes the model, as in "ARIMA(0,1,1)(0,1,1)[12]".
func (s Spec) String() string {
	text := fmt.Sprintf("ARIMA(%d,%d,%d)", s.Order.P, s.Order.D, s.Order.Q)
	if s.Seasonal != (Order{}) {
		text += fmt.Sprintf("(%d,%d,%d)[%d]", s.Seasonal.P, s.Seasonal.D, s.Seasonal.Q, s.Period)
	}
	switch {
	case len(s.X) > 0:
		return "Regression with " + text + " errors"
	case s.Drift:
		return text + " with drift"
	case s.Intercept:
		return text + " with non-zero mean"
	case s.Order.D+s.Seasonal.D == 0:
		return text + " with zero mean"
	}
	return text
}

// counts are the lengths of the four polynomials, in the order of the coefficients.
func (s Spec) counts() [4]int { return [4]int{s.Order.P, s.Order.Q, s.Seasonal.P, s.Seasonal.Q} }

func (s Spec) armaCount() int { return s.Order.P + s.Order.Q + s.Seasonal.P + s.Seasonal.Q }

// lost is the number of periods that differencing takes.
func (s Spec) lost() int { return s.Order.D + s.Period*s.Seasonal.D }

// design returns the regressors of the periods from to to, of which x has the given ones.
func (s Spec) design(from, to int, x [][]float64) (columns [][]float64) {
	if s.Intercept {
		columns = append(columns, slices.Repeat([]float64{1}, to-from))
	}
	if s.Drift {
		drift := make([]float64, to-from)
		for t := range drift {
			drift[t] = float64(from + t + 1)
		}
		columns = append(columns, drift)
	}
	return append(columns, x...)
}

// complete fails unless each column has n finite values.
func complete(name string, n int, columns ...[]float64) error {
	for _, x := range columns {
		if len(x) != n {
			return fmt.Errorf("%s must have %d rows, one for each period, not %d", name, n, len(x))
		}
		if t := numeric.FirstNotFinite(x); t >= 0 {
			return fmt.Errorf("%s has a missing or infinite value in row %d, "+
				"and ARIMA models with gaps are not supported; fill it in, or cut the series", name, t+1)
		}
	}
	return nil
}

// Check fails unless s can be fitted to y.
func (s Spec) Check(y []float64) error {
	o, so, n := s.Order, s.Seasonal, len(y)
	orders := []int{o.P, o.D, o.Q, so.P, so.D, so.Q}
	d := o.D + so.D
	lag := float64(s.Period) * float64(max(so.P, so.D, so.Q))
	switch {
	case slices.Min(orders) < 0:
		return errors.New("order and seasonal must not be negative")
	case s.Period < 0 || s.Period == 0 && so != Order{}:
		return errors.New("the seasonal period must be at least 1")
	case max(float64(slices.Max(orders)), lag) > longestLag:
		return fmt.Errorf("order and seasonal reach back more than %d periods; "+
			"take lower orders or a shorter period",
			longestLag)
	case s.Drift && d > 1:
		return errors.New("a drift needs d + D of at most 1, since more differences remove it; " +
			"leave out include.drift")
	case s.Intercept && d > 0:
		return errors.New("an intercept needs d + D = 0, since differences remove it")
	case len(s.XNames) != len(s.X) || s.Method < CSSML || s.Method > CSS:
		return errors.New("unknown Method, or XNames of another length than X")
	}
	if left, k := n-s.lost(), len(s.Names())+1; left <= k {
		return fmt.Errorf("%v needs more than %d values after differencing, and the series has %d; "+
			"take lower orders or a longer series", s, k, max(left, 0))
	}
	if err := complete("the series", n, y); err != nil {
		return err
	}
	return complete("xreg", n, s.X...)
}

// Criterion is an information criterion.
type Criterion int

// The criteria.
const (
	AICc Criterion = iota
	AIC
	BIC
)

// Criterion is -2 LogLik plus a penalty on the coefficients and the variance.
func (m *Model) Criterion(c Criterion) float64 {
	return -2*m.LogLik + [...]lsq.Penalty{lsq.AICc, lsq.AIC, lsq.BIC}[c](len(m.Coef)+1, m.N)
}

// UnbiasedSigma2 is the sum of squared residuals over N less the number of coefficients.
func (m *Model) UnbiasedSigma2() float64 {
	return kernel.Dot(m.Residuals, m.Residuals) / float64(m.N-len(m.Coef))
}

// Fitted is Y less the residuals.
func (m *Model) Fitted() []float64 { return numeric.Minus(m.Y, m.Residuals) }
