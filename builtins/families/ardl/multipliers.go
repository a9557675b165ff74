package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// The classes of the data frames that have a plot of their own.
const (
	multipliersClass = "ardl_multipliers"
	asymmetryClass   = "ardl_asymmetry"
)

func multipliers(c *eval.Call) value.Value {
	m, h := Model(c, fitArg(c, "fit")), c.AtLeast("h", 0)
	c.Reserve((h+1)*len(m.Data.X), 64)
	all, names := value.Must(m.Multipliers(c.Context(), h)), sample.Names(m.Data.X)
	return responseFrame(multipliersClass, m, names, h,
		stacked("delay", all, func(m ardl.Multipliers) []float64 { return m.Delay }),
		stacked("delay_se", all, func(m ardl.Multipliers) []float64 { return m.DelaySE }),
		stacked("interim", all, func(m ardl.Multipliers) []float64 { return m.Interim }),
		stacked("interim_se", all, func(m ardl.Multipliers) []float64 { return m.InterimSE }),
	).With("longrun", value.Nums(value.Must(m.LongRun(c.Context())).Coef[:len(names)]...).Named(names...))
}

// stacked is a column that holds one part of each item in turn.
func stacked[T any](name string, items []T, part func(T) []float64) value.Field {
	return value.F(name, value.Nums(slices.Concat(value.Map(items, part)...)...))
}

// responseFrame has steps 0 to h for each term, beside the given columns.
func responseFrame(class string, m *ardl.Model, names []string, h int, columns ...value.Field) *value.List {
	var terms []string
	var steps []int
	for _, name := range names {
		terms, steps = append(terms, slices.Repeat([]string{name}, h+1)...), append(steps, value.Span(0, h+1)...)
	}
	columns = append([]value.Field{value.F("term", value.Strs(terms...)), value.F("h", value.Ints(steps...))}, columns...)
	return value.FrameOf(columns...).Classed(class, "data.frame").With("df", value.Int(m.DF))
}
