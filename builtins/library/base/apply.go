package base

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func applying() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "lapply",
			Params:  "X, FUN, ...",
			Lazy:    true,
			Doc:     "Calls a function on each item, and lists the results.",
			Example: "lapply(list(a = 1:3, b = 4:9), mean)",
			Fn:      func(c *eval.Call) value.Value { return each(c, false) },
		},
		{
			Name:    "sapply",
			Params:  "X, FUN, ..., simplify = TRUE, USE.NAMES = TRUE",
			Lazy:    true,
			Example: "sapply(list(a = 1:3, b = 4:9), range)",
			Doc:     "Is lapply, with the results as a vector or a matrix where they fit.",
			Fn: func(c *eval.Call) value.Value {
				return simplifyAs(c, each(c, c.Bool("USE.NAMES")), "simplify")
			},
		},
		{
			Name:    "vapply",
			Params:  "X, FUN, FUN.VALUE, ..., USE.NAMES = TRUE",
			Lazy:    true,
			Fn:      vapply,
			Doc:     "Is sapply, with each result checked against a template.",
			Example: "vapply(list(1:3, 4:9), mean, numeric(1))",
		},
		{
			Name:    "mapply",
			Params:  "FUN, ..., MoreArgs = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE",
			Fn:      mapply,
			Doc:     "Calls a function on the items of several vectors side by side.",
			Example: "mapply(rep, 1:2, 2:1)",
		},
		{
			Name:    "replicate",
			Params:  `n, expr, simplify = "array"`,
			Lazy:    true,
			Doc:     "Evaluates an expression n times, as in a simulation.",
			Example: "replicate(3, mean(rnorm(10)))",
			Fn: func(c *eval.Call) value.Value {
				results := value.Make[value.Value](c, c.Length("n"))
				for i := range results.Data {
					results.Data[i] = c.Repeat("expr")
				}
				return simplifyAs(c, results, "simplify")
			},
		},
		{
			Name:       "Reduce",
			Params:     "f, x, init, right = FALSE, accumulate = FALSE",
			TakesEmpty: true,
			Fn:         reduce,
			Doc:        "Combines the items two at a time, and with accumulate keeps each step.",
			Example:    "Reduce(`+`, 1:4, accumulate = TRUE)",
		},
		{
			Name:    "simplify2array",
			Params:  "x, higher = TRUE",
			Doc:     "Joins items of one shape in a matrix or an array.",
			Example: "simplify2array(list(1:2, 3:4))",
			Fn: func(c *eval.Call) value.Value {
				return Simplify(c, items(c, c.Arg("x")), c.Bool("higher"))
			},
		},
		{
			Name:    "apply",
			Params:  "X, MARGIN, FUN, ..., simplify = TRUE",
			Lazy:    true,
			Fn:      applyOver,
			Doc:     "Calls a function on each row (1) or column (2) of a matrix, or each slice of an array.",
			Example: "apply(matrix(1:6, 2), 1, sum)",
		},
	}
}

// items returns x as the list that lapply runs over.
func items(c *eval.Call, x value.Value) *value.List {
	if value.IsObject(x) && c.Method("as.list", x) != nil {
		x = c.Invoke("as.list", x)
	}
	return value.New(value.AsItems(c, x)).Named(value.Names(x)...)
}

func each(c *eval.Call, namesFromText bool) *value.List {
	x, fn := c.Arg("X"), c.Func("FUN")
	c.EachDot()
	list := items(c, x)
	c.Hold(list)
	results := value.Make[value.Value](c, list.Len()).Named(value.Names(list)...)
	for i, item := range list.Data {
		results.Data[i] = c.ApplyWithDots(fn, item)
	}
	if text, ok := x.(*value.Character); ok && namesFromText && value.Names(x) == nil {
		results.Named(text.Data...)
	}
	return results
}

func reduce(c *eval.Call) value.Value {
	fn := c.Func("f")
	right := c.Bool("right")
	accumulate := c.Bool("accumulate")
	rest := slices.Clone(value.AsItems(c, c.Invoke("as.list", c.Arg("x"))))
	if right {
		slices.Reverse(rest)
	}
	if !c.Missing("init") {
		rest = slices.Insert(rest, 0, c.Arg("init"))
	}
	steps := value.New(rest) // each item gives way to the result up to it
	c.Hold(steps)
	if len(rest) == 0 && !accumulate {
		return value.Null
	}
	for i := 1; i < len(rest); i++ {
		if right {
			rest[i] = c.Apply(fn, rest[i], rest[i-1])
		} else {
			rest[i] = c.Apply(fn, rest[i-1], rest[i])
		}
		if !accumulate {
			rest[i-1] = value.Null
		}
	}
	if !accumulate {
		return rest[len(rest)-1]
	}
	if right {
		slices.Reverse(rest)
	}
	if len(rest) == 0 || slices.ContainsFunc(rest, func(v value.Value) bool { return v.Len() != 1 }) {
		return steps
	}
	return c.ApplyNamed(c.Builtin("unlist"), value.F("", steps), value.F("recursive", value.Flag(false)))
}

