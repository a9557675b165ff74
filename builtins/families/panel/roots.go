package panel

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/panel"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// rootArgs are those of unitroots, which hands its call over if it has unit.
type rootArgs struct {
	Data        args.Arg       `arg:"data"`
	Tests       []string       `arg:"tests = NULL"`
	Trend       args.Arg       `arg:"trend = TRUE"`
	Differences int            `arg:"differences = 1" min:"0" max:"2"`
	Lags        args.Arg       `arg:"lags = NA"`
	MaxLags     *int           `arg:"maxlags = NULL" min:"0"`
	Criterion   ardl.Criterion `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
	Time        args.Lazy      `arg:"time = NULL"`
	Variables   args.Arg       `arg:"vars = NULL"`
	BreakModel  args.Arg       `arg:"za.model = NULL"`
	Unit        args.Lazy      `arg:"unit = NULL"`
}

var (
	rootTests = []string{"llc", "ips", "fisher", "cips"}
	rootHeads = []string{"LLC", "IPS", "Fisher", "CIPS"}
	formHeads = []string{"Levels", "First differences", "Second differences"}
	formNames = []string{"level", "diff", "diff2"}
)

// rootRows is the result of unitroots for a panel.
type rootRows struct {
	Variable   []string  `field:"variable"`
	Form       []string  `field:"form"`
	Test       []string  `field:"test"`
	Statistic  []float64 `field:"statistic"`
	P          []float64 `field:"p.value"`
	Lags       []float64 `field:"lags"`
	Conclusion []string  `field:"conclusion"`
}

func (rootRows) Class() []string { return []string{"data.frame"} }

func (a rootArgs) options(c *eval.Call) panel.RootOptions {
	if a.BreakModel.Given() {
		panic(value.Errorf("za.model is for the test za, which a panel does not have; leave it out"))
	}
	if lags := a.Lags.Floats(); len(lags) == 1 && math.IsNaN(lags[0]) {
		return panel.RootOptions{Lags: args.Or(a.MaxLags, defaultMaxLag), Search: true, Criterion: a.Criterion}
	}
	return panel.RootOptions{Lags: c.AtLeast(a.Lags.Name, 0)}
}

// variables are those of vars, or else the numeric columns but unit and time.
func (a rootArgs) variables(c *eval.Call, source *sample.Panel) []ardl.Series {
	if a.Variables.Given() {
		return readVariables(c, source, a.Variables.Name)
	}
	all := source.NumericColumns()
	if all == nil {
		panic(value.Errorf("data has no numeric column to test, beside unit and time"))
	}
	return all
}

func unitRoots(c *eval.Call, a rootArgs) value.Value {
	tests := value.Map(a.Tests, func(name string) string {
		return eval.Choose("tests", strings.ToLower(name), rootTests)
	})
	if len(tests) == 0 {
		tests = rootTests
	}
	o := a.options(c)
	source := sample.OpenPanel(c)
	variables := a.variables(c, source)
	trends := sample.Flags(a.Trend, sample.Names(variables))
	r := newReport("Panel unit root tests", "every unit has a unit root",
		"The p-values are simulated. Only CIPS allows the units to be correlated. "+
			"Lags are the mean over the units.",
		"Levels have an intercept, and any trend; differences only an intercept.")
	r.Add(source.Doubts()...)
	r.Across = &fit.Across{
		Forms: formHeads[:a.Differences+1],
		Tests: value.Map(tests, func(name string) string { return rootHeads[slices.Index(rootTests, name)] }),
	}

	var rows rootRows
	earlier := source.Grid.Earlier(len(source.Unit), 1)
	for v, x := range variables {
		d := rowsOf(source)
		d.Y = x
		var votes []unitroot.Finding
		for form := range a.Differences + 1 {
			o.Trend = form == 0 && trends[v]
			found, s, err := panel.UnitRoots(c.Context(), d, o)
			if err != nil {
				panic(value.Errorf("%s: %w", x.Name, err))
			}
			r.doubt(s, " in "+x.Name)
			if v == 0 && form == 0 {
				r.Facts = append(r.Facts, sampleLine(s))
			}
			votes = append(votes, rows.add(x.Name, form, tests, found)...)
			d.Y.Values = numeric.Minus(d.Y.Values, sample.Layout(earlier).Series(d.Y.Values))
		}
		for len(rows.Conclusion) < len(rows.Variable) {
			rows.Conclusion = append(rows.Conclusion, string(unitroot.Conclude(votes)))
		}
	}
	r.Warn(c)
	return fit.Titled(c, record.Encode(rows), r.About, r.Cautions...)
}

// add appends some tests of a variable after so many differences, and returns their votes.
func (rows *rootRows) add(
	variable string, differences int, tests []string, found *panel.Roots,
) (votes []unitroot.Finding) {
	all := []panel.Test{found.LLC, found.IPS, found.Fisher, found.CIPS}
	for _, name := range tests {
		test := all[slices.Index(rootTests, name)]
		rows.Variable = append(rows.Variable, variable)
		rows.Form = append(rows.Form, formNames[differences])
		rows.Test = append(rows.Test, name)
		rows.Statistic = append(rows.Statistic, test.Statistic)
		rows.P = append(rows.P, test.P)
		rows.Lags = append(rows.Lags, found.Lags)
		votes = append(votes, unitroot.Finding{Differences: differences, P: test.P})
	}
	return votes
}
