package record

import (
	"math"
	"reflect"
	"strconv"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Decode reads a list into a new record. Users can edit such a list, so every
// field is checked, and a wrong one is an error that names it.
func Decode[T any, P interface {
	*T
	Record
}](c *eval.Call, list value.Value) P {
	r := P(new(T))
	Into(c, list, r)
	return r
}

// Into is Decode for a record that the caller has allocated.
func Into(c *eval.Call, list value.Value, r Record) {
	if within, ok := r.(Within); ok {
		list = within.Within(list)
	}
	Reader{c, list, r.Origin()}.decodeStruct(list, reflect.ValueOf(r).Elem())
}

func (r Reader) decodeStruct(list value.Value, x reflect.Value) {
	for _, f := range fieldsOf(x.Type()) {
		stored := value.Get(list, f.name)
		if f.attr {
			stored = value.Null
			if attr := value.GetAttr(list, f.name); attr != nil {
				stored = attr
			}
		}
		if stored == value.Null {
			r.Need(f.omit || f.null || f.late, f.name)
			continue
		}
		if f.length != "" {
			want, err := strconv.Atoi(f.length)
			if err != nil {
				want = value.Get(list, f.length).Len()
			}
			r.Need(stored.Len() == want, f.name)
		}
		r.decode(stored, x.FieldByIndex(f.index), f)
	}
	if opener, ok := x.Addr().Interface().(Opener); ok {
		opener.Open(r)
	}
}

func (r Reader) decode(stored value.Value, x reflect.Value, f field) {
	if x.Type().Implements(valueType) {
		r.Need(reflect.TypeOf(stored).AssignableTo(x.Type()), f.name)
		x.Set(reflect.ValueOf(stored))
		return
	}
	switch x.Kind() {
	case reflect.Pointer:
		x.Set(reflect.New(x.Type().Elem()))
		r.decode(stored, x.Elem(), f)
	case reflect.Struct:
		if own, ok := x.Addr().Interface().(reshaped); ok {
			own.decode(r, stored, f)
			return
		}
		r.Need(stored.Kind() == value.KindList, f.name)
		r.decodeStruct(stored, x)
	case reflect.Slice:
		r.decodeSlice(stored, x, f)
	default:
		r.Need(stored.Len() == 1, f.name)
		one := reflect.New(reflect.SliceOf(x.Type())).Elem()
		r.decodeSlice(stored, one, f)
		x.Set(one.Index(0))
	}
}

func (r Reader) decodeSlice(stored value.Value, x reflect.Value, f field) {
	switch x.Type().Elem().Kind() {
	case reflect.Float64:
		x.Set(reflect.ValueOf(r.numbers(stored, f)))
	case reflect.Int:
		fill(x, r.wholeNumbers(stored, f))
	case reflect.Bool:
		fill(x, value.Map(r.numbers(stored, f), func(x float64) bool { return x != 0 }))
	case reflect.String:
		r.Need(stored.Kind() == value.KindCharacter || value.IsFactor(stored), f.name)
		fill(x, value.AsStrings(r, stored))
	default:
		list, ok := stored.(*value.List)
		r.Need(ok, f.name)
		x.Set(reflect.MakeSlice(x.Type(), list.Len(), list.Len()))
		for i, item := range list.Data {
			r.decode(item, x.Index(i), f)
		}
	}
}

func (r Reader) numbers(stored value.Value, f field) []float64 {
	r.Need(value.IsNumeric(stored), f.name)
	return value.AsFloats(r, stored)
}

func (r Reader) wholeNumbers(stored value.Value, f field) []int {
	numbers := r.numbers(stored, f)
	r.Reserve(len(numbers), 8)
	whole := make([]int, len(numbers))
	for i, x := range numbers {
		if f.rows {
			x--
		}
		if x != math.Trunc(x) || math.Abs(x) > 1<<53 || f.rows && x < 0 {
			r.Need(false, f.name)
		}
		whole[i] = int(x)
	}
	return whole
}

// fill sets the slice x, whose elements may be of a named type.
func fill[T any](x reflect.Value, items []T) {
	if x.Type() == reflect.TypeOf(items) {
		x.Set(reflect.ValueOf(items))
		return
	}
	x.Set(reflect.MakeSlice(x.Type(), len(items), len(items)))
	for i, item := range items {
		x.Index(i).Set(reflect.ValueOf(item).Convert(x.Type().Elem()))
	}
}

// Field decodes one value, the field name of a result of some origin, into anything that may be a field.
func Field[T any](c *eval.Call, stored value.Value, origin, name string) T {
	var x T
	Reader{c, stored, origin}.decode(stored, reflect.ValueOf(&x).Elem(), field{name: name})
	return x
}
