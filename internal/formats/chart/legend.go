package chart

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Entry is one line of a legend, with any of three kinds of key.
type Entry struct {
	Label     string
	Line      *Style
	Symbol    *Symbol
	Fill      Color
	TextColor Color
}

// Places lists where a legend can be put by name.
var Places = []string{
	"topright", "topleft", "bottomright", "bottomleft", "top", "bottom", "right", "left", "center",
}

// MostEntries is more entries than any page has room for.
const MostEntries = 1000

// Legend explains the layers of a panel.
type Legend struct {
	Title   string
	Entries []Entry
	// Place is one of Places, or empty for any that is free. If the legend would
	// hide data there, it goes outside the frame: above for a place at the top,
	// and otherwise below.
	Place string
	// At, if not nil, holds the data coordinates of its upper left corner, and is obeyed.
	At      *[2]float64
	Columns int
	Boxed   bool
	Size    float64 // of its letters; 0 is 1
}

// legendBlock is a Legend with its measures.
type legendBlock struct {
	Legend
	pen     *painter
	all     []Entry // Entries may have been cut to fit
	count   int     // of the entries given, of which all has at most MostEntries
	em      float64
	outside bool
}

func newLegendBlock(pen *painter, l Legend, em float64) legendBlock {
	count := len(l.Entries)
	l.Entries = l.Entries[:min(count, MostEntries)]
	l.Columns = min(max(l.Columns, 1), max(len(l.Entries), 1))
	return legendBlock{Legend: l, pen: pen, all: l.Entries, count: count, em: em * tickSize * cmp.Or(l.Size, 1)}
}

// Entries lists the labelled layers, each label once.
func (p *Panel) Entries() (entries []Entry) {
	seen := map[string]bool{"": true}
	for _, layer := range p.layers {
		if keyed, ok := layer.(interface{ entry() Entry }); ok {
			if e := keyed.entry(); !seen[e.Label] {
				entries = append(entries, e)
				seen[e.Label] = true
			}
		}
	}
	return entries
}

func (p *Panel) legendBlocks(pen *painter, em float64) (blocks []legendBlock) {
	for _, l := range p.Legends {
		blocks = append(blocks, newLegendBlock(pen, l, em))
	}
	if entries := p.Entries(); blocks == nil && entries != nil {
		blocks = append(blocks, newLegendBlock(pen, Legend{Entries: entries}, em))
	}
	return blocks
}

// sharedEntries returns one automatic legend for the whole page, if several panels have
// one, and no label has two keys, nor any key two labels.
func sharedEntries(panels []*placed) (all []Entry) {
	keyed := 0
	for _, pl := range panels {
		own := pl.Entries()
		if pl.Legends != nil || len(own) > MostEntries {
			return nil
		}
		earlier := all
		for _, e := range own {
			pl.poll()
			known := slices.IndexFunc(earlier, func(old Entry) bool { return old.Label == e.Label })
			switch {
			case known >= 0 && e.looksLike(earlier[known]):
			case known >= 0 || slices.ContainsFunc(earlier, e.looksLike):
				return nil
			default:
				all = append(all, e)
			}
		}
		keyed += min(len(own), 1)
	}
	if keyed < 2 {
		return nil
	}
	return all
}

// looksLike reports whether two entries have the same key.
func (e Entry) looksLike(other Entry) bool {
	other.Label = e.Label
	return reflect.DeepEqual(e, other)
}

func (b legendBlock) rows() int { return (len(b.Entries) + b.Columns - 1) / b.Columns }

func (b legendBlock) padding() float64 {
	if b.outside || b.Place == "" && b.At == nil {
		return 0
	}
	return 0.4 * b.em
}

func (b legendBlock) keyWidth() float64 {
	switch {
	case slices.ContainsFunc(b.all, func(e Entry) bool { return e.Line != nil }):
		return 2.7 * b.em
	case slices.ContainsFunc(b.all, func(e Entry) bool { return e.Symbol != nil || e.Fill != Color{} }):
		return 1.5 * b.em
	}
	return 0
}

func (b legendBlock) label(text string) label {
	b.pen.poll()
	return label{text: text, size: b.em}
}

func (b legendBlock) rowHeight() (height float64) {
	for _, e := range b.Entries {
		height = max(height, b.label(e.Label).height(), lineHeight*b.em)
	}
	return height + 0.1*b.em
}

// columnStarts gives the start of each column, and last the width of them all. Entries run down the columns.
func (b legendBlock) columnStarts() []float64 {
	starts := []float64{0}
	key := b.keyWidth()
	for column := range slices.Chunk(b.Entries, max(b.rows(), 1)) {
		text := 0.0
		for _, e := range column {
			text = max(text, b.label(e.Label).width())
		}
		starts = append(starts, starts[len(starts)-1]+key+text+1.2*b.em)
	}
	starts[len(starts)-1] -= 1.2 * b.em
	return starts
}

