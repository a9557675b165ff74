package chart

import (
	"context"
	"image/color"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// WriteSVG writes the page as SVG, with its text as text.
func (p *Page) WriteSVG(ctx context.Context, w io.Writer, s Sheet) error {
	s = s.withDefaults(p)
	s.Missing = nil // the viewer finds other fonts
	canvas := &svgCanvas{Canvas: vgsvg.New(vg.Length(s.Width), vg.Length(s.Height)), out: w}
	if err := p.paint(&painter{ctx: ctx, canvas: canvas, grain: vectorGrain}, s); err != nil {
		return err
	}
	return canvas.flush("")
}

// svgCanvas passes its text on as it grows, so that a large file is never held in memory.
type svgCanvas struct {
	*vgsvg.Canvas
	out    io.Writer
	shapes int
}

// SetColor comes before each shape, when no group of turned text is open.
func (c *svgCanvas) SetColor(ink color.Color) {
	c.shapes++
	if c.shapes%16 == 0 {
		check(c.flush("</g>\n</svg>\n"))
	}
	c.Canvas.SetColor(ink)
}

// svgAdditions sets the joins and names the fonts that may stand in, which the canvas cannot.
var svgAdditions = strings.NewReplacer("<svg ", `<svg stroke-linejoin="round" `,
	`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)

// flush writes what was drawn since the last time, and the closing tags unless they are omitted.
func (c *svgCanvas) flush(omitted string) error {
	var text strings.Builder
	if _, err := c.WriteTo(&text); err != nil {
		return err
	}
	_, err := svgAdditions.WriteString(c.out, strings.TrimSuffix(text.String(), omitted))
	return err
}
