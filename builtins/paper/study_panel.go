package paper

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// panelWriter writes the study of a pardl fit.
type panelWriter struct {
	*writer
	*study
	fit       value.Value
	variables []string // y, then the regressors
}

const panelSources = "Pesaran, Shin and Smith (1999) and Pesaran and Smith (1995) for the estimators; " +
	"Pesaran (2004) for dependence; " +
	"Pesaran and Yamagata (2008) for equal slopes; " +
	"Levin, Lin and Chu (2002), Im, Pesaran and Shin (2003), Maddala and Wu (1999) and Pesaran (2007) for " +
	"unit roots; " +
	"Westerlund (2007) for cointegration; " +
	"Dumitrescu and Hurlin (2012) for causality."

func panelStudy(w *writer, x value.Value) *study {
	fit.Of[fit.Fit](w.c, x) // refuses one that is damaged
	p := &panelWriter{writer: w, study: &study{compute: ".panel_part", sources: panelSources}, fit: x}
	p.variables = value.Map(w.words(value.Get(x, "about"), "variables"), plainName)
	y, xs := p.variables[0], p.variables[1:]
	static := formulaOf("", y, xs)
	left, right := formula.Sides(static.Expr.(*ast.Call))
	dynamic := value.NewFormula(ast.NewCall("~", left, ast.NewCall("+", ast.NewCall("L", left), right)), nil)
	changes := value.Map(xs, func(x string) value.Value { return formulaOf("d", y, []string{x}) })
	p.inputs = value.Record(
		value.F("fit", x),
		value.F("names", value.New(p.variables)),
		value.F("formula", static),
		value.F("dynamic", dynamic),
		value.F("variables", formulaOf("", "", p.variables)),
		value.F("changes", value.New(changes).Named(xs...)))
	p.findings = p.opening
	p.parts = []part{
		w.describePart(),
		{"dependence", "Dependence among the units", p.dependence},
		{"homogeneity", "Equal slopes", p.homogeneity},
		w.rootsPart(),
		{"cointegration", "Cointegration", p.cointegration},
		{"estimates", "Estimates", p.estimates},
		{"units", "The units", p.units},
		{"causality", "Causality", p.causality},
	}
	return p.study
}

// rejections names those of Westerlund's tests that reject at 5%.
func (p *panelWriter) rejections() []string {
	return p.rejected(p.result("cointegration"), p.words(p.result("cointegration"), "test"))
}

// doubt says why the long run is not to be interpreted, or is empty.
func (p *panelWriter) doubt() string {
	adjustment := termsIn(p.c, p.fit, fit.Adjustment)
	switch twice := p.twiceIntegrated(p.study); {
	case twice != nil:
		return results.Listed(twice) + " may be I(2)"
	case p.result("cointegration") == nil:
		return "cointegration could not be tested"
	case len(p.rejections()) < 2:
		return "fewer than two of Westerlund's four tests find cointegration at 5%"
	case len(adjustment) > 0 && !(adjustment[0].Estimate < 0 && adjustment[0].Estimate > -2):
		return "by the estimates " + p.variables[0] + " does not settle after a shock"
	}
	return ""
}

func (p *panelWriter) cointegrationSentence() string {
	if found := p.rejections(); len(found) > 0 {
		return fmt.Sprintf("Cointegration is found at 5%% by %d of Westerlund's four tests (%s).",
			len(found), strings.Join(found, ", "))
	}
	return "None of Westerlund's four tests finds cointegration at 5%, which does not prove that there is none."
}

func (p *panelWriter) opening() []string {
	f, _ := fit.Of[fit.Fit](p.c, p.fit)
	regressors := results.Listed(p.variables[1:])
	sample := fit.Headline(p.c, f).Facts[0]
	sentences := []string{
		fmt.Sprintf("The model explains %s by %s, on %s.", p.variables[0], regressors, sample),
	}
	if p.result("cointegration") != nil {
		sentences = append(sentences, p.cointegrationSentence())
	}
	if doubt := p.doubt(); doubt != "" {
		return append(sentences, "The long run is not to be interpreted, as "+doubt+".")
	}
	terms := termsIn(p.c, p.fit, fit.LongRun)
	if errors := p.numbers(p.fit, "jackknife"); len(errors) == len(terms)*len(terms) {
		for j, t := range terms {
			terms[j] = fit.NewTerm(t.Label, t.Estimate, math.Sqrt(errors[j*len(terms)+j]), fit.Normal)
		}
		return append(sentences, p.longRunSentence(p.variables[0], terms), "These errors are the jackknife's.",
			p.poolability())
	}
	return append(sentences, p.longRunSentence(p.variables[0], terms))
}

