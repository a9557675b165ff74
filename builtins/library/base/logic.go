package base

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func logic() []*eval.Builtin {
	isOne := func(want value.Bool) func(value.Value) bool {
		return func(v value.Value) bool {
			x, ok := v.(*value.Logical)
			return ok && len(x.Data) == 1 && x.Data[0] == want
		}
	}
	return []*eval.Builtin{
		{
			Name:    "any",
			Params:  "..., na.rm = FALSE",
			Copies:  true,
			Doc:     "Tells whether some value is TRUE.",
			Example: "any(c(1, 5) > 4)",
			Fn:      func(c *eval.Call) value.Value { return search(c, value.True) },
		},
		{
			Name:    "all",
			Params:  "..., na.rm = FALSE",
			Copies:  true,
			Doc:     "Tells whether every value is TRUE.",
			Example: "all(c(1, 5) > 4)",
			Fn:      func(c *eval.Call) value.Value { return search(c, value.False) },
		},
		predicate("isTRUE", "one TRUE", "NA", isOne(value.True)),
		predicate("isFALSE", "one FALSE", "NA", isOne(value.False)),
		{
			Name:    "ifelse",
			Params:  "test, yes, no",
			Lazy:    true,
			Fn:      ifElse,
			Doc:     "Chooses between two vectors, element by element.",
			Example: `ifelse(c(1, -1) > 0, "up", "down")`,
		},
		{
			Name:    "which",
			Params:  "x, arr.ind = FALSE, useNames = TRUE",
			Copies:  true,
			Fn:      which,
			Doc:     "Gives the positions of the TRUE values.",
			Example: "which(c(3, 8, 9) > 5)",
		},
		{
			Name:    "is.na",
			Params:  "x",
			Copies:  true,
			Generic: true,
			Doc:     "Tells which elements are NA or NaN.",
			Example: "is.na(c(1, NA, NaN))",
			Fn:      func(c *eval.Call) value.Value { return c.Fresh(isNA(c, c.Arg("x"))) },
		},
		numberTest("is.nan", "NaN, and not NA", func(x float64) bool {
			return math.IsNaN(x) && !value.IsNAReal(x)
		}),
		numberTest("is.finite", "numbers, and neither missing nor infinite", func(x float64) bool {
			return math.Abs(x) <= math.MaxFloat64
		}),
		numberTest("is.infinite", "infinite", func(x float64) bool { return math.IsInf(x, 0) }),
		{
			Name:    "anyNA",
			Params:  "x",
			Borrows: true,
			Doc:     "Tells whether some element is missing.",
			Example: "anyNA(c(1, NA))",
			Fn:      func(c *eval.Call) value.Value { return c.Truth(anyNA(c, c.Arg("x"))) },
		},
		{
			Name:    "complete.cases",
			Params:  "...",
			Fn:      completeCases,
			Doc:     "Tells which rows have no missing value.",
			Example: "complete.cases(data.frame(a = c(1, NA)))",
		},
		{
			Name:    "na.omit",
			Params:  "object",
			Generic: true,
			Doc:     "Drops the rows or elements with a missing value.",
			Example: "na.omit(data.frame(a = c(1, NA)))",
			Fn:      func(c *eval.Call) value.Value { return omitMissing(c, "omit") },
		},
		{
			Name:    "na.exclude",
			Params:  "object",
			Generic: true,
			Doc:     "Is na.omit; a model that is given it pads its residuals with NA.",
			Example: "na.exclude(c(1, NA))",
			Fn:      func(c *eval.Call) value.Value { return omitMissing(c, "exclude") },
		},
	}
}

