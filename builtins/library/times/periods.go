package times

import (
	"math"
	"slices"
	"time"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// A period is the class yearqtr or yearmon: the year plus a fraction.
type period struct {
	class, what string
	perYear     float64
	layout      string   // for printing
	spellings   []string // that are read with no format
}

var periodKinds = []period{
	{"yearqtr", "quarters", 4, "%Y Q%q", []string{"%Y Q%q", "%Y q%q", "%Y-%m-%d", "%Y-%q"}},
	{"yearmon", "months", 12, "%b %Y", []string{"%Y-%m", "%b %Y"}},
}

func periods() (list []*eval.Builtin) {
	for _, p := range periodKinds {
		convert := &eval.Builtin{
			Name:    "as." + p.class,
			Params:  "x, format",
			Generic: true,
			Fn:      p.convert,
			Doc:     "Makes " + p.what + " of text, dates or numbers. A format may also hold %q, the quarter.",
			Example: "as." + p.class + `(as.Date("1980-12-25"))`,
		}
		write := &eval.Builtin{
			Name:   "format." + p.class,
			Params: `x, format = "` + p.layout + `"`,
			Fn: func(c *eval.Call) value.Value {
				layout := c.String("format")
				years := c.Floats("x")
				if value.Inherits(c.Arg("x"), "Date") {
					years = value.AsFloats(c, c.Invoke("as."+p.class, c.Arg("x")))
				}
				return value.New(value.MapSlowly(c, years, func(x float64) string {
					return format.Date(periodStart(x), layout)
				})).Named(value.Names(c.Arg("x"))...)
			},
		}
		list = append(list, convert, convert.Alias(p.class), write, write.Alias("as.character."+p.class),
			&eval.Builtin{Name: "Ops." + p.class, Params: "e1, e2", Fn: p.operate},
			&eval.Builtin{
				Name:   "print." + p.class,
				Source: "function(x, ...) { print(format(x), ...); invisible(x) }",
			},
			&eval.Builtin{
				Name: "seq." + p.class,
				Source: "function(from, to, ...) as." + p.class +
					"(if (missing(to)) seq(unclass(from), ...) else seq(unclass(from), unclass(to), ...))",
			})
	}
	return list
}

func periodsPerYear(x value.Value) float64 {
	if i := slices.IndexFunc(periodKinds, func(p period) bool { return value.Inherits(x, p.class) }); i >= 0 {
		return periodKinds[i].perYear
	}
	return 0
}

// periodStart is the first day of the month in which a year and its fraction lie.
func periodStart(x float64) float64 {
	if !(math.Abs(x) < 1e6) {
		return value.NAReal
	}
	return value.DayOf(time.Date(0, time.Month(math.Floor(12*x+1e-4))+1, 1, 0, 0, 0, 0, time.UTC))
}

func yearFraction(day float64) float64 {
	t, ok := value.TimeOf(day)
	if !ok {
		return value.NAReal
	}
	return float64(t.Year()) + float64(t.Month()-1)/12
}

func (p period) of(h value.Host, years []float64) *value.Double {
	return value.New(value.MapSlowly(h, years, func(x float64) float64 {
		return math.Floor(p.perYear*x+1e-4) / p.perYear
	})).Classed(p.class)
}

func (p period) convert(c *eval.Call) value.Value {
	x := c.Vector("x")
	switch {
	case value.Inherits(x, "Date") || value.Inherits(x, "POSIXct"):
		return p.of(c, value.MapSlowly(c, days(c, x), yearFraction))
	case x.Kind() != value.KindCharacter && !value.IsFactor(x):
		return p.of(c, c.Floats("x"))
	}
	layouts := p.spellings
	if c.Has("format") {
		layouts = []string{c.String("format")}
	}
	return p.of(c, value.MapSlowly(c, value.AsStrings(c, x), func(text string) float64 {
		for _, layout := range layouts {
			if day := readDate(text, layout, true); !math.IsNaN(day) {
				return yearFraction(day)
			}
		}
		return value.NAReal
	}))
}

func (p period) operate(c *eval.Call) value.Value {
	op, _ := value.OpNamed(c.Generic())
	operand := func(name string) value.Value {
		x := c.Arg(name)
		if op.IsComparison() || value.IsObject(x) {
			x = c.Invoke("as."+p.class, x)
		}
		return value.Without(x, "class")
	}
	out := value.Binary(c, op, operand("e1"), operand("e2"))
	if op == value.Add || op == value.Sub && !value.IsObject(c.Arg("e2")) {
		return p.of(c, value.AsFloats(c, out))
	}
	return out
}
