package ardl

import (
	"fmt"
	"math"
	"strings"

	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Tables joins fits and bounds tests to etable.
func Tables() paper.Layouts {
	return paper.Layouts{fitClass: {Columns: fitColumns}, "ectest": {Tables: testTables}}
}

func fitColumns(c *eval.Call, fit value.Value) []paper.Column {
	m, form := Model(c, fit), formOf(c, fit)
	e := value.Must(m.InForm(c.Context(), form, nil))
	kind := strings.ToUpper(string(m.Covariance.Kind))
	if m.Covariance.Kind == ardl.HAC {
		kind = fmt.Sprintf("HAC(%d)", hacLags(m))
	}
	column := paper.Column{
		Terms: paper.Terms("", e.Names, e.Coef, e.StdErrors(), float64(e.DF)),
		Foot: append(paper.Facts(c, fit),
			paper.Orders(value.Map(value.Span(0, len(m.Lags)), m.Order)...),
			paper.Errors(kind)),
	}
	if form == ardl.Levels {
		return []paper.Column{column}
	}
	for i, name := range e.Names {
		cut := strings.Index(name, ":") + 1
		column.Terms[i].Block, column.Terms[i].Name = headings[name[:cut]], name[cut:]
	}
	column.Terms[0].P = math.NaN() // the adjustment's t is not t distributed
	test := value.Must(m.BoundsTest(c.Context(), ardl.TestOptions{}))
	column.Foot = append(column.Foot, BoundsFacts(test.F, test.T, string(test.Decision(0.05)))...)
	return []paper.Column{column}
}

// BoundsFacts are the lines of a bounds test at the foot of a table.
func BoundsFacts(f, t float64, decision string) []paper.Fact {
	return []paper.Fact{{Name: "Bounds F", Number: f}, {Name: "Bounds t", Number: t}, {Name: "Decision at 5%", Text: decision}}
}