// search is any, with decisive TRUE, and all, with FALSE.
func search(c *eval.Call, decisive value.Bool) value.Value {
	parts, _ := c.Dots()
	result := 1 - decisive
	for _, part := range parts {
		if value.IsFrame(part) {
			part = value.FrameMatrix(c, part.(*value.List))
		}
		if part.Len() > 0 && !value.IsNumeric(part) {
			panic(value.Errorf("the values must be logical, not %s", value.Describe(part)))
		} else if part.Kind() == value.KindDouble && part.Len() > 0 {
			c.Warnf("numbers are taken as logical: each but 0 counts as TRUE")
		}
		flags := value.AsBools(c, part)
		if value.Holds(flags, decisive) {
			return c.Truth(decisive == value.True)
		}
		if value.Holds(flags, value.NABool) && !c.Bool("na.rm") {
			result = value.NABool
		}
	}
	if result == value.NABool {
		return value.Scalar(result)
	}
	return c.Truth(result == value.True)
}

func ifElse(c *eval.Call) value.Value {
	test := c.Vector("test")
	flags := value.AsBools(c, test)
	if len(flags) == 1 && flags[0] != value.NABool && len(test.Attrs()) == 0 {
		name := [...]string{"no", "yes"}[flags[0]]
		if chosen := c.Vector(name); chosen.Len() == 1 && len(chosen.Attrs()) == 0 {
			return chosen
		}
	}
	branch := func(name string, when value.Bool) value.Vector {
		if !value.Holds(flags, when) {
			return value.Scalar(value.NABool)
		}
		if c.Vector(name).Len() == 0 {
			panic(c.Refuse(name, "at least one value"))
		}
		return c.Vector(name)
	}
	yes, no := branch("yes", value.True), branch("no", value.False)
	kind := max(yes.Kind(), no.Kind())
	yes, no = value.Coerce(c, yes, kind), value.Coerce(c, no, kind)
	var out value.Vector
	switch kind {
	case value.KindDouble:
		out = blend(c, flags, yes, no, value.NAReal)
	case value.KindInteger:
		out = blend(c, flags, yes, no, value.NAInt)
	case value.KindLogical:
		out = blend(c, flags, yes, no, value.NABool)
	case value.KindCharacter:
		out = blend(c, flags, yes, no, value.NAString)
	case value.KindComplex:
		out = blend(c, flags, yes, no, complex(value.NAReal, value.NAReal))
	default:
		out = blend(c, flags, yes, no, value.Null)
	}
	for _, a := range test.Attrs() {
		out.SetAttr(a.Name, a.Value)
	}
	return c.Fresh(out)
}

// blend is ifelse for vectors of one kind. It has no branch, since its flags are often random.
func blend[T any](c *eval.Call, flags []value.Bool, ifTrue, ifFalse value.Vector, missing T) value.Vector {
	yes, no := ifTrue.(*value.Vec[T]).Data, ifFalse.(*value.Vec[T]).Data
	out := value.Unfilled[T](c, len(flags))
	value.InPieces(c, len(flags), func(lo, hi int) {
		choices := [4]T{3: missing}
		to := out.Data[lo:hi]
		y, n := lo%len(yes), lo%len(no)
		for i, flag := range flags[lo:hi] {
			choices[0], choices[1] = no[n], yes[y]
			to[i] = choices[flag&3]
			y++
			if y == len(yes) {
				y = 0
			}
			n++
			if n == len(no) {
				n = 0
			}
		}
	})
	return out
}

func which(c *eval.Call) value.Value {
	x, ok := c.Arg("x").(*value.Logical)
	if !ok {
		panic(c.Refuse("x", "logical"))
	}
	places := value.WhereTrue(c, x.Data)
	named := c.Bool("useNames")
	if len(x.Attrs()) == 0 {
		return c.Fresh(places)
	}
	hits := value.Map(places.Data, func(place int32) int { return int(place) - 1 })
	dim := value.Dim(x)
	pick := func(labels []string, positions []int) []string {
		if labels == nil || !named {
			return nil
		}
		return value.Map(positions, func(p int) string { return labels[p] })
	}
	if dim == nil || !c.Bool("arr.ind") {
		return places.Named(pick(value.Names(x), hits)...)
	}
	var cells []int
	stride := 1
	columns := []string{"row", "col"}
	for _, extent := range dim {
		cells = append(cells, value.Map(hits, func(p int) int { return p / stride % extent })...)
		stride *= extent
	}
	if len(dim) != 2 {
		columns = value.Map(value.Numbered(len(dim)), func(k string) string { return "dim" + k })
	}
	return value.Matrix(value.Positions(cells).Data, len(hits), len(dim),
		pick(value.DimNames(x, 0), cells[:len(hits)]), pick(columns, value.Span(0, len(dim))))
}

