package roots

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var formTitles = []string{"Levels", "First differences", "Second differences"}

func testHead(test string) string {
	if test == "dfgls" {
		return "DF-GLS"
	}
	return strings.ToUpper(test)
}

func (t *rootTable) Report(*eval.Call) *document.Document {
	const widest = 6 // tests side by side
	a := t.About
	doc := &document.Document{Title: a.Title}
	if a.Forms*len(a.Tests) <= widest && a.Breaks == nil {
		doc.Add(t.table(0, a.Forms))
	} else {
		for form := range a.Forms {
			doc.Add(t.table(form, form+1))
		}
	}
	null := "H0: a unit root."
	if slices.Contains(a.Tests, "kpss") {
		null = "H0: a unit root; for KPSS, stationarity."
	}
	doc.Note(document.StarKey + ", simulated. " + null)
	doc.Note(a.Notes...)
	doc.Note(t.reading())
	return doc
}

func (t *rootTable) table(first, end int) *document.Table {
	a := t.About
	table := document.New()
	for form := first; form < end; form++ {
		table.Spans = append(table.Spans, document.Span{
			Head:  t.formHead(form),
			First: len(table.Columns),
			Count: 2 * len(a.Tests),
		})
		for _, test := range a.Tests {
			table.Columns = append(table.Columns, document.Column{Head: testHead(test), Marked: true},
				document.Column{Align: document.Left})
		}
	}
	if end == a.Forms {
		table.Columns = append(table.Columns, document.Column{Head: "Order", Align: document.Left})
	}
	for v, tested := range a.Variables {
		var cells []document.Cell
		row := v * a.Forms * len(a.Tests)
		for i := row + first*len(a.Tests); i < row+end*len(a.Tests); i++ {
			cells = append(cells, t.cells(i)...)
		}
		if end == a.Forms {
			cells = append(cells, document.Text(t.Conclusion[row]))
		}
		table.AddRow(tested.Name, cells...)
	}
	return table
}

func (t *rootTable) cells(i int) []document.Cell {
	decimals, beside := 2, ""
	if t.Test[i] == "kpss" {
		decimals = 3
	}
	if !math.IsNaN(t.Lags[i]) {
		beside = "[" + results.Exact(t.Lags[i]) + "]"
	}
	if t.About.Breaks != nil && t.About.Breaks[i] != "" {
		beside += " " + t.About.Breaks[i]
	}
	return []document.Cell{document.Fixed(t.Statistic[i], decimals).Starred(t.P[i]), document.Text(beside)}
}

func (t *rootTable) names(which func(variable) bool) []string {
	var names []string
	for _, v := range t.About.Variables {
		if which(v) {
			names = append(names, v.Name)
		}
	}
	return names
}

func (t *rootTable) formHead(form int) string {
	terms := "intercept"
	switch trending := t.names(func(v variable) bool { return v.Trend }); {
	case form > 0 || trending == nil:
	case len(trending) == len(t.About.Variables):
		terms = "intercept and trend"
	default:
		terms = "intercept; trend for " + strings.Join(trending, ", ")
	}
	return formTitles[form] + " (" + terms + ")"
}

func (t *rootTable) reading() string {
	doubtful := t.names(func(v variable) bool { return !v.Safe })
	switch {
	case doubtful == nil:
		return "No variable looks I(2), so the bounds test applies."
	case t.About.Forms == 1:
		return "Without differences the tests cannot rule out that " + results.Listed(doubtful) +
			" may be I(2), which would invalidate the bounds test."
	}
	return "The tests do not rule out I(2) for " + results.Listed(doubtful) +
		". An I(2) variable invalidates the " +
		"bounds test, but a short sample or a break can make these tests mislead."
}

func (t *rootTable) Chart(c *eval.Call) *chart.Page {
	a := t.About
	graphics.CheckPanels(len(a.Variables) * a.Forms)
	page := &chart.Page{Cols: a.Forms}
	for _, v := range a.Variables {
		if v.When == nil || v.When.Len() != len(v.Values) || len(v.Values) <= a.Forms {
			panic(value.Errorf("this result of class %q has no series to draw", tableClass))
		}
		line := figure.Along(c, v.When)
		x := v.Values
		for form := range a.Forms {
			title := v.Name + ": " + strings.ToLower(formTitles[form])
			page.Panels = append(page.Panels, line.Panel(title, "").Add(chart.Line{X: line.Times[form:], Y: x}))
			x = numeric.Changes(x)
		}
	}
	return page
}
