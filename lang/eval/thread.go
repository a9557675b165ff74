package eval

import (
	"context"
	"fmt"
	"io"

	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Config is what a host decides for a Thread.
type Config struct {
	Library        *Library
	Stdout, Stderr io.Writer
	Files          *sandbox.FS
	FullAccess     bool     // the script may read environment variables
	Args           []string // for commandArgs
	MaxSteps       int64    // in one Do; 0 is no limit
	Work           work.Settings
	Interactive    bool       // a person is at the other end
	Plot           func(Page) // if not nil, gets each finished page
	// Warning, if not nil, gets each warning in place of Stderr.
	Warning func(pos ast.Pos, message string)
	// Allow, if not nil, says which of the library's functions a script may reach.
	Allow func(name string) bool
}

// A Page is a finished chart.
type Page interface {
	WritePNG(w io.Writer) error
	WriteSVG(w io.Writer) error
	WritePDF(w io.Writer) error
}

// Thread holds all the state of one interpreter. It serves one goroutine at a time.
type Thread struct {
	budget
	memory   memory
	config   Config
	plain    bool // tests turn every fast path off, to compare the results
	spares   value.Spares
	owners   value.Owners
	marks    value.Owner  // counts the borrows
	operands [2]scalarBox // for the scalar operands of an operator on vectors

	site     *site  // the operation under way, for errors
	frame    *frame // the innermost running call
	free     *frame // frames to reuse, linked by outer
	handlers []handler
	warnings int // shown since the last top-level statement began

	global, builtins *frame // the two outermost scopes
	symbols          map[string]*symbol
	operatorMethods  bool // some name is that of a method for an operator
	generics         map[string]*generic
	pipe             *symbol // %>%, once some code has used it
	attached         []attachment
	defined          []*Builtin
	sourced          map[*Builtin]*closure
	fragments        map[fragmentKey]*function
	programs         map[ast.Expr]*statement

	options  map[string]value.Value
	printing *[]value.Field // made by PrintOptions
	scipen   int
	sinks    []io.Writer
	states   []any
}

// New makes a thread with no variables.
func New(config Config) *Thread {
	t := &Thread{config: config, symbols: map[string]*symbol{}, generics: map[string]*generic{}}
	t.global = &frame{layout: &layout{}, captured: true}
	t.builtins = &frame{layout: &layout{library: true, trusted: true}, captured: true}
	t.frame = t.global
	return t
}

// Config returns what the thread was made with.
func (t *Thread) Config() *Config { return &t.config }

// Files is the only way to the file system.
func (t *Thread) Files() *sandbox.FS { return t.config.Files }

// Do runs body, which may use every other method of t, under ctx and the
// host's limits. The error is an *Error, or an *Exit after quit().
func (t *Thread) Do(ctx context.Context, body func()) error {
	return t.under(ctx, func() { t.Poll(); body() })
}

// Finish is Do for a state's last work, which starts even if ctx has ended.
func (t *Thread) Finish(ctx context.Context, state Finisher) error {
	return t.under(ctx, func() { state.Finish(t) })
}

func (t *Thread) under(ctx context.Context, body func()) error {
	defer t.end(t.begin(ctx))
	switch thrown := t.attempt(body).(type) {
	case nil:
		return nil
	case *Exit:
		return thrown
	case *Error:
		return thrown
	}
	return &Error{Message: "no function or loop is left to jump out of"}
}

// A statement is compiled code of the top level.
type statement struct {
	code   code
	at     *site
	height int
	// ownPipe says that the script had defined %>%, on which the code depends.
	ownPipe bool
}

func (t *Thread) hasOwnPipe() bool { return t.pipe != nil && t.pipe.global.t != unset }

func (t *Thread) compileStatement(e ast.Expr) *statement {
	outer := t.site
	s := &statement{at: &site{pos: e.Position()}, ownPipe: t.hasOwnPipe()}
	t.site = s.at
	c := &compiler{t: t, layout: t.global.layout}
	s.code = c.expr(e)
	s.height = c.height + maxStackHeight/MaxCalls // a script that sources itself nests here
	t.site = outer
	return s
}

// Exec evaluates a top-level statement in the global scope.
func (t *Thread) Exec(e ast.Expr) (result value.Value, visible bool) {
	return t.exec(t.compileStatement(e))
}

// maxStatements bounds the code that ExecOften keeps.
const maxStatements = 4096

// ExecOften is Exec that keeps the compiled code for the next time.
func (t *Thread) ExecOften(e ast.Expr) (result value.Value, visible bool) {
	s := t.programs[e]
	if s == nil || s.ownPipe != t.hasOwnPipe() {
		if t.programs == nil || len(t.programs) >= maxStatements {
			t.programs = map[ast.Expr]*statement{}
		}
		s = t.compileStatement(e)
		t.programs[e] = s
	}
	return t.exec(s)
}

func (t *Thread) exec(s *statement) (result value.Value, visible bool) {
	outer := t.site
	t.site, t.warnings = s.at, 0
	t.stack += s.height
	if t.stack > maxStackHeight {
		panic(tooDeep())
	}
	r := s.code(t.global)
	t.stack -= s.height
	t.site = outer
	return r.box(), r.flag&invisible == 0
}

// Show prints the value of the top-level statement e with the builtin print.
func (t *Thread) Show(v value.Value, e ast.Expr) {
	outer := t.site
	t.site = &site{pos: e.Position(), name: "print"}
	t.Invoke("print", v)
	t.site = outer
}

// Out is where results go: standard output, or the innermost sink. A failed
// write ends the script, so callers need not check for errors.
func (t *Thread) Out() io.Writer { return output{t} }

// Print writes text to Out.
func (t *Thread) Print(text string) {
	t.Poll()
	if _, err := io.WriteString(t.Destination(), text); err != nil {
		panic(value.Errorf("cannot write the output: %w", fatalError{err}))
	}
}

// Destination is the writer that Out stands for just now.
func (t *Thread) Destination() io.Writer {
	if n := len(t.sinks); n > 0 {
		return t.sinks[n-1]
	}
	return t.config.Stdout
}

// Printf formats to Out.
func (t *Thread) Printf(format string, args ...any) { t.Print(fmt.Sprintf(format, args...)) }

type output struct{ t *Thread }

func (o output) Write(p []byte) (int, error) {
	o.t.Print(string(p))
	return len(p), nil
}

// Divert sends Out to w, until the returned function is called.
func (t *Thread) Divert(w io.Writer) (restore func()) {
	n := len(t.sinks)
	t.sinks = append(t.sinks, w)
	return func() { t.sinks = t.sinks[:min(n, len(t.sinks))] }
}

var defaultOptions = map[string]value.Value{
	"digits": value.Int(7), "scipen": value.Num(0), "width": value.Int(80),
	"warn": value.Int(0), "max.print": value.Int(99999), "OutDec": value.Str("."),
	"na.action": value.Str("na.omit"),
}

// Option returns the value of an option, or Null.
func (t *Thread) Option(name string) value.Value {
	if v, ok := t.options[name]; ok {
		return v
	}
	if v, ok := defaultOptions[name]; ok {
		return v
	}
	return value.Null
}

// OptionNames lists the options that have a value, in no order.
func (t *Thread) OptionNames() []string {
	var names []string
	for name := range defaultOptions {
		if t.options[name] == nil {
			names = append(names, name)
		}
	}
	for name, v := range t.options {
		if v != value.Null {
			names = append(names, name)
		}
	}
	return names
}

// IntOption returns one of digits, scipen, width, warn and max.print.
func (t *Thread) IntOption(name string) int { return int(value.AsInts(t, t.Option(name))[0]) }

// SetOption stores an option that the caller has checked.
func (t *Thread) SetOption(name string, v value.Value) {
	if t.options == nil {
		t.options = map[string]value.Value{}
	}
	t.options[name], t.printing = v, nil
	if name == "scipen" {
		t.scipen = t.IntOption(name)
	}
}

// PrintOptions lists the options that say how a value prints. The list never changes.
func (t *Thread) PrintOptions() *[]value.Field {
	if t.printing == nil {
		t.printing = new(value.Map([]string{"digits", "scipen", "width", "max.print"},
			func(name string) value.Field {
				return value.F(name, t.Option(name))
			}))
	}
	return t.printing
}

// Scipen implements value.Host.
func (t *Thread) Scipen() int { return t.scipen }

// State returns the thread's one T, which starts as the zero value. It is how
// an area of builtins keeps its random stream or its open devices.
func State[T any](t *Thread) *T {
	for _, s := range t.states {
		if state, ok := s.(*T); ok {
			return state
		}
	}
	state := new(T)
	t.states = append(t.states, state)
	return state
}

// A Finisher is a State with work to do when the interpreter is closed.
type Finisher interface{ Finish(t *Thread) }

// A Refresher is a State with work to do when the REPL waits for input.
type Refresher interface{ Refresh(t *Thread) }

// States lists the thread's states that implement I.
func States[I any](t *Thread) []I {
	var out []I
	for _, s := range t.states {
		if state, ok := s.(I); ok {
			out = append(out, state)
		}
	}
	return out
}
