package dlm

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/formula"
	"github.com/tsl-lang/tsl/builtins/internal/series"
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

func (in input) regressors() []string { return namesOf(in.X) }

func namesOf(all []dlm.Series) []string {
	return value.Map(all, func(s dlm.Series) string { return s.Name })
}

func given(c *eval.Call, name string) bool { return c.Has(name) && c.Opt(name) != nil }

func isDated(v value.Value) bool { return value.Inherits(v, "ts") || value.Inherits(v, "zoo") }

// readInput reads formula and data, or else x and y under the given names.
func readInput(c *eval.Call, xName, yName string) input {
	x, y := given(c, "x"), given(c, "y")
	switch {
	case x && value.Inherits(c.Arg("x"), "formula"):
		panic(value.Errorf("x is a formula; name it, as in %s(formula = y ~ x, data = d, ...)", c.Name()))
	case given(c, "formula") && (x || y):
		panic(value.Errorf("give formula and data, or x and y, but not both; name the other arguments, as in q = 2"))
	case given(c, "formula"):
		return readFormula(c)
	case !x || !y:
		panic(value.Errorf("there are no series to fit; give formula and data, or x and y"))
	case given(c, "data"):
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
	x, y := series.Single(c, "x"), series.Single(c, "y")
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
	frame := series.Open(c).Frame(formula.Arg(c, "formula"))
	terms := frame.Terms
	if !terms.HasResponse || len(terms.Terms) == 0 {
		panic(value.Errorf("formula needs a response and at least one regressor, as in y ~ x"))
	}
	variable := func(term formula.Term) dlm.Series {
		name, v := terms.Label(term), frame.Columns[term[0]]
		if _, width := value.Shape(v); len(term) > 1 || width != 1 || value.Inherits(v, "Date") {
			panic(value.Errorf("the term %s must be one numeric series; write a product as I(a * b), and leave out dates", name))
		}
		return dlm.Series{Name: name, Values: formula.Numbers(c, name, v)}
	}
	in := input{Data: dlm.Data{Y: variable(formula.Term{0}), X: value.Map(terms.Terms, variable)}, noIntercept: !terms.Intercept}
	if slices.Contains(in.regressors(), in.Y.Name) {
		panic(value.Errorf("%s is the response and cannot be a regressor too; ardlDlm() adds its lags", in.Y.Name))
	}
	if given(c, "data") && isDated(c.Arg("data")) {
		in.dated = c.Arg("data")
	} else if isDated(frame.Columns[0]) {
		in.dated = frame.Columns[0]
	}
	return in
}

// readLevels reads the formula of an error-correction model.
func readLevels(c *eval.Call) input {
	if given(c, "data") && value.Inherits(c.Arg("data"), "formula") {
		panic(value.Errorf("data comes first, then the formula; write %s(data = d, formula = y ~ x)", c.Name()))
	}
	in := readFormula(c)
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

func readOrder(c *eval.Call, name string, least int) int { return whole(name, c.Float(name), least) }

// lagsTo lists the lags from first to last, which comes from the argument name.
func (in input) lagsTo(name string, first, last int) []int {
	if n := len(in.Y.Values); last >= max(n, 1) {
		panic(value.Errorf("%s asks for lag %d, but the series have only %s; use fewer lags", name, last, series.Counted(n, "row")))
	}
	return dlm.Span(first, last)
}

// readChoice returns the option that the first element of an argument names, in any case of letters.
func readChoice(c *eval.Call, name string, options ...string) string {
	if words, ok := c.Arg(name).(*value.Character); ok && words.Len() > 0 {
		if i := indexFold(options, words.Data[0]); i >= 0 {
			return options[i]
		}
	}
	panic(c.Refuse(name, `one of "`+strings.Join(options, `", "`)+`"`))
}

func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
}

func readOwnRows(c *eval.Call) bool { return readChoice(c, "sample", "common", "own") == "own" }

// removalParts returns remove$p and remove$q.
func removalParts(c *eval.Call) (p, q value.Value) {
	v := c.Arg("remove")
	names := slices.Sorted(slices.Values(value.Names(v)))
	if v.Len() > 0 && (v.Kind() != value.KindList || !slices.Contains([]string{"p", "q", "p q"}, strings.Join(names, " "))) {
		panic(value.Errorf("remove must be a list of p, the lags to drop by regressor, and q, those of y, as in list(p = list(x = 1), q = 2)"))
	}
	return value.Get(v, "p"), value.Get(v, "q")
}

// byRegressor reads a list of lags with the names of some regressors.
func byRegressor(c *eval.Call, param string, v value.Value, names []string) [][]float64 {
	lags := make([][]float64, len(names))
	if v.Len() == 0 {
		return lags
	}
	list, ok := v.(*value.List)
	if !ok || value.Names(v) == nil || slices.Contains(value.Names(v), "") {
		panic(value.Errorf("%s must be a list that names each series, as in list(%s = 1)", param, names[0]))
	}
	for _, f := range value.Fields(list) {
		j := series.Find(param, f.Name, names)
		lags[j] = append(lags[j], numbersIn(c, param, f.Value)...)
	}
	return lags
}

// removals is byRegressor for the fits, which take any name if there is one regressor.
func (in input) removals(c *eval.Call, param string, v value.Value) [][]float64 {
	if len(in.X) == 1 {
		return [][]float64{numbersIn(c, param, v)}
	}
	return byRegressor(c, param, v, in.regressors())
}

// numbersIn returns the numbers in a vector, a list or a data frame.
func numbersIn(c *eval.Call, param string, v value.Value) (numbers []float64) {
	parts := []value.Value{v}
	if list, ok := v.(*value.List); ok {
		parts = value.Leaves(c, list)
	}
	for _, part := range parts {
		if part != value.Null && !value.IsNumeric(part) {
			panic(value.Errorf("%s must hold numbers, not %s", param, value.Describe(part)))
		}
		numbers = append(numbers, value.AsFloats(c, part)...)
	}
	return numbers
}

// takeIntercept drops the intercept for a lag of -1, and returns the other lags.
func (in *input) takeIntercept(c *eval.Call, gone []float64) []float64 {
	rest := slices.DeleteFunc(slices.Clone(gone), func(lag float64) bool { return lag == -1 })
	if len(rest) < len(gone) {
		if in.noIntercept = in.noIntercept || in.vectors; !in.vectors {
			c.Warnf("-1 in remove is ignored with a formula; write - 1 in the formula to drop the intercept")
		}
	}
	return rest
}

// without returns the lags of a series that are not gone, and warns of one that it never had.
func without(c *eval.Call, name string, lags []int, gone []float64) []int {
	named := map[float64]bool{}
	for _, lag := range gone {
		named[lag] = true
	}
	kept := slices.DeleteFunc(slices.Clone(lags), func(lag int) bool {
		defer delete(named, float64(lag))
		return named[float64(lag)]
	})
	if i := slices.IndexFunc(gone, func(lag float64) bool { return named[lag] || math.IsNaN(lag) }); i >= 0 {
		c.Warnf("remove names lag %s of %s, which the model does not have; it is ignored", value.NumberText(gone[i], 7, 0), name)
	}
	return kept
}
