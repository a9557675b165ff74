// Package calendar knows what time the rows of a data set stand for: it reads
// dates, periods and codes, finds them in a data frame, and writes their labels.
//
//	calendar.go  Times: a time for each row, in years, quarters, months or days
//	read.go      from one column, or from a ts, zoo or xts
//	codes.go     numbers that spell periods, such as 197401
//	find.go      the time among the columns of a data frame, and a panel's units
//	steps.go     their order, their step and their gaps
package calendar

import (
	"math"
	"strconv"
	"time"

	"github.com/tsl-lang/tsl/lang/value"
)

// Kind is what times count.
type Kind string

// The kinds of time. Quarters and months count from the start of the year 0, and days from 1970-01-01.
const (
	Numbers  Kind = "numbers"
	Years    Kind = "years"
	Quarters Kind = "quarters"
	Months   Kind = "months"
	Days     Kind = "days"
)

// perYear is 1 for plain numbers too.
func (k Kind) perYear() float64 {
	switch k {
	case Quarters:
		return 4
	case Months:
		return 12
	}
	return 1
}

// Label writes a time: 1987, 1987 Q3, Nov 1987 or 1987-11-30.
func (k Kind) Label(at float64) string {
	if !(math.Abs(at) < 1e15) {
		return value.NAString
	}
	year := math.Floor(at / k.perYear())
	within := int(at - year*k.perYear())
	switch {
	case k == Days:
		return value.DateText(at)
	case k == Quarters:
		return strconv.Itoa(int(year)) + " Q" + strconv.Itoa(within+1)
	case k == Months:
		return time.Month(within + 1).String()[:3] + " " + strconv.Itoa(int(year))
	case at == year:
		return strconv.Itoa(int(at))
	}
	return value.NumberText(at, 7, 10)
}

// Value makes times a vector of the language: numbers, a yearqtr, a yearmon or dates.
func (k Kind) Value(at []float64) value.Value {
	years := value.New(value.Map(at, func(t float64) float64 { return t / k.perYear() }))
	switch k {
	case Days:
		return value.Dates(at...)
	case Quarters:
		return years.Classed("yearqtr")
	case Months:
		return years.Classed("yearmon")
	}
	return years
}

// Times holds the time of each row.
type Times struct {
	Kind Kind
	At   []float64 // NaN where it is missing
	// Columns names those of a data frame that the times were found in.
	Columns []string
	// Days is not nil if the times were dates or text periods, and has the day of each.
	Days []float64

	spell func(at float64) float64 // the way back to the numbers that were read; may be nil
}

// Label writes the time of a row.
func (t *Times) Label(row int) string { return t.Kind.Label(t.At[row]) }

// As gives the times in another kind, or nil if they have no days and that is Days.
func (t *Times) As(kind Kind) []float64 {
	switch kind {
	case t.Kind:
		return t.At
	case Days:
		return t.Days
	}
	at, perYear := t.At, t.Kind.perYear()
	if t.Days != nil {
		at = value.Map(t.Days, monthOf)
		perYear = 12
	}
	return value.Map(at, func(x float64) float64 {
		if kind == Numbers {
			return x / perYear
		}
		return math.Floor(x/perYear*kind.perYear() + 1e-6)
	})
}

// Spelled writes a time as the numbers were written that t was read from: as a code, or as a count of days.
func (t *Times) Spelled(at float64) float64 {
	if t.spell == nil {
		return at
	}
	return t.spell(at)
}

func dateOf(day float64) time.Time { return time.Unix(int64(math.Floor(day))*86400, 0).UTC() }

func monthOf(day float64) float64 {
	if !(math.Abs(day) < 1e9) {
		return math.NaN()
	}
	year, month, _ := dateOf(day).Date()
	return float64(12*year + int(month) - 1)
}

// dayOf counts the days to a date. Day 0 is the last of the month before.
func dayOf(month float64, day int) float64 {
	return float64(time.Date(0, time.Month(month+1), day, 0, 0, 0, 0, time.UTC).Unix() / 86400)
}

// existingDay is dayOf for a day that must lie within its month.
func existingDay(month, day float64) (float64, bool) {
	if !isWhole(day, 1, 31) {
		return 0, false
	}
	at := dayOf(month, int(day))
	return at, monthOf(at) == month
}

func isWhole(x, least, most float64) bool { return x >= least && x <= most && x == math.Trunc(x) }

func isYear(x float64) bool { return isWhole(x, 1800, 2200) }

// convert reads each number that is not missing. It gives nil at
// the first that does not fit, and if all are missing.
func convert(numbers []float64, read func(float64) (float64, bool)) []float64 {
	var out []float64
	for i, x := range numbers {
		if math.IsNaN(x) {
			continue
		}
		at, ok := read(x)
		if !ok {
			return nil
		}
		if out == nil {
			out = append(out, numbers...)
		}
		out[i] = at
	}
	return out
}
