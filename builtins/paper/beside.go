package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// sideBySide sets fits in the columns of one table.
func sideBySide(c *eval.Call, fits []value.Field) *document.Document {
	t := document.New()
	t.Ruled = true
	doc := &document.Document{Tables: []*document.Table{t}}
	var columns []fit.Column
	for i, item := range fits {
		c.Poll()
		head := cmp.Or(item.Name, fmt.Sprintf("(%d)", i+1))
		own := columnsOf(c, item.Value, cmp.Or(item.Name, fmt.Sprintf("item %d", i+1)))
		if len(own) > 0 && own[0].Head != "" && (len(fits) > 1 || item.Name != "") {
			t.Spans = append(t.Spans, document.Span{Head: head, First: len(t.Columns), Count: len(own)})
		}
		for _, column := range own {
			t.Columns = append(t.Columns, document.Column{Head: cmp.Or(column.Head, head), Marked: true})
		}
		columns = append(columns, own...)
		for _, caution := range fit.CautionsOf(item.Value) {
			if len(fits) > 1 {
				caution = head + " " + caution
			}
			doc.Cautions = append(doc.Cautions, caution)
		}
	}
	addTerms(c, t, columns)
	addFoot(t, columns)
	t.Notes = []string{"Standard errors in parentheses.", document.StarKey}
	return doc
}

// columnsOf gives the columns of one fit, which errors call by name.
func columnsOf(c *eval.Call, x value.Value, name string) []fit.Column {
	if tabled, ok := fit.Of[fit.Tabled](c, x); ok {
		return tabled.Columns(c)
	}
	if f, ok := fit.Of[fit.Fit](c, x); ok {
		return fit.PlainColumns(f)
	}
	if class := value.OldClass(x); len(class) > 0 && strings.HasPrefix(class[0], "summary.") {
		panic(value.Errorf("%s is a summary; give the fit itself, or coef() of the summary by itself", name))
	}
	if x.Kind() != value.KindList || fit.Known(x) || value.IsFrame(x) || value.Inherits(x, "htest") {
		panic(value.Errorf("%s is %s, not a fit; give fits that have coef and vcov, or one data frame, matrix or test by itself",
			name, value.Describe(x)))
	}
	return foreignColumns(c, x)
}

// foreignColumns asks the methods of a user's own class.
func foreignColumns(c *eval.Call, x value.Value) []fit.Column {
	f := fit.Ask(c, x)
	var facts []fit.Fact
	summary := value.Null
	_ = c.Try(func() { summary = c.Invoke("summary", x) }) // without one there is no R-squared
	if r2 := value.Get(summary, "r.squared"); value.IsNumeric(r2) && r2.Len() == 1 {
		facts = append(facts, fit.Number(fit.RSquared, value.AsFloats(c, r2)[0]))
	}
	for _, criterion := range []string{fit.AIC, fit.BIC} {
		if answer, ok := fit.Answer(c, criterion, x); ok {
			facts = append(facts, fit.Number(criterion, answer))
		}
	}
	return fit.PlainColumns(f, facts...)
}

// rowKey identifies the row of a term.
type rowKey struct {
	part, label string
	repeat      int // a fit may have two terms of one name
}

// termRows are the row of an estimate and the row of its standard error.
type termRows struct{ estimates, errors []document.Cell }

// addTerms adds two rows for each term. Parts, and terms within them, come in
// the order of their first appearance.
func addTerms(c *eval.Call, t *document.Table, columns []fit.Column) {
	var parts []string
	order := map[string][]rowKey{}
	rows := map[rowKey]termRows{}
	for j, column := range columns {
		seen := map[rowKey]int{}
		for _, term := range column.Terms {
			name := rowKey{term.Part, term.Label, 0}
			key := rowKey{term.Part, term.Label, seen[name]}
			seen[name]++
			c.Reserve(1, 256)
			if order[key.part] == nil {
				parts = append(parts, key.part)
			}
			if rows[key].estimates == nil {
				c.Reserve(2*len(t.Columns), 64)
				order[key.part] = append(order[key.part], key)
				rows[key] = termRows{make([]document.Cell, len(t.Columns)), make([]document.Cell, len(t.Columns))}
				rows[key].estimates[0] = document.Text(key.label)
			}
			se := document.Number(term.SE, 3).OrBlank()
			se.InParentheses = true
			rows[key].estimates[j+1] = document.Number(term.Estimate, 3).Starred(term.StarP()).OrBlank()
			rows[key].errors[j+1] = se
		}
	}
	for _, part := range parts {
		if part != "" || len(parts) > 1 {
			t.Section(cmp.Or(part, "Coefficients"))
		}
		for _, key := range order[part] {
			t.Add(rows[key].estimates...)
			t.Add(rows[key].errors...)
		}
	}
}

func addFoot(t *document.Table, columns []fit.Column) {
	names := slices.Clone(fit.CommonFacts)
	rows := map[string][]document.Cell{}
	for j, column := range columns {
		for _, fact := range column.Foot {
			if !slices.Contains(names, fact.Name) {
				names = append(names, fact.Name)
			}
			if rows[fact.Name] == nil {
				rows[fact.Name] = make([]document.Cell, len(columns)+1)
				rows[fact.Name][0] = document.Text(fact.Name)
			}
			rows[fact.Name][j+1] = fact.Cell.OrBlank()
		}
	}
	first := len(t.Rows)
	for _, name := range names {
		if rows[name] != nil {
			t.Rows = append(t.Rows, document.Row{Cells: rows[name], Rule: len(t.Rows) == first})
		}
	}
}
