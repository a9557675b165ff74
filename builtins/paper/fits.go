package paper

import (
	"math"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Column is one column of estimates.
type Column struct {
	Head  string // the quantile or equation, if the fit has several columns
	Terms []Term
	Foot  []Fact
}

// Term is one coefficient. Those of one Block and Name share a row.
type Term struct {
	Block, Name  string
	Estimate, SE float64
	P            float64 // NaN for no stars
}

// Terms makes a block's terms, with t tests on df degrees of freedom, which may be infinite.
func Terms(block string, names []string, estimates, errors []float64, df float64) []Term {
	p := regress.CoefTable(names, estimates, errors, df).Data[3*len(names):]
	terms := make([]Term, len(names))
	for i, name := range names {
		terms[i] = Term{block, name, estimates[i], errors[i], p[i]}
	}
	return terms
}

// Fact is a line of the foot: Text, or if that is empty Number, rounded.
type Fact struct {
	Name, Text string
	Number     float64
}

// The names of the facts that several families have, which come first and in this order.
const (
	Observations   = "Observations"
	RSquared       = "R-squared"
	AIC            = "AIC"
	BIC            = "BIC"
	LagOrders      = "Lag orders"
	standardErrors = "Standard errors"
)

// Count makes a fact of a whole number.
func Count(name string, n int) Fact { return Fact{Name: name, Text: strconv.Itoa(n)} }

// Orders makes the fact of several lag orders.
func Orders(orders ...int) Fact {
	return Fact{Name: LagOrders, Text: "(" + results.JoinInts(orders, ", ") + ")"}
}

// Errors makes the fact that names the kind of standard errors.
func Errors(kind string) Fact { return Fact{Name: standardErrors, Text: kind} }

// Facts gives those of the observations, R-squared, AIC and BIC that the methods of a fit have.
func Facts(c *eval.Call, fit value.Value) []Fact {
	var facts []Fact
	for _, ask := range [][2]string{{Observations, "nobs"}, {RSquared, "summary"}, {AIC, "AIC"}, {BIC, "BIC"}} {
		v := value.Null
		if c.Try(func() { v = c.Invoke(ask[1], fit) }) == nil && ask[0] == RSquared {
			v = value.Get(v, "r.squared")
		}
		if !value.IsNumeric(v) || v.Len() != 1 {
			continue
		}
		fact := Fact{Name: ask[0], Number: value.AsFloats(c, v)[0]}
		if fact.Name == Observations {
			fact.Text = strconv.FormatFloat(fact.Number, 'f', -1, 64)
		}
		facts = append(facts, fact)
	}
	return facts
}

// Plain gives the columns of any fit, from its coef and vcov. A matrix of
// coefficients gives one for each of its columns.
func Plain(c *eval.Call, fit value.Value) []Column {
	coef := c.Invoke("coef", fit)
	if !value.IsNumeric(coef) || coef.Len() == 0 {
		panic(value.Errorf("%s has no coefficients; give fits that have coef and vcov, or one data frame, matrix or test by itself", value.Describe(fit)))
	}
	b, v := value.AsFloats(c, coef), value.AsFloats(c, c.Invoke("vcov", fit))
	if len(v) != len(b)*len(b) {
		panic(value.Errorf("vcov of a fit has %d entries for its %d coefficients", len(v), len(b)))
	}
	errors := results.StdErrors(v, len(b))
	df := math.Inf(1)
	if given := value.Get(fit, "df.residual"); value.IsNumeric(given) && given.Len() == 1 {
		df = value.AsFloats(c, given)[0]
	}
	rows, names, heads := len(b), value.Names(coef), []string{""}
	if value.IsMatrix(coef) {
		rows, names = value.Dim(coef)[0], value.DimNames(coef, 0)
		heads = orNumbers(value.ColNames(coef), len(b)/rows)
	}
	columns, foot := make([]Column, len(heads)), Facts(c, fit)
	for j, head := range heads {
		columns[j] = Column{head, Terms("", orNumbers(names, rows), b[j*rows:][:rows], errors[j*rows:][:rows], df), foot}
	}
	return columns
}

func orNumbers(names []string, n int) []string {
	if names == nil {
		return value.Numbered(n)
	}
	return names
}

func linearColumns(c *eval.Call, fit value.Value) []Column {
	columns := Plain(c, fit)
	columns[0].Foot = append(columns[0].Foot, Errors("OLS"))
	return columns
}
