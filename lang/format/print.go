package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Methods lets a classed value inside a list or a frame be shown by its S3 method.
type Methods interface {
	// Print calls print(v).
	Print(v value.Value)
	// Format calls format(v).
	Format(v value.Value) value.Value
}

// Printer prints values as print.default does. Host and Out must be set, and Options too.
type Printer struct {
	Options
	Host    value.Host
	Out     io.Writer
	Methods Methods // if nil, classes are not heeded
	NoQuote bool    // text has no quotes
	Right   bool    // text is aligned on the right
	NAPrint *string // stands for NA, if not nil
	Gap     int     // blanks between columns, beyond the usual one
}

// Printf writes to Out. A failure to write ends the script.
func (p *Printer) Printf(format string, args ...any) {
	p.Host.Reserve(0, 0)
	value.Must(fmt.Fprintf(p.Out, format, args...))
}

// Print prints v and its attributes, whatever its own class.
func (p *Printer) Print(v value.Value) { p.print(v, "", 0) }

// print prints a value whose place in an enclosing list is tag, such as $a[[2]].
func (p *Printer) print(v value.Value, tag string, depth int) {
	value.CheckDepth(depth)
	switch v := v.(type) {
	case value.Function, *value.Language:
		p.Lines(Code(p.Host, v, CodeWidth))
	case value.Vector:
		list, isList := v.(*value.List)
		switch dim := value.Dim(v); {
		case len(dim) > 1:
			p.array(v, dim)
		case isList:
			p.list(list, tag, depth)
		default:
			p.vector(v)
		}
	default:
		p.Printf("NULL\n")
	}
	p.attributes(v, tag, depth)
}

// CodeWidth is where R breaks the lines of printed code.
const CodeWidth = 60

// Lines prints each text on a line.
func (p *Printer) Lines(lines []string) {
	for _, line := range lines {
		p.Printf("%s\n", line)
	}
}

// Code writes v as deparse does, in lines of about width. The body of a function starts a line.
func Code(h value.Host, v value.Value, width int) []string {
	fn, ok := v.(value.Function)
	if !ok {
		lines := value.DeparseLines(h, value.ToExpr(h, v), width)
		if value.IsAtomic(v) || value.IsFrame(v) {
			return value.Map(lines, func(line string) string { return strings.TrimLeft(line, " ") })
		}
		return lines
	}
	def := fn.Definition()
	lines := value.DeparseLines(h, &ast.Function{Params: def.Params, Body: &ast.Name{}}, width)
	lines[0] = strings.Replace(lines[0], "function(", "function (", 1)
	if def.Body == nil {
		return append(lines, "<builtin>")
	}
	return append(lines, value.DeparseLines(h, def.Body, width)...)
}

// inner prints an item of a list or an attribute.
func (p *Printer) inner(v value.Value, tag string, depth int) {
	p.Printf("%s\n", tag)
	if value.IsObject(v) && p.Methods != nil {
		p.Methods.Print(v)
	} else {
		p.print(v, tag, depth+1)
	}
}

func (p *Printer) attributes(v value.Value, tag string, depth int) {
	if !strings.HasSuffix(tag, ")") {
		tag = ""
	} else if len(tag) > maxTag {
		tag = tag[:maxTag] + "...)"
	}
	for _, a := range v.Attrs() {
		switch {
		case slices.Contains([]string{"names", "dim", "dimnames", "comment"}, a.Name):
			continue
		case a.Name == "levels" && value.IsFactor(v), a.Name == "row.names" && value.IsFrame(v):
			continue
		case a.Name == "row.names":
			a.Value = value.RowLabels(v)
		}
		p.inner(a.Value, tag+"attr(,"+ast.QuoteString(a.Name)+")", depth)
	}
}

// shown is how many of n entries max.print allows.
func (p *Printer) shown(n int) int {
	if n <= p.MaxPrint+1 {
		return n
	}
	return p.MaxPrint
}

