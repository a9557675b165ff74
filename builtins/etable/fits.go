package etable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/regress"
	"github.com/tsl-lang/tsl/internal/table"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Column is one column of estimates.
type Column struct {
	Head  string // the quantile or equation, if the fit has several columns
	Terms []Term
	Foot  []Fact
}

// Term is one coefficient. Those of one Block and Name share a row.
type Term struct {
	Block, Name  string
	Estimate, SE float64
	P            float64 // NaN for no stars
}

// Terms makes a block's terms, with t tests on df degrees of freedom, which may be infinite.
func Terms(block string, names []string, estimates, errors []float64, df float64) []Term {
	p := regress.CoefTable(names, estimates, errors, df).Data[3*len(names):]
	terms := make([]Term, len(names))
	for i, name := range names {
		terms[i] = Term{block, name, estimates[i], errors[i], p[i]}
	}
	return terms
}

// Fact is a line of the foot: Text, or if that is empty Number, rounded.
type Fact struct {
	Name, Text string
	Number     float64
}

// The names of the facts that several families have, which come first and in this order.
const (
	Observations   = "Observations"
	RSquared       = "R-squared"
	AIC            = "AIC"
	BIC            = "BIC"
	LagOrders      = "Lag orders"
	StandardErrors = "Standard errors"
)

// Facts gives those of the observations, R-squared, AIC and BIC that the methods of a fit have.
func Facts(c *eval.Call, fit value.Value) []Fact {
	var facts []Fact
	for _, ask := range [][2]string{{Observations, "nobs"}, {RSquared, "summary"}, {AIC, "AIC"}, {BIC, "BIC"}} {
		v := value.Null
		if c.Try(func() { v = c.Invoke(ask[1], fit) }) == nil && ask[0] == RSquared {
			v = value.Get(v, "r.squared")
		}
		if !value.IsNumeric(v) || v.Len() != 1 {
			continue
		}
		fact := Fact{Name: ask[0], Number: value.AsFloats(c, v)[0]}
		if fact.Name == Observations {
			fact.Text = strconv.FormatFloat(fact.Number, 'f', -1, 64)
		}
		facts = append(facts, fact)
	}
	return facts
}

// Plain gives the columns of any fit, from its coef and vcov. A matrix of
// coefficients gives one for each of its columns.
func Plain(c *eval.Call, fit value.Value) []Column {
	coef := c.Invoke("coef", fit)
	if !value.IsNumeric(coef) || coef.Len() == 0 {
		panic(value.Errorf("%s has no coefficients; give fits that have coef and vcov, or one data frame, matrix or test by itself", value.Describe(fit)))
	}
	b, v := value.AsFloats(c, coef), value.AsFloats(c, c.Invoke("vcov", fit))
	if len(v) != len(b)*len(b) {
		panic(value.Errorf("vcov of a fit has %d entries for its %d coefficients", len(v), len(b)))
	}
	errors := value.Map(value.Span(0, len(b)), func(i int) float64 { return math.Sqrt(v[i*len(b)+i]) })
	df := math.Inf(1)
	if given := value.Get(fit, "df.residual"); value.IsNumeric(given) && given.Len() == 1 {
		df = value.AsFloats(c, given)[0]
	}
	rows, names, heads := len(b), value.Names(coef), []string{""}
	if value.IsMatrix(coef) {
		rows, names = value.Dim(coef)[0], value.DimNames(coef, 0)
		heads = orNumbers(value.ColNames(coef), len(b)/rows)
	}
	columns, foot := make([]Column, len(heads)), Facts(c, fit)
	for j, head := range heads {
		columns[j] = Column{head, Terms("", orNumbers(names, rows), b[j*rows:][:rows], errors[j*rows:][:rows], df), foot}
	}
	return columns
}

func orNumbers(names []string, n int) []string {
	if names == nil {
		return value.Numbered(n)
	}
	return names
}

func linearColumns(c *eval.Call, fit value.Value) []Column {
	columns := Plain(c, fit)
	columns[0].Foot = append(columns[0].Foot, Fact{Name: StandardErrors, Text: "OLS"})
	return columns
}

type style struct {
	digits int
	stars  bool
}

// number rounds to the style's decimals, or to two significant digits if that would leave none.
func (s style) number(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 0):
		return value.NumberText(x, 7, 0)
	case x == 0:
		x = 0 // without a sign
	case math.Abs(x) >= 1e15:
		return fmt.Sprintf("%.*e", s.digits, x)
	}
	text := fmt.Sprintf("%.*f", s.digits, x)
	if x != 0 && strings.Trim(text, "-0.") == "" {
		return fmt.Sprintf("%#.2g", x)
	}
	return text
}

