package table

import (
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Host limits the work on a table. Reserve panics unless count elements of size
// bytes may be allocated, and within a few megabytes once the run is cancelled.
type Host interface{ Reserve(count, size int) }

// Render writes tables with an empty line between them, as "text", "markdown", "latex", "html" or "csv".
func Render(h Host, medium string, tables ...*Table) string {
	out := &output{host: h}
	render := map[string]func(*Table, *output){
		"text": (*Table).text, "markdown": (*Table).markdown, "latex": (*Table).latex, "html": (*Table).html, "csv": (*Table).csv,
	}[medium]
	for i, t := range tables {
		if i > 0 {
			out.add("\n")
		}
		h.Reserve(1, t.size())
		render(t, out)
	}
	return out.text.String()
}

// size is the bytes in the heads and the cells, which no medium can do without.
func (t *Table) size() (bytes int) {
	for _, c := range t.Columns {
		bytes += len(c.Head)
	}
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			bytes += len(cell)
		}
	}
	return bytes
}

// Text is Render as text, with no limits.
func (t *Table) Text() string { return Render(unlimited{}, "text", t) }

type unlimited struct{}

func (unlimited) Reserve(_, _ int) {}

// Join renders tables one after another, with an empty line between them.
func Join(tables []*Table, render func(*Table) string) string {
	return strings.Join(value.Map(tables, render), "\n")
}

// output is a text that grows only as far as the host allows.
type output struct {
	host Host
	text strings.Builder
}

func (o *output) add(parts ...string) {
	for _, part := range parts {
		if o.spend(part); o.text.Len()+len(part) > o.text.Cap() {
			o.host.Reserve(1, 2*o.text.Cap()+len(part))
			o.text.Grow(len(part))
		}
		o.text.WriteString(part)
	}
}

// spend counts the work on a text, and the copies made of it, toward the host's next check.
func (o *output) spend(text string) { o.host.Reserve(1, 64+4*len(text)) }

// each replaces cells by a function of each and its column.
func (o *output) each(cells []string, change func(j int, cell string) string) []string {
	for j, cell := range cells {
		o.spend(cell)
		cells[j] = change(j, cell)
	}
	return cells
}

// line adds cells with a separator between them, and an end.
func (o *output) line(cells []string, separator, end string) {
	for j, cell := range cells {
		if j > 0 {
			o.add(separator)
		}
		o.add(cell)
	}
	o.add(end)
}
