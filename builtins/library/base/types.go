package base

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func constant(name, doc string, v value.Value) *eval.Builtin {
	return &eval.Builtin{Name: name, Doc: doc, Example: name, Const: v}
}

func alphabet(first rune) value.Value {
	letters := make([]string, 26)
	for i := range letters {
		letters[i] = string(first + rune(i))
	}
	return value.New(letters)
}

var monthNames = []string{
	"January", "February", "March", "April", "May", "June", "July",
	"August", "September", "October", "November", "December",
}

func predicate(name, what, example string, test func(value.Value) bool) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "x",
		Borrows: true,
		Doc:     "Tells whether x is " + what + ".",
		Example: name + "(" + example + ")",
		Fn:      func(c *eval.Call) value.Value { return c.Truth(test(c.Arg("x"))) },
	}
}

func ofKind(kind value.Kind) func(value.Value) bool {
	return func(v value.Value) bool { return v.Kind() == kind }
}

// modes gives the kind of vector that each mode stands for.
var modes = map[string]value.Kind{
	"logical":   value.KindLogical,
	"integer":   value.KindInteger,
	"numeric":   value.KindDouble,
	"double":    value.KindDouble,
	"character": value.KindCharacter,
	"list":      value.KindList,
}

func modeArg(c *eval.Call, name string) value.Kind {
	kind, ok := modes[c.String(name)]
	if !ok {
		panic(c.Refuse(name, `"logical", "integer", "numeric", "character" or "list"`))
	}
	return kind
}

func types() []*eval.Builtin {
	list := []*eval.Builtin{
		constant("pi", "The circumference of a circle over its diameter.", value.Num(math.Pi)),
		constant("T", "TRUE, unless a variable hides it.", value.Flag(true)),
		constant("F", "FALSE, unless a variable hides it.", value.Flag(false)),
		constant("letters", "The small letters.", alphabet('a')),
		constant("LETTERS", "The capital letters.", alphabet('A')),
		constant("month.name", "The names of the months.", value.New(monthNames)),
		constant("month.abb", "The names of the months in three letters.",
			value.New(value.Map(monthNames, func(s string) string { return s[:3] }))),
		constant(".Machine", "The limits of numbers.", value.Record(
			value.F("double.eps", value.Num(0x1p-52)), value.F("double.neg.eps", value.Num(0x1p-53)),
			value.F("double.xmin", value.Num(0x1p-1022)), value.F("double.xmax", value.Num(math.MaxFloat64)),
			value.F("double.base", value.Int(2)), value.F("double.digits", value.Int(53)),
			value.F("integer.max", value.Int(math.MaxInt32)))),
		{
			Name:    "typeof",
			Params:  "x",
			Borrows: true,
			Doc:     "Gives the way that x is stored.",
			Example: "typeof(1L)",
			Fn:      typeOf,
		},
		{
			Name:    "mode",
			Params:  "x",
			Borrows: true,
			Doc:     "Gives the type of x, with all numbers as numeric.",
			Example: "mode(1L)",
			Fn:      func(c *eval.Call) value.Value { return value.Str(value.Mode(c.Arg("x"), false)) },
		},
		{
			Name:    "storage.mode<-",
			Params:  "x, value",
			Doc:     "Converts x, and keeps its attributes.",
			Example: "m <- matrix(1:4, 2)\nstorage.mode(m) <- \"double\"",
			Fn: func(c *eval.Call) value.Value {
				return value.Coerce(c, c.Vector("x"), modeArg(c, "value"))
			},
		},
		{
			Name:    "vector",
			Params:  `mode = "logical", length = 0`,
			Copies:  true,
			Doc:     "Makes a vector or a list of a length.",
			Example: `vector("list", 2)`,
			Fn:      func(c *eval.Call) value.Value { return zeros(c, modeArg(c, "mode")) },
		},
		{
			Name:    "as.vector",
			Params:  `x, mode = "any"`,
			Generic: true,
			Fn:      asVector,
			Doc:     "Gives the elements of x without attributes.",
			Example: "as.vector(diag(2))",
		},
		{
			Name:    "as.list",
			Params:  "x",
			Generic: true,
			Fn:      asList,
			Doc:     "Makes a list of the elements of x.",
			Example: "as.list(c(a = 1, b = 2))",
		},
		{
			Name:    "is.vector",
			Params:  `x, mode = "any"`,
			Borrows: true,
			Doc:     "Tells whether x is a vector or a list with no attribute but names.",
			Example: "is.vector(1:3)",
			Fn: func(c *eval.Call) value.Value {
				x := c.Arg("x")
				mode := c.String("mode")
				_, isVector := x.(value.Vector)
				return value.Flag(isVector && len(value.Without(x, "names").Attrs()) == 0 &&
					(mode == "any" || mode == x.Kind().String() || mode == value.Mode(x, false)))
			},
		},
		predicate("is.null", "NULL", "list()", ofKind(value.KindNull)),
		predicate("is.logical", "logical", "NA", ofKind(value.KindLogical)),
		predicate("is.double", "stored as doubles", "1L", ofKind(value.KindDouble)),
		predicate("is.complex", "complex", "1", ofKind(value.KindComplex)),
		predicate("is.character", "text", `"a"`, ofKind(value.KindCharacter)),
		predicate("is.list", "a list", "list()", ofKind(value.KindList)),
		predicate("is.function", "a function", "sum", ofKind(value.KindFunction)),
		predicate("is.integer", "stored as integers", "1L", func(v value.Value) bool {
			return v.Kind() == value.KindInteger && !value.IsFactor(v)
		}),
		predicate("is.atomic", "a vector other than a list, or NULL", "1:3", func(v value.Value) bool {
			return v.Kind() < value.KindList
		}),
		predicate("is.numeric", "numbers, and no factor or date", "1L", func(v value.Value) bool {
			return value.IsNumeric(v) && v.Kind() != value.KindLogical &&
				!slices.ContainsFunc(value.OldClass(v), func(class string) bool {
					return slices.Contains([]string{"Date", "difftime", "POSIXct", "yearqtr", "yearmon"}, class)
				})
		}),
		predicate("is.matrix", "a matrix", "diag(2)", value.IsMatrix),
		predicate("is.array", "an array or a matrix", "diag(2)", func(v value.Value) bool {
			return value.Extents(v) != nil
		}),
		predicate("is.factor", "a factor", `factor("a")`, value.IsFactor),
		predicate("is.data.frame", "a data frame", "data.frame()", value.IsFrame),
	}
	for _, mode := range []string{"logical", "integer", "numeric", "double", "character"} {
		kind := modes[mode]
		var kernel eval.Kernel
		if kind == value.KindDouble {
			kernel.Unary = func(x float64) float64 { return x }
		}
		list = append(list,
			&eval.Builtin{
				Name:    mode,
				Params:  "length = 0",
				Copies:  true,
				Doc:     "Makes a " + mode + " vector of a length.",
				Example: mode + "(2)",
				Fn:      func(c *eval.Call) value.Value { return zeros(c, kind) },
			},
			&eval.Builtin{
				Name:    "as." + mode,
				Params:  "x = NULL",
				Generic: true,
				Kernel:  kernel,
				Example: "as." + mode + `(c(a = 1.5, b = 0))`,
				Doc:     "Converts the elements of x to " + mode + ", without attributes.",
				Fn:      func(c *eval.Call) value.Value { return convert(c, c.Arg("x"), kind) },
			})
	}
	return list
}

