package coint

import (
	"math"

	fits "github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

const adfMethod = "Augmented Dickey-Fuller Test"

var termWords = map[unitroot.Terms]string{
	unitroot.Constant: "intercept", unitroot.NoConstant: "no intercept", unitroot.Trend: "intercept and trend", unitroot.Drift: "intercept, with drift under H0",
}

func dfuller(c *eval.Call) value.Value {
	x := ardl.Series{Name: c.Text("x"), Values: sample.Single(c, "x")}
	opts := unitroot.Options{Terms: readTerms(c), Criterion: fits.Criterion(c), Subset: sample.Open(c).Subset(len(x.Values))}
	if lags := c.Floats("lags"); len(lags) == 1 && math.IsNaN(lags[0]) {
		opts.Search, opts.Lags = true, c.AtLeast("maxlags", 0)
	} else {
		opts.Lags = c.AtLeast("lags", 0)
	}
	r := value.Must(unitroot.DickeyFuller(c.Context(), x, opts))
	return regress.HTest("Augmented Dickey-Fuller test", x.Name, value.Num(r.Statistic).Named("Z(t)"), value.Int(r.Lags).Named("lags"), r.P,
		value.F("cv", results.Levels(r.Critical)), value.F("n", value.Int(r.Model.N())),
		value.F("deterministic", value.Str(termWords[opts.Terms])), value.F("fit", fits.Autoregression(c, r.Model)),
	).Classed("dfuller", "htest")
}

func readTerms(c *eval.Call) unitroot.Terms {
	terms := unitroot.Constant
	for i, param := range []string{"trend", "drift", "noconstant"} {
		if !c.Bool(param) {
			continue
		}
		if terms != unitroot.Constant {
			panic(value.Errorf("trend, drift and noconstant exclude each other; set at most one"))
		}
		terms = []unitroot.Terms{unitroot.Trend, unitroot.Drift, unitroot.NoConstant}[i]
	}
	return terms
}

// tabulatedTest makes the result of a test whose p-value comes from a table.
func tabulatedTest(c *eval.Call, t unitroot.Test, method, statistic, parameter string, lags int) value.Value {
	var alternative value.Value
	if c.Declares("alternative") {
		if alternative = value.Str(c.Choice("alternative")); c.Choice("alternative") == "explosive" {
			t.P, t.Beyond = 1-t.P, -t.Beyond
		}
	}
	if t.Beyond != 0 {
		c.Warnf("p-value %s than printed p-value", map[int]string{-1: "smaller", 1: "greater"}[t.Beyond])
	}
	return regress.HTest(method, c.Text("x"), value.Num(t.Statistic).Named(statistic), value.Num(float64(lags)).Named(parameter), t.P, value.F("alternative", alternative))
}

func adfTest(c *eval.Call) value.Value {
	x := sample.Single(c, "x")
	k := unitroot.ADFLags(len(x))
	if c.Has("k") {
		k = c.AtLeast("k", 0)
	}
	return tabulatedTest(c, value.Must(unitroot.ADF(c.Context(), x, k)), adfMethod, "Dickey-Fuller", "Lag order", k)
}

const truncation = "Truncation lag parameter"

func ppTest(c *eval.Call) value.Value {
	x := sample.Single(c, "x")
	lags := unitroot.TruncationLag(len(x)-1, c.Bool("lshort"))
	test, t, err := unitroot.PhillipsPerron(c.Context(), x, lags)
	if value.Check(err); c.Choice("type") == "Z(t_alpha)" {
		test = t
	}
	return tabulatedTest(c, test, "Phillips-Perron Unit Root Test", "Dickey-Fuller "+c.Choice("type"), truncation, lags)
}

func kpssTest(c *eval.Call) value.Value {
	x, null := sample.Single(c, "x"), c.Choice("null")
	lags := unitroot.TruncationLag(len(x), c.Bool("lshort"))
	test := value.Must(unitroot.KPSS(c.Context(), x, null == "Trend", lags))
	return tabulatedTest(c, test, "KPSS Test for "+null+" Stationarity", "KPSS "+null, truncation, lags)
}
