// Package qardl fits the quantile ARDL model of Cho, Kim and Shin (2015, Journal
// of Econometrics 188). At each quantile tau,
//
//	Q(y[t]) = c + phi[1] y[t-1] + ... + phi[p] y[t-p] + g[0]'x[t] + ... + g[q-1]'x[t-q+1]
//
// so q counts terms. The speed of adjustment is rho = sum(phi) - 1, and the long
// run is beta = -sum(g) / rho. Estimates at different quantiles are correlated,
// and every covariance and test here allows for that.
//
//	qardl.go      data, options and the fit
//	design.go     Orders: the sample, the lagged columns and predictions
//	families.go   the families of coefficients, and their joint covariance
//	cks.go        the covariance of Cho, Kim and Shin's own program
//	wald.go       tests of constancy across quantiles
//	bic.go        the choice of p and q
//	rolling.go    rolling and recursive windows
//	simulate.go   Monte Carlo
//	batch.go      the results of many fits, for those two
package qardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/quantreg"
	"gonum.org/v1/gonum/floats"
)

// Data holds consecutive periods, with NaN for a missing value.
type Data struct {
	Y     []float64
	X     [][]float64
	Names []string // of X; nil gives x1, x2 and so on
}

func (d Data) name(j int) string {
	if j < len(d.Names) {
		return d.Names[j]
	}
	return fmt.Sprintf("x%d", j+1)
}

func (d Data) check() error {
	infinite := func(x float64) bool { return math.IsInf(x, 0) }
	if len(d.X) == 0 {
		return errors.New("the model needs at least one covariate, as in y ~ x")
	}
	if t := slices.IndexFunc(d.Y, infinite); t >= 0 {
		return fmt.Errorf("the response is infinite in row %d; make it NA to leave it out", t+1)
	}
	for j, x := range d.X {
		if len(x) != len(d.Y) {
			return fmt.Errorf("%s has %d rows, but the response has %d", d.name(j), len(x), len(d.Y))
		}
		if t := slices.IndexFunc(x, infinite); t >= 0 {
			return fmt.Errorf("%s is infinite in row %d; make it NA to leave it out", d.name(j), t+1)
		}
	}
	return nil
}

// window returns the periods from lo up to hi.
func (d Data) window(lo, hi int) Data {
	w := Data{Y: d.Y[lo:hi], X: make([][]float64, len(d.X)), Names: d.Names}
	for j, x := range d.X {
		w.X[j] = x[lo:hi]
	}
	return w
}

// SE names the estimate of the error density behind the standard errors.
type SE string

// The kinds of standard error.
const (
	IID    SE = "iid"    // one density for all rows: errors independent of the regressors
	Robust SE = "robust" // kernel weights, scaled to that density on average
	NID    SE = "nid"    // a density for each row, from fits at tau ± h
	CKS    SE = "cks"    // as in Cho, Kim and Shin's program; it depends on the units of y
)

// Options says what to fit.
type Options struct {
	Orders
	Tau []float64 // in any order, with no repeat
	SE  SE        // empty is IID
}

func (o Options) check() error {
	switch {
	case o.P < 1 || o.Q < 1:
		return fmt.Errorf("p and q must be at least 1, not %d and %d", o.P, o.Q)
	case !slices.Contains([]SE{"", IID, Robust, NID, CKS}, o.SE):
		return fmt.Errorf("unknown se %q", o.SE)
	case o.SE == CKS && !o.Constant:
		return errors.New(`se = "cks" needs an intercept; use constant = TRUE, or another se`)
	}
	if err := quantreg.CheckTau(o.Tau...); err != nil {
		return err
	}
	if len(slices.Compact(slices.Sorted(slices.Values(o.Tau)))) < len(o.Tau) {
		return errors.New("tau holds a quantile twice; give each once")
	}
	return nil
}

// Model is a fit at one or more quantiles.
type Model struct {
	Options
	K    int
	Rows []int       // the periods used, from 0
	Z    [][]float64 // the design on those; it may share the data
	Y    []float64
	Fits []*quantreg.Fit // one for each quantile
	// NoErrors lists the quantiles at which the error density could not be
	// estimated. Their covariances are NaN.
	NoErrors []float64

	problem *quantreg.Problem
	roots   []quantreg.Root
	cks     []cksRoots
}

