package verbs

import (
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func loopBuiltins() []*eval.Builtin {
	const params = ".x, .f, ..."
	frames := &eval.Builtin{
		Name:    "map_dfr",
		Params:  params + ", .id = NULL",
		Example: "map_dfr(1:2, ~ tibble(i = .x, square = .x^2))",
		Doc:     "Is map for a function that gives data frames, which it stacks as bind_rows does.",
		Fn:      func(c *eval.Call) value.Value { return bindRows(c, flattened(value.Fields(each(c)))) },
	}
	return []*eval.Builtin{
		{
			Name:    "map",
			Params:  params,
			Example: "map(1:2, ~ .x + 1)",
			Fn:      func(c *eval.Call) value.Value { return each(c) },
			Doc: "Applies .f to each element, and gives a list. " +
				".f is a function, a formula such as ~ .x + 1, or the name or position of a part to take.",
		},
		{
			Name:    "map_dbl",
			Params:  params,
			Doc:     "Is map for a function that gives one number.",
			Example: "map_dbl(list(1:3, 4:6), mean)",
			Fn: func(c *eval.Call) value.Value {
				return singles(c, "number", value.IsNumeric, value.AsFloats)
			},
		},
		{
			Name:    "map_chr",
			Params:  params,
			Doc:     "Is map for a function that gives one text.",
			Example: "map_chr(list(1, TRUE), class)",
			Fn: func(c *eval.Call) value.Value {
				return singles(c, "text", func(v value.Value) bool {
					return v.Kind() == value.KindCharacter
				}, value.AsStrings)
			},
		},
		frames, frames.Alias("map_df"),
	}
}

func each(c *eval.Call) *value.List {
	if f := c.Arg(".f"); value.IsAtomic(f) && f.Len() == 1 {
		return c.Invoke("lapply", c.Arg(".x"), c.Builtin("[["), f).(*value.List)
	}
	return c.ApplyWithDots(c.Builtin("lapply"), c.Arg(".x"), functionOf(".f", c.Arg(".f"))).(*value.List)
}

func singles[T any](
	c *eval.Call, what string, fits func(value.Value) bool, read func(value.Host, value.Value) []T,
) value.Value {
	results := each(c)
	out := make([]T, results.Len())
	for i, v := range results.Data {
		if v.Len() != 1 || !fits(v) && sortOf(v) != "" {
			panic(value.Errorf("result %d must be one %s, not %s; use map() for a list",
				i+1, what, value.Describe(v)))
		}
		out[i] = read(c, v)[0]
	}
	return value.New(out).Named(value.Names(results)...)
}
