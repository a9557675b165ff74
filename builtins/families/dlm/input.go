package dlm

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

// input is the series of a call.
type input struct {
	dlm.Data
	vectors     bool // they came as x and y
	noIntercept bool
	dated       value.Value // a ts, zoo or xts with their times, or nil
}

func (in input) regressors() []string { return sample.Names(in.X) }

func isDated(v value.Value) bool { return value.Inherits(v, "ts") || value.Inherits(v, "zoo") }

// readInput reads formula and data, or else x and y under the given names.
func readInput(c *eval.Call, xName, yName string) input {
	x, y := c.Given("x"), c.Given("y")
	switch {
	case x && value.Inherits(c.Arg("x"), "formula"):
		panic(value.Errorf("x is a formula; name it, as in %s(formula = y ~ x, data = d, ...)", c.Name()))
	case c.Given("formula") && (x || y):
		panic(value.Errorf("give formula and data, or x and y, but not both; name the other arguments, as in q = 2"))
	case c.Given("formula"):
		return readFormula(c)
	case !x || !y:
		panic(value.Errorf("there are no series to fit; give formula and data, or x and y"))
	case c.Given("data"):
		panic(value.Errorf("data goes with formula; with x and y give the series themselves, as in x = d$price"))
	}
	in, aligned := readPair(c, xName, yName)
	if !aligned {
		c.Warnf("x and y have different times, but are paired by position; use window() to align them")
	}
	return in
}

// readPair reads x and y, and tells whether any times that both have agree.
func readPair(c *eval.Call, xName, yName string) (in input, aligned bool) {
	x, y := sample.Single(c, "x"), sample.Single(c, "y")
	if len(x) != len(y) {
		panic(value.Errorf("x has %d values, but y has %d; give series of one length", len(x), len(y)))
	}
	in = input{Data: dlm.Data{Y: dlm.Series{Name: yName, Values: y}, X: []dlm.Series{{Name: xName, Values: x}}}, vectors: true}
	var times [][]float64
	for _, v := range []value.Value{c.Arg("x"), c.Arg("y")} {
		if isDated(v) {
			in.dated, times = v, append(times, value.AsFloats(c, c.Invoke("time", v)))
		}
	}
	return in, len(times) < 2 || slices.EqualFunc(times[0], times[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-5 })
}

func readFormula(c *eval.Call) input {
	frame := sample.Open(c).Frame(formula.Arg(c, "formula"))
	terms := frame.Terms
	if !terms.HasResponse || len(terms.Terms) == 0 {
		panic(value.Errorf("formula needs a response and at least one regressor, as in y ~ x"))
	}
	y := dlm.Series{Name: terms.Label(formula.Term{0}), Values: frame.Response(c.Thread)}
	if value.Inherits(frame.Columns[0], "Date") {
		panic(value.Errorf("the response %s holds dates, but must be one numeric series", y.Name))
	}
	x := sample.Named(sample.Regressors(c.Thread, frame, sample.Advice{OwnLags: "ardlDlm() adds its lags"}))
	in := input{Data: dlm.Data{Y: y, X: x}, noIntercept: !terms.Intercept}
	if c.Given("data") && isDated(c.Arg("data")) {
		in.dated = c.Arg("data")
	} else if isDated(frame.Columns[0]) {
		in.dated = frame.Columns[0]
	}
	return in
}

// readLevels reads the formula of an error-correction model.
func readLevels(c *eval.Call) input {
	if c.Given("data") && value.Inherits(c.Arg("data"), "formula") {
		panic(value.Errorf("data comes first, then the formula; write %s(data = d, formula = y ~ x)", c.Name()))
	}
	in := readFormula(c)
	if in.noIntercept {
		c.Warnf("- 1 in the formula has no effect here; case = 1 in ardlBound() leaves out the intercept")
	}
	return in
}
