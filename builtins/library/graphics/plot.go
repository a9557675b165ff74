package graphics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	lineParams = drawParams + " type"
	plotParams = panelParams + " " + lineParams

	drawDoc = ` It takes col, lty, lwd, pch and cex, and type: "p" points, "l" lines, "b" or "o" both, ` +
		`"h" spikes, "s" steps, "n" nothing.`
	panelDoc = " It also takes main, sub, xlab, ylab, xlim, ylim, log, axes, xaxt and yaxt."
)

func plotBuiltins() []*eval.Builtin {
	adder := func(name, kind, doc string) []*eval.Builtin {
		return []*eval.Builtin{{
			Name: name, Params: `x, y = NULL, type = "` + kind + `", ...`, Generic: true,
			Doc:     doc + " It does not widen the limits." + drawDoc,
			Example: "plot(1:10)\n" + name + `(10:1, col = "red")`,
			Fn: func(c *eval.Call) value.Value {
				return addData(c, paramsOf(c, lineParams).or("type", value.Str(kind)))
			},
		}, {
			Name: name + ".formula", Params: "x, data = NULL, ..., subset", Lazy: true,
			Fn: func(c *eval.Call) value.Value {
				xy, p := formulaCoords(c, lineParams)
				p.or("type", value.Str(kind)).add(currentPanel(c.Thread), xy.x, xy.y, "")
				return nil
			},
		}}
	}
	return slices.Concat([]*eval.Builtin{{
		Name: "plot", Params: `x, y = NULL, type = "p", ...`, Generic: true,
		Doc: "Draws y against x, a formula y ~ x with data, a series against time, " +
			"or the chart of a model or a result. With no device open, " +
			"pages go to Rplot001.png, Rplot002.png and so on." + drawDoc + panelDoc,
		Example: "data(denmark)\nplot(denmark$date, denmark$IBO, type = \"l\", xlab = \"\", " +
			"ylab = \"Bond rate\")",
		Fn: plot,
	}, {
		Name: "plot.formula", Params: "x, data = NULL, ..., subset", Lazy: true,
		Fn: func(c *eval.Call) value.Value {
			xy, p := formulaCoords(c, plotParams)
			return p.plot(xy)
		},
	}, {
		Name: "plot.density", Params: "x, zero.line = TRUE, ...", Fn: plotDensity,
	}, {
		Name:   "matplot",
		Params: `x, y, type = "p", lty = 1:5, lwd = 1, pch = NULL, col = 1:6, ..., add = FALSE`,
		Doc: "Draws the columns of y against x, or against the columns of x, each in its own style." +
			drawDoc + panelDoc,
		Example: `matplot(1:10, cbind(sqrt(1:10), log(1:10)), type = "l")`,
		Fn:      matplot,
	}}, adder("lines", "l", "Adds a line to the current plot."),
		adder("points", "p", "Adds points to the current plot."))
}

func plot(c *eval.Call) value.Value {
	x := c.Arg("x")
	alone := c.Opt("y") == nil
	if shares, ok := SharesOf(c, x); ok && alone {
		return Draw(c, shares.Page())
	}
	p := paramsOf(c, plotParams)
	switch {
	case value.IsFactor(x) && !alone:
		panic(errBoxPlot())
	case value.IsFactor(x):
		return plotCounts(c, p, c.Invoke("table", x))
	case value.Inherits(x, "table") && alone:
		return plotCounts(c, p, x)
	case value.IsFrame(x) && alone && x.Len() > 2:
		panic(value.Errorf("the frame has %d columns, and a matrix of scatter plots is not part of tsl; "+
			"pick two, or plot ts() of it", x.Len()))
	case x.Kind() == value.KindFunction:
		panic(value.Errorf("plots of a function are not part of tsl; " +
			"make x with seq(), and call plot(x, f(x), type = \"l\")"))
	}
	return p.plot(coordsOf(c))
}

func (p params) plot(xy coords) value.Value {
	panel := xy.panel()
	p.or("type", value.Str("p")).start(panel, xy.x, xy.y, "")
	p.show(panel)
	return nil
}

// start is add for the data that set the limits of a panel, even if they are not drawn.
func (p params) start(panel *chart.Panel, xs, ys []float64, label string) {
	log := p.text("log", "")
	for axis, values := range [][]float64{xs, ys} {
		name := "xy"[axis : axis+1]
		if strings.Contains(log, name) && slices.ContainsFunc(values, func(x float64) bool { return x <= 0 }) {
			p.c.Warnf("values of %s that are not above zero are left out of the logarithmic axis", name)
		}
	}
	p.add(panel.Add(chart.Extent{X: xs, Y: ys}), xs, ys, label)
}

