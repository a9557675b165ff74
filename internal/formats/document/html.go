package document

import (
	"fmt"
	"html"
	"strings"
)

const htmlRule = "1px solid"

// longName is the width in ems from which a word may break, so that its table fits the window.
const longName = 14

// html renders a table element. Its styles are inline, so that it keeps its
// look inside another page and in a word processor.
func (t *Table) html(out *output) {
	out.Add("<table")
	if ValidLabel(t.Label) {
		out.Add(` id="` + t.Label + `"`)
	}
	out.Add(` style="border-collapse:collapse;margin:1em 0">` + "\n")
	if lines := t.heading(); len(lines) > 0 {
		out.Add(`<caption style="text-align:left;padding-bottom:4px">` + htmlLines(lines) + "</caption>\n")
	}
	out.Add("<thead>\n")
	top := ";border-top:" + htmlRule
	if len(t.Spans) > 0 {
		out.Add("<tr>")
		for _, s := range t.allSpans() {
			out.Add(fmt.Sprintf(`<th colspan="%d" style="text-align:center%s">%s</th>`,
				s.Count, top, html.EscapeString(oneLine(s.Head))))
		}
		out.Add("</tr>\n")
		top = ""
	}
	t.htmlRow(out, "th", t.heads(), top+";border-bottom:"+htmlRule, "")
	out.Add("</thead>\n<tbody>\n")
	for i, indent := range t.inSection() {
		row, style, first := t.Rows[i], "", ""
		if row.Rule {
			style += ";border-top:" + htmlRule
		}
		if i == len(t.Rows)-1 {
			style += ";border-bottom:" + htmlRule
		}
		if row.Section != "" {
			first = ";font-style:italic"
		} else if indent {
			first = ";padding-left:20px"
		}
		t.htmlRow(out, "td", t.filled(row), style, first)
	}
	out.Add("</tbody>\n")
	if len(t.Notes) > 0 {
		out.Add(fmt.Sprintf("<tfoot><tr><td colspan=\"%d\" style=\"font-size:smaller;padding:4px "+
			"8px\">%s</td></tr></tfoot>\n", len(t.Columns), htmlLines(t.Notes)))
	}
	out.Add("</table>\n")
}

// htmlRow writes cells with a style for all, and one more for the first.
func (t *Table) htmlRow(out *output, tag string, cells []string, style, first string) {
	out.Add("<tr>")
	for j, cell := range cells {
		own := "padding:1px 8px;text-align:right"
		if t.Columns[j].Align == Left {
			own = "padding:1px 8px;text-align:left"
		}
		text := html.EscapeString(oneLine(cell))
		if longestWord(cell) > longName {
			own += ";overflow-wrap:anywhere;min-width:7em"
		}
		if t.Columns[j].Marked {
			own += ";padding-right:28px"
		}
		if body, mark, _ := splitNumber(cell); mark != "" {
			if mark[0] == '*' {
				mark = "<sup>" + mark + "</sup>"
			}
			if t.Columns[j].Marked {
				mark = `<span style="display:inline-block;width:0;white-space:nowrap">` + mark + "</span>"
			}
			text = html.EscapeString(body) + mark
		}
		out.Add("<", tag, ` style="`, own, style, first, `">`, text, "</", tag, ">")
		first = ""
	}
	out.Add("</tr>\n")
}

func htmlLines(lines []string) string {
	var kept []string
	for _, line := range lines {
		if line != "" {
			kept = append(kept, html.EscapeString(oneLine(line)))
		}
	}
	return strings.Join(kept, "<br>")
}

// HTMLPage wraps rendered tables in a whole page.
func HTMLPage(title, body string) string {
	return "<!DOCTYPE html>\n<html>\n<head>\n" +
		`<meta http-equiv="Content-Type" content="text/html; charset=utf-8">` +
		"\n<title>" + html.EscapeString(oneLine(title)) +
		"</title>\n</head>\n<body>\n" + body + "</body>\n</html>\n"
}

// htmlMeasure is that of a Paper's page, at whose usual letters 10 points are an em.
var htmlMeasure = measure{room: 560, padding: 16, letters: 1}

// htmlInPaper sets the caption and the notes at the width of the page, whatever that of the table.
func (t *Table) htmlInPaper(out *output) {
	out.Add(`<div style="margin:1em 0;font-size:90%">`)
	if t.Caption != "" {
		out.Add("<b>", htmlLines([]string{t.Caption}), "</b>\n")
	}
	small := func(lines []string) {
		if text := htmlLines(lines); text != "" {
			out.Add(`<div style="font-size:90%">`, text, "</div>\n")
		}
	}
	small(t.Title)
	for _, s := range htmlMeasure.set(t) {
		grid := &Table{Spans: s.Spans, Columns: s.Columns, Rows: s.Rows}
		out.Add(fmt.Sprintf(`<div style="overflow-x:auto;margin:-0.7em 0;font-size:%g%%">`, 10*s.size))
		grid.html(out)
		out.Add("</div>\n")
	}
	small(t.Notes)
	out.Add("</div>\n")
}