// Fit estimates the model on the periods that have every lag.
func Fit(ctx context.Context, d Data, o Options) (*Model, error) {
	if err := cmp.Or(o.check(), d.check(), CheckLength(len(d.Y))); err != nil {
		return nil, err
	}
	if n, least := len(d.Y), o.Lead()+len(d.X)+6; n < least {
		return nil, fmt.Errorf("data has %d rows, but p = %d and q = %d need at least %d; use fewer lags",
			n, o.P, o.Q, least)
	}
	if err := o.reserve(ctx, len(d.X)); err != nil {
		return nil, err
	}
	return fit(ctx, d, o, nil, 0)
}

// CheckLength refuses a series that is too short for any model.
func CheckLength(n int) error {
	if n < 20 {
		return fmt.Errorf("data has %d rows, but a quantile ARDL needs at least 20", n)
	}
	return nil
}

// reserve checks that there is room for the joint covariances.
func (o Options) reserve(ctx context.Context, k int) error {
	side := float64(len(o.Tau)) * float64(o.Width(k))
	return work.Reserve(ctx, 32*side*side)
}

// fit is Fit without its checks. It starts from near, if that is not nil: a fit
// to data that begin shift periods before d.
func fit(ctx context.Context, d Data, o Options, near *Model, shift int) (*Model, error) {
	s := o.sample(d)
	if width := o.Width(len(d.X)); s.Len() < width+2 {
		return nil, fmt.Errorf("%d complete rows are too few for %d coefficients; lower p or q", s.Len(), width)
	}
	if err := work.Reserve(ctx, 8*float64(s.Len())*float64(o.Width(len(d.X))+len(o.Tau))); err != nil {
		return nil, err
	}
	m := &Model{Options: o, K: len(d.X), Rows: s.Positions, Z: o.columns(d, s), Y: s.Lag(d.Y, 0)}
	var err error
	if m.problem, err = quantreg.New(ctx, m.Z, m.Y, nil); err != nil {
		return nil, quantreg.Named(err, o.Names(d))
	}
	if near == nil {
		m.Fits, err = m.problem.FitEach(ctx, o.Tau, nil)
	} else {
		err = m.follow(ctx, near, shift)
	}
	if err != nil {
		return nil, err
	}
	for _, f := range m.Fits {
		root, err := m.root(ctx, f, len(d.Y))
		if errors.Is(err, quantreg.ErrDensity) {
			m.NoErrors = append(m.NoErrors, f.Tau)
			root, err = m.problem.ConstantRoot(ctx, math.NaN())
		}
		if err != nil {
			return nil, err
		}
		m.roots = append(m.roots, root)
	}
	if o.SE == CKS {
		err = m.findCKS(ctx, d)
	}
	return m, err
}

// follow fits each quantile from the rows of near's basis that m still has.
func (m *Model) follow(ctx context.Context, near *Model, shift int) error {
	for _, old := range near.Fits {
		basis := make([]int, 0, len(old.Basis))
		for _, i := range old.Basis {
			if at, found := slices.BinarySearch(m.Rows, near.Rows[i]-shift); found {
				basis = append(basis, at)
			}
		}
		f, err := m.problem.FitFrom(ctx, old.Tau, old.Coef, basis)
		if err != nil {
			return err
		}
		m.Fits = append(m.Fits, f)
	}
	return nil
}

// root is the root of the covariance of one fit to n periods.
func (m *Model) root(ctx context.Context, f *quantreg.Fit, n int) (quantreg.Root, error) {
	switch m.SE {
	case NID:
		return m.problem.Root(ctx, f, quantreg.NID, quantreg.HallSheather)
	case CKS:
		return m.problem.ConstantRoot(ctx, cksSparsity(f, n))
	}
	s, err := m.problem.Sparsity(f)
	if err != nil {
		return nil, err
	} else if m.SE != Robust {
		return m.problem.ConstantRoot(ctx, s)
	}
	weights, err := m.problem.KernelDensities(f, quantreg.HallSheather)
	if err != nil {
		return nil, err
	}
	return m.problem.SandwichRoot(ctx, scaled(1/(numeric.Mean(weights)*s), weights))
}

func scaled(a float64, xs []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(xs)), a, xs)
}

// Covariance is that of the coefficients at quantile number i.
func (m *Model) Covariance(ctx context.Context, i int) ([][]float64, error) {
	if len(m.Fits) == 0 {
		return nil, check.ErrNotFitted
	}
	return m.roots[i].Covariance(ctx, m.Tau[i])
}
