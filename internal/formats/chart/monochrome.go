package chart

import (
	"math"
	"slices"
)

// linePatterns tell the lines of one colour apart.
var linePatterns = []Dash{Solid, Dashed, Dotted, DotDash, LongDash, TwoDash, "11", "A2", "132343", "26"}

// Monochrome redraws the page in one colour, as for a journal that prints no other.
// Lines that their colours told apart get dashes, and areas get shades.
func (p *Page) Monochrome(ink Color) {
	byLabel := map[string]Dash{} // a series looks the same in every panel
	for _, panel := range p.Panels {
		if panel == nil {
			continue
		}
		m := monochrome{ink: ink, dashes: panel.chooseDashes(byLabel)}
		for i, layer := range panel.layers {
			panel.layers[i] = m.redraw(layer)
		}
	}
}

// chooseDashes gives a pattern to each look of line that the panel's legend names.
// A line that has dashes keeps them if it can, so that limits stay dashed.
func (p *Panel) chooseDashes(byLabel map[string]Dash) map[Style]Dash {
	lines := slices.DeleteFunc(p.Entries(), func(e Entry) bool {
		return e.Line == nil || isFaint(e.Line.Color)
	})
	chosen := map[Style]Dash{}
	taken := map[Dash]bool{}
	choose := func(pattern func(Entry) (Dash, bool)) {
		for _, e := range lines {
			if _, done := chosen[*e.Line]; done {
				continue
			}
			if dash, ok := pattern(e); ok {
				chosen[*e.Line], byLabel[e.Label], taken[dash] = dash, dash, true
			}
		}
	}
	choose(func(e Entry) (Dash, bool) {
		dash, known := byLabel[e.Label]
		return dash, known && !taken[dash]
	})
	choose(func(e Entry) (Dash, bool) { return e.Line.Dash, e.Line.Dash != Solid && !taken[e.Line.Dash] })
	choose(func(Entry) (Dash, bool) {
		free := slices.IndexFunc(linePatterns, func(dash Dash) bool { return !taken[dash] })
		return linePatterns[max(free, 0)], true
	})
	return chosen
}

// isFaint reports whether a colour is one of the grays of the background, such as that of a grid.
func isFaint(c Color) bool { return c.R == c.G && c.G == c.B && c.R >= Gray.R }

// monochrome redraws the layers of one panel.
type monochrome struct {
	ink    Color
	dashes map[Style]Dash
}

// color keeps the opacity, so that a band stays pale.
func (m monochrome) color(c Color) Color {
	if isFaint(c) {
		return c
	}
	return Tint(m.ink, float64(orColor(c, Black).A)/math.MaxUint8)
}

func (m monochrome) style(s Style) Style {
	if dash, found := m.dashes[s]; found {
		s.Dash = dash
	}
	s.Color = m.color(s.Color)
	return s
}

func (m monochrome) symbol(s Symbol) Symbol {
	s.Color = m.color(s.Color)
	return s
}

// changed copies xs, which other layers may share, with a change to each.
func changed[T any](xs []T, change func(T) T) []T {
	out := slices.Clone(xs)
	for i, x := range out {
		out[i] = change(x)
	}
	return out
}

func (m monochrome) redraw(layer Layer) Layer {
	switch l := layer.(type) {
	case Line:
		l.Style = m.style(l.Style)
		return l
	case HLine:
		l.Style = m.style(l.Style)
		return l
	case VLine:
		l.Style = m.style(l.Style)
		return l
	case Slope:
		l.Style = m.style(l.Style)
		return l
	case ErrorBars:
		l.Style = m.style(l.Style)
		return l
	case Segments:
		l.Styles = changed(l.Styles, m.style)
		return l
	case Points:
		l.Symbols = changed(l.Symbols, m.symbol)
		return l
	case Band:
		l.Color = m.color(l.Color)
		return l
	case Boxes:
		l.Fills = changed(l.Fills, m.color)
		l.Borders = changed(l.Borders, m.style)
		return l
	case share:
		l.Fills = []Color{wash(m.ink, l.depth)}
		l.Borders = []Style{{Color: m.ink, Width: 0.5}}
		return l
	case heat:
		l.ink = m.ink
		return l
	}
	return layer
}

// wash mixes an ink with white. At a strength of 0 it is nearly white, and at 1 nearly the ink.
func wash(ink Color, strength float64) Color {
	strength = 0.1 + 0.75*min(max(strength, 0), 1)
	mix := func(level uint8) uint8 { return uint8(math.Round(255 - strength*(255-float64(level)))) }
	return Color{R: mix(ink.R), G: mix(ink.G), B: mix(ink.B), A: 255}
}
