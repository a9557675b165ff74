package base

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func sorting() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "sort",
			Params:  "x, decreasing = FALSE, na.last = NA, index.return = FALSE",
			Copies:  true,
			Generic: true,
			Fn:      sortVector,
			Doc:     "Sorts a vector, and by default drops NA. Text sorts as in an English dictionary.",
			Example: "sort(c(3, 1, 2), decreasing = TRUE)",
		},
		{
			Name:    "order",
			Params:  "..., na.last = TRUE, decreasing = FALSE",
			Copies:  true,
			Lacks:   "method",
			Example: "order(c(\"b\", \"a\", \"a\"), c(1, 3, 2))",
			Doc:     "Gives the positions that sort by each vector in turn.",
			Fn: func(c *eval.Call) value.Value {
				keys, _ := c.Dots()
				return c.Fresh(value.Positions(order(c, keys)))
			},
		},
		{
			Name:    "rank",
			Params:  `x, na.last = TRUE, ties.method = c("average", "first", "last", "min", "max")`,
			Fn:      rank,
			Doc:     "Gives the rank of each element.",
			Example: "rank(c(10, 5, 10))",
		},
		{
			Name:    "unique",
			Params:  "x, incomparables, fromLast = FALSE",
			Lacks:   "incomparables",
			Generic: true,
			Doc:     "Drops repeated elements or rows.",
			Example: "unique(c(2, 1, 2))",
			Fn: func(c *eval.Call) value.Value {
				x := c.Arg("x")
				repeats := duplicated(c)
				kept := value.Which(len(repeats), func(i int) bool { return !repeats[i] })
				if value.IsFrame(x) || value.IsMatrix(x) && !value.Inherits(x, "zoo") {
					return value.TakeRows(c, x, kept)
				} else if x == value.Null {
					return x
				}
				return value.Without(value.Take(x.(value.Vector), kept), "names")
			},
		},
		{
			Name:    "duplicated",
			Params:  "x, incomparables, fromLast = FALSE",
			Lacks:   "incomparables",
			Generic: true,
			Doc:     "Tells which elements or rows repeat an earlier one.",
			Example: "duplicated(c(2, 1, 2))",
			Fn:      func(c *eval.Call) value.Value { return value.Flags(duplicated(c)...) },
		},
		{
			Name:    "anyDuplicated",
			Params:  "x",
			Generic: true,
			Doc:     "Gives the position of the first repeat, or 0.",
			Example: "anyDuplicated(c(2, 1, 2))",
			Fn:      func(c *eval.Call) value.Value { return value.Int(slices.Index(duplicated(c), true) + 1) },
		},
		{
			Name:    "which.min",
			Params:  "x",
			Copies:  true,
			Doc:     "Gives the position of the first smallest value.",
			Example: "which.min(c(a = 3, b = 1))",
			Fn:      func(c *eval.Call) value.Value { return whichExtreme(c, -1) },
		},
		{
			Name:    "which.max",
			Params:  "x",
			Copies:  true,
			Doc:     "Gives the position of the first largest value.",
			Example: "which.max(c(a = 3, b = 1))",
			Fn:      func(c *eval.Call) value.Value { return whichExtreme(c, 1) },
		},
		{
			Name:    "match",
			Params:  "x, table, nomatch = NA_integer_",
			Copies:  true,
			Doc:     "Gives the first position of each element in a table.",
			Example: `match(c("b", "z"), letters[1:3])`,
			Fn: func(c *eval.Call) value.Value {
				missing := value.AsInts(c, c.Vector("nomatch").Gather([]int{0}))[0]
				return value.New(value.Map(match(c), func(p int) int32 {
					if p < 0 {
						return missing
					}
					return int32(p + 1)
				}))
			},
		},
		{
			Name:    "%in%",
			Params:  "x, table",
			Copies:  true,
			Doc:     "Tells which elements are in a table.",
			Example: "c(1, 7) %in% 1:3",
			Fn: func(c *eval.Call) value.Value {
				positions := match(c)
				found := value.Unfilled[value.Bool](c, len(positions))
				for i, p := range positions {
					found.Data[i] = value.ToBool(p >= 0)
				}
				return c.Fresh(found)
			},
		},
	}
}

func match(c *eval.Call) []int {
	x, table := c.Arg("x"), c.Arg("table")
	if x.Kind() == value.KindCharacter || table.Kind() == value.KindCharacter {
		labelled := func(v value.Value) value.Value {
			if value.IsObject(v) {
				return c.Invoke("as.character", v)
			}
			return v
		}
		x, table = labelled(x), labelled(table)
	}
	return value.Match(c, x, table)
}

// naLast reads an argument that is TRUE, FALSE, or NA to drop missing values.
func naLast(c *eval.Call) value.Bool {
	if v := c.Vector("na.last"); v.Len() == 1 && v.IsNA(0) {
		return value.NABool
	}
	return value.ToBool(c.Bool("na.last"))
}

