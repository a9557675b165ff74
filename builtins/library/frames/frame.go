// Package frames declares the functions of data frames and factors.
//
//	frame.go      data.frame and as.data.frame; operators on frames
//	stack.go      rbind for frames
//	within.go     with, within, subset and transform
//	merge.go      joins
//	factor.go     factor and levels
//	groups.go     split and table; the formula form of aggregate
package frames

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Areas declares the builtins, by topic.
func Areas() []eval.Area {
	return []eval.Area{
		{Title: "Data frames", Builtins: slices.Concat(building(), stacking(), evaluating(), joining())},
		{Title: "Factors and groups", Builtins: slices.Concat(factors(), groups())},
	}
}

func building() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "data.frame",
			Params:  "..., row.names = NULL, check.names = TRUE, stringsAsFactors = FALSE",
			Lacks:   "check.rows fix.empty.names",
			Doc:     "Makes a table of columns; a short one is recycled.",
			Example: "data.frame(year = 2001:2003, gdp = c(1.5, 2, 2.2))",
			Fn:      func(c *eval.Call) value.Value { return finish(c, fromDots(c), c.Bool("check.names")) },
		},
		{Name: "cbind.data.frame", Params: "..., row.names = NULL, stringsAsFactors = FALSE",
			Fn: func(c *eval.Call) value.Value { return finish(c, fromDots(c), false) }},
		{
			Name:    "as.data.frame",
			Params:  "x, row.names = NULL, stringsAsFactors = FALSE, check.names = TRUE",
			Generic: true,
			Fn:      asFrame,
			Doc:     "Makes a data frame of a matrix, a list, a table or a series.",
			Example: "as.data.frame(matrix(1:4, 2))",
		},
		{Name: "Ops.data.frame", Params: "e1, e2", Fn: operate},
	}
}

// A piece is the columns that one argument gives to a frame.
type piece struct {
	columns  []value.Value
	names    []string // nil if it has none of its own
	rows     int
	rowNames value.Value // nil for automatic ones
	spread   bool        // it was a matrix, a list or a frame
}

func pieceOf(c *eval.Call, v value.Value, depth int) piece {
	value.CheckDepth(depth)
	switch {
	case v == value.Null:
		return piece{spread: true}
	case v.Kind() > value.KindList:
		panic(value.Errorf("%s cannot be a column of a data frame", value.Describe(v)))
	case value.IsFrame(v):
		p := piece{columns: v.(*value.List).Data, names: value.Names(v), rows: value.FrameRows(v), spread: true}
		if !value.HasAutoRowNames(v) {
			p.rowNames = value.GetAttr(v, "row.names")
		}
		return p
	case value.Inherits(v, "AsIs"):
		rows, _ := value.Shape(v)
		return piece{columns: []value.Value{v}, rows: rows}
	case value.Inherits(v, "table") && !value.Inherits(v, "summaryDefault"):
		return pieceOf(c, c.Invoke("as.data.frame", v), depth+1)
	case value.Inherits(v, "zoo"):
		p := pieceOf(c, c.Invoke("coredata", v), depth+1)
		p.rowNames = distinctLabels(c, value.AsStrings(c, c.Invoke(".indexLabels", v)), true)
		return p
	case len(value.Dim(v)) >= 2:
		return matrixPiece(c, v.(value.Vector))
	case v.Kind() == value.KindList:
		items := value.Fields(v.(*value.List))
		return join(c, items, func(i int) string { return value.Deparse(c, items[i].Value) }, depth+1)
	}
	p := piece{columns: []value.Value{v}, rows: v.Len()}
	if len(v.Attrs()) > 0 {
		p.columns[0], p.rowNames = value.Without(v, "names", "dim", "dimnames"),
			distinctLabels(c, value.Names(v), false)
	}
	return p
}

