// Package results has small helpers between an estimator and the user: vectors
// with NA where an estimator has NaN, and numbers, counts and lists in words.
package results

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// OrNA turns the NaN with which an estimator marks a missing number into NA.
func OrNA(x float64) float64 {
	if math.IsNaN(x) {
		return value.NAReal
	}
	return x
}

// WithNA is OrNA for each of xs. It shares xs if none is NaN, and never changes it.
func WithNA(xs []float64) []float64 {
	if slices.ContainsFunc(xs, math.IsNaN) {
		return value.Map(xs, OrNA)
	}
	return xs
}

// Vector makes a vector of WithNA(xs).
func Vector(xs []float64) *value.Double { return value.New(WithNA(xs)) }

// ByColumns makes a matrix, with NA for NaN, from one or more columns. The names may be nil.
func ByColumns(columns [][]float64, rowNames, colNames []string) *value.Double {
	return value.Matrix(WithNA(slices.Concat(columns...)), len(columns[0]), len(columns), rowNames, colNames)
}

// ByRows is ByColumns from rows, of which there may be none if the columns have names.
func ByRows(rows [][]float64, rowNames, colNames []string) *value.Double {
	cols := len(colNames)
	if colNames == nil {
		cols = len(rows[0])
	}
	return value.MatrixOf(len(rows), cols, rowNames, colNames, func(i, j int) float64 {
		return OrNA(rows[i][j])
	})
}

// Covariance makes the covariance matrix of some named estimates.
func Covariance(names []string, cov [][]float64) *value.Double {
	return value.Matrix(slices.Concat(cov...), len(names), len(names), names, names)
}

// StdErrors returns the roots of the diagonal of a k by k matrix.
func StdErrors(cov []float64, k int) []float64 {
	errors := make([]float64, k)
	for j := range errors {
		errors[j] = math.Sqrt(cov[j*k+j])
	}
	return errors
}

// Texts converts the values of an estimator's option to plain strings.
func Texts[T ~string](xs []T) []string { return value.Map(xs, func(x T) string { return string(x) }) }

// Every takes element first of each stride elements.
func Every(xs []float64, first, stride int) []float64 {
	var out []float64
	for i := first; i < len(xs); i += stride {
		out = append(out, xs[i])
	}
	return out
}
