package fevar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Covariance is an estimator of the covariance of the coefficients that a test restricts.
type Covariance string

// The estimators. The last two are jackknives over groups of rows.
const (
	Classical Covariance = "ols"
	Robust    Covariance = "robust"  // for unequal variances; each row is a group
	Clustered Covariance = "cluster" // for any dependence within units; each unit is a group
)

// ErrLeverage reports a tested coefficient that one group determines by itself.
var ErrLeverage = errors.New(`a tested coefficient rests on one row or unit alone, ` +
	`so it has no robust error; ` +
	`use vcov = "ols"`)

// Fragile returns those of some tests from Granger whose p-value is 0.05 or more with
// the Robust covariance. It passes over a test that has no such covariance.
func (m *Model) Fragile(ctx context.Context, tests []Causality) ([]Causality, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	views, err := m.bases(ctx)
	if err != nil {
		return nil, err
	}
	robust := slices.Clone(tests)
	err = work.Each(ctx, "", len(tests), func(_, i int) error {
		if err := m.checkVariables(slices.Concat(tests[i].From, tests[i].To)); err != nil {
			return err
		}
		if m.robustWald(ctx, &robust[i], views, Robust) != nil {
			robust[i].P = math.NaN()
		}
		return ctx.Err()
	})
	return slices.DeleteFunc(robust, func(t Causality) bool { return !(t.P >= 0.05) }), err
}

// groups lists the rows of each group that some equation uses.
func (m *Model) groups(kind Covariance, equations []int) [][]int {
	var rows []int
	for _, y := range equations {
		rows = append(rows, m.Equations[y].Rows...)
	}
	slices.Sort(rows)
	rows = slices.Compact(rows)
	if kind == Clustered {
		return m.byUnit(rows)
	}
	return slices.Collect(slices.Chunk(rows, 1))
}

// robustWald tests with V = (G-1)/G Σ d(g) d(g)' over the G groups, where
//
//	d(g) = (Z'Z - Z(g)'Z(g))⁻¹ Z(g)'e(g)
//
// is stacked over the equations. Z is the tested columns with all others projected
// out, and e the residuals. The statistic is the same in any basis of Z, so it takes an orthonormal one.
func (m *Model) robustWald(ctx context.Context, test *Causality, views []view, kind Covariance) error {
	groups := m.groups(kind, test.To)
	var b []float64
	var shifts [][]float64 // for each coefficient, its element of each d(g)
	for _, y := range test.To {
		basis, coef, err := m.testedBasis(ctx, test.From, y, views[y])
		if err != nil {
			return err
		}
		b = append(b, coef...)
		if len(groups) <= len(b) {
			return fmt.Errorf("vcov = %q needs more groups than tested coefficients, "+
				"but has %d for %d or more; "+
				`test fewer lags, or use another vcov`, kind, len(groups), len(b))
		}
		own, err := leaveOneOut(ctx, basis, m.Residuals(y), groups)
		if err != nil {
			return err
		}
		shifts = append(shifts, own...)
	}
	test.DF1, test.F, test.P = len(b), math.NaN(), math.NaN()
	if kind == Clustered {
		test.DF2 = len(groups) - 1
	}
	if len(b) == 0 {
		return nil
	}
	v, err := lsq.Products(ctx, shifts, float64(len(groups)-1)/float64(len(groups)))
	if err != nil {
		return err
	}
	wald, err := lsq.Wald(ctx, b, v)
	if err == nil && math.IsNaN(wald) {
		return ErrLeverage
	}
	test.F, test.P = inference.FTest(wald, float64(test.DF1), 1, float64(test.DF2))
	return err
}

// testedBasis returns orthonormal columns that span Z in the equation of y, over all
// rows of the panel, and the tested coefficients in that basis.
func (m *Model) testedBasis(
	ctx context.Context, from []int, y int, v view,
) (basis [][]float64, coef []float64, err error) {
	at, coef := m.tested(from, y, v)
	if err := work.Reserve(ctx, 16*float64(len(m.Time))*float64(len(at))); err != nil {
		return nil, nil, err
	}
	// With A these rows of R⁻¹, the coefficients are A Q'y, and A A' is the inverse of Z'Z.
	rows := v.observed.roots(at)
	root, err := lsq.Products(ctx, rows, 1)
	if err != nil {
		return nil, nil, err
	}
	if rank, err := linalg.Root(ctx, root, pivotTolerance); err != nil || rank < len(at) {
		return nil, nil, cmp.Or(err, ErrLeverage)
	}
	linalg.Forward(root, coef)
	basis = lsq.NewMatrix(len(m.Time), len(at))
	weights := make([]float64, len(at))
	for j, q := range v.cols[:v.k] {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		for a := range weights {
			weights[a] = rows[a][j]
		}
		linalg.Forward(root, weights)
		for a, weight := range weights {
			kernel.Axpy(weight, q, basis[a])
		}
	}
	return basis, coef, nil
}

// leastRoom is the share of the information on a coefficient that must be left without any one group.
const leastRoom = 1e-10

// leaveOneOut returns how each coefficient on an orthonormal basis moves without
// each group. The residuals are NaN on the rows that the equation does not use.
func leaveOneOut(
	ctx context.Context, basis [][]float64, residuals []float64, groups [][]int,
) ([][]float64, error) {
	shifts := lsq.NewMatrix(len(groups), len(basis))
	d := make([]float64, len(basis))
	for g, rows := range groups {
		if (g%256 == 0 || len(rows) > 1) && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		clear(d)
		leverage := 0.0
		for _, r := range rows {
			for a := 0; a < len(d) && present(residuals[r]); a++ {
				d[a] += basis[a][r] * residuals[r]
				leverage += basis[a][r] * basis[a][r]
			}
		}
		switch {
		case len(rows) > 1:
			if err := solveWithout(ctx, basis, rows, d); err != nil {
				return nil, err
			}
		case 1-leverage < leastRoom:
			return nil, ErrLeverage
		default: // a single row z is an eigenvector of I - z z'
			floats.Scale(1/(1-leverage), d)
		}
		for a, shift := range d {
			shifts[a][g] = shift
		}
	}
	return shifts, nil
}

// solveWithout replaces d by (I - Z(g)'Z(g))⁻¹ d, where Z(g) is some rows of an orthonormal basis.
func solveWithout(ctx context.Context, basis [][]float64, rows []int, d []float64) error {
	var own [][]float64
	for _, column := range basis {
		own = append(own, gather(column, rows))
	}
	root, err := lsq.Products(ctx, own, -1)
	if err != nil {
		return err
	}
	for a := range root {
		root[a][a]++
	}
	if _, err := linalg.Root(ctx, root, 0); err != nil {
		return err
	}
	for a := range root {
		if root[a][a]*root[a][a] < leastRoom {
			return ErrLeverage
		}
	}
	linalg.Forward(root, d)
	linalg.Backward(root, d)
	return nil
}
