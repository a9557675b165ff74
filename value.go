package tsl

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/tsl-lang/tsl/internal/host/bridge"
	"github.com/tsl-lang/tsl/lang/value"
)

// Value is a value of the language. It does not change when the script goes on,
// and any goroutine may use it. The zero Value is NULL.
type Value struct {
	v       value.Value
	options [len(printOptions)]value.Value
}

var printOptions = [...]string{"digits", "scipen", "width", "max.print"}

func (in *Interpreter) wrap(v value.Value) Value {
	out := Value{v: v}
	for i, name := range printOptions {
		out.options[i] = in.thread.Option(name)
	}
	return out
}

func (v Value) inner() value.Value {
	if v.v == nil {
		return value.Null
	}
	return v.v
}

// String is the value as print shows it, without the last line end. It uses the
// library's methods, and none that the script defined.
func (v Value) String() string {
	var out strings.Builder
	in := New(Options{Stdout: &out})
	err := in.do(context.Background(), func() {
		for i, option := range v.options {
			if option != nil {
				in.thread.SetOption(printOptions[i], option)
			}
		}
		in.thread.Invoke("print", v.inner())
	})
	if err != nil {
		return "<" + err.Error() + ">"
	}
	return strings.TrimSuffix(out.String(), "\n")
}

// Decode copies the value into what dst points to: a number, bool, string or
// time.Time; a slice, which takes the rows of a data frame; a map with string
// keys; a struct, by the tsl tag or the name of each field; a gonum matrix; a
// Value; or an empty interface.
//
// NA is NaN in a float, and nil in a pointer. Into anything else it is an error,
// as is any loss, and a field that the value lacks, unless it is a pointer.
func (v Value) Decode(dst any) error {
	target := reflect.ValueOf(dst)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return &Error{Message: fmt.Sprintf("Decode needs a pointer that is not nil, and got a %T", dst)}
	}
	in := New(Options{MaxMemory: math.MaxInt64})
	return in.do(context.Background(), func() { in.converter().Decode(v.inner(), target.Elem(), "the value") })
}

// MarshalJSON writes a single element as a scalar, a value with distinct names as
// an object, a data frame or a matrix as an array of its rows, and any other
// vector or list as an array. NA, NaN and infinities are null.
func (v Value) MarshalJSON() (out []byte, err error) {
	in := New(Options{})
	err = in.do(context.Background(), func() { out = in.converter().JSON(v.inner()) })
	return out, err
}

func (in *Interpreter) converter() bridge.Converter {
	return bridge.Converter{
		Host:   in.thread,
		Opaque: reflect.TypeFor[Value](),
		Wrap:   func(v value.Value) any { return in.wrap(v) },
		Unwrap: func(v any) value.Value { return v.(Value).inner() },
	}
}

// Set makes a global variable of a copy of v: a number, bool, string or
// time.Time (a Date), or a slice of them (a vector); a map with string keys (a
// named vector or list, sorted by key); a struct (a list); a slice of structs (a
// data frame); a gonum matrix; or a Value. NaN and a nil pointer are NA.
func (in *Interpreter) Set(name string, v any) error {
	if name == "" {
		return &Error{Message: "a variable needs a name"}
	}
	return in.do(context.Background(), func() { in.thread.Assign(name, in.converter().Encode(reflect.ValueOf(v)), nil) })
}
