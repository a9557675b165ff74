package format

import (
	"cmp"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Marks are the changes that prettyNum makes to a number once it is written.
type Marks struct {
	Big       string // between thousands
	Decimal   string // for the point, if not empty
	DropZeros bool   // those that end the decimals
}

// Apply changes one written number, and keeps the blanks around it.
func (m Marks) Apply(s string) string {
	const digits = "0123456789"
	start := strings.IndexAny(s, digits)
	if start < 0 {
		return s
	}
	rest := strings.TrimLeft(s[start:], digits)
	whole := s[start : len(s)-len(rest)]
	var out strings.Builder
	out.WriteString(s[:start])
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			out.WriteString(m.Big)
		}
		out.WriteByte(whole[i])
	}
	if after, ok := strings.CutPrefix(rest, "."); ok {
		rest = strings.TrimLeft(after, digits)
		decimals := after[:len(after)-len(rest)]
		if m.DropZeros && !strings.HasPrefix(rest, "e") {
			decimals = strings.TrimRight(decimals, "0")
		} else if m.DropZeros && rest == "e+00" {
			rest = ""
		}
		if decimals != "" || !m.DropZeros {
			out.WriteString(cmp.Or(m.Decimal, ".") + decimals)
		}
	}
	return out.String() + rest
}

// applyAll changes the cells in place. In a common width the marks come on top
// of the padding; otherwise they count toward width.
func (m Marks) applyAll(h value.Host, cells []string, width int, common bool) []string {
	for i, cell := range cells {
		value.Step(h, len(cell)*(1+len(m.Big)))
		if common {
			cells[i] = m.Apply(Pad(cell, width, Right))
		} else {
			cells[i] = Pad(m.Apply(cell), width, Right)
		}
	}
	if common && m.Big != "" {
		return PadAll(cells, width, Right)
	}
	return cells
}
