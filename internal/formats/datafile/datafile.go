// Package datafile reads and writes users' tables. It works on bytes, opens no
// file, and never changes a file's meaning in silence: what it assumes comes
// back as a note, what looks wrong as a warning.
//
//	format.go               which format some bytes are in
//	grid.go, sniff.go       text cut into cells; finding the separator
//	number.go, period.go    the spellings of numbers, and of quarters, months and days
//	period_column.go        what only a whole column tells: centuries, fiscal years, the order of day and month
//	dateformat.go           dates in a format that the user gives
//	csv*.go                 read.csv and its kin: R's rules, and the mends
//	table.go, body.go       a table of cells; its header, body and footnotes
//	header.go               read_data's search for the header, and the rows that it drops
//	reshape.go, panel.go    the World Bank, Eurostat and SDMX layouts, made wide or long
//	stacked.go              years, quarters and months in one column
//	tidy.go, typing.go      read_data: from a table to typed columns
//	workbook.go             what xlsx and xls share: the choice of a sheet, number formats
//	sheet.go                read_excel: a sheet as readxl gives it
//	write.go, guard.go      write.csv and its kin; keeping text from running as a formula
//	names.go                column names
//
// The subpackages hold the binary formats (xlsx, xls, stata, eviews, rdata) and the
// encodings (textenc). Errors name the line or the cell; the caller adds the file.
package datafile

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/lang/value"
)

// Result is a table that was read, with what the user should hear about it.
type Result struct {
	Frame    *value.List
	Notes    []string // what was assumed, as phrases to be joined in one line
	Warnings []string
	// UntimedNote is one more note, which holds only if the table turns out to have no times.
	UntimedNote string
	// DoubtfulDates says that a spreadsheet may have swapped days and months, so the rows must not be sorted.
	DoubtfulDates bool
}

// Notef adds a note.
func (r *Result) Notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning.
func (r *Result) Warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

var errEmpty = errors.New("the file is empty: it holds no table")

// checkEvery is the number of rows between two looks at the context, less one.
const checkEvery = 1<<14 - 1

// shown quotes a cell for a message, and shortens a long one.
func shown(cell string) string {
	const most = 40
	if utf8.RuneCountInString(cell) > most {
		cell = fmt.Sprintf("%.*s...", most, cell)
	}
	return strconv.Quote(cell)
}

// counted writes "1 row" or "2 rows".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Tibble makes a tibble of a frame that the caller made.
func Tibble(frame *value.List) *value.List { return frame.Classed("tbl_df", "tbl", "data.frame") }
