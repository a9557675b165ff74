package ardl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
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
	Title    []string     `field:"title,omit"`
	Untested string       `field:"untested,omit"`
	Case     int          `field:"case,omit"`
	Frame    record.Frame `field:"model"`      // the response, and the columns but for the intercept
	Inner    value.Value  `field:"regression"` // the ardl fit, or an lm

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
	r.Need(f.Frame.Rows() == f.Nobs() && f.Frame.Len() > 0, "model")
	r.Need(f.Frame.Len() == f.Coef.Len() || f.Frame.Len() == f.Coef.Len()+1, "model")
}

// Design implements fit.Regression. It has the names, the order and the trend of the coefficients.
func (f *front) Design(c *eval.Call) *fit.Design {
	design := *f.regression.Design(c)
	design.Names, design.Columns = f.Coef.Names, f.Frame.Values[1:]
	if len(design.Columns) < f.Coef.Len() {
		design.Columns = append([][]float64{slices.Repeat([]float64{1}, f.Nobs())}, design.Columns...)
	}
	design.Shown, design.Carry = nil, nil
	return &design
}

// Blocks implements fit.Fit.
func (f *front) Blocks() []fit.Block {
	b := fit.NewBlock(f.Coef.Names, f.Coef.Values, f.Cov.Columns(), float64(f.DF))
	if at := slices.Index(f.Coef.Names, f.Untested); at >= 0 {
		b.Terms[at].P = value.NAReal
	}
	return []fit.Block{b}
}

// Heading implements fit.Headed.
func (f *front) Heading(c *eval.Call) (title string, facts []string) {
	if len(f.Title) > 0 {
		return f.Title[0], []string{levels.CaseLine(bounds.Case(f.Case))}
	}
	doc := fit.Headline(c, f.regression)
	return doc.Title, doc.Facts
}

// Report implements fit.Reporter.
func (f *front) Report(c *eval.Call) *document.Document {
	doc := fit.Summary(c, f)
	if f.Untested != "" {
		doc.Note(f.caveat())
	}
	return doc
}

func (f *front) restated() *front { return f }

// caveat says why a coefficient has no p-value.
func (f *front) caveat() string {
	const instead = "; to test for a level relationship use ectest()."
	if f.Untested == "ect" {
		return "ect is CointEq(-1) in EViews. These errors take the long run as known, so they are too small" +
			instead
	}
	return "The usual p-value does not hold for " + f.Untested + instead
}

// frontMethods are those of a class of front, whose summary has the fields of the regression's.
func frontMethods(class string) []*eval.Builtin {
	methods := []*eval.Builtin{
		{Name: "summary." + class, Source: `function(object) .front_summary(object)`},
		{Name: "roots." + class, Source: `function(x, modulus = TRUE) roots(x$ardl, modulus)`},
		{Name: "extractAIC." + class, Source: `function(fit, ...) extractAIC(.plain_lm(fit), ...)`},
		{
			Name:   "anova." + class,
			Source: `function(object, ...) do.call(anova, lapply(list(object, ...), .plain_lm))`,
		},
	}
	// The methods that only an lm has work on the plain regression.
	for _, generic := range []string{"hatvalues", "rstandard", "rstudent", "cooks.distance"} {
		source := fmt.Sprintf("function(model, ...) %s(.plain_lm(model), ...)", generic)
		methods = append(methods, &eval.Builtin{Name: generic + "." + class, Source: source})
	}
	if class == "rardl" {
		return methods
	}
	methods = append(methods, &eval.Builtin{
		Name:   "print.summary." + class,
		Params: "x, digits = NULL, signif.stars = NULL",
		Fn:     printCorrection,
	})
	for _, method := range [][2]string{
		{"fitted", `function(object) object$fitted.values`},
		{"forecast", `function(fit, ...) forecast(fit$ardl, ...)`},
		{"formula", `function(x) x$full_formula`},
		{"model.matrix", `function(object) model.matrix.rardl(object)`},
		{"plot", `function(x, ...) plot(x$regression, ...)`},
		{"predict", `function(object, ...) predict(object$regression, ...)`},
		{"residuals", `function(object) object$residuals`},
	} {
		methods = append(methods, &eval.Builtin{Name: method[0] + "." + class, Source: method[1]})
	}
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
		panic(value.Errorf("case %d has other deterministic terms than the fit, which has case %d; "+
			"fit the model with them", a.Case, a.Fit.Case))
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

// covarianceArgs are a fit, and a covariance of its coefficients in levels.
type covarianceArgs struct {
	fitArg
	Cov args.Arg `arg:"vcov_matrix"`
}

func (a covarianceArgs) columns() [][]float64 {
	cells := a.Cov.Floats()
	k := len(a.Fit.Model.Coef)
	if len(cells) != k*k || numeric.FirstNotFinite(cells) >= 0 {
		panic(a.Cov.Refuse("a matrix of finite numbers, with a row and a column for each coefficient"))
	}
	return slices.Collect(slices.Chunk(cells, k))
}

type effectsArgs struct {
	covarianceArgs
	H int `arg:"h" min:"0"`
}

// effects gives the multipliers of each term, as a list of lists.
func effects(c *eval.Call, a effectsArgs) value.Value {
	var terms []value.Field
	for _, e := range value.Must(a.Fit.Model.Effects(c.Context(), a.H, a.columns())) {
		terms = append(terms, value.F(e.Name, value.Record(
			value.F("delay", value.New(e.Delay)), value.F("delay_se", value.New(e.DelaySE)),
			value.F("interim", value.New(e.Interim)),
			value.F("long", value.Num(e.LongRun)), value.F("long_se", value.Num(e.LongRunSE)),
		)))
	}
	return value.Record(terms...)
}

// waldBounds gives the statistics of the bounds test under a covariance.
func waldBounds(c *eval.Call, a covarianceArgs) value.Value {
	f, t, err := a.Fit.Model.WaldBounds(c.Context(), a.columns())
	value.Check(err)
	return value.Nums(f, t).Named("F", "t")
}

// printCorrection prints the summary of a uecm or a recm, with its table as R prints that of an lm.
func printCorrection(c *eval.Call) value.Value {
	correction, ok := fit.Of[interface{ restated() *front }](c, value.Get(c.Arg("x"), "fit"))
	if !ok {
		panic(c.Refuse("x", "the summary of a uecm or a recm"))
	}
	f := correction.restated()
	title, facts := f.Heading(c)
	c.Print(strings.Join(append([]string{title}, facts...), "\n") + "\n\n")

	table := f.Blocks()[0].Table()
	style := regress.CoefStyleFor(c, table)
	style.NA, style.Legend = "", false
	style.Print(c.Thread, regress.ReportPrinter(c), table)

	rest := &document.Document{}
	rest.Note(f.caveat(), "")
	if style.Stars {
		rest.Note("Signif. codes: *** p < 0.001, ** p < 0.01, * p < 0.05, . p < 0.1")
	}
	rest.Note(fit.Summary(c, f).Notes...)
	c.Print("\n")
	return fit.ShowAsIs(c, rest)
}
