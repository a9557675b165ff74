package table

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
)

// Markdown renders a pipe table, as GitHub and Pandoc read it. Sections are bold rows.
func (t *Table) Markdown() string {
	grid := [][]string{t.flatHeads()}
	for _, row := range t.Rows {
		grid = append(grid, t.filled(row))
	}
	widths := make([]int, len(t.Columns))
	for i, cells := range grid {
		for j := range cells {
			cells[j] = markdownText(cells[j])
			if j == 0 && i > 0 && t.Rows[i-1].Section != "" {
				cells[j] = "__" + cells[j] + "__" // bold, in the spelling that no reader takes for stars
			}
			widths[j] = max(widths[j], format.Width(cells[j]), 3)
		}
	}
	var b strings.Builder
	if ValidLabel(t.Label) {
		b.WriteString(`<a id="` + t.Label + "\"></a>\n\n")
	}
	if lines := t.heading(); len(lines) > 0 {
		b.WriteString(markdownLines(lines) + "\n")
	}
	for i, cells := range grid {
		rule := "|"
		for j, cell := range cells {
			side, dashes := format.Right, strings.Repeat("-", widths[j]+1)+":"
			if t.Columns[j].Align == Left {
				side, dashes = format.Left, ":"+strings.Repeat("-", widths[j]+1)
			}
			b.WriteString("| " + format.Pad(cell, widths[j], side) + " ")
			rule += dashes + "|"
		}
		if b.WriteString("|\n"); i == 0 {
			b.WriteString(rule + "\n")
		}
	}
	if len(t.Notes) > 0 {
		b.WriteString("\n" + markdownLines(t.Notes))
	}
	return b.String()
}

// markdownLines keeps lines apart, and keeps each from starting a list or a heading.
func markdownLines(lines []string) string {
	var kept []string
	for _, line := range lines {
		if line = strings.TrimSpace(markdownText(line)); line == "" {
			continue
		}
		if rest := strings.TrimLeft(line, "0123456789"); rest != "" && strings.ContainsRune("-+=.):", rune(rest[0])) {
			line = line[:len(line)-len(rest)] + `\` + rest
		}
		kept = append(kept, line)
	}
	return strings.Join(kept, "  \n") + "\n"
}

func markdownText(text string) string {
	var b strings.Builder
	for _, r := range oneLine(text) {
		if strings.ContainsRune("\\`*_[]<>|&#~$^@", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
