package bridge

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
	"gonum.org/v1/gonum/mat"
)

// Decode copies v into dst, which must be settable. Errors call v by name.
func (c Converter) Decode(v value.Value, dst reflect.Value, name string) {
	if dst.Type() != c.Opaque {
		c.checkExpanded(v)
	}
	c.decode(v, dst, &path{name: name}, 0)
}

// checkExpanded refuses a value whose copy, in which no part is shared, would pass the memory limit.
func (c Converter) checkExpanded(v value.Value) {
	value.Check(work.Reserve(c.Host.Context(), value.ExpandedSize(v)))
}

// A path says where a value lies within another, for errors.
type path struct {
	parent *path
	name   string
	index  int         // from 1, if there is no name
	row    value.Value // the name or time, if this is a row that has one
}

func (p *path) String() string {
	switch {
	case p.parent == nil:
		return p.name
	case p.name != "":
		return p.parent.String() + "$" + p.name
	}
	return fmt.Sprintf("%s[%d]", p.parent, p.index)
}

func (p *path) refuse(what string, t reflect.Type) *value.Error {
	return value.Errorf("%s is %s, which does not fit a Go %s", p, what, t)
}

// parts lists the rows of a frame or a matrix, or the elements of a vector, with their names.
func (c Converter) parts(v value.Value) (n int, at func(int) value.Value, names []string) {
	rows, _ := value.Shape(v)
	switch {
	case value.IsFrame(v):
		return rows, func(i int) value.Value {
			return value.New(value.Map(v.(*value.List).Data, func(column value.Value) value.Value {
				if cell := value.TakeRows(c.Host, column, []int{i}); cell.Kind() != value.KindList ||
					value.IsFrame(cell) {
					return cell
				}
				return column.(*value.List).Data[i]
			})).Named(value.Names(v)...)
		}, nil
	case value.IsMatrix(v):
		return rows, func(i int) value.Value {
			row := value.Bare(value.TakeRows(c.Host, value.Without(v, "class"), []int{i}).(value.Vector))
			value.SetNames(row, value.ColNames(v))
			return row
		}, value.DimNames(v, 0)
	}
	vec := value.AsVector(v)
	return v.Len(), func(i int) value.Value {
		item := vec.At(i)
		if vec.Kind() != value.KindList {
			value.KeepElementClass(item.(value.Vector), v)
		}
		return item
	}, value.Names(v)
}

// named is parts for a destination with names, which takes the columns of a frame.
func (c Converter) named(
	v value.Value, t reflect.Type, where *path,
) (at func(int) value.Value, names []string) {
	if value.IsFrame(v) {
		return v.(value.Vector).At, value.Names(v)
	}
	n, at, names := c.parts(v)
	if n > 0 && names == nil {
		panic(where.refuse(value.Describe(v)+" without names", t))
	}
	return at, names
}

func (c Converter) decode(v value.Value, dst reflect.Value, where *path, depth int) {
	value.CheckDepth(depth)
	c.Host.NextPart()
	t := dst.Type()
	if code, ok := v.(*value.Language); ok && t != c.Opaque {
		v = value.Str(ast.Deparse(code.Expr))
	}
	switch k := t.Kind(); {
	case t == c.Opaque:
		dst.Set(reflect.ValueOf(c.Wrap(v)))
	case v.Kind() == value.KindFunction || v.Kind() == value.KindComplex:
		panic(where.refuse(value.Describe(v), t))
	case t == denseType:
		dst.Set(reflect.ValueOf(c.dense(v, where)).Elem())
	case t == matrixType:
		dst.Set(reflect.ValueOf(c.dense(v, where)))
	case (k == reflect.Pointer || k == reflect.Interface) && (v == value.Null ||
		isMissing(v) && k == reflect.Interface || isMissing(v) && scalarKind(t) != value.KindNull):
		dst.SetZero()
	case k == reflect.Pointer:
		dst.Set(reflect.New(t.Elem()))
		c.decode(v, dst.Elem(), where, depth+1)
	case k == reflect.Interface && t.NumMethod() == 0:
		natural := reflect.New(naturalType(v)).Elem()
		c.decode(v, natural, where, depth+1)
		dst.Set(natural)
	case scalarKind(t) != value.KindNull:
		c.scalar(v, dst, where)
	case k == reflect.Slice || k == reflect.Array:
		c.slice(v, dst, where, depth)
	case k == reflect.Map && t.Key().Kind() == reflect.String:
		at, names := c.named(v, t, where)
		dst.Set(reflect.MakeMapWithSize(t, len(names)))
		for i, name := range names {
			item := reflect.New(t.Elem()).Elem()
			c.decode(at(i), item, &path{parent: where, name: name, index: i + 1}, depth+1)
			dst.SetMapIndex(reflect.ValueOf(name).Convert(t.Key()), item)
			if dst.Len() <= i {
				panic(value.Errorf("%s repeats the name %q, so a map would lose a value", where, name))
			}
		}
	case k == reflect.Struct:
		c.record(v, dst, where, depth)
	default:
		panic(where.refuse(value.Describe(v), t))
	}
}

func isMissing(v value.Value) bool {
	return value.IsAtomic(v) && v.Len() == 1 && v.(value.Vector).IsNA(0)
}

