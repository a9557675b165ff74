// Package quantreg fits linear quantile regressions (Koenker and Bassett 1978,
// Econometrica 46): b minimises the sum of u (tau - [u < 0]) over the residuals
// u = y - Z b. Every solution is an exact vertex, which fits as many rows as Z
// has columns.
//
//	quantreg.go     Problem, a design that is factorised once; Fit
//	simplex.go      the simplex method on the basis
//	select.go       order statistics and the weighted selection of a line search
//	reduce.go       long samples, solved on the rows near the plane
//	density.go      bandwidths, and the density of the errors at the quantile
//	covariance.go   standard errors; bootstrap.go has those from resampling
//
// A matrix is a slice of columns. No function changes its arguments.
package quantreg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Problem is a response and a design of full rank, ready to be fitted at any
// quantile. It is safe for concurrent use.
type Problem struct {
	z, q  [][]float64 // the design, and Z R⁻¹, whose columns are orthonormal
	y     []float64
	ls    *lsq.Fit
	tiny  float64   // far below the rounding error of any residual
	reach []float64 // the root of each row's leverage, if the sample is long
}

// CollinearError gives the position of a column that the earlier ones explain.
type CollinearError struct{ Column int }

func (e *CollinearError) Error() string {
	return fmt.Sprintf("column %d is collinear with the columns before it", e.Column+1)
}

// Named returns err, with the name of the column if it is a *CollinearError.
func Named(err error, names []string) error {
	if e := (*CollinearError)(nil); errors.As(err, &e) {
		return fmt.Errorf("column %q is collinear with the columns before it on this sample; drop it",
			names[e.Column])
	}
	return err
}

// New prepares the regression of y on the columns z, which it keeps. Weights,
// if not nil, multiply the rows of both, in the fit and in its covariances.
func New(ctx context.Context, z [][]float64, y, weights []float64) (*Problem, error) {
	n, m := len(y), len(z)
	switch {
	case m == 0:
		return nil, errors.New("the model has no coefficient; give it an intercept or a regressor")
	case slices.ContainsFunc(z, func(col []float64) bool { return len(col) != n }):
		return nil, errors.New("the response and the columns of the design differ in length")
	case n < m:
		return nil, fmt.Errorf("there are %d complete rows for %d coefficients; give more data or fewer terms",
			n, m)
	case weights != nil && len(weights) != n:
		return nil, fmt.Errorf("there are %d weights for %d rows", len(weights), n)
	case slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0) }):
		return nil, errors.New("weights must not be negative or missing")
	}
	if err := work.Reserve(ctx, 8*float64(n)*float64(2*m+8)); err != nil {
		return nil, err
	}
	if weights != nil {
		all := scaleRows(append(z[:m:m], y), weights)
		z, y = all[:m], all[m]
	}
	ls, err := lsq.Regress(ctx, z, y, nil)
	if err != nil {
		return nil, err
	}
	if len(ls.Aliased) > 0 {
		return nil, &CollinearError{ls.Aliased[0]}
	}
	p := &Problem{z: z, y: y, ls: ls, tiny: 1e-40}
	if p.q, err = ls.Orthonormal(ctx, z, n); err != nil {
		return nil, err
	}
	if size := kernel.Dot(y, y); size > 0 {
		p.tiny *= math.Sqrt(size)
	}
	if isLong(n, m) {
		p.reach = rowNorms(p.q)
	}
	return p, nil
}

func scaleRows(cols [][]float64, weights []float64) [][]float64 {
	out := lsq.NewMatrix(len(weights), len(cols))
	for j, col := range cols {
		for t, w := range weights {
			out[j][t] = w * col[t]
		}
	}
	return out
}

// LeastSquares returns the coefficients of the mean regression.
func (p *Problem) LeastSquares() []float64 { return slices.Clone(p.ls.Coef) }

// Fit is the solution at one quantile.
type Fit struct {
	Tau       float64
	Coef      []float64
	Basis     []int     // the rows that are fitted exactly
	Residuals []float64 // times the weights; exactly zero on the basis
}

// CheckTau refuses quantiles that are missing or not strictly between 0 and 1.
func CheckTau(tau ...float64) error {
	if len(tau) == 0 {
		return errors.New("tau is empty; give at least one quantile, such as 0.5")
	}
	for _, t := range tau {
		if math.IsNaN(t) {
			return errors.New("tau holds a missing value; give quantiles strictly between 0 and 1")
		} else if t <= 0 || t >= 1 {
			return fmt.Errorf("tau must lie strictly between 0 and 1, but holds %g", t)
		}
	}
	return nil
}

// Fit solves the problem at tau. If several vertices are optimal it returns one
// of them, the same on every run.
func (p *Problem) Fit(ctx context.Context, tau float64) (*Fit, error) {
	return p.FitFrom(ctx, tau, nil, nil)
}

