package value

import (
	"maps"
	"math"
	"slices"
)

// Groups numbers the distinct elements of x from 0, in order of first
// appearance. It gives each element's number, and where each number first is.
func Groups(h Host, x Vector) (ids, firsts []int) {
	h.Reserve(x.Len(), 16)
	switch x := x.(type) {
	case *Double:
		return groupBy(h, x.Data, func(x float64) uint64 {
			switch {
			case IsNAReal(x):
				x = NAReal
			case math.IsNaN(x):
				x = math.NaN()
			case x == 0:
				x = 0
			}
			return math.Float64bits(x)
		})
	case *Integer:
		return groupIntegers(h, x.Data)
	case *Logical:
		return groupBy(h, x.Data, itself)
	case *Character:
		return groupBy(h, x.Data, func(s string) string {
			if len(s) > slowStep {
				Step(h, len(s))
			}
			return s
		})
	case *Complex:
		return groupBy(h, x.Data, itself)
	}
	// The text of a number is rounded, so items with one text are compared too.
	items := x.(*List).Data
	candidates := map[string][]int{}
	return groupBy(h, Span(0, len(items)), func(i int) int {
		text := Deparse(h, items[i])
		h.Reserve(len(text), 8)
		for _, j := range candidates[text] {
			if Identical(h, items[i], items[j]) {
				return j
			}
		}
		candidates[text] = append(candidates[text], i)
		return i
	})
}

// groupIntegers needs no map if the numbers lie close together, as codes and years do.
func groupIntegers(h Host, xs []int32) (ids, firsts []int) {
	if len(xs) == 0 {
		return []int{}, nil
	}
	least := int(slices.Min(xs))
	width := int(slices.Max(xs)) - least + 1
	if width > 2*len(xs)+64 {
		return groupBy(h, xs, itself)
	}
	ids = make([]int, len(xs))
	seen := make([]int32, width) // each number's id, counted from 1
	for i, x := range xs {
		id := &seen[int(x)-least]
		if *id == 0 {
			firsts = append(firsts, i)
			*id = int32(len(firsts))
		}
		ids[i] = int(*id) - 1
	}
	return ids, firsts
}

func itself[T any](x T) T { return x }

func groupBy[T any, K comparable](h Host, xs []T, key func(T) K) (ids, firsts []int) {
	// A map that grows is rebuilt several times. The first keys tell whether to expect many.
	const sample, mostExpected = 8, 1 << 12
	seen := map[K]int{}
	ids = make([]int, len(xs))
	for i, x := range xs {
		if i%(1<<16) == 1<<16-1 {
			h.Reserve(1<<16, 64)
		}
		if i == sample && len(firsts) == sample {
			roomy := make(map[K]int, min(len(xs), mostExpected))
			maps.Copy(roomy, seen)
			seen = roomy
		}
		k := key(x)
		id, known := seen[k]
		if !known {
			id = len(firsts)
			seen[k], firsts = id, append(firsts, i)
		}
		ids[i] = id
	}
	return ids, firsts
}

// RowGroups is Groups for the rows of columns of n elements.
func RowGroups(h Host, n int, columns []Value) (ids, firsts []int) {
	if len(columns) == 1 && IsAtomic(columns[0]) && columns[0].Len() == n {
		return Groups(h, columns[0].(Vector))
	}
	ids = make([]int, n)
	firsts = Span(0, min(n, 1))
	for _, column := range columns {
		if IsFrame(column) {
			column = FrameMatrix(h, column.(*List))
		}
		for start := 0; n > 0 && start < column.Len(); start += n {
			next, _ := Groups(h, AsVector(column).Slice(start, start+n))
			ids, firsts = groupBy(h, Span(0, n), func(i int) int { return ids[i]<<31 | next[i] })
		}
	}
	return ids, firsts
}

// Match gives the position, from 0, of each element of x in table, or -1. A
// factor counts by its labels, and so does a date beside text.
func Match(h Host, x, table Value) []int {
	asText := IsFactor(x) || IsFactor(table) || x.Kind() == KindCharacter || table.Kind() == KindCharacter
	plain := func(v Value) Value {
		if v.Kind() > KindList {
			panic(Errorf("cannot look for values in %s", Describe(v)))
		}
		if asText || v.Kind() == KindList {
			return New(AsStrings(h, v))
		}
		return v
	}
	table, x = plain(table), plain(x)
	if positions := matchDirectly(h, x, table); positions != nil {
		return positions
	}
	ids, firsts := Groups(h, AsVector(Concat(h, table, x)))
	return Map(ids[table.Len():], func(id int) int {
		if firsts[id] < table.Len() {
			return firsts[id]
		}
		return -1
	})
}

