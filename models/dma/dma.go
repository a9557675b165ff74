// Package dma fits regressions with time-varying parameters, and averages them
// as in Raftery, Kárný and Ettler (2010), Technometrics 52, with the variants
// that Drachal describes in "Dynamic Model Averaging in Economics and Finance
// with fDMA: A Package for R".
//
//	dma.go        Average and Grid; the result
//	options.go    the data, the options and their checks
//	tvp.go        single filters; rolling.go restarts them on a moving window
//	models.go     sets of models
//	prior.go      the first variances of the coefficients
//	scores.go     scores other than the density
//	weights.go    the recursion of the weights; Google probabilities
//	bank.go       the filters of a set of models, in blocks of eight
//	plan.go       the memory that a grid needs, and its division into sweeps
//	sweep.go      the order of work: tiles of periods, chunks of blocks
//	report.go     from weights to a result; choose.go has selection and the median model
//	window.go     the dynamic Occam's window; cohort.go keeps its filters
//	rescale.go    Standardize, Normalize, Shares
//
// The Kalman step is in internal/lanes. No result depends on the number of cores.
//
// A matrix is a slice of columns. One with a column for each variable has the
// constant first, and then the regressors.
package dma

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/work"
)

// Fit is a model average, with an entry or a row for each period. Means are
// under the weights that the period reports.
type Fit struct {
	Forecast  []float64
	Inclusion [][]float64 // for each variable, the weight of the models that have it
	Coef      [][]float64 // the mean of the coefficients that made the forecast
	Size      []float64   // the mean number of variables
	Lambda    []float64   // the mean forgetting factor

	// Models are those averaged; under a Window, those of the last period.
	Models *Models
	// Scores are those of the last period: all models under the first lambda,
	// then all under the next.
	Scores []float64
	// Chosen is the weight of the reported filter, under Best or Median.
	Chosen []float64
	// Weights, for each model, and Forecasts, for each filter, are there under
	// Mean with KeepSeries. Each holds one column of periods after another.
	Weights, Forecasts []float64
	// Counts is the number of models in each period, under a Window.
	Counts []int
}

// Average runs a filter (see TVP) for each model and each of the lambdas, and
// combines their forecasts. From p in proportion to the models' prior, in each
// period, with c = SmallC,
//
//	w = (p^alpha + c) / sum(p^alpha + c)
//	p = w score / sum(w score)
//
// and the period is reported with w, which has not seen its y.
func Average(ctx context.Context, d Data, alpha float64, lambdas []float64, o Options) (*Fit, error) {
	fits, err := Grid(ctx, d, []float64{alpha}, [][]float64{lambdas}, o)
	if err != nil {
		return nil, err
	}
	return fits[0][0], nil
}

// Grid is Average for each alpha i and each set of lambdas j, as result[i][j].
// The alphas share their filters, so they cost far less than separate calls.
func Grid(ctx context.Context, d Data, alphas []float64, lambdas [][]float64, o Options) ([][]*Fit, error) {
	if err := o.check(d, alphas, lambdas); err != nil {
		return nil, err
	}
	fits := make([][]*Fit, len(alphas))
	for i := range fits {
		fits[i] = make([]*Fit, len(lambdas))
	}
	if err := work.Reserve(ctx, resultBytes(d)*float64(len(alphas)*len(lambdas))); err != nil {
		return nil, err
	}
	p := newProblem(d, o)
	if o.Window != nil {
		return fits, p.windows(ctx, fits, alphas, lambdas)
	}
	return fits, p.averages(ctx, fits, alphas, lambdas)
}

// problem is the checked data and options, which all fits of a grid share.
type problem struct {
	Data
	Options
	n, vars int
	z       []float64 // the constant and the regressors, by rows
	tiny    float64   // what stands in for a score or a product of 0
}

func newProblem(d Data, o Options) *problem {
	p := &problem{Data: d, Options: o, n: len(d.Y), vars: len(d.X) + 1}
	p.tiny = tiny(p.vars)
	p.z = make([]float64, p.n*p.vars)
	for t := range p.n {
		p.z[t*p.vars] = 1
		for j, x := range d.X {
			p.z[t*p.vars+j+1] = x[t]
		}
	}
	return p
}

func tiny(variables int) float64 { return max(math.Ldexp(0.001, -variables), leastWeight) }

// smallC is the constant of the weights, for so many lambdas.
func (p *problem) smallC(lambdas int) float64 {
	if p.SmallC != nil {
		return *p.SmallC
	}
	return math.Ldexp(0.001/float64(lambdas), -len(p.X))
}

// resultBytes is the size of the fields that every Fit has.
func resultBytes(d Data) float64 { return 8 * float64(len(d.Y)) * float64(2*len(d.X)+6) }

// Predict multiplies each of the n rows of the regressors x, behind a 1, by the
// same row of coef. If coef has one row, that serves for all.
func Predict(coef, x [][]float64, n int) []float64 {
	out := make([]float64, n)
	for t := range out {
		row := min(t, len(coef[0])-1)
		out[t] = coef[0][row]
		for j, column := range x {
			out[t] += column[t] * coef[j+1][row]
		}
	}
	return out
}
