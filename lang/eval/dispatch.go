package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// objectOnly lists the generics that R dispatches on a class attribute alone,
// and never on an implicit class such as "matrix".
var objectOnly = []string{
	"length", "c", "sum", "prod", "min", "max", "range", "any", "all", "rep", "names", "dim",
	"dimnames", "unlist", "as.character", "as.numeric", "as.double",
	"as.integer", "as.logical", "as.vector", "is.na",
	"abs", "sqrt", "exp", "log", "round", "signif", "floor", "ceiling", "cumsum", "cumprod", "cummin", "cummax",
}

// implicitClasses are those that a value may have without a class attribute.
var implicitClasses = []string{"matrix", "array", "NULL", "logical", "integer", "double", "numeric", "complex",
	"character", "list", "function", "name", "call"}

// A generic holds the names that may be methods of one function.
type generic struct {
	name     string
	library  map[string]*Builtin // by class
	symbols  map[string]*symbol  // each name.class that the thread has seen, whatever it holds
	implicit bool                // one of those is for an implicit class
}

func (t *Thread) generic(name string) *generic {
	g := t.generics[name]
	if g == nil {
		g = &generic{name: name, library: t.config.Library.methods[name]}
		t.generics[name] = g
	}
	return g
}

func (g *generic) add(class string, sym *symbol) {
	if g.symbols == nil {
		g.symbols = map[string]*symbol{}
	}
	g.symbols[class] = sym
	g.implicit = g.implicit || slices.Contains(implicitClasses, class) && !slices.Contains(objectOnly, g.name)
}

// genericOf gives the methods that a call of b may go to, or nil.
func (t *Thread) genericOf(b *Builtin) *generic {
	if b.Generic || !b.Lazy && t.config.Library.methods[b.Name] != nil {
		return t.generic(b.Name)
	}
	return nil
}

// subject is the index of the argument that a call dispatches on: that named as
// the first parameter, else the first without a name, else the first.
func subject(f *frame, params []string) int {
	unnamed := -1
	for i := range f.args {
		switch name := f.args[i].name; {
		case name == "" && unnamed < 0:
			unnamed = i
		case len(params) > 0 && name == params[0]:
			return i
		}
	}
	return max(unnamed, 0)
}

// dispatch finds the method of g that the call f of b goes to, or gives nil. Its subject arg is evaluated.
func (t *Thread) dispatch(b *Builtin, g *generic, f *frame, arg *binding) value.Function {
	isObject := arg.t == boxed && value.IsObject(arg.v)
	if !isObject && (!g.implicit || !b.Generic || arg.t == absent) {
		return nil
	}
	x := arg.box()
	if t.operatorMethods && isForm(b.Name) {
		t.site = f.site
		t.refuseUserMethod(b.Name, x)
	}
	method, left := t.method(g, value.DispatchClass(x), f.caller, b.Generic, isObject)
	if method != nil {
		f.rarities().generic, f.rare.classes = b.Name, left
	}
	return method
}

// method finds the first method for the classes among the user's functions, as
// seen from scope, and the library's. It also gives the classes after its own.
func (t *Thread) method(
	g *generic, classes []string, scope *frame, users, library bool,
) (value.Function, []string) {
	for i, class := range classes {
		if users {
			if fn := t.userFunction(g.symbols[class], scope); fn != nil {
				return fn, classes[i+1:]
			}
		}
		if b := g.library[class]; b != nil && library {
			return b, classes[i+1:]
		}
	}
	return nil, nil
}

// userFunction returns the script's own function of a symbol, or nil.
func (t *Thread) userFunction(sym *symbol, scope *frame) value.Function {
	if sym == nil {
		return nil
	}
	if fn := t.function(&ref{sym: sym, byName: sym.local}, scope); fn != nil && fn != sym.builtin.v {
		return fn
	}
	return nil
}

// Method returns the method of a generic for x, the user's or the library's, or nil.
func (t *Thread) Method(generic string, x value.Value) value.Function {
	classes := value.OldClass(x)
	if classes == nil {
		return nil
	}
	method, _ := t.method(t.generic(generic), classes, t.global, true, true)
	return method
}

func (t *Thread) refuseUserMethod(op string, x value.Value) {
	if !t.operatorMethods {
		return
	}
	generics := []string{op}
	if _, isOperator := value.OpNamed(op); isOperator || op == "!" {
		generics = append(generics, "Ops")
	}
	for _, generic := range generics {
		for _, class := range value.OldClass(x) {
			if sym := t.generic(generic).symbols[class]; t.userFunction(sym, t.global) != nil {
				panic(value.Errorf("a method for an operator, here `%s`, is not part of tsl; "+
					"write an ordinary function and call it", sym.name))
			}
		}
	}
}

// operatorMethod returns the library's method of an operator, or of an index
// such as [ or $<-, for x. An operator also takes one of the group Ops.
func (t *Thread) operatorMethod(op string, x value.Value) *Builtin {
	classes := value.OldClass(x)
	if classes == nil {
		return nil
	}
	t.refuseUserMethod(op, x)
	methods := t.config.Library.methods
	for _, class := range classes {
		if b := methods[op][class]; b != nil {
			return b
		}
		if b := methods["Ops"][class]; b != nil && !strings.ContainsAny(op, "[$") {
			return b
		}
	}
	return nil
}

