package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Grid is a matrix of finished text with its labels.
type Grid struct {
	Rows      int
	Columns   [][]string // each of at least Rows cells; all of them count for its width
	RowLabels []string   // nil gives [1,] and so on
	ColLabels []string   // nil gives [,1] and so on
	Titles    []string   // the names of the two dimensions, or nil
	Justify   Justify    // of the cells and the column labels

	numbersLeft bool // [,1] and so on stand on the left, as over any text
}

// Strings prints text stored column by column, unquoted, as
// print(m, quote = FALSE, right = right) does. Either set of labels may be nil.
func (p *Printer) Strings(cells []string, rows, cols int, rowLabels, colLabels []string, right bool) {
	plain := *p
	plain.NoQuote, plain.Right = true, right
	plain.Print(value.Matrix(cells, rows, cols, rowLabels, colLabels))
}

// Grid prints g in as many blocks of columns as the width of a line needs.
func (p *Printer) Grid(g Grid) {
	rowLabels, margin := g.rowLabels(p.Host)
	labels := make([]string, len(g.Columns))
	widths := make([]int, len(g.Columns))
	for j, column := range g.Columns {
		labels[j] = "[," + strconv.Itoa(j+1) + "]"
		if g.ColLabels != nil {
			value.Step(p.Host, len(g.ColLabels[j]))
			labels[j] = Escape(g.ColLabels[j])
		}
		widths[j] = max(Width(labels[j]), MaxWidth(column))
		if g.ColLabels == nil && g.numbersLeft {
			labels[j] = Pad(labels[j], widths[j], Left)
		}
	}
	gap, corner := blanks(p.Gap+1), ""
	for lo, hi := 0, 0; ; lo = hi {
		for used := margin; hi < len(widths); hi++ {
			used += widths[hi] + len(gap)
			if hi > lo && used >= p.Width {
				break
			}
		}
		line := func(label string, cell func(j int) string) {
			out := value.Builder{Host: p.Host}
			out.Add(Pad(label, margin, Left))
			for j := lo; j < hi; j++ {
				out.Add(gap, Pad(cell(j), widths[j], g.Justify))
			}
			p.Printf("%s\n", out.String())
		}
		if g.Titles != nil {
			corner = g.Titles[0]
			p.Printf("%s%s\n", blanks(margin), g.Titles[1])
		}
		line(corner, func(j int) string { return labels[j] })
		for i := range g.Rows {
			line(rowLabels[i], func(j int) string { return g.Columns[j][i] })
		}
		if hi == len(widths) {
			return
		}
	}
}

// rowLabels gives the labels with their indent, and the width that they take.
func (g Grid) rowLabels(h value.Host) (labels []string, margin int) {
	if g.RowLabels != nil {
		labels = value.MapSlowly(h, g.RowLabels, Escape)
		margin = MaxWidth(labels)
	} else {
		n := g.Rows
		if len(g.Columns) > 0 {
			n = len(g.Columns[0])
		}
		margin = len(strconv.Itoa(n+1)) + 3
		labels = make([]string, g.Rows)
		for i := range labels {
			labels[i] = Pad("["+strconv.Itoa(i+1)+",]", margin, Right)
		}
	}
	if g.Titles == nil {
		return labels, margin
	}
	indent := max(Width(g.Titles[0])-margin, 2)
	return value.Map(labels, func(s string) string { return blanks(indent) + s }), margin + indent
}

// dimTitles returns the names of the dimnames, or nil.
func dimTitles(v value.Value) []string {
	if dimnames := value.GetAttr(v, "dimnames"); dimnames != nil {
		return value.Names(dimnames)
	}
	return nil
}

