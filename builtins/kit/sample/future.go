package sample

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Variables returns the raw variables behind some frames, on the rows of the Source. A
// fit keeps them, so that its forecasts depend on nothing that may change.
func (s *Source) Variables(frames ...*formula.Frame) *value.List {
	var fields []value.Field
	for _, f := range frames {
		for _, name := range formula.Names(withoutFields(f.Formula.Expr)) {
			v := s.lookup(name, f.Formula.Scope)
			if v != nil && v.Kind() <= value.KindList &&
				!slices.ContainsFunc(fields, func(f value.Field) bool { return f.Name == name }) {
				fields = append(fields, value.F(name, s.kept(name, v)))
			}
		}
	}
	return value.Record(fields...)
}

// kept puts a variable on the rows of the Source. If a ts has
// declared the time, it is one, so that lag() works on it.
func (s *Source) kept(name string, v value.Value) value.Value {
	if s.rule != bySeries || !value.IsAtomic(v) {
		return v
	}
	wasDated := calendar.IsSeries(v) || s.datedBy != nil
	v = s.placed(name, v)
	tsp := value.GetAttr(s.series, "tsp")
	if rows, _ := value.Shape(v); tsp == nil || !wasDated ||
		rows != len(s.times.At) || value.HasElementClass(v) {
		return v
	}
	years := s.times.As(calendar.Numbers)
	v = value.WithAttr(undated(v), "tsp",
		value.Nums(years[0], years[len(years)-1], value.AsFloats(s.call, tsp)[2]))
	return value.WithAttr(v, "class", value.Strs("ts"))
}

// withoutFields drops the name after each $, which is no variable.
func withoutFields(e ast.Expr) ast.Expr {
	call, ok := e.(*ast.Call)
	switch {
	case !ok:
		return e
	case (call.Callee() == "$" || call.Callee() == "@") && len(call.Args) == 2:
		return withoutFields(call.Args[0].Value)
	}
	return &ast.Call{
		Fn:   call.Fn,
		Args: value.Map(call.Args, func(a ast.Arg) ast.Arg { return ast.Arg{Value: withoutFields(a.Value)} }),
	}
}

// History is the raw data of a fit.
type History struct {
	Variables *value.List // from Source.Variables
	Grid      timegrid.Grid
	Rows      int
}

// Future is the raw data of a fit in time order, with new rows among it.
type Future struct {
	Past int           // after Extend, the rows up to the end of the sample
	Grid timegrid.Grid // of all the rows
	Own  []int         // for each row, its row in the fit's own data or -1

	thread  *eval.Thread
	data    *value.List
	newdata *Newdata
	fresh   []int // for each row, its row in the new data or -1
}

// Extend takes the history up to its row last, and then the steps of a plan.
func (h History) Extend(t *eval.Thread, last int, newdata *Newdata, plan Plan) *Future {
	f := &Future{thread: t, newdata: newdata}
	var periods []int
	for i := 0; i == 0 || f.Own[i-1] != last; i++ {
		f.Own = append(f.Own, h.Grid.Row(i))
		f.fresh = append(f.fresh, -1)
		periods = append(periods, h.Grid.Period(i))
	}
	f.Past = len(f.Own)
	for _, step := range plan.Steps {
		f.Own = append(f.Own, step.Own)
		f.fresh = append(f.fresh, step.New)
		periods = append(periods, periods[len(periods)-1]+1)
	}
	f.Grid = value.Must(timegrid.FromPeriods(periods))
	f.build(h)
	return f
}

// Replace puts new rows, whose times are at, in the place of the history's up to its row last, or between them.
// It also returns the row of the result that each new row has become, which is -1 for one after last.
func (h History) Replace(t *eval.Thread, k *Clock, last int, newdata *Newdata, at []float64) (*Future, []int) {
	all := calendar.Union(k.At, at)
	all = all[:calendar.Place(k.At[last:last+1], all)[0]+1]
	f := &Future{thread: t, newdata: newdata, Own: inverseOf(calendar.Place(k.At, all), len(all))}
	rows := calendar.Place(at, all)
	f.fresh = inverseOf(rows, len(all))
	f.Grid = k.gridWith(newdata.Name, all, f.Own)
	first := slices.Index(f.Own, h.Grid.Row(0))
	f.Grid = f.Grid.WithLead(f.Grid.Period(first) - h.Grid.Trend(0))
	f.build(h)
	return f, rows
}

