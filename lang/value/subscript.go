package value

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/suggest"
)

// Positions count from 0 throughout, and naPosition stands for an NA index.
const naPosition = -1

// Resolve turns an index into positions along n elements with the given names.
// A nil index is an empty one, and takes all. An NA or an unknown name gives a
// negative position; one past the end is kept as it is.
func Resolve(h Host, index Value, n int, names []string) []int {
	if index == nil {
		h.Reserve(n, 8)
		return Span(0, n)
	}
	h.Reserve(index.Len(), 8)
	switch index := index.(type) {
	case null:
		return nil
	case *Logical:
		return maskPositions(h, index.Data, n)
	case *Integer:
		return numberPositions(h, index.Data, n, func(x int32) bool { return x == NAInt })
	case *Double:
		return numberPositions(h, index.Data, n, func(x float64) bool {
			return math.IsNaN(x) || math.IsInf(x, 0)
		})
	case *Character:
		return namePositions(h, index.Data, names)
	}
	panic(Errorf("an index must be numbers, logicals or names, not %s", Describe(index)))
}

func maskPositions(h Host, mask []Bool, n int) []int {
	if len(mask) == 0 {
		return nil
	}
	if len(mask) >= n && !Holds(mask, NABool) {
		places := WhereTrue(h, mask)
		defer h.Spares().Recycle(places)
		return Map(places.Data, func(place int32) int { return int(place) - 1 })
	}
	kept := 0
	for _, m := range mask {
		kept += int(m & 1)
	}
	kept *= (max(n, 1)-1)/len(mask) + 1
	h.Reserve(kept, 8)
	out := make([]int, 0, kept)
	for i, j := 0, 0; i < max(n, len(mask)); i++ {
		switch mask[j] {
		case True:
			out = append(out, i)
		case NABool:
			out = append(out, naPosition)
		}
		j++
		if j == len(mask) {
			j = 0
		}
	}
	return out
}

func numberPositions[T int32 | float64](h Host, index []T, n int, isNA func(T) bool) []int {
	out := make([]int, 0, len(index))
	for _, x := range index {
		switch {
		case x >= 1 && x <= MaxLength:
			out = append(out, int(x)-1)
		case isNA(x):
			out = append(out, naPosition)
		case x > MaxLength:
			out = append(out, MaxLength)
		case x <= -1:
			return excludePositions(h, index, n, isNA)
		}
	}
	return out
}

func excludePositions[T int32 | float64](h Host, index []T, n int, isNA func(T) bool) []int {
	h.Reserve(n, 9)
	dropped := make([]bool, n)
	for _, x := range index {
		if isNA(x) || x >= 1 {
			panic(Errorf("an index cannot mix negative numbers with positive ones or NA; " +
				"to leave out a range, write -(a:b)"))
		}
		if x <= -1 && float64(-x) < float64(n+1) {
			dropped[int(-x)-1] = true
		}
	}
	out := make([]int, 0, n)
	for i, drop := range dropped {
		if !drop {
			out = append(out, i)
		}
	}
	return out
}

func namePositions(h Host, wanted, names []string) []int {
	find := func(name string) int {
		h.Reserve(0, len(names))
		return slices.Index(names, name)
	}
	if len(wanted) > 8 {
		h.Reserve(len(names), 48)
		first := make(map[string]int, len(names))
		for i, name := range slices.Backward(names) {
			Step(h, len(name))
			first[name] = i + 1
		}
		find = func(name string) int { return first[name] - 1 }
	}
	return MapSlowly(h, wanted, func(name string) int {
		if name == "" || name == NAString {
			return naPosition
		}
		return find(name)
	})
}

// resolveTarget is Resolve for an assignment, where each unknown name takes a
// new position. It returns the length needed, and the names to add.
func resolveTarget(h Host, index Value, n int, names []string) (positions []int, length int, added []string) {
	positions = Resolve(h, index, n, names)
	length = n
	if text, ok := index.(*Character); ok {
		fresh := map[string]int{}
		for i, p := range positions {
			if p >= 0 {
				continue
			}
			name := text.Data[i]
			Step(h, len(name))
			if _, seen := fresh[name]; !seen || name == "" {
				fresh[name], added = n+len(added), append(added, name)
			}
			positions[i] = fresh[name]
		}
	}
	for _, p := range positions {
		length = max(length, p+1)
	}
	if mask, ok := index.(*Logical); ok {
		length = max(length, mask.Len())
	}
	return positions, length, added
}

