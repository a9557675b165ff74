package qardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

var titles = map[qardl.Family]string{
	qardl.Beta: "Long run (beta)", qardl.Phi: "Lags of y (phi)", qardl.Gamma: "Impact (gamma)", qardl.GammaSum: "Sum over lags (gamma_sum)",
	qardl.Rho: "Adjustment (rho)", qardl.PhiStar: "Lagged changes of y (phi_star)", qardl.Theta: "Changes of x (theta)",
	qardl.ThetaLags: "Lagged changes of x (theta_lags)",
}

const cksNote = "The cks errors depend on the units of y, and suit only residuals of a size near 1."

// decimals returns a writer of numbers with as many as the argument digits asks for.
func decimals(c *eval.Call) func(float64) string {
	digits := c.Between("digits", 0, 20)
	return func(x float64) string { return results.Fixed(x, digits) }
}

// spaced gives room to the columns of numbers, and marked lets their stars hang.
func spaced(t *document.Table) *document.Table {
	for j := 1; j < len(t.Columns); j++ {
		t.Columns[j].Width = 10
	}
	return t
}

func marked(t *document.Table) *document.Table {
	for j := 1; j < len(t.Columns); j++ {
		t.Columns[j].Marked = true
	}
	return t
}

// terms gives the rows of a block at quantile number i, with their z tests.
func (b block) terms(i int) []paper.Term {
	d := len(b.names)
	return paper.Terms(titles[b.family], b.names, b.estimate[i*d:][:d], b.se[i*d:][:d], math.Inf(1))
}

// grid lays families out with a column for each quantile, and standard errors below the estimates.
func (s storedFit) grid(shown []qardl.Family, number func(float64) string, starred bool) *document.Table {
	t := document.New(heads(s.Tau)...)
	for _, f := range shown {
		b := s.block(f)
		t.Section(titles[f])
		first := len(t.Rows)
		for _, name := range b.names {
			t.Add(name)
			t.Add("")
		}
		for i := range s.Tau {
			for row, term := range b.terms(i) {
				cell, pair := number(term.Estimate), t.Rows[first+2*row:]
				if starred {
					cell += document.Stars(term.P)
				}
				pair[0].Cells, pair[1].Cells = append(pair[0].Cells, cell), append(pair[1].Cells, "("+number(term.SE)+")")
			}
		}
	}
	return t
}

func (s storedFit) heading() string {
	return fmt.Sprintf("QARDL(%d, %d): %s on %s     %d observations, %s standard errors", s.P, s.Q, s.String("depvar"), strings.Join(s.terms, ", "), s.Int("nobs"), s.SE)
}

func printFit(c *eval.Call) value.Value {
	s := readFit(c, "x")
	t := spaced(s.grid(families[:3], decimals(c), false))
	t.Title, t.Columns[0].Width = []string{s.heading()}, 17
	if s.SE == qardl.CKS {
		t.Notes = []string{cksNote}
	}
	results.Print(c, t)
	return c.Invisible(c.Arg("x"))
}

// reported lists the families of a summary.
func (s storedFit) reported() []qardl.Family {
	shown := slices.Clone(families)
	if s.Has("ecm_result") {
		shown = append(shown, ecmFamilies...)
	}
	return slices.DeleteFunc(shown, func(f qardl.Family) bool {
		return f == qardl.GammaSum && s.Q == 1 || len(rowNames(f, s.Orders, s.terms)) == 0
	})
}

func summary(c *eval.Call) value.Value {
	s, tests := readFit(c, "object"), value.Null
	if c.Bool("wald") && len(s.Tau) > 1 {
		tests = s.wald("all", false)
	}
	return printSummary(c, value.Record(append(value.Fields(c.Arg("object").(*value.List)), value.F("wald", tests))...).Classed("summary.qardl"))
}

func printSummary(c *eval.Call, x value.Value) value.Value {
	s, number := fitOf(c, x), decimals(c)
	t := spaced(document.New("tau", "estimate", "std. error", "z", "p-value"))
	t.Title, t.Notes, t.Columns[1].Width, t.Columns[3].Width = []string{s.heading()}, []string{document.StarKey}, 6, 11
	t.Columns = append(t.Columns, document.Column{Align: document.Left})
	for _, f := range s.reported() {
		b := s.block(f)
		t.Section(titles[f])
		byQuantile := value.Map(value.Span(0, len(s.Tau)), b.terms)
		for row, name := range b.names {
			for i, tau := range s.Tau {
				term := byQuantile[i][row]
				mark := document.Stars(term.P)
				if f == qardl.Rho && term.Estimate >= 0 {
					mark = fmt.Sprintf("%-3s no return to equilibrium", mark)
				}
				t.Add(name, results.Exact(tau), number(term.Estimate), number(term.SE), number(term.Estimate/term.SE), number(term.P), mark)
				name = ""
			}
		}
	}
	if s.SE == qardl.CKS {
		t.Notes = append(t.Notes, cksNote)
	}
	tables := []*document.Table{t}
	if s.Has("wald") {
		tables = append(tables, waldTables(c, s.Get("wald"), number)[0])
	}
	results.Print(c, tables...)
	return c.Invisible(x)
}
