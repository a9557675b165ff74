package onestep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

// Observed is the response of a result. The times are an
// attribute, since the fields are those of the R package fDMA.
type Observed struct {
	Y       record.Matrix `field:"y"`
	Periods []string      `field:"periods,omit"`
	Time    value.Value   `field:"time,attr,omit"`
}

// Check holds y to its shape.
func (o Observed) Check(r record.Reader) {
	r.Need(o.Y.Rows > 0 && o.Y.Cols == 1 && len(o.Y.ColNames) == 1, "y")
}

// Paths reports whether m has a row for each period, and a name for each of its columns.
func (o Observed) Paths(m record.Matrix) bool {
	return m.Rows == o.Y.Rows && m.Cols > 0 && len(m.ColNames) == m.Cols
}

// Nobs implements fit.Fit.
func (o Observed) Nobs() int { return o.Y.Rows }

// NoStandardErrors implements fit.WithoutErrors.
func (Observed) NoStandardErrors() {}

// LastPeriod makes the block of coefficients that vary over time.
func LastPeriod(coef record.Matrix) []fit.Block {
	return []fit.Block{fit.NewBlock(coef.ColNames, coef.Row(coef.Rows-1), nil, fit.Normal)}
}

// Forecaster is a fit with a forecast of each period.
type Forecaster interface {
	// OneStep returns y, its forecasts, and the coefficients of each period.
	OneStep() (y Observed, forecasts []float64, coef record.Matrix)
	// Printout is the document of print, or if full of summary.
	Printout(c *eval.Call, full bool) *document.Document
}

type objectArg struct {
	Fit args.Arg `arg:"object"`
}

