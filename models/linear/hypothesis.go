package linear

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Block copies the rows and columns at some positions of a square matrix.
func Block(m [][]float64, positions []int) [][]float64 {
	block := lsq.NewMatrix(len(positions), len(positions))
	for j, column := range positions {
		for i, row := range positions {
			block[j][i] = m[column][row]
		}
	}
	return block
}

// Hypothesis says that each row, times the coefficients, equals its target.
type Hypothesis struct {
	Rows    [][]float64
	Targets []float64
}

// Zero is the hypothesis that the coefficients at some positions, among k, are zero.
func Zero(k int, positions []int) Hypothesis {
	h := Hypothesis{lsq.NewMatrix(k, len(positions)), make([]float64, len(positions))}
	for i, at := range positions {
		h.Rows[i][at] = 1
	}
	return h
}

// Wald returns (R b - r)' (R V R')⁻¹ (R b - r), which is chi-squared with a degree of freedom for each row.
func (h Hypothesis) Wald(ctx context.Context, b []float64, cov [][]float64) (float64, error) {
	if len(h.Rows) == 0 || len(h.Targets) != len(h.Rows) || len(cov) != len(b) {
		return 0, errors.New("a hypothesis needs at least one row, a target for each, " +
			"and a covariance of all the coefficients")
	}
	gaps := make([]float64, len(h.Rows))
	for i, row := range h.Rows {
		if len(row) != len(b) {
			return 0, errors.New("each row of a hypothesis needs a number for each coefficient")
		}
		gaps[i] = kernel.Dot(row, b) - h.Targets[i]
	}
	independent, err := lsq.Regress(ctx, h.Rows, make([]float64, len(b)), nil)
	if err != nil {
		return 0, err
	}
	if len(independent.Aliased) > 0 {
		return 0,
			errors.New("one restriction is empty, or follows from or contradicts the others; leave it out")
	}
	v, err := lsq.Transform(ctx, h.Rows, cov)
	if err != nil {
		return 0, err
	}
	w, err := lsq.Wald(ctx, gaps, v)
	if err == nil && math.IsNaN(w) {
		err = errors.New("the covariance of the restrictions is singular or missing, " +
			"so they cannot be tested together; test fewer")
	}
	return w, err
}
