package sample

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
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
		name := f.Terms.Label(term)
		v := f.Columns[term[0]]
		switch _, width := value.Shape(v); {
		case len(term) > 1:
			panic(value.Errorf("the interaction %s cannot be a regressor, which must be one numeric series; %s",
				name, product))
		case term[0] == 0 && f.Terms.HasResponse:
			panic(value.Errorf("%s is the dependent variable and cannot be a regressor too; %s",
				name, advice.OwnLags))
		case value.Inherits(v, "Date") && advice.Time:
			panic(value.Errorf("the regressor %s holds dates; "+
				"give it as time = %[1]s, or use case = 5 for a trend", name))
		case value.Inherits(v, "Date"):
			panic(value.Errorf("the regressor %s holds dates; leave it out of the formula", name))
		case numbersAsText(v):
			panic(value.Errorf("the regressor %s %s", name, textAdvice(name, v)))
		case advice.Exog && !value.IsNumeric(v):
			panic(value.Errorf("the regressor %s is %s, but must be numeric; "+
				"for dummies put it in exog, as in exog = ~ %[1]s", name, value.Describe(v)))
		case width != 1:
			panic(value.Errorf("the regressor %s has %d columns; give each as a term of its own", name, width))
		}
		names = append(names, name)
		columns = append(columns, formula.Numbers(t, name, v))
	}
	return names, columns
}

// numbersAsText reports whether v is text, or a factor with a bad cell, that is mostly numbers.
func numbersAsText(v value.Value) bool {
	texts, isText := v.(*value.Character)
	if !isText || formula.BadCell(v) != "" {
		return formula.BadCell(v) != ""
	}
	return !slices.ContainsFunc(texts.Data, func(text string) bool {
		_, ok := value.ParseNumber(text)
		return !ok
	})
}

func textAdvice(name string, v value.Value) string {
	return "is text" + cmp.Or(formula.BadCell(v), " that holds numbers") +
		"; for numbers write as.numeric(" + name + ")"
}

// Exog returns the columns of a one-sided formula as lm would expand them
// beside an intercept, without that intercept.
func Exog(t *eval.Thread, f *formula.Frame) (names []string, columns [][]float64) {
	f.Terms.Intercept = true
	d := f.Design(t)
	return d.Names[1:], d.Columns[1:]
}

// Exog is the function Exog with its cautions, for a model with or without an intercept.
func (s *Source) Exog(f *formula.Frame, intercept bool) []ardl.Series {
	for _, term := range f.Terms.Terms {
		name := f.Terms.Label(term[:1])
		v := f.Columns[term[0]]
		switch isText := v.Kind() == value.KindCharacter; {
		case isText && numbersAsText(v):
			s.caution("%s enters exog as dummies, one for each value, as it %s", name, textAdvice(name, v))
		case !intercept && len(term) == 1 && (isText || value.IsFactor(v)):
			s.caution("the model has no intercept, and %s has no dummy for its first level, "+
				"so that level has no constant at all; "+
				"keep the intercept, or give a dummy for each level", name)
		}
	}
	return Named(Exog(s.call.Thread, f))
}

// WithBar moves what follows a bar, as in y ~ x | a + b, from a formula into exog, which may be nil.
// fixed is what has moved, or nil.
func WithBar(model, exog *value.Language) (newModel, newExog *value.Language, fixed ast.Expr) {
	call := model.Expr.(*ast.Call)
	_, right := formula.Sides(call)
	bar := ast.AsCall(right, "|")
	if bar == nil || len(bar.Args) != 2 {
		return model, exog, nil
	}
	sides := slices.Clone(call.Args)
	sides[len(sides)-1] = bar.Args[0]
	fixed = bar.Args[1].Value
	all, scope := fixed, model.Scope
	if exog != nil {
		_, given := formula.Sides(exog.Expr.(*ast.Call))
		all = ast.NewCall("+", fixed, given)
		scope = exog.Scope
	}
	return value.NewFormula(&ast.Call{Fn: call.Fn, Args: sides}, model.Scope),
		value.NewFormula(ast.NewCall("~", all), scope), fixed
}

// WithoutBar rewrites a call whose formula, the argument param, had a bar, so that update() can change it.
func WithoutBar(call *value.Language, param string, model, exog *value.Language) *value.Language {
	old := call.Expr.(*ast.Call)
	kept := slices.DeleteFunc(slices.Clone(old.Args), func(a ast.Arg) bool {
		return a.Name == param || a.Name == "exog"
	})
	all := slices.Concat([]ast.Arg{{Name: param, Value: model.Expr}},
		kept, []ast.Arg{{Name: "exog", Value: exog.Expr}})
	return &value.Language{Expr: &ast.Call{Fn: old.Fn, Args: all}, Scope: call.Scope}
}

// NamesIn lists the names that a formula uses. It may be nil.
func NamesIn(f *value.Language) []string {
	if f == nil {
		return nil
	}
	return formula.Names(f.Expr)
}

// ExogFormula reads the argument exog. Without one it gives nil.
func ExogFormula(c *eval.Call) *value.Language {
	const want = "a one-sided formula such as ~ z + factor(quarter)"
	if !c.Has("exog") {
		return nil
	}
	if name, bare := c.Expr("exog").(*ast.Name); bare {
		if err := c.Try(func() { c.Arg("exog") }); err != nil &&
			strings.Contains(err.Error(), strconv.Quote(name.Name)) {
			panic(value.Errorf("no variable %q; for a column of the data write exog = ~ %[1]s", name.Name))
		}
	}
	v := c.Opt("exog")
	if v == nil {
		return nil
	}
	isText := v.Kind() == value.KindCharacter && strings.Contains(strings.Join(c.Strings("exog"), ""), "~")
	if v.Kind() != value.KindLanguage && !isText {
		panic(c.Refuse("exog", want))
	}
	f := formula.Arg(c, "exog")
	if left, _ := formula.Sides(f.Expr.(*ast.Call)); left != nil {
		panic(value.Errorf("exog must be %s, with nothing before the ~", want))
	}
	return f
}
