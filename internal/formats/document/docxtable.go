package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// wordGrid is the measures of a table in Word.
type wordGrid struct {
	*Table
	widths []int
	size   int    // of its letters, in half points
	keep   string // the setting that holds its rows on one page
}

// cellMargin is the room on each side of a cell.
const cellMargin = 60

// twips are the units of length in a point.
const twips = 20

var wordMeasure = measure{room: textWidth / twips, padding: 2*cellMargin/twips + 1, letters: 1}

func newWordGrid(s setting) wordGrid {
	g := wordGrid{Table: s.Table, size: int(2 * s.size)}
	if len(s.Rows) <= mostRowsOnPage {
		g.keep = keepNext
	}
	// A table takes some air if there is room, and at least half the page, for its notes.
	const air = 1.2
	total := sum(s.widths)
	scale := min(max(air*total, wordMeasure.room/2), wordMeasure.room) / total
	g.widths = value.Map(s.widths, func(width float64) int { return int(width * scale * twips) })
	return g
}

// markWidth is that of raised stars or a parenthesis, each a third of the letters' size.
func (g wordGrid) markWidth(mark string) int { return len(mark) * g.size * 10 / 3 }

// docx renders a real table, with rules above and below it and beneath its head.
func (t *Table) docx(out *output) {
	if t.Caption != "" {
		out.paragraph("caption", "", run(t.Caption, ""))
	}
	for _, line := range withText(t.Title) {
		out.paragraph("Table Note", keepNext, run(line, ""))
	}
	for i, s := range wordMeasure.set(t) {
		if i > 0 {
			out.paragraph("Table Note", keepNext, run(continued, "<w:i/>"))
		}
		newWordGrid(s).write(out)
	}
	notes := withText(t.Notes)
	for i, line := range notes {
		keep := keepNext // the notes stay with their table
		if i == len(notes)-1 {
			keep = ""
		}
		out.paragraph("Table Note", keep, run(line, ""))
	}
	out.paragraph("Table Note", "", "")
}

// continued heads the further columns of a table that is too wide.
const continued = "Continued"

// withText leaves out the empty lines.
func withText(lines []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" })
}

func rule(side string) string {
	return `<w:` + side + ` w:val="single" w:sz="6" w:space="0" w:color="000000"/>`
}

func (g wordGrid) write(out *output) {
	out.Add(`<w:tbl><w:tblPr><w:tblW w:w="0" w:type="auto"/><w:tblBorders>`,
		rule("top"), rule("bottom"), `</w:tblBorders><w:tblLayout w:type="fixed"/>`,
		fmt.Sprintf(`<w:tblCellMar><w:left w:w="%d" w:type="dxa"/><w:right w:w="%[1]d" `+
			`w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>`, cellMargin))
	for _, width := range g.widths {
		out.Add(fmt.Sprintf(`<w:gridCol w:w="%d"/>`, width))
	}
	out.Add("</w:tblGrid>")
	const head, body = "<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>", "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
	if len(g.Spans) > 0 {
		out.Add(head)
		for _, s := range g.allSpans() {
			g.cell(out, s.First, s.Count, "", `<w:jc w:val="center"/>`, g.letters(s.Head, "", ""))
		}
		out.Add("</w:tr>")
	}
	out.Add(head)
	g.cells(out, g.heads(), rule("bottom"), false)
	out.Add("</w:tr>")
	for i, indented := range g.inSection() {
		row, border := g.Rows[i], ""
		if row.Rule {
			border = rule("top")
		}
		out.Add(body)
		if row.Section != "" {
			g.cell(out, 0, len(g.Columns), border, "", g.letters(row.Section, "<w:i/>", ""))
		} else {
			g.cells(out, g.filled(row), border, indented)
		}
		out.Add("</w:tr>")
	}
	out.Add("</w:tbl>")
}

// letters is a run in the table's size. Word wants the settings before and after that in this order.
func (g wordGrid) letters(text, before, after string) string {
	return run(text, fmt.Sprintf(`%s<w:sz w:val="%d"/>%s`, before, g.size, after))
}

func (g wordGrid) cells(out *output, cells []string, border string, indented bool) {
	for j, cell := range cells {
		body, mark, isNumber := splitNumber(cell)
		if isNumber {
			body = strings.ReplaceAll(body, "-", "−")
		}
		raised, setting := "", ""
		if strings.HasPrefix(mark, "*") {
			raised = `<w:vertAlign w:val="superscript"/>`
		}
		switch c := g.Columns[j]; {
		case c.Align == Right && c.Marked: // the marks hang, so that the digits line up
			setting = fmt.Sprintf(`<w:ind w:right="%d"/><w:jc w:val="right"/>`,
				max(g.markWidth("***")-g.markWidth(mark), 0))
		case c.Align == Right:
			setting = `<w:jc w:val="right"/>`
		case j == 0 && indented:
			setting = `<w:ind w:left="160"/>`
		}
		g.cell(out, j, 1, border, setting, g.letters(body, "", "")+g.letters(mark, "", raised))
	}
}

// cell writes one that covers some columns.
func (g wordGrid) cell(out *output, first, count int, border, setting, runs string) {
	width := 0
	for _, own := range g.widths[first : first+count] {
		width += own
	}
	out.Add(fmt.Sprintf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/><w:gridSpan `+
		`w:val="%d"/><w:tcBorders>%s</w:tcBorders></w:tcPr>`, width, count, border))
	mark := fmt.Sprintf(`<w:rPr><w:sz w:val="%d"/></w:rPr>`, g.size) // so that an empty cell is no taller
	out.paragraph("Table Text", g.keep+setting+mark, runs)
	out.Add("</w:tc>")
}
