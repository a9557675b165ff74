package document

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// wideTable has a label and then groups of three numbers, each under a span.
func wideTable(label string, groups int) *Table {
	t := New(slices.Repeat([]string{"Coefficient", "Std. error", "t"}, groups)...)
	var cells []Cell
	for i := range groups {
		t.Spans = append(t.Spans, Span{Head: fmt.Sprint("fit ", i), First: 1 + 3*i, Count: 3})
		cells = append(cells, Fixed(-1000-float64(i), 3), Fixed(float64(i), 3), Fixed(0.5, 3))
	}
	t.Section("Long run")
	t.AddRow(label, cells...)
	return t
}

func TestATableFitsThePageAndKeepsItsNumbersWhole(t *testing.T) {
	for _, label := range []string{"x", strings.Repeat("long.name", 12)} {
		for groups := 1; groups <= 9; groups++ {
			table := wideTable(label, groups)
			var shown []Cell
			for _, s := range wordMeasure.set(table) {
				cells := s.Rows[1].Cells
				if sum(s.widths) > wordMeasure.room+0.01 || cells[0].Text != label ||
					3*len(s.Spans) != len(cells)-1 {
					t.Fatalf("%d groups: a part is %.0f wide, with %d spans and the cells %v",
						groups, sum(s.widths), len(s.Spans), cells)
				}
				for j := 1; j < len(cells); j++ {
					if s.widths[j] < emWidth(cells[j].Text)*s.size {
						t.Errorf("%d groups: %s would break", groups, cells[j].Text)
					}
				}
				shown = append(shown, cells[1:]...)
			}
			if !slices.Equal(shown, table.Rows[1].Cells[1:]) {
				t.Errorf("%d groups: the parts hold %v", groups, shown)
			}
		}
	}
}
