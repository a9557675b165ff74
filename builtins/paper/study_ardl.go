package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// ardlWriter writes the study of an ardl or nardl fit.
type ardlWriter struct {
	*writer
	*study
	fit *levels.Fit
	y   string
}

const ardlSources = "Pesaran, Shin and Smith (2001) and Kripfganz and Schneider (2023) " +
	"for the model and the bounds test, whose verdict allows for any lag search; " +
	"Dickey and Fuller (1979), Phillips and Perron (1988) and Kwiatkowski, Phillips, Schmidt and Shin (1992) " +
	"for unit roots; " +
	"Brown, Durbin and Evans (1975) for stability; " +
	"Phillips and Hansen (1990), Stock and Watson (1993) and Park (1992) for FMOLS, DOLS and CCR; " +
	"Toda and Yamamoto (1995) for causality"

func ardlStudy(w *writer, f *levels.Fit, x value.Value) *study {
	s := &study{compute: ".ardl_part", inputs: ardlInputs(w.c, f, x), sources: ardlSources + "."}
	a := &ardlWriter{writer: w, study: s, fit: f, y: f.Response()}
	a.findings = a.opening
	a.parts = []part{
		w.describePart(),
		{"correlations", "Correlations", a.correlations},
		w.rootsPart(),
		{"search", "Lags", a.search},
		{"bounds", "The bounds test", a.bounds},
		{"longrun", "The long run", a.longRun},
		{"shortrun", "The short run", a.shortRun},
		{"diagnostics", "Diagnostics", a.diagnostics},
		{"stability", "Stability", a.stability},
		{"multipliers", "Multipliers", a.multipliers},
	}
	if len(f.Asym) > 0 {
		a.parts = append(a.parts, part{"symmetry", "Symmetry", a.symmetry})
		a.sources = ardlSources + "; Shin, Yu and Greenwood-Nimmo (2014) for rises and falls."
	}
	a.parts = append(a.parts, part{"robustness", "Other estimators", a.robustness},
		part{"causality", "Causality", a.causality})
	return a.study
}

// doubt says why the long run is not to be interpreted, or is empty.
func (a *ardlWriter) doubt() string {
	alpha := a.fit.Model.Alpha()
	switch twice := a.twiceIntegrated(a.study); {
	case twice != nil:
		return results.Listed(twice) + " may be I(2), which invalidates the bounds test"
	case a.result("bounds") == nil:
		return "the bounds test could not be computed"
	case verdictOf(a.result("bounds")) != string(bounds.Rejection):
		return "no level relationship is established at 5%"
	case !(alpha > 0 && alpha < 2):
		return "by the estimates " + a.y + " does not settle after a shock"
	}
	return ""
}

// marked adds to a caption if the long run is in doubt.
func (a *ardlWriter) marked(caption string) string {
	if a.doubt() != "" {
		return caption + notToInterpret
	}
	return caption
}

func (a *ardlWriter) verdict() string {
	test := a.result("bounds")
	between := a.y + " and its regressors"
	if len(a.fit.Regressors()) == 1 {
		between = a.y + " and " + a.fit.Regressors()[0]
	}
	if test == nil {
		return "The bounds test could not be computed."
	}
	switch at10 := verdictAt(test, "10%"); {
	case verdictAt(test, "1%") == string(bounds.Rejection):
		return "The bounds test finds a level relationship between " + between + " at 1%."
	case verdictOf(test) == string(bounds.Rejection):
		return "The bounds test finds a level relationship between " + between + " at 5%."
	case at10 == string(bounds.Rejection):
		return "The bounds test finds only weak evidence of a level relationship between " +
			between + ": at 10%, but not at 5%."
	case verdictOf(test) == string(bounds.Inconclusive):
		return "At 5% the bounds test is inconclusive about a level relationship between " + between + "."
	}
	return "At 5% the bounds test finds no level relationship between " +
		between + ", which does not prove that there is none."
}

