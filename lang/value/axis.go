package value

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
)

// An Index is one subscript. The zero Index is an empty one, and takes all.
type Index struct {
	Value Value
	// In place of a Value, Count whole numbers from From on, which is at least 1.
	From, Count int
}

// Boxed is the index as a vector, or nil if it is empty.
func (i Index) Boxed(h Host) Value {
	if i.Count == 0 {
		return i.Value
	}
	return Range(h, float64(i.From), float64(i.From+i.Count-1))
}

// indicesOf appends to dst an Index for each value, of which nil is an empty one.
func indicesOf(dst []Index, values []Value) []Index {
	for _, v := range values {
		dst = append(dst, Index{Value: v})
	}
	return dst
}

// An axis is the n positions that an index picks along one dimension: a run, or a list.
type axis struct {
	start, n int
	list     []int32 // counted from 1, so that an integer index serves as it is; nil for a run
	end      int     // one past the furthest position
	hasNA    bool
	scratch  *Integer // holds the list, if that was made for this axis
}

func run(start, n int) axis { return axis{start: start, n: n, end: start + n} }

// position is the k-th, counted from 0, and negative for NA.
func (a *axis) position(k int) int {
	if a.list == nil {
		return a.start + k
	}
	return int(a.list[k]) - 1
}

// startsFrom reports whether no position is NA or lies before p.
func (a *axis) startsFrom(p int) bool {
	if a.list == nil {
		return a.start >= p || a.n == 0
	}
	return !slices.ContainsFunc(a.list, func(at int32) bool { return int(at) <= p })
}

// listed makes an axis of positions counted from 0.
func listed(positions []int) axis {
	if len(positions) == 1 && positions[0] >= 0 {
		return run(positions[0], 1)
	}
	a := axis{n: len(positions), list: make([]int32, len(positions))}
	for k, p := range positions {
		a.list[k] = int32(min(p+1, MaxLength))
		a.end = max(a.end, p+1)
		a.hasNA = a.hasNA || p < 0
	}
	return a
}

// axisOf resolves an index along n elements. It calls names only for a text.
// Resolve gives the rules; the common indices need no list of their own.
func axisOf(h Host, index Index, n int, names func() []string) axis {
	if index.Count > 0 {
		return run(index.From-1, index.Count)
	}
	switch v := index.Value.(type) {
	case nil:
		return run(0, n)
	case *Integer:
		if a, ok := numberAxis(h, v, n); ok {
			return a
		}
	case *Double:
		if a, ok := numberAxis(h, v, n); ok {
			return a
		}
	case *Logical:
		if len(v.Data) == n && !Holds(v.Data, NABool) {
			return rising(WhereTrue(h, v.Data))
		}
	case *Character:
		labels := names()
		if len(v.Data) == 1 && v.Data[0] != "" && v.Data[0] != NAString {
			if p := slices.Index(labels, v.Data[0]); p >= 0 {
				return run(p, 1)
			}
		}
		return listed(Resolve(h, v, n, labels))
	}
	return listed(Resolve(h, index.Value, n, nil))
}

// numberAxis serves numbers that are all positive, or all negative and within n.
func numberAxis[T int32 | float64](h Host, v *Vec[T], n int) (a axis, ok bool) {
	index := v.Data
	switch {
	case len(index) == 0:
		return axis{}, true
	case index[0] <= -1:
		return allBut(h, index, n)
	}
	first, furthest, strays := int(index[0]), 0, 0
	for k, x := range index {
		if inRange := x >= 1 && x < MaxLength; !inRange {
			return axis{}, false
		}
		furthest = max(furthest, int(x))
		strays |= int(x) - first - k
	}
	if strays == 0 {
		return run(first-1, len(index)), true
	}
	a = axis{n: len(index), end: furthest}
	if whole, ok := any(v).(*Integer); ok {
		a.list = whole.Data
		return a, true
	}
	a.scratch = Unfilled[int32](h, len(index))
	a.list = a.scratch.Data
	for k, x := range index {
		a.list[k] = int32(x)
	}
	return a, true
}

