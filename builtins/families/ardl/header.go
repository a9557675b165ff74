package ardl

import (
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// header describes the model, its sample and its deterministic terms, and then
// whatever else sets it apart.
func header(h value.Host, fit value.Value) []string {
	r := results.Read(h, fit, aFit)
	model, names := r.Part("model"), variableNames(h, fit)
	title := fmt.Sprintf("ARDL(%s) regression of %s on ", results.JoinInts(r.Ints("lags", len(names)), ","), names[0])
	if len(names) == 1 {
		title += "its own lags"
	}
	terms := bounds.Case(r.Int("case"))
	lines := []string{title + strings.Join(names[1:], ", "), sampleLine(h, r), CaseLine(terms)}
	if form := formOf(h, fit); form != ardl.Levels {
		lines = append(lines, fmt.Sprintf("Error-correction form (%s): the response is the change in %s", form, names[0]))
	}
	if model.Has("criterion") {
		lines = append(lines, fmt.Sprintf("Lags chosen by %s from %s", results.Criterion(model.String("criterion")), results.Counted(r.Int("numcombs"), "combination")))
	}
	switch kind := ardl.CovarianceKind(model.String("vcov")); kind {
	case ardl.OLS:
	case ardl.HAC:
		lines = append(lines, "Standard errors: HAC, "+results.Counted(model.Int("hac_lags"), "lag"))
	default:
		lines = append(lines, "Standard errors: "+string(kind))
	}
	var removed []string
	for _, name := range names {
		if lags := model.Part("removed").Ints(name, results.AnyLength); len(lags) > 0 {
			removed = append(removed, name+" "+results.JoinInts(lags, ", "))
		}
	}
	if removed != nil {
		lines = append(lines, "Removed lags: "+strings.Join(removed, "; "))
	}
	return lines
}

func sampleLine(h value.Host, r results.Reader) string {
	rows := r.Ints("sample", r.Int("n"))
	if len(rows) == 0 {
		panic(r.Damaged("sample"))
	}
	first, last := rows[0], rows[len(rows)-1]
	span := results.RowSpan(rows)
	if time := r.Part("model").Get("time"); time != value.Null {
		span = sample.TimeText(h, time, first-1) + " to " + sample.TimeText(h, time, last-1)
	}
	line := fmt.Sprintf("Sample: %s, %s", span, results.Counted(len(rows), "observation"))
	if gaps := r.Int("gaps"); gaps > 0 {
		line += ", " + results.Counted(gaps, "gap")
	}
	return line
}

// CaseLine names the deterministic terms in the heading of a report.
func CaseLine(c bounds.Case) string { return fmt.Sprintf("Case %d: %s", int(c), c) }
