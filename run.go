package tsl

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/tsl-lang/tsl/builtins/library/script"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
)

// Run runs src as a script: visible values print. The whole text is parsed first.
// If name ends in .Rmd or .qmd, the script is the R chunks of that document.
func (in *Interpreter) Run(ctx context.Context, name string, src io.Reader) error {
	_, err := in.run(ctx, name, src, false)
	return err
}

// Failures counts the statements that RunAll could not run.
type Failures struct {
	Lines []int // the first line of each
	// Summary says so in a sentence. It is empty if none failed.
	Summary string
}

// RunAll is Run that writes the error of a failed top-level statement to Stderr, and runs the next. Reading a
// variable that a failed statement would have assigned is an error too. The error that RunAll returns is one
// that stops the whole script: bad syntax, a limit, the end of ctx, or quit().
func (in *Interpreter) RunAll(ctx context.Context, name string, src io.Reader) (Failures, error) {
	tally, err := in.run(ctx, name, src, true)
	return Failures{tally.Lines, tally.Summary()}, err
}

func (in *Interpreter) run(
	ctx context.Context, name string, src io.Reader, keepGoing bool,
) (script.Tally, error) {
	file, err := in.load(ctx, name, src, keepGoing)
	if err != nil {
		return script.Tally{}, err
	}
	interactive := in.thread.Config().Interactive
	runner := script.Runner{Echo: in.echo, Show: true, KeepGoing: keepGoing, KeepLast: interactive}
	err = in.do(ctx, func() { runner.Run(in.thread, file) })
	if !interactive {
		return runner.Tally, err
	}
	return runner.Tally, cmp.Or(err, in.do(ctx, func() {
		for _, state := range eval.States[eval.Refresher](in.thread) {
			state.Refresh(in.thread)
		}
	}))
}

// A Lack is the first use in a script of something that tsl does not have.
type Lack struct {
	Line   int
	Kind   string // "function", "argument" or "package"
	Name   string
	Of     string // the package of a function, if it is known, or the function of an argument
	Advice string
}

// Check lists what a script or a document uses and tsl lacks, in order of line. It runs none of it.
func (in *Interpreter) Check(ctx context.Context, name string, src io.Reader) ([]Lack, error) {
	file, err := in.load(ctx, name, src, true)
	if err != nil {
		return nil, err
	}
	var lacks []Lack
	err = in.do(ctx, func() {
		for _, lack := range script.Check(in.thread, file) {
			lacks = append(lacks, Lack(lack))
		}
	})
	return lacks, err
}

// IsDocument reports whether Run takes a file of this name for R Markdown or Quarto.
func IsDocument(name string) bool { return script.IsDocument(name) }

// load reads, decodes and parses a script. A lenient reading goes on past R's syntax that tsl lacks.
func (in *Interpreter) load(
	ctx context.Context, name string, src io.Reader, lenient bool,
) (*script.File, error) {
	data, err := io.ReadAll(io.LimitReader(src, parser.MaxSize+1))
	if err != nil {
		return nil, &Error{File: name, Message: fmt.Sprintf("cannot read the script: %v", err), cause: err}
	}
	text := string(data)
	if len(data) <= parser.MaxSize {
		if text, _, err = textenc.Decode(data, ""); err != nil {
			return nil, &Error{File: name, Message: err.Error(), cause: err}
		}
	}
	file, err := script.Parse(work.With(ctx, in.thread.Config().Work), name, text, lenient)
	return file, publicError(err)
}
