package sample

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Variables returns the raw variables behind the right sides of some frames. A
// fit keeps them, so that its forecasts depend on nothing that may change.
func (s *Source) Variables(frames ...*formula.Frame) *value.List {
	var fields []value.Field
	for _, f := range frames {
		_, right := formula.Sides(f.Formula.Expr.(*ast.Call))
		for _, name := range formula.Names(withoutFields(right)) {
			v := value.Null
			if s.Data != nil {
				v = value.Get(s.Data, name)
			}
			if v == value.Null {
				v = s.call.Lookup(name, f.Formula.Scope)
			}
			if v != nil && v.Kind() <= value.KindList && !slices.ContainsFunc(fields, func(f value.Field) bool { return f.Name == name }) {
				fields = append(fields, value.F(name, v))
			}
		}
	}
	return value.Record(fields...)
}

// withoutFields drops the name after each $, which is no variable.
func withoutFields(e ast.Expr) ast.Expr {
	call, ok := e.(*ast.Call)
	switch {
	case !ok:
		return e
	case call.Callee() == "$" && len(call.Args) == 2:
		return withoutFields(call.Args[0].Value)
	}
	return &ast.Call{Fn: call.Fn, Args: value.Map(call.Args, func(a ast.Arg) ast.Arg { return ast.Arg{Value: withoutFields(a.Value)} })}
}

// Future is the raw data of a fit up to the end of its sample, in time order,
// with new rows for the periods that follow.
type Future struct {
	Past   int           // the rows before the new ones
	Absent []string      // the variables that newdata lacks, which are NA there
	Grid   timegrid.Grid // of all the rows

	thread *eval.Thread
	data   *value.List
}

// Extend appends the first h rows of newdata to the Variables of a fit. The fit
// has so many rows on grid, and its sample ends in row last, counted from 0.
func Extend(t *eval.Thread, variables *value.List, grid timegrid.Grid, rows, last int, newdata *value.List, h int) *Future {
	var kept, periods []int
	for i := 0; i == 0 || kept[i-1] != last; i++ {
		kept, periods = append(kept, grid.Row(i)), append(periods, grid.Period(i))
	}
	f := &Future{Past: len(kept), thread: t}
	t.Reserve(f.Past+h, 8*(variables.Len()+2))
	for range h {
		kept, periods = append(kept, -1), append(periods, periods[len(periods)-1]+1)
	}
	f.Grid = value.Must(timegrid.FromPeriods(periods))
	var fields []value.Field
	for i, name := range value.Names(variables) {
		v := variables.Data[i]
		if length, _ := value.Shape(v); length == rows { // any other is a constant, such as the k of L(x, k)
			v = f.appended(name, value.TakeRows(t, v, kept), value.Get(newdata, name), h)
			if tsp := value.GetAttr(variables.Data[i], "tsp"); tsp != nil && tsp.Len() == 3 && grid.Plain() {
				old := value.AsFloats(t, tsp) // so that cycle() and time() run on
				v = value.WithAttr(v, "tsp", value.Nums(old[0], old[0]+float64(len(kept)-1)/old[2], old[2]))
				v = value.WithAttr(v, "class", value.GetAttr(variables.Data[i], "class"))
			}
		}
		fields = append(fields, value.F(name, v))
	}
	f.data = value.Record(fields...)
	return f
}

// appended writes the new values of a variable into the last h rows of old.
func (f *Future) appended(name string, old, fresh value.Value, h int) value.Value {
	t := f.thread
	if fresh == value.Null || !value.IsAtomic(old) {
		f.Absent = append(f.Absent, name)
		return old
	}
	length, width := value.Shape(fresh)
	if _, oldWidth := value.Shape(old); width != oldWidth || !value.IsAtomic(fresh) {
		panic(value.Errorf("%s in newdata must have the shape that it has in the fit", name))
	}
	count := min(length, h)
	fresh = value.TakeRows(t, fresh, value.Span(0, count))
	switch {
	case value.IsFactor(old):
		labels := value.AsStrings(t, fresh)
		for _, label := range labels {
			if label != value.NAString && !slices.Contains(value.Levels(old), label) {
				panic(value.Errorf("%s has the new level %q, for which the fit has no coefficient", name, label))
			}
		}
		fresh = value.Strs(labels...)
	case old.Kind() == value.KindCharacter:
		fresh = value.Strs(value.AsStrings(t, fresh)...)
	case value.Inherits(old, "Date") && !value.IsNumeric(fresh):
		fresh = value.Dates(value.ParseDates(value.AsStrings(t, fresh))...)
	case old.Kind() == value.KindLogical:
		formula.Numbers(t, name+" in newdata", fresh)
		if numbers := value.AsFloats(t, fresh); !slices.ContainsFunc(numbers, func(x float64) bool { return x != 0 && x != 1 }) {
			fresh = value.Coerce(t, fresh, value.KindLogical)
		}
	default:
		formula.Numbers(t, name+" in newdata", fresh)
	}
	index := []value.Value{value.Positions(value.Span(f.Past, f.Past+count))}
	if value.IsMatrix(old) {
		index = append(index, nil)
	}
	return value.AssignSubset(t, old, index, fresh, 0)
}

// Frame builds the right side of a fit's formula again on all the rows. terms
// and levels are the TermsValue and the Levels of the fit's frame.
func (f *Future) Frame(terms *value.Language, levels value.Value) *formula.Frame {
	moved := value.WithAttrs(&value.Language{Expr: terms.Expr, Scope: onGrid(f.thread, f.Grid, terms.Scope)}, terms.Attrs())
	return formula.NewRows(f.thread, moved.(*value.Language), levels, f.data, formula.NAPass)
}
