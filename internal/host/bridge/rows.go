package bridge

import (
	"reflect"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

const (
	// rowKey names the name or the time of a row.
	rowKey = "_row"
	// valueKey names the one column of a series or a vector.
	valueKey = "value"
)

func isSeries(v value.Value) bool {
	return value.IsAtomic(v) && (value.Inherits(v, "ts") || value.Inherits(v, "zoo"))
}

// table returns v with named columns, if it is a series or a named vector, and
// the name or the time of each row, or nil.
func (c Converter) table(v value.Value) (rows, labels value.Value) {
	switch {
	case isSeries(v):
		labels = c.Times(v)
	case value.IsFrame(v):
		if value.HasAutoRowNames(v) {
			return v, nil
		}
		return v, value.New(value.RowNames(v))
	case value.IsMatrix(v) && value.RowNames(v) != nil:
		return v, value.New(value.RowNames(v))
	case value.Names(v) == nil:
		return v, nil
	case value.IsAtomic(v):
		return value.FrameOf(value.F(valueKey, value.Without(v, "names", "dim", "dimnames"))),
			value.New(value.Names(v))
	default:
		return v, value.New(value.Names(v))
	}
	n, cols := value.Shape(v)
	names := value.ColNames(v)
	if names == nil {
		names = value.ExpandedNames(valueKey, v)
	}
	cells := value.Bare(v.(value.Vector))
	value.SetMatrix(cells, n, cols, nil, names)
	return cells, labels
}

// wantsRow reports whether t is a struct with a field for the row's name or time.
func (c Converter) wantsRow(t reflect.Type) bool {
	if !c.isRecord(t) {
		return false
	}
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return slices.ContainsFunc(fieldsOf(t), func(f field) bool { return f.row })
}

// rowLabel converts a quarter or a month, and any time that is wanted as text, for a field of type t.
func (c Converter) rowLabel(label value.Value, t reflect.Type) value.Value {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch {
	case t.Kind() == reflect.String:
		return c.Host.Invoke("as.character", label)
	case t == timeType && value.IsObject(label):
		return c.Host.Invoke("as.Date", label)
	}
	return label
}
