package text

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func catBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:   "cat",
			Params: `..., file = "", sep = " ", fill = FALSE, append = FALSE`,
			Lacks:  "labels",
			Fn:     cat,
			Doc: "Writes values with `sep` between them, to the output or to a file. " +
				"Each number has up to 7 significant digits. " +
				"`fill` breaks lines at a width.",
			Example: `cat("AIC:", -3.21456789, "\n")`,
		},
		{
			Name:    "writeLines",
			Params:  `text, con = "", sep = "\n"`,
			Lacks:   "useBytes",
			Fn:      writeLines,
			Doc:     "Writes each text on a line, to the output or to the file `con`.",
			Example: `writeLines(c("first", "second"))`,
		},
		{
			Name:    "deparse",
			Params:  "expr, width.cutoff = 60L, nlines = -1L",
			Lacks:   "backtick control",
			Fn:      deparse,
			Doc:     "Writes a value or an expression as code, a line to an element.",
			Example: "deparse(y ~ L(x, 2))",
		},
		{Name: "deparse1", Params: `expr, collapse = " ", width.cutoff = 500L`, Lacks: "backtick control",
			Fn: func(c *eval.Call) value.Value {
				return value.Str(value.Join(c, codeLines(c), c.String("collapse")))
			},
			Doc: "Writes a value or an expression as code, in one text.", Example: "deparse1(c(1.5, 2))"},
		{Name: "dput", Params: `x, file = ""`, Lacks: "control", Fn: func(c *eval.Call) value.Value {
			emit(c, "file", value.Join(c, append(format.Code(c, c.Arg("x"), format.CodeWidth), ""), "\n"),
				false)
			return c.Invisible(c.Arg("x"))
		}, Doc: "Prints the code that builds a value.", Example: "dput(c(a = 1, b = 2))"},
	}
}

// emit writes text to the file that an argument names, or to the output if that is "".
func emit(c *eval.Call, arg, text string, appending bool) {
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
	switch path := c.String(arg); {
	case path == "":
		c.Print(text)
	case appending:
		w := value.Must(c.Files().OpenWriter(path, true))
		failed := write(w)
		unclosed := w.Close()
		value.Check(failed)
		value.Check(unclosed)
	default:
		value.Check(c.Files().WriteFile(path, write))
	}
}

func cat(c *eval.Call) value.Value {
	args, _ := c.Dots()
	seps := onlyText(c, "sep").Data
	lineWidth := fillWidth(c)
	if len(seps) == 0 {
		seps = []string{""}
	}
	out := value.Builder{Host: c}
	written, column := 0, 0 // separators so far; the length of the line
	for k, arg := range args {
		if k > 0 && arg != value.Null {
			out.Add(orNA(at(seps, written)))
			written++
		}
		for i, word := range words(c, arg, k) {
			if i > 0 {
				out.Add(orNA(at(seps, written)))
				written++
			}
			width := len(word) + format.Width(at(seps, written))
			if k+i > 0 && column+width > lineWidth {
				out.Add("\n")
				column = 0
			}
			out.Add(word)
			column += width
		}
	}
	if lineWidth < math.MaxInt ||
		slices.ContainsFunc(seps, func(s string) bool { return strings.Contains(s, "\n") }) {
		out.Add("\n")
	}
	emit(c, "file", out.String(), c.Bool("append"))
	return nil
}

func fillWidth(c *eval.Call) int {
	switch {
	case c.Arg("fill").Kind() != value.KindLogical:
		return c.AtLeast("fill", 1)
	case c.Bool("fill"):
		return c.IntOption("width")
	}
	return math.MaxInt
}

// words writes the elements of argument k of cat, whatever their class.
func words(c *eval.Call, v value.Value, k int) []string {
	switch v := v.(type) {
	case *value.Double:
		digits := c.IntOption("digits")
		return generate(c, v.Len(), func(i int) string {
			return value.NumberText(v.Data[i], digits, c.Scipen())
		}).Data
	case *value.Complex:
		style := NewPrinter(c.Thread).Style()
		return generate(c, v.Len(), func(i int) string {
			return format.Vector(c, v.Slice(i, i+1), style)[0]
		}).Data
	case *value.List:
		return value.MapSlowly(c, v.Data, func(item value.Value) string {
			if item.Len() != 1 || item.Kind() == value.KindList {
				panic(value.Errorf("argument %d is %s with an item that is not a single value; "+
					"use print() or unlist()", k+1, value.Describe(v)))
			}
			return words(c, item, k)[0]
		})
	case value.Vector:
		return value.MapSlowly(c, value.AsStrings(c, value.Bare(v)), orNA)
	case *value.Language:
		if name, ok := v.Expr.(*ast.Name); ok {
			return []string{name.Name}
		}
	}
	if v != value.Null {
		panic(value.Errorf("argument %d is %s; use print() or deparse()", k+1, value.Describe(v)))
	}
	return nil
}

func writeLines(c *eval.Call) value.Value {
	out := value.Builder{Host: c}
	sep := c.String("sep")
	for _, line := range onlyText(c, "text").Data {
		out.Add(orNA(line), sep)
	}
	emit(c, "con", out.String(), false)
	return nil
}

func codeLines(c *eval.Call) []string {
	if l, ok := c.Arg("expr").(*value.Language); ok {
		if name, ok := l.Expr.(*ast.Name); ok {
			return []string{name.Name}
		}
	}
	return format.Code(c, c.Arg("expr"), within(c, "width.cutoff", 20, 500))
}

func deparse(c *eval.Call) value.Value {
	lines := codeLines(c)
	if n := c.Int("nlines"); n > 0 {
		lines = lines[:min(n, len(lines))]
	}
	return value.New(lines)
}
