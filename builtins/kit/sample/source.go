// Package sample is what the time-series models share between a call and an
// estimator: it reads series from formulas and data, by one rule of time.
//
//	source.go      Source: the arguments data and subset, and the frame of a formula
//	time.go        the time that is declared or found, and the grid that it gives
//	align.go       terms are built on sorted rows, and dated series meet by time
//	doubts.go      cautions: lags that cross a gap, and terms that mislead
//	units.go       found time within each unit of a panel
//	panel.go       Panel: the arguments unit and time
//	clock.go       Clock and Dated: what a fit keeps of its time
//	layout.go      series in consecutive periods, for estimators that take no grid
//	regressors.go  the terms of a formula as series to be lagged; exog
//	grid.go        L, d, pos and neg that follow a grid
//	newdata.go     new rows, matched to the periods of a fit
//	future.go      the raw variables that a fit keeps, with new rows among them
//	orders.go      arguments that give a lag order for each variable
//	stretch.go     the unbroken sample of a test, and the dates of its breaks
//	lags.go        the arguments that give a unit-root test its lags
//	tested.go      the variables of a table of tests, and a flag for each
//	single.go      an argument that is one series
//	columns.go     an argument that is a matrix, a data frame or several series
//
// A family calls Open, then Frame for each of its formulas, and after the fit
// Cautions and Dated. Columns keep the rows as they were given, with NaN where a
// value is missing; Source.Grid orders them, and the estimator picks the sample.
package sample

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Source is where the variables of one call come from.
type Source struct {
	Data *value.List // or nil
	// Time is the argument time as numbers or dates, one for each row. It is nil if that was not given.
	Time value.Value
	Grid timegrid.Grid

	call     *eval.Call
	unbroken bool // the model cannot skip a period
	timing
	alignment
	reaches  [][]int // for each frame and each of its variables, how far back it looks
	cautions []string
}

// Open reads those of the arguments data and time that a builtin declares. With
// time, the builtin must be Lazy.
func Open(c *eval.Call) *Source { return open(c, dataArg(c), false) }

// OpenUnbroken is Open for a model that cannot skip a period. It takes the rows as
// consecutive, and Cautions refuses a gap in the argument time.
func OpenUnbroken(c *eval.Call) *Source { return open(c, dataArg(c), true) }

// OpenOn is OpenUnbroken for a data frame that came in another argument.
func OpenOn(c *eval.Call, data value.Value) *Source { return open(c, data, true) }

func dataArg(c *eval.Call) value.Value {
	if !c.Declares("data") {
		return nil
	}
	return c.Opt("data")
}

func open(c *eval.Call, data value.Value, unbroken bool) *Source {
	s := &Source{call: c, unbroken: unbroken, Data: formula.Data(c.Thread, data)}
	s.readTime(data)
	return s
}

// Take tells the Source of series that come as arguments of their own, with so many rows.
// They are paired by position. The first with times declares them, and others that differ bring a caution.
func (s *Source) Take(rows int, series ...args.Arg) {
	var first args.Arg
	var times *calendar.Times
	for _, a := range series {
		own := calendar.OfSeries(s.call, a.Opt())
		switch {
		case own == nil || s.rule == asTheyStand:
		case times == nil:
			first, times = a, own
			s.declareBy(a.Value(), a.Name)
		case !times.Equal(own):
			s.caution("%s and %s have different times, but are paired by position: %s stands beside %s. "+
				"If that is not meant, align them with window()",
				first.Name, a.Name, firstLabel(times), firstLabel(own))
		}
	}
	s.checkRows(rows)
}

func firstLabel(t *calendar.Times) string {
	if len(t.At) == 0 {
		return "nothing"
	}
	return t.Label(0)
}