// dissent tells the reader who looks only at the published bounds why the verdict is not theirs.
func (a *ardlWriter) dissent() []string {
	test := a.result("bounds")
	if test == nil || verdictOf(test) == string(bounds.Rejection) ||
		decisionAt(test, "decision", "5%") != string(bounds.Rejection) {
		return nil
	}
	return []string{"The published bounds alone would find one at 5%; " +
		"the notes to that test say why the verdict differs."}
}

func (a *ardlWriter) opening() []string {
	sentences := []string{
		fmt.Sprintf("The model explains %s by %s.", a.y, results.Listed(a.fit.Regressors())),
		a.fit.SampleLine(a.c) + ".",
	}
	if a.twiceIntegrated(a.study) == nil {
		sentences = append(sentences, a.verdict())
		sentences = append(sentences, a.dissent()...)
	}
	if a.result("unitroots") == nil {
		sentences = append(sentences, "The unit root tests could not be computed, "+
			"so a variable that is I(2) is not ruled out.")
	}
	if doubt := a.doubt(); doubt != "" {
		sentences = append(sentences, "The long run is not to be interpreted, as "+doubt+".")
	} else if ec := a.result("shortrun"); ec != nil {
		sentences = append(sentences, a.longRunSentence(a.y, termsIn(a.c, ec, fit.LongRun)), a.adjustment())
	}
	if table := a.result("diagnostics"); table != nil {
		sentences = append(sentences, a.diagnosis(table))
	}
	return sentences
}

func (a *ardlWriter) adjustment() string {
	alpha := a.fit.Model.Alpha()
	if alpha > 1 {
		return fmt.Sprintf("The adjustment is %s, so %s overshoots the long run in the first period.",
			figures(-alpha), a.y)
	}
	return fmt.Sprintf("The error-correction term closes about %.0f%% of a gap from the long run in a period.",
		100*alpha)
}

func (a *ardlWriter) diagnosis(table value.Value) string {
	// A test with a limit and no p-value fails too.
	outcomes := a.words(value.Get(value.GetAttr(table, "about"), "beside"), "at 5%")
	var failed []string
	for i, test := range a.words(table, "test") {
		if outcomes[i] == "fail" {
			failed = append(failed, test)
		}
	}
	if len(failed) > 0 {
		return "At 5% the model fails these diagnostic tests: " + results.Listed(failed) + "."
	}
	return "No diagnostic test rejects the model at 5%."
}

func (a *ardlWriter) correlations(result value.Value) {
	k := record.Decode[correlated](a.c, result)
	closest := 1
	for j := range k.R.Cols {
		if j > 0 && math.Abs(k.R.At(0, j)) > math.Abs(k.R.At(0, closest)) {
			closest = j
		}
	}
	a.say("%s has its largest correlation with %s, at %s; between series that trend, "+
		"that is no evidence of a relationship.",
		a.y, k.R.ColNames[closest], figures(k.R.At(0, closest)))
	a.table("Correlations", a.shown(result))
}

func (a *ardlWriter) search(top value.Value) {
	orders := make([]string, a.fit.Orders.Len())
	for v := range orders {
		orders[v] = fmt.Sprintf("%d for %s", a.fit.Orders.Values[v], a.fit.Orders.Names[v])
	}
	a.say("%s: %s.", a.fit.LagsLine(), results.Listed(orders))
	if a.fit.Top == nil {
		return
	}
	doc := a.shown(top)
	columns := doc.Tables[0].Columns
	columns[len(columns)-1].Head = results.Criterion(a.fit.Stored.Criterion)
	a.table("The best lag orders", doc)
}

