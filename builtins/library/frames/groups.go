package frames

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func groups() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "split",
			Params:  `x, f, drop = FALSE, sep = "."`,
			Generic: true,
			Fn:      split,
			Doc:     "Divides a vector, or the rows of a frame, into a list of groups.",
			Example: `split(1:4, c("a", "b", "a", "b"))`,
		},
		{
			Name:    "interaction",
			Params:  `..., drop = FALSE, sep = "."`,
			Lacks:   "lex.order",
			Doc:     "Makes one factor of the combinations of several.",
			Example: `interaction(c("a", "b"), 1:2)`,
			Fn: func(c *eval.Call) value.Value {
				return combined(c, factorList(c, c.DotFields()), c.Bool("drop"), c.String("sep"))
			},
		},
		{
			Name:    "table",
			Params:  `..., useNA = c("no", "ifany", "always"), dnn`,
			Lacks:   "exclude deparse.level",
			Fn:      table,
			Doc:     "Counts each combination of values.",
			Example: `table(c("a", "b", "a"), c(TRUE, TRUE, FALSE))`,
		},
		{
			Name:   "aggregate.formula",
			Params: "formula, data = NULL, FUN, ..., subset, na.action = na.omit",
			Lacks:  "simplify drop",
			Lazy:   true,
			Fn:     aggregateFormula,
		},
	}
}

// factorList reads factors that are given one by one, or in one list.
func factorList(c *eval.Call, args []value.Field) []*value.Integer {
	if len(args) == 1 && args[0].Value.Kind() == value.KindList {
		args = value.Fields(args[0].Value.(*value.List))
	}
	if len(args) == 0 {
		panic(value.Errorf("give at least one vector to group by"))
	}
	return value.Map(args, func(arg value.Field) *value.Integer {
		if arg.Value.Len() != args[0].Value.Len() {
			panic(value.Errorf("the vectors to group by have different lengths, %d and %d",
				args[0].Value.Len(), arg.Value.Len()))
		}
		return asFactor(c, value.AsVector(arg.Value))
	})
}

// cells gives each element's place in the cross of the factors, the first
// fastest, or -1; and the number of places.
func cells(c *eval.Call, factors []*value.Integer) (places []int, count int) {
	c.Reserve(factors[0].Len(), 8)
	places = make([]int, factors[0].Len())
	count = 1
	for _, f := range factors {
		levels := len(value.Levels(f))
		for i, code := range f.Data {
			if places[i] < 0 || code < 1 || int(code) > levels {
				places[i] = -1
			} else {
				places[i] += int(code-1) * count
			}
		}
		count *= levels
		c.Reserve(count, 0)
	}
	return places, count
}

func combined(c *eval.Call, factors []*value.Integer, drop bool, sep string) *value.Integer {
	places, count := cells(c, factors)
	var kept []int
	if drop {
		sorted := value.Map(places, func(p int) float64 { return float64(p) })
		value.SortFloats(c, sorted)
		kept = slices.DeleteFunc(value.Map(slices.Compact(sorted), func(p float64) int { return int(p) }),
			func(p int) bool { return p < 0 })
		for i, p := range places {
			value.Step(c, 0)
			if p >= 0 {
				places[i], _ = slices.BinarySearch(kept, p)
			}
		}
	} else {
		c.Reserve(count, 160)
		kept = value.Span(0, count)
	}
	return value.Factor(value.Positions(places).Data, value.MapSlowly(c, kept, func(p int) string {
		return value.Join(c, value.Map(factors, func(f *value.Integer) string {
			levels := value.Levels(f)
			level := levels[p%len(levels)]
			p /= len(levels)
			return level
		}), sep)
	}))
}

