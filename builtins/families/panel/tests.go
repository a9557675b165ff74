package panel

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/panel"
)

type hausmanArgs struct {
	A *result `arg:"a"`
	B *result `arg:"b"`
}

func hausman(c *eval.Call, a hausmanArgs) value.Value {
	mean, other := a.A, a.B
	if other.Estimator == panel.MeanGroup {
		mean, other = other, mean
	}
	switch {
	case mean.Estimator != panel.MeanGroup || other.Estimator == panel.MeanGroup:
		panic(value.Errorf(`one fit must have model = "mg", and the other "pmg" or "dfe"`))
	case mean.About.Variables[0] != other.About.Variables[0] ||
		!slices.Equal(mean.longRunNames(), other.longRunNames()):
		panic(value.Errorf("the two fits must have the same response and the same long-run terms"))
	case !slices.Equal(mean.Sizes.Names, other.Sizes.Names) || !slices.Equal(mean.Periods, other.Periods):
		panic(value.Errorf("the two fits must have the same sample, but have %d and %d observations of %d "+
			"and %d units; give both the same lags and subset",
			a.A.N, a.B.N, a.A.Sizes.Len(), a.B.Sizes.Len()))
	}
	efficient := other.longRun()
	if other.About.Standard != nil {
		efficient.Cov = other.About.Standard.Columns()
	}
	statistic, definite, err := panel.Hausman(c.Context(), mean.longRun(), efficient)
	value.Check(err)
	if math.IsNaN(statistic) {
		panic(value.Errorf("the covariance of the mean group is singular; " +
			"the test needs more units than long-run terms"))
	}
	if !definite {
		c.Warnf("the difference of the two covariances is not positive definite, " +
			"so the test uses that of the mean group alone, and rejects less often")
	}
	df := len(efficient.Coef)
	test := fit.NewHTest("Hausman test of a common long run", c.Text("a")+" and "+c.Text("b"), "chi2",
		diagnose.Test{Statistic: statistic, DF: []int{df}, P: dist.PChisq(statistic, float64(df), dist.Upper)})
	test.Alternative = "the units' long runs differ, so that only the mean group is consistent"
	return record.Encode(test)
}

// report gathers what a table of tests prints beside its numbers.
type report struct {
	fit.About
	fit.Doubts
}

func newReport(title, null string, notes ...string) *report {
	return &report{About: fit.About{Title: title, Facts: []string{"H0: " + null}, Notes: notes}}
}

// doubt adds the cautions of a sample. of, if not empty, names its variable.
func (r *report) doubt(s panel.Sample, of string) {
	doubtDropped(&r.Doubts, s.Dropped, of)
	if len(s.Broken) > 0 {
		r.Caution("a gap%s leaves only the longest unbroken stretch of %s", of, someOf(s.Broken))
	}
}

func sampleLine(s panel.Sample) string {
	return fmt.Sprintf("%d units, %d observations, %.3g each on average",
		s.Units, s.Rows, float64(s.Rows)/float64(s.Units))
}

// finish raises the cautions, and returns a data frame that prints as the report.
func (r *report) finish(c *eval.Call, columns ...value.Field) value.Value {
	r.Warn(c)
	return fit.Titled(c, value.FrameOf(columns...), r.About, r.Cautions...)
}

// column takes a number from each of some results.
func column[T any](name string, all []T, of func(T) float64) value.Field {
	return value.F(name, results.Vector(value.Map(all, of)))
}

func xtcd(c *eval.Call, a dataArgs) value.Value {
	r := newReport("Tests of cross-section dependence", "the units are not correlated",
		"CD is normal, and its p-value two-sided; "+
			"LM is chi-squared, and suits only many more periods than units.")
	var variables []panel.Data
	if f, isFit := fit.Of[*result](c, a.Formula.Value()); isFit {
		if c.Has("data") || c.Has("unit") || c.Has("time") {
			panic(value.Errorf("a fit has its own data, unit and time; give it alone"))
		}
		variables = append(variables, f.residuals())
	} else {
		source := sample.OpenPanel(c)
		for _, x := range readVariables(c, source, "formula") {
			d := rowsOf(source)
			d.Y = x
			variables = append(variables, d)
		}
		r.Add(source.Doubts()...)
	}
	tests := value.Map(variables, func(d panel.Data) panel.Dependence {
		test, s, err := panel.CrossDependence(c.Context(), d)
		value.Check(err)
		r.doubt(s, " in "+d.Y.Name)
		if line := sampleLine(s); !slices.Contains(r.Facts, line) {
			r.Facts = append(r.Facts, line)
		}
		return test
	})
	type test = panel.Dependence
	return r.finish(c,
		value.F("variable", value.New(value.Map(variables, func(d panel.Data) string { return d.Y.Name }))),
		column("CD", tests, func(t test) float64 { return t.CD }),
		column("p.value", tests, func(t test) float64 { return twoSided(t.CD) }),
		column("LM", tests, func(t test) float64 { return t.LM }),
		column("LM.p.value", tests, func(t test) float64 {
			return dist.PChisq(t.LM, float64(t.Pairs), dist.Upper)
		}),
		column("scaled.LM", tests, func(t test) float64 { return t.ScaledLM }),
		column("mean.abs.r", tests, func(t test) float64 { return t.MeanAbsolute }))
}

