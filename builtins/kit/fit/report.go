package fit

import (
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
)

// Report is the document of a fit's summary.
func Report(c *eval.Call, f Fit) *document.Document {
	if own, ok := f.(Reporter); ok {
		return own.Report(c)
	}
	return Summary(c, f)
}

// Headline starts a document with the heading of a fit.
func Headline(c *eval.Call, f Fit) *document.Document {
	if headed, ok := f.(Headed); ok {
		title, facts := headed.Heading(c)
		return &document.Document{Title: title, Facts: facts}
	}
	return &document.Document{
		Title: "Fit of class " + f.(record.Record).Class()[0],
		Facts: []string{results.Counted(f.Nobs(), "observation")},
	}
}

// Summary has the heading of a fit, a table for each block, and the measures of fit.
func Summary(c *eval.Call, f Fit) *document.Document {
	doc := Headline(c, f)
	var last *document.Table
	for _, b := range f.Blocks() {
		last = b.Tabulate()
		last.Title = []string{b.caption()}
		doc.Add(last)
	}
	if _, lacks := f.(WithoutErrors); !lacks && last != nil {
		last.Notes = append(last.Notes, document.StarKey)
	}

	m := measuresOf(f)
	if m.Sigma != nil {
		doc.Note(
			fmt.Sprintf("Residual standard error: %s on %d degrees of freedom", results.Short(*m.Sigma), *m.DF),
			fmt.Sprintf("R-squared: %.4f, adjusted: %.4f", *m.RSquared, *m.AdjRSquared),
		)
	}
	if m.LogLik != nil && !math.IsNaN(*m.LogLik) {
		doc.Note(LikelihoodLine(f))
	}
	return doc
}

// LikelihoodLine gives the log likelihood, AIC and BIC of a fit that has them.
func LikelihoodLine(f Fit) string {
	m := measuresOf(f)
	return fmt.Sprintf("Log likelihood: %.2f, AIC: %.2f, BIC: %.2f", *m.LogLik, *m.AIC, *m.BIC)
}

func (b Block) caption() string {
	if b.Head() == "" {
		return "Coefficients:"
	}
	return "Coefficients, " + b.Head() + ":"
}

// decimals are four, or as many more as give the smallest standard error three digits.
func (b Block) decimals() int {
	decimals := 4
	for _, t := range b.Terms {
		if t.SE > 0 {
			decimals = max(decimals, 2-int(math.Floor(math.Log10(t.SE))))
		}
	}
	return min(decimals, 7)
}

// Tabulate lays out the terms with their tests, under the headings of their parts.
func (b Block) Tabulate() *document.Table {
	t := document.New(b.heads()...)
	t.Spaced = true
	t.Columns[4].Marked = true
	decimals := b.decimals()
	part := ""
	for _, term := range b.Terms {
		if term.Part != part {
			part = term.Part
			t.Section(part)
		}
		t.AddRow(term.Label,
			document.Number(term.Estimate, decimals),
			document.Number(term.SE, decimals).OrBlank(),
			document.Fixed(term.Estimate/term.SE, 3).OrBlank(),
			document.P(term.P, document.PDecimals).Starred(term.StarP()).OrBlank())
	}
	return t
}

// Brief is the document of print: the heading of a fit, and its estimates in rows.
func Brief(c *eval.Call, f Fit) *document.Document {
	doc := Headline(c, f)
	for _, b := range f.Blocks() {
		t := b.InRows(c.IntOption("width"))
		t.Title = []string{b.caption()}
		doc.Add(t)
	}
	return doc
}

// InRows sets each estimate beneath its name, in rows that fit a width.
func (b Block) InRows(width int) *document.Table {
	var names, numbers []document.Cell
	widest := 0
	for _, term := range b.Terms {
		number := document.Number(term.Estimate, b.decimals())
		names = append(names, document.Text(term.Name))
		numbers = append(numbers, number)
		widest = max(widest, format.Width(term.Name), len(number.Text))
	}
	perRow := max(1, min(len(names), width/(widest+2)))
	t := &document.Table{Spaced: true, Columns: make([]document.Column, perRow)}
	for from := 0; from < len(names); from += perRow {
		to := min(from+perRow, len(names))
		t.Add(names[from:to]...)
		t.Add(numbers[from:to]...)
	}
	return t
}