// allBut is the n positions less those that an index of negative numbers leaves out.
func allBut[T int32 | float64](h Host, index []T, n int) (a axis, ok bool) {
	first, adjacent := int(-index[0])-1, true
	for k, x := range index {
		if inRange := x <= -1 && float64(x) >= float64(-n); !inRange {
			return axis{}, false
		}
		adjacent = adjacent && int(-x)-1 == first+k
	}
	kept := n - len(index)
	switch {
	case !adjacent:
		mask := Unfilled[Bool](h, n)
		fillWith(mask.Data, []Bool{True})
		for _, x := range index {
			mask.Data[int(-x)-1] = False
		}
		a = rising(WhereTrue(h, mask.Data))
		h.Spares().Recycle(mask)
		return a, true
	case kept == 0:
		return axis{}, true
	case first == 0:
		return run(len(index), kept), true
	case first == kept:
		return run(0, kept), true
	}
	places := Unfilled[int32](h, kept)
	countFrom(places.Data[:first], 1, 1)
	countFrom(places.Data[first:], int32(first+len(index)+1), 1)
	return rising(places), true
}

// smallNumbers count from 0, for countFrom to copy.
var smallNumbers = func() (numbers [1024]int32) {
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}()

// countFrom fills out with whole numbers in even steps.
func countFrom(out []int32, next, step int32) {
	if step == 1 && next >= 0 && int(next)+len(out) <= len(smallNumbers) {
		copy(out, smallNumbers[next:])
		return
	}
	for i := range out {
		out[i] = next
		next += step
	}
}

// rising makes an axis of places, counted from 1, that were listed for it in rising order.
func rising(places *Integer) axis {
	n := len(places.Data)
	if n == 0 {
		return axis{}
	}
	return axis{n: n, list: places.Data, end: int(places.Data[n-1]), scratch: places}
}

// done gives the axis's own list back, once nothing will read it.
func (a *axis) done(h Host) {
	if a.scratch != nil {
		h.Spares().Recycle(a.scratch)
	}
}

// cells are the elements of a vector or an array that some axes pick, in storage order.
type cells struct {
	rows, cols axis
	height     int   // of a column
	layers     []int // where each matrix of a higher array starts, or negative for NA; nil for just one
}

// along is the cells that one axis picks from a vector of n elements.
func along(a axis, n int) cells { return cells{rows: a, cols: run(0, 1), height: n} }

// across makes c, which is still empty, the cells that an axis for each dimension picks from an array.
func (c *cells) across(h Host, axes []axis, dim []int32) {
	c.rows, c.height = axes[0], int(dim[0])
	if len(axes) == 1 {
		c.cols = run(0, 1)
		return
	}
	c.cols = axes[1]
	stride := c.height * int(dim[1])
	for k := 2; k < len(axes); k++ {
		inner := c.starts()
		h.Reserve(len(inner)*axes[k].n, 8)
		c.layers = make([]int, 0, len(inner)*axes[k].n)
		for j := range axes[k].n {
			for _, start := range inner {
				c.layers = append(c.layers, offset(start, axes[k].position(j), stride))
			}
		}
		stride *= int(dim[k])
	}
	if n := c.rows.n * c.cols.n; n > MaxLength {
		h.Reserve(n, 0)
	}
}

// offset is start + p * stride, or negative if either is NA.
func offset(start, p, stride int) int {
	if start < 0 || p < 0 {
		return naPosition
	}
	return start + p*stride
}

var oneLayer = []int{0}

func (c *cells) starts() []int {
	if c.layers == nil {
		return oneLayer
	}
	return c.layers
}

func (c *cells) count() int { return c.rows.n * c.cols.n * len(c.starts()) }

func (c *cells) hasNA() bool {
	return c.count() > 0 && (c.rows.hasNA || c.cols.hasNA || slices.Contains(c.layers, naPosition))
}

// gather makes a bare vector of the cells. One that is NA or past the end gives NA.
func (v *Vec[T]) gather(h Host, from cells) Vector { return v.gatherCells(h, &from) }

// gathered is x.gather. Only a call that is not through an interface can leave the cells where they are.
func gathered(h Host, x Vector, from *cells) Vector {
	if doubles, ok := x.(*Double); ok {
		return doubles.gatherCells(h, from)
	}
	return x.gather(h, *from)
}

