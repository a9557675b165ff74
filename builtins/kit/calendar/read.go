package calendar

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/lang/value"
)

// Read reads a vector that the user has named as the time: dates, periods, codes
// or any other numbers. It gives nil for anything else. like may be empty; see FindLike.
func Read(h value.Host, v value.Value, like Kind) *Times {
	if t := periodsIn(h, v); t != nil {
		return t
	}
	if t := codesIn(h, v, like); t != nil || !value.IsNumeric(v) {
		return t
	}
	return &Times{Kind: Numbers, At: value.AsFloats(h, v)}
}

// IsSeries reports whether v is a ts, a zoo or an xts.
func IsSeries(v value.Value) bool {
	return v != nil && (value.Inherits(v, "ts") && value.GetAttr(v, "tsp") != nil ||
		value.Inherits(v, "zoo") && value.GetAttr(v, "index") != nil)
}

// OfSeries reads the times of a ts, a zoo or an xts. It gives nil for anything else.
func OfSeries(h value.Host, v value.Value) *Times {
	if !IsSeries(v) {
		return nil
	}
	at, axis := graphics.Times(h, v)
	if rows, _ := value.Shape(v); rows != len(at) {
		panic(value.Errorf("a series has %d rows but %d times; make it again with ts(), zoo() or xts()",
			rows, len(at)))
	}
	switch axis {
	case chart.Dates:
		return fromDays(at)
	case chart.Quarters:
		return fromYears(Quarters, at)
	case chart.Months:
		return fromYears(Months, at)
	}
	if t := fromCodes(at, ""); t != nil && (t.Kind == Years || !value.Inherits(v, "ts")) {
		return t
	}
	return &Times{Kind: Numbers, At: at}
}

// fromYears reads quarters or months that are written as years with a fraction.
func fromYears(kind Kind, years []float64) *Times {
	at := value.Map(years, func(year float64) float64 { return math.Round(year * kind.perYear()) })
	return &Times{Kind: kind, At: at, spell: func(at float64) float64 { return at / kind.perYear() }}
}

func isText(v value.Value) bool { return v.Kind() == value.KindCharacter || value.IsFactor(v) }

// periodsIn reads dates, a yearqtr, a yearmon, or text that spells periods.
func periodsIn(h value.Host, v value.Value) *Times {
	switch {
	case !value.IsAtomic(v) || value.IsMatrix(v):
		return nil
	case value.Inherits(v, "Date"):
		return fromDays(value.AsFloats(h, v))
	case value.Inherits(v, "yearqtr"):
		return fromYears(Quarters, value.AsFloats(h, v))
	case value.Inherits(v, "yearmon"):
		return fromYears(Months, value.AsFloats(h, v))
	case !isText(v):
		return nil
	}
	days, fiscal := datafile.ParsePeriods(context.Background(), value.AsStrings(h, v))
	if days == nil {
		return nil
	}
	if fiscal {
		return &Times{Kind: Years, At: value.Map(days, func(day float64) float64 { return monthOf(day) / 12 })}
	}
	return fromDays(days)
}

// convertTexts is convert for text.
func convertTexts(texts []string, read func(string) (float64, bool)) []float64 {
	var out []float64
	for i, text := range texts {
		if text == value.NAString || text == "" {
			continue
		}
		x, ok := read(text)
		if !ok {
			return nil
		}
		if out == nil {
			out = slices.Repeat([]float64{math.NaN()}, len(texts))
		}
		out[i] = x
	}
	return out
}

// numbersIn gives the numbers of a column, which may be written as text, or nil.
func numbersIn(h value.Host, v value.Value) []float64 {
	switch {
	case !value.IsAtomic(v) || value.IsMatrix(v):
		return nil
	case isText(v):
		return convertTexts(value.AsStrings(h, v), value.ParseNumber)
	case value.IsNumeric(v):
		return value.AsFloats(h, v)
	}
	return nil
}

func codesIn(h value.Host, v value.Value, like Kind) *Times { return fromCodes(numbersIn(h, v), like) }

// fromDays reads dates. They count in months if all have the same day of the month, if all
// are month ends, or if no two share a month and their step would be one day.
func fromDays(days []float64) *Times {
	daily := &Times{Kind: Days, At: days, Days: days}
	dayIn := map[float64]float64{} // by month
	dayOfMonth, sameDay, allEnds := 0, true, true
	for _, day := range days {
		if math.IsNaN(day) {
			continue
		}
		month := monthOf(day)
		if other, seen := dayIn[month]; seen && other != day || !isWhole(day, -1e8, 1e8) {
			return daily
		}
		dayIn[month] = day
		if dayOfMonth == 0 {
			dayOfMonth = dateOf(day).Day()
		}
		sameDay = sameDay && dateOf(day).Day() == dayOfMonth
		allEnds = allEnds && dateOf(day+1).Day() == 1
	}
	if len(dayIn) < 2 || !sameDay && !allEnds && daily.Step() != 1 {
		return daily
	}
	t := fromMonths(value.Map(days, monthOf), func(month float64) float64 {
		if day, seen := dayIn[month]; seen {
			return day
		}
		if allEnds {
			return dayOf(month+1, 0)
		}
		return min(dayOf(month, dayOfMonth), dayOf(month+1, 0))
	})
	t.Days = days
	return t
}

// fromMonths counts months in years or quarters if their step allows it. spell writes a month.
func fromMonths(months []float64, spell func(month float64) float64) *Times {
	t := &Times{Kind: Months, At: months, spell: spell}
	switch step := t.Step(); {
	case math.Mod(step, 12) == 0:
		t.Kind = Years
	case math.Mod(step, 3) == 0:
		t.Kind = Quarters
	default:
		return t
	}
	length := 12 / t.Kind.perYear()
	within := math.Mod(distinct(months)[0], length)
	t.At = value.Map(months, func(month float64) float64 { return math.Floor(month / length) })
	t.spell = func(at float64) float64 { return spell(at*length + within) }
	return t
}
