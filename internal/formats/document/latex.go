package document

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latex renders a table environment in ASCII that needs no package.
func (t *Table) latex(out *output) {
	out.Add("\\begin{table}[htbp]\n\\centering\n")
	if t.Caption != "" || t.Label != "" { // a label refers to the caption's number
		out.Add(`\caption{` + latexText(out, t.Caption) + "}\n")
	}
	if ValidLabel(t.Label) {
		out.Add(`\label{` + t.Label + "}\n")
	}
	if len(t.Columns) > 8 {
		out.Add("\\footnotesize\\setlength{\\tabcolsep}{4pt}\n")
	}
	out.Add(latexLines(out, t.Title) + "\\smallskip\n")
	setting{Table: t}.latexGrid(out, "tabular")
	out.Add("\\par\n")
	if len(t.Notes) > 0 {
		out.Add("\\smallskip\\footnotesize\n" + latexLines(out, t.Notes))
	}
	out.Add("\\end{table}\n")
}

// latexGrid renders the heads and the rows as a tabular or a longtable.
func (t setting) latexGrid(out *output, environment string) {
	if len(t.Columns) == 0 {
		return
	}
	out.Add(`\begin{`, environment, "}{")
	for j, c := range t.Columns {
		letter, ragged := "r", `\raggedleft`
		if c.Align == Left {
			letter, ragged = "l", `\raggedright`
		}
		if t.wraps != nil && t.wraps[j] {
			out.Add(fmt.Sprintf(`>{%s\arraybackslash}p{%.0fpt}`, ragged, t.widths[j]-latexMeasure.padding))
		} else {
			out.Add(letter)
		}
		if c.Marked {
			out.Add(`@{\hspace{1.8em}}`)
		}
	}
	out.Add("}\n\\hline\n")
	line := func(cells []string) { out.line(cells, " & ", " \\\\\n") }
	if len(t.Spans) > 0 {
		var cells []string
		for _, s := range t.allSpans() {
			cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, s.Count, latexText(out, s.Head)))
		}
		line(cells)
	}
	line(t.latexCells(out, t.heads()))
	out.Add("\\hline\n")
	for i, indent := range t.inSection() {
		row := t.Rows[i]
		if row.Rule {
			out.Add("\\hline\n")
		}
		cells := t.latexCells(out, t.filled(row))
		if row.Section != "" {
			cells[0] = `\textit{` + cells[0] + "}"
			if t.widths != nil { // the columns were measured without it
				cells = []string{fmt.Sprintf(`\multicolumn{%d}{l}{%s}`, len(cells), cells[0])}
			}
		} else if indent && cells[0] != "" {
			cells[0] = `\quad ` + cells[0]
		}
		line(cells)
	}
	out.Add("\\hline\n\\end{", environment, "}")
}

func (t setting) latexCells(out *output, cells []string) []string {
	return out.each(cells, func(j int, cell string) string {
		body, mark, isNumber := splitNumber(cell)
		switch {
		case !isNumber && t.wraps != nil && t.wraps[j]:
			return latexProse(out, cell)
		case !isNumber:
			return latexText(out, cell)
		}
		if mantissa, power, found := strings.Cut(body, "e"); found {
			sign := strings.Trim(power[:1], "+")
			body = mantissa + `\times10^{` + sign + strings.TrimLeft(power[1:], "0") + "}"
		}
		if strings.HasPrefix(mark, "*") {
			mark = "$^{" + mark + "}$"
		}
		if mark != "" && t.Columns[j].Marked {
			mark = `\rlap{` + mark + "}"
		}
		return "$" + body + "$" + mark
	})
}

func latexLines(out *output, lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		if line != "" {
			b.WriteString(latexProse(out, line) + "\\par\n")
		}
	}
	return b.String()
}

// The brackets and the star are braced, or a row that starts with one would
// give it to the \\ before it.
var latexSymbols = map[rune]string{
	'\\':     `$\backslash$`,
	'{':      `$\{$`,
	'}':      `$\}$`,
	'$':      `\$`,
	'&':      `\&`,
	'#':      `\#`,
	'%':      `\%`,
	'_':      `\_`,
	'^':      `\^{}`,
	'~':      `$\sim$`,
	'<':      `$<$`,
	'>':      `$>$`,
	'|':      `$|$`,
	'"':      `\texttt{"}`,
	'`':      "\\`{}",
	'[':      `{[}`,
	']':      `{]}`,
	'*':      `{*}`,
	'ß':      `\ss{}`,
	'æ':      `\ae{}`,
	'Æ':      `\AE{}`,
	'œ':      `\oe{}`,
	'Œ':      `\OE{}`,
	'ø':      `\o{}`,
	'Ø':      `\O{}`,
	'ł':      `\l{}`,
	'Ł':      `\L{}`,
	'ı':      `\i{}`,
	'£':      `\pounds{}`,
	'€':      `\texteuro{}`,
	'¥':      `\textyen{}`,
	'§':      `\S{}`,
	'°':      `$^\circ$`,
	'²':      `$^2$`,
	'³':      `$^3$`,
	'₂':      `$_2$`,
	'⁺':      `$^+$`,
	'⁻':      `$^-$`,
	'×':      `$\times$`,
	'±':      `$\pm$`,
	'−':      `$-$`,
	'≤':      `$\le$`,
	'≥':      `$\ge$`,
	'·':      `$\cdot$`,
	'µ':      `$\mu$`,
	'…':      `\dots{}`,
	'–':      `--`,
	'—':      `---`,
	'‘':      "`",
	'’':      `'`,
	'“':      "``",
	'”':      `''`,
	'\u00a0': `~`,
}

var latexAccents = map[rune]string{
	'\u0300': "`", '\u0301': "'", '\u0302': "^", '\u0303': "~", '\u0304': "=", '\u0306': "u", '\u0307': ".",
	'\u0308': `"`,
	'\u030a': "r", '\u030b': "H", '\u030c': "v", '\u0323': "d", '\u0326': "c", '\u0327': "c",
}

// The Greek letters from α and from Α, in the order of Unicode.
var (
	latexGreek = strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota ` +
		`\kappa \lambda ` +
		`\mu \nu \xi o \pi \rho ` +
		`\varsigma \sigma \tau \upsilon \phi \chi \psi \omega`)
	latexGreekCapitals = strings.Fields(`A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma ` +
		`\Sigma T \Upsilon \Phi X \Psi \Omega`)
)

// latexText escapes text. A character that plain LaTeX has no way to set shows
// as its code point.
func latexText(out *output, text string) string {
	var b strings.Builder
	previous := ' '
	for _, r := range norm.NFC.String(oneLine(text)) {
		out.spend("")
		switch {
		case latexSymbols[r] != "":
			b.WriteString(latexSymbols[r])
		case r == '-' && previous == '-':
			b.WriteString("{}-")
		case r <= unicode.MaxASCII:
			b.WriteRune(r)
		case r >= 'α' && r <= 'ω':
			b.WriteString("$" + latexGreek[r-'α'] + "$")
		case r >= 'Α' && r <= 'Ω':
			b.WriteString("$" + latexGreekCapitals[r-'Α'] + "$")
		default:
			parts := []rune(norm.NFD.String(string(r))) // a letter and its accent
			if len(parts) == 2 && parts[0] <= unicode.MaxASCII && latexAccents[parts[1]] != "" {
				fmt.Fprintf(&b, `\%s{%c}`, latexAccents[parts[1]], parts[0])
			} else {
				fmt.Fprintf(&b, "{[%U]}", r)
			}
		}
		previous = r
	}
	return b.String()
}
