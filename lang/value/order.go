package value

import (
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
		numbers := sortNumbers(h, key.X)
		bits := make([]uint64, n)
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
		order = sortKeys(h, bits, order)
	}
	return order
}

// SortFloats sorts numbers that are not NaN, in place.
func SortFloats(h Host, xs []float64) {
	if len(xs) <= fewKeys {
		slices.Sort(xs)
		return
	}
	h.Reserve(len(xs), 16)
	bits := make([]uint64, len(xs))
	for i, x := range xs {
		bits[i] = orderedBits(x)
	}
	sortKeys(h, bits, nil)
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
	sorted := Span(0, len(keys))
	ranks := make([]float64, len(keys))
	slices.SortFunc(sorted, func(a, b int) int {
		Step(h, 0)
		return strings.Compare(keys[a], keys[b])
	})
	for rank, id := range sorted {
		ranks[id] = float64(rank)
		if text.Data[firsts[id]] == NAString {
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

// The lengths up to which sorting is by insertion, and by merging.
const fewKeys, someKeys = 12, 1500

// sortKeys sorts keys, stably. If items is not nil it returns them in the same
// new order, and leaves keys in no order.
func sortKeys(h Host, keys []uint64, items []int) []int {
	if len(keys) > someKeys {
		return radixSort(h, keys, items)
	}
	from := keys
	to := make([]uint64, len(keys))
	spare := make([]int, len(items))
	const first = 8
	for lo := 0; lo < len(keys); lo += first {
		rankSort(from, to, items, spare, lo, min(lo+first, len(keys)))
	}
	for width := first; width < len(keys); width *= 2 {
		from, to, items, spare = to, from, spare, items
		for lo := 0; lo < len(keys); lo += 2 * width {
			merge(from, to, items, spare, lo, min(lo+width, len(keys)), min(lo+2*width, len(keys)))
		}
	}
	copy(keys, to)
	return spare
}

// rankSort moves each of a few keys, and its item if there are any, to the place
// that counting the smaller ones gives. Like merge, it has no branch to mispredict.
func rankSort(keys, sorted []uint64, items, moved []int, lo, hi int) {
	few := keys[lo:hi]
	for i, key := range few {
		place := lo
		for _, before := range few[:i] {
			place += int(ToBool(before <= key))
		}
		for _, after := range few[i+1:] {
			place += int(ToBool(after < key))
		}
		sorted[place] = key
		if len(items) > 0 {
			moved[place] = items[lo+i]
		}
	}
}

// merge joins the sorted keys from lo to middle with those from middle to hi.
func merge(keys, sorted []uint64, items, moved []int, lo, middle, hi int) {
	i, j, k := lo, middle, lo
	for ; i < middle && j < hi; k++ {
		a, b := keys[i], keys[j]
		second := int(ToBool(b < a))
		sorted[k] = min(a, b)
		if len(items) > 0 {
			moved[k] = items[i+(j-i)&-second]
		}
		i += 1 - second
		j += second
	}
	if i == middle {
		i, middle = j, hi
	}
	copy(sorted[k:], keys[i:middle])
	if len(items) > 0 {
		copy(moved[k:], items[i:middle])
	}
}

// radixSort is sortKeys for many.
func radixSort(h Host, keys []uint64, items []int) []int {
	const width, mask = 11, 1<<11 - 1
	from := keys
	to := make([]uint64, len(keys))
	spare := make([]int, len(items))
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
			to[*at] = k
			if items != nil {
				spare[*at] = items[i]
			}
			*at++
		}
		from, to = to, from
		if items != nil {
			items, spare = spare, items
		}
	}
	copy(keys, from)
	return items
}
