package graphics

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func seriesBuiltins() []*eval.Builtin {
	const example = "data(denmark)\nrates <- ts(denmark[c(\"IBO\", \"IDE\")], start = 1974, frequency = 4)\n"
	return []*eval.Builtin{{
		Name: "plot.ts", Params: `x, y = NULL, plot.type = c("multiple", "single"), nc = NULL, ...`,
		Doc: `Draws a series against time: a panel for each column, in nc columns, ` +
			`or with plot.type = "single" all in one.` + drawDoc + panelDoc,
		Example: example + "plot(rates)",
		Fn: func(c *eval.Call) value.Value {
			return plotSeries(c, "Time", c.Choice("plot.type") == "single")
		},
	}, {
		Name:   "plot.zoo",
		Params: `x, y = NULL, screens = NULL, plot.type = c("multiple", "single"), nc = NULL, ...`,
		Fn: func(c *eval.Call) value.Value {
			screens := c.Ints("screens")
			single := len(screens) > 0 && slices.Min(screens) == slices.Max(screens)
			if !single && !slices.Equal(screens, value.Span(1, len(screens)+1)) {
				panic(c.Refuse("screens", "1, or a panel for each column"))
			}
			return plotSeries(c, "Index", single || c.Choice("plot.type") == "single")
		},
	}, {
		Name: "plot.xts", Params: "x, y = NULL, ..., multi.panel = FALSE, legend.loc = NULL", Fn: plotXTS,
	}, {
		Name: "ts.plot", Params: "..., gpars = NULL",
		Doc: "Draws several series against time in one panel. " +
			"Graphical parameters go by name, or in the list gpars." + drawDoc + panelDoc,
		Example: example + "ts.plot(rates)",
		Fn:      tsPlot,
	}, {
		Name: "plot.decomposed.ts", Params: "x, ...", Fn: plotDecomposition,
	}, {
		Name: "plot.acf", Params: `x, ci = 0.95, ci.col = "blue", ...`, Lacks: "ci.type", Fn: plotACF,
	}}
}

// curve is one column of a series.
type curve struct {
	name      string
	times, ys []float64
	kind      chart.Kind
}

func curvesOf(h value.Host, name string, v value.Value) (curves []curve) {
	columns := columnsOf(h, name, v)
	if len(columns) == 0 {
		panic(value.Errorf("%s has no columns to plot", name))
	}
	clock := v
	if !isSeries(v) {
		clock = value.Positions(value.Span(0, len(columns[0])))
	}
	times, kind := Times(h, clock)
	for j, ys := range columns {
		c := curve{name, times, ys, kind}
		if names := value.ColNames(v); len(names) == len(columns) {
			c.name = names[j]
		} else if len(columns) > 1 {
			c.name = fmt.Sprint("Series ", j+1)
		}
		curves = append(curves, c)
	}
	return curves
}

// together draws curves in one panel. If the call does not tell them apart, colours and a legend do.
func (p params) together(panel *chart.Panel, curves []curve, labelled bool) *chart.Panel {
	automatic := len(curves) > 1 && !p.has("col") && !p.has("lty")
	panel.X.Kind = curves[0].kind
	for j, c := range curves {
		own, label := p, ""
		if len(curves) > 1 {
			own = p.series(j)
		}
		if automatic || labelled {
			label = c.name
		}
		own.or("type", value.Str("l")).start(panel, c.times, c.ys, label)
	}
	if automatic {
		panel.Restyle(func(j int, s chart.Style) chart.Style {
			auto := chart.Series(j)
			auto.Width = max(s.Width, auto.Width)
			return auto
		})
	}
	return panel
}