func (v *Vec[T]) gatherCells(h Host, from *cells) Vector {
	out := Unfilled[T](h, from.count())
	if len(out.Data) > work.Chunk && len(out.Data) == from.rows.n {
		v.gatherInPieces(h, out.Data, *from)
	} else {
		v.gatherInto(out.Data, from)
	}
	return out
}

// gatherInPieces shares one long column among the workers.
func (v *Vec[T]) gatherInPieces(h Host, out []T, from cells) {
	InPieces(h, len(out), func(lo, hi int) {
		piece := from
		piece.rows = from.rows.part(lo, hi)
		v.gatherInto(out[lo:hi], &piece)
	})
}

// part is the positions lo to hi - 1 of an axis.
func (a axis) part(lo, hi int) axis {
	a.n = hi - lo
	if a.list != nil {
		a.list = a.list[lo:hi]
	} else {
		a.start += lo
	}
	return a
}

func (v *Vec[T]) gatherInto(out []T, from *cells) {
	if len(out) == 0 {
		return
	}
	rows, rest := &from.rows, out
	inside := !rows.hasNA && rows.end <= from.height
	if at, ok := from.partOfRow(); ok && inside {
		data, height := v.Data, from.height
		for j := range out {
			out[j] = data[at+j*height]
		}
		return
	}
	if inside && from.layers == nil && from.cols.list != nil &&
		!from.cols.hasNA && rows.list == nil && rows.n == 1 {
		row, height := v.Data[rows.start:], from.height
		for j, column := range from.cols.list {
			out[j] = row[int(column-1)*height]
		}
		return
	}
	for _, layer := range from.starts() {
		for j := range from.cols.n {
			start := offset(layer, from.cols.position(j), from.height)
			part := rest[:rows.n]
			rest = rest[rows.n:]
			switch {
			case start < 0 || !inside:
				for k := range part {
					if p := rows.position(k); start >= 0 && uint(p) < uint(from.height) {
						part[k] = v.Data[start+p]
					} else {
						part[k] = missing[T]()
					}
				}
			case rows.list != nil:
				pickInto(part, v.Data[start:], rows.list)
			case rows.n == 1:
				part[0] = v.Data[start+rows.start]
			default:
				copy(part, v.Data[start+rows.start:])
			}
		}
	}
}

// pickInto copies the elements at some places, counted from 1.
func pickInto[T any](out, from []T, places []int32) {
	out = out[:len(places)]
	for k, at := range places {
		out[k] = from[at-1]
	}
}

// partOfRow reports whether the cells lie side by side in one row of a matrix, and gives the first.
func (c *cells) partOfRow() (first int, ok bool) {
	return c.cols.start*c.height + c.rows.start, c.rows.n == 1 &&
		c.rows.list == nil && c.cols.list == nil && c.layers == nil
}

// scatter writes src, recycled and of the same kind, to the cells that are not NA.
func (v *Vec[T]) scatter(to cells, src Vector) {
	from, next, rows := src.(*Vec[T]).Data, 0, &to.rows
	if at, ok := to.partOfRow(); ok && len(from) == to.cols.n {
		for j, x := range from {
			v.Data[at+j*to.height] = x
		}
		return
	}
	for _, layer := range to.starts() {
		for j := range to.cols.n {
			start := offset(layer, to.cols.position(j), to.height)
			if rows.list == nil && rows.n > 1 && start >= 0 && next+rows.n <= len(from) {
				copy(v.Data[start+rows.start:], from[next:next+rows.n])
				next += rows.n
				if next == len(from) {
					next = 0
				}
				continue
			}
			for k := range rows.n {
				if p := offset(start, rows.position(k), 1); p >= 0 {
					v.Data[p] = from[next]
				}
				next++
				if next == len(from) {
					next = 0
				}
			}
		}
	}
}

// labels picks along the axis from names, which may be nil.
func (a axis) labels(names []string) []string {
	switch {
	case names == nil:
		return nil
	case a.list == nil && a.end <= len(names):
		return names[a.start:a.end:a.end]
	}
	picked := make([]string, a.n)
	from := along(a, len(names))
	New(names).gatherInto(picked, &from)
	return picked
}