// naturalType is what v becomes in an empty interface.
func naturalType(v value.Value) reflect.Type {
	names := value.Names(v)
	switch {
	case value.IsFrame(v) || value.IsMatrix(v):
	case names != nil && !slices.Contains(names, "") &&
		len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names):
		return reflect.TypeFor[map[string]any]()
	case v.Len() != 1 || v.Kind() == value.KindList:
	case value.Inherits(v, "Date"):
		return timeType
	case value.IsFactor(v) || v.Kind() == value.KindCharacter:
		return reflect.TypeFor[string]()
	case v.Kind() == value.KindLogical:
		return reflect.TypeFor[bool]()
	case v.Kind() == value.KindInteger:
		return reflect.TypeFor[int]()
	default:
		return reflect.TypeFor[float64]()
	}
	return reflect.TypeFor[[]any]()
}

func (c Converter) slice(v value.Value, dst reflect.Value, where *path, depth int) {
	t := dst.Type()
	if scalarKind(t.Elem()) != value.KindNull && value.IsMatrix(v) {
		v = value.Without(v, "dim", "dimnames")
	}
	var labels value.Value
	if c.wantsRow(t.Elem()) {
		v, labels = c.table(v)
	}
	n, at, _ := c.parts(v)
	if t.Kind() == reflect.Slice {
		value.Check(work.Reserve(c.Host.Context(), float64(n)*float64(t.Elem().Size())))
		dst.Set(reflect.MakeSlice(t, n, n))
	} else if n != dst.Len() {
		panic(where.refuse(fmt.Sprintf("%d long", n), t))
	}
	if numbers, ok := v.(*value.Double); ok && t == reflect.TypeFor[[]float64]() {
		reflect.Copy(dst, reflect.ValueOf(numbers.Data))
		return
	}
	for i := range n {
		place := &path{parent: where, index: i + 1}
		if labels != nil {
			place.row = value.Take(labels.(value.Vector), []int{i})
		}
		c.decode(at(i), dst.Index(i), place, depth+1)
	}
}

// record fills a struct. A field that v lacks is an error, unless it can be nil.
func (c Converter) record(v value.Value, dst reflect.Value, where *path, depth int) {
	at, names := c.named(v, dst.Type(), where)
	for _, f := range fieldsOf(dst.Type()) {
		switch i, k := slices.Index(names, f.name), f.Type.Kind(); {
		case f.row && where.row != nil:
			c.decode(c.rowLabel(where.row, f.Type), f.of(dst), &path{parent: where, name: rowKey}, depth+1)
		case i >= 0:
			c.decode(at(i), f.of(dst), &path{parent: where, name: f.name}, depth+1)
		case k == reflect.Pointer || k == reflect.Interface:
			f.of(dst).SetZero()
		case f.row:
			panic(value.Errorf("%s has no name or time for the field %s; make that a pointer", where, f.Name))
		default:
			panic(value.Errorf("%s has no field %q%s", where, f.name, suggest.Hint(f.name, names)))
		}
	}
}

func (c Converter) dense(v value.Value, where *path) *mat.Dense {
	if value.IsFrame(v) {
		v = value.FrameMatrix(c.Host, v.(*value.List))
	}
	rows, cols := value.Shape(v)
	if !value.IsNumeric(v) || v.Len() == 0 || rows*cols != v.Len() {
		panic(where.refuse(fmt.Sprintf("%s of length %d", value.Describe(v), v.Len()), denseType))
	}
	return mat.DenseCopyOf(mat.NewDense(cols, rows, value.AsFloats(c.Host, v)).T())
}

func (c Converter) scalar(v value.Value, dst reflect.Value, where *path) {
	t := dst.Type()
	switch {
	case !value.IsAtomic(v) || v.Len() != 1:
		panic(where.refuse(fmt.Sprintf("%s of length %d", value.Describe(v), v.Len()), t))
	case isMissing(v) && dst.CanFloat():
		dst.SetFloat(math.NaN())
		return
	case isMissing(v):
		panic(value.Errorf("%s is NA, which does not fit a Go %s; use a pointer, or a float", where, t))
	case t.Kind() == reflect.String &&
		(v.Kind() == value.KindCharacter || value.IsFactor(v) || value.Inherits(v, "Date")):
		dst.SetString(value.AsStrings(c.Host, v)[0])
		return
	case !value.IsNumeric(v):
		panic(where.refuse(value.Describe(v), t))
	}
	x := value.AsFloats(c.Host, v)[0]
	whole := x == math.Trunc(x) && math.Abs(x) < 1<<63
	switch day, inCalendar := value.TimeOf(x); {
	case t == timeType && value.Inherits(v, "Date") && inCalendar:
		dst.Set(reflect.ValueOf(day))
	case t.Kind() == reflect.Bool && v.Kind() == value.KindLogical:
		dst.SetBool(x != 0)
	case dst.CanFloat() && !dst.OverflowFloat(x):
		dst.SetFloat(x)
	case dst.CanInt() && whole && !dst.OverflowInt(int64(x)):
		dst.SetInt(int64(x))
	case dst.CanUint() && whole && x >= 0 && !dst.OverflowUint(uint64(x)):
		dst.SetUint(uint64(x))
	default:
		panic(where.refuse(value.NumberText(x, value.TextDigits, 0), t))
	}
}
