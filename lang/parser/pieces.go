package parser

import "github.com/alecthomas/participle/v2/lexer"

// pieceSize is how many tokens participle gets at once. It cannot be
// interrupted, and holds some hundred bytes for each until it is done.
const pieceSize = 4096

// pieces cuts a long statement anywhere into parts that the grammar takes: the
// brackets that are open at a cut are closed before it, and opened again after it.
type pieces struct {
	tokens *layout
	size   int
	added  []lexer.Token // come before the next of tokens
	taken  int
	cut    bool // the piece ends before the statement does
}

// Next implements lexer.Lexer.
func (p *pieces) Next() (lexer.Token, error) {
	if len(p.added) == 0 && p.taken == p.size {
		p.cut, p.added = true, append(p.brackets(tokenClose), lexer.EOFToken(lexer.Position{}))
	}
	if len(p.added) == 0 {
		p.taken++
		return p.tokens.Next()
	}
	t := p.added[0]
	p.added = p.added[1:]
	return t, nil
}

// brackets makes a token of one type for each open bracket.
func (p *pieces) brackets(kind lexer.TokenType) []lexer.Token {
	tokens := make([]lexer.Token, len(p.tokens.open))
	for i := range tokens {
		tokens[i].Type = kind
	}
	return tokens
}

// parseChain parses the next top-level statement, size tokens at a time. An empty one gives nil.
func parseChain(tokens *layout, size int) (whole *chain, err error) {
	for p := (pieces{tokens: tokens, size: size, cut: true}); p.cut; {
		p.added = p.brackets(tokenOpen)
		p.taken = 0
		p.cut = false
		depth := len(p.added)
		peeker, err := lexer.Upgrade(&p)
		if err != nil || peeker.Peek().EOF() {
			return whole, err
		}
		piece, err := grammar().ParseFromLexer(peeker)
		if err != nil {
			return nil, err
		}
		whole = splice(whole, piece, depth)
	}
	return whole, nil
}

// splice joins two chains, either of which may be nil, that were cut apart inside depth brackets.
func splice(before, after *chain, depth int) *chain {
	switch {
	case before == nil:
		return after
	case after == nil:
		return before
	case depth > 0:
		left, right := before.Links[len(before.Links)-1].Brackets, after.Links[0].Brackets
		last := &left.First
		if n := len(left.Rest); n > 0 {
			last = &left.Rest[n-1].Chain
		}
		*last = splice(*last, right.First, depth-1)
		left.Rest = append(left.Rest, right.Rest...)
		left.Close = right.Close
		after.Links = after.Links[1:]
	}
	before.Links = append(before.Links, after.Links...)
	return before
}
