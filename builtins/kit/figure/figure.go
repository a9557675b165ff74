// Package figure has the panels that the model families share: a fit, its
// residuals and its forecasts against time, and bands about estimates.
package figure

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// The looks of the data, and of a level to compare them with.
var (
	observed  = chart.Style{Color: chart.Black}
	Reference = chart.Style{Color: chart.Red, Dash: chart.Dashed}
)

// Timeline places series in time.
type Timeline struct {
	Times []float64
	Axis  chart.Axis
	// Periods, if not nil, numbers the times. Fit and Residuals draw no line across a gap in them.
	Periods []int
}

// Along is the timeline of a ts, zoo or xts, or of a vector of dates, quarters, months or plain numbers.
func Along(h value.Host, v value.Value) Timeline {
	times, kind := graphics.Times(h, v)
	return Timeline{Times: times, Axis: chart.Axis{Kind: kind}}
}

// Counted is the timeline of rows, lags or steps, which label names.
func Counted(label string, counts []float64) Timeline {
	return Timeline{Times: counts, Axis: chart.Axis{Label: label, Kind: chart.Whole}}
}

// Panel makes an empty panel on the timeline.
func (l Timeline) Panel(title, yLabel string) *chart.Panel {
	return &chart.Panel{Title: title, X: l.Axis, Y: chart.Axis{Label: yLabel}}
}

// Fit draws a series and what a model makes of it, which label names.
func (l Timeline) Fit(title, yLabel string, y, fitted []float64, label string) *chart.Panel {
	times := l.broken(l.Times)
	return l.Panel(title, yLabel).Add(chart.Line{X: times, Y: l.broken(y), Style: observed, Label: "observed"},
		chart.Line{X: times, Y: l.broken(fitted), Style: chart.Series(0), Label: label})
}

// Residuals draws a series about a line at zero.
func (l Timeline) Residuals(title, yLabel string, e []float64) *chart.Panel {
	return l.Panel(title, yLabel).Zero().Add(chart.Line{X: l.broken(l.Times), Y: l.broken(e)})
}

// broken puts NaN in each gap.
func (l Timeline) broken(xs []float64) []float64 {
	if l.Periods == nil {
		return xs
	}
	out := make([]float64, 0, len(xs))
	for i, x := range xs {
		if i > 0 && l.Periods[i] > l.Periods[i-1]+1 {
			out = append(out, math.NaN())
		}
		out = append(out, x)
	}
	return out
}

// Recent is how many of the last observations a chart of h forecasts shows.
func Recent(h int) int { return max(4*h, 24) }

// Forecast draws the end of a series with a name, and its forecasts at the times ahead within their bands.
func (l Timeline) Forecast(name string, y, ahead, mean []float64, bands ...chart.Band) *chart.Panel {
	from := max(len(y)-Recent(len(ahead)), 0)
	past := chart.Line{X: l.Times[from:], Y: y[from:], Style: observed, Label: "observed"}
	future := chart.Line{X: ahead, Y: mean, Style: chart.Series(0), Label: "forecast"}
	return l.Panel("Forecast of "+name, name).Add(Fan(past, future, bands...)...)
}

// Band shades the room between the limits of an interval at a level, such as 0.95.
func Band(x, low, high []float64, level float64) chart.Band {
	return chart.Band{
		X:     x,
		Low:   low,
		High:  high,
		Color: chart.Tint(chart.Blue, 0.2),
		Label: results.Percent(level) + " band",
	}
}

// Between draws a test's path, which has a name, between its dashed limits at a level, such as 0.05.
func (l Timeline) Between(name string, path, low, high []float64, level float64) []chart.Layer {
	return []chart.Layer{
		chart.Line{X: l.Times, Y: path, Style: chart.Series(0), Label: name},
		chart.Line{X: l.Times, Y: low, Style: Reference, Label: results.Percent(level) + " limits"},
		chart.Line{X: l.Times, Y: high, Style: Reference},
	}
}

// MostTogether is the most series that share a panel. More get a small one each.
const MostTogether = 5

