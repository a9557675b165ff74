package ast

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsReserved reports whether word is a keyword or a constant, and so no name.
func IsReserved(word string) bool {
	switch word {
	case "if", "else", "for", "in", "while", "repeat", "break", "next", "function",
		"TRUE", "FALSE", "NULL", "NA", "NA_integer_", "NA_real_", "NA_character_", "Inf", "NaN":
		return true
	}
	return false
}

// IsNameStart reports whether a name may start with r.
func IsNameStart(r rune) bool { return r == '.' || unicode.IsLetter(r) }

// IsNamePart reports whether a name may go on with r.
func IsNamePart(r rune) bool {
	return r == '.' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) ||
		r >= utf8.RuneSelf && unicode.IsMark(r)
}

// IsSyntacticName reports whether name can be written without backticks.
func IsSyntacticName(name string) bool {
	if name == "" || IsReserved(name) || len(name) > 1 && name[0] == '.' && '0' <= name[1] && name[1] <= '9' {
		return false
	}
	for i, r := range name {
		if !IsNamePart(r) || i == 0 && !IsNameStart(r) {
			return false
		}
	}
	return true
}

// QuoteName writes a name, between backticks if it needs them.
func QuoteName(name string) string {
	if name == "" || IsSyntacticName(name) {
		return name
	}
	return quote(name, '`')
}

// QuoteString writes s between double quotes, with R's escapes.
func QuoteString(s string) string { return quote(s, '"') }

// The characters that have an escape of one letter, and those letters.
const (
	escapedControls = "\a\b\f\n\r\t\v"
	escapeLetters   = "abfnrtv"
)

func quote(s string, mark byte) string {
	out := append(make([]byte, 0, len(s)+2), mark)
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == rune(mark) || r == '\\':
			out = append(out, '\\', byte(r))
		case r < ' ' || r == 0x7f:
			if i := strings.IndexRune(escapedControls, r); i >= 0 {
				out = append(out, '\\', escapeLetters[i])
			} else {
				out = fmt.Appendf(out, `\%03o`, r)
			}
		case r == utf8.RuneError && size == 1:
			out = fmt.Appendf(out, `\x%02x`, s[0])
		case r < utf8.RuneSelf || unicode.IsGraphic(r) || unicode.In(r, unicode.Cf, unicode.Co):
			out = append(out, s[:size]...)
		case r <= 0xffff:
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = fmt.Appendf(out, `\U{%06x}`, r)
		}
		s = s[size:]
	}
	return string(append(out, mark))
}

// spell writes n with up to 15 significant digits, in the shorter of fixed and
// scientific notation. Fixed may be longer by scipen.
func (n *Number) spell(scipen int) string {
	x := n.Value
	switch {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strconv.FormatFloat(x, 'f', 0, 64), "+")
	case n.Integer:
		return strconv.Itoa(int(x)) + "L"
	case x == 0:
		return "0"
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	_, fraction, _ := strings.Cut(mantissa, ".")
	exponent, _ := strconv.Atoi(power) // written by strconv just above
	scientific := mantissa + "e" + power
	if fixed := strconv.FormatFloat(x, 'f', max(len(fraction)-exponent, 0),
		64); len(fixed) <= len(scientific)+scipen {
		return fixed
	}
	return scientific
}
