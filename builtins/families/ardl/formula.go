package ardl

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// model is what the arguments formula and exog say.
type model struct {
	written *value.Language // the formula, without any bar
	main    *value.Language // with x in the place of each L(x, several lags)
	exog    *value.Language // or nil
	barred  ast.Expr        // what stood after a bar, and has joined exog; or nil
	split   []string        // in a call for the R package nardl, the terms before a bar
	// lags has, for each variable whose lags the formula fixes, those that it keeps.
	lags map[string][]int
}

func readModel(c *eval.Call, source *sample.Source, splitsBeforeBar bool) model {
	m := model{lags: map[string][]int{}}
	m.written, m.exog, m.barred = sample.WithBar(formula.Arg(c, "formula"), sample.ExogFormula(c))
	if left, right := formula.Sides(m.written.Expr.(*ast.Call)); splitsBeforeBar &&
		m.barred != nil && left != nil {
		m.split = formula.Expand(nil, right).Labels()
		m.written = value.NewFormula(ast.NewCall("~", left, ast.NewCall("+", right, m.barred)), m.written.Scope)
		m.exog = sample.ExogFormula(c)
		m.barred = nil
	}
	m.main = m.written
	left, right := formula.Sides(m.written.Expr.(*ast.Call))
	if left == nil {
		return m
	}
	var bare []string
	plain := mapTerms(right, func(term ast.Expr) ast.Expr {
		call := ast.AsCall(term, "L")
		if call == nil || len(call.Args) != 2 || len(source.Shifts(call, m.written.Scope)) < 2 {
			bare = append(bare, ast.Deparse(term))
			return term
		}
		x := call.Args[0].Value
		m.addLags(call, source.Shifts(call, m.written.Scope), ast.Equal(x, left))
		if ast.Equal(x, left) {
			return &ast.Constant{Word: ast.Null}
		}
		if inner, isCall := x.(*ast.Call); isCall && ast.BinaryPrecedence(inner.Callee()) != ast.PrecNone {
			return ast.NewCall("I", x)
		}
		return x
	})
	if len(m.lags) == 0 {
		return m
	}
	for _, name := range bare {
		if kept, fixed := m.lags[name]; fixed {
			m.lags[name] = append(kept, 0)
		}
	}
	m.main = value.NewFormula(ast.NewCall("~", left, plain), m.written.Scope)
	return m
}

// mapTerms changes each term that a formula's right side adds.
func mapTerms(e ast.Expr, change func(term ast.Expr) ast.Expr) ast.Expr {
	call, ok := e.(*ast.Call)
	switch {
	case ok && len(call.Args) == 2 && call.Callee() == "+":
		return ast.NewCall("+", mapTerms(call.Args[0].Value, change), mapTerms(call.Args[1].Value, change))
	case ok && len(call.Args) == 2 && call.Callee() == "-":
		return ast.NewCall("-", mapTerms(call.Args[0].Value, change), call.Args[1].Value)
	}
	return change(e)
}

func (m model) addLags(call *ast.Call, lags []float64, ofResponse bool) {
	x := call.Args[0].Value
	name := ast.Deparse(x)
	if inner, isCall := x.(*ast.Call); isCall && !ofResponse &&
		ast.BinaryPrecedence(inner.Callee()) != ast.PrecNone {
		name = "I(" + name + ")"
	}
	least := 0.0
	if ofResponse {
		least = 1
	}
	for _, lag := range lags {
		if !(lag >= least && lag <= 1e6) || lag != math.Trunc(lag) {
			panic(value.Errorf("the lags in %s must be whole numbers from %.0f up", ast.Deparse(call), least))
		}
		m.lags[name] = append(m.lags[name], int(lag))
	}
}

// fixLags gives the named variables the lags that the formula has
// fixed. Rises and falls share those of their regressor.
func (m model) fixLags(names []string, lags []ardl.Lags) {
	for v, name := range names {
		kept := m.lags[name]
		for _, suffix := range []string{ardl.PosSuffix, ardl.NegSuffix} {
			if whole, isSplit := strings.CutSuffix(name, suffix); isSplit && kept == nil {
				kept = m.lags[whole]
			}
		}
		if kept != nil {
			lags[v] = levels.FixedAt(kept)
		}
	}
}

// record keeps the formula in a fit, in such a way that update() makes the same model again.
func (m model) record(c *eval.Call, f *levels.Fit, frames []*formula.Frame) {
	f.Call = c.Language()
	f.Terms = frames[0].TermsValue()
	if m.main != m.written {
		f.Terms = value.WithAttr(f.Terms, "written", m.written).(*value.Language)
	}
	if len(frames) > 1 {
		f.Stored.ExogTerms = frames[1].TermsValue()
		f.Stored.ExogLevels = frames[1].Levels(c)
	}
	if m.barred != nil {
		f.Call = sample.WithoutBar(f.Call, "formula", m.written, m.exog)
	}
}

// doubtBar cautions those who come from the R package nardl, where terms after the bar have lags of their own.
func (m model) doubtBar(f *levels.Fit, exog *formula.Frame) {
	for _, e := range formula.Expand(nil, m.barred).Variables {
		j := slices.IndexFunc(exog.Terms.Variables, func(v ast.Expr) bool { return ast.Equal(v, e) })
		if j < 0 {
			continue
		}
		numbers, ok := exog.Columns[j].(*value.Double)
		if ok && len(slices.Compact(slices.Sorted(slices.Values(numeric.Present(numbers.Data))))) > 2 {
			f.Caution("%s stands after the bar, so it has no lags and no long run. "+
				"To give it both without splitting it, "+
				"put it before the bar and name the regressors to split in asym", ast.Deparse(e))
		}
	}
}