func typeOf(c *eval.Call) value.Value {
	if value.Mode(c.Arg("x"), false) == "name" {
		return value.Str("symbol")
	}
	return value.Str(c.Arg("x").Kind().String())
}

func zeros(c *eval.Call, kind value.Kind) value.Value {
	switch n := c.Length("length"); kind {
	case value.KindLogical:
		return c.Fresh(value.Make[value.Bool](c, n))
	case value.KindInteger:
		return c.Fresh(value.Make[int32](c, n))
	case value.KindDouble:
		return c.Fresh(value.Make[float64](c, n))
	case value.KindCharacter:
		return value.Make[string](c, n)
	default:
		return value.MakeNA(c, kind, n)
	}
}

func convert(c *eval.Call, x value.Value, kind value.Kind) value.Value {
	switch {
	case kind == value.KindCharacter:
		return value.New(slices.Clip(value.AsStrings(c, x)))
	case kind == value.KindLogical && value.IsFactor(x):
		x = value.New(value.Labels(x))
	}
	if x.Kind() == kind {
		return stripped(c, x.(value.Vector))
	}
	return c.Fresh(value.Strip(value.Coerce(c, x, kind)))
}

// stripped is the argument x without attributes. A temporary stays one.
func stripped(c *eval.Call, x value.Vector) value.Value {
	switch {
	case x == c.Arg("x") && c.Temporary("x"):
		return c.Fresh(value.Strip(x))
	case len(x.Attrs()) == 0:
		return x
	}
	return value.Bare(x)
}

func asVector(c *eval.Call) value.Value {
	x := c.Arg("x")
	if c.String("mode") != "any" {
		if kind := modeArg(c, "mode"); kind != value.KindList {
			return convert(c, x, kind)
		}
		return asList(c)
	}
	switch {
	case value.IsFactor(x):
		return value.New(value.Labels(x))
	case value.IsFrame(x):
		return asList(c)
	case value.IsAtomic(x):
		return stripped(c, x.(value.Vector))
	}
	return x
}

func asList(c *eval.Call) value.Value {
	x := c.Arg("x")
	switch x := x.(type) {
	case *value.List:
		if value.IsFrame(x) {
			return value.Without(x, "class", "row.names")
		}
		return x
	case *value.Language:
		if _, isName := x.Expr.(*ast.Name); isName {
			return value.Scalar[value.Value](x)
		}
		return value.CallItems(x)
	}
	return value.New(value.AsItems(c, x)).Named(value.Names(x)...)
}
