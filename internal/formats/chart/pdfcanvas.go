package chart

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"strconv"

	"github.com/tsl-lang/tsl/internal/work"
	stdfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas writes the operators of one page.
type pdfCanvas struct {
	blankCanvas
	ctx     context.Context
	doc     *PDF
	pending []byte
	packed  bytes.Buffer
	// What the page has been told, so that nothing is said twice. None changes between Push and Pop.
	color  Color
	width  vg.Length
	dashed bool
}

// put writes an operator after its operands, which are rounded to 1/scale.
func (c *pdfCanvas) put(operator string, scale float64, operands ...vg.Length) {
	for _, x := range operands {
		c.pending = append(strconv.AppendFloat(c.pending, math.Round(float64(x)*scale)/scale, 'f', -1, 64), ' ')
	}
	c.pending = append(append(c.pending, operator...), '\n')
	if len(c.pending) > 1<<16 {
		_, err := c.doc.packer.Write(c.pending)
		// A buffer that grows is held with its successor, of twice the size.
		check(cmp.Or(err, c.ctx.Err(), work.Reserve(c.ctx, float64(c.doc.size+3*c.packed.Cap()))))
		c.pending = c.pending[:0]
	}
}

// The scales of put.
const coarse, fine = 100, 10000

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	if width != c.width {
		c.width = width
		c.put("w", fine, width)
	}
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	if len(pattern) > 0 || c.dashed {
		c.dashed = len(pattern) > 0
		c.pending = append(c.pending, '[')
		c.put("]", coarse, pattern...)
		c.put("d", coarse, offset)
	}
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	plain := color.NRGBAModel.Convert(ink).(Color)
	if plain.A != c.color.A {
		c.doc.opacities[plain.A] = true
		c.put(fmt.Sprintf("/A%d gs", plain.A), 0)
	}
	if plain != c.color {
		c.color = plain
		for _, operator := range []string{"RG", "rg"} {
			c.put(operator, fine, vg.Length(plain.R)/255, vg.Length(plain.G)/255, vg.Length(plain.B)/255)
		}
	}
}

func (c *pdfCanvas) Push()                 { c.put("q", 0) }
func (c *pdfCanvas) Pop()                  { c.put("Q", 0) }
func (c *pdfCanvas) Translate(by vg.Point) { c.put("cm", coarse, 1, 0, 0, 1, by.X, by.Y) }

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := vg.Length(math.Sin(radians)), vg.Length(math.Cos(radians))
	c.put("cm", fine, cos, sin, -sin, cos, 0, 0)
}

func (c *pdfCanvas) Stroke(path vg.Path) { c.trace(path, "S") }
func (c *pdfCanvas) Fill(path vg.Path)   { c.trace(path, "f") }

func (c *pdfCanvas) trace(path vg.Path, operator string) {
	for _, part := range path {
		switch to := part.Pos; part.Type {
		case vg.MoveComp:
			c.put("m", coarse, to.X, to.Y)
		case vg.LineComp:
			c.put("l", coarse, to.X, to.Y)
		case vg.CurveComp:
			c.put("c", coarse, part.Control[0].X, part.Control[0].Y,
				part.Control[1].X, part.Control[1].Y, to.X, to.Y)
		case vg.CloseComp:
			c.put("h", 0)
		}
	}
	c.put(operator, 0)
}

// FillString takes letters of two bytes, which are all that a label has.
func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	weight := 0
	if face.Font.Weight == stdfont.WeightBold {
		weight = 1
	}
	if c.doc.letters[weight] == nil {
		c.doc.letters[weight] = map[rune]bool{' ': true}
	}
	c.put(fmt.Sprintf("BT /F%d %.2f Tf %.2f %.2f Td", weight, face.Font.Size, at.X, at.Y), 0)
	c.pending = append(c.pending, '<')
	for _, letter := range text {
		c.doc.letters[weight][letter], c.pending = true, fmt.Appendf(c.pending, "%04X", letter)
	}
	c.put("> Tj ET", 0)
}
