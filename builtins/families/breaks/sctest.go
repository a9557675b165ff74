package breaks

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/breaks"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// asymptoticArg is accepted for scripts written for strucchange.
// The p-values hold for the sample at hand either way.
type asymptoticArg struct {
	Asymptotic bool `arg:"asymptotic = FALSE"`
}

type sctestArgs struct {
	Formula args.Arg `arg:"formula"`
	Type    string   `arg:"type = 'Rec-CUSUM'" of:"Rec-CUSUM OLS-CUSUM Rec-MOSUM OLS-MOSUM Chow supF aveF expF"`
	Window  float64  `arg:"h = 0.15"`
	rangeArgs
	Point args.Arg `arg:"point = 0.5"`
	asymptoticArg
	Data args.Arg `arg:"data = NULL"`
}

func sctest(c *eval.Call, a sctestArgs) value.Value {
	of, doubts := readSubject(a.Formula)
	doubts.Warn(c)
	if a.Point.Has() && a.Type != "Chow" {
		c.Warnf(`point has no effect without type = "Chow"`)
	}
	switch {
	case a.Type == "Chow":
		f, p, err := of.regression().Chow(c.Context(), of.observation(a.Point))
		value.Check(err)
		return record.Encode(fit.NewHTest("Chow test", of.Model, "F",
			diagnose.Test{Statistic: f, P: p, DF: []int{of.K, of.N - 2*of.K}}))
	case slices.Contains(summaryNames, a.Type):
		return a.run(c, of, doubts).htest(c, a.Type, of.Model)
	}
	return record.Encode(newFluctuation(c, of, doubts, a.Type, a.Window).htest(of.Model))
}

func (s *scan) htest(c *eval.Call, kind, data string) value.Value {
	summary := breaks.Summary(slices.Index(summaryNames, kind))
	statistic := summary.Of(s.f)
	test := diagnose.Test{Statistic: statistic, P: s.null(c).P(summary, statistic)}
	return record.Encode(fit.NewHTest(kind+" test", data, kind[:3]+".F", test))
}

type testScanArgs struct {
	Scan *scan  `arg:"x"`
	Type string `arg:"type = c('supF', 'aveF', 'expF')"`
	asymptoticArg
}

func testScan(c *eval.Call, a testScanArgs) value.Value { return a.Scan.htest(c, a.Type, c.Text("x")) }

type fluctuationArg struct {
	Process *fluctuation `arg:"x"`
}

func testFluctuation(c *eval.Call, a fluctuationArg) value.Value {
	return record.Encode(a.Process.htest(c.Text("x")))
}

// bounded is a result that has a boundary.
type bounded interface {
	boundary(c *eval.Call, a boundaryArgs) value.Value
}

func (f *fluctuation) boundary(c *eval.Call, a boundaryArgs) value.Value {
	return f.asSeries(c, f.band(c, a))
}

type pathArgs struct {
	X args.Arg `arg:"x"`
	boundaryArgs
	asymptoticArg
}

func boundary(c *eval.Call, a pathArgs) value.Value {
	return fit.As[bounded](a.X, "a result of Fstats() or efp()").boundary(c, a.boundaryArgs)
}
