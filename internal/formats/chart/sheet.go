package chart

import (
	"cmp"
)

// Sheet is what a page is written on. The zero value suits the page's grid.
type Sheet struct {
	Width, Height float64 // in points, of which an inch has 72
	DPI           float64 // of a PNG
	FontSize      float64 // in points; panels in a grid may use less
	Background    Color
	// Missing, if not nil, is told the first character that the font of a PNG or a PDF lacks.
	Missing func(rune)
}

const (
	// vectorGrain is the finest detail kept in SVG and PDF: a dot at 600 to the inch.
	vectorGrain = 0.12
	// vectorPiece is the most segments in one of their strokes.
	vectorPiece = 1 << 15
)

func (s Sheet) withDefaults(p *Page) Sheet {
	rows, cols := p.grid()
	s.Width = cmp.Or(s.Width, 72*min(max(7, 2.6*float64(cols)), 16))
	s.Height = cmp.Or(s.Height, 72*min(max(4.8, 0.8+2*float64(rows)), 16))
	s.DPI = cmp.Or(s.DPI, 150)
	s.FontSize = cmp.Or(s.FontSize, 11)
	s.Background = orColor(s.Background, White)
	return s
}

// paint draws the page on a canvas that has the sheet's size.
func (p *Page) paint(pen *painter, s Sheet) (err error) {
	defer func() {
		thrown := recover()
		if stop, ok := thrown.(interruption); ok {
			err = stop.error
		} else if thrown != nil {
			panic(thrown)
		}
	}()
	area := box{right: s.Width, top: s.Height}
	if pen.pixel == 0 {
		pen.fill(area.outline(), s.Background)
	}
	p.draw(pen, area, s.FontSize)
	if pen.missing != 0 && s.Missing != nil {
		s.Missing(pen.missing)
	}
	return pen.ctx.Err()
}
