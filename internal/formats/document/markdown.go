package document

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
)

// markdown renders a pipe table, as GitHub and Pandoc read it. Sections are bold rows.
func (t *Table) markdown(out *output) {
	widths := make([]int, len(t.Columns))
	var grid [][]string
	for _, row := range append([]Row{{Cells: Texts(t.flatHeads()...)}}, t.Rows...) {
		grid = append(grid, out.each(t.filled(row), func(j int, cell string) string {
			cell = markdownText(cell)
			if j == 0 && row.Section != "" {
				cell = "__" + cell + "__" // bold, in the spelling that no reader takes for stars
			}
			widths[j] = max(widths[j], format.Width(cell), 3)
			return cell
		}))
	}
	if ValidLabel(t.Label) {
		out.Add(`<a id="` + t.Label + "\"></a>\n\n")
	}
	if lines := t.heading(); len(lines) > 0 {
		out.Add(markdownLines(lines) + "\n")
	}
	for i, cells := range grid {
		for j, cell := range cells {
			out.Add("| ", t.Columns[j].pad(cell, widths[j]), " ")
		}
		out.Add("|\n")
		if i > 0 {
			continue
		}
		for j, c := range t.Columns {
			if dashes := strings.Repeat("-", widths[j]+1); c.Align == Left {
				out.Add("|:", dashes)
			} else {
				out.Add("|", dashes, ":")
			}
		}
		out.Add("|\n")
	}
	if len(t.Notes) > 0 {
		out.Add("\n" + markdownLines(t.Notes))
	}
}

// markdownLines keeps lines apart, and keeps each from starting a list or a heading.
func markdownLines(lines []string) string {
	var kept []string
	for _, line := range lines {
		line = strings.TrimSpace(markdownText(line))
		if line == "" {
			continue
		}
		if rest := strings.TrimLeft(line, "0123456789"); rest != "" &&
			strings.ContainsRune("-+=.):", rune(rest[0])) {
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
