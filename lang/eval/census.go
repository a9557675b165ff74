package eval

import (
	"reflect"
	"strings"
	"unsafe"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A census adds up the memory that a thread can reach. What is shared counts once.
type census struct {
	t      *Thread
	bytes  float64
	values []value.Value // still to visit
	frames []*frame
	// blocks has the bytes counted so far from each address.
	blocks map[unsafe.Pointer]int
}

// smallBlock is the size up to which counting a block again is better than remembering it.
const smallBlock = 256

// census measures the variables, the calls in progress, the
// options, the attached data and the builtins' states.
func (t *Thread) census() float64 {
	t.spares = value.Spares{}
	c := &census{t: t, blocks: map[unsafe.Pointer]int{}}
	for _, sym := range t.symbols {
		c.bytes += float64(int(unsafe.Sizeof(*sym)) + len(sym.name))
		c.add(sym.global.v)
	}
	for f := t.frame; f != nil; f = f.outer {
		c.frame(f)
	}
	for _, v := range t.memory.held {
		c.add(v)
	}
	for _, v := range t.options {
		c.add(v)
	}
	for _, a := range t.attached {
		c.add(a.items)
	}
	for _, s := range t.states {
		c.state(reflect.ValueOf(s))
	}
	for _, sink := range t.sinks {
		c.state(reflect.ValueOf(&sink).Elem())
	}
	for visits := 1; len(c.values)+len(c.frames) > 0; visits++ {
		if visits%stepsPerCheck == 0 {
			t.Poll()
		}
		if len(c.values) > 0 {
			c.visit(takeLast(&c.values))
		} else {
			c.variables(takeLast(&c.frames))
		}
	}
	return c.bytes
}

func takeLast[T any](stack *[]T) T {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

// block counts the bytes from an address, and reports whether any of them are new.
func (c *census) block(start unsafe.Pointer, bytes int) bool {
	counted := c.blocks[start]
	if bytes <= counted {
		return false
	}
	c.blocks[start] = bytes
	c.bytes += float64(bytes - counted)
	return true
}

func (c *census) add(v value.Value) {
	switch {
	case v == nil || v == value.Null:
	case v.Kind() < value.KindList && len(v.Attrs()) == 0:
		c.visit(v)
	default:
		c.values = append(c.values, v)
	}
}

func (c *census) visit(v value.Value) {
	if attrs := v.Attrs(); len(attrs) > 0 &&
		c.block(unsafe.Pointer(&attrs[0]), len(attrs)*int(unsafe.Sizeof(attrs[0]))) {
		c.bytes += value.ExtentSize(v)
		for _, attr := range attrs {
			c.add(attr.Value)
		}
	}
	switch v := v.(type) {
	case *value.Logical:
		countElements(c, v)
	case *value.Integer:
		countElements(c, v)
	case *value.Double:
		countElements(c, v)
	case *value.Complex:
		countElements(c, v)
	case *value.Character:
		if countElements(c, v) {
			for _, text := range v.Data {
				c.text(text)
			}
		}
	case *value.List:
		if len(v.Data) > 0 &&
			c.block(unsafe.Pointer(&v.Data[0]), value.HeaderSize+len(v.Data)*v.Kind().Size()) {
			var previous value.Value
			for _, item := range v.Data {
				if item != previous { // as rep leaves them
					c.add(item)
				}
				previous = item
			}
		}
	case *value.Language:
		c.code(v.Expr)
		if f, ok := v.Scope.(*frame); ok && c.t.frameOf(f) == f {
			c.frame(f)
		}
	case *closure:
		c.bytes += value.HeaderSize
		if v.t == c.t {
			c.frame(v.scope)
		}
	}
}

// countElements reports whether the elements of v are new to the census.
func countElements[T any](c *census, v *value.Vec[T]) bool {
	bytes := value.HeaderSize + len(v.Data)*v.Kind().Size()
	if bytes <= smallBlock {
		c.bytes += float64(bytes)
		return true
	}
	return c.block(unsafe.Pointer(&v.Data[0]), bytes)
}

func (c *census) text(s string) {
	if len(s) <= smallBlock {
		c.bytes += float64(len(s))
	} else {
		c.block(unsafe.Pointer(unsafe.StringData(s)), len(s))
	}
}

// code counts an expression that is held as a value.
func (c *census) code(e ast.Expr) {
	const nodeSize = 80
	ast.Walk(e, func(e ast.Expr) bool {
		switch e := e.(type) {
		case *ast.Call:
			return c.block(unsafe.Pointer(e), nodeSize*(1+len(e.Args)))
		case *ast.String:
			c.text(e.Value)
		case *ast.Name:
			c.text(e.Name)
		}
		return true
	})
}

func (c *census) frame(f *frame) {
	if f == nil {
		return
	}
	size := int(unsafe.Sizeof(*f)) + (len(f.slots)+len(f.args))*int(unsafe.Sizeof(actual{}))
	if c.block(unsafe.Pointer(f), size) {
		c.frames = append(c.frames, f)
	}
}

func (c *census) variables(f *frame) {
	c.frame(f.parent)
	c.frame(f.caller) // Go keeps it for as long as f
	for i := range f.slots {
		c.add(f.slots[i].v)
	}
	for i := range f.args {
		c.add(f.args[i].v)
		c.frame(f.args[i].from)
	}
	if f.rare != nil {
		c.add(f.rare.data)
		for _, b := range f.rare.named {
			c.bytes += float64(unsafe.Sizeof(*b))
			c.add(b.v)
		}
	}
}

// state counts a Go value that builtins keep, such as an open chart. It follows
// only pointers to this module's own types, since others may lead to what the
// host or other threads are using.
func (c *census) state(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface:
		c.state(v.Elem())
	case reflect.Pointer:
		if !v.IsNil() && isStateType(v.Type().Elem()) &&
			c.block(v.UnsafePointer(), int(v.Type().Elem().Size())) {
			c.state(v.Elem())
		}
	case reflect.Struct:
		for i := range v.NumField() {
			c.state(v.Field(i))
		}
	case reflect.String:
		c.text(v.String())
	case reflect.Slice:
		item := v.Type().Elem()
		if c.block(v.UnsafePointer(), v.Len()*int(item.Size())) && item.Kind() > reflect.Complex128 {
			for i := range v.Len() {
				c.state(v.Index(i))
			}
		}
	case reflect.Map:
		if c.block(v.UnsafePointer(), v.Len()*int(v.Type().Key().Size()+v.Type().Elem().Size())) {
			for key, item := range v.Seq2() {
				c.state(key)
				c.state(item)
			}
		}
	}
}

func isStateType(t reflect.Type) bool {
	evaluator := reflect.TypeFor[Thread]().PkgPath()
	return t.PkgPath() != evaluator &&
		strings.HasPrefix(t.PkgPath(), strings.TrimSuffix(evaluator, "lang/eval"))
}
