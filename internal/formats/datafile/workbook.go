package datafile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// Book is the sheets of an open workbook, in its order. It lives in memory, and needs no closing.
type Book []Tab

// Tab is a sheet that has not been read yet.
type Tab struct {
	Name   string
	Hidden bool
	// Fill puts the cells into an empty sheet.
	Fill func(context.Context, *Sheet) error
}

// DamagedBook explains an error met in taking a workbook apart. It
// passes on nil, a limit and a cancellation as they are.
func DamagedBook(cause error) error {
	if cause == nil || errors.Is(cause, work.ErrLimit) || errors.Is(cause, context.Canceled) ||
		errors.Is(cause, context.DeadlineExceeded) {
		return cause
	}
	return fmt.Errorf("the workbook is damaged or cut short (%w); fetch or save it again", cause)
}

// Names lists the sheets.
func (b Book) Names() []string { return value.Map(b, func(tab Tab) string { return tab.Name }) }

// Find returns the position, from 0, of the sheet with a name.
func (b Book) Find(name string) (int, error) {
	if at := slices.Index(b.Names(), name); at >= 0 {
		return at, nil
	}
	return 0, fmt.Errorf("there is no sheet %q; the sheets are %s%s",
		name, b.listed(), suggest.Hint(name, b.Names()))
}

func (b Book) listed() string { return strings.Join(value.Map(b.Names(), strconv.Quote), ", ") }

// Sheet reads the sheet at a position, counted from 0.
func (b Book) Sheet(ctx context.Context, at int) (*Sheet, error) {
	if at < 0 || at >= len(b) {
		return nil, fmt.Errorf("there is no sheet %d; the sheets are %s", at+1, b.listed())
	}
	sheet := &Sheet{Name: b[at].Name}
	if err := b[at].Fill(ctx, sheet); err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheet.Name, err)
	}
	sheet.finish()
	return sheet, nil
}

var asideName = lazy.Regexp(`(?i)contents|notes|readme|cover|metadata`)

// FirstTable reads the first sheet that has two or more rows with values, or else the first that has
// any cell. Sheets that are hidden, or named like a table of contents, come last.
func (b Book) FirstTable(ctx context.Context) (first *Sheet, err error) {
	for _, aside := range []bool{false, true} {
		for at, tab := range b {
			if aside != (tab.Hidden || asideName().MatchString(tab.Name)) {
				continue
			}
			sheet, err := b.Sheet(ctx, at)
			if err != nil || sheet.HasTable() {
				return sheet, err
			}
			if first == nil || len(first.Rows) == 0 {
				first = sheet
			}
		}
	}
	return first, nil
}

// NumberStyle is what a workbook's number format makes of a number.
type NumberStyle uint8

// The styles.
const (
	PlainStyle NumberStyle = iota
	DateStyle
	PercentStyle
)

// Styles are the styles of a workbook, which its cells refer to by position.
type Styles []NumberStyle

// StylesOf gives the style of each number format. custom holds the codes that the workbook defines.
func StylesOf(formatIDs []int, custom map[int]string) Styles {
	defined := map[int]NumberStyle{}
	for id, code := range custom {
		defined[id] = styleOfCode(code)
	}
	return value.Map(formatIDs, func(id int) NumberStyle {
		if style, ok := defined[id]; ok {
			return style
		}
		return builtInStyle(id)
	})
}

// At is the style at a position, or the plain one if there is none.
func (s Styles) At(position int) NumberStyle {
	if position < 0 || position >= len(s) {
		return PlainStyle
	}
	return s[position]
}

func builtInStyle(id int) NumberStyle {
	switch {
	case id == 9 || id == 10:
		return PercentStyle
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return DateStyle
	}
	return PlainStyle
}

// inert matches what in a format's code says nothing of its kind: quoted and escaped text, square
// brackets, fractions of seconds, and the German word for General.
var inert = lazy.Regexp(`(?i)"[^"]*"?|[\\_*].|\[[^\]]*\]?|s[.,]0+|standard`)

func styleOfCode(code string) NumberStyle {
	bare := inert().ReplaceAllString(code, "")
	switch {
	case strings.Contains(bare, "%"):
		return PercentStyle
	case strings.ContainsAny(bare, "dmyDMY") && !strings.ContainsAny(bare, "0#"):
		return DateStyle
	}
	return PlainStyle
}

// Cell makes the cell for a number of this style. A date counts days from 1900, or from 1904.
func (style NumberStyle) Cell(x float64, from1904 bool) PlacedCell {
	if style != DateStyle || !(math.Abs(x) < 3e6) {
		text := value.NumberText(x, value.TextDigits, 10)
		return PlacedCell{Cell: Cell{Kind: NumberCell, Percent: style == PercentStyle, Number: x, Text: text}}
	}
	const epoch1904, millisecondsInDay = -24107, 86400e3
	x = math.Round(x*millisecondsInDay) / millisecondsInDay
	day := math.Floor(x)
	hasTime := day != x
	switch {
	case from1904:
		day += epoch1904
	case day < 60: // Excel takes 1900 for a leap year
		day += ExcelEpoch + 1
	default:
		day += ExcelEpoch
	}
	return DayCell(day, hasTime)
}

// DayCell makes the cell for a date, counted from 1970-01-01.
func DayCell(day float64, hasTime bool) PlacedCell {
	return PlacedCell{Cell: Cell{Kind: DateCell, Number: day, Text: value.DateText(day)}, HasTime: hasTime}
}

// StringCell makes the cell for a text, which it trims.
func StringCell(text string) PlacedCell {
	return PlacedCell{Cell: Cell{Text: strings.TrimSpace(strings.ReplaceAll(text, "\x00", ""))}}
}

// FlagCell makes the cell for TRUE or FALSE.
func FlagCell(flag bool) PlacedCell {
	if flag {
		return PlacedCell{Cell: Cell{Kind: BoolCell, Text: "TRUE", Number: 1}}
	}
	return PlacedCell{Cell: Cell{Kind: BoolCell, Text: "FALSE"}}
}

// FailedCell makes the cell for an error such as #N/A.
func FailedCell(text string) PlacedCell { return PlacedCell{Cell: Cell{Kind: ErrorCell, Text: text}} }

// UncomputedCell makes the cell for a formula with no stored value.
func UncomputedCell() PlacedCell {
	return PlacedCell{Cell: Cell{Kind: ErrorCell, Text: "#N/A"}, Uncomputed: true}
}
