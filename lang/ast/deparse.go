package ast

import (
	"math"
	"strings"
	"unicode/utf8"
)

// Deparse writes e as source text in R's spacing: on one line, unless it has
// braces. Parentheses are added where a built tree needs them.
func Deparse(e Expr) string { return DeparseBiased(e, 0) }

// DeparseBiased is Deparse under the option scipen, which biases numbers against scientific notation.
func DeparseBiased(e Expr, scipen int) string {
	if name, ok := e.(*Name); ok {
		return QuoteName(name.Name)
	}
	return strings.Join(DeparseLines(e, Style{Width: math.MaxInt, Scipen: scipen}), "\n")
}

// Style says how DeparseLines writes.
type Style struct {
	// A line ends at the first comma or operator at which it is longer than Width. R's default is 60.
	Width  int
	Scipen int
	// Step, unless nil, hears of the bytes that are about to be allocated, and may panic.
	Step func(bytes int)
}

// DeparseLines is Deparse with R's line breaks.
func DeparseLines(e Expr, style Style) []string {
	d := deparser{Style: style}
	d.expr(e, setting{})
	d.endLine()
	return d.lines
}

type deparser struct {
	Style
	lines  []string
	line   []byte
	length int // of line, in characters
	indent int
	braces int // how many are open
}

// setting is what surrounds an expression, and so decides on its parentheses.
type setting struct {
	least      Precedence // of a binary operator that may stand here bare
	next       Precedence // of the operator that follows
	beforeElse bool
}

// argument is the setting of an argument, where = would give it a name.
var argument = setting{least: PrecLeftAssign}

// tail is the setting of the last operand of an expression that stands in s.
func (s setting) tail(least Precedence) setting {
	s.least = least
	return s
}

func (d *deparser) write(text string) {
	if len(d.line) == 0 {
		blanks := 4*min(d.indent, 4) + 2*max(d.indent-4, 0)
		d.line = append(d.line, strings.Repeat(" ", blanks)...)
		d.length = blanks
	}
	if d.Step != nil {
		d.Step(len(text))
		if len(d.line)+len(text) > cap(d.line) {
			d.Step(len(d.line) * 5 / 4)
		}
	}
	d.line = append(d.line, text...)
	d.length += utf8.RuneCountInString(text)
}

func (d *deparser) endLine() {
	if d.Step != nil {
		d.Step(len(d.line))
	}
	d.lines = append(d.lines, string(d.line))
	d.line, d.length = d.line[:0], 0
}

// wrap ends a line that is full, and indents unless the construct already has.
func (d *deparser) wrap(indented *bool) {
	if d.length <= d.Width {
		return
	}
	if !*indented {
		*indented = true
		d.indent++
	}
	d.endLine()
}

func (d *deparser) unwrap(indented bool) {
	if indented {
		d.indent--
	}
}

func (d *deparser) expr(e Expr, s setting) {
	if needsParentheses(e, s) {
		d.write("(")
		d.expr(e, setting{})
		d.write(")")
		return
	}
	switch e := e.(type) {
	case *Name:
		d.write(QuoteName(e.Name))
	case *Number:
		d.write(e.spell(d.Scipen))
	case *String:
		d.write(QuoteString(e.Value))
	case *Constant:
		d.write(string(e.Word))
	case *Function:
		d.write("function(")
		d.args(e.Params, true)
		d.write(") ")
		d.expr(e.Body, s.tail(PrecNone))
	case *Call:
		d.call(e, s)
	}
}

// form is the notation in which a call is written.
type form int

const (
	formCall form = iota
	formUnary
	formBinary
	formField
	formIndex
	formParentheses
	formBraces
	formIf
	formLoop
	formWord
)

func formOf(c *Call) form {
	op, n := c.Callee(), len(c.Args)
	if op == "[" || op == "[[" {
		if n >= 2 && isOperand(c.Args[0]) {
			return formIndex
		}
		return formCall
	}
	for _, arg := range c.Args {
		if !isOperand(arg) {
			return formCall
		}
	}
	isName := func(i int) bool { _, ok := c.Args[i].Value.(*Name); return ok }
	switch {
	case op == "{":
		return formBraces
	case op == "(" && n == 1:
		return formParentheses
	case op == "if" && (n == 2 || n == 3):
		return formIf
	case op == "for" && n == 3 && isName(0), op == "while" && n == 2, op == "repeat" && n == 1:
		return formLoop
	case (op == "break" || op == "next") && n == 0:
		return formWord
	case n == 2 && isName(1) && (op == "$" || op == "@" || op == "::" && isName(0)):
		return formField
	case op == "->" || op == "->>" || op == "|>": // these would be parsed into other calls
		return formCall
	case n == 1 && UnaryPrecedence(op) != PrecNone && (op[0] != '?' || isName(0)):
		return formUnary
	case n == 2 && BinaryPrecedence(op) != PrecNone:
		return formBinary
	}
	return formCall
}

