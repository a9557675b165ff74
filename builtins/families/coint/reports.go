package coint

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// fixed writes x with some decimals, and a missing one as a blank.
func fixed(x float64, decimals int) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func dfullerTables(c *eval.Call, test value.Value) []*document.Table {
	r := results.Read(c, test, "a result of dfuller()")
	t := document.New("Statistic", "10%", "5%", "1%", "p-value")
	for j, width := range []int{5, 9, 8, 8, 8, 8} {
		t.Columns[j].Width = width
	}
	t.Title = []string{r.String("method"), "H0: " + r.String("data.name") + " has a unit root",
		results.Counted(r.Int("n"), "observation") + ", " + results.Counted(r.Int("parameter"), "lag") + ", " + r.String("deterministic")}
	cv := r.Floats("cv", 3)
	t.Add("Z(t)", fixed(r.Float("statistic"), 3), fixed(cv[0], 3), fixed(cv[1], 3), fixed(cv[2], 3), fixed(r.Float("p.value"), 4))
	return []*document.Table{t}
}

// header names the variables of a system after a title, and describes its sample and terms.
func header(r results.Reader, title string) []string {
	rows, trend := r.Ints("sample", r.Int("n")), slices.Index(trends, r.String("trend"))
	if len(rows) == 0 || trend < 0 {
		panic(r.Damaged("sample or trend"))
	}
	return []string{title + ": " + strings.Join(r.Strings("variables"), ", "),
		fmt.Sprintf("Sample: rows %d to %d, %s; %s; %s", rows[0], rows[len(rows)-1], results.Counted(len(rows), "observation"), results.Counted(r.Int("lags"), "lag"), trendWords[trend])}
}

func rankTables(c *eval.Call, test value.Value) []*document.Table {
	r := results.Read(c, test, aRankTest)
	selected, ranks := r.Floats("selected", 4), len(r.Strings("variables"))+1
	t := &document.Table{Title: header(r, "Johansen rank tests"), Rows: make([]document.Row, ranks)}
	const none = -1
	for _, column := range []struct {
		field, head     string
		width, decimals int
		starred         float64
	}{
		{"rank", "Rank", 4, 0, none}, {"parms", "Parms", 5, 0, none}, {"ll", "LL", 8, 3, none}, {"eigenvalue", "Eigenvalue", 10, 5, none},
		{"trace", "Trace", 9, 3, selected[0]}, {"trace5", "5%", 6, 2, none}, {"trace1", "1%", 6, 2, none},
		{"max", "Max", 9, 3, selected[2]}, {"max5", "5%", 6, 2, none}, {"max1", "1%", 6, 2, none},
	} {
		starred := column.starred >= 0 && int(column.starred) < ranks-1
		t.Columns = append(t.Columns, document.Column{Head: column.head, Width: column.width, Marked: starred})
		for i, x := range r.Part("table").Floats(column.field, ranks) {
			cell := fixed(x, column.decimals)
			if starred && i == int(column.starred) {
				cell += "*"
			}
			t.Rows[i].Cells = append(t.Rows[i].Cells, cell)
		}
	}
	t.Notes = []string{"", "Selected rank: " + fixed(selected[0], 0) + " (trace test at 5%)"}
	if math.IsNaN(selected[0]) {
		t.Notes[1] = "No rank is selected: there are too many variables for the critical values."
	}
	return []*document.Table{t}
}

// estimates is a matrix of a vec fit with that of its standard errors.
type estimates struct {
	rows, columns []string
	coef, se      []float64
}

func estimatesOf(r results.Reader, field, errors string) estimates {
	e := estimates{rows: value.DimNames(r.Get(field), 0), columns: value.ColNames(r.Get(field))}
	if len(e.rows) == 0 || len(e.columns) == 0 {
		panic(r.Damaged(field))
	}
	e.coef, e.se = r.Floats(field, len(e.rows)*len(e.columns)), r.Floats(errors, len(e.rows)*len(e.columns))
	return e
}

func (e estimates) column(j int) (coef, se []float64) {
	return e.coef[j*len(e.rows):][:len(e.rows)], e.se[j*len(e.rows):][:len(e.rows)]
}

func printVec(c *eval.Call, equations bool) value.Value {
	r, p := results.Read(c, c.Arg("x"), aVec), regress.ReportPrinter(c)
	p.Lines(header(r, fmt.Sprintf("Vector error-correction model of rank %d", r.Int("rank"))))
	ic := r.Floats("ic", 3)
	p.Printf("Log likelihood: %.3f; for each observation AIC: %.4f, HQ: %.4f, BIC: %.4f\n", r.Float("ll"), ic[0], ic[1], ic[2])
	show := func(title string, e estimates, j int) {
		coef, se := e.column(j)
		numbers := regress.CoefTable(e.rows, coef, se, math.Inf(1))
		numbers.Data = results.WithNA(numbers.Data)
		style := regress.CoefStyleOf(c.Thread, numbers)
		style.NA, style.Stars = "", false
		p.Printf("\n%s %s:\n", title, e.columns[j])
		style.Print(c.Thread, p, numbers)
	}
	beta, alpha := estimatesOf(r, "beta", "beta_se"), estimatesOf(r, "alpha", "alpha_se")
	free := len(alpha.rows) - len(beta.columns)
	for j, chi2 := range r.Floats("beta_chi2", len(beta.columns)) {
		show("Cointegrating relation", beta, j)
		p.Printf("Free variables all zero: chi2(%d) = %.3f, p-value: %s\n", free, chi2,
			regress.PValue(p, dist.PChisq(chi2, float64(free), dist.Upper)))
	}
	for j := range alpha.columns {
		show("Adjustment (alpha) to", alpha, j)
	}
	if equations {
		all := estimatesOf(r, "coefficients", "se")
		for j := range all.columns {
			show("Equation for the change in", all, j)
		}
	}
	return c.Invisible(c.Arg("x"))
}

// vecColumns gives etable a column for each equation, and then one for each relation.
func vecColumns(c *eval.Call, fit value.Value) []paper.Column {
	r := results.Read(c, fit, aVec)
	all, beta := estimatesOf(r, "coefficients", "se"), estimatesOf(r, "beta", "beta_se")
	foot := append(paper.Facts(c, fit), paper.Count(paper.LagOrders, r.Int("lags")))
	columns := make([]paper.Column, len(all.columns))
	for j, name := range all.columns {
		coef, se := all.column(j)
		terms := paper.Terms("Short run", all.rows, coef, se, math.Inf(1))
		for i := range min(len(beta.columns), len(terms)) {
			terms[i].Block = "Adjustment"
		}
		columns[j] = paper.Column{Head: name, Terms: terms, Foot: foot}
	}
	for j, name := range beta.columns {
		coef, se := beta.column(j)
		columns = append(columns, paper.Column{Head: name, Terms: paper.Terms("Cointegrating relation", beta.rows, coef, se, math.Inf(1))})
	}
	return columns
}