// add draws points in the way that type says.
func (p params) add(panel *chart.Panel, xs, ys []float64, label string) {
	p.c.Poll()
	line := chart.Line{X: xs, Y: ys, Style: p.styles("col", 1)[0], Label: label}
	switch kind := p.text("type", "l"); kind {
	case "n":
	case "p":
		panel.Add(chart.Points{X: xs, Y: ys, Symbols: p.symbols(len(ys)), Label: label})
	case "b", "o":
		symbols := p.symbols(len(ys))
		// In place of R's gaps, an open symbol hides the line behind it.
		fillable := map[chart.Marker]chart.Marker{0: 22, 1: 21, 2: 24, 5: 23, 6: 25}
		for i, s := range symbols {
			if filled, ok := fillable[s.Marker]; ok && kind == "b" {
				symbols[i].Marker, symbols[i].Fill = filled, chart.White
			}
		}
		panel.Add(line, chart.Points{X: xs, Y: ys, Symbols: symbols})
	case "l", "s", "S", "h":
		if kind == "h" && len(p.styles("col", min(len(ys), 2))) > 1 {
			panel.Add(chart.Segments{
				X0:     xs,
				Y0:     []float64{0},
				X1:     xs,
				Y1:     ys,
				Styles: p.styles("col", len(ys)),
			})
			return
		}
		line.Shape = map[string]chart.Shape{"s": chart.Steps, "S": chart.Risers, "h": chart.Spikes}[kind]
		panel.Add(line)
	default:
		panic(value.Errorf(`type must be one of "p", "l", "b", "o", "h", "s", "S" and "n", not %q`, kind))
	}
}

func addData(c *eval.Call, p params) value.Value {
	panel := currentPanel(c.Thread)
	x := c.Arg("x")
	if isSeries(x) && c.Opt("y") == nil {
		times, _ := Times(c, x)
		columns := columnsOf(c, c.Text("x"), x)
		for j, column := range columns {
			if len(columns) > 1 {
				p.series(j).add(panel, times, column, "")
			} else {
				p.add(panel, times, column, "")
			}
		}
		return nil
	}
	xy := coordsOf(c)
	p.add(panel, xy.x, xy.y, "")
	return nil
}

func plotDensity(c *eval.Call) value.Value {
	x := c.Arg("x")
	p := paramsOf(c, plotParams).or("type", value.Str("l"))
	xy := pair(c, value.Get(x, "x"), value.Get(x, "y"), "x", "Density")
	panel := xy.panel()
	if call, ok := value.Get(x, "call").(*value.Language); ok {
		panel.Title = ast.Deparse(call.Expr)
	}
	n := value.AsFloats(c, value.Get(x, "n"))
	bw := value.AsFloats(c, value.Get(x, "bw"))
	if len(n) == 1 && len(bw) == 1 {
		panel.X.Label = fmt.Sprintf("N = %.0f   Bandwidth = %.4g", n[0], bw[0])
	}
	if c.Bool("zero.line") {
		panel.Zero()
	}
	p.start(panel, xy.x, xy.y, "")
	p.show(panel)
	return nil
}

func matplot(c *eval.Call) value.Value {
	p := paramsOf(c, plotParams).or("type", value.Str("p")).or("lty", c.Arg("lty")).or("col", c.Arg("col")).
		or("pch", value.New(strings.Split("1234567890abcdefghijklmnopqrstuvwxyz", "")))
	for _, name := range []string{"type", "pch"} { // "plb" stands for three types
		if v := p.given[name]; v.Kind() == value.KindCharacter && v.Len() == 1 && p.text(name, "") != "" {
			p.given[name] = value.New(strings.Split(p.text(name, ""), ""))
		}
	}
	yName := "y"
	if !c.Has("y") {
		yName = "x"
	}
	rows, _ := value.Shape(c.Arg(yName))
	x := value.Value(value.Positions(value.Span(0, rows)))
	panel := chart.NewPanel("", "", "")
	if c.Has("x") && c.Has("y") {
		x = c.Arg("x")
		panel.X.Label = c.Text("x")
	}
	panel.X.Kind = kindOf(x)
	xs := columnsOf(c, panel.X.Label, x)
	ys := columnsOf(c, c.Text(yName), c.Arg(yName))
	panel.Y.Label = c.Text(yName)
	if len(xs) == 0 || len(ys) == 0 || len(xs) > 1 && len(ys) > 1 && len(xs) != len(ys) {
		panic(value.Errorf("x and y must have one column, or equally many"))
	}
	if len(xs[0]) != len(ys[0]) {
		panic(value.Errorf("x has %d rows and y has %d; they must have equally many", len(xs[0]), len(ys[0])))
	}
	if c.Bool("add") {
		panel = currentPanel(c.Thread)
	}
	for j := range max(len(xs), len(ys)) {
		p.series(j).start(panel, recycled(xs, j), recycled(ys, j), "")
	}
	if !c.Bool("add") {
		p.show(panel)
	}
	return nil
}
