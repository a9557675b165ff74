package tsl

import (
	"context"
	"strings"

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
