package parser

import (
	"context"
	"math"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/lang/ast"
)

// builder turns chains into trees by precedence climbing. It keeps its first
// error; after that every method returns at once, and the tree is of no use.
type builder struct {
	ctx          context.Context
	source       *ast.Source
	climbs       int
	err          *Error
	depth        int
	placeholders []*ast.Name // each _ that no pipe has filled yet
}

// node is a tree with its height.
type node struct {
	expr   ast.Expr
	height int
}

func (b *builder) pos(t lexer.Token) ast.Pos { return ast.Pos{Source: b.source, Offset: t.Pos.Offset} }

func (b *builder) name(t lexer.Token) node {
	return node{expr: &ast.Name{Pos: b.pos(t), Name: t.Value}}
}

func (b *builder) fail(t lexer.Token, format string, args ...any) node {
	if b.err == nil {
		b.err = errorAt(b.source, t.Pos.Offset, format, args...)
		b.err.Incomplete = t.Pos.Offset == len(b.source.Text)
	}
	return node{}
}

func (b *builder) checkLevels(t lexer.Token, levels int) {
	if levels > maxLevels && b.err == nil {
		b.err = tooManyLevels(b.source, t)
	}
}

// apply builds the call of an operator or a keyword.
func (b *builder) apply(op lexer.Token, operands ...node) node {
	call := &ast.Call{Pos: b.pos(op), Fn: b.name(op).expr, Args: make([]ast.Arg, len(operands))}
	height := 0
	for i, operand := range operands {
		call.Args[i].Value = operand.expr
		height = max(height, operand.height)
	}
	b.checkLevels(op, height+1)
	return node{call, height + 1}
}

// whole builds a chain that must be one expression.
func (b *builder) whole(flat *chain, least ast.Precedence, closer lexer.Token) node {
	c := newCursor(flat, closer)
	n := b.rest(&c, least)
	if b.depth == 0 && len(b.placeholders) > 0 && b.err == nil {
		b.err = errorAt(b.source, b.placeholders[0].Offset,
			"_ can only stand once, as a named argument after |>, as in d |> lm(y ~ x, data = _)")
	}
	return n
}

// rest builds all that is left of a chain.
func (b *builder) rest(c *cursor, least ast.Precedence) node {
	n := b.climb(c, least)
	if b.err != nil || c.done() {
		return n
	}
	t := c.peek()
	switch {
	case isOperator(t, "="):
		return b.fail(t, `unexpected "="; use == to compare, and a plain name before = to name an argument`)
	case isOperator(t, ","):
		return b.fail(t,
			`unexpected "," outside a call; join values with c(a, b), and write decimals with a point`)
	case isOperator(t, ";"):
		return b.fail(t, `unexpected ";" inside brackets; separate arguments with a comma`)
	case isReserved(t, "else"):
		return b.fail(t, `this "else" follows no complete "if"; put the statements of each branch in braces`)
	case isReserved(t, "in"):
		return b.fail(t, `"in" belongs in for (i in values); use %%in%% to match values`)
	}
	return b.fail(t, "unexpected %s; an operator, a comma or a line end is missing before it", describe(t))
}

// climb builds an expression whose binary operators are at least of level least.
func (b *builder) climb(c *cursor, least ast.Precedence) node {
	b.climbs++
	if b.climbs%pieceSize == 0 && b.err == nil && b.ctx.Err() != nil {
		b.err = &Error{Cause: b.ctx.Err()}
	}
	b.checkLevels(c.peek(), b.depth)
	if b.err != nil {
		return node{}
	}
	b.depth++
	left := b.suffixes(c, b.operand(c))
	for compared := false; b.err == nil; {
		op := c.peek()
		level := ast.BinaryPrecedence(op.Value)
		if op.Type != tokenOperator || level == ast.PrecNone || level < least {
			break
		}
		if level == ast.PrecCompare && compared {
			b.fail(op, "comparisons cannot be chained; write a < b & b < c")
		}
		compared = level == ast.PrecCompare
		c.take()
		if !level.GroupsRight() {
			level++
		}
		left = b.binary(op, left, b.after(op, c, level))
	}
	b.depth--
	return left
}

// after builds the expression that must follow the token op.
func (b *builder) after(op lexer.Token, c *cursor, least ast.Precedence) node {
	if c.done() && b.err == nil {
		b.fail(c.closer, "the expression is not complete: something must follow %s", describe(op))
		b.err.Pos = b.pos(op)
	}
	return b.climb(c, least)
}

func (b *builder) binary(op lexer.Token, left, right node) node {
	switch op.Value {
	case "|>":
		return b.pipe(op, left, right)
	case "->":
		op.Value, left, right = "<-", right, left
	case "->>":
		op.Value, left, right = "<<-", right, left
	}
	if op.Value == "<-" || op.Value == "<<-" || op.Value == "=" {
		left.expr = stringAsName(left.expr)
	}
	return b.apply(op, left, right)
}

func stringAsName(e ast.Expr) ast.Expr {
	if s, ok := e.(*ast.String); ok && s.Value != "" {
		return &ast.Name{Pos: s.Pos, Name: s.Value}
	}
	return e
}

