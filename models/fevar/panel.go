package fevar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
)

// Auto asks for a number of lags or differences to be chosen from the data.
const Auto = -1

// Variable is one column of the data, with its transformation.
type Variable struct {
	Name   string
	Values []float64 // NaN where missing; indices into Levels if there are any
	Levels []string  // of a qualitative variable
	BoxCox bool      // whether Lambda applies
	Lambda float64   // NaN asks for an estimate
	Diff   int       // the number of differences, or Auto
	Offset float64   // set by Prepare
}

// Data are rows in any order.
type Data struct {
	Units []string  // nil for one unit
	Unit  []int     // for each row, an index into Units
	Time  []float64 // nil if each unit's rows are in order, with none absent
	Dates bool      // times are days since 1970-01-01
	// Absent, if not nil, lists the periods between the times that no row has. The
	// calendar gains them, and is then taken as evenly spaced.
	Absent     []float64
	Endogenous []Variable
	Exogenous  []Variable
	MaxDiff    int // the most differences that Auto takes
}

// Panel is data sorted by unit and time, with a row for each period of a unit.
type Panel struct {
	Units    []string
	Start    []int // unit i has the rows from Start[i] up to Start[i+1]
	Time     []float64
	Step     Step
	M        int         // the number of endogenous variables
	Vars     []Variable  // those first, then the exogenous ones
	Z, W     [][]float64 // for each variable: after Box-Cox, and after differencing too
	Warnings []string
}

// Prepare sorts and transforms the data. The calendar is the set of all times,
// and a lag is one step on it. A unit runs from its first to its last endogenous
// value; a time that it lacks in between becomes a row of missing values. A
// missing exogenous value takes the last earlier one, or else the first.
func Prepare(ctx context.Context, d Data) (*Panel, error) {
	vars := slices.Concat(d.Endogenous, d.Exogenous)
	if err := d.check(vars); err != nil {
		return nil, err
	}
	p := &Panel{Units: d.Units, Start: []int{0}, M: len(d.Endogenous), Vars: vars}
	if p.Units == nil {
		p.Units = []string{""}
	}
	source, err := p.arrange(ctx, d)
	if err != nil {
		return nil, err
	}
	for v := range vars {
		x := &vars[v]
		x.Values = gather(x.Values, source)
		if v >= p.M {
			err = p.carryForward(x)
		} else if !x.quantitative() {
			err = fmt.Errorf("%s is not quantitative; a dummy, a factor or text can only be exogenous", x.Name)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return p, p.transform(ctx, d.MaxDiff)
}

func (d Data) check(vars []Variable) error {
	if len(d.Endogenous) == 0 || len(vars[0].Values) == 0 {
		return errors.New("the data have no rows")
	}
	n := len(vars[0].Values)
	if d.Time != nil && len(d.Time) != n || d.Units != nil && len(d.Unit) != n {
		return fmt.Errorf("each of the %d rows needs a unit and a time", n)
	}
	if r := slices.IndexFunc(d.Unit, func(u int) bool { return u < 0 || u >= max(len(d.Units), 1) }); r >= 0 {
		return fmt.Errorf("the unit is missing in row %d; fill it in or drop the row", r+1)
	}
	if r := numeric.FirstNotFinite(d.Time); r >= 0 {
		return fmt.Errorf("the time is missing or infinite in row %d; fill it in or drop the row", r+1)
	}
	for _, x := range vars {
		if len(x.Values) != n {
			return fmt.Errorf("%s has %d values for %d rows", x.Name, len(x.Values), n)
		}
		if !slices.ContainsFunc(x.Values, present) {
			return fmt.Errorf("%s has no value at all; leave it out", x.Name)
		}
		for r, y := range x.Values {
			if math.IsInf(y, 0) {
				return fmt.Errorf("%s is infinite in row %d; correct the value or set it to NA", x.Name, r+1)
			}
			if x.Levels != nil && (y < 0 || y >= float64(len(x.Levels))) {
				return fmt.Errorf("%s has no level %v, as in row %d", x.Name, y, r+1)
			}
		}
	}
	return nil
}

func present(x float64) bool { return !math.IsNaN(x) }

// gather picks rows of x, with NaN for -1.
func gather(x []float64, rows []int) []float64 {
	out := make([]float64, len(rows))
	for i, r := range rows {
		out[i] = math.NaN()
		if r >= 0 {
			out[i] = x[r]
		}
	}
	return out
}

// arrange lays the units out on the calendar. It returns the row of the data behind each row, or -1.
func (p *Panel) arrange(ctx context.Context, d Data) (source []int, err error) {
	n := len(d.Endogenous[0].Values)
	byUnit := make([][]int, len(p.Units))
	times := slices.Clone(d.Time)
	for r := range n {
		u := 0
		if d.Units != nil {
			u = d.Unit[r]
		}
		if d.Time == nil {
			times = append(times, float64(len(byUnit[u])))
		}
		byUnit[u] = append(byUnit[u], r)
	}
	calendar := slices.Concat(times, d.Absent)
	slices.Sort(calendar)
	calendar = slices.Compact(calendar)
	p.Step = stepOf(calendar, d.Dates)
	if least, most := gaps(calendar); !d.Dates && d.Absent == nil && most > 1.5*least {
		p.warnf("the times are unevenly spaced, with gaps from %.6g to %.6g; "+
			"a lag is one step from each time to the next", least, most)
	}
	blank := func(r int) bool {
		return !slices.ContainsFunc(d.Endogenous, func(x Variable) bool { return present(x.Values[r]) })
	}
	source, p.Time = make([]int, 0, n), make([]float64, 0, n)
	var gappy []string
	added := 0
	for u, rows := range byUnit {
		slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(times[a], times[b]), a-b) })
		for i := 1; i < len(rows); i++ {
			if times[rows[i]] == times[rows[i-1]] {
				return nil, fmt.Errorf("the time is repeated%s, in rows %d and %d; "+
					"each unit can have one row a period, so check unit and time",
					p.within(u), rows[i-1]+1, rows[i]+1)
			}
		}
		before, next := added, -1
		for _, r := range trim(rows, blank) {
			if next < 0 {
				next, _ = slices.BinarySearch(calendar, times[r])
			}
			for ; calendar[next] < times[r]; next++ {
				source = append(source, -1)
				p.Time = append(p.Time, calendar[next])
				added++
			}
			source = append(source, r)
			p.Time = append(p.Time, times[r])
			next++
		}
		p.Start = append(p.Start, len(source))
		if added > before {
			gappy = append(gappy, p.Units[u])
		}
		if err := cmp.Or(ctx.Err(),
			work.Reserve(ctx, 24*float64(len(source))*float64(len(p.Vars)+1))); err != nil {
			return nil, err
		}
	}
	if added > 0 {
		p.warnf("rows of missing values were added for absent times: %d%s", added, p.listed(" in ", gappy))
	}
	return source, nil
}

