package chart

import (
	_ "embed"
	"encoding/hex"
	"image/color"
	"math"
	"strconv"
	"strings"
	"sync"
)

// Color is red, green, blue and opacity. The zero Color asks for the default.
type Color = color.NRGBA

// Colours with a fixed part in every figure.
var (
	None      = Color{R: 255, G: 255, B: 255} // draws nothing
	Black     = Color{A: 255}
	White     = rgb(0xFFFFFF)
	Gray      = rgb(0x808080)
	LightGray = rgb(0xD3D3D3)
	Blue      = rgb(0x0072B2)
	Red       = rgb(0xD55E00)
)

func rgb(code uint32) Color {
	return Color{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 255}
}

func orColor(c, fallback Color) Color {
	if c == (Color{}) {
		return fallback
	}
	return c
}

// Tint is c with a share of its opacity.
func Tint(c Color, share float64) Color {
	c.A = uint8(math.Round(float64(c.A) * share))
	return c
}

// Series is the style of the series with a number, from 0. The colours are those
// of Okabe and Ito, which readers with a colour deficiency can tell apart; when
// they run out, the dashes change.
func Series(i int) Style {
	palette := [...]Color{Blue, Red, rgb(0x009E73), rgb(0xCC79A7), rgb(0xE69F00), rgb(0x56B4E9), Black}
	patterns := [...]Dash{Solid, Dashed, Dotted, DotDash, LongDash, TwoDash, "11", "A2"}
	return Style{Color: palette[i%len(palette)], Width: 1.5, Dash: patterns[i/len(palette)%len(patterns)]}
}

// colorNames holds the colours of the X Window System, but for its numbered grays.
//
//go:embed colors.txt
var colorNames string

var namedColors = sync.OnceValue(func() map[string]string {
	codes := map[string]string{"transparent": "FFFFFF00"}
	for _, entry := range strings.Fields(colorNames) {
		name, code, _ := strings.Cut(entry, "=")
		codes[name] = code
	}
	return codes
})

// ColorNames lists the names that ParseColor knows, in no order and without the numbered grays.
func ColorNames() (names []string) {
	for name := range namedColors() {
		names = append(names, name)
	}
	return names
}

// ParseColor reads a name such as "steelblue" or "gray40", "#RRGGBB" or "#RRGGBBAA".
func ParseColor(text string) (c Color, ok bool) {
	const longestName = 40
	if len(text) > longestName {
		return None, false
	}
	code, isCode := strings.CutPrefix(text, "#")
	if !isCode {
		name := strings.ToLower(strings.ReplaceAll(text, " ", ""))
		if level, isGray := strings.CutPrefix(strings.Replace(name, "grey", "gray", 1), "gray"); isGray {
			if percent, err := strconv.ParseUint(level, 10, 8); err == nil && percent <= 100 {
				return rgb(0x010101 * uint32(float64(float64(percent)*2.55)+0.5)), true
			}
		}
		code = namedColors()[name]
	}
	if len(code) == 6 {
		code += "FF"
	}
	b, err := hex.DecodeString(code)
	if err != nil || len(b) != 4 {
		return None, false
	}
	return orColor(Color{R: b[0], G: b[1], B: b[2], A: b[3]}, None), true
}

// shade runs from pale yellow at 0 to dark blue at 1, ever darker, so it also reads in gray.
func shade(share float64) Color {
	stops := [...]Color{rgb(0xFDF6C3), rgb(0xB4DFB0), rgb(0x52B3BE), rgb(0x2B6CAB), rgb(0x14245E)}
	at := min(max(share, 0), 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (at-float64(i))*(float64(b)-float64(a)) + 0.5) }
	from, to := stops[i], stops[i+1]
	return Color{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}
