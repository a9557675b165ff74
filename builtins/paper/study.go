package paper

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// study is the whole analysis around one fit.
type study struct {
	// compute names the function of the standard library that gives a part from its name,
	// from inputs and from the earlier parts.
	compute string
	inputs  value.Value
	parts   []part
	// findings gives the opening sentences.
	findings func() []string
	sources  string

	results record.Named[value.Value] // of the parts; text for one that cannot be computed
}

// part is one table or figure.
type part struct {
	name, heading string
	// write adds the sentence that reads the part's result, and then that result.
	write func(result value.Value)
}

// result is that of a part, or nil if it could not be computed.
func (s *study) result(name string) value.Value {
	if result, _ := s.results.Get(name); result != nil && result.Kind() != value.KindCharacter {
		return result
	}
	return nil
}

// computed is the result of a part, or the reason why there is none. Any resampling is the same in each report.
func (s *study) computed(c *eval.Call, name string) (result value.Value) {
	const seed = 1
	failure := c.Try(func() {
		random.Aside(c.Thread, seed, func() {
			result = c.Invoke(s.compute, value.Str(name), s.inputs, record.Encode(s.results))
		})
	})
	if failure != nil {
		return value.Str(failure.Message)
	}
	return result
}

// study writes the findings and the cautions, then each part, then how it was made.
func (w *writer) study(x value.Value, s *study) record.Named[value.Value] {
	c := w.c
	var doubts fit.Doubts
	doubts.Add(fit.CautionsOf(x)...)
	for _, p := range s.parts {
		result := s.computed(c, p.name)
		s.results.Add(p.name, result)
		doubts.Add(fit.CautionsOf(result)...)
		w.progress.Add(w.share / float64(2*len(s.parts)))
	}

	w.Heading("Findings")
	w.say("%s", strings.Join(s.findings(), " "))
	for _, caution := range doubts.Cautions {
		w.say("Caution: %s.", strings.TrimSuffix(caution, "."))
	}
	w.doubts.Add(doubts.Cautions...)
	for i, p := range s.parts {
		w.Heading(p.heading)
		if reason, failed := s.results.Values[i].(*value.Character); failed {
			w.say("Not computed: %s.", strings.TrimRight(strings.Join(reason.Data, " "), ".?"))
		} else {
			p.write(s.results.Values[i])
		}
		w.progress.Add(w.share / float64(2*len(s.parts)))
	}

	w.adviseLabels(s)

	w.Heading("How this was computed")
	if call, ok := value.Get(x, "call").(*value.Language); ok {
		w.Say("Call: " + ast.Deparse(call.Expr))
	}
	if f, ok := fit.Of[fit.Fit](c, x); ok {
		w.say("%s.", strings.Join(fit.Headline(c, f).Facts, ". "))
	}
	w.Say("Methods: " + s.sources)
	return s.results
}

// shown is the document of a part, without the cautions, which open the report.
func (w *writer) shown(result value.Value) *document.Document {
	doc := w.documentOf(result)
	doc.Cautions = nil
	return doc
}

// words and numbers read a field of a result, or a column of a data frame.
func (w *writer) words(result value.Value, field string) []string {
	return value.AsStrings(w.c, value.Get(result, field))
}

func (w *writer) numbers(result value.Value, field string) []float64 {
	return value.AsFloats(w.c, value.Get(result, field))
}

// rejected lists the words of one column in the rows of a table of tests whose p-value is below 5%.
func (w *writer) rejected(table value.Value, words []string) []string {
	p := w.numbers(table, "p.value")
	return numeric.Pick(words, value.Which(min(len(p), len(words)), func(i int) bool { return p[i] < 0.05 }))
}

// pText writes a p-value within a sentence.
func pText(p float64) string { return "p " + document.PEquals(p, document.PDecimals) }

// figures writes a number with three significant digits.
func figures(x float64) string {
	decimals := 2 - int(math.Floor(math.Log10(math.Abs(x))))
	if !numeric.Finite(x) || x == 0 || decimals > 6 {
		return strings.ReplaceAll(strconv.FormatFloat(x, 'g', 3, 64), "-", "−")
	}
	return strings.ReplaceAll(strconv.FormatFloat(x, 'f', max(decimals, 0), 64), "-", "−")
}

// plainName is that of a column for a term, which has no backticks.
func plainName(term string) string { return strings.ReplaceAll(term, "`", "") }

// formulaOf makes y ~ a + b of some columns, each in a call of wrap if that is not empty. y may be empty.
func formulaOf(wrap, y string, xs []string) *value.Language {
	term := func(name string) ast.Expr {
		if wrap == "" {
			return &ast.Name{Name: name}
		}
		return ast.NewCall(wrap, &ast.Name{Name: name})
	}
	right := term(xs[0])
	for _, x := range xs[1:] {
		right = ast.NewCall("+", right, term(x))
	}
	if y == "" {
		return value.NewFormula(ast.NewCall("~", right), nil)
	}
	return value.NewFormula(ast.NewCall("~", term(y), right), nil)
}