// apart draws a panel for each curve, on a page of its own.
func (p params) apart(title, timeLabel string, curves []curve, cols int) {
	const mostApart = 64
	if len(curves) > mostApart {
		panic(value.Errorf(`%d series are too many for a panel each; pick some, or give plot.type = "single"`,
			len(curves)))
	}
	page := &chart.Page{Title: title, Cols: cols, ByColumn: true, SharedX: true}
	if cols == 0 {
		page.Cols = min((len(curves)+3)/4, max(2, (len(curves)+7)/8))
	}
	p.takeTitle(page)
	for j, c := range curves {
		own := p.series(j)
		if p.has("ylab") {
			own.given["ylab"] = value.Str(recycled(texts(p.c, p.given["ylab"]), j))
		}
		panel := own.together(chart.NewPanel("", timeLabel, c.name), curves[j:j+1], false)
		own.label(panel)
		page.Panels = append(page.Panels, panel)
	}
	Show(p.c.Thread, page)
}

func plotSeries(c *eval.Call, timeLabel string, single bool) value.Value {
	p := paramsOf(c, plotParams)
	if c.Opt("y") != nil {
		return p.plot(coordsOf(c))
	}
	curves := curvesOf(c, c.Text("x"), c.Arg("x"))
	switch cols := 0; {
	case len(curves) == 1:
		p.show(p.together(chart.NewPanel("", timeLabel, curves[0].name), curves, false))
	case single:
		p.show(p.together(chart.NewPanel("", timeLabel, c.Text("x")), curves, false))
	default:
		if c.Opt("nc") != nil {
			cols = min(c.AtLeast("nc", 1), len(curves))
		}
		p.apart(c.Text("x"), timeLabel, curves, cols)
	}
	return nil
}

func plotXTS(c *eval.Call) value.Value {
	p := paramsOf(c, plotParams)
	if c.Opt("y") != nil {
		return p.plot(coordsOf(c))
	}
	curves := curvesOf(c, c.Text("x"), c.Arg("x"))
	p.or("lwd", value.Num(1.5))
	if c.Bool("multi.panel") && len(curves) > 1 {
		p.apart(c.Text("x"), "", curves, 0)
		return nil
	}
	panel := p.together(chart.NewPanel(c.Text("x"), "", "").Add(chart.Guides{}),
		curves, c.Opt("legend.loc") != nil)
	if c.Opt("legend.loc") != nil {
		panel.Legends = []chart.Legend{{
			Entries: panel.Entries(),
			Place:   c.Choice("legend.loc", chart.Places...),
		}}
	}
	p.show(panel)
	return nil
}

func tsPlot(c *eval.Call) value.Value {
	p := params{c, map[string]value.Value{}}
	var curves []curve
	for _, dot := range c.EachDot() {
		if dot.Name == "" {
			curves = append(curves, curvesOf(c, ast.Deparse(dot.Expr()), dot.Value())...)
		} else if wanted(dot.Name, plotParams) {
			p.set(dot.Name, dot.Value())
		}
	}
	if gpars := c.Opt("gpars"); gpars != nil {
		if gpars.Kind() != value.KindList || len(value.Names(gpars)) != gpars.Len() {
			panic(c.Refuse("gpars", "a named list"))
		}
		for _, name := range value.Names(gpars) {
			if wanted(name, plotParams) {
				p.set(name, value.Get(gpars, name))
			}
		}
	}
	if curves == nil {
		panic(value.Errorf("there is no series to plot"))
	}
	panel := chart.NewPanel("", "Time", "")
	if len(curves) == 1 {
		panel.Y.Label = curves[0].name
	}
	p.show(p.together(panel, curves, false))
	return nil
}

func plotDecomposition(c *eval.Call) value.Value {
	x := c.Arg("x")
	var curves []curve
	for _, part := range [][2]string{
		{"x", "observed"}, {"trend", "trend"}, {"seasonal", "seasonal"}, {"random", "random"},
	} {
		curves = append(curves, curvesOf(c, part[1], value.Get(x, part[0]))...)
	}
	kind := append(texts(c, value.Get(x, "type")), "a")[0]
	paramsOf(c, plotParams).apart("Decomposition of "+kind+" time series", "Time", curves, 1)
	return nil
}
