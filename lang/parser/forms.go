package parser

import (
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/tsl-lang/tsl/lang/ast"
)

// single builds the one expression between a pair of parentheses.
func (b *builder) single(inside *brackets, least ast.Precedence) node {
	c := b.only(inside)
	return b.rest(&c, least)
}

func (b *builder) only(inside *brackets) cursor {
	flat, closer := inside.at(0)
	if inside.count() > 1 {
		b.fail(closer, `unexpected ","; these parentheses hold one expression, and a vector is written c(a, b)`)
	}
	return newCursor(flat, closer)
}

func (b *builder) block(inside *brackets) node {
	var statements []node
	for i := 0; i < inside.count() && b.err == nil; i++ {
		if flat, closer := inside.at(i); flat != nil {
			statements = append(statements, b.whole(flat, ast.PrecNone, closer))
		}
	}
	return b.apply(inside.Open, statements...)
}

// call builds f(...), x[...] or x[[...]].
func (b *builder) call(head node, inside *brackets) node {
	if inside.Open.Value != "(" {
		args, height := b.arguments([]ast.Arg{{Value: head.expr}}, inside)
		height = max(height, head.height) + 1
		b.checkLevels(inside.Open, height)
		return node{&ast.Call{Pos: b.pos(inside.Open), Fn: b.name(inside.Open).expr, Args: args}, height}
	}
	call := &ast.Call{Pos: head.expr.Position(), Fn: stringAsName(head.expr)}
	height := 0
	if !inside.isEmpty() {
		call.Args, height = b.arguments(make([]ast.Arg, 0, inside.count()), inside)
	}
	height = max(height, head.height) + 1
	b.checkLevels(inside.Open, height)
	return node{call, height}
}

// arguments appends the arguments between brackets, and gives their greatest height.
func (b *builder) arguments(args []ast.Arg, inside *brackets) ([]ast.Arg, int) {
	height := 0
	for i := 0; i < inside.count() && b.err == nil; i++ {
		c := newCursor(inside.at(i))
		arg := ast.Arg{Name: b.argumentName(&c)}
		if !c.done() {
			value := b.rest(&c, ast.PrecLeftAssign)
			arg.Value = value.expr
			height = max(height, value.height)
		}
		args = append(args, arg)
	}
	return args, height
}

// argumentName takes a leading name =, if there is one.
func (b *builder) argumentName(c *cursor) string {
	t := c.peek()
	if t.Type != tokenName && t.Type != tokenString && !isReserved(t, "NULL") {
		return ""
	}
	ahead := *c
	ahead.take()
	if !isOperator(ahead.peek(), "=") {
		return ""
	}
	if t.Value == "" {
		b.fail(t, "the name of an argument cannot be empty")
	}
	ahead.take()
	*c = ahead
	return t.Value
}

// help builds ?topic and ??word. Parentheses after the topic are dropped.
func (b *builder) help(op lexer.Token, c *cursor) node {
	topic := b.field(op, c)
	if t := c.peek(); isOperator(t, "::") {
		c.take()
		topic = b.field(t, c)
	}
	if !c.done() && c.links[0].Brackets != nil && c.links[0].Brackets.isEmpty() && c.peek().Value == "(" {
		c.take()
	}
	return b.apply(op, topic)
}

// headed builds a form that has a keyword, a header in parentheses and a body.
func (b *builder) headed(keyword lexer.Token, c *cursor) node {
	if t := c.peek(); t.Type != tokenOpen || t.Value != "(" {
		return b.fail(t, "unexpected %s; %q is a reserved word, and needs parentheses after it",
			describe(t), keyword.Value)
	}
	header := c.take()
	body := func() node { return b.after(header.Close, c, ast.PrecBody) }
	switch keyword.Value {
	case "function":
		params, height := b.parameters(header)
		n := body()
		height = max(height, n.height) + 1
		b.checkLevels(keyword, height)
		return node{&ast.Function{Pos: b.pos(keyword), Params: params, Body: n.expr}, height}
	case "for":
		variable, values := b.loopHeader(header)
		return b.apply(keyword, variable, values, body())
	}
	condition := b.single(header, ast.PrecLeftAssign)
	then := body()
	if t := c.peek(); keyword.Value == "if" && isReserved(t, "else") {
		c.take()
		return b.apply(keyword, condition, then, b.after(t, c, ast.PrecBody))
	}
	return b.apply(keyword, condition, then)
}

func (b *builder) loopHeader(header *brackets) (variable, values node) {
	c := b.only(header)
	if t := c.peek(); t.Type == tokenName {
		c.take()
		if in := c.peek(); isReserved(in, "in") {
			c.take()
			return b.name(t), b.rest(&c, ast.PrecLeftAssign)
		}
	}
	return b.fail(c.peek(), "unexpected %s; a loop is written for (i in 1:n)", describe(c.peek())), node{}
}

func (b *builder) parameters(header *brackets) (params []ast.Arg, height int) {
	if header.isEmpty() {
		return nil, 0
	}
	seen := make(map[string]bool, header.count())
	for i := 0; i < header.count() && b.err == nil; i++ {
		c := newCursor(header.at(i))
		t := c.peek()
		if t.Type != tokenName {
			b.fail(t, "unexpected %s; a parameter needs a name, as in function(x, k = 1)", describe(t))
			break
		}
		if seen[t.Value] {
			b.fail(t, "the parameter %s is repeated; give each its own name", ast.QuoteName(t.Value))
		}
		seen[t.Value] = true
		c.take()
		param := ast.Arg{Name: t.Value}
		if next := c.peek(); isOperator(next, "=") {
			c.take()
			value := b.rest(&c, ast.PrecLeftAssign)
			param.Value = value.expr
			height = max(height, value.height)
		} else if !c.done() {
			b.fail(next, "unexpected %s; parameters are written as in function(x, k = 1)", describe(next))
		}
		params = append(params, param)
	}
	return params, height
}
