package qardl

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// cksRoots holds, for one quantile, the covariances of Cho, Kim and Shin (2015).
// With f the error density and W = (1, Δx[t], ..., Δx[t-q+2]):
//
//   - beta has M⁻¹ / (f rho (n-1))², where M = E'E / (n-q+1)² and E is the residual of x on W.
//   - phi has L⁻¹ / (f² (n-1)), where L = K'K / T. K holds the residuals of the quantile
//     regressions of the lags of y on W and x, with W taken out again by least squares.
//
// The other families follow from phi.
type cksRoots struct{ beta, phi quantreg.Root }

// cksSparsity takes Bofinger's bandwidth, a distance in tau, as a kernel width in
// the units of y. That is why these errors depend on the units.
func cksSparsity(f *quantreg.Fit, n int) float64 {
	return 1 / numeric.Mean(quantreg.NormalKernel(f.Residuals, quantreg.Bofinger(f.Tau, n)))
}

// changesAndLevels returns W and x on a sample.
func (m *Model) changesAndLevels(d Data, s design.Sample) (w, x [][]float64) {
	w = [][]float64{s.Intercept()}
	for i := range (m.Q - 1) * m.K {
		w = append(w, s.Change(d.X[i%m.K], i/m.K))
	}
	for _, series := range d.X {
		x = append(x, s.Lag(series, 0))
	}
	return w, x
}

func (m *Model) findCKS(ctx context.Context, d Data) error {
	if slices.ContainsFunc(slices.Concat(d.Y, slices.Concat(d.X...)), math.IsNaN) {
		return errors.New(`se = "cks" needs series with no missing value; ` +
			`cut the data to a complete stretch, or use another se`)
	}
	n := len(d.Y)
	w, x := m.changesAndLevels(d, periodsFrom(m.Q-1, n))
	levels, err := partialInverse(ctx, x, w)
	if err != nil {
		return err
	}
	s := periodsFrom(max(m.P, m.Q-1), n)
	w, x = m.changesAndLevels(d, s)
	lags := make([][][]float64, len(m.Tau)) // by quantile, then by lag
	for lag := 1; lag <= m.P; lag++ {
		problem, err := quantreg.New(ctx, slices.Concat(w, x), s.Lag(d.Y, lag), nil)
		if err != nil {
			return err
		}
		fits, err := problem.FitEach(ctx, m.Tau, nil)
		if err != nil {
			return err
		}
		for i, f := range fits {
			lags[i] = append(lags[i], f.Residuals)
		}
	}
	m.cks = make([]cksRoots, len(m.Tau))
	for i, f := range m.Fits {
		own, err := partialInverse(ctx, lags[i], w)
		if err != nil {
			return err
		}
		sparsity := cksSparsity(f, n)
		rho := m.Values(Rho, m.K, f.Coef)[0]
		for _, row := range levels {
			m.cks[i].beta = append(m.cks[i].beta, scaled(sparsity*float64(n-m.Q+1)/(rho*float64(n-1)), row))
		}
		for _, row := range own {
			m.cks[i].phi = append(m.cks[i].phi, scaled(sparsity*math.Sqrt(float64(s.Len())/float64(n-1)), row))
		}
	}
	return nil
}

// partialInverse returns the rows of (E'E)⁻¹ E', where E is the least-squares
// residual of the columns x on w.
func partialInverse(ctx context.Context, x, w [][]float64) ([][]float64, error) {
	e := make([][]float64, len(x))
	for j, col := range x {
		on, err := lsq.Regress(ctx, w, col, nil)
		if err != nil {
			return nil, err
		}
		e[j] = on.Residuals(w, col)
	}
	cross, err := lsq.Regress(ctx, e, e[0], nil)
	if err != nil {
		return nil, err
	}
	if len(cross.Aliased) > 0 {
		return nil, errors.New(`the auxiliary regressions of se = "cks" are collinear; use another se`)
	}
	inverse, err := cross.Covariance(ctx, 1)
	if err != nil {
		return nil, err
	}
	rows := lsq.NewMatrix(len(e[0]), len(e))
	for j, weights := range inverse {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		quantreg.Predict(rows[j], e, weights)
	}
	return rows, nil
}

func (m *Model) cksRoot(f Family, i int) (root quantreg.Root) {
	if f != Beta && f != GammaSum {
		return combine(m.sums(f, m.K), m.cks[i].phi, m.first())
	}
	for j, beta := range m.Values(Beta, m.K, m.Fits[i].Coef) {
		if f == GammaSum {
			root = append(root, scaled(beta, m.cksRoot(Rho, i)[0]))
		} else if math.IsNaN(beta) {
			root = append(root, scaled(beta, m.cks[i].beta[j]))
		} else {
			root = append(root, m.cks[i].beta[j])
		}
	}
	return root
}
