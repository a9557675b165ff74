package eval

import (
	"math"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// maxOperators bounds one expression of a fast path, and so the work of trying to make one.
const maxOperators = 24

// speculate compiles an operator as a fast path, if it is simple enough and
// more than an operator's own fast path for two scalars would serve.
func (c *compiler) speculate(e *ast.Call, op value.Op) code {
	s := &fastPath{}
	_, leftNests := bare(e.Args[0].Value).(*ast.Call)
	_, rightNests := bare(e.Args[1].Value).(*ast.Call)
	if c.flat || c.t.plain || !leftNests && !rightNests || !c.arithmetic(s, e, true) {
		return c.binary(e, op)
	}
	end := step{action: yield, result: double, general: c.fallback(func() code { return c.binary(e, op) })}
	if op.IsComparison() {
		end.result = logical
	}
	return s.finish(end).run
}

// fallback compiles the general code behind a fast path, which needs none of its own.
func (c *compiler) fallback(compile func() code) code {
	c.flat = true
	defer func() { c.flat = false }()
	return compile()
}

func (s *fastPath) finish(last step) *fastPath {
	s.steps = append(s.steps, last)
	for k, step := range s.steps {
		if step.action == goTo && s.steps[step.target].action == again {
			s.steps[k].action = again
		}
	}
	s.bind(&frame{})
	return s
}

// statements compiles the body of a loop, whose result is discarded.
func (c *compiler) statements(e ast.Expr, direct exits) *fastPath {
	s := &fastPath{}
	c.flattenStatement(s, e, direct)
	return s.finish(step{action: again})
}

func (c *compiler) flattenStatement(s *fastPath, e ast.Expr, direct exits) {
	c.depth++
	defer func() { c.depth-- }()
	call, _ := e.(*ast.Call)
	switch {
	case call == nil || c.t.plain || c.depth > value.MaxDepth:
	case call.Callee() == "{":
		for _, arg := range call.Args {
			c.flattenStatement(s, arg.Value, direct)
		}
		return
	case call.Callee() == "if" && (len(call.Args) == 2 || len(call.Args) == 3):
		if c.flattenIf(s, call, direct) {
			return
		}
	case (call.Callee() == "<-" || call.Callee() == "=") && len(call.Args) == 2:
		first := len(s.steps)
		if store, ok := c.leaf(call.Args[0].Value); ok && ast.TargetName(call.Args[0].Value) != "" &&
			!isForm(ast.TargetName(call.Args[0].Value)) && c.arithmetic(s, call.Args[1].Value, false) {
			store.action = map[action]action{fromScalar: storeScalar, fromElement: storeElement}[store.action]
			for k := first; k < len(s.steps); k++ {
				s.steps[k].named = store.action == storeElement
			}
			store.general = c.fallback(func() code { return c.statement(e, direct) })
			s.steps = append(s.steps, store)
			return
		}
	}
	s.steps = append(s.steps, step{action: other, general: c.statement(e, direct)})
}

func (c *compiler) flattenIf(s *fastPath, e *ast.Call, direct exits) bool {
	if !c.arithmetic(s, e.Args[0].Value, true) {
		return false
	}
	t, at, test := c.t, c.site(e), c.fallback(func() code { return c.expr(e.Args[0].Value) })
	fork := len(s.steps)
	if last := &s.steps[fork-1]; last.action == fromScalar+compare {
		last.action = branchOnScalar
		fork--
	} else {
		s.steps = append(s.steps, step{action: branch})
	}
	s.steps[fork].general = func(f *frame) val { return t.condition(at, test(f)) }
	c.flattenStatement(s, e.Args[1].Value, direct)
	s.steps[fork].target = len(s.steps)
	if skip := len(s.steps); len(e.Args) == 3 {
		s.steps = append(s.steps, step{action: goTo})
		c.flattenStatement(s, e.Args[2].Value, direct)
		s.steps[fork].target, s.steps[skip].target = skip+1, len(s.steps)
	}
	for k, holds := range s.steps[fork].holds[1:] {
		s.steps[fork].after[k] = fork
		if holds == 0 {
			s.steps[fork].after[k] = s.steps[fork].target - 1
		}
	}
	return true
}

// arithmetic appends the steps of an expression that gives a double, or with
// mayCompare a logical, and reports whether it is simple enough.
func (c *compiler) arithmetic(s *fastPath, e ast.Expr, mayCompare bool) bool {
	before, budget := len(s.steps), maxOperators
	_, isCall := bare(e).(*ast.Call) // a scalar alone might be an integer
	if isCall && c.flatten(s, e, 1, mayCompare, &budget) {
		return true
	}
	s.steps = s.steps[:before]
	return false
}

func bare(e ast.Expr) ast.Expr {
	for inner := ast.AsCall(e, "("); inner != nil && len(inner.Args) == 1; inner = ast.AsCall(e, "(") {
		e = inner.Args[0].Value
	}
	return e
}

func (c *compiler) flatten(s *fastPath, e ast.Expr, stack int, mayCompare bool, budget *int) bool {
	if first, ok := c.leaf(bare(e)); ok {
		first.action += start
		s.steps = append(s.steps, first)
		return true
	}
	call, ok := bare(e).(*ast.Call)
	if ok && len(call.Args) == 3 && call.Callee() == "[" && isIndexing(call) {
		return c.cell(s, call)
	}
	*budget--
	if !ok || len(call.Args) != 2 || stack > maxStack || *budget < 0 {
		return false
	}
	op, ok := value.OpNamed(call.Callee())
	if !ok || op > value.Div && (!mayCompare || !op.IsComparison()) ||
		!c.flatten(s, call.Args[0].Value, stack, false, budget) {
		return false
	}
	next, isLeaf := c.leaf(bare(call.Args[1].Value))
	if last := s.steps[len(s.steps)-1]; isLeaf && op < value.Div &&
		last.action == fromScalar+start && mayBeWhole(last) && mayBeWhole(next) {
		s.steps = append(s.steps, step{action: requireDouble, source: last.source, index: next.source})
	}
	if last := &s.steps[len(s.steps)-1]; op == value.Mul &&
		last.action == fromScalar+start && isLeaf && next.action == fromElement {
		next.action, next.second = startProduct, last.source
		*last = next
		return true
	}
	if !isLeaf {
		next = (step{action: fromStack})
		if !c.flatten(s, call.Args[1].Value, stack+1, false, budget) {
			return false
		}
		if last := &s.steps[len(s.steps)-1]; last.action == startProduct && op <= value.Sub {
			last.action = addProduct + action(op)
			return true
		}
	}
	next.action += min(action(op), compare)
	if op.IsComparison() {
		next.holds = [4]float64{
			math.NaN(), truth(op.Holds(0, 1)).f, truth(op.Holds(1, 0)).f, truth(op.Holds(0, 0)).f,
		}
	}
	s.steps = append(s.steps, next)
	return true
}

// mayBeWhole reports whether the operand of a step might not be a double.
func mayBeWhole(s step) bool { return s.result != double }

// leaf makes the step for a number, a variable, or x[i + k].
func (c *compiler) leaf(e ast.Expr) (step, bool) {
	switch e := e.(type) {
	case *ast.Number, *ast.Name:
		o := c.operand(e)
		return step{action: fromScalar, source: o, result: literal(e).t}, o.fixed != &never
	case *ast.Call:
		if (e.Callee() == "[" || e.Callee() == "[[") && isIndexing(e) && len(e.Args) == 2 {
			if name, ok := e.Args[0].Value.(*ast.Name); ok {
				x := c.operand(name)
				i := c.shortSubscript(e.Args[1].Value)
				return step{
					action: fromElement,
					source: x,
					index:  i.operand,
					offset: i.offset,
					result: double,
				}, x.fixed != &never && i.fixed != &never
			}
		}
	}
	return step{}, false
}

// cell appends the step for m[i + k, j], and reports whether e has that form.
func (c *compiler) cell(s *fastPath, e *ast.Call) bool {
	m, isName := e.Args[0].Value.(*ast.Name)
	if !isName {
		return false
	}
	x := c.operand(m)
	i := c.shortSubscript(e.Args[1].Value)
	j := c.shortSubscript(e.Args[2].Value)
	s.steps = append(s.steps, step{
		action: startCell,
		shape:  new(shape),
		source: x,
		index:  i.operand,
		offset: i.offset,
		second: j.operand,
	})
	return x.fixed != &never && i.fixed != &never && j.fixed != &never && j.offset == 0
}