// gridWith is the grid of rising times, among which are the
// clock's own rows. Those follow each other as in the fit.
func (k *Clock) gridWith(param string, all []float64, own []int) timegrid.Grid {
	times := k.times()
	length := times.Step()
	stride := times.Stride()
	trading := times.Trading()
	periods := []int{1}
	for i := 1; i < len(all); i++ {
		distance := all[i] - all[i-1]
		steps := math.Round(distance / length)
		switch {
		case !k.Skips && (own[i] >= 0 && own[i-1] >= 0 || trading && distance <= stride):
			steps = 1
		case !(steps >= 1 && steps < 1e12) || math.Abs(distance/length-steps) > 0.001:
			panic(value.Errorf("%s has a time between the periods of the fit, near %s; "+
				"give rows of the fit's frequency", param, k.Kind.Label(all[i])))
		}
		periods = append(periods, periods[i-1]+int(steps))
	}
	return value.Must(timegrid.FromPeriods(periods))
}

// inverseOf gives, for each of n places, the row that has it, or -1.
func inverseOf(places []int, n int) []int {
	rows := slices.Repeat([]int{-1}, n)
	for row, place := range places {
		if place >= 0 {
			rows[place] = row
		}
	}
	return rows
}

func (f *Future) build(h History) {
	t := f.thread
	t.Reserve(len(f.Own), 8*(h.Variables.Len()+2))
	var fields []value.Field
	for _, variable := range value.Fields(h.Variables) {
		v := variable.Value
		if length, _ := value.Shape(v); length == h.Rows { // any other is a constant, such as the k of L(x, k)
			v = f.overwritten(variable.Name, value.TakeRows(t, undated(v), f.Own))
			if tsp := value.GetAttr(variable.Value, "tsp"); tsp != nil && tsp.Len() == 3 && h.Grid.Plain() {
				old := value.AsFloats(t, tsp) // so that cycle(), time() and lag() run on
				start := old[0] - float64(slices.Index(f.Own, 0))/old[2]
				v = value.WithAttr(v, "tsp", value.Nums(start, start+float64(len(f.Own)-1)/old[2], old[2]))
				v = value.WithAttr(v, "class", value.GetAttr(variable.Value, "class"))
			}
		}
		fields = append(fields, value.F(variable.Name, v))
	}
	f.data = value.Record(fields...)
}

