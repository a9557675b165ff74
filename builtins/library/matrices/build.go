// Package matrices declares the functions of matrices and arrays.
//
//	build.go      matrix, array, t, diag, and the labels of rows and columns
//	bind.go       cbind and rbind
//	margins.go    rowSums and its kin
//	outer.go      outer
//	algebra.go    products, linear systems and determinants
//	decompose.go  eigen, svd and qr
package matrices

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Areas declares the builtins, by topic.
func Areas() []eval.Area {
	return []eval.Area{
		{
			Title:    "Matrices",
			Builtins: slices.Concat(building(), labelling(), binding(), margins(), outerProducts()),
		},
		{Title: "Linear algebra", Builtins: algebra()},
	}
}

func building() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "matrix", Params: "data = NA, nrow = 1, ncol = 1, byrow = FALSE, dimnames = NULL", Fn: matrix,
			Doc: "Makes a matrix, filled column by column.", Example: "matrix(1:6, nrow = 2)"},
		{
			Name:    "array",
			Params:  "data = NA, dim = length(data), dimnames = NULL",
			Doc:     "Makes an array of any number of dimensions.",
			Example: "array(1:8, c(2, 2, 2))",
			Fn: func(c *eval.Call) value.Value {
				cells := 1
				for _, extent := range c.Ints("dim") {
					cells *= max(extent, 0)
					c.Reserve(cells, 0)
				}
				return base.SetAttribute(c, base.SetAttribute(c, filled(c, cells), "dim", c.Arg("dim")),
					"dimnames", c.Arg("dimnames"))
			},
		},
		{
			Name:    "as.matrix",
			Params:  "x",
			Generic: true,
			Doc:     "Makes a matrix of a data frame, or one column of a vector.",
			Example: "as.matrix(data.frame(a = 1:2, b = 3:4))",
			Fn:      func(c *eval.Call) value.Value { return asMatrix(c, c.Arg("x")) },
		},
		{
			Name:    "t",
			Params:  "x",
			Copies:  true,
			Generic: true,
			Fn:      transpose,
			Doc:     "Swaps rows and columns.",
			Example: "t(matrix(1:6, 2))",
		},
		{
			Name:    "aperm",
			Params:  "a, perm = rev(seq_along(dim(a)))",
			Doc:     "Reorders the dimensions of an array.",
			Example: "dim(aperm(array(1:24, 2:4), c(2, 1, 3)))",
			Fn: func(c *eval.Call) value.Value {
				perm := base.Dimensions(c, "perm", c.Arg("a"))
				if len(perm) != len(value.Dim(c.Arg("a"))) || len(perm) == 0 {
					panic(c.Refuse("perm", "an order of all dimensions of an array"))
				}
				return permute(c, c.Vector("a"), perm)
			},
		},
		{Name: "drop", Params: "x", Doc: "Removes the dimensions of extent 1.", Example: "drop(matrix(1:3, 1))",
			Fn: func(c *eval.Call) value.Value {
				if value.Extents(c.Arg("x")) == nil {
					return c.Arg("x")
				}
				x := c.Vector("x")
				if rows, cols := value.Shape(x); len(x.Attrs()) == 1 &&
					value.IsMatrix(x) && min(rows, cols) == 1 && c.Temporary("x") {
					return c.Fresh(value.Strip(x))
				}
				return value.DropDims(x)
			}},
		{
			Name:    "diag",
			Params:  "x = 1, nrow, ncol, names = TRUE",
			Copies:  true,
			Fn:      diag,
			Doc:     "Gives the diagonal of a matrix, or makes a diagonal matrix.",
			Example: "diag(2)\ndiag(matrix(1:4, 2))",
		},
		{
			Name:    "diag<-",
			Params:  "x, value",
			Doc:     "Replaces the diagonal of a matrix.",
			Example: "m <- matrix(0, 2, 2)\ndiag(m) <- 1",
			Fn: func(c *eval.Call) value.Value {
				if !value.IsMatrix(c.Arg("x")) {
					panic(c.Refuse("x", "a matrix"))
				}
				cells := diagonal(value.Shape(c.Arg("x")))
				if n := c.Arg("value").Len(); n != 1 && n != len(cells) {
					panic(value.Errorf("%d values were given for a diagonal of %d", n, len(cells)))
				}
				return value.AssignSubset(c, c.Arg("x"),
					[]value.Value{value.Positions(cells)}, c.Arg("value"), 0)
			},
		},
		extent("nrow", "rows", 0, value.Null), extent("ncol", "columns", 1, value.Null),
		extent("NROW", "rows, or the elements of a vector", 0, nil),
		extent("NCOL", "columns, and one for a vector", 1, nil),
	}
}

