package onestep

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	// MostNamed is the most lines that a legend names; the others are gray.
	MostNamed = 8
	// MostSplit is the most variables that get a panel or a strip each.
	MostSplit = 36
	// mostWeights is the most models whose weights are drawn.
	mostWeights = 50
)

// PlotArgs are the parameters of a plot of a result P.
type PlotArgs[P any] struct {
	Result      P        `arg:"x"`
	Which       args.Arg `arg:"which = NULL"`
	Interactive args.Arg `arg:"non.interactive = NULL"` // has no effect, as nothing is ever asked
	Style       args.Arg `arg:"..."`
}

// Timeline draws the series of a result against its times.
type Timeline struct {
	figure.Timeline
	call *eval.Call
	y    record.Matrix
}

// Timeline uses the stored times, or dates in the row names, or else the row numbers.
func (o Observed) Timeline(c *eval.Call) Timeline {
	l := Timeline{call: c, y: o.Y}
	days := value.Map(o.Y.RowNames, func(name string) float64 { return value.ParseDate(name, '-') })
	if o.Time != nil {
		l.Timeline = figure.Along(c, o.Time)
	} else if len(days) > 0 && !slices.ContainsFunc(days, math.IsNaN) {
		l.Timeline = figure.Along(c, value.Dates(days...))
	}
	if len(l.Times) != o.Y.Rows {
		l.Timeline = figure.Along(c, value.Positions(value.Span(0, o.Y.Rows)))
	}
	return l
}

// Line draws one series.
func (l Timeline) Line(title string, y []float64) *chart.Panel {
	return l.Panel(title, "").Add(chart.Line{X: l.Times, Y: y})
}

// Forecasts has the first two views of every fit: y with its
// forecasts, and their errors. call is the fit's own.
func (l Timeline) Forecasts(call value.Value, forecasts []float64) []graphics.View {
	name := l.y.ColNames[0]
	if name == unnamedY+"1" {
		name = figure.SeriesName(call, "y")
	}
	return []graphics.View{
		graphics.Single(func() *chart.Panel {
			return l.Fit(name+" and its forecast", "", l.y.Data, forecasts, "forecast")
		}),
		graphics.Single(func() *chart.Panel {
			return l.Residuals("Residuals of "+name, "", numeric.Minus(l.y.Data, forecasts))
		}),
	}
}

// leaders lists the positions of the count columns with the largest measure, in their own order.
func leaders(m record.Matrix, count int, measure func([]float64) float64) []int {
	sizes := OfColumns(m, measure)
	order := value.Span(0, m.Cols)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return slices.Sorted(slices.Values(order[:min(count, len(order))]))
}

// lines draws some columns of m in one panel. Those in named get a colour and a label.
func (l Timeline) lines(title string, m record.Matrix, shown, named []int) *chart.Panel {
	p := l.Panel(title, "")
	for _, j := range shown {
		if !slices.Contains(named, j) {
			p.Add(chart.Line{
				X:     l.Times,
				Y:     m.Column(j),
				Style: chart.Style{Color: chart.LightGray},
				Label: "others",
			})
		}
	}
	names := sample.FillNames(m.ColNames, m.Cols, "")
	for i, j := range named {
		p.Add(chart.Line{X: l.Times, Y: m.Column(j), Style: chart.Series(i), Label: names[j]})
	}
	return p
}

// Weights draws those that are ever among the largest.
func (l Timeline) Weights(title string, m record.Matrix) *chart.Panel {
	return l.lines(title, m, leaders(m, mostWeights, slices.Max), leaders(m, MostNamed, slices.Max))
}

// Quantity is something with a path for each variable.
type Quantity struct {
	Title       string
	Paths       record.Matrix
	RankedBy    record.Matrix // the variables whose columns are largest here matter most
	Probability bool
}

// Finish gives a panel of the quantity its scale.
func (q Quantity) Finish(p *chart.Panel) *chart.Panel {
	if q.Probability {
		p.Y.Min, p.Y.Max = 0, 1
		return p
	}
	return p.Zero()
}

// Leading lists the variables that get a panel or a strip: those that matter most, if there are too many.
func (l Timeline) Leading(q Quantity) []int {
	if q.Paths.Cols > MostSplit {
		l.call.Warnf("only the %d most important of the %d variables are drawn", MostSplit, q.Paths.Cols)
	}
	return leaders(q.RankedBy, MostSplit, func(xs []float64) float64 {
		return numeric.Mean(value.Map(xs, math.Abs))
	})
}

// Together draws all variables in one panel, or if they are many in a small one each.
func (l Timeline) Together(q Quantity) graphics.View {
	if q.Paths.Cols > figure.MostTogether {
		return l.Apart(nil, q)
	}
	return func() []*chart.Panel {
		return value.Map(l.Several(q.Title, q.Paths.ColNames, q.Paths.Columns()), q.Finish)
	}
}

// Both has the views Together and Apart.
func (l Timeline) Both(q Quantity) []graphics.View {
	return []graphics.View{l.Together(q), l.Apart(nil, q)}
}

// Apart gives each variable a panel, with a line for each fit. labels name the fits.
func (l Timeline) Apart(labels []string, fits ...Quantity) graphics.View {
	return func() (panels []*chart.Panel) {
		first := fits[0]
		for _, j := range l.Leading(first) {
			p := l.Panel(first.Paths.ColNames[j], first.Title)
			for i, q := range fits {
				l.call.Reserve(first.Paths.Cols+8, 32)
				if !q.Paths.Is(len(l.Times), first.Paths.Cols) {
					panic(record.Damaged("a grid of fits", "models"))
				}
				line := chart.Line{X: l.Times, Y: q.Paths.Column(j), Style: chart.Series(i)}
				if len(fits) > 2*MostNamed {
					line.Style = chart.Style{Color: chart.Tint(chart.Blue, 0.35)}
					line.Label = "one fit"
				} else if labels != nil {
					line.Label = labels[i]
				}
				p.Add(line)
			}
			panels = append(panels, first.Finish(p))
		}
		return panels
	}
}
