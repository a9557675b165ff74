package tsl

import (
	"context"
	"reflect"

	"github.com/tsl-lang/tsl/lang/value"
)

// Call calls a function of the script or the library, and gives its result.
// Arguments are converted as by Set, and Named gives one a name.
func (in *Interpreter) Call(ctx context.Context, name string, args ...any) (Value, error) {
	var result value.Value
	err := in.do(ctx, func() {
		fields := make([]value.Field, len(args))
		for i, arg := range args {
			if named, ok := arg.(namedArgument); ok {
				fields[i].Name, arg = named.name, named.v
			}
			fields[i].Value = in.converter().Encode(reflect.ValueOf(arg))
		}
		result = in.thread.CallByName(name, fields)
	})
	if err != nil {
		return Value{}, err
	}
	return in.wrap(result), nil
}

// Named makes an argument of Call that goes to the parameter of a name.
func Named(name string, v any) any { return namedArgument{name, v} }

type namedArgument struct {
	name string
	v    any
}
