package cointreg

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// fitModified corrects the static regression of y on z, from the second row on. Series 0 of u
// is its residual, and the others are the changes in the detrended x. With O their long-run
// covariance, g = O_xx⁻¹ O_x0 takes out of y the part that those changes explain in the long run.
func (m *Model) fitModified(ctx context.Context, d Data, z [][]float64, static *lsq.Fit, method Method) error {
	u, err := innovations(ctx, d, z, static)
	if err != nil {
		return err
	}
	c, err := m.covariancesOf(ctx, u)
	if err != nil {
		return err
	}
	n, k := len(u[0]), len(d.X)
	g, err := solve(ctx, lsq.Block(c.long, 1, k+1), c.long[0][1:])
	if err != nil {
		return err
	}
	y := slices.Clone(d.Y.Values[1:])
	for j, weight := range g {
		kernel.Axpy(-weight, u[j+1], y)
	}
	var fit *lsq.Fit
	w := lsq.Rows(z, 1, n+1)
	if method == CCR {
		fit, err = m.canonical(ctx, w, y, u, c, static.Coef[1:])
	} else {
		fit, err = m.fullyModified(ctx, w, y, g, c)
	}
	if err != nil {
		return err
	}
	m.First = 1
	m.Residuals = fit.Residuals(w, d.Y.Values[1:])
	variance := c.long[0][0] - kernel.Dot(g, c.long[0][1:])
	if !(variance > 1e-12*c.long[0][0]) {
		return errSingular
	}
	return m.settle(ctx, fit, n, variance)
}

func innovations(ctx context.Context, d Data, z [][]float64, static *lsq.Fit) ([][]float64, error) {
	u := [][]float64{static.Residuals(z, d.Y.Values)[1:]}
	deterministic := slices.Concat(z[:1], z[1+len(d.X):])
	for _, x := range d.X {
		fit, err := lsq.Regress(ctx, deterministic, x.Values, nil)
		if err != nil {
			return nil, err
		}
		u = append(u, numeric.Changes(fit.Residuals(deterministic, x.Values)))
	}
	return u, nil
}

// fullyModified solves W'W b = W'y - n a, where a is L_0x - g'L_xx for the regressors, and else 0.
func (m *Model) fullyModified(
	ctx context.Context, w [][]float64, y, g []float64, c covariances,
) (*lsq.Fit, error) {
	fit, err := regress(ctx, w, m.Names, y)
	if err != nil {
		return nil, err
	}
	bias := make([]float64, len(w))
	copy(bias[1:], c.oneSided[0][1:])
	for j, weight := range g {
		kernel.Axpy(-weight, c.oneSided[j+1][1:], bias[1:])
	}
	linalg.Forward(fit.R, bias)
	fit.BackSolve(bias)
	kernel.Axpy(-float64(len(y)), bias, fit.Coef)
	return fit, nil
}

// canonical regresses y - A slopes on W with x - A for x, where A = u G(0)⁻¹ L_.x. It writes to y.
func (m *Model) canonical(
	ctx context.Context, w [][]float64, y []float64, u [][]float64, c covariances, slopes []float64,
) (*lsq.Fit, error) {
	w = slices.Clone(w)
	for j := 1; j < len(u); j++ {
		column := make([]float64, len(u))
		for a := range column {
			column[a] = c.oneSided[a][j]
		}
		weights, err := solve(ctx, c.short, column)
		if err != nil {
			return nil, err
		}
		w[j] = slices.Clone(w[j])
		for a, weight := range weights {
			kernel.Axpy(-weight, u[a], w[j])
			kernel.Axpy(-weight*slopes[j-1], u[a], y)
		}
	}
	return regress(ctx, w, m.Names, y)
}

var errSingular = errors.New("the changes in the variables are collinear, so their long-run covariance " +
	"is singular; " +
	"drop a regressor, or lower bandwidth")

// solve returns a⁻¹ b for a covariance matrix a.
func solve(ctx context.Context, a [][]float64, b []float64) ([]float64, error) {
	root := linalg.FromColumns(a).Columns()
	if rank, err := linalg.Root(ctx, root, 1e-12); err != nil || rank < len(a) {
		return nil, cmp.Or(err, errSingular)
	}
	x := slices.Clone(b)
	linalg.Forward(root, x)
	linalg.Backward(root, x)
	return x, nil
}
