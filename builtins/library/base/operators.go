package base

import (
	"cmp"
	"slices"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var operatorDocs = [len(value.OpNames)]string{"Adds", "Subtracts", "Multiplies", "Divides", "Raises to a power",
	"Takes the remainder", "Divides and rounds down", "Tests for less",
	"Tests for greater", "Tests for less or equal",
	"Tests for greater or equal", "Tests for equal", "Tests for unequal",
	"Takes the logical and", "Takes the logical or"}

func operators() []*eval.Builtin {
	list := []*eval.Builtin{
		{Name: "!", Params: "x", Doc: "Negates, element by element.", Example: "!c(TRUE, NA)",
			Fn: func(c *eval.Call) value.Value { return c.OperateUnary("!", c.Arg("x")) }},
		{Name: "(", Params: "x", Doc: "Groups an expression, and makes its value visible.", Example: "(x <- 1)",
			Fn: func(c *eval.Call) value.Value { return c.Arg("x") }},
		{
			Name:       "[",
			Params:     "x, ..., drop",
			Copies:     true,
			TakesEmpty: true,
			Example:    "m <- matrix(1:6, 2)\nm[1, ]\nm[, 2, drop = FALSE]",
			Doc: "Picks elements, rows or columns: by position, by name, by a logical vector, " +
				"or all but those at negative positions.",
			Fn: func(c *eval.Call) value.Value {
				part := value.Subset(c, c.Arg("x"), c.Indices(), c.Drop())
				if value.IsFactor(c.Arg("x")) && c.Drop() == value.DropTrue {
					return c.Invoke("factor", part)
				}
				return part
			},
		},
		{
			Name:    "[[",
			Params:  "x, ...",
			Copies:  true,
			Lacks:   "exact",
			Doc:     "Picks one element, or one item of a list.",
			Example: `list(a = 1, b = 2)[["b"]]`,
			Fn:      func(c *eval.Call) value.Value { return value.Element(c, c.Arg("x"), c.Indices()) },
		},
		{
			Name:    "$",
			Params:  "x, name",
			Doc:     "Picks an item of a list by its name, or by the start of it.",
			Example: "list(alpha = 1)$al",
			Fn:      func(c *eval.Call) value.Value { return value.Dollar(c.Arg("x"), c.String("name")) },
		},
		{Name: "@", Params: "x, name", Lazy: true, Fn: slot, Example: "list(alpha = 1)@alpha",
			Doc: "Picks the item of a list that has exactly this name, as scripts written for R's S4 " +
				"results do."},
		{
			Name:       "[<-",
			Params:     "x, ..., value",
			TakesEmpty: true,
			Doc:        "Replaces elements, rows or columns.",
			Example:    "x <- 1:3\nx[2] <- 10\nx",
			Fn: func(c *eval.Call) value.Value {
				indices, v := replacement(c)
				return value.AssignSubset(c, c.Arg("x"), indices, v, 0)
			},
		},
		{
			Name:    "[[<-",
			Params:  "x, ..., value",
			Doc:     "Replaces one element or item; NULL removes an item.",
			Example: "l <- list()\nl[[\"a\"]] <- 1:2",
			Fn: func(c *eval.Call) value.Value {
				indices, v := replacement(c)
				return value.AssignElement(c, c.Arg("x"), indices, v, 0)
			},
		},
		{
			Name:    "$<-",
			Params:  "x, name, value",
			Doc:     "Replaces or adds an item of a list by name.",
			Example: "l <- list()\nl$a <- 1:2",
			Fn: func(c *eval.Call) value.Value {
				return value.AssignDollar(c, c.Arg("x"), c.String("name"), c.Arg("value"), 0)
			},
		},
	}
	for i, name := range value.OpNames {
		op := value.Op(i)
		list = append(list, &eval.Builtin{
			Name:    name,
			Params:  "e1, e2",
			Doc:     operatorDocs[i] + ", element by element.",
			Example: "c(7, 1) " + name + " 2",
			Fn: func(c *eval.Call) value.Value {
				if !c.Has("e2") && (op == value.Add || op == value.Sub) {
					return c.OperateUnary(name, c.Arg("e1"))
				}
				return c.Operate(op, c.Arg("e1"), c.Arg("e2"))
			},
		})
	}
	return list
}

// replacement reads the indices and the value, which may also come last without its name.
func replacement(c *eval.Call) (indices []value.Value, v value.Value) {
	indices = c.Indices()
	if last := len(indices) - 1; !c.Has("value") && last >= 0 && indices[last] != nil {
		return indices[:last], indices[last]
	}
	return indices, c.Arg("value")
}

func slot(c *eval.Call) value.Value {
	x := c.Arg("x")
	name := word(c.Expr("name"))
	if x.Kind() != value.KindList {
		panic(value.Errorf("@ needs a list or a result on its left, not %s", value.Describe(x)))
	}
	if !slices.Contains(value.Names(x), name) {
		panic(value.Errorf("there is no field %q%s", name,
			cmp.Or(suggest.Hint(name, value.Names(x)), "; names() lists the fields")))
	}
	return value.Get(x, name)
}