// matchDirectly is Match for texts, and for numbers of which none
// that is wanted is missing. Otherwise it gives nil.
func matchDirectly(h Host, x, table Value) []int {
	switch {
	case x.Kind() == KindCharacter && table.Kind() == KindCharacter:
		return search(h, textOf(x), textOf(table))
	case x.Kind() == KindInteger && table.Kind() == KindInteger:
		return searchIntegers(h, AsInts(h, x), AsInts(h, table))
	case x.Len() == 1 && x.Kind() == KindDouble && table.Kind() == KindInteger: // with no copy of the table
		if wanted := AsFloats(h, x)[0]; wanted == math.Trunc(wanted) && math.Abs(wanted) <= math.MaxInt32 {
			return search(h, []int32{int32(wanted)}, AsInts(h, table))
		}
	case IsNumeric(x) && IsNumeric(table):
		if wanted := AsFloats(h, x); !slices.ContainsFunc(wanted, math.IsNaN) {
			return search(h, wanted, AsFloats(h, table))
		}
	}
	return nil
}

// searchIntegers is search with no map, if the numbers of the table lie close together.
func searchIntegers(h Host, wanted, table []int32) []int {
	if min(len(wanted), len(table)) <= fewToSearch {
		return search(h, wanted, table)
	}
	least := int(slices.Min(table))
	width := int(slices.Max(table)) - least + 1
	if width > 2*len(table)+64 {
		return search(h, wanted, table)
	}
	first := make([]int32, width) // counted from 1
	for i, x := range slices.Backward(table) {
		first[int(x)-least] = int32(i + 1)
	}
	positions := make([]int, len(wanted))
	for i, x := range wanted {
		positions[i] = -1
		if at := int(x) - least; at >= 0 && at < width {
			positions[i] = int(first[at]) - 1
		}
	}
	return positions
}

const fewToSearch = 8

// search scans the table if either side is short, and else makes a map of it.
func search[T comparable](h Host, wanted, table []T) []int {
	const perCheck = 1024
	find := func(x T) int { return slices.Index(table, x) }
	if min(len(wanted), len(table)) > fewToSearch {
		h.Reserve(len(table), 32)
		first := make(map[T]int32, len(table)) // counted from 1
		for i, x := range slices.Backward(table) {
			first[x] = int32(i + 1)
			if i%perCheck == 0 {
				Step(h, 0)
			}
		}
		find = func(x T) int { return int(first[x]) - 1 }
	}
	h.Reserve(len(wanted), 8)
	positions := make([]int, len(wanted))
	for i, x := range wanted {
		positions[i] = find(x)
		if i%perCheck == perCheck-1 {
			Step(h, 0)
		}
	}
	return positions
}

// Which lists the positions below n at which keep is true.
func Which(n int, keep func(i int) bool) []int {
	var positions []int
	for i := range n {
		if !keep(i) {
			continue
		}
		if len(positions) == cap(positions) { // append grows a long slice in small steps, each a copy
			positions = slices.Grow(positions, min(7*len(positions)+8, n-i))
		}
		positions = append(positions, i)
	}
	return positions
}

// Present lists the positions of the elements of x that are not missing.
func Present(x Vector) []int { return Which(x.Len(), func(i int) bool { return !x.IsNA(i) }) }

// CompleteRows tells for each row of a frame or a matrix, or each element of a
// vector, whether nothing in it is missing.
func CompleteRows(x Value) []bool {
	rows, _ := Shape(x)
	complete := make([]bool, rows)
	for i := range complete {
		complete[i] = true
	}
	var visit func(v Value)
	visit = func(v Value) {
		if IsFrame(v) {
			for _, column := range v.(*List).Data {
				visit(column)
			}
			return
		}
		if doubles, ok := v.(*Double); ok {
			for i, x := range doubles.Data {
				if math.IsNaN(x) && rows > 0 {
					complete[i%rows] = false
				}
			}
			return
		}
		for vec, i := AsVector(v), 0; rows > 0 && i < vec.Len(); i++ {
			complete[i%rows] = complete[i%rows] && !vec.IsNA(i)
		}
	}
	visit(x)
	return complete
}

// AsFactor makes a factor of x, whose levels are its sorted distinct values. A
// factor stays as it is.
func AsFactor(h Host, x Value) *Integer {
	if IsFactor(x) {
		return x.(*Integer)
	}
	vec := AsVector(x)
	ids, firsts := Groups(h, vec)
	distinct := Take(vec, firsts)
	labels := AsStrings(h, distinct)
	order := Order(h, false, SortKey{X: distinct})
	codes := make([]int32, len(firsts))
	levels := []string{}
	known := map[string]int32{NAString: NAInt}
	for _, id := range order {
		Step(h, len(labels[id]))
		if _, ok := known[labels[id]]; !ok {
			levels = append(levels, labels[id])
			known[labels[id]] = int32(len(levels))
		}
		codes[id] = known[labels[id]]
	}
	return New(Map(ids, func(id int) int32 { return codes[id] })).Named(Names(x)...).With("levels",
		New(levels)).Classed("factor")
}