type printArgs struct {
	Fit    args.Arg `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
}

// Methods declares those of a Forecaster's class that keep the shapes of the R package.
func Methods(class string) []*eval.Builtin {
	const want = "a result of fDMA(), tvp(), rec.reg() or roll.reg()"
	accessor := func(
		generic string, part func(y, forecasts []float64, coef record.Matrix) value.Value,
	) *eval.Builtin {
		return args.Func(generic+"."+class, func(_ *eval.Call, a objectArg) value.Value {
			observed, forecasts, coef := fit.As[Forecaster](a.Fit, want).OneStep()
			return part(observed.Y.Data, forecasts, coef)
		})
	}
	return []*eval.Builtin{
		accessor("coef", func(_, _ []float64, coef record.Matrix) value.Value { return coef.Value() }),
		accessor("fitted", func(_, forecasts []float64, _ record.Matrix) value.Value {
			return value.New(forecasts)
		}),
		accessor("residuals", func(y, forecasts []float64, _ record.Matrix) value.Value {
			return value.New(numeric.Minus(y, forecasts))
		}),
		args.Func("print."+class, func(c *eval.Call, a printArgs) value.Value {
			return fit.Show(c, fit.As[Forecaster](a.Fit, want).Printout(c, false))
		}),
		fit.SummaryInPlace(class),
	}
}

// Shown tells a result from its summary, which is the same list under one more class.
type Shown struct {
	Classes []string `field:"class,attr,omit"`
}

// IsSummary reports which of the two it is.
func (s Shown) IsSummary() bool {
	return len(s.Classes) > 0 && strings.HasPrefix(s.Classes[0], "summary.")
}

// Measures names the results of Errors.
var Measures = []string{"RMSE", "MAE"}

// Errors gives the RMSE and the MAE of some forecasts.
func Errors(y, forecasts []float64) []float64 {
	m := compare.Errors(y, forecasts)
	return []float64{m.RMSE, m.MAE}
}

// Scored names the rows from first on, counted from 0, in which there is a forecast.
func Scored(forecasts []float64, first int) string {
	rows := value.Which(len(forecasts), func(t int) bool { return t >= first && !math.IsNaN(forecasts[t]) })
	if len(rows) == 0 {
		return "no rows"
	}
	return results.RowSpan([]int{rows[0] + 1, rows[len(rows)-1] + 1})
}

// Tabulate lays out a matrix with names for its rows and columns.
func Tabulate(c *eval.Call, title string, m record.Matrix, decimals int) *document.Table {
	t := document.New(m.ColNames...)
	t.Spaced = true
	if title != "" {
		t.Title = []string{title}
	}
	for i, name := range m.RowNames {
		c.Reserve(m.Cols+4, 64)
		t.AddRow(name, value.Map(m.Row(i), func(x float64) document.Cell {
			return document.Number(x, decimals)
		})...)
	}
	return t
}

// Labelled reports whether m has a name for each row and column, and at least one of both.
func Labelled(m record.Matrix) bool { return len(m.Data) > 0 && m.Is(len(m.RowNames), len(m.ColNames)) }

// OfColumns applies a statistic to the values of each column that are not missing. With none it gives NaN.
func OfColumns(m record.Matrix, statistic func([]float64) float64) []float64 {
	return value.Map(m.Columns(), func(column []float64) float64 {
		column = numeric.Present(column)
		if len(column) > 0 {
			return statistic(column)
		}
		return math.NaN()
	})
}

// Share makes the statistic that is the share of the values that pass a test.
func Share(test func(x float64) bool) func([]float64) float64 {
	return func(xs []float64) float64 {
		return float64(len(value.Which(len(xs), func(t int) bool { return test(xs[t]) }))) / float64(len(xs))
	}
}

// AboveHalf allows for equal weights: they give exactly 1/2, which rounding must not carry over the line.
func AboveHalf(p float64) bool { return p > 0.5+1e-12 }

// Printout is the document of one regression: its mean coefficients, and the errors of its forecasts.
func Printout(c *eval.Call, title string, f Forecaster) *document.Document {
	observed, forecasts, coef := f.OneStep()
	means := fit.NewBlock(coef.ColNames, OfColumns(coef, numeric.Mean), nil, fit.Normal).
		InRows(c.IntOption("width"))
	means.Title = []string{"Mean coefficients:"}
	errors := Errors(observed.Y.Data, forecasts)
	return &document.Document{
		Title:  title + " of " + observed.Y.ColNames[0],
		Tables: []*document.Table{means},
		Notes: []string{
			"RMSE: " + results.Rounded(errors[0]), "MAE:  " + results.Rounded(errors[1]),
			"Scored on " + Scored(forecasts, 0) + ".",
		},
	}
}

// Least is the position of the first of the smallest xs, leaving aside those that are missing.
func Least(xs []float64) int {
	return max(0, slices.Index(xs, slices.Min(append(numeric.Present(xs), math.Inf(1)))))
}

// Grid is a fit for each value of one setting. F is the record of a fit.
type Grid[F Forecaster] struct {
	Fits   []F           `field:"models"`
	Errors record.Matrix `field:"fq"` // a row for each fit, named by its setting
	fit.Doubts
	Shown
}

// NewGrid scores some fits, whose settings have these labels.
func NewGrid[F Forecaster](fits []F, labels []string, doubts fit.Doubts) Grid[F] {
	rows := value.Map(fits, func(f F) []float64 {
		observed, forecasts, _ := f.OneStep()
		return Errors(observed.Y.Data, forecasts)
	})
	return Grid[F]{Fits: fits, Errors: record.ByRows(rows, labels, Measures), Doubts: doubts}
}

// Open implements record.Opener.
func (g *Grid[F]) Open(r record.Reader) {
	r.Need(Labelled(g.Errors) && g.Errors.Cols == len(Measures), "fq")
	r.Need(len(g.Fits) == g.Errors.Rows, "models")
}

// Printout lists the errors by setting, and for a summary the best.
func (g *Grid[F]) Printout(c *eval.Call, setting string) *document.Document {
	doc := &document.Document{Title: "Forecast errors, with " + setting + "s by rows"}
	doc.Add(Tabulate(c, "", g.Errors, 4))
	_, forecasts, _ := g.Fits[0].OneStep()
	doc.Note("Scored on " + Scored(forecasts, 0) + ".")
	if g.IsSummary() {
		for j, name := range Measures {
			i := Least(g.Errors.Column(j))
			doc.Note(fmt.Sprintf("Least %s: row %d (%s %s)", name, i+1, setting, g.Errors.RowNames[i]))
		}
	}
	return doc
}

// Draw has views of the errors against the setting, and then of each quantity with a line for each fit.
func (g *Grid[F]) Draw(c *eval.Call, setting, label string, quantities ...func(F) Quantity) value.Value {
	settings := value.AsFloats(c, value.New(g.Errors.RowNames))
	if slices.ContainsFunc(settings, math.IsNaN) {
		panic(record.Damaged("a grid of fits", "fq"))
	}
	var views []graphics.View
	for j, name := range Measures {
		views = append(views, graphics.Single(func() *chart.Panel {
			return chart.NewPanel(name, setting, "").
				Add(chart.Line{X: settings, Y: g.Errors.Column(j), Marked: true})
		}))
	}
	observed, _, _ := g.Fits[0].OneStep()
	labels := value.Map(g.Errors.RowNames, func(name string) string { return label + name })
	for _, quantity := range quantities {
		views = append(views, observed.Timeline(c).Apart(labels, value.Map(g.Fits, quantity)...))
	}
	return graphics.DrawViews(c, []int{1, 2}, views...)
}