// hasFieldMethod reports whether the library has $ or $<- for one of the classes.
func (t *Thread) hasFieldMethod(classes []string) bool {
	return slices.ContainsFunc(classes, func(class string) bool {
		return slices.Contains(t.config.Library.fieldClasses, class)
	})
}

func (t *Thread) applyMethod(method *Builtin, generic string, args ...value.Field) value.Value {
	f := t.start()
	for _, arg := range args {
		f.addValue(arg.Name, arg.Value)
	}
	f.rarities().generic = generic
	return t.finish(method, f).box()
}

func (t *Thread) applyIndexMethod(
	method *Builtin, op string, x value.Value, indices []value.Value, v value.Value,
) value.Value {
	args := []value.Field{value.F("", x)}
	for _, index := range indices {
		args = append(args, value.F("", index))
	}
	if v != nil {
		args = append(args, value.F("value", v))
	}
	return t.applyMethod(method, op, args...)
}

// Generic is the name by which a method was reached, such as "+" for Ops.ts.
func (c *Call) Generic() string {
	if c.frame.rare == nil {
		name := c.config.Library.GenericOf(c.builtin.Name)
		if name == "Ops" {
			panic(value.Errorf("this method is reached only through an operator, as in a + b"))
		}
		return cmp.Or(name, c.builtin.Name)
	}
	return c.frame.rare.generic
}

// redispatch passes the arguments of the call from, and any extra ones, to the
// first method of a generic for the classes, or else to its default.
func (t *Thread) redispatch(
	from *frame, generic string, classes []string, extra []*actual,
) (r val, found bool) {
	scope := from
	if scope.layout == nil {
		scope = from.caller
	}
	g := t.generic(generic)
	method, left := t.method(g, classes, from.caller, true, true)
	if method == nil {
		method = t.userFunction(g.symbols["default"], from.caller)
	}
	if method == nil {
		method, left = t.method(g, append(slices.Clip(classes), "default"), scope, true, false)
	}
	var fallback *Builtin
	if method == nil {
		fallback = t.config.Library.Lookup(generic)
		if fallback == nil || fallback.Const != nil {
			return val{}, false
		}
	}
	f := t.push(from.site, from.caller)
	for i := range from.args {
		a := &from.args[i]
		if !slices.ContainsFunc(extra, func(e *actual) bool { return e.name != "" && e.name == a.name }) {
			f.add(a.name).follow(&a.binding)
		}
	}
	f.forward(extra)
	f.rarities().generic, f.rare.classes = generic, left
	if method == nil {
		return t.runBuiltin(fallback, f, nil), true
	}
	return t.invoke(method, f), true
}

// NextMethod passes the arguments of a library method to the method for the
// next class, or to the generic itself.
func (c *Call) NextMethod() value.Value {
	var classes []string
	if c.frame.rare != nil {
		classes = c.frame.rare.classes
	}
	c.sawDots = true
	r, _ := c.redispatch(c.frame, c.Generic(), classes, nil)
	return c.pass(r)
}

// enclosingCall is the running function in whose body the call c stands.
func (c *Call) enclosingCall() *frame {
	f := c.frame.caller
	for f.rare != nil && f.rare.data != nil {
		f = f.parent
	}
	if f.parent == nil {
		panic(value.Errorf("this works only inside a function"))
	}
	return f
}

// dispatchClasses are those of the subject of the running function f.
func (t *Thread) dispatchClasses(f *frame) []string {
	if len(f.args) == 0 {
		panic(value.Errorf("the generic needs an argument to choose its method by"))
	}
	arg := &f.args[subject(f, f.layout.names)].binding
	if arg.t == absent {
		return nil
	}
	return value.DispatchClass(t.force(arg).box())
}

func useMethod(c *Call) value.Value {
	f := c.enclosingCall()
	generic := c.String("generic")
	c.checkGeneric(generic)
	var classes []string
	if c.Has("object") {
		classes = value.DispatchClass(c.Arg("object"))
	} else {
		classes = c.dispatchClasses(f)
	}
	r, found := c.redispatch(f, generic, classes, nil)
	if !found {
		c.fail(f.site, "no method for the class %q; define %s.%[1]s or %[2]s.default",
			strings.Join(classes[:min(len(classes), 1)], ""), generic)
	}
	if !f.layout.endsInDispatch {
		r.flag |= returning
		panic(&jump{f, r})
	}
	return c.pass(r)
}

func nextMethod(c *Call) value.Value {
	f := c.enclosingCall()
	var generic string
	var classes []string
	if f.rare != nil && f.rare.generic != "" {
		generic, classes = f.rare.generic, f.rare.classes
	} else {
		// The method was called by its own name.
		classes = c.dispatchClasses(f)
		i := slices.IndexFunc(classes, func(class string) bool {
			return strings.HasSuffix(f.site.name, "."+class)
		})
		if i < 0 {
			panic(value.Errorf("this works only inside a method"))
		}
		generic = strings.TrimSuffix(f.site.name, "."+classes[i])
		classes = classes[i+1:]
	}
	if c.Opt("generic") != nil {
		generic = c.String("generic")
	}
	if f.rare == nil || generic != f.rare.generic {
		c.checkGeneric(generic)
	}
	c.sawDots = true
	r, found := c.redispatch(f, generic, classes, c.frame.dots)
	if !found {
		panic(value.Errorf("there is no further method; define %s.default", generic))
	}
	return c.pass(r)
}
