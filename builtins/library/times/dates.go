// Package times declares dates, periods, and the parts of time series that are
// not written in tsl.
//
//	dates.go, parse.go    Date: conversion, arithmetic and sequences; reading by a layout
//	durations.go          difftime, and the clock
//	periods.go            yearqtr and yearmon
//	series.go             operators on ts, zoo and xts; L and d
//	serial.go             the arithmetic of acf, pacf and filter
package times

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Areas declares the builtins, by topic.
func Areas() []eval.Area {
	return []eval.Area{
		{Title: "Dates", Builtins: slices.Concat(dates(), durations(), periods())},
		{Title: "Time series", Builtins: slices.Concat(series(), serial())},
	}
}

func dates() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "as.Date",
			Params:  `x, format, origin = "1970-01-01", tryFormats, frac = 0`,
			Lacks:   "tz optional",
			Generic: true,
			Fn:      asDate,
			Doc: "Makes dates of text, of day numbers or of periods. " +
				"A format holds %Y %y %m %d %e %b %B %a %A %j %u %F.",
			Example: "as.Date(\"2020-03-01\")\nas.Date(\"31/12/1999\", format = \"%d/%m/%Y\")",
		},
		{Name: "Sys.Date", Doc: "Gives today's date.", Example: "class(Sys.Date())",
			Fn: func(*eval.Call) value.Value { return value.Dates(value.DayOf(time.Now())) }},
		{Name: "Ops.Date", Params: "e1, e2", Fn: operateDates},
		{Name: "seq.Date", Params: "from, to, by, length.out = NULL, along.with = NULL", Fn: dateSequence},
	}
}

// days reads a value as dates.
func days(c *eval.Call, x value.Value) []float64 { return value.AsFloats(c, c.Invoke("as.Date", x)) }

func asDate(c *eval.Call) value.Value {
	x := c.Vector("x")
	var out []float64
	switch per := periodsPerYear(x); {
	case value.Inherits(x, "Date"):
		return x
	case value.Inherits(x, "ts") && c.Opt("format") == nil:
		return c.Invoke("as.Date", c.Invoke("as.yearmon", c.Invoke("time", x)))
	case per > 0:
		frac := c.Float("frac")
		out = value.MapSlowly(c, value.AsFloats(c, x), func(p float64) float64 {
			first := periodStart(p)
			return math.Floor(first + frac*(periodStart(p+1/per)-1-first))
		})
	case value.Inherits(x, "POSIXct"):
		out = value.MapSlowly(c, value.AsFloats(c, x), func(s float64) float64 { return math.Floor(s / 86400) })
	case x.Kind() == value.KindCharacter || value.IsFactor(x):
		out = readDates(c, value.AsStrings(c, x))
	case value.IsNumeric(x):
		origin := c.Arg("origin")
		if c.Has("format") && !c.Has("origin") {
			// For numbers the second argument is the origin.
			origin = c.Arg("format")
			if origin.Kind() == value.KindCharacter && strings.Contains(c.String("format"), "%") {
				panic(value.Errorf("a format reads text, and x is numbers; " +
					"use as.Date(as.character(x), format)"))
			}
		}
		out = value.AsFloats(c, value.Binary(c, value.Add, value.Bare(x), value.New(days(c, origin))))
	case x.Len() > 0:
		panic(c.Refuse("x", "text, numbers or periods"))
	}
	return value.New(out).Named(value.Names(x)...).Classed("Date")
}

func readDates(c *eval.Call, texts []string) []float64 {
	var layouts []string
	switch first := slices.IndexFunc(texts, func(s string) bool { return s != value.NAString && s != "" }); {
	case c.Has("format"):
		layouts = c.Strings("format")
	case c.Has("tryFormats") && first >= 0:
		layouts = slices.DeleteFunc(slices.Clone(c.Strings("tryFormats")), func(layout string) bool {
			return math.IsNaN(readDate(texts[first], layout, false))
		})
		layouts = layouts[:min(len(layouts), 1)]
	default:
		return value.ParseDates(texts)
	}
	if len(layouts) == 0 {
		panic(value.Errorf("no format was given that fits the text"))
	}
	days := make([]float64, len(texts))
	for i, text := range texts {
		value.Step(c, len(text))
		days[i] = readDate(text, layouts[i%len(layouts)], false)
	}
	return days
}

