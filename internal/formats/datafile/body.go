package datafile

import (
	"context"
	"slices"
	"strings"
)

// outline is the filled rows and columns of a table, from which the header and
// the body are picked.
type outline struct {
	vocabulary
	ctx        context.Context
	t          table
	rows, cols []int
}

// newOutline drops the empty rows and columns. Its methods stop early once ctx
// is cancelled, so the caller checks ctx before it uses what they found.
func newOutline(ctx context.Context, t table, v vocabulary) *outline {
	o := &outline{vocabulary: v, ctx: ctx, t: t, cols: make([]int, t.cols), rows: make([]int, 0, t.rows)}
	for col := range o.cols {
		o.cols[col] = col
	}
	for row := range t.rows {
		if o.anyInRow(row, Cell.filled) {
			o.rows = append(o.rows, row)
		}
	}
	o.dropEmptyColumns(o.rows)
	return o
}

func (o *outline) cancelled(step int) bool { return step&255 == 0 && o.ctx.Err() != nil }

func (o *outline) anyInRow(row int, test func(Cell) bool) bool {
	return o.ctx.Err() == nil && slices.ContainsFunc(o.cols, func(col int) bool {
		return test(o.t.at(row, col))
	})
}

func (o *outline) anyInColumn(rows []int, col int, test func(Cell) bool) bool {
	for i, row := range rows {
		if o.cancelled(i) || test(o.t.at(row, col)) {
			return true
		}
	}
	return false
}

func (o *outline) dropEmptyColumns(parts ...[]int) {
	o.cols = slices.DeleteFunc(o.cols, func(col int) bool {
		return !slices.ContainsFunc(parts, func(rows []int) bool {
			return o.anyInColumn(rows, col, Cell.filled)
		})
	})
}

// header is the position in o.rows of the first row in which over half of the
// cells after the first are filled.
func (o *outline) header() int {
	for i, row := range o.rows {
		if len(o.cols) < 2 || o.ctx.Err() != nil {
			break
		}
		filled := 0
		for _, col := range o.cols[1:] {
			if o.t.at(row, col).filled() {
				filled++
			}
		}
		if 2*filled > len(o.cols)-1 {
			return i
		}
	}
	return 0
}

// isData reports whether a row that stands where a header would holds only values.
func (o *outline) isData(row int) bool {
	return o.t.at(row, o.cols[0]).filled() && !o.anyInRow(row, func(c Cell) bool {
		return c.filled() && !o.isValue(c)
	})
}

// wordsAboveValues reports whether in some column a row has words, and over
// half of the cells in the rows below are values.
func (o *outline) wordsAboveValues(row int, below []int) bool {
	return slices.ContainsFunc(o.cols, func(col int) bool {
		return o.isWords(o.t.at(row, col)) && o.mostlyValues(below, col)
	})
}

// mostlyValues reports whether over half of a column's cells in some rows are values.
func (o *outline) mostlyValues(rows []int, col int) bool {
	values := 0
	return o.anyInColumn(rows, col, func(c Cell) bool {
		if o.isValue(c) {
			values++
		}
		return 2*values > len(rows)
	})
}

// bodyEnd is the number of rows up to the last that holds a value, or 0.
func (o *outline) bodyEnd(rows []int) int {
	end := len(rows)
	for end > 0 && !o.anyInRow(rows[end-1], o.isValue) {
		end--
	}
	return end
}

// startsWithUnits reports whether the first row of a body holds units or other remarks.
func (o *outline) startsWithUnits(body []int) bool {
	return !o.anyInRow(body[0], o.isValue) &&
		(!o.t.at(body[0], o.cols[0]).filled() || o.wordsAboveValues(body[0], body[1:]))
}

// totalsRows counts the rows at the end of a body that sum the others, with any
// remarks among them. The last must say so, and they must have no time in a
// column where all the others have one.
func (o *outline) totalsRows(body []int) int {
	const most = 5
	for n := 1; n <= most && n < len(body); n++ {
		rest, first := len(body)-n, body[len(body)-n]
		if !o.anyInRow(first, startsWithTotal) && o.anyInRow(first, o.isValue) {
			break
		}
		if o.lacksTime(body[rest:], body[:rest]) {
			return n
		}
	}
	return 0
}

func (o *outline) lacksTime(rows, others []int) bool {
	return slices.ContainsFunc(o.cols, func(col int) bool {
		only := func(test func(Cell) bool) bool {
			return o.anyInColumn(others, col, test) && !o.anyInColumn(others, col, func(c Cell) bool {
				return c.filled() && !test(c)
			})
		}
		return !o.anyInColumn(rows, col, func(c Cell) bool {
			return c.isYear() || o.isPeriod(c)
		}) && (only(Cell.isYear) || only(o.isPeriod))
	})
}

func startsWithTotal(c Cell) bool {
	word := (&cursor{rest: c.Text}).word()
	return slices.Contains([]string{"total", "totals", "sum", "average", "mean"}, strings.ToLower(word))
}

// firstText is the first filled cell of a row.
func (o *outline) firstText(row int) string {
	for _, col := range o.cols {
		if c := o.t.at(row, col); c.filled() {
			return c.Text
		}
	}
	return ""
}
