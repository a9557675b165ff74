package paper

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// style says how fits are set side by side.
type style struct {
	labels
	selection
	statistic string // what stands in parentheses: se, t, p or ci
	wide      bool   // each fit has a column for each of the four, and no parentheses
	digits    int
	parts     []string // if not nil, the only ones to show
	noFoot    bool
	doubted   bool // the long run is not to be interpreted, and has no stars
}

var statisticNotes = map[string]string{
	"se": "Standard errors in parentheses.",
	"t":  "t or z statistics in parentheses.",
	"p":  "p-values in parentheses.",
	"ci": "95% confidence intervals in parentheses.",
}

var wideHeads = []string{"Coefficient", "Std. error", "t", "p"}

// width is how many columns of the table one of a fit takes.
func (s style) width() int {
	if s.wide {
		return len(wideHeads)
	}
	return 1
}

// rowKey identifies the row of a term.
type rowKey struct {
	part, label string
	repeat      int // a fit may have two terms of one name
}

// termRow is one term in every column, which may lack it.
type termRow struct {
	label string
	rank  int
	terms []*fit.Term
}

// collect lists the rows of each part. Parts, and terms within them, come in the order
// of their first appearance, or in that of keep.
func (s style) collect(c *eval.Call, columns []column) record.Named[[]*termRow] {
	var parts record.Named[[]*termRow]
	rows := map[rowKey]*termRow{}
	for j, column := range columns {
		seen := map[rowKey]int{}
		for i, term := range column.Terms {
			c.Reserve(1, 256)
			label := s.term(term, column.lagged)
			rank, stays := s.rank(term.Name, term.Label, s.text(label))
			if !stays || s.parts != nil && !slices.Contains(s.parts, term.Part) {
				continue
			}
			name := rowKey{term.Part, strings.ReplaceAll(label, "`", ""), 0}
			key := rowKey{name.part, name.label, seen[name]}
			seen[name]++
			if !slices.Contains(parts.Names, key.part) {
				parts.Add(key.part, nil)
			}
			if rows[key] == nil {
				c.Reserve(2*s.width()*len(columns), 64)
				rows[key] = &termRow{label, rank, make([]*fit.Term, len(columns))}
				at := slices.Index(parts.Names, key.part)
				parts.Values[at] = append(parts.Values[at], rows[key])
			}
			rows[key].terms[j] = &column.Terms[i]
		}
	}
	for _, rows := range parts.Values {
		slices.SortStableFunc(rows, func(a, b *termRow) int { return a.rank - b.rank })
	}
	return parts
}

func (s style) addTerms(c *eval.Call, t *document.Table, columns []column) {
	parts := s.collect(c, columns)
	if parts.Len() == 0 && s.given() {
		value.Check(errNothingLeft)
	}
	for i, part := range parts.Names {
		if (part != "" || parts.Len() > 1) && len(s.parts) != 1 {
			t.Section(cmp.Or(part, "Coefficients"))
		}
		for _, row := range parts.Values[i] {
			above := make([]document.Cell, len(t.Columns))
			below := make([]document.Cell, len(t.Columns))
			above[0] = document.Text(row.label)
			for j, term := range row.terms {
				if term == nil {
					continue
				}
				at := 1 + j*s.width()
				above[at] = document.Number(term.Estimate, s.digits).Starred(term.StarP()).OrBlank()
				if s.doubted && part == fit.LongRun {
					above[at].Marks = ""
				}
				if s.wide {
					for i, kind := range []string{"se", "t", "p"} {
						above[at+1+i] = s.measure(kind, *term, 0)
					}
					continue
				}
				below[at] = s.measure(s.statistic, *term, columns[j].DF)
				below[at].InParentheses = true
			}
			t.Add(above...)
			if !s.wide {
				t.Add(below...)
			}
		}
	}
}

// measure is a term's standard error, t, p or interval. df is that of its tests, or 0 for normal ones.
func (s style) measure(kind string, term fit.Term, df float64) document.Cell {
	switch {
	case kind == "se":
		return document.Number(term.SE, s.digits).OrBlank()
	case kind == "t":
		return document.Number(term.Estimate/term.SE, min(s.digits, reportDigits)).OrBlank()
	case kind == "p":
		return document.P(term.P, document.PDecimals).OrBlank()
	case math.IsNaN(term.P): // the limits rest on the same distribution
		return document.Cell{}
	}
	low, high := fit.Block{DF: cmp.Or(df, fit.Normal)}.Limits(term, 0.95)
	return document.Text(document.Number(low, s.digits).Text + ", " + document.Number(high, s.digits).Text)
}
