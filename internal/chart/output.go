package chart

import (
	"bytes"
	"cmp"
	"context"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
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

// vectorGrain is the finest detail kept in SVG and PDF: a dot at 600 to the inch.
const vectorGrain = 0.12

func (s Sheet) withDefaults(p *Page) Sheet {
	rows, cols := p.grid()
	s.Width = cmp.Or(s.Width, 72*min(max(7, 2.6*float64(cols)), 16))
	s.Height = cmp.Or(s.Height, 72*min(max(4.8, 0.8+2*float64(rows)), 16))
	s.DPI, s.FontSize, s.Background = cmp.Or(s.DPI, 150), cmp.Or(s.FontSize, 11), orColor(s.Background, White)
	return s
}

// paint draws the page on a canvas that has the sheet's size.
func (p *Page) paint(pen *painter, s Sheet) error {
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

// WriteSVG writes the page as SVG, with its text as text.
func (p *Page) WriteSVG(ctx context.Context, w io.Writer, s Sheet) error {
	s = s.withDefaults(p)
	s.Missing = nil // the viewer finds other fonts
	canvas := vgsvg.New(vg.Length(s.Width), vg.Length(s.Height))
	if err := p.paint(&painter{ctx: ctx, canvas: canvas, grain: vectorGrain}, s); err != nil {
		return err
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	// The canvas has no way to set the joins, or to name fonts that may stand in.
	svg := bytes.Replace(out.Bytes(), []byte("<svg "), []byte(`<svg stroke-linejoin="round" `), 1)
	_, err := w.Write(bytes.ReplaceAll(svg, []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)))
	return err
}