func (b legendBlock) width() float64 {
	starts := b.columnStarts()
	return max(starts[len(starts)-1], b.label(b.Title).width()) + 2*b.padding()
}

func (b legendBlock) height() float64 {
	return float64(b.rows())*b.rowHeight() + b.label(b.Title).height() + 2*b.padding()
}

// spread lays the legend out in as few rows as fit a width. Entries for which
// the height has no room are counted in a last one.
func (b legendBlock) spread(width, height float64) legendBlock {
	const mostShown = 120
	b.outside, b.Title = true, b.label(b.Title).shortened(width).text
	shown := slices.Clone(b.all[:min(len(b.all), mostShown)])
	for i, e := range shown {
		shown[i].Label = b.label(e.Label).shortened(width - b.keyWidth()).text
	}
	for rows := 1; len(shown) > 0; rows++ {
		b.Entries = shown
		if len(shown) < b.count {
			b.Entries = append(slices.Clip(shown), Entry{Label: fmt.Sprintf("and %d more", b.count-len(shown))})
		}
		b.Columns = (len(b.Entries) + rows - 1) / rows
		if b.width() <= width || b.Columns == 1 {
			break
		}
		if rows >= 3 && float64(rows+1)*b.rowHeight() > height {
			shown = shown[:len(shown)-min(rows, len(shown)-1)]
			rows--
		}
	}
	return b
}

func (b legendBlock) side() Side {
	if strings.HasPrefix(b.Place, "top") {
		return Top
	}
	return Bottom
}

func (b legendBlock) leftOutside(pl *placed) float64 {
	switch width := b.width(); {
	case width <= pl.width() && strings.HasSuffix(b.Place, "left"):
		return pl.left
	case width <= pl.width() && strings.HasSuffix(b.Place, "right"):
		return pl.right - width
	default:
		return pl.centred(width) - width/2
	}
}

// cornerInside is the upper left corner of the legend within a frame.
func (b legendBlock) cornerInside(v *view) point {
	if b.At != nil {
		return v.point(b.At[0], b.At[1])
	}
	room := v.grown(-0.4 * b.em)
	corner := point{room.middle().x - b.width()/2, room.middle().y + b.height()/2}
	if strings.HasSuffix(b.Place, "left") {
		corner.x = room.left
	} else if strings.HasSuffix(b.Place, "right") {
		corner.x = room.right - b.width()
	}
	if strings.HasPrefix(b.Place, "top") {
		corner.y = room.top
	} else if strings.HasPrefix(b.Place, "bottom") {
		corner.y = room.bottom + b.height()
	}
	return corner
}

func (b legendBlock) boxAt(corner point) box {
	return box{corner.x, corner.y - b.height(), corner.x + b.width(), corner.y}
}

func (b legendBlock) draw(v *view, corner point) {
	if !corner.finite() || math.Abs(corner.x)+math.Abs(corner.y) > 1e5 {
		return
	}
	if frame := v.snapBox(b.boxAt(corner)); b.Boxed && !b.outside {
		v.fill(frame.outline(), Tint(White, 0.85))
		v.strokeClosed(frame.outline(), Style{Color: Gray, Width: 0.7})
	}
	title := b.label(b.Title)
	v.write(title, point{corner.x + b.width()/2, corner.y - b.padding()}, Anchor{Y: 0.5})
	starts := b.columnStarts()
	rows := b.rows()
	height := b.rowHeight()
	key := b.keyWidth()
	for i, e := range b.Entries {
		left := corner.x + b.padding() + starts[i/rows]
		y := v.snap(corner.y - b.padding() - title.height() - (float64(i%rows)+0.5)*height)
		right := left + key - 0.5*b.em
		if e.Fill.A > 0 {
			v.fill(box{left, y - 0.4*b.em, right, y + 0.4*b.em}.outline(), e.Fill)
		}
		if e.Line != nil {
			v.stroke([]point{{left, y}, {right, y}}, *e.Line)
		}
		if e.Symbol != nil {
			v.mark(point{(left + right) / 2, y}, *e.Symbol)
		}
		v.write(label{text: e.Label, size: b.em, color: e.TextColor}, point{left + key, y}, Anchor{X: -0.5})
	}
}

// placeLegends finds each legend a free place, and reports whether one had to go outside.
func (pl *placed) placeLegends() (moved bool) {
	if len(pl.legends) == 0 {
		return false
	}
	ink := newInkMap(pl)
	for i, block := range pl.legends {
		if block.At != nil {
			continue
		}
		places := []string{block.Place}
		if block.Place == "" {
			places = Places[:6]
		}
		free := slices.IndexFunc(places, func(place string) bool {
			block.Place = place
			room := block.boxAt(block.cornerInside(&pl.view))
			return room.width() < pl.width() && room.height() < pl.height() && ink.isFree(room)
		})
		if free < 0 {
			pl.legends[i].outside, moved = true, true
			continue
		}
		pl.legends[i] = block
		ink.Fill(pathOf(block.boxAt(block.cornerInside(&pl.view)).outline()))
	}
	return moved
}
