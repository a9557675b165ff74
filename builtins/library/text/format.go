package text

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	formatParams = `x, trim = FALSE, digits = NULL, nsmall = 0L, justify = c("left", "right", "centre", ` +
		`"none"), width = NULL, ` +
		`na.encode = TRUE, scientific = NA, big.mark = "", decimal.mark = ".", drop0trailing = FALSE`
	formatLacks = "big.interval small.mark small.interval zero.print"
)

func formatBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "format", Params: formatParams, Lacks: formatLacks, Generic: true, Fn: formatDefault,
			Doc: "Writes values as text in one notation and width. `digits` counts significant digits, " +
				"and `nsmall` is the least number of decimals. " +
				"`scientific` is `TRUE`, `FALSE` or a penalty as the option `scipen`.",
			Example: "format(c(1, 10.5, 100))\nformat(1234567.891, big.mark = \",\", nsmall = 2)"},
		{Name: "format.data.frame", Params: formatParams, Lacks: formatLacks, Fn: formatFrame},
		{Name: "format.Date", Params: `x, format = "", ...`, Fn: formatDates,
			Doc: "Writes dates by a layout of `%Y %y %m %d %e %b %B %a %A %j %u %F`, " +
				"and `%q` for the quarter.",
			Example: `format(as.Date("2004-03-01"), "%d %b %Y")`},
		{Name: "format.AsIs", Params: "x, ...", Fn: func(c *eval.Call) value.Value {
			x := withoutClass(c.Arg("x"), "AsIs")
			texts := c.ApplyWithDots(c.Builtin("format"), x)
			if x.Kind() != value.KindList {
				return texts
			}
			return value.New(value.MapSlowly(c, value.AsStrings(c, texts), func(s string) string {
				return abbreviated(s, 12)
			})).Shaped(x)
		}},
		{
			Name: "prettyNum",
			Params: `x, big.mark = "", decimal.mark = ".", drop0trailing = FALSE, digits = NULL, ` +
				`nsmall = 0L, scientific = NA`,
			Lacks:   formatLacks + " preserve.width",
			Fn:      prettyNumbers,
			Doc:     "Writes each number by itself, with a mark between thousands.",
			Example: `prettyNum(c(1234567, 89), big.mark = ",")`,
		},
	}
}

func marksOf(c *eval.Call) format.Marks {
	m := format.Marks{Big: c.String("big.mark"), DropZeros: c.Bool("drop0trailing")}
	if point := c.String("decimal.mark"); point != "." {
		m.Decimal = point
	}
	if len(m.Big)+len(m.Decimal) > 100 {
		panic(value.Errorf("big.mark and decimal.mark may have at most 100 bytes"))
	}
	return m
}

// numberStyle reads the arguments that format and prettyNum share.
func numberStyle(c *eval.Call) format.Style {
	s := format.Style{
		Digits: Digits(c, c.IntOption("digits")),
		Scipen: c.Scipen(),
		NSmall: within(c, "nsmall", 0, 20),
		Marks:  marksOf(c),
	}
	switch scientific := c.Vector("scientific"); {
	case scientific.Len() == 1 && scientific.IsNA(0):
	case scientific.Kind() != value.KindLogical:
		s.Scipen = c.Int("scientific")
	case c.Bool("scientific"):
		s.Scipen = -100
	default:
		s.Scipen = 100
	}
	return s
}

func styleOf(c *eval.Call) format.Style {
	s := numberStyle(c)
	s.Trim = c.Bool("trim")
	s.KeepNA = !c.Bool("na.encode")
	s.Justify = format.Justify(slices.Index([]string{"left", "right", "centre", "none"}, c.Choice("justify")))
	if given(c, "width") {
		s.Width = max(within(c, "width", -1e6, 1e6), 0)
	}
	return s
}

func styledPrinter(c *eval.Call, s format.Style) *format.Printer {
	p := NewPrinter(c.Thread)
	p.Digits = s.Digits
	return p
}

func formatDefault(c *eval.Call) value.Value {
	x, s := c.Arg("x"), styleOf(c)
	switch {
	case x == value.Null || x.Kind() > value.KindList:
		return value.New(format.Code(c, x, format.CodeWidth))
	case value.IsFactor(x):
		return value.New(format.Vector(c, value.New(value.Labels(x)), s)).Shaped(x)
	}
	return value.WithAttrs(value.New(styledPrinter(c, s).Elements(c.Vector("x"), s)),
		value.Without(x, "class", "tsp", "index", "frequency").Attrs())
}

func formatFrame(c *eval.Call) value.Value {
	frame, s := frameArg(c), styleOf(c)
	if !c.Has("justify") {
		s.Justify = format.None
	}
	names, cells := styledPrinter(c, s).Columns(frame, s)
	out := value.Frame(names, value.Map(cells, func(column []string) value.Value {
		return value.New(column).Classed("AsIs")
	}))
	return out.With("row.names", value.GetAttr(frame, "row.names"))
}

func formatDates(c *eval.Call) value.Value {
	for _, dot := range c.EachDot() {
		// These come with format(frame) and the like, and do nothing to a date in R either.
		if !slices.Contains([]string{"digits", "nsmall", "trim", "justify",
			"width", "na.encode", "scientific", "big.mark"}, dot.Name) {
			panic(value.Errorf("unused argument %s; a date takes only a format",
				strings.TrimSpace(dot.Name+" "+ast.Deparse(dot.Expr()))))
		}
	}
	days := c.Floats("x")
	layouts := onlyText(c, "format").Data
	out := generate(c, recycledLength(len(days), len(layouts)), func(i int) string {
		switch layout := at(layouts, i); layout {
		case value.NAString:
			return layout
		case "":
			return format.Date(at(days, i), "%F")
		default:
			return format.Date(at(days, i), layout)
		}
	})
	if out.Len() == len(days) {
		value.CopyAttrs(out, c.Arg("x"), "names")
	}
	return out
}

func prettyNumbers(c *eval.Call) value.Value {
	x := c.Vector("x")
	s := numberStyle(c)
	if text, ok := x.(*value.Character); ok {
		return mapText(c, text, func(_ int, number string) string { return s.Marks.Apply(number) })
	}
	if !value.IsNumeric(x) || value.HasElementClass(x) {
		panic(c.Refuse("x", "numeric"))
	}
	s.Trim = true
	return generate(c, x.Len(), func(i int) string {
		return format.Vector(c, x.Slice(i, i+1), s)[0]
	}).Named(value.Names(x)...)
}
