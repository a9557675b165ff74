package vars

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// stabilityTests is the result of stability.
type stabilityTests struct {
	Processes record.Named[value.Value] `field:"stability"`
	Names     []string                  `field:"names"`
	// the same paths with their bands, for the report and the chart
	Paths  record.Named[*fit.PathTest] `field:"tests,attr"`
	System *system.Stored              `field:"levels,attr"`
	fit.Doubts
}

func (*stabilityTests) Class() []string { return []string{"varstabil"} }
func (*stabilityTests) Origin() string  { return "a result of stability()" }

type stabilityArgs struct {
	Fit   *varFit `arg:"x"`
	Type  string  `arg:"type = c('OLS-CUSUM', 'Rec-CUSUM', 'OLS-MOSUM', 'Rec-MOSUM')"`
	Share float64 `arg:"h = 0.15"`
}

func stability(c *eval.Call, a stabilityArgs) value.Value {
	f := a.Fit
	ols := value.F("ols", value.Flag(strings.HasPrefix(a.Type, "OLS")))
	test := c.Builtin("sbmosum")
	options := []value.Field{ols, value.F("h", value.Num(a.Share))}
	if strings.HasSuffix(a.Type, "CUSUM") {
		test = c.Builtin("sbcusum")
		options = options[:1]
		if c.Has("h") {
			c.Warnf("h has no effect on a CUSUM")
		}
	}
	s := &stabilityTests{Names: f.Equations.Names, System: f.System, Doubts: f.Doubts}
	for j, name := range s.Names {
		equation := value.F("", f.Equations.Values[j])
		s.Processes.Add(name, c.ApplyNamed(c.Builtin("efp"), equation, value.F("type", value.Str(a.Type)),
			value.F("h", value.Num(a.Share))))
		path := c.ApplyNamed(test, append([]value.Field{equation}, options...)...)
		s.Paths.Add(name, record.Decode[fit.PathTest](c, path))
	}
	return record.Encode(s)
}

// Tests implements fit.Tested.
func (s *stabilityTests) Tests() (tests []fit.Test) {
	for j, path := range s.Paths.Values {
		test := path.Tests()[0]
		test.Method += " for " + s.Paths.Names[j]
		tests = append(tests, test)
	}
	return tests
}

// Report implements fit.Reporter.
func (s *stabilityTests) Report(*eval.Call) *document.Document {
	t := document.New("Statistic", "p-value")
	for _, test := range s.Tests() {
		t.AddRow(test.Method, document.Fixed(test.Statistic, 3), document.P(test.P, document.PDecimals))
	}
	return &document.Document{
		Title:  "Tests of stability",
		Facts:  []string{"H0: stable coefficients"},
		Tables: []*document.Table{t},
	}
}

// Chart implements fit.Charted.
func (s *stabilityTests) Chart(c *eval.Call) *chart.Page {
	page := &chart.Page{}
	for j, path := range s.Paths.Values {
		var rows []int
		for _, observation := range value.AsFloats(c, path.Time) {
			rows = append(rows, max(s.System.Lags+int(observation)-1, 0))
		}
		panel := path.Panel(timeline(c, s.System, rows))
		page.Title, panel.Title = panel.Title, s.Paths.Names[j]
		page.Panels = append(page.Panels, panel)
	}
	return page
}
