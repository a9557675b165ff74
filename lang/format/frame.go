package format

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// Elements is format.default without the attributes: Vector, but it also takes
// a list, and writes each item as its elements with commas between.
func (p *Printer) Elements(v value.Vector, s Style) []string {
	list, ok := v.(*value.List)
	if !ok {
		return Vector(p.Host, v, s)
	}
	inner := s
	inner.Trim, inner.KeepNA = true, false
	return justified(p.Host, value.MapSlowly(p.Host, list.Data, func(item value.Value) string {
		if item.Kind() == value.KindList {
			item = value.Combine(p.Host, []value.Value{item}, nil, true, false)
		}
		vec, isVector := item.(value.Vector)
		switch {
		case item == value.Null:
			return "NULL"
		case !isVector || item.Kind() == value.KindList:
			return value.Join(p.Host, Code(p.Host, item, CodeWidth), ", ")
		case value.IsFactor(item):
			vec = value.New(value.Labels(item))
		case value.IsObject(item) && p.Methods != nil:
			vec = value.New(value.AsStrings(p.Host, p.Methods.Format(item)))
		}
		return value.Join(p.Host, Vector(p.Host, vec, inner), ", ")
	}), Style{Justify: None})
}

// Columns formats each column of a frame by itself, and spreads a matrix or a
// frame inside it over several. It returns their names and their cells.
func (p *Printer) Columns(frame *value.List, s Style) (names []string, columns [][]string) {
	return p.columns(frame, s, 0)
}

func (p *Printer) columns(frame *value.List, s Style, depth int) (names []string, columns [][]string) {
	value.CheckDepth(depth)
	rows := value.FrameRows(frame)
	labels := value.Names(frame)
	if labels == nil {
		labels = slices.Repeat([]string{value.NAString}, frame.Len())
	}
	for j, column := range frame.Data {
		if value.IsFrame(column) {
			inner, cells := p.columns(column.(*value.List), s, depth+1)
			if len(inner) > 1 {
				inner = value.Map(inner, func(name string) string { return labels[j] + "." + name })
			}
			names = append(names, inner...)
			columns = append(columns, cells...)
			continue
		}
		inner := value.ExpandedNames(labels[j], column)
		cells := p.column(column, s)
		if own := value.ColNames(column); len(own) == 1 {
			inner = own
		}
		if len(cells) != rows*len(inner) {
			panic(value.Errorf("column %q has %d values but the frame has %d rows; build it with data.frame()",
				labels[j], len(cells), rows))
		}
		for k, name := range inner {
			names = append(names, name)
			columns = append(columns, cells[k*rows:(k+1)*rows])
		}
	}
	return names, columns
}

func (p *Printer) column(column value.Value, s Style) []string {
	switch {
	case value.IsFactor(column):
		return justified(p.Host, value.Labels(column), s)
	case value.IsAtomic(column) && slices.Equal(value.OldClass(column), []string{"AsIs"}):
	case value.IsObject(column) && p.Methods != nil:
		return value.AsStrings(p.Host, p.Methods.Format(column))
	}
	return p.Elements(value.AsVector(column), s)
}

// Frame prints a data frame. rowLabels, if not nil, replace its row names.
func (p *Printer) Frame(frame *value.List, rowLabels []string) {
	plain := *p
	rows := value.FrameRows(frame)
	plain.NoQuote = true
	switch {
	case frame.Len() == 0:
		noun := "rows"
		if rows == 1 {
			noun = "row"
		}
		p.Printf("data frame with 0 columns and %d %s\n", rows, noun)
		return
	case rows == 0:
		plain.Right = false
		plain.Print(value.New(value.Names(frame)))
		p.Printf("<0 rows> (or 0-length row.names)\n")
		return
	}
	shown := min(rows, p.MaxPrint/frame.Len())
	if shown < rows {
		frame = value.TakeRows(p.Host, frame, value.Span(0, shown)).(*value.List)
	}
	if rowLabels == nil {
		rowLabels = value.RowNames(frame)
	}
	style := p.Style()
	style.Justify, style.KeepNA = None, true
	names, columns := p.Columns(frame, style)
	for j, column := range columns {
		columns[j], _ = p.cells(value.New(column))
	}
	p.Grid(Grid{
		Rows:      shown,
		Columns:   columns,
		RowLabels: rowLabels[:shown],
		ColLabels: names,
		Justify:   p.side(frame),
	})
	if shown < rows {
		p.Printf(" [ reached 'max' / getOption(\"max.print\") -- omitted %d rows ]\n", rows-shown)
	}
}
