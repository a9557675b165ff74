// Package args declares a builtin by a struct of its parameters, and reads them
// all in one step.
//
//	type testArgs struct {
//		Fit   *Result `arg:"fit"`
//		Order int     `arg:"order = 1" min:"1"`
//		Type  string  `arg:"type = c('Chisq', 'F')"`
//		Lags  *int    `arg:"lags = NULL" min:"0"`
//		Level float64 `arg:"level = 0.95" is:"level"`
//	}
//
// The tag arg is the parameter as R writes it, with single quotes for double
// ones. The fields' order is the parameters', and the fields of an embedded
// struct count as the outer one's. The type of a field says how it is read:
//
//	int, float64, bool, string   one of them
//	a slice of those             any number of them; NULL has none
//	a pointer to one of those    nil if the argument is NULL or missing
//	a pointer to a record        a result of that class, decoded
//	Arg                          not at all: the function looks for itself
//	Lazy                         as Arg, and it is not evaluated before that
//	a Custom type                by its own method
//
// The tags min and max bound a whole number, and is:"level" asks for a
// confidence level. The tag of lists the choices of a text, which may be cut
// short, or with is:"caseless" may be in either case. A default c(…) lists them too.
package args

import (
	"reflect"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Func declares a builtin whose parameters are the fields of A.
func Func[A any](name string, fn func(c *eval.Call, a A) value.Value) *eval.Builtin {
	d := declare(name, reflect.TypeFor[A]())
	d.builtin.Fn = func(c *eval.Call) value.Value {
		var a A
		d.read(c, reflect.ValueOf(&a).Elem())
		return fn(c, a)
	}
	return d.builtin
}

// Generic marks b as a function for which users may write methods.
func Generic(b *eval.Builtin) *eval.Builtin {
	b.Generic = true
	return b
}

// Lacking names arguments that R's function has, and b refuses.
func Lacking(names string, b *eval.Builtin) *eval.Builtin {
	b.Lacks = names
	return b
}

// Custom is a type that reads its own argument, by a method on its pointer.
type Custom interface{ Read(a Arg) }

// Arg is one argument of a call, for a function that takes several kinds of value there.
type Arg struct {
	Call *eval.Call
	Name string
}

// Read implements Custom.
func (a *Arg) Read(given Arg) { *a = given }

// Lazy is an argument that is evaluated in a data frame, or not at all.
type Lazy struct{ Arg }

// Value returns the argument or its default, and fails if there is neither.
func (a Arg) Value() value.Value { return a.Call.Arg(a.Name) }

// Opt returns the argument or its default, and nil if that is NULL or there is neither.
func (a Arg) Opt() value.Value { return a.Call.Opt(a.Name) }

// Has reports whether the caller wrote the argument.
func (a Arg) Has() bool { return a.Call.Has(a.Name) }

// Given reports whether the caller wrote the argument, and not as NULL.
func (a Arg) Given() bool { return a.Call.Given(a.Name) }

// Text is the argument as the caller wrote it.
func (a Arg) Text() string { return a.Call.Text(a.Name) }

// Refuse is the error for an argument that is not what it must be.
func (a Arg) Refuse(want string) *value.Error { return a.Call.Refuse(a.Name, want) }

// Int returns an argument that is one whole number.
func (a Arg) Int() int { return a.Call.Int(a.Name) }

// Float returns an argument that is one number.
func (a Arg) Float() float64 { return a.Call.Float(a.Name) }

// Floats returns the elements of a numeric argument.
func (a Arg) Floats() []float64 { return a.Call.Floats(a.Name) }

// Bool returns an argument that is TRUE or FALSE.
func (a Arg) Bool() bool { return a.Call.Bool(a.Name) }

// Strings returns the elements of an argument as text.
func (a Arg) Strings() []string { return a.Call.Strings(a.Name) }

// Or returns what an optional argument holds, or fallback if it is nil.
func Or[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}
