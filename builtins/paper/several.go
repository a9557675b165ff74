package paper

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// together gives the document of several tests, a row each, or of several tables with
// the same columns, beneath each other. For anything else it gives nil.
func together(c *eval.Call, items []value.Field) *document.Document {
	doc := stacked(c, items)
	if doc == nil {
		doc = testRows(c, items)
	}
	for i := 0; doc != nil && i < len(items); i++ {
		for _, caution := range fit.CautionsOf(items[i].Value) {
			doc.Cautions = append(doc.Cautions, cautionOf(items, i, caution))
		}
	}
	return doc
}

// headOf is the name of an item, or else its number.
func headOf(items []value.Field, i int) string {
	return cmp.Or(items[i].Name, fmt.Sprintf("(%d)", i+1))
}

// cautionOf says which of some items a caution belongs to.
func cautionOf(items []value.Field, i int, caution string) string {
	if items[i].Name != "" {
		return "for " + items[i].Name + ", " + caution
	}
	return headOf(items, i) + " " + caution
}

func stacked(c *eval.Call, items []value.Field) *document.Document {
	var all *document.Table
	for i, item := range items {
		if !value.IsFrame(item.Value) && !value.IsMatrix(item.Value) {
			return nil
		}
		doc := tableOf(c, item.Value)
		if doc == nil || all != nil && !slices.Equal(all.Columns, doc.Tables[0].Columns) {
			return nil
		}
		all = cmp.Or(all, &document.Table{Ruled: true, Columns: doc.Tables[0].Columns})
		all.Section(cmp.Or(item.Name, doc.Title, headOf(items, i)))
		all.Rows = append(all.Rows, doc.Tables[0].Rows...)
		for _, note := range doc.Notes {
			if !slices.Contains(all.Notes, note) {
				all.Notes = append(all.Notes, note)
			}
		}
	}
	return &document.Document{Tables: []*document.Table{all}}
}

func testRows(c *eval.Call, items []value.Field) *document.Document {
	var names, methods, verdicts []string
	var tests []fit.Test
	for i, item := range items {
		own := fit.TestsOf(c, item.Value)
		if own == nil || fit.Is[fit.Fit](item.Value) || fit.Is[fit.Tabled](item.Value) {
			return nil
		}
		for _, test := range own {
			name := cmp.Or(item.Name, strings.Join(value.AsStrings(c, value.Get(item.Value, "data.name")), " "),
				headOf(items, i))
			names = append(names, name)
			methods = append(methods, test.Method)
			tests = append(tests, test)
			verdicts = append(verdicts, verdictOf(item.Value))
		}
	}
	t := &document.Table{Ruled: true, Rows: make([]document.Row, len(tests))}
	add := func(column document.Column, cell func(i int) document.Cell) {
		cells := value.Map(value.Span(0, len(tests)), cell)
		if slices.ContainsFunc(cells, func(cell document.Cell) bool { return cell.Text != "" }) {
			fit.AddColumn(t, column, cells)
		}
	}
	words := func(head string, texts []string) {
		add(document.Column{Head: head, Align: document.Left}, func(i int) document.Cell {
			return document.Text(texts[i])
		})
	}
	doc := &document.Document{Tables: []*document.Table{t}}
	words("", names)
	if slices.Min(methods) == slices.Max(methods) {
		doc.Title = methods[0]
	} else {
		words("Test", methods)
	}
	add(document.Column{Head: "Statistic", Marked: true}, func(i int) document.Cell {
		return document.Number(tests[i].Statistic, 3).Starred(tests[i].P).OrBlank()
	})
	add(document.Column{Head: parameterName(items[0].Value)}, func(i int) document.Cell {
		if x := tests[i].Parameter; x == math.Trunc(x) && math.Abs(x) < 1e9 {
			return document.Int(int(x))
		}
		return document.Number(tests[i].Parameter, 3).OrBlank()
	})
	add(document.Column{Head: "p-value"}, func(i int) document.Cell {
		return document.P(tests[i].P, document.PDecimals).OrBlank()
	})
	words("Verdict at 5%", verdicts)
	if slices.ContainsFunc(tests, func(test fit.Test) bool { return !math.IsNaN(test.P) }) {
		t.Notes = []string{document.StarKey}
	}
	return doc
}

func parameterName(test value.Value) string {
	return append(slices.Clone(value.Names(value.Get(test, "parameter"))), "Parameter")[0]
}

// verdictOf is that of a bounds test at 5%, or empty.
func verdictOf(test value.Value) string { return verdictAt(test, "5%") }

func verdictAt(test value.Value, level string) string { return decisionAt(test, "verdict", level) }

// decisionAt reads a field of a bounds test that has a word for each level.
func decisionAt(test value.Value, field, level string) string {
	if verdicts, ok := value.Get(test, field).(*value.Character); ok {
		if at := slices.Index(value.Names(verdicts), level); at >= 0 {
			return verdicts.Data[at]
		}
	}
	return ""
}
