package chart

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"
	"slices"

	"golang.org/x/image/vector"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tsl-lang/tsl/internal/work"
)

// raster is a canvas of pixels, with short cuts for very many lines and marks.
type raster struct {
	*vgimg.Canvas
	image *image.RGBA
	pixel float64
}

func newRaster(width, height int, dpi float64, background Color) *raster {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(float64(width)*72/dpi), vg.Length(float64(height)*72/dpi)),
		vgimg.UseDPI(int(dpi)), vgimg.UseBackgroundColor(background))
	return &raster{Canvas: canvas, image: canvas.Image().(*image.RGBA), pixel: 72 / dpi}
}

func (r *raster) painter(ctx context.Context) *painter {
	return &painter{ctx: ctx, canvas: r, pixel: r.pixel, grain: r.pixel / 2}
}

// FillString places the two sides of each kerned pair itself. The canvas kerns
// as if every font were 32 pixels high, which makes small letters overlap.
func (r *raster) FillString(face font.Face, at vg.Point, text string) {
	start, previous := 0, ""
	for i, letter := range text {
		const slight = 1e-6
		next := string(letter)
		if kern := face.Width(previous+next) - face.Width(previous) - face.Width(next); math.Abs(float64(kern)) > slight {
			r.Canvas.FillString(face, at, text[start:i])
			at.X, start = at.X+face.Width(text[start:i])+kern, i
		}
		previous = next
	}
	r.Canvas.FillString(face, at, text[start:])
}

// WritePNG writes the page as PNG, and records its resolution in the file.
func (p *Page) WritePNG(ctx context.Context, w io.Writer, s Sheet) error {
	s = s.withDefaults(p)
	width, height := max(math.Round(s.Width*s.DPI/72), 1), max(math.Round(s.Height*s.DPI/72), 1)
	if err := work.Reserve(ctx, 8*width*height); err != nil {
		return err
	}
	dpi := max(math.Round(s.DPI), 1)
	r := newRaster(int(width), int(height), dpi, s.Background)
	s.Width, s.Height = width*r.pixel, height*r.pixel
	if err := p.paint(r.painter(ctx), s); err != nil {
		return err
	}
	out := cancellable{ctx: ctx}
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, r.image); err != nil {
		return err
	}
	const headerSize = 33 // the signature and the first chunk
	_, err := w.Write(slices.Insert(out.buffer.Bytes(), headerSize, resolutionChunk(dpi)...))
	return err
}

type cancellable struct {
	ctx    context.Context
	buffer bytes.Buffer
}

func (c *cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.buffer.Write(data)
}

// resolutionChunk gives the pixels to the metre, by which a word processor sizes the picture.
func resolutionChunk(dpi float64) []byte {
	perMetre := uint32(math.Round(dpi / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(chunk, perMetre), perMetre), 1)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// strokePiece is the number of segments stroked at once. The cost of the
// rasterizer grows with the square of the edges that cross a row.
const strokePiece = 32

func (r *raster) strokeLong(p *painter, points []point, s Style) {
	const tangle = 50000
	if len(points) > tangle {
		r.strokeCoarse(p, points, s)
		return
	}
	travelled := 0.0
	for from := 0; from < len(points)-1 && p.setStyle(s, travelled); from += strokePiece {
		piece := points[from:min(from+strokePiece+1, len(points))]
		r.Stroke(pathOf(piece))
		for i, to := range piece[1:] {
			travelled += math.Hypot(to.x-piece[i].x, to.y-piece[i].y)
		}
	}
}

// strokeCoarse inks the pixels along a line that thinning could not shorten.
// In such a tangle neither smooth edges nor dashes can be seen.
func (r *raster) strokeCoarse(p *painter, points []point, s Style) {
	bounds := r.image.Bounds()
	trace := image.NewAlpha(bounds)
	for i, to := range points[1:] {
		if p.stopped() {
			return
		}
		x, y := r.position(points[i])
		toX, toY := r.position(to)
		steps := math.Ceil(max(math.Abs(toX-x), math.Abs(toY-y), 1))
		dx, dy := (toX-x)/steps, (toY-y)/steps
		for range int(steps) {
			if at := int(y)*trace.Stride + int(x); at >= 0 && at < len(trace.Pix) {
				trace.Pix[at] = 255
			}
			x, y = x+dx, y+dy
		}
	}
	ink, width := image.NewUniform(orColor(s.Color, Black)), min(int(math.Round(p.lineWidth(s)/r.pixel)), 6)
	for shift := range width {
		offset := image.Pt(shift-width/2, shift-width/2)
		draw.DrawMask(r.image, bounds, ink, image.Point{}, trace, offset, draw.Over)
		draw.DrawMask(r.image, bounds, ink, image.Point{}, trace, image.Pt(offset.X, -offset.Y), draw.Over)
	}
}

// fillLong fills a polygon of many edges, with a rasterizer whose cost grows only with their length.
func (r *raster) fillLong(p *painter, points []point, c Color) {
	bounds := r.image.Bounds()
	shape := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for i, to := range points {
		x, y := r.position(to)
		switch {
		case p.stopped():
			return
		case i == 0:
			shape.MoveTo(float32(x), float32(y))
		default:
			shape.LineTo(float32(x), float32(y))
		}
	}
	shape.ClosePath()
	shape.Draw(r.image, bounds, image.NewUniform(c), image.Point{})
}

// position is a point in pixels from the upper left corner.
func (r *raster) position(p point) (x, y float64) {
	return p.x / r.pixel, float64(r.image.Rect.Dy()) - p.y/r.pixel
}

// stamper draws each symbol once, and then copies it to the nearest pixel.
func (r *raster) stamper(v *view) func(point, Symbol) {
	const mostStamps = 4096
	var (
		stamps = map[Symbol]*image.RGBA{}
		symbol Symbol
		stamp  *image.RGBA
		// last is the stamp on each pixel; an opaque one need not come twice.
		last = map[image.Point]*image.RGBA{}
	)
	return func(at point, s Symbol) {
		if stamp == nil || s != symbol {
			if symbol, stamp = s, stamps[s]; stamp == nil {
				side := 2*int((2*s.radius(v.em)+v.lineWidth(Style{Width: s.Width}))/r.pixel) + 1
				if len(stamps) == mostStamps || side > 200 {
					v.mark(at, s)
					return
				}
				small := newRaster(side, side, math.Round(72/r.pixel), Color{})
				middle := float64(side) * r.pixel / 2
				(&view{painter: small.painter(v.ctx), em: v.em}).mark(point{middle, middle}, s)
				stamp, stamps[s] = small.image, small.image
			}
		}
		if !v.stopped() {
			x, y := r.position(at)
			corner := image.Pt(int(x)-stamp.Rect.Dx()/2, int(y)-stamp.Rect.Dy()/2)
			if last[corner] != stamp || orColor(s.Color, Black).A < 255 {
				last[corner] = stamp
				draw.Draw(r.image, stamp.Rect.Add(corner), stamp, image.Point{}, draw.Over)
			}
		}
	}
}
