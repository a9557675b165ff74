package diagnostics

import (
	"fmt"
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
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
)

type bgArgs struct {
	fitArg
	Order int    `arg:"order = 1" min:"1"`
	Type  string `arg:"type = c('Chisq', 'F')"`
	dataArg
}

func bgtest(c *eval.Call, a bgArgs) value.Value {
	test, asF, err := a.Fit.BreuschGodfrey(c.Context(), a.Order)
	value.Check(err)
	if a.Type == "F" {
		test = asF
	}
	return a.Fit.htest(fmt.Sprintf("Breusch-Godfrey test for serial correlation of order up to %d", a.Order),
		"LM test", test)
}

type dwArgs struct {
	fitArg
	Alternative string `arg:"alternative = c('greater', 'two.sided', 'less')"`
	Exact       *bool  `arg:"exact = NULL"`
	dataArg
}

func dwtest(c *eval.Call, a dwArgs) value.Value {
	side, words := inference.TwoSided, "not"
	switch a.Alternative {
	case "greater":
		side, words = inference.Greater, "greater than"
	case "less":
		side, words = inference.Less, "less than"
	}
	test := a.Fit.durbinWatson(c, side, args.Or(a.Exact, a.Fit.exactByDefault()))
	result := fit.NewHTest("Durbin-Watson test", a.Fit.name, "DW", test)
	result.Alternative = "true autocorrelation is " + words + " 0"
	return record.Encode(result)
}

func (s subject) durbinWatson(c *eval.Call, side inference.Alternative, exact bool) diagnose.Test {
	test := value.Must(s.DurbinWatson(c.Context(), side, exact))
	if s.design.OwnLags {
		c.Notef("Note: the Durbin-Watson p-value does not hold with lags of y among the regressors; " +
			"use bgtest().")
	}
	return test
}

func whitetest(c *eval.Call, a fitArg) value.Value {
	return a.Fit.htest("White's test for heteroskedasticity", "LM", value.Must(a.Fit.White(c.Context())))
}

type resetArgs struct {
	fitArg
	Powers args.Arg `arg:"power = 2:3"`
	Type   string   `arg:"type = c('fitted', 'regressor')"`
	dataArg
}

func resettest(c *eval.Call, a resetArgs) value.Value {
	if slices.ContainsFunc(a.Powers.Floats(), func(p float64) bool { return p != math.Trunc(p) }) {
		panic(a.Powers.Refuse("whole numbers from 2 up"))
	}
	if a.Type == "regressor" {
		d := a.Fit.design
		single := value.Which(len(d.Names), func(j int) bool { return !isInteraction(d.Names[j]) })
		test := value.Must(a.Fit.ResetRegressors(c.Context(),
			numeric.Pick(d.Columns, single), c.Ints(a.Powers.Name)))
		return a.Fit.htest("RESET test of the regressors", "RESET", test)
	}
	test := value.Must(a.Fit.Reset(c.Context(), a.Fit.design.Fitted, c.Ints(a.Powers.Name)))
	method := "RESET test"
	if form := a.Fit.design.Form; form != "" {
		method += " of the model " + form
	}
	return a.Fit.htest(method, "RESET", test)
}

// isInteraction reports whether the name of a column has a colon outside parentheses.
func isInteraction(name string) bool {
	for at, r := range name {
		if r == ':' && strings.Count(name[:at], "(") == strings.Count(name[:at], ")") {
			return true
		}
	}
	return false
}

type seriesArg struct {
	X args.Arg `arg:"x"`
}

func (a seriesArg) htest(method, statistic string, t diagnose.Test) value.Value {
	return record.Encode(fit.NewHTest(method, a.X.Text(), statistic, t))
}

type boxArgs struct {
	seriesArg
	Lag   int    `arg:"lag = 1" min:"1"`
	Type  string `arg:"type = c('Box-Pierce', 'Ljung-Box')"`
	FitDF int    `arg:"fitdf = 0" min:"0"`
}

func boxTest(c *eval.Call, a boxArgs) value.Value {
	x := withoutEnds(a.X.Name, sample.Single(a.X))
	boxPierce, ljungBox, err := diagnose.Portmanteau(c.Context(), x, a.Lag, a.FitDF)
	value.Check(err)
	if a.Type == "Ljung-Box" {
		return a.htest("Box-Ljung test", "X-squared", ljungBox)
	}
	return a.htest("Box-Pierce test", "X-squared", boxPierce)
}

func jarqueBera(_ *eval.Call, a seriesArg) value.Value {
	return a.htest("Jarque Bera Test", "X-squared", value.Must(diagnose.JarqueBera(sample.Single(a.X))))
}

func shapiroWilk(_ *eval.Call, a seriesArg) value.Value {
	x := numeric.Present(sample.Single(a.X))
	return a.htest("Shapiro-Wilk normality test", "W", value.Must(diagnose.ShapiroWilk(x)))
}
