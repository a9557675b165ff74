package dlm

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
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
	Steps    []int         `field:"steps,omit,rows" len:"mean"` // if some were not reported
	Periods  []string      `field:"periods,omit"`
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
	labels, by := o.About.Periods, "period"
	if len(labels) != value.FrameRows(shown) {
		labels = value.Numbered(value.FrameRows(shown))
		by = "step"
	}
	t := fit.Tabulate(c, value.WithAttr(shown, "row.names", value.New(labels)), 4, document.PDecimals)
	t.Spaced = true
	return &document.Document{
		Title:  "Forecasts of " + o.About.Response + ", by " + by,
		Tables: []*document.Table{t},
	}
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
		if a.Steps != nil {
			ahead[i] = line.Times[last] + float64(a.Steps[i]+1)*step
		}
	}
	band := figure.Band(nil, a.Lower, a.Upper, a.Level)
	return chart.NewPage(line.Forecast(a.Response, a.Y[from:], ahead, a.Mean, band))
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
		panic(value.Errorf("the regressions of ardlBound() do not forecast; " +
			"fit the levels with ardlDlm() or ardl()"))
	}
	h := whole("h", a.H, 1)
	model := dlm.Equation{Intercept: e.Intercept, X: e.OnX.Values, Y: e.OnY, Variance: e.Variance}
	from := f.readFuture(c, a.X, h)
	ahead := value.Must(model.Forecast(c.Context(), from.past, from.paths, len(from.plan.Steps), a.Level))
	for _, column := range []*[]float64{&ahead.Mean, &ahead.Lower, &ahead.Upper} {
		*column = numeric.Pick(*column, from.plan.Reported())
	}
	if h > 1 && len(e.OnY) > 1 {
		forecastNote.tell(c, "forecast")
	}

	y, residuals := responseOf(c, f.Model)
	training := fit.NewTraining(y, numeric.Minus(y, residuals), 1)
	o := &outlook{Forecasts: value.New(ahead.Mean), Call: c.Language(), Doubts: f.Doubts}
	o.About = outlookAbout{
		Response: f.About.Response, Dated: f.About.Dated, Y: from.past.Y.Values,
		Mean: ahead.Mean, Lower: ahead.Lower, Upper: ahead.Upper, Level: a.Level, Training: training,
	}
	if len(from.plan.Steps) > h {
		o.About.Steps = from.plan.Reported()
	}
	labels := f.RowNames(f.Reported(from.plan, from.last))
	if labels != nil {
		o.About.Periods = value.AsStrings(c, labels)
	}
	if a.Interval {
		heads := []string{"Lower", "Estimate", "Upper"}
		if slices.Contains(f.Classes, "ardlDlm") {
			heads = []string{results.Percent(a.Level) + " LB", "Forecast", results.Percent(a.Level) + " UB"}
		}
		o.Forecasts = record.Encode(record.Frame{
			Named:    record.Name(heads, [][]float64{ahead.Lower, ahead.Mean, ahead.Upper}),
			RowNames: labels,
		})
	}
	return record.Encode(o)
}
