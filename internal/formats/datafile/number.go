package datafile

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
}

func isDigit(b byte) bool { return b-'0' < 10 }

// parseShort reads a sign and up to 15 digits with one mark among them. Both
// the digits and the power of ten are exact, so one division rounds rightly.
func parseShort(s string, mark byte) (x float64, ok bool) {
	negative := s != "" && s[0] == '-'
	if negative {
		s = s[1:]
	}
	if len(s) > 16 {
		return 0, false
	}
	var whole int64
	digits, decimals := len(s), 0
	for i, b := range []byte(s) {
		switch {
		case isDigit(b):
			whole = whole*10 + int64(b-'0')
		case b == mark && digits == len(s):
			digits--
			decimals = len(s) - 1 - i
		default:
			return 0, false
		}
	}
	if digits == 0 || digits > 15 {
		return 0, false
	}
	x = float64(whole) / powersOfTen[decimals]
	if negative {
		x = -x
	}
	return x, true
}

// isNumber reports whether s is a number with either decimal mark.
func isNumber(s string) bool {
	_, ok := parseNumber(s, '.')
	if !ok && hasMark(s) {
		_, ok = parseNumber(s, ',')
	}
	return ok
}

// parseNumber reads a number as people write it: with grouped digits, a
// currency or a percent sign, an accountant's minus, or full-width digits.
func parseNumber(s string, mark byte) (x float64, ok bool) {
	if x, ok := parseShort(s, mark); ok {
		return x, true
	}
	if s == "" || s[0]|0x20 >= 'a' && s[0]|0x20 <= 'z' && s[0]|0x20 != 'i' {
		return 0, false
	}
	if len(s) > 5 && s[4] == '-' && isDigit(s[3]) { // a date
		return 0, false
	}
	s, negative := unwrapNumber(toASCII(s))
	if strings.EqualFold(s, "inf") || strings.EqualFold(s, "infinity") {
		x, ok = math.Inf(1), true
	} else {
		x, ok = parseMagnitude(s, mark)
	}
	if negative {
		x = -x
	}
	return x, ok
}

// toASCII gives each sign, digit and blank of a number its ASCII form.
func toASCII(s string) string {
	if isASCII(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r == '\u2212' || r == '\u2013':
			return '-'
		case r == '\u00A0' || r == '\u202F' || r == '\u2009':
			return ' '
		case r == '\u2019':
			return '\''
		case r == '€' || r == '£':
			return '$'
		}
		return r
	}, s)
}

func isASCII(s string) bool {
	for ; len(s) >= 8; s = s[8:] {
		if binary.LittleEndian.Uint64([]byte(s[:8]))&0x8080808080808080 != 0 {
			return false
		}
	}
	for _, b := range []byte(s) {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// unwrapNumber takes off what may stand round the digits: one sign, and one unit.
func unwrapNumber(s string) (digits string, negative bool) {
	var signed, unit bool
	for len(s) > 1 {
		switch first, last := s[0], s[len(s)-1]; {
		case !unit && first == '$':
			s = strings.TrimLeft(s[1:], " ")
			unit = true
		case !unit && (last == '%' || last == '$'):
			s = strings.TrimRight(s[:len(s)-1], " ")
			unit = true
		case !signed && (first == '-' || first == '+'):
			s, signed, negative = s[1:], true, first == '-'
		case !signed && first == '(' && last == ')':
			s, signed, negative = s[1:len(s)-1], true, true
		case !signed && last == '-':
			s, signed, negative = s[:len(s)-1], true, true
		default:
			return s, negative
		}
	}
	return s, negative
}

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

// parseMagnitude reads digits that may be grouped, a fraction and an exponent.
func parseMagnitude(s string, mark byte) (float64, bool) {
	var buf [48]byte
	n := leadingDigits(s)
	plain := append(buf[:0], s[:n]...)
	rest := s[n:]
	if n >= 1 && n <= 3 && s[0] != '0' {
		for range lakhGroups(n, rest, mark) {
			plain = append(plain, rest[1:3]...)
			rest = rest[3:]
		}
		for len(rest) >= 4 && (rest[0] == otherMark(mark) || rest[0] == ' ' || rest[0] == '\'') &&
			leadingDigits(rest[1:]) == 3 {
			plain = append(plain, rest[1:4]...)
			rest = rest[4:]
		}
	}
	if rest != "" && rest[0] == mark {
		decimals := leadingDigits(rest[1:])
		plain = append(append(plain, '.'), rest[1:1+decimals]...)
		rest = rest[1+decimals:]
		n += decimals
	}
	if n == 0 || rest != "" && !isExponent(rest) {
		return 0, false
	}
	x, _ := strconv.ParseFloat(string(append(plain, rest...)), 64) // out of range gives an infinity
	return x, true
}

// lakhGroups counts the groups of two digits that start rest, in a number grouped as 12,34,567.
// lead is the number of digits before rest.
func lakhGroups(lead int, rest string, mark byte) int {
	for n := 0; lead <= 2 && mark == '.' && strings.HasPrefix(rest, ","); n++ {
		switch leadingDigits(rest[1:]) {
		case 2:
			rest = rest[3:]
		case 3:
			return n
		default:
			return 0
		}
	}
	return 0
}

func isExponent(s string) bool {
	if len(s) < 2 || s[0]|0x20 != 'e' {
		return false
	}
	s = s[1:]
	if s[0] == '-' || s[0] == '+' {
		s = s[1:]
	}
	return s != "" && leadingDigits(s) == len(s)
}

func isYearNumber(x float64) bool { return x >= 1800 && x <= 2200 && x == math.Trunc(x) }

// isMissingMark reports whether a trimmed cell is one of the usual ways to say "no value".
func isMissingMark(s string) bool {
	if s == "" {
		return true
	}
	if isDigit(s[len(s)-1]) || len(s) > 7 && s[0] != '*' {
		return false
	}
	if strings.Trim(s, "*") == "" || len(s) == 3 && s[0] == '[' && (s[1]|0x20)-'a' < 26 && s[2] == ']' {
		return true
	}
	for _, mark := range [...]string{"NA", "N/A", "n.a.", "NaN", "null", ".", "..", "...", ":", "-", "--",
		"ND", "n.d.", "\u2026", "\u2013", "\u2014", "#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!"} {
		if len(mark) == len(s) && strings.EqualFold(s, mark) {
			return true
		}
	}
	return false
}
