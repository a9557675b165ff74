package datafile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Sheet is the filled cells of one sheet of a workbook.
type Sheet struct {
	Name string
	// Rows has an entry for each row from the first; each lists its cells by rising column.
	Rows [][]PlacedCell
}

// PlacedCell is a cell with its column, counted from 0.
type PlacedCell struct {
	Cell
	Col        int32
	HasTime    bool // a date that was not at midnight
	Uncomputed bool // a formula with no stored value
}

// Area is a rectangle of cells, counted from 0. Bottom and Right lie outside it.
type Area struct{ Top, Left, Bottom, Right int }

// The size of a sheet.
const (
	MaxSheetRows = 1 << 20
	MaxSheetCols = 1 << 14
)

// CellName writes a place as in "B4".
func CellName(row, col int) string {
	name := strconv.Itoa(row + 1)
	for col++; col > 0; col = (col - 1) / 26 {
		name = string(rune('A'+(col-1)%26)) + name
	}
	return name
}

// ParseCellName reads a place such as "B4" or "$B$4".
func ParseCellName(name string) (row, col int, ok bool) {
	c := cursor{rest: name}
	c.maybe("$")
	letters := c.word()
	c.maybe("$")
	row = c.digits(1, 7)
	if !c.done() || len(letters) > 3 {
		return 0, 0, false
	}
	for _, letter := range []byte(letters) {
		col = 26*col + int(letter|0x20-'a') + 1
	}
	return row - 1, col - 1, row >= 1 && row <= MaxSheetRows && col <= MaxSheetCols
}

// ParseRange reads "B4:C20", "B4" or "Sheet!B4:C20".
func ParseRange(text string) (sheet string, area Area, err error) {
	cells := text
	if at := strings.LastIndex(text, "!"); at >= 0 {
		sheet, cells = text[:at], text[at+1:]
		if len(sheet) > 2 && sheet[0] == '\'' && sheet[len(sheet)-1] == '\'' {
			sheet = strings.ReplaceAll(sheet[1:len(sheet)-1], "''", "'")
		}
	}
	from, to, isPair := strings.Cut(cells, ":")
	if !isPair {
		to = from
	}
	top, left, fromOK := ParseCellName(from)
	bottom, right, toOK := ParseCellName(to)
	if !fromOK || !toOK || bottom < top || right < left {
		return "", Area{},
			fmt.Errorf(`range %q is no rectangle of cells; write it like "B4:C20" or "Sheet!B4:C20"`, text)
	}
	return sheet, Area{top, left, bottom + 1, right + 1}, nil
}

// Put stores a cell, unless it is empty. Cells may come in any order.
func (s *Sheet) Put(row, col int, c PlacedCell) {
	if c.Text == "" {
		return
	}
	if row >= len(s.Rows) {
		s.Rows = append(s.Rows, make([][]PlacedCell, row+1-len(s.Rows))...)
	}
	c.Col = int32(col)
	s.Rows[row] = append(s.Rows[row], c)
}

// finish puts the cells of each row in order.
func (s *Sheet) finish() {
	for _, cells := range s.Rows {
		slices.SortStableFunc(cells, func(a, b PlacedCell) int { return cmp.Compare(a.Col, b.Col) })
	}
}

// HasTable reports whether two or more rows hold values.
func (s *Sheet) HasTable() bool {
	rows := 0
	for _, row := range s.Rows {
		if slices.ContainsFunc(row, func(c PlacedCell) bool { return vocabulary{}.isValue(c.Cell) }) {
			rows++
			if rows == 2 {
				return true
			}
		}
	}
	return false
}

// filledArea is the smallest rectangle that holds all cells below the first skip rows.
func (s *Sheet) filledArea(skip int) Area {
	area := Area{Top: math.MaxInt, Left: math.MaxInt}
	for row := skip; row < len(s.Rows); row++ {
		if cells := s.Rows[row]; len(cells) > 0 {
			area = Area{
				min(area.Top, row), min(area.Left, int(cells[0].Col)),
				row + 1, max(area.Right, int(cells[len(cells)-1].Col)+1),
			}
		}
	}
	if area.Bottom == 0 {
		return Area{}
	}
	return area
}

