package vars

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/vars"
)

type grangerArgs struct {
	Model args.Arg `arg:"model"`
	system.GrangerArgs
}

func granger(c *eval.Call, a grangerArgs) value.Value {
	if a.Vcov.Given() && !slices.Equal(a.Vcov.Strings(), []string{"ols"}) {
		panic(value.Errorf("vcov is only for a feVAR; " +
			"leave it out, or test one equation with linearHypothesis()"))
	}
	m, doubts := a.model(c)
	extra := a.extraLags(c, m)
	tester := value.Must(m.Causality(c.Context(), extra))
	df := tester.DF
	if a.Joint {
		df *= m.K()
	}
	names := m.Variables()
	rows := system.Causality{Lags: m.Lags}
	for _, h := range a.hypotheses(names) {
		wald := value.Must(tester.Test(c.Context(), h))
		f := vars.FTest(wald, df)
		rows.Add(system.Joined(names, h.From), system.Joined(names, h.To), f.Statistic, f.DF[0], df, f.P)
		rows.Chisq = append(rows.Chisq, wald.Statistic)
		rows.PChisq = append(rows.PChisq, wald.P)
		if a.Bootstrap > 0 {
			seed := random.Stream(c.Thread).Uint64()
			rows.PBoot = append(rows.PBoot, value.Must(tester.Bootstrap(c.Context(), h, a.Bootstrap, seed)))
		}
	}
	return rows.Titled(c, a.about(m, tester, extra), doubts.Cautions)
}

// model reads a fitted system, or fits a VAR to data or to the series of an ARDL model.
func (a grangerArgs) model(c *eval.Call) (*vars.Model, fit.Doubts) {
	x := a.Model.Value()
	if fit.Is[system.Fit](x) {
		var s subject
		s.Read(a.Model)
		if a.Lags != nil && *a.Lags != s.Lags {
			panic(value.Errorf("lags is %d, but the model has order %d; leave lags out, or give the data",
				*a.Lags, s.Lags))
		}
		return s.Model, s.doubts
	}
	spec := vars.Spec{Lags: args.Or(a.Lags, 4), Terms: vars.Terms{Constant: true}}
	var doubts fit.Doubts
	if fit.Known(x) {
		model, _ := fit.As[fit.Dynamic](a.Model, "data, a system such as a fit from VAR(), or an ARDL model").
			ARDL(c)
		data := seriesOf(model)
		if a.Lags == nil {
			spec.Lags = value.Must(vars.Select(c.Context(), data, spec)).Best[vars.SC]
		}
		doubts.Add(fit.CautionsOf(x)...)
		return value.Must(vars.Fit(c.Context(), data, spec)), doubts
	}
	in := readInput(c, a.Model)
	if a.Lags == nil {
		var found *vars.Selection
		found, doubts = in.search(c, spec, "give the order in lags")
		spec.Lags = found.Best[vars.SC]
	}
	m := value.Must(vars.Fit(c.Context(), in.Data, spec))
	doubts.Add(in.doubts(spec.Lags).Cautions...)
	doubts.Warn(c)
	return m, doubts
}

// seriesOf gives y and the regressors of an ARDL model, from the earliest row that its lags use to its last.
func seriesOf(m *ardl.Model) vars.Data {
	all := append([]ardl.Series{m.Data.Y}, m.Data.X...)
	longest := slices.Max(value.Map(value.Span(0, len(all)), m.Order))
	grid := m.Data.Grid
	series := system.InOrder(all, nil, grid, nil).Around(grid, m.Sample, longest)
	if span := grid.Period(series.First+series.Rows()-1) - grid.Period(series.First); span != series.Rows()-1 {
		panic(value.Errorf("the fit skips a period, which a VAR cannot; " +
			"give granger() the data on one side of the gap"))
	}
	data, _, err := series.Trim()
	value.Check(err)
	return data
}

func (a grangerArgs) extraLags(c *eval.Call, m *vars.Model) int {
	switch {
	case a.Method == "granger" && c.Has("dmax"):
		c.Warnf(`dmax has no effect without method = "toda-yamamoto"`)
	case a.Method == "granger":
	case m.Rank > 0:
		panic(value.Errorf("the test of Toda and Yamamoto needs a VAR in levels; " +
			"give the data, or a fit from VAR()"))
	default:
		return a.MaxOrder
	}
	return 0
}

// hypotheses has one for each pair of different variables, or one for all.
func (a grangerArgs) hypotheses(names []string) (all []vars.Hypothesis) {
	from, to := a.Sides(names, func(side args.Arg) []int { return pick(side, names) })
	if a.Joint {
		return []vars.Hypothesis{{From: from, To: to}}
	}
	for _, cause := range from {
		for _, effect := range to {
			if cause != effect {
				all = append(all, vars.Hypothesis{From: []int{cause}, To: []int{effect}})
			}
		}
	}
	return all
}

func (a grangerArgs) about(m *vars.Model, tester *vars.Causality, extra int) fit.About {
	kind := "Granger"
	lags := results.Counted(m.Lags, "lag")
	switch {
	case a.Method != "granger":
		kind = "Toda-Yamamoto"
		lags = fmt.Sprintf("%s and %d extra", lags, extra)
	case m.Rank > 0:
		kind = "Short-run Granger"
		lags = results.Counted(m.Lags-1, "lagged change")
	}
	about := fit.About{
		Title: fmt.Sprintf("%s causality tests: %s, %s", kind, lags,
			results.Counted(tester.N(), "observation")),
	}
	const fewDF = 40
	if a.Bootstrap == 0 && m.Rank == 0 && tester.DF < fewDF {
		const advice = "With %d residual degrees of freedom these tests reject too often; give bootstrap = 999."
		about.Advice = []string{fmt.Sprintf(advice, tester.DF)}
	}
	return about
}

type causalityArgs struct {
	systemArg
	Cause args.Arg `arg:"cause"`
}

func causality(c *eval.Call, a causalityArgs) value.Value {
	s, names := a.Fit, a.Fit.Variables()
	if s.Rank > 0 {
		panic(value.Errorf("x must be a fit from VAR(); for an error-correction model use granger()"))
	}
	if !a.Cause.Given() {
		panic(value.Errorf("cause is missing; name one or more of %s", strings.Join(names, ", ")))
	}
	h := vars.Hypothesis{From: pick(a.Cause, names)}
	h.To = system.Others(h.From, len(names))
	from := strings.Join(numeric.Pick(names, h.From), " ")
	to := strings.Join(numeric.Pick(names, h.To), " ")
	tester := value.Must(s.Causality(c.Context(), 0))
	lagged := vars.FTest(value.Must(tester.Test(c.Context(), h)), tester.DF*s.K())
	return record.Encode(record.Name([]string{"Granger", "Instant"}, []fit.HTest{
		fit.NewHTest("Granger causality, H0: the past of "+from+" does not help to predict "+to, s.name,
			"F-Test", lagged),
		fit.NewHTest("Instantaneous causality, H0: none between "+from+" and "+to, s.name, "Chi-squared",
			value.Must(s.Instantaneous(c.Context(), h))),
	}))
}
