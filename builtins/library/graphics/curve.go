package graphics

import (
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func curveBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "curve", Params: `expr, from = NULL, to = NULL, n = 101, add = FALSE, type = "l", ...`,
		Lazy: true, Lacks: "xname log", Fn: drawCurve,
		Doc: "Draws an expression in x, or a function given by its name, " +
			"at n points from one end to the other." + drawDoc,
		Value:   "x and y, invisibly.",
		Example: "curve(dnorm(x), -3, 3)\ncurve(dt(x, 3), add = TRUE, lty = 2)",
	}}
}

func drawCurve(c *eval.Call) value.Value {
	p := paramsOf(c, plotParams).or("type", value.Str("l"))
	code := c.Expr("expr")
	if name, ok := code.(*ast.Name); ok && name.Name != "x" {
		code = ast.NewCall(name.Name, &ast.Name{Name: "x"})
	}
	from, to := curveEnds(c, p)
	x := c.ApplyNamed(c.Builtin("seq"), value.F("from", value.Num(from)), value.F("to", value.Num(to)),
		value.F("length.out", value.Int(c.AtLeast("n", 2))))
	x = value.New(value.AsFloats(c, x))
	y := c.Eval(code, value.Record(value.F("x", x)), c.ScopeOf("expr"))
	if y.Len() != x.Len() {
		panic(value.Errorf("expr must give a value for each x; write it in terms of x, as in curve(x^2, 0, 1)"))
	}
	if xy := pair(c, x, y, "x", ast.Deparse(code)); c.Bool("add") {
		p.add(currentPanel(c.Thread), xy.x, xy.y, "")
	} else {
		p.plot(xy)
	}
	return c.Invisible(value.Record(value.F("x", x), value.F("y", y)))
}

// curveEnds gives from and to, which default to xlim, or to the
// limits of the plot that is added to, or to 0 and 1.
func curveEnds(c *eval.Call, p params) (from, to float64) {
	from, to = 0, 1
	if limits := p.given["xlim"]; limits != nil && limits.Len() == 2 {
		ends := value.AsFloats(c, limits)
		from, to = ends[0], ends[1]
	} else if c.Bool("add") {
		axis := currentPanel(c.Thread).X
		from, to = axis.Min, axis.Max
	}
	return eval.Optional(c, "from", c.Float, from), eval.Optional(c, "to", c.Float, to)
}
