package value

import (
	"context"
	"strings"
	"unsafe"

	"github.com/tsl-lang/tsl/internal/work"
)

// Unfilled allocates n doubles for a caller that writes every one. Large
// vectors are not zeroed first, which would take as long as most operations.
func Unfilled(h Host, n int) []float64 {
	h.Reserve(n, 8)
	if n < 1<<13 {
		return make([]float64, n)
	}
	// A Builder is the standard library's one way to memory that is not zeroed.
	// A block this large starts on a page.
	var block strings.Builder
	block.Grow(8 * n)
	block.WriteByte(0)
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.StringData(block.String()))), n)
}

// InPieces calls fn on ranges that cover n elements, side by side if the host
// has several workers. fn must not use the host.
func InPieces(h Host, n int, fn func(lo, hi int)) {
	if runner, ok := h.(interface{ Context() context.Context }); ok {
		Check(work.Split(runner.Context(), n, fn))
	} else {
		fn(0, n)
	}
}

// Piece is the part of an operand, of one element or of all, that a range of the result needs.
func Piece[T any](xs []T, lo, hi int) []T {
	if len(xs) == 1 {
		return xs
	}
	return xs[lo:hi]
}

// slowStep is what one slow step counts as, in bytes, toward the host's next
// check for cancellation and for the size of the heap.
const slowStep = 256

// Step counts one slow step that reads or makes so many bytes, so that the host can stop a loop of them.
func Step(h Host, bytes int) { h.Reserve(1, slowStep+bytes) }

// Generate makes n results by an f that takes long or allocates, so that the
// host can stop it. A text counts by its length.
func Generate[T any](h Host, n int, f func(i int) T) []T {
	var one T
	h.Reserve(n, int(unsafe.Sizeof(one)))
	out, bytes := make([]T, n), 0
	texts, _ := any(out).([]string)
	for i := range out {
		if out[i] = f(i); texts != nil {
			bytes += len(texts[i])
		}
		if bytes += slowStep; bytes >= 16*slowStep {
			h.Reserve(1, min(bytes, 4<<20)) // they are on the heap already, so only prompt a check
			bytes = 0
		}
	}
	return out
}

// MapSlowly is Map by way of Generate. The texts that f reads count too.
func MapSlowly[T, U any](h Host, xs []T, f func(T) U) []U {
	texts, _ := any(xs).([]string)
	return Generate(h, len(xs), func(i int) U {
		if texts != nil && len(texts[i]) > slowStep {
			Step(h, len(texts[i]))
		}
		return f(xs[i])
	})
}
