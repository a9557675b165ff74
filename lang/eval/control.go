package eval

import (
	"math"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

func (c *compiler) block(e *ast.Call, direct exits) code {
	steps := make([]code, len(e.Args))
	for i, arg := range e.Args {
		if i < len(steps)-1 {
			steps[i] = c.statement(arg.Value, direct|discarded)
		} else {
			steps[i] = c.statement(arg.Value, direct)
		}
	}
	switch len(steps) {
	case 0:
		return func(*frame) val { return val{v: value.Null, t: boxed} }
	case 1:
		return steps[0]
	}
	leading, last := steps[:len(steps)-1], steps[len(steps)-1]
	return func(f *frame) val {
		for _, step := range leading {
			if r := step(f); r.flag&leaving != 0 {
				return r
			}
		}
		return last(f)
	}
}

func (c *compiler) parentheses(e *ast.Call) code {
	inner := c.expr(e.Args[0].Value)
	if call, ok := e.Args[0].Value.(*ast.Call); ok {
		if _, isOperator := value.OpNamed(call.Callee()); isOperator {
			return inner
		}
	}
	return func(f *frame) val {
		r := inner(f)
		r.flag &^= invisible
		return r
	}
}

func (c *compiler) ifElse(e *ast.Call, direct exits) code {
	t, at := c.t, c.site(e)
	test := c.expr(e.Args[0].Value)
	then := c.statement(e.Args[1].Value, direct)
	otherwise := func(*frame) val { return nothing }
	if len(e.Args) == 3 {
		otherwise = c.statement(e.Args[2].Value, direct)
	}
	return func(f *frame) val {
		r := test(f)
		if r.t != logical {
			r = t.condition(at, r)
		}
		if r.f != 0 {
			return then(f)
		}
		return otherwise(f)
	}
}

// condition converts the test of an if or a while to a logical.
func (t *Thread) condition(at *site, r val) val {
	t.site = at
	if flags, ok := r.v.(*value.Logical); ok && len(flags.Data) == 1 && flags.Data[0] != value.NABool {
		return truth(flags.Data[0] == value.True)
	}
	switch v := r.box(); {
	case v.Len() == 0:
		t.fail(at, "the condition has length zero, so it is neither TRUE nor FALSE")
	case !value.IsAtomic(v):
		t.fail(at, "the condition is %s, not TRUE or FALSE", value.Describe(v))
	case v.Len() > 1:
		t.fail(at, "the condition has length %d; use all() or any(), or ifelse() to choose by element", v.Len())
	}
	b := value.AsBools(t, r.box())[0]
	if b == value.NABool {
		if !r.box().(value.Vector).IsNA(0) {
			t.fail(at, "the condition is text, not TRUE or FALSE")
		}
		t.fail(at,
			"the condition is NA where TRUE or FALSE is needed; test with is.na(), or wrap it in isTRUE()")
	}
	return truth(b == value.True)
}

func (c *compiler) shortCircuit(e *ast.Call) code {
	t, at, op, decisive := c.t, c.site(e), value.And, 0.0
	if e.Callee() == "||" {
		op, decisive = value.Or, 1
	}
	left, right := c.expr(e.Args[0].Value), c.expr(e.Args[1].Value)
	side := func(r val) value.Bool {
		t.site = at
		v := r.box()
		switch {
		case !value.IsNumeric(v):
			t.fail(at, "%s needs TRUE or FALSE, not %s", e.Callee(), value.Describe(v))
		case v.Len() == 0:
			return value.NABool
		case v.Len() > 1:
			t.Warnf("%s looks only at the first of %d values; use %s to compare them all",
				e.Callee(), v.Len(), op)
		}
		if v.Len() > 1 {
			v = v.(value.Vector).At(0)
		}
		return value.AsBools(t, v)[0]
	}
	return func(f *frame) val {
		a := left(f)
		first := value.Bool(a.f)
		if a.t != logical {
			first = side(a)
		}
		if float64(first) == decisive {
			return val{f: decisive, t: logical}
		}
		b := right(f)
		if b.t == logical && first != value.NABool {
			return val{f: b.f, t: logical}
		}
		return unbox(value.Scalar(op.Logic(first, side(b))))
	}
}

// A loop notes whether a break or a next inside it has to jump.
type loop struct{ jumps bool }

// loopBody compiles the body of a loop. It runs one round, and may run more of the counter's.
func (c *compiler) loopBody(e ast.Expr, direct exits) func(*frame, *counter) val {
	outer, this := c.loop, &loop{}
	c.loop = this
	body := c.statements(e, direct|breaking|skipping|discarded)
	c.loop = outer
	if !this.jumps {
		return body.rounds
	}
	t := c.t
	return func(f *frame, _ *counter) val { return t.landing(f, body.run, breaking|skipping) }
}

// landing runs body, and takes the jumps of these kinds that aim at f.
func (t *Thread) landing(f *frame, body code, kinds flag) (r val) {
	thrown := t.attempt(func() { r = body(f) })
	if j, ok := thrown.(*jump); ok && j.frame == f && j.result.flag&kinds != 0 {
		return j.result
	}
	if thrown != nil {
		panic(thrown)
	}
	return r
}

func (c *compiler) loopExit(e *ast.Call, direct exits) code {
	r := nothing
	r.flag |= skipping
	if e.Callee() == "break" {
		r.flag ^= skipping | breaking
	}
	switch {
	case c.loop == nil:
		return c.failing(e, "%s stands outside any loop", e.Callee())
	case direct&r.flag&leaving != 0:
		return func(*frame) val { return r }
	}
	c.loop.jumps = true
	return func(f *frame) val { panic(&jump{f, r}) }
}

func (c *compiler) functionExit(e *ast.Call, direct exits) code {
	result := func(*frame) val { return val{v: value.Null, t: boxed} }
	switch {
	case c.layout.parent == nil:
		return c.failing(e, "there is no function to return from")
	case len(e.Args) > 1:
		return c.failing(e, "only one value can be returned; put several in a list()")
	case len(e.Args) == 1:
		result = c.expr(e.Args[0].Value)
	}
	jumps := direct&returning == 0
	c.layout.guarded = c.layout.guarded || jumps
	return func(f *frame) val {
		r := result(f)
		r.flag |= returning
		if jumps {
			panic(&jump{f, r})
		}
		return r
	}
}

// afterLoop is the result of a loop whose body gave r and left it.
func afterLoop(r val) val {
	if r.flag&returning != 0 {
		return r
	}
	return nothing
}

func (c *compiler) whileLoop(e *ast.Call, direct exits) code {
	t, at := c.t, c.site(e)
	test := func(*frame) val { return yes }
	if len(e.Args) == 2 {
		test = c.expr(e.Args[0].Value)
	}
	body := c.loopBody(e.Args[len(e.Args)-1].Value, direct&returning)
	return func(f *frame) val {
		for {
			t.site = at
			t.step()
			r := test(f)
			if r.t != logical {
				r = t.condition(at, r)
			}
			if r.f == 0 {
				return nothing
			}
			r = body(f, &uncounted)
			if r.flag&(returning|breaking) != 0 {
				return afterLoop(r)
			}
		}
	}
}

func (c *compiler) forLoop(e *ast.Call, direct exits) code {
	name, ok := e.Args[0].Value.(*ast.Name)
	if !ok {
		return c.failing(e, "for needs a name, as in for (i in 1:10)")
	}
	t, at, target := c.t, c.site(e), c.local(name.Name)
	sequence := c.sequence(e.Args[1].Value)
	body := c.loopBody(e.Args[2].Value, direct&returning)
	return func(f *frame) val {
		items, n, next, by := sequence(f)
		if items != nil {
			defer t.Release(t.Hold(items))
		}
		b := target.cell(f)
		count := &uncounted
		if items == nil && n > 1 {
			count = &counter{variable: b, by: by, t: t}
		}
		for i := 0; i < n; i++ {
			t.untilCheck--
			if t.untilCheck < 0 {
				t.site = at
				t.checkSteps()
			}
			if items == nil {
				b.set(val{f: next, t: integer})
				next += by
			} else {
				b.set(elementAt(items, i))
			}
			if count != &uncounted {
				count.next, count.left = next, n-i-1
			}
			if r := body(f, count); r.flag&(returning|breaking) != 0 {
				return afterLoop(r)
			}
			if count != &uncounted {
				next, i = count.next, n-count.left-1
			}
		}
		return nothing
	}
}

// sequence compiles what a for runs over: n items, or for a:b no vector but a
// first value and a step.
func (c *compiler) sequence(e ast.Expr) func(*frame) (items value.Vector, n int, first, by float64) {
	t, at := c.t, c.site(e)
	vector := func(v value.Value) (value.Vector, int, float64, float64) {
		t.site = at
		if value.IsFactor(v) {
			v = value.New(value.Labels(v))
		} else if v.Kind() > value.KindList {
			t.fail(at, "for cannot run over %s", value.Describe(v))
		}
		return value.AsVector(v), v.Len(), 0, 0
	}
	if colon := ast.AsCall(e, ":"); colon != nil && len(colon.Args) == 2 {
		from, to := c.expr(colon.Args[0].Value), c.expr(colon.Args[1].Value)
		return func(f *frame) (value.Vector, int, float64, float64) {
			a, b := from(f), to(f)
			if a.t > boxed && b.t > boxed && a.f == math.Trunc(a.f) &&
				max(math.Abs(a.f), math.Abs(b.f)) < math.MaxInt32 {
				return nil, int(math.Abs(b.f-a.f)+1e-10) + 1, a.f + 0, math.Copysign(1, b.f-a.f)
			}
			t.site = at
			return vector(t.colon(a.box(), b.box()))
		}
	}
	if counting := c.counting(e); counting != nil {
		return func(f *frame) (value.Vector, int, float64, float64) {
			items, n := counting(f)
			if items != nil {
				return vector(items)
			}
			return nil, n, 1, 1
		}
	}
	items := c.expr(e)
	return func(f *frame) (value.Vector, int, float64, float64) { return vector(items(f).box()) }
}

// counting compiles seq_len(n) or seq_along(x) of a variable, and gives nil for anything else.
// The code gives only the count, if the function is the library's and its argument is plain.
func (c *compiler) counting(e ast.Expr) func(*frame) (items value.Value, n int) {
	call, _ := e.(*ast.Call)
	if call == nil || c.t.plain || len(call.Args) != 1 || call.Args[0].Name != "" {
		return nil
	}
	along := call.Callee() == "seq_along"
	name, ok := call.Args[0].Value.(*ast.Name)
	if !ok || name.Name[0] == '.' || !along && call.Callee() != "seq_len" {
		return nil
	}
	t, fn, x, general := c.t, c.t.resolve(c.layout, call.Callee()), c.newVariable(name), c.expr(e)
	return func(f *frame) (value.Value, int) {
		if b := x.cell(f); b.t >= boxed && t.function(fn, f) == fn.sym.builtin.v {
			switch {
			case along && b.t == boxed:
				return nil, b.v.Len()
			case !along && b.t > boxed && b.f >= 0 && b.f < math.MaxInt32:
				return nil, int(b.f)
			}
		}
		return general(f).box(), 0
	}
}

// elementAt is element i of x, without attributes.
func elementAt(x value.Vector, i int) val {
	switch x := x.(type) {
	case *value.Double:
		return val{f: x.Data[i], t: double}
	case *value.Integer:
		if x.Data[i] != value.NAInt {
			return val{f: float64(x.Data[i]), t: integer}
		}
	case *value.Logical:
		if x.Data[i] != value.NABool {
			return val{f: float64(x.Data[i]), t: logical}
		}
	}
	return unbox(x.At(i))
}
