package graphics

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// The graphical parameters that calls take.
const (
	panelParams = "main sub xlab ylab xlim ylim log axes xaxt yaxt xaxs yaxs ann frame.plot frame bty"
	drawParams  = "col lty lwd pch cex bg"
	// styleParams are accepted everywhere, and have no effect unless a call lists them too.
	styleParams = "adj bg bty cex cex.axis cex.lab cex.main cex.sub col.axis col.lab col.main col.sub family fg font font.axis font.lab " +
		"font.main font.sub lab las lend lheight ljoin lmitre lty lwd mar mex mgp oma pch pty srt tck tcl xaxp yaxp xpd " +
		"major.ticks minor.ticks grid.ticks.on grid.ticks.lty grid.ticks.lwd grid.col labels.col yaxis.right main.timespan"
)

// params are the graphical parameters of one call.
type params struct {
	c     *eval.Call
	given map[string]value.Value
}

// paramsOf reads the parameters with some names, from the dots or from the builtin's own.
func paramsOf(c *eval.Call, names string) params { return paramsBy(c, names, eval.Dot.Value) }

func paramsBy(c *eval.Call, names string, evaluate func(eval.Dot) value.Value) params {
	p := params{c, map[string]value.Value{}}
	for name := range strings.FieldsSeq(names) {
		if c.Declares(name) && c.Has(name) {
			p.set(name, c.Arg(name))
		}
	}
	for _, dot := range c.EachDot() {
		switch {
		case dot.Empty():
		case dot.Name == "":
			panic(value.Errorf("the argument %.40s needs a name, such as col = or main =", ast.Deparse(dot.Expr())))
		case wanted(dot.Name, names):
			p.set(dot.Name, evaluate(dot))
		}
	}
	return p
}

// wanted reports whether a name is among some. If not, it must be one of style alone.
func wanted(name, names string) bool {
	if slices.Contains(strings.Fields(names), name) {
		return true
	}
	if !slices.Contains(strings.Fields(styleParams), name) {
		panic(value.Errorf("the argument %q is not one that tsl takes here%s", name, suggest.Hint(name, strings.Fields(names+" "+styleParams))))
	}
	return false
}

// set keeps a parameter. NULL, like any empty one, leaves the default.
func (p params) set(name string, v value.Value) {
	if v.Len() > 0 {
		p.given[name] = v
	}
}

func (p params) has(name string) bool { return p.given[name] != nil }

// get returns a parameter, or what par has set, or nil.
func (p params) get(name string) value.Value {
	if d := eval.State[devices](p.c.Thread).current; !p.has(name) && d != nil && name != "bg" {
		return d.par[name]
	}
	return p.given[name]
}

// or gives a parameter a default for this call.
func (p params) or(name string, v value.Value) params {
	if !p.has(name) {
		p.set(name, v)
	}
	return p
}

// series picks, for series i of several, one element of each of the drawing parameters.
func (p params) series(i int) params {
	one := params{p.c, maps.Clone(p.given)}
	for _, name := range strings.Fields(drawParams + " type") {
		if v, ok := p.given[name].(value.Vector); ok {
			if one.given[name] = v.At(i % v.Len()); value.IsFactor(v) {
				value.KeepElementClass(one.given[name].(value.Vector), v)
			}
		}
	}
	return one
}

// texts turns a value into labels: NA is empty, and a call is written out.
func texts(c *eval.Call, v value.Value) []string {
	if call, ok := v.(*value.Language); ok {
		return []string{ast.Deparse(call.Expr)}
	}
	if value.Inherits(v, "yearqtr") || value.Inherits(v, "yearmon") {
		v = c.Invoke("format", v)
	}
	return value.MapSlowly(c, value.AsStrings(c, v), func(s string) string {
		if s == value.NAString {
			return ""
		}
		return s
	})
}

func (p params) text(name, fallback string) string {
	if v := p.get(name); v != nil {
		return chart.Lines(texts(p.c, v)...)
	}
	return fallback
}