// distinctLabels returns labels as row names, or nil if they cannot be. With
// mend, repeats are made to differ.
func distinctLabels(c *eval.Call, labels []string, mend bool) value.Value {
	if !slices.ContainsFunc(labels, func(s string) bool { return s != "" }) {
		return nil
	}
	if _, firsts := value.Groups(c, value.New(labels)); len(firsts) == len(labels) &&
		!slices.Contains(labels, value.NAString) {
		return value.New(labels)
	} else if !mend {
		return nil
	}
	return value.New(syntactic(labels))
}

func syntactic(names []string) []string { return datafile.MakeNames(names) }

func matrixPiece(c *eval.Call, m value.Vector) piece {
	rows, cols := value.Shape(m)
	if rows > 0 {
		cols = m.Len() / rows
	}
	c.Reserve(cols, 128)
	p := piece{rows: rows, spread: true, rowNames: distinctLabels(c, value.DimNames(m, 0), true)}
	if value.IsMatrix(m) {
		p.names = value.DimNames(m, 1)
	}
	for j := range cols {
		p.columns = append(p.columns, m.Slice(j*rows, (j+1)*rows))
	}
	return p
}

// label names the columns of p, given the argument's name and a way to its code.
func (p piece) label(tag string, code func() string) []string {
	switch {
	case len(p.columns) == 1 && p.names != nil:
		return p.names
	case len(p.columns) == 1 && tag == "":
		written := code()
		if inner, ok := strings.CutPrefix(written, "I("); ok {
			written = strings.TrimSuffix(inner, ")")
		}
		return []string{written}
	case len(p.columns) == 1:
		return []string{tag}
	}
	return value.Map(value.Span(0, len(p.columns)), func(j int) string {
		name := strconv.Itoa(j + 1)
		if p.names != nil && p.names[j] != "" {
			name = p.names[j]
		} else if p.names != nil {
			name = "V" + name
		}
		if tag != "" {
			return tag + "." + name
		}
		return name
	})
}

// join sets arguments side by side, and recycles the short ones.
func join(c *eval.Call, args []value.Field, code func(i int) string, depth int) piece {
	pieces := value.Map(args, func(arg value.Field) piece { return pieceOf(c, arg.Value, depth) })
	out := piece{spread: true, names: []string{}}
	for _, p := range pieces {
		out.rows = max(out.rows, p.rows)
	}
	for i, p := range pieces {
		if len(p.columns) == 0 && (p.rows == 0 && args[i].Value != value.Null || out.rows == 0) {
			continue
		}
		if p.rows != out.rows && (p.rows == 0 || out.rows%p.rows != 0) {
			lengths := value.Map(pieces, func(p piece) string { return strconv.Itoa(p.rows) })
			panic(value.Errorf("the arguments have different numbers of rows: %s", strings.Join(lengths, ", ")))
		}
		for _, column := range p.columns {
			if p.rows < out.rows {
				c.Reserve(out.rows, 24)
				column = value.TakeRows(c, column, value.Recycled(p.rows, out.rows))
			}
			out.columns = append(out.columns, column)
		}
		value.Step(c, value.TextSize(p.names)+len(p.columns)*(64+len(args[i].Name)))
		out.names = append(out.names, p.label(args[i].Name, func() string { return code(i) })...)
		if out.rowNames == nil && p.rows == out.rows {
			out.rowNames = p.rowNames
		}
	}
	return out
}

func fromDots(c *eval.Call) piece {
	dots := c.EachDot()
	return join(c, c.DotFields(), func(i int) string { return value.DeparseExpr(c, dots[i].Expr()) }, 0)
}

func (p piece) frame() *value.List {
	if p.rowNames == nil {
		p.rowNames = value.AutoRowNames(p.rows)
	}
	return value.New(p.columns).With("names", value.New(p.names)).Classed("data.frame").With("row.names",
		p.rowNames)
}

