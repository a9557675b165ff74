package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

var (
	unitRootTests = []string{"adf", "kpss"}
	residualKinds = []string{"residual", "sq.residual"}
)

func testBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "unirootTest", Params: "var.names, unit = NULL, time = NULL, data, box.cox = 1, ndiff = 0, max.nlags = NULL", Fn: unitRoot,
		Doc: "Runs the ADF and KPSS tests on variables of one unit or a panel, transformed as by `feVAR`. The null of ADF is a unit root; that of KPSS is stationarity. " +
			"Both have a constant, and a trend if `ndiff` is 0. Each unit's lag is chosen by AIC up to `max.nlags`. P-values are simulated at each unit's length, with a private seed. " +
			"For a panel, ADF allows for correlated units, and KPSS assumes independent ones.",
		Value:   "For each variable: `statistic`, `lag.selected`, `p.value`, `box.cox`, `ndiff`.",
		Example: "data(usmacro)\nunirootTest(c(\"unemp\", \"infl\"), time = \"date\", data = usmacro[1:60, ])",
	}, printer("unirootTest", "", printUnitRoot), {
		Name: "autocorTest", Params: "model, max.lag = NULL", Fn: autocorrelation,
		Doc:     "Runs the Ljung-Box test on the residuals of each equation of a `feVAR`, and on their squares. It allows for the negative correlation that fitting unit effects creates.",
		Value:   "`residual` and `sq.residual`, each with the matrices `statistic` and `p.value`, lags by variables.",
		Example: exampleFit + "autocorTest(m, max.lag = 3)",
	}, printer("autocorTest.feVAR", "", printAutocorrelation)}
}

func unitRoot(c *eval.Call) value.Value {
	in, maxLags := readInput(c, 1), optionalCount(c, "max.nlags")
	p := value.Must(fevar.Prepare(c.Context(), in.Data))
	warn(c, p.Warnings)
	byUnit := func(adf, kpss []float64) value.Value {
		out := results.Vector(slices.Concat(adf, kpss))
		if len(p.Units) == 1 {
			return out.Named(unitRootTests...)
		}
		value.SetMatrix(out, len(p.Units), 2, p.Units, unitRootTests)
		return out
	}
	return listOf(in.names, func(v int) value.Value {
		t, x := value.Must(p.UnitRoot(c.Context(), v, maxLags)), p.Vars[v]
		warn(c, t.Warnings)
		lags := value.Map(t.Lags, func(lag int) float64 {
			if lag < 0 {
				return math.NaN()
			}
			return float64(lag)
		})
		return value.Record(
			value.F("statistic", byUnit(t.ADF.Statistics, t.KPSS.Statistics)), value.F("lag.selected", byUnit(lags, lags)),
			value.F("p.value", results.Vector([]float64{t.ADF.P, t.KPSS.P}).Named(unitRootTests...)),
			value.F("box.cox", value.Nums(x.Offset, x.Lambda).Named("offset", "lambda")), value.F("ndiff", value.Num(float64(x.Diff))),
		)
	}).Classed("unirootTest")
}

func printUnitRoot(c *eval.Call, x value.Value) {
	r, names := results.Read(c, x, "a result of unirootTest()"), value.Names(x)
	if len(names) == 0 {
		panic(r.Damaged("p.value"))
	}
	rows := value.Map(names, func(name string) []float64 { return r.Part(name).Floats("p.value", 2) })
	c.Print("Unit root tests: p-values\nadf:  the null hypothesis is a unit root\nkpss: the null hypothesis is no unit root\n")
	printTransformations(c, value.Map(names, func(name string) fevar.Variable {
		boxCox := r.Part(name).Floats("box.cox", 2)
		return fevar.Variable{Name: name, Offset: boxCox[0], Lambda: boxCox[1], Diff: r.Part(name).Int("ndiff")}
	}))
	c.Print("\n")
	printDecimals(c, rows, names, unitRootTests)
}

// correlogramLags reads the number of lags of autocorTest or of its plot.
func (m *model) correlogramLags(c *eval.Call, param string) int {
	fewest, most := m.CommonSpan()
	limit := max(1, most-2)
	if c.Opt(param) != nil {
		return count(c, param, 1, limit)
	}
	return min(int(math.RoundToEven(1.5+math.Sqrt(float64(fewest)))), limit)
}

func autocorrelation(c *eval.Call) value.Value {
	m := modelArg(c)
	lags := m.correlogramLags(c, "max.lag")
	return listOf(residualKinds, func(kind int) value.Value {
		var q, p []float64
		for y := range m.M {
			r := value.Must(m.Correlogram(c.Context(), y, lags, kind == 1))
			q, p = append(q, r.Q...), append(p, r.P...)
		}
		return value.Record(value.F("statistic", value.Matrix(q, lags, m.M, value.Numbered(lags), m.names)), value.F("p.value", value.Matrix(p, lags, m.M, value.Numbered(lags), m.names)))
	}).Classed("autocorTest.feVAR")
}

func printAutocorrelation(c *eval.Call, x value.Value) {
	r := results.Read(c, x, "a result of autocorTest()")
	first := r.Part(residualKinds[0]).Get("p.value")
	names := value.ColNames(first)
	if len(names) == 0 || first.Len() == 0 {
		panic(r.Damaged("p.value"))
	}
	lags, rows := first.Len()/len(names), make([][]float64, len(names))
	for _, kind := range residualKinds {
		for y, p := range chunks(r.Part(kind).Floats("p.value", first.Len()), len(names)) {
			rows[y] = append(rows[y], p[lags-1])
		}
	}
	c.Printf("Ljung-Box tests up to lag %d: p-values\nresidual:    the null hypothesis is no autocorrelation\nsq.residual: the null hypothesis is none in the squares (constant variance)\n\n", lags)
	printDecimals(c, rows, names, residualKinds)
}
