// Package ast is the syntax tree of tsl, and its way back to text.
//
// As in R, nearly everything is a call. A tree is immutable once built, so
// many interpreters may share it.
//
//	a + b, -a, y ~ x, ~x     `+`(a, b), `-`(a), `~`(y, x), `~`(x)
//	(a), { a; b }            `(`(a), `{`(a, b)
//	x[i, ], x[[i]]           `[`(x, i, <empty>), `[[`(x, i)
//	x$a, pkg::f              `$`(x, a), `::`(pkg, f), with a Name on the right
//	a <- b, b -> a, a = b    `<-`(a, b), `<-`(a, b), `=`(a, b); likewise `<<-`
//	if (c) a else b          `if`(c, a, b), or `if`(c, a)
//	for (i in s) a           `for`(i, s, a)
//	while (c) a, repeat a    `while`(c, a), `repeat`(a)
//	break, next, ?name       `break`(), `next`(), `?`(name); ??word is `??`(word)
//	a ** b, x |> f(a)        `^`(a, b), f(x, a)
//	"f"(a), "x" <- a         f(a), x <- a
package ast

// Source is a named text that positions point into.
type Source struct {
	Name string
	Text string
}

// Pos is a place in a source. The zero Pos is no place.
type Pos struct {
	Source *Source
	Offset int // in bytes
}

// Position returns p; embedding a Pos gives a node this method.
func (p Pos) Position() Pos { return p }

// Expr is one of *Name, *Number, *String, *Constant, *Call and *Function.
type Expr interface {
	Position() Pos
}

// Name is a variable, a function or an operator; also ... and ..1.
type Name struct {
	Pos
	Name string
}

// Number is a numeric literal, Inf and NaN included.
type Number struct {
	Pos
	Value   float64
	Integer bool // written with L
}

// String is a text literal, with its escapes resolved.
type String struct {
	Pos
	Value string
}

// Constant is a reserved word that stands for a value.
type Constant struct {
	Pos
	Word Word
}

// Word is the spelling of a Constant.
type Word string

// The constants.
const (
	True        Word = "TRUE"
	False       Word = "FALSE"
	Null        Word = "NULL"
	NA          Word = "NA"
	NAInteger   Word = "NA_integer_"
	NAReal      Word = "NA_real_"
	NACharacter Word = "NA_character_"
)

// Call applies Fn to Args. Its position is that of the operator, the opening
// square bracket or the keyword; for f(x), that of f.
type Call struct {
	Pos
	Fn   Expr
	Args []Arg
}

// Arg is an argument of a call, or a parameter of a function. Value is nil for
// an empty argument and for a parameter with no default.
type Arg struct {
	Name  string
	Value Expr
}

// Function is function(params) body, or \(params) body.
type Function struct {
	Pos
	Params []Arg
	Body   Expr
}

// Statement is a top-level expression with the extent of its text.
type Statement struct {
	Expr       Expr
	Start, End int // byte offsets
}

// Script is a parsed source.
type Script struct {
	Source     *Source
	Statements []Statement
}

// NewCall builds the call name(args...), which has no position.
func NewCall(name string, args ...Expr) *Call {
	call := &Call{Fn: &Name{Name: name}, Args: make([]Arg, len(args))}
	for i, arg := range args {
		call.Args[i].Value = arg
	}
	return call
}

// Callee is the name of the function called, or "" if it is not a plain name.
func (c *Call) Callee() string {
	if name, ok := c.Fn.(*Name); ok {
		return name.Name
	}
	return ""
}

// AsCall returns e if it is a call of the function name, and otherwise nil.
func AsCall(e Expr, name string) *Call {
	if call, ok := e.(*Call); ok && call.Callee() == name {
		return call
	}
	return nil
}

// TargetName is the variable that an assignment to target changes, such as x for names(x$a)[2], or "".
func TargetName(target Expr) string {
	for {
		switch e := target.(type) {
		case *Name:
			return e.Name
		case *String:
			return e.Value
		case *Call:
			if len(e.Args) == 0 {
				return ""
			}
			target = e.Args[0].Value
		default:
			return ""
		}
	}
}

// Walk calls visit for e and, where that returns true, for the parts of it.
func Walk(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	switch e := e.(type) {
	case *Call:
		Walk(e.Fn, visit)
		for _, arg := range e.Args {
			Walk(arg.Value, visit)
		}
	case *Function:
		for _, param := range e.Params {
			Walk(param.Value, visit)
		}
		Walk(e.Body, visit)
	}
}
