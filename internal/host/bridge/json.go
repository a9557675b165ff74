package bridge

import (
	"encoding/json"
	"math"
	"reflect"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// JSON writes v in the shape that it has when decoded into an empty interface,
// with names in their order. NA, NaN and infinities are null.
func (c Converter) JSON(v value.Value) []byte {
	c.checkExpanded(v)
	return c.appendJSON(nil, v, 0)
}

func appendPlain(out []byte, plain any) []byte {
	return append(out, value.Must(json.Marshal(plain))...)
}

func (c Converter) appendJSON(out []byte, v value.Value, depth int) []byte {
	value.CheckDepth(depth)
	c.Host.NextPart()
	value.Check(work.Reserve(c.Host.Context(), float64(len(out))))
	switch v := v.(type) {
	case *value.Language:
		return appendPlain(out, ast.Deparse(v.Expr))
	case value.Function:
		panic(value.Errorf("a function has no form in JSON"))
	}
	if v == value.Null {
		return append(out, "null"...)
	}
	t := naturalType(v)
	if t.Kind() != reflect.Map && t.Kind() != reflect.Slice {
		return c.appendScalar(out, v, t)
	}
	n, at, names := c.parts(v)
	brackets := "[]"
	if t.Kind() == reflect.Map {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i := range n {
		if i > 0 {
			out = append(out, ',')
		}
		if t.Kind() == reflect.Map {
			out = append(appendPlain(out, names[i]), ':')
		}
		out = c.appendJSON(out, at(i), depth+1)
	}
	return append(out, brackets[1])
}

func (c Converter) appendScalar(out []byte, v value.Value, t reflect.Type) []byte {
	switch {
	case isMissing(v):
		return append(out, "null"...)
	case t == timeType || t.Kind() == reflect.String || v.Kind() == value.KindComplex:
		return appendPlain(out, value.AsStrings(c.Host, v)[0])
	}
	switch x := value.AsFloats(c.Host, v)[0]; {
	case math.IsInf(x, 0):
		return append(out, "null"...)
	case t.Kind() == reflect.Bool:
		return appendPlain(out, x != 0)
	default:
		return appendPlain(out, x)
	}
}
