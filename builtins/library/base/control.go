package base

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func control() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "invisible",
			Params:  "x = NULL",
			Doc:     "Returns a value that does not print by itself.",
			Example: "invisible(1)",
			Fn:      func(c *eval.Call) value.Value { return c.Invisible(c.Arg("x")) },
		},
		{Name: "switch", Params: "EXPR, ...", Lazy: true, Fn: choose,
			Doc:     "Evaluates the one alternative that a text or a number picks.",
			Example: `switch("bic", aic = , AIC = "Akaike", bic = "Schwarz", "other")`},
		{
			Name:    "do.call",
			Params:  "what, args",
			Lacks:   "quote envir",
			Fn:      doCall,
			Doc:     "Calls a function with the items of a list as its arguments.",
			Example: "do.call(rbind, list(a = 1:2, b = 3:4))",
		},
		{
			Name:    "match.fun",
			Params:  "FUN",
			Doc:     "Gives a function, or the function that a text names.",
			Example: `match.fun("sum")(1:3)`,
			Fn: func(c *eval.Call) value.Value {
				if name, ok := c.Arg("FUN").(*value.Character); ok && name.Len() == 1 {
					return c.Function(name.Data[0], c.CallerScope())
				}
				return c.Func("FUN")
			},
		},
		{Name: "local", Params: "expr", Lacks: "envir", Lazy: true,
			Doc: "Evaluates an expression with variables of its own.", Example: "local({ a <- 2; a^2 })",
			Fn: func(c *eval.Call) value.Value { return c.PassEval(c.Expr("expr"), nil, c.ScopeOf("expr")) }},
	}
}

func choose(c *eval.Call) value.Value {
	key := c.Arg("EXPR")
	if !value.IsAtomic(key) || key.Len() != 1 {
		panic(c.Refuse("EXPR", "one text or number"))
	}
	if key.Kind() != value.KindCharacter {
		if value.IsFactor(key) {
			c.Warnf("EXPR is a factor, and counts as its number; wrap it in as.character()")
		}
		cases := c.EachDot()
		if n := math.Trunc(value.AsFloats(c, key)[0]); n >= 1 && n <= float64(len(cases)) {
			return cases[int(n)-1].Pass()
		}
		return nil
	}
	name, found := key.(*value.Character).Data[0], false
	if name == value.NAString {
		name = "NA"
	}
	var fallback eval.Dot
	hasFallback := false
	for _, option := range c.AllDots {
		found = found || option.Name == name && name != ""
		if found && !option.Empty() {
			return option.Pass()
		}
		if option.Name == "" {
			if hasFallback {
				panic(value.Errorf("two alternatives have no name; only one can be the default"))
			}
			fallback, hasFallback = option, true
		}
	}
	if !hasFallback || found {
		return nil
	}
	return fallback.Pass()
}

func doCall(c *eval.Call) value.Value {
	list, ok := c.Arg("args").(*value.List)
	if !ok {
		panic(c.Refuse("args", "a list"))
	}
	return c.PassApply(c.Func("what"), value.Fields(list)...)
}
