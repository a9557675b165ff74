// Package sample is what the time-series models share between a call and an
// estimator: it reads series from formulas and data on a time grid.
//
//	source.go      Source: the arguments data, time and subset; formulas on the grid
//	regressors.go  the terms of a formula as series to be lagged; exog
//	grid.go        from times to a grid; L, d, pos and neg that follow it
//	future.go      the raw variables that a fit keeps, and newdata appended to them
//	orders.go      arguments that give a lag order for each variable
//	single.go      an argument that is one series
//	columns.go     an argument that is a matrix, a data frame or several series
//
// Unlike lm, these models keep every row, with NaN where a value is missing,
// and leave the sample to the estimator.
package sample

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Source is where the variables of one call come from.
type Source struct {
	Data *value.List // or nil
	Time value.Value // numbers or dates, one for each row; or Null
	Grid timegrid.Grid

	call     *eval.Call
	timeUses []string // the columns that time is made of
}

// Open reads those of the arguments data and time that a builtin declares. With
// either, the builtin must be Lazy.
func Open(c *eval.Call) *Source {
	s := &Source{call: c, Time: value.Null}
	if c.Declares("data") {
		s.Data = formula.Data(c.Thread, c.Opt("data"))
	}
	if !c.Declares("time") || !c.Has("time") {
		return s
	}
	time := s.within("time")
	s.timeUses = formula.Names(c.Expr("time"))
	if name, ok := time.(*value.Character); ok && name.Len() == 1 {
		s.timeUses = name.Data
		time = formula.Variable(c.Thread, &ast.Name{Name: name.Data[0]}, s.Data, c.ScopeOf("time"))
	}
	if time.Kind() == value.KindFunction {
		time = formula.Variable(c.Thread, c.Expr("time"), s.Data, c.ScopeOf("time"))
	}
	s.Time = plainTime(c, time)
	s.Grid = GridOf(c, s.Time)
	return s
}

// within evaluates an argument in the data.
func (s *Source) within(param string) value.Value {
	c, e := s.call, s.call.Expr(param)
	if s.Data == nil && s.Grid.Plain() {
		return c.Arg(param)
	}
	return c.Eval(e, s.Data, onGrid(c.Thread, s.Grid, c.ScopeOf(param)))
}

// Subset reads the argument subset for so many rows: logical, with NA as false,
// or row numbers. It gives nil for all rows.
func (s *Source) Subset(rows int) []bool {
	if !s.call.Has("subset") {
		return nil
	}
	v := s.within("subset")
	if v == value.Null {
		return nil
	}
	if flags, ok := v.(*value.Logical); ok {
		if flags.Len() != rows && flags.Len() != 1 {
			panic(value.Errorf("subset has %d logical values for %d rows; give one for each row, or row numbers", flags.Len(), rows))
		}
		return value.Map(value.Recycled(flags.Len(), rows), func(i int) bool { return flags.Data[i] == value.True })
	}
	if !value.IsNumeric(v) {
		panic(value.Errorf("subset must be a condition or row numbers, not %s", value.Describe(v)))
	}
	for _, row := range value.AsFloats(s.call, v) {
		if row != math.Trunc(row) || math.Abs(row) > float64(rows) {
			panic(value.Errorf("subset holds %s, but the rows are numbered 1 to %d", value.NumberText(row, 7, 0), rows))
		}
	}
	numbers := value.AsFloats(s.call, v)
	if len(numbers) == rows && rows > 2 && !slices.ContainsFunc(numbers, func(x float64) bool { return x != 0 && x != 1 }) {
		panic(value.Errorf("subset holds only 0 and 1, which would be read as row numbers; make it a condition with == 1"))
	}
	keep := make([]bool, rows)
	for _, row := range value.Resolve(s.call, v, rows, nil) {
		keep[row] = true
	}
	return keep
}

// Frame evaluates the variables of a formula on all rows, with L and d on the
// grid. A dot stands for the columns that are not used by the left side, by
// time, or in taken.
func (s *Source) Frame(f *value.Language, taken ...string) *formula.Frame {
	t := s.call.Thread
	var free *value.List
	if s.Data != nil {
		var fields []value.Field
		for i, name := range value.Names(s.Data) {
			if !slices.Contains(taken, name) && !slices.Contains(s.timeUses, name) {
				fields = append(fields, value.F(name, s.Data.Data[i]))
			}
		}
		free = value.Record(fields...)
	}
	f = formula.WithColumns(f, free)
	call := f.Expr.(*ast.Call)
	left, right := formula.Sides(call)
	terms := formula.Expand(left, right)
	for _, term := range terms.Terms {
		// Numbers that were read as text must not pass for a factor.
		if name, ok := terms.Variables[term[0]].(*ast.Name); ok {
			if v := formula.Variable(t, name, s.Data, f.Scope); v.Kind() == value.KindCharacter && formula.BadCell(v) != "" {
				formula.Numbers(t, name.Name, v)
			}
		}
	}
	frame := formula.NewFrame(t, formula.Request{Formula: value.NewFormula(call, onGrid(t, s.Grid, f.Scope)), Data: s.Data, NAAction: formula.NAPass})
	frame.Formula = f
	if s.Time != value.Null && len(frame.Columns) > 0 && s.Time.Len() != frame.Rows {
		panic(value.Errorf("time has %d values, but the series have %d; give one for each row", s.Time.Len(), frame.Rows))
	}
	return frame
}
