package times

import (
	"math"
	"slices"
	"time"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

var (
	unitNames   = []string{"secs", "mins", "hours", "days", "weeks"}
	unitSeconds = []float64{1, 60, 3600, 86400, 7 * 86400}
)

func durations() []*eval.Builtin {
	clock := &eval.Builtin{
		Name:   "format.POSIXct",
		Params: `x, format = "%Y-%m-%d %H:%M:%S", usetz = FALSE`,
		Fn:     formatClock,
	}
	return []*eval.Builtin{clock, clock.Alias("as.character.POSIXct"),
		{
			Name:    "difftime",
			Params:  `time1, time2, tz, units = "auto"`,
			Lacks:   "tz",
			Doc:     "Gives the time from the second date to the first.",
			Example: `difftime(as.Date("2000-01-15"), as.Date("2000-01-01"), units = "weeks")`,
			Fn: func(c *eval.Call) value.Value {
				return elapsed(c, c.Arg("time1"), c.Arg("time2"),
					c.Choice("units", append([]string{"auto"}, unitNames...)...))
			},
		},
		{
			Name:    "units<-",
			Params:  "x, value",
			Doc:     "Converts a time difference to other units.",
			Example: "gap <- as.Date(\"2000-01-15\") - as.Date(\"2000-01-01\")\nunits(gap) <- \"weeks\"",
			Fn: func(c *eval.Call) value.Value {
				unit := c.Choice("value", unitNames...)
				return duration(value.New(inUnits(c, c.Arg("x"), unit)).Shaped(c.Arg("x")), unit)
			},
		},
		{Name: "Ops.difftime", Params: "e1, e2", Fn: operateDurations},
		{
			Name:    "Sys.time",
			Doc:     "Gives the present moment, to time a job or to stamp a log.",
			Example: "began <- Sys.time()\ntook <- Sys.time() - began",
			Fn: func(*eval.Call) value.Value {
				return value.Num(float64(time.Now().UnixMicro())/1e6).Classed("POSIXct", "POSIXt")
			},
		},
		{Name: "Ops.POSIXct", Params: "e1, e2", Fn: operateClock},
	}
}

func duration(x value.Vector, unit string) value.Vector {
	x.SetAttr("class", value.Str("difftime"))
	x.SetAttr("units", value.Str(unit))
	return x
}

func unitOf(h value.Host, x value.Value) int {
	if unit := value.GetAttr(x, "units"); unit != nil && unit.Len() == 1 {
		if i := slices.Index(unitNames, value.AsStrings(h, unit)[0]); i >= 0 {
			return i
		}
	}
	panic(value.Errorf("a time difference is needed, not %s", value.Describe(x)))
}

func inUnits(h value.Host, x value.Value, unit string) []float64 {
	from := unitSeconds[unitOf(h, x)]
	to := unitSeconds[slices.Index(unitNames, unit)]
	return value.Map(value.AsFloats(h, x), func(e float64) float64 { return e * (from / to) })
}

func elapsed(c *eval.Call, later, earlier value.Value, unit string) value.Value {
	seconds := func(x value.Value) value.Value {
		if value.Inherits(x, "POSIXct") {
			return value.Without(x, "class")
		}
		return value.Binary(c, value.Mul, value.New(days(c, x)), value.Num(86400))
	}
	gaps := value.Binary(c, value.Sub, seconds(later), seconds(earlier))
	if unit == "auto" {
		// The largest unit, up to days, of which every gap has at least one.
		numbers := value.AsFloats(c, gaps)
		i := 3
		for i > 0 && slices.ContainsFunc(numbers, func(gap float64) bool {
			return math.Abs(gap) < unitSeconds[i]
		}) {
			i--
		}
		unit = unitNames[i]
	}
	return duration(value.Binary(c, value.Div, gaps, value.Num(unitSeconds[slices.Index(unitNames, unit)])),
		unit)
}

func operateDurations(c *eval.Call) value.Value {
	a := c.Arg("e1")
	if !c.Has("e2") {
		return value.WithAttrs(c.OperateUnary(c.Generic(), value.Without(a, "class")), a.Attrs())
	}
	op, _ := value.OpNamed(c.Generic())
	b := c.Arg("e2")
	if op == value.Add && (value.Inherits(b, "Date") || value.Inherits(b, "POSIXct")) {
		return c.Operate(op, b, a)
	}
	first := value.Inherits(a, "difftime")
	second := value.Inherits(b, "difftime")
	if op == value.Pow || op > value.NotEqual || op == value.Mul && first && second ||
		op == value.Div && !first {
		panic(value.Errorf("%s has no meaning for a time difference; use as.numeric()", op))
	}
	unit := 0
	if !first {
		unit = unitOf(c, b)
	} else if !second || unitOf(c, a) == unitOf(c, b) {
		unit = unitOf(c, a)
	}
	plain := func(x value.Value) value.Value {
		if value.Inherits(x, "difftime") {
			return value.New(inUnits(c, x, unitNames[unit])).Shaped(x)
		}
		return x
	}
	out := value.Binary(c, op, plain(a), plain(b))
	if op.IsComparison() || first && second && (op == value.Div || op == value.IntDiv) {
		return out
	}
	return duration(out, unitNames[unit])
}

func operateClock(c *eval.Call) value.Value {
	op, ok := value.OpNamed(c.Generic())
	a, b := c.Arg("e1"), c.Arg("e2")
	both := value.Inherits(a, "POSIXct") && value.Inherits(b, "POSIXct")
	switch {
	case ok && both && op == value.Sub:
		return elapsed(c, a, b, "auto")
	case ok && both && op.IsComparison():
		return value.Binary(c, op, a, b)
	case ok && (op == value.Add || op == value.Sub) && !value.IsObject(b):
		return value.Binary(c, op, a, b)
	}
	panic(value.Errorf("times of day are not part of tsl, but for the difference of two; use as.Date()"))
}

func formatClock(c *eval.Call) value.Value {
	layout := c.String("format")
	zoned := c.Bool("usetz")
	return value.New(value.MapSlowly(c, c.Floats("x"), func(seconds float64) string {
		if !(math.Abs(seconds) < 1e15) {
			return value.NAString
		}
		t := time.Unix(int64(math.Floor(seconds)), 0)
		if zoned {
			return format.Time(t, layout) + t.Format(" MST")
		}
		return format.Time(t, layout)
	}))
}
