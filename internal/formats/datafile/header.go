package datafile

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
)

// comments are the lines starting with # that open a text.
type comments struct {
	lines int
	last  int // the offset of the last one, past its #
	end   int // the offset after them
}

func leadingComments(text string, from int) comments {
	found := comments{end: from}
	for rest := text[from:]; rest != ""; {
		line, next := textenc.CutLine(rest)
		switch {
		case strings.HasPrefix(line, "#"):
			found.lines++
			found.last = len(text) - len(strings.TrimLeft(rest, "#"))
			found.end = len(text) - len(next)
			// a spreadsheet quotes a comment that holds the separator
		case strings.HasPrefix(line, `"#`) && found.lines > 0:
			found.lines++
			found.last, found.end = len(text)-len(next), len(text)-len(next)
		case trimBlanks(line) != "":
			return found
		}
		rest = next
	}
	return comments{end: from} // the marks must belong to the data
}

// endsInHeader reports whether the last comment has as many cells as the next row, and that row holds a value.
func (c comments) endsInHeader(ctx context.Context, text string, d dialect) bool {
	if c.lines == 0 {
		return false
	}
	last, _ := cut(ctx, text[:c.end], c.last, d, 1)
	next, _ := cut(ctx, text, c.end, d, 1)
	return last.len() == 1 && next.len() == 1 && last.cells(0) == next.cells(0) &&
		slices.ContainsFunc(next.table().row(0), vocabulary{}.isValue)
}

// findBody finds the header, and drops the titles, the footnotes, and the rows of units, codes and totals.
func (t *tidier) findBody(ctx context.Context, cells table) (headed, error) {
	o := newOutline(ctx, cells, t.vocabulary)
	if err := ctx.Err(); err != nil {
		return headed{}, err
	}
	if len(o.rows) == 0 {
		if t.opt.Skip > 0 {
			return headed{}, fmt.Errorf("nothing is left after skip = %d", t.opt.Skip)
		}
		return headed{}, errEmpty
	}
	t.findHeader(o)
	body := o.rows[t.titles:]
	var header []int // the header, and then any row that amends it
	if t.hasHeader {
		header = []int{body[0]}
		body = t.dropRepeats(o, body[0], body[1:])
		// Flags would hide the values from the search for the last row.
		if isEurostat(cells.pick(header, o.cols).row(0)) {
			o.t = cells.withoutFlags(o.cols[0])
		}
	}
	if end := o.bodyEnd(body); end > 0 {
		if end < len(body) {
			t.Notef("dropped %s at the end with no value (from %s)",
				counted(len(body)-end, "row"), shown(o.firstText(body[end])))
		}
		var names []int
		body, names = t.dropOpening(o, body[:end])
		header = append(header, names...)
		if n := o.totalsRows(body); n > 0 {
			t.Notef("dropped %s of totals", counted(n, "row"))
			body = body[:len(body)-n]
		}
	}
	o.dropEmptyColumns(header, body)
	t.body = body
	found := headed{table: o.t.pick(body, o.cols), headings: make([]Cell, len(o.cols))}
	for _, row := range header {
		for i, col := range o.cols {
			if c := cells.at(row, col); c.filled() {
				found.headings[i] = c
			}
		}
	}
	return found, ctx.Err()
}

// findHeader sets titles, top and hasHeader.
func (t *tidier) findHeader(o *outline) {
	t.titles = o.header()
	first := o.rows[t.titles]
	t.hasHeader = !o.isData(first) && !o.isLabelledData(first, o.rows[t.titles+1:])
	switch {
	case t.hasHeader:
	case t.titles > 0 && o.couldBeHeader(o.rows[t.titles-1]):
		t.titles--
		t.hasHeader = true
		t.Notef("took the row above the data for the header, though it has few names")
	case !o.isData(first):
		t.Notef("found no header, since the first row holds data")
	}
	if t.titles > 0 {
		t.Notef("dropped %s (from %s)", counted(t.titles, "title row"), shown(o.firstText(o.rows[0])))
	}
	switch {
	case t.hasHeader:
		t.top = o.rows[t.titles]
	case t.titles > 0:
		t.top = o.rows[t.titles-1]
	default:
		t.top = -1
	}
}

