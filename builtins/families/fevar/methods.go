package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

func methodBuiltins() []*eval.Builtin {
	type method = func(c *eval.Call, e *equation) value.Value
	ofEquation := func(fn method) func(*eval.Call) value.Value {
		return func(c *eval.Call) value.Value { return fn(c, readEquation(c, c.Arg("object"))) }
	}
	ofModel := func(fn func(c *eval.Call, m *model) value.Value) func(*eval.Call) value.Value {
		return func(c *eval.Call) value.Value { return fn(c, readModel(c, c.Arg("object"))) }
	}
	ofEach := func(fn method, class ...string) func(*eval.Call) value.Value {
		return ofModel(func(c *eval.Call, m *model) value.Value {
			list := listOf(m.names, func(y int) value.Value { return fn(c, m.equations[y]) })
			if class != nil {
				return list.Classed(class...)
			}
			return list
		})
	}
	return []*eval.Builtin{
		{Name: "coef.feVAR", Params: "object", Fn: ofEach(func(_ *eval.Call, e *equation) value.Value { return value.New(e.Coefficients()).Named(e.names...) })},
		{Name: "summary.feVAR", Params: "object", Fn: ofEach(summarise, "summary.feVAR"),
			Doc:     "Gives the table of coefficients and the measures of fit of each equation of a `feVAR`. Unit effects and unit trends are in the table, but print as a count. R-squared is centred only if there is an `(Intercept)`.",
			Value:   "For each equation: `coefficients`, `sigma`, `df`, `r.squared`, `adj.r.squared`, `residuals`.",
			Example: exampleFit + "summary(m)"},
		{Name: "summary." + equationClass, Params: "object", Fn: ofEquation(summarise)},
		{Name: "confint.feVAR", Params: "object, parm, level = 0.95", Fn: ofModel(func(c *eval.Call, m *model) value.Value {
			level := share(c, "level", 0.95)
			return listOf(m.names, func(y int) value.Value { return intervals(c, m.equations[y], level) })
		})},
		{Name: "confint." + equationClass, Params: "object, parm, level = 0.95", Fn: ofEquation(func(c *eval.Call, e *equation) value.Value {
			return intervals(c, e, share(c, "level", 0.95))
		})},
		{Name: "vcov.feVAR", Params: "object", Fn: ofEach(covariance)},
		{Name: "vcov." + equationClass, Params: "object", Fn: ofEquation(covariance)},
		{Name: "residuals.feVAR", Params: "object", Fn: ofModel(func(_ *eval.Call, m *model) value.Value { return m.frame(m.Residuals) })},
		{Name: "fitted.feVAR", Params: "object", Fn: ofModel(func(_ *eval.Call, m *model) value.Value { return m.frame(m.Fitted) })},
		{Name: "nobs.feVAR", Params: "object", Fn: ofModel(func(_ *eval.Call, m *model) value.Value { return value.Int(slices.Min(m.sizes())) })},
		{Name: "logLik.feVAR", Params: "object", Fn: ofModel(func(_ *eval.Call, m *model) value.Value {
			total := 0 // BIC counts the rows of every equation
			for _, n := range m.sizes() {
				total += n
			}
			return regress.LogLik(m.LogLik, m.Parameters(), total)
		})},
		{Name: "extractAIC.feVAR", Params: "fit, scale = 0, k = 2", Fn: func(c *eval.Call) value.Value {
			m := readModel(c, c.Arg("fit"))
			df := float64(m.Parameters())
			return value.Nums(df, number(c, "k")*df-2*m.LogLik)
		}},
		{Name: "cooks.distance.feVAR", Params: "model", Fn: cooksDistance,
			Doc:     "Gives Cook's distance of each row of `data.used` in each equation of a `feVAR`, and in `(maximum)` the largest of them.",
			Example: exampleFit + "m$data.orig[which.max(cooks.distance(m)$`(maximum)`), ]"},
	}
}

// sizes gives the number of rows of each equation.
func (m *model) sizes() []int {
	return value.Map(m.Equations, func(e fevar.Equation) int { return len(e.Rows) })
}

func summarise(_ *eval.Call, e *equation) value.Value {
	plain, adjusted := e.RSquared()
	units := 0
	if e.Effects >= fevar.UnitEffects {
		units = len(e.Constants)
	}
	return value.Record(
		value.F("response", value.Str(e.response)), value.F("residuals", value.New(e.Residuals)),
		value.F("coefficients", regress.CoefTable(e.names, e.Coefficients(), e.StdErrors(), float64(e.DF()))),
		value.F("sigma", value.Num(math.Sqrt(e.Variance()))), value.F("df", value.Ints(e.Size(), e.DF(), e.Size())),
		value.F("r.squared", value.Num(plain)), value.F("adj.r.squared", value.Num(adjusted)),
		value.F("centred", value.Flag(e.Effects == fevar.Intercept)),
		value.F("unit.terms", value.Ints(units, len(e.Trends)).Named("effects", "trends")),
	).Classed("summary." + equationClass)
}

func covariance(c *eval.Call, e *equation) value.Value {
	c.Reserve(e.Size(), 16*e.Size())
	v := value.Must(e.Covariance(c.Context()))
	return value.MatrixOf(len(v), len(v), e.names, e.names, func(i, j int) float64 { return v[j][i] })
}

func intervals(c *eval.Call, e *equation, level float64) value.Value {
	rows := value.Span(0, e.Size())
	if c.Has("parm") {
		rows = pick(c, "parm", "coefficient", e.names)
	}
	return regress.Intervals(c, e.names, e.Coefficients(), e.StdErrors(), float64(e.DF()), rows, level)
}

func cooksDistance(c *eval.Call) value.Value {
	m := modelArg(c)
	distances, largest := value.Must(m.CooksDistances(c.Context())), slices.Repeat([]float64{math.NaN()}, len(m.Time))
	for _, own := range distances {
		for r, d := range own {
			if math.IsNaN(largest[r]) || d > largest[r] {
				largest[r] = d
			}
		}
	}
	return value.Frame(append(slices.Clone(m.names), "(maximum)"), value.Map(append(distances, largest), func(d []float64) value.Value { return results.Vector(d) }))
}
