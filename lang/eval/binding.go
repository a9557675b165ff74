package eval

import (
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A tag says what a val or a binding holds.
type tag uint8

const (
	unset   tag = iota // no variable here: look further out
	absent             // a parameter with no argument and no default
	pending            // an argument that is not yet evaluated
	forcing            // one that is being evaluated
	boxed
	// A bare scalar, held in f. A logical or an integer NA stays boxed.
	logical
	integer
	double
)

type flag uint8

const (
	invisible flag = 1 << iota
	fresh          // nothing else can see the value, so it may be overwritten
	returning
	breaking
	skipping
	discarded
	leaving = returning | breaking | skipping
)

// val is the result of compiled code. With four fields in four words, Go keeps
// it in registers. A scalar's v is nil, or the same number boxed.
type val struct {
	v    value.Value
	f    float64
	t    tag
	flag flag
}

// code is a compiled expression.
type code func(*frame) val

var (
	nothing = val{v: value.Null, t: boxed, flag: invisible}
	yes, no = val{v: value.Flag(true), f: 1, t: logical}, val{v: value.Flag(false), t: logical}
)

func truth(b bool) val {
	if b {
		return val{f: 1, t: logical}
	}
	return val{t: logical}
}

func (r val) box() value.Value {
	if r.v != nil {
		return r.v
	}
	return r.boxScalar()
}

func (r val) boxScalar() value.Value {
	switch {
	case r.t == double:
		return value.Num(r.f)
	case r.t == integer:
		return value.Int(int(r.f))
	case r.f != 0:
		return yes.v
	}
	return no.v
}

// A scalarBox holds a bare scalar for code that will not keep it, so that boxing allocates nothing.
type scalarBox struct {
	double  *value.Double
	integer *value.Integer
}

// hold gives r as a value, which is good until the next hold.
func (s *scalarBox) hold(r val) value.Value {
	switch {
	case r.v != nil || r.t == logical:
		return r.box()
	case r.t == double:
		return s.holdDouble(r.f)
	case s.integer == nil:
		s.integer = value.Int(0)
	}
	s.integer.Data[0] = int32(r.f)
	return s.integer
}

func (s *scalarBox) holdDouble(x float64) *value.Double {
	if s.double == nil {
		s.double = value.Num(0)
	}
	s.double.Data[0] = x
	return s.double
}

func unbox(v value.Value) val {
	switch x := v.(type) {
	case *value.Double:
		if len(x.Data) == 1 && len(x.Attrs()) == 0 {
			return val{v: v, f: x.Data[0], t: double}
		}
	case *value.Integer:
		if len(x.Data) == 1 && len(x.Attrs()) == 0 && x.Data[0] != value.NAInt {
			return val{v: v, f: float64(x.Data[0]), t: integer}
		}
	case *value.Logical:
		if len(x.Data) == 1 && len(x.Attrs()) == 0 && x.Data[0] != value.NABool {
			return val{v: v, f: float64(x.Data[0]), t: logical}
		}
	}
	return val{v: v, t: boxed}
}

// An argument is an expression in a call, or a parameter's default.
type argument struct {
	name      string
	expr      ast.Expr // nil if empty
	code      code
	view      view      // set for a variable or a part of one, if the function may borrow it
	constant  val       // set for a literal
	variable  *variable // set for a plain name
	height    int
	isDots    bool
	isDefault bool
}

// A binding is a variable. While pending it is its own promise: arg is to be
// evaluated in from, or else link, another call's argument, has the value.
type binding struct {
	val
	owner value.Owner
	arg   *argument
	from  *frame
	link  *binding
}

func (b *binding) set(r val) {
	b.v, b.f, b.t, b.owner, b.arg = r.v, r.f, r.t, 0, nil
}

// promise makes an unset binding stand for arg, as written in from.
func (b *binding) promise(arg *argument, from *frame) {
	b.arg, b.from = arg, from
	switch {
	case arg.constant.t != unset:
		b.val = arg.constant
	case arg.expr == nil:
		b.t = absent
	default:
		b.t = pending
	}
}

// follow makes an unset binding share the value of another call's argument.
func (b *binding) follow(source *binding) {
	b.v, b.f, b.t, b.arg, b.from = source.v, source.f, source.t, source.arg, source.from
	if b.t == pending || b.t == forcing {
		b.t, b.link = pending, source
	}
}

// force returns the value of a binding that is neither unset nor absent. The
// first time, the result keeps the flags of the expression.
func (t *Thread) force(b *binding) val {
	if b.t >= boxed {
		return val{v: b.v, f: b.f, t: b.t}
	}
	// A promise that an error cut short may be tried again. One that needs its own
	// value comes back at the height of the stack that it noted in owner, or a greater one.
	if b.t == forcing && b.arg.isDefault && value.Owner(t.stack) >= b.owner {
		panic(value.Errorf("the default %s refers to itself; give the argument, or rename the parameter",
			ast.Deparse(b.arg.expr)))
	}
	arg := b.arg
	t.stack += arg.height
	if t.stack > maxStackHeight {
		panic(tooDeep())
	}
	var r val
	if b.link != nil {
		r = t.force(b.link)
	} else {
		b.t = forcing
		b.owner = value.Owner(t.stack)
		r = arg.code(b.from)
	}
	t.stack -= arg.height
	b.v, b.f, b.t, b.owner, b.link = r.v, r.f, r.t, 0, nil
	return r
}

// isAbsent reports whether b is a parameter with no value, even by way of other calls.
func isAbsent(b *binding) bool {
	for b != nil && b.t == pending && !b.arg.isDefault {
		b = b.origin()
	}
	return b != nil && b.t == absent
}

// origin is the caller's own variable, if b was passed one by name, or nil.
func (b *binding) origin() *binding {
	if name, ok := b.arg.expr.(*ast.Name); ok && b.from != nil && b.from.parent != nil {
		return b.from.own(name.Name)
	}
	return nil
}