// residuals makes a panel of those of a fit.
func (f *result) residuals() panel.Data {
	d := panel.Data{
		Units:  f.Sizes.Names,
		Period: f.About.Periods,
		Y:      ardl.Series{Name: "residuals", Values: f.Residuals},
	}
	for u, n := range f.Sizes.Values {
		d.Unit = append(d.Unit, slices.Repeat([]int{u}, n)...)
	}
	return d
}

// read gives the data of a test of y ~ x, and adds its cautions to a report.
func (a dataArgs) read(c *eval.Call, r *report) panel.Data {
	source := sample.OpenPanel(c)
	d, _ := readModel(c, source, formula.Arg(c, a.Formula.Name),
		sample.Advice{OwnLags: "for its lag write L()"})
	r.Title += " of " + d.Y.Name + " on " + strings.Join(sample.Names(d.X), ", ")
	r.Add(source.Doubts()...)
	return d
}

// table ends a report of some tests, with or without the column z.
func (r *report) table(c *eval.Call, tests []panel.Test, s panel.Sample, withZ bool) value.Value {
	r.doubt(s, "")
	r.Facts = append(r.Facts, sampleLine(s))
	columns := []value.Field{
		value.F("test", value.New(value.Map(tests, func(t panel.Test) string { return t.Name }))),
		column("statistic", tests, func(t panel.Test) float64 { return t.Statistic }),
	}
	if withZ {
		columns = append(columns, column("z", tests, func(t panel.Test) float64 { return t.Z }))
	}
	return r.finish(c, append(columns, column("p.value", tests, func(t panel.Test) float64 { return t.P }))...)
}

func xthst(c *eval.Call, a dataArgs) value.Value {
	r := newReport("Test of equal slopes", "all units have the same slopes",
		"The p-values are normal and two-sided. The errors must not be autocorrelated: if they are, add L(y).")
	h, s, err := panel.SlopeHomogeneity(c.Context(), a.read(c, r))
	value.Check(err)
	tests := []panel.Test{
		{Name: "Delta", Statistic: h.Delta, P: twoSided(h.Delta)},
		{Name: "adjusted Delta", Statistic: h.Adjusted, P: twoSided(h.Adjusted)},
	}
	return r.table(c, tests, s, false)
}

type drawsArg struct {
	Draws int `arg:"bootstrap = 999" min:"0" max:"1000000"`
}

// note says where the p-values of some statistics come from.
func (a drawsArg) note(of string) string {
	if a.Draws == 0 {
		return "NA: " + of + " needs the bootstrap."
	}
	return fmt.Sprintf("%s comes from %s of a wild bootstrap, which allows for correlated units.",
		strings.ToUpper(of[:1])+of[1:], results.Counted(a.Draws, "draw"))
}

type cointArgs struct {
	Case      bounds.Case `arg:"case = 3"`
	Bandwidth int         `arg:"bandwidth = 2" min:"0"`
	drawsArg
}

type cointTest func(context.Context, panel.Data, panel.CointOptions) ([]panel.Test, panel.Sample, error)

func (a cointArgs) run(
	c *eval.Call, data dataArgs, r *report, test cointTest, lags []int, leads int,
) value.Value {
	o := panel.CointOptions{Lags: lags, Leads: leads, Case: a.Case, Bandwidth: a.Bandwidth, Draws: a.Draws}
	tests, s, err := test(c.Context(), data.read(c, r), o)
	value.Check(err)
	r.Facts = append(r.Facts, levels.CaseLine(a.Case))
	r.Notes = append(r.Notes, a.note("each z and p-value"))
	return r.table(c, tests, s, true)
}

type westArgs struct {
	dataArgs
	Lags  []int `arg:"lags = 1"`
	Leads int   `arg:"leads = 0" min:"0"`
	cointArgs
}

func xtwest(c *eval.Call, a westArgs) value.Value {
	r := newReport("Westerlund's tests", "no cointegration",
		"Gt and Ga reject if some unit corrects its error; Pt and Pa if the panel as a whole does.")
	return a.run(c, a.dataArgs, r, panel.Westerlund, a.Lags, a.Leads)
}

type lagsArgs struct {
	dataArgs
	Lags int `arg:"lags = 1" min:"0"`
}

type residualArgs struct {
	lagsArgs
	cointArgs
}

func xtcointtest(c *eval.Call, a residualArgs) value.Value {
	r := newReport("Pedroni's and Kao's tests", "no cointegration",
		"Pedroni's statistics are not standardised. panel v rejects if large, and the others if small.")
	return a.run(c, a.dataArgs, r, panel.Residual, []int{a.Lags}, 0)
}

type causeArgs struct {
	lagsArgs
	drawsArg
}

func xtgcause(c *eval.Call, a causeArgs) value.Value {
	r := newReport("Granger tests", "in no unit does the regressor help to predict the response",
		a.note("the p-value of W-bar"),
		"The others are normal and two-sided, and need independent units. All need stationary series.")
	tests, s, err := panel.Causality(c.Context(), a.read(c, r), a.Lags, a.Draws)
	value.Check(err)
	return r.table(c, tests, s, false)
}
