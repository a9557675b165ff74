package diagnostics

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
)

func htest(method, data, statistic string, t diagnose.Test, more ...value.Field) *value.List {
	var parameter value.Value
	if len(t.DF) > 0 {
		parameter = value.Nums(value.Map(t.DF, func(df int) float64 { return float64(df) })...).Named([][]string{{"df"}, {"df1", "df2"}}[len(t.DF)-1]...)
	}
	return regress.HTest(method, data, value.Num(t.Statistic).Named(statistic), parameter, t.P, more...)
}

func bgtest(c *eval.Call) value.Value {
	return fitArg(c).serial(c, c.AtLeast("order", 1), c.Choice("type") == "F")
}

func (s *subject) serial(c *eval.Call, order int, asF bool) value.Value {
	test, f, err := s.BreuschGodfrey(c.Context(), order)
	if value.Check(err); asF {
		test = f
	}
	return htest(fmt.Sprintf("Breusch-Godfrey test for serial correlation of order up to %d", order), s.name, "LM test", test)
}

// exactByDefault says whether the Durbin-Watson p-value is exact unless the user chooses.
func (s *subject) exactByDefault() bool { return len(s.fitted) < 100 }

func dwtest(c *eval.Call) value.Value {
	s := fitArg(c)
	exact := s.exactByDefault()
	if c.Opt("exact") != nil {
		exact = c.Bool("exact")
	}
	side, words := inference.TwoSided, "not"
	switch c.Choice("alternative") {
	case "greater":
		side, words = inference.Greater, "greater than"
	case "less":
		side, words = inference.Less, "less than"
	}
	test := value.Must(s.DurbinWatson(c.Context(), side, exact))
	if s.ownLags {
		c.Notef("Note: the Durbin-Watson p-value does not hold with lags of y among the regressors; use bgtest().")
	}
	return htest("Durbin-Watson test", s.name, "DW", test, value.F("alternative", value.Str("true autocorrelation is "+words+" 0")))
}

func bptest(c *eval.Call) value.Value { return fitArg(c).variance(c.Bool("studentize")) }

func (s *subject) variance(studentize bool) value.Value {
	method := "Breusch-Pagan test"
	if studentize {
		method = "studentized " + method
	}
	return htest(method, s.name, "BP", value.Must(s.BreuschPagan(studentize)))
}

func whitetest(c *eval.Call) value.Value {
	s := fitArg(c)
	return htest("White's test for heteroskedasticity", s.name, "LM", value.Must(s.White(c.Context())))
}

func resettest(c *eval.Call) value.Value {
	s := fitArg(c)
	if slices.ContainsFunc(c.Floats("power"), func(p float64) bool { return p != math.Trunc(p) }) {
		panic(c.Refuse("power", "whole numbers from 2 up"))
	}
	return s.reset(c, c.Ints("power"))
}

func (s *subject) reset(c *eval.Call, powers []int) value.Value {
	return htest("RESET test", s.name, "RESET", value.Must(s.Reset(c.Context(), s.fitted, powers)))
}

func boxTest(c *eval.Call) value.Value {
	x := sample.Single(c, "x")
	// As from diff or lag, a series may start or end with missing values.
	for len(x) > 0 && math.IsNaN(x[len(x)-1]) {
		x = x[:len(x)-1]
	}
	start := max(slices.IndexFunc(x, func(v float64) bool { return !math.IsNaN(v) }), 0)
	if gap := slices.IndexFunc(x[start:], math.IsNaN); gap >= 0 {
		panic(value.Errorf("x is missing at position %d, inside the series; fill the gap, or close it with na.omit()", start+gap+1))
	}
	test, ljungBox, err := diagnose.Portmanteau(c.Context(), x[start:], c.AtLeast("lag", 1), c.AtLeast("fitdf", 0))
	method := "Box-Pierce test"
	if value.Check(err); c.Choice("type") == "Ljung-Box" {
		method, test = "Box-Ljung test", ljungBox
	}
	return htest(method, c.Text("x"), "X-squared", test)
}

func jarqueBera(c *eval.Call) value.Value {
	return htest("Jarque Bera Test", c.Text("x"), "X-squared", value.Must(diagnose.JarqueBera(sample.Single(c, "x"))))
}

func shapiroWilk(c *eval.Call) value.Value {
	x := numeric.Present(sample.Single(c, "x"))
	return normality(c.Text("x"), x)
}

func normality(name string, x []float64) value.Value {
	return htest("Shapiro-Wilk normality test", name, "W", value.Must(diagnose.ShapiroWilk(x)))
}

func allTests(c *eval.Call) value.Value {
	s, order, ctx := fitArg(c), c.AtLeast("order", 1), c.Context()
	var names []string
	var statistics, dfs, ps []float64
	row := func(name string) func(diagnose.Test, error) {
		return func(t diagnose.Test, err error) {
			if c.Poll(); errors.Is(err, work.ErrPanic) {
				value.Check(err)
			} else if err != nil {
				t = diagnose.Test{Statistic: value.NAReal, P: value.NAReal}
			}
			df := value.NAReal
			if len(t.DF) > 0 {
				df = float64(t.DF[0])
			}
			names, statistics, dfs, ps = append(names, name), append(statistics, t.Statistic), append(dfs, df), append(ps, t.P)
		}
	}
	cusum := func(ols bool) (diagnose.Test, error) {
		path, err := s.Cusum(ctx, ols)
		if err != nil {
			return diagnose.Test{}, err
		}
		return diagnose.Test{Statistic: path.Statistic, P: path.P}, nil
	}
	lm, _, err := s.BreuschGodfrey(ctx, order)
	row("Breusch-Godfrey")(lm, err)
	_, ljungBox, err := diagnose.Portmanteau(ctx, s.Residuals(), order, 0)
	row("Ljung-Box")(ljungBox, err)
	dw, err := s.DurbinWatson(ctx, inference.Greater, s.exactByDefault() && !s.ownLags)
	if s.ownLags {
		dw.P = value.NAReal
	}
	row("Durbin-Watson")(dw, err)
	row("Breusch-Pagan")(s.BreuschPagan(true))
	row("White")(s.White(ctx))
	row("RESET")(s.Reset(ctx, s.fitted, []int{2, 3}))
	row("Jarque-Bera")(diagnose.JarqueBera(s.Residuals()))
	row("Shapiro-Wilk")(diagnose.ShapiroWilk(s.Residuals()))
	row("CUSUM")(cusum(false))
	row("OLS-CUSUM")(cusum(true))
	return value.FrameOf(value.F("test", value.Strs(names...)), value.F("statistic", value.Nums(statistics...)),
		value.F("df", value.Nums(dfs...)), value.F("p.value", value.Nums(ps...)))
}
