package script

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// running is what a thread knows of the innermost file that it runs.
type running struct {
	path string
	// keepsGoing says that this file, or one that sources it, goes on after a failure.
	keepsGoing bool
}

// A Runner runs the statements of one file in the global scope.
type Runner struct {
	Echo      bool // show each statement first
	Spaced    bool // and an empty line before that
	Show      bool // print visible values
	KeepLast  bool // keep each value in .Last.value
	KeepGoing bool // report a failed statement, spoil what it would assign, and run the next
	Tally
}

// A Tally counts the failures of a run that keeps going.
type Tally struct {
	Lines      []int // the first line of each failed statement
	statements int
	followers  int // failures that come from reading a spoiled variable
}

// Run gives the value of the last statement.
func (r *Runner) Run(t *eval.Thread, file *File) (last value.Value, visible bool) {
	state := eval.State[running](t)
	outer := *state
	*state = running{t.Files().Abs(file.Source.Name), outer.keepsGoing || r.KeepGoing}
	defer func() { *state = outer }()

	last = value.Null
	r.statements = len(file.Statements)
	for i, statement := range file.Statements {
		step := func() { last, visible = r.step(t, file, statement) }
		if !state.keepsGoing {
			step()
			continue
		}
		failure := t.Try(step)
		if failure == nil {
			continue
		}
		line, _, _ := ast.Pos{Source: file.Source, Offset: statement.Start}.Locate()
		where := fmt.Sprintf("line %d of %s", line, file.Source.Name)
		if !r.KeepGoing { // the script that sources this one goes on, without the rest of it
			spoil(t, file.Statements[i:], where)
			panic(failure)
		}
		spoil(t, file.Statements[i:i+1], where)
		t.Tell(failure.Report())
		r.Lines = append(r.Lines, line)
		if errors.Is(failure, eval.ErrSpoiled) {
			r.followers++
		}
	}
	return last, visible
}

func (r *Runner) step(t *eval.Thread, file *File, statement ast.Statement) (result value.Value, visible bool) {
	if r.Echo {
		if r.Spaced {
			t.Print("\n")
		}
		t.Print("> " + strings.ReplaceAll(file.Source.Text[statement.Start:statement.End], "\n", "\n+ ") + "\n")
	}
	at, _ := slices.BinarySearchFunc(file.lacking, statement.Start, func(lack parser.Lack, start int) int {
		return lack.Pos.Offset - start
	})
	if at < len(file.lacking) && file.lacking[at].Pos.Offset < statement.End {
		panic(&eval.Error{Pos: file.lacking[at].Pos, Message: file.lacking[at].Message})
	}
	result, visible = t.Exec(statement.Expr)
	if r.KeepLast {
		t.Assign(".Last.value", result, nil)
	}
	if visible && r.Show {
		t.Show(result, statement.Expr)
	}
	return result, visible
}

func spoil(t *eval.Thread, statements []ast.Statement, where string) {
	for _, statement := range statements {
		for _, name := range assignedGlobally(statement.Expr) {
			t.Spoil(name, where)
		}
	}
}

// Summary says which statements have failed, or is "" if none has.
func (t Tally) Summary() string {
	if len(t.Lines) == 0 {
		return ""
	}
	word := "lines"
	if len(t.Lines) == 1 {
		word = "line"
	}
	lines := strings.Join(value.Map(t.Lines, strconv.Itoa), ", ")
	summary := fmt.Sprintf("%d of %d statements failed, at %s %s", len(t.Lines), t.statements, word, lines)
	if t.followers > 0 {
		summary += fmt.Sprintf("; %d of them only because of an earlier one", t.followers)
	}
	return summary
}
