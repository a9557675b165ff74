package table

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
)

// Text renders the table for a fixed-width console. Columns are one space apart
// and no line ends in a space. The rows of a section are indented.
func (t *Table) Text() string {
	heads := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		heads[j] = c.Head
	}
	rows := t.indented()
	widths := t.widths(rows)
	var b strings.Builder
	line := func(text string) { b.WriteString(strings.TrimRight(text, " ") + "\n") }
	for _, text := range t.Title {
		line(text)
	}
	if len(t.Title) > 0 {
		line("")
	}
	if len(t.Spans) > 0 {
		line(t.spanLine(widths))
	}
	if strings.Join(heads, "") != "" {
		line(t.cellLine(heads, widths))
	}
	for _, row := range rows {
		line(row.Section + t.cellLine(row.Cells, widths))
	}
	for _, text := range t.Notes {
		line(text)
	}
	return b.String()
}

func (t *Table) indented() []Row {
	rows, inSection := make([]Row, len(t.Rows)), false
	for i, row := range t.Rows {
		inSection = inSection || row.Section != ""
		if inSection && len(row.Cells) > 0 {
			row.Cells = append([]string{"  " + row.Cells[0]}, row.Cells[1:]...)
		}
		rows[i] = row
	}
	return rows
}

func (t *Table) widths(rows []Row) []int {
	widths := make([]int, len(t.Columns))
	for j, c := range t.Columns {
		widths[j] = max(c.Width, format.Width(c.Head))
	}
	for _, row := range rows {
		for j, cell := range row.Cells {
			widths[j] = max(widths[j], format.Width(cell))
		}
	}
	for _, s := range t.Spans {
		last := s.First + s.Count - 1
		widths[last] += max(format.Width(s.Head)-extent(widths[s.First:last+1]), 0)
	}
	return widths
}

// extent is the width of some columns with the spaces between them.
func extent(widths []int) int {
	total := len(widths) - 1
	for _, w := range widths {
		total += w
	}
	return total
}

func (t *Table) spanLine(widths []int) string {
	line := ""
	for _, s := range t.Spans {
		end := extent(widths[:s.First+s.Count])
		room := extent(widths[s.First:s.First+s.Count]) - s.Inset
		after := max(room-format.Width(s.Head), 0) / 2
		line += format.Pad(s.Head, end-after-format.Width(line), format.Right)
	}
	return line
}

func (t *Table) cellLine(cells []string, widths []int) string {
	padded := make([]string, len(cells))
	for j, cell := range cells {
		side := format.Right
		if t.Columns[j].Align == Left {
			side = format.Left
		}
		padded[j] = format.Pad(cell, widths[j], side)
	}
	return strings.Join(padded, " ")
}
