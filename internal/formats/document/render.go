package document

import (
	"github.com/tsl-lang/tsl/lang/value"
)

// Render writes tables with an empty line between them, as "text", "markdown", "latex", "html" or "csv".
func Render(h value.Host, medium string, tables ...*Table) string {
	out := &output{value.Builder{Host: h}}
	render := map[string]func(*Table, *output){
		"text": (*Table).text, "markdown": (*Table).markdown, "latex": (*Table).latex, "html": (*Table).html,
		"csv": (*Table).csv,
	}[medium]
	for i, t := range tables {
		if i > 0 {
			out.Add("\n")
		}
		h.Reserve(1, t.size())
		render(t, out)
	}
	return out.String()
}

// size is the bytes in the heads and the cells, which no medium can do without.
func (t *Table) size() (bytes int) {
	for _, c := range t.Columns {
		bytes += len(c.Head)
	}
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			bytes += len(cell.Text)
		}
	}
	return bytes
}

// output is the text so far.
type output struct{ value.Builder }

// spend counts the work on a text, and the copies made of it, toward the host's next check.
func (o *output) spend(text string) { o.Host.Reserve(1, 64+4*len(text)) }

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
			o.Add(separator)
		}
		o.Add(cell)
	}
	o.Add(end)
}