func isOperand(arg Arg) bool { return arg.Name == "" && arg.Value != nil }

// needsParentheses reports whether e, written bare in s, would be read as another tree.
func needsParentheses(e Expr, s setting) bool {
	switch e := e.(type) {
	case *Number:
		return e.Value < 0 && s.next > PrecSign
	case *Function:
		return s.next != PrecNone
	case *Call:
		switch formOf(e) {
		case formBinary:
			return BinaryPrecedence(e.Callee()) < s.least
		case formUnary:
			return s.next > UnaryPrecedence(e.Callee())
		case formIf:
			return s.next != PrecNone || s.beforeElse && len(e.Args) == 2
		case formLoop:
			return s.next != PrecNone
		}
	}
	return false
}

func (d *deparser) call(c *Call, s setting) {
	op := c.Callee()
	head := setting{least: PrecPostfix, next: PrecPostfix}
	switch formOf(c) {
	case formUnary:
		d.write(op)
		d.expr(c.Args[0].Value, s.tail(UnaryPrecedence(op)+1))
	case formBinary:
		d.binary(op, c.Args[0].Value, c.Args[1].Value, s)
	case formField:
		d.expr(c.Args[0].Value, head)
		d.write(op)
		d.expr(c.Args[1].Value, setting{})
	case formIndex:
		d.expr(c.Args[0].Value, head)
		d.write(op)
		d.args(c.Args[1:], false)
		d.write("]]"[:len(op)])
	case formParentheses:
		d.write("(")
		d.expr(c.Args[0].Value, setting{})
		d.write(")")
	case formBraces:
		d.block(c.Args)
	case formIf:
		d.conditional(c.Args, s)
	case formLoop:
		d.loop(op, c.Args, s)
	case formWord:
		d.write(op)
	case formCall:
		d.expr(c.Fn, head)
		d.write("(")
		d.args(c.Args, false)
		d.write(")")
	}
}

func (d *deparser) binary(op string, left, right Expr, s setting) {
	level := BinaryPrecedence(op)
	leftLeast, rightLeast := level, level+1
	if level.GroupsRight() {
		leftLeast, rightLeast = level+1, level
	} else if level == PrecCompare {
		leftLeast = level + 1
	}
	d.expr(left, setting{least: leftLeast, next: level})
	indented := false
	switch op {
	case "/", "^", ":", "%%", "%/%":
		d.write(op)
	case "<-", "<<-", "=":
		d.write(" " + op + " ")
	default:
		d.write(" " + op + " ")
		d.wrap(&indented)
	}
	d.expr(right, s.tail(rightLeast))
	d.unwrap(indented)
}

func (d *deparser) args(args []Arg, areParams bool) {
	indented := false
	for i, arg := range args {
		if i > 0 {
			d.write(", ")
			d.wrap(&indented)
		}
		if arg.Name != "" {
			d.write(QuoteName(arg.Name))
			if !areParams || arg.Value != nil {
				d.write(" = ")
			}
		}
		d.expr(arg.Value, argument)
	}
	d.unwrap(indented)
}

func (d *deparser) block(statements []Arg) {
	d.write("{")
	d.endLine()
	d.braces++
	d.indent++
	for _, statement := range statements {
		d.expr(statement.Value, setting{})
		d.endLine()
	}
	d.indent--
	d.braces--
	d.write("}")
}

// conditional writes an if. Inside braces, a bare branch and else start lines.
func (d *deparser) conditional(args []Arg, s setting) {
	d.write("if (")
	d.expr(args[0].Value, argument)
	d.write(") ")
	ownLine := d.braces > 0 && AsCall(args[1].Value, "{") == nil
	if ownLine {
		d.endLine()
		d.indent++
	}
	d.expr(args[1].Value, setting{beforeElse: len(args) == 3})
	d.unwrap(ownLine)
	if len(args) == 2 {
		return
	}
	if d.braces > 0 {
		d.endLine()
	} else {
		d.write(" ")
	}
	d.write("else ")
	d.expr(args[2].Value, s.tail(PrecNone))
}

func (d *deparser) loop(keyword string, args []Arg, s setting) {
	d.write(keyword + " ")
	if keyword != "repeat" {
		d.write("(")
		if keyword == "for" {
			d.expr(args[0].Value, setting{})
			d.write(" in ")
		}
		d.expr(args[len(args)-2].Value, argument)
		d.write(") ")
	}
	d.expr(args[len(args)-1].Value, s.tail(PrecNone))
}
