package value

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A SortKey is one vector to sort by.
type SortKey struct {
	X          Vector
	Decreasing bool
}

// Order returns the positions, from 0, that sort by the keys in turn. Ties keep
// their order. Missing values go last, or first with naFirst.
func Order(h Host, naFirst bool, keys ...SortKey) []int {
	n := keys[0].X.Len()
	h.Reserve(n, 40)
	order := Span(0, n)
	for _, key := range slices.Backward(keys) {
		if key.X.Len() != n {
			panic(Errorf("the vectors to sort by have different lengths, %d and %d", n, key.X.Len()))
		}
		numbers, bits := sortNumbers(h, key.X), make([]uint64, n)
		for i, p := range order {
			switch x := numbers[p]; {
			case !math.IsNaN(x) && key.Decreasing:
				bits[i] = ^orderedBits(x + 0)
			case !math.IsNaN(x):
				bits[i] = orderedBits(x + 0)
			case !naFirst:
				bits[i] = math.MaxUint64
			}
		}
		order = radixSort(h, bits, order)
	}
	return order
}

// SortFloats sorts numbers that are not NaN, in place.
func SortFloats(h Host, xs []float64) {
	if len(xs) < radixThreshold {
		slices.Sort(xs)
		return
	}
	h.Reserve(len(xs), 16)
	bits := Map(xs, orderedBits)
	radixSort(h, bits, nil)
	for i, b := range bits {
		xs[i] = math.Float64frombits(b ^ (uint64(int64(^b)>>63) | 1<<63))
	}
}

// sortNumbers returns numbers that sort as the elements of x do.
func sortNumbers(h Host, x Vector) []float64 {
	text, ok := x.(*Character)
	if !ok {
		if x.Kind() > KindDouble {
			panic(Errorf("cannot sort %s; pick one of its vectors", Describe(x)))
		}
		return AsFloats(h, x)
	}
	ids, firsts := Groups(h, text)
	keys := MapSlowly(h, firsts, func(p int) string { return CollationKey(text.Data[p]) })
	sorted, ranks := Span(0, len(keys)), make([]float64, len(keys))
	slices.SortFunc(sorted, func(a, b int) int {
		Step(h, 0)
		return strings.Compare(keys[a], keys[b])
	})
	for rank, id := range sorted {
		if ranks[id] = float64(rank); text.Data[firsts[id]] == NAString {
			ranks[id] = NAReal
		}
	}
	return Map(ids, func(id int) float64 { return ranks[id] })
}

// orderedBits maps numbers to integers in the same order.
func orderedBits(x float64) uint64 {
	b := math.Float64bits(x)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

const radixThreshold = 400

// radixSort sorts keys, stably. If items is not nil it returns them in the same
// new order, and leaves keys in no order.
func radixSort(h Host, keys []uint64, items []int) []int {
	if len(keys) < radixThreshold {
		by := Span(0, len(keys))
		slices.SortFunc(by, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
		return Map(by, func(i int) int { return items[i] })
	}
	const width, mask = 11, 1<<11 - 1
	from, to, spare := keys, make([]uint64, len(keys)), make([]int, len(items))
	for shift := 0; shift < 64; shift += width {
		h.Reserve(len(keys), 1)
		var next [mask + 2]int32
		for _, k := range from {
			next[k>>shift&mask+1]++
		}
		if int(next[from[0]>>shift&mask+1]) == len(keys) {
			continue
		}
		for d := range mask {
			next[d+1] += next[d]
		}
		for i, k := range from {
			at := &next[k>>shift&mask]
			if to[*at] = k; items != nil {
				spare[*at] = items[i]
			}
			*at++
		}
		if from, to = to, from; items != nil {
			items, spare = spare, items
		}
	}
	copy(keys, from)
	return items
}
