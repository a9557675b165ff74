package johansen

import (
	"context"
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Unrestricted is the model at full rank, with all its parts. Each matrix is a slice of columns.
type Unrestricted struct {
	Z0, Z1, Z2 [][]float64
	R0, R1     [][]float64 // the residuals of Z0 and Z1 on Z2
	// Vectors has all K1 eigenvectors, each with a first element of 1. With a restricted
	// term the last has the eigenvalue 0. Loadings has the α of each.
	Vectors, Loadings [][]float64
	Pi, Gamma         [][]float64 // for each column of Z1 and of Z2, its coefficients in the K equations
}

// Unrestricted returns those parts. The levels and any restricted trend stand at lag 1, or
// if oldest at the order of the VAR, as in Johansen and Juselius (1990). That changes only Z1 and Gamma.
func (a *Analysis) Unrestricted(ctx context.Context, oldest bool) (*Unrestricted, error) {
	u := &Unrestricted{Z0: a.z0.long, Z1: a.levelsAt(oldest), Z2: a.z2.long}
	var err error
	if u.R0, _, err = regressEach(ctx, u.Z2, u.Z0); err != nil {
		return nil, err
	}
	if u.R1, _, err = regressEach(ctx, u.Z2, u.Z1); err != nil {
		return nil, err
	}
	_, coef, err := regressEach(ctx, slices.Concat(u.Z2, u.Z1), u.Z0)
	if err != nil {
		return nil, err
	}
	byColumn := linalg.FromColumns(coef).T().Columns()
	u.Gamma, u.Pi = byColumn[:len(u.Z2)], byColumn[len(u.Z2):]
	for _, vector := range a.vectors.Columns() {
		scaled := floats.ScaleTo(make([]float64, len(vector)), 1/vector[0], vector)
		scaled[0] = 1
		if numeric.FirstNotFinite(scaled) >= 0 {
			return nil, errors.New("an eigenvector cannot be normalised on the first variable; " +
				"try another order of the variables")
		}
		u.Vectors = append(u.Vectors, scaled)
	}
	for _, relation := range combine(ctx, u.R1, u.Vectors) { // these are orthogonal
		loadings := make([]float64, len(u.R0))
		for i, change := range u.R0 {
			loadings[i] = kernel.Dot(change, relation) / kernel.Dot(relation, relation)
		}
		u.Loadings = append(u.Loadings, loadings)
	}
	return u, ctx.Err()
}

// Relations returns the columns of levels times each of some vectors, which have an element
// for each column. It stops short if ctx is done.
func Relations(ctx context.Context, levels, vectors [][]float64) [][]float64 {
	if len(levels) == 0 {
		return nil
	}
	return combine(ctx, levels, vectors)
}

// levelsAt returns Z1 with its levels and its trend at lag 1, or at the order of the VAR.
func (a *Analysis) levelsAt(oldest bool) [][]float64 {
	lag := 1
	if oldest {
		lag = a.lags
	}
	var z1 [][]float64
	for _, y := range a.series {
		z1 = append(z1, a.sample.Lag(y, lag))
	}
	switch a.Trend {
	case RestrictedConstant:
		z1 = append(z1, a.sample.Intercept())
	case RestrictedTrend:
		z1 = append(z1, design.Less(a.sample.Trend(), float64(lag)))
	}
	return z1
}

// regressEach returns the residuals and the coefficients of each of ys on x.
func regressEach(ctx context.Context, x, ys [][]float64) (residuals, coef [][]float64, err error) {
	for _, y := range ys {
		fit, err := lsq.Regress(ctx, x, y, nil)
		if err != nil {
			return nil, nil, err
		}
		if len(fit.Aliased) > 0 {
			return nil, nil, errors.New("the variables are too close to collinear; drop one or use fewer lags")
		}
		residuals = append(residuals, fit.Residuals(x, y))
		coef = append(coef, fit.Coef)
	}
	return residuals, coef, nil
}
