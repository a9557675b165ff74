package rdata

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// omitted stands for an item that is not data.
type omitted struct {
	value.Value
	what string
}

func omit(what string) omitted { return omitted{value.Null, what} }

// pairs is a pair list. It stands for a list wherever data is wanted.
type pairs struct {
	value.Value
	fields []value.Field
}

type reader struct {
	ctx      context.Context
	rest     []byte
	size     int
	progress *work.Progress
	encoding string // of strings that name none
	refs     []value.Value
	depth    int
	skipping int     // above 0 inside code, which is only read past
	spent    float64 // bytes allocated so far
	steps    int
	object   string // being read, in a workspace
	warnings []string
}

func newReader(ctx context.Context, data []byte) *reader {
	r := &reader{ctx: ctx, rest: data}
	if string(r.bytes(2)) != "X\n" {
		r.damaged("it does not start as R's files do")
	}
	version := r.int()
	r.bytes(8)
	if version == 3 {
		r.encoding = string(r.bytes(r.length(1)))
	} else if version != 2 {
		panic(value.Errorf("the file has version %d of R's format; save it again with version = 3", version))
	}
	r.size = len(data)
	r.progress = work.NewProgress(ctx, "reading objects", float64(len(data)))
	return r
}

func (r *reader) damaged(format string, args ...any) {
	panic(value.Errorf("the file is damaged: %s; fetch or save it again", fmt.Sprintf(format, args...)))
}

// Reserve adds to the memory that the file has asked for so far.
func (r *reader) Reserve(count, size int) {
	r.spent += float64(count) * float64(size)
	r.steps++
	if count > 1024 || size > 1024 || r.steps%1024 == 0 {
		r.progress.Reach(float64(r.size - len(r.rest)))
		value.Check(r.ctx.Err())
		value.Check(work.Reserve(r.ctx, r.spent))
	}
}

// Warnf keeps the first few warnings.
func (r *reader) Warnf(format string, args ...any) {
	if r.skipping == 0 && len(r.warnings) < 10 {
		r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
	}
}

// Scipen completes value.Host.
func (*reader) Scipen() int { return 0 }

func (*reader) Spares() *value.Spares { return nil }