// trim takes the blank elements off both ends.
func trim[T any](xs []T, blank func(T) bool) []T {
	for len(xs) > 0 && blank(xs[0]) {
		xs = xs[1:]
	}
	for len(xs) > 0 && blank(xs[len(xs)-1]) {
		xs = xs[:len(xs)-1]
	}
	return xs
}

func (p *Panel) carryForward(x *Variable) error {
	for u := range p.Units {
		if values := p.of(u, x.Values); len(values) > 0 && !carry(values) {
			return fmt.Errorf("%s has no value%s; leave out the variable or the unit", x.Name, p.within(u))
		}
	}
	return nil
}

// carry fills each hole with the last earlier value, or else the first. It reports whether there is one.
func carry(xs []float64) bool {
	last := slices.IndexFunc(xs, present)
	if last < 0 {
		return false
	}
	for i, x := range xs {
		if present(x) {
			last = i
		}
		xs[i] = xs[last]
	}
	return true
}

// of is the part of a column that belongs to a unit.
func (p *Panel) of(unit int, x []float64) []float64 { return x[p.Start[unit]:p.Start[unit+1]] }

// Periods is the number of rows of a unit.
func (p *Panel) Periods(unit int) int {
	if p == nil {
		return 0
	}
	return p.Start[unit+1] - p.Start[unit]
}

// byUnit cuts ascending rows into those of each unit.
func (p *Panel) byUnit(rows []int) [][]int {
	parts := make([][]int, len(p.Units))
	for u := range parts {
		n, _ := slices.BinarySearch(rows, p.Start[u+1])
		parts[u], rows = rows[:n], rows[n:]
	}
	return parts
}

// keep returns the panel of the units with at least so many of the rows, and warns of the others.
func (p *Panel) keep(rows []int, least int, why string) *Panel {
	q := *p
	q.Units = nil
	q.Start = []int{0}
	q.Warnings = slices.Clone(p.Warnings)
	var dropped []string
	var units []int
	for u, own := range p.byUnit(rows) {
		if len(own) < least {
			dropped = append(dropped, p.Units[u])
			continue
		}
		q.Units = append(q.Units, p.Units[u])
		q.Start = append(q.Start, q.Start[len(units)]+p.Periods(u))
		units = append(units, u)
	}
	if dropped == nil {
		return &q
	}
	pick := func(x []float64) (out []float64) {
		for _, u := range units {
			out = append(out, p.of(u, x)...)
		}
		return out
	}
	q.Time = pick(p.Time)
	q.Vars = slices.Clone(p.Vars)
	q.Z = nil
	q.W = nil
	for v := range q.Vars {
		q.Vars[v].Values, q.Z, q.W = pick(p.Vars[v].Values),
			append(q.Z, pick(p.Z[v])), append(q.W, pick(p.W[v]))
	}
	q.warnf("units dropped, as they have %s%s", why, p.listed(": ", dropped))
	return &q
}

func (p *Panel) warnf(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

// within names a unit in a message, if there are several.
func (p *Panel) within(unit int) string { return p.listed(" in unit ", p.Units[unit:unit+1]) }

// listed names the first few of some units after a lead, if the panel has several.
func (p *Panel) listed(lead string, units []string) (text string) {
	if len(p.Units) == 1 {
		return ""
	}
	for i, name := range units {
		if i == 5 {
			return fmt.Sprintf("%s and %d more", text, len(units)-i)
		}
		text, lead = text+lead+name, ", "
	}
	return text
}
