package datafile

import (
	"strings"
	"time"
)

// civil is a calendar date that may not exist.
type civil struct{ year, month, day int }

// days counts from 1970-01-01. ok is false if there is no such date.
func (c civil) days() (days float64, ok bool) {
	if c.month < 1 || c.month > 12 || c.day < 1 {
		return 0, false
	}
	t := time.Date(c.year, time.Month(c.month), c.day, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix() / 86400), c.day <= 28 || int(t.Month()) == c.month && c.day <= 31
}

func (c civil) exists() bool {
	_, ok := c.days()
	return ok
}

// swapped reads the day as the month.
func (c civil) swapped() civil { return civil{c.year, c.day, c.month} }

func civilOf(days float64) civil {
	year, month, day := time.Unix(int64(days)*86400, 0).UTC().Date()
	return civil{year, int(month), day}
}

// months counts calendar months from the year 0.
func (c civil) months() int { return 12*c.year + c.month - 1 }

// cursor reads the parts of a date from left to right. After one part fails,
// all later ones do.
type cursor struct {
	rest      string
	failed    bool
	shortYear bool // a year had two digits
}

// written is a date as a cell spells it. If its year had two digits, the century is
// provisional until the whole column has been seen.
type written struct {
	civil
	shortYear bool
}

// upTo puts a two-digit year into the hundred years that end with last.
func (w written) upTo(last int) civil {
	if w.shortYear {
		w.year = last - ((last-w.year)%100+100)%100
	}
	return w.civil
}

// digits reads a number of least to most digits.
func (c *cursor) digits(least, most int) int {
	n, x := 0, 0
	for ; !c.failed && n < most && n < len(c.rest) && isDigit(c.rest[n]); n++ {
		x = 10*x + int(c.rest[n]-'0')
	}
	c.rest = c.rest[n:]
	c.failed = c.failed || n < least
	return x
}

// maybe reads one of some characters, if it is next. A letter may have either case.
func (c *cursor) maybe(chars string) (found byte) {
	if c.failed || c.rest == "" {
		return 0
	}
	found = c.rest[0]
	if found >= 'A' && found <= 'Z' {
		found |= 0x20
	}
	if strings.IndexByte(chars, found) < 0 {
		return 0
	}
	c.rest = c.rest[1:]
	return found
}

func (c *cursor) need(chars string) byte {
	found := c.maybe(chars)
	c.failed = found == 0
	return found
}

// again reads the character that stood between two earlier parts.
func (c *cursor) again(b byte) {
	c.failed = c.failed || c.rest == "" || c.rest[0] != b
	if !c.failed {
		c.rest = c.rest[1:]
	}
}

// year reads four digits, or two.
func (c *cursor) year() int {
	if leadingDigits(c.rest) != 2 {
		return c.digits(4, 4)
	}
	return c.twoDigitYear()
}

func (c *cursor) twoDigitYear() int {
	c.shortYear = true
	return 2000 + c.digits(2, 2)
}

// word reads letters.
func (c *cursor) word() string {
	n := 0
	for n < len(c.rest) && (c.rest[n]|0x20)-'a' < 26 {
		n++
	}
	word := c.rest[:n]
	c.rest = c.rest[n:]
	c.failed = c.failed || n == 0
	return word
}

// monthName reads an English month, in full or in three letters.
func (c *cursor) monthName() int {
	if word := c.word(); !c.failed {
		for month := time.January; month <= time.December; month++ {
			name := month.String()
			if strings.EqualFold(word, name) || strings.EqualFold(word, name[:3]) ||
				month == time.September && strings.EqualFold(word, "Sept") {
				return int(month)
			}
		}
	}
	c.failed = true
	return 0
}

// midnight reads a time of 00:00, if one follows, and any zone after it.
func (c *cursor) midnight() {
	if c.failed || c.maybe(" t") == 0 {
		return
	}
	clock := c.rest[:len(c.rest)-len(strings.TrimLeft(c.rest, "0:."))]
	c.rest = c.rest[len(clock):]
	c.failed = !strings.HasPrefix(clock, "0:00") && !strings.HasPrefix(clock, "00:00")
	c.maybe(" ")
	switch {
	case c.rest == "Z" || c.rest == "UTC":
		c.rest = ""
	case c.maybe("+-") != 0:
		c.digits(2, 2)
		c.maybe(":")
		c.digits(0, 2)
	}
}

func (c *cursor) done() bool { return !c.failed && c.rest == "" }

// spelling is one way to write a period. A column keeps to one.
type spelling int