// sheet prints the first rows of the matrix that starts at an offset in v.
func (p *Printer) sheet(v value.Vector, dim []int, offset, rows int) {
	g := Grid{
		Rows:      rows,
		RowLabels: value.DimNames(v, 0),
		ColLabels: value.DimNames(v, 1),
		Titles:    dimTitles(v),
		Justify:   p.side(v),
	}
	p.Host.Reserve(dim[0]+dim[1], 32)
	g.numbersLeft = v.Kind() >= value.KindCharacter
	for j := range dim[1] {
		cells, width := p.cells(v.Slice(offset+j*dim[0], offset+(j+1)*dim[0]))
		if len(cells) > 0 {
			cells[0] = Pad(cells[0], width, g.Justify)
		}
		g.Columns = append(g.Columns, cells)
	}
	p.Grid(g)
}

func (p *Printer) array(v value.Vector, dim []int) {
	switch rows := dim[0]; {
	case len(dim) == 2 && rows == 0 && dim[1] == 0:
		p.Printf("<0 x 0 matrix>\n")
	case len(dim) == 2:
		if dim[1] > 0 {
			rows = min(rows, p.MaxPrint/dim[1])
		}
		p.sheet(v, dim, 0, rows)
		p.omitted(dim[0]-rows, "row", "rows")
	case v.Len() == 0:
		p.Printf("<%s array of %s>\n", extents(dim), v.Kind())
		p.sheet(value.MakeNA(p.Host, value.KindList, 0), []int{0, dim[1]}, 0, 0)
		p.Printf("\n")
	default:
		p.sheets(v, dim)
	}
}

func extents(dim []int) string { return strings.Join(value.Map(dim, strconv.Itoa), " x ") }

// sheets prints an array of three or more dimensions, a matrix at a time.
func (p *Printer) sheets(v value.Vector, dim []int) {
	size := dim[0] * dim[1]
	titles := dimTitles(v)
	left, count := min(v.Len(), p.MaxPrint)/dim[1], v.Len()/size // rows that may still print
	done, cut := 0, 0
	for ; done < count && left > 0; done++ {
		heading := value.Builder{Host: p.Host}
		rest := done
		for k := 2; k < len(dim); k++ {
			label := strconv.Itoa(rest%dim[k] + 1)
			if names := value.DimNames(v, k); names != nil {
				label = Escape(names[rest%dim[k]])
				if titles != nil {
					label = titles[k] + " = " + label
				}
			}
			heading.Add(", ", label)
			rest /= dim[k]
		}
		p.Printf(", %s\n\n", heading.String())
		rows := min(left, dim[0])
		p.sheet(v, dim, done*size, rows)
		p.Printf("\n")
		left -= rows
		cut = dim[0] - rows
	}
	var omitted []string
	if cut > 0 {
		omitted = append(omitted, fmt.Sprintf("%d row(s)", cut))
	}
	if done < count {
		omitted = append(omitted, fmt.Sprintf("%d matrix slice(s)", count-done))
	}
	if omitted != nil {
		p.Printf(" [ reached getOption(\"max.print\") -- omitted %s ]\n", strings.Join(omitted, " and "))
	}
}

// summaries writes the items of a list that is a matrix: a single value as
// itself, anything else as its kind and length.
func (p *Printer) summaries(list *value.List) (cells []string, width int) {
	cells = value.MapSlowly(p.Host, list.Data, func(item value.Value) string {
		vec, isVector := item.(value.Vector)
		switch {
		case item == value.Null:
			return "NULL"
		case item.Kind() == value.KindLanguage:
			return strings.Join(Code(p.Host, item, CodeWidth), " ")
		case !isVector:
			return "?"
		case value.IsObject(item) && value.IsAtomic(item) && item.Len() == 1 && p.Methods != nil:
			return strings.Join(value.AsStrings(p.Host, p.Methods.Format(item)), " ")
		case value.IsObject(item):
			return value.OldClass(item)[0] + "," + strconv.Itoa(item.Len())
		case item.Len() == 1 && value.IsAtomic(item):
			one, _ := p.cells(vec)
			return one[0]
		}
		return value.Mode(item, true) + "," + strconv.Itoa(item.Len())
	})
	return cells, MaxWidth(cells)
}
