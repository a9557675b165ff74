package document

import (
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
)

// csv renders comma-separated values, with as many fields in every line. Text
// that a spreadsheet would run as a formula gets an apostrophe in front.
func (t *Table) csv(out *output) {
	line := func(row Row) {
		out.line(out.each(t.filled(row), func(_ int, cell string) string {
			if strings.ContainsAny(cell, ",;\"\t\r\n") {
				return `"` + strings.ReplaceAll(datafile.Guard(cell), `"`, `""`) + `"`
			}
			return datafile.Guard(cell)
		}), ",", "\n")
	}
	lines := func(texts []string) {
		for _, text := range texts {
			if text != "" {
				line(Row{Section: text})
			}
		}
	}
	lines(t.heading())
	line(Row{Cells: Texts(t.flatHeads()...)})
	for _, row := range t.Rows {
		line(row)
	}
	lines(t.Notes)
}
