package system

import (
	"strconv"

	"github.com/tsl-lang/tsl/internal/formats/document"
)

// ResponseTable sets out the responses of some variables to one shock, with a row for each step from 0.
// paths gives those of a variable: its response, and then any lower and upper limits.
func ResponseTable(shock string, variables []string, paths func(variable int) [][]float64) *document.Table {
	t := &document.Table{
		Title:   []string{"Shock to " + shock + ":"},
		Columns: []document.Column{{Head: "Step", Align: document.Left}},
	}
	for j, name := range variables {
		own := paths(j)
		heads := []string{name}
		if len(own) > 1 {
			heads = []string{"Response", "Lower", "Upper"}
			t.Spans = append(t.Spans, document.Span{Head: name, First: len(t.Columns), Count: len(heads)})
		}
		for i, path := range own {
			t.Columns = append(t.Columns, document.Column{Head: heads[i]})
			for step, x := range path {
				if step == len(t.Rows) {
					t.AddRow(strconv.Itoa(step))
				}
				t.Rows[step].Cells = append(t.Rows[step].Cells, document.Number(x, 4))
			}
		}
	}
	t.Ruled = true
	return t
}