func simplifyAs(c *eval.Call, results *value.List, option string) value.Value {
	if c.Arg(option).Kind() == value.KindCharacter {
		return Simplify(c, results, c.Choice(option, "array") != "")
	} else if c.Bool(option) {
		return Simplify(c, results, false)
	}
	return results
}

// Simplify joins results of one length in a vector or a matrix, or with higher
// those of one shape in an array. Others stay a list.
func Simplify(c *eval.Call, results *value.List, higher bool) value.Value {
	if results.Len() == 0 {
		return results
	}
	first := results.Data[0]
	if first.Len() == 0 ||
		slices.ContainsFunc(results.Data, func(v value.Value) bool { return v.Len() != first.Len() }) {
		return results
	}
	if first.Len() == 1 && value.IsFactor(first) {
		return joinFactors(c, results.Data, value.Names(results), true)
	} else if first.Len() == 1 {
		return value.Combine(c, results.Data, value.Names(results), false, true)
	}
	parts := slices.Clone(results.Data)
	for i, part := range parts {
		if value.IsFactor(part) {
			parts[i] = value.New(value.Labels(part))
		}
	}
	out := value.Header(value.AsVector(value.Combine(c, parts, nil, false, false)))
	if out.Len() != first.Len()*results.Len() {
		return results
	}
	dim := value.Dim(first)
	otherShape := func(v value.Value) bool { return !slices.Equal(value.Dim(v), dim) }
	if higher && dim != nil && !slices.ContainsFunc(results.Data, otherShape) {
		stack(out, first, results)
	} else {
		value.SetMatrix(out, first.Len(), results.Len(), value.Names(first), value.Names(results))
	}
	return out
}

// stack makes out an array of one slice like model for each of the results.
func stack(out value.Vector, model, results value.Value) {
	dim := value.Dim(model)
	out.SetAttr("dim", value.Ints(append(dim, results.Len())...))
	names := make([][]string, len(dim))
	for k := range names {
		names[k] = value.DimNames(model, k)
	}
	value.SetDimNames(out, append(names, value.Names(results))...)
}

func vapply(c *eval.Call) value.Value {
	template := c.Vector("FUN.VALUE")
	named := c.Bool("USE.NAMES")
	results := each(c, named)
	rowNames := value.Names(template)
	for i, v := range results.Data {
		widens := v.Kind() < template.Kind() && template.Kind() <= value.KindDouble
		if v.Len() != template.Len() || v.Kind() != template.Kind() && !widens {
			panic(value.Errorf("each result must be %s of length %d, and result %d is %s of length %d",
				template.Kind(), template.Len(), i+1, v.Kind(), v.Len()))
		}
		if i == 0 && rowNames == nil {
			rowNames = value.Names(v)
		}
	}
	out := value.Header(value.Coerce(c, value.Concat(c, results.Data...), template.Kind()))
	if !named {
		results = value.New(results.Data)
		rowNames = nil
	}
	switch {
	case template.Len() == 1:
		value.SetNames(out, value.Names(results))
	case value.Dim(template) != nil:
		stack(out, template, results)
	default:
		value.SetMatrix(out, template.Len(), results.Len(), rowNames, value.Names(results))
	}
	return out
}

func mapply(c *eval.Call) value.Value {
	fn := c.Func("FUN")
	vectors := c.DotFields()
	lists := value.Map(vectors, func(f value.Field) *value.List { return items(c, f.Value) })
	n := 0
	for _, list := range lists {
		n = max(n, list.Len())
	}
	if slices.ContainsFunc(lists, func(list *value.List) bool { return list.Len() == 0 }) {
		n = 0
	} else if slices.ContainsFunc(lists, func(list *value.List) bool { return n%list.Len() != 0 }) {
		c.Warnf("the longest argument is not a multiple of the length of another")
	}
	args := append(slices.Clone(vectors), value.Fields(items(c, c.Arg("MoreArgs")))...)
	results := value.Make[value.Value](c, n)
	for i := range n {
		for k, list := range lists {
			args[k].Value = list.Data[i%list.Len()]
		}
		results.Data[i] = c.ApplyNamed(fn, args...)
	}
	if n > 0 && c.Bool("USE.NAMES") {
		names := value.Names(lists[0])
		if text, ok := vectors[0].Value.(*value.Character); ok && names == nil {
			names = text.Data
		}
		if names != nil {
			results.SetAttr("names", value.New(names).Gather(value.Span(0, n)))
		}
	}
	return simplifyAs(c, results, "SIMPLIFY")
}

// Offsets lists the cells of an array that its chosen dimensions run through,
// the first fastest, while the others stay at their start.
func Offsets(dim, chosen []int) []int {
	offsets := []int{0}
	for _, k := range chosen {
		stride, inner := 1, offsets
		for _, extent := range dim[:k] {
			stride *= extent
		}
		offsets = make([]int, 0, len(inner)*dim[k])
		for i := range dim[k] {
			for _, offset := range inner {
				offsets = append(offsets, offset+i*stride)
			}
		}
	}
	return offsets
}

