package parser

import (
	"fmt"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
)

// Error is a syntax error.
type Error struct {
	Pos     ast.Pos
	Message string // the cause and the way out, without the place
	// Incomplete says that the text ends inside a statement, so more text may complete it.
	Incomplete bool
	// Limit says that the text is too long or nests too deeply.
	Limit bool
	// Cause is set if the context stopped the parser.
	Cause error
}

// Error gives the place and the message.
func (e *Error) Error() string {
	if e.Pos.Source == nil {
		return e.Message
	}
	line, column, _ := e.Pos.Locate()
	return fmt.Sprintf("%s:%d:%d: %s", e.Pos.Source.Name, line, column, e.Message)
}

// Unwrap gives the cause, or work.ErrLimit for a limit of the parser's own.
func (e *Error) Unwrap() error {
	if e.Limit {
		return work.ErrLimit
	}
	return e.Cause
}

func errorAt(source *ast.Source, offset int, format string, args ...any) *Error {
	return &Error{Pos: ast.Pos{Source: source, Offset: offset}, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) incomplete() *Error {
	e.Incomplete = true
	return e
}

func (e *Error) limit() *Error {
	e.Limit = true
	return e
}

// describe names a token in a message.
func describe(t lexer.Token) string {
	const longest = 40
	text := t.Value
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	switch t.Type {
	case lexer.EOF:
		return "end of the text"
	case tokenName:
		return "name " + ast.QuoteName(text)
	case tokenNumber:
		return "number " + text
	case tokenString:
		return "string " + ast.QuoteString(text)
	}
	if text == "\n" {
		return "end of the line"
	}
	return `"` + text + `"`
}

// startsLine reports whether only blanks stand before offset on its line.
func startsLine(text string, offset int) bool {
	before := strings.TrimRight(text[:offset], " \t")
	return before == "" || before[len(before)-1] == '\n'
}
