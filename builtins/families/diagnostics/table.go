package diagnostics

import (
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
)

// testRows is the result of diagnostics.
type testRows struct {
	Test      []string  `field:"test"`
	Statistic []float64 `field:"statistic"`
	DF        []float64 `field:"df"`
	P         []float64 `field:"p.value"`
}

func (testRows) Class() []string { return []string{"data.frame"} }

// battery collects tests, with what the print adds to each.
type battery struct {
	call            *eval.Call
	rows            testRows
	nulls, outcomes []string
	notes           []string
}

// add returns the function that takes the outcome of one test. A test that the sample does not allow is NA.
func (b *battery) add(name, null string) func(diagnose.Test, error) {
	return func(t diagnose.Test, err error) {
		b.call.Poll()
		if errors.Is(err, work.ErrPanic) {
			value.Check(err)
		}
		if err != nil {
			t = diagnose.Test{Statistic: math.NaN(), P: math.NaN()}
			b.notes = append(b.notes, fmt.Sprintf("%s is NA: %v.", name, err))
		}
		df := math.NaN()
		if len(t.DF) > 0 {
			df = float64(t.DF[0])
		}
		b.rows.Test = append(b.rows.Test, name)
		b.rows.Statistic = append(b.rows.Statistic, t.Statistic)
		b.rows.DF = append(b.rows.DF, df)
		b.rows.P = append(b.rows.P, t.P)
		b.nulls = append(b.nulls, null)
		b.outcomes = append(b.outcomes, outcome(t.P))
	}
}

func outcome(p float64) string {
	switch {
	case math.IsNaN(p):
		return ""
	case p < 0.05:
		return "fail"
	}
	return "pass"
}

// addPath adds a test of stability. One without a p-value passes if it is within its 5% limit.
func (b *battery) addPath(name, null string) func(*diagnose.Path, error) {
	return func(path *diagnose.Path, err error) {
		if err != nil {
			b.add(name, null)(diagnose.Test{}, err)
			return
		}
		b.add(name, null)(diagnose.Test{Statistic: path.Statistic, P: path.P}, nil)
		if math.IsNaN(path.P) {
			limit := path.Critical[1]
			outcome := "pass"
			if path.Statistic > limit {
				outcome = "fail"
			}
			b.outcomes[len(b.outcomes)-1] = outcome
			b.notes = append(b.notes, fmt.Sprintf("%s has no p-value; its 5%% limit is %.4f.", name, limit))
		}
	}
}

type tableArgs struct {
	fitArg
	Order int  `arg:"order = 4" min:"1"`
	All   bool `arg:"all = FALSE"`
}

func allTests(c *eval.Call, a tableArgs) value.Value {
	s, ctx := a.Fit, c.Context()
	b := &battery{call: c}
	const (
		uncorrelated = "no serial correlation"
		even         = "constant variance"
		normal       = "normal errors"
		stable       = "stable coefficients"
	)

	serial, _, err := s.BreuschGodfrey(ctx, a.Order)
	b.add("Breusch-Godfrey", uncorrelated)(serial, err)
	_, ljungBox, err := diagnose.Portmanteau(ctx, s.Residuals(), a.Order, 0)
	b.add("Ljung-Box", uncorrelated)(ljungBox, err)
	dw, err := s.DurbinWatson(ctx, inference.Greater, s.exactByDefault() && !s.design.OwnLags)
	if s.design.OwnLags {
		dw.P = math.NaN()
		b.notes = append(b.notes, "Durbin-Watson has no p-value with lags of y among the regressors.")
	}
	b.add("Durbin-Watson", uncorrelated)(dw, err)
	b.add("Breusch-Pagan", even)(s.BreuschPagan(true))
	b.add("White", even)(s.White(ctx))
	b.add("RESET", "linear form")(s.Reset(ctx, s.design.Fitted, []int{2, 3}))
	b.add("Jarque-Bera", normal)(diagnose.JarqueBera(s.Residuals()))
	b.add("Shapiro-Wilk", normal)(diagnose.ShapiroWilk(s.Residuals()))
	b.addPath("CUSUM", stable)(s.Cusum(ctx, false))
	b.addPath("OLS-CUSUM", stable)(s.Cusum(ctx, true))
	if a.All {
		b.add("ARCH", "no clusters of variance")(diagnose.ARCH(ctx, s.Residuals(), a.Order))
		b.addPath("CUSUM of squares", "stable variance")(s.CusumOfSquares(ctx))
	}
	return fit.Titled(c, record.Encode(b.rows), b.about(a))
}

func (b *battery) about(a tableArgs) fit.About {
	about := fit.About{Title: "Diagnostic tests", Notes: append(b.notes, "A df of NA: the test has none.")}
	about.Beside.Add("H0", b.nulls)
	about.Beside.Add("at 5%", b.outcomes)
	if form := a.Fit.design.Form; form != "" {
		about.Notes = append(about.Notes, "RESET tests the model "+form+".")
	}
	if !a.All {
		about.Advice = []string{"all = TRUE adds ARCH and the CUSUM of squares."}
	}
	return about
}
