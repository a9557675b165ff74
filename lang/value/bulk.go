package value

import (
	"context"
	"unsafe"

	"github.com/tsl-lang/tsl/internal/work"
)

// InPieces calls fn on ranges that cover n elements, side by side if the host
// has several workers. fn must not use the host.
func InPieces(h Host, n int, fn func(lo, hi int)) {
	if runner, ok := h.(interface{ Context() context.Context }); ok && n > work.Chunk {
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
// check of its memory.
const slowStep = 256

// Step counts one slow step that reads or makes so many bytes, so that the host can stop a loop of them.
func Step(h Host, bytes int) { h.Reserve(0, slowStep+bytes) }

// Generate makes n results by an f that takes long or allocates, so that the
// host can stop it. A text counts by its length.
func Generate[T any](h Host, n int, f func(i int) T) []T {
	h.Reserve(n, sizeOf[T]())
	out, bytes := make([]T, n), 0
	texts, _ := any(out).([]string)
	if holder, ok := h.(Holder); ok && n > 1 {
		switch out := any(out).(type) {
		case []string:
			defer holder.Release(holder.Hold(New(out)))
		case []Value:
			defer holder.Release(holder.Hold(New(out)))
		}
	}
	for i := range out {
		out[i] = f(i)
		if texts != nil {
			bytes += len(texts[i])
		}
		bytes += slowStep
		if bytes >= 16*slowStep {
			Step(h, bytes)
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

func sizeOf[T any]() int {
	var one T
	return int(unsafe.Sizeof(one))
}
