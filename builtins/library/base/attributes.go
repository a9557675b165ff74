package base

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// accessor declares a function that reads an attribute, and its replacement form.
func accessor(name, doc, example string, get func(x value.Value) value.Value) []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    name,
			Params:  "x",
			Borrows: true,
			Generic: name != "class",
			Doc:     "Gives " + doc + ".",
			Example: example,
			Fn:      func(c *eval.Call) value.Value { return get(c.Arg("x")) },
		},
		{Name: name + "<-", Params: "x, value", Relabels: true, Doc: "Sets " + doc + ".", Example: example,
			Fn: func(c *eval.Call) value.Value { return SetAttribute(c, c.Arg("x"), name, c.Arg("value")) }},
	}
}

func attributes() []*eval.Builtin {
	return slices.Concat(
		accessor("names", "the names of the elements", "x <- 1:2\nnames(x) <- c(\"a\", \"b\")\nnames(x)",
			func(x value.Value) value.Value {
				if call, ok := x.(*value.Language); ok {
					x = value.CallItems(call)
				}
				return value.Texts(value.Names(x))
			}),
		accessor("dim", "the rows and columns", "x <- 1:6\ndim(x) <- c(2, 3)\ndim(x)",
			func(x value.Value) value.Value {
				if value.IsFrame(x) {
					return value.Ints(value.Shape(x))
				}
				return attribute(x, "dim")
			}),
		accessor("dimnames", "the labels along each dimension", "m <- diag(2)\ndimnames(m) <- list(c(\"a\", "+
			"\"b\"), NULL)\ndimnames(m)", func(x value.Value) value.Value {
			if value.IsFrame(x) {
				return value.New([]value.Value{value.New(value.RowNames(x)), value.New(value.Names(x))})
			}
			return attribute(x, "dimnames")
		}),
		accessor("class", "the class", "x <- list()\nclass(x) <- \"mine\"\nclass(x)",
			func(x value.Value) value.Value { return value.New(value.Class(x)) }),
		[]*eval.Builtin{
			{
				Name:    "length",
				Params:  "x",
				Borrows: true,
				Generic: true,
				Doc:     "Counts the elements.",
				Example: "length(1:3)",
				Fn:      func(c *eval.Call) value.Value { return c.Count(c.Arg("x").Len()) },
			},
			{
				Name:    "length<-",
				Params:  "x, value",
				Fn:      setLength,
				Doc:     "Cuts a vector, or pads it with NA.",
				Example: "x <- 1:3\nlength(x) <- 5",
			},
			{
				Name:    "attr",
				Params:  "x, which, exact = FALSE",
				Borrows: true,
				Fn:      attr,
				Doc:     "Gives one attribute.",
				Example: `attr(scale(1:3), "scaled:center")`,
			},
			{
				Name:     "attr<-",
				Params:   "x, which, value",
				Relabels: true,
				Doc:      "Sets one attribute; NULL removes it.",
				Example:  "x <- 1\nattr(x, \"unit\") <- \"kg\"",
				Fn: func(c *eval.Call) value.Value {
					return setRaw(c, c.Arg("x"), c.String("which"), c.Arg("value"))
				},
			},
			{
				Name:    "attributes",
				Params:  "x",
				Fn:      listAttributes,
				Doc:     "Lists all attributes.",
				Example: "attributes(diag(2))",
			},
			{
				Name:    "attributes<-",
				Params:  "x, value",
				Doc:     "Replaces all attributes.",
				Example: "x <- diag(2)\nattributes(x) <- NULL",
				Fn: func(c *eval.Call) value.Value {
					return setAll(c, value.WithAttrs(c.Arg("x"), nil),
						value.Fields(value.Coerce(c, c.Vector("value"), value.KindList).(*value.List)))
				},
			},
			{
				Name:    "structure",
				Params:  ".Data, ...",
				Doc:     "Returns a value with more attributes.",
				Example: `structure(list(n = 1), class = "mine")`,
				Fn:      func(c *eval.Call) value.Value { return setAll(c, c.Arg(".Data"), c.DotFields()) },
			},
			{
				Name:    "unclass",
				Params:  "x",
				Doc:     "Returns x without its class.",
				Example: `unclass(as.Date("1970-01-02"))`,
				Fn:      func(c *eval.Call) value.Value { return value.Without(c.Arg("x"), "class") },
			},
			{
				Name:    "inherits",
				Params:  "x, what, which = FALSE",
				Borrows: true,
				Doc:     "Tells whether x has one of the classes.",
				Example: `inherits(data.frame(), "data.frame")`,
				Fn: func(c *eval.Call) value.Value {
					classes := value.Class(c.Arg("x"))
					what := c.Strings("what")
					place := func(class string) int {
						value.Step(c, len(classes))
						return slices.Index(classes, class) + 1
					}
					if c.Bool("which") {
						return value.Ints(value.Map(what, place)...)
					}
					return c.Truth(slices.ContainsFunc(what, func(class string) bool {
						return place(class) > 0
					}))
				},
			},
			{
				Name:    "unname",
				Params:  "obj",
				Doc:     "Returns a value without names or dimnames.",
				Example: "unname(c(a = 1))",
				Fn: func(c *eval.Call) value.Value {
					return value.Without(c.Arg("obj"), "names", "dimnames")
				},
			},
			{
				Name:    "setNames",
				Params:  "object = nm, nm",
				Doc:     "Returns a value with new names.",
				Example: `setNames(1:2, c("a", "b"))`,
				Fn: func(c *eval.Call) value.Value {
					return c.Invoke("names<-", c.Arg("object"), c.Arg("nm"))
				},
			},
		})
}