// Several draws some named series: in one panel, or if they are many in a panel each on one scale.
// Either way quantity says what they are.
func (l Timeline) Several(quantity string, names []string, series [][]float64) (panels []*chart.Panel) {
	if len(series) <= MostTogether {
		p := l.Panel(quantity, "")
		for i, y := range series {
			p.Add(chart.Line{X: l.Times, Y: y, Style: chart.Series(i), Label: names[i]})
		}
		return []*chart.Panel{p}
	}
	graphics.CheckPanels(len(series))
	scale := chart.Extent{Y: chart.Covering(slices.Concat(value.Map(series, chart.Covering)...))}
	for i, y := range series {
		panels = append(panels, l.Panel(names[i], quantity).Add(scale, chart.Line{X: l.Times, Y: y}))
	}
	return panels
}

// Response draws the path of a variable after a shock, within a band if it has one.
func Response(shock, variable string, path []float64, band ...chart.Band) *chart.Panel {
	line := Counted("step", numeric.Sequence(0, len(path)-1))
	p := line.Panel("Shock to "+shock, variable)
	for _, b := range band {
		b.X = line.Times
		p.Add(b)
	}
	curve := chart.Line{X: line.Times, Y: path, Style: chart.Series(0)}
	if len(band) > 0 {
		curve.Label = "response"
	}
	return p.Zero().Add(chart.Extent{Y: []float64{0}}, curve)
}

// Fan gives the layers of a forecast. It and its bands, which need no X, start
// from the last observation if there is one, so that a single step has a width.
func Fan(past, forecast chart.Line, bands ...chart.Band) (layers []chart.Layer) {
	const mostMarked = 12
	forecast.Marked = len(forecast.Y) <= mostMarked
	last := max(len(past.Y)-1, 0)
	joined := func(path []float64) []float64 { return slices.Concat(past.Y[last:], path) }
	forecast.X, forecast.Y = slices.Concat(past.X[last:], forecast.X), joined(forecast.Y)
	for _, band := range bands {
		band.X, band.Low, band.High = forecast.X, joined(band.Low), joined(band.High)
		layers = append(layers, band)
	}
	return append(layers, past, forecast)
}

// Limits lie q standard errors on each side of some estimates.
func Limits(estimates, se []float64, q float64) (low, high []float64) {
	low = make([]float64, len(estimates))
	high = make([]float64, len(estimates))
	for i, estimate := range estimates {
		low[i], high[i] = estimate-q*se[i], estimate+q*se[i]
	}
	return low, high
}

// ViewArgs are the parameters that graphics.DrawViews reads.
type ViewArgs struct {
	Which args.Arg `arg:"which = NULL"`
	Style args.Arg `arg:"..."`
}

// Correlogram draws the autocorrelations of a series, with the
// limits that 95% of them keep if it is white noise.
func Correlogram(title string, x []float64) *chart.Panel {
	mean := numeric.Mean(x)
	centred := value.Map(x, func(v float64) float64 { return v - mean })
	lags := min(int(10*math.Log10(float64(len(x)))), len(x)-1)
	line := Counted("lag", numeric.Sequence(1, lags))
	r := value.Map(line.Times, func(lag float64) float64 {
		return kernel.Dot(centred[int(lag):], centred) / kernel.Dot(centred, centred)
	})
	limit := 1.96 / math.Sqrt(float64(len(x)))
	return line.Panel(title, "autocorrelation").Zero().Add(
		chart.Line{X: line.Times, Y: r, Shape: chart.Spikes, Style: chart.Style{Color: chart.Blue, Width: 2.5}},
		chart.HLine{Y: limit, Style: Reference, Label: "5% limits"},
		chart.HLine{Y: -limit, Style: Reference})
}

// SeriesName names the series of a fit as its stored call does, under the first of some parameters.
// Without a call, or for code too long for an axis, it is y.
func SeriesName(call value.Value, params ...string) string {
	const longest = 40
	code, _ := call.(*value.Language)
	if code == nil {
		return "y"
	}
	made, _ := code.Expr.(*ast.Call)
	if made == nil {
		return "y"
	}
	at := slices.IndexFunc(made.Args, func(arg ast.Arg) bool { return slices.Contains(params, arg.Name) })
	if at < 0 || made.Args[at].Value == nil {
		return "y"
	}
	if name := ast.Deparse(made.Args[at].Value); len(name) <= longest {
		return name
	}
	return "y"
}
