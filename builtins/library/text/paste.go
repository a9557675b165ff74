package text

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func pasteBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "paste",
			Params:  `..., sep = " ", collapse = NULL, recycle0 = FALSE`,
			Copies:  true,
			Fn:      func(c *eval.Call) value.Value { return paste(c, c.String("sep")) },
			Doc:     "Joins vectors as text, element by element. `collapse` then joins the results into one.",
			Example: `paste("y ~", paste(c("a", "b"), collapse = " + "))`,
		},
		{
			Name:    "paste0",
			Params:  "..., collapse = NULL, recycle0 = FALSE",
			Copies:  true,
			Fn:      func(c *eval.Call) value.Value { return paste(c, "") },
			Doc:     "Joins vectors as text with nothing between.",
			Example: `paste0("L", 1:3)`,
		},
		{Name: "sprintf", Params: "fmt, ...", Copies: true, Fn: sprintf,
			Doc: "Fills C's formats with values, element by element. It knows `%d %i %f %e %g %s %x %o`, " +
				"with flags, width, precision, `*` and `%2$s`.",
			Example: `sprintf("%-6s %8.3f", c("alpha", "beta"), c(0.5, -1.25))`},
		{Name: "toString", Params: `x, width = NULL, collapse = ", "`, Generic: true, Fn: toString,
			Doc: "Joins the elements of a vector with commas.", Example: "toString(1:3)"},
		{
			Name:    "strrep",
			Params:  "x, times",
			Fn:      repeatText,
			Doc:     "Repeats each text.",
			Example: `strrep("-", 20)`,
		},
		{
			Name:    "sQuote",
			Params:  "x, q = TRUE",
			Fn:      quoting("‘", "’", "'"),
			Doc:     "Puts text in single quotes, plain ones if `q` is `FALSE`.",
			Example: `sQuote("gdp", FALSE)`,
		},
		{
			Name:    "dQuote",
			Params:  "x, q = TRUE",
			Fn:      quoting("“", "”", `"`),
			Doc:     "Puts text in double quotes, plain ones if `q` is `FALSE`.",
			Example: `dQuote("gdp", FALSE)`,
		},
	}
}

// join pastes the dots of c. If strict, an empty one makes the result empty.
func join(c *eval.Call, sep string, strict bool) *value.Character {
	args, _ := c.Dots()
	columns := make([][]string, len(args))
	n := 0
	for k, arg := range args {
		columns[k] = AsText(c.Thread, arg)
		n = max(n, len(columns[k]))
		if strict && len(columns[k]) == 0 {
			return value.Strs()
		}
	}
	row := make([]string, len(columns))
	return generate(c, n, func(i int) string {
		for k, column := range columns {
			if len(column) > 0 {
				row[k] = orNA(at(column, i))
			}
		}
		return value.Join(c, row, sep)
	})
}

func paste(c *eval.Call, sep string) value.Value {
	out := join(c, sep, c.Has("recycle0") && c.Bool("recycle0"))
	if c.Has("collapse") && given(c, "collapse") {
		return value.Str(value.Join(c, out.Data, c.String("collapse")))
	}
	return out
}

func sprintf(c *eval.Call) value.Value {
	layouts := onlyText(c, "fmt")
	args, _ := c.Dots()
	f := filler{host: c, asText: func(v value.Value) []string { return AsText(c.Thread, v) }}
	n := layouts.Len()
	for _, arg := range args {
		if arg.Kind() > value.KindList {
			panic(value.Errorf("cannot write %s; use deparse()", value.Describe(arg)))
		}
		f.operands = append(f.operands, operand{Value: arg})
		n = recycledLength(n, arg.Len())
	}
	if n > 0 && (n%layouts.Len() != 0 ||
		slices.ContainsFunc(args, func(v value.Value) bool { return n%v.Len() != 0 })) {
		panic(value.Errorf("the arguments cannot be recycled to one length; "+
			"each length must divide the longest, %d", n))
	}
	var pieces []piece
	out := generate(c, n, func(i int) string {
		layout := at(layouts.Data, i)
		if i == 0 || layout != at(layouts.Data, i-1) {
			pieces = remembered(c.Thread, orNA(layout), func(s string) []piece { return parseTemplate(c, s) })
		}
		return f.fill(pieces, i)
	})
	if k := slices.IndexFunc(f.operands, func(x operand) bool { return !x.used }); k >= 0 &&
		n > 0 && layouts.Data[0] != value.NAString {
		c.Warnf("argument %d is not used by the format %.200q", k+1, layouts.Data[0])
	}
	return out
}

func toString(c *eval.Call) value.Value {
	s := value.Join(c, value.MapSlowly(c, AsText(c.Thread, c.Arg("x")), orNA), c.String("collapse"))
	if given(c, "width") && c.AtLeast("width", 0) > 0 {
		s = abbreviated(s, c.Int("width"))
	}
	return value.Str(s)
}

// abbreviated ends a text that is too wide with four dots.
func abbreviated(s string, width int) string {
	if format.Width(s) <= width {
		return s
	}
	room := max(width, 6) - 4
	for i, r := range s {
		room -= format.Width(string(r))
		if room < 0 {
			return s[:i] + "...."
		}
	}
	return s + "...."
}

func repeatText(c *eval.Call) value.Value {
	x := textArg(c, "x")
	times := value.AsInts(c, c.Vector("times"))
	out := generate(c, recycledLength(x.Len(), len(times)), func(i int) string {
		s, n := at(x.Data, i), at(times, i)
		switch {
		case s == value.NAString || n == value.NAInt:
			return value.NAString
		case n < 0:
			panic(value.Errorf("times must be at least 0, not %d", n))
		}
		c.Reserve(int(n)*len(s), 1)
		return strings.Repeat(s, int(n))
	})
	if out.Len() == x.Len() {
		value.CopyAttrs(out, x, "names")
	}
	return out
}

func quoting(opening, closing, plain string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		left, right := opening, closing
		if !c.Bool("q") {
			left, right = plain, plain
		}
		return value.New(value.MapSlowly(c, textArg(c, "x").Data, func(s string) string {
			return left + orNA(s) + right
		}))
	}
}