func (a *ardlWriter) bounds(test value.Value) {
	caption := "Bounds test for a level relationship"
	doc := a.shown(test)
	if twice := a.twiceIntegrated(a.study); twice != nil {
		a.say("As %s may be I(2), the bounds do not hold, and the test gives no verdict.",
			results.Listed(twice))
		caption += notToInterpret
		doc.Notes = nil // they are that verdict
	} else {
		a.say("%s", a.verdict())
	}
	if a.doubt() != "" { // that test of the long run assumes that there is one
		doc.Tables[0].Notes = without(doc.Tables[0].Notes, "Long-run coefficients")
	}
	a.table(caption, doc)
}

// coefficients lays some parts of fits out, without stars on a long run that is in doubt.
func (a *ardlWriter) coefficients(fits []value.Field, parts ...string) *document.Document {
	s := a.style(fits)
	s.parts, s.noFoot, s.wide = parts, true, len(fits) == 1
	doc := s.sideBySide(a.c, fits)
	doc.Cautions = nil
	if parts[0] == fit.LongRun && a.doubt() != "" {
		doc.Unstar()
	}
	return doc
}

func (a *ardlWriter) longRun(table value.Value) {
	ec := a.result("shortrun")
	if ec == nil {
		a.table(a.marked("Long-run coefficients of "+a.y), a.shown(table))
		return
	}
	if doubt := a.doubt(); doubt != "" {
		a.say("These coefficients are shown for completeness, and are not to be interpreted, as %s.", doubt)
	} else {
		a.say("%s", a.longRunSentence(a.y, termsIn(a.c, ec, fit.LongRun)))
	}
	doc := a.coefficients([]value.Field{value.F("", ec)}, fit.LongRun)
	doc.Note("Standard errors by the delta method. After a lag search or on a short sample they are too small.")
	a.table(a.marked("Long-run coefficients of "+a.y), doc)
}

func (a *ardlWriter) shortRun(ec value.Value) {
	if a.doubt() != "" {
		a.say("The error-correction term has the coefficient %s, "+
			"which is no speed of adjustment without an established long run.", figures(-a.fit.Model.Alpha()))
	} else {
		a.say("%s", a.adjustment())
	}
	doc := a.coefficients([]value.Field{value.F("", ec)}, fit.Adjustment, fit.ShortRun)
	plain, adjusted := a.fit.Model.RSquared(ardl.EC)
	doc.Note("The error-correction term is the last period's gap from the long run.",
		"The usual p-value does not hold for the adjustment; the bounds test takes its place.",
		fmt.Sprintf("%d observations. R-squared: %.3f, adjusted: %.3f.", a.fit.N, plain, adjusted))
	a.table("Error-correction model of the change in "+a.y, doc)
}

func (a *ardlWriter) diagnostics(table value.Value) {
	a.say("%s", a.diagnosis(table))
	doc := a.shown(table)
	// A paper leaves a cell empty where a test has no such number.
	for _, row := range doc.Tables[0].Rows {
		copy(row.Cells, value.Map(row.Cells, document.Cell.OrBlank))
	}
	doc.Notes = without(doc.Notes, "A df of NA")
	doc.Reword(strings.NewReplacer(" is NA:", " is not computed:").Replace)
	a.table("Diagnostic tests", doc)
}

func (a *ardlWriter) stability(tests value.Value) {
	paths := tests.(*value.List).Data
	readings := value.Map(paths, func(path value.Value) string {
		if record.Decode[fit.PathTest](a.c, path).Leaves() {
			return "leaves"
		}
		return "stays within"
	})
	a.say("The CUSUM %s its 5%% limits, and the CUSUM of squares %s its own.", readings[0], readings[1])
	a.figure("Stability of the coefficients and of the variance", paths...)
}

func (a *ardlWriter) multipliers(table value.Value) {
	terms := a.words(table, "term")
	interim := a.numbers(table, "interim")
	steps := a.numbers(table, "h")
	var impacts []string
	for i, step := range steps {
		if step == 0 {
			impacts = append(impacts, figures(interim[i])+" for "+terms[i])
		}
	}
	a.say("Within the same period, a rise of 1 goes with an estimated change in %s of %s.",
		a.y, results.Listed(impacts))
	caption := "Responses of " + a.y + " over time"
	if a.doubt() != "" {
		caption += " (where they end is not to be interpreted)"
	}
	a.figure(caption, table)
}

