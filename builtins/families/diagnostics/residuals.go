package diagnostics

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
)

// withoutEnds cuts the missing values that start or end a series, as from diff or lag, and refuses any others.
func withoutEnds(name string, x []float64) []float64 {
	for len(x) > 0 && math.IsNaN(x[len(x)-1]) {
		x = x[:len(x)-1]
	}
	start := max(slices.IndexFunc(x, func(v float64) bool { return !math.IsNaN(v) }), 0)
	if gap := slices.IndexFunc(x[start:], math.IsNaN); gap >= 0 {
		panic(value.Errorf("%s is missing at position %d, inside the series; "+
			"fill the gap, or close it with na.omit()", name, start+gap+1))
	}
	return x[start:]
}

type archArgs struct {
	seriesArg
	Lags   int  `arg:"lags = 12" min:"1"`
	Demean bool `arg:"demean = FALSE"`
}

func archTest(c *eval.Call, a archArgs) value.Value {
	x := withoutEnds(a.X.Name, sample.Single(a.X))
	centre := 0.0
	if a.Demean {
		centre = numeric.Mean(x)
	}
	return a.htest("ARCH LM test", "Chi-squared",
		value.Must(diagnose.ARCHAbout(c.Context(), x, centre, a.Lags)))
}

// durbinWatson is the result of durbinWatsonTest.
type durbinWatson struct {
	Correlation float64 `field:"r"`
	Statistic   float64 `field:"dw"`
	P           float64 `field:"p"`
	Alternative string  `field:"alternative"`
}

func (*durbinWatson) Class() []string { return []string{"durbinWatsonTest"} }
func (*durbinWatson) Origin() string  { return "a result of durbinWatsonTest()" }

// Tests implements fit.Tested.
func (t *durbinWatson) Tests() []fit.Test {
	return []fit.Test{{Method: "Durbin-Watson test", Statistic: t.Statistic, P: t.P, Parameter: math.NaN()}}
}

// Report implements fit.Reporter.
func (t *durbinWatson) Report(*eval.Call) *document.Document {
	table := document.New("Autocorrelation", "DW", "p-value")
	table.AddRow("lag 1", document.Fixed(t.Correlation, 4),
		document.Fixed(t.Statistic, 4), document.P(t.P, document.PDecimals))
	return &document.Document{
		Title:  "Durbin-Watson test",
		Facts:  []string{"Alternative: " + t.Alternative},
		Tables: []*document.Table{table},
	}
}

type carArgs struct {
	Model       args.Arg `arg:"model"`
	Alternative string   `arg:"alternative = c('two.sided', 'positive', 'negative')"`
}

func durbinWatsonTest(c *eval.Call, a carArgs) value.Value {
	if value.IsNumeric(a.Model.Value()) {
		e := withoutEnds(a.Model.Name, sample.Single(a.Model))
		dw, _, err := diagnose.FirstOrder(e)
		return value.Num(value.Must(dw, err))
	}
	var s subject
	s.Read(a.Model)
	sides := map[string]inference.Alternative{
		"two.sided": inference.TwoSided,
		"positive":  inference.Greater,
		"negative":  inference.Less,
	}
	test := s.durbinWatson(c, sides[a.Alternative], s.exactByDefault())
	_, r, err := diagnose.FirstOrder(s.Residuals())
	value.Check(err)
	return record.Encode(&durbinWatson{r, test.Statistic, test.P, a.Alternative})
}

type checkArgs struct {
	Object args.Arg `arg:"object"`
	Lag    *int     `arg:"lag = NULL" min:"1"`
	Test   args.Arg `arg:"test = NULL"`
	Plot   bool     `arg:"plot = TRUE"`
}

// residuals returns a series, and the number of coefficients that were fitted to get it.
func (a checkArgs) residuals(c *eval.Call) (series value.Value, fitted int) {
	x := a.Object.Value()
	if value.Inherits(x, "forecast") && value.Inherits(value.Get(x, "model"), "Arima") {
		x = value.Get(x, "model")
	}
	switch {
	case value.IsNumeric(x):
		return results.Vector(sample.Single(a.Object)).Like(x), 0
	case value.Inherits(x, "Arima"):
		orders := value.AsFloats(c, value.Get(x, "arma")) // p, q, P and Q come first
		return c.Invoke("residuals", x), int(numeric.Sum(orders[:min(len(orders), 4)]))
	}
	design := fit.As[fit.Regression](a.Object,
		"a series, an ARIMA fit, or one equation fitted by least squares").Design(c)
	return c.Invoke("residuals", x), len(design.Columns)
}

// kind is "BG", "LB", or empty for no test.
func (a checkArgs) kind(c *eval.Call) string {
	switch {
	case !a.Test.Given() && fit.Is[fit.Regression](a.Object.Value()):
		return "BG"
	case !a.Test.Given():
		return "LB"
	case sample.IsFalse(a.Test.Value()):
		return ""
	}
	return c.Choice(a.Test.Name, "LB", "BG")
}

func checkResiduals(c *eval.Call, a checkArgs) value.Value {
	series, fitted := a.residuals(c)
	all := value.AsFloats(c, series)
	present := value.Which(len(all), func(i int) bool { return !math.IsNaN(all[i]) })
	if len(present) < 3 {
		panic(a.Object.Refuse("a fit or a series with at least 3 values"))
	}
	if a.Plot {
		graphics.Draw(c, residualPage(c, series, present))
	}
	lag := 10
	if value.Inherits(series, "ts") {
		if frequency := value.AsFloats(c, c.Invoke("frequency", series))[0]; frequency > 1 {
			lag = int(2 * frequency)
		}
	}
	lag = args.Or(a.Lag, max(fitted+3, min(lag, int(math.RoundToEven(float64(len(present))/5)))))

	switch a.kind(c) {
	case "BG":
		var s subject
		s.Read(a.Object)
		return bgtest(c, bgArgs{fitArg: fitArg{s}, Order: lag})
	case "LB":
		e := numeric.Pick(all, present)
		if value.IsNumeric(a.Object.Value()) {
			e = withoutEnds(a.Object.Name, all)
		}
		_, test, err := diagnose.Portmanteau(c.Context(), e, lag, fitted)
		value.Check(err)
		return record.Encode(fit.NewHTest(fmt.Sprintf("Ljung-Box test up to lag %d", lag),
			a.Object.Text(), "Q*", test))
	}
	return nil
}

func residualPage(c *eval.Call, series value.Value, present []int) *chart.Page {
	all := value.AsFloats(c, series)
	line := figure.Counted("observation", numeric.Sequence(1, len(all)))
	if calendar.IsSeries(series) {
		line = figure.Along(c, series)
	}
	e := numeric.Pick(all, present)
	histogram := chart.NewPanel("Histogram", "residual", "").Add(value.Must(chart.Histogram(c.Context(), e)))
	return &chart.Page{
		Cols: 1,
		Panels: []*chart.Panel{
			line.Residuals("Residuals", "", all), figure.Correlogram("Autocorrelations", e), histogram,
		},
	}
}
