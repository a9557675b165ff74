package parser

import (
	"context"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/lang/ast"
)

// The grammar is flat: it recurses only at brackets, whose depth the lexer has
// checked, and one token decides every choice, so it never backtracks.

// chain is an expression whose operators are not yet grouped.
type chain struct {
	Links []link `parser:"@@+"`
}

// link is a stretch of operands and operators, or a pair of brackets.
type link struct {
	Terms    []lexer.Token `parser:"  @((Name | Operator | Number | String | Reserved)+)"`
	Brackets *brackets     `parser:"| @@"`
}

// brackets holds arguments between commas, or statements between their ends.
type brackets struct {
	Open  lexer.Token `parser:"@(Open | OpenBrace)"`
	First *chain      `parser:"@@?"`
	Rest  []item      `parser:"@@*"`
	Close lexer.Token `parser:"@Close"`
}

// item is a separator and the chain after it, which may be empty.
type item struct {
	Separator lexer.Token `parser:"@(Comma | End)"`
	Chain     *chain      `parser:"@@?"`
}

// count is the number of places between the brackets, empty ones included.
func (b *brackets) count() int { return 1 + len(b.Rest) }

// at gives the chain in place i, or nil, and the token that ends it.
func (b *brackets) at(i int) (*chain, lexer.Token) {
	flat, closer := b.First, b.Close
	if i > 0 {
		flat = b.Rest[i-1].Chain
	}
	if i < len(b.Rest) {
		closer = b.Rest[i].Separator
	}
	return flat, closer
}

func (b *brackets) isEmpty() bool { return b.First == nil && len(b.Rest) == 0 }

// definition tells participle about the tokens.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": tokenName, "Number": tokenNumber, "String": tokenString,
		"Reserved": tokenReserved, "Operator": tokenOperator, "Open": tokenOpen, "OpenBrace": tokenOpenBrace,
		"Close": tokenClose, "Comma": tokenComma, "End": tokenEnd,
	}
}

func (definition) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return newLayout(context.Background(), &ast.Source{Name: name, Text: string(text)}), err
}

var grammar = sync.OnceValue(func() *participle.Parser[chain] {
	return participle.MustBuild[chain](participle.Lexer(definition{}))
})

// cursor walks along a chain. A pair of brackets counts as its opening token.
type cursor struct {
	links  []link
	term   int         // within links[0]
	closer lexer.Token // stands after the chain
}

func newCursor(flat *chain, closer lexer.Token) cursor {
	if flat == nil {
		return cursor{closer: closer}
	}
	return cursor{links: flat.Links, closer: closer}
}

func (c *cursor) done() bool { return len(c.links) == 0 }

func (c *cursor) peek() lexer.Token {
	switch {
	case c.done():
		return c.closer
	case c.links[0].Brackets != nil:
		return c.links[0].Brackets.Open
	}
	return c.links[0].Terms[c.term]
}

// take moves past the next token, and gives its brackets if it opens any.
func (c *cursor) take() *brackets {
	current := &c.links[0]
	c.term++
	if c.term >= len(current.Terms) {
		c.links, c.term = c.links[1:], 0
	}
	return current.Brackets
}