// attribute returns an attribute as a script sees it, or Null.
func attribute(x value.Value, name string) value.Value {
	switch v := value.GetAttr(x, name); {
	case v == nil:
		return value.Null
	case name == "row.names":
		return value.RowLabels(x)
	default:
		return v
	}
}

func attributeNames(x value.Value) []string {
	return value.Map(x.Attrs(), func(a value.Attr) string { return a.Name })
}

func attr(c *eval.Call) value.Value {
	x := c.Arg("x")
	name := c.String("which")
	if value.GetAttr(x, name) == nil {
		if i := value.UniquePrefix(name, attributeNames(x)); i >= 0 && !c.Bool("exact") {
			name = x.Attrs()[i].Name
		}
	}
	return attribute(x, name)
}

func listAttributes(c *eval.Call) value.Value {
	x := c.Arg("x")
	names := attributeNames(x)
	if len(names) == 0 {
		return value.Null
	}
	if i := slices.Index(names, "names"); i > 0 {
		names = slices.Insert(slices.Delete(names, i, i+1), 0, "names")
	}
	return value.New(value.Map(names, func(name string) value.Value {
		return attribute(x, name)
	})).Named(names...)
}

// oldSpellings are those that dput writes.
var oldSpellings = map[string]string{
	".Names":    "names",
	".Dim":      "dim",
	".Dimnames": "dimnames",
	".Tsp":      "tsp",
	".Label":    "levels",
}

func setAll(c *eval.Call, x value.Value, attrs []value.Field) value.Value {
	for _, dimFirst := range []bool{true, false} {
		for _, a := range attrs {
			if strings.HasPrefix(a.Name, ".") {
				a.Name = cmp.Or(oldSpellings[a.Name], a.Name)
			}
			if (a.Name == "dim") == dimFirst {
				c.Reserve(len(x.Attrs()), 64)
				x = setRaw(c, x, a.Name, a.Value)
			}
		}
	}
	return x
}