// arrayAxis resolves an index along dimension k of the array x, which has no positions past its end.
func arrayAxis(h Host, index Index, x Value, k, n int) axis {
	if mask, ok := index.Value.(*Logical); ok && mask.Len() > n {
		panic(Errorf("the logical %s index has %d values, but there are only %d %ss",
			axisName(k), mask.Len(), n, axisName(k)))
	}
	a := axisOf(h, index, n, func() []string { return DimNames(x, k) })
	if a.end <= n && !a.hasNA {
		return a
	}
	text, byName := index.Value.(*Character)
	for i, p := range Resolve(h, index.Boxed(h), n, DimNames(x, k)) {
		if p >= n {
			panic(Errorf("subscript out of bounds: %s %d of %d", axisName(k), p+1, n))
		}
		if p < 0 && byName {
			panic(Errorf("subscript out of bounds: no %s %q%s", axisName(k),
				text.Data[i], suggest.Hint(text.Data[i], DimNames(x, k))))
		}
	}
	return a
}

func axisName(k int) string {
	return [...]string{"row", "column", "layer"}[min(k, 2)]
}

// resolveArray resolves one index for each dimension of x. It appends their
// axes to dst, and sets picked to the cells that they pick.
func resolveArray(h Host, x Value, indices []Index, dst []axis, picked *cells) []axis {
	dim := Extents(x)
	if len(dim) != len(indices) {
		if dim == nil {
			panic(Errorf("incorrect number of dimensions: %s takes one index, as in x[i]", Describe(x)))
		}
		panic(Errorf("incorrect number of dimensions: %d indices for an array of %d dimensions",
			len(indices), len(dim)))
	}
	for k := range indices {
		switch index, n := &indices[k], int(dim[k]); {
		case index.Value != nil || index.From+index.Count-1 > n:
			dst = append(dst, arrayAxis(h, *index, x, k, n))
		case index.Count > 0:
			dst = append(dst, run(index.From-1, index.Count))
		default:
			dst = append(dst, run(0, n))
		}
	}
	picked.across(h, dst, dim)
	return dst
}

// flatIndex turns an index matrix, with a row of coordinates for each cell of
// the array x, into an ordinary index. Any other index is returned as it is.
func flatIndex(h Host, x, index Value) Value {
	if index == nil || !IsMatrix(index) || index.Kind() == KindLogical || !IsAtomic(index) {
		return index
	}
	dim := Dim(x)
	rows, cols := Shape(index)
	if cols != len(dim) {
		return index
	}
	belowOne := index.Kind() != KindCharacter &&
		slices.ContainsFunc(AsFloats(h, index), func(x float64) bool { return x < 1 })
	cells := make([]int, rows)
	stride := 1
	for k := range cols {
		along := arrayAxis(h, Index{Value: index.(Vector).Slice(k*rows, (k+1)*rows)}, x, k, dim[k])
		if along.n != rows || belowOne {
			panic(Errorf("an index matrix must hold positions from 1 upward"))
		}
		for i := range cells {
			cells[i] = offset(cells[i], along.position(i), stride)
		}
		stride *= dim[k]
	}
	return Positions(cells)
}

// single resolves the index of [[ ]]. The position is negative for an unknown name or NA.
func single(h Host, index Value, n int, names []string) int {
	if index == nil || index.Len() != 1 || !IsAtomic(index) {
		panic(Errorf("[[ ]] takes one position or name; use [ ] to pick several"))
	}
	if index.Kind() == KindLogical {
		index = Coerce(h, index, KindInteger)
	}
	a := axisOf(h, Index{Value: index}, n, func() []string { return names })
	if a.n != 1 {
		panic(Errorf("[[ ]] must pick exactly one element, and this index picks %d; positions start at 1", a.n))
	}
	return max(a.position(0), naPosition)
}
