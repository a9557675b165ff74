package work

import "context"

// Chunk is how many elements make a piece of a long vector operation.
const Chunk = 1 << 15

// Split calls fn on pieces that cover 0 to n, on all workers if n is large. It
// is for operations that treat each element by itself, and reports no progress.
func Split(ctx context.Context, n int, fn func(lo, hi int)) error {
	if n < 4*Chunk {
		fn(0, n)
		return nil
	}
	quiet := settings(ctx)
	quiet.Progress = nil
	return Each(With(ctx, quiet), "", (n+Chunk-1)/Chunk, func(_, i int) error {
		fn(i*Chunk, min((i+1)*Chunk, n))
		return nil
	})
}