func (r *reader) bytes(n int) []byte {
	if n > len(r.rest) {
		value.Check(errCutShort)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) int() int { return int(int32(binary.BigEndian.Uint32(r.bytes(4)))) }

func (r *reader) float() float64 {
	if x := math.Float64frombits(binary.BigEndian.Uint64(r.bytes(8))); !value.IsNAReal(x) {
		return x
	}
	return value.NAReal
}

// length reads a count of elements, each of which takes at least size bytes of the file.
func (r *reader) length(size int) int {
	n := r.int()
	if n < 0 {
		r.damaged("a vector has a negative length, or over %d elements", value.MaxLength)
	}
	if n > len(r.rest)/size {
		value.Check(errCutShort)
	}
	return n
}

func elements[T any](r *reader, size int, read func() T) *value.Vec[T] {
	v := value.Make[T](r, r.length(size))
	for i := range v.Data {
		v.Data[i] = read()
	}
	return v
}

func (r *reader) enter() {
	const perItem = 64
	r.Reserve(1, perItem)
	r.depth++
	if r.depth > maxDepth {
		value.Check(errTooDeep)
	}
}

func (r *reader) item() value.Value { return r.itemWith(r.int()) }

func (r *reader) itemWith(flags int) value.Value {
	r.enter()
	defer func() { r.depth-- }()
	var v value.Vector
	switch flags & 0xFF {
	case typeNull:
		return value.Null
	case typeMissing:
		return value.FromExpr(nil)
	case typeSymbol:
		return r.remember(&value.Language{Expr: &ast.Name{Name: r.string()}})
	case typeReference:
		return r.reference(flags)
	case typePair, typeDots:
		fields, _ := r.cells(flags)
		return pairs{value.Null, fields}
	case typeCall:
		return r.call(r.cells(flags))
	case typeCompact:
		return r.compact()
	case typeLogical:
		v = elements(r, 4, func() value.Bool {
			if x := r.int(); x != int(value.NAInt) {
				return value.ToBool(x != 0)
			}
			return value.NABool
		})
	case typeInteger:
		v = elements(r, 4, func() int32 { return int32(r.int()) })
	case typeDouble:
		v = elements(r, 8, r.float)
	case typeComplex:
		v = elements(r, 16, func() complex128 { return complex(r.float(), r.float()) })
	case typeText:
		v = elements(r, 8, r.string)
	case typeList, typeExpression:
		v = elements(r, 4, r.item)
	default:
		return r.code(flags)
	}
	return r.finish(v, r.attrsIf(flags))
}

func (r *reader) remember(v value.Value) value.Value {
	r.refs = append(r.refs, v)
	return v
}

func (r *reader) reference(flags int) value.Value {
	index := flags >> 8
	if index == 0 {
		index = r.int()
	}
	if index < 1 || index > len(r.refs) {
		r.damaged("a reference leads nowhere")
	}
	return r.refs[index-1]
}

func (r *reader) string() string {
	flags := r.int()
	if flags&0xFF != typeString {
		r.damaged("a string is missing")
	}
	n := r.int()
	if n < 0 {
		return value.NAString
	}
	raw := r.bytes(n)
	r.Reserve(n, 1)
	var text string
	switch {
	case flags&flagLatin1 != 0:
		text = textenc.FromWestern(raw)
	case utf8.Valid(raw):
		text = string(raw)
	default:
		var err error
		if text, err = textenc.From(raw, r.encoding); err != nil {
			text = textenc.FromWestern(raw)
		}
	}
	return strings.ReplaceAll(text, "\x00", "")
}

func (r *reader) tag() string {
	if symbol, ok := r.item().(*value.Language); ok {
		if name, ok := symbol.Expr.(*ast.Name); ok {
			return name.Name
		}
	}
	return ""
}

// cells reads a pair list or a call, and walks its tail in a loop.
func (r *reader) cells(flags int) (fields []value.Field, attrs []value.Attr) {
	for {
		if own := r.attrsIf(flags); fields == nil {
			attrs = own
		}
		var field value.Field
		if flags&flagTag != 0 {
			field.Name = r.tag()
		}
		field.Value = r.item()
		fields = append(fields, field)
		flags = r.int()
		if flags&0xFF != typePair && flags&0xFF != typeCall {
			break
		}
	}
	if tail := r.itemWith(flags); tail != value.Null {
		fields = append(fields, value.Field{Value: tail})
	}
	return fields, attrs
}

func (r *reader) attrsIf(flags int) []value.Attr {
	if flags&flagAttrs == 0 {
		return nil
	}
	return r.attrs()
}

// attrs reads attributes. Those that only tie a value to R's memory, such as the
// environment of a formula, are dropped in silence.
func (r *reader) attrs() []value.Attr {
	list, _ := r.item().(pairs)
	seen := make(map[string]bool, len(list.fields))
	var attrs []value.Attr
	for _, a := range list.fields {
		left, isOmitted := a.Value.(omitted)
		if seen[a.Name] ||
			isOmitted && (a.Name == ".Environment" || a.Name == "srcfile" || left.what == aPointer) {
			continue
		}
		seen[a.Name], a.Value = true, r.data(a.Value, "attribute "+a.Name)
		if a.Value != value.Null {
			attrs = append(attrs, a)
		}
	}
	return attrs
}

// data makes a value of the language of an item that lies within another.
func (r *reader) data(v value.Value, part string) value.Value {
	switch v := v.(type) {
	case omitted:
		if r.object != "" {
			part += " in " + r.object
		}
		r.Warnf("%s is %s, and is read as NULL: tsl reads only data", part, v.what)
		return value.Null
	case pairs:
		var attrs []value.Attr
		if slices.ContainsFunc(v.fields, func(f value.Field) bool { return f.Name != "" }) {
			attrs = []value.Attr{
				value.F("names", value.New(value.Map(v.fields, func(f value.Field) string { return f.Name }))),
			}
		}
		return r.finish(value.New(value.Map(v.fields, func(f value.Field) value.Value { return f.Value })),
			attrs)
	}
	return v
}

// finish gives a vector its attributes, and makes data of the items of a list.
func (r *reader) finish(v value.Vector, attrs []value.Attr) value.Value {
	if r.skipping > 0 {
		return value.Null
	}
	done := value.WithAttrs(v, attrs).(value.Vector)
	if list, ok := done.(*value.List); ok {
		names, _ := value.GetAttr(list, "names").(*value.Character)
		for i, item := range list.Data {
			if item == value.Null || item.Kind() != value.KindNull {
				continue
			}
			part := "item " + strconv.Itoa(i+1)
			if names != nil && i < names.Len() && names.Data[i] != "" {
				part = "item " + names.Data[i]
			}
			list.Data[i] = r.data(item, part)
		}
	}
	r.check(done)
	return done
}

// compact expands a vector that R stores in a short form.
func (r *reader) compact() value.Value {
	info, _ := r.item().(pairs)
	state, attrs := r.item(), r.attrs()
	if r.skipping > 0 {
		return value.Null
	}
	class := ""
	if len(info.fields) > 0 {
		if symbol, ok := info.fields[0].Value.(*value.Language); ok {
			class = ast.Deparse(symbol.Expr)
		}
	}
	head := state
	if list, ok := state.(pairs); ok {
		head = list.fields[0].Value
	} else if list, ok := state.(*value.List); ok && list.Len() > 0 {
		head = list.Data[0]
	}
	v, isVector := head.(value.Vector)
	switch {
	case !isVector:
		r.damaged("a compact vector has no content")
	case class == "compact_intseq":
		v = sequence[int32](r, v)
	case class == "compact_realseq":
		v = sequence[float64](r, v)
	case class == "deferred_string" && value.IsNumeric(v):
		r.Reserve(v.Len(), 32)
		v = value.New(value.AsStrings(r, value.Bare(v)))
	case !strings.HasPrefix(class, "wrap_"):
		panic(value.Errorf("it holds a vector in the private form %q of an R package; "+
			"copy it in R with x[], and save it again", class))
	}
	return r.finish(v, attrs)
}

// sequence expands the state (length, start, step).
func sequence[T int32 | float64](r *reader, state value.Value) value.Vector {
	s, ok := state.(*value.Double)
	if !ok || s.Len() != 3 || !(s.Data[0] >= 0 && s.Data[0] <= value.MaxLength) {
		r.damaged("a compact vector has no proper length")
	}
	v := value.Make[T](r, int(s.Data[0]))
	for i := range v.Data {
		v.Data[i] = T(s.Data[1] + float64(i)*s.Data[2])
	}
	return v
}
