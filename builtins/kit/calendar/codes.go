package calendar

import "math"

// code is a way to spell a period as one number: its year, and then its quarter
// or month in the last digits or in the decimals.
type code struct {
	kind  Kind
	year  float64 // what a year adds
	part  float64 // what a quarter or a month adds
	first float64 // the number of the first quarter or month
	slack float64 // how far a number may be off
}

var (
	quarterCodes = []code{{Quarters, 10, 1, 1, 0}, {Quarters, 1, 0.1, 1, 1e-4}}
	monthCodes   = []code{{Months, 100, 1, 1, 0}, {Months, 1, 0.01, 1, 1e-4}}
	fractions    = code{Months, 1, 1.0 / 12, 0, 0.01}
)

func (c code) spell(at float64) float64 {
	year := math.Floor(at / c.kind.perYear())
	part := at - year*c.kind.perYear() + c.first
	return year*c.year + part*c.part
}

func (c code) read(x float64) (at float64, ok bool) {
	year := math.Floor((x + c.slack) / c.year)
	within := math.Round((x-year*c.year)/c.part) - c.first
	at = year*c.kind.perYear() + within
	return at, isYear(year) && within >= 0 && within < c.kind.perYear() && math.Abs(c.spell(at)-x) <= c.slack
}

func (c code) times(numbers []float64) *Times {
	at := convert(numbers, c.read)
	if at == nil {
		return nil
	}
	return &Times{Kind: c.kind, At: at, spell: c.spell}
}

// fromCodes reads years or codes, in the first form that fits them all, or gives nil.
// A few rows can fit two forms; like, if not empty, is the kind to expect.
func fromCodes(numbers []float64, like Kind) *Times {
	if convert(numbers, func(x float64) (float64, bool) { return x, isYear(x) }) != nil {
		return &Times{Kind: Years, At: numbers}
	}
	for _, c := range quarterCodes {
		if t := c.times(numbers); t != nil && like != Months {
			return t
		}
	}
	for _, c := range monthCodes {
		t := c.times(numbers)
		if t == nil {
			continue
		}
		c.kind = Quarters
		if quarters := c.times(numbers); quarters != nil &&
			(like == Quarters || like != Months && turnsYear(quarters.At)) {
			return quarters
		}
		return t
	}
	if days := convert(numbers, readDayCode); days != nil {
		t := fromDays(days)
		toDay := t.Spelled
		return &Times{
			Kind:  t.Kind,
			At:    t.At,
			Days:  days,
			spell: func(at float64) float64 { return dayCode(toDay(at)) },
		}
	}
	return fromFractions(numbers)
}

// turnsYear reports whether some fourth quarter is followed by the next year's first.
func turnsYear(quarters []float64) bool {
	sorted := distinct(quarters)
	for i := 1; i < len(sorted); i++ {
		if math.Mod(sorted[i], 4) == 0 && sorted[i-1] == sorted[i]-1 {
			return true
		}
	}
	return false
}

func readDayCode(x float64) (float64, bool) {
	month, ok := monthCodes[0].read(math.Floor(x / 100))
	if !ok {
		return 0, false
	}
	return existingDay(month, math.Mod(x, 100))
}

func dayCode(day float64) float64 {
	return 100*monthCodes[0].spell(monthOf(day)) + float64(dateOf(day).Day())
}

// fromFractions reads years with a fraction, such as 1974.25.
func fromFractions(numbers []float64) *Times {
	t := fractions.times(numbers)
	if t == nil || len(distinct(t.At)) < len(distinct(numbers)) {
		return nil
	}
	return fromMonths(t.At, fractions.spell)
}
