package sample

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// alignment says how series with different times were put on the rows of all their times.
type alignment struct {
	aligned bool
	// lead counts the rows before the response's first, from which the trend and the row numbers count.
	lead int
	// end counts the rows up to the response's last.
	end int
	// undatedLike are the times that a variable without any may take, if it has as many rows.
	undatedLike []*calendar.Times
}

// builder evaluates the terms of one formula. It implements formula.Timing.
type builder struct {
	*Source
	written value.Scope // where the formula was written
	scope   value.Scope // within it, with L and d on the sorted grid
	sorted  []bool      // for each variable so far, whether it was built on sorted rows
}

func (s *Source) builder(f *value.Language) *builder {
	b := &builder{Source: s, written: f.Scope, scope: f.Scope}
	if !s.termGrid.Sorted().Plain() || s.rule == bySeries {
		b.scope = onGrid(s.call.Thread, s.termGrid.Sorted(), f.Scope)
	}
	return b
}

// Evaluate builds a term on the rows in time order, so that cumsum(x) and its like run forward.
func (b *builder) Evaluate(e ast.Expr) value.Vector {
	t, data := b.call.Thread, b.Data
	_, isName := e.(*ast.Name)
	sorted := false
	switch {
	case isName:
	case b.unitRows != nil && callsAny(e, runningFunctions...):
		b.sorted = append(b.sorted, b.termGrid.Order() != nil)
		return b.byUnit(e)
	case b.datedBy != nil && callsAny(e, "lag", "diff", "window", "time", "cycle"):
		data = b.changed(e, func(name string, v value.Value) value.Value {
			if value.Get(b.Data, name) == value.Null {
				return v
			}
			return DatedLike(v, b.datedBy)
		})
	case b.termGrid.Order() != nil || b.rule == byArgument && !b.termGrid.Plain():
		data = b.changed(e, func(_ string, v value.Value) value.Value {
			inOrder, isSeries := b.inOrder(v)
			sorted = sorted || isSeries && b.termGrid.Order() != nil
			return inOrder
		})
	}
	b.sorted = append(b.sorted, sorted)
	return formula.Variable(t, e, data, b.scope)
}

// changed returns the data with each variable of a term changed.
func (b *builder) changed(e ast.Expr, change func(name string, v value.Value) value.Value) *value.List {
	var fields []value.Field
	for _, name := range formula.Names(withoutFields(e)) {
		if v := b.lookup(name, b.written); v != nil && v.Kind() <= value.KindList {
			fields = append(fields, value.F(name, change(name, v)))
		}
	}
	if b.Data != nil {
		fields = append(fields, value.Fields(b.Data)...)
	}
	seen := map[string]bool{}
	return value.Record(slices.DeleteFunc(fields, func(f value.Field) bool {
		again := seen[f.Name]
		seen[f.Name] = true
		return again
	})...)
}

// inOrder sorts a variable that has a value for each row, or such items of a list, and tells whether it did.
func (b *builder) inOrder(v value.Value) (sorted value.Value, isSeries bool) {
	if list, ok := v.(*value.List); ok && !value.IsFrame(v) {
		items := value.Map(list.Data, func(item value.Value) value.Value {
			item, changed := b.inOrder(item)
			isSeries = isSeries || changed
			return item
		})
		return value.New(items).Like(list), isSeries
	}
	if rows, _ := value.Shape(v); v.Kind() > value.KindList || rows != len(b.times.At) {
		return v, false
	}
	if b.termGrid.Order() == nil {
		return undated(v), true
	}
	return value.TakeRows(b.call, undated(v), b.termGrid.Order()), true
}

// callsAny reports whether e calls one of some functions.
func callsAny(e ast.Expr, functions ...string) bool {
	call, ok := e.(*ast.Call)
	if !ok {
		return false
	}
	return slices.Contains(functions, calleeOf(call)) || slices.ContainsFunc(call.Args, func(a ast.Arg) bool {
		return callsAny(a.Value, functions...)
	})
}

// calleeOf names the function of a call, without any package.
func calleeOf(call *ast.Call) string {
	if qualified := ast.AsCall(call.Fn, "::"); qualified != nil && len(qualified.Args) == 2 {
		return ast.Deparse(qualified.Args[1].Value)
	}
	return call.Callee()
}

