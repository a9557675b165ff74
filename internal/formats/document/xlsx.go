package document

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/xuri/excelize/v2"
)

// sheet writes tables beneath each other in a workbook. After an error it does nothing.
type sheet struct {
	book   *excelize.File
	styles map[look]int
	widths []int
	row    int // the next, from 1
	err    error
}

// look is the style of a cell.
type look struct {
	numberFormat           string
	bold, italic           bool
	right                  bool
	ruledAbove, ruledBelow bool
}

const sheetName = "Sheet1"

// WriteXlsx writes tables to one sheet of a workbook. A number keeps its full value, and its decimals,
// stars and parentheses are only its format. Text is never a formula.
func WriteXlsx(h value.Host, w io.Writer, tables ...*Table) error {
	s := &sheet{book: excelize.NewFile(), styles: map[look]int{}, row: 1}
	for _, t := range tables {
		s.table(h, t)
		s.row++
	}
	for j, width := range s.widths {
		name, err := excelize.ColumnNumberToName(j + 1)
		s.err = cmp.Or(s.err, err, s.book.SetColWidth(sheetName, name, name, float64(min(width+3, 80))))
	}
	// It prints one page wide, and as many tall as it needs.
	s.err = cmp.Or(s.err,
		s.book.SetSheetProps(sheetName, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		s.book.SetPageLayout(sheetName, &excelize.PageLayoutOptions{FitToWidth: new(1), FitToHeight: new(0)}))
	if s.err != nil {
		return s.err
	}
	return errors.Join(s.book.Write(w), s.book.Close())
}

func (s *sheet) table(h value.Host, t *Table) {
	lines := func(all []string) {
		for _, line := range all {
			if line != "" {
				s.put(0, Text(line), look{})
				s.row++
			}
		}
	}
	lines(t.heading())
	for j, head := range t.flatHeads() {
		s.widen(j, head)
		s.put(j, Text(head), look{
			bold:       true,
			right:      t.Columns[j].Align == Right,
			ruledAbove: true,
			ruledBelow: true,
		})
	}
	s.row++
	for i, row := range t.Rows {
		h.Reserve(len(t.Columns), 512)
		cells := make([]Cell, len(t.Columns))
		copy(cells, row.Cells)
		if row.Section != "" {
			cells[0] = Text(row.Section)
		}
		for j, cell := range cells {
			s.widen(j, cell.String())
			s.put(j, cell, look{
				italic:     row.Section != "",
				right:      t.Columns[j].Align == Right,
				ruledAbove: row.Rule,
				ruledBelow: i == len(t.Rows)-1,
			})
		}
		s.row++
	}
	lines(t.Notes)
}

func (s *sheet) widen(column int, text string) {
	for len(s.widths) <= column {
		s.widths = append(s.widths, 0)
	}
	s.widths[column] = max(s.widths[column], format.Width(text))
}

func (s *sheet) put(column int, cell Cell, l look) {
	name, err := excelize.CoordinatesToCellName(column+1, s.row)
	s.err = cmp.Or(s.err, err)
	if s.err != nil {
		return
	}
	switch {
	case cell.Kind != Words && numeric.Finite(cell.Value):
		l.numberFormat = cell.numberFormat()
		s.err = s.book.SetCellFloat(sheetName, name, cell.Value, -1, 64)
	case cell.Text != "":
		s.err = s.book.SetCellStr(sheetName, name, oneLine(cell.String()))
	}
	s.err = cmp.Or(s.err, s.book.SetCellStyle(sheetName, name, name, s.style(l)))
}

// numberFormat makes a spreadsheet show the cell's value as its text does.
func (c Cell) numberFormat() string {
	digits := "0"
	if _, decimals, found := strings.Cut(c.Text, "."); found {
		digits += "." + strings.Repeat("0", len(decimals))
	}
	if strings.Contains(c.Text, "e") {
		digits = "0.0E+00"
	}
	if strings.HasPrefix(c.Text, "<") { // a p-value below its last decimal
		return `[` + c.Text + `]"` + c.String() + `";` + digits
	}
	switch {
	case c.InParentheses:
		return `"("` + digits + `")";"(-"` + digits + `")"`
	case c.Marks != "":
		return digits + `"` + c.Marks + `"`
	}
	return digits
}

func (s *sheet) style(l look) int {
	if id, known := s.styles[l]; known {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Bold: l.bold, Italic: l.italic}}
	if l.numberFormat != "" {
		style.CustomNumFmt = &l.numberFormat
	}
	if l.right {
		style.Alignment = &excelize.Alignment{Horizontal: "right"}
	}
	if l.ruledAbove {
		style.Border = append(style.Border, excelize.Border{Type: "top", Color: "000000", Style: 1})
	}
	if l.ruledBelow {
		style.Border = append(style.Border, excelize.Border{Type: "bottom", Color: "000000", Style: 1})
	}
	id, err := s.book.NewStyle(style)
	s.styles[l], s.err = id, cmp.Or(s.err, err)
	return id
}
