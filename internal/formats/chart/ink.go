package chart

import (
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// inkCells is the number of cells along each side of an inkMap.
const inkCells = 128

// inkMap is a canvas that notes which parts of a frame the data cover.
type inkMap struct {
	blankCanvas
	frame box
	inked [inkCells][inkCells]bool
}

func newInkMap(pl *placed) *inkMap {
	m := &inkMap{frame: pl.box}
	v := pl.view
	v.painter = &painter{ctx: pl.ctx, canvas: m, grain: pl.width() / inkCells / 2}
	for _, layer := range pl.layers {
		if !isReference(layer) {
			layer.draw(&v)
		}
	}
	return m
}

func (m *inkMap) cell(p point) (col, row int) {
	index := func(share float64) int { return int(min(max(share*inkCells, 0), inkCells-1)) }
	return index((p.x - m.frame.left) / m.frame.width()), index((p.y - m.frame.bottom) / m.frame.height())
}

// walk visits the cells along a path, taking its curves for straight lines.
func (m *inkMap) walk(path vg.Path, visit func(col, row int)) {
	var col, row int
	for _, part := range path {
		if part.Type == vg.CloseComp {
			part = vg.PathComp{Type: vg.LineComp, Pos: path[0].Pos}
		}
		toCol, toRow := m.cell(point{float64(part.Pos.X), float64(part.Pos.Y)})
		steps := max(toCol-col, col-toCol, toRow-row, row-toRow)
		for i := 1; i < steps && part.Type != vg.MoveComp; i++ {
			visit(col+(toCol-col)*i/steps, row+(toRow-row)*i/steps)
		}
		col, row = toCol, toRow
		visit(col, row)
	}
}

func (m *inkMap) Stroke(path vg.Path) { m.walk(path, func(col, row int) { m.inked[col][row] = true }) }

// Fill inks each column from the lowest to the highest cell of the outline.
func (m *inkMap) Fill(path vg.Path) {
	var low, high [inkCells]uint8 // each a row plus one
	m.walk(path, func(col, row int) {
		if at := uint8(row + 1); high[col] == 0 {
			low[col], high[col] = at, at
		} else {
			low[col], high[col] = min(low[col], at), max(high[col], at)
		}
	})
	for col, top := range high {
		for at := low[col]; at <= top && top > 0; at++ {
			m.inked[col][at-1] = true
		}
	}
}

func (m *inkMap) FillString(face font.Face, at vg.Point, text string) {
	x, y := float64(at.X), float64(at.Y)
	m.Fill(pathOf(box{x, y, x + float64(face.Width(text)), y + float64(face.Font.Size)}.outline()))
}

func (m *inkMap) isFree(b box) bool {
	left, bottom := m.cell(point{b.left, b.bottom})
	right, top := m.cell(point{b.right, b.top})
	for col := left; col <= right; col++ {
		if slices.Contains(m.inked[col][bottom:top+1], true) {
			return false
		}
	}
	return true
}

// blankCanvas has the methods of a canvas that leave no ink.
type blankCanvas struct{}

func (blankCanvas) SetLineWidth(vg.Length)              {}
func (blankCanvas) SetLineDash([]vg.Length, vg.Length)  {}
func (blankCanvas) SetColor(color.Color)                {}
func (blankCanvas) Rotate(float64)                      {}
func (blankCanvas) Translate(vg.Point)                  {}
func (blankCanvas) Scale(_, _ float64)                  {}
func (blankCanvas) Push()                               {}
func (blankCanvas) Pop()                                {}
func (blankCanvas) DrawImage(vg.Rectangle, image.Image) {}
