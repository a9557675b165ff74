package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	pageParams = "mfrow = NULL, mar = NULL, mgp = NULL, ..."
	pageDoc    = " `mfrow` gives the rows and columns of a page. Arguments that only tune R's device, such as `mar`, `mgp` and `las`, have no effect."
)

func plotBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "plot.feVAR", Fn: plotResiduals,
		Params: `x, type = c("ts", "acf", "acf2", "fitVSres", "qqnorm"), var.names = NULL, max.nlags = NULL, signif = 0.05, ylim = NULL, cex.points = 0.6, ` +
			`add.grid = TRUE, xlab = NULL, ylab = NULL, titles = NULL, las = 0, ` + pageParams,
		Doc: "Draws the residuals of each equation of a `feVAR`. `type`, by name or number, is against time, their autocorrelations, those of their squares, against the fitted values, or against normal quantiles. " +
			"Autocorrelations run to `max.nlags`, with lines for the significance level `signif`." + pageDoc,
		Example: exampleFit + `plot(m, type = "acf")`,
	}, {
		Name: "plot." + irfClass, Fn: plotResponses,
		Params: "x, from = NULL, to = NULL, n.ahead = NULL, labels = NULL, ylim = NULL, add.grid = TRUE, add.titles = FALSE, cex.points = 0, " + pageParams,
		Doc: "Draws the impulse response of each variable in `to` to each in `from`, with its band. `labels` renames the variables, and `add.titles` says above the panels what kind of responses they are. " +
			"With more than 36 pairs, each shock has a page of its own." + pageDoc,
		Example: exampleFit + `plot(IRF(m), from = "value")`,
	}, {
		Name: "plot." + predictionClass, Fn: plotPrediction,
		Params: `x, var.names = NULL, unit.id = NULL, newdata = NULL, start = NULL, ylim = NULL, add.grid = TRUE, las = 0, cex.axis = 1, cex.lab = 1, xlab = NULL, ylab = NULL, titles = NULL, ` +
			`obs.col = "grey40", fit.col = "dodgerblue", out.col = "red", new.col = "grey40", interval.col = "grey70", obs.lty = 1, fit.lty = 5, out.lty = 1, new.lty = 2, obs.cex = 0.4, new.cex = 0.4, ` + pageParams,
		Doc: "Draws the predictions of a `feVAR` for one unit, by default the first. It shows the observed series from the time `start` (`obs`), the fit (`fit`) or the forecasts (`out`) with their band, " +
			"and the outcomes in `newdata` (`new`)." + pageDoc,
		Example: exampleFit + `plot(predict(m, n.ahead = 4), unit.id = "IBM")`,
	}}
}

// renamed gives the names with those that an argument replaces.
func renamed(c *eval.Call, param string, names []string) []string {
	if c.Opt(param) == nil {
		return names
	}
	out, given := slices.Clone(names), c.Strings(param)
	for i, at := range spread(c, param, names) {
		if at >= 0 {
			out[i] = results.Shown(given[at])
		}
	}
	return out
}

// titled reads var.names and titles. Unnamed titles go to the chosen variables if there is one for each.
func titled(c *eval.Call, names []string) (vars []int, titles []string) {
	vars = pick(c, "var.names", "endogenous variable", names)
	if given := c.Opt("titles"); given != nil && value.Names(given) == nil && given.Len() == len(vars) && len(vars) < len(names) {
		return vars, renamed(c, "titles", results.Pick(names, vars))
	}
	return vars, results.Pick(renamed(c, "titles", names), vars)
}

func newPanel(c *eval.Call, title, xLabel, yLabel string) *chart.Panel {
	p := chart.NewPanel(title, xLabel, yLabel)
	if c.Bool("add.grid") {
		p.Add(chart.Guides{Style: chart.Style{Color: chart.Tint(chart.LightGray, 0.6)}})
	}
	return p
}

// dots marks points at the size in an argument. At 0 they only set the limits.
func dots(c *eval.Call, param string, x, y []float64, color chart.Color) chart.Layer {
	size := number(c, param)
	if size <= 0 {
		return chart.Extent{X: x, Y: y}
	}
	return chart.Points{X: x, Y: y, Symbols: []chart.Symbol{{Marker: chart.Dot, Color: color, Size: min(size, 100)}}}
}

// draw lays panels out as mfrow says, or else perPage at a time in so many columns; 0 leaves that open.
func draw(c *eval.Call, title string, panels []*chart.Panel, perPage, cols int) value.Value {
	rows := 0
	if c.Opt("mfrow") != nil {
		grid := c.Ints("mfrow")
		if len(grid) != 2 || min(grid[0], grid[1]) < 1 || max(grid[0], grid[1]) > 100 {
			panic(c.Refuse("mfrow", "the rows and the columns of a page, each from 1 to 100"))
		}
		rows, cols, perPage = grid[0], grid[1], grid[0]*grid[1]
	}
	for part := range slices.Chunk(panels, perPage) {
		graphics.Draw(c, &chart.Page{Title: title, Panels: part, Rows: rows, Cols: cols})
	}
	return nil
}

