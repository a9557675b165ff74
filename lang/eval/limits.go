package eval

import (
	"context"
	"runtime"
	"runtime/metrics"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	// MaxCalls is how deep calls may nest.
	MaxCalls = 5000
	// maxLoad bounds the Go stack. Each running function and promise adds the
	// height of its tree, and a level takes some hundred bytes.
	maxLoad = 600_000
	// The slow checks run after this many steps, or bytes allocated.
	stepsPerCheck = 4096
	bytesPerCheck = 4 << 20
)

// budget is what one Do may still spend.
type budget struct {
	fuel        int // steps until the next check
	depth, load int
	host        context.Context // as given, and quick to poll
	ctx         context.Context // with the settings for long work
	steps       int64           // granted so far
	unchecked   int             // bytes reserved since the last check
	baseline    float64         // the heap that is not this thread's
	held        float64         // the size of the workspace when it was last measured
	unmeasured  float64         // bytes reserved since then
}

func (t *Thread) begin(ctx context.Context) {
	t.host, t.ctx = ctx, work.With(ctx, t.config.Work)
	t.fuel, t.steps = 0, 0
	if limit := float64(t.config.Work.MaxMemory); limit > 0 {
		if t.unmeasured > limit/16 {
			t.held, t.unmeasured = t.workspaceSize(), 0
		}
		t.baseline = max(heapMetric("/gc/heap/live:bytes")-t.held, 0)
	}
}

func (t *Thread) end(outer budget) {
	outer.held, outer.unmeasured = t.held, t.unmeasured
	t.budget = outer
}

// Context carries cancellation and the settings of package work.
func (t *Thread) Context() context.Context { return t.ctx }

// Poll fails once the run is cancelled. Call it in loops that may be long.
func (t *Thread) Poll() {
	if err := t.host.Err(); err != nil {
		value.Check(err)
	}
}

// step counts one loop round or call.
func (t *Thread) step() {
	if t.fuel--; t.fuel < 0 {
		t.refuel()
	}
}

func (t *Thread) refuel() {
	grant := int64(stepsPerCheck)
	if limit := t.config.MaxSteps; limit > 0 {
		if grant = min(grant, limit-t.steps); grant == 0 {
			t.fuel = 0
			value.Check(work.Limitf("the script passed the limit of %d steps (loop rounds and calls); raise MaxSteps", limit))
		}
	}
	t.Poll()
	if t.steps > 0 && t.steps%(4*stepsPerCheck) == 0 {
		t.checkHeap(0)
	}
	t.steps += grant
	t.fuel = int(grant) - 1
}

// Reserve implements value.Host.
func (t *Thread) Reserve(count, size int) {
	if uint(count) > value.MaxLength {
		value.Check(work.Limitf("the result would pass the limit of %d elements in a vector", value.MaxLength))
	}
	if count == 0 {
		t.Poll()
	}
	bytes := float64(count) * float64(size)
	if bytes < bytesPerCheck {
		if t.unchecked += count * size; t.unchecked < bytesPerCheck {
			return
		}
	}
	t.unmeasured += float64(t.unchecked) + bytes
	t.unchecked = 0
	t.Poll()
	value.Check(work.Reserve(t.ctx, bytes))
	t.checkHeap(bytes)
}

// checkHeap fails if the live heap, with bytes more, has outgrown the limit.
func (t *Thread) checkHeap(bytes float64) {
	limit := float64(t.config.Work.MaxMemory)
	over := func() bool { return heapMetric("/memory/classes/heap/objects:bytes")+bytes-t.baseline > limit }
	if limit <= 0 || !over() {
		return
	}
	if runtime.GC(); over() {
		value.Check(work.Limitf("the script's values would pass the memory limit of %s; rm() some, or raise MaxMemory", work.Size(limit)))
	}
}

func heapMetric(name string) float64 {
	sample := [1]metrics.Sample{{Name: name}}
	metrics.Read(sample[:])
	return float64(sample[0].Value.Uint64())
}

// workspaceSize estimates the bytes that the global variables hold.
func (t *Thread) workspaceSize() (bytes float64) {
	seen := map[value.Value]bool{}
	var todo []value.Value
	for _, sym := range t.symbols {
		todo = append(todo, sym.global.v)
	}
	for len(todo) > 0 {
		v := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; v == nil || seen[v] {
			continue
		}
		if list, ok := v.(*value.List); ok {
			todo, seen[v] = append(todo, list.Data...), true
		} else if v.Len() > 64 {
			seen[v] = true
		}
		bytes += float64(v.Len() * v.Kind().Size())
	}
	return bytes
}

// catchable marks the one limit that a script may catch.
type catchable struct{ error }

func (c catchable) Unwrap() error { return c.error }

func tooDeep() *value.Error {
	return value.Errorf("%w", catchable{work.Limitf("calls are nested too deeply (the limit is %d); is a recursion missing its end?", MaxCalls)})
}
