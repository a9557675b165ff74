package parser

import (
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/lang/ast"
)

// nesting tells from the tokens of one expression, less those inside its
// brackets, how deep its tree must be. So a chain that is far too long is
// refused before the grammar reads it. The builder makes the exact check.
type nesting struct {
	forms    int // if, for, while, repeat and function
	prefixes int // in a row, as in - - x
	suffixes int // in a row, as in x[1](2)
	// binary counts the operators of each precedence since the last one that binds more loosely.
	binary [ast.PrecPostfix + 1]int
}

// add counts the token t, and gives the length of the chain that it extends.
func (n *nesting) add(t, previous lexer.Token) int {
	afterOperand := previous.Type == tokenName || previous.Type == tokenNumber ||
		previous.Type == tokenString ||
		previous.Type == tokenClose || previous.Type == tokenReserved && !takesHeader(previous)
	switch {
	case takesHeader(t) || isReserved(t, "repeat"):
		n.forms++
		n.suffixes = 0
		return n.forms
	case isReserved(t, "else"):
		*n = nesting{forms: n.forms}
		return 0
	case t.Type == tokenOpen || isOperator(t, "$") || isOperator(t, "@"):
		n.suffixes++
		return n.suffixes
	case t.Type != tokenOperator:
		n.prefixes = 0
		return 0
	case !afterOperand:
		n.prefixes++
		return n.prefixes
	}
	n.prefixes, n.suffixes = 0, 0
	level := ast.BinaryPrecedence(t.Value)
	clear(n.binary[level+1:])
	n.binary[level]++
	return n.binary[level]
}