// extent declares nrow and its kin. For a vector they give forVector, or if
// that is nil its shape as a column.
func extent(name, what string, k int, forVector value.Value) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "x",
		Borrows: true,
		Doc:     "Counts the " + what + ".",
		Example: name + "(matrix(1:6, 2))",
		Fn: func(c *eval.Call) value.Value {
			x := c.Arg("x")
			if forVector != nil && value.GetAttr(x, "dim") == nil && !value.IsFrame(x) {
				return forVector
			}
			rows, cols := value.Shape(x)
			return c.Count([]int{rows, cols}[k])
		},
	}
}

// filled recycles the argument data to some cells.
func filled(c *eval.Call, cells int) value.Vector {
	if c.Arg("data") == value.Null {
		panic(c.Refuse("data", "a vector"))
	}
	data := c.Vector("data")
	if value.IsFactor(data) {
		data = value.New(value.Labels(data))
	}
	if data.Len() == cells {
		return value.Bare(data)
	} else if data.Len() == 0 {
		return value.MakeNA(c, data.Kind(), cells)
	}
	return value.Repeated(c, data, cells)
}

func matrix(c *eval.Call) value.Value {
	n := c.Vector("data").Len()
	rows := c.Length("nrow")
	cols := c.Length("ncol")
	switch {
	case !c.Has("nrow"):
		rows = (n + cols - 1) / max(cols, 1)
	case !c.Has("ncol"):
		cols = (n + rows - 1) / max(rows, 1)
	}
	rows, cols = max(rows, 0), max(cols, 0)
	c.Reserve(rows*cols, 0)
	if n > 1 && (rows*cols%n != 0 || rows*cols < n) {
		c.Warnf("%d values do not fill %d rows and %d columns evenly", n, rows, cols)
	}
	out := filled(c, rows*cols)
	if c.Bool("byrow") {
		out = value.Transposed(c, out, cols, rows)
	}
	if n != rows*cols || c.Bool("byrow") || c.Temporary("data") {
		c.Fresh(out)
	}
	value.SetMatrix(out, rows, cols, nil, nil)
	if c.Arg("dimnames") == value.Null {
		return out
	}
	return base.SetAttribute(c, out, "dimnames", c.Arg("dimnames"))
}

func asMatrix(c *eval.Call, x value.Value) value.Vector {
	if value.IsMatrix(x) {
		return x.(value.Vector)
	}
	if !value.IsFrame(x) {
		if x == value.Null {
			panic(value.Errorf("NULL cannot be made a matrix"))
		}
		out := value.Bare(value.AsVector(x))
		if value.IsFactor(x) {
			out = value.New(value.Labels(x))
		}
		value.SetMatrix(out, x.Len(), 1, value.Names(x), nil)
		return out
	}
	columns := x.(*value.List).Data
	isLabel := func(v value.Value) bool {
		return v.Kind() == value.KindCharacter || value.HasElementClass(v) && !value.Inherits(v, "AsIs")
	}
	if slices.ContainsFunc(columns, isLabel) {
		columns = value.Map(columns, func(column value.Value) value.Value {
			if value.IsFactor(column) || column.Kind() == value.KindCharacter || !value.IsAtomic(column) {
				return column
			}
			formatter := "format"
			if column.Kind() == value.KindLogical {
				formatter = "as.character"
			}
			text := slices.Clone(value.AsStrings(c, c.Invoke(formatter, column)))
			for i := range text {
				if column.(value.Vector).IsNA(i) {
					text[i] = value.NAString
				}
			}
			return value.New(text).Shaped(column)
		})
	}
	return value.FrameMatrix(c, value.New(columns).Like(x))
}

func permute(c *eval.Call, x value.Vector, perm []int) value.Vector {
	var out value.Vector
	if x.Len() == 0 {
		out = value.Bare(x)
	} else {
		out = x.Gather(base.Offsets(value.Dim(x), perm))
	}
	base.Reshape(out, x, perm, nil)
	if value.Inherits(x, "table") {
		value.CopyAttrs(out, x, "class")
	}
	return out
}