func split(c *eval.Call) value.Value {
	x, by := c.Vector("x"), c.Arg("f")
	if f, ok := by.(*value.Language); ok && value.Inherits(f, "formula") {
		by = formula.NewFrame(c.Thread, formula.Request{
			Formula:    f,
			Data:       formula.Data(c.Thread, x),
			NAAction:   formula.NAPass,
			KeepLevels: true,
		}).Value()
	}
	f := combined(c, factorList(c, []value.Field{{Value: by}}), c.Bool("drop"), c.String("sep"))
	n := x.Len()
	byRow := value.IsFrame(x) || value.Inherits(x, "zoo")
	if byRow {
		n, _ = value.Shape(x)
	}
	if f.Len() == 0 && n > 0 {
		panic(c.Refuse("f", "a group for each element"))
	} else if n > 0 && n%f.Len() != 0 {
		c.Warnf("x has %d elements, which is not a multiple of the %d of f", n, f.Len())
	}
	members := make([][]int, len(value.Levels(f)))
	for i := range n {
		value.Step(c, 0)
		if code := f.Data[i%f.Len()]; code > 0 {
			members[code-1] = append(members[code-1], i)
		}
	}
	return value.New(value.MapSlowly(c, members, func(positions []int) value.Value {
		c.Reserve(len(positions), 16)
		if value.Inherits(x, "zoo") {
			return c.Invoke("[", x, value.Positions(positions))
		} else if byRow {
			return value.TakeRows(c, x, positions)
		}
		return value.Take(x, positions)
	})).With("names", value.New(value.Levels(f)))
}

func table(c *eval.Call) value.Value {
	args := c.DotFields()
	useNA := c.Choice("useNA")
	factors := factorList(c, args)
	titles := value.Map(c.EachDot(), func(d eval.Dot) string {
		if name, ok := d.Expr().(*ast.Name); ok && d.Name == "" {
			return name.Name
		}
		return d.Name
	})
	if len(args) == 1 && args[0].Value.Kind() == value.KindList {
		titles = value.Names(args[0].Value)
	}
	if c.Has("dnn") {
		titles = c.Strings("dnn")
	}
	for k, f := range factors {
		if useNA == "always" || useNA == "ifany" && slices.Contains(f.Data, value.NAInt) {
			factors[k] = coded(c, value.New(value.Labels(f)),
				value.New(append(slices.Clip(value.Levels(f)), value.NAString)))
		}
	}
	places, count := cells(c, factors)
	counts := value.Make[int32](c, count)
	for _, p := range places {
		if p >= 0 {
			counts.Data[p]++
		}
	}
	labels := value.New(value.Map(factors, func(f *value.Integer) value.Value {
		return value.Texts(value.Levels(f))
	}))
	labels.Named(append(slices.Clone(titles), make([]string, len(factors))...)[:len(factors)]...)
	return counts.With("dim", value.Ints(value.Map(labels.Data, value.Value.Len)...)).With("dimnames", labels).
		Classed("table")
}

func aggregateFormula(c *eval.Call) value.Value {
	request := formula.RequestOf(c)
	left, right := formula.Sides(request.Formula.Expr.(*ast.Call))
	if left == nil {
		panic(value.Errorf("the formula needs the values on its left, as in y ~ group"))
	}
	if ast.Equal(left, &ast.Name{Name: "."}) && request.Data != nil {
		all := ast.NewCall("cbind")
		for _, name := range value.Names(request.Data) {
			if !slices.Contains(formula.Names(right), name) {
				all.Args = append(all.Args, ast.Arg{Name: name, Value: &ast.Name{Name: name}})
			}
		}
		request.Formula = value.NewFormula(ast.NewCall("~", all, right), request.Formula.Scope)
	}
	model := formula.NewFrame(c.Thread, request).Value()
	names := value.Names(model)
	var values value.Value = value.Frame(names[:1], model.Data[:1])
	if value.IsMatrix(model.Data[0]) {
		values = c.Invoke("as.data.frame",
			value.TakeRows(c, model.Data[0], value.Span(0, value.FrameRows(model))))
	}
	return c.ApplyWithDots(c.Builtin("aggregate"), values,
		value.New(model.Data[1:]).Named(names[1:]...), c.Func("FUN"))
}
