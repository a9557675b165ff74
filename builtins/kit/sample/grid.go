package sample

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// plainTime reduces a time variable to bare numbers or dates.
func plainTime(h value.Host, time value.Value) value.Value {
	switch {
	case time == value.Null:
		return time
	case value.Inherits(time, "Date"):
		return value.Dates(value.AsFloats(h, time)...)
	case value.IsNumeric(time):
		return value.Nums(value.AsFloats(h, time)...)
	case time.Kind() != value.KindCharacter && !value.IsFactor(time):
		panic(value.Errorf("time must be numbers, dates or the name of a column, not %s", value.Describe(time)))
	}
	texts := value.AsStrings(h, time)
	days := make([]float64, len(texts))
	for i, text := range texts {
		if days[i] = value.ParseDate(text, '-'); text != value.NAString && value.DateText(days[i]) != text {
			panic(value.Errorf("time is text, and %q in row %d is no date like 2016-07-10; convert it with as.Date() or as.numeric(), or read the file with read_data()", text, i+1))
		}
	}
	return value.Dates(days...)
}

// GridOf returns the grid of a Source's Time.
func GridOf(h value.Host, time value.Value) timegrid.Grid {
	if value.Inherits(time, "Date") {
		return value.Must(timegrid.FromDays(value.AsFloats(h, time)))
	}
	return value.Must(timegrid.New(value.AsFloats(h, time)))
}

// TimeText writes the time of a row, counted from 0.
func TimeText(h value.Host, time value.Value, row int) string {
	times := value.AsFloats(h, time)
	switch {
	case row < 0 || row >= len(times):
		return "NA"
	case value.Inherits(time, "Date"):
		return value.DateText(times[row])
	}
	return value.NumberText(times[row], 7, 10)
}

// onGrid returns a scope within scope in which L, d, pos and neg follow the
// periods of grid. Variables of those names, and the user's own functions, stay as they are.
func onGrid(t *eval.Thread, grid timegrid.Grid, scope value.Scope) value.Scope {
	if grid.Plain() {
		return scope
	}
	var functions, variables []value.Field
	var mentioned ast.Expr = &ast.Number{Value: 1}
	for _, name := range []string{"L", "d", "pos", "neg"} {
		mentioned = ast.NewCall("+", mentioned, &ast.Name{Name: name})
		if t.Function(name, scope) != t.Builtin(name) {
			continue
		}
		shift := &eval.Builtin{Name: name, Params: "x, k = 1", Fn: func(c *eval.Call) value.Value { return shifted(c, grid) }}
		if name == "pos" || name == "neg" {
			shift.Params, shift.Fn = "x", func(c *eval.Call) value.Value { return PartialSum(c, grid) }
		}
		functions = append(functions, value.F(name, shift))
		if v := t.Lookup(name, scope); v != nil && v.Kind() != value.KindFunction {
			variables = append(variables, value.F(name, v))
		}
	}
	// A formula captures the scope it is evaluated in, which binds only the names that it mentions.
	for _, layer := range [][]value.Field{functions, variables} {
		scope = t.Eval(ast.NewCall("~", mentioned), value.Record(layer...), scope).(*value.Language).Scope
	}
	return scope
}

// shifted is L or d on a grid.
func shifted(c *eval.Call, grid timegrid.Grid) value.Value {
	x := c.Vector("x")
	rows, _ := value.Shape(x)
	if !grid.Fits(rows) {
		panic(value.Errorf("x has %d rows, which is not one for each time", rows))
	}
	x = value.Without(x, "tsp", "index").(value.Vector)
	if value.Inherits(x, "ts") || value.Inherits(x, "zoo") {
		x = value.Without(x, "class").(value.Vector)
	}
	if c.Name() == "L" {
		return value.TakeRows(c, x, grid.Earlier(rows, c.Int("k")))
	}
	return c.Operate(value.Sub, x, value.TakeRows(c, x, grid.Earlier(rows, c.AtLeast("k", 1))))
}

// PartialSum is the body of pos and neg on a grid.
func PartialSum(c *eval.Call, grid timegrid.Grid) value.Value {
	sum, falls, err := ardl.PartialSums(ardl.Series{Name: c.Text("x"), Values: Single(args.Arg{Call: c, Name: "x"})}, grid)
	if value.Check(err); c.Name() == "neg" {
		sum = falls
	}
	out := results.Vector(sum.Values)
	if x := c.Arg("x"); value.IsAtomic(x) && !value.HasElementClass(x) {
		return out.Like(x)
	}
	return out
}
