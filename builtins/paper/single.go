package paper

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// alone returns the document of one item that is no fit. For anything else it gives nil.
func alone(c *eval.Call, items []value.Field) *document.Document {
	x := items[0].Value
	if len(items) > 1 || fit.Is[fit.Fit](x) || fit.Is[fit.Tabled](x) {
		return nil
	}
	var doc *document.Document
	if published, ok := fit.Of[fit.Published](c, x); ok {
		doc = published.ForPaper(c)
	} else if reporter, ok := fit.Of[fit.Reporter](c, x); ok {
		doc = reporter.Report(c)
	} else if shares, ok := graphics.SharesOf(c, x); ok {
		doc = sharesTables(c, shares)
	} else if doc = tableOf(c, x); doc == nil {
		return nil
	}
	doc.Cautions = fit.CautionsOf(x)
	return doc
}

// tableOf is the document of a result that is one table, or nil.
func tableOf(c *eval.Call, x value.Value) *document.Document {
	doc := fit.TitledReport(c, x)
	if doc == nil {
		t := plainTable(c, x)
		if t == nil {
			return nil
		}
		doc = &document.Document{Tables: []*document.Table{t}}
	}
	doc.Tables[0].Ruled = true
	return doc
}

// sharesTables has a table for each variable, of horizons by shocks.
func sharesTables(c *eval.Call, shares graphics.Shares) *document.Document {
	doc := &document.Document{Title: "Shares of orthogonal shocks in the variance of the forecast errors"}
	for i, name := range shares.Variables {
		byShock := shares.Values[i]
		t := plainTable(c, record.ByColumns(byShock, value.Numbered(len(byShock[0])), shares.Shocks).Value())
		t.Title = []string{"Variance of " + name + ", by horizon:"}
		doc.Add(t)
	}
	return doc
}

// plainTable lays out a test, a data frame, a matrix or named numbers. For any other value it gives nil.
func plainTable(c *eval.Call, x value.Value) *document.Table {
	switch {
	case value.IsNumeric(x) && !value.IsMatrix(x) && x.Len() > 0 && len(value.Names(x)) == x.Len():
		x = record.ByColumns([][]float64{value.AsFloats(c, x)}, value.Names(x), []string{"Value"}).Value()
	case value.Inherits(x, "htest"):
		return testTable(c, x)
	case !value.IsFrame(x) && (!value.IsMatrix(x) || !value.IsAtomic(x)):
		return nil
	}
	t := fit.Tabulate(c, x, 3, 3)
	if len(t.Columns) == 0 {
		panic(value.Errorf("%s has no columns to lay out", value.Describe(x)))
	}
	for _, row := range t.Rows {
		for j, cell := range row.Cells {
			row.Cells[j] = cell.OrBlank()
		}
	}
	return t
}

// testTable sets the numbers of an htest in one row, under its name.
func testTable(c *eval.Call, test value.Value) *document.Table {
	words := func(field string) string { return strings.Join(value.AsStrings(c, value.Get(test, field)), " ") }
	var heads []string
	var columns []value.Value
	for _, field := range []string{"statistic", "parameter", "cv", "p.value", "estimate", "conf.int"} {
		numbers := value.Get(test, field)
		names := value.Names(numbers)
		for i, x := range value.AsFloats(c, numbers) {
			head := field
			switch {
			case field == "p.value":
				head = "p-value"
			case field == "conf.int":
				head = []string{"lower limit", "upper limit"}[i%2]
			case names != nil:
				head = names[i]
			}
			heads = append(heads, head)
			columns = append(columns, value.Num(x))
		}
	}
	t := plainTable(c, value.Frame(heads, columns))
	t.Title = []string{strings.TrimSpace(words("method")), "data: " + words("data.name")}
	if alternative := words("alternative"); alternative != "" {
		t.Notes = []string{"alternative hypothesis: " + alternative}
	}
	return t
}
