package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func sideBySide(c *eval.Call, layouts Layouts, fits []value.Field, s style) *document.Table {
	t := document.New()
	t.Ruled = true
	var columns []Column
	for i, fit := range fits {
		c.Poll()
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
			t.Spans = append(t.Spans, document.Span{Head: head, First: len(t.Columns), Count: len(own)})
		}
		for _, column := range own {
			t.Columns = append(t.Columns, document.Column{Head: cmp.Or(column.Head, head), Marked: true})
		}
		columns = append(columns, own...)
	}
	addTerms(c, t, columns, s)
	addFoot(t, columns, s)
	t.Notes = []string{"Standard errors in parentheses."}
	if s.stars {
		t.Notes = append(t.Notes, document.StarKey)
	}
	return t
}

// addTerms adds two rows for each term. Blocks, and terms within them, come in
// the order of their first appearance.
func addTerms(c *eval.Call, t *document.Table, columns []Column, s style) {
	type key struct {
		block, name string
		repeat      int // a fit may have two terms of one name
	}
	var blocks []string
	order, rows := map[string][]key{}, map[key][2][]string{}
	for j, column := range columns {
		seen := map[key]int{}
		for _, term := range column.Terms {
			name := key{term.Block, term.Name, 0}
			k := key{term.Block, term.Name, seen[name]}
			seen[name]++
			c.Reserve(1, 256)
			if order[k.block] == nil {
				blocks = append(blocks, k.block)
			}
			if rows[k][0] == nil {
				c.Reserve(2*len(t.Columns), 16)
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

func addFoot(t *document.Table, columns []Column, s style) {
	names, rows := []string{Observations, RSquared, AIC, BIC, LagOrders, standardErrors}, map[string][]string{}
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
			t.Rows = append(t.Rows, document.Row{Cells: rows[name], Rule: len(t.Rows) == first})
		}
	}
}
