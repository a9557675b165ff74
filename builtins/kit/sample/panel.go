package sample

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Panel is a Source whose rows belong to several units on one
// time grid. L, d and their like stay within a unit.
type Panel struct {
	*Source
	UnitName string
	Units    []string
	Unit     []int // for each row, an index into Units
	Period   []int // for each row, from 1
}

// unitStride puts the units so far apart on one grid that no lag reaches from one to the next.
const unitStride = 1 << 32

// OpenPanel reads the arguments data, unit and time, which are all required. The builtin must be Lazy.
func OpenPanel(c *eval.Call) *Panel {
	data := c.Opt("data")
	if data == nil || !value.IsFrame(data) {
		panic(value.Errorf("data must be a data frame with a row for each unit and period"))
	}
	p := &Panel{Source: &Source{call: c, Data: data.(*value.List)}}
	unit, uses := Column(c, "unit", p.Data)
	time := p.TimeArg()
	switch rows := value.FrameRows(data); {
	case unit == nil:
		panic(value.Errorf("unit is missing; name the column that tells the units apart, as in unit = country"))
	case time == nil || IsFalse(time):
		panic(value.Errorf("time is missing; name the column that dates the rows, as in time = year"))
	case rows == 0:
		panic(value.Errorf("data has no rows"))
	case !value.IsAtomic(unit) || unit.Len() != rows || time.Len() != rows:
		panic(value.Errorf("unit and time must each have one value for each of the %d rows of data", rows))
	}
	p.UnitName = strings.Join(uses, ", ")
	p.Units, p.Unit = Units(c, unit.(value.Vector))
	if row := slices.Index(p.Unit, -1); row >= 0 {
		panic(value.Errorf("the unit is missing in row %d; fill it in or drop the row", row+1))
	}
	p.timeUses = slices.Concat(p.timeUses, uses)
	p.setPeriods(ReadTimes(c, time))
	return p
}

// Units lists the distinct values of a column in the order of their
// factor, and gives each row's index among them, or -1.
func Units(h value.Host, column value.Vector) (names []string, unit []int) {
	factor := value.AsFactor(h, column)
	levels := value.Levels(factor)
	index := slices.Repeat([]int{-1}, len(levels)+1)
	codes := value.Map(factor.Data, func(code int32) int {
		if code < 1 || int(code) > len(levels) {
			return 0
		}
		index[code] = 0
		return int(code)
	})
	names = []string{}
	for i, level := range levels {
		if index[i+1] == 0 {
			index[i+1], names = len(names), append(names, level)
		}
	}
	return names, numeric.Pick(index, codes)
}

func (p *Panel) setPeriods(times *calendar.Times) {
	if row := numeric.FirstNotFinite(times.At); row >= 0 {
		panic(value.Errorf("time is missing in row %d, of the unit %s; fill it in or drop the row",
			row+1, p.Units[p.Unit[row]]))
	}
	order, repeat := times.Order(p.Unit)
	if repeat != nil {
		panic(value.Errorf("the unit %s has the time %s twice, in rows %d and %d; "+
			"each unit can have one row a period, so check unit and time",
			p.Units[p.Unit[repeat[0]]], times.Label(repeat[0]), repeat[0]+1, repeat[1]+1))
	}
	distinct := times.Distinct()
	shared, err := timegrid.New(distinct)
	if err != nil || shared.Period(len(distinct)-1) > math.MaxInt32 {
		panic(value.Errorf("the times are not evenly spaced; give dates, years or whole period numbers"))
	}
	p.Period = value.Map(calendar.Place(times.At, distinct), shared.Period)
	apart := make([]int, len(order))
	for row := range apart {
		apart[row] = p.Unit[row]*unitStride + p.Period[row] - p.Period[order[0]] + 1
	}
	p.Grid = value.Must(timegrid.FromPeriods(apart))
	p.timing = timing{
		rule:     byArgument,
		times:    times,
		name:     "time",
		skips:    true,
		timeUses: p.timeUses,
		termGrid: p.Grid,
	}
	p.unitRows = make([][]int, len(p.Units))
	for _, row := range order {
		p.unitRows[p.Unit[row]] = append(p.unitRows[p.Unit[row]], row)
	}
}

// Doubts returns the cautions of the formulas and of the time.
func (p *Panel) Doubts() []string {
	if !p.times.SkipsWeekends() {
		return p.cautions
	}
	return append(p.cautions,
		"each weekend and holiday is a gap that no lag crosses; to treat trading days as consecutive, "+
			"give their ranks as time, as in match(date, sort(unique(date)))")
}

// Labels writes the times of some rows.
func (p *Panel) Labels(rows []int) []string { return value.Map(rows, p.times.Label) }

// When gives them for a chart.
func (p *Panel) When(rows []int) value.Value {
	return p.times.Kind.Value(numeric.Pick(p.times.At, rows))
}

// runningFunctions take in a whole column, and know nothing of a grid's gaps.
var runningFunctions = []string{
	"cumsum", "cumprod", "cummax", "cummin", "pos", "neg", "diff", "lag", "seq_along",
}

// byUnit builds a term in each unit by itself, and joins the results by unit and time.
func (b *builder) byUnit(e ast.Expr) value.Vector {
	position := 0
	parts := value.Map(b.unitRows, func(rows []int) value.Value {
		data := b.changed(e, func(_ string, v value.Value) value.Value {
			if length, _ := value.Shape(v); length != len(b.times.At) {
				return v
			}
			return value.TakeRows(b.call, undated(v), rows)
		})
		periods := []int{}
		for at := position; at < position+len(rows); at++ {
			periods = append(periods, b.Grid.Period(at)-b.Grid.Period(position)+1)
		}
		position += len(rows)
		part := formula.Variable(b.call.Thread, e, data,
			onGrid(b.call.Thread, value.Must(timegrid.FromPeriods(periods)), b.written))
		if part.Len() != len(rows) {
			panic(value.Errorf("%s must have one value for each row of a unit; "+
				"L() and d() keep the length, where diff() does not", ast.Deparse(e)))
		}
		return part
	})
	return value.AsVector(value.Combine(b.call, parts, nil, false, false))
}
