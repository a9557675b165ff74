package datafile

import "strings"

// Guard puts ' before text that a spreadsheet would run as a formula: text that
// starts with = + - @, a tab or a CR, after any number of '. Dashes alone, and a
// signed number with only * or % after it, cannot be formulas and are left alone.
func Guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// unguard undoes Guard.
func unguard(text string) string {
	if text != "" && text[0] == '\'' && needsGuard(text[1:]) {
		return text[1:]
	}
	return text
}

func needsGuard(text string) bool {
	if text == "" {
		return false
	}
	switch text[0] {
	case '=', '@', '\t', '\r':
		return true
	case '+', '-':
		return strings.Trim(text, "-") != "" && !isPlainNumber(strings.TrimRight(text[1:], "*%"))
	case '\'':
		rest := strings.TrimLeft(text, "'")
		return rest != "" && strings.IndexByte("=+-@\t\r", rest[0]) >= 0
	}
	return false
}

// isPlainNumber reports whether s is digits with at most one mark, and an optional exponent.
func isPlainNumber(s string) bool {
	digits := leadingDigits(s)
	s = s[digits:]
	if s != "" && (s[0] == '.' || s[0] == ',') {
		decimals := leadingDigits(s[1:])
		s = s[1+decimals:]
		digits += decimals
	}
	return digits > 0 && (s == "" || isExponent(s))
}
