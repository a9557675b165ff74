package ardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// front is a fit with the package's names: an rardl, a uecm or a recm. It keeps the fit that it restates.
type front struct {
	Coef record.Named[float64] `field:"coefficients"`
	Cov  record.Matrix         `field:"vcov"`
	DF   int                   `field:"df.residual"`
	// Title and Untested, the coefficient whose usual p-value does not hold, are those of a uecm or a recm.
	Title    []string    `field:"title,omit"`
	Untested string      `field:"untested,omit"`
	Inner    value.Value `field:"regression"` // the ardl fit, or an lm

	regression
}

type regression interface {
	fit.Fit
	fit.Likelihood
	fit.LeastSquares
	fit.Regression
}

type (
	packagedFit  struct{ front }
	unrestricted struct{ front }
	restricted   struct{ front }
)

func (*packagedFit) Class() []string  { return []string{"rardl"} }
func (*unrestricted) Class() []string { return []string{"uecm"} }
func (*restricted) Class() []string   { return []string{"recm"} }
func (*front) Origin() string         { return "a fit from ardl() with order, uecm() or recm()" }

// Open implements record.Opener.
func (f *front) Open(r record.Reader) {
	var ok bool
	r.Need(value.Get(f.Inner, "regression") == value.Null, "regression")
	f.regression, ok = fit.Of[regression](r.Call, f.Inner)
	r.Need(ok && f.Cov.Is(f.Coef.Len(), f.Coef.Len()), "vcov")
}

// Blocks implements fit.Fit.
func (f *front) Blocks() []fit.Block {
	b := fit.NewBlock(f.Coef.Names, f.Coef.Values, f.Cov.Columns(), float64(f.DF))
	if at := slices.Index(f.Coef.Names, f.Untested); at >= 0 {
		b.Terms[at].P = math.NaN()
	}
	return []fit.Block{b}
}

// Heading implements fit.Headed.
func (f *front) Heading(c *eval.Call) (title string, facts []string) {
	if len(f.Title) > 0 {
		return f.Title[0], f.Title[1:]
	}
	doc := fit.Headline(c, f.regression)
	return doc.Title, doc.Facts
}

// Report implements fit.Reporter.
func (f *front) Report(c *eval.Call) *document.Document {
	doc := fit.Summary(c, f)
	switch f.Untested {
	case "":
	case "ect":
		doc.Note("ect is CointEq(-1) in EViews. These errors take the long run as known, so they are too small; to test for a level relationship use ectest().")
	default:
		doc.Note("The usual p-value does not hold for " + f.Untested + "; to test for a level relationship use ectest().")
	}
	return doc
}

// frontMethods are those of a class of front, whose summary has the fields of the regression's.
func frontMethods(class string) []*eval.Builtin {
	methods := []*eval.Builtin{{Name: "summary." + class, Source: `function(object) .front_summary(object)`}}
	if class == "rardl" {
		return methods
	}
	for generic, source := range map[string]string{
		"forecast":  `function(fit, ...) forecast(fit$ardl, ...)`,
		"residuals": `function(object) object$residuals`,
		"fitted":    `function(object) object$fitted.values`,
		"plot":      `function(x, ...) plot(x$regression, ...)`,
	} {
		methods = append(methods, &eval.Builtin{Name: generic + "." + class, Source: source})
	}
	// The other methods of an lm work on the plain regression.
	for _, generic := range []string{"predict", "model.matrix", "anova", "hatvalues", "rstandard", "rstudent", "cooks.distance"} {
		first := "object"
		if slices.Contains([]string{"hatvalues", "rstandard", "rstudent", "cooks.distance"}, generic) {
			first = "model"
		}
		source := fmt.Sprintf("function(%s, ...) %s(%[1]s$regression, ...)", first, generic)
		methods = append(methods, &eval.Builtin{Name: generic + "." + class, Source: source})
	}
	slices.SortFunc(methods, func(a, b *eval.Builtin) int { return strings.Compare(a.Name, b.Name) })
	return methods
}

type caseArgs struct {
	fitArg
	Case bounds.Case `arg:"case"`
}

// inCase gives any fit that is an ARDL model in levels, in a case with the same deterministic terms.
func inCase(c *eval.Call, a caseArgs) value.Value {
	value.Check(a.Case.Check())
	if a.Case.Terms() != a.Fit.Case.Terms() {
		panic(value.Errorf("case %d has other deterministic terms than the fit, which has case %d; fit the model with them", a.Case, a.Fit.Case))
	}
	m := value.Must(a.Fit.Model.WithCase(c.Context(), a.Case))
	value.Check(m.CheckLongRun())
	return record.Encode(a.Fit.Restated(c, m, ardl.Levels))
}

// periodsOf gives the period of each row of a fit's data, which is its trend.
func periodsOf(_ *eval.Call, a fitArg) value.Value {
	data := a.Fit.Model.Data
	periods := make([]int, len(data.Y.Values))
	for position := range periods {
		periods[data.Grid.Row(position)] = data.Grid.Trend(position)
	}
	return value.Ints(periods...)
}
