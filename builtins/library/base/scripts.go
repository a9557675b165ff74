package base

import (
	"io"
	"os"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func scripts() []*eval.Builtin {
	quit := &eval.Builtin{
		Name:    "quit",
		Params:  `save = "no", status = 0`,
		Lacks:   "runLast",
		Example: "if (FALSE) quit(status = 1)",
		Doc:     "Ends the script or the REPL, with an exit status.",
		Fn: func(c *eval.Call) value.Value {
			if c.Choice("save", "no", "default", "yes", "ask") == "yes" {
				panic(value.Errorf("tsl keeps no workspace; save() what you need, then quit()"))
			}
			panic(&eval.Exit{Status: c.Int("status")})
		},
	}
	return []*eval.Builtin{quit, quit.Alias("q"),
		{
			Name:    "capture.output",
			Params:  "..., file = NULL, append = FALSE",
			Lacks:   "type split",
			Lazy:    true,
			Fn:      captureOutput,
			Doc:     "Gives the lines that the expressions print, or writes them to a file.",
			Example: "capture.output(print(1:3))",
		},
		{
			Name:    "sink",
			Params:  "file = NULL, append = FALSE, type, split = FALSE",
			Lacks:   "type",
			Fn:      sink,
			Doc:     "Sends results to a file, until sink() is called with none.",
			Example: "sink(\"log.txt\")\nprint(1)\nsink()",
		},
		{
			Name:    "commandArgs",
			Params:  "trailingOnly = FALSE",
			Doc:     "Gives the arguments that follow the script's name.",
			Example: "commandArgs(TRUE)",
			Fn: func(c *eval.Call) value.Value {
				args := append([]string{"tsl", "--args"}, c.Config().Args...)
				if c.Bool("trailingOnly") {
					args = args[2:]
				}
				return value.New(args)
			},
		},
		{Name: "interactive", Doc: "Tells whether this is the REPL.", Example: "interactive()",
			Fn: func(c *eval.Call) value.Value { return value.Flag(c.Config().Interactive) }},
		{Name: "Sys.getenv", Params: `x, unset = ""`, Fn: getenv, Example: `Sys.getenv("HOME")`,
			Doc: "Gives environment variables. An embedded interpreter sees none unless its host allows it."},
		{Name: "Sys.sleep", Params: "time", Doc: "Waits some seconds.", Example: "Sys.sleep(0.01)",
			Fn: func(c *eval.Call) value.Value {
				select {
				case <-time.After(time.Duration(min(c.Float("time"), 1e9) * float64(time.Second))):
				case <-c.Context().Done():
				}
				c.Poll()
				return nil
			}},
		{
			Name:    "proc.time",
			Doc:     "Gives the processor and the clock seconds that the process has used.",
			Example: `proc.time()[["elapsed"]]`,
			Fn:      procTime,
		},
		{Name: "tic", Params: "msg = NULL", Doc: "Starts a timer.", Example: "tic(\"fit\")\ntoc()",
			Fn: func(c *eval.Call) value.Value {
				timers := eval.State[stopwatches](c.Thread)
				*timers = append(*timers, stopwatch{elapsed(), strings.Join(c.Strings("msg"), " ")})
				return c.Invisible(value.Num(elapsed()))
			}},
		{
			Name:    "toc",
			Params:  "quiet = FALSE",
			Doc:     "Stops the newest timer, and prints its time.",
			Example: "tic()\ntoc()",
			Fn:      toc,
		},
	}
}

func captureOutput(c *eval.Call) value.Value {
	out := &value.Builder{Host: c.Thread}
	func() {
		defer c.Divert(out)()
		for _, expr := range c.EachDot() {
			if v := expr.Pass(); c.Visible() {
				c.Invoke("print", v)
			}
		}
	}()
	text := out.String()
	if c.Opt("file") != nil {
		file := value.Must(c.Files().OpenWriter(c.String("file"), c.Bool("append")))
		_, err := io.WriteString(file, text)
		value.Check(file.Close())
		value.Check(err)
		return nil
	}
	if text == "" {
		return value.Strs()
	}
	return value.New(strings.Split(strings.TrimSuffix(text, "\n"), "\n"))
}

// sinks are the open diversions, each as the function that ends it.
type sinks []func()

// Finish implements eval.Finisher.
func (s *sinks) Finish(*eval.Thread) {
	for len(*s) > 0 {
		s.pop()
	}
}

func (s *sinks) pop() {
	end := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	end()
}

const maxSinks = 20

func sink(c *eval.Call) value.Value {
	open := eval.State[sinks](c.Thread)
	switch {
	case c.Opt("file") == nil && len(*open) == 0:
		c.Warnf("there is no sink to end")
	case c.Opt("file") == nil:
		open.pop()
	case len(*open) == maxSinks:
		panic(value.Errorf("%d sinks are open; end one with sink()", maxSinks))
	default:
		split := c.Bool("split")
		file := value.Must(c.Files().OpenWriter(c.String("file"), c.Bool("append")))
		var w io.Writer = file
		if split {
			w = io.MultiWriter(file, c.Destination())
		}
		restore := c.Divert(w)
		*open = append(*open, func() {
			restore()
			value.Check(file.Close())
		})
	}
	return nil
}

func getenv(c *eval.Call) value.Value {
	names, unset := c.Strings("x"), c.Strings("unset")
	if len(unset) != 1 {
		panic(c.Refuse("unset", "one text"))
	}
	out := value.New(value.MapSlowly(c, names, func(name string) string {
		if text, ok := os.LookupEnv(name); ok && c.Config().FullAccess {
			return strings.ToValidUTF8(text, "\uFFFD")
		}
		return unset[0]
	}))
	if len(names) > 1 {
		out.Named(names...)
	}
	return out
}

var started = time.Now()

func seconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1000 }

func elapsed() float64 { return seconds(time.Since(started)) }

func procTime(*eval.Call) value.Value {
	user, system := processorTime()
	return value.Nums(seconds(user), seconds(system), elapsed(), 0, 0).
		Named("user.self", "sys.self", "elapsed", "user.child", "sys.child").Classed("proc_time")
}

type stopwatch struct {
	start float64
	label string
}

type stopwatches []stopwatch

func toc(c *eval.Call) value.Value {
	timers := eval.State[stopwatches](c.Thread)
	if len(*timers) == 0 {
		return nil
	}
	timer := (*timers)[len(*timers)-1]
	now := elapsed()
	*timers = (*timers)[:len(*timers)-1]
	report := value.NumberText(float64(int64((now-timer.start)*1000+0.5))/1000,
		value.TextDigits, 10) + " sec elapsed"
	if timer.label != "" {
		report = timer.label + ": " + report
	}
	if !c.Bool("quiet") {
		c.Print(report + "\n")
	}
	return c.Invisible(value.Record(value.F("tic", value.Num(timer.start).Named("elapsed")),
		value.F("toc", value.Num(now).Named("elapsed")),
		value.F("msg", value.Str(timer.label)), value.F("callback_msg", value.Str(report))))
}
