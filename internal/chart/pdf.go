package chart

import (
	"bytes"
	"context"
	"image/color"
	"io"
	"math"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	stdfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// WritePDF writes pages as one PDF, with the letters that it uses embedded.
func WritePDF(ctx context.Context, w io.Writer, s Sheet, pages ...*Page) error {
	if len(pages) == 0 {
		pages = []*Page{{}}
	}
	s = s.withDefaults(pages[0])
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.Width, Ht: s.Height}})
	doc.SetAutoPageBreak(false, 0)
	doc.SetLineJoinStyle("round")
	doc.SetCreator("tsl", false)
	canvas := &pdfCanvas{doc: doc, height: s.Height, fonts: map[string]bool{}}
	for _, page := range pages {
		doc.AddPage()
		canvas.state = pdfState{}
		if err := page.paint(&painter{ctx: ctx, canvas: canvas, grain: vectorGrain}, s); err != nil {
			return err
		}
	}
	return doc.Output(w)
}

// pdfCanvas stands in for gonum's vgpdf, which knows only Western letters, darkens
// translucent colours, and writes temporary files that no sandbox sees.
type pdfCanvas struct {
	blankCanvas
	doc    *fpdf.Fpdf
	height float64
	fonts  map[string]bool
	state  pdfState
	saved  []pdfState
}

// pdfState is what the page has been told, so that nothing is said twice.
type pdfState struct {
	color    Color
	width    vg.Length
	isSolid  bool
	style    string
	fontSize vg.Length
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	if width != c.state.width {
		c.state.width = width
		c.doc.SetLineWidth(float64(width))
	}
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	if len(pattern) == 0 && c.state.isSolid {
		return
	}
	c.state.isSolid = len(pattern) == 0
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = float64(length)
	}
	c.doc.SetDashPattern(dashes, float64(offset))
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	plain := color.NRGBAModel.Convert(ink).(Color)
	if plain == c.state.color {
		return
	}
	if plain.A != c.state.color.A {
		c.doc.SetAlpha(float64(plain.A)/255, "Normal")
	}
	c.state.color = plain
	r, g, b := int(plain.R), int(plain.G), int(plain.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
}

func (c *pdfCanvas) Push() {
	c.saved = append(c.saved, c.state)
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.doc.TransformEnd()
	c.state, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: float64(by.X), F: float64(by.Y)})
}

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

// flip gives a point as fpdf takes it, from the top of the page.
func (c *pdfCanvas) flip(p vg.Point) (x, y float64) { return float64(p.X), c.height - float64(p.Y) }

func (c *pdfCanvas) Stroke(path vg.Path) { c.trace(path, "D") }
func (c *pdfCanvas) Fill(path vg.Path)   { c.trace(path, "F") }

func (c *pdfCanvas) trace(path vg.Path, operation string) {
	for _, part := range path {
		switch x, y := c.flip(part.Pos); part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.CurveComp:
			x0, y0 := c.flip(part.Control[0])
			x1, y1 := c.flip(part.Control[1])
			c.doc.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	c.doc.DrawPath(operation)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	const family = "LiberationSans"
	style, data := "", liberationsansregular.TTF
	if face.Font.Weight == stdfont.WeightBold {
		style, data = "B", liberationsansbold.TTF
	}
	if !c.fonts[style] {
		c.fonts[style] = true
		// Interpreters share the bytes, and fpdf does not promise to leave them alone.
		c.doc.AddUTF8FontFromBytes(family, style, bytes.Clone(data))
	}
	if style != c.state.style || face.Font.Size != c.state.fontSize {
		c.state.style, c.state.fontSize = style, face.Font.Size
		c.doc.SetFont(family, style, float64(face.Font.Size))
	}
	x, y := c.flip(at)
	c.doc.Text(x, y, text)
}