const (
	yearQuarter    spelling = iota // 1974Q4, 1974-Q4, 1974:4
	quarterYear                    // Q4 1974
	yearMonth                      // 1974M9, 1974-09
	namedMonth                     // Nov 1974, Nov-74
	monthYear                      // 03/1990
	yearNamedMonth                 // 1990 JAN, 1990-Jan
	yearMonthDay                   // 1974-01-31
	dayNamedYear                   // 31jan1974
	namedDayYear                   // Jan 31, 1974
	dottedDay                      // 31.01.1974
	eitherOrder                    // 31/01/1974, 1/31/74: read with the day first
	spellings
)

// read returns the first day of the period that s spells. The day may not exist.
func (sp spelling) read(s string) (written, bool) {
	c := cursor{rest: s}
	date := civil{day: 1}
	switch sp {
	case yearQuarter:
		date.year = c.digits(4, 4)
		if c.maybe("- :") != ':' {
			c.need("q")
		} else {
			c.maybe("q")
		}
		date.month = 3*c.digits(1, 1) - 2
	case quarterYear:
		c.need("q")
		date.month = 3*c.digits(1, 1) - 2
		c.need("- ")
		date.year = c.digits(4, 4)
	case yearMonth:
		date.year = c.digits(4, 4)
		if between := c.maybe("- /:"); between == 0 || between == ' ' {
			c.need("m")
		} else {
			c.maybe("m")
		}
		date.month = c.digits(1, 2)
	case namedMonth:
		date.month = c.monthName()
		c.need("- ")
		date.year = c.year()
	case monthYear:
		date.month = c.digits(1, 2)
		c.need("/-")
		date.year = c.digits(4, 4)
	case yearNamedMonth:
		date.year = c.digits(4, 4)
		c.maybe("- ")
		date.month = c.monthName()
	default:
		date = sp.readDay(&c)
		c.midnight()
	}
	return written{date, c.shortYear}, c.done()
}

func (sp spelling) readDay(c *cursor) (date civil) {
	switch sp {
	case yearMonthDay:
		date.year = c.digits(4, 4)
		between := c.need("-/.")
		date.month = c.digits(1, 2)
		c.again(between)
		date.day = c.digits(1, 2)
	case dayNamedYear:
		date.day = c.digits(1, 2)
		c.maybe("- ")
		date.month = c.monthName()
		c.maybe("- ")
		date.year = c.year()
	case namedDayYear:
		date.month = c.monthName()
		c.need(" ")
		date.day = c.digits(1, 2)
		c.maybe(",")
		c.need(" ")
		date.year = c.digits(4, 4)
	default:
		separators := "/-"
		if sp == dottedDay {
			// 1.2.10 is a section or a version sooner than a date.
			separators, c.failed = ".", len(c.rest) < len("1.2.1974")
		}
		date.day = c.digits(1, 2)
		between := c.need(separators)
		date.month = c.digits(1, 2)
		c.again(between)
		date.year = c.year()
	}
	return date
}

// fiscalYear reads 2000-01, 2000/01 or 2000-2001, and gives the first of the two years.
func fiscalYear(s string) (year int, ok bool) {
	c := cursor{rest: s}
	year = c.digits(4, 4)
	if rest, found := strings.CutPrefix(c.rest, "\u2013"); found {
		c.rest = rest
	} else {
		c.need("-/")
	}
	next := year + 1
	if len(c.rest) == 2 {
		next %= 100
	}
	return year, c.digits(2, 4) == next && c.done() && isYearNumber(float64(year))
}

// isPeriod reports whether s is a fiscal year, a quarter, a month or a day in any spelling.
func isPeriod(s string) bool {
	if len(s) < len("1974Q1") || len(s) > 40 {
		return false
	}
	for sp := range spellings {
		if date, ok := sp.read(s); ok && (date.exists() || sp == eitherOrder && date.swapped().exists()) {
			return true
		}
	}
	_, isFiscal := fiscalYear(s)
	return isFiscal
}

// isoDate reads exactly YYYY-MM-DD.
func isoDate(s string) (days float64, ok bool) {
	if len(s) != len("1974-01-31") || s[4] != '-' {
		return 0, false
	}
	if date, ok := yearMonthDay.read(s); ok {
		return date.days()
	}
	return 0, false
}

// evenlySpaced reports whether the distinct days, NAs aside, are one number of
// days apart, or one number of months on one day of the month.
func evenlySpaced(days []float64) bool {
	sorted := distinct(days)
	if len(sorted) < 2 {
		return true
	}
	first, second := civilOf(sorted[0]), civilOf(sorted[1])
	inDays, inMonths := true, true
	for i, day := range sorted {
		date := civilOf(day)
		inDays = inDays && day-sorted[0] == float64(i)*(sorted[1]-sorted[0])
		inMonths = inMonths && date.day == first.day &&
			date.months()-first.months() == i*(second.months()-first.months())
	}
	return inDays || inMonths
}
