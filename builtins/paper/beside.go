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

// column is one of a fit.
type column struct {
	fit.Column
	lagged bool // an ending such as .1 in the name of a term is a lag
}

// withoutLags are the classes whose terms bear the user's own names.
var withoutLags = []string{"lm", "rq", "rqs", "Arima"}

// sideBySide sets fits in the columns of one table.
func (s style) sideBySide(c *eval.Call, fits []value.Field) *document.Document {
	t := document.New()
	t.Ruled = true
	doc := &document.Document{Tables: []*document.Table{t}}
	var columns []column
	for i, item := range fits {
		c.Poll()
		own := columnsOf(c, item.Value, itemName(fits, i))
		s.addHeads(t, headOf(fits, i), own, len(fits) > 1 || item.Name != "")
		lagged := fit.Known(item.Value) && !slices.Contains(withoutLags, value.Class(item.Value)[0])
		columns = append(columns, value.Map(own, func(one fit.Column) column { return column{one, lagged} })...)
		for _, caution := range fit.CautionsOf(item.Value) {
			if len(fits) > 1 {
				caution = cautionOf(fits, i, caution)
			}
			doc.Cautions = append(doc.Cautions, caution)
		}
	}
	s.addTerms(c, t, columns)
	if !s.noFoot {
		s.addFoot(t, columns)
	}
	if !s.wide {
		t.Notes = []string{statisticNotes[s.statistic]}
	}
	t.Notes = append(t.Notes, document.StarKey)
	return doc
}

// itemName is what an error calls one of some items.
func itemName(items []value.Field, i int) string {
	return cmp.Or(items[i].Name, fmt.Sprintf("item %d", i+1))
}

// addHeads adds the columns of one fit. Its head spans several
// only if it is telling: a name, or one among others.
func (s style) addHeads(t *document.Table, head string, columns []fit.Column, telling bool) {
	if !s.wide {
		if len(columns) > 0 && columns[0].Head != "" && telling {
			t.Spans = append(t.Spans, document.Span{Head: head, First: len(t.Columns), Count: len(columns)})
		}
		for _, column := range columns {
			t.Columns = append(t.Columns, document.Column{Head: cmp.Or(column.Head, head), Marked: true})
		}
		return
	}
	for _, column := range columns {
		span := document.Span{Head: column.Head, First: len(t.Columns), Count: len(wideHeads)}
		if telling {
			span.Head = strings.TrimSpace(head + " " + column.Head)
		}
		if span.Head != "" {
			t.Spans = append(t.Spans, span)
		}
		for j, name := range wideHeads {
			t.Columns = append(t.Columns, document.Column{Head: name, Marked: j == 0})
		}
	}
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
		panic(value.Errorf("%s is %s, not a fit; give fits that have coef and vcov, or one data frame, "+
			"matrix or test by itself",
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

func (s style) addFoot(t *document.Table, columns []column) {
	names := slices.Clone(fit.CommonFacts)
	rows := map[string][]document.Cell{}
	for j, column := range columns {
		for _, fact := range column.Foot {
			if !slices.Contains(names, fact.Name) {
				names = append(names, fact.Name)
			}
			if rows[fact.Name] == nil {
				rows[fact.Name] = make([]document.Cell, len(t.Columns))
				rows[fact.Name][0] = document.Text(fact.Name)
			}
			rows[fact.Name][1+j*s.width()] = fact.Cell.OrBlank()
		}
	}
	first := len(t.Rows)
	for _, name := range names {
		if rows[name] != nil {
			t.Rows = append(t.Rows, document.Row{Cells: rows[name], Rule: len(t.Rows) == first})
		}
	}
}
