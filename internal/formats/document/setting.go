package document

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tsl-lang/tsl/lang/format"
)

// measure says how much room a medium has for a table. Lengths are in points.
type measure struct {
	room    float64 // the width of the text
	padding float64 // between two columns
	letters float64 // the width of its letters, as a share of those of emWidth
}

// setting is a table, or some of its columns, as it fits on a page.
type setting struct {
	*Table
	size   float64   // of its letters
	widths []float64 // of its columns, with their padding
	wraps  []bool    // whether the words of each column may need more than one line
}

// hangingMarks is the room for three stars after a number, in ems.
const hangingMarks = 1.0

// set fits a table to a page. It tries smaller letters, then wraps words, and at last
// continues the columns in a second table. A number is never broken.
func (m measure) set(t *Table) []setting {
	if len(t.Columns) == 0 {
		return nil
	}
	// Each attempt has a size of letters, and the most ems that words may claim before they wrap.
	unlimited := math.Inf(1)
	attempts := []struct{ size, claim float64 }{{10, unlimited}, {9, unlimited}, {9, 15}, {8, 15}, {7.5, 15},
		{8, 8}, {7.5, 8}}
	var s setting
	for _, attempt := range attempts {
		s = setting{Table: t, size: attempt.size, widths: m.widths(t, attempt.size, attempt.claim)}
		if sum(s.widths) <= m.room {
			return []setting{m.spread(s)}
		}
	}
	if first, second := t.halves(); first != nil {
		return append(m.set(first), m.set(second)...)
	}
	return []setting{m.spread(s)}
}

// widths gives the least width of each column.
func (m measure) widths(t *Table, size, claim float64) []float64 {
	ems := make([]float64, len(t.Columns))
	for j, column := range t.Columns {
		ems[j] = emWidth(column.Head)
		if !math.IsInf(claim, 1) {
			ems[j] = min(longestWord(column.Head), claim)
		}
	}
	for i, indented := range t.inSection() {
		if t.Rows[i].Section != "" {
			continue
		}
		for j, cell := range t.filled(t.Rows[i]) {
			body, mark, isNumber := splitNumber(cell)
			if !t.Columns[j].Marked {
				body += mark
			}
			width := emWidth(body)
			if !isNumber {
				width = min(width, claim)
			}
			if j == 0 && indented {
				width++
			}
			ems[j] = max(ems[j], width)
		}
	}
	widths := make([]float64, len(ems))
	for j, column := range t.Columns {
		widths[j] = ems[j]*m.letters*size + m.padding
		if column.Marked {
			widths[j] += hangingMarks * size
		}
	}
	return widths
}

// spread gives the room that is left to the columns that wrap.
func (m measure) spread(s setting) setting {
	whole := m.widths(s.Table, s.size, math.Inf(1))
	spare := m.room - sum(s.widths)
	wanted := sum(whole) - sum(s.widths)
	s.wraps = make([]bool, len(whole))
	for j := range s.widths {
		if spare > 0 && wanted > 0 {
			s.widths[j] += (whole[j] - s.widths[j]) * min(spare/wanted, 1)
		}
		s.wraps[j] = s.widths[j] < whole[j]-0.01
	}
	return s
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// emWidth estimates that of a text in a wide serif font, which a reader who lacks ours may get.
func emWidth(text string) (ems float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" .,:;'|()[]ijlftrI", r):
			ems += 0.4
		case strings.ContainsRune("-−<>=+%mwMW", r): // the hyphen of a number is set as a minus
			ems += 0.92
		case unicode.IsUpper(r):
			ems += 0.78
		case r <= unicode.MaxASCII:
			ems += 0.64
		default:
			ems += 0.64 * float64(format.Width(string(r)))
		}
	}
	return ems
}

// longestWord is the width of the longest stretch between blanks and hyphens, at which a line can break.
func longestWord(text string) (ems float64) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(text, "-", "- ")) {
		ems = max(ems, emWidth(word))
	}
	return ems
}

// halves cuts a table between two columns, and never within a span. Both have the
// labels of the rows. They are nil if there is nothing to cut.
func (t *Table) halves() (first, second *Table) {
	labels := 0
	if t.Columns[0].Align == Left {
		labels = 1
	}
	groups := slices.DeleteFunc(t.allSpans(), func(s Span) bool { return s.First < labels })
	if len(groups) < 2 {
		return nil, nil
	}
	cut := groups[len(groups)/2].First
	return t.columns(labels, labels, cut), t.columns(labels, cut, len(t.Columns))
}

// columns is the grid of the first few columns and of those from..to-1.
func (t *Table) columns(labels, from, to int) *Table {
	part := &Table{Columns: slices.Concat(t.Columns[:labels], t.Columns[from:to])}
	for _, span := range t.Spans {
		if span.First >= from && span.First < to {
			span.First += labels - from
			part.Spans = append(part.Spans, span)
		}
	}
	for _, row := range t.Rows {
		upTo := func(column int) int { return min(column, len(row.Cells)) }
		row.Cells = slices.Concat(row.Cells[:upTo(labels)], row.Cells[upTo(from):upTo(to)])
		part.Rows = append(part.Rows, row)
	}
	return part
}
