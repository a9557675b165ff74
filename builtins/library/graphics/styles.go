package graphics

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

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
	dashes    = []chart.Dash{noDash, chart.Solid, chart.Dashed, chart.Dotted, chart.DotDash, chart.LongDash,
		chart.TwoDash}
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
		panic(value.Errorf("lty must be a number or one of %s, not %q%s", strings.Join(dashNames, ", "), name,
			suggest.Hint(name, dashNames)))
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
		return value.Map(value.AsInts(p.c, v), func(n int32) chart.Marker {
			return max(chart.Marker(n), chart.NoMarker)
		})
	}
}

func recycled[T any](xs []T, i int) T { return xs[i%len(xs)] }

// styles gives the look of n lines, whose colour is in the parameter named. If all look alike there is one.
func (p params) styles(color string, n int) []chart.Style {
	colors := p.colors(color, chart.Black)
	dashes := p.dashes()
	widths := p.sizes("lwd")
	if max(len(colors), len(dashes), len(widths)) == 1 {
		n = 1
	}
	return value.Generate(p.c, max(n, 1), func(i int) chart.Style {
		if recycled(dashes, i) == noDash || recycled(widths, i) == 0 {
			return chart.Style{Color: chart.None}
		}
		return chart.Style{Color: recycled(colors, i), Width: recycled(widths, i), Dash: recycled(dashes, i)}
	})
}

// symbols is styles for points.
func (p params) symbols(n int) []chart.Symbol {
	markers := p.markers()
	colors := p.colors("col", chart.Black)
	fills := p.colors("bg", chart.None)
	sizes, widths := p.sizes("cex"), p.sizes("lwd")
	if max(len(markers), len(colors), len(fills), len(sizes), len(widths)) == 1 {
		n = 1
	}
	return value.Generate(p.c, max(n, 1), func(i int) chart.Symbol {
		s := chart.Symbol{
			Marker: recycled(markers, i),
			Color:  recycled(colors, i),
			Fill:   recycled(fills, i),
			Size:   recycled(sizes, i),
			Width:  recycled(widths, i),
		}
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

// Look reads the style of one layer from arguments that a plot method declares,
// such as fit.col and fit.lty. With an empty lty the line is solid.
func Look(c *eval.Call, col, lty string) chart.Style {
	p := params{c, map[string]value.Value{}}
	p.set(col, c.Arg(col))
	if lty != "" {
		p.set("lty", c.Arg(lty))
	}
	return p.styles(col, 1)[0]
}

// fills reads col as the inside of shapes, for which par gives no default.
func (p params) fills(fallback chart.Color) []chart.Color {
	if !p.has("col") {
		return []chart.Color{fallback}
	}
	return p.colors("col", fallback)
}

func (p params) borders(n int) []chart.Style { return p.styles("border", n) }
