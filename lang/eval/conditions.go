package eval

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// maxWarnings is how many warnings one top-level statement shows.
const maxWarnings = 50

// A handler takes conditions of some classes: by a jump to its Catch, or, with
// no jump, by dropping them.
type handler struct {
	classes []string
	exit    *jump
}

// A jump carries control out through Go's stack.
type jump struct {
	frame  *frame // for return, break and next
	result val    // its flag says which
}

// NewCondition makes a simple condition; kind is "error", "warning" or "message".
func NewCondition(kind, message string, call *ast.Call) value.Value {
	from := value.Null
	if call != nil {
		from = &value.Language{Expr: call}
	}
	return value.Record(value.F("message", value.Str(message)), value.F("call", from)).
		Classed("simple"+strings.ToUpper(kind[:1])+kind[1:], kind, "condition")
}

// Condition returns e as a handler sees it.
func (e *Error) Condition() value.Value {
	if e.condition != nil {
		return e.condition
	}
	return NewCondition("error", e.Message, e.call)
}

func firstInherited(condition value.Value, classes []string) int {
	return slices.IndexFunc(classes, func(class string) bool { return value.Inherits(condition, class) })
}

// Catch runs body until it raises a condition of one of the classes. It returns
// the condition and the index of the first class that fits, or nil and -1.
func (t *Thread) Catch(classes []string, body func()) (condition value.Value, which int) {
	exit := &jump{}
	thrown := t.attempt(func() { t.handle(handler{classes, exit}, body) })
	if thrown == nil {
		return nil, -1
	}
	if thrown == exit {
		condition = exit.result.v
	} else if e, ok := thrown.(*Error); ok && !fatal(e) {
		condition = e.Condition()
	}
	if condition == nil || firstInherited(condition, classes) < 0 {
		panic(thrown)
	}
	return condition, firstInherited(condition, classes)
}

// Try runs body, and returns the error that stopped it if a script may catch that.
func (t *Thread) Try(body func()) *Error {
	thrown := t.attempt(body)
	e, ok := thrown.(*Error)
	if thrown != nil && (!ok || fatal(e)) {
		panic(thrown)
	}
	return e
}

// Muffle runs body, and drops the conditions of a class that it signals.
func (t *Thread) Muffle(class string, body func()) {
	t.handle(handler{classes: []string{class}}, body)
}

func (t *Thread) handle(h handler, body func()) {
	t.handlers = append(t.handlers, h)
	body()
	t.handlers = t.handlers[:len(t.handlers)-1]
}

// Finally runs body and then cleanup, however body ends, unless the script is
// being stopped.
func (t *Thread) Finally(body, cleanup func()) {
	thrown := t.attempt(body)
	if !fatal(thrown) {
		cleanup()
	}
	if thrown != nil {
		panic(thrown)
	}
}

// signal offers a condition to the handlers, and reports whether one dropped it.
func (t *Thread) signal(condition value.Value) bool {
	for _, h := range slices.Backward(t.handlers) {
		switch {
		case firstInherited(condition, h.classes) < 0:
		case h.exit == nil:
			return true
		default:
			h.exit.result.v = condition
			panic(h.exit)
		}
	}
	return false
}

// Warnf raises a warning at the operation under way. It implements value.Host.
func (t *Thread) Warnf(format string, args ...any) {
	value.ClipAll(args)
	s := t.userSite()
	message := fmt.Sprintf(format, args...)
	t.warn(NewCondition("warning", message, s.call), s.name, message)
}

func (t *Thread) warn(condition value.Value, function, message string) {
	level := t.IntOption("warn")
	if t.signal(condition) || level < 0 {
		return
	}
	if level >= 2 {
		panic(value.Errorf("(converted from warning) %s", message))
	}
	switch t.warnings++; {
	case t.config.Warning != nil:
		t.config.Warning(t.userSite().pos, prefix(function)+message)
	case t.warnings <= maxWarnings || level == 1:
		t.Tell(Place(t.userSite().pos) + "warning: " + prefix(function) + message + "\n")
	case t.warnings == maxWarnings+1:
		t.Tell("this statement gives more warnings; options(warn = 1) shows them all\n")
	}
}

// Notef writes a line to standard error as message() does, so that a script
// can suppress it.
func (t *Thread) Notef(format string, args ...any) {
	message := fmt.Sprintf(format, args...) + "\n"
	if !t.signal(NewCondition("message", message, nil)) {
		t.Tell(message)
	}
}

// Tell writes text to standard error, past every handler.
func (t *Thread) Tell(text string) {
	_, _ = io.WriteString(t.config.Stderr, text) // there is nowhere left to report a failure
}

// Raise does the work of stop, warning and message, as kind says. They speak
// for the function that calls them. A nil condition stands for a simple one.
func (c *Call) Raise(kind, message string, condition value.Value, withCall bool) {
	from := &site{}
	if f := c.frame.caller; withCall && f.isUserCall() {
		from = f.site
	}
	if c.frame.site.library {
		from = c.userSite()
	}
	if condition == nil {
		condition = NewCondition(kind, message, from.call)
	}
	switch kind {
	case "error":
		e := c.locate(message, nil)
		e.Function, e.condition = from.name, condition
		panic(e)
	case "warning":
		c.warn(condition, from.name, message)
	default:
		if !c.signal(condition) {
			c.Tell(message)
		}
	}
}
