package fevar

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// Tables joins models, with a column for each equation, and single equations to etable.
func Tables() paper.Layouts {
	return paper.Layouts{
		equationClass: {Columns: func(c *eval.Call, fit value.Value) []paper.Column {
			return []paper.Column{tableColumn(readEquation(c, fit))}
		}},
		fitClass: {Columns: func(c *eval.Call, fit value.Value) []paper.Column {
			m := readModel(c, fit)
			return value.Map(m.equations, func(e *equation) paper.Column {
				column := tableColumn(e)
				column.Head = e.response
				if m.Bias != fevar.NoCorrection && e.Biased() {
					column.Foot = append(column.Foot, paper.Fact{Name: "Bias correction", Text: strings.ToUpper(string(m.Bias))})
				}
				return column
			})
		}},
	}
}

func tableColumn(e *equation) paper.Column {
	own := e.own()
	r2, _ := e.RSquared()
	column := paper.Column{
		Terms: paper.Terms("", results.Pick(e.names, own), results.Pick(e.Coefficients(), own), results.Pick(e.StdErrors(), own), float64(e.DF())),
		Foot:  []paper.Fact{paper.Count(paper.Observations, len(e.Rows)), {Name: paper.RSquared, Number: r2}},
	}
	if e.Effects >= fevar.UnitEffects {
		column.Foot = append(column.Foot, paper.Count("Unit effects", len(e.Constants)))
	}
	if e.Effects == fevar.UnitTrends {
		column.Foot = append(column.Foot, paper.Count("Unit trends", len(e.Trends)))
	}
	return column
}
