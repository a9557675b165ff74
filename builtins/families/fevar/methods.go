package fevar

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

type objectArg struct {
	Model *model `arg:"object"`
}

type modelArg struct {
	Model *model `arg:"model"`
}

type equationArg struct {
	Equation *equation `arg:"object"`
}

// printArgs are the parameters of a print method that reads its own result.
type printArgs struct {
	Result args.Arg `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
}

type intervalArgs struct {
	Parm  args.Arg `arg:"parm"`
	Level args.Arg `arg:"level = 0.95"`
}

func modelMethods() []*eval.Builtin {
	type confintArgs struct {
		objectArg
		intervalArgs
	}
	return []*eval.Builtin{
		args.Func("vcov.feVAR", func(c *eval.Call, a objectArg) value.Value {
			return a.Model.each(func(e *equation) value.Value { return e.vcov(c) })
		}),
		args.Func("confint.feVAR", func(c *eval.Call, a confintArgs) value.Value {
			level := share(a.Level, 0.95)
			return a.Model.each(func(e *equation) value.Value { return e.confint(a.Parm, level) })
		}),
		args.Func("coef.feVAR", func(_ *eval.Call, a objectArg) value.Value {
			return a.Model.each(func(e *equation) value.Value { return record.Encode(e.Coef) })
		}),
		args.Func("summary.feVAR", summary),
		args.Func("print.summary.feVAR", printSummary),
		args.Func("print.feVAR", func(c *eval.Call, a printArgs) value.Value {
			return fit.Show(c, record.Decode[model](c, a.Result.Value()).printout(c))
		}),
		args.Func("residuals.feVAR", func(_ *eval.Call, a objectArg) value.Value {
			return a.Model.frame(a.Model.Residuals)
		}),
		args.Func("fitted.feVAR", func(_ *eval.Call, a objectArg) value.Value {
			return a.Model.frame(a.Model.Fitted)
		}),
		args.Func("extractAIC.feVAR", extractAIC),
		args.Func("cooks.distance.feVAR", cooksDistance),
		args.Func("predict.feVAR", predict),
		args.Func("plot.feVAR", plotResiduals),
	}
}

func equationMethods() []*eval.Builtin {
	type confintArgs struct {
		equationArg
		intervalArgs
	}
	return []*eval.Builtin{
		args.Func("vcov.equation.feVAR", func(c *eval.Call, a equationArg) value.Value {
			return a.Equation.vcov(c)
		}),
		args.Func("confint.equation.feVAR", func(_ *eval.Call, a confintArgs) value.Value {
			return a.Equation.confint(a.Parm, share(a.Level, 0.95))
		}),
		args.Func("summary.equation.feVAR", func(_ *eval.Call, a equationArg) value.Value {
			return record.Encode(a.Equation.summary())
		}),
		args.Func("print.equation.feVAR", func(c *eval.Call, a printArgs) value.Value {
			return fit.Show(c, summaryReport(record.Decode[equation](c, a.Result.Value()).summary()))
		}),
		args.Func("print.summary.equation.feVAR", func(c *eval.Call, a printArgs) value.Value {
			return fit.Show(c, summaryReport(record.Decode[equationSummary](c, a.Result.Value())))
		}),
	}
}

// each makes a list with an item for each equation.
func (m *model) each(item func(*equation) value.Value) *value.List {
	return value.New(value.Map(m.Stored.Values, item)).Named(m.names()...)
}

// sizes gives the number of rows of each equation.
func (m *model) sizes() []int { return value.Map(m.Stored.Values, (*equation).Nobs) }

func (m *model) Nobs() int                                { return slices.Min(m.sizes()) }
func (m *model) LogLik() (logLik float64, parameters int) { return m.Model.LogLik, m.Parameters() }

// StackedRows implements fit.Stacked.
func (m *model) StackedRows() (total int) {
	for _, n := range m.sizes() {
		total += n
	}
	return total
}

// Blocks implements fit.Fit.
func (m *model) Blocks() []fit.Block {
	return value.Map(m.Stored.Values, func(e *equation) fit.Block {
		b := e.block()
		b.Equation = e.Response
		return b
	})
}

// Columns implements fit.Tabled.
func (m *model) Columns(c *eval.Call) []fit.Column {
	return value.Map(m.Stored.Values, func(e *equation) fit.Column {
		column := e.Columns(c)[0]
		column.Head = e.Response
		if m.Bias != fevar.NoCorrection && e.Biased() {
			column.Foot = append(column.Foot, fit.Words("Bias correction", strings.ToUpper(string(m.Bias))))
		}
		return column
	})
}

// Report implements fit.Reporter.
func (m *model) Report(*eval.Call) *document.Document {
	return summaryReport(value.Map(m.Stored.Values, (*equation).summary)...)
}

func summary(_ *eval.Call, a objectArg) value.Value {
	summaries := a.Model.each(func(e *equation) value.Value { return record.Encode(e.summary()) })
	return a.Model.Attach(summaries.Classed("summary.feVAR"))
}

func printSummary(c *eval.Call, a printArgs) value.Value {
	summaries := value.Map(value.AsItems(c, a.Result.Value()), func(item value.Value) *equationSummary {
		return record.Decode[equationSummary](c, item)
	})
	return fit.Show(c, summaryReport(summaries...))
}

func (e *equation) vcov(c *eval.Call) value.Value {
	c.Reserve(e.Size(), 16*e.Size())
	return record.Square(e.Coef.Names, value.Must(e.Covariance(c.Context()))).Value()
}

func (e *equation) confint(parm args.Arg, level float64) value.Value {
	b := e.block()
	if parm.Has() {
		b.Terms = numeric.Pick(b.Terms, pick(parm, "coefficient", e.Coef.Names))
	}
	return b.Intervals(parm.Call, level)
}

type criterionArgs struct {
	Model   *model   `arg:"fit"`
	Scale   args.Arg `arg:"scale = 0"` // has no effect, as in feVAR
	Penalty args.Arg `arg:"k = 2"`
}

func extractAIC(_ *eval.Call, a criterionArgs) value.Value {
	logLik, parameters := a.Model.LogLik()
	return value.Nums(float64(parameters), number(a.Penalty)*float64(parameters)-2*logLik)
}

func cooksDistance(c *eval.Call, a modelArg) value.Value {
	m := a.Model
	distances := record.Name(slices.Clone(m.names()), value.Must(m.CooksDistances(c.Context())))
	largest := slices.Repeat([]float64{math.NaN()}, len(m.Time))
	for _, own := range distances.Values {
		for row, d := range own {
			if math.IsNaN(largest[row]) || d > largest[row] {
				largest[row] = d
			}
		}
	}
	distances.Add("(maximum)", largest)
	return record.Encode(record.Frame{Named: distances})
}
