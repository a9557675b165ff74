package document

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// latexPreamble defines \fitted, which shrinks a table that is still wider than the page.
const latexPreamble = `\documentclass[11pt]{article}
\usepackage{array,graphicx,longtable}
\setlength{\oddsidemargin}{0pt}\setlength{\textwidth}{6.3in}\setlength{\topmargin}{-0.5in}\setlength{\textheight}{9in}
\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\setlength{\tabcolsep}{4pt}\sloppy\raggedbottom
\renewcommand{\arraystretch}{1.15}
\newsavebox{\grid}
\newcommand{\fitted}[1]{\sbox{\grid}{#1}\ifdim\wd\grid>\linewidth\resizebox{\linewidth}{!}{\usebox{\grid}}\else\usebox{\grid}\fi}
\begin{document}
`

// latexMeasure is that of the preamble's page.
var latexMeasure = measure{room: 6.3 * 72, padding: 8, letters: 0.85}

// What stands between these stays on one page.
const (
	beginWhole = "\\begin{minipage}{\\linewidth}\\raggedright\n"
	endWhole   = "\\end{minipage}\\medskip\n"
)

// latex sets tables and figures where they stand, since each follows the sentence that reads it.
func (p *Paper) latex(out *output) {
	out.Add(latexPreamble, `{\Large\bfseries\raggedright `, latexProse(out, p.Title), "\\par}\n")
	for i, b := range p.Blocks {
		out.Add("\n")
		switch {
		case b.Figure != nil:
			out.Add(beginWhole, latexCaption(out, b.Figure.Caption))
			out.Add(`\includegraphics[width=\linewidth]{`, b.Figure.File, "}\n", endWhole)
		case b.Table != nil:
			b.Table.latexInPaper(out)
		case b.Heading != "":
			out.Add(`\subsection*{`, latexProse(out, b.Heading), "}\n")
		case p.introduces(i):
			out.Add(`{\interlinepenalty=10000 `, latexProse(out, b.Paragraph),
				"\\par}\\nopagebreak\\smallskip\\nopagebreak\n")
		default:
			out.Add(latexProse(out, b.Paragraph), "\n")
		}
	}
	out.Add("\n\\end{document}\n")
}

func latexCaption(out *output, text string) string {
	if text == "" {
		return ""
	}
	return `{\small\bfseries ` + latexProse(out, text) + "\\par}\\smallskip\n"
}

// latexInPaper keeps a table on one page, unless it is too long for that.
func (t *Table) latexInPaper(out *output) {
	parts := latexMeasure.set(t)
	long := len(t.Rows)*len(parts) > mostRowsOnPage
	begin, end := beginWhole, endWhole
	if long {
		begin, end = "{\\raggedright\n", "}\\medskip\n"
	}
	out.Add(begin, latexCaption(out, t.Caption), "\\footnotesize\n", latexLines(out, t.Title))
	for i, s := range parts {
		if i > 0 {
			out.Add(`\textit{`, continued, "}\\par\n")
		}
		out.Add(fmt.Sprintf("\\smallskip{\\fontsize{%g}{%g}\\selectfont\n", s.size, s.size+2))
		if len(t.Rows) > mostRowsOnPage {
			s.latexGrid(out, "longtable")
		} else {
			out.Add("\\fitted{%\n")
			s.latexGrid(out, "tabular")
			out.Add("}")
		}
		out.Add("\\par}\\smallskip\n")
	}
	out.Add(latexLines(out, t.Notes), end)
}

// latexProse is latexText in which a long name can break between lines.
func latexProse(out *output, text string) string {
	const longWord, mostUnbroken = 20, 12
	words := strings.Split(text, " ")
	for i, word := range words {
		letters := []rune(norm.NFC.String(word))
		if len(letters) <= longWord {
			words[i] = latexText(out, word)
			continue
		}
		var pieces []string
		from := 0
		for at, r := range letters {
			left := len(letters) - 1 - at
			natural := at-from >= 2 && strings.ContainsRune("._(", r)
			if left == 0 || left > 2 && (natural || at-from+1 >= mostUnbroken) {
				pieces = append(pieces, latexText(out, string(letters[from:at+1])))
				from = at + 1
			}
		}
		words[i] = strings.Join(pieces, `\allowbreak{}`)
	}
	return strings.Join(words, " ")
}