// FitEach is Fit at several quantiles, on all cores if the sample is worth it.
// The residuals of the fits lie one after another in room, if it is long enough.
func (p *Problem) FitEach(ctx context.Context, tau, room []float64) ([]*Fit, error) {
	n := len(p.y)
	if err := work.Reserve(ctx, 8*float64(n)*float64(len(tau))); err != nil {
		return nil, err
	}
	room = resized(room, n*len(tau))
	task := "quantiles"
	if n < 1000 {
		ctx = work.Serial(ctx)
		task = ""
	}
	fits := make([]*Fit, len(tau))
	err := work.Each(ctx, task, len(tau), func(_, i int) (err error) {
		fits[i], err = p.fit(ctx, tau[i], nil, nil, room[i*n:][:n:n])
		return err
	})
	return fits, err
}

// FitFrom is Fit with a warm start: the coefficients of a nearby fit, and those
// rows of its basis that this problem has. Either may be nil.
func (p *Problem) FitFrom(ctx context.Context, tau float64, coef []float64, basis []int) (*Fit, error) {
	return p.fit(ctx, tau, coef, basis, make([]float64, len(p.y)))
}

// fit leaves the residuals in u.
func (p *Problem) fit(
	ctx context.Context, tau float64, coef []float64, basis []int, u []float64,
) (*Fit, error) {
	if err := CheckTau(tau); err != nil {
		return nil, err
	}
	m := len(p.z)
	if coef != nil && len(coef) != m ||
		slices.ContainsFunc(basis, func(t int) bool { return t < 0 || t >= len(p.y) }) {
		return nil, errors.New("the warm start does not belong to this design")
	}
	c := slices.Clone(p.ls.Effects)
	if coef != nil {
		clear(c)
		for j, b := range coef {
			kernel.Axpy(b, p.ls.R[j], c)
		}
	}
	var v vertex
	var err error
	if p.reach != nil {
		v, err = p.reduce(ctx, tau, c, coef != nil, u)
	} else {
		v, err = solve(ctx, sample{q: p.q, y: p.y, tiny: p.tiny}, tau, c, basis, u)
	}
	if err != nil {
		return nil, err
	}
	f := &Fit{Tau: tau, Coef: p.coefficients(v), Basis: v.basis, Residuals: u}
	residuals(u, p.z, p.y, f.Coef)
	for _, t := range f.Basis {
		u[t] = 0
	}
	return f, nil
}

// coefficients solves Z b = y on the basis. Two steps of refinement, with
// residuals in twice the working precision, undo the rounding in Z R⁻¹.
func (p *Problem) coefficients(v vertex) []float64 {
	b := slices.Clone(v.c)
	step := make([]float64, len(v.c))
	p.ls.BackSolve(b)
	for range 2 {
		clear(step)
		for i, t := range v.basis {
			gap := numeric.Total{}.Plus(p.y[t])
			lost := 0.0
			for j, col := range p.z {
				product := float64(col[t] * b[j])
				gap = gap.Plus(-product)
				lost += math.FMA(col[t], b[j], -product)
			}
			kernel.Axpy(gap.Value()-lost, v.inverse[i], step)
		}
		p.ls.BackSolve(step)
		kernel.Axpy(1, step, b)
	}
	return b
}

// residuals sets u to y - z b, a piece at a time so that u stays in the cache.
func residuals(u []float64, z [][]float64, y, b []float64) {
	const piece = 2048
	for lo := 0; lo < len(y); lo += piece {
		hi := min(lo+piece, len(y))
		copy(u[lo:hi], y[lo:])
		for j, col := range z {
			kernel.Axpy(-b[j], col[lo:hi], u[lo:])
		}
	}
}

// Predict adds z b to dst. A row with a NaN gives NaN.
func Predict(dst []float64, z [][]float64, b []float64) {
	for j, col := range z {
		kernel.Axpy(b[j], col, dst)
	}
}

// Unweighted sets fitted to z b and u to y - z b, for the data that New was given.
// weighted says whether it had weights too.
func (f *Fit) Unweighted(fitted, u []float64, z [][]float64, y []float64, weighted bool) {
	copy(u, f.Residuals)
	if weighted {
		residuals(u, z, y, f.Coef)
		for _, t := range f.Basis {
			u[t] = 0
		}
	}
	copy(fitted, y)
	kernel.Axpy(-1, u, fitted)
}

// Loss is the sum of u (tau - [u < 0]).
func Loss(u []float64, tau float64) float64 {
	var above, below float64 // each doubled, which spares a branch
	for _, v := range u {
		above += (math.Abs(v) + v)
		below += (math.Abs(v) - v)
	}
	return (tau*above + (1-tau)*below) / 2
}

// LogLik is the asymmetric Laplace likelihood of a fit with this loss on n rows:
// n (log(tau (1 - tau)) - 1 - log(loss / n)).
func LogLik(loss, tau float64, n int) float64 {
	return float64(n) * (math.Log(tau*(1-tau)) - 1 - math.Log(loss/float64(n)))
}
