package chart

import (
	"math"
	"strconv"
)

// heat is a coloured grid, with its first row at the bottom.
type heat struct {
	values [][]float64
	cols   int
	limits span
	ink    Color // if not zero, the cells are shades of it
}

// NewHeatPanel makes a panel that colours values[row][col], with a key beside it.
// The first row is at the bottom. Cells show their values if there is room.
func NewHeatPanel(title, xLabel, yLabel string, colNames, rowNames []string, values [][]float64) *Panel {
	h := heat{values: values, cols: len(colNames), limits: newSpan(false)}
	for _, row := range values {
		h.limits.add(row...)
	}
	h.limits.lo, h.limits.hi = Axis{}.limits(h.limits)
	p := NewPanel(title, xLabel, yLabel)
	p.X.Ticks = Categories(colNames...)
	p.X.Tight = true
	p.Y.Ticks = Categories(rowNames...)
	p.Y.Tight = true
	return p.Add(h)
}

func (h heat) extend(x, y *span) {
	x.add(0.5, float64(h.cols)+0.5)
	y.add(0.5, float64(len(h.values))+0.5)
}

func (h heat) share(x float64) float64 { return (x - h.limits.lo) / (h.limits.hi - h.limits.lo) }

func (h heat) shade(share float64) Color {
	if h.ink != (Color{}) {
		return wash(h.ink, share)
	}
	return shade(share)
}

// text shows enough digits to tell the cells apart.
func (h heat) text(x float64) string {
	decimals := 2 - int(math.Floor(math.Log10(h.limits.hi-h.limits.lo)))
	if decimals > 7 || math.Abs(x) >= 1e7 {
		return withMinus(strconv.FormatFloat(x, 'g', 4, 64))
	}
	return withMinus(strconv.FormatFloat(x, 'f', max(decimals, 0), 64))
}

func (h heat) draw(v *view) {
	width := v.width() / float64(h.cols)
	height := v.height() / float64(len(h.values))
	widest := max(label{text: h.text(h.limits.lo), size: 1}.width(),
		label{text: h.text(h.limits.hi), size: 1}.width())
	size := min(0.85*v.em, 0.85*width/widest, 0.7*height)
	for i, row := range h.values {
		for j, x := range row[:min(len(row), h.cols)] {
			if math.IsNaN(x) || math.IsInf(x, 0) {
				continue
			}
			middle := v.point(float64(j+1), float64(i+1))
			// Each cell runs on under the next, so that no seam shows between them.
			cell := box{middle.x - width/2, middle.y - height/2, min(middle.x+width/2+0.6, v.right),
				min(middle.y+height/2+0.6, v.top)}
			v.fill(cell.outline(), h.shade(h.share(x)))
			if ink := Black; size >= 5.5 {
				if h.share(x) > 0.62 {
					ink = White
				}
				v.write(label{text: h.text(x), size: size, color: ink}, middle, Anchor{})
			}
		}
	}
}

func (h heat) keyTicks(em, height float64) ([]Tick, scale) {
	s := scale{lo: h.limits.lo, hi: h.limits.hi, to: height}
	return s.ticks(Numbers, em, false), s
}

// keyWidth is the room that the key needs beside a frame.
func (h heat) keyWidth(em, height float64) float64 {
	ticks, _ := h.keyTicks(em, height)
	return 2.3*em + widest(ticks, tickSize*em)
}

func (h heat) drawKey(v *view) {
	const steps = 64
	bar := v.snapBox(box{v.right + 0.7*v.em, v.bottom, v.right + 1.6*v.em, v.top})
	for i := range steps {
		band := bar
		band.bottom += bar.height() * float64(i) / steps
		v.fill(band.outline(), h.shade((float64(i)+0.5)/steps))
	}
	v.strokeClosed(bar.outline(), frameStyle)
	ticks, s := h.keyTicks(v.em, v.height())
	for _, tick := range ticks {
		y := v.snap(v.bottom + s.at(tick.At))
		v.stroke([]point{{bar.right, y}, {bar.right + 0.25*v.em, y}}, frameStyle)
		v.write(label{text: tick.Label, size: tickSize * v.em}, point{bar.right + 0.5*v.em, y}, Anchor{X: -0.5})
	}
}
