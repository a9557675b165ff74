package fit

import (
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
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

// tinySE is the standard error below which a term is written
// with an exponent, as when a regressor is in dollars.
const tinySE = 1e-5

// decimals are four, or as many more as give three digits to the smallest standard error that is not tiny.
func (b Block) decimals() int {
	decimals := 4
	for _, t := range b.Terms {
		if t.SE >= tinySE {
			decimals = max(decimals, 2-int(math.Floor(math.Log10(t.SE))))
		}
	}
	return decimals
}

// cell writes a term's estimate or its error with so many decimals, or with fewer if it would pass ten digits.
func (t Term) cell(x float64, decimals int) document.Cell {
	const mostDigits = 10
	if !numeric.Finite(x) || x == 0 {
		return document.Number(x, decimals)
	}
	if t.SE > 0 && t.SE < tinySE && math.Abs(x) < 0.01 {
		cell := document.Number(x, decimals)
		cell.Text = fmt.Sprintf("%.3e", x)
		return cell
	}
	wholeDigits := int(math.Log10(math.Abs(x))) + 1
	return document.Number(x, max(min(decimals, mostDigits-wholeDigits), 0))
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
			term.cell(term.Estimate, decimals),
			term.cell(term.SE, decimals).OrBlank(),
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
	decimals := b.decimals()
	for _, term := range b.Terms {
		number := term.cell(term.Estimate, decimals)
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
