// Package script reads, runs and checks whole scripts, for source() and for the command.
//
//	script.go    the declarations, and parsing
//	document.go  the R chunks of R Markdown and Quarto
//	run.go       running, to the first error or past it
//	assigned.go  the variables that a statement would assign
//	check.go     what a script uses and tsl lacks
package script

import (
	"context"
	"path/filepath"

	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the functions that take a script.
func Builtins() []*eval.Builtin {
	editor := &eval.Builtin{Name: "getActiveDocumentContext", Fn: editorContext,
		Doc: "Gives a list whose field path is that of the file being run or sourced.",
		Example: "writeLines(\"print(basename(getActiveDocumentContext()$path))\", " +
			"\"part.R\")\nsource(\"part.R\")"}
	return []*eval.Builtin{
		{Name: "source", Fn: source,
			Params: `file, local = FALSE, echo = FALSE, print.eval = echo, encoding = "", keep.going = FALSE`,
			Doc: "Runs a script, or the R chunks of an .Rmd or .qmd file, in the global scope. " +
				"With keep.going it reports a failed statement and runs the next, and gives the first lines " +
				"of those that failed. " +
				"What such a statement would assign cannot be read until it is assigned afresh.",
			Example: "writeLines(\"x <- 2\", \"helpers.tsl\")\nsource(\"helpers.tsl\")\nx"},
		{Name: "check_script", Params: "file", Fn: checkScript,
			Doc: "Lists the first use of each function, named argument and package that a script has and " +
				"tsl lacks. It runs nothing.",
			Value:   "A data frame: line, kind, name and advice.",
			Example: "writeLines(\"long <- melt(wide)\", \"study.R\")\ncheck_script(\"study.R\")"},
		editor, editor.Alias("getSourceEditorContext"),
	}
}

// A File is a parsed script.
type File struct {
	*ast.Script
	lacking []parser.Lack
}

// Parse parses a script, or the chunks of a document. If it is lenient, R's syntax that tsl lacks is no error
// of the file, but only of its own statement. The error is a *parser.Error.
func Parse(ctx context.Context, name, text string, lenient bool) (*File, error) {
	if IsDocument(name) && len(text) <= parser.MaxSize {
		text = chunks(text)
	}
	var file File
	var err error
	if lenient {
		file.Script, file.lacking, err = parser.ParseLeniently(ctx, name, text)
	} else {
		file.Script, err = parser.ParseUnder(ctx, name, text)
	}
	return &file, err
}

// open reads the argument file.
func open(c *eval.Call, encoding string, lenient bool) *File {
	path := c.String("file")
	text, _, err := textenc.Decode(value.Must(c.Files().ReadFile(path)), encoding)
	value.Check(err)
	file, err := Parse(c.Context(), path, text, lenient)
	c.Poll()
	return value.Must(file, err)
}

func source(c *eval.Call) value.Value {
	if c.Bool("local") && c.Scope() != nil {
		panic(value.Errorf("local = TRUE inside a function is not part of tsl; " +
			"let the script define a function"))
	}
	r := Runner{Echo: c.Bool("echo"), Spaced: true, Show: c.Bool("print.eval"), KeepGoing: c.Bool("keep.going")}
	last, visible := r.Run(c.Thread, open(c, c.String("encoding"), r.KeepGoing))
	if !r.KeepGoing {
		return c.Invisible(value.Record(value.F("value", last), value.F("visible", value.Flag(visible))))
	}
	if summary := r.Summary(); summary != "" {
		c.Tell(summary + "\n")
	}
	return c.Invisible(value.Ints(r.Lines...))
}

func checkScript(c *eval.Call) value.Value {
	var lines []int
	var kinds, names, advice []string
	for _, lack := range Check(c.Thread, open(c, "", true)) {
		lines = append(lines, lack.Line)
		kinds = append(kinds, lack.Kind)
		names = append(names, lack.Name)
		advice = append(advice, lack.Advice)
	}
	columns := []value.Value{value.Ints(lines...), value.New(kinds), value.New(names), value.New(advice)}
	return value.Frame([]string{"line", "kind", "name", "advice"}, columns)
}

func editorContext(c *eval.Call) value.Value {
	path := eval.State[running](c.Thread).path
	if info, err := c.Files().Stat(path); err != nil || info.IsDir() {
		panic(value.Errorf("no file is being run; write the folder's path, or use getwd()"))
	}
	return value.Record(value.F("path", value.Str(filepath.ToSlash(path))))
}
