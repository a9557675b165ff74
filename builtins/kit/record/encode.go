package record

import (
	"math"
	"reflect"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// Encode makes the list of a tagged struct, or the value of anything else that may be a field.
func Encode[T any](x T) value.Value { return encode(reflect.ValueOf(x), field{}) }

func encode(x reflect.Value, f field) value.Value {
	if x.Type().Implements(valueType) {
		return x.Interface().(value.Value)
	}
	switch x.Kind() {
	case reflect.Pointer:
		return encode(x.Elem(), f)
	case reflect.Struct:
		if own, ok := x.Interface().(shaped); ok {
			return own.encode(f)
		}
		return encodeStruct(x)
	case reflect.Slice:
		return encodeSlice(x, f)
	case reflect.Float64:
		return value.New(withNA([]float64{x.Float()}))
	case reflect.Int:
		return encodeInts([]int{int(x.Int())}, f)
	}
	one := reflect.MakeSlice(reflect.SliceOf(x.Type()), 1, 1)
	one.Index(0).Set(x)
	return encodeSlice(one, f)
}

func encodeStruct(x reflect.Value) value.Value {
	var attrs []value.Field
	items := make([]value.Field, 0, x.NumField())
	for _, f := range fieldsOf(x.Type()) {
		part := x.FieldByIndex(f.index)
		stored := value.Null
		switch {
		case f.omit && part.IsZero(), f.late && isAbsent(part):
			continue
		case !f.null || !part.IsZero():
			stored = encode(part, f)
		}
		if f.attr {
			attrs = append(attrs, value.F(f.name, stored))
		} else {
			items = append(items, value.F(f.name, stored))
		}
	}

	list := value.Record(items...)
	if class := classOf(x); class != nil {
		if class[len(class)-1] == "data.frame" {
			list = value.FrameOf(items...)
		}
		list.Classed(class...)
	}
	for _, attr := range attrs {
		list.SetAttr(attr.Name, attr.Value)
	}
	return list
}

func classOf(x reflect.Value) []string {
	if !x.CanAddr() {
		copied := reflect.New(x.Type()).Elem()
		copied.Set(x)
		x = copied
	}
	if classed, ok := x.Addr().Interface().(interface{ Class() []string }); ok {
		return classed.Class()
	}
	return nil
}

func encodeSlice(x reflect.Value, f field) value.Value {
	switch x.Type().Elem().Kind() {
	case reflect.Float64:
		return value.New(withNA(x.Convert(reflect.TypeFor[[]float64]()).Interface().([]float64)))
	case reflect.String:
		return value.New(elements(x, reflect.Value.String))
	case reflect.Bool:
		return value.Flags(elements(x, reflect.Value.Bool)...)
	case reflect.Int:
		return encodeInts(elements(x, func(e reflect.Value) int { return int(e.Int()) }), f)
	}
	return value.New(elements(x, func(e reflect.Value) value.Value { return encode(e, f) }))
}

func encodeInts(xs []int, f field) value.Value {
	switch {
	case f.rows:
		return value.Positions(xs)
	case f.double:
		return value.New(value.Map(xs, func(x int) float64 { return float64(x) }))
	}
	return value.Ints(xs...)
}

func elements[T any](x reflect.Value, read func(reflect.Value) T) []T {
	if plain, ok := x.Interface().([]T); ok && x.Type().Elem().Kind() != reflect.Interface {
		return plain
	}
	out := make([]T, x.Len())
	for i := range out {
		out[i] = read(x.Index(i))
	}
	return out
}

// withNA returns xs with NA for each other NaN. It never changes xs, and shares it where it can.
func withNA(xs []float64) []float64 {
	unmarked := func(x float64) bool { return math.IsNaN(x) && !value.IsNAReal(x) }
	if !slices.ContainsFunc(xs, unmarked) {
		return xs
	}
	return value.Map(xs, func(x float64) float64 {
		if math.IsNaN(x) {
			return value.NAReal
		}
		return x
	})
}

// Overlay encodes a record that was decoded from old, and keeps the fields that a user has added to old.
func Overlay[R Record](old value.Value, r R) value.Value {
	fresh := Encode(r).(*value.List)
	fields := value.Fields(fresh)
	for _, f := range value.Fields(old.(*value.List)) {
		if !slices.Contains(value.Names(fresh), f.Name) {
			fields = append(fields, f)
		}
	}
	return value.Record(fields...).Classed(value.OldClass(old)...)
}

// isAbsent reports whether x is a nil pointer or a nil value.
func isAbsent(x reflect.Value) bool {
	return (x.Kind() == reflect.Pointer || x.Kind() == reflect.Interface) && x.IsNil()
}
