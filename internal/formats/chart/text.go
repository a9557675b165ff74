package chart

import (
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	stdfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// The fonts are parsed when the first text is measured. Liberation Sans has the
// widths of Arial and Helvetica, which stand in for it in a viewer of SVG.
var (
	regularFace = sync.OnceValue(func() font.Face {
		return parseFace(liberationsansregular.TTF, stdfont.WeightNormal)
	})
	boldFace = sync.OnceValue(func() font.Face {
		return parseFace(liberationsansbold.TTF, stdfont.WeightBold)
	})
)

func parseFace(data []byte, weight stdfont.Weight) font.Face {
	parsed, err := opentype.Parse(data)
	if err != nil {
		panic("chart: an embedded font is damaged: " + err.Error())
	}
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight}, Face: parsed}
}

// Measures of a line of text, as shares of its size.
const (
	lineHeight = 1.2
	baseline   = 0.25 // above the foot of the line, so that digits sit in its middle
)

// longestText is the number of bytes of a label beyond which no page has room.
const longestText = 2000

// Lines joins texts into one label, and leaves out what no page has room for.
func Lines(texts ...string) string {
	var joined strings.Builder
	for i := 0; i < len(texts) && joined.Len() < longestText; i++ {
		if i > 0 {
			joined.WriteByte('\n')
		}
		joined.WriteString(texts[i][:min(len(texts[i]), longestText)])
	}
	return joined.String()
}

// label is a text with its look. It may have several lines.
type label struct {
	text  string
	size  float64
	bold  bool
	color Color
	angle float64 // in degrees
}

func (l label) face() font.Face {
	face := regularFace()
	if l.bold {
		face = boldFace()
	}
	face.Font.Size = vg.Length(l.size)
	return face
}

// lines has no character that SVG or PDF could take for anything but text.
func (l label) lines() []string {
	if l.text == "" {
		return nil
	}
	return strings.Split(strings.Map(func(r rune) rune {
		switch {
		case r > 0xFFFD:
			return '\uFFFD'
		case r != '\n' && unicode.IsControl(r):
			return ' '
		}
		return r
	}, l.text[:min(len(l.text), longestText)]), "\n")
}

func (l label) width() (width float64) {
	face := l.face()
	for _, line := range l.lines() {
		width = max(width, float64(face.Width(line)))
	}
	return width
}

func (l label) height() float64 { return float64(len(l.lines())) * lineHeight * l.size }

// shortened ends each line that is too wide with an ellipsis.
func (l label) shortened(room float64) label {
	lines := l.lines()
	for i, line := range lines {
		letters := []rune(line)
		for l.text = line; len(letters) > 1 &&
			l.width() > room; l.text = strings.TrimSpace(string(letters)) + "…" {
			letters = letters[:min(len(letters)-1, int(float64(len(letters))*max(room, 0)/l.width())+1)]
		}
		lines[i] = l.text
	}
	l.text = strings.Join(lines, "\n")
	return l
}

// fitted makes a label no wider than room. It shrinks it a little, then breaks
// it at blanks into a few lines, and shortens it only if that is not enough.
func (l label) fitted(room float64, mostLines int) label {
	const least = 0.85
	width := l.width()
	if width <= room {
		return l
	}
	l.size *= max(room/width, least)
	if room/width >= least {
		return l
	}
	var lines []string
	given := l.lines()
	for _, paragraph := range given {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			l.text = line + " " + word
			if line != "" && len(lines) < len(given)+mostLines-2 && l.width() > room {
				lines = append(lines, line)
				line = ""
			}
			line = strings.TrimSpace(line + " " + word)
		}
		lines = append(lines, line)
	}
	l.text = strings.Join(lines, "\n")
	return l.shortened(room)
}

// write draws a label with its anchor at a point. Its lines are aligned as the anchor is.
func (p *painter) write(l label, at point, anchor Anchor) {
	lines := l.lines()
	ink := orColor(l.color, Black)
	if len(lines) == 0 || ink.A == 0 || !(l.size > 0) {
		return
	}
	l.size = min(l.size, 500)
	face := l.face()
	p.noteMissing(face, lines)
	p.canvas.SetColor(ink)
	if l.angle != 0 {
		p.canvas.Push()
		defer p.canvas.Pop()
		// Turned letters are sharp only if their pixels land on those of the page.
		p.canvas.Translate(point{p.snap(at.x) - p.pixel/2, p.snap(at.y) - p.pixel/2}.vg())
		p.canvas.Rotate(l.angle * math.Pi / 180)
		at = point{}
	}
	top := at.y + l.height()*(0.5-anchor.Y)
	for i, line := range lines {
		p.poll()
		start := point{
			at.x - float64(face.Width(line))*(0.5+anchor.X), top - (float64(i+1)*lineHeight-baseline)*l.size,
		}
		p.canvas.FillString(face, start.vg(), line)
	}
}

func (p *painter) noteMissing(face font.Face, lines []string) {
	for _, r := range strings.Join(lines, "") {
		if r > unicode.MaxASCII && p.missing == 0 {
			if index, err := face.Face.GlyphIndex(nil, r); err != nil || index == 0 {
				p.missing = r
			}
		}
	}
}
