package rng

import (
	"cmp"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Sample draws n positions from 0 to m-1. Without replacement n is at most m.
// poll is called now and then, and may panic to stop.
func (s *Stream) Sample(m, n int, replace bool, poll func()) []int {
	out, draws := make([]int, n), 0
	index := func(below int) int {
		draws++
		if draws%4096 == 0 {
			poll()
		}
		return s.Index(below)
	}
	switch {
	case replace:
		for i := range out {
			out[i] = index(m)
		}
	case m > 1e7 && n <= m/2:
		seen := make(map[int]bool, n)
		for i := 0; i < n; {
			if j := index(m); !seen[j] {
				out[i], seen[j] = j, true
				i++
			}
		}
	case n <= 8 && m > 64:
		// As below, but the few places whose elements have moved are kept in a list.
		var places, elements [8]int
		at := func(place, moves int) int {
			for k := moves - 1; k >= 0; k-- {
				if places[k] == place {
					return elements[k]
				}
			}
			return place
		}
		for i := range out {
			j := index(m - i)
			out[i] = at(j, i)
			places[i], elements[i] = j, at(m-i-1, i)
		}
	default:
		// moved[j] is the element at place j of the pool, plus 1; 0 means j itself.
		moved := make([]int32, m)
		for i := range out {
			j, last := index(m-i), m-i-1
			out[i] = int(cmp.Or(moved[j], int32(j+1))) - 1
			moved[j] = cmp.Or(moved[last], int32(last+1))
		}
	}
	return out
}

// Weighted draws n positions with chances in proportion to the weights, which
// are finite and not negative. At least one is positive, and without
// replacement at least n. poll is as for Sample.
func (s *Stream) Weighted(weights []float64, n int, replace bool, poll func()) []int {
	type item struct {
		position int
		chance   float64
	}
	items := make([]item, 0, len(weights))
	total := 0.0
	for _, w := range weights {
		total += w
	}
	for i, w := range weights {
		if w > 0 {
			items = append(items, item{i, w / total})
		}
	}
	slices.SortFunc(items, func(a, b item) int {
		if len(items) > 4096 {
			poll()
		}
		if a.chance == b.chance {
			return a.position - b.position
		}
		return cmp.Compare(b.chance, a.chance)
	})
	out := make([]int, n)
	if replace {
		sums := make([]float64, len(items))
		sum := 0.0
		for i, it := range items {
			sum += it.chance
			sums[i] = sum
		}
		for i := range out {
			if i%4096 == 0 {
				poll()
			}
			out[i] = items[numeric.CountUpTo(sums[:len(sums)-1], s.Uniform(), false)].position
		}
		return out
	}
	left := 1.0
	for i := range out {
		poll()
		u, j := left*s.Uniform(), 0
		for sum := items[0].chance; sum < u && j < len(items)-1; sum += items[j].chance {
			j++
		}
		out[i], left = items[j].position, left-items[j].chance
		items = slices.Delete(items, j, j+1)
	}
	return out
}
