// Package rivals makes the simple forecasts that a dynamic model average is judged against.
//
//	rivals.go       a Race, and the Forecast that each of its methods gives
//	regression.go   least squares on the training rows, and on a growing or moving window
//	methods.go      the single methods: naive, OLS, TVP, autoregressions, ARIMA, Markov switching
//	weights.go      weights from information criteria and Google probabilities
//	average.go      averages over models and over windows
//
// A forecast for period t rests on a fit that ends before t, unless it is marked
// Fitted. Filters take their first variances from later data too; see dma.Filter.
//
// A matrix is a slice of columns, and NaN marks what is not there.
package rivals

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma"
)

// Race is the data and the settings that the methods share.
type Race struct {
	dma.Data
	// NoConstant leaves the constant out, unless there are no regressors.
	NoConstant bool
	// Training is the number of first rows on which a method that is estimated once
	// is fitted. With 0 it takes all, and gives fitted values.
	Training int
	// InSample asks every least-squares method, ARIMA and Markov switching for fitted values.
	InSample bool
}

// Forecast is what a method gives.
type Forecast struct {
	Values []float64 // one for each period
	Fitted bool      // whether they have seen the y that they stand for
	// Coef and P, the p-values, have a column for the constant and for each regressor,
	// or for each of Names if there are any. They have a row for each period, or one
	// for each fit. P is nil for a filter. A variable that is left out has 0 and 1.
	Coef, P [][]float64
	Names   []string
	// Criteria, by Criterion, are those of the fit in each row of Coef. Only least squares has them.
	Criteria [][]float64

	// Weights has a column for each model or window of an average, with the rows of Coef.
	Weights [][]float64
	// Inclusion is the weight of the models that have each variable, and Size is
	// its sum over the variables; or in an average over windows, the mean window.
	Inclusion [][]float64
	Size      []float64

	Warnings []string
}

// HasConstant reports whether the fits have one.
func (r Race) HasConstant() bool { return !r.NoConstant || len(r.X) == 0 }

// check is the first step of every method. It will keep so many columns, beside the usual ones.
func (r Race) check(ctx context.Context, columns float64, windows ...int) error {
	n := len(r.Y)
	if err := r.Check(); err != nil {
		return err
	}
	if r.Training < 0 || r.Training > n {
		return fmt.Errorf("the training rows must number from 0 to %d, not %d", n, r.Training)
	}
	for _, w := range windows {
		if w < 1 || w > n {
			return fmt.Errorf("a window must be from 1 to %d, the number of periods, not %d", n, w)
		}
	}
	return work.Reserve(ctx, 8*float64(n)*(columns+float64(4*len(r.X)+12)))
}

// training returns the number of training rows, and whether they are all.
func (r Race) training() (rows int, all bool) {
	if r.Training == 0 || r.InSample {
		return len(r.Y), true
	}
	return r.Training, false
}

func filled(x float64, n int) []float64 { return slices.Repeat([]float64{x}, n) }

func missing(n int) []float64 { return filled(math.NaN(), n) }

func matrixOf(x float64, rows, cols int) [][]float64 {
	return slices.Collect(slices.Chunk(filled(x, rows*cols), rows))
}

// design is the columns of one model.
type design struct {
	columns   [][]float64
	variables []int // of each column; 0 is the constant
	width     int   // the number of variables, in the model or not
}

func (r Race) design(has func(variable int) bool) design {
	d := design{width: len(r.X) + 1}
	if has(0) {
		d.columns = [][]float64{filled(1, len(r.Y))}
		d.variables = []int{0}
	}
	for j, x := range r.X {
		if has(j + 1) {
			d.columns = append(d.columns, x)
			d.variables = append(d.variables, j+1)
		}
	}
	return d
}

func (r Race) fullDesign() design {
	return r.design(func(j int) bool { return j > 0 || r.HasConstant() })
}
