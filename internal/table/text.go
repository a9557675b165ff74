package table

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
)

// Text renders the table for a fixed-width console. Columns are one space apart,
// or two if it is ruled, and no line ends in a space. The rows of a section are indented.
func (t *Table) Text() string {
	heads, rows := t.spaced()
	widths := t.widths(heads, rows)
	var b strings.Builder
	line := func(text string) { b.WriteString(strings.TrimRight(oneLine(text), " ") + "\n") }
	rule := func() {
		if t.Ruled {
			line(strings.Repeat("-", max(extent(widths), 0)))
		}
	}
	for _, text := range t.heading() {
		line(text)
	}
	if len(t.heading()) > 0 && !t.Ruled {
		line("")
	}
	rule()
	if len(t.Spans) > 0 {
		line(t.spanLine(widths))
	}
	if strings.Join(t.heads(), "") != "" {
		line(t.cellLine(heads, widths))
		rule()
	}
	for _, row := range rows {
		if row.Rule {
			rule()
		}
		line(row.Section + t.cellLine(row.Cells, widths))
	}
	rule()
	for _, text := range t.Notes {
		line(text)
	}
	return b.String()
}

// spaced returns the heads and the rows with their indents, and with room for
// the widest mark of each marked column.
func (t *Table) spaced() (heads []string, rows []Row) {
	room := make([]int, len(t.Columns))
	for _, row := range t.Rows {
		for j, cell := range row.Cells {
			room[j] = max(room[j], t.markWidth(j, cell))
		}
	}
	heads, rows = t.heads(), slices.Clone(t.Rows)
	for j := range heads {
		heads[j] = oneLine(heads[j]) + strings.Repeat(" ", room[j])
	}
	for i, indent := range t.inSection() {
		cells := slices.Clone(rows[i].Cells)
		for j, cell := range cells {
			cells[j] = oneLine(cell) + strings.Repeat(" ", room[j]-t.markWidth(j, cell))
		}
		if indent && len(cells) > 0 {
			cells[0] = "  " + cells[0]
		}
		rows[i].Cells = cells
	}
	return heads, rows
}

func (t *Table) markWidth(column int, cell string) int {
	if !t.Columns[column].Marked {
		return 0
	}
	_, mark, _ := splitNumber(cell)
	return len(mark)
}

func (t *Table) widths(heads []string, rows []Row) []int {
	widths := make([]int, len(t.Columns))
	for j, c := range t.Columns {
		widths[j] = max(c.Width, format.Width(heads[j]))
	}
	for _, row := range rows {
		for j, cell := range row.Cells {
			widths[j] = max(widths[j], format.Width(cell))
		}
	}
	for j := 1; t.Ruled && j < len(widths); j++ {
		widths[j]++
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