func (a *ardlWriter) symmetry(table value.Value) {
	p := a.numbers(table, "p.adjusted")
	if len(p) == 0 {
		p = a.numbers(table, "p.value")
	}
	terms, horizons := a.words(table, "term"), a.words(table, "horizon")
	var differing []string
	for i := range p {
		if p[i] < 0.05 && (horizons[i] != "long" || a.doubt() == "") {
			differing = append(differing, fmt.Sprintf("%s in the %s run", terms[i], horizons[i]))
		}
	}
	sentence := "At 5% the data do not show that rises and falls have different effects"
	if len(differing) > 0 {
		sentence = "At 5% rises and falls have different effects for " + results.Listed(differing)
	}
	if a.doubt() != "" {
		sentence += ", leaving aside the long run"
	}
	a.say("%s.", sentence)
	doc := a.shown(table)
	doc.Reword(strings.NewReplacer("Report p.adjusted, which", "The adjusted p", "; p.value", "; the p-value").
		Replace)
	a.table("Tests of symmetry", doc)
	a.figure("Responses to rises and to falls", a.c.Invoke("asymmetry", value.Get(a.inputs, "fit")))
}

func (a *ardlWriter) robustness(others value.Value) {
	fits := append([]value.Field{value.F("ARDL", a.result("shortrun"))}, value.Fields(others.(*value.List))...)
	signs := map[string][]bool{}
	for _, f := range fits {
		for _, t := range columnsOf(a.c, f.Value, f.Name)[0].Terms {
			if t.Part == fit.LongRun {
				signs[plainName(t.Label)] = append(signs[plainName(t.Label)], t.Estimate > 0)
			}
		}
	}
	differing := slices.DeleteFunc(slices.Clone(a.fit.Regressors()), func(name string) bool {
		return !slices.Contains(signs[plainName(name)], true) || !slices.Contains(signs[plainName(name)], false)
	})
	switch doubt := a.doubt(); {
	case doubt != "":
		a.say("These estimators assume a long run, and are not to be interpreted, as %s.", doubt)
	case len(differing) > 0:
		a.say("The estimators disagree on the sign of the long run of %s.", results.Listed(differing))
	default:
		a.say("All four estimators give each regressor a long run of the same sign.")
	}
	doc := a.coefficients(fits, fit.LongRun)
	doc.Note("FMOLS, DOLS and CCR assume that the regressors are I(1), with one cointegrating relation.")
	if len(a.fit.Model.Data.Exog) > 0 {
		doc.Note("They leave out the model's exogenous terms.")
	}
	a.table(a.marked("The long run by four estimators"), doc)
}

func (a *ardlWriter) causality(table value.Value) {
	test := "the bootstrap"
	p := a.numbers(table, "p.boot")
	if len(p) == 0 {
		test = "the F test"
		p = a.numbers(table, "p.value")
	}
	from, to := a.words(table, "from"), a.words(table, "to")
	var found []string
	for i := range p {
		if p[i] < 0.05 {
			found = append(found, from[i]+" helps to predict "+to[i])
		}
	}
	if found == nil {
		a.say("By %s at 5%%, the past of no variable is shown to help predict another.", test)
	} else {
		a.say("By %s at 5%%, %s. This is about prediction, not cause, and among %s one may reject by chance.",
			test, strings.Join(found, "; "), results.Counted(len(p), "test"))
	}
	doc := a.shown(table)
	a.table(doc.Title, doc)
}

// without drops the notes that start in some way.
func without(notes []string, start string) []string {
	return slices.DeleteFunc(notes, func(note string) bool { return strings.HasPrefix(note, start) })
}
