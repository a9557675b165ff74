package results

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/table"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// Summary makes the summary method of a class. A summary is the result under one more
// class, for which print shows more.
func Summary(class string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		if c.Arg("object").Kind() != value.KindList {
			panic(c.Refuse("object", "a fitted model"))
		}
		return value.WithAttr(c.Arg("object"), "class", value.Strs("summary."+class, class))
	}
}

// PrintTable prints columns of text two spaces apart.
func PrintTable(c *eval.Call, rowNames, heads []string, columns ...[]string) {
	t := table.New(heads...)
	for j, column := range columns {
		t.Columns[j+1].Width = 1 + max(format.Width(heads[j]), slices.Max(value.Map(column, format.Width)))
	}
	for i, name := range rowNames {
		t.Add(append([]string{name}, value.Map(columns, func(column []string) string { return column[i] })...)...)
	}
	c.Print(t.Text())
}

// Printing makes the print method of a result that is shown as tables.
func Printing(tables func(*eval.Call, value.Value) []*table.Table) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		c.Print(table.Join(tables(c, c.Arg("x")), (*table.Table).Text))
		return c.Invisible(c.Arg("x"))
	}
}
