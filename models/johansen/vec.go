package johansen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Model is a vector error-correction model. Each matrix is a slice of columns.
// All variances are multiplied by n / (n - floor(Parameters / K)).
type Model struct {
	Rank
	// Beta has a column for each relation, and its top block is the identity. Its
	// rows are Z1 and then, for each unrestricted term, the part of it that lies
	// in the relations. Errors are NaN in that block and those rows.
	BetaNames    []string
	Beta, BetaSE [][]float64
	BetaChi2     []float64 // for each relation, the Wald statistic of its K - r free variables
	ECT          [][]float64

	Alpha, AlphaSE [][]float64 // a column for each relation
	// Coef has a column for each equation. Its rows are the relations, then Z2.
	Names             []string
	Coef, SE          [][]float64
	Residuals, Fitted [][]float64 // of the changes
	Omega             [][]float64 // U'U / n
	// Unscaled, times Omega[i][j], is the covariance of the coefficients of equations i and j.
	Unscaled [][]float64
}

// Fit estimates the model with r relations, from 1 to K - 1. β is the first r
// eigenvectors, and α and C come from least squares of Z0 on β'Z1 and Z2 (Johansen 1995).
func (a *Analysis) Fit(ctx context.Context, r int) (*Model, error) {
	beta, err := a.Relations(ctx, r)
	if err != nil {
		return nil, err
	}
	k := len(a.Variables)
	m := &Model{Rank: a.Ranks()[r], BetaNames: slices.Clone(a.z1.names), Beta: beta}
	for j := range r {
		m.Names = append(m.Names, fmt.Sprint("ce", j+1))
	}
	m.Names = append(m.Names, a.z2.names...)
	fits, err := a.equations(ctx, m, a.z1.short)
	if err != nil {
		return nil, err
	}
	m.Alpha = transposedTop(m.Coef, r)
	terms, err := a.splitTerms(ctx, m)
	if err != nil {
		return nil, err
	}
	if a.unrestricted > 0 {
		if fits, err = a.equations(ctx, m, terms.short); err != nil {
			return nil, err
		}
	}
	m.ECT = combine(ctx, terms.long, m.Beta)
	n := float64(a.N())
	w := slices.Concat(m.ECT, a.z2.long)
	for j, fit := range fits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e := fit.Residuals(w, a.z0.long[j])
		m.Residuals = append(m.Residuals, e)
		m.Fitted = append(m.Fitted, numeric.Minus(a.z0.long[j], e))
	}
	unscaled, err := fits[0].Covariance(ctx, 1)
	if err != nil {
		return nil, err
	}
	if m.Omega, err = lsq.Products(ctx, m.Residuals, 1/n); err != nil {
		return nil, err
	}
	correction := n / (n - float64(m.Parameters/k))
	m.SE = lsq.NewMatrix(len(w), k)
	for j := range k {
		for i := range w {
			m.SE[j][i] = math.Sqrt(correction * m.Omega[j][j] * unscaled[i][i])
		}
	}
	for _, column := range unscaled {
		floats.Scale(correction, column)
	}
	m.Unscaled = unscaled
	m.AlphaSE = transposedTop(m.SE, r)
	if err := a.betaErrors(ctx, m, correction); err != nil {
		return nil, err
	}
	return m, nil
}

// Normalize recombines some eigenvectors so that their top block is the identity. It
// scales by the norms of levels, the columns that they weigh, so that units do not matter.
func Normalize(ctx context.Context, eigenvectors, levels [][]float64) ([][]float64, error) {
	r := len(eigenvectors)
	if r == 0 || r > len(levels) ||
		slices.ContainsFunc(eigenvectors, func(v []float64) bool { return len(v) != len(levels) }) {
		return nil, fmt.Errorf("there must be from 1 to %d eigenvectors, each with an element for each column",
			len(levels))
	}
	var norms []float64
	for _, col := range levels {
		norms = append(norms, floats.Norm(col, 2))
	}
	vectors := make([][]float64, r)
	for j := range vectors {
		vectors[j] = floats.MulTo(make([]float64, len(norms)), eigenvectors[j], norms)
		floats.Scale(1/floats.Norm(vectors[j], 2), vectors[j])
	}
	solved, err := linalg.Solve(ctx, linalg.FromColumns(lsq.Rows(vectors, 0, r)).T(),
		linalg.FromColumns(vectors).T(), 1e-12)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err != nil || !(floats.Norm(solved.Data, math.Inf(1)) < 1e9) {
		return nil, fmt.Errorf("the relations cannot be normalised on the first %d of the variables, "+
			"as that block of beta is singular; try another order of the variables", r)
	}
	beta := solved.T().Columns()
	for j, col := range beta {
		floats.Div(col, norms)
		floats.Scale(norms[j], col)
		clear(col[:r])
		col[j] = 1
	}
	return beta, nil
}

