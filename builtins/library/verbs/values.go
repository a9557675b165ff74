package verbs

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func valueBuiltins() []*eval.Builtin {
	const shiftParams = "x, n = 1, default = NA, order_by = NULL, k"
	return []*eval.Builtin{
		{
			Name:    "dplyr::lag",
			Params:  shiftParams,
			Example: "dplyr::lag(c(1, 4, 9))",
			Fn:      func(c *eval.Call) value.Value { return shift(c, -1) },
			Doc: "Gives the value n places earlier in a plain vector. After library(dplyr) it is lag. " +
				"It refuses k, which is for stats::lag.",
		},
		{
			Name:    "lead",
			Params:  shiftParams,
			Example: "lead(c(1, 4, 9))",
			Fn:      func(c *eval.Call) value.Value { return shift(c, 1) },
			Doc:     "Gives the value n places later in a plain vector. It refuses k, which is for stats::lag.",
		},
		{
			Name:    "if_else",
			Params:  "condition, true, false, missing = NULL",
			Fn:      ifElse,
			Example: `if_else(c(1, -1, NA) > 0, "up", "down")`,
			Doc:     "Is ifelse that keeps dates and factors, and refuses to mix text with numbers.",
		},
		{Name: "case_when", Params: "..., .default = NULL", Lacks: ".ptype .size", Fn: caseWhen,
			Doc:     "Takes, for each element, the right side of the first formula whose left side is TRUE.",
			Example: "x <- c(-2, 3, 8)\n" + `case_when(x < 0 ~ "fall", x < 5 ~ "rise", .default = "boom")`},
		{
			Name:    "recode",
			Params:  ".x, ..., .default = NULL",
			Lacks:   ".missing",
			Fn:      recode,
			Example: `recode(c("a", "b"), a = "first")`,
			Doc:     "Replaces values, as in old = new. Others become .default, or else stay.",
		},
		{
			Name:    "between",
			Params:  "x, left, right",
			Doc:     "Tells whether left <= x <= right.",
			Example: "between(1:4, 2, 3)",
			Fn: func(c *eval.Call) value.Value {
				return c.Invoke("&", c.Invoke(">=", c.Arg("x"), c.Arg("left")),
					c.Invoke("<=", c.Arg("x"), c.Arg("right")))
			},
		},
		{
			Name:    "coalesce",
			Params:  "...",
			Doc:     "Takes, for each element, the first value that is not NA.",
			Example: "coalesce(c(1, NA), 0)",
			Fn: func(c *eval.Call) value.Value {
				values, _ := c.Dots()
				return coalesce(c, values)
			},
		},
		{
			Name:    "na_if",
			Params:  "x, y",
			Doc:     "Makes NA of the values of x that equal y.",
			Example: "na_if(c(1, -99), -99)",
			Fn:      naIf,
		},
		{Name: "replace_na", Params: "data, replace", Fn: replaceNA, Example: "replace_na(c(1, NA), 0)",
			Doc: "Replaces NA in a vector, or in the columns of a data frame that a list names."},
		{
			Name:    "n_distinct",
			Params:  "x, na.rm = FALSE",
			Doc:     "Counts the distinct values.",
			Example: "n_distinct(c(1, 1, NA))",
			Fn:      countDistinct,
		},
	}
}

// choose takes each of n elements from the branch that which names. Branch -1 gives NA.
func choose(c *eval.Call, n int, branches []value.Value, which func(i int) int) value.Value {
	c.Reserve(n, 8)
	starts := []int{0}
	for _, branch := range branches {
		if branch.Len() != 1 && branch.Len() != n {
			panic(value.Errorf("a choice has %d values, but needs 1 or %d", branch.Len(), n))
		}
		starts = append(starts, starts[len(starts)-1]+branch.Len())
	}
	return value.TakeRows(c, stack(c, "the result", branches), value.Map(value.Span(0, n), func(i int) int {
		b := which(i)
		if b < 0 {
			return -1
		}
		return starts[b] + min(i, branches[b].Len()-1)
	}))
}

// commonLength is the length to which single values are repeated.
func commonLength(values []value.Value) int {
	if at := slices.IndexFunc(values, func(v value.Value) bool { return v.Len() != 1 }); at >= 0 {
		return values[at].Len()
	}
	return min(len(values), 1)
}

func orNA(v value.Value) value.Value {
	if v == nil {
		return value.New([]value.Bool{value.NABool})
	}
	return v
}

func shift(c *eval.Call, direction int) value.Value {
	x := c.Arg("x")
	switch {
	case isSeries(x):
		panic(value.Errorf("x is a time series, which this would shift without its time; " +
			"use L(x) or stats::lag(x, -1)"))
	case c.Has("k"):
		panic(value.Errorf("k belongs to stats::lag, which shifts the other way; give n"))
	case c.Int("n") < 0:
		panic(value.Errorf("n cannot be negative; lag() looks back, and lead() ahead"))
	}
	n := x.Len()
	by := direction * c.Int("n")
	all := stack(c, "x with default", []value.Value{x, recycled(c, "default", c.Arg("default"), 1)})
	rows := value.Span(0, n)
	if key := c.Opt("order_by"); key != nil {
		rows = order(c, []value.Value{recycled(c, "order_by", key, n)})
	}
	from := slices.Repeat([]int{n}, n)
	for i, row := range rows {
		if i+by >= 0 && i+by < n {
			from[row] = rows[i+by]
		}
	}
	return value.TakeRows(c, all, from)
}

