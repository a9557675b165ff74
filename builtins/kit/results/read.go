// Package results is what the model families share between an estimator and the
// user: it builds the fields of a result, reads them back, and writes them as text.
//
//	build.go   vectors and matrices, with NA where an estimator has NaN
//	read.go    Reader: checked access to the fields of a stored result
//	text.go    numbers, counts and lists in words
//	methods.go the plainest print, summary and accessor methods; printing tables
package results

import (
	"math"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Reader reads the fields of a stored result. Users can edit such a list, so
// each field is checked, and a wrong one is an error that names it.
type Reader struct {
	host value.Host
	list value.Value
	what string
}

// Read starts to read list, which should be what, such as "a fit from ardl()".
func Read(h value.Host, list value.Value, what string) Reader { return Reader{h, list, what} }

// Damaged is the error for a field that is missing or wrong.
func (r Reader) Damaged(name string) *value.Error {
	return value.Errorf("this is not %s, or it was changed: its field %s is missing or wrong; compute it again", r.what, name)
}

// Get returns a field, or Null.
func (r Reader) Get(name string) value.Value { return value.Get(r.list, name) }

// Has reports whether a field is there, and not NULL.
func (r Reader) Has(name string) bool { return r.Get(name) != value.Null }

// Part reads a field that is a list.
func (r Reader) Part(name string) Reader {
	r.List(name)
	return Reader{r.host, r.Get(name), r.what}
}

// List returns a field that is a list.
func (r Reader) List(name string) *value.List {
	list, ok := r.Get(name).(*value.List)
	if !ok {
		panic(r.Damaged(name))
	}
	return list
}

// AnyLength stands for a length that is not checked.
const AnyLength = -1

// Floats returns a numeric field of the given length.
func (r Reader) Floats(name string, length int) []float64 {
	v := r.Get(name)
	if !value.IsNumeric(v) || length != AnyLength && v.Len() != length {
		panic(r.Damaged(name))
	}
	return value.AsFloats(r.host, v)
}

// Ints returns a field of whole numbers of the given length.
func (r Reader) Ints(name string, length int) []int {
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
func (r Reader) Float(name string) float64 { return r.Floats(name, 1)[0] }

// Int returns a field that is one whole number.
func (r Reader) Int(name string) int { return r.Ints(name, 1)[0] }

// Bool returns a field that is TRUE or FALSE.
func (r Reader) Bool(name string) bool { return r.Float(name) != 0 }

// StdErrors returns the roots of the diagonal of a field that is the covariance of k estimates.
func (r Reader) StdErrors(name string, k int) []float64 { return StdErrors(r.Floats(name, k*k), k) }

// Strings returns a field that is text, and not empty.
func (r Reader) Strings(name string) []string {
	v, ok := r.Get(name).(*value.Character)
	if !ok || v.Len() == 0 {
		panic(r.Damaged(name))
	}
	return v.Data
}

// String returns the first element of a field that is text.
func (r Reader) String(name string) string { return r.Strings(name)[0] }

// Formula returns a field that is a formula.
func (r Reader) Formula(name string) *value.Language {
	if f, ok := r.Get(name).(*value.Language); ok {
		if call := ast.AsCall(f.Expr, "~"); call != nil && len(call.Args) > 0 {
			return f
		}
	}
	panic(r.Damaged(name))
}