func (s *Sheet) table(area Area) table {
	return table{
		rows: area.Bottom - area.Top, cols: area.Right - area.Left, hasKinds: true,
		at: func(row, col int) Cell {
			row += area.Top
			if row < len(s.Rows) {
				at, found := slices.BinarySearchFunc(s.Rows[row], area.Left+col,
					func(c PlacedCell, col int) int { return int(c.Col) - col })
				if found {
					return s.Rows[row][at].Cell
				}
			}
			return Cell{}
		},
		place: func(row, col int) string { return "cell " + CellName(area.Top+row, area.Left+col) },
	}
}

// find names the first cell in an area that passes a test, or gives "".
func (s *Sheet) find(area Area, test func(PlacedCell) bool) string {
	for row := area.Top; row < min(area.Bottom, len(s.Rows)); row++ {
		for _, c := range s.Rows[row] {
			if col := int(c.Col); test(c) && col >= area.Left && col < area.Right {
				return CellName(row, col)
			}
		}
	}
	return ""
}

// warnOfTimes warns if a date in an area had a time of day.
func (r *Result) warnOfTimes(s *Sheet, area Area) {
	if name := s.find(area, func(c PlacedCell) bool { return c.HasTime }); name != "" {
		r.Warnf("cell %s has a time of day, which is dropped: tsl keeps only dates", name)
	}
}

// warnOfFormulas warns if a formula in an area has no stored value.
func (r *Result) warnOfFormulas(s *Sheet, area Area) {
	if name := s.find(area, func(c PlacedCell) bool { return c.Uncomputed }); name != "" {
		r.Warnf("cell %s has a formula with no stored value, and such cells are NA; "+
			"open the workbook in a spreadsheet, and save it again", name)
	}
}

// SheetOptions are the arguments of read_excel.
type SheetOptions struct {
	Area     *Area // taken exactly; it overrides Skip and MaxRows
	Header   bool
	ColNames []string
	NA       []string
	Skip     int
	MaxRows  int          // of data; negative for all
	Types    []ColumnType // none to guess them all, one for all columns, or one for each
}

// ColumnType is what a column of a sheet is read as.
type ColumnType string

// The types.
const (
	GuessedColumn ColumnType = "guess"
	NumericColumn ColumnType = "numeric"
	TextColumn    ColumnType = "text"
	DateColumn    ColumnType = "date"
	SkippedColumn ColumnType = "skip"
)

// ReadSheet gives a sheet as readxl does: a tibble with the names as typed, and
// with each column typed by the kinds of its cells.
func ReadSheet(ctx context.Context, s *Sheet, opt SheetOptions) (*Result, error) {
	headerRows := 0
	if opt.Header {
		headerRows = 1
	}
	area := s.filledArea(opt.Skip)
	if opt.Area != nil {
		area = *opt.Area
	} else if end := area.Top + headerRows + opt.MaxRows; opt.MaxRows >= 0 && end < area.Bottom {
		area = (&Sheet{Rows: s.Rows[:end]}).filledArea(opt.Skip)
	}
	cells := s.table(area)
	if err := cells.reserve(ctx); err != nil {
		return nil, err
	}
	names := make([]string, cells.cols)
	switch {
	case opt.ColNames != nil && len(opt.ColNames) != cells.cols:
		return nil, fmt.Errorf("col_names has %s, but the sheet has %s",
			counted(len(opt.ColNames), "name"), counted(cells.cols, "column"))
	case opt.ColNames != nil:
		copy(names, opt.ColNames)
	case opt.Header && cells.rows > 0:
		names = headed{headings: cells.row(0)}.names()
		area.Top++
	}
	repairNames(names)
	r, body := &Result{}, s.table(area)
	if len(opt.Types) > 1 && len(opt.Types) != len(names) {
		return nil, fmt.Errorf("col_types has %s, but the sheet has %s",
			counted(len(opt.Types), "type"), counted(len(names), "column"))
	}
	var kept []string
	var columns []value.Value
	for col, name := range names {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		kind := GuessedColumn
		if len(opt.Types) > 0 {
			kind = opt.Types[col%len(opt.Types)]
		}
		switch kind {
		case SkippedColumn:
			continue
		case GuessedColumn:
			columns = append(columns, r.sheetColumn(body, col, name, opt.NA))
		default:
			columns = append(columns, r.forcedColumn(body, col, kind, opt.NA))
		}
		kept = append(kept, name)
	}
	r.warnOfTimes(s, area)
	r.warnOfFormulas(s, area)
	r.Frame = Tibble(value.Frame(kept, columns))
	return r, nil
}

