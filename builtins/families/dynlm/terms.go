package dynlm

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// withTerms returns a formula in whose scope the functions of dynlm are defined.
func (r *rows) withTerms(c *eval.Call, f *value.Language) *value.Language {
	functions := []*eval.Builtin{
		{Name: "trend", Params: "x, scale = TRUE", Fn: r.trend},
		{Name: "season", Params: "x, ref = NULL", Fn: func(c *eval.Call) value.Value {
			return r.season(c, formula.Expand(formula.Sides(f.Expr.(*ast.Call))).Intercept)
		}},
	}
	switch {
	case r.series == nil:
		functions = append(functions,
			&eval.Builtin{Name: "diff", Params: "x, lag = 1, differences = 1", Fn: r.difference},
			&eval.Builtin{Name: "lag", Params: "x, k = 1", Fn: func(c *eval.Call) value.Value {
				panic(value.Errorf("%s is a plain column, which has no time to shift; "+
					"for a lag write L(%[1]s, k)",
					c.Text("x")))
			}})
	case r.source.Data == nil && value.Inherits(r.series, "ts"):
		functions = append(functions, &eval.Builtin{Name: "L", Params: "x, k = 1", Fn: lagBeyond})
	}
	// A formula captures the scope it is evaluated in, which binds only the names that it mentions.
	var mentioned ast.Expr = &ast.Number{Value: 1}
	var bound, variables []value.Field
	for _, b := range functions {
		mentioned = ast.NewCall("+", mentioned, &ast.Name{Name: b.Name})
		bound = append(bound, value.F(b.Name, b))
		if v := c.Lookup(b.Name, f.Scope); v != nil && v.Kind() != value.KindFunction {
			variables = append(variables, value.F(b.Name, v))
		}
	}
	scope := f.Scope
	for _, layer := range [][]value.Field{bound, variables} {
		scope = c.Eval(ast.NewCall("~", mentioned), value.Record(layer...), scope).(*value.Language).Scope
	}
	return value.NewFormula(f.Expr.(*ast.Call), scope)
}

// lagBeyond is L for a ts whose last values may serve periods after its end, and
// its first ones periods before its start.
func lagBeyond(c *eval.Call) value.Value {
	x := c.Arg("x")
	lags := append([]int{0}, c.Ints("k")...)
	if tsp := value.GetAttr(x, "tsp"); tsp != nil && value.Inherits(x, "ts") {
		span := value.AsFloats(c, tsp)
		x = c.ApplyNamed(c.Builtin("window"), value.F("", x), value.F("extend", value.Flag(true)),
			value.F("start", value.Num(span[0]+float64(slices.Min(lags))/span[2])),
			value.F("end", value.Num(span[1]+float64(slices.Max(lags))/span[2])))
	}
	return c.Invoke("L", x, c.Arg("k"))
}

// difference is diff for a plain column, which keeps its rows.
func (r *rows) difference(c *eval.Call) value.Value {
	x := c.Arg("x")
	n, _ := value.Shape(c.Vector("x"))
	grid := r.source.Grid.Sorted()
	if !grid.Fits(n) {
		panic(value.Errorf("x has %d rows, which is not one for each time", n))
	}
	for range c.Between("differences", 1, max(n, 1)) {
		x = c.Operate(value.Sub, x, value.TakeRows(c, x, grid.Earlier(n, c.AtLeast("lag", 1))))
	}
	return x
}

// clockOf is the series that dates the argument x: itself, or else the data. It is nil for a plain column.
func (r *rows) clockOf(c *eval.Call) (series value.Value, frequency float64) {
	series = c.Vector("x")
	if !calendar.IsSeries(series) {
		series = r.series
	}
	if series == nil {
		return nil, 1
	}
	if given := c.Invoke("frequency", series); value.IsNumeric(given) && given.Len() == 1 {
		return series, value.AsFloats(c, given)[0]
	}
	return series, 1
}

// like gives columns the times of the argument x, if it has any.
func like(c *eval.Call, columns value.Vector) value.Value {
	if x := c.Arg("x"); calendar.IsSeries(x) {
		return sample.DatedLike(columns, x)
	}
	return columns
}

func (r *rows) trend(c *eval.Call) value.Value {
	n, _ := value.Shape(c.Vector("x"))
	_, frequency := r.clockOf(c)
	if !c.Bool("scale") {
		frequency = 1
	}
	return like(c, value.New(value.Map(value.Span(0, n), func(row int) float64 {
		if r.series == nil && r.source.Grid.Fits(n) {
			return float64(r.source.Grid.Sorted().Trend(row))
		}
		return float64(row+1) / frequency
	})))
}

// season has a dummy for each season, but for the reference if the model has an intercept.
func (r *rows) season(c *eval.Call, intercept bool) value.Value {
	series, frequency := r.clockOf(c)
	if frequency < 2 || frequency != math.Trunc(frequency) {
		panic(value.Errorf("%s has no seasons; give the data as a ts with a frequency, such as 4 or 12",
			c.Text("x")))
	}
	cycle := value.AsFloats(c, c.Invoke("cycle", series))
	c.Reserve(len(cycle), 8*int(frequency))
	seasons := value.Span(1, int(frequency)+1)
	label := func(season int) string {
		switch frequency {
		case 4:
			return "Q" + strconv.Itoa(season)
		case 12:
			return time.Month(season).String()[:3]
		}
		return strconv.Itoa(season)
	}
	reference := 0
	if ref := c.Opt("ref"); ref != nil && value.IsNumeric(ref) {
		reference = c.Between("ref", 1, len(seasons)) - 1
	} else if ref != nil {
		reference = sample.Find("ref", c.String("ref"), value.Map(seasons, label))
	}
	first := seasons[reference]
	seasons = slices.Delete(seasons, reference, reference+1)
	if !intercept {
		seasons = slices.Insert(seasons, 0, first)
	}
	return like(c,
		value.MatrixOf(len(cycle), len(seasons), nil, value.Map(seasons, label), func(i, j int) float64 {
			if cycle[i] == float64(seasons[j]) {
				return 1
			}
			return 0
		}))
}
