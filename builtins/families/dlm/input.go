package dlm

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

// input is the series of a call.
type input struct {
	dlm.Data
	vectors       bool // they came as x and y
	noIntercept   bool
	dated         value.Value // the time of each period, or nil
	formula, data value.Value // as they were given, or nil
	source        *sample.Source
	layout        sample.Layout  // the row of the data in each period of the series
	frame         *formula.Frame // or nil
}

// layOut puts the series in consecutive periods.
func (in input) layOut(source *sample.Source) input {
	in.source, in.layout = source, source.Layout(len(in.Y.Values))
	in.dated = source.When(in.layout)
	in.Y.Values = in.layout.Series(in.Y.Values)
	for j, x := range in.X {
		in.X[j].Values = in.layout.Series(x.Values)
	}
	return in
}

// numbers gives the rows in some periods as the user counts them, from 0.
func (in input) numbers(periods []int) []int { return in.source.Numbers(in.layout.Rows(periods)) }

// span names the ends of some periods.
func (in input) span(periods []int) string {
	ends := []int{periods[0], periods[len(periods)-1]}
	return in.source.Dated(in.layout.Rows(ends)).Span(in.numbers(ends))
}

// doubts are the cautions of a model on some periods, with these longest lags.
func (in input) doubts(periods []int, lags ...int) (d fit.Doubts) {
	d.Add(in.source.Cautions(in.layout.Rows(periods), lags...)...)
	return d
}

// searchDoubts are those of a search among models, which may lag any complete period.
func (in input) searchDoubts() fit.Doubts {
	complete := value.Which(len(in.Y.Values), func(t int) bool {
		return !math.IsNaN(in.Y.Values[t]) && !slices.ContainsFunc(in.X, func(x dlm.Series) bool {
			return math.IsNaN(x.Values[t])
		})
	})
	return in.doubts(complete[min(1, len(complete)):], 1)
}

type timeArg struct {
	Time args.Lazy `arg:"time = NULL"`
}

func (in input) regressors() []string { return sample.Names(in.X) }

func (in input) describe() string { return in.Y.Name + " on " + strings.Join(in.regressors(), ", ") }

func (in input) responseColumn() string {
	if in.vectors {
		return vectorColumn
	}
	return in.Y.Name
}

type formulaArgs struct {
	Formula args.Arg `arg:"formula"`
	Data    args.Arg `arg:"data"`
}

type vectorArgs struct {
	X args.Arg `arg:"x"`
	Y args.Arg `arg:"y"`
}

// seriesArgs are the two ways to give the series of a fit.
type seriesArgs struct {
	formulaArgs
	vectorArgs
}

// levelsArgs give the series of an error-correction model.
type levelsArgs struct {
	Data    args.Arg `arg:"data"`
	Formula args.Arg `arg:"formula"`
}

// rowsArg says on which rows a search scores its candidates.
type rowsArg struct {
	Rows string `arg:"sample = 'common'" of:"common own" is:"caseless"`
}

func (a rowsArg) own() bool { return a.Rows == "own" }

// opener is sample.Open, or sample.OpenUnbroken.
type opener func(*eval.Call) *sample.Source

// read takes formula and data, or else x and y under the given names.
func (a seriesArgs) read(c *eval.Call, open opener, xName, yName string) input {
	x, y := a.X.Given(), a.Y.Given()
	switch {
	case x && value.Inherits(a.X.Value(), "formula"):
		panic(value.Errorf("x is a formula; name it, as in %s(formula = y ~ x, data = d, ...)", c.Name()))
	case a.Formula.Given() && (x || y):
		panic(value.Errorf("give formula and data, or x and y, but not both; " +
			"name the other arguments, as in q = 2"))
	case a.Formula.Given():
		return a.readFormula(c, open(c))
	case !x || !y:
		panic(value.Errorf("there are no series to fit; give formula and data, or x and y"))
	case a.Data.Given():
		panic(value.Errorf("data goes with formula; with x and y give the series themselves, " +
			"as in x = d$price"))
	}
	in := a.readPair(xName, yName)
	source := open(c)
	source.Take(len(in.Y.Values), a.Y, a.X)
	return in.layOut(source)
}

// readPair reads x and y.
func (a vectorArgs) readPair(xName, yName string) input {
	x, y := sample.Single(a.X), sample.Single(a.Y)
	if len(x) != len(y) {
		panic(value.Errorf("x has %d values, but y has %d; give series of one length", len(x), len(y)))
	}
	return input{
		Data:    dlm.Data{Y: dlm.Series{Name: yName, Values: y}, X: []dlm.Series{{Name: xName, Values: x}}},
		vectors: true,
	}
}

func (a formulaArgs) readFormula(c *eval.Call, source *sample.Source) input {
	frame := source.Frame(formula.Arg(c, "formula"))
	terms := frame.Terms
	if !terms.HasResponse || len(terms.Terms) == 0 {
		panic(value.Errorf("formula needs a response and at least one regressor, as in y ~ x"))
	}
	y := dlm.Series{Name: terms.Label(formula.Term{0}), Values: frame.Response(c.Thread)}
	if value.Inherits(frame.Columns[0], "Date") {
		panic(value.Errorf("the response %s holds dates, but must be one numeric series", y.Name))
	}
	x := sample.Named(sample.Regressors(c.Thread, frame, sample.Advice{OwnLags: "ardlDlm() adds its lags"}))
	in := input{
		Data:        dlm.Data{Y: y, X: x},
		noIntercept: !terms.Intercept,
		formula:     a.Formula.Value(),
		data:        a.Data.Opt(),
		frame:       frame,
	}
	return in.layOut(source)
}

func (a levelsArgs) read(c *eval.Call) input {
	if a.Data.Given() && value.Inherits(a.Data.Value(), "formula") {
		panic(value.Errorf("data comes first, then the formula; write %s(data = d, formula = y ~ x)", c.Name()))
	}
	in := formulaArgs{a.Formula, a.Data}.readFormula(c, sample.OpenUnbroken(c))
	if in.noIntercept {
		c.Warnf("- 1 in the formula has no effect here; case = 1 in ardlBound() leaves out the intercept")
	}
	return in
}

// whole rounds an order or a horizon, which the argument name holds.
func whole(name string, x float64, least int) int {
	rounded := math.RoundToEven(x)
	if !(rounded >= float64(least)) {
		panic(value.Errorf("%s is %s, but must be at least %d", name, value.NumberText(x, 7, 0), least))
	} else if rounded > math.MaxInt32 {
		panic(value.Errorf("%s is %s, which is too large", name, value.NumberText(x, 7, 0)))
	}
	return int(rounded)
}

// lagsTo lists the lags from first to last, which comes from the argument name.
func (in input) lagsTo(name string, first, last int) []int {
	if n := len(in.Y.Values); last >= max(n, 1) {
		panic(value.Errorf("%s asks for lag %d, but the series have only %s; use fewer lags",
			name, last, results.Counted(n, "row")))
	}
	return value.Span(first, last+1)
}
