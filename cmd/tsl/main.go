// Command tsl runs a script of the tsl language, or its REPL.
//
//	main.go, flags.go     from the command line to an exit status
//	script.go             the script of the command line: --keep-going, --check, documents
//	console.go            standard output and error, in order; the progress line
//	repl.go, paste.go     the REPL, and what it does with pasted text
//	signals.go            SIGHUP and SIGTERM
//	memory*.go            the default memory limit
//	collector.go          how often the garbage collector runs
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/tsl-lang/tsl"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitSignalled   = 128 // plus the number of the signal
	exitInterrupted = 130
)

func main() {
	collectLater()
	go tsl.New(tsl.Options{}) // declares the shared library while the flags and the limits are read
	os.Exit(run(os.Args[1:]))
}

// A command is one run of the program.
type command struct {
	settings
	*console
	in       *tsl.Interpreter
	signals  chan os.Signal  // Ctrl-C
	ending   context.Context // done after SIGHUP or SIGTERM
	failures tsl.Failures    // under --keep-going
}

func run(args []string) int {
	s, err := parseFlags(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		return 0
	case err != nil:
		fmt.Fprintf(os.Stderr, "tsl: %v\nTry tsl --help.\n", err)
		return exitUsage
	case s.version:
		fmt.Println(tsl.Version())
		return 0
	}
	name, script, err := s.script()
	if err != nil {
		fmt.Fprintf(os.Stderr, "tsl: %v\n", err)
		return exitUsage
	}
	c := &command{settings: s, console: newConsole(), signals: make(chan os.Signal, 1)}
	signal.Notify(c.signals, os.Interrupt)
	c.ending = untilTerminated()
	signal.Ignore(syscall.SIGPIPE) // a write then fails, and the run ends in order
	debug.SetMemoryLimit(s.maxMemory + 64<<20)
	interactive := script == nil || s.stay
	c.in = tsl.New(tsl.Options{
		Stdout:      c.stdout(),
		Stderr:      c.stderr(),
		FullAccess:  true,
		Args:        s.args,
		DataPath:    filepath.SplitList(os.Getenv("TSL_DATA_PATH")),
		MaxMemory:   s.maxMemory,
		Workers:     s.workers,
		Progress:    c.progress,
		Echo:        s.echo,
		Interactive: interactive,
	})
	status := 0
	quit := false
	start := time.Now()
	if script != nil {
		status, quit = c.runScript(name, script)
	}
	if interactive && !quit && c.ending.Err() == nil {
		c.summarize()
		status = c.repl()
		start = time.Now()
	}
	signal.Stop(c.signals) // so that Ctrl-C ends a long last write
	for _, err := range []error{c.close(start), c.flush()} {
		if failure, _ := c.report(err); status == 0 {
			status = failure
		}
	}
	if c.summarize() && status != exitInterrupted {
		status = exitFailure
	}
	if by, ok := errors.AsType[terminated](context.Cause(c.ending)); ok {
		return exitSignalled + int(by)
	}
	return status
}

// close draws the open charts in what is left of the time limit, or in a second if that is more.
func (c *command) close(start time.Time) error {
	if c.timeout == 0 {
		return c.in.Close()
	}
	ctx, cancel := context.WithTimeout(context.Background(), max(c.timeout-time.Since(start), time.Second))
	defer cancel()
	return c.in.Shutdown(ctx)
}

// script opens what is to run first. It is nil for the REPL alone.
func (s settings) script() (name string, src io.Reader, err error) {
	switch {
	case s.topic != "":
		return "--help", strings.NewReader("help(" + strconv.Quote(s.topic) + ")"), nil
	case s.code != nil:
		return "-e", strings.NewReader(strings.Join(s.code, "\n")), nil
	case s.file == "" && s.check && isTerminal(os.Stdin):
		return "", nil, errors.New("--check needs a script, as in tsl --check study.R")
	case s.file == "" && (s.stay || isTerminal(os.Stdin)):
		return "", nil, nil
	case s.file == "" || s.file == "-":
		return "<stdin>", os.Stdin, nil
	}
	file, err := os.Open(s.file)
	if pathError := new(os.PathError); errors.As(err, &pathError) {
		return "", nil, fmt.Errorf("cannot open the script %s: %w", s.file, pathError.Err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return "", nil, fmt.Errorf("%s is a folder, not a script", s.file)
	}
	return s.file, file, nil
}

// execute runs a script.
func (c *command) execute(name string, src io.Reader) error {
	return c.watch(src, func(ctx context.Context, src io.Reader) error { return c.in.Run(ctx, name, src) })
}

// watch lets work read src until it ends, its time is up, or a signal comes. A
// second signal ends the process, for the rare step that cannot be stopped.
func (c *command) watch(src io.Reader, work func(context.Context, io.Reader) error) error {
	ctx, cancel := context.WithCancel(c.ending)
	defer cancel()
	done := make(chan struct{})
	defer close(done)
	go func() {
		for _, stop := range []func(){cancel, func() { _ = c.flush(); os.Exit(exitInterrupted) }} {
			select {
			case <-c.signals:
				stop()
			case <-done:
				return
			}
		}
	}()
	if src == io.Reader(os.Stdin) {
		src = &patientReader{ctx, src}
	}
	if c.timeout > 0 {
		limited, release := context.WithTimeout(ctx, c.timeout)
		defer release()
		return work(limited, src)
	}
	return work(ctx, src)
}

// A patientReader stops waiting for its input when the context ends.
type patientReader struct {
	ctx context.Context
	src io.Reader
}

func (r *patientReader) Read(p []byte) (int, error) {
	buffer := make([]byte, len(p))
	done := make(chan error, 1)
	n := 0
	go func() {
		var err error
		n, err = r.src.Read(buffer)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, buffer[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// inFlags turns the library's advice about a limit into the command's.
var inFlags = strings.NewReplacer(
	"raise MaxMemory", "raise --max-memory",
	"or MaxMemory", "or --max-memory",
	"do less, or allow more time", "do less, or raise --timeout",
)

// report shows an error, and gives the exit status and whether the program must end.
func (c *command) report(err error) (status int, quit bool) {
	var exit *tsl.ExitError
	var failure *tsl.Error
	switch {
	case err == nil:
		return 0, false
	case errors.As(err, &exit):
		return exit.Status, true
	case isClosedPipe(err):
		return 0, true
	case errors.As(err, &failure):
		c.alarm(inFlags.Replace(failure.Report()))
	default:
		c.alarm("tsl: " + err.Error() + "\n")
	}
	if errors.Is(err, context.Canceled) {
		return exitInterrupted, false
	}
	return exitFailure, false
}

func isClosedPipe(err error) bool {
	const windowsNoReader = syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && errors.Is(err, windowsNoReader)
}
