package tsl

import (
	"errors"
	"fmt"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
)

var (
	// ErrLimit is found by errors.Is when a script passes a limit on steps,
	// memory, size, depth or writing.
	ErrLimit = work.ErrLimit
	// ErrIncomplete is found by errors.Is when the text ends inside a statement.
	ErrIncomplete = errors.New("the text ends inside a statement")
)

// Error is a failure of a script. errors.Is finds in it the context's error,
// ErrLimit, ErrIncomplete, and the error of a registered function.
type Error struct {
	File         string
	Line, Column int    // from 1, and the column in characters; 0 if there is no place
	Message      string // the function, the cause and the way out

	text  string // of the line
	calls []eval.Caller
	cause error
}

// Error gives the place and the message on one line.
func (e *Error) Error() string {
	switch {
	case e.Line > 0:
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	case e.File != "":
		return e.File + ": " + e.Message
	}
	return e.Message
}

// Unwrap returns the cause, or nil.
func (e *Error) Unwrap() error { return e.cause }

// Report is the error as the command shows it: with the line, a caret under
// the place, and the calls that led there.
func (e *Error) Report() string {
	return e.Error() + "\n" + eval.Trace(e.text, e.Column, e.calls)
}

// Warning is a warning of a script, for Options.Warning.
type Warning struct {
	File         string
	Line, Column int    // from 1; 0 if there is no place
	Message      string // the function, and what is amiss
}

// ExitError is the error of a call whose script ended itself with quit().
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("the script quit with status %d", e.Status) }

func errorAt(pos ast.Pos, message string, cause error) *Error {
	e := &Error{Message: message, cause: cause}
	if pos.Source != nil {
		e.File = pos.Source.Name
		e.Line, e.Column, e.text = pos.Locate()
	}
	return e
}

// publicError converts an error of the parser or the evaluator.
func publicError(err error) error {
	switch err := err.(type) {
	case *eval.Exit:
		return &ExitError{err.Status}
	case *eval.Error:
		e := errorAt(err.Pos, err.Message, err.Cause)
		e.calls = err.Calls
		if err.Function != "" {
			e.Message = err.Function + ": " + e.Message
		}
		return e
	case *parser.Error:
		e := errorAt(err.Pos, err.Message, err.Unwrap())
		if err.Cause != nil {
			e.Message = eval.Describe(err.Cause)
		} else if err.Incomplete {
			e.cause = ErrIncomplete
		}
		return e
	}
	return err
}
