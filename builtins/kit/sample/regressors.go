package sample

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Advice is the way out that a family offers for a term that cannot be a regressor.
type Advice struct {
	OwnLags string // how to get lags of the response
	Time    bool   // the argument time takes dates
	Exog    bool   // the argument exog takes dummies and interactions
}

// Regressors returns each term on the right of a formula as one numeric series, to be lagged.
func Regressors(t *eval.Thread, f *formula.Frame, advice Advice) (names []string, columns [][]float64) {
	product := "write a product as I(a * b)"
	if advice.Exog {
		product += ", or put it in exog"
	}
	for _, term := range f.Terms.Terms {
		name, v := f.Terms.Label(term), f.Columns[term[0]]
		switch _, width := value.Shape(v); {
		case len(term) > 1:
			panic(value.Errorf("the interaction %s cannot be a regressor, which must be one numeric series; %s", name, product))
		case term[0] == 0 && f.Terms.HasResponse:
			panic(value.Errorf("%s is the dependent variable and cannot be a regressor too; %s", name, advice.OwnLags))
		case value.Inherits(v, "Date") && advice.Time:
			panic(value.Errorf("the regressor %s holds dates; give it as time = %[1]s, or use case = 5 for a trend", name))
		case value.Inherits(v, "Date"):
			panic(value.Errorf("the regressor %s holds dates; leave it out of the formula", name))
		case advice.Exog && !value.IsNumeric(v) && formula.BadCell(v) == "":
			panic(value.Errorf("the regressor %s is %s, but must be numeric; for dummies put it in exog, as in exog = ~ %[1]s", name, value.Describe(v)))
		case width != 1:
			panic(value.Errorf("the regressor %s has %d columns; give each as a term of its own", name, width))
		}
		names, columns = append(names, name), append(columns, formula.Numbers(t, name, v))
	}
	return names, columns
}

// Exog returns the columns of a one-sided formula as lm would expand them
// beside an intercept, without that intercept.
func Exog(t *eval.Thread, f *formula.Frame) (names []string, columns [][]float64) {
	f.Terms.Intercept = true
	d := f.Design(t)
	return d.Names[1:], d.Columns[1:]
}

// ExogFormula reads the argument exog, and the names that it uses. Without one it gives nil.
func ExogFormula(c *eval.Call) (*value.Language, []string) {
	if c.Opt("exog") == nil {
		return nil, nil
	}
	const want = "a one-sided formula such as ~ z + factor(quarter)"
	if v := c.Arg("exog"); v.Kind() != value.KindLanguage && (v.Kind() != value.KindCharacter || !strings.Contains(strings.Join(c.Strings("exog"), ""), "~")) {
		panic(c.Refuse("exog", want))
	}
	f := formula.Arg(c, "exog")
	if left, _ := formula.Sides(f.Expr.(*ast.Call)); left != nil {
		panic(value.Errorf("exog must be %s, with nothing before the ~", want))
	}
	return f, formula.Names(f.Expr)
}
