package chart

import (
	"math"
	"slices"
)

// placed is a panel fitted to its cell of a page.
type placed struct {
	*Panel
	view
	row, col         int
	lastRow, lastCol int // the same, unless it covers several cells
	cell             box
	silentX          bool // the panel below carries the labels of x

	rulers                     []ruler
	depths                     [4]float64 // of the rulers and the remarks, by side
	title, sub, xLabel, yLabel label
	remarks                    [4]label
	legends                    []legendBlock
	yLabelAt                   float64 // from the frame; the same down a column
}

// draw lays a page out on an area, with letters of at most the size em.
func (p *Page) draw(pen *painter, area box, em float64) {
	margins := inLines(p.Margins, em)
	title := label{text: p.Title, size: 1.15 * em, bold: true}.fitted(area.width()-
		margins[Left]-margins[Right]-2*em, 2)
	if title.text != "" {
		margins[Top] = max(margins[Top], title.height()+cellGap*em)
	}
	area = area.inset(margins)
	pen.write(title, point{area.middle().x, area.top}, Anchor{Y: -0.5})
	rows, cols := p.grid()
	// Letters shrink with the panels, down to what can still be read.
	room := min(area.width()/float64(cols)/(27*em), area.height()/float64(rows)/(15*em))
	em *= min(max(math.Sqrt(room), 0.55), 1)
	panels := p.place(pen, em)
	if shared := sharedEntries(panels); shared != nil {
		block := newLegendBlock(pen, Legend{Entries: shared}, em).spread(area.width()-2*em, area.height()/4)
		corner := point{area.middle().x - block.width()/2, area.bottom + cellGap*em + block.height()}
		block.draw(&view{painter: pen, em: em}, corner)
		area = area.inset([4]float64{Bottom: block.height() + cellGap*em})
		for _, panel := range panels {
			panel.legends = nil
		}
	}
	p.arrange(panels, area)
	moved := false
	for _, panel := range panels {
		moved = panel.placeLegends() || moved
	}
	if moved {
		p.arrange(panels, area)
	}
	for _, panel := range panels {
		panel.draw()
	}
}

func inLines(margins [4]float64, em float64) [4]float64 {
	for side := range margins {
		margins[side] *= lineHeight * em
	}
	return margins
}

// place gives each panel its row, its column and its limits.
func (p *Page) place(pen *painter, em float64) (panels []*placed) {
	rows, cols := p.grid()
	for i, panel := range p.Panels {
		if panel == nil {
			continue
		}
		pl := &placed{Panel: panel, view: view{painter: pen, em: em}, row: i / cols, col: i % cols}
		if p.ByColumn {
			pl.row, pl.col = i%rows, i/rows
		}
		pl.lastRow, pl.lastCol = pl.row, pl.col
		if i < len(p.Areas) {
			a := p.Areas[i]
			pl.row, pl.col, pl.lastRow, pl.lastCol = a.Top, a.Left, a.Bottom, a.Right
		}
		pl.x, pl.y = panel.scales()
		pl.legends = panel.legendBlocks(pen, em)
		panels = append(panels, pl)
	}
	if p.SharedX && len(panels) > 1 {
		shareX(panels)
	}
	return panels
}

// shareX gives all panels the widest limits of x, and labels only the lowest of each column.
func shareX(panels []*placed) {
	shared := panels[0].x
	for _, pl := range panels {
		if pl.x.log != shared.log || pl.X.Kind != panels[0].X.Kind {
			return
		}
		if shared.lo < shared.hi {
			shared.lo = min(shared.lo, pl.x.lo)
			shared.hi = max(shared.hi, pl.x.hi)
		}
	}
	for _, pl := range panels {
		pl.x = shared
		pl.silentX = slices.ContainsFunc(panels, func(other *placed) bool {
			return other.col == pl.col && other.row == pl.row+1
		})
	}
}