func anyNA(c *eval.Call, x value.Value) bool {
	switch x := x.(type) {
	case *value.Double:
		return numeric.HasNaN(x.Data)
	case *value.Integer:
		return slices.Contains(x.Data, value.NAInt)
	case *value.Logical:
		return value.Holds(x.Data, value.NABool)
	}
	return value.Holds(isNA(c, x).Data, value.True)
}

func isNA(c *eval.Call, x value.Value) *value.Logical {
	if value.IsFrame(x) {
		columns := value.Map(x.(*value.List).Data, func(column value.Value) value.Value {
			return isNA(c, column)
		})
		return value.Coerce(c, value.FrameMatrix(c, value.New(columns).Like(x)),
			value.KindLogical).(*value.Logical)
	}
	out := value.Make[value.Bool](c, x.Len())
	switch vec := x.(type) {
	case *value.Double:
		flags := out.Data[:len(vec.Data)]
		for i, number := range vec.Data {
			flags[i] = value.ToBool(math.IsNaN(number))
		}
	case value.Vector:
		for i := range out.Data {
			out.Data[i] = value.ToBool(vec.IsNA(i))
		}
	}
	return out.Shaped(x)
}

// numberTest declares a test that has one answer for all finite numbers.
func numberTest(name, what string, test func(float64) bool) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "x",
		Copies:  true,
		Doc:     "Tells which elements are " + what + ".",
		Example: name + "(c(1, NA, NaN, Inf))",
		Fn: func(c *eval.Call) value.Value {
			x := c.Arg("x")
			if x.Kind() >= value.KindList {
				panic(c.Refuse("x", "a vector or a matrix; for a data frame use as.matrix() or sapply()"))
			}
			out := value.Make[value.Bool](c, x.Len())
			if x.Kind() != value.KindCharacter {
				ordinary := value.ToBool(test(0))
				for i, number := range value.AsFloats(c, x) {
					out.Data[i] = ordinary
					if !numeric.Finite(number) {
						out.Data[i] = value.ToBool(test(number))
					}
				}
			}
			return c.Fresh(out.Shaped(x))
		},
	}
}

func completeCases(c *eval.Call) value.Value {
	parts, _ := c.Dots()
	var complete []bool
	for _, part := range parts {
		rows := value.CompleteRows(part)
		if complete == nil {
			complete = rows
		} else if len(rows) != len(complete) {
			panic(value.Errorf("the arguments have %d and %d rows", len(complete), len(rows)))
		}
		for i, ok := range rows {
			complete[i] = complete[i] && ok
		}
	}
	return value.Flags(complete...)
}

func omitMissing(c *eval.Call, class string) value.Value {
	x := c.Arg("object")
	if !value.IsAtomic(x) && !value.IsFrame(x) || len(value.Dim(x)) > 2 {
		return x
	}
	complete := value.CompleteRows(x)
	dropped := value.Which(len(complete), func(i int) bool { return !complete[i] })
	if dropped == nil {
		return x
	}
	action := value.Positions(dropped)
	labels := value.Names(x)
	if value.IsFrame(x) || value.IsMatrix(x) {
		labels = value.RowNames(x)
	}
	if labels != nil {
		action.Named(value.Map(dropped, func(p int) string { return labels[p] })...)
	}
	kept := value.TakeRows(c, x, value.Which(len(complete), func(i int) bool { return complete[i] }))
	return value.WithAttr(kept, "na.action", action.Classed(class))
}