// Reshape gives out the extents and labels of the chosen dimensions of x, after
// those of any leading ones.
func Reshape(out value.Vector, x value.Value, chosen, leading []int, leadingLabels ...[]string) {
	dim := value.Dim(x)
	titles := value.Names(attribute(x, "dimnames"))
	extents := slices.Concat(leading, numeric.Pick(dim, chosen))
	out.SetAttr("dim", value.Ints(extents...))
	labels := slices.Clone(leadingLabels)
	for _, k := range chosen {
		labels = append(labels, value.DimNames(x, k))
	}
	value.SetDimNames(out, labels...)
	if dimnames := value.GetAttr(out, "dimnames"); dimnames != nil && titles != nil {
		untitled := make([]string, len(leading))
		titles = append(untitled, numeric.Pick(titles, chosen)...)
		out.SetAttr("dimnames", value.WithAttr(dimnames, "names", value.New(titles)))
	}
}

// keepTitle gives the first dimension of out the title of one of x, if that has titles.
func keepTitle(out value.Vector, x value.Value, dimension int) {
	labels := attribute(out, "dimnames")
	titles := value.Names(attribute(x, "dimnames"))
	if titles != nil && value.Names(labels) != nil {
		out.SetAttr("dimnames", value.WithAttr(labels, "names",
			value.New(append([]string{titles[dimension]}, value.Names(labels)[1:]...))))
	}
}

// Dimensions reads an argument that picks dimensions of x, by number or by name, and counts them from 0.
func Dimensions(c *eval.Call, name string, x value.Value) []int {
	var chosen []int
	if c.Arg(name).Kind() == value.KindCharacter {
		chosen = value.Match(c, c.Arg(name), value.New(value.Names(attribute(x, "dimnames"))))
	} else {
		chosen = value.Map(c.Ints(name), func(k int) int { return k - 1 })
	}
	for i, k := range chosen {
		if k < 0 || k >= len(value.Dim(x)) || slices.Index(chosen, k) != i {
			panic(value.Errorf("%s must pick from the %d dimensions, each at most once",
				name, len(value.Dim(x))))
		}
	}
	return chosen
}

func applyOver(c *eval.Call) value.Value {
	x, fn := c.Arg("X"), c.Func("FUN")
	if value.IsFrame(x) || value.IsObject(x) && value.IsMatrix(x) {
		x = c.Invoke("as.matrix", x)
	}
	dim := value.Dim(x)
	if dim == nil {
		panic(c.Refuse("X", "a matrix, an array or a data frame; for a vector use sapply()"))
	}
	c.EachDot()
	margin := Dimensions(c, "MARGIN", x)
	others := slices.DeleteFunc(value.Span(0, len(dim)), func(k int) bool { return slices.Contains(margin, k) })
	for _, dims := range [][]int{margin, others} {
		cells := 1
		for _, k := range dims {
			cells *= dim[k]
			c.Reserve(cells, 24)
		}
	}
	within, positions := Offsets(dim, others), Offsets(dim, others)
	starts := Offsets(dim, margin)
	var labels value.Value // the names of each slice, as the attributes of a vector
	if len(others) == 1 {
		labels = value.Ints().Named(value.DimNames(x, others[0])...)
	}
	results := value.Make[value.Value](c, len(starts))
	for k, start := range starts {
		for i, offset := range within {
			positions[i] = start + offset
		}
		slice := x.(value.Vector).Gather(positions)
		if len(others) == 1 {
			value.CopyAttrs(slice, labels, "names")
		} else if len(others) > 1 {
			Reshape(slice, x, others, nil)
		}
		results.Data[k] = c.ApplyWithDots(fn, slice)
	}
	if results.Len() == 0 {
		return value.Empty(x.Kind())
	}
	out := value.Vector(results)
	first := results.Data[0]
	rowNames := value.Names(first)
	if c.Bool("simplify") && !slices.ContainsFunc(results.Data,
		func(v value.Value) bool { return v.Len() != first.Len() || v.Kind() >= value.KindList }) {
		if first.Len() == 0 {
			return value.Concat(c, results.Data...)
		}
		out = value.Bare(value.AsVector(Simplify(c, results, false)))
		if value.IsFactor(first) && first.Len() == 1 {
			out = value.New(value.Labels(Simplify(c, results, false)))
		}
		if slices.ContainsFunc(results.Data,
			func(v value.Value) bool { return !slices.Equal(value.Names(v), rowNames) }) {
			rowNames = nil
		}
	}
	switch {
	case out.Len() > results.Len():
		Reshape(out, x, margin, []int{first.Len()}, rowNames)
		if len(others) == 1 && rowNames != nil && len(rowNames) == len(value.DimNames(x, others[0])) {
			keepTitle(out, x, others[0])
		}
	case len(margin) == 1:
		value.SetNames(out, value.DimNames(x, margin[0]))
	case len(margin) > 1:
		Reshape(out, x, margin, nil)
	}
	return out
}
