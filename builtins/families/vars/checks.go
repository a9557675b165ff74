package vars

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// checks is the result of a test of the residuals. Each test fills its own fields.
type checks struct {
	Residuals    record.Matrix            `field:"resid"`
	Serial       *fit.HTest               `field:"serial,omit"`
	NormalSingle *record.Named[fit.HTest] `field:"jb.uni,omit"`
	Normal       *record.Named[fit.HTest] `field:"jb.mul,omit"`
	ARCHSingle   *record.Named[fit.HTest] `field:"arch.uni,omit"`
	ARCH         *fit.HTest               `field:"arch.mul,omit"`
	Null         string                   `field:"null,attr"`
	System       *system.Stored           `field:"levels,attr"`
	fit.Doubts
}

func (*checks) Class() []string { return []string{"varcheck"} }
func (*checks) Origin() string  { return "a test of the residuals of a VAR" }

// Open implements record.Opener.
func (k *checks) Open(r record.Reader) {
	r.Need(k.Residuals.Is(len(k.System.Sample()), k.System.Y.Cols), "resid")
	for _, t := range k.all() {
		r.Need(t.Statistic.Len() == 1 && t.P != nil, "statistic")
	}
}

func (s subject) newChecks(null string) *checks {
	return &checks{
		Residuals: record.ByColumns(s.Residuals, nil, s.Variables()),
		Null:      null,
		System:    s.stored,
		Doubts:    s.doubts,
	}
}

func (s subject) htest(method string, t diagnose.Test) fit.HTest {
	statistic := "Chi-squared"
	if len(t.DF) == 2 {
		statistic = "F statistic"
	}
	return fit.NewHTest(method, "residuals of "+s.name, statistic, t)
}

// eachVariable runs a test on the residuals of each equation.
func (s subject) eachVariable(
	method string, test func(e []float64) (diagnose.Test, error),
) *record.Named[fit.HTest] {
	var all record.Named[fit.HTest]
	for j, name := range s.Variables() {
		all.Add(name, s.htest(method+" for "+name, value.Must(test(s.Residuals[j]))))
	}
	return &all
}

type serialArgs struct {
	systemArg
	PortmanteauLags int    `arg:"lags.pt = 16" min:"1"`
	AddedLags       int    `arg:"lags.bg = 5" min:"1"`
	Type            string `arg:"type = c('PT.asymptotic', 'PT.adjusted', 'BG', 'ES')"`
}

func serialTest(c *eval.Call, a serialArgs) value.Value {
	s, used, unused := a.Fit, "lags.pt", "lags.bg"
	var test diagnose.Test
	var err error
	if a.Type == "BG" || a.Type == "ES" {
		used, unused = unused, used
		test, err = s.BreuschGodfrey(c.Context(), a.AddedLags, a.Type == "ES")
	} else {
		test, err = s.Portmanteau(c.Context(), a.PortmanteauLags, a.Type == "PT.adjusted")
	}
	checkLags(used, err)
	if c.Has(unused) && !c.Has(used) {
		c.Warnf("%s has no effect on the test %q, whose lags are in %s", unused, a.Type, used)
	}
	method := map[string]string{
		"PT.asymptotic": "Portmanteau test", "PT.adjusted": "Adjusted portmanteau test",
		"BG": "Breusch-Godfrey LM test", "ES": "Edgerton-Shukur F test",
	}[a.Type]
	k := s.newChecks("no serial correlation up to lag " + fmt.Sprint(c.Int(used)))
	k.Serial = new(s.htest(method, test))
	return record.Encode(k)
}

// checkLags names the argument in an error about the lags of a test.
func checkLags(param string, err error) {
	if err != nil {
		value.Check(fmt.Errorf("%s: %w", param, err))
	}
}

type normalityArgs struct {
	systemArg
	JointOnly bool `arg:"multivariate.only = TRUE"`
}

func normalityTest(c *eval.Call, a normalityArgs) value.Value {
	s := a.Fit
	joint, skewness, kurtosis, err := s.Normality(c.Context())
	value.Check(err)
	k := s.newChecks("normal errors")
	k.Normal = new(record.Name([]string{"JB", "Skewness", "Kurtosis"}, []fit.HTest{
		s.htest("Multivariate Jarque-Bera test", joint), s.htest("Skewness alone", skewness),
		s.htest("Kurtosis alone", kurtosis),
	}))
	if !a.JointOnly {
		k.NormalSingle = s.eachVariable("Jarque-Bera test", diagnose.JarqueBera)
	}
	return record.Encode(k)
}

type archArgs struct {
	systemArg
	SingleLags int  `arg:"lags.single = 16" min:"1"`
	JointLags  int  `arg:"lags.multi = 5" min:"1"`
	JointOnly  bool `arg:"multivariate.only = TRUE"`
}

func archTest(c *eval.Call, a archArgs) value.Value {
	s := a.Fit
	test, err := s.ARCH(c.Context(), a.JointLags)
	checkLags("lags.multi", err)
	k := s.newChecks("no clusters of variance")
	k.ARCH = new(s.htest("Multivariate ARCH test", test))
	if !a.JointOnly {
		k.ARCHSingle = s.eachVariable("ARCH test", func(e []float64) (diagnose.Test, error) {
			test, err := diagnose.ARCH(c.Context(), e, a.SingleLags)
			checkLags("lags.single", err)
			return test, nil
		})
	} else if c.Has("lags.single") {
		c.Warnf("lags.single has no effect without multivariate.only = FALSE")
	}
	return record.Encode(k)
}

func (k *checks) all() (tests []fit.HTest) {
	for _, test := range []*fit.HTest{k.Serial, k.ARCH} {
		if test != nil {
			tests = append(tests, *test)
		}
	}
	for _, several := range []*record.Named[fit.HTest]{k.Normal, k.NormalSingle, k.ARCHSingle} {
		if several != nil {
			tests = append(tests, several.Values...)
		}
	}
	return tests
}

// Tests implements fit.Tested.
func (k *checks) Tests() []fit.Test { return slices.Concat(value.Map(k.all(), fit.HTest.Tests)...) }

// Report implements fit.Reporter.
func (k *checks) Report(*eval.Call) *document.Document {
	t := document.New("Statistic", "df", "p-value")
	for _, test := range k.all() {
		df := results.JoinInts(value.Map(test.Parameter.Values, func(df float64) int { return int(df) }), ", ")
		t.AddRow(test.Method, document.Fixed(test.Statistic.Values[0], 3), document.Text(df),
			document.P(*test.P, document.PDecimals))
	}
	return &document.Document{
		Title:  "Tests of the residuals",
		Facts:  []string{"H0: " + k.Null},
		Tables: []*document.Table{t},
	}
}

// Chart implements fit.Charted.
func (k *checks) Chart(c *eval.Call) *chart.Page {
	line := timeline(c, k.System, k.System.Sample())
	page := &chart.Page{Cols: 2}
	for j, name := range k.System.Y.ColNames {
		e := k.Residuals.Column(j)
		correlogram := figure.Correlogram("Their autocorrelations", e)
		correlogram.Y.Label = ""
		page.Panels = append(page.Panels, line.Residuals("Residuals of "+name, "", e), correlogram)
	}
	return page
}