// isLabelledData reports whether a row has a value in every column that is mostly values, one with a fraction.
func (o *outline) isLabelledData(row int, below []int) bool {
	if !o.anyInRow(row, hasFraction) {
		return false
	}
	below = below[:min(len(below), sampleRows)]
	fraction := false
	for _, col := range o.cols {
		if c := o.t.at(row, col); o.mostlyValues(below, col) {
			if !o.isValue(c) {
				return false
			}
			fraction = fraction || hasFraction(c)
		}
	}
	return fraction
}

// hasFraction reports whether a cell is a number with decimals.
// 5.0 counts, but not 1990.0, which may head a column.
func hasFraction(c Cell) bool {
	if x, ok := c.number('.'); ok {
		return x != math.Trunc(x) || strings.Contains(c.Text, ".") && !isYearNumber(x)
	}
	x, ok := c.number(',')
	return ok && x != math.Trunc(x)
}

// couldBeHeader reports whether a row has two or more cells, and no value.
func (o *outline) couldBeHeader(row int) bool {
	filled := 0
	return !o.anyInRow(row, o.isValue) && o.anyInRow(row, func(c Cell) bool {
		if c.filled() {
			filled++
		}
		return filled == 2
	})
}

// dropRepeats drops the rows that repeat the header, as on each page of a printed table.
func (t *tidier) dropRepeats(o *outline, header int, body []int) []int {
	headings := o.t.row(header)
	kept := slices.DeleteFunc(body, func(row int) bool {
		return !slices.ContainsFunc(o.cols, func(col int) bool {
			return o.t.at(row, col).Text != headings[col].Text
		})
	})
	t.repeats = len(body) - len(kept)
	if t.repeats > 0 {
		t.Notef("dropped %s repeating the header", counted(t.repeats, "row"))
	}
	return kept
}

// dropOpening drops the rows of codes or units that open a body. names holds the one among them
// that starts with a time name, if there is one: it names the columns better than the header does.
func (t *tidier) dropOpening(o *outline, body []int) (rest, names []int) {
	if n := o.openingRows(body); n > 0 && t.hasHeader {
		t.Notef("dropped %s above the first period (from %s)", counted(n, "row"), shown(o.firstText(body[0])))
		for _, row := range body[:n] {
			if first := o.t.at(row, o.cols[0]).Text; isTimeName(first) {
				t.Notef("took the names from the row that starts with %s", shown(first))
				return body[n:], []int{row}
			}
		}
		return body[n:], nil
	}
	if o.startsWithUnits(body) {
		t.Notef("dropped a row of units (%s)", shown(o.firstText(body[0])))
		return body[1:], nil
	}
	return body, nil
}

// openingRows counts the rows of text that open the first column, if only years or periods follow, two or more.
func (o *outline) openingRows(body []int) int {
	n, hasText := 0, false
	for ; n < len(body) && !o.cancelled(n); n++ {
		c := o.t.at(body[n], o.cols[0])
		if !o.isMissing(c) && (o.isValue(c) || looksMistyped(c.Text)) {
			break
		}
		hasText = hasText || !o.isMissing(c)
	}
	if !hasText || len(body)-n < 2 {
		return 0
	}
	rest := body[n:]
	rest = rest[:len(rest)-o.totalsRows(rest)]
	times := 0
	other := o.anyInColumn(rest, o.cols[0], func(c Cell) bool {
		if c.isYear() || o.isPeriod(c) {
			times++
			return false
		}
		return !o.isMissing(c)
	})
	if other || times < 2 {
		return 0
	}
	return n
}

// looksMistyped reports whether a text has more digits than letters, as 1990* and 2O01 do. Its row is data.
func looksMistyped(text string) bool {
	lead := 0
	for _, r := range text {
		if unicode.IsDigit(r) {
			lead++
		} else if unicode.IsLetter(r) {
			lead--
		}
	}
	return lead > 0
}

func isTimeName(text string) bool {
	names := []string{"date", "time", "time period", "period", "obs", "year", "quarter", "month", "week", "day"}
	return slices.Contains(names, strings.ToLower(strings.ReplaceAll(strings.TrimSuffix(text, ":"), "_", " ")))
}
