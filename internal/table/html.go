package table

import (
	"fmt"
	"html"
	"strings"
)

const htmlRule = "1px solid"

// HTML renders a table element. Its styles are inline, so that it keeps its
// look inside another page and in a word processor.
func (t *Table) HTML() string {
	var b strings.Builder
	b.WriteString("<table")
	if ValidLabel(t.Label) {
		b.WriteString(` id="` + t.Label + `"`)
	}
	b.WriteString(` style="border-collapse:collapse;margin:1em 0">` + "\n")
	if lines := t.heading(); len(lines) > 0 {
		b.WriteString(`<caption style="text-align:left;padding-bottom:4px">` + htmlLines(lines) + "</caption>\n")
	}
	b.WriteString("<thead>\n")
	top := ";border-top:" + htmlRule
	if len(t.Spans) > 0 {
		b.WriteString("<tr>")
		for _, s := range t.allSpans() {
			fmt.Fprintf(&b, `<th colspan="%d" style="text-align:center%s">%s</th>`, s.Count, top, html.EscapeString(oneLine(s.Head)))
		}
		b.WriteString("</tr>\n")
		top = ""
	}
	b.WriteString(t.htmlRow("th", t.heads(), top+";border-bottom:"+htmlRule, "") + "</thead>\n<tbody>\n")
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
		b.WriteString(t.htmlRow("td", t.filled(row), style, first))
	}
	b.WriteString("</tbody>\n")
	if len(t.Notes) > 0 {
		fmt.Fprintf(&b, "<tfoot><tr><td colspan=\"%d\" style=\"font-size:smaller;padding:4px 8px\">%s</td></tr></tfoot>\n", len(t.Columns), htmlLines(t.Notes))
	}
	return b.String() + "</table>\n"
}

// htmlRow writes cells with a style for all, and one more for the first.
func (t *Table) htmlRow(tag string, cells []string, style, first string) string {
	var b strings.Builder
	for j, cell := range cells {
		own := "padding:1px 8px;text-align:right"
		if t.Columns[j].Align == Left {
			own = "padding:1px 8px;text-align:left"
		}
		text := html.EscapeString(oneLine(cell))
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
		fmt.Fprintf(&b, `<%s style="%s%s%s">%s</%[1]s>`, tag, own, style, first, text)
		first = ""
	}
	return "<tr>" + b.String() + "</tr>\n"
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
	return "<!DOCTYPE html>\n<html>\n<head>\n" + `<meta http-equiv="Content-Type" content="text/html; charset=utf-8">` +
		"\n<title>" + html.EscapeString(oneLine(title)) + "</title>\n</head>\n<body>\n" + body + "</body>\n</html>\n"
}
