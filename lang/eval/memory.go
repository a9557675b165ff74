package eval

import (
	"math"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// memory keeps one thread within its limit, whatever else the process holds.
//
// The thread adds up what it allocates: at Reserve, for the result of each
// builtin, and a little for each step. Most of that is soon garbage, so the sum
// never stops a script. It only says when the limit could have been passed, and
// then a census measures what the thread can still reach.
//
// The census cannot see Go's own variables. Code that keeps a value there while
// other code of the script runs must Hold it. What one operation reserves for
// its own work is bounded as a whole, by scratchFactor.
type memory struct {
	reachable float64 // at the last census
	charged   float64 // since then
	unchecked int     // charged, and not yet added
	operation operation
	held      []value.Value
}

// An operation is one operator, indexing or builtin, up to its next call. The
// place and the count of steps tell it from the one before.
type operation struct {
	site       *site
	untilCheck int
	scratch    int // the bytes that it has reserved
}

const (
	// bytesPerCheck is how much may be charged between two looks at the limits.
	bytesPerCheck = 256 << 10
	// bytesPerStep stands for the frames, closures and scalars that a step makes without Reserve.
	bytesPerStep = 128
	// scratchFactor is how many times the free memory one operation may reserve in
	// all. It is above 1 since much is garbage, or reserved twice, before the operation ends.
	scratchFactor = 4
)

// Reserve implements value.Host.
func (t *Thread) Reserve(count, size int) {
	if uint(count|size) < 1<<15 && count > 0 {
		t.noteScratch(count * size)
		t.charge(count * size)
		return
	}
	if uint(count) > value.MaxLength {
		value.Check(work.Limitf("the result would pass the limit of %d elements in a vector", value.MaxLength))
	}
	t.Poll()
	if count == 0 {
		t.charge(size)
		return
	}
	bytes := float64(count) * float64(size)
	if bytes > bytesPerCheck {
		value.Check(work.Reserve(t.Context(), bytes))
	}
	t.noteScratch(int(bytes))
	t.memory.charged += bytes
	t.checkMemory(bytes)
}

func (t *Thread) noteScratch(bytes int) {
	op := &t.memory.operation
	if op.site != t.site || op.untilCheck != t.untilCheck {
		*op = operation{site: t.site, untilCheck: t.untilCheck}
	}
	op.scratch += bytes
}

// NextPart tells the thread that the running operation is done with what it has
// reserved so far, as between two rows of a conversion. It fails once the run is cancelled.
func (t *Thread) NextPart() {
	t.Poll()
	t.memory.operation = operation{}
}

// charge counts bytes that may have been allocated.
func (t *Thread) charge(bytes int) {
	t.memory.unchecked += bytes
	if t.memory.unchecked > bytesPerCheck {
		t.checkMemory(0)
	}
}

// checkMemory fails if the run is cancelled, or if what the thread holds, with bytes more, passes the limit.
func (t *Thread) checkMemory(bytes float64) {
	t.Poll()
	m, limit := &t.memory, float64(t.config.Work.MaxMemory)
	m.charged += float64(m.unchecked)
	m.unchecked = 0
	// The margin keeps a script that is close to its limit from a census at every step.
	const margin = 1.0 / 16
	if limit <= 0 || m.reachable+m.charged <= limit*(1+margin) {
		return
	}
	if m.operation.site == t.site && m.operation.untilCheck == t.untilCheck {
		bytes = max(bytes, float64(m.operation.scratch)/scratchFactor)
	}
	m.reachable = t.census()
	m.charged = bytes
	if m.reachable+bytes > limit {
		m.reachable = min(m.reachable, limit)
		m.charged = 0
		value.Check(work.Limitf("the script's values would pass the memory limit of %s; "+
			"rm() some, or raise MaxMemory", work.Size(limit)))
	}
}

// admit counts the result of a builtin, so that none can forget to.
func (t *Thread) admit(result value.Value) {
	if result.Len() == 0 {
		value.CheckExtents(t, result)
	}
	t.memory.unchecked += sizeOf(result)
	if t.memory.unchecked > bytesPerCheck {
		mark := t.Hold(result)
		t.checkMemory(0)
		t.Release(mark)
	}
}

// sizeOf is about the size of v.
func sizeOf(v value.Value) int {
	switch v := v.(type) {
	case *value.Double:
		return value.HeaderSize + 8*len(v.Data)
	case *value.Integer:
		return value.HeaderSize + 4*len(v.Data)
	}
	const samples = 32
	return int(min(estimate(v, samples), math.MaxInt>>2))
}

// estimate is about the size of v. Of a long list or text it looks at some evenly spaced samples.
func estimate(v value.Value, samples int) float64 {
	n := v.Len()
	bytes := value.HeaderSize + float64(n*v.Kind().Size())
	if n == 0 || samples == 0 {
		return bytes
	}
	stride := 1
	if n > samples {
		stride = (n + samples - 1) / samples
	}
	switch v := v.(type) {
	case *value.List:
		for i := 0; i < n; i += stride {
			if doubles, ok := v.Data[i].(*value.Double); ok {
				bytes += float64(stride * (value.HeaderSize + 8*len(doubles.Data)))
			} else {
				bytes += float64(stride) * estimate(v.Data[i], samples/4)
			}
		}
	case *value.Character:
		for i := 0; i < n; i += stride {
			bytes += float64(stride) * float64(len(v.Data[i]))
		}
	}
	return bytes
}

// Hold implements value.Holder.
func (t *Thread) Hold(v value.Value) (mark int) {
	t.memory.held = append(t.memory.held, v)
	return len(t.memory.held) - 1
}

// Release implements value.Holder.
func (t *Thread) Release(mark int) {
	for n := len(t.memory.held); n > mark; n-- {
		t.memory.held[n-1] = nil
		t.memory.held = t.memory.held[:n-1]
	}
}

// holding runs code while v, which the caller needs afterwards, is held.
func (t *Thread) holding(v value.Value, code code, f *frame) val {
	mark := t.Hold(v)
	r := code(f)
	t.Release(mark)
	return r
}
