package fevar

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/etable"
	"github.com/tsl-lang/tsl/builtins/internal/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// Tables joins models, with a column for each equation, and single equations to etable.
func Tables() etable.Layouts {
	return etable.Layouts{
		equationClass: {Columns: func(c *eval.Call, fit value.Value) []etable.Column {
			return []etable.Column{tableColumn(readEquation(c, fit))}
		}},
		fitClass: {Columns: func(c *eval.Call, fit value.Value) []etable.Column {
			m := readModel(c, fit)
			return value.Map(m.equations, func(e *equation) etable.Column {
				column := tableColumn(e)
				column.Head = e.response
				if m.Bias != fevar.NoCorrection && e.Biased() {
					column.Foot = append(column.Foot, etable.Fact{Name: "Bias correction", Text: strings.ToUpper(string(m.Bias))})
				}
				return column
			})
		}},
	}
}

func tableColumn(e *equation) etable.Column {
	own := e.own()
	r2, _ := e.RSquared()
	column := etable.Column{
		Terms: etable.Terms("", results.Pick(e.names, own), results.Pick(e.Coefficients(), own), results.Pick(e.StdErrors(), own), float64(e.DF())),
		Foot:  []etable.Fact{etable.Count(etable.Observations, len(e.Rows)), {Name: etable.RSquared, Number: r2}},
	}
	if e.Effects >= fevar.UnitEffects {
		column.Foot = append(column.Foot, etable.Count("Unit effects", len(e.Constants)))
	}
	if e.Effects == fevar.UnitTrends {
		column.Foot = append(column.Foot, etable.Count("Unit trends", len(e.Trends)))
	}
	return column
}
