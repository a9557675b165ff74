package results

import (
	"github.com/tsl-lang/tsl/internal/formats/document"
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

// Print prints tables, with an empty line between them.
func Print(c *eval.Call, tables ...*document.Table) { c.Print(document.Render(c, "text", tables...)) }

// PrintTable prints columns of text two spaces apart.
func PrintTable(c *eval.Call, rowNames, heads []string, columns ...[]string) {
	t := document.New(heads...)
	for j, column := range columns {
		t.Columns[j+1].Width = 1 + max(format.Width(heads[j]), format.MaxWidth(column))
	}
	for i, name := range rowNames {
		c.Reserve(len(columns)+4, 16)
		t.Add(append([]string{name}, value.Map(columns, func(column []string) string { return column[i] })...)...)
	}
	Print(c, t)
}

// Printer makes a print method from a function that shows its argument x.
func Printer(show func(c *eval.Call, x value.Value)) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		show(c, c.Arg("x"))
		return c.Invisible(c.Arg("x"))
	}
}

// Printing makes the print method of a result that is shown as tables.
func Printing(tables func(*eval.Call, value.Value) []*document.Table) func(*eval.Call) value.Value {
	return Printer(func(c *eval.Call, x value.Value) { Print(c, tables(c, x)...) })
}

// Itself is the summary method of a result that has nothing to add to its print.
func Itself(c *eval.Call) value.Value { return c.Arg("object") }

// Field makes an accessor, such as a method of nobs, that gives a field of its argument object.
func Field(name string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value { return value.Get(c.Arg("object"), name) }
}
