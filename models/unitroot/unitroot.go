// Package unitroot tests one series for a unit root, or for stationarity.
//
//	unitroot.go       ADF, PhillipsPerron and KPSS on a complete series, with p-values from tables
//	dickeyfuller.go   DickeyFuller: any deterministic terms, a lag search, missing values, MacKinnon's p-values
//	procedure.go      Procedure: five tests whose p-values are simulated for the series' length and lag search
//	tester.go         their statistics; augmented.go has the regression, and zivot.go the search for a break
//	survey.go         several of them on a series and its differences, with a conclusion
//	residual.go       tests for cointegration on the residuals of a regression
//	tables.go         the printed tables; printed.go has those of urca and tseries
package unitroot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Test is a statistic with a p-value that is interpolated in a table.
type Test struct {
	Statistic, P float64
	// Beyond is -1 if the true p-value is below the table's range, and so below P; 1 if it is above; else 0.
	Beyond int
}

// lookUp interpolates ps in the ascending values.
func lookUp(statistic float64, values, ps []float64) Test {
	t := Test{Statistic: statistic, P: numeric.Lookup(values, ps, statistic)}
	if statistic < values[0] || statistic > values[len(values)-1] {
		t.Beyond = 1
		if t.P < (ps[0]+ps[len(ps)-1])/2 {
			t.Beyond = -1
		}
	}
	return t
}

func (t percentiles) test(statistic float64, n int) Test {
	values, ps := t.at(float64(n))
	return lookUp(statistic, values, ps)
}

// ADFLags is the usual number of lagged changes for a series of some length, the
// whole part of (length - 1)^(1/3). As with R's power, whose exponent is just
// under a third, a cube from 64 up gives one less than its root.
func ADFLags(length int) int {
	k := 0
	for next := 1; next*next*next < length-1 || next < 4 && next*next*next == length-1; next++ {
		k = next
	}
	return k
}

// TruncationLag is Schwert's (1989) rule for n observations: the whole part of
// 4 (n/100)^(1/4), or with 12 for 4 if not short.
func TruncationLag(n int, short bool) int {
	factor := 12.0
	if short {
		factor = 4
	}
	return int(factor * math.Sqrt(math.Sqrt(float64(max(n, 0))/100)))
}

// centred checks a series for a test with some lags, and takes out its mean.
func centred(x []float64, lags, least int) ([]float64, error) {
	switch i := numeric.FirstNotFinite(x); {
	case i >= 0:
		return nil, fmt.Errorf("x is missing or infinite at position %d, but this test needs a complete "+
			"series; use na.omit() at the ends, or dfuller()", i+1)
	case lags < 0:
		return nil, fmt.Errorf("the number of lags is %d, but cannot be negative", lags)
	case len(x) < least:
		return nil, fmt.Errorf("x is too short: it has %d values, but with %d lags the test needs %d",
			len(x), lags, least)
	case floats.Min(x) == floats.Max(x):
		return nil, errors.New("x is constant, so there is nothing to test")
	}
	z := slices.Clone(x)
	floats.AddConst(-numeric.Mean(x), z)
	return z, nil
}

// ADF is the augmented Dickey-Fuller test with an intercept, a trend and some
// lagged changes (Said and Dickey 1984): the t value of x(t-1) in the regression of
// the change in x on all these. The null is a unit root, and P is the lower tail.
func ADF(ctx context.Context, x []float64, lags int) (Test, error) {
	z, err := centred(x, lags, 2*lags+5)
	if err != nil {
		return Test{}, err
	}
	df, err := DickeyFuller(ctx, ardl.Series{Name: "x", Values: z}, Options{Terms: Trend, Lags: lags})
	if err != nil {
		return Test{}, err
	}
	return tauTrend.test(df.Statistic, len(x)-1), nil
}

// PhillipsPerron tests for a unit root by regressing x(t) on an intercept, a trend
// and x(t-1), over n = len(x) - 1 rows (Phillips and Perron 1988). With ρ the last
// coefficient, T its t value against 1, D the determinant of X'X, and g0 and s² the
// residuals' variance and long-run variance:
//
//	Z(alpha) = n (ρ - 1) - n⁶ (s² - g0) / (24 D)
//	Z(t)     = sqrt(g0) T / s - n³ (s² - g0) / (s sqrt(48 D))
func PhillipsPerron(ctx context.Context, x []float64, lags int) (alpha, t Test, err error) {
	z, err := centred(x, lags, max(lags+2, 5))
	if err != nil {
		return alpha, t, err
	}
	rows := len(z) - 1
	fit, u, err := regress(ctx, append(deterministic(rows, true), z[:rows]), z[1:])
	if err != nil {
		return alpha, t, err
	}
	s2 := longrun.Variance(ctx, u, lags)
	n := float64(rows)
	rootD := math.Abs(fit.R[0][0] * fit.R[1][1] * fit.R[2][2])
	g0 := fit.RSS / n
	gap := fit.Coef[2] - 1
	s := math.Sqrt(s2)
	ratio := gap * math.Abs(fit.R[2][2]) / math.Sqrt(fit.RSS/(n-3))
	weight := n * n * n / rootD
	alpha = alphaTrend.test(n*gap-weight*weight*(s2-g0)/24, rows)
	t = tauTrend.test(math.Sqrt(g0)*ratio/s-weight*(s2-g0)/(s*math.Sqrt(48)), rows)
	return alpha, t, ctx.Err()
}

// KPSS tests the null that x is stationary about a level, or about a trend, by
// Σ S(t)² / (n² s²): S is the running sum of the deviations, and s² their long-run
// variance (Kwiatkowski, Phillips, Schmidt and Shin 1992). P is the upper tail.
func KPSS(ctx context.Context, x []float64, trend bool, lags int) (Test, error) {
	z, err := centred(x, lags, max(lags+1, 3))
	if err != nil {
		return Test{}, err
	}
	_, u, err := regress(ctx, deterministic(len(z), trend), z)
	if err != nil {
		return Test{}, err
	}
	table := kpssLevel
	if trend {
		table = kpssTrend
	}
	return lookUp(longrun.KPSS(ctx, u, lags), table, kpssTails), ctx.Err()
}

func deterministic(n int, trend bool) [][]float64 {
	cols := [][]float64{numeric.Ones(n)}
	if trend {
		cols = append(cols, floats.Span(make([]float64, n), 1, float64(n)))
	}
	return cols
}

var errDeterministic = errors.New("x follows a line or its own past exactly, so there is nothing to test")

func regress(ctx context.Context, x [][]float64, y []float64) (*lsq.Fit, []float64, error) {
	fit, err := lsq.Regress(ctx, x, y, nil)
	if err != nil {
		return nil, nil, err
	}
	if len(fit.Aliased) > 0 || fit.RSS <= 1e-26*kernel.Dot(y, y) {
		return nil, nil, errDeterministic
	}
	return fit, fit.Residuals(x, y), nil
}
