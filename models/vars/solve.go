package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// solution is least squares for several responses on the same k regressors.
type solution struct {
	r    [][]float64 // the triangle of (X, Y)
	coef [][]float64 // [regressor][equation]
}

// exactFit is the share of its norm that a response must keep among the residuals.
const exactFit = 1e-11

// factor returns the triangle of (X, Y). It refuses collinear
// regressors, and responses that are fitted exactly.
func factor(
	ctx context.Context, x [][]float64, names []string, y [][]float64, variables []string,
) ([][]float64, error) {
	r, err := lsq.Compress(ctx, slices.Concat(x, y), nil)
	if err != nil {
		return nil, err
	}
	if j := firstDependent(r[:len(x)], lsq.Tolerance); j >= 0 {
		return nil, fmt.Errorf("%s is collinear with the other regressors; "+
			"drop a series that is constant or a combination of others", names[j])
	}
	if j := firstDependent(r, exactFit); j >= 0 {
		return nil, fmt.Errorf("%s is fitted exactly by the regressors and the other variables; "+
			"leave it out, or make it exogenous", variables[j-len(x)])
	}
	return r, nil
}

// firstDependent is the first column of a triangle that keeps no more than a share of
// its norm outside the earlier ones, or -1.
func firstDependent(r [][]float64, share float64) int {
	for j, column := range r {
		if !(math.Abs(column[j]) > share*math.Sqrt(kernel.Dot(column, column))) {
			return j
		}
	}
	return -1
}

func solve(
	ctx context.Context, x [][]float64, names []string, y [][]float64, variables []string,
) (*solution, error) {
	r, err := factor(ctx, x, names, y, variables)
	if err != nil {
		return nil, err
	}
	s := &solution{r, lsq.NewMatrix(len(y), len(x))}
	s.substitute()
	return s, nil
}

// substitute sets the coefficients from the triangle.
func (s *solution) substitute() {
	k := len(s.coef)
	for i, row := range slices.Backward(s.coef) {
		for equation := range row {
			row[equation] = s.r[k+equation][i]
		}
		for j := i + 1; j < k; j++ {
			kernel.Axpy(-s.r[j][i], s.coef[j], row)
		}
		floats.Scale(1/s.r[i][i], row)
	}
}

// residualRoot shares the triangle T with T'T = U'U.
func (s *solution) residualRoot() [][]float64 { return lsq.Block(s.r, len(s.coef), len(s.r)) }

func residualsOf(x, y, coef [][]float64) [][]float64 {
	residuals := linalg.FromColumns(y).Columns()
	for i, regressor := range x {
		for equation, u := range residuals {
			kernel.Axpy(-coef[i][equation], regressor, u)
		}
	}
	return residuals
}

func centred(columns [][]float64) [][]float64 {
	out := linalg.FromColumns(columns).Columns()
	for _, column := range out {
		floats.AddConst(-numeric.Mean(column), column)
	}
	return out
}

var errSingular = errors.New("the residuals of the equations are collinear; drop a variable")

// rootOf returns the upper triangle with R'R = s.
func rootOf(ctx context.Context, s [][]float64) ([][]float64, error) {
	root := linalg.FromColumns(s).Columns()
	rank, err := linalg.Root(ctx, root, 1e-14)
	if err == nil && rank < len(s) {
		err = errSingular
	}
	return root, err
}

// logDet is log det R'R for a triangle.
func logDet(root [][]float64) (sum float64) {
	for j, column := range root {
		sum += 2 * math.Log(math.Abs(column[j]))
	}
	return sum
}

// whitened returns U R⁻¹ for some columns U and a triangle R.
func whitened(u, root [][]float64) [][]float64 {
	out := linalg.FromColumns(u).Columns()
	for j, column := range out {
		for i := range j {
			kernel.Axpy(-root[j][i], out[i], column)
		}
		floats.Scale(1/root[j][j], column)
	}
	return out
}

func sumOfSquares(columns [][]float64) (sum float64) {
	for _, column := range columns {
		sum += kernel.Dot(column, column)
	}
	return sum
}

func pick[T any](xs []T, positions []int) []T {
	out := make([]T, len(positions))
	for i, at := range positions {
		out[i] = xs[at]
	}
	return out
}
