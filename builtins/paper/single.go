package paper

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// alone lays out a result that is no fit. For any other it gives nil.
func alone(c *eval.Call, layouts Layouts, x value.Value, s style) []*document.Table {
	var t *document.Table
	switch layout := layouts.of(x); {
	case layout.Tables != nil:
		return layout.Tables(c, x)
	case layout.Columns != nil:
		return nil
	case value.Inherits(x, "htest"):
		t = testTable(c, x, s)
	case value.IsFrame(x):
		t = frameTable(c, x.(*value.List), s)
	case value.IsMatrix(x) && value.IsAtomic(x):
		t = newTable(c, value.Dim(x)[0], value.Dim(x)[1])
		if names := value.DimNames(x, 0); names != nil {
			addColumn(c, t, "", value.Strs(names...), s)
		}
		addMatrix(c, t, orNumbers(value.ColNames(x), value.Dim(x)[1]), x, s)
	default:
		return nil
	}
	if len(t.Columns) == 0 {
		panic(value.Errorf("%s has no columns to lay out", value.Describe(x)))
	}
	t.Ruled = true
	return []*document.Table{t}
}

// newTable makes empty rows, with room for a label and so many cells.
func newTable(c *eval.Call, rows, cols int) *document.Table {
	c.Reserve(rows, 128+48*(cols+1))
	t, cells := &document.Table{Rows: make([]document.Row, rows)}, make([]string, rows*(cols+1))
	for i := range t.Rows {
		t.Rows[i].Cells = cells[i*(cols+1):][: 0 : cols+1]
	}
	return t
}

func frameTable(c *eval.Call, frame *value.List, s style) *document.Table {
	t := newTable(c, value.FrameRows(frame), frame.Len())
	if !value.HasAutoRowNames(frame) {
		addColumn(c, t, "", value.Strs(value.RowNames(frame)...), s)
	}
	for _, column := range value.Fields(frame) {
		if value.IsMatrix(column.Value) {
			addMatrix(c, t, value.ExpandedNames(column.Name, column.Value), column.Value, s)
		} else {
			addColumn(c, t, column.Name, column.Value, s)
		}
	}
	return t
}

func addMatrix(c *eval.Call, t *document.Table, heads []string, x value.Value, s style) {
	cells, rows := value.Bare(value.AsVector(x)), value.Dim(x)[0]
	for j, head := range heads {
		addColumn(c, t, head, cells.Slice(j*rows, (j+1)*rows), s)
	}
}

// addColumn adds a cell to each row. Whole numbers get no decimals, and NA is blank.
func addColumn(c *eval.Call, t *document.Table, head string, v value.Value, s style) {
	if !value.IsAtomic(v) || v.Len() != len(t.Rows) {
		panic(value.Errorf("column %q must hold one number or text for each row", head))
	}
	c.Reserve(len(t.Rows)+8, 64)
	column := document.Column{Head: head}
	var cells []string
	if v.Kind() == value.KindDouble && !value.HasElementClass(v) {
		numbers := value.AsFloats(c, v)
		if !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) }) {
			s.digits = 0
		}
		cells = value.MapSlowly(c, numbers, s.number)
	} else {
		cells = text.AsText(c.Thread, v)
		if !value.IsNumeric(v) {
			column.Align = document.Left
		}
	}
	t.Columns = append(t.Columns, column)
	for i, cell := range cells {
		if cell == value.NAString {
			cell = ""
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, cell)
	}
}

// testTable sets the numbers of an htest in one row, under its name.
func testTable(c *eval.Call, test value.Value, s style) *document.Table {
	words := func(field string) string { return strings.Join(value.AsStrings(c, value.Get(test, field)), " ") }
	t := &document.Table{Title: []string{strings.TrimSpace(words("method")), "data: " + words("data.name")}, Rows: make([]document.Row, 1)}
	for _, field := range []string{"statistic", "parameter", "cv", "p.value", "estimate", "conf.int"} {
		v := value.Get(test, field)
		names := value.Names(v)
		for i, x := range value.AsFloats(c, v) {
			head := field
			switch {
			case field == "p.value":
				head = "p-value"
			case field == "conf.int":
				head = []string{"lower limit", "upper limit"}[i%2]
			case names != nil:
				head = names[i]
			}
			addColumn(c, t, head, value.Num(x), s)
		}
	}
	if alternative := words("alternative"); alternative != "" {
		t.Notes = []string{"alternative hypothesis: " + alternative}
	}
	return t
}
