package panel

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/panel"
)

var estimatorNames = map[panel.Estimator]string{
	panel.PooledMeanGroup: "Pooled mean group",
	panel.MeanGroup:       "Mean group",
	panel.FixedEffects:    "Dynamic fixed effects",
}

func (f *result) errorKind() string {
	switch {
	case f.About.Jackknifed:
		return jackknife
	case f.Estimator == panel.FixedEffects:
		return "clustered"
	}
	return "standard"
}

// orders gives the lag orders, or nil if each unit has its own.
func (f *result) orders(h value.Host) []int {
	if value.IsMatrix(f.Orders) {
		return nil
	}
	return value.Map(value.AsFloats(h, f.Orders), func(order float64) int { return int(order) })
}

// Heading implements fit.Headed.
func (f *result) Heading(c *eval.Call) (title string, facts []string) {
	about, model := f.About, "ARDL"
	if orders := f.orders(c); orders != nil {
		model += "(" + results.JoinInts(orders, ",") + ")"
	}
	title = fmt.Sprintf("%s %s of %s on %s", estimatorNames[f.Estimator],
		model, about.Variables[0], strings.Join(about.Variables[1:], ", "))

	first := slices.Index(about.Periods, slices.Min(about.Periods))
	last := slices.Index(about.Periods, slices.Max(about.Periods))
	each := strconv.Itoa(slices.Min(f.Sizes.Values))
	if most := slices.Max(f.Sizes.Values); most > slices.Min(f.Sizes.Values) {
		each += " to " + strconv.Itoa(most)
	}
	facts = append(facts, fmt.Sprintf("%d units (%s), %s to %s, %d observations, %s each",
		f.Sizes.Len(), about.UnitName, f.Periods[first], f.Periods[last], f.N, each))

	lags := "Lags as given"
	if about.Criterion != "" {
		lags = fmt.Sprintf("Lags chosen by %s from %s", results.Criterion(about.Criterion),
			results.Counted(about.Candidates, "combination"))
		if value.IsMatrix(f.Orders) {
			lags += ", unit by unit"
		}
	}
	facts = append(facts, fmt.Sprintf("%s. Log likelihood: %.1f", lags, about.LogLik))
	if about.Averages != nil {
		facts = append(facts, "Cross-section averages, to lags "+results.JoinInts(about.Averages, ", "))
	}
	if kind := f.errorKind(); kind != "standard" {
		facts = append(facts, "Standard errors: "+kind)
	}
	return title, facts
}

// Report implements fit.Reporter.
func (f *result) Report(c *eval.Call) *document.Document {
	doc := fit.Headline(c, f)
	doc.Add(f.estimates())
	pValue := func(p float64) string { return "p-value " + document.PEquals(p, document.PDecimals) }
	if cd := f.About.CD; !math.IsNaN(cd) {
		doc.Note(fmt.Sprintf("Independent units:  CD = %.2f, %s", cd, pValue(twoSided(cd))))
	}
	if h, df := f.About.Hausman, len(f.About.LongRun); h != nil && !math.IsNaN(*h) {
		doc.Note(fmt.Sprintf("A common long run:  Hausman chi2(%d) = %.1f, %s",
			df, *h, pValue(dist.PChisq(*h, float64(df), dist.Upper))))
	}
	if f.adjusts() {
		doc.Note("The adjustment's z does not test for a long run: see xtwest.")
	}
	return doc
}

func twoSided(z float64) float64 { return 2 * dist.PNorm(math.Abs(z), dist.Upper) }

// estimates has the long run first. Beside a pooled one stand the errors that the fit does not use.
func (f *result) estimates() *document.Table {
	t := document.New("Estimate", "Std. Error", "z", "p-value")
	t.Spaced = true
	other, head := f.Jackknife, "Jackknife error"
	if f.About.Jackknifed {
		other, head = f.About.Standard, "Usual error"
	}
	if other != nil {
		t.Columns = append(t.Columns, document.Column{Head: head})
	}
	terms := f.Blocks()[0].Terms
	for _, part := range []string{fit.LongRun, fit.Adjustment, fit.ShortRun} {
		positions := value.Which(len(terms), func(i int) bool { return terms[i].Part == part })
		if len(positions) > 0 {
			t.Section(f.sectionTitle(part))
		}
		for j, term := range numeric.Pick(terms, positions) {
			cells := []document.Cell{
				document.Number(term.Estimate, 4), document.Number(term.SE, 4),
				document.Fixed(term.Estimate/term.SE, 2).OrBlank(),
				document.P(term.P, document.PDecimals).OrBlank(),
			}
			if part == fit.LongRun && other != nil && j < other.Rows {
				cells = append(cells, document.Number(math.Sqrt(other.At(j, j)), 4))
			}
			t.AddRow(term.Label, cells...)
		}
	}
	return t
}

func (f *result) sectionTitle(part string) string {
	if part != fit.Adjustment || f.UnitCoef == nil {
		return part
	}
	own := f.UnitCoef.Column(0)
	return fmt.Sprintf("%s (negative in %d of %d units)", part,
		len(value.Which(len(own), func(i int) bool { return own[i] < 0 })), len(own))
}

// Columns implements fit.Tabled.
func (f *result) Columns(c *eval.Call) []fit.Column {
	orders := fit.Words(fit.LagOrders, "by unit")
	if common := f.orders(c); common != nil {
		orders = fit.Orders(common...)
	}
	facts := []fit.Fact{
		orders, fit.Words(fit.StandardErrors, f.errorKind()),
		fit.Words("Estimator", strings.ToUpper(string(f.Estimator))),
		fit.Count("Units", f.Sizes.Len()), fit.Number("CD", f.About.CD),
	}
	if h := f.About.Hausman; h != nil {
		p := dist.PChisq(*h, float64(len(f.About.LongRun)), dist.Upper)
		facts = append(facts, fit.Fact{Name: "Hausman p-value", Cell: document.P(p, document.PDecimals)})
	}
	return fit.PlainColumns(f, facts...)
}
