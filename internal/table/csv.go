package table

import (
	"strings"

	"github.com/tsl-lang/tsl/internal/datafile"
)

// CSV renders comma-separated values, with as many fields in every line. Text
// that a spreadsheet would run as a formula gets an apostrophe in front.
func (t *Table) CSV() string {
	var b strings.Builder
	line := func(row Row) {
		cells := t.filled(row)
		for j, cell := range cells {
			if cells[j] = datafile.Guard(cell); strings.ContainsAny(cell, ",;\"\t\r\n") {
				cells[j] = `"` + strings.ReplaceAll(cells[j], `"`, `""`) + `"`
			}
		}
		b.WriteString(strings.Join(cells, ",") + "\n")
	}
	lines := func(texts []string) {
		for _, text := range texts {
			if text != "" {
				line(Row{Section: text})
			}
		}
	}
	lines(t.heading())
	line(Row{Cells: t.flatHeads()})
	for _, row := range t.Rows {
		line(row)
	}
	lines(t.Notes)
	return b.String()
}