func conditionOf(what string, v value.Value) []value.Bool {
	flags, ok := v.(*value.Logical)
	if !ok {
		panic(value.Errorf("%s must be TRUE or FALSE, not %s", what, value.Describe(v)))
	}
	return flags.Data
}

func ifElse(c *eval.Call) value.Value {
	flags := conditionOf("condition", c.Arg("condition"))
	branches := []value.Value{c.Arg("true"), c.Arg("false"), orNA(c.Opt("missing"))}
	outcomes := []value.Bool{value.True, value.False, value.NABool}
	return choose(c, len(flags), branches, func(i int) int { return slices.Index(outcomes, flags[i]) })
}

func caseWhen(c *eval.Call) value.Value {
	var tests, branches []value.Value
	cases, _ := c.Dots()
	for _, v := range cases {
		f, ok := v.(*value.Language)
		if !ok || ast.AsCall(f.Expr, "~") == nil || len(f.Expr.(*ast.Call).Args) != 2 {
			panic(value.Errorf("each case must be a formula, condition ~ value, not %s", value.Describe(v)))
		}
		left, right := formula.Sides(f.Expr.(*ast.Call))
		tests = append(tests, c.Eval(left, nil, f.Scope))
		branches = append(branches, c.Eval(right, nil, f.Scope))
	}
	n := commonLength(slices.Concat(tests, branches))
	flags := value.Map(tests, func(v value.Value) []value.Bool {
		return conditionOf("the left side", recycled(c, "a condition", v, n))
	})
	return choose(c, n, append(branches, orNA(c.Opt(".default"))), func(i int) int {
		if at := slices.IndexFunc(flags,
			func(test []value.Bool) bool { return test[i] == value.True }); at >= 0 {
			return at
		}
		return len(flags)
	})
}

func recode(c *eval.Call) value.Value {
	x := c.Vector(".x")
	branches, olds := c.Dots()
	if len(olds) == 0 || slices.Contains(olds, "") || value.IsFactor(x) {
		panic(value.Errorf("give text or numbers, and each replacement as old = new; " +
			"for a factor change its levels()"))
	}
	texts := value.AsStrings(c, x)
	rest := c.Opt(".default")
	which := func(i int) int {
		if at := slices.Index(olds, texts[i]); at >= 0 || x.IsNA(i) {
			return at
		}
		return len(olds)
	}
	if rest == nil && sortOf(x) == sortOf(branches[0]) {
		rest = x
	}
	if rest == nil && len(value.Which(x.Len(), func(i int) bool { return which(i) == len(olds) })) > 0 {
		c.Warnf("the values that have no replacement become NA; give .default")
	}
	return choose(c, x.Len(), append(slices.Clone(branches), orNA(rest)), which)
}

func coalesce(c *eval.Call, values []value.Value) value.Value {
	return choose(c, commonLength(values), values, func(i int) int {
		return slices.IndexFunc(values, func(v value.Value) bool {
			return !v.(value.Vector).IsNA(min(i, v.Len()-1))
		})
	})
}

func naIf(c *eval.Call) value.Value {
	x := recycled(c, "x", c.Arg("x"), c.Arg("x").Len())
	equal := value.AsBools(c, c.Invoke("==", x, recycled(c, "y", c.Arg("y"), x.Len())))
	return choose(c, x.Len(), []value.Value{x}, func(i int) int {
		if equal[i] == value.True {
			return -1
		}
		return 0
	})
}

func replaceNA(c *eval.Call) value.Value {
	if !value.IsFrame(c.Arg("data")) {
		return coalesce(c, []value.Value{c.Arg("data"), recycled(c, "replace", c.Arg("replace"), 1)})
	}
	t := open(c, "data")
	replacements, ok := c.Arg("replace").(*value.List)
	if !ok {
		panic(c.Refuse("replace", "a list such as list(x = 0), for a data frame"))
	}
	for _, f := range value.Fields(replacements) {
		t.set(f.Name, coalesce(c, []value.Value{t.column(f.Name), recycled(c, f.Name, f.Value, 1)}))
	}
	return t.frame()
}

func countDistinct(c *eval.Call) value.Value {
	x := recycled(c, "x", c.Arg("x"), c.Arg("x").Len())
	_, firsts := number(c, x.Len(), []value.Value{x})
	if c.Bool("na.rm") {
		firsts = slices.DeleteFunc(firsts, x.(value.Vector).IsNA)
	}
	return value.Int(len(firsts))
}
