package parser

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isOctal(c byte) bool { return '0' <= c && c <= '7' }

func isHex(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

// run takes up to most bytes of one class.
func (s *scanner) run(class func(byte) bool, most int) string {
	start := s.at
	for s.at-start < most && class(s.peek(0)) {
		s.at++
	}
	return s.text[start:s.at]
}

// accept takes the next byte if it is one of set.
func (s *scanner) accept(set string) bool {
	found := strings.IndexByte(set, s.peek(0)) >= 0
	if found {
		s.at++
	}
	return found
}

func (s *scanner) number() (lexer.Token, error) {
	start := s.at
	digit, exponent := isDigit, "eE"
	if s.peek(0) == '0' && s.peek(1)|0x20 == 'x' {
		s.at += 2
		digit, exponent = isHex, "pP"
		if !isHex(s.peek(0)) {
			return s.fail(start, "0x needs hexadecimal digits after it, as in 0x1F")
		}
	}
	s.run(digit, MaxSize)
	if s.accept(".") {
		s.run(digit, MaxSize)
	}
	if s.accept(exponent) {
		if !s.accept("+-") {
			if r, size := utf8.DecodeRuneInString(s.text[s.at:]); plainOperator(r) == '-' {
				s.at += size
			}
		}
		if s.run(isDigit, MaxSize) == "" {
			return s.fail(start, "this number's exponent has no digits; write it as in 1e-3")
		}
	}
	if s.peek(0) == 'i' && !isLetter(s.peek(1)) {
		digits := s.text[start:s.at]
		s.at++
		return tokenAt(tokenNumber, digits, start), s.lack(start, "1i",
			"complex numbers such as 1i are not part of tsl")
	}
	s.accept("L")
	return tokenAt(tokenNumber, strings.Map(func(r rune) rune {
		return rune(plainOperator(r))
	}, s.text[start:s.at]), start), nil
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// numberValue reads a scanned number. As in R, L counts only if an integer can hold it.
func numberValue(text string) (value float64, integer bool) {
	text, integer = strings.CutSuffix(text, "L")
	if len(text) > 1 && text[1]|0x20 == 'x' && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	value, _ = strconv.ParseFloat(text, 64) // the only error left is overflow, which gives Inf
	return value, integer && value == math.Trunc(value) && value <= math.MaxInt32
}

// quoted scans the rest of a string or a name that ends in either closing mark.
func (s *scanner) quoted(kind lexer.TokenType, start int, mark, twin rune) (lexer.Token, error) {
	var value []byte
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
		switch {
		case r == mark || r == twin:
			if kind == tokenName && len(value) == 0 {
				return s.fail(start, "a name between backticks cannot be empty")
			}
			return tokenAt(kind, validText(value), start), nil
		case r == '\\' && s.at < len(s.text):
			var err error
			if value, err = s.escape(value); err != nil {
				return lexer.Token{}, err
			}
		case r == '\r' && s.peek(0) == '\n':
		case r == 0:
			return s.fail(s.at-1, "text cannot hold the NUL character")
		default:
			value = append(value, s.text[s.at-size:s.at]...)
		}
	}
	what := "string"
	if kind == tokenName {
		what = "name"
	}
	return lexer.Token{}, errorAt(s.source, start,
		"the %s that starts here is never closed; add the closing %c", what, twin).incomplete()
}

// validText keeps text UTF-8: a stray byte, such as \xe9, is read as Latin-1.
func validText(value []byte) string {
	if utf8.Valid(value) {
		return string(value)
	}
	var text []byte
	for len(value) > 0 {
		r, size := utf8.DecodeRune(value)
		if size == 1 {
			r = rune(value[0])
		}
		text = utf8.AppendRune(text, r)
		value = value[size:]
	}
	return string(text)
}

// escape appends what the escape after a backslash stands for.
func (s *scanner) escape(value []byte) ([]byte, error) {
	start, c := s.at-1, s.peek(0)
	if i := strings.IndexByte("abfnrtv\\\"'` \n", c); i >= 0 {
		s.at++
		return append(value, "\a\b\f\n\r\t\v\\\"'` \n"[i]), nil
	}
	var code uint64 // stays 0, which no text may hold, if there are no digits
	switch {
	case isOctal(c):
		code, _ = strconv.ParseUint(s.run(isOctal, 3), 8, 16)
	case s.accept("x"):
		code, _ = strconv.ParseUint(s.run(isHex, 2), 16, 8)
	case s.accept("uU"):
		r := s.codePoint(c)
		if utf16.IsSurrogate(r) && s.accept(`\`) && s.accept("u") {
			r = utf16.DecodeRune(r, s.codePoint('u'))
		}
		if r > 0 && utf8.ValidRune(r) {
			return utf8.AppendRune(value, r), nil
		}
	default:
		_, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
	}
	if code == 0 || code > math.MaxUint8 {
		return nil, errorAt(s.source, start, `%s is no valid escape; write \\ for a backslash, or / in a path`,
			s.text[start:s.at])
	}
	return append(value, byte(code)), nil
}

// codePoint scans the digits of \u or \U, in braces or not. It is 0 or less if they are bad.
func (s *scanner) codePoint(letter byte) rune {
	most := 4
	if letter == 'U' {
		most = 8
	}
	braced := s.accept("{")
	code, err := strconv.ParseInt(s.run(isHex, most), 16, 32)
	if err != nil || braced && !s.accept("}") {
		return 0
	}
	return rune(code)
}

// rawString scans r"(...)", with any kind of bracket and any dashes before it.
func (s *scanner) rawString() (lexer.Token, error) {
	start, mark := s.at, s.text[s.at+1:s.at+2]
	s.at += 2
	dashes := s.run(func(c byte) bool { return c == '-' }, MaxSize)
	kind := strings.IndexByte("([{", s.peek(0))
	if kind < 0 {
		return s.fail(start, `a raw string needs brackets inside its quotes, as in r"(C:\data)"`)
	}
	s.at++
	closing := ")]}"[kind:kind+1] + dashes + mark
	value, _, closed := strings.Cut(s.text[s.at:], closing)
	if !closed {
		return lexer.Token{}, errorAt(s.source, start,
			"the raw string that starts here is never closed; add %s", closing).incomplete()
	}
	if strings.IndexByte(value, 0) >= 0 {
		return s.fail(start, "text cannot hold the NUL character")
	}
	s.at += len(value) + len(closing)
	return tokenAt(tokenString, validText([]byte(strings.ReplaceAll(value, "\r\n", "\n"))), start), nil
}
