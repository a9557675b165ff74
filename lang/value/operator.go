package value

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
)

// Op is a binary operator that works element by element.
type Op uint8

// The operators: arithmetic, then comparison, then logic.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Pow
	Mod
	IntDiv
	Less
	Greater
	LessEq
	GreaterEq
	Equal
	NotEqual
	And
	Or
)

// OpNames spells each Op.
var OpNames = [...]string{"+", "-", "*", "/", "^", "%%", "%/%", "<", ">", "<=", ">=", "==", "!=", "&", "|"}

func (op Op) String() string { return OpNames[op] }

// OpNamed finds an operator by its spelling.
func OpNamed(name string) (op Op, ok bool) {
	i := slices.Index(OpNames[:], name)
	return Op(i), i >= 0
}

// IsArithmetic reports whether op gives numbers.
func (op Op) IsArithmetic() bool { return op < Less }

// IsComparison reports whether op is one of < > <= >= == !=.
func (op Op) IsComparison() bool { return op >= Less && op <= NotEqual }

// Binary applies op with recycling, and looks at no class. The result holds on to neither operand.
func Binary(h Host, op Op, a, b Value) Vector {
	if op.IsComparison() {
		a, b = codeAsText(a), codeAsText(b)
	}
	n := resultLength(h, a, b)
	attrs := mergedAttrs(a, b, n, op.IsArithmetic())
	var out Vector
	switch {
	case op.IsArithmetic():
		out = arithmetic(h, op, a, b, n)
	case op.IsComparison():
		out = compare(h, op, a, b, n)
	default:
		out = logic(h, op, a, b, n)
	}
	out.setAttrs(attrs)
	return out
}

// codeAsText gives a formula or a call as the one text by which it is compared.
func codeAsText(v Value) Value {
	if code, ok := v.(*Language); ok {
		return Str(ast.Deparse(code.Expr))
	}
	return v
}

func resultLength(h Host, a, b Value) int {
	dimA, dimB := Extents(a), Extents(b)
	if dimA != nil && dimB != nil && !slices.Equal(dimA, dimB) {
		panic(Errorf("non-conformable arrays: their dimensions are %v and %v", dimA, dimB))
	}
	short := min(a.Len(), b.Len())
	long := max(a.Len(), b.Len())
	switch {
	case short == 0:
		return 0
	case short == 1 || short == long:
	case dimA != nil && a.Len() < long || dimB != nil && b.Len() < long:
		panic(Errorf("an array of %d cells cannot be combined with a vector of %d values", short, long))
	case long%short != 0:
		h.Warnf("longer object length (%d) is not a multiple of shorter object length (%d)", long, short)
	}
	return long
}

// mergedAttrs gives a result of n elements the attributes of the operands that
// have its length, those of a first. Only arithmetic keeps more than the shape.
// Where it can, it shares an operand's list.
func mergedAttrs(a, b Value, n int, all bool) []Attr {
	first, second := keptAttrs(a, n, all), keptAttrs(b, n, all)
	switch {
	case len(first) == 0:
		first = second
	case len(second) > 0 && !slices.EqualFunc(first, second, func(x, y Attr) bool { return x.Name == y.Name }):
		for _, attr := range first {
			second = setAttr(second, attr.Name, attr.Value)
		}
		first = second
	}
	if len(first) > 1 && slices.ContainsFunc(first, func(a Attr) bool { return a.Name == "dim" }) {
		return setAttr(first, "names", nil)
	}
	return first
}

func keptAttrs(operand Value, n int, all bool) []Attr {
	attrs := operand.Attrs()
	if len(attrs) == 0 {
		return nil
	}
	fits := operand.Len() == n
	switch {
	case fits && all:
		return attrs
	case !fits && n > 0:
		return nil
	}
	for _, attr := range attrs {
		shape := attr.Name == "names" || attr.Name == "dim" || attr.Name == "dimnames"
		if shape && !fits || !shape && !all {
			attrs = setAttr(attrs, attr.Name, nil)
		}
	}
	return attrs
}

// recycle returns xs with length 1 or n, the two that the loops serve.
func recycle[T any](xs []T, n int) []T {
	if len(xs) == n || len(xs) == 1 {
		return xs
	}
	out := make([]T, n)
	for i := 0; i < n; i += len(xs) {
		copy(out[i:], xs)
	}
	return out
}

// A Cycler gives the elements of a slice over and over, with no division.
type Cycler[T any] struct {
	elements []T
	next     int
}

// Cycle starts at the first of xs, which is not empty.
func Cycle[T any](xs []T) Cycler[T] { return Cycler[T]{elements: xs} }

// Next gives one element.
func (c *Cycler[T]) Next() T {
	x := c.elements[c.next]
	c.next++
	if c.next == len(c.elements) {
		c.next = 0
	}
	return x
}

// zip fills out with f of the recycled operands.
func zip[T, R any](out []R, a, b []T, f func(x, y T) R) {
	first, second := Cycle(a), Cycle(b)
	for k := range out {
		out[k] = f(first.Next(), second.Next())
	}
}

// needNumbers refuses an operand that is not numeric.
func needNumbers(op string, operands ...Value) {
	for _, v := range operands {
		switch v.Kind() {
		case KindNull, KindLogical, KindInteger, KindDouble:
		case KindComplex:
			panic(Errorf("complex arithmetic is not part of tsl; use Mod(), Re() or Im()"))
		case KindCharacter:
			panic(Errorf("%s needs numbers, not text%s", op, TextHint(textOf(v))))
		default:
			panic(Errorf("%s needs numbers, not %s", op, Describe(v)))
		}
	}
}

// TextHint ends a message about text where numbers were needed. If most of the
// texts are numbers it shows the first that is not, the likely cause.
// It goes by the first megabyte.
func TextHint(texts []string) string {
	numbers, bad, read := 0, -1, 0
	for i, s := range texts {
		read += len(s)
		if read > 1<<20 {
			texts = texts[:i]
			break
		}
		if _, ok := ParseNumber(s); ok {
			numbers++
		} else if bad < 0 {
			bad = i
		}
	}
	switch {
	case bad < 0:
		return "; convert it with as.numeric()"
	case 2*numbers > len(texts):
		return Errorf("; it is text because element %d is %.100q: mend that cell, "+
			"or read the file with read_data()", bad+1, texts[bad]).Error()
	}
	return ""
}
