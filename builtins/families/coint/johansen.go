package coint

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/johansen"
)

const (
	aRankTest = "a result of vecrank()"
	aVec      = "a fit from vec()"
)

var (
	trends     = []string{"none", "rconstant", "constant", "rtrend", "trend"}
	trendWords = []string{"no constant", "restricted constant", "unrestricted constant", "unrestricted constant, restricted trend", "unrestricted constant and trend"}
)

// analyze reads the arguments that vecrank and vec share, and returns the fields that both results have.
func analyze(c *eval.Call) (*johansen.Analysis, []value.Field) {
	source := sample.Open(c)
	exog, inExog := sample.ExogFormula(c)
	data := johansen.Data{Y: readSystem(c, source, inExog)}
	if exog != nil {
		data.Exog = sample.Named(sample.Exog(c.Thread, source.Frame(exog)))
	}
	if len(data.Y) > 0 {
		data.Subset = source.Subset(len(data.Y[0].Values))
	}
	lags, trend := c.AtLeast("lags", 1), c.Choice("trend", trends...)
	a := value.Must(johansen.Analyze(c.Context(), data, lags, johansen.Trend(trend)))
	return a, []value.Field{
		value.F("n", value.Int(a.N())), value.F("sample", value.Positions(a.Sample)), value.F("variables", value.Strs(a.Variables...)),
		value.F("lags", value.Int(lags)), value.F("trend", value.Str(trend)),
	}
}

// readSystem reads x. If that is a data frame it serves as the data too, and its
// columns that exog uses are not among the variables.
func readSystem(c *eval.Call, source *sample.Source, inExog []string) []ardl.Series {
	const want = "a one-sided formula such as ~ a + b, a data frame or a matrix"
	x := c.Arg("x")
	if x.Kind() == value.KindLanguage {
		f := formula.Arg(c, "x")
		if left, _ := formula.Sides(f.Expr.(*ast.Call)); left != nil {
			panic(value.Errorf("x must be %s, with nothing before the ~", want))
		}
		return sample.Named(sample.Regressors(c.Thread, source.Frame(f, inExog...), sample.Advice{Exog: true}))
	}
	var columns []value.Field
	switch {
	case value.IsFrame(x):
		columns = value.Fields(x.(*value.List))
		if source.Data == nil {
			source.Data = x.(*value.List)
			columns = slices.DeleteFunc(slices.Clone(columns), func(f value.Field) bool { return slices.Contains(inExog, f.Name) })
		}
	case value.IsMatrix(x):
		rows, width := value.Shape(x)
		return sample.Named(sample.FillNames(value.ColNames(x), width, "y"), sample.Split(formula.Numbers(c, "x", x), rows, width))
	default:
		panic(c.Refuse("x", want))
	}
	return value.Map(columns, func(f value.Field) ardl.Series {
		if value.Inherits(f.Value, "Date") {
			panic(value.Errorf("column %s of x holds dates; leave it out, or name the variables in a formula", f.Name))
		}
		return ardl.Series{Name: f.Name, Values: formula.Numbers(c, f.Name, f.Value)}
	})
}

func vecrank(c *eval.Call) value.Value {
	a, shared := analyze(c)
	ranks := a.Ranks()
	column := func(name string, part func(johansen.Rank) float64) value.Field {
		return value.F(name, results.Vector(value.Map(ranks, part)))
	}
	s, ok := a.Select()
	selected := value.Ints(s.Trace5, s.Trace1, s.Max5, s.Max1)
	if !ok {
		c.Warnf("the critical values end at %d variables, so with %d the lowest ranks have none and no rank is selected", johansen.MaxTabulated, len(a.Variables))
		selected = value.MakeNA(c, value.KindInteger, 4).(*value.Integer)
	}
	return value.Record(append([]value.Field{
		value.F("table", value.FrameOf(
			value.F("rank", value.Ints(value.Span(0, len(ranks))...)),
			value.F("parms", value.Ints(value.Map(ranks, func(r johansen.Rank) int { return r.Parameters })...)),
			column("ll", func(r johansen.Rank) float64 { return r.LogLik }),
			value.F("eigenvalue", value.Nums(append([]float64{value.NAReal}, a.Eigenvalues...)...)),
			column("trace", func(r johansen.Rank) float64 { return r.Trace }),
			column("trace5", func(r johansen.Rank) float64 { return r.Trace5 }),
			column("trace1", func(r johansen.Rank) float64 { return r.Trace1 }),
			column("max", func(r johansen.Rank) float64 { return r.Max }),
			column("max5", func(r johansen.Rank) float64 { return r.Max5 }),
			column("max1", func(r johansen.Rank) float64 { return r.Max1 }),
			column("aic", func(r johansen.Rank) float64 { return r.AIC }),
			column("hq", func(r johansen.Rank) float64 { return r.HQ }),
			column("bic", func(r johansen.Rank) float64 { return r.BIC }),
		)),
		value.F("rank", value.Scalar(selected.Data[0])),
		value.F("selected", selected.Named("trace5", "trace1", "max5", "max1")),
	}, shared...)...).Classed("vecrank")
}

func vec(c *eval.Call) value.Value {
	a, shared := analyze(c)
	rank := c.Int("rank")
	m := value.Must(a.Fit(c.Context(), rank))
	relations := m.Names[:rank]
	matrix := func(name string, cols [][]float64, rowNames, colNames []string) value.Field {
		return value.F(name, results.ByColumns(cols, rowNames, colNames))
	}
	return value.Record(append([]value.Field{
		matrix("beta", m.Beta, m.BetaNames, relations), matrix("beta_se", m.BetaSE, m.BetaNames, relations),
		value.F("beta_chi2", value.Nums(m.BetaChi2...).Named(relations...)),
		matrix("alpha", m.Alpha, a.Variables, relations), matrix("alpha_se", m.AlphaSE, a.Variables, relations),
		matrix("coefficients", m.Coef, m.Names, a.Variables), matrix("se", m.SE, m.Names, a.Variables),
		matrix("Omega", m.Omega, a.Variables, a.Variables), matrix("ect", m.ECT, nil, relations),
		matrix("residuals", m.Residuals, nil, a.Variables), matrix("fitted.values", m.Fitted, nil, a.Variables),
		value.F("eigenvalues", value.Nums(a.Eigenvalues...)), value.F("ll", value.Num(m.LogLik)), value.F("parms", value.Int(m.Parameters)),
		value.F("ic", value.Nums(m.AIC, m.HQ, m.BIC).Named("aic", "hq", "bic")), value.F("rank", value.Int(rank)),
	}, shared...)...).Classed("vec")
}

func vecLogLik(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("object"), aVec)
	return regress.LogLik(r.Float("ll"), r.Int("parms"), r.Int("n"))
}

// vecConfint gives normal intervals for the coefficients, named equation:term.
func vecConfint(c *eval.Call) value.Value {
	all := estimatesOf(results.Read(c, c.Arg("object"), aVec), "coefficients", "se")
	names := value.Map(value.Span(0, len(all.coef)), func(i int) string { return all.columns[i/len(all.rows)] + ":" + all.rows[i%len(all.rows)] })
	return regress.Intervals(c, names, all.coef, all.se, math.Inf(1), regress.Parm(c, len(names), names), c.Level("level"))
}