func (p params) flag(name string, fallback bool) bool {
	v := p.get(name)
	if v == nil {
		return fallback
	}
	if !value.IsNumeric(v) || v.Len() != 1 || v.(value.Vector).IsNA(0) {
		panic(value.Errorf("%s must be TRUE or FALSE", name))
	}
	return value.AsFloats(p.c, v)[0] != 0
}

// sizes reads a parameter such as lwd, in which NA counts as 0.
func (p params) sizes(name string) []float64 {
	v := p.get(name)
	if v == nil {
		return []float64{1}
	}
	if !value.IsNumeric(v) {
		panic(value.Errorf("%s must be numbers, not %s", name, value.Describe(v)))
	}
	return value.Map(value.AsFloats(p.c, v), func(x float64) float64 {
		if x > 0 {
			return min(x, 100)
		}
		return 0
	})
}

// color is the first of a parameter's colours.
func (p params) color(name string, fallback chart.Color) chart.Color {
	return p.colors(name, fallback)[0]
}

func (p params) colors(name string, fallback chart.Color) []chart.Color {
	if v := p.get(name); v != nil {
		return colorsOf(p.c, name, v)
	}
	return []chart.Color{fallback}
}

// noDash stands for a line that is not drawn.
const noDash chart.Dash = "blank"

var (
	dashNames = []string{"blank", "solid", "dashed", "dotted", "dotdash", "longdash", "twodash"}
	dashes    = []chart.Dash{noDash, chart.Solid, chart.Dashed, chart.Dotted, chart.DotDash, chart.LongDash, chart.TwoDash}
)

func (p params) dashes() []chart.Dash {
	v := p.get("lty")
	if v == nil {
		return []chart.Dash{chart.Solid}
	}
	numbered := func(n int32) chart.Dash {
		if n <= 0 {
			return noDash
		}
		return dashes[(n-1)%6+1]
	}
	if v.Kind() != value.KindCharacter {
		return value.Map(value.AsInts(p.c, v), numbered)
	}
	return value.MapSlowly(p.c, texts(p.c, v), func(name string) chart.Dash {
		switch at := slices.Index(dashNames, cmp.Or(name, "blank")); {
		case at >= 0:
			return dashes[at]
		case len(name) == 1 && name[0] >= '0' && name[0] <= '9':
			return numbered(int32(name[0] - '0'))
		case len(name)%2 == 0 && len(name) <= 8 && strings.Trim(name, "123456789ABCDEFabcdef") == "":
			return chart.Dash(name)
		}
		panic(value.Errorf("lty must be a number or one of %s, not %q%s", strings.Join(dashNames, ", "), name, suggest.Hint(name, dashNames)))
	})
}

func (p params) markers() []chart.Marker {
	switch v := p.get("pch"); {
	case v == nil:
		return []chart.Marker{chart.Circle}
	case v.Kind() == value.KindCharacter:
		return value.MapSlowly(p.c, texts(p.c, v), func(s string) chart.Marker {
			if r, _ := utf8.DecodeRuneInString(s); s != "" {
				return chart.Marker(r)
			}
			return chart.NoMarker
		})
	default:
		return value.Map(value.AsInts(p.c, v), func(n int32) chart.Marker { return max(chart.Marker(n), chart.NoMarker) })
	}
}

func recycled[T any](xs []T, i int) T { return xs[i%len(xs)] }

// styles gives the look of n lines, whose colour is in the parameter named. If all look alike there is one.
func (p params) styles(color string, n int) []chart.Style {
	colors, dashes, widths := p.colors(color, chart.Black), p.dashes(), p.sizes("lwd")
	if max(len(colors), len(dashes), len(widths)) == 1 {
		n = 1
	}
	return sequence(p.c, max(n, 1), func(i int) chart.Style {
		if recycled(dashes, i) == noDash || recycled(widths, i) == 0 {
			return chart.Style{Color: chart.None}
		}
		return chart.Style{Color: recycled(colors, i), Width: recycled(widths, i), Dash: recycled(dashes, i)}
	})
}

