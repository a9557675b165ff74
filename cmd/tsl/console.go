package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/chzyer/readline"
)

const (
	progressAfter = 500 * time.Millisecond
	refreshEvery  = 100 * time.Millisecond
	eraseLine     = "\r\x1b[K"
)

// A console buffers standard output, keeps it in order with standard error, and
// shows progress on a terminal.
type console struct {
	mu       sync.Mutex
	out      *bufio.Writer
	flusher  *time.Timer // set while output waits
	reported bool        // the failure of out has been returned
	terminal bool        // standard error is one

	task         string
	began, drawn time.Time // drawn is zero while no line shows
}

func isTerminal(f *os.File) bool { return readline.IsTerminal(int(f.Fd())) }

func newConsole() *console {
	return &console{
		out:      bufio.NewWriterSize(os.Stdout, 64<<10),
		terminal: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb",
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (c *console) stdout() io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.erase()
		if c.flusher == nil {
			c.flusher = time.AfterFunc(refreshEvery/2, func() {
				c.mu.Lock()
				defer c.mu.Unlock()
				c.flusher = nil
				_ = c.out.Flush() // the next write or flush returns the same error
			})
		}
		n, err := c.out.Write(p)
		c.reported = err != nil
		return n, err
	})
}

func (c *console) stderr() io.Writer {
	return writerFunc(func(p []byte) (int, error) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.erase()
		_ = c.out.Flush() // the next write or flush returns the same error
		return readline.Stderr.Write(p)
	})
}

func (c *console) flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	if err := c.out.Flush(); err != nil && !c.reported {
		c.reported = true
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

// alarm shows an error, with its first line in red where colour is wanted.
func (c *console) alarm(text string) {
	if first, rest, _ := strings.Cut(text, "\n"); c.terminal && os.Getenv("NO_COLOR") == "" {
		text = "\x1b[31m" + first + "\x1b[0m\n" + rest
	}
	_, _ = io.WriteString(c.stderr(), text) // there is nowhere left to report a failure
}

func (c *console) erase() {
	if !c.drawn.IsZero() {
		_, _ = io.WriteString(readline.Stderr, eraseLine)
		c.drawn = time.Time{}
	}
}

func (c *console) progress(task string, share float64) {
	if !c.terminal {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch now := time.Now(); {
	case share >= 1:
		c.task = ""
		c.erase()
	case task != c.task:
		c.task, c.began = task, now
	case now.Sub(c.began) >= progressAfter && now.Sub(c.drawn) >= refreshEvery && share > 0:
		left := time.Duration(float64(now.Sub(c.began)) * min((1-share)/share, 1e6)).Round(time.Second)
		_ = c.out.Flush() // the next write or flush returns the same error
		_, _ = fmt.Fprintf(readline.Stderr, "%s%s: %.0f%%, %v left", eraseLine, task, 100*share, left)
		c.drawn = now
	}
}
