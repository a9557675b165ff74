package tsl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/tsl-lang/tsl/internal/host/bridge"
	"github.com/tsl-lang/tsl/lang/value"
)

// Value is a value of the language. It does not change when the script goes on,
// and any goroutine may use it. It keeps the memory limit of its interpreter.
// The zero Value is NULL.
type Value struct {
	v         value.Value
	options   *[]value.Field
	maxMemory int64
}

func (in *Interpreter) wrap(v value.Value) Value {
	return Value{v, in.thread.PrintOptions(), in.thread.Config().Work.MaxMemory}
}

// inspect runs body in an interpreter of its own, with the limit and the options that v came with.
func (v Value) inspect(ctx context.Context, out io.Writer, body func(*Interpreter)) error {
	in := New(Options{Stdout: out, MaxMemory: v.maxMemory})
	return in.do(ctx, func() {
		if v.options != nil {
			for _, option := range *v.options {
				in.thread.SetOption(option.Name, option.Value)
			}
		}
		body(in)
	})
}

func (v Value) inner() value.Value {
	if v.v == nil {
		return value.Null
	}
	return v.v
}

// String is the value as print shows it, without the last line end. It uses the
// library's methods, and none that the script defined. A text that would pass
// the memory limit is cut short, and ends in "...".
func (v Value) String() string {
	out := &shortText{}
	err := v.inspect(context.Background(), out, func(in *Interpreter) {
		const glimpse = 64 << 10
		out.room = in.thread.Config().Work.MaxMemory
		if value.ExpandedSize(v.inner()) > float64(out.room) {
			out.room = min(out.room, glimpse)
		}
		in.thread.Invoke("print", v.inner())
	})
	switch {
	case errors.Is(err, ErrLimit) && out.text.Len() > 0:
		return strings.ToValidUTF8(out.text.String(), "") + "..."
	case err != nil:
		return "<" + err.Error() + ">"
	}
	return strings.TrimSuffix(out.text.String(), "\n")
}

// shortText takes text until it has no more room.
type shortText struct {
	text strings.Builder
	room int64
}

func (s *shortText) Write(p []byte) (int, error) {
	n, _ := s.text.Write(p[:min(int64(len(p)), s.room)]) // a Builder never fails
	s.room -= int64(n)
	if n < len(p) {
		return n, ErrLimit
	}
	return n, nil
}

// Decode copies the value into what dst points to: a number, bool, string or
// time.Time; a slice, which takes the rows of a data frame; a map with string
// keys; a struct, by the tsl tag or the name of each field; a gonum matrix; a
// Value; or an empty interface. In a slice of structs, a field tagged
// `tsl:",row"` gets the name or the time of its row.
//
// NA is NaN in a float, and nil in a pointer. Into anything else it is an error,
// as is any loss, and a field that the value lacks, unless it is a pointer.
func (v Value) Decode(dst any) error {
	target := reflect.ValueOf(dst)
	if target.Kind() != reflect.Pointer || target.IsNil() {
		return &Error{Message: fmt.Sprintf("Decode needs a pointer that is not nil, and got a %T", dst)}
	}
	return v.inspect(context.Background(), nil, func(in *Interpreter) {
		in.converter().Decode(v.inner(), target.Elem(), "the value")
	})
}

// MarshalJSON writes a single element as a scalar, a value with distinct names as
// an object, a data frame or a matrix as an array of its rows, and any other
// vector or list as an array. NA, NaN and infinities are null.
func (v Value) MarshalJSON() (out []byte, err error) {
	err = v.inspect(context.Background(), nil, func(in *Interpreter) { out = in.converter().JSON(v.inner()) })
	return out, err
}

// JSON writes the value in a shape that does not depend on its data. A vector or
// a list is an array, even of one element, or an object if it has names. A data
// frame, a matrix with column names and a dated series are arrays of row objects,
// with the row's name or time under "_row" where it has one. NA, NaN and
// infinities are null.
func (v Value) JSON(ctx context.Context) (out []byte, err error) {
	err = v.inspect(ctx, nil, func(in *Interpreter) { out = in.converter().StableJSON(v.inner()) })
	return out, err
}

func (in *Interpreter) converter() bridge.Converter {
	return bridge.Converter{
		Host:   in.thread,
		Times:  func(series value.Value) value.Value { return in.thread.Invoke("index", series) },
		Opaque: reflect.TypeFor[Value](),
		Wrap:   func(v value.Value) any { return in.wrap(v) },
		Unwrap: func(v any) value.Value { return v.(Value).inner() },
	}
}

// Set makes a global variable of a copy of v: a number, bool, string or
// time.Time (a Date), or a slice of them (a vector); a map with string keys (a
// named vector or list, sorted by key); a struct (a list); a slice of structs (a
// data frame); a gonum matrix; or a Value. NaN, a nil pointer and an sql.Null
// that is not valid are NA. It warns if it drops a time of day.
func (in *Interpreter) Set(name string, v any) error {
	return in.set(name, func() value.Value { return in.converter().Encode(reflect.ValueOf(v)) })
}

// SetJSON makes a global variable of a JSON text. An array of scalars of one kind
// is a vector, an array of objects a data frame, any other array or object a
// list, and null is NA.
func (in *Interpreter) SetJSON(name string, data []byte) error {
	return in.set(name, func() value.Value { return in.converter().ReadJSON(data) })
}

func (in *Interpreter) set(name string, convert func() value.Value) error {
	if name == "" {
		return &Error{Message: "a variable needs a name"}
	}
	return in.do(context.Background(), func() { in.thread.Assign(name, convert(), nil) })
}
