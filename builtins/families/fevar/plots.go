package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// pageArgs end the parameters of every plot. The margins only tune R's device, and have no effect.
type pageArgs struct {
	Layout  *[]int   `arg:"mfrow = NULL"`
	Margins args.Arg `arg:"mar = NULL"`
	Gaps    args.Arg `arg:"mgp = NULL"`
	Style   args.Arg `arg:"..."`
}

// labelArgs name the axes, which package graphics reads, and the panels.
type labelArgs struct {
	XLabel args.Arg `arg:"xlab = NULL"`
	YLabel args.Arg `arg:"ylab = NULL"`
	Titles args.Arg `arg:"titles = NULL"`
}

// draw lays panels out as mfrow says, or else perPage at a time in so many columns; 0 leaves that open.
func (a pageArgs) draw(c *eval.Call, title string, panels []*chart.Panel, perPage, cols int) value.Value {
	rows := 0
	if a.Layout != nil {
		layout := *a.Layout
		if len(layout) != 2 || slices.Min(layout) < 1 || slices.Max(layout) > 100 {
			panic(c.Refuse("mfrow", "the rows and the columns of a page, each from 1 to 100"))
		}
		rows, cols = layout[0], layout[1]
		perPage = rows * cols
	}
	for part := range slices.Chunk(panels, perPage) {
		graphics.Draw(c, &chart.Page{Title: title, Panels: part, Rows: rows, Cols: cols})
	}
	return nil
}

// renamed gives the names with those that an argument replaces.
func renamed(a args.Arg, names []string) []string {
	if !a.Given() {
		return names
	}
	out := slices.Clone(names)
	for i, at := range spread(a, names) {
		if at >= 0 {
			out[i] = results.Shown(a.Strings()[at])
		}
	}
	return out
}

// titled picks variables, and titles them. Unnamed titles go to the chosen variables if there is one for each.
func (a labelArgs) titled(picked args.Arg, names []string) (vars []int, titles []string) {
	vars = pick(picked, "endogenous variable", names)
	given := a.Titles.Opt()
	if given != nil && value.Names(given) == nil && given.Len() == len(vars) && len(vars) < len(names) {
		return vars, renamed(a.Titles, numeric.Pick(names, vars))
	}
	return vars, numeric.Pick(renamed(a.Titles, names), vars)
}

// grid says whether panels have one.
type grid bool

func (g grid) panel(title, xLabel, yLabel string) *chart.Panel {
	return g.under(chart.NewPanel(title, xLabel, yLabel))
}

func (g grid) under(p *chart.Panel) *chart.Panel {
	if g {
		p.Add(chart.Guides{Style: chart.Style{Color: chart.Tint(chart.LightGray, 0.6)}})
	}
	return p
}

// dots marks points at the size in an argument. At 0 they only set the limits.
func dots(size args.Arg, x, y []float64, color chart.Color) chart.Layer {
	if number(size) <= 0 {
		return chart.Extent{X: x, Y: y}
	}
	return chart.Points{
		X:       x,
		Y:       y,
		Symbols: []chart.Symbol{{Marker: chart.Dot, Color: color, Size: min(number(size), 100)}},
	}
}

type residualArgs struct {
	Model   *model   `arg:"x"`
	Type    args.Arg `arg:"type = c('ts', 'acf', 'acf2', 'fitVSres', 'qqnorm')"`
	Names   args.Arg `arg:"var.names = NULL"`
	MaxLags args.Arg `arg:"max.nlags = NULL"`
	Signif  args.Arg `arg:"signif = 0.05"`
	YLimits args.Arg `arg:"ylim = NULL"`
	Size    args.Arg `arg:"cex.points = 0.6"`
	Grid    grid     `arg:"add.grid = TRUE"`
	labelArgs
	Las args.Arg `arg:"las = 0"`
	pageArgs
}

func (a residualArgs) kind(c *eval.Call) string {
	if v := a.Type.Value(); isNumber(v) && v.Len() == 1 {
		kinds := []string{"ts", "acf", "acf2", "fitVSres", "qqnorm"}
		return kinds[pick(a.Type, "type", kinds)[0]]
	}
	return c.Choice(a.Type.Name)
}

