package verbs

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func dateBuiltins() []*eval.Builtin {
	reader := func(order, parts, example string) *eval.Builtin {
		return &eval.Builtin{
			Name:    order,
			Params:  "x",
			Lacks:   "tz quiet locale truncated",
			Example: order + `("` + example + `")`,
			Fn:      parseDates,
			Doc: "Reads dates written as " + parts +
				", with any separators. One that fails is NA, with a warning.",
		}
	}
	part := func(name, what, lacks string, of func(time.Time) float64) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  "x",
			Lacks:   lacks,
			Doc:     "Gives " + what + " of each date.",
			Example: name + `(as.Date("2020-08-16"))`,
			Fn:      func(c *eval.Call) value.Value { return value.New(eachDate(c, of)) },
		}
	}
	return []*eval.Builtin{
		reader("ymd", "year, month and day", "2020/1/31"), reader("dmy", "day, month and year", "31 Jan 2020"),
		reader("mdy", "month, day and year", "1/31/2020"), reader("ym", "year and month", "2020-03"),
		reader("my", "month and year", "Nov 1999"), reader("yq", "year and quarter", "2020 Q3"),
		part("year", "the year", "", func(t time.Time) float64 { return float64(t.Year()) }),
		part("quarter", "the quarter", "type fiscal_start with_year", func(t time.Time) float64 {
			return float64((t.Month() + 2) / 3)
		}),
		part("month", "the number of the month", "label abbr locale", func(t time.Time) float64 {
			return float64(t.Month())
		}),
		part("week", "the week, counted from 1 January,", "", func(t time.Time) float64 {
			return float64((t.YearDay() + 6) / 7)
		}),
		part("day", "the day of the month", "", func(t time.Time) float64 { return float64(t.Day()) }),
		part("decimal_date", "the year, with the share of it that has passed,", "", func(t time.Time) float64 {
			return float64(t.Year()) + float64(t.YearDay()-1)/float64(date(t.Year(), 12, 31).YearDay())
		}),
		{
			Name:    "make_date",
			Params:  "year = 1970, month = 1, day = 1",
			Fn:      makeDate,
			Example: "make_date(2020, 1:3)",
			Doc:     "Makes dates of their parts. One that does not exist is NA.",
		},
		{
			Name:    "floor_date",
			Params:  "x, unit",
			Lacks:   "week_start",
			Fn:      floorDate,
			Example: `floor_date(as.Date("2020-08-16"), "quarter")`,
			Doc: `Gives the first day of each date's "week", which starts on Sunday, "month", ` +
				`"quarter" or "year".`,
		},
	}
}

func date(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

// existing counts the days to a date, or gives NA if there is none such.
func existing(year, month, day int) float64 {
	if t := date(year, month, day); t.Year() == year && int(t.Month()) == month && t.Day() == day {
		return value.DayOf(t)
	}
	return value.NAReal
}

func eachDate(c *eval.Call, of func(time.Time) float64) []float64 {
	x := c.Arg("x")
	if value.IsNumeric(x) && !value.HasElementClass(x) && sortOf(x) != "" {
		panic(c.Refuse("x", "dates; read numbers such as 20200131 with ymd()"))
	}
	if sortOf(x) == "text" && slices.ContainsFunc(value.AsStrings(c, x),
		func(s string) bool { return s != value.NAString && !yearFirst().MatchString(s) }) {
		panic(c.Refuse("x", "dates, or text with the year first; read other text with dmy() or mdy()"))
	}
	return value.MapSlowly(c, value.AsFloats(c, c.Invoke("as.Date", x)), func(day float64) float64 {
		if !(math.Abs(day) < 1e9) {
			return value.NAReal
		}
		return of(date(1970, 1, 1+int(math.Floor(day))))
	})
}

func floorDate(c *eval.Call) value.Value {
	unit := strings.TrimSuffix(c.Choice("unit", "weeks", "months", "quarters", "years"), "s")
	return value.Dates(eachDate(c, func(t time.Time) float64 {
		if unit == "week" {
			return value.DayOf(t) - float64(t.Weekday())
		}
		length := map[string]int{"month": 1, "quarter": 3, "year": 12}[unit]
		return existing(t.Year(), (int(t.Month())-1)/length*length+1, 1)
	})...)
}

func makeDate(c *eval.Call) value.Value {
	parts := []value.Value{c.Arg("year"), c.Arg("month"), c.Arg("day")}
	n := commonLength(parts)
	numbers := value.Map(parts, func(v value.Value) []int32 {
		return value.AsInts(c, recycled(c, "each part", v, n))
	})
	return value.Dates(value.MapSlowly(c, value.Span(0, n), func(i int) float64 {
		if numbers[0][i] == value.NAInt {
			return value.NAReal
		}
		return existing(int(numbers[0][i]), int(numbers[1][i]), int(numbers[2][i]))
	})...)
}

var (
	yearFirst = lazy.Regexp(`^\d{4}[-/]`)
	datePart  = lazy.Regexp(`\d+|[A-Za-z]{3,}`)
)

func parseDates(c *eval.Call) value.Value {
	x := value.Value(c.Vector("x"))
	if value.Inherits(x, "Date") {
		x = c.Invoke("as.character", x)
	}
	failed := 0
	days := value.MapSlowly(c, value.AsStrings(c, x), func(text string) float64 {
		day := parseDate(text, c.Name())
		if math.IsNaN(day) && text != value.NAString && text != "" {
			failed++
		}
		return day
	})
	if failed > 0 {
		c.Warnf("%d of %d are no dates in this order, and are NA", failed, len(days))
	}
	return value.Dates(days...)
}

// parseDate reads parts in an order such as "dmy".
func parseDate(text, order string) float64 {
	parts := datePart().FindAllString(text, -1)
	if len(parts) == 1 {
		parts = unpack(parts[0], order)
	}
	if len(parts) != len(order) {
		return value.NAReal
	}
	year, month, day := 0, 1, 1
	for i, part := range parts {
		n, err := strconv.Atoi(part)
		switch {
		case err != nil && order[i] == 'm':
			month = monthNamed(part)
		case err != nil || len(part) > 2 && (order[i] != 'y' || len(part) != 4) ||
			order[i] == 'y' && len(part) == 1:
			return value.NAReal
		case order[i] == 'y' && len(part) == 2:
			year = 1969 + (n+31)%100
		case order[i] == 'y':
			year = n
		case order[i] == 'm':
			month = n
		case order[i] == 'q':
			month = 3*n - 2
		default:
			day = n
		}
	}
	return existing(year, month, day)
}

// unpack cuts digits without separators. The year has what the other parts leave.
func unpack(digits, order string) (parts []string) {
	widths := map[rune]int{'m': 2, 'd': 2, 'q': 1, 'y': len(digits)}
	for _, part := range strings.ReplaceAll(order, "y", "") {
		widths['y'] -= widths[part]
	}
	if widths['y'] != 2 && widths['y'] != 4 {
		return nil
	}
	for _, part := range order {
		parts = append(parts, digits[:widths[part]])
		digits = digits[widths[part]:]
	}
	return parts
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(word)) {
			return int(month)
		}
	}
	return 0
}