// repairNames adds ...j to a name that is empty or repeated in column j.
func repairNames(names []string) {
	uses := map[string]int{}
	for _, name := range names {
		uses[name]++
	}
	for i, name := range names {
		if name == "" || uses[name] > 1 {
			names[i] = name + "..." + strconv.Itoa(i+1)
		}
	}
}

func (r *Result) sheetColumn(body table, col int, name string, na []string) value.Value {
	texts, numbers := make([]string, body.rows), make([]float64, body.rows)
	var kinds [ErrorCell]int
	for row := range body.rows {
		c := body.at(row, col)
		texts[row], numbers[row] = value.NAString, value.NAReal
		if c.filled() && c.Kind != ErrorCell && !slices.Contains(na, c.Text) {
			texts[row], numbers[row] = c.Text, c.Number
			kinds[c.Kind]++
		}
	}
	switch {
	case kinds[TextCell] > 0 || kinds[DateCell] > 0 && kinds[NumberCell]+kinds[BoolCell] > 0:
		usual, what := NumberCell, "numbers"
		if kinds[DateCell] > kinds[TextCell]+kinds[NumberCell]+kinds[BoolCell] {
			usual, what = DateCell, "dates"
		}
		if usual == DateCell || mostlyNumbers(texts) {
			row := slices.IndexFunc(value.Span(0, body.rows), func(row int) bool {
				return texts[row] != value.NAString && body.at(row, col).Kind != usual
			})
			r.Warnf("column %s is text, though most of its cells are %s: %s has %s; "+
				"give skip or na, or use read_data",
				shown(name), what, body.place(row, col), shown(texts[row]))
		}
		return value.New(texts)
	case kinds[DateCell] > 0:
		return value.Dates(numbers...)
	case kinds[NumberCell] > 0:
		return value.New(numbers)
	}
	return value.New(value.Map(numbers, func(x float64) value.Bool {
		if math.IsNaN(x) {
			return value.NABool
		}
		return value.ToBool(x != 0)
	}))
}

// forcedColumn reads a column as text, numbers or dates, whatever its cells hold.
func (r *Result) forcedColumn(body table, col int, kind ColumnType, na []string) value.Value {
	texts := slices.Repeat([]string{value.NAString}, body.rows)
	numbers := slices.Repeat([]float64{value.NAReal}, body.rows)
	warned := false
	for row := range body.rows {
		c := body.at(row, col)
		if !c.filled() || c.Kind == ErrorCell || slices.Contains(na, c.Text) {
			continue
		}
		texts[row] = c.Text
		if x, fits := c.as(kind); fits {
			numbers[row] = x
		} else if kind != TextColumn && !warned {
			warned = true
			r.Warnf("%s has %s, which is not of the type %s; such cells of that column are NA",
				body.place(row, col), shown(c.Text), kind)
		}
	}
	switch kind {
	case TextColumn:
		return value.New(texts)
	case DateColumn:
		return value.Dates(numbers...)
	}
	return value.New(numbers)
}

// as gives a cell as a number or as a day, if it is one.
func (c Cell) as(kind ColumnType) (x float64, fits bool) {
	switch {
	case kind == DateColumn:
		return c.Number, c.Kind == DateCell
	case c.Kind == TextCell:
		x, err := strconv.ParseFloat(strings.TrimSpace(c.Text), 64)
		return x, err == nil
	}
	return c.Number, c.Kind != DateCell
}
