package dlm

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Tests implements fit.Tested.
func (t *boundsTest) Tests() []fit.Test { return t.Verdict.Tests(t.F, t.T) }

func (t *boundsTest) longRun() fit.Block {
	table := t.LongRun
	return t.footing().
		Block(fit.Independent(table.RowNames, table.Column(0), table.Column(1), float64(t.full.DF)))
}

// Report implements fit.Reporter.
func (t *boundsTest) Report(c *eval.Call) *document.Document {
	doc := &document.Document{Title: t.About.Title, Facts: []string{levels.CaseLine(t.About.Case)}}
	var decisions []string
	for i, level := range t.Decision.Names {
		decisions = append(decisions, t.Decision.Values[i]+" at "+level)
	}
	verdict := t.Table(t.F, t.T)
	verdict.Notes = []string{"Decision: " + strings.Join(decisions, ", ")}

	tested := fit.Block{
		Terms: numeric.Pick(t.full.Blocks()[0].Terms, t.About.Levels),
	}.InRows(c.IntOption("width"))
	tested.Title = []string{"Level coefficients (dLagM calls these long-run):"}
	last := t.longRun().Tabulate()
	last.Title = []string{"Long-run coefficients:"}
	doc.Add(verdict, t.testsTable(), tested, last)
	if t.Correction != nil {
		model := record.Decode[regress.Linear](c, t.Correction.Model)
		summary := fit.Summary(c, model)
		last = summary.Tables[0]
		last.Title = []string{"Error-correction model:"}
		last.Notes = summary.Notes
		doc.Add(last)
	}
	last.Notes = append([]string{document.StarKey}, last.Notes...)
	doc.Note(t.footing().Notes()...)
	doc.Note(t.remarks()...)
	doc.Note(levels.Reading(t.Decision.Values[1], "5%", t.Orders.Names[0], t.Orders.Names[1:]))
	return doc
}

func (t *boundsTest) testsTable() *document.Table {
	table := document.New("Statistic", "df", "p-value")
	table.Spaced = true
	table.Columns[3].Marked = true
	add := func(name string, test *fit.HTest) {
		if test == nil || test.Statistic.Len() == 0 || test.P == nil {
			return
		}
		df := strings.Join(value.Map(test.Parameter.Values, results.Exact), ", ")
		table.AddRow(name, document.Fixed(test.Statistic.Values[0], 4),
			document.Text(df), document.P(*test.P, 4).Starred(*test.P))
	}
	add("Breusch-Godfrey", t.Serial)
	add("Ljung-Box", t.LjungBox)
	add("Breusch-Pagan", t.Variance)
	add("Shapiro-Wilk", t.Normality)
	add("RESET", t.Reset)
	return table
}

// remarks tells how the orders and the bounds were found, and what the stability paths show.
func (t *boundsTest) remarks() []string {
	lines := []string{cmp.Or(t.About.Search, "Orders as given, without a search") + "."}
	if t.About.Simulated {
		lines = append(lines,
			"The bounds are simulated for this design, which the response surfaces do not cover.")
	}
	var inside, outside []string
	if t.Charts != nil {
		for i, name := range t.Charts.Tests.Names {
			if t.Charts.Tests.Values[i].Leaves() {
				outside = append(outside, name)
			} else {
				inside = append(inside, name)
			}
		}
	}
	if outside != nil {
		lines = append(lines, "Stability paths that leave their 5% bands: "+strings.Join(outside, ", ")+".")
	}
	if inside != nil {
		lines = append(lines, "Stability paths within their 5% bands: "+strings.Join(inside, ", ")+".")
	}
	if t.About.HAC {
		lines = append(lines,
			"F, t and the long run use a HAC covariance, but the bounds assume uncorrelated errors.")
	}
	return lines
}

// Columns implements fit.Tabled. It shows the full regression in the parts of an error-correction fit.
func (t *boundsTest) Columns(*eval.Call) []fit.Column {
	all := fit.NewBlock(t.full.Coef.Names, t.full.Coef.Values, t.About.Cov.Columns(), float64(t.full.DF)).Terms
	adjustment := all[t.About.Levels[0]]
	adjustment.Part = fit.Adjustment
	adjustment.P = math.NaN() // its t is not t distributed
	terms := append([]fit.Term{adjustment}, fit.Under(fit.LongRun, t.longRun().Terms)...)
	for j, term := range fit.Under(fit.ShortRun, all) {
		if !slices.Contains(t.About.Levels, j) {
			terms = append(terms, term)
		}
	}
	kind := "OLS"
	if t.About.HAC {
		kind = "HAC"
	}
	foot := append(fit.Facts(t.full), fit.Orders(firstRow(t.Orders)...), fit.Words(fit.StandardErrors, kind))
	foot = slices.Concat(foot, levels.BoundsFacts(t.F, t.T, t.Decision.Values[1]), t.footing().Facts())
	return []fit.Column{{Terms: terms, Foot: foot}}
}

// Chart implements fit.Charted.
func (t *boundsTest) Chart(c *eval.Call) *chart.Page {
	if t.Charts == nil || t.Charts.Tests.Len() == 0 {
		panic(value.Errorf("this result of class \"ardlBound\" has no stability paths; " +
			"they need ECM = TRUE, stability = TRUE and a few residual degrees of freedom"))
	}
	return chart.Stack(value.Map(t.Charts.Tests.Values, func(test *fit.PathTest) *chart.Panel {
		return test.Panel(timesAt(c, t.Charts.Dated, rowsOf(c, test)))
	})...)
}
