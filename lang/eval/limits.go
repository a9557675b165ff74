package eval

import (
	"context"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	// MaxCalls is how deep calls may nest.
	MaxCalls = 5000
	// maxStackHeight bounds the Go stack. Each running function and promise adds the
	// height of its tree, and a level takes some hundred bytes.
	maxStackHeight = 600_000
	// Cancellation is looked for after this many steps.
	stepsPerCheck = 4096
)

// budget is what one Do may still spend.
type budget struct {
	untilCheck int             // steps until the next check
	steps      int64           // granted so far
	depth      int             // of calls
	stack      int             // the height that maxStackHeight bounds
	host       context.Context // as given, and quick to poll; nil between runs
	ctx        context.Context // host with the settings for long work, made when first needed
}

// begin starts a Do, and gives the context of the one that it lies in, if any.
// Such a Do, from a function of the host, spends the steps of the outer one.
func (t *Thread) begin(ctx context.Context) (outer context.Context) {
	outer = t.host
	if outer == nil {
		t.untilCheck, t.steps = 0, 0
	}
	t.host, t.ctx = ctx, nil
	t.memory.operation = operation{}
	return outer
}

func (t *Thread) end(outer context.Context) {
	t.host, t.ctx = outer, nil
	t.spares = value.Spares{}
}

// Context carries cancellation and the settings of package work.
func (t *Thread) Context() context.Context {
	if t.ctx == nil {
		t.ctx = work.With(t.host, t.config.Work)
	}
	return t.ctx
}

// Poll fails once the run is cancelled. Call it in loops that may be long.
func (t *Thread) Poll() {
	if err := t.host.Err(); err != nil {
		value.Check(err)
	}
}

// step counts one loop round or call.
func (t *Thread) step() {
	t.untilCheck--
	if t.untilCheck < 0 {
		t.checkSteps()
	}
}

func (t *Thread) checkSteps() {
	grant := int64(stepsPerCheck)
	if limit := t.config.MaxSteps; limit > 0 {
		grant = min(grant, limit-t.steps)
		if grant == 0 {
			t.untilCheck = 0
			value.Check(work.Limitf("the script passed the limit of %d steps (loop rounds and calls); "+
				"raise MaxSteps", limit))
		}
	}
	t.Poll()
	t.memory.operation = operation{}
	if t.steps > 0 {
		t.charge(stepsPerCheck * bytesPerStep)
	}
	t.steps += grant
	t.untilCheck = int(grant) - 1
}

// catchable marks the one limit that a script may catch.
type catchable struct{ error }

func (c catchable) Unwrap() error { return c.error }

func tooDeep() *value.Error {
	return value.Errorf("%w", catchable{
		work.Limitf("calls are nested too deeply (the limit is %d); is a recursion missing its end?", MaxCalls),
	})
}