// poolability reads Hausman's test of the pooled mean group, if there is one.
func (p *panelWriter) poolability() string {
	estimates := cmp.Or(p.result("estimates"), value.Null)
	pValue := p.numbers(value.Get(estimates, "hausman"), "p.value")
	switch {
	case len(pValue) == 0:
		return ""
	case pValue[0] < 0.05:
		return "Hausman's test rejects a common long run (" + pText(pValue[0]) + "), " +
			"which favours the mean group, though it rejects too often."
	}
	return "Hausman's test does not reject a common long run (" + pText(pValue[0]) + ")."
}

func (p *panelWriter) dependence(table value.Value) {
	cd := p.numbers(table, "CD")[0]
	pValue := p.numbers(table, "p.value")[0]
	switch {
	case pValue >= 0.05:
		p.say("The residuals are not shown to be correlated across the units (%s).", pText(pValue))
	case cd < 0:
		p.say("The residuals are negatively correlated across the units (%s); "+
			"cross-section averages do that by construction.", pText(pValue))
	default:
		p.say("The residuals are correlated across the units (%s), so the usual standard errors are too small.",
			pText(pValue))
	}
	p.table("Tests of cross-section dependence", p.shown(table))
}

func (p *panelWriter) homogeneity(table value.Value) {
	if pValue := p.numbers(table, "p.value")[1]; pValue < 0.05 {
		p.say("With a lag of %s among the regressors, the slopes differ among the units (%s), "+
			"which speaks against fixed effects.", p.variables[0], pText(pValue))
	} else {
		p.say("With a lag of %s among the regressors, the slopes are not shown to differ among the units (%s).",
			p.variables[0], pText(pValue))
	}
	doc := p.shown(table)
	doc.Notes = []string{"The p-values are normal and two-sided."}
	p.table("Test of equal slopes", doc)
}

func (p *panelWriter) cointegration(table value.Value) {
	p.say("%s", p.cointegrationSentence())
	p.table("Westerlund's cointegration tests", p.shown(table))
}

func (p *panelWriter) estimates(all value.Value) {
	fits := slices.DeleteFunc(value.Fields(all.(*value.List)), func(f value.Field) bool {
		return f.Name == "hausman"
	})
	s := p.style(fits)
	s.doubted = p.doubt() != ""
	caption, doc := "Estimates for "+p.variables[0], s.sideBySide(p.c, fits)
	doc.Cautions = slices.DeleteFunc(doc.Cautions, func(caution string) bool {
		return slices.ContainsFunc(p.doubts.Cautions, func(told string) bool {
			return strings.HasSuffix(caution, told)
		})
	})
	if doubt := p.doubt(); doubt != "" {
		p.say("The long run is shown for completeness, and is not to be interpreted, as %s.", doubt)
		caption += " (the long run is not to be interpreted)"
	} else {
		p.say("%s", cmp.Or(p.poolability(), "The estimators differ in what the units share."))
	}
	doc.Note("PMG: pooled mean group. MG: mean group. DFE: dynamic fixed effects. " +
		"The adjustment has no stars, as its usual test does not hold.")
	if len(termsIn(p.c, p.fit, fit.Adjustment)) > 0 {
		doc.Note("The error-correction term has the regressors at t, " +
			"so the coefficient of a change at t is not its whole first effect.")
	}
	p.table(caption, doc)
}

func (p *panelWriter) units(own value.Value) {
	shown := p.fit
	if p.words(p.fit, "model")[0] == "dfe" {
		shown = value.Get(p.result("estimates"), "MG")
	}
	units, _ := value.Shape(own)
	first := value.AsFloats(p.c, own)[:units]
	least, most := figures(slices.Min(first)), figures(slices.Max(first))
	if len(termsIn(p.c, shown, fit.Adjustment)) > 0 {
		negative := value.Which(units, func(i int) bool { return first[i] < 0 })
		p.say("The adjustment is negative in %d of the %d units, and runs from %s to %s.",
			len(negative), units, least, most)
	} else {
		p.say("Among the %d units the coefficient of %s runs from %s to %s.",
			units, p.variables[1], least, most)
	}
	p.figure("Each unit's own estimates", shown)
}

func (p *panelWriter) causality(tests value.Value) {
	all := value.Fields(tests.(*value.List))
	var found []string
	for i, test := range all {
		if p.numbers(test.Value, "p.value")[0] < 0.05 {
			found = append(found, test.Name)
		}
		all[i].Name = "From the change in " + test.Name
	}
	if found == nil {
		p.say("By the bootstrap, no regressor's changes are shown at 5%% to help predict those of %s.",
			p.variables[0])
	} else {
		p.say("By the bootstrap at 5%%, changes in %s help to predict those of %s in some units. "+
			"This is about prediction, not cause.", results.Listed(found), p.variables[0])
	}
	doc := stacked(p.c, all)
	doc.Round(reportDigits)
	p.table("Granger tests of the change in "+p.variables[0], doc)
}
