package eval

import (
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A site is a place in the code where something may fail.
type site struct {
	pos     ast.Pos
	name    string    // the function called there, if by a plain name
	call    *ast.Call // nil for a variable
	library bool
}

func (s *site) label() string {
	if s.name == "" {
		return "a function"
	}
	return s.name
}

// A compiler turns the expressions of one function, or one top-level statement, into code.
type compiler struct {
	t             *Thread
	layout        *layout
	loop          *loop // the innermost
	depth, height int   // in the tree: now, and at most
	flat          bool  // within the general code behind a fast path
}

// exits says which of return, break and next can leave by a flag on the result,
// because only blocks, ifs and loops lie between the expression and their goal.
// It also says whether the result is discarded.
type exits = flag

func (c *compiler) site(e ast.Expr) *site {
	s := &site{pos: e.Position(), library: c.layout.library}
	if s.pos.Source == nil && c.t.site != nil {
		s.pos = c.t.userSite().pos
	}
	if call, ok := e.(*ast.Call); ok {
		s.call = call
		name := call.Callee()
		if qualified := ast.AsCall(call.Fn, "::"); qualified != nil && len(qualified.Args) == 2 {
			name = ast.TargetName(qualified.Args[1].Value)
		}
		if ast.IsSyntacticName(name) {
			s.name = name
		}
	}
	return s
}

// failing compiles to an error, so that code before it still runs.
func (c *compiler) failing(e ast.Expr, format string, args ...any) code {
	t, at := c.t, c.site(e)
	return func(*frame) val {
		t.fail(at, format, args...)
		return nothing
	}
}

// expr compiles an expression whose value is used.
func (c *compiler) expr(e ast.Expr) code { return c.statement(e, 0) }

func (c *compiler) statement(e ast.Expr, direct exits) code {
	value.Step(c.t, 0)
	c.depth++
	defer func() { c.depth-- }()
	c.height = max(c.height, c.depth)
	if c.depth > 2*value.MaxDepth {
		value.CheckDepth(c.depth)
	}
	switch e := e.(type) {
	case nil:
		return c.failing(&ast.Name{}, "an argument is empty; remove the extra comma")
	case *ast.Name:
		return c.variable(e)
	case *ast.Function:
		return c.closure(e)
	case *ast.Call:
		if special := c.special(e, direct); special != nil {
			return special
		}
		return c.call(e)
	}
	r := literal(e)
	return func(*frame) val { return r }
}

// literal returns the value of a constant expression, or an unset val.
func literal(e ast.Expr) val {
	switch e.(type) {
	case *ast.Number, *ast.String, *ast.Constant:
		return unbox(value.FromExpr(e))
	}
	return val{}
}

// special compiles the forms of the language, and gives nil for any other call.
func (c *compiler) special(e *ast.Call, direct exits) code {
	name, n := e.Callee(), len(e.Args)
	if n > 0 && (isDots(e.Args[0].Value) || n > 1 && isDots(e.Args[1].Value)) && name != "return" {
		return nil
	}
	if op, ok := value.OpNamed(name); ok && n == 2 {
		return c.speculate(e, op)
	}
	switch {
	case name == "{":
		return c.block(e, direct)
	case name == "(" && n == 1:
		return c.parentheses(e)
	case name == "if" && (n == 2 || n == 3):
		return c.ifElse(e, direct)
	case name == "for" && n == 3:
		return c.forLoop(e, direct)
	case name == "while" && n == 2, name == "repeat" && n == 1:
		return c.whileLoop(e, direct)
	case name == "break", name == "next":
		return c.loopExit(e, direct)
	case name == "return":
		return c.functionExit(e, direct)
	case (name == "<-" || name == "=" || name == "<<-") && n == 2:
		return c.assignment(e, direct&discarded != 0)
	case (name == "&&" || name == "||") && n == 2:
		return c.shortCircuit(e)
	case (name == "-" || name == "+" || name == "!") && n == 1:
		return c.unary(e)
	case isIndexing(e):
		return c.index(e)
	case name == ":" && isPlainPair(e) && !c.t.plain:
		return c.span(e).vector
	case name == "~":
		return func(f *frame) val { return val{v: value.NewFormula(e, c.t.scopeOf(f)), t: boxed} }
	case name == "%>%" && n == 2:
		c.t.pipe = c.t.symbol(name)
		if !c.t.hasOwnPipe() {
			return c.expr(unpipe(e))
		}
	}
	return nil
}

// unpipe rewrites x %>% f(a).
func unpipe(e *ast.Call) ast.Expr {
	x, rhs := e.Args[0].Value, e.Args[1].Value
	call, isCall := rhs.(*ast.Call)
	if !isCall || call.Callee() == "(" || call.Callee() == "::" {
		return &ast.Call{Pos: e.Pos, Fn: rhs, Args: []ast.Arg{{Value: x}}}
	}
	dot := &ast.Name{Name: "."}
	mentioned := false
	placed := call.Callee() == "{"
	ast.Walk(call, func(e ast.Expr) bool {
		mentioned = mentioned || ast.Equal(e, dot)
		return ast.AsCall(e, "~") == nil
	})
	for _, arg := range call.Args {
		placed = placed || arg.Value != nil && ast.Equal(arg.Value, dot)
	}
	with := func(first ast.Expr) *ast.Call {
		if placed {
			return call
		}
		return &ast.Call{Pos: call.Pos, Fn: call.Fn, Args: append([]ast.Arg{{Value: first}}, call.Args...)}
	}
	if !mentioned {
		return with(x)
	}
	return &ast.Call{
		Pos:  e.Pos,
		Fn:   &ast.Function{Params: []ast.Arg{{Name: "."}}, Body: with(dot)},
		Args: []ast.Arg{{Value: x}},
	}
}

func isDots(e ast.Expr) bool {
	name, ok := e.(*ast.Name)
	return ok && name.Name == "..."
}

// An operand is code with a fast path: if its cell holds a scalar, that is its value.
type operand struct {
	slot  int // of the running frame, or -1 for fixed
	fixed *binding
	code  code
}

// never is the cell of an operand with no fast path.
var never binding

func (o *operand) cell(f *frame) *binding {
	if o.slot >= 0 {
		return &f.slots[o.slot]
	}
	return o.fixed
}

func (c *compiler) operand(e ast.Expr) operand {
	o := operand{slot: -1, fixed: &never, code: c.expr(e)}
	if r := literal(e); r.t != unset {
		o.fixed = &binding{val: r}
	} else if name, ok := e.(*ast.Name); ok {
		o.slot, o.fixed = c.t.resolve(c.layout, name.Name).home()
	}
	return o
}

// home is the first place to look for r, if that is a slot of the running frame or a global.
func (r *ref) home() (slot int, fixed *binding) {
	switch {
	case len(r.hops) > 0 && r.hops[0].up == 0:
		return r.hops[0].slot, nil
	case len(r.hops) == 0 && !r.byName && !r.library:
		return -1, &r.sym.global
	}
	return -1, &never
}

// A variable is a name at a place where it is read.
type variable struct {
	operand
	t   *Thread
	ref *ref
	at  *site
}

func (c *compiler) newVariable(e *ast.Name) *variable {
	v := &variable{t: c.t, ref: c.t.resolve(c.layout, e.Name), at: c.site(e)}
	v.slot, v.fixed = v.ref.home()
	return v
}

// find returns the variable's binding, which may be pending.
func (v *variable) find(f *frame) *binding {
	b := v.cell(f)
	if b.t == unset {
		b = v.ref.first(f, nil)
	}
	if b != nil && b.t >= boxed {
		return b
	}
	switch name := v.ref.sym.name; {
	case b == nil:
		v.t.checkUnspoiled(v.ref.sym, v.at)
		v.t.fail(v.at, "no variable %q%s", name, v.t.hint(f, name, false))
	case b.t == absent:
		v.t.fail(v.at, "the argument %q is missing, with no default", name)
	case b.t == forcing:
		v.t.site = v.at
	}
	return b
}

func (v *variable) read(f *frame) val {
	b := v.cell(f)
	if b.t < boxed {
		b = v.find(f)
		if b.t < boxed {
			r := v.t.force(b)
			r.flag &^= fresh
			return r
		}
	}
	b.owner = 0
	return val{v: b.v, f: b.f, t: b.t}
}

func (c *compiler) variable(e *ast.Name) code {
	if e.Name == "..." {
		return c.failing(e, "... can only be passed on in a call, as in list(...)")
	}
	if digits, ok := strings.CutPrefix(e.Name, ".."); ok {
		if n, err := strconv.Atoi(digits); err == nil && n > 0 {
			t, at := c.t, c.site(e)
			return func(f *frame) val {
				dots := t.dotsOf(f, at)
				if n > len(dots) || dots[n-1].t == absent {
					t.fail(at, "... holds fewer than %d arguments", n)
				}
				r := t.force(&dots[n-1].binding)
				r.flag = 0
				return r
			}
		}
	}
	return c.newVariable(e).read
}

// hint ends the message about a name that was not found from f.
func (t *Thread) hint(f *frame, name string, function bool) string {
	if t.symbol(name).denied {
		return notAllowed
	}
	if reason := t.config.Library.Absent(name); reason != "" && function {
		return "; " + reason
	}
	known := t.Reachable(f)
	if function || suggest.Nearest(name, known) == "" && len(name) > 3 {
		known = append(known, t.config.Library.Names()...)
	}
	return suggest.Hint(name, known)
}