// arrange sizes the frames. Margins depend on the ticks and ticks on the frame,
// so it goes round a few times. Frames line up along rows and columns, and are
// equal in size although their margins differ.
func (p *Page) arrange(panels []*placed, area box) {
	rows, cols := p.grid()
	heights := p.Heights
	if len(heights) != rows {
		heights = slices.Repeat([]float64{1}, rows)
	}
	above := make([]float64, rows)
	below := make([]float64, rows)
	before := make([]float64, cols)
	after := make([]float64, cols)
	labelAt := make([]float64, cols)
	for round := 0; ; round++ {
		xs := divide(area.width(), slices.Repeat([]float64{1}, cols), before, after)
		ys := divide(area.height(), heights, above, below)
		for _, pl := range panels {
			x, y := xs[pl.col], ys[pl.row]
			copy(x[2:], xs[pl.lastCol][2:])
			copy(y[2:], ys[pl.lastRow][2:])
			pl.cell = box{area.left + x[0], area.top - y[3], area.left + x[3], area.top - y[0]}
			pl.setFrame(box{area.left + x[1], area.top - y[2], area.left + x[2], area.top - y[1]})
			pl.yLabelAt = labelAt[pl.col]
		}
		if round == 3 {
			return
		}
		for _, side := range [][]float64{above, below, before, after, labelAt} {
			clear(side)
		}
		for _, pl := range panels {
			pl.measure()
			if pl.Y.Label != "" {
				labelAt[pl.col] = max(labelAt[pl.col], pl.depths[Left])
			}
		}
		for _, pl := range panels {
			m := pl.margins(labelAt[pl.col])
			if p.SharedX && p.ByColumn && pl == panels[len(panels)-1] && pl.row < rows-1 && cols > 1 {
				m[Bottom] = 0 // its labels hang into the empty cell below
			}
			above[pl.row], below[pl.lastRow] = max(above[pl.row], m[Top]), max(below[pl.lastRow], m[Bottom])
			before[pl.col], after[pl.lastCol] = max(before[pl.col], m[Left]), max(after[pl.lastCol], m[Right])
		}
		// Rows and columns that are still empty keep the room of the first.
		for row := range rows {
			if above[row] == 0 && below[row] == 0 {
				above[row], below[row] = above[0], below[0]
			}
		}
		for col := range cols {
			if before[col] == 0 && after[col] == 0 {
				before[col], after[col] = before[0], after[0]
			}
		}
	}
}

// divide shares a length among frames with margins. For each it gives the start
// of the cell, the start and the end of the frame, and the end of the cell.
func divide(length float64, shares, before, after []float64) [][4]float64 {
	var margins, total float64
	for i, share := range shares {
		margins = margins + before[i] + after[i]
		total += share
	}
	squeeze := min(1, 0.85*length/margins)
	parts := make([][4]float64, len(shares))
	at := 0.0
	for i, share := range shares {
		start := at + squeeze*before[i]
		end := start + (length-squeeze*margins)*share/total
		parts[i] = [4]float64{at, start, end, end + squeeze*after[i]}
		at = parts[i][3]
	}
	return parts
}

func (pl *placed) setFrame(frame box) {
	if frame.width() > 4*pl.pixel && frame.height() > 4*pl.pixel {
		frame = pl.snapBox(frame)
	}
	pl.box = frame
	pl.x.from, pl.x.to, pl.y.from, pl.y.to = frame.left, frame.right, frame.bottom, frame.top
}

// measure chooses the ticks, and fits the texts, for the present frame.
func (pl *placed) measure() {
	pl.poll()
	em := pl.em
	pl.xTicks = pl.X.Ticks
	if pl.xTicks == nil {
		pl.xTicks = pl.x.ticks(pl.X.Kind, em, true)
	}
	pl.yTicks = pl.Y.Ticks
	if pl.yTicks == nil {
		pl.yTicks = pl.y.ticks(pl.Y.Kind, em, false)
	}
	rulers := slices.Clone(pl.Rulers)
	// A ruler takes the place of the usual one on its side, which it would overprint.
	free := func(side Side) bool {
		return !slices.ContainsFunc(pl.Rulers, func(r Ruler) bool { return r.Side == side && !r.NoText })
	}
	if !pl.X.Hidden && free(Bottom) {
		rulers = append(rulers, Ruler{Side: Bottom, NoText: pl.silentX})
	}
	if !pl.Y.Hidden && free(Left) {
		rulers = append(rulers, Ruler{Side: Left})
	}
	pl.rulers = nil
	pl.depths = [4]float64{}
	for _, r := range rulers {
		s, ticks, depth := pl.y, pl.yTicks, max(0.4*pl.cell.width(), 6*em)
		if r.Side.isHorizontal() {
			s, ticks, depth = pl.x, pl.xTicks, max(0.45*pl.cell.height(), 6*em)
		}
		if r.Ticks == nil {
			r.Ticks = ticks
		}
		fit := newRuler(pl.painter, r, s, em, depth)
		pl.rulers = append(pl.rulers, fit)
		pl.depths[r.Side] = max(pl.depths[r.Side], fit.depth())
	}
	across := pl.cell.width() - 2*cellGap*em
	for side, text := range pl.Remarks {
		pl.remarks[side] = (label{text: text, size: em}).fitted(across, 3)
		if !Side(side).isHorizontal() {
			pl.remarks[side] = label{text: text, size: em, angle: 90}.fitted(pl.height()+em, 3)
		}
		pl.depths[side] += pl.room(pl.remarks[side].height())
	}
	pl.title = label{text: pl.Title, size: 1.1 * em, bold: true}.fitted(across, 3)
	pl.sub = label{text: pl.Sub, size: tickSize * em}.fitted(across, 2)
	pl.yLabel = label{text: pl.Y.Label, size: em, angle: 90}.fitted(pl.height()+em, 3)
	pl.xLabel = (label{text: pl.X.Label, size: em}).fitted(across, 2)
	if pl.silentX {
		pl.xLabel.text = ""
	}
	for i, block := range pl.legends {
		if block.outside {
			pl.legends[i] = block.spread(across, pl.cell.height()/3)
		}
	}
}

