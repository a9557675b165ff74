package base

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func vectors() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "c",
			Params:  "..., recursive = FALSE, use.names = TRUE",
			Copies:  true,
			Generic: true,
			Fn:      combine,
			Doc:     "Joins values in a vector or a list.",
			Example: "c(a = 1, b = 2:3)",
		},
		{Name: "list", Params: "...", Doc: "Makes a list.", Example: `list(p = 2, name = "gdp")`,
			Fn: func(c *eval.Call) value.Value { return c.DotList() }},
		{
			Name:    "unlist",
			Params:  "x, recursive = TRUE, use.names = TRUE",
			Fn:      unlist,
			Doc:     "Joins the items of a list in a vector.",
			Example: "unlist(list(a = 1, b = 2:3))",
		},
		{
			Name:    "lengths",
			Params:  "x, use.names = TRUE",
			Doc:     "Gives the length of each item.",
			Example: "lengths(list(a = 1:3, b = NULL))",
			Fn: func(c *eval.Call) value.Value {
				out := value.Ints(value.Map(value.AsItems(c, c.Vector("x")), value.Value.Len)...)
				if c.Bool("use.names") {
					out.Shaped(c.Arg("x"))
				}
				return out
			},
		},
		{
			Name:    "rev",
			Params:  "x",
			Copies:  true,
			Generic: true,
			Doc:     "Reverses the elements.",
			Example: "rev(1:3)",
			Fn: func(c *eval.Call) value.Value {
				x := c.Vector("x")
				backward := value.Vector(value.Ints())
				if x.Len() > 0 {
					backward = value.Range(c, float64(x.Len()), 1)
				}
				if value.IsAtomic(c.Arg("x")) && !value.IsObject(x) {
					defer c.Spares().Recycle(backward)
					return c.Fresh(value.Pick(c, x, []value.Index{{Value: backward}}, true))
				}
				return c.Invoke("[", c.Arg("x"), backward)
			},
		},
		{
			Name:    "head",
			Params:  "x, n = 6L",
			Copies:  true,
			Generic: true,
			Doc:     "Gives the first n elements or rows; with a negative n, all but the last.",
			Example: "head(letters, 3)",
			Fn:      func(c *eval.Call) value.Value { return end(c, false) },
		},
		{
			Name:    "tail",
			Params:  "x, n = 6L, keepnums = TRUE",
			Copies:  true,
			Generic: true,
			Doc:     "Gives the last n elements or rows; with a negative n, all but the first.",
			Example: "tail(letters, 3)",
			Fn:      func(c *eval.Call) value.Value { return end(c, true) },
		},
		{
			Name:    "diff",
			Params:  "x, lag = 1L, differences = 1L",
			Copies:  true,
			Generic: true,
			Doc:     "Subtracts from each value the one lag places before it.",
			Example: "diff(c(1, 4, 9, 16))",
			Fn: func(c *eval.Call) value.Value {
				changes := Difference(c, c.Arg("x"), c.AtLeast("lag", 1), c.AtLeast("differences", 1))
				if value.IsObject(c.Arg("x")) {
					return changes
				}
				return c.Fresh(changes)
			},
		},
		{
			Name:    "embed",
			Params:  "x, dimension = 1",
			Fn:      embed,
			Doc:     "Sets a series beside its lags, newest first.",
			Example: "embed(1:5, 2)",
		},
		{
			Name:    "findInterval",
			Params:  "x, vec, rightmost.closed = FALSE, all.inside = FALSE, left.open = FALSE",
			Copies:  true,
			Fn:      findInterval,
			Doc:     "Counts, for each value, the sorted breaks at or below it.",
			Example: "findInterval(c(0.5, 3), c(0, 1, 2))",
		},
		{
			Name:    "tabulate",
			Params:  "bin, nbins = max(1L, bin, na.rm = TRUE)",
			Doc:     "Counts how often each of 1 to nbins occurs.",
			Example: "tabulate(c(1, 3, 3))",
			Fn: func(c *eval.Call) value.Value {
				counts := value.Make[int32](c, c.Length("nbins"))
				for _, bin := range value.AsInts(c, c.Vector("bin")) {
					if bin >= 1 && int(bin) <= counts.Len() {
						counts.Data[bin-1]++
					}
				}
				return counts
			},
		},
		{
			Name:    "make.unique",
			Params:  `names, sep = "."`,
			Doc:     "Appends a number to each repeat of a name.",
			Example: `make.unique(c("a", "a", "b"))`,
			Fn: func(c *eval.Call) value.Value {
				names := c.Vector("names")
				texts := value.AsStrings(c, names)
				unique := value.MakeUnique(texts, c.String("sep"))
				if slices.Equal(unique, texts) {
					return c.Arg("names")
				}
				changed := value.Which(len(texts), func(i int) bool { return unique[i] != texts[i] })
				labels := value.Map(changed, func(i int) string {
					return strings.TrimPrefix(unique[i], "\x00")
				})
				return value.AssignSubset(c, names, []value.Value{value.Positions(changed)},
					value.New(labels), 0)
			},
		},
		{
			Name:    "combn",
			Params:  "x, m, FUN = NULL, simplify = TRUE, ...",
			Fn:      combinations,
			Doc:     "Lists the ways to choose m of the elements.",
			Example: "combn(4, 2)",
		},
	}
}