func (p *Printer) omitted(n int, one, many string) {
	if n == 1 {
		many = one
	}
	if n > 0 {
		p.Printf(" [ reached getOption(\"max.print\") -- omitted %d %s ]\n", n, many)
	}
}

// maxTag is the length beyond which the path to a nested item is cut.
const maxTag = 256

func (p *Printer) list(list *value.List, tag string, depth int) {
	names := value.Names(list)
	n := p.shown(list.Len())
	if list.Len() == 0 {
		p.Printf("%slist()\n", namedPrefix(list))
	}
	for i, item := range list.Data[:n] {
		var step string
		switch {
		case names == nil || names[i] == "":
			step = "[[" + strconv.Itoa(i+1) + "]]"
		case names[i] == value.NAString:
			step = "$<NA>"
		default:
			step = "$" + ast.QuoteName(names[i])
		}
		if len(tag) > maxTag {
			step = ""
		} else if len(tag)+len(step) > maxTag {
			step = "$..."
		}
		p.inner(item, tag+step, depth)
		p.Printf("\n")
	}
	p.omitted(list.Len()-n, "entries", "entries")
}

func namedPrefix(v value.Value) string {
	if value.GetAttr(v, "names") != nil {
		return "named "
	}
	return ""
}

// cells writes elements as print shows them, unpadded, and gives their common width.
func (p *Printer) cells(v value.Vector) (cells []string, width int) {
	p.Host.Reserve(v.Len(), 32)
	switch v := v.(type) {
	case *value.Character:
		cells = value.MapSlowly(p.Host, v.Data, p.text)
	case *value.List:
		return p.summaries(v)
	default:
		cells, width = unpadded(p.Host, v, p.Style())
	}
	if p.NAPrint != nil {
		width = 0
		for i, cell := range cells {
			if v.IsNA(i) && cell != "NaN" {
				cells[i] = *p.NAPrint
			}
		}
	}
	return cells, max(width, MaxWidth(cells))
}

func (p *Printer) text(s string) string {
	switch {
	case p.NoQuote:
		return Escape(s)
	case s == value.NAString:
		return "NA"
	}
	return ast.QuoteString(s)
}

func (p *Printer) side(v value.Value) Justify {
	if v.Kind() >= value.KindCharacter && !p.Right {
		return Left
	}
	return Right
}

func (p *Printer) vector(v value.Vector) {
	if v.Len() == 0 {
		p.Printf("%s%s(0)\n", namedPrefix(v), value.Mode(v, true))
		return
	}
	n := p.shown(v.Len())
	cells, width := p.cells(v.Slice(0, n))
	if names := value.Names(v); names == nil {
		p.indexed(cells, width, p.side(v))
	} else {
		if titles := dimTitles(v); titles != nil {
			p.Printf("%s\n", titles[0])
		}
		p.named(cells, value.MapSlowly(p.Host, names[:n], Escape), width)
	}
	p.omitted(v.Len()-n, "entries", "entries")
}

func (p *Printer) indexed(cells []string, width int, side Justify) {
	labelWidth := len(strconv.Itoa(len(cells))) + 2
	gap := blanks(p.Gap + 1)
	perLine := max((p.Width-labelWidth)/max(width+len(gap), 1), 1)
	for lo := 0; lo < len(cells); lo += perLine {
		line := PadAll(cells[lo:min(lo+perLine, len(cells))], width, side)
		p.Printf("%*s%s%s\n", labelWidth, "["+strconv.Itoa(lo+1)+"]", gap, strings.Join(line, gap))
	}
}

func (p *Printer) named(cells, names []string, width int) {
	width = max(width, MaxWidth(names))
	gap := blanks(p.Gap + 1)
	perLine := max(p.Width/max(width+len(gap), 1), 1)
	for lo := 0; lo < len(cells); lo += perLine {
		for _, texts := range [][]string{names, cells} {
			p.Printf("%s%s\n", strings.Join(PadAll(texts[lo:min(lo+perLine, len(cells))], width, Right), gap),
				gap)
		}
	}
}
