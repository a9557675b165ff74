package sample

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/times"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// GridOf returns the grid of plain numbers or dates, as a fit without a Clock has them.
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
	var functions, variables []value.Field
	var mentioned ast.Expr = &ast.Number{Value: 1}
	for _, name := range []string{"L", "d", "pos", "neg"} {
		mentioned = ast.NewCall("+", mentioned, &ast.Name{Name: name})
		if t.Function(name, scope) != t.Builtin(name) {
			continue
		}
		shift := &eval.Builtin{
			Name:   name,
			Params: "x, k = 1",
			Fn:     func(c *eval.Call) value.Value { return shifted(c, grid) },
		}
		if name == "pos" || name == "neg" {
			shift.Params = "x"
			shift.Fn = func(c *eval.Call) value.Value { return PartialSum(c, grid) }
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

// shifted is L or d on a grid. A series has a grid of its own, and keeps its times.
func shifted(c *eval.Call, grid timegrid.Grid) value.Value {
	x := c.Vector("x")
	rows, _ := value.Shape(x)
	values := value.Value(x)
	if own := calendar.OfSeries(c, x); own != nil {
		values = undated(x)
		grid = ownGrid(own)
	} else if !grid.Fits(rows) {
		panic(value.Errorf("x has %d rows, which is not one for each time", rows))
	}
	earlier := func(k int) value.Value { return value.TakeRows(c, values, grid.Earlier(rows, k)) }
	if c.Name() == "L" {
		return times.EachLag(c, func(k int) value.Value { return DatedLike(earlier(k), x) })
	}
	return DatedLike(c.Operate(value.Sub, values, earlier(c.AtLeast("k", 1))), x)
}

// ownGrid is the grid of a series. It is plain if the series has no gaps that a lag could skip.
func ownGrid(times *calendar.Times) timegrid.Grid {
	grid, err := timegrid.New(times.At)
	if err != nil || times.Trading() {
		return timegrid.Grid{}
	}
	return grid
}

// undated takes the times from a series, and leaves anything else as it is.
func undated(v value.Value) value.Value {
	if !calendar.IsSeries(v) {
		return v
	}
	return value.Without(v, "tsp", "index", "frequency", "class")
}

// DatedLike gives values the times of another value with as many rows, if that is a series.
func DatedLike(values, series value.Value) value.Value {
	if !calendar.IsSeries(series) || value.HasElementClass(values) || !value.IsAtomic(values) {
		return values
	}
	out := value.Header(values.(value.Vector))
	value.CopyAttrs(out, series, "tsp", "index", "frequency", "class")
	switch {
	case value.Inherits(series, "ts") && !value.IsMatrix(out):
		return value.WithAttr(out, "class", value.Strs("ts"))
	case value.Inherits(series, "xts") && !value.IsMatrix(out):
		return value.WithAttr(out, "dim", value.Ints(out.Len(), 1))
	}
	return out
}

// PartialSum is the body of pos and neg on a grid.
func PartialSum(c *eval.Call, grid timegrid.Grid) value.Value {
	if own := calendar.OfSeries(c, c.Arg("x")); own != nil {
		grid = ownGrid(own)
	}
	sum, falls, err := ardl.PartialSums(ardl.Series{
		Name:   c.Text("x"),
		Values: Single(args.Arg{Call: c, Name: "x"}),
	}, grid)
	value.Check(err)
	if c.Name() == "neg" {
		sum = falls
	}
	out := results.Vector(sum.Values)
	if x := c.Arg("x"); value.IsAtomic(x) && !value.HasElementClass(x) {
		return out.Like(x)
	}
	return out
}
