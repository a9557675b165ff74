package roots

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// seriesTest is the result of the five tests that have urca's names. Each has only some of the fields.
type seriesTest struct {
	Y          []float64    `field:"y"`
	Type       string       `field:"type,omit"`
	Model      string       `field:"model,omit"`
	Lag        *int         `field:"lag,omit"`
	Lags       *int         `field:"lags,omit"`
	LagsUsed   *int         `field:"lags.used,omit"`
	Statistic  record.Array `field:"teststat"`
	Critical   record.Array `field:"cval"`
	Break      int          `field:"bpoint,omit"`
	Path       []float64    `field:"tstats,omit"`
	Detrended  []float64    `field:"yd,omit"`
	Residuals  []float64    `field:"res,omit"`
	Regression value.Value  `field:"testreg,omit"` // an lm, or its summary
	Name       string       `field:"test.name"`
	P          []float64    `field:"p.value,omit"` // in a summary
	About      about        `field:"about"`
	fit.Doubts
	Classes []string `field:"class,attr"`
}

// about has what the report and the simulation need.
type about struct {
	Series     string           `field:"series"`
	When       value.Value      `field:"when"` // the time of each value
	Span       string           `field:"span"`
	BreakLabel string           `field:"break,omit"`
	Method     unitroot.Method  `field:"method"`
	Terms      unitroot.Terms   `field:"terms"`
	Lags       int              `field:"lags"`
	Criterion  ardl.Criterion   `field:"criterion,omit"` // empty without a search
	BreakIn    unitroot.BreakIn `field:"break.in,omit"`
}

func (*seriesTest) Class() []string { return []string{"urca"} }
func (*seriesTest) Origin() string {
	return "a result of ur.df(), ur.pp(), ur.kpss(), ur.ers() or ur.za()"
}

// Open implements record.Opener.
func (t *seriesTest) Open(r record.Reader) {
	count, length := len(t.Statistic.Data), t.About.When.Len()
	r.Need(count == len(t.rowNames()) && len(t.Critical.Data) == count*len(t.levels()), "teststat or cval")
	r.Need(t.P == nil || len(t.P) == count, "p.value")
	r.Need(max(len(t.Residuals), len(t.Detrended), len(t.Path)) <= length, "res")
	r.Need(t.Break >= 0 && t.Break < length && len(t.Residuals)+len(t.Detrended) > 1, "res or bpoint")
}

func (a about) procedure() unitroot.Procedure {
	return unitroot.Procedure{
		Method:    a.Method,
		Terms:     a.Terms,
		Lags:      a.Lags,
		Search:    a.Criterion != "",
		Criterion: a.Criterion,
		Break:     a.BreakIn,
	}
}

// pValues are those of a summary, or else are simulated now.
func (t *seriesTest) pValues(c *eval.Call) []float64 {
	if t.P != nil {
		return t.P
	}
	return value.Must(t.About.procedure().PValues(c.Context(), t.About.When.Len(), t.Statistic.Data))
}

type summaryArgs struct {
	Test *seriesTest `arg:"object"`
}

func summary(c *eval.Call, a summaryArgs) value.Value {
	a.Test.P = a.Test.pValues(c)
	return record.Overlay(c.Arg("object"), a.Test)
}

// Tests implements fit.Tested. Only a summary has p-values.
func (t *seriesTest) Tests() []fit.Test {
	var tests []fit.Test
	for i, name := range t.rowNames() {
		test := fit.Test{
			Method:    t.Name + " " + name,
			Statistic: t.Statistic.Data[i],
			P:         math.NaN(),
			Parameter: float64(t.lagsUsed()),
		}
		if t.P != nil {
			test.P = t.P[i]
		}
		tests = append(tests, test)
	}
	return tests
}

func (t *seriesTest) lagsUsed() int {
	if t.LagsUsed != nil {
		return *t.LagsUsed
	}
	return t.About.Lags
}

// rowNames name the statistics.
func (t *seriesTest) rowNames() []string {
	switch t.About.Method {
	case unitroot.JointADF:
		return map[unitroot.Terms][]string{
			unitroot.NoConstant: {"tau1"},
			unitroot.Constant:   {"tau2", "phi1"},
			unitroot.Trend:      {"tau3", "phi2", "phi3"},
		}[t.About.Terms]
	case unitroot.CurrentAlpha:
		return []string{"Z-alpha"}
	case unitroot.CurrentTau:
		return []string{"Z-tau"}
	case unitroot.MethodKPSS:
		return []string{"eta"}
	}
	return []string{"tau"}
}

// levels name the critical values, in urca's order.
func (t *seriesTest) levels() []string {
	if t.About.Method == unitroot.MethodKPSS {
		return []string{"10pct", "5pct", "2.5pct", "1pct"}
	}
	return []string{"1pct", "5pct", "10pct"}
}
