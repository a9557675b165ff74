package levels

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// Heading implements fit.Headed.
func (f *Fit) Heading(c *eval.Call) (title string, facts []string) {
	regressors := cmp.Or(strings.Join(f.Regressors(), ", "), "its own lags")
	title = fmt.Sprintf("ARDL(%s) regression of %s on %s",
		results.JoinInts(f.Orders.Values, ","), f.Response(), regressors)

	facts = []string{f.SampleLine(c), CaseLine(f.Case)}
	if f.Form != ardl.Levels {
		facts = append(facts,
			fmt.Sprintf("Error-correction form (%s): the response is the change in %s", f.Form, f.Response()))
	}
	facts = append(facts, f.LagsLine())
	if f.Dropped != nil && f.Dropped.Len() > 0 {
		facts = append(facts, "Dropped by the search: "+strings.Join(value.AsStrings(c, f.Dropped), ", "))
	}
	switch kind := f.Stored.Covariance; kind {
	case ardl.OLS:
	case ardl.HAC:
		facts = append(facts, "Standard errors: HAC, "+results.Counted(f.Stored.HACLags, "lag"))
	default:
		facts = append(facts, "Standard errors: "+string(kind))
	}
	var removed []string
	for v, lags := range f.Stored.Removed.Values {
		if len(lags) > 0 {
			removed = append(removed, f.Orders.Names[v]+" "+results.JoinInts(lags, ", "))
		}
	}
	if removed != nil {
		facts = append(facts, "Removed lags: "+strings.Join(removed, "; "))
	}
	return title, append(facts, f.Restrictions()...)
}

// Restrictions are the lines about tied partial sums and centred dummies, if the fit has any.
func (f *Fit) Restrictions() []string {
	var lines []string
	for i, s := range f.Model.Splits {
		if s.In == ardl.InLong || s.In == ardl.InShort {
			lines = append(lines,
				fmt.Sprintf("Rises and falls of %s differ only in the %s run", f.Asym[i], s.In))
		}
	}
	if centred := f.Model.Centred(); len(centred) > 0 {
		lines = append(lines, CentredLine(centred))
	}
	return lines
}

// CentredLine names the seasonal dummies that have lost their means.
func CentredLine(names []string) string {
	return "Seasonal dummies centred, to keep the constant restricted: " + strings.Join(names, ", ")
}

// LagsLine says how the lags were chosen.
func (f *Fit) LagsLine() string {
	if f.Stored.Criterion == "" {
		return "Lags as given, without a search"
	}
	return fmt.Sprintf("Lags chosen by %s from %s", results.Criterion(f.Stored.Criterion),
		results.Counted(int(f.Candidates), "combination"))
}

// SampleLine gives the span of the sample and its size.
func (f *Fit) SampleLine(h value.Host) string {
	span := f.Span(f.Sample)
	if time := f.Stored.Time; time != nil && f.Clock == nil {
		span = sample.TimeText(h, time, f.Sample[0]) + " to " + sample.TimeText(h, time, f.Sample[f.N-1])
	}
	line := fmt.Sprintf("Sample: %s, %s", span, results.Counted(f.N, "observation"))
	if f.Gaps > 0 {
		line += ", " + results.Counted(f.Gaps, "gap")
	}
	return line
}

// CaseLine names the deterministic terms in the heading of a report.
func CaseLine(c bounds.Case) string { return fmt.Sprintf("Case %d: %s", int(c), c) }

// Report implements fit.Reporter.
func (f *Fit) Report(c *eval.Call) *document.Document {
	doc := fit.Summary(c, f)
	if f.Form != ardl.Levels {
		coefficients := doc.Tables[0]
		coefficients.Notes = append(coefficients.Notes,
			"The usual p-value does not hold for the adjustment; use ectest().")
		coefficients.Notes = append(coefficients.Notes, f.Footing().Notes()...)
		doc.Advice = f.IntervalAdvice()
	} else if test := value.Must(f.Model.FTest(c.Context())); test.DF > 0 {
		doc.Note(fmt.Sprintf("F-statistic: %s on %d and %d DF, p-value %s",
			results.Short(test.Statistic), test.DF, f.DF, document.PEquals(test.P, document.PDecimals)))
	}
	if f.HasSymmetry() {
		table, doubts := f.Symmetry(c, ardl.AdjustAuto)
		symmetry := fit.TitledReport(c, table)
		symmetry.Cautions = doubts.Cautions
		doc.Add(symmetry.ForPaper()...)
	}
	doc.Note("", f.reading(c))
	return doc
}

// reading says in plain words what the fit has found.
func (f *Fit) reading(c *eval.Call) string {
	m, y := f.Model, f.Response()
	switch alpha := m.Alpha(); {
	case m.CheckLongRun() != nil:
		return "As it is written, the model gives no long run."
	case !m.Stable():
		return fmt.Sprintf("By these estimates %s does not settle after a shock, so the model has no long run.",
			y)
	case len(m.Data.X) == 0:
		return fmt.Sprintf("By these estimates %s closes %.0f%% of the gap to its usual path in each period.",
			y, 100*alpha)
	}
	long := value.Must(m.LongRun(c.Context()))
	effects := make([]string, len(m.Data.X))
	for j, name := range f.Regressors() {
		effects[j] = fmt.Sprintf("by %s for a lasting rise of 1 in %s", results.Short(long.Coef[j]), name)
	}
	sentence := fmt.Sprintf("In the long run %s changes %s", y, results.Listed(effects))
	if m.Order(0) == 0 {
		return sentence + "."
	}
	return sentence + ", if the bounds test finds that they are related."
}

// Columns implements fit.Tabled.
func (f *Fit) Columns(c *eval.Call) []fit.Column {
	kind := strings.ToUpper(string(f.Stored.Covariance))
	if f.Stored.Covariance == ardl.HAC {
		kind = fmt.Sprintf("HAC(%d)", f.Stored.HACLags)
	}
	facts := []fit.Fact{fit.Orders(f.Orders.Values...), fit.Words(fit.StandardErrors, kind)}
	if f.Form != ardl.Levels {
		verdict := value.Must(f.Model.Verdict(c.Context(), ardl.VerdictOptions{}))
		decision, _ := verdict.At(0.05)
		facts = append(facts, BoundsFacts(verdict.Published.F, verdict.Published.T, string(decision))...)
		facts = append(facts, f.Footing().Facts()...)
	}
	return fit.PlainColumns(f, facts...)
}