// Lacking lists the series behind the right sides of some formulas that the new data has no column for.
func (f *Future) Lacking(formulas ...*value.Language) (names []string) {
	for _, model := range formulas {
		_, right := formula.Sides(model.Expr.(*ast.Call))
		for _, name := range formula.Names(withoutFields(right)) {
			rows, _ := value.Shape(value.Get(f.data, name))
			if rows == len(f.Own) && f.newdata.Column(name) == nil && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// Term gives the values of a term on all rows, which were built from its variables. A column of the new data
// that bears its name takes their place.
func (f *Future) Term(name string, built []float64) []float64 {
	if len(built) != len(f.Own) {
		panic(value.Errorf("the term %s cannot be extended with %s; make it a column of the data and fit again",
			name, f.newdata.Name))
	}
	return value.AsFloats(f.thread, f.overwritten(name, value.New(built)))
}

// Kept is Term for one of which only the fit's own values are known.
func (f *Future) Kept(name string, own []float64) []float64 {
	return f.Term(name, Layout(f.Own).Series(own))
}

// overwritten writes the new values of a variable, if there are any, into their rows of old.
func (f *Future) overwritten(name string, old value.Value) value.Value {
	t, fresh := f.thread, f.newdata.Column(name)
	if fresh == nil || !value.IsAtomic(old) {
		return old
	}
	length, width := value.Shape(fresh)
	if _, oldWidth := value.Shape(old); width != oldWidth || !value.IsAtomic(fresh) {
		panic(value.Errorf("%s in %s must have the shape that it has in the fit", name, f.newdata.Name))
	}
	rows := value.Which(len(f.fresh), func(row int) bool { return f.fresh[row] >= 0 && f.fresh[row] < length })
	if len(rows) == 0 {
		return old
	}
	fresh = value.TakeRows(t, undated(fresh), numeric.Pick(f.fresh, rows))
	switch {
	case value.IsFactor(old):
		labels := value.AsStrings(t, fresh)
		for _, label := range labels {
			if label != value.NAString && !slices.Contains(value.Levels(old), label) {
				panic(value.Errorf("%s has the new level %q, for which the fit has no coefficient",
					name, label))
			}
		}
		fresh = value.Strs(labels...)
	case old.Kind() == value.KindCharacter:
		fresh = value.Strs(value.AsStrings(t, fresh)...)
	case value.Inherits(old, "Date") && !value.IsNumeric(fresh):
		fresh = value.Dates(value.ParseDates(value.AsStrings(t, fresh))...)
	case old.Kind() == value.KindLogical:
		formula.Numbers(t, name+" in "+f.newdata.Name, fresh)
		if numbers := value.AsFloats(t, fresh); !slices.ContainsFunc(numbers,
			func(x float64) bool { return x != 0 && x != 1 }) {
			fresh = value.Coerce(t, fresh, value.KindLogical)
		}
	default:
		formula.Numbers(t, name+" in "+f.newdata.Name, fresh)
	}
	index := []value.Value{value.Positions(rows)}
	if value.IsMatrix(old) {
		index = append(index, nil)
	}
	return value.AssignSubset(t, old, index, fresh, 0)
}

// Frame builds the right side of a fit's formula again on all the rows. terms
// and levels are the TermsValue and the Levels of the fit's frame.
func (f *Future) Frame(terms *value.Language, levels value.Value) *formula.Frame {
	return formula.NewRowsBy(f.thread, f.timing(terms), terms, levels, f.data, formula.NAPass)
}

// Response builds the left side of a fit's formula again. It is nil if the fit has not kept its variables.
func (f *Future) Response(terms *value.Language) []float64 {
	left, _ := formula.Sides(terms.Expr.(*ast.Call))
	for _, name := range formula.Names(withoutFields(left)) {
		if value.Get(f.data, name) == value.Null {
			return nil
		}
	}
	again := f.timing(terms)
	return formula.Numbers(f.thread, ast.Deparse(left), again.placed(again.Evaluate(left)))
}

// rebuilder evaluates terms on the rows of a Future. It implements formula.Timing.
type rebuilder struct {
	*Future
	scope value.Scope
}

func (f *Future) timing(terms *value.Language) rebuilder {
	if f.Grid.Plain() {
		return rebuilder{f, terms.Scope}
	}
	return rebuilder{f, onGrid(f.thread, f.Grid, terms.Scope)}
}

// Evaluate implements formula.Timing.
func (r rebuilder) Evaluate(e ast.Expr) value.Vector {
	if callsAny(e, "lag") && r.clock() == nil {
		panic(value.Errorf("the term %s cannot be extended with %s; write it with L() and fit again",
			ast.Deparse(e), r.newdata.Name))
	}
	return formula.Variable(r.thread, e, r.data, r.scope)
}

// Align implements formula.Timing.
func (r rebuilder) Align(f *formula.Frame) {
	for j, column := range f.Columns {
		f.Columns[j] = r.placed(column)
	}
}

// clock gives the times of the rows if a variable is a ts, or nil.
func (r rebuilder) clock() *calendar.Times {
	for _, v := range r.data.Data {
		if rows, _ := value.Shape(v); calendar.IsSeries(v) && rows == len(r.Own) {
			return calendar.OfSeries(r.thread, v)
		}
	}
	return nil
}

func (r rebuilder) placed(v value.Value) value.Value {
	if own, rows := calendar.OfSeries(r.thread, v), r.clock(); own != nil && rows != nil && !own.Equal(rows) {
		return value.TakeRows(r.thread, undated(v), calendar.Place(rows.At, own.At))
	}
	return v
}
