package datafile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
	"golang.org/x/text/unicode/norm"
)

// CellKind tells the cells of a workbook apart. Those of a text file are all text.
type CellKind uint8

// The kinds of cell.
const (
	TextCell CellKind = iota
	NumberCell
	DateCell
	BoolCell
	ErrorCell
)

// Cell is one cell of a table. The zero Cell is empty.
type Cell struct {
	Kind    CellKind
	Percent bool    // a number that a workbook shows as a percentage
	Text    string  // of every kind, as a column of text shows it
	Number  float64 // a number, days from 1970-01-01, or 1 for TRUE
}

func (c Cell) filled() bool { return c.Text != "" }

// isYear reports whether the cell is a whole number from 1800 to 2200.
func (c Cell) isYear() bool {
	x, ok := c.number('.')
	return ok && isYearNumber(x)
}

func (c Cell) isPeriod() bool { return c.Kind == DateCell || c.Kind == TextCell && isPeriod(c.Text) }

func (c Cell) number(mark byte) (float64, bool) {
	if c.Kind == TextCell {
		return parseNumber(c.Text, mark)
	}
	return c.Number, c.Kind == NumberCell
}

// cleaned trims a text, composes its accents and removes its guard.
func cleaned(text string) string {
	text = strings.TrimSpace(text)
	if !isASCII(text) {
		text = norm.NFC.String(strings.TrimSpace(strings.Trim(text, "\u200B\uFEFF")))
	}
	return unguard(text)
}

// table is a view of cells. Each step of reading narrows or turns the view, and copies no cell.
type table struct {
	rows, cols int
	at         func(row, col int) Cell
	// place names where a cell is in the file, such as "line 7".
	place func(row, col int) string
	// hasKinds says that the cells come from a workbook, and may be other than text.
	hasKinds bool
}

func (g *grid) table() table {
	return table{
		rows: g.len(), cols: g.width,
		at:    func(row, col int) Cell { return Cell{Text: cleaned(g.cell(row, col, true))} },
		place: func(row, _ int) string { return fmt.Sprint("line ", g.line(row)) },
	}
}

// reserve refuses a table that would not fit in memory as columns.
func (t table) reserve(ctx context.Context) error {
	const perCell, perColumn = 8, 256
	return work.Reserve(ctx, float64(t.cols)*(perCell*float64(t.rows)+perColumn))
}

// pick keeps some rows and columns.
func (t table) pick(rows, cols []int) table {
	return table{
		rows: len(rows), cols: len(cols), hasKinds: t.hasKinds,
		at:    func(row, col int) Cell { return t.at(rows[row], cols[col]) },
		place: func(row, col int) string { return t.place(rows[row], cols[col]) },
	}
}

// pickRows keeps some rows.
func (t table) pickRows(rows []int) table { return t.pick(rows, value.Span(0, t.cols)) }

func (t table) row(row int) []Cell {
	cells := make([]Cell, t.cols)
	for col := range cells {
		cells[col] = t.at(row, col)
	}
	return cells
}

// vocabulary says which cells are values, and which are missing.
type vocabulary struct {
	na     []string
	format dateFormat
}

func (v vocabulary) isMissing(c Cell) bool {
	return c.Kind == ErrorCell || isMissingMark(c.Text) ||
		len(v.na) > 0 && slices.ContainsFunc(v.na, func(mark string) bool {
			return strings.EqualFold(mark, c.Text)
		})
}

func (v vocabulary) isPeriod(c Cell) bool {
	date, fits := v.format.read(c.Text)
	return fits && date.exists() || c.isPeriod()
}

// isValue reports whether a cell is a number, with either mark, or a period.
func (v vocabulary) isValue(c Cell) bool {
	return c.Kind == NumberCell || c.Kind == TextCell && isNumber(c.Text) || v.isPeriod(c)
}

// isWords reports whether a cell is neither a value nor missing.
func (v vocabulary) isWords(c Cell) bool { return !v.isMissing(c) && !v.isValue(c) }
