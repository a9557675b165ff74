// Package parser turns source text into a syntax tree.
//
// It works on one top-level statement at a time, in time linear in the text:
//
//	scanner.go, literals.go  characters to tokens
//	layout.go                which line ends close a statement; bracket matching and depth
//	nesting.go               the depth of an expression, from its tokens alone
//	grammar.go               participle: tokens to flat chains of operands, operators and brackets
//	pieces.go                a long statement, a part at a time
//	climb.go, forms.go       precedence climbing: a chain to a tree
//	lenient.go               reading on past R's syntax that tsl lacks
//	errors.go, stata.go      messages
package parser

import (
	"context"
	"errors"

	"github.com/tsl-lang/tsl/lang/ast"
)

// The limits on a source. They keep every later walk of the tree within the stack.
const (
	// MaxSize is the longest text, in bytes.
	MaxSize = 16 << 20

	maxBrackets = 1000
	maxLevels   = 10000
)

// Parse parses a whole script. Its error is always an *Error.
func Parse(name, text string) (*ast.Script, error) {
	return ParseUnder(context.Background(), name, text)
}

// ParseUnder is Parse that stops when ctx ends, or before it would pass the
// memory limit that ctx carries.
func ParseUnder(ctx context.Context, name, text string) (*ast.Script, error) {
	return parse(ctx, name, text, pieceSize, nil)
}

func parse(ctx context.Context, name, text string, size int, lacking *[]Lack) (*ast.Script, error) {
	source := &ast.Source{Name: name, Text: text}
	if len(text) > MaxSize {
		return nil, &Error{
			Pos: ast.Pos{Source: &ast.Source{Name: name}},
			Message: "the script is longer than the limit of 16 MiB; " +
				"keep data in files, and read them with read_data",
			Limit: true,
		}
	}
	script := &ast.Script{Source: source}
	tokens := newLayout(ctx, source)
	tokens.lacking = lacking
	for !tokens.atEnd {
		statement, err := parseStatement(tokens, size)
		if err != nil {
			var syntax *Error
			if !errors.As(err, &syntax) {
				syntax = errorAt(source, tokens.start, "%v", err)
				syntax.Cause = err
				return nil, syntax
			}
			return nil, withStataHint(syntax)
		}
		if statement.Expr != nil {
			script.Statements = append(script.Statements, statement)
		}
	}
	return script, nil
}

// ParseExpr parses a text that holds exactly one expression.
func ParseExpr(text string) (ast.Expr, error) { return ParseExprUnder(context.Background(), text) }

// ParseExprUnder is ParseExpr within the limits of ctx, as for ParseUnder.
func ParseExprUnder(ctx context.Context, text string) (ast.Expr, error) {
	script, err := ParseUnder(ctx, "<text>", text)
	switch {
	case err != nil:
		return nil, err
	case len(script.Statements) == 0:
		return nil, errorAt(script.Source, 0, "the text holds no expression")
	case len(script.Statements) > 1:
		return nil, errorAt(script.Source, script.Statements[1].Start,
			"the text holds more than one expression")
	}
	return script.Statements[0].Expr, nil
}

// parseStatement parses the next top-level statement, which may be empty.
func parseStatement(tokens *layout, size int) (ast.Statement, error) {
	flat, err := parseChain(tokens, size)
	if err != nil || flat == nil {
		return ast.Statement{}, err
	}
	b := builder{ctx: tokens.ctx, source: tokens.source}
	tree := b.whole(flat, ast.PrecNone, tokens.closer)
	if b.err != nil && b.err.Cause != nil {
		return ast.Statement{}, b.err.Cause
	}
	if err := tokens.explain(b.err); err != nil {
		return ast.Statement{}, err
	}
	return ast.Statement{Expr: tree.expr, Start: tokens.start, End: tokens.end}, nil
}
