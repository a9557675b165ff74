package sample

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Cautions returns what makes a fit doubtful, given the rows of its sample and its longest lags:
// one for each variable of the main formula, or else any that hold for all.
func (s *Source) Cautions(sample []int, lags ...int) []string {
	cautions := s.cautions
	switch {
	case s.times == nil:
	case !s.skips:
		if from, to, crosses := s.firstBreak(sample, s.depth(lags)); crosses {
			cautions = append(cautions, s.breakText(from, to))
		}
	case s.rule == byArgument && s.times.SkipsWeekends() && s.depth(lags) > 0:
		cautions = append(cautions,
			"with time, each weekend and holiday is a gap that no lag crosses, so the days after it are lost; "+
				"to treat trading days as consecutive, leave out time")
	}
	return cautions
}

// Check fails with the error of a fit, if there is one, after the cautions that may explain it.
func (s *Source) Check(err error) {
	if err == nil {
		return
	}
	for _, caution := range s.cautions {
		s.call.Warnf("%s", caution)
	}
	value.Check(err)
}

// depth is how many rows back an observation looks.
func (s *Source) depth(lags []int) int {
	longest := slices.Max(append([]int{0}, lags...))
	deepest := longest
	for i, reaches := range s.reaches {
		for j, reach := range reaches {
			switch {
			case i > 0: // exog has no lags
			case len(lags) == len(reaches):
				reach += lags[j]
			default:
				reach += longest
			}
			deepest = max(deepest, reach)
		}
	}
	return deepest
}

// firstBreak finds two neighbouring rows, with a gap or no step
// forward between them, that the lags of a sample cross.
func (s *Source) firstBreak(sample []int, depth int) (from, to int, crosses bool) {
	at, stride := s.times.At, s.times.Stride()
	used := make([]bool, len(at))
	for _, row := range sample {
		used[row] = true
	}
	lastBreak := 0
	for position := 1; position < len(at); position++ {
		if step := at[s.Grid.Row(position)] - at[s.Grid.Row(position-1)]; !(step > 0 && step <= stride) {
			lastBreak = position
		}
		if lastBreak > 0 && used[s.Grid.Row(position)] && position-lastBreak < depth {
			return s.Grid.Row(lastBreak - 1), s.Grid.Row(lastBreak), true
		}
	}
	return 0, 0, false
}

// breakText explains a break between two rows. It refuses one in the argument time.
func (s *Source) breakText(from, to int) string {
	t := s.times
	step := fmt.Sprintf("from %s to %s", t.Label(from), t.Label(to))
	rows := fmt.Sprintf("rows %d and %d", from+1-s.lead, to+1-s.lead)
	switch unit := s.unitColumn(t); {
	case s.rule == byArgument:
		panic(value.Errorf("time skips %s, and this model cannot skip a period; "+
			"use the rows on one side of the gap, "+
			"or leave out time to take the rows as consecutive", step))
	case unit != "":
		return fmt.Sprintf("the data are a panel by %s, and the lags run from one unit or period into "+
			"another, first in %s; "+
			"fit one unit at a time, or use pardl()", unit, rows)
	case math.IsNaN(t.At[from] + t.At[to]):
		return fmt.Sprintf("%s is missing in one of %s, so the rows were taken as they stand, "+
			"and the lags may be of the wrong periods; "+
			"fill it in or drop the row", s.name, rows)
	case t.At[to] <= t.At[from]:
		return fmt.Sprintf("%s does not go forward in %s (%s), so the lags are of the wrong periods. "+
			"As a time repeats or is missing, "+
			"the rows were taken as they stand; mend that, or give time = FALSE", s.name, rows, step)
	case s.unbroken || s.rule == bySeries || t.Trading():
		return fmt.Sprintf("%s skips %s, and the lags reach across that gap in time as if the rows were "+
			"consecutive; "+
			"fill it in, or use the rows on one side of it", s.name, step)
	}
	return fmt.Sprintf("%s skips %s, and the lags reach across that gap as if the rows were consecutive; "+
		"give %s, and no lag will cross it",
		s.name, step, timeArgument(t))
}

// timeArgument writes the argument that declares a time that was found.
func timeArgument(t *calendar.Times) string {
	switch {
	case len(t.Columns) == 1:
		return "time = " + ast.QuoteName(t.Columns[0])
	case len(t.Columns) == 2 && t.Kind == calendar.Quarters && strings.EqualFold(t.Columns[1], "quarter"):
		return fmt.Sprintf("time = paste(%s, %s, sep = \":\")", t.Columns[0], t.Columns[1])
	}
	return "the dates or periods as time"
}

// reachesOf tells how many rows back each variable of a frame looks by itself.
func (s *Source) reachesOf(f *formula.Frame) []int {
	return value.Map(f.Terms.Variables, func(e ast.Expr) int { return s.reach(e, f.Formula.Scope) })
}

func (s *Source) reach(e ast.Expr, scope value.Scope) int {
	call, ok := e.(*ast.Call)
	if !ok {
		return 0
	}
	inner := 0
	for _, arg := range call.Args {
		inner = max(inner, s.reach(arg.Value, scope))
	}
	switch calleeOf(call) {
	case "L", "d", "lag", "diff":
		longest := 0.0
		for _, k := range s.Shifts(call, scope) {
			longest = max(longest, math.Abs(k))
		}
		return inner + int(min(longest, math.MaxInt32))
	case "pos", "neg", "cumsum", "cumprod":
		return inner + 1
	}
	return inner
}

// Shifts evaluates the second argument of a call such as L(x, 0:2). It is 1 if that is absent or fails.
func (s *Source) Shifts(call *ast.Call, scope value.Scope) []float64 {
	shifts := []float64{1}
	if len(call.Args) > 1 && call.Args[1].Name != "x" {
		_ = s.call.Try(func() {
			if k := s.call.Eval(call.Args[1].Value, s.Data, scope); value.IsNumeric(k) {
				shifts = value.AsFloats(s.call, k)
			}
		})
	}
	return shifts
}

// doubtTerms cautions against terms that do not mean what they seem to. e is outside all functions if bare.
func (s *Source) doubtTerms(e ast.Expr, scope value.Scope, bare bool) {
	call, ok := e.(*ast.Call)
	if !ok || len(call.Args) == 0 {
		return
	}
	callee := calleeOf(call)
	operand := call.Args[0].Value
	switch {
	case bare && callee == "^" && len(formula.Expand(nil, operand).Terms) == 1:
		s.caution("in a formula %s means just %s, so the model has no such power; write I(%[1]s)",
			ast.Deparse(e), ast.Deparse(operand))
	case callee == "lag" && s.rule == bySeries && !value.Inherits(s.series, "xts") &&
		slices.Max(append(s.Shifts(call, scope), 0)) > 0:
		s.caution("%s is a lead, a value from the future; for a lag write L(%s)",
			ast.Deparse(e), ast.Deparse(operand))
	}
	for _, arg := range call.Args {
		s.doubtTerms(arg.Value, scope, bare && len(callee) == 1 && strings.Contains("+-:*^(", callee))
	}
}