// symbols is styles for points.
func (p params) symbols(n int) []chart.Symbol {
	markers, colors, fills := p.markers(), p.colors("col", chart.Black), p.colors("bg", chart.None)
	sizes, widths := p.sizes("cex"), p.sizes("lwd")
	if max(len(markers), len(colors), len(fills), len(sizes), len(widths)) == 1 {
		n = 1
	}
	return sequence(p.c, max(n, 1), func(i int) chart.Symbol {
		s := chart.Symbol{Marker: recycled(markers, i), Color: recycled(colors, i), Fill: recycled(fills, i), Size: recycled(sizes, i), Width: recycled(widths, i)}
		if s.Size == 0 {
			s.Marker = chart.NoMarker
		}
		return s
	})
}

// restyler changes what the call gives of the look of a model's lines.
func (p params) restyler() func(int, chart.Style) chart.Style {
	return func(i int, s chart.Style) chart.Style {
		p.c.Poll()
		own := p.series(i).styles("col", 1)[0]
		if p.has("col") || own.Color == chart.None {
			s.Color = own.Color
		}
		if p.has("lty") {
			s.Dash = own.Dash
		}
		if p.has("lwd") {
			s.Width = own.Width
		}
		return s
	}
}

// takeTitle moves main from the panels to their page.
func (p params) takeTitle(page *chart.Page) {
	page.Title = p.text("main", page.Title)
	delete(p.given, "main")
}

// label applies the parameters of a whole panel.
func (p params) label(panel *chart.Panel) {
	log := p.text("log", "")
	if strings.Trim(log, "xy") != "" {
		panic(value.Errorf(`log must be "x", "y" or "xy", not %q`, log))
	}
	axes := p.flag("axes", true)
	for name, axis := range map[string]*chart.Axis{"x": &panel.X, "y": &panel.Y} {
		axis.Label = p.text(name+"lab", axis.Label)
		axis.Log = axis.Log || strings.Contains(log, name)
		axis.Hidden = axis.Hidden || !axes || p.text(name+"axt", "") == "n"
		axis.Tight = axis.Tight || p.text(name+"axs", "") == "i"
	}
	p.limit("xlim", &panel.X)
	p.limit("ylim", &panel.Y)
	panel.Title, panel.Sub = p.text("main", panel.Title), p.text("sub", panel.Sub)
	if !p.flag("ann", true) {
		panel.Title, panel.Sub, panel.X.Label, panel.Y.Label = "", "", "", ""
	}
	framed := p.flag("frame.plot", p.flag("frame", axes && !panel.NoFrame))
	panel.NoFrame = !framed || slices.Contains([]string{"n", "l", "L"}, p.text("bty", ""))
}

func (p params) limit(name string, axis *chart.Axis) {
	v := p.given[name]
	if v == nil {
		return
	}
	if !value.IsNumeric(v) || v.Len() != 2 {
		panic(value.Errorf("%s must be two numbers or two dates, not %s of length %d", name, value.Describe(v), v.Len()))
	}
	ends := value.AsFloats(p.c, v)
	switch axis.Min, axis.Max = ends[0], ends[1]; {
	case !numeric.Finite(axis.Min) || !numeric.Finite(axis.Max):
		panic(value.Errorf("%s must be finite; if it is a range of data with NA, give range() na.rm = TRUE", name))
	case axis.Log && min(axis.Min, axis.Max) <= 0:
		panic(value.Errorf("%s must be above zero on a logarithmic axis", name))
	case axis.Min == axis.Max:
		axis.Max = math.Nextafter(axis.Max, math.Inf(1)) // the chart widens this
	}
}

// finish labels a panel that holds its data, and fixes its limits.
func (p params) finish(panel *chart.Panel) *chart.Panel {
	if p.label(panel); !panel.Freeze() {
		panic(value.Errorf("there is no finite value to plot; check the data, or give xlim and ylim"))
	}
	return panel
}

// show finishes a panel, and draws it in the next place.
func (p params) show(panel *chart.Panel) { current(p.c.Thread).addPanel(p.c.Thread, p.finish(panel)) }
