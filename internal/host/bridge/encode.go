// Package bridge converts between Go values and the values of the language.
//
//	encode.go    from Go
//	decode.go    into Go
//	json.go      into JSON, shaped by the data
//	stable.go    into JSON, shaped by the type alone
//	readjson.go  from JSON
//	rows.go      tables and series, row by row
//
// Like lang/value, it reports a failure with panic(value.Errorf(...)).
package bridge

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"gonum.org/v1/gonum/mat"
)

// A Converter converts within the limits of a host.
type Converter struct {
	Host *eval.Thread
	// Times gives the time of each row of a dated series.
	Times func(series value.Value) value.Value
	// Opaque is the Go type that holds a value as it is, and Wrap and Unwrap convert to and from it.
	Opaque reflect.Type
	Wrap   func(value.Value) any
	Unwrap func(any) value.Value
}

var (
	timeType   = reflect.TypeFor[time.Time]()
	denseType  = reflect.TypeFor[mat.Dense]()
	matrixType = reflect.TypeFor[mat.Matrix]()
)

// scalarKind is the kind of vector whose elements a Go type stands for, or KindNull.
func scalarKind(t reflect.Type) value.Kind {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch k := t.Kind(); {
	case k == reflect.Bool:
		return value.KindLogical
	case k >= reflect.Int && k <= reflect.Uint64:
		return value.KindInteger
	case k == reflect.Float32, k == reflect.Float64, t == timeType:
		return value.KindDouble
	case k == reflect.String:
		return value.KindCharacter
	}
	return value.KindNull
}

// A field is an exported field of a struct, under its name in the language.
type field struct {
	reflect.StructField
	name string
	row  bool // in Decode it takes the row's name or time
}

func fieldsOf(t reflect.Type) (fields []field) {
	for _, f := range reflect.VisibleFields(t) {
		name, option, _ := strings.Cut(f.Tag.Get("tsl"), ",")
		if !f.IsExported() || name == "-" || f.Anonymous && scalarKind(f.Type) == value.KindNull {
			continue
		}
		if name == "" {
			name = f.Name
		}
		fields = append(fields, field{f, name, option == "row"})
	}
	return fields
}

func (f field) of(v reflect.Value) reflect.Value {
	return value.Must(reflect.Indirect(v).FieldByIndexErr(f.Index))
}

func (c Converter) isRecord(t reflect.Type) bool {
	if t.Implements(matrixType) {
		return false
	}
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && t != timeType && t != c.Opaque && t != denseType && !isNullable(t)
}

// Encode copies a Go value.
func (c Converter) Encode(v reflect.Value) value.Value { return c.encode(v, 0) }

func (c Converter) encode(v reflect.Value, depth int) value.Value {
	value.CheckDepth(depth)
	if !v.IsValid() {
		return value.Null
	}
	switch t := v.Type(); {
	case t == c.Opaque:
		return c.Unwrap(v.Interface())
	case scalarKind(t) != value.KindNull || isNullable(t):
		return c.sequence(t, 1, func(int) reflect.Value { return v }, depth)
	case (t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface) && v.IsNil():
		return value.Null
	case t == denseType:
		dense := v.Interface().(mat.Dense)
		return c.encode(reflect.ValueOf(&dense), depth)
	case t.Implements(matrixType):
		m := v.Interface().(mat.Matrix)
		rows, cols := m.Dims()
		c.Host.Reserve(rows*cols, 8)
		return value.MatrixOf(rows, cols, nil, nil, func(i, j int) float64 { return missingIfNaN(m.At(i, j)) })
	case t.Kind() == reflect.Pointer, t.Kind() == reflect.Interface:
		return c.encode(v.Elem(), depth+1)
	case t.Kind() == reflect.Slice, t.Kind() == reflect.Array:
		if c.isRecord(t.Elem()) {
			return c.frame(v, depth)
		}
		return c.sequence(t.Elem(), v.Len(), v.Index, depth)
	case t.Kind() == reflect.Map && t.Key().Kind() == reflect.String:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		out := c.sequence(t.Elem(), len(keys), func(i int) reflect.Value { return v.MapIndex(keys[i]) }, depth)
		value.SetNames(out, value.Map(keys, func(key reflect.Value) string {
			return checkedText(key.String())
		}))
		return out
	case t.Kind() == reflect.Struct:
		return value.Record(value.Map(fieldsOf(t), func(f field) value.Field {
			return value.F(f.name, c.encode(f.of(v), depth+1))
		})...)
	}
	panic(value.Errorf("a Go %s has no form in tsl; give numbers, text, dates, or slices, "+
		"maps and structs of them", v.Type()))
}

