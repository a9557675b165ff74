package rdata

import (
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

type writer struct {
	ctx         context.Context
	w           io.Writer
	buf         []byte
	symbols     map[string]int // the reference of each one written
	depth       int
	hasFunction bool
}

func (w *writer) flush() {
	value.Check(w.ctx.Err())
	value.Must(w.w.Write(w.buf))
	w.buf = w.buf[:0]
}

func (w *writer) ints(xs ...int) {
	for _, x := range xs {
		w.buf = binary.BigEndian.AppendUint32(w.buf, uint32(x))
	}
	if len(w.buf) > 1<<16 {
		w.flush()
	}
}

func (w *writer) float(x float64) {
	bits := math.Float64bits(x)
	w.ints(int(bits>>32), int(uint32(bits)))
}

func (w *writer) string(s string) {
	if s == value.NAString {
		w.ints(typeString, -1)
		return
	}
	w.ints(typeString|flagUTF8, len(s))
	w.buf = append(w.buf, s...)
}

func (w *writer) symbol(name string) {
	switch index, known := w.symbols[name]; {
	case name == "":
		w.ints(typeMissing)
	case known:
		w.ints(typeReference, index)
	default:
		w.symbols[name] = len(w.symbols) + 1
		w.ints(typeSymbol)
		w.string(name)
	}
}

// enter keeps to a depth that the reader accepts, which counts a name as a level more.
func (w *writer) enter() {
	w.depth++
	if w.depth >= maxDepth {
		value.Check(errTooDeep)
	}
}

func attrFlags(attrs []value.Attr) int {
	switch {
	case len(attrs) == 0:
		return 0
	case slices.ContainsFunc(attrs, func(a value.Attr) bool { return a.Name == "class" }):
		return flagAttrs | flagObject
	}
	return flagAttrs
}

func (w *writer) attrs(attrs []value.Attr) {
	if len(attrs) > 0 {
		w.enter()
		w.fields(attrs)
		w.depth--
	}
}

// cell starts one cell of a pair list.
func (w *writer) cell(tag string) {
	if tag == "" {
		w.ints(typePair)
		return
	}
	w.ints(typePair | flagTag)
	w.symbol(tag)
}

func (w *writer) fields(fields []value.Field) {
	for _, f := range fields {
		w.cell(f.Name)
		w.item(f.Value)
	}
	w.ints(typeNull)
}

func vector[T any](w *writer, itemType int, v *value.Vec[T], write func(T)) {
	w.ints(itemType|attrFlags(v.Attrs()), v.Len())
	for _, x := range v.Data {
		write(x)
	}
	w.attrs(v.Attrs())
}

func (w *writer) item(v value.Value) {
	w.enter()
	defer func() { w.depth-- }()
	switch v := v.(type) {
	case *value.Logical:
		vector(w, typeLogical, v, func(x value.Bool) { w.ints([...]int{int(value.NAInt), 0, 1}[x+1]) })
	case *value.Integer:
		vector(w, typeInteger, v, func(x int32) { w.ints(int(x)) })
	case *value.Double:
		vector(w, typeDouble, v, w.float)
	case *value.Complex:
		vector(w, typeComplex, v, func(z complex128) {
			w.float(real(z))
			w.float(imag(z))
		})
	case *value.Character:
		vector(w, typeText, v, w.string)
	case *value.List:
		vector(w, typeList, v, w.item)
	case *value.Language:
		w.language(v)
	case value.Function:
		w.function(v)
	case globalEnvironment:
		w.ints(typeGlobalEnv)
	default:
		w.ints(typeNull)
	}
}
