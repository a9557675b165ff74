package ardl

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

var bootNames = []string{"F", "t", "Fx"}

// bootstrap makes the field boot of a test, or nil if none was asked for.
func bootstrap(c *eval.Call, fit value.Value, m *ardl.Model, percents []float64) value.Value {
	resamples := c.AtLeast("bootstrap", 0)
	switch {
	case resamples == 0:
		return nil
	case c.Arg("bootstrap").Kind() == value.KindLogical:
		panic(c.Refuse("bootstrap", "the number of resamples, such as 1999"))
	case len(pickedOf(c, fit)) > 0:
		panic(value.Errorf("the bootstrap cannot imitate the partial sums of a fit with asym; use the bounds, or exact = TRUE"))
	}
	b := value.Must(m.Bootstrap(c.Context(), resamples, random.Stream(c.Thread).Uint64()))
	three := func(x ardl.Triple) []float64 { return []float64{x.F, x.T, x.Fx} }
	levels := value.Map(percents, percentName)
	cv := value.Map(percents, func(p float64) []float64 { return three(b.Critical(p / 100)) })
	return value.Record(
		value.F("statistic", value.Nums(three(b.Statistic)...).Named(bootNames...)),
		value.F("cv", value.Matrix(slices.Concat(cv...), 3, len(levels), bootNames, levels)),
		value.F("p.value", value.Nums(three(b.P)...).Named(bootNames...)),
		value.F("decision", value.Strs(value.Map(percents, func(p float64) string { return string(b.Decision(p / 100)) })...).Named(levels...)),
		value.F("resamples", value.Int(resamples)),
	)
}

func bootstrapTable(boot results.Reader) *document.Table {
	levels := value.Names(boot.Get("decision"))
	cells := slices.Concat(boot.Floats("statistic", 3), boot.Floats("cv", 3*len(levels)))
	t := document.New(slices.Concat([]string{"Statistic"}, levels, []string{"p-value"})...)
	for j := 1; j < len(t.Columns); j++ {
		t.Columns[j].Width = 8
	}
	t.Title = []string{"Bootstrap test (McNown, Sam and Goh 2018), " + results.Counted(boot.Int("resamples"), "resample")}
	for row, p := range boot.Floats("p.value", 3) {
		line := []string{bootNames[row]}
		for i := row; i < len(cells); i += 3 {
			line = append(line, fmt.Sprintf("%.3f", cells[i]))
		}
		t.Add(append(line, results.PValue(p, boundsDecimals))...)
	}
	t.Notes = slices.Concat([]string{""}, decisionLines(boot), []string{"Rejection needs all three; Fx tests the levels of the regressors alone."})
	return t
}