func transpose(c *eval.Call) value.Value {
	x := c.Arg("x")
	if len(value.Extents(x)) > 2 {
		panic(c.Refuse("x", "a matrix; for an array use aperm()"))
	} else if value.Inherits(x, "zoo") {
		x = c.Eval(ast.NewCall("as.matrix", &ast.Name{Name: "x"}), value.Record(value.F("x", x)), nil)
	}
	m := asMatrix(c, x)
	if dimnames := value.GetAttr(m, "dimnames"); value.IsObject(m) ||
		dimnames != nil && value.Names(dimnames) != nil {
		return permute(c, m, []int{1, 0})
	}
	rows, cols := value.Shape(m)
	out := value.Transposed(c, m, rows, cols)
	value.SetMatrix(out, cols, rows, value.DimNames(m, 1), value.DimNames(m, 0))
	return c.Fresh(out)
}

func diagonal(rows, cols int) []int {
	cells := make([]int, min(rows, cols))
	for i := range cells {
		cells[i] = i * (rows + 1)
	}
	return cells
}

var one = value.Num(1)

func diag(c *eval.Call) value.Value {
	x := c.Vector("x")
	if value.IsMatrix(x) {
		if c.Has("nrow") || c.Has("ncol") {
			panic(value.Errorf("nrow and ncol cannot be given with a matrix"))
		}
		out := x.Gather(diagonal(value.Shape(x)))
		if rows, cols := value.DimNames(x, 0), value.DimNames(x, 1); c.Bool("names") &&
			rows != nil && cols != nil && slices.Equal(rows[:out.Len()], cols[:out.Len()]) {
			value.SetNames(out, rows[:out.Len()])
		}
		return c.Fresh(out)
	}
	rows := len(c.Floats("x"))
	if c.Has("nrow") {
		rows = c.Length("nrow")
	} else if rows == 1 && !c.Has("ncol") {
		rows = c.Length("x")
		x = one
	}
	cols := rows
	if c.Has("ncol") {
		cols = c.Length("ncol")
	}
	var out value.Vector
	if x.Kind() == value.KindDouble {
		out = value.Make[float64](c, rows*cols)
	} else {
		out = value.Coerce(c, value.Make[value.Bool](c, rows*cols), x.Kind())
	}
	if cells := diagonal(rows, cols); x.Len() > 0 {
		out.Scatter(cells, x)
	} else if len(cells) > 0 {
		panic(c.Refuse("x", "at least one value"))
	}
	value.SetMatrix(out, rows, cols, nil, nil)
	return c.Fresh(out)
}

func labelling() (list []*eval.Builtin) {
	for _, side := range []struct {
		name, what string
		k          int
	}{{"rownames", "rows", 0}, {"row.names", "rows", 0}, {"colnames", "columns", 1}} {
		example := "m <- diag(2)\n" + side.name + "(m) <- c(\"a\", \"b\")\n" + side.name + "(m)"
		list = append(list,
			&eval.Builtin{
				Name:    side.name,
				Params:  "x",
				Borrows: true,
				Doc:     "Gives the names of the " + side.what + ".",
				Example: example,
				Fn: func(c *eval.Call) value.Value {
					if side.k == 0 {
						return value.Texts(value.RowNames(c.Arg("x")))
					}
					return value.Texts(value.ColNames(c.Arg("x")))
				},
			},
			&eval.Builtin{
				Name:     side.name + "<-",
				Params:   "x, value",
				Relabels: true,
				Doc:      "Sets the names of the " + side.what + ".",
				Example:  example,
				Fn: func(c *eval.Call) value.Value {
					return setLabels(c, c.Arg("x"), side.k, c.Arg("value"))
				},
			})
	}
	return list
}

func setLabels(c *eval.Call, x value.Value, k int, labels value.Value) value.Value {
	rank := len(value.Dim(x))
	switch {
	case value.IsFrame(x) && k == 0:
		return base.SetRowNames(c, x, labels)
	case value.IsFrame(x):
		return base.SetAttribute(c, x, "names", labels)
	case k >= rank && labels == value.Null:
		return x
	case k >= rank:
		panic(value.Errorf("only a matrix or a data frame has rows and columns to name, and this is %s; "+
			"use names()", value.Describe(x)))
	}
	all := value.GetAttr(x, "dimnames")
	if all == nil {
		all = value.MakeNA(c, value.KindList, rank)
	}
	if value.IsObject(labels) {
		labels = c.Invoke("as.character", labels)
	}
	changed := value.Clone(all.(value.Vector)).(*value.List)
	changed.Data[k] = labels
	return base.SetAttribute(c, x, "dimnames", changed)
}