// Align puts terms that were built on sorted rows back in the rows as given, and dated ones on the same times.
func (b *builder) Align(f *formula.Frame) {
	if b.rule == asTheyStand {
		return
	}
	names := value.Map(f.Terms.Variables, ast.Deparse)
	times := value.Map(f.Columns, func(v value.Value) *calendar.Times { return calendar.OfSeries(b.call, v) })
	first := slices.IndexFunc(times, func(t *calendar.Times) bool { return t != nil })
	if first >= 0 && len(b.reaches) == 0 && b.termGrid.Order() == nil {
		b.declareBy(f.Columns[first], names[first])
	}
	if b.rule == bySeries {
		if len(b.reaches) == 0 {
			b.spread(f.Columns, names, times)
		}
		for j, column := range f.Columns {
			f.Columns[j] = b.placed(names[j], column)
		}
		return
	}
	for j, column := range f.Columns {
		if times[j] != nil && !times[j].Equal(times[first]) {
			panic(value.Errorf("%s and %s are series with different times, which cannot also follow %s; "+
				"leave out time, or use L() and d() on plain columns",
				names[first], names[j], cmp.Or(b.name, "the rows")))
		}
		if rows, _ := value.Shape(column); b.sorted[j] && rows == len(b.times.At) {
			f.Columns[j] = value.TakeRows(b.call, undated(column), inverseOf(b.termGrid.Order(), rows))
		}
	}
}

// spread makes the rows those of all the times that the variables of the main formula have.
func (s *Source) spread(columns []value.Value, names []string, times []*calendar.Times) {
	if len(columns) == 0 {
		return
	}
	response := cmp.Or(times[0], s.times)
	s.undatedLike = []*calendar.Times{response, s.times}
	all := [][]float64{response.At}
	for j, own := range times {
		if own != nil {
			s.checkFrequency(names[j], columns[j], own)
		} else if rows, _ := value.Shape(columns[j]); rows != len(response.At) {
			own = s.times
		}
		if own != nil && !own.Equal(response) {
			all = append(all, own.At)
		}
	}
	if len(all) == 1 && response.Equal(s.times) || len(response.At) == 0 {
		return
	}
	if !s.ordered {
		panic(value.Errorf("%s repeats, so the series cannot be aligned by it; "+
			"drop the repeated rows, or give time = FALSE", s.name))
	}
	s.setTime(bySeries, &calendar.Times{Kind: s.times.Kind, At: calendar.Union(all...)}, s.name)
	rows := calendar.Place(response.At, s.times.At)
	s.aligned, s.lead, s.end = true, rows[0], rows[len(rows)-1]+1
	s.Grid = s.Grid.WithLead(s.Grid.Period(s.lead) - 1)
}

func (s *Source) checkFrequency(name string, series value.Value, times *calendar.Times) {
	own := value.GetAttr(series, "tsp")
	declared := value.GetAttr(s.series, "tsp")
	frequency := func(tsp value.Value) float64 { return value.AsFloats(s.call, tsp)[tsp.Len()-1] }
	if !times.Comparable(s.times) || own != nil && declared != nil &&
		!calendar.Same(frequency(own), frequency(declared)) {
		panic(value.Errorf("%s has another frequency than %s; "+
			"bring the series to one frequency, as aggregate() does",
			name, strings.TrimPrefix(s.name, "the time of ")))
	}
}

// placed puts a variable on the rows of the Source, with NA where it has no value.
// One whose times are unknown is left as it is.
func (s *Source) placed(name string, v value.Value) value.Value {
	if s.rule != bySeries {
		return v
	}
	own := calendar.OfSeries(s.call, v)
	if own != nil {
		s.checkFrequency(name, v, own)
	}
	rows, _ := value.Shape(v)
	for _, like := range s.undatedLike {
		if own == nil && len(like.At) == rows {
			own = like
		}
	}
	if own == nil || own.Equal(s.times) {
		return v
	}
	return value.TakeRows(s.call, undated(v), calendar.Place(s.times.At, own.At))
}
