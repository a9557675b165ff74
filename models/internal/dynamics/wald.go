package dynamics

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Wald tests that the same coefficients are zero in some equations that have the same regressors.
// Their covariance is then E ⊗ V, and the statistic is trace(B' V⁻¹ B E⁻¹).
//
// b has the tested coefficients of each equation. V, the tested block of (X'X)⁻¹, is the inner
// products of the columns of spread, and the errors' covariance E is those of shocks. Neither
// is formed, since that would square its condition number.
func Wald(ctx context.Context, b, spread, shocks [][]float64) (float64, error) {
	v, err := lsq.Compress(ctx, spread, nil)
	if err != nil {
		return 0, err
	}
	e, err := lsq.Compress(ctx, shocks, nil)
	if err != nil {
		return 0, err
	}
	byEquation := linalg.FromColumns(b).Columns()
	for _, coefficients := range byEquation {
		linalg.Forward(v, coefficients)
	}
	statistic := 0.0
	for _, acrossEquations := range linalg.FromColumns(byEquation).T().Columns() {
		linalg.Forward(e, acrossEquations)
		statistic += kernel.Dot(acrossEquations, acrossEquations)
	}
	return statistic, nil
}
