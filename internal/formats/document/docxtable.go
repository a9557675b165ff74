package document

import (
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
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
const cellMargin = 70

// newWordGrid takes the largest letters at which the table fits the page. If none do, the columns are narrowed, and wrap.
func newWordGrid(t *Table) wordGrid {
	g := wordGrid{Table: t, widths: make([]int, len(t.Columns))}
	if len(t.Rows) <= mostRowsOnPage {
		g.keep = keepNext
	}
	letters := value.Map(t.heads(), format.Width)
	for i, indented := range t.inSection() {
		for j, cell := range t.filled(t.Rows[i]) {
			body, _, _ := splitNumber(cell)
			width := format.Width(body)
			if j == 0 && indented {
				width += 2
			}
			if t.Rows[i].Section == "" {
				letters[j] = max(letters[j], width)
			}
		}
	}
	total := 0
	for _, g.size = range []int{20, 18, 16, 14} {
		total = 0
		for j, c := range t.Columns {
			// Two thirds of the size for each letter leave room for a wider font, where a reader lacks ours.
			g.widths[j] = (2*letters[j]+1)*g.size*10/3 + 2*cellMargin
			if c.Marked {
				g.widths[j] += g.markWidth("***")
			}
			total += g.widths[j]
		}
		if total <= textWidth {
			break
		}
	}
	// A narrow table is widened to half the page, for its notes.
	for j := range g.widths {
		g.widths[j] = g.widths[j] * min(max(total, textWidth/2), textWidth) / total
	}
	return g
}

// markWidth is that of raised stars or a parenthesis, each a third of the letters' size.
func (g wordGrid) markWidth(mark string) int { return len(mark) * g.size * 10 / 3 }

// docx renders a real table, with rules above and below it and beneath its head.
func (t *Table) docx(out *output) {
	if t.Caption != "" {
		out.paragraph("caption", "", run(t.Caption, ""))
	}
	lines := func(all []string, setting string) {
		for _, line := range all {
			if line != "" {
				out.paragraph("Table Note", setting, run(line, ""))
			}
		}
	}
	lines(t.Title, keepNext)
	if len(t.Columns) > 0 {
		newWordGrid(t).write(out)
	}
	lines(t.Notes, "")
	out.paragraph("Table Note", "", "")
}

func rule(side string) string {
	return `<w:` + side + ` w:val="single" w:sz="6" w:space="0" w:color="000000"/>`
}

func (g wordGrid) write(out *output) {
	out.Add(`<w:tbl><w:tblPr><w:tblW w:w="0" w:type="auto"/><w:tblBorders>`, rule("top"), rule("bottom"), `</w:tblBorders><w:tblLayout w:type="fixed"/>`,
		fmt.Sprintf(`<w:tblCellMar><w:left w:w="%d" w:type="dxa"/><w:right w:w="%[1]d" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>`, cellMargin))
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
			setting = fmt.Sprintf(`<w:ind w:right="%d"/><w:jc w:val="right"/>`, max(g.markWidth("***")-g.markWidth(mark), 0))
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
	out.Add(fmt.Sprintf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/><w:gridSpan w:val="%d"/><w:tcBorders>%s</w:tcBorders></w:tcPr>`, width, count, border))
	out.paragraph("Table Text", g.keep+setting, runs)
	out.Add("</w:tc>")
}