func (c Converter) frame(rows reflect.Value, depth int) value.Value {
	t := rows.Type().Elem()
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return value.FrameOf(value.Map(fieldsOf(t), func(f field) value.Field {
		return value.F(f.name, c.sequence(f.Type, rows.Len(), func(i int) reflect.Value {
			if row := rows.Index(i); row.Kind() == reflect.Pointer && row.IsNil() {
				panic(value.Errorf("row %d is nil", i+1))
			}
			return f.of(rows.Index(i))
		}, depth))
	})...)
}

// sequence makes a vector of n Go values of one type, or a list unless they are scalars.
func (c Converter) sequence(t reflect.Type, n int, at func(int) reflect.Value, depth int) value.Vector {
	if isNullable(t) {
		return c.sequence(nullableType(t), n, func(i int) reflect.Value { return nullableValue(at(i)) }, depth)
	}
	kind := scalarKind(t)
	switch kind {
	case value.KindNull:
		items := value.Make[value.Value](c.Host, n)
		for i := range n {
			items.Data[i] = c.encode(at(i), depth+1)
		}
		return items
	case value.KindCharacter:
		texts := value.MakeNA(c.Host, kind, n).(*value.Character)
		for i := range n {
			if v := reflect.Indirect(at(i)); v.IsValid() {
				c.Host.Reserve(1, v.Len())
				texts.Data[i] = checkedText(v.String())
			}
		}
		return texts
	}
	numbers := value.Make[float64](c.Host, n)
	for i := range n {
		numbers.Data[i] = number(reflect.Indirect(at(i)))
		if math.Abs(numbers.Data[i]) > math.MaxInt32 {
			kind = value.KindDouble
		}
	}
	if t == timeType || t == reflect.PointerTo(timeType) {
		numbers.Classed("Date")
		c.warnOfClock(n, at)
	}
	return value.Coerce(c.Host, numbers, kind)
}

// warnOfClock warns of the first of n times that is not a midnight.
func (c Converter) warnOfClock(n int, at func(int) reflect.Value) {
	for i := range n {
		v := reflect.Indirect(at(i))
		if !v.IsValid() {
			continue
		}
		moment := v.Interface().(time.Time)
		if hour, minute, second := moment.Clock(); hour+minute+second+moment.Nanosecond() > 0 {
			c.Host.Warnf("a Date has no time of day, so %s keeps only its date",
				moment.Format(time.RFC3339Nano))
			return
		}
	}
}

// isNullable reports whether t is sql.NullFloat64, sql.Null[T] or the like, or a
// pointer to one. Each holds its value, and then the field Valid.
func isNullable(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() == "database/sql" && t.Kind() == reflect.Struct && strings.HasPrefix(t.Name(), "Null")
}

// nullableType is the type of what a nullable holds.
func nullableType(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Field(0).Type
}

// nullableValue is what a nullable holds, or else the zero reflect.Value, which is NA.
func nullableValue(v reflect.Value) reflect.Value {
	v = reflect.Indirect(v)
	if v.IsValid() && v.Field(1).Bool() {
		return v.Field(0)
	}
	return reflect.Value{}
}

func number(v reflect.Value) float64 {
	const exact = 1 << 53
	switch {
	case !v.IsValid():
		return value.NAReal
	case v.CanFloat():
		return missingIfNaN(v.Float())
	case v.Kind() == reflect.Bool:
		return float64(value.ToBool(v.Bool()))
	case v.Type() == timeType:
		return value.DayOf(v.Interface().(time.Time))
	case v.CanInt() && v.Int() >= -exact && v.Int() <= exact:
		return float64(v.Int())
	case v.CanUint() && v.Uint() <= exact:
		return float64(v.Uint())
	}
	panic(value.Errorf("the integer %v is too large to keep exactly; convert it to float64 or to text", v))
}

func missingIfNaN(x float64) float64 {
	if math.IsNaN(x) {
		return value.NAReal
	}
	return x
}

func checkedText(s string) string {
	if !utf8.ValidString(s) || strings.Contains(s, "\x00") {
		panic(value.Errorf("the text %q must be UTF-8, with no NUL", s))
	}
	return s
}
