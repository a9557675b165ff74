package dma

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

type rviArgs struct {
	Fit *average `arg:"dma.object"`
}

func rvi(_ *eval.Call, a rviArgs) value.Value { return a.Fit.Inclusion.Value() }

type predictArgs struct {
	Fit     *average `arg:"object"`
	Newdata args.Arg `arg:"newdata"`
	Type    *string  `arg:"type" of:"backward forward"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	if a.Type == nil {
		panic(value.Errorf(`type is missing; give "backward" for each period's own coefficients, or "forward" for those of the last`))
	}
	forward := *a.Type == "forward"
	x, coef := onestep.ReadTable(a.Newdata), a.Fit.Coef.Columns()
	periods, regressors := a.Fit.Nobs(), len(coef)-1
	if v := a.Newdata.Value(); forward && value.Dim(v) == nil && !value.IsObject(v) && x.Rows == regressors {
		x = x.AsRow()
	}
	switch {
	case len(x.Columns) != regressors:
		panic(value.Errorf("newdata must have a column for each of the %d regressors, and none for the constant, but it has %d",
			regressors, len(x.Columns)))
	case forward:
		coef = value.Map(coef, func(column []float64) []float64 { return column[periods-1:] })
	case x.Rows != periods:
		panic(value.Errorf(`with type = "backward" newdata must have a row for each of the %d periods, but it has %d`, periods, x.Rows))
	}
	c.Reserve(x.Rows, 8)
	return value.New(dma.Predict(coef, x.Columns, x.Rows))
}

// reduce drops the fields that grow with the number of models.
func (f *average) reduce() {
	f.Weights, f.Forecasts, f.Scores = onestep.Missing(), onestep.Missing(), onestep.Missing()
	none := slices.Repeat([]float64{math.NaN()}, f.Inclusion.Cols)
	f.Models = record.ByRows([][]float64{none}, nil, f.Inclusion.ColNames).Value()
}

type reduceArgs struct {
	Result args.Arg `arg:"dma.object"`
}

func reduceSize(c *eval.Call, a reduceArgs) value.Value {
	given := a.Result.Value()
	if f, ok := fit.Of[*average](c, given); ok {
		f.reduce()
		return record.Overlay(given, f)
	}
	g := fit.As[*averageGrid](a.Result, "a result of fDMA() or grid.DMA()")
	for _, f := range slices.Concat(g.Fits...) {
		f.reduce()
	}
	return record.Overlay(given, g)
}

type onevarArgs struct {
	X onestep.Table `arg:"x"`
}

func onevar(c *eval.Call, a onevarArgs) value.Value {
	m := len(a.X.Columns)
	c.Reserve((m+1)*(m+1), 8)
	return modelMatrix(c, dma.OneVariable(m), nil)
}