// describePart is the first of every study.
func (w *writer) describePart() part {
	return part{"description", "The data", func(table value.Value) {
		if skewed := w.rejected(table, value.RowNames(table)); len(skewed) > 0 {
			w.say("In the sample, normality is rejected at 5%% for %s; "+
				"the model does not need its variables to be normal.", results.Listed(skewed))
		} else {
			w.say("In the sample, normality is rejected at 5%% for no variable.")
		}
		w.table("Descriptive statistics", w.shown(table))
	}}
}

// rootsPart reads a table of unitroots.
func (w *writer) rootsPart() part {
	return part{"unitroots", "Unit roots", func(table value.Value) {
		orders := w.ordersOf(table)
		var readings []string
		for i, order := range orders.Names {
			verb := " looks "
			if len(orders.Values[i]) > 1 {
				verb = " look "
			}
			reading := results.Listed(orders.Values[i]) + verb + order
			switch order {
			case "unclear":
				reading = "the tests disagree on " + results.Listed(orders.Values[i])
			case "possibly I(2)":
				reading = results.Listed(orders.Values[i]) + " may be I(2)"
			}
			readings = append(readings, reading)
		}
		w.say("At 5%%, %s.", strings.Join(readings, "; "))
		doc := w.shown(table)
		w.table(doc.Title, doc)
	}}
}

// ordersOf lists the variables by the conclusion of a table of unitroots.
func (w *writer) ordersOf(table value.Value) (orders record.Named[[]string]) {
	variables := w.words(table, "variable")
	for row, order := range w.words(table, "conclusion") {
		if !slices.Contains(orders.Names, order) {
			orders.Add(order, nil)
		}
		if own := &orders.Values[slices.Index(orders.Names, order)]; !slices.Contains(*own, variables[row]) {
			*own = append(*own, variables[row])
		}
	}
	return orders
}

// twiceIntegrated lists the variables of a study that may be I(2).
func (w *writer) twiceIntegrated(s *study) []string {
	if s.result("unitroots") == nil {
		return nil
	}
	variables, _ := w.ordersOf(s.result("unitroots")).Get("possibly I(2)")
	return variables
}

// longRunSentence reads the long-run terms of a fit whose response is y.
func (w *writer) longRunSentence(y string, terms []fit.Term) string {
	var effects, unsure []string
	for _, t := range terms {
		switch {
		case t.Label == "(Intercept)" || t.Label == "trend":
		case t.StarP() < 0.05:
			effects = append(effects, w.effect(y, t))
		default:
			unsure = append(unsure, t.Label)
		}
	}
	var sentences []string
	if effects != nil {
		sentences = append(sentences, "In the long run, "+strings.Join(effects, "; ")+".")
	}
	if unsure != nil {
		sentences = append(sentences,
			"The data do not tell the long-run coefficient from zero at 5% for "+results.Listed(unsure)+".")
	}
	return strings.Join(sentences, " ")
}

// effect reads one long-run coefficient. Between two logarithms it is an elasticity.
func (w *writer) effect(y string, t fit.Term) string {
	direction := "rise"
	if t.Estimate < 0 {
		direction = "fall"
	}
	size, se := figures(math.Abs(t.Estimate)), figures(t.SE)
	cause, causeLogged := w.logged(t.Label)
	if response, responseLogged := w.logged(y); causeLogged && responseLogged {
		return fmt.Sprintf("a lasting rise of 1%% in %s goes with a %s of about %s%% in %s (standard error %s)",
			cause, direction, size, response, se)
	}
	return fmt.Sprintf("a lasting rise of 1 in %s goes with a %s of %s in %s (standard error %s)",
		t.Label, direction, size, y, se)
}

var logarithm = lazy.Regexp("^log\\((`[^`]+`|[^(),]+)\\)$")

// logged gives the variable of a term that is its natural
// logarithm, unless the user has a label for the whole term.
func (w *writer) logged(term string) (variable string, ok bool) {
	parts := logarithm().FindStringSubmatch(term)
	if parts == nil || slices.Contains(w.names.Names, plainName(term)) {
		return "", false
	}
	return parts[1], true
}

// termsIn picks the terms of one part of a fit.
func termsIn(c *eval.Call, x value.Value, part string) []fit.Term {
	f, _ := fit.Of[fit.Fit](c, x)
	return slices.DeleteFunc(f.Blocks()[0].Terms, func(t fit.Term) bool { return t.Part != part })
}

const notToInterpret = " (not to be interpreted)"

// adviseLabels tells the user how to shorten the names of the variables, if they crowd the report.
func (w *writer) adviseLabels(s *study) {
	const longName = 30
	if s.result("description") == nil {
		return
	}
	for _, name := range value.RowNames(s.result("description")) {
		if variable, ok := w.logged(name); ok {
			name = variable
		}
		if format.Width(w.text(name)) > longName {
			w.c.Notef(`Note: long names crowd the report; `+
				`give short ones, as in labels = c(%q = "Short name").`, name)
			return
		}
	}
}
