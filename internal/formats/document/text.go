package document

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
)

// text renders the table for a fixed-width console. Columns are one space apart,
// or two if it is ruled, and no line ends in a space. The rows of a section are indented.
func (t *Table) text(out *output) {
	heads, rows := t.spaced(out)
	widths := t.widths(out, heads, rows)
	out.Host.Reserve(3, extent(widths)) // for one line
	line := func(text string) { out.Add(strings.TrimRight(oneLine(text), " "), "\n") }
	rule := func() {
		if t.Ruled {
			line(strings.Repeat("-", max(extent(widths), 0)))
		}
	}
	for _, text := range t.heading() {
		line(text)
	}
	if len(t.heading()) > 0 && len(t.Columns) > 0 && !t.Ruled &&
		!strings.HasSuffix(t.heading()[len(t.heading())-1], ":") {
		line("")
	}
	rule()
	if len(t.Spans) > 0 {
		line(t.spanLine(widths))
	}
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Head != "" }) {
		line(t.cellLine(heads, widths))
		rule()
	}
	for i, row := range t.Rows {
		if row.Rule {
			rule()
		}
		line(row.Section + t.cellLine(rows[i], widths))
	}
	rule()
	for _, note := range t.Notes {
		for _, text := range Wrap(note) {
			line(text)
		}
	}
}

// spaced returns the heads and the rows with their indents, and with room for
// the widest mark of each marked column.
func (t *Table) spaced(out *output) (heads []string, rows [][]string) {
	room := make([]int, len(t.Columns))
	for _, row := range t.Rows {
		cells := row.texts()
		for j, cell := range cells {
			out.spend(cell)
			room[j] = max(room[j], t.markWidth(j, cell))
		}
		rows = append(rows, cells)
	}
	padded := func(j int, cell string) string {
		return oneLine(cell) + strings.Repeat(" ", room[j]-t.markWidth(j, cell))
	}
	for i, indent := range t.inSection() {
		out.each(rows[i], padded)
		if indent && len(rows[i]) > 0 {
			rows[i][0] = "  " + rows[i][0]
		}
	}
	heads = out.each(t.heads(), func(j int, head string) string {
		return oneLine(head) + strings.Repeat(" ", room[j])
	})
	return heads, rows
}

func (t *Table) markWidth(column int, cell string) int {
	if !t.Columns[column].Marked {
		return 0
	}
	_, mark, _ := splitNumber(cell)
	return len(mark)
}

func (t *Table) widths(out *output, heads []string, rows [][]string) []int {
	widths := make([]int, len(t.Columns))
	for j, c := range t.Columns {
		widths[j] = max(c.Width, format.Width(heads[j]))
	}
	for _, row := range rows {
		for j, cell := range row {
			out.spend(cell)
			widths[j] = max(widths[j], format.Width(cell))
		}
	}
	for j := 1; (t.Ruled || t.Spaced) && j < len(widths); j++ {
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
	var line strings.Builder
	end, written := -1, 0
	for _, s := range t.allSpans() {
		room := extent(widths[s.First : s.First+s.Count])
		end += room + 1
		after := max(room-s.Inset-format.Width(s.Head), 0) / 2
		if s.Head != "" {
			line.WriteString(format.Pad(s.Head, end-after-written, format.Right))
			written = end - after
		}
	}
	return line.String()
}

func (t *Table) cellLine(cells []string, widths []int) string {
	padded := make([]string, len(cells))
	for j, cell := range cells {
		if t.Spaced && j > 0 && t.Columns[j].Align == Left { // its extra space goes before it
			cell = " " + cell
		}
		padded[j] = t.Columns[j].pad(cell, widths[j])
	}
	return strings.Join(padded, " ")
}

func (c Column) pad(cell string, width int) string {
	if c.Align == Left {
		return format.Pad(cell, width, format.Left)
	}
	return format.Pad(cell, width, format.Right)
}
