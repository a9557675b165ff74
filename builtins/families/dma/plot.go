package dma

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// mostModels is the most models whose weights are drawn.
const mostModels = 50

func plotDMA(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{1, 3, 4, 6}, graphics.Single(l.forecast), graphics.Single(l.errors),
		graphics.Single(func() *chart.Panel { return l.line("Mean number of variables", l.byPeriod("exp.var")) }),
		graphics.Single(l.inclusion), apart(inclusions, nil, l),
		graphics.Single(func() *chart.Panel { return l.together(coefficients) }), apart(coefficients, nil, l),
		graphics.Single(func() *chart.Panel { return l.line("Mean lambda", l.byPeriod("exp.lambda")) }), graphics.Single(l.models))
}

// inclusion draws the probabilities, or for a selected model a strip for each variable.
func (l timeline) inclusion() *chart.Panel {
	if l.averaged() {
		return l.together(inclusions)
	}
	m, shown := l.read(inclusions, mostSplit)
	slices.Reverse(shown)
	p, boxes := l.Panel("Variables in the model", ""), chart.Boxes{Fills: []chart.Color{chart.Blue}}
	// edge lies half way between period t and the one before.
	edge := func(t int) float64 {
		if m.rows == 1 {
			return l.Times[0] + float64(t) - 0.5
		}
		i := min(max(t, 1), m.rows-1)
		return l.Times[i] + (float64(t-i)-0.5)*(l.Times[i]-l.Times[i-1])
	}
	for place, j := range shown {
		for t := 0; t < m.rows; t++ {
			from := t
			for t < m.rows && m.columns[j][t] > 0.5 {
				t++
			}
			if t > from {
				boxes.X0, boxes.X1 = append(boxes.X0, edge(from)), append(boxes.X1, edge(t))
				boxes.Y0, boxes.Y1 = append(boxes.Y0, float64(place)+0.7), append(boxes.Y1, float64(place)+1.3)
			}
		}
	}
	p.Y = chart.Axis{Min: 0.5, Max: float64(len(shown)) + 0.5, Ticks: chart.Categories(results.Pick(m.colNames, shown)...)}
	return p.Add(chart.Extent{X: l.Times}, boxes)
}

func (l timeline) models() *chart.Panel {
	switch {
	case l.windowed():
		return l.line("Models in Occam's window", l.byPeriod("DOW.n.mods.t"))
	case !value.IsMatrix(l.Get("post.mod")):
		panic(value.Errorf("view 9 needs post.mod, which was dropped from this fit; fit again with red.size = FALSE"))
	case !l.averaged():
		return l.line("Weight of the chosen model", l.byPeriod("post.mod"))
	}
	m := l.byVariable("post.mod")
	return l.lines("Weights of the models, by row of $models", m, leaders(m, mostModels, slices.Max), leaders(m, mostNamed, slices.Max))
}

func plotTVP(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{1, 2, 3}, graphics.Single(l.forecast), graphics.Single(l.errors),
		graphics.Single(func() *chart.Panel { return l.together(thetas) }), apart(thetas, nil, l))
}

func plotGridDMA(c *eval.Call) value.Value {
	s := readFit(c, c.Arg("x"))
	heat := func(name string) graphics.View {
		return graphics.Single(func() *chart.Panel {
			m := s.grid(name)
			// The first lambda is on top, as in print.
			up := value.Span(0, m.rows)
			slices.Reverse(up)
			return chart.NewHeatPanel(name, "alpha", "lambda", m.colNames, results.Pick(m.rowNames, up),
				value.Map(up, func(i int) []float64 {
					return value.Map(m.columns, func(column []float64) float64 { return column[i] })
				}))
		})
	}
	var (
		fits   []timeline
		labels []string
	)
	m := s.grid("RMSE")
	for i, row := range s.items(s.Get("models"), len(m.columns)) {
		for j, fit := range s.items(row, m.rows) {
			fits, labels = append(fits, newTimeline(c, fit)), append(labels, "α "+m.colNames[i]+", λ "+m.rowNames[j])
		}
	}
	return graphics.DrawViews(c, []int{1, 2}, heat("RMSE"), heat("MAE"), apart(inclusions, labels, fits...), apart(coefficients, labels, fits...))
}

func plotGridTVP(c *eval.Call) value.Value { return plotGrid(c, "lambda", "λ ", thetas) }

// plotGrid draws fq against a setting, or some quantities with a line for each fit.
func plotGrid(c *eval.Call, setting, label string, quantities ...quantity) value.Value {
	s := readFit(c, c.Arg("x"))
	fq := s.grid("fq")
	settings := value.AsFloats(c, value.New(fq.rowNames))
	if len(fq.columns) != len(measures) || slices.ContainsFunc(settings, math.IsNaN) {
		panic(s.Damaged("fq"))
	}
	var views []graphics.View
	for j, name := range measures {
		views = append(views, graphics.Single(func() *chart.Panel {
			return chart.NewPanel(name, setting, "").Add(chart.Line{X: settings, Y: fq.columns[j], Marked: true})
		}))
	}
	fits := value.Map(s.items(s.Get("models"), fq.rows), func(fit value.Value) timeline { return newTimeline(c, fit) })
	for _, q := range quantities {
		views = append(views, apart(q, value.Map(fq.rowNames, func(name string) string { return label + name }), fits...))
	}
	return graphics.DrawViews(c, []int{1, 2}, views...)
}