// Subset reads the argument subset for so many rows: logical, with NA as false,
// or row numbers. It gives nil for all rows.
func (s *Source) Subset(rows int) []bool {
	c := s.call
	if !c.Has("subset") {
		return nil
	}
	v := s.condition(c.Expr("subset"), c.ScopeOf("subset"))
	if v == value.Null {
		return nil
	}
	if flags, ok := v.(*value.Logical); ok {
		if flags.Len() > 1 {
			flags = s.placed("subset", flags).(*value.Logical)
		}
		if flags.Len() != rows && flags.Len() != 1 {
			panic(value.Errorf("subset has %d logical values for %d rows; "+
				"give one for each row, or row numbers", flags.Len(), rows))
		}
		return value.Map(value.Recycled(flags.Len(), rows), func(i int) bool {
			return flags.Data[i] == value.True
		})
	}
	if !value.IsNumeric(v) {
		panic(value.Errorf("subset must be a condition or row numbers, not %s", value.Describe(v)))
	}
	numbered := rows - s.lead
	numbers := value.AsFloats(c, v)
	for _, row := range numbers {
		if row != math.Trunc(row) || math.Abs(row) > float64(numbered) {
			panic(value.Errorf("subset holds %s, but the rows are numbered 1 to %d",
				value.NumberText(row, 7, 0), numbered))
		}
	}
	if len(numbers) == numbered && numbered > 2 &&
		!slices.ContainsFunc(numbers, func(x float64) bool { return x != 0 && x != 1 }) {
		panic(value.Errorf("subset holds only 0 and 1, which would be read as row numbers; " +
			"make it a condition with == 1"))
	}
	keep := make([]bool, rows)
	for _, row := range value.Resolve(c, v, numbered, nil) {
		keep[s.lead+row] = true
	}
	return keep
}

// condition evaluates the code of subset on the rows as they were given.
func (s *Source) condition(e ast.Expr, scope value.Scope) value.Value {
	switch {
	case s.Data == nil && s.termGrid.Plain():
		return s.call.Arg("subset")
	case s.termGrid.Plain():
		return s.call.Eval(e, s.Data, scope)
	}
	return s.call.Eval(e, s.Data, onGrid(s.call.Thread, s.termGrid, scope))
}

// Frame evaluates the variables of a formula on all rows, with L and d on the
// grid. A dot stands for the columns that are not used by the left side, by
// time, or in taken, which lists the names in the call's other formula.
func (s *Source) Frame(f *value.Language, taken ...string) *formula.Frame {
	f = formula.WithColumns(f, s.freeColumns(taken))
	_, right := formula.Sides(f.Expr.(*ast.Call))
	if ast.AsCall(right, "|") != nil {
		panic(value.Errorf("this model has no exog, so its formula cannot have a bar; "+
			"for a logical or write I(%s)", ast.Deparse(right)))
	}
	first := len(s.reaches) == 0
	if first {
		s.declareByVariables(append(formula.Names(withoutFields(f.Expr)), taken...), f.Scope)
	}
	frame := formula.NewFrame(s.call.Thread, formula.Request{
		Formula:  f,
		Data:     s.Data,
		NAAction: formula.NAPass,
		Timing:   s.builder(f),
	})
	if first && len(frame.Columns) > 0 {
		s.checkRows(frame.Rows)
	}
	s.reaches = append(s.reaches, s.reachesOf(frame))
	s.doubtTerms(right, f.Scope, true)
	return frame
}

func (s *Source) freeColumns(taken []string) *value.List {
	if s.Data == nil {
		return nil
	}
	return value.Record(slices.DeleteFunc(slices.Clone(value.Fields(s.Data)), func(f value.Field) bool {
		return slices.Contains(taken, f.Name) || slices.Contains(s.timeUses, f.Name)
	})...)
}

// TimeUses reports whether the argument time is made of a column.
func (s *Source) TimeUses(column string) bool { return slices.Contains(s.timeUses, column) }

// lookup finds a variable in the data or in scope, or gives nil.
func (s *Source) lookup(name string, scope value.Scope) value.Value {
	if s.Data != nil && slices.Contains(value.Names(s.Data), name) {
		return value.Get(s.Data, name)
	}
	return s.call.Lookup(name, scope)
}

func (s *Source) caution(format string, args ...any) {
	s.cautions = append(s.cautions, fmt.Sprintf(format, args...))
}
