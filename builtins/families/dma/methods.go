package dma

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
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
		panic(value.Errorf(`type is missing; give "backward" for each period's own coefficients, ` +
			`or "forward" for those of the last`))
	}
	forward := *a.Type == "forward"
	x := a.Fit.readNewdata(a.Newdata)
	coef := a.Fit.Coef.Columns()
	periods := a.Fit.Nobs()
	regressors := len(coef) - 1
	if v := a.Newdata.Value(); forward && value.Dim(v) == nil &&
		!value.IsObject(v) && x.Rows == regressors && len(x.Columns) == 1 {
		x = x.AsRow()
	}
	switch {
	case len(x.Columns) != regressors:
		panic(value.Errorf("newdata must have a column for each of the %d regressors, "+
			"and none for the constant, but it has %d",
			regressors, len(x.Columns)))
	case forward:
		coef = value.Map(coef, func(column []float64) []float64 { return column[periods-1:] })
	case x.Rows != periods:
		panic(value.Errorf(`with type = "backward" newdata must have a row for each of the %d periods, `+
			`but it has %d`, periods, x.Rows))
	}
	c.Reserve(x.Rows, 8)
	return value.New(dma.Predict(coef, x.Columns, x.Rows))
}

// readNewdata takes the columns that bear the names of the fit's regressors, and failing that all, by position.
func (f *average) readNewdata(a args.Arg) onestep.Table {
	v := a.Value()
	wanted := f.Coef.ColNames[1:]
	given := value.ColNames(v)
	if value.IsFrame(v) || value.Dim(v) == nil && !value.IsObject(v) && v.Len() == len(wanted) {
		given = value.Names(v)
	}
	at := value.Map(wanted, func(name string) int { return slices.Index(given, name) })
	if len(slices.Compact(slices.Sorted(slices.Values(at)))) < len(at) ||
		slices.Contains(at, -1) || len(at) == 0 {
		unnamed := slices.Equal(wanted, sample.FillNames(nil, len(wanted), "X"))
		if given != nil && !unnamed && !slices.Equal(given, wanted) && len(given) == len(wanted) {
			a.Call.Warnf("newdata has the columns %s, but the fit has %s; they are taken by position",
				strings.Join(given, ", "), strings.Join(wanted, ", "))
		}
		return onestep.ReadTable(a)
	}
	newdata := v
	if value.Dim(v) != nil || value.IsFrame(v) {
		newdata = sample.ReadNewdata(a).List
	}
	columns := value.Map(at, func(j int) []float64 {
		return formula.Numbers(a.Call, "column "+given[j]+" of newdata", value.AsItems(a.Call, newdata)[j])
	})
	return onestep.Table{Rows: len(columns[0]), Columns: columns}
}

// reduce drops the fields that grow with the number of models.
func (f *average) reduce() {
	f.Weights = onestep.Missing()
	f.Forecasts = onestep.Missing()
	f.Scores = onestep.Missing()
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
