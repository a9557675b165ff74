package series

import (
	"math"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Result reads the fields of a stored result. Users can edit such a list, so
// each field is checked, and a wrong one is an error that names it.
type Result struct {
	host value.Host
	list value.Value
	what string
}

// Read starts to read list, which should be what, such as "a fit from ardl()".
func Read(h value.Host, list value.Value, what string) Result { return Result{h, list, what} }

// Damaged is the error for a field that is missing or wrong.
func (r Result) Damaged(name string) *value.Error {
	return value.Errorf("this is not %s, or it was changed: its field %s is missing or wrong; compute it again", r.what, name)
}

// Get returns a field, or Null.
func (r Result) Get(name string) value.Value { return value.Get(r.list, name) }

// Part reads a field that is a list.
func (r Result) Part(name string) Result {
	r.List(name)
	return Result{r.host, r.Get(name), r.what}
}

// List returns a field that is a list.
func (r Result) List(name string) *value.List {
	list, ok := r.Get(name).(*value.List)
	if !ok {
		panic(r.Damaged(name))
	}
	return list
}

// AnyLength stands for a length that is not checked.
const AnyLength = -1

// Floats returns a numeric field of the given length.
func (r Result) Floats(name string, length int) []float64 {
	v := r.Get(name)
	if !value.IsNumeric(v) || length != AnyLength && v.Len() != length {
		panic(r.Damaged(name))
	}
	return value.AsFloats(r.host, v)
}

// Ints returns a field of whole numbers of the given length.
func (r Result) Ints(name string, length int) []int {
	if v, ok := r.Get(name).(*value.Integer); ok && v.Len() == length {
		return value.Map(v.Data, func(x int32) int { return int(x) })
	}
	return value.Map(r.Floats(name, length), func(x float64) int {
		if x != math.Trunc(x) || math.Abs(x) > 1<<53 {
			panic(r.Damaged(name))
		}
		return int(x)
	})
}

// Float returns a field that is one number.
func (r Result) Float(name string) float64 { return r.Floats(name, 1)[0] }

// Int returns a field that is one whole number.
func (r Result) Int(name string) int { return r.Ints(name, 1)[0] }

// Strings returns a field that is text, and not empty.
func (r Result) Strings(name string) []string {
	v, ok := r.Get(name).(*value.Character)
	if !ok || v.Len() == 0 {
		panic(r.Damaged(name))
	}
	return v.Data
}

// String returns the first element of a field that is text.
func (r Result) String(name string) string { return r.Strings(name)[0] }

// Formula returns a field that is a formula.
func (r Result) Formula(name string) *value.Language {
	if f, ok := r.Get(name).(*value.Language); ok {
		if call := ast.AsCall(f.Expr, "~"); call != nil && len(call.Args) > 0 {
			return f
		}
	}
	panic(r.Damaged(name))
}
