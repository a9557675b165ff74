package frames

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func evaluating() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "with",
			Params:  "data, expr",
			Lazy:    true,
			Generic: true,
			Doc:     "Evaluates an expression with the columns of data as variables.",
			Example: "with(data.frame(a = 1:3), mean(a))",
			Fn: func(c *eval.Call) value.Value {
				return c.PassEval(c.Expr("expr"), columnsOf(c, "data"), c.ScopeOf("expr"))
			},
		},
		{
			Name:    "within",
			Params:  "data, expr",
			Lazy:    true,
			Generic: true,
			Fn:      within,
			Doc:     "Is with, and returns data with the variables that the expression assigns.",
			Example: "within(data.frame(a = 1:3), b <- a^2)",
		},
		{
			Name:    "subset",
			Params:  "x, subset, select, drop = FALSE",
			Lazy:    true,
			Generic: true,
			Fn:      subset,
			Doc:     "Picks the rows for which a condition is TRUE, and some columns.",
			Example: "subset(data.frame(a = 1:3, b = 4:6), a > 1, select = b)",
		},
		{
			Name:    "transform",
			Params:  "`_data`, ...",
			Lazy:    true,
			Generic: true,
			Fn:      transform,
			Doc:     "Adds or replaces columns, each computed from the old ones.",
			Example: "transform(data.frame(a = 1:3), la = log(a))",
		},
	}
}

func columnsOf(c *eval.Call, name string) *value.List {
	x := c.Arg(name)
	if value.Inherits(x, "zoo") {
		x = c.Invoke("as.list", x)
	}
	return formula.Data(c.Thread, x)
}

func listArg(c *eval.Call, name string) *value.List {
	list, ok := c.Arg(name).(*value.List)
	if !ok {
		panic(c.Refuse(name, "a data frame or a list"))
	}
	return list
}

func within(c *eval.Call) value.Value {
	data := listArg(c, "data")
	var out value.Value = data
	// As in R, new columns come in the reverse of the order in which they were made.
	for _, change := range slices.Backward(c.EvalChanges(c.Expr("expr"), data, c.ScopeOf("expr"))) {
		if change.Value == nil {
			change.Value = value.Null
		}
		if change.Value != value.Get(data, change.Name) {
			out = value.AssignDollar(c, out, change.Name, change.Value, 0)
		}
	}
	return out
}

func transform(c *eval.Call) value.Value {
	data, isFrame := c.Arg("_data").(*value.List)
	if !isFrame || !value.IsFrame(data) {
		data = c.Invoke("as.data.frame", c.Arg("_data")).(*value.List)
	}
	var out value.Value = data
	for _, d := range c.EachDot() {
		if d.Name == "" {
			panic(value.Errorf("give each new column a name, as in transform(x, ratio = a / b)"))
		}
		out = value.AssignDollar(c, out, d.Name, c.Eval(d.Expr(), data, d.Scope()), 0)
	}
	return out
}

func subset(c *eval.Call) value.Value {
	x := c.Arg("x")
	data, _ := x.(*value.List)
	var rows, columns value.Value
	if c.Has("subset") {
		if !value.IsFrame(x) {
			data = nil
		}
		keep, ok := c.Eval(c.Expr("subset"), data, c.ScopeOf("subset")).(*value.Logical)
		if !ok {
			panic(value.Errorf("the condition must be logical; compare with ==, not ="))
		}
		rows = value.New(value.Map(keep.Data, func(b value.Bool) value.Bool {
			return value.ToBool(b == value.True)
		}))
	}
	if !value.IsFrame(x) && !value.IsMatrix(x) {
		if c.Has("select") {
			panic(value.Errorf("select needs a data frame or a matrix"))
		}
		return c.Invoke("[", x, rows)
	}
	if c.Has("select") {
		names := value.ColNames(x)
		positions := value.New(value.AsItems(c, value.Positions(value.Span(0, len(names))))).Named(names...)
		columns = c.Eval(c.Expr("select"), positions, c.ScopeOf("select"))
	}
	return c.ApplyNamed(c.Builtin("["), value.F("", x), value.F("", rows),
		value.F("", columns), value.F("drop", c.Arg("drop")))
}