func combine(c *eval.Call) value.Value {
	parts, tags := c.Dots()
	if len(parts) == 0 || !value.HasElementClass(parts[0]) || value.Inherits(parts[0], "AsIs") {
		return c.Fresh(value.Combine(c, parts, tags, c.Bool("recursive"), c.Bool("use.names")))
	}
	first := parts[0]
	switch {
	case value.IsFactor(first):
		return joinFactors(c, parts, tags, c.Bool("use.names"))
	case value.Inherits(first, "Date"), value.Inherits(first, "yearqtr"), value.Inherits(first, "yearmon"):
		parts = value.Map(parts, func(part value.Value) value.Value {
			return c.Invoke("as."+value.OldClass(first)[0], part)
		})
	case value.Inherits(first, "difftime"):
		parts = value.Map(parts, func(part value.Value) value.Value {
			if value.Inherits(part, "difftime") {
				return c.Invoke("units<-", part, value.GetAttr(first, "units"))
			}
			return part
		})
	}
	out := value.AsVector(value.Combine(c, parts, tags, c.Bool("recursive"), c.Bool("use.names")))
	out = value.Header(out)
	if out.Kind() != value.KindList {
		value.KeepElementClass(out, first)
	}
	return out
}

// joinFactors gives a factor with the levels of all parts, or the codes unless all are factors.
func joinFactors(c *eval.Call, parts []value.Value, tags []string, useNames bool) value.Value {
	plain := value.Combine(c, parts, tags, true, useNames)
	var all []string
	for _, part := range parts {
		if part != value.Null && !value.IsFactor(part) {
			return plain
		}
		all = append(all, value.Levels(part)...)
	}
	ids, firsts := value.Groups(c, value.New(all))
	codes := make([]int32, 0, plain.Len())
	for _, part := range parts {
		count := len(value.Levels(part))
		for _, code := range value.AsInts(c, part) {
			if code >= 1 && int(code) <= count {
				codes = append(codes, int32(ids[code-1]+1))
			} else {
				codes = append(codes, value.NAInt)
			}
		}
		ids = ids[count:]
	}
	return value.Factor(codes, value.Map(firsts, func(i int) string { return all[i] })).
		Named(value.Names(plain)...)
}

func unlist(c *eval.Call) value.Value {
	list, ok := c.Arg("x").(*value.List)
	if !ok {
		return c.Arg("x")
	}
	if list.Len() > 0 && value.IsFactor(list.Data[0]) {
		return joinFactors(c, list.Data, value.Names(list), c.Bool("use.names"))
	}
	return value.Combine(c, list.Data, value.Names(list), c.Bool("recursive"), c.Bool("use.names"))
}

// end is head, or tail if last.
func end(c *eval.Call, last bool) value.Value {
	x := c.Arg("x")
	counts := c.Floats("n")
	extents := value.Dim(x)
	if value.IsFrame(x) {
		extents = []int{value.FrameRows(x), x.Len()}
	} else if extents == nil {
		extents = []int{c.Vector("x").Len()}
	}
	if len(counts) == 0 || len(counts) > len(extents) || slices.ContainsFunc(counts, math.IsNaN) {
		panic(c.Refuse("n", "one number"))
	}
	// kept gives the first position that stays along dimension k, and how many do.
	kept := func(k int) (first, n int) {
		n = extents[k]
		if k < len(counts) && counts[k] < 0 {
			n = int(max(float64(n)+counts[k], 0))
		} else if k < len(counts) {
			n = int(min(counts[k], float64(n)))
		}
		if last {
			first = extents[k] - n
		}
		return first, n
	}
	if first, n := kept(0); n > 0 && !value.IsObject(x) &&
		value.Extents(x) == nil && (!last || c.Bool("keepnums")) {
		return c.Fresh(value.Pick(c, c.Vector("x"), []value.Index{{From: first + 1, Count: n}}, true))
	}
	args := []value.Field{value.F("", x)}
	var rows []int
	for k := range extents {
		first, n := kept(k)
		positions := value.Span(first, first+n)
		args = append(args, value.F("", value.Positions(positions)))
		if k == 0 {
			rows = positions
		}
	}
	if len(extents) > 1 || value.Dim(x) != nil {
		args = append(args, value.F("drop", value.Flag(false)))
	}
	out := c.ApplyNamed(c.Builtin("["), args...)
	if last && c.Bool("keepnums") && value.IsMatrix(out) &&
		value.DimNames(out, 0) == nil && !value.IsObject(out) {
		numbered := value.Header(out.(value.Vector))
		width := len(fmt.Sprint(extents[0])) + 3
		value.SetDimNames(numbered, value.Map(rows, func(i int) string {
			return fmt.Sprintf("%*s", width, fmt.Sprintf("[%d,]", i+1))
		}), value.DimNames(out, 1))
		return numbered
	}
	return out
}

