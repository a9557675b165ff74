package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl"
)

// runScript runs or checks the script of the command line, and gives what report gives.
func (c *command) runScript(name string, src io.Reader) (status int, quit bool) {
	if c.check {
		return c.checkScript(name, src), true
	}
	return c.report(c.watch(src, func(ctx context.Context, src io.Reader) (err error) {
		if tsl.IsDocument(name) { // it runs in its own folder, as under knitr
			if _, err := c.in.Call(ctx, "setwd", filepath.Dir(name)); err != nil {
				return err
			}
			name = filepath.Base(name)
		}
		if !c.keepGoing {
			return c.in.Run(ctx, name, src)
		}
		c.failures, err = c.in.RunAll(ctx, name, src)
		return err
	}))
}

// summarize tells once how many statements have failed, and reports whether it had any to tell of.
func (c *command) summarize() bool {
	summary := c.failures.Summary
	if summary == "" {
		return false
	}
	c.failures = tsl.Failures{}
	c.alarm(summary + "\n")
	return true
}

// checkScript prints what a script lacks, and gives the exit status.
func (c *command) checkScript(name string, src io.Reader) int {
	var lacks []tsl.Lack
	err := c.watch(src, func(ctx context.Context, src io.Reader) (err error) {
		if lacks, err = c.in.Check(ctx, name, src); err != nil {
			return err
		}
		_, err = io.WriteString(c.stdout(), listLacks(name, lacks))
		return err
	})
	if status, _ := c.report(err); status != 0 || len(lacks) == 0 {
		return status
	}
	return exitFailure
}

func listLacks(file string, lacks []tsl.Lack) string {
	var out strings.Builder
	for _, lack := range lacks {
		what := lack.Kind + " " + lack.Name
		if lack.Kind == "argument" {
			what += " of " + lack.Of + "()"
		} else if lack.Of != "" {
			what += " (" + lack.Of + ")"
		}
		fmt.Fprintf(&out, "%s:%d: %s: %s\n", file, lack.Line, what, lack.Advice)
	}
	switch len(lacks) {
	case 0:
		fmt.Fprintf(&out, "%s uses no function, argument or package that tsl lacks.\n", file)
	case 1:
		fmt.Fprintf(&out, "1 thing is lacking. To run the rest: tsl --keep-going %s\n", file)
	default:
		fmt.Fprintf(&out, "%d things are lacking. To run the rest: tsl --keep-going %s\n", len(lacks), file)
	}
	return out.String()
}
