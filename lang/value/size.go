package value

import "math"

// A Holder is a Host that counts the memory of values which only Go code can see.
type Holder interface {
	// Hold counts v until the running builtin returns, or until Release is given the mark.
	Hold(v Value) (mark int)
	Release(mark int)
}

// HeaderSize is about what a vector takes beside its elements.
const HeaderSize = 64

// cellSize is what a cell of an empty array counts for: a label, or a sum with its position.
const cellSize = 16

// ExtentSize is the bytes that an empty array or frame counts for: as many as if
// each row and column held something. So work by the shape of a matrix of 0 by
// 2e9 is within the memory limit. For any other value it is 0.
func ExtentSize(v Value) float64 {
	if len(v.Attrs()) == 0 || v.Len() > 0 {
		return 0
	}
	if IsFrame(v) {
		return cellSize * float64(FrameRows(v))
	}
	bytes := float64(cellSize)
	for _, n := range Extents(v) {
		bytes *= float64(max(n, 1))
	}
	return bytes
}

// CheckExtents fails if the ExtentSize of v passes the host's limit.
func CheckExtents(h Host, v Value) {
	if bytes := ExtentSize(v); bytes > 0 {
		h.Reserve(1, int(min(bytes, math.MaxInt>>1)))
	}
}

// ExpandedSize is the bytes that v would take if none of its parts were shared.
// It takes time by the number of distinct parts.
func ExpandedSize(v Value) float64 { return expandedSize(v, map[Value]float64{}, 0) }

func expandedSize(v Value, known map[Value]float64, depth int) float64 {
	if bytes, ok := known[v]; ok {
		return bytes
	}
	CheckDepth(depth)
	bytes := HeaderSize + float64(v.Len()*v.Kind().Size()) + ExtentSize(v)
	for _, attr := range v.Attrs() {
		bytes += expandedSize(attr.Value, known, depth+1)
	}
	switch v := v.(type) {
	case *List:
		for _, item := range v.Data {
			bytes += expandedSize(item, known, depth+1)
		}
	case *Character:
		bytes += float64(TextSize(v.Data))
	}
	if bytes > 1024 { // a small part is quicker to measure again
		known[v] = bytes
	}
	return bytes
}