func order(c *eval.Call, vectors []value.Value) []int {
	if len(vectors) == 0 {
		return nil
	}
	down := value.AsBools(c, c.Vector("decreasing"))
	missing := naLast(c)
	if len(down) != 1 && len(down) != len(vectors) || slices.Contains(down, value.NABool) {
		panic(c.Refuse("decreasing", "TRUE or FALSE"))
	}
	keys := make([]value.SortKey, len(vectors))
	for k, v := range vectors {
		if value.IsFrame(v) && v.Len() == 1 {
			v = v.(*value.List).Data[0]
		}
		keys[k] = value.SortKey{X: value.AsVector(v), Decreasing: down[k%len(down)] == value.True}
	}
	positions := value.Order(c, missing == value.False, keys...)
	if missing != value.NABool {
		return positions
	}
	return slices.DeleteFunc(positions, func(p int) bool {
		return slices.ContainsFunc(keys, func(key value.SortKey) bool { return key.X.IsNA(p) })
	})
}

func sortVector(c *eval.Call) value.Value {
	x := c.Arg("x")
	if x == value.Null {
		return x
	} else if !value.IsAtomic(x) {
		panic(c.Refuse("x", "a vector; sort a data frame with x[order(x$column), ]"))
	}
	if plain, ok := x.(*value.Double); ok && len(x.Attrs()) == 0 &&
		naLast(c) == value.NABool && !c.Bool("index.return") {
		sorted := c.Unfilled(x.Len())
		copy(sorted.Data, plain.Data)
		if numeric.HasNaN(sorted.Data) {
			sorted.Data = slices.DeleteFunc(sorted.Data, math.IsNaN)
		}
		value.SortFloats(c, sorted.Data)
		if c.Bool("decreasing") {
			slices.Reverse(sorted.Data)
		}
		return c.Fresh(sorted)
	}
	positions := value.Positions(order(c, []value.Value{x}))
	sorted := c.Invoke("[", x, positions)
	if c.Bool("index.return") {
		return value.Record(value.F("x", sorted), value.F("ix", positions))
	}
	return sorted
}

// Ranks gives the rank of each element of x by a method of rank; NA stays so.
func Ranks(h value.Host, x value.Vector, ties string) []float64 {
	sorted := value.Order(h, false, value.SortKey{X: x})
	ranks := make([]float64, x.Len())
	var tied func(p, q int) bool
	if numbers, ok := x.(*value.Double); ok {
		tied = func(p, q int) bool { return p == q || numbers.Data[p] == numbers.Data[q] }
	} else {
		ids, _ := value.Groups(h, x)
		tied = func(p, q int) bool { return ids[p] == ids[q] }
	}
	for lo, hi := 0, 0; lo < len(sorted); lo = hi {
		for hi < len(sorted) && tied(sorted[hi], sorted[lo]) {
			hi++
		}
		for i := lo; i < hi; i++ {
			r := float64(lo+hi+1) / 2
			switch {
			case x.IsNA(sorted[i]):
				r = value.NAReal
			case ties == "first":
				r = float64(i + 1)
			case ties == "last":
				r = float64(lo + hi - i)
			case ties == "min":
				r = float64(lo + 1)
			case ties == "max":
				r = float64(hi)
			}
			ranks[sorted[i]] = r
		}
	}
	return ranks
}

func rank(c *eval.Call) value.Value {
	x := c.Vector("x")
	ties := c.Choice("ties.method")
	ranks := Ranks(c, x, ties)
	present := value.Present(x)
	out := value.Vector(value.New(ranks).Named(value.Names(x)...))
	if c.Arg("na.last").Kind() == value.KindCharacter {
		c.Choice("na.last", "keep")
	} else if place := naLast(c); place == value.NABool {
		out = value.Take(out, present)
	} else {
		next, shift := len(present), 0
		if place == value.False {
			next, shift = 0, x.Len()-len(present)
		}
		for i := range ranks {
			ranks[i] += float64(shift)
			if x.IsNA(i) {
				next++
				ranks[i] = float64(next)
			}
		}
	}
	if ties != "average" {
		return value.Coerce(c, out, value.KindInteger)
	}
	return out
}

func duplicated(c *eval.Call) []bool {
	x := c.Vector("x")
	rows := x.Len()
	columns := []value.Value{x}
	if value.IsFrame(x) {
		rows = value.FrameRows(x)
		columns = x.(*value.List).Data
	} else if value.IsMatrix(x) && !value.Inherits(x, "zoo") {
		rows, _ = value.Shape(x)
	}
	ids, firsts := value.RowGroups(c, rows, columns)
	if c.Declares("fromLast") && c.Bool("fromLast") {
		for i, id := range ids {
			firsts[id] = i
		}
	}
	repeats := make([]bool, rows)
	for i, id := range ids {
		repeats[i] = firsts[id] != i
	}
	return repeats
}

func whichExtreme(c *eval.Call, sign float64) value.Value {
	x, best := c.Vector("x"), -1
	numbers := value.AsFloats(c, x)
	furthest := math.NaN()
	for i, e := range numbers {
		if !(sign*e <= furthest) && !math.IsNaN(e) {
			best, furthest = i, sign*e
		}
	}
	if best < 0 {
		return value.Ints()
	} else if names := value.Names(x); names != nil {
		return value.Int(best + 1).Named(names[best])
	}
	return c.Count(best + 1)
}