func plotResiduals(c *eval.Call) value.Value {
	m, kinds := readModel(c, c.Arg("x")), []string{"ts", "acf", "acf2", "fitVSres", "qqnorm"}
	var kind string
	if isNumber(c.Arg("type")) && c.Arg("type").Len() == 1 {
		kind = kinds[pick(c, "type", "type", kinds)[0]]
	} else {
		kind = c.Choice("type")
	}
	vars, titles := titled(c, m.names)
	if kind == "acf" || kind == "acf2" {
		return draw(c, "", m.correlograms(c, vars, titles, kind == "acf2"), len(vars), 0)
	}
	var panels []*chart.Panel
	for i, y := range vars {
		p, e := newPanel(c, titles[i], "", "Residual"), m.Residuals(y)
		switch kind {
		case "ts":
			l := figure.Along(c, value.Get(m.fields.Get("data.orig"), m.time))
			p.X = chart.Axis{Label: m.time, Kind: l.Axis.Kind}
			line := chart.Line{Style: chart.Style{Color: chart.Tint(chart.Blue, max(0.3, 1/math.Cbrt(float64(len(m.Units)))))}}
			for u, rows := range m.Start[:len(m.Units)] {
				line.X, line.Y = l.Times[rows:m.Start[u+1]], e[rows:m.Start[u+1]]
				p.Add(line)
			}
			p.Zero()
		case "fitVSres":
			p.X.Label = "Fitted value"
			p.Add(dots(c, "cex.points", m.Fitted(y), e, chart.Blue)).Zero()
		default:
			e, p.X.Label = m.Equations[y].Residuals, "Normal quantile"
			p.Add(dots(c, "cex.points", graphics.NormalScores(c, e), e, chart.Blue), graphics.QuartileLine(c, e))
		}
		panels = append(panels, p)
	}
	return draw(c, "", panels, len(panels), 0)
}

func (m *model) correlograms(c *eval.Call, vars []int, titles []string, squared bool) (panels []*chart.Panel) {
	lags, z, label := m.correlogramLags(c, "max.nlags"), dist.QNorm(share(c, "signif", 0.05)/2, dist.Upper), "ACF"
	if squared {
		label = "ACF of squares"
	}
	for i, y := range vars {
		r, p := value.Must(m.Correlogram(c.Context(), y, lags, squared)), chart.NewPanel(titles[i], "Lag", label)
		p.X.Kind = chart.Whole
		p.Add(chart.Line{Y: r.R, Shape: chart.Spikes, Style: chart.Style{Color: chart.Blue, Width: 2.5}}, chart.HLine{})
		for _, side := range []float64{-z, z} {
			bound := chart.Line{Style: figure.Reference}
			for j, pairs := range r.Pairs {
				bound.X, bound.Y = append(bound.X, float64(j)+0.5, float64(j)+1.5), append(bound.Y, side/math.Sqrt(pairs), side/math.Sqrt(pairs))
			}
			p.Add(bound)
		}
		panels = append(panels, p)
	}
	return panels
}

func plotResponses(c *eval.Call) value.Value {
	r := readResponses(c, c.Arg("x"))
	from, to, names := pick(c, "from", "variable", r.names), pick(c, "to", "variable", r.names), renamed(c, "labels", r.names)
	if c.Opt("n.ahead") != nil {
		r.steps = count(c, "n.ahead", 1, r.steps-1) + 1
	}
	steps := value.Map(value.Span(0, r.steps), func(s int) float64 { return float64(s) })
	var panels []*chart.Panel
	for _, v := range from {
		for _, y := range to {
			c.Reserve(1, 1024)
			p, at := newPanel(c, "Shock: "+names[v], "Step", names[y]), v+y*len(names)
			if p.X.Kind = chart.Whole; r.lower != nil {
				p.Add(chart.Band{X: steps, Low: r.lower[at][:r.steps], High: r.upper[at][:r.steps], Color: chart.Tint(chart.Blue, 0.2)})
			}
			curve := r.curves[at][:r.steps]
			panels = append(panels, p.Add(chart.HLine{Style: chart.Style{Color: chart.Gray}},
				chart.Line{X: steps, Y: curve, Style: chart.Series(0)}, dots(c, "cex.points", steps, curve, chart.Blue)))
		}
	}
	title, perPage, cols := "", len(panels), 0
	if c.Bool("add.titles") {
		title = r.kind + ". " + r.summary
	}
	if len(panels) > 36 {
		perPage = len(to)
	} else if len(from) > 1 && len(to) > 1 && max(len(from), len(to)) <= 6 {
		cols = len(to)
	}
	return draw(c, title, panels, perPage, cols)
}
