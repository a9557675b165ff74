package dlm

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

// outlook is the result of forecast.
type outlook struct {
	Forecasts value.Value  `field:"forecasts"` // a vector, or a data frame with the limits
	Call      value.Value  `field:"call"`
	About     outlookAbout `field:"about"`
	fit.Doubts
}

type outlookAbout struct {
	Response string        `field:"response"`
	Dated    value.Value   `field:"dated,null"`
	Y        []float64     `field:"y"`
	Mean     []float64     `field:"mean"`
	Lower    []float64     `field:"lower" len:"mean"`
	Upper    []float64     `field:"upper" len:"mean"`
	Level    float64       `field:"level"`
	Training *fit.Training `field:"training,late"`
}

func (*outlook) Class() []string { return []string{"dlmForecast"} }
func (*outlook) Origin() string  { return "a result of forecast()" }

// Open implements record.Opener.
func (o *outlook) Open(r record.Reader) { r.Need(len(o.About.Y) > 1, "y") }

// Path implements fit.Forecast.
func (o *outlook) Path(*eval.Call) (value.Value, *fit.Training) {
	return value.New(o.About.Mean), o.About.Training
}

// Report implements fit.Reporter.
func (o *outlook) Report(c *eval.Call) *document.Document {
	shown := o.Forecasts
	if !value.IsFrame(shown) {
		shown = value.FrameOf(value.F("Forecast", value.New(o.About.Mean)))
	}
	t := fit.Tabulate(c, value.WithAttr(shown, "row.names", value.Strs(value.Numbered(value.FrameRows(shown))...)), 4, document.PDecimals)
	t.Spaced = true
	return &document.Document{Title: "Forecasts of " + o.About.Response + ", by step", Tables: []*document.Table{t}}
}

// Chart implements fit.Charted.
func (o *outlook) Chart(c *eval.Call) *chart.Page {
	a := o.About
	from := max(len(a.Y)-figure.Recent(len(a.Mean)), 0)
	line := timesAt(c, a.Dated, value.Span(from, len(a.Y)))
	last := len(line.Times) - 1
	step := (line.Times[last] - line.Times[0]) / float64(last)
	ahead := make([]float64, len(a.Mean))
	for i := range ahead {
		ahead[i] = line.Times[last] + float64(i+1)*step
	}
	band := chart.Band{Low: a.Lower, High: a.Upper, Label: results.Percent(a.Level) + " band"}
	return chart.NewPage(line.Forecast("Forecast of "+a.Response, a.Response, a.Y[from:], ahead, a.Mean, band))
}

type forecastArgs struct {
	Fit      *lagFit  `arg:"model"`
	X        args.Arg `arg:"x"`
	H        float64  `arg:"h = 1"`
	Interval bool     `arg:"interval = FALSE"`
	Level    float64  `arg:"level = 0.95" is:"level"`
	Draws    args.Arg `arg:"nSim = 500"` // has no effect, as the limits are exact
}

func forecast(c *eval.Call, a forecastArgs) value.Value {
	f, e := a.Fit, a.Fit.Equation
	if e == nil {
		panic(value.Errorf("the regressions of ardlBound() do not forecast; fit the levels with ardlDlm() or ardl()"))
	}
	h := whole("h", a.H, 1)
	model := dlm.Equation{Intercept: e.Intercept, X: e.OnX.Values, Y: e.OnY, Variance: e.Variance}
	ahead := value.Must(model.Forecast(c.Context(), f.series(), readFuture(c, a.X, e.X.Names, f.Formula == nil), h, a.Level))
	if h > 1 && len(e.OnY) > 1 {
		forecastNote.tell(c, "forecast")
	}

	y, residuals := responseOf(c, f.Model)
	training := fit.NewTraining(y, numeric.Minus(y, residuals), 1)
	o := &outlook{Forecasts: value.New(ahead.Mean), Call: c.Language(), Doubts: f.Doubts}
	o.About = outlookAbout{f.About.Response, f.About.Dated, e.Y, ahead.Mean, ahead.Lower, ahead.Upper, a.Level, training}
	if a.Interval {
		heads := []string{"Lower", "Estimate", "Upper"}
		if slices.Contains(f.Classes, "ardlDlm") {
			heads = []string{results.Percent(a.Level) + " LB", "Forecast", results.Percent(a.Level) + " UB"}
		}
		o.Forecasts = record.Encode(record.Frame{Named: record.Name(heads, [][]float64{ahead.Lower, ahead.Mean, ahead.Upper})})
	}
	return record.Encode(o)
}

// readFuture reads the argument x, with a path for each regressor. The one regressor of a fit on vectors may have any name.
func readFuture(c *eval.Call, future args.Arg, names []string, anyName bool) [][]float64 {
	x := future.Value()
	if list, ok := x.(*value.List); ok {
		return value.Map(names, func(name string) []float64 {
			at := slices.IndexFunc(value.Names(list), func(column string) bool { return column == name || ast.QuoteName(column) == name })
			if at < 0 && (!anyName || list.Len() != 1) {
				panic(value.Errorf("x has no column %q; it needs one for each of the terms %s", name, strings.Join(names, ", ")))
			}
			return formula.Numbers(c, "the column "+name+" of x", list.Data[max(at, 0)])
		})
	}
	cells := future.Floats()
	rows, cols := value.Shape(x)
	switch labels := value.DimNames(x, 0); {
	case len(names) == 1 && (rows == 1 || cols == 1):
		return [][]float64{cells}
	case !value.IsMatrix(x) || rows != len(names):
		panic(value.Errorf("x must have a row for each regressor (%s) and a column for each period, or be a data frame with a column for each regressor", strings.Join(names, ", ")))
	case !slices.Equal(labels, names) && slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(names))):
		c.Warnf("the rows of x are taken in the order of the formula (%s), and not by their names", strings.Join(names, ", "))
	case slices.Equal(value.ColNames(x), names):
		c.Warnf("the columns of x have the regressors' names, but its rows are taken as the regressors; use t(x) or a data frame")
	}
	return record.Matrix{Data: cells, Rows: rows, Cols: cols}.AllRows()
}
