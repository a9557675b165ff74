package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// maxField is the most width or precision that a conversion may ask for.
const maxField = 8191

// conversion is one of C's, such as %-8.3f.
type conversion struct {
	flags     string
	width     int
	precision int // negative if not given
	verb      byte
}

func (c conversion) has(flag string) bool { return strings.Contains(c.flags, flag) }

// sized returns c with a width; a negative one aligns on the left.
func (c conversion) sized(width int) conversion {
	if width < 0 {
		c.flags += "-"
		width = -width
	}
	c.width = width
	if max(width, c.precision) > maxField {
		panic(value.Errorf("a width or precision may be at most %d", maxField))
	}
	return c
}

func (c conversion) pad(s string) string {
	if c.width == 0 {
		return s
	}
	side := format.Right
	if c.has("-") {
		side = format.Left
	}
	return format.Pad(s, c.width-utf8.RuneCountInString(s)+format.Width(s), side)
}

func (c conversion) text(s string) string {
	s = orNA(s)
	if c.precision >= 0 {
		s = s[:offset(s, c.precision)]
	}
	return c.pad(s)
}

func orNA(s string) string {
	if s == value.NAString {
		return "NA"
	}
	return s
}

func (c conversion) goFormat() string {
	layout := "%" + c.flags
	if c.width > 0 {
		layout += strconv.Itoa(c.width)
	}
	if c.precision >= 0 {
		layout += "." + strconv.Itoa(c.precision)
	}
	return layout + string(c.verb)
}

func (c conversion) integer(x int32) string {
	switch {
	case x == value.NAInt:
		return c.pad("NA")
	case c.verb != 'd':
		return fmt.Sprintf(c.goFormat(), uint32(x))
	case c.flags == "" && c.precision < 0:
		return c.pad(strconv.Itoa(int(x)))
	}
	return fmt.Sprintf(c.goFormat(), x)
}

func (c conversion) double(x float64) string {
	if !numeric.Finite(x) {
		word := value.Layout{}.Text(x)
		switch {
		case x > 0 && c.has("+"):
			word = "+" + word
		case !(x < 0) && c.has(" "):
			word = " " + word
		}
		return c.pad(word)
	}
	if c.precision < 0 {
		c.precision = 6
	}
	if c.flags == "" {
		return c.pad(strconv.FormatFloat(x, c.verb, c.precision, 64))
	}
	if c.has("#") && (c.verb == 'g' || c.verb == 'G') {
		c = c.resolved(x)
	}
	return fmt.Sprintf(c.goFormat(), x)
}

// resolved turns %#g into the %#f or %#e that C means by it for x.
func (c conversion) resolved(x float64) conversion {
	digits := max(c.precision, 1)
	if _, exponent := value.Significant(x, digits); exponent >= -4 && exponent < digits {
		c.verb, c.precision = 'f', digits-1-exponent
	} else {
		c.verb, c.precision = c.verb-'g'+'e', digits-1
	}
	return c
}

// significant writes x in fixed notation with c.precision significant digits, as formatC's "fg".
func (c conversion) significant(x float64) string {
	digits := max(c.precision, 1)
	if c.precision < 0 {
		digits = 6
	}
	kept, exponent := value.Significant(x, digits)
	if c.has("#") && x != 0 {
		kept = digits
	}
	c.verb = 'f'
	c.precision = max(kept-1-exponent, 0)
	return c.double(x)
}
