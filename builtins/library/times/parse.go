package times

import (
	"strings"
	"time"

	"github.com/tsl-lang/tsl/lang/value"
)

// A dateReader takes the fields of a layout from the front of a text.
type dateReader struct {
	rest                      string
	year, month, day, yearDay int
	failed                    bool
}

// number reads at most so many digits, which must lie from lo to hi.
func (r *dateReader) number(digits, lo, hi int) (n int) {
	r.rest = strings.TrimLeft(r.rest, " ")
	used := 0
	for ; used < digits && used < len(r.rest) && r.rest[used] >= '0' && r.rest[used] <= '9'; used++ {
		n = 10*n + int(r.rest[used]-'0')
	}
	r.rest, r.failed = r.rest[used:], r.failed || used == 0 || n < lo || n > hi
	return n
}

// name reads one of count names, in full or in three letters, and gives its number from 1.
func (r *dateReader) name(count int, nameOf func(i int) string) int {
	for i := 1; i <= count; i++ {
		for _, name := range []string{nameOf(i), nameOf(i)[:3]} {
			if len(r.rest) >= len(name) && strings.EqualFold(r.rest[:len(name)], name) {
				r.rest = r.rest[len(name):]
				return i
			}
		}
	}
	r.failed = true
	return 0
}

func (r *dateReader) field(code byte) {
	switch code {
	case 'Y':
		r.year = r.number(4, 0, 9999)
	case 'y':
		r.year = 1969 + (r.number(2, 0, 99)+31)%100
	case 'm':
		r.month = r.number(2, 1, 12)
	case 'q':
		r.month = 3*r.number(1, 1, 4) - 2
	case 'd', 'e':
		r.day = r.number(2, 1, 31)
	case 'j':
		r.yearDay = r.number(3, 1, 366)
	case 'b', 'B', 'h':
		r.month = r.name(12, func(i int) string { return time.Month(i).String() })
	case 'a', 'A':
		r.name(7, func(i int) string { return time.Weekday(i - 1).String() })
	case 'u':
		r.number(1, 1, 7)
	case 'H', 'M', 'S':
		r.number(2, 0, 61)
	case '%':
		r.literal('%')
	default:
		panic(value.Errorf("the date format %%%c is not part of tsl; "+
			"it has %%Y %%y %%m %%d %%e %%b %%B %%a %%A %%j %%u %%F", code))
	}
}

func (r *dateReader) literal(ch byte) {
	if ch == ' ' {
		r.rest = strings.TrimLeft(r.rest, " \t")
	} else if r.failed = r.failed || r.rest == "" || r.rest[0] != ch; !r.failed {
		r.rest = r.rest[1:]
	}
}

var shortLayouts = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%D", "%m/%d/%y", "%T", "%H:%M:%S")

// readDate reads text by a layout, and ignores what follows. It gives NA if the
// text does not fit. For a period the day may be left out.
func readDate(text, layout string, period bool) float64 {
	r := dateReader{rest: text, year: -1, failed: text == value.NAString || layout == value.NAString}
	layout = shortLayouts.Replace(layout)
	for i := 0; i < len(layout) && !r.failed; i++ {
		if layout[i] == '%' && i+1 < len(layout) {
			i++
			r.field(layout[i])
		} else {
			r.literal(layout[i])
		}
	}
	today := time.Now
	switch {
	case r.failed:
		return value.NAReal
	case period:
		r.month, r.day = max(r.month, 1), max(r.day, 1)
	case r.month == 0 && r.day == 0 && r.yearDay == 0: // as in R, what is left out is today's
		r.month, r.day = int(today().Month()), today().Day()
	}
	if r.year < 0 {
		r.year = today().Year()
	}
	t := time.Date(r.year, time.Month(r.month), r.day, 0, 0, 0, 0, time.UTC)
	if r.yearDay > 0 {
		t = time.Date(r.year, time.January, r.yearDay, 0, 0, 0, 0, time.UTC)
	}
	if t.Year() != r.year || r.yearDay == 0 && t.Day() != r.day {
		return value.NAReal
	}
	return value.DayOf(t)
}
