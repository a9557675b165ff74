package bridge

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// StableJSON writes v in a shape that depends on its type, and not on its length or its names' values.
func (c Converter) StableJSON(v value.Value) []byte {
	c.checkExpanded(v)
	w := &stableWriter{Converter: c}
	w.value(v, 0)
	return w.out
}

type stableWriter struct {
	Converter
	out []byte
}

func (w *stableWriter) value(v value.Value, depth int) {
	value.CheckDepth(depth)
	switch v := v.(type) {
	case *value.Language:
		w.out = appendPlain(w.out, ast.Deparse(v.Expr))
	case value.Vector:
		w.vector(v, depth)
	default:
		w.out = w.appendJSON(w.out, v, depth) // NULL, or the error for a function
	}
}

func (w *stableWriter) vector(v value.Value, depth int) {
	if value.IsFrame(v) || isSeries(v) || value.IsMatrix(v) && value.ColNames(v) != nil {
		w.rows(v, depth)
		return
	}
	n, at, names := w.parts(v)
	if value.IsMatrix(v) {
		w.items(n, nil, func(i int) { w.value(at(i), depth+1) })
		return
	}
	if names == nil && value.GetAttr(v, "names") != nil { // a named vector that is empty is still an object
		names = []string{}
	}
	w.items(n, keys(names), func(i int) { w.element(at(i), v, depth) })
}

// rows writes a table as an array of objects.
func (w *stableWriter) rows(v value.Value, depth int) {
	table, labels := w.table(v)
	names := value.ColNames(table)
	first := 0
	if labels != nil {
		names = append([]string{rowKey}, names...)
		first = 1
	}
	names = keys(append([]string{}, names...))
	n, at, _ := w.parts(table)
	w.items(n, nil, func(i int) {
		row := at(i).(value.Vector)
		w.items(len(names), names, func(j int) {
			switch {
			case j < first:
				w.element(value.Take(labels.(value.Vector), []int{i}), labels, depth)
			case value.IsFrame(table):
				w.element(row.At(j-first), table.(*value.List).Data[j-first], depth)
			default:
				w.element(row.At(j-first), table, depth)
			}
		})
	})
}

// element writes a part of whole: a scalar if whole is a plain vector, and else a value of its own.
func (w *stableWriter) element(part, whole value.Value, depth int) {
	if !value.IsAtomic(whole) || value.IsMatrix(part) {
		w.value(part, depth+1)
		return
	}
	part = value.Without(part, "names")
	w.out = w.appendScalar(w.out, part, naturalType(part))
}

// items writes an array, or with keys an object.
func (w *stableWriter) items(n int, keys []string, write func(i int)) {
	brackets := "[]"
	if keys != nil {
		brackets = "{}"
	}
	w.out = append(w.out, brackets[0])
	for i := range n {
		w.Host.NextPart()
		value.Check(work.Reserve(w.Host.Context(), float64(len(w.out))))
		if i > 0 {
			w.out = append(w.out, ',')
		}
		if keys != nil {
			w.out = append(appendPlain(w.out, keys[i]), ':')
		}
		write(i)
	}
	w.out = append(w.out, brackets[1])
}

// keys makes names distinct, so that an object loses no value: a
// missing one is its position, and a repeat gets a number.
func keys(names []string) []string {
	names = slices.Clone(names)
	for i, name := range names {
		if name == "" || name == value.NAString {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	return value.MakeUnique(names, ".")
}
