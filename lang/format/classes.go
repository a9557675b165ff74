package format

import (
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Factor prints the labels of a factor and then as many levels as fit on a
// line, or at most maxLevels if that is not negative.
func (p *Printer) Factor(v value.Value, maxLevels int) {
	if v.Len() == 0 {
		p.Printf("factor(0)\n")
	} else {
		p.Print(value.New(value.Labels(v)).Shaped(v))
	}
	if maxLevels == 0 {
		return
	}
	const title, ellipsisRoom = "Levels: ", 7
	levels := value.Map(value.Levels(v), p.text)
	if maxLevels < 0 {
		room := p.Width - len(title) - ellipsisRoom
		for maxLevels = 0; maxLevels < len(levels); maxLevels++ {
			room -= Width(levels[maxLevels]) + 1
			if room < 0 {
				break
			}
		}
		maxLevels = max(maxLevels, 1)
	}
	count := ""
	if n := len(levels); n > maxLevels {
		last := levels[n-1]
		count = strconv.Itoa(n) + " "
		levels = append(levels[:max(maxLevels-1, 1)], "...")
		if maxLevels > 1 {
			levels = append(levels, last)
		}
	}
	p.Printf("%s%s%s\n", count, title, strings.Join(levels, " "))
}

// Table prints a table: all cells in one notation, NA as NAPrint or a blank, and 0 as zero.
func (p *Printer) Table(v value.Vector, zero string) {
	if v.Len() == 0 {
		p.Printf("< table of extent %s >\n", extents(value.Dim(v)))
		return
	}
	style := p.Style()
	style.Justify = None
	cells := p.Elements(v, style)
	var numbers []float64
	if value.IsNumeric(v) {
		numbers = value.AsFloats(p.Host, v)
	}
	for i := range cells {
		switch {
		case v.IsNA(i) && p.NAPrint != nil:
			cells[i] = *p.NAPrint
		case v.IsNA(i):
			cells[i] = ""
		case zero != "0" && numbers != nil && numbers[i] == 0:
			cells[i] = zero
		}
	}
	plain := *p
	plain.Right = p.Right || numbers != nil
	plain.Print(value.New(cells).Shaped(v))
}
