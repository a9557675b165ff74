package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/lang/ast"
)

// The kinds of token. The value of a name or a string has its escapes resolved.
const (
	tokenName lexer.TokenType = iota + 1
	tokenNumber
	tokenString
	tokenReserved // a keyword or a constant
	tokenOperator // also a comma or a semicolon that is out of place
	tokenOpen     // ( [ [[
	tokenOpenBrace
	tokenClose
	tokenComma
	tokenEnd // of a statement
)

// scanner cuts text into tokens, and knows nothing of their context.
type scanner struct {
	source *ast.Source
	text   string
	at     int
	// lacking, if not nil, collects the errors of R's syntax that tsl lacks, which is then read on.
	lacking *[]Lack
}

func tokenAt(kind lexer.TokenType, value string, offset int) lexer.Token {
	return lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: offset}}
}

// peek is the byte that lies ahead by n, or 0.
func (s *scanner) peek(n int) byte {
	if s.at+n < len(s.text) {
		return s.text[s.at+n]
	}
	return 0
}

func (s *scanner) skipBlanks() {
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		switch {
		case r == '#':
			size = strings.IndexAny(s.text[s.at:], "\n\r")
			if size < 0 {
				size = len(s.text) - s.at
			}
		case r == '\n' || r == '\r':
			return
		case !unicode.IsSpace(r) && r != '\ufeff':
			return
		}
		s.at += size
	}
}

func (s *scanner) scan() (lexer.Token, error) {
	s.skipBlanks()
	start := s.at
	if start == len(s.text) {
		return tokenAt(lexer.EOF, "", start), nil
	}
	r, size := utf8.DecodeRuneInString(s.text[start:])
	switch {
	case isDigit(s.peek(0)) || r == '.' && isDigit(s.peek(1)):
		return s.number()
	case (r == 'r' || r == 'R') && (s.peek(1) == '"' || s.peek(1) == '\''):
		return s.rawString()
	case ast.IsNameStart(r):
		return s.word(), nil
	}
	s.at += size
	switch r {
	case '\n', '\r':
		return tokenAt(tokenEnd, "\n", start), nil
	case ';':
		return tokenAt(tokenEnd, ";", start), nil
	case ',':
		return tokenAt(tokenComma, ",", start), nil
	case '(', '[':
		if r == '[' && s.peek(0) == '[' {
			s.at++
		}
		return tokenAt(tokenOpen, s.text[start:s.at], start), nil
	case '{':
		return tokenAt(tokenOpenBrace, "{", start), nil
	case ')', ']', '}':
		return tokenAt(tokenClose, s.text[start:s.at], start), nil
	case '"', '\'':
		return s.quoted(tokenString, start, r, r)
	case '`':
		return s.quoted(tokenName, start, r, r)
	case '“', '”':
		return s.quoted(tokenString, start, '“', '”')
	case '‘', '’':
		return s.quoted(tokenString, start, '‘', '’')
	case '\\':
		return tokenAt(tokenReserved, "function", start), nil
	case '_':
		if next, _ := utf8.DecodeRuneInString(s.text[s.at:]); ast.IsNamePart(next) {
			return s.fail(start, "a name cannot start with _; put it between backticks")
		}
		return tokenAt(tokenReserved, "_", start), nil
	case '%':
		length := strings.IndexAny(s.text[s.at:], "%\n\r")
		if length < 0 || s.peek(length) != '%' {
			return s.fail(start,
				"this %% opens an operator such as %%in%% that is never closed; the remainder is a %%%% b")
		}
		s.at += length + 1
		return tokenAt(tokenOperator, s.text[start:s.at], start), nil
	}
	s.at = start
	return s.operator()
}

func (s *scanner) fail(offset int, format string, args ...any) (lexer.Token, error) {
	return lexer.Token{}, errorAt(s.source, offset, format, args...)
}

func (s *scanner) word() lexer.Token {
	start := s.at
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if !ast.IsNamePart(r) {
			break
		}
		s.at += size
	}
	word := s.text[start:s.at]
	if ast.IsReserved(word) {
		return tokenAt(tokenReserved, word, start)
	}
	return tokenAt(tokenName, word, start)
}

// operators lists the spellings, each before those that it starts with.
var operators = [...]string{
	"<<-", "->>", ":::", "<-", "->", "<=", ">=", "==", "!=", "&&", "||", "|>", "::", ":=", "**", "??",
	"+", "-", "*", "/", "^", "<", ">", "=", "!", "&", "|", "~", ":", "$", "@", "?",
}

func (s *scanner) operator() (lexer.Token, error) {
	start := s.at
	// Look at three characters, with typeset dashes and tildes made plain.
	var plain [3]byte
	var ends [3]int
	for i, at := 0, start; i < len(plain) && at < len(s.text); i++ {
		r, size := utf8.DecodeRuneInString(s.text[at:])
		at += size
		plain[i], ends[i] = plainOperator(r), at
	}
	for _, op := range operators {
		if op[0] != plain[0] || op != string(plain[:len(op)]) {
			continue
		}
		s.at = ends[len(op)-1]
		switch op {
		case ":=":
			if err := s.lack(start, op, ":= is not part of tsl; assign with <-"); err != nil {
				return lexer.Token{}, err
			}
		case ":::":
			op = "::"
		case "**":
			op = "^"
		}
		return tokenAt(tokenOperator, op, start), nil
	}
	r, _ := utf8.DecodeRuneInString(s.text[start:])
	return s.fail(start, "unexpected character %q (%U); delete it, or put it inside quotes", r, r)
}

func plainOperator(r rune) byte {
	switch {
	case r < utf8.RuneSelf:
		return byte(r)
	case r == '\u2212' || r == '\u2013':
		return '-'
	case r == '\u223c' || r == '\u02dc':
		return '~'
	}
	return 0
}