func setLength(c *eval.Call) value.Value {
	x := c.Vector("x")
	n := c.Length("value")
	if c.Arg("x") == value.Null && n == 0 {
		return value.Null
	} else if value.IsFrame(x) {
		panic(value.Errorf("cannot set the length of a data frame; pick its columns with [ ]"))
	}
	c.Reserve(n, 8+x.Kind().Size())
	out := x.Gather(value.Span(0, n))
	if names := value.Names(x); names != nil {
		padded := make([]string, n)
		copy(padded, names)
		value.SetNames(out, padded)
	}
	value.KeepElementClass(out, x)
	return out
}

// SetAttribute is names<-, dim<-, dimnames<- or class<-, as name says.
func SetAttribute(c *eval.Call, x value.Value, name string, v value.Value) value.Value {
	switch {
	case name == "dim":
		x = value.Without(x, "names")
	case name == "dimnames" && value.IsFrame(x):
		labels, ok := v.(*value.List)
		if !ok || labels.Len() != 2 {
			panic(value.Errorf("the dimnames of a data frame are a list of its row and column names"))
		}
		return setRaw(c, SetRowNames(c, x, labels.Data[0]), "names", labels.Data[1])
	case name == "class" && v.Len() == 1:
		class := value.AsStrings(c, v)[0]
		if kind, ok := modes[class]; ok && (class != "numeric" || x.Kind() != value.KindInteger) {
			return value.Without(value.Coerce(c, x, kind), "class")
		} else if ok || slices.Contains(value.Class(value.Without(x, "class")), class) {
			return value.Without(x, "class")
		}
	}
	return setRaw(c, x, name, v)
}

// SetRowNames is row.names<- for a frame.
func SetRowNames(c *eval.Call, x, v value.Value) value.Value {
	rows := value.FrameRows(x)
	if v == value.Null {
		return value.WithAttr(x, "row.names", value.AutoRowNames(rows))
	}
	if v.Len() != rows && x.Len() > 0 {
		panic(value.Errorf("%d row names were given for %d rows", v.Len(), rows))
	}
	labels := value.AsVector(v)
	if v.Kind() != value.KindInteger || value.IsObject(v) {
		labels = value.AsVector(c.Invoke("as.character", v))
	}
	ids, firsts := value.Groups(c, labels)
	for i, id := range ids {
		if labels.IsNA(i) {
			panic(value.Errorf("row names cannot be NA"))
		} else if firsts[id] != i {
			panic(value.Errorf("row names must differ, and %q is repeated", value.AsStrings(c, labels)[i]))
		}
	}
	return value.WithAttr(x, "row.names", value.Bare(labels))
}

// setRaw sets an attribute, and checks those that have a meaning, so that every
// value that a script can build is safe to index and to print.
func setRaw(c *eval.Call, x value.Value, name string, v value.Value) value.Value {
	switch {
	case name == "":
		panic(value.Errorf("each attribute needs a name"))
	case name == "names" && len(value.Extents(x)) == 1:
		return setRaw(c, x, "dimnames", value.Scalar(v).Named(value.Names(attribute(x, "dimnames"))...))
	case name == "dim" && value.GetAttr(x, "dimnames") != nil:
		x = value.Without(x, "dimnames")
	}
	if v == value.Null || v.Len() == 0 && (name == "class" || name == "dimnames") {
		if value.GetAttr(x, name) != nil {
			x = value.Without(x, name)
		}
		return checkFrame(x)
	}
	if x == value.Null {
		if v.Len() == 0 {
			return x
		}
		panic(value.Errorf("NULL cannot have attributes; start from list() or numeric()"))
	}
	switch name {
	case "names":
		names := value.AsStrings(c, v)
		if len(names) > x.Len() {
			panic(value.Errorf("%d names were given for %d elements", len(names), x.Len()))
		}
		v = value.New(slices.Clip(names))
		if len(names) < x.Len() {
			v = value.New(names).Gather(value.Span(0, x.Len()))
		}
	case "dim":
		v = checkedDim(c, x, v)
	case "dimnames":
		v = checkedDimNames(c, x, v)
	case "class":
		if v.Kind() != value.KindCharacter {
			panic(value.Errorf("a class must be text, not %s", value.Describe(v)))
		}
		v = value.Bare(v.(value.Vector))
		if slices.Contains(value.AsStrings(c, v), "factor") {
			x = value.Coerce(c, x, value.KindInteger)
		}
	case "tsp":
		rows, _ := value.Shape(x)
		tsp := value.AsFloats(c, v)
		if len(tsp) != 3 || !(tsp[2] > 0 && math.Abs(tsp[1]-tsp[0]-float64(rows-1)/tsp[2]) < 1e-5) {
			panic(value.Errorf("tsp must be the start, the end and the frequency of %d periods", rows))
		}
		v = value.New(tsp)
	case "row.names":
		if v.Kind() == value.KindCharacter {
			v = value.Bare(v.(value.Vector))
		} else if v = value.Bare(value.Coerce(c, v, value.KindInteger)); value.Identical(c,
			v, value.Positions(value.Span(0, v.Len()))) {
			v = value.AutoRowNames(v.Len())
		}
	}
	x = checkFrame(value.WithAttr(x, name, v))
	value.CheckExtents(c, x)
	return x
}

