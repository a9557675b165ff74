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

	"github.com/tsl-lang/tsl/internal/work"
	"golang.org/x/image/vector"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// raster is a canvas of pixels, with short cuts for very many lines and marks.
type raster struct {
	*vgimg.Canvas
	image *image.RGBA
	pixel float64
	ctx   context.Context
}

func newRaster(ctx context.Context, width, height int, dpi float64, background Color) *raster {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(float64(width)*72/dpi), vg.Length(float64(height)*72/dpi)),
		vgimg.UseDPI(int(dpi)), vgimg.UseBackgroundColor(background))
	return &raster{Canvas: canvas, image: canvas.Image().(*image.RGBA), pixel: 72 / dpi, ctx: ctx}
}

func (r *raster) painter() *painter {
	return &painter{ctx: r.ctx, canvas: r, pixel: r.pixel, grain: r.pixel / 2}
}

// FillString places the two sides of each kerned pair itself. The canvas kerns
// as if every font were 32 pixels high, which makes small letters overlap. Large
// letters take long, so each goes by itself.
func (r *raster) FillString(face font.Face, at vg.Point, text string) {
	start, previous := 0, ""
	for i, letter := range text {
		const slight, large = 1e-6, 50
		next := string(letter)
		if kern := face.Width(previous+next) - face.Width(previous) -
			face.Width(next); math.Abs(float64(kern)) > slight || float64(face.Font.Size) > large*r.pixel {
			check(r.ctx.Err())
			r.Canvas.FillString(face, at, text[start:i])
			at.X = at.X + face.Width(text[start:i]) + kern
			start = i
		}
		previous = next
	}
	r.Canvas.FillString(face, at, text[start:])
}

// pixels paints the page, and also gives its pixels to the inch.
func (p *Page) pixels(ctx context.Context, s Sheet) (*image.RGBA, float64, error) {
	s = s.withDefaults(p)
	width := max(math.Round(s.Width*s.DPI/72), 1)
	height := max(math.Round(s.Height*s.DPI/72), 1)
	if err := work.Reserve(ctx, 8*width*height); err != nil {
		return nil, 0, err
	}
	dpi := max(math.Round(s.DPI), 1)
	r := newRaster(ctx, int(width), int(height), dpi, s.Background)
	s.Width, s.Height = width*r.pixel, height*r.pixel
	return r.image, dpi, p.paint(r.painter(), s)
}

// WritePNG writes the page as PNG, and records its resolution in the file.
func (p *Page) WritePNG(ctx context.Context, w io.Writer, s Sheet) error {
	picture, dpi, err := p.pixels(ctx, s)
	if err != nil {
		return err
	}
	out := cancellable{ctx: ctx}
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, picture); err != nil {
		return err
	}
	const headerSize = 33 // the signature and the first chunk
	_, err = w.Write(slices.Insert(out.buffer.Bytes(), headerSize, resolutionChunk(dpi)...))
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

const (
	// rasterPiece is the number of segments stroked at once. The cost of the
	// rasterizer grows with the square of the edges that cross a row.
	rasterPiece = 32
	// tangle is the number of points from which a thinned line is stroked coarsely.
	tangle = 50000
)

// strokeCoarse inks the pixels along a line that thinning could not shorten.
// In such a tangle neither smooth edges nor dashes can be seen.
func (r *raster) strokeCoarse(p *painter, points []point, s Style) {
	bounds := r.image.Bounds()
	trace := image.NewAlpha(bounds)
	for i, to := range points[1:] {
		p.poll()
		x, y := r.position(points[i])
		toX, toY := r.position(to)
		steps := math.Ceil(max(math.Abs(toX-x), math.Abs(toY-y), 1))
		dx, dy := (toX-x)/steps, (toY-y)/steps
		for range int(steps) {
			if at := int(y)*trace.Stride + int(x); at >= 0 && at < len(trace.Pix) {
				trace.Pix[at] = 255
			}
			x += dx
			y += dy
		}
	}
	ink := image.NewUniform(orColor(s.Color, Black))
	width := min(int(math.Round(p.lineWidth(s)/r.pixel)), 6)
	for shift := range width {
		p.poll()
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
		p.poll()
		if x, y := r.position(to); i == 0 {
			shape.MoveTo(float32(x), float32(y))
		} else {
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
	const mostStamps, largestSide = 4096, 200
	var (
		stamps = map[Symbol]*image.RGBA{}
		symbol Symbol
		stamp  *image.RGBA
		spare  = 4 << 20 // pixels for more stamps
		// last is the stamp on each pixel; an opaque one need not come twice.
		last = map[image.Point]*image.RGBA{}
	)
	return func(at point, s Symbol) {
		if stamp == nil || s != symbol {
			symbol, stamp = s, stamps[s]
			if stamp == nil {
				side := 2*int((2*s.radius(v.em)+v.lineWidth(Style{Width: s.Width}))/r.pixel) + 1
				if len(stamps) == mostStamps || side > largestSide || side*side > spare {
					v.mark(at, s)
					return
				}
				small := newRaster(r.ctx, side, side, math.Round(72/r.pixel), Color{})
				middle := float64(side) * r.pixel / 2
				(&view{painter: small.painter(), em: v.em}).mark(point{middle, middle}, s)
				stamp, stamps[s], spare = small.image, small.image, spare-side*side
			}
		}
		x, y := r.position(at)
		corner := image.Pt(int(x)-stamp.Rect.Dx()/2, int(y)-stamp.Rect.Dy()/2)
		if earlier := last[corner]; earlier != stamp || orColor(s.Color, Black).A < 255 {
			if earlier != nil || len(last) < mostPlaces {
				last[corner] = stamp
			}
			draw.Draw(r.image, stamp.Rect.Add(corner), stamp, image.Point{}, draw.Over)
		}
	}
}