func (s style) cells(t Term) (estimate, se string) {
	estimate = s.number(t.Estimate)
	for _, level := range []float64{0.1, 0.05, 0.01} {
		if s.stars && t.P < level {
			estimate += "*"
		}
	}
	if !math.IsNaN(t.SE) {
		se = "(" + s.number(t.SE) + ")"
	}
	return estimate, se
}

func sideBySide(c *eval.Call, layouts Layouts, fits []value.Field, s style) *table.Table {
	t := table.New()
	t.Ruled = true
	var columns []Column
	for i, fit := range fits {
		layout, head := layouts.of(fit.Value), cmp.Or(fit.Name, fmt.Sprintf("(%d)", i+1))
		if _, isList := fit.Value.(*value.List); !isList || layout.Tables != nil || value.IsFrame(fit.Value) || value.Inherits(fit.Value, "htest") {
			panic(value.Errorf("%s is %s, not a fit; give fits that have coef and vcov, or one data frame, matrix or test by itself",
				cmp.Or(fit.Name, fmt.Sprintf("item %d", i+1)), value.Describe(fit.Value)))
		}
		if layout.Columns == nil {
			if class := value.OldClass(fit.Value); len(class) > 0 && strings.HasPrefix(class[0], "summary.") {
				panic(value.Errorf("%s is a summary; give the fit itself, or coef() of the summary by itself", head))
			}
			layout.Columns = Plain
		}
		own := layout.Columns(c, fit.Value)
		if len(own) > 0 && own[0].Head != "" && (len(fits) > 1 || fit.Name != "") {
			t.Spans = append(t.Spans, table.Span{Head: head, First: len(t.Columns), Count: len(own)})
		}
		for _, column := range own {
			t.Columns = append(t.Columns, table.Column{Head: cmp.Or(column.Head, head), Marked: true})
		}
		columns = append(columns, own...)
	}
	addTerms(c, t, columns, s)
	addFoot(t, columns, s)
	t.Notes = []string{"Standard errors in parentheses."}
	if s.stars {
		t.Notes = append(t.Notes, "* p < 0.1, ** p < 0.05, *** p < 0.01")
	}
	return t
}

// addTerms adds two rows for each term. Blocks, and terms within them, come in
// the order of their first appearance.
func addTerms(c *eval.Call, t *table.Table, columns []Column, s style) {
	type key struct {
		block, name string
		repeat      int // a fit may have two terms of one name
	}
	var blocks []string
	order, rows := map[string][]key{}, map[key][2][]string{}
	for j, column := range columns {
		c.Poll()
		seen := map[key]bool{}
		for _, term := range column.Terms {
			k := key{term.Block, term.Name, 0}
			for seen[k] {
				k.repeat++
			}
			seen[k] = true
			if order[k.block] == nil {
				blocks = append(blocks, k.block)
			}
			if rows[k][0] == nil {
				c.Reserve((len(rows)+1)*len(t.Columns), 64)
				order[k.block], rows[k] = append(order[k.block], k), [2][]string{make([]string, len(t.Columns)), make([]string, len(t.Columns))}
				rows[k][0][0] = k.name
			}
			rows[k][0][j+1], rows[k][1][j+1] = s.cells(term)
		}
	}
	for _, block := range blocks {
		if block != "" || len(blocks) > 1 {
			t.Section(cmp.Or(block, "Coefficients"))
		}
		for _, k := range order[block] {
			t.Add(rows[k][0]...)
			t.Add(rows[k][1]...)
		}
	}
}

func addFoot(t *table.Table, columns []Column, s style) {
	names, rows := []string{Observations, RSquared, AIC, BIC, LagOrders, StandardErrors}, map[string][]string{}
	for j, column := range columns {
		for _, fact := range column.Foot {
			if !slices.Contains(names, fact.Name) {
				names = append(names, fact.Name)
			}
			if rows[fact.Name] == nil {
				rows[fact.Name] = append([]string{fact.Name}, make([]string, len(columns))...)
			}
			rows[fact.Name][j+1] = cmp.Or(fact.Text, s.number(fact.Number))
		}
	}
	first := len(t.Rows)
	for _, name := range names {
		if rows[name] != nil {
			t.Rows = append(t.Rows, table.Row{Cells: rows[name], Rule: len(t.Rows) == first})
		}
	}
}