// checkFrame refuses a frame whose columns do not fit its row names. One that
// has none yet takes its length from the first column.
func checkFrame(x value.Value) value.Value {
	if !value.IsFrame(x) || x.Len() == 0 {
		return x
	}
	columns := x.(*value.List).Data
	if value.GetAttr(x, "row.names") == nil {
		rows, _ := value.Shape(columns[0])
		x = value.WithAttr(x, "row.names", value.AutoRowNames(rows))
	}
	if value.Names(x) == nil {
		x = value.WithAttr(x, "names", value.New(make([]string, len(columns))))
	}
	for j, column := range columns {
		if rows, _ := value.Shape(column); rows != value.FrameRows(x) ||
			column.Kind() > value.KindList || column == value.Null {
			panic(value.Errorf("column %d does not fit a data frame of %d rows; build it with data.frame()",
				j+1, value.FrameRows(x)))
		}
	}
	return x
}

func checkedDim(c *eval.Call, x, v value.Value) value.Value {
	dim := value.AsInts(c, v)
	cells := 1.0
	for _, n := range dim {
		cells *= float64(n)
		if n < 0 {
			panic(value.Errorf("the dimensions must not be negative or NA"))
		}
	}
	if len(dim) == 0 || cells != float64(x.Len()) || value.IsFrame(x) {
		panic(value.Errorf("the dimensions %v do not fit %s of length %d",
			dim[:min(len(dim), 100)], value.Describe(x), x.Len()))
	}
	return value.New(dim)
}

func checkedDimNames(c *eval.Call, x, v value.Value) value.Value {
	dim := value.Dim(x)
	given, ok := v.(*value.List)
	if dim == nil {
		panic(value.Errorf("only a matrix or an array has dimnames, and this is %s; use names()",
			value.Describe(x)))
	} else if !ok || given.Len() > len(dim) {
		panic(value.Errorf("dimnames must be a list of at most %d vectors", len(dim)))
	}
	labels := given.Gather(value.Span(0, len(dim))).(*value.List)
	empty := true
	for k, along := range labels.Data {
		switch along.Len() {
		case 0:
			labels.Data[k] = value.Null
		case dim[k]:
			labels.Data[k], empty = value.New(value.AsStrings(c, along)), false
		default:
			panic(value.Errorf("%d names were given for dimension %d, which has extent %d",
				along.Len(), k+1, dim[k]))
		}
	}
	if names := value.Names(given); names != nil {
		return labels.Named(append(slices.Clip(names), make([]string, len(dim)-len(names))...)...)
	}
	if empty {
		return value.Null
	}
	return labels
}
