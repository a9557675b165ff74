package fit

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
)

// Column is one column of estimates in a paper's table. Terms of one Part and Label share a row.
type Column struct {
	Head  string // the quantile or equation, if the fit has several columns
	Terms []Term
	Foot  []Fact
	DF    float64 // of the terms' t tests; 0 or infinite for normal ones
}

// Fact is a line of the foot of a column.
type Fact struct {
	Name string
	Cell document.Cell
}

// The names of the facts that several families have.
const (
	Observations   = "Observations"
	RSquared       = "R-squared"
	AIC            = "AIC"
	BIC            = "BIC"
	LagOrders      = "Lag orders"
	StandardErrors = "Standard errors"
)

// CommonFacts come first in a foot, and in this order.
var CommonFacts = []string{Observations, RSquared, AIC, BIC, LagOrders, StandardErrors}

// Number makes a fact of a number, which the table rounds.
func Number(name string, x float64) Fact { return Fact{name, document.Number(x, 3)} }

// Count makes a fact of a whole number.
func Count(name string, n int) Fact { return Fact{name, document.Int(n)} }

// Words makes a fact of a text.
func Words(name, text string) Fact { return Fact{name, document.Text(text)} }

// Orders makes the fact of several lag orders.
func Orders(orders ...int) Fact { return Words(LagOrders, "("+results.JoinInts(orders, ", ")+")") }

// PlainColumns has a column for each block, with the measures of the fit and more facts at its foot.
func PlainColumns(f Fit, more ...Fact) []Column {
	blocks := f.Blocks()
	columns := make([]Column, len(blocks))
	for j, b := range blocks {
		columns[j] = Column{DF: b.DF, Terms: b.Terms, Foot: append(Facts(f), more...)}
		if len(blocks) > 1 || b.Tau != 0 {
			columns[j].Head = b.Head()
		}
	}
	return columns
}

// Facts gives those of the observations, R-squared, AIC and BIC that a fit has.
func Facts(f Fit) []Fact {
	m := measuresOf(f)
	var facts []Fact
	if m.Nobs > 0 {
		facts = append(facts, Count(Observations, m.Nobs))
	}
	if m.RSquared != nil {
		facts = append(facts, Number(RSquared, *m.RSquared))
	}
	if m.LogLik != nil {
		facts = append(facts, Number(AIC, *m.AIC), Number(BIC, *m.BIC))
	}
	return facts
}

// Captioned holds the parameters that name a table in a paper.
type Captioned struct {
	Caption *string `arg:"caption = NULL"`
	Label   *string `arg:"label = NULL"`
}

// Apply gives a table the caption and the label, for a medium.
func (a Captioned) Apply(c *eval.Call, t *document.Table, medium string) {
	t.Caption = args.Or(a.Caption, "")
	t.Label = args.Or(a.Label, "")
	if t.Label != "" && !document.ValidLabel(t.Label) {
		panic(c.Refuse("label", `made of letters, digits and : . _ / + -, such as "tab:money"`))
	}
	if t.Label != "" && (medium != "latex" && medium != "html" && medium != "markdown") {
		c.Warnf("label has no effect in a table of type %q", medium)
	}
}