// Difference is diff for a vector, a matrix or dates.
func Difference(c *eval.Call, x value.Value, lag, times int) value.Value {
	if x == value.Null {
		return x
	} else if !value.IsNumeric(x) {
		panic(c.Refuse("x", "a numeric vector or matrix"))
	}
	for range times {
		rows, _ := value.Shape(x)
		if plain, ok := x.(*value.Double); ok && len(x.Attrs()) == 0 && lag < rows {
			x = value.Binary(c, value.Sub, plain.Slice(lag, rows), plain.Slice(0, rows-lag))
			continue
		}
		if lag >= rows {
			x = value.Take(value.AsVector(x), nil)
			return c.Operate(value.Sub, x, x)
		}
		x = c.Operate(value.Sub, rowsFrom(c, x, lag, rows-lag), rowsFrom(c, x, 0, rows-lag))
	}
	return x
}

// rowsFrom is value.TakeRows for so many rows in a run.
func rowsFrom(c *eval.Call, x value.Value, first, count int) value.Value {
	if value.IsMatrix(x) {
		return value.Pick(c, x.(value.Vector), []value.Index{{From: first + 1, Count: count}, {}}, false)
	}
	return value.TakeRows(c, x, value.Span(first, first+count))
}

func embed(c *eval.Call) value.Value {
	x := c.Vector("x")
	k := c.AtLeast("dimension", 1)
	rows, cols := value.Shape(x)
	if !value.IsAtomic(x) {
		panic(c.Refuse("x", "a vector or a matrix"))
	} else if k > rows {
		panic(c.Refuse("dimension", fmt.Sprintf("at most the %d periods of x", rows)))
	}
	n := rows - k + 1
	c.Reserve(k*cols, value.HeaderSize)
	columns := make([]value.Value, 0, k*cols)
	for lag := range k {
		for j := range cols {
			start := j*rows + k - 1 - lag
			columns = append(columns, x.Slice(start, start+n))
		}
	}
	out := value.AsVector(value.Concat(c, append(columns, x.Slice(0, 0))...))
	value.SetMatrix(out, n, k*cols, nil, nil)
	return out
}

func findInterval(c *eval.Call) value.Value {
	breaks := c.Floats("vec")
	closed := c.Bool("rightmost.closed")
	inside := c.Bool("all.inside")
	leftOpen := c.Bool("left.open")
	if numeric.HasNaN(breaks) || !slices.IsSorted(breaks) {
		panic(value.Errorf("vec must be sorted upwards, with no NA"))
	}
	xs, n := c.Floats("x"), len(breaks)
	out := value.Unfilled[int32](c, len(xs))
	const near = 8
	last := 0
	rising := slices.IsSorted(xs)
	for k, x := range xs {
		if k%4096 == 0 {
			c.Poll()
		}
		var i int
		if rising && last+near < n && x < breaks[last+near] { // so it lies just after the one before
			i = last + numeric.CountUpTo(breaks[last:last+near], x, !leftOpen)
		} else {
			i = numeric.CountUpTo(breaks, x, !leftOpen)
		}
		last = i
		switch {
		case math.IsNaN(x):
			i = int(value.NAInt)
		case n == 0:
		case inside:
			i = min(max(i, 1), n-1)
		case closed && !leftOpen && x == breaks[n-1]:
			i = n - 1
		case closed && leftOpen && x == breaks[0]:
			i = 1
		}
		out.Data[k] = int32(i)
	}
	return c.Fresh(out)
}

func combinations(c *eval.Call) value.Value {
	x := c.Vector("x")
	m := c.AtLeast("m", 0)
	if x.Len() == 1 && value.IsNumeric(x) && c.Float("x") >= 1 && c.Float("x") == math.Trunc(c.Float("x")) {
		x = value.Range(c, 1, c.Float("x"))
	}
	n, count := x.Len(), 1.0
	if m > n {
		panic(value.Errorf("cannot choose %d of %d elements", m, n))
	}
	for i := range min(m, n-m) {
		count *= float64(n-i) / float64(i+1)
	}
	c.Reserve(int(min(count, 1<<40)), 100+8*m)
	var results []value.Value
	for picks := value.Span(0, m); ; {
		c.Poll()
		var item value.Value = value.Take(x, picks)
		if c.Opt("FUN") != nil {
			item = c.ApplyWithDots(c.Func("FUN"), item)
		}
		results = append(results, item)
		k := m - 1
		for k >= 0 && picks[k] == n-m+k {
			k--
		}
		if k < 0 {
			break
		}
		copy(picks[k:], value.Span(picks[k]+1, picks[k]+1+m-k))
	}
	if !c.Bool("simplify") {
		return value.New(results)
	}
	out := value.AsVector(value.Concat(c, results...))
	if rows := results[0].Len(); (rows != 1 || c.Opt("FUN") == nil) && rows*len(results) == out.Len() {
		value.SetMatrix(out, rows, len(results), nil, nil)
	}
	if dim := value.Dim(results[0]); dim != nil && results[0].Len()*len(results) == out.Len() {
		out.SetAttr("dim", value.Ints(append(slices.Clone(dim), len(results))...))
	}
	value.KeepElementClass(out, results[0])
	return out
}
