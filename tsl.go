// Package tsl embeds tsl, a small R-like language for time-series
// econometrics, in a Go program.
//
//	in := tsl.New(tsl.Options{})
//	err := in.Set("d", rows)
//	v, err := in.Eval(ctx, `ectest(ardl(y ~ x, d))`)
//	err = v.Decode(&test)
//
// No script can end, panic or hang the process, and by default none can touch a
// file. Separate interpreters run side by side; one serves one goroutine at a
// time. A program that wants only an estimator imports it from models/.
package tsl

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"

	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/internal/host/complete"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/release"
	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// Options are what the host allows and provides. The zero value is safe for
// scripts from anyone.
type Options struct {
	// Stdout gets results, and Stderr messages and warnings. Nil discards them.
	Stdout, Stderr io.Writer
	// Dir is the one folder below which files may be read and written. No "..",
	// absolute path or link leads out of it. Empty allows no file.
	Dir string
	// FS, in place of Dir, holds files that may be read. None can be written.
	FS fs.FS
	// MaxWrite limits the bytes that scripts write to files, over
	// the life of the interpreter. Zero is no limit.
	MaxWrite int64
	// FullAccess allows every file that the process can reach, and environment variables.
	FullAccess bool
	// DataPath lists read-only folders in which data() looks.
	DataPath []string
	// Args are what commandArgs(TRUE) gives.
	Args []string
	// MaxSteps limits the loop rounds and calls of one Eval, Run, Exec or Call, with
	// those that registered functions make within it. Zero is no limit.
	MaxSteps int64
	// MaxMemory limits, in bytes, what this interpreter holds, whatever the host
	// and other interpreters do. Zero is 2 GiB.
	MaxMemory int64
	// Workers is the number of cores for searches and simulations. Zero is all.
	Workers int
	// Progress is told the share done of long work, from 0 to 1. Calls never
	// overlap, and the last one for a task has share 1.
	Progress func(task string, share float64)
	// Plot gets each finished page.
	Plot func(Page)
	// Warning gets each warning, in place of Stderr.
	Warning func(Warning)
	// Allow says which of the library's functions a script may reach, by any route.
	// Operators, control flow and constants are always there. Nil allows all.
	Allow func(name string) bool
	// Echo makes Run show each statement before its output.
	Echo bool
	// Interactive says that a person is typing: each Run ends by writing the
	// unfinished page to its file, and keeps its last result in .Last.value.
	Interactive bool
}

// Page is a finished chart.
type Page interface {
	WritePNG(w io.Writer) error
	WriteSVG(w io.Writer) error
	WritePDF(w io.Writer) error
}

const defaultMaxMemory = 2 << 30

// Interpreter holds variables, options, a random stream and open charts.
type Interpreter struct {
	thread *eval.Thread
	echo   bool
}

// New makes an interpreter with no variables. It is cheap: builtins are shared.
func New(o Options) *Interpreter {
	config := eval.Config{
		Library: builtins.Library(),
		Stdout:  orDiscard(o.Stdout),
		Stderr:  orDiscard(o.Stderr),
		Files: sandbox.New(sandbox.Config{
			Dir:        o.Dir,
			FullAccess: o.FullAccess,
			DataPath:   o.DataPath,
			FS:         o.FS,
			MaxWrite:   o.MaxWrite,
		}),
		FullAccess: o.FullAccess,
		Args:       o.Args,
		MaxSteps:   o.MaxSteps,
		Work: work.Settings{
			Workers:   o.Workers,
			MaxMemory: cmp.Or(max(o.MaxMemory, 0), defaultMaxMemory),
			Progress:  o.Progress,
		},
		Interactive: o.Interactive,
		Allow:       o.Allow,
	}
	if o.Warning != nil {
		config.Warning = func(pos ast.Pos, message string) {
			e := errorAt(pos, message, nil)
			o.Warning(Warning{e.File, e.Line, e.Column, e.Message})
		}
	}
	if o.Plot != nil {
		config.Plot = func(page eval.Page) { o.Plot(page) }
	}
	return &Interpreter{thread: eval.New(config), echo: o.Echo}
}

func orDiscard(w io.Writer) io.Writer {
	if w == nil {
		return io.Discard
	}
	return w
}

// Program is a parsed script. Many interpreters may run one at the same time.
type Program struct{ script *ast.Script }

// Compile parses src. Errors call it by name.
func Compile(name, src string) (*Program, error) {
	return compile(context.Background(), name, src)
}

func (in *Interpreter) compile(ctx context.Context, name, src string) (*Program, error) {
	return compile(work.With(ctx, in.thread.Config().Work), name, src)
}

func compile(ctx context.Context, name, src string) (*Program, error) {
	script, err := parser.ParseUnder(ctx, name, src)
	if err != nil {
		return nil, publicError(err)
	}
	return &Program{script}, nil
}

// Eval returns the value of the last statement of src. Nothing prints by itself.
func (in *Interpreter) Eval(ctx context.Context, src string) (Value, error) {
	program, err := in.compile(ctx, "<eval>", src)
	if err != nil {
		return Value{}, err
	}
	return in.exec(ctx, program, (*eval.Thread).Exec)
}

// Exec is Eval for a script that is already parsed. The interpreter compiles it only once.
func (in *Interpreter) Exec(ctx context.Context, program *Program) (Value, error) {
	if program == nil || program.script == nil {
		return Value{}, &Error{Message: "the program is nil; make one with Compile"}
	}
	return in.exec(ctx, program, (*eval.Thread).ExecOften)
}

func (in *Interpreter) exec(
	ctx context.Context, program *Program, run func(*eval.Thread, ast.Expr) (value.Value, bool),
) (Value, error) {
	last := value.Null
	err := in.do(ctx, func() {
		for _, statement := range program.script.Statements {
			last, _ = run(in.thread, statement.Expr)
		}
	})
	if err != nil {
		return Value{}, err
	}
	return in.wrap(last), nil
}

func (in *Interpreter) do(ctx context.Context, body func()) error {
	return publicError(in.thread.Do(ctx, body))
}

// Get returns a global variable, and whether there is one of that name.
func (in *Interpreter) Get(name string) (Value, bool) {
	v := in.thread.Own(name, nil)
	return in.wrap(v), v != nil
}

// Complete lists the ways to finish the word at the end of text, for an editor:
// variables, functions, fields after $, parameters, data sets and paths. Each
// candidate starts with word. It runs none of the text.
func (in *Interpreter) Complete(text string) (word string, candidates []string) {
	// With nothing to offer after a failure, the error has no use.
	_ = in.do(context.Background(), func() { word, candidates = complete.At(in.thread, text) })
	return word, candidates
}

// Version gives the release, and the vector kernel in use on this processor.
func Version() string { return "tsl " + release.Version + " (" + kernel.Name() + " kernel)" }

// Close finishes open charts and removes temporary files.
func (in *Interpreter) Close() error { return in.Shutdown(context.Background()) }

// Shutdown is Close that gives up, once ctx ends, the pages that are still to be
// drawn. The finished pages of a PDF are written all the same.
func (in *Interpreter) Shutdown(ctx context.Context) error {
	var errs []error
	for _, state := range eval.States[eval.Finisher](in.thread) {
		errs = append(errs, publicError(in.thread.Finish(ctx, state)))
	}
	return errors.Join(append(errs, in.thread.Files().Close())...)
}
