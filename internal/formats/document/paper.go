package document

import (
	"encoding/base64"
	"html"
	"strings"

	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// Paper is a whole piece of writing: headings and paragraphs, with tables and figures among them.
type Paper struct {
	Title  string
	Blocks []Block
}

// Block is one piece of a Paper. One of its fields is set.
type Block struct {
	Heading   string
	Paragraph string
	Table     *Table
	Figure    *Figure
}

// Figure is a chart in a Paper.
type Figure struct {
	Caption       string
	Width, Height float64 // in points
	PNG           []byte  // for Word and HTML, which hold their pictures
	File          string  // for LaTeX and Markdown: the name of a file beside the paper, without blanks or markup
}

// Heading appends one.
func (p *Paper) Heading(text string) { p.Blocks = append(p.Blocks, Block{Heading: text}) }

// Say appends a paragraph.
func (p *Paper) Say(text string) { p.Blocks = append(p.Blocks, Block{Paragraph: text}) }

// Add appends tables.
func (p *Paper) Add(tables ...*Table) {
	for _, t := range tables {
		p.Blocks = append(p.Blocks, Block{Table: t})
	}
}

// introduces reports whether block i is followed by a table or a figure, with which it shares its page.
func (p *Paper) introduces(i int) bool {
	return i+1 < len(p.Blocks) && (p.Blocks[i+1].Table != nil || p.Blocks[i+1].Figure != nil)
}

// Render writes the paper as "text", "markdown", a whole "html" page, or a "latex" document that compiles.
// Text has no figures.
func (p *Paper) Render(h value.Host, medium string) string {
	out := &output{value.Builder{Host: h}}
	switch medium {
	case "html":
		p.html(out)
		return HTMLPage(p.Title, out.String())
	case "latex":
		p.latex(out)
	case "markdown":
		p.markdown(out)
	default:
		p.text(out)
	}
	return out.String()
}

func (p *Paper) text(out *output) {
	underlined := func(text, line string) {
		out.Add(oneLine(text), "\n", strings.Repeat(line, min(format.Width(text), noteWidth)), "\n")
	}
	underlined(p.Title, "=")
	for _, b := range p.Blocks {
		switch {
		case b.Figure != nil:
		case b.Table != nil:
			out.Add("\n")
			b.Table.text(out)
		case b.Heading != "":
			out.Add("\n")
			underlined(b.Heading, "-")
		default:
			out.Add("\n", strings.Join(Wrap(b.Paragraph), "\n"), "\n")
		}
	}
}

func (p *Paper) markdown(out *output) {
	out.Add("# ", markdownText(p.Title), "\n")
	for _, b := range p.Blocks {
		out.Add("\n")
		switch {
		case b.Figure != nil:
			out.Add(markdownLines([]string{b.Figure.Caption}), "\n![](", b.Figure.File, ")\n")
		case b.Table != nil:
			b.Table.markdown(out)
		case b.Heading != "":
			out.Add("## ", markdownText(b.Heading), "\n")
		default:
			out.Add(markdownLines([]string{b.Paragraph}))
		}
	}
}

func (p *Paper) html(out *output) {
	escaped := func(text string) string { return html.EscapeString(oneLine(text)) }
	out.Add(`<main style="max-width:52em;margin:2em auto;padding:0 `+
		`1em;font-family:Georgia,serif;line-height:1.4;overflow-wrap:break-word">`, "\n")
	out.Add("<h1>", escaped(p.Title), "</h1>\n")
	for _, b := range p.Blocks {
		switch {
		case b.Figure != nil:
			caption := escaped(b.Figure.Caption)
			out.Add(`<figure style="margin:1em 0"><figcaption style="font-weight:bold">`,
				caption, `</figcaption><img style="width:100%;max-width:42em" alt="`, caption,
				`" src="data:image/png;base64,`, base64.StdEncoding.EncodeToString(b.Figure.PNG),
				"\"></figure>\n")
		case b.Table != nil:
			b.Table.htmlInPaper(out)
		case b.Heading != "":
			out.Add("<h2>", escaped(b.Heading), "</h2>\n")
		default:
			out.Add("<p>", escaped(b.Paragraph), "</p>\n")
		}
	}
	out.Add("</main>\n")
}

// mostRowsOnPage is as many as a table can have and stay on one page.
const mostRowsOnPage = 36