func plotResiduals(c *eval.Call, a residualArgs) value.Value {
	m, kind := a.Model, a.kind(c)
	vars, titles := a.titled(a.Names, m.names())
	if kind == "acf" || kind == "acf2" {
		return a.draw(c, "", a.correlograms(c, vars, titles, kind == "acf2"), len(vars), 0)
	}
	var panels []*chart.Panel
	for i, y := range vars {
		p := a.Grid.panel(titles[i], "", "Residual")
		switch kind {
		case "ts":
			m.drawOverTime(c, p, m.Residuals(y))
		case "fitVSres":
			p.X.Label = "Fitted value"
			p.Add(dots(a.Size, m.Fitted(y), m.Residuals(y), chart.Blue)).Zero()
		default:
			e := m.Equations[y].Residuals
			p.X.Label = "Normal quantile"
			p.Add(dots(a.Size, graphics.NormalScores(c, e), e, chart.Blue), graphics.QuartileLine(c, e))
		}
		panels = append(panels, p)
	}
	return a.draw(c, "", panels, len(panels), 0)
}

// drawOverTime adds a line for each unit, fainter the more there are.
func (m *model) drawOverTime(c *eval.Call, p *chart.Panel, series []float64) {
	line := figure.Along(c, value.Get(m.Original, m.Settings.Time))
	p.X = chart.Axis{Label: m.Settings.Time, Kind: line.Axis.Kind}
	style := chart.Style{Color: chart.Tint(chart.Blue, max(0.3, 1/math.Cbrt(float64(len(m.Units)))))}
	label := ""
	if len(m.Units) > 1 {
		label = "one line for each " + m.Settings.Unit
	}
	for u := range m.Units {
		from, to := m.Start[u], m.Start[u+1]
		p.Add(chart.Line{X: line.Times[from:to], Y: series[from:to], Style: style, Label: label})
	}
	p.Zero()
}

func (a residualArgs) correlograms(
	c *eval.Call, vars []int, titles []string, squared bool,
) (panels []*chart.Panel) {
	lags := a.Model.correlogramLags(a.MaxLags)
	signif := share(a.Signif, 0.05)
	z := dist.QNorm(signif/2, dist.Upper)
	label := "ACF"
	if squared {
		label = "ACF of squares"
	}
	for i, y := range vars {
		r := value.Must(a.Model.Correlogram(c.Context(), y, lags, squared))
		p := chart.NewPanel(titles[i], "Lag", label)
		p.X.Kind = chart.Whole
		p.Add(chart.Line{
			Y:     r.R,
			Shape: chart.Spikes,
			Style: chart.Style{Color: chart.Blue, Width: 2.5},
		}, chart.HLine{})
		for _, side := range []float64{-z, z} {
			bound := chart.Line{Style: figure.Reference, Label: results.Percent(signif) + " limits"}
			for j, pairs := range r.Pairs {
				bound.X = append(bound.X, float64(j)+0.5, float64(j)+1.5)
				bound.Y = append(bound.Y, side/math.Sqrt(pairs), side/math.Sqrt(pairs))
			}
			p.Add(bound)
		}
		panels = append(panels, p)
	}
	return panels
}

type responseArgs struct {
	Responses *responses `arg:"x"`
	From      args.Arg   `arg:"from = NULL"`
	To        args.Arg   `arg:"to = NULL"`
	Steps     args.Arg   `arg:"n.ahead = NULL"`
	Labels    args.Arg   `arg:"labels = NULL"`
	YLimits   args.Arg   `arg:"ylim = NULL"`
	Grid      grid       `arg:"add.grid = TRUE"`
	Titled    bool       `arg:"add.titles = FALSE"`
	Size      args.Arg   `arg:"cex.points = 0"`
	pageArgs
}

func plotResponses(c *eval.Call, a responseArgs) value.Value {
	s := a.Responses
	from := pick(a.From, "variable", s.names())
	to := pick(a.To, "variable", s.names())
	names := renamed(a.Labels, s.names())
	n := s.Curves.Dims[0]
	if a.Steps.Given() {
		n = count(a.Steps, 1, n-1) + 1
	}
	steps := numeric.Sequence(0, n-1)
	var panels []*chart.Panel
	for _, v := range from {
		for _, y := range to {
			c.Reserve(1, 1024)
			var band []chart.Band
			if s.Lower.Data != nil {
				band = append(band,
					figure.Band(nil, s.path(s.Lower, v, y, n), s.path(s.Upper, v, y, n), s.Level))
			}
			curve := s.path(s.Curves, v, y, n)
			p := a.Grid.under(figure.Response(names[v], names[y], curve, band...))
			panels = append(panels, p.Add(dots(a.Size, steps, curve, chart.Blue)))
		}
	}
	title, perPage, cols := "", len(panels), 0
	if a.Titled {
		kind, bands := s.describe()
		title = kind + ". " + bands
	}
	if len(panels) > 36 {
		perPage = len(to)
	} else if len(from) > 1 && len(to) > 1 && max(len(from), len(to)) <= 6 {
		cols = len(to)
	}
	return a.draw(c, title, panels, perPage, cols)
}
