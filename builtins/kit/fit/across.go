package fit

import (
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Across lays out a data frame of tests of unit roots, whose rows run through the variables, within each
// through its forms, and within each form through the tests. Each form gets a section, and each test a column.
type Across struct {
	Forms []string `field:"forms"`
	Tests []string `field:"tests"`
}

// Class implements record.Record.
func (Across) Class() []string { return nil }

// rootColumns are the columns that Across reads.
type rootColumns struct {
	Variable   []string  `field:"variable"`
	Statistic  []float64 `field:"statistic" len:"variable"`
	P          []float64 `field:"p.value" len:"variable"`
	Lags       []float64 `field:"lags" len:"variable"`
	Conclusion []string  `field:"conclusion" len:"variable"`
}

func (rootColumns) Class() []string { return []string{"data.frame"} }
func (rootColumns) Origin() string  { return "a table of unit root tests" }

func (a *Across) table(c *eval.Call, frame value.Value) *document.Table {
	rows := record.Decode[rootColumns](c, frame)
	perVariable := len(a.Forms) * len(a.Tests)
	if perVariable == 0 || len(rows.Variable)%perVariable != 0 {
		panic(record.Damaged(rows.Origin(), "about"))
	}
	t := document.New(a.Tests...).Mark()
	t.Spaced = true
	t.Columns = append(t.Columns, document.Column{Head: "Lags"},
		document.Column{Head: "Order", Align: document.Left})
	for form, heading := range a.Forms {
		t.Section(heading)
		for first := form * len(a.Tests); first < len(rows.Variable); first += perVariable {
			var cells []document.Cell
			for row := first; row < first+len(a.Tests); row++ {
				cells = append(cells, document.Fixed(rows.Statistic[row], 2).Starred(rows.P[row]))
			}
			cells = append(cells, document.Text(document.Fixed(rows.Lags[first], 1).Text))
			if form == len(a.Forms)-1 {
				cells = append(cells, document.Text(rows.Conclusion[first]))
			}
			t.AddRow(rows.Variable[first], cells...)
		}
	}
	t.Notes = []string{document.StarKey}
	return t
}