// room is the height of a block of text with the gap before it.
func (pl *placed) room(height float64) float64 {
	if height == 0 {
		return 0
	}
	return height + labelGap*pl.em
}

func (pl *placed) margins(yLabelAt float64) [4]float64 {
	pl.poll()
	m := pl.depths
	m[Bottom] += pl.room(pl.xLabel.height()) + pl.room(pl.sub.height())
	m[Left] = max(m[Left], yLabelAt+pl.room(pl.yLabel.height()))
	m[Top] += pl.room(pl.title.height())
	for _, block := range pl.legends {
		if block.outside {
			m[block.side()] += pl.room(block.height())
		}
	}
	for _, layer := range pl.layers {
		if h, ok := layer.(heat); ok {
			m[Right] += h.keyWidth(pl.em, pl.height())
		}
	}
	for _, r := range pl.rulers {
		pl.poll()
		before, after := r.overhang()
		if r.side.isHorizontal() {
			m[Left], m[Right] = max(m[Left], before), max(m[Right], after)
		} else {
			m[Bottom], m[Top] = max(m[Bottom], before-cellGap*pl.em/2), max(m[Top], after-cellGap*pl.em/2)
		}
	}
	least := inLines(pl.Margins, pl.em)
	for side := range m {
		m[side] = max(m[side]+cellGap*pl.em, least[side])
	}
	m[Right] = max(m[Right], pl.em)
	return m
}

// centred is where the middle of something wide goes: over the frame, but within the cell.
func (pl *placed) centred(width float64) float64 {
	return max(min(pl.middle().x, pl.cell.right-cellGap*pl.em-width/2), pl.cell.left+width/2)
}

func (pl *placed) draw() {
	v := &pl.view
	for _, under := range []bool{true, false} {
		for _, layer := range pl.layers {
			if _, isGuides := layer.(Guides); isGuides == under {
				layer.draw(v)
			}
			if h, ok := layer.(heat); ok && under {
				h.drawKey(v)
			}
		}
	}
	if !pl.NoFrame {
		v.strokeClosed(v.outline(), frameStyle)
	}
	for _, r := range pl.rulers {
		r.draw(v, pl.NoFrame)
	}
	gap := labelGap * pl.em
	v.write(pl.yLabel, point{v.left - pl.yLabelAt - gap, v.middle().y}, Anchor{Y: -0.5})
	below, above := v.bottom-pl.depths[Bottom], v.top+pl.depths[Top]
	v.write(pl.remarks[Bottom], point{pl.centred(pl.remarks[Bottom].width()), below}, Anchor{Y: -0.5})
	v.write(pl.remarks[Top], point{pl.centred(pl.remarks[Top].width()), above}, Anchor{Y: 0.5})
	v.write(pl.remarks[Left], point{v.left - pl.depths[Left], v.middle().y}, Anchor{Y: 0.5})
	v.write(pl.remarks[Right], point{v.right + pl.depths[Right], v.middle().y}, Anchor{Y: -0.5})
	for _, l := range []label{pl.xLabel, pl.sub} {
		v.write(l, point{pl.centred(l.width()), below - gap}, Anchor{Y: 0.5})
		below -= pl.room(l.height())
	}
	for _, block := range pl.legends {
		switch left := block.leftOutside(pl); {
		case !block.outside:
			block.draw(v, block.cornerInside(v))
		case block.side() == Top:
			above += pl.room(block.height())
			block.draw(v, point{left, above})
		default:
			block.draw(v, point{left, below - gap})
			below -= pl.room(block.height())
		}
	}
	v.write(pl.title, point{pl.centred(pl.title.width()), above + gap}, Anchor{Y: -0.5})
}