func operateDates(c *eval.Call) value.Value {
	op, ok := value.OpNamed(c.Generic())
	if !ok || !c.Has("e2") || op != value.Add && op != value.Sub && !op.IsComparison() {
		panic(value.Errorf("%s has no meaning for dates; use as.numeric() for the days since 1970",
			c.Generic()))
	}
	operand := func(name string) value.Value {
		x := c.Arg(name)
		switch {
		case op.IsComparison() &&
			(x.Kind() == value.KindCharacter || value.IsFactor(x) || periodsPerYear(x) > 0):
			x = c.Invoke("as.Date", x)
		case value.Inherits(x, "difftime"):
			x = value.New(value.Map(inUnits(c, x, "days"), math.RoundToEven))
		}
		return value.Without(x, "class")
	}
	out := value.Binary(c, op, operand("e1"), operand("e2"))
	switch first, second := value.Inherits(c.Arg("e1"), "Date"), value.Inherits(c.Arg("e2"), "Date"); {
	case op.IsComparison():
		return out
	case op == value.Sub && first && second:
		return duration(value.Coerce(c, out, value.KindDouble), "days")
	case second && (first || op == value.Sub):
		panic(value.Errorf("only days can be added to a date, and a date can be subtracted only from another"))
	}
	out = value.Coerce(c, out, value.KindDouble)
	out.SetAttr("class", value.Str("Date"))
	return out
}

// dateStep reads the argument by of a sequence, as so many days or so many months.
func dateStep(c *eval.Call) (dayCount float64, months int) {
	by := c.Arg("by")
	if value.Inherits(by, "difftime") {
		return inUnits(c, by, "days")[0], 0
	} else if by.Kind() != value.KindCharacter {
		return c.Float("by"), 0
	}
	count, unit := 1, c.String("by")
	if number, rest, ok := strings.Cut(unit, " "); ok {
		n, err := strconv.ParseInt(number, 10, 24)
		count, unit = int(n), rest
		if err != nil {
			panic(c.Refuse("by", `a step such as "3 months"`))
		}
	}
	unit = eval.Choose("by", unit, []string{"days", "weeks", "months", "quarters", "years"})
	return float64(count * map[string]int{"days": 1, "weeks": 7}[unit]),
		count * map[string]int{"months": 1, "quarters": 3, "years": 12}[unit]
}

func dateSequence(c *eval.Call) value.Value {
	from, n := c.Float("from"), -1
	if c.Opt("along.with") != nil {
		n = c.Arg("along.with").Len()
	} else if c.Opt("length.out") != nil {
		n = c.Length("length.out")
	}
	if given := value.Which(3,
		func(i int) bool { return []bool{c.Has("to"), c.Has("by"), n >= 0}[i] }); len(given) != 2 {
		panic(value.Errorf("give exactly two of to, by and length.out"))
	}
	args := []value.Field{value.F("", value.Num(from))}
	if n >= 0 {
		args = append(args, value.F("length.out", value.Int(n)))
	}
	to := math.NaN()
	if c.Has("to") {
		if !value.Inherits(c.Arg("to"), "Date") {
			panic(c.Refuse("to", "a date"))
		}
		to = c.Float("to")
		args = append(args, value.F("to", value.Num(to)))
	}
	months := 0
	if c.Has("by") {
		var step float64
		step, months = dateStep(c)
		args = append(args, value.F("by", value.Num(step)))
	}
	if months == 0 {
		return value.Dates(value.AsFloats(c, c.ApplyNamed(c.Builtin("seq"), args...))...)
	}
	start, ok := value.TimeOf(from)
	if n < 0 {
		end, endOK := value.TimeOf(to)
		span := 12*(end.Year()-start.Year()) + int(end.Month()-start.Month())
		if ok = ok && endOK; span*months < 0 {
			panic(value.Errorf("by does not lead from the first date to the last; change its sign"))
		}
		n = span/months + 1
	}
	if !ok {
		panic(value.Errorf("the dates lie outside the calendar"))
	}
	out := value.Make[float64](c, n)
	for i := range out.Data {
		c.Reserve(1, 64)
		out.Data[i] = value.DayOf(start.AddDate(0, i*months, 0))
	}
	return value.Dates(slices.DeleteFunc(out.Data, func(day float64) bool {
		return (day-to)*float64(months) > 0
	})...)
}
