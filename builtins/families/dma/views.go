package dma

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	// mostNamed is the most lines that a legend names; the others are gray.
	mostNamed = 8
	// mostSplit is the most variables that get a panel or a strip each.
	mostSplit = 36
)

// timeline draws the series of a fit against its times.
type timeline struct {
	stored
	figure.Timeline
	c *eval.Call
}

func newTimeline(c *eval.Call, v value.Value) timeline {
	c.Poll()
	l := timeline{stored: readFit(c, v), c: c}
	y := l.response()
	if time := value.GetAttr(v, "time"); time != nil {
		l.Timeline = figure.Along(c, time)
	} else if days := value.Map(y.rowNames, func(s string) float64 { return value.ParseDate(s, '-') }); len(days) > 0 && !slices.ContainsFunc(days, math.IsNaN) {
		l.Timeline = figure.Along(c, value.Dates(days...))
	}
	if len(l.Times) != y.rows {
		l.Timeline = figure.Along(c, value.Positions(value.Span(0, y.rows)))
	}
	return l
}

func (l timeline) line(title string, y []float64) *chart.Panel {
	return l.Panel(title, "").Add(chart.Line{X: l.Times, Y: y})
}

func (l timeline) forecast() *chart.Panel {
	y := l.response()
	return l.Fit(y.colNames[0]+" and its forecast", "", y.columns[0], l.byPeriod("y.hat"), "forecast")
}

func (l timeline) errors() *chart.Panel { return l.Residuals("Residuals", "", l.residuals()) }

// leaders lists the positions of the count columns with the largest measure, in their own order.
func leaders(m matrix, count int, measure func([]float64) float64) []int {
	sizes, order := value.Map(m.columns, measure), value.Span(0, len(m.columns))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return slices.Sorted(slices.Values(order[:min(count, len(order))]))
}

func meanSize(xs []float64) float64 { return numeric.Mean(value.Map(xs, math.Abs)) }

// lines draws some columns of m in one panel. Those in named get a colour and a label.
func (l timeline) lines(title string, m matrix, shown, named []int) *chart.Panel {
	p := l.Panel(title, "")
	for _, j := range shown {
		if !slices.Contains(named, j) {
			p.Add(chart.Line{X: l.Times, Y: m.columns[j], Style: chart.Style{Color: chart.LightGray}})
		}
	}
	for i, j := range named {
		p.Add(chart.Line{X: l.Times, Y: m.columns[j], Style: chart.Series(i), Label: m.colNames[j]})
	}
	return p
}

// quantity is a field with a column for each variable.
type quantity struct {
	field, title string
	rankedBy     string // the field whose largest columns matter most
	probability  bool
}

var (
	inclusions   = quantity{"post.incl", "Inclusion probability", "post.incl", true}
	coefficients = quantity{"exp.coef.", "Mean coefficient", "post.incl", false}
	thetas       = quantity{"thetas", "Coefficient", "thetas", false}
)

func (q quantity) finish(p *chart.Panel) *chart.Panel {
	if q.probability {
		p.Y.Min, p.Y.Max = 0, 1
		return p
	}
	return p.Zero()
}

// read returns the columns of q, and the count of them that matter most.
func (l timeline) read(q quantity, count int) (matrix, []int) {
	m, ranks := l.byVariable(q.field), l.byVariable(q.rankedBy)
	if len(m.columns) != len(ranks.columns) {
		panic(l.Damaged(q.field))
	}
	if count == mostSplit && len(m.columns) > count {
		l.c.Warnf("only the %d most important of the %d variables are drawn", count, len(m.columns))
	}
	return m, leaders(ranks, count, meanSize)
}

func (l timeline) together(q quantity) *chart.Panel {
	m, named := l.read(q, mostNamed)
	return q.finish(l.lines(q.title, m, value.Span(0, len(m.columns)), named))
}

// apart gives each variable a panel, with a line for each fit. labels name the fits.
func apart(q quantity, labels []string, fits ...timeline) graphics.View {
	return func() (panels []*chart.Panel) {
		first, shown := fits[0].read(q, mostSplit)
		for _, j := range shown {
			p := fits[0].Panel(first.colNames[j], q.title)
			for i, fit := range fits {
				fit.c.Reserve(len(first.columns)+8, 32)
				m, line := fit.table(q.field, first.rows), chart.Line{X: fits[0].Times, Style: chart.Series(i)}
				if len(m.columns) != len(first.columns) {
					panic(fit.Damaged(q.field))
				}
				if line.Y = m.columns[j]; len(fits) > 2*mostNamed {
					line.Style = chart.Style{Color: chart.Tint(chart.Blue, 0.35)}
				} else if len(panels) == 0 && labels != nil {
					line.Label = labels[i]
				}
				p.Add(line)
			}
			panels = append(panels, q.finish(p))
		}
		return panels
	}
}