// combine returns the columns times each vector of weights. It stops short if ctx is done.
func combine(ctx context.Context, cols, weights [][]float64) [][]float64 {
	out := lsq.NewMatrix(len(cols[0]), len(weights))
	for j, w := range weights {
		if ctx.Err() != nil {
			break
		}
		for i, col := range cols {
			kernel.Axpy(w[i], col, out[j])
		}
	}
	return out
}

// transposedTop returns the first r rows of some columns, as columns.
func transposedTop(cols [][]float64, r int) [][]float64 {
	return linalg.FromColumns(lsq.Rows(cols, 0, r)).T().Columns()
}

// equations regresses each change on the relations among terms and on Z2, and sets m.Coef.
func (a *Analysis) equations(ctx context.Context, m *Model, terms [][]float64) ([]*lsq.Fit, error) {
	w := slices.Concat(combine(ctx, terms, m.Beta), a.z2.short)
	fits := make([]*lsq.Fit, len(a.Variables))
	m.Coef = make([][]float64, len(fits))
	for j, change := range a.z0.short {
		fit, err := lsq.Solve(ctx, w, change)
		if err != nil {
			return nil, err
		}
		if err := fit.FullRank(m.Names); err != nil {
			return nil, err
		}
		fits[j], m.Coef[j] = fit, fit.Coef
	}
	return fits, nil
}

// splitTerms appends to beta the row (α'α)⁻¹α'v for each unrestricted term with
// coefficients v. It returns the columns that go with the rows of beta.
func (a *Analysis) splitTerms(ctx context.Context, m *Model) (block, error) {
	r, from := len(m.Beta), len(a.z2.names)-a.unrestricted
	alpha, err := linalg.Decompose(ctx, linalg.FromColumns(m.Alpha), -1)
	if err != nil {
		return block{}, err
	}
	v, err := alpha.Rotate(ctx, linalg.FromColumns(lsq.Rows(m.Coef, r+from, len(m.Names))).T(), true)
	if err != nil {
		return block{}, err
	}
	rows, err := linalg.SolveTriangular(ctx, alpha.Corner(r, r), v.Corner(r, v.Cols), true, false)
	if err != nil || !rows.Finite() {
		return block{}, cmp.Or(ctx.Err(),
			errors.New("the adjustment coefficients are singular; "+
				"lower rank, or put the variables in similar units"))
	}
	for j, parts := range rows.T().Columns() {
		m.Beta[j] = slices.Concat(m.Beta[j], parts)
	}
	m.BetaNames = append(m.BetaNames, a.z2.names[from:]...)
	return block{
		long:  slices.Concat(a.z1.long, a.z2.long[from:]),
		short: slices.Concat(a.z1.short, a.z2.short[from:]),
	}, nil
}

// betaErrors gives the free part of beta the covariance G ⊗ H, where G is the
// inverse of α'Ω⁻¹α, and H that of R1'R1 without the first r columns of R1.
func (a *Analysis) betaErrors(ctx context.Context, m *Model, correction float64) error {
	r, free := len(m.Beta), len(a.Variables)-len(m.Beta)
	root, err := linalg.Cholesky(ctx, linalg.FromColumns(m.Omega))
	if errors.Is(err, linalg.ErrNotDefinite) {
		return errors.New("the residuals of the equations are collinear; drop a variable")
	} else if err != nil {
		return err
	}
	whitened, err := linalg.SolveTriangular(ctx, root, linalg.FromColumns(m.Alpha), true, true)
	if err != nil {
		return err
	}
	g, err := inverseProducts(ctx, whitened.Columns(), correction)
	if err != nil {
		return err
	}
	h, err := inverseProducts(ctx, a.t1()[r:], 1)
	if err != nil {
		return err
	}
	for j, col := range m.Beta {
		se := slices.Repeat([]float64{math.NaN()}, len(col))
		for i := range h {
			se[r+i] = math.Sqrt(h[i][i] * g[j][j])
		}
		m.BetaSE = append(m.BetaSE, se)
		wald, err := lsq.Wald(ctx, col[r:r+free], lsq.Block(h, 0, free))
		if err != nil {
			return err
		}
		m.BetaChi2 = append(m.BetaChi2, wald/g[j][j])
	}
	return nil
}

// inverseProducts returns scale (X'X)⁻¹ for some short columns.
func inverseProducts(ctx context.Context, x [][]float64, scale float64) ([][]float64, error) {
	fit, err := lsq.Solve(ctx, x, x[0])
	if err != nil {
		return nil, err
	}
	if len(fit.Aliased) > 0 {
		return nil, errors.New("the relations are too close to collinear for standard errors; " +
			"lower rank, or try another order of the variables")
	}
	return fit.Covariance(ctx, scale)
}

// Relations returns the r columns of β alone, with a row for each variable and then for any restricted term.
func (a *Analysis) Relations(ctx context.Context, r int) ([][]float64, error) {
	if k := len(a.Variables); r < 1 || r >= k {
		return nil, fmt.Errorf("rank is %d, but with %d variables it must be from 1 to %d", r, k, k-1)
	}
	return Normalize(ctx, a.vectors.Columns()[:r], a.t1())
}