// pipe rewrites x |> f(a) to f(x, a), and x |> f(a, b = _) to f(a, b = x).
func (b *builder) pipe(op lexer.Token, left, right node) node {
	call, ok := right.expr.(*ast.Call)
	if !ok || isSyntax(call.Callee()) {
		return b.fail(op, "|> needs a call on its right, as in x |> mean()")
	}
	height := max(left.height+1, right.height)
	b.checkLevels(op, height)
	if last := len(b.placeholders) - 1; last >= 0 {
		for i, arg := range call.Args {
			if arg.Name != "" && arg.Value == ast.Expr(b.placeholders[last]) {
				call.Args[i].Value, b.placeholders = left.expr, b.placeholders[:last]
				return node{call, height}
			}
		}
	}
	call.Args = slices.Insert(call.Args, 0, ast.Arg{Value: left.expr})
	return node{call, height}
}

// isSyntax reports whether name is an operator, a bracket or a keyword.
func isSyntax(name string) bool {
	switch name {
	case "(", "{", "[", "[[", "$", "@", "::":
		return true
	}
	return ast.IsReserved(name) || ast.BinaryPrecedence(name) != ast.PrecNone ||
		ast.UnaryPrecedence(name) != ast.PrecNone
}

func (b *builder) operand(c *cursor) node {
	t := c.peek()
	if c.done() {
		return b.fail(t, "unexpected %s; an expression is missing before it", describe(t))
	}
	inside := c.take()
	switch t.Type {
	case tokenName, tokenString:
		if op := c.peek(); isOperator(op, "::") {
			c.take()
			return b.apply(op, b.name(t), b.field(op, c))
		}
		if t.Type == tokenName {
			return b.name(t)
		}
		return node{expr: &ast.String{Pos: b.pos(t), Value: t.Value}}
	case tokenNumber:
		value, integer := numberValue(t.Value)
		return node{expr: &ast.Number{Pos: b.pos(t), Value: value, Integer: integer}}
	case tokenReserved:
		return b.reserved(t, c)
	case tokenOpenBrace:
		return b.block(inside)
	case tokenOpen:
		if t.Value == "(" {
			return b.apply(t, b.single(inside, ast.PrecNone))
		}
		return b.fail(t, "unexpected %s with nothing to index; a vector is written c(1, 2, 3)", describe(t))
	}
	if t.Value == "?" || t.Value == "??" {
		return b.help(t, c)
	}
	if level := ast.UnaryPrecedence(t.Value); level != ast.PrecNone {
		return b.apply(t, b.after(t, c, level+1))
	}
	if startsLine(b.source.Text, t.Pos.Offset) {
		return b.fail(t, "unexpected %s at the start of a line; "+
			"to go on with the line before, end that line with it (comments start with #)", describe(t))
	}
	return b.fail(t, "unexpected %s; an expression is missing before it", describe(t))
}

func (b *builder) reserved(t lexer.Token, c *cursor) node {
	switch t.Value {
	case "Inf":
		return node{expr: &ast.Number{Pos: b.pos(t), Value: math.Inf(1)}}
	case "NaN":
		return node{expr: &ast.Number{Pos: b.pos(t), Value: math.NaN()}}
	case "_":
		placeholder := &ast.Name{Pos: b.pos(t), Name: "_"}
		b.placeholders = append(b.placeholders, placeholder)
		return node{expr: placeholder}
	case "break", "next":
		return b.apply(t)
	case "repeat":
		return b.apply(t, b.after(t, c, ast.PrecBody))
	case "if", "while", "for", "function":
		return b.headed(t, c)
	case "else":
		return b.fail(t, `unexpected "else": the "if" before it is already complete; `+
			`put "else" on the line where its branch ends, as in "} else {"`)
	case "in":
		return b.fail(t, `"in" is a reserved word; choose another name, or put it between backticks`)
	}
	return node{expr: &ast.Constant{Pos: b.pos(t), Word: ast.Word(t.Value)}}
}

// suffixes applies the calls, indexes and fields that follow an operand.
func (b *builder) suffixes(c *cursor, n node) node {
	for b.err == nil {
		t := c.peek()
		switch {
		case isOperator(t, "$"), isOperator(t, "@"):
			c.take()
			n = b.apply(t, n, b.field(t, c))
		case t.Type == tokenOpen:
			n = b.call(n, c.take())
		default:
			return n
		}
	}
	return n
}

// field takes the name that must follow $, @ or ::.
func (b *builder) field(op lexer.Token, c *cursor) node {
	t := c.peek()
	if t.Type != tokenName && t.Type != tokenString || t.Value == "" {
		return b.fail(t, "unexpected %s; %s needs a name after it, between backticks if it is an unusual one",
			describe(t), op.Value)
	}
	c.take()
	return b.name(t)
}

func tooManyLevels(source *ast.Source, at lexer.Token) *Error {
	return errorAt(source, at.Pos.Offset,
		"operators nest deeper than the limit of 10,000 levels; split the expression into steps").limit()
}
