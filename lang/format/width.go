package format

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Justify is the side of its field at which a text stands.
type Justify uint8

// The justifications, in the order of format's argument.
const (
	Left Justify = iota
	Right
	Centre
	None
)

// Width counts the columns that s takes on a terminal: two for a wide East
// Asian character, none for a combining mark.
func Width(s string) int {
	n := 0
	for _, r := range s {
		switch {
		case r < 0x300:
			n++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		default:
			n++
			if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide ||
				kind == width.EastAsianFullwidth {
				n++
			}
		}
	}
	return n
}

// MaxWidth is the width of the widest text.
func MaxWidth(texts []string) int {
	widest := 0
	for _, s := range texts {
		widest = max(widest, Width(s))
	}
	return widest
}

// Pad adds blanks to s until it is as wide as width.
func Pad(s string, width int, side Justify) string {
	n := width - Width(s)
	switch {
	case n <= 0 || side == None:
		return s
	case side == Left:
		return s + blanks(n)
	case side == Right:
		return blanks(n) + s
	}
	return blanks(n/2) + s + blanks(n-n/2)
}

// PadAll pads texts to their common width, which is at least width.
func PadAll(texts []string, width int, side Justify) []string {
	width = max(width, MaxWidth(texts))
	return value.Map(texts, func(s string) string { return Pad(s, width, side) })
}

func blanks(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Escape writes s as print does without quotes: with escapes for backslashes
// and control characters, and <NA> if it is missing.
func Escape(s string) string {
	if s == value.NAString {
		return "<NA>"
	}
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r == '\\' || r >= utf8.RuneSelf-1 }) {
		return s
	}
	quoted := ast.QuoteString(s)
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

func escapedWidth(s string) int { return Width(Escape(s)) }