// finish applies the arguments row.names and stringsAsFactors.
func finish(c *eval.Call, p piece, checkNames bool) value.Value {
	if c.Bool("stringsAsFactors") {
		var framed []value.Value // as in R, the columns of a frame keep their type
		if c.Declares("...") {
			for _, arg := range c.DotFields() {
				if value.IsFrame(arg.Value) {
					framed = append(framed, arg.Value.(*value.List).Data...)
				}
			}
		}
		p.columns = value.Map(p.columns, func(column value.Value) value.Value {
			if column.Kind() == value.KindCharacter && !value.IsObject(column) &&
				!slices.Contains(framed, column) {
				return value.AsFactor(c, column)
			}
			return column
		})
	}
	labels := c.Arg("row.names")
	if labels.Len() == 1 && p.rows != 1 && len(p.columns) > 0 {
		j := value.Resolve(c, labels, len(p.columns), p.names)
		if len(j) != 1 || j[0] < 0 || j[0] >= len(p.columns) {
			panic(c.Refuse("row.names", "one of the columns, or a name for each row"))
		}
		labels = p.columns[j[0]]
		p.columns = slices.Delete(slices.Clone(p.columns), j[0], j[0]+1)
		p.names = slices.Delete(slices.Clone(p.names), j[0], j[0]+1)
	}
	if checkNames {
		p.names = syntactic(p.names)
	}
	if c.Has("row.names") && (labels != value.Null || c.Name() != "as.data.frame") {
		return base.SetRowNames(c, p.frame(), labels)
	}
	return p.frame()
}

func asFrame(c *eval.Call) value.Value {
	x := c.Arg("x")
	if value.IsFrame(x) && c.Opt("row.names") == nil {
		return value.WithAttr(x, "class", value.Str("data.frame"))
	}
	p := pieceOf(c, x, 0)
	written := c.Text("x")
	if value.Inherits(x, "ts") && !p.spread {
		written = "x"
	}
	names := make([]string, len(p.columns))
	copy(names, p.names)
	for j := range names {
		if !p.spread {
			names[j] = written
		} else if names[j] == "" {
			names[j] = "V" + strconv.Itoa(j+1)
		}
	}
	p.names = names
	return finish(c, p, x.Kind() == value.KindList && !value.IsFrame(x) && c.Bool("check.names"))
}

// operate applies an operator to each column. Arithmetic gives a frame, and the rest a matrix.
func operate(c *eval.Call) value.Value {
	op, isBinary := value.OpNamed(c.Generic())
	a, frame := c.Arg("e1"), c.Arg("e1")
	if !value.IsFrame(a) {
		frame = c.Arg("e2")
	}
	rows, cols := value.Shape(frame)
	column := func(x value.Value, j int) value.Value {
		switch r, k := value.Shape(x); {
		case value.IsFrame(x) && (r != rows || k != cols):
			panic(value.Errorf("%s needs data frames of the same size, not %d x %d and %d x %d",
				c.Generic(), rows, cols, r, k))
		case x.Kind() == value.KindList && x.Len() > 0:
			return x.(*value.List).Data[j%x.Len()]
		case x.Len() <= 1:
			return x
		}
		positions := []int{}
		for i := j * rows; i < (j+1)*rows; i++ {
			positions = append(positions, i%x.Len())
		}
		return value.Without(value.Take(value.AsVector(x), positions), "names")
	}
	columns := make([]value.Value, cols)
	for j := range columns {
		var result value.Value
		if c.Has("e2") {
			result = c.Operate(op, column(a, j), column(c.Arg("e2"), j))
		} else {
			result = c.OperateUnary(c.Generic(), column(a, j))
		}
		if r, _ := value.Shape(result); r != rows {
			panic(value.Errorf("the other operand of %s does not fit %d rows", c.Generic(), rows))
		}
		columns[j] = result
	}
	out := value.New(columns)
	value.CopyAttrs(out, frame, "names", "row.names")
	out.Classed("data.frame")
	if isBinary && op.IsArithmetic() {
		return out
	}
	return value.FrameMatrix(c, out)
}
