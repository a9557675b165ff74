package sample

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// rule says where the time of a call comes from.
type rule int

const (
	noTime      rule = iota
	found            // among the columns of the data
	bySeries         // declared by a ts, zoo or xts
	byArgument       // declared by the argument time
	asTheyStand      // time = FALSE
)

// timing is the time of a Source.
type timing struct {
	rule     rule
	times    *calendar.Times // or nil
	name     string          // of the time, in messages
	ordered  bool            // each row has a time of its own, so the grid is in time order
	skips    bool            // no lag crosses a gap
	timeUses []string        // the columns that the argument time is made of
	series   value.Value     // the series that has declared the time, or nil
	datedBy  value.Value     // the argument data, if that is a series
	unitRows [][]int         // in a panel, the rows of each unit in time order
	// termGrid is the grid of the variables as they were given. It is Grid, unless series were aligned.
	termGrid timegrid.Grid
}

// readTime takes the time from the argument time, from a series
// given as data, or from the columns of a data frame.
func (s *Source) readTime(data value.Value) {
	given := s.TimeArg()
	switch {
	case given == nil && calendar.IsSeries(data):
		s.datedBy = data
		s.declareBy(data, "data")
	case given == nil && s.Data != nil && value.IsFrame(s.Data):
		if times := calendar.Find(s.call, s.Data); times != nil {
			s.setTime(found, times, strings.Join(times.Columns, " and "))
		}
	case given == nil:
	case IsFalse(given):
		s.rule = asTheyStand
	default:
		s.declare(given)
	}
	s.termGrid = s.Grid
}

// IsFalse reports whether the argument time asks for the rows as they stand.
func IsFalse(time value.Value) bool {
	flag, ok := time.(*value.Logical)
	return ok && flag.Len() == 1 && flag.Data[0] == value.False
}

// TimeArg evaluates the argument time. It gives nil if there is none.
func (s *Source) TimeArg() value.Value {
	time, uses := Column(s.call, "time", s.Data)
	s.timeUses = uses
	return time
}

// Column evaluates a Lazy argument that is a vector, evaluated in data, or the name of a column as
// text. It also returns the names that it uses. For NULL or an absent argument it gives nil.
func Column(c *eval.Call, param string, data *value.List) (v value.Value, uses []string) {
	if !c.Declares(param) || !c.Has(param) {
		return nil, nil
	}
	e := c.Expr(param)
	scope := c.ScopeOf(param)
	if data == nil {
		v = c.Arg(param)
	} else {
		v = c.Eval(e, data, scope)
	}
	if v == value.Null {
		return nil, nil
	}
	if name, ok := v.(*value.Character); ok && name.Len() == 1 {
		return formula.Variable(c.Thread, &ast.Name{Name: name.Data[0]}, data, scope), name.Data
	}
	if v.Kind() == value.KindFunction {
		v = formula.Variable(c.Thread, e, data, scope)
	}
	return v, formula.Names(e)
}

// ReadTimes reads the value of the argument time.
func ReadTimes(h value.Host, given value.Value) *calendar.Times {
	times := calendar.Read(h, given, "")
	switch {
	case times != nil:
		return times
	case given.Kind() == value.KindCharacter || value.IsFactor(given):
		texts := value.AsStrings(h, given)
		row := max(slices.IndexFunc(texts, func(text string) bool {
			return text != value.NAString && calendar.Read(h, value.Str(text), "") == nil
		}), 0)
		panic(value.Errorf("time is text, and %q in row %d is no date or period like the others, "+
			"such as 2016-07-10 or 1974Q1; "+
			"convert it with as.Date() or as.numeric(), or read the file with read_data()",
			append(texts, "")[row], row+1))
	}
	panic(value.Errorf("time must be numbers, dates, periods, the name of a column or FALSE, not %s",
		value.Describe(given)))
}

// declare takes the argument time, in which each row must have a period of its own.
func (s *Source) declare(given value.Value) {
	times := ReadTimes(s.call, given)
	times.Columns = s.timeUses
	if _, repeat := times.Order(nil); repeat != nil && s.unitColumn(times) != "" {
		panic(value.Errorf("time is repeated in rows %d and %d, as the data are a panel by %s; "+
			"take one unit at a time, or use pardl()",
			repeat[0]+1, repeat[1]+1, s.unitColumn(times)))
	}
	value.Must(timegrid.New(times.At))
	s.setTime(byArgument, times, "time")
	switch {
	case value.IsNumeric(given) && !value.Inherits(given, "Date"):
		s.Time = value.New(value.AsFloats(s.call, given))
	case times.Days != nil:
		s.Time = value.Dates(times.Days...)
	default:
		s.Time = value.New(times.As(calendar.Numbers))
	}
}

func (s *Source) unitColumn(times *calendar.Times) string {
	if s.Data == nil || !value.IsFrame(s.Data) {
		return ""
	}
	return times.UnitColumn(s.call, s.Data)
}

// declareBy takes the time of a series, unless it is declared already.
func (s *Source) declareBy(series value.Value, name string) {
	if s.rule == noTime || s.rule == found {
		s.series = series
		s.setTime(bySeries, calendar.OfSeries(s.call, series), "the time of "+name)
		s.termGrid = s.Grid
	}
}

// declareByVariables takes the time of the first series among some variables.
func (s *Source) declareByVariables(names []string, scope value.Scope) {
	for _, name := range names {
		if v := s.lookup(name, scope); calendar.IsSeries(v) {
			s.declareBy(v, name)
		}
	}
}

// setTime sets the grid. Declared periods keep their gaps, if the
// model can skip them; all others are consecutive.
func (s *Source) setTime(by rule, times *calendar.Times, name string) {
	s.rule, s.times, s.name = by, times, name
	s.Grid = timegrid.Grid{}
	s.skips = false
	order, repeat := times.Order(nil)
	s.ordered = repeat == nil && !times.Missing()
	if !s.ordered {
		return
	}
	if !s.unbroken && (by == byArgument || by == bySeries && !times.Trading()) {
		grid, err := timegrid.New(times.At)
		s.Grid, s.skips = grid, err == nil
		if s.skips {
			return
		}
	}
	if !slices.IsSorted(order) {
		s.Grid = consecutive(order)
	}
}

// consecutive is the grid on which some rows follow each other.
func consecutive(order []int) timegrid.Grid {
	periods := make([]int, len(order))
	for position, row := range order {
		periods[row] = position + 1
	}
	return value.Must(timegrid.FromPeriods(periods))
}

// checkRows holds the time to the rows of the series. A time that was found for other rows is dropped.
func (s *Source) checkRows(rows int) {
	switch {
	case s.times == nil:
	case len(s.times.At) != rows && s.rule == byArgument:
		panic(value.Errorf("time has %d values, but the series have %d; give one for each row",
			len(s.times.At), rows))
	case len(s.times.At) != rows:
		s.timing = timing{}
		s.Grid = timegrid.Grid{}
	case s.rule == found && s.Grid.Order() != nil:
		s.noteSorted()
	}
}

func (s *Source) noteSorted() {
	note := "The rows were put in order of " + s.name + "."
	if s.call.Declares("time") {
		note += " To take them as they stand, give time = FALSE."
	}
	s.call.Notef("%s", note)
}
