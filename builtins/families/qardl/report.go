package qardl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// headline starts the document of a fit.
func (f *result) headline() *document.Document {
	doc := &document.Document{
		Title: fmt.Sprintf("QARDL(%d, %d): %s on %s     %d observations, %s standard errors",
			f.P, f.Q, f.Response, strings.Join(f.Names, ", "), f.N, f.SE),
	}
	if n := len(f.Periods); n > 0 {
		doc.Facts = []string{"Sample: " + f.Periods[0] + " to " + f.Periods[n-1]}
	}
	if f.Grid != nil {
		doc.Facts = append(doc.Facts,
			"Lags chosen by BIC at the median from "+results.Counted(len(f.Grid.Data), "combination"))
	}
	if f.SE == qardl.CKS {
		doc.Note("The cks errors depend on the units of y, and suit only residuals of a size near 1.")
	}
	return doc
}

// grid lays families out with a column for each quantile, and standard errors below the estimates.
func (f *result) grid(shown []qardl.Family, decimals int, starred bool) *document.Table {
	t := document.New(quantile.Heads(f.Tau)...)
	for _, family := range shown {
		t.Section(titles[family])
		blocks := f.blocks(family)
		for row, name := range f.rowNames(family) {
			var values, errors []document.Cell
			for _, b := range blocks {
				term := b.Terms[row]
				estimate := document.Fixed(term.Estimate, decimals)
				se := document.Fixed(term.SE, decimals)
				if starred {
					estimate = estimate.Starred(term.StarP())
				}
				se.InParentheses = true
				values = append(values, estimate)
				errors = append(errors, se)
			}
			t.AddRow(name, values...)
			t.AddRow("", errors...)
		}
	}
	return t
}

func (f *result) printout(decimals int) *document.Document {
	t := f.grid(families[:3], decimals, false).Widen(10)
	t.Columns[0].Width = 17
	doc := f.headline()
	doc.Add(t)
	return doc
}

// fitSummary is the result of summary.
type fitSummary struct {
	result
	Wald     *constancy `field:"wald,null"`
	Decimals *int       `field:"digits,attr,omit"`
}

func (*fitSummary) Class() []string { return []string{"summary.qardl", "qardl"} }

type summaryArgs struct {
	fitArg
	Wald     bool `arg:"wald = TRUE"`
	Decimals int  `arg:"digits = 4" min:"0" max:"20"`
}

func summary(c *eval.Call, a summaryArgs) value.Value {
	s := &fitSummary{result: *a.Fit, Decimals: &a.Decimals}
	if a.Wald && len(s.Tau) > 1 {
		s.Wald = s.testConstancy(c, "all", false)
		s.Wald.Warn(c)
	}
	return record.Encode(s)
}

func printSummary(c *eval.Call, a printArgs[*fitSummary]) value.Value {
	s, decimals := a.Result, a.Decimals
	if !c.Has("digits") {
		decimals = min(max(args.Or(s.Decimals, usualDecimals), 0), 20)
	}
	t := document.New("tau", "estimate", "std. error", "z", "p-value").Widen(10)
	t.Columns[1].Width = 6
	t.Columns = append(t.Columns, document.Column{Align: document.Left})
	t.Notes = append([]string{document.StarKey}, s.footingNotes()...)
	t.Notes = append(t.Notes, "The usual p-value does not hold for rho; for a level relationship use ectest().")
	for _, family := range s.reported() {
		t.Section(titles[family])
		blocks := s.blocks(family)
		for row, name := range s.rowNames(family) {
			for i, b := range blocks {
				term := b.Terms[row]
				mark := document.Stars(term.StarP())
				if family == qardl.Rho && term.Estimate >= 0 {
					mark = fmt.Sprintf("%-3s no return to equilibrium", mark)
				}
				figures := numbers(decimals, term.Estimate, term.SE, term.Estimate/term.SE, term.P)
				if family == qardl.Rho {
					figures[3] = document.Text("")
				}
				t.Add(slices.Concat(tauRow(name, s.Tau, i), figures, document.Texts(mark))...)
			}
		}
	}
	doc := s.headline()
	doc.Add(t)
	if s.Wald != nil {
		doc.Add(s.Wald.printout(decimals).Tables[0])
	}
	return fit.ShowAsIs(c, doc)
}

type tableArgs struct {
	Fit      *result    `arg:"x"`
	Medium   string     `arg:"type = c('text', 'latex', 'html', 'markdown', 'csv')"`
	Families familyList `arg:"include = c('beta', 'gamma')"`
	Stars    bool       `arg:"stars = TRUE"`
	Decimals int        `arg:"digits = 3" min:"0" max:"20"`
	fit.Captioned
}

func qardlTable(c *eval.Call, a tableArgs) value.Value {
	f := a.Fit
	t := f.grid(a.Families, a.Decimals, a.Stars)
	t.Ruled = true
	if a.Medium != "html" && a.Medium != "latex" { // in markup, cells stay plain for the user's own styles
		t.Mark()
	}
	t.AddRow(fit.Observations, slices.Repeat([]document.Cell{document.Int(f.N)}, len(f.Tau))...)
	t.Rows[len(t.Rows)-1].Rule = true
	t.Notes = []string{fmt.Sprintf("QARDL(%d, %d). Standard errors (%s) in parentheses.", f.P, f.Q, f.SE)}
	if a.Stars {
		t.Notes = append(t.Notes, document.StarKey)
	}
	if a.Stars && slices.Contains(a.Families, qardl.Beta) {
		t.Notes = append(t.Notes, f.footingNotes()...)
	}
	a.Apply(c, t, a.Medium)
	doc := document.Document{Tables: []*document.Table{t}, Cautions: f.Cautions}
	return value.Str(document.Render(c, a.Medium, doc.ForPaper()...))
}
