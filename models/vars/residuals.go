package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// standardized returns u times the inverse of the upper Cholesky factor of its cross-products over n.
func standardized(ctx context.Context, u [][]float64) ([][]float64, error) {
	s, err := lsq.Products(ctx, u, 1/float64(len(u[0])))
	if err != nil {
		return nil, err
	}
	root, err := rootOf(ctx, s)
	if err != nil {
		return nil, err
	}
	return whitened(u, root), nil
}

// Portmanteau tests that the residuals' autocovariances C(j) are zero up to a lag. With q(j)
// = trace(C(j)' S⁻¹ C(j) S⁻¹) it sums n q(j), or n² q(j)/(n - j) if adjusted (Lütkepohl 2005,
// sections 4.4.3 and 8.4.1).
func (m *Model) Portmanteau(ctx context.Context, lags int, adjusted bool) (diagnose.Test, error) {
	k, n := m.K(), m.N()
	df, least := k*k*(lags-m.Lags), m.Lags+1
	if m.Rank > 0 {
		df += k * (k - m.Rank)
		least = m.Lags
	}
	if lags < least || lags >= n {
		return diagnose.Test{}, fmt.Errorf("the test has %d lags, but needs from %d to %d, "+
			"for degrees of freedom to be left", lags, least, n-1)
	}
	u, err := standardized(ctx, m.Residuals)
	sum := 0.0
	for lag := 1; lag <= lags && err == nil; lag++ {
		rows := n
		if adjusted {
			rows -= lag
		}
		for _, now := range u {
			for _, before := range u {
				product := kernel.Dot(now[lag:], before[:n-lag])
				sum += product * product / float64(rows)
			}
		}
		err = ctx.Err()
	}
	return chiSquared(sum, df), err
}

// gain compares the residual cross-products E1 of y on x with E0 on x and some added columns.
// It returns trace(E1⁻¹ E0), and log(det E1 / det E0).
func gain(ctx context.Context, x, added, y [][]float64) (trace, logRatio float64, err error) {
	r, err := lsq.Compress(ctx, slices.Concat(x, added, y), nil)
	if err != nil {
		return 0, 0, err
	}
	width := len(x) + len(added)
	before, err := lsq.Compress(ctx, lsq.Rows(r[width:], len(x), len(r)), nil)
	if err != nil {
		return 0, 0, err
	}
	if firstDependent(r[:width], lsq.Tolerance) >= 0 || firstDependent(before, lsq.Tolerance) >= 0 {
		return 0, 0, errors.New("the lags that the test adds are collinear; ask for fewer")
	}
	after := lsq.Block(r, width, len(r))
	return sumOfSquares(whitened(after, before)), logDet(before) - logDet(after), nil
}

// BreuschGodfrey regresses the residuals on the regressors in levels and on
// their own lags, which are 0 before the start. It returns the LM test, or
// if smallSample the F test of Edgerton and Shukur (1999).
func (m *Model) BreuschGodfrey(ctx context.Context, lags int, smallSample bool) (diagnose.Test, error) {
	n, k := m.N(), m.K()
	spare := 1 // the residual degrees of freedom that the statistic needs
	if smallSample {
		spare = k
	}
	if most := (n - len(m.Names) - spare) / k; lags < 1 || lags > most {
		return diagnose.Test{}, fmt.Errorf("the test has %d lags, but needs at least 1, "+
			"and %d observations allow at most %d", lags, n, max(most, 0))
	}
	padded := lsq.NewMatrix(lags+n, k)
	for j, u := range m.Residuals {
		copy(padded[j][lags:], u)
	}
	trace, logRatio, err := gain(ctx, m.Regressors(), lagged(padded, lags, lags), m.Residuals)
	if err != nil || !smallSample {
		return chiSquared(float64(n)*(float64(k)-trace), lags*k*k), err
	}
	count, added := float64(k), float64(k*lags)
	s := math.Sqrt((count*count*added*added - 4) / (count*count + added*added - 5))
	d := s*(float64(n-len(m.Names))-added-(count-added+1)/2) - count*added/2 + 1
	f := math.Expm1(logRatio/s) * d / (count * added)
	return diagnose.Test{Statistic: f, DF: []int{lags * k * k, int(d)},
		P: dist.PF(f, count*added, math.Floor(d), dist.Upper)}, nil
}

// Normality tests the third and fourth moments of the standardized residuals, apart
// and together (Lütkepohl 2005, section 4.5).
func (m *Model) Normality(ctx context.Context) (joint, skewness, kurtosis diagnose.Test, err error) {
	u, err := standardized(ctx, centred(m.Residuals))
	n := float64(m.N())
	third := 0.0
	fourth := 0.0
	for _, column := range u {
		squares := floats.MulTo(make([]float64, len(column)), column, column)
		b3 := kernel.Dot(squares, column) / n
		b4 := kernel.Dot(squares, squares) / n
		third += n * b3 * b3 / 6
		fourth += n * (b4 - 3) * (b4 - 3) / 24
	}
	return chiSquared(third+fourth, 2*m.K()), chiSquared(third, m.K()), chiSquared(fourth, m.K()), err
}

// ARCH regresses the M distinct products of the centred residuals on a constant and their own lags.
// The statistic is rows (M - trace(E1 E0⁻¹)), for the residual cross-products with and
// without the lags (Lütkepohl 2005, section 16.5.1).
func (m *Model) ARCH(ctx context.Context, lags int) (diagnose.Test, error) {
	n := m.N()
	count := m.K() * (m.K() + 1) / 2
	if most := (n - 2) / (count + 1); lags < 1 || lags > most {
		return diagnose.Test{}, fmt.Errorf("the test has %d lags, but needs at least 1, "+
			"and %d observations of %d variables allow at most %d",
			lags, n, m.K(), most)
	}
	if err := work.Reserve(ctx, 8*float64(n)*float64(count)); err != nil {
		return diagnose.Test{}, err
	}
	// The test is the same for any invertible mixture of the
	// residuals, and this one keeps their products apart.
	u, err := standardized(ctx, centred(m.Residuals))
	if err != nil {
		return diagnose.Test{}, err
	}
	var products [][]float64
	for j := range u {
		for i := range j + 1 {
			products = append(products, floats.MulTo(make([]float64, n), u[i], u[j]))
		}
	}
	_, constant := Terms{Constant: true}.build(lags, n, 0)
	trace, _, err := gain(ctx, constant, lagged(products, lags, lags), lsq.Rows(products, lags, n))
	return chiSquared(float64(n-lags)*(float64(count)-trace), lags*count*count), err
}
