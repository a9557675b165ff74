package fevar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// decimals are those of every number that the family prints, p-values included.
const decimals = 4

// tabulate lays out rows of numbers.
func tabulate(rows [][]float64, rowNames, colNames []string) *document.Table {
	t := document.New(colNames...).Widen(7)
	for i, row := range rows {
		t.AddRow(rowNames[i], value.Map(row, func(x float64) document.Cell {
			return document.Fixed(x, decimals)
		})...)
	}
	return t
}

// between writes "20 periods" or "17 to 20 periods".
func between(counts []int, noun string) string {
	most := results.Counted(slices.Max(counts), noun)
	if least := slices.Min(counts); least < slices.Max(counts) {
		return fmt.Sprintf("%d to %s", least, most)
	}
	return most
}

var corrections = map[fevar.Bias]string{
	fevar.DhaeneJochmans: "Dhaene-Jochmans",
	fevar.Jackknife:      "half-panel jackknife",
	fevar.NoCorrection:   "none",
}

// printout is the document of print: the coefficients of each lag, in blocks that fit the console.
func (m *model) printout(c *eval.Call) *document.Document {
	doc := &document.Document{
		Title: fmt.Sprintf("Fixed effects VAR: %d variables, %s", m.M, results.Counted(m.Lags(), "lag")),
		Facts: m.facts(),
	}
	names := m.names()
	widest := format.MaxWidth(names)
	perTable := max(1, (c.IntOption("width")-widest)/(max(widest, 7)+1))
	for j, b := range m.B()[:m.Lags()] {
		title := []string{fmt.Sprintf("Lag %d (rows: from, columns: to):", j+1)}
		for from := 0; from < m.M; from += perTable {
			to := min(from+perTable, m.M)
			t := tabulate(value.Map(b, func(row []float64) []float64 { return row[from:to] }),
				names, names[from:to])
			t.Title, title = title, nil
			doc.Add(t)
		}
	}
	return doc
}

func (m *model) facts() []string {
	units := results.Counted(len(m.Units), "unit")
	stable := "stable"
	if m.Settings.Unit != "" {
		units += " (" + m.Settings.Unit + ")"
	}
	if m.Roots[0] >= 1 {
		stable = "not stable"
	}
	periods := value.Map(value.Span(0, len(m.Units)), m.Panel.Periods)
	facts := []string{
		fmt.Sprintf("%s, %s, %s", units, between(periods, "period"), between(m.sizes(), "observation")),
		fmt.Sprintf("Trend: %s. Bias correction: %s. Largest root: %.4f (%s)",
			m.Trend, corrections[m.Bias], m.Roots[0], stable),
	}
	if m.Period {
		facts = append(facts, "Period effects: one for each time, swept out")
	}
	if m.Settings.Exogenous != nil {
		facts = append(facts, document.Wrap("Exogenous: "+strings.Join(m.Settings.Exogenous, ", "))...)
	}
	facts = append(facts, transformations(m.Vars)...)
	criterion := results.Criterion(m.State.Criterion)
	if top := m.Criteria.Len(); top > 0 {
		facts = append(facts, fmt.Sprintf("Order chosen by %s from 1 to %d", criterion, top))
	}
	if m.State.Restricted {
		facts = append(facts, "Restricted by "+criterion+": removed terms show as 0")
	}
	if m.EM != nil {
		filled := len(slices.DeleteFunc(slices.Concat(m.EM.Imputed...),
			func(imputed bool) bool { return !imputed }))
		outcome := "converged"
		if !m.EM.Converged {
			outcome = "not converged"
		}
		facts = append(facts,
			fmt.Sprintf("EM: %s imputed, %s after %s", results.Counted(filled, "value"), outcome,
				results.Counted(len(m.EM.LogLik), "round")))
	}
	return facts
}

// transformations gives each transformation a line, with its variables.
func transformations(vars []fevar.Variable) (lines []string) {
	var kinds []string
	users := map[string][]string{}
	for _, x := range vars {
		var steps []string
		if x.Lambda == 0 {
			steps = append(steps, "log")
		} else if x.Lambda != 1 {
			steps = append(steps, fmt.Sprintf("Box-Cox %v", x.Lambda))
		}
		if x.Offset != 0 {
			steps = append(steps, fmt.Sprintf("offset %.4g", x.Offset))
		}
		if x.Diff > 0 {
			steps = append(steps, results.Counted(x.Diff, "difference"))
		}
		kind := strings.Join(steps, ", ")
		if kind != "" && users[kind] == nil {
			kinds = append(kinds, kind)
		}
		users[kind] = append(users[kind], x.Name)
	}
	for _, kind := range kinds {
		if len(users[kind]) == len(vars) {
			users[kind] = []string{"all variables"}
		}
		lines = append(lines, document.Wrap("Transformed ("+kind+"): "+strings.Join(users[kind], ", "))...)
	}
	return lines
}
