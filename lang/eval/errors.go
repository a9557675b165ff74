package eval

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Error is a failure with its place in the user's code.
type Error struct {
	Pos      ast.Pos
	Function string   // as the user called it; may be empty
	Message  string   // the cause and the way out
	Calls    []Caller // the user's functions that led there, innermost first
	Cause    error    // for errors.Is; may be nil

	call      *ast.Call
	condition value.Value // as given to stop(), if it was
}

// Caller is a running call of a user's function.
type Caller struct {
	Pos      ast.Pos
	Function string
}

// Error gives the place, the function and the message on one line.
func (e *Error) Error() string { return Place(e.Pos) + prefix(e.Function) + e.Message }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Place writes "file:line:column: ", or nothing for no place.
func Place(pos ast.Pos) string {
	line, column, _ := pos.Locate()
	if line == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d:%d: ", pos.Source.Name, line, column)
}

func prefix(function string) string {
	if function == "" {
		return ""
	}
	return function + ": "
}

// Exit ends a script at quit(). Raise it with panic.
type Exit struct{ Status int }

func (e *Exit) Error() string { return fmt.Sprintf("the script quit with status %d", e.Status) }

// fatalError marks a failure that no script may catch.
type fatalError struct{ error }

func (f fatalError) Unwrap() error { return f.error }

// fatal reports whether thrown must pass every handler and clean-up.
func fatal(thrown any) bool {
	e, ok := thrown.(*Error)
	if !ok {
		_, quits := thrown.(*Exit)
		return quits
	}
	return errors.Is(e, context.Canceled) || errors.Is(e, context.DeadlineExceeded) ||
		errors.As(e, new(fatalError)) || errors.Is(e, work.ErrLimit) && !errors.As(e, new(catchable))
}

// attempt runs body, and returns what it threw: nil, an *Error, an *Exit or a
// *jump. The thread is then as it was before.
func (t *Thread) attempt(body func()) (thrown any) {
	at, running, depth, stack, handlers := t.site, t.frame, t.depth, t.stack, len(t.handlers)
	defer t.Release(len(t.memory.held))
	defer func() {
		switch p := recover().(type) {
		case nil:
			return
		case *Error, *Exit, *jump:
			thrown = p
		case *value.Error:
			thrown = t.locate(Describe(p), p.Unwrap())
		default:
			if os.Getenv("TSL_TRACEBACK") != "" {
				debug.PrintStack()
			}
			thrown = t.locate(fmt.Sprintf("internal error: %v; please report it", p), work.ErrPanic)
		}
		for f := t.frame; f != running && f != nil; f = f.outer {
			f.endBorrows(true)
		}
		t.site, t.frame, t.depth, t.stack, t.handlers = at, running, depth, stack, t.handlers[:handlers]
	}()
	body()
	return nil
}

// Describe words an error for the user, that of a context too.
func Describe(err error) string {
	switch {
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit has passed; do less, or allow more time"
	}
	return err.Error()
}

// userSite is the innermost operation under way that the user wrote.
func (t *Thread) userSite() *site {
	s := t.site
	for f := t.frame; (s == nil || s.library) && f != nil; f = f.outer {
		s = f.site
	}
	if s == nil {
		return &site{}
	}
	return s
}

func (t *Thread) locate(message string, cause error) *Error {
	s := t.userSite()
	e := &Error{Pos: s.pos, Function: s.name, Message: message, Cause: cause, call: s.call}
	if e.Function != "" {
		e.Message = strings.TrimPrefix(message, prefix(e.Function))
	}
	for f := t.frame; f != nil; f = f.outer {
		if f.isUserCall() && f.site != s && !f.site.library {
			label := f.site.label()
			if f.outer != nil && f.outer.site == f.site && f.outer.layout == nil {
				label = "a function given to " + label
			}
			e.Calls = append(e.Calls, Caller{f.site.pos, label})
		}
	}
	return e
}

// fail raises an error at a site.
func (t *Thread) fail(at *site, format string, args ...any) {
	t.site = at
	panic(value.Errorf(format, args...))
}
