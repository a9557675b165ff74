// Package value holds the values of tsl and the operations of the language on
// them, all with R's rules.
//
//	value.go, vector.go     the kinds of value, their NAs and constructors
//	attr.go, class.go       attributes; classes, factors and dates
//	coerce.go, number.go    conversion between kinds; how a number is written
//	subscript.go, axis.go   from an index to positions; one gather and one scatter over them
//	subset.go, assign.go    x[i], x[[i]], x$a, and their replacement forms
//	arrange.go              repeating, transposing and stacking
//	frame*.go               data frames, and the same operations on them
//	arith.go, compare.go    the operators
//	bulk.go, text.go        long vectors and texts, on all cores and within the limits
//	size.go                 what a value counts for against the memory limit
//	combine.go              c() and unlist()
//	collate.go, order.go    the order of text; sorting
//	groups.go               distinct values, matching and missing rows
//	expr.go                 from a value to an expression, and back
//	owner.go                when a value may be changed in place
//	spare.go                reusing the storage of values that are dead
//	power.go, flags.go      x^y; counting and listing what is TRUE
//
// A value is immutable once anything but its maker can see it. Values and
// their slices are shared freely, so never write to the Data or attributes of
// an argument: make a new vector, or use WithAttr.
//
// Operations report a user's mistake with panic(Errorf(...)). The evaluator
// recovers it and adds the place; no such panic leaves package eval.
package value

import (
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
)

// Kind is the storage type of a value. The vector kinds are in the order of
// coercion: mixing two gives the later one.
type Kind uint8

// The kinds.
const (
	KindNull Kind = iota
	KindLogical
	KindInteger
	KindDouble
	KindComplex
	KindCharacter
	KindList
	KindLanguage
	KindFunction
)

// String is the name that typeof gives.
func (k Kind) String() string {
	return [...]string{
		"NULL", "logical", "integer", "double", "complex", "character", "list", "language", "closure",
	}[k]
}

// Value is Null, a Vector, a *Language or a Function.
type Value interface {
	Kind() Kind
	Len() int
	// Attrs returns the attributes in order. The caller must not change them.
	Attrs() []Attr
}

// Null is NULL. Compare with ==.
var Null Value = null{}

type null struct{}

func (null) Kind() Kind    { return KindNull }
func (null) Len() int      { return 0 }
func (null) Attrs() []Attr { return nil }

// Function is a closure or a builtin. Package eval makes and calls them.
type Function interface {
	Value
	// Definition gives the parameters and the body, which is nil for a builtin.
	Definition() *ast.Function
}

// Scope is the place where a formula was written. Only package eval looks inside.
type Scope interface {
	IsScope()
}

// Language is an unevaluated call or name. A formula also has the class
// "formula" and, unless it was read from a file, a Scope.
type Language struct {
	Expr  ast.Expr
	Scope Scope
	attrs []Attr
}

// NewFormula makes a formula of a call of ~. A nil scope is the global one.
func NewFormula(call *ast.Call, scope Scope) *Language {
	return &Language{Expr: call, Scope: scope, attrs: []Attr{{"class", Str("formula")}}}
}

// Kind is KindLanguage.
func (*Language) Kind() Kind { return KindLanguage }

// Len counts the function and the arguments of a call; a name has length 1.
func (l *Language) Len() int {
	if call, ok := l.Expr.(*ast.Call); ok {
		return len(call.Args) + 1
	}
	return 1
}

// Attrs returns the attributes.
func (l *Language) Attrs() []Attr { return l.attrs }

// Host is what an operation needs from the interpreter that runs it.
type Host interface {
	// Warnf raises a warning. It does not return if a handler takes it.
	Warnf(format string, args ...any)
	// Reserve fails unless count elements of size bytes may be allocated. It
	// also fails once the run is cancelled: at once for a count of 0, and else
	// within a few megabytes. With a count of 0, size is what a step may have made.
	Reserve(count, size int)
	// Scipen is the option that biases numbers against scientific notation.
	Scipen() int
	// Spares is where results may take their storage from. It may be nil.
	Spares() *Spares
}

// Error is a failure that a script can catch, before it has a place.
type Error struct{ error }

// Unwrap returns the error that holds the message.
func (e *Error) Unwrap() error { return e.error }

// Errorf makes the argument of a panic that reports a user's mistake. The
// message gives the cause and the way out; %w keeps an error for errors.Is.
func Errorf(format string, args ...any) *Error {
	ClipAll(args)
	return &Error{fmt.Errorf(format, args...)}
}

// longestQuote is the most bytes of one text that a message holds, as in R.
const longestQuote = 8192

// Clip cuts a text that is too long for a message.
func Clip(s string) string {
	if len(s) <= longestQuote {
		return s
	}
	return strings.ToValidUTF8(s[:longestQuote], "") + "..."
}

// ClipAll clips, in place, the texts among the arguments of a format.
func ClipAll(args []any) {
	for i, arg := range args {
		if s, ok := arg.(string); ok {
			args[i] = Clip(s)
		}
	}
}

// Check panics with err as an *Error, unless it is nil.
func Check(err error) {
	if err != nil {
		panic(&Error{err})
	}
}

// Must returns v, after Check(err).
func Must[T any](v T, err error) T {
	Check(err)
	return v
}

// Describe names the sort of v for a message, such as "a data frame".
func Describe(v Value) string {
	switch {
	case IsFrame(v):
		return "a data frame"
	case IsFactor(v):
		return "a factor"
	case IsObject(v):
		return fmt.Sprintf("an object of class %q", OldClass(v)[0])
	}
	shape := "vector"
	if IsMatrix(v) {
		shape = "matrix"
	}
	switch v.Kind() {
	case KindNull:
		return "NULL"
	case KindInteger, KindDouble:
		return "a numeric " + shape
	case KindCharacter:
		return "text"
	case KindList:
		return "a list"
	case KindLanguage:
		return "an unevaluated expression"
	case KindFunction:
		return "a function"
	}
	return "a " + v.Kind().String() + " " + shape
}
