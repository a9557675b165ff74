// Package record turns a tagged struct into the plain list that users see and
// store, and reads such a list back with checks.
//
//	type Test struct {
//		Statistic float64   `field:"statistic"`
//		Rows      []int     `field:"sample,rows"`
//		Path      []float64 `field:"path" len:"sample"`
//		Search    *Search   `field:"search,omit"`
//	}
//
// A field may be a number, a text, a bool, a slice of those, a struct or a slice
// of structs, a Named, a Matrix, an Array, a Frame, or a value.Value, which is kept as it is. The
// fields of an embedded struct count as the outer one's. NaN is stored as NA.
// A struct whose class ends in "data.frame" is one, with its fields as columns.
//
// The options of a tag are:
//
//	omit    a zero or nil field is left out of the list
//	null    a zero or nil field is stored as NULL
//	late    lists from an earlier release lack the field; it is then zero
//	flat    the fields of this struct count as the outer one's, with its name for each * in theirs
//	attr    the field is an attribute of the list
//	double  whole numbers are stored as doubles, as R has them
//	rows    positions count from 0 in Go, and from 1 in the list
//
// The tag len is a number, or the name of a field that must be as long.
//
// Decoding shares the numbers of the list, so it is cheap, and a record must not write to them.
package record

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Record is a struct that stands for a class of results.
type Record interface {
	// Class is the class attribute. That of a zero record names what an argument must inherit.
	Class() []string
	// Origin completes "this is not …", as in "a fit from ardl()".
	Origin() string
}

// Opener is a struct that has more to check, or to rebuild, once its fields are read.
type Opener interface{ Open(r Reader) }

// Reader is the call for which a record is decoded.
type Reader struct {
	*eval.Call
	List   value.Value // the whole result
	origin string
}

// Need fails unless ok, and blames a field.
func (r Reader) Need(ok bool, field string) {
	if !ok {
		panic(Damaged(r.origin, field))
	}
}

// Damaged is the error for a result whose field is missing or wrong.
func Damaged(origin, field string) *value.Error {
	return value.Errorf("this is not %s, or it was changed: its field %s is missing or wrong; compute it again",
		origin, field)
}

// field is what the tags say about one field of a struct.
type field struct {
	name, length                         string
	index                                []int
	omit, null, late, attr, double, rows bool
}

var plans sync.Map // from the type of a struct to its []field

func fieldsOf(t reflect.Type) []field {
	if known, ok := plans.Load(t); ok {
		return known.([]field)
	}
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		tag, tagged := f.Tag.Lookup("field")
		if !tagged {
			continue
		}
		name, options, _ := strings.Cut(tag, ",")
		has := func(option string) bool { return strings.Contains(options, option) }
		if has("flat") {
			for _, inner := range fieldsOf(f.Type) {
				inner.name = strings.ReplaceAll(inner.name, "*", name)
				inner.index = slices.Concat(f.Index, inner.index)
				fields = append(fields, inner)
			}
			continue
		}
		fields = append(fields, field{
			name: name, length: f.Tag.Get("len"), index: f.Index,
			omit: has("omit"), null: has("null"), late: has("late"),
			attr: has("attr"), double: has("double"), rows: has("rows"),
		})
	}
	plans.Store(t, fields)
	return fields
}

// shaped is a type with a form of its own in a list.
type shaped interface {
	encode(f field) value.Value
}

// reshaped is a pointer to a shaped type.
type reshaped interface {
	decode(r Reader, v value.Value, f field)
}

var valueType = reflect.TypeFor[value.Value]()

// Within is a record that other results may keep inside them, and stand for.
type Within interface {
	// Within returns the list to decode: the one inside, or else the given one.
	Within(list value.Value) value.Value
}
