package ardl

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// packageArgs are those of the form that ardl has in the R package ARDL.
type packageArgs struct {
	Order args.Arg `arg:"order = NULL"`
	Start args.Arg `arg:"start = NULL"`
	End   args.Arg `arg:"end = NULL"`
}

// packageSearch is ardl with the package's trend, start and end,
// but with tsl's lags and result. auto_ardl uses it.
const packageSearch = ".package_search"

// orderArg gives the argument that holds the orders, if the call has the package's form.
func (a ardlArgs) orderArg(c *eval.Call) (order args.Arg, packaged bool) {
	if a.Order.Given() {
		for _, arg := range c.Language().Expr.(*ast.Call).Args {
			if !slices.Contains([]string{"formula", "data", "order", "start",
				"end", "subset", "time", "vcov", "hac_lags"}, arg.Name) {
				panic(value.Errorf("%s cannot stand beside order, which is the ARDL package's way to give "+
					"the lags; write lags = in place of order", arg.Name))
			}
		}
		return a.Order, true
	}
	call := c.Operation()
	if call == nil || c.Name() != "ardl" || len(call.Args) < 3 || call.Args[2].Name != "" || !a.P.Given() {
		return order, false
	}
	qualified := ast.AsCall(call.Fn, "::")
	asked := base.Loaded(c.Thread, "ARDL") || qualified != nil && ast.Deparse(qualified.Args[0].Value) == "ARDL"
	return a.P, asked && !slices.ContainsFunc(call.Args[3:], func(arg ast.Arg) bool {
		return arg.Name != "start" && arg.Name != "end"
	})
}

// fixedOrders reads the orders by position.
func fixedOrders(order args.Arg, variables int) []ardl.Lags {
	c, v := order.Call, order.Value()
	if list, ok := v.(*value.List); ok {
		v = value.Combine(c, list.Data, nil, true, false)
	}
	if !value.IsNumeric(v) || v.Len() != 1 && v.Len() != variables {
		panic(value.Errorf("order must be one number, or %d: that of y, and then one for each regressor",
			variables))
	}
	orders := numeric.Pick(value.AsFloats(c, v), value.Recycled(v.Len(), variables))
	if orders[0] < 1 || slices.ContainsFunc(orders,
		func(x float64) bool { return !(x >= 0 && x <= 1e6) || x != math.Trunc(x) }) {
		panic(value.Errorf("order must hold whole numbers, none missing, and at least 1 for y; " +
			"to search the lags use auto_ardl()"))
	}
	return value.Map(orders, func(x float64) ardl.Lags { return ardl.Fixed(int(x)) })
}

// takeTrend takes the term trend(y) out of a model, from either side of the bar, and returns it or nil.
func (m *model) takeTrend() (trend *ast.Call) {
	strip := func(f *value.Language) *value.Language {
		left, right := formula.Sides(f.Expr.(*ast.Call))
		right = mapTerms(right, func(term ast.Expr) ast.Expr {
			if ast.AsCall(term, "time") != nil {
				panic(value.Errorf("the term %s is not part of tsl; write trend() in its place",
					ast.Deparse(term)))
			}
			if call := ast.AsCall(term, "trend"); call != nil {
				trend = call
				return &ast.Constant{Word: ast.Null}
			}
			return term
		})
		if left == nil {
			return value.NewFormula(ast.NewCall("~", right), f.Scope)
		}
		return value.NewFormula(ast.NewCall("~", left, right), f.Scope)
	}
	if stripped := strip(m.main); trend != nil {
		m.main = stripped
	}
	if m.exog != nil {
		m.exog = strip(m.exog)
		if len(formula.Names(m.exog.Expr)) == 0 {
			m.exog = nil
		}
	}
	return trend
}

// within narrows a subset, which may be nil, to the rows from start to end.
func (a packageArgs) within(c *eval.Call, source *sample.Source, subset []bool, rows int) []bool {
	for side, bound := range []args.Arg{a.Start, a.End} {
		if !bound.Given() {
			continue
		}
		if subset == nil {
			subset = slices.Repeat([]bool{true}, rows)
		}
		at, limit := placeOf(c, source, bound, rows)
		if !(limit >= slices.Min(at)-1e-6 && limit <= slices.Max(at)+1e-6) {
			panic(value.Errorf("%s lies outside the data; for a data frame give a row number, "+
				"or c(year, period)", bound.Name))
		}
		for row, t := range at {
			subset[row] = subset[row] && (side == 0 && t >= limit-1e-6 || side == 1 && t <= limit+1e-6)
		}
	}
	return subset
}

// placeOf gives the time of each row and that of start or end, on one scale.
func placeOf(c *eval.Call, source *sample.Source, bound args.Arg, rows int) (at []float64, limit float64) {
	v := bound.Value()
	clock := source.Dated(nil).Clock
	isNumber := value.IsNumeric(v) && !value.IsObject(v)
	if isNumber && v.Len() == 1 && (clock == nil || !calendar.IsSeries(c.Opt("data"))) {
		return numeric.Sequence(1, rows), bound.Float()
	}
	if clock == nil {
		panic(value.Errorf("the data have no time, so %s must be a row number", bound.Name))
	}
	perYear := 1.0
	switch clock.Kind {
	case calendar.Quarters:
		perYear = 4
	case calendar.Months:
		perYear = 12
	}
	switch {
	case isNumber && v.Len() == 1:
		return clock.At, bound.Float() * perYear
	case isNumber && v.Len() == 2 && clock.Kind != calendar.Days && (perYear > 1 || bound.Floats()[1] == 1):
		return clock.At, bound.Floats()[0]*perYear + bound.Floats()[1] - 1
	}
	if given := calendar.Read(c, v, clock.Kind); !isNumber && given != nil && len(given.As(clock.Kind)) == 1 {
		return clock.At, given.As(clock.Kind)[0]
	}
	panic(bound.Refuse(`a time, c(year, period) or text such as "1976 Q2"`))
}

// asPackaged gives a fit the names and fields of the package's.
func asPackaged(c *eval.Call, core value.Value, trend *ast.Call) value.Value {
	name, scaled := "trend", false
	if trend != nil {
		name = ast.Deparse(trend)
		scaled = len(trend.Args) < 2 ||
			value.AsBools(c, c.Eval(trend.Args[1].Value, nil, c.ScopeOf("formula")))[0] == value.True
	}
	return c.Invoke(".as_rardl", core, cmp.Or(c.Opt("data"), value.Null), value.Str(name), value.Flag(scaled))
}

// markedState remembers that a run was told whose nardl this is.
type markedState struct{ told bool }

// markedNARDL fits a call that was written for the R package nardl, where y ~ x | a splits x and lags a too.
func markedNARDL(c *eval.Call, a nardlArgs, all ardlArgs) value.Value {
	if s := eval.State[markedState](c.Thread); !s.told {
		s.told = true
		c.Invoke("message", value.Str("nardl: this is tsl's fit, not the package nardl's; "+
			"for its fstat, lres and wldq use ectest(), longrun() and symtest()"))
	}
	if a.MaxLag.Given() {
		all.MaxLags = a.MaxLag
	}
	all.splitsBeforeBar = true
	result := fitARDL(c, all)
	if args.Or(a.Graph, false) {
		c.Invoke("plot", c.Invoke("sbcusum", result))
		c.Invoke("plot", c.Invoke("sbcusumsq", result))
	}
	return result
}
