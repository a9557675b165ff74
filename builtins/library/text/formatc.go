package text

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// Epsilon is the gap between 1 and the next double, below which a p-value is not shown.
const Epsilon = 0x1p-52

func formatCBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "formatC",
			Params: `x, width = 0L, digits = NULL, format = NULL, flag = "", big.mark = "", ` +
				`decimal.mark = ".", drop0trailing = FALSE`,
			Lacks: formatLacks + " mode preserve.width replace.zero",
			Fn:    formatC,
			Doc: "Writes each value by a format of C: `\"d\"`, `\"f\"`, `\"e\"`, `\"g\"` or `\"s\"`; " +
				"`\"fg\"` is fixed notation with `digits` significant digits, " +
				"and `\"d\"` cuts off a fraction. " +
				"`flag` holds any of `0`, `-`, `+`, `#` and a blank.",
			Example: "formatC(3.14159, digits = 2, format = \"f\")\nformatC(c(5, 42), width = 4, flag = \"0\")",
		},
		{
			Name: "format.pval",
			Params: `pv, digits = max(1L, getOption("digits") - 2L), eps = 2.220446049250313e-16, ` +
				`na.form = "NA"`,
			Lacks: "nsmall scientific",
			Fn: func(c *eval.Call) value.Value {
				p := c.Floats("pv")
				texts := PValues(c, p, Digits(c, 0), c.Float("eps"), c.Scipen())
				for i := range p {
					if math.IsNaN(p[i]) {
						texts[i] = c.String("na.form")
					}
				}
				return value.New(texts)
			},
			Doc:     "Writes p-values, and those below `eps` as a bound.",
			Example: "format.pval(c(0.1, 0.0001, 1e-27), digits = 3)",
		},
	}
}

func formatC(c *eval.Call) value.Value {
	x := c.Vector("x")
	conv := conversion{flags: c.String("flag"), precision: 4}
	if strings.Trim(conv.flags, "0+- #") != "" {
		panic(c.Refuse("flag", `made of "0", "+", "-", " " and "#"`))
	}
	if given(c, "digits") {
		conv.precision = c.Int("digits")
	}
	if given(c, "width") {
		conv.width = c.Int("width")
	}
	if conv.width == 0 && given(c, "digits") && x.Kind() != value.KindCharacter {
		conv.width = max(conv.precision+1, 0)
	}
	conv = conv.sized(conv.width)
	verb := "g"
	switch {
	case given(c, "format"):
		verb = c.String("format")
	case x.Kind() == value.KindCharacter || x.Kind() == value.KindLogical:
		verb = "s"
	case x.Kind() == value.KindInteger:
		verb = "d"
	}
	if !slices.Contains([]string{"d", "f", "e", "E", "g", "G", "fg", "s"}, verb) {
		panic(c.Refuse("format", `one of "d", "f", "e", "E", "g", "G", "fg" and "s"`))
	}
	var out *value.Character
	if verb == "s" || x.Kind() == value.KindCharacter {
		conv.precision = -1
		texts := c.Strings("x")
		out = value.New(value.MapSlowly(c, texts, conv.text))
	} else {
		xs := c.Floats("x")
		marks := marksOf(c)
		out = generate(c, len(xs), func(i int) string { return conv.marked(xs[i], verb, marks) })
	}
	return out.Like(value.Without(x, "class"))
}

// marked writes one number for formatC. The marks take the place of leading blanks.
func (c conversion) marked(x float64, verb string, marks format.Marks) string {
	var s string
	switch c.verb = verb[0]; {
	case !numeric.Finite(x):
		return c.pad(value.Layout{}.Text(x))
	case verb == "d":
		c.verb, c.precision = 'f', 0
		s = c.double(math.Trunc(x) + 0)
	case verb == "fg" && x == 0:
		return "0"
	case verb == "fg":
		s = c.significant(x)
	default:
		s = c.double(x + 0)
	}
	if marks == (format.Marks{}) {
		return s
	}
	changed := marks.Apply(s)
	for format.Width(changed) > len(s) && changed[0] == ' ' {
		changed = changed[1:]
	}
	return changed
}

// PValues is format.pval: those from 0.001 up share one notation, smaller ones
// another, and those below eps are written as "< eps".
func PValues(h value.Host, p []float64, digits int, eps float64, scipen int) []string {
	out := value.Make[string](h, len(p)).Data
	var large, small, tiny []int
	for i, x := range p {
		switch value.Step(h, 0); {
		case math.IsNaN(x):
			out[i] = "NA"
		case x < eps:
			tiny = append(tiny, i)
		case x > 0 && (x >= 1e-3 || x >= 1e-4 && digits > 1) || x == 0:
			large = append(large, i)
		default:
			small = append(small, i)
		}
	}
	widest := 0
	for _, group := range [][]int{large, small} {
		for k, s := range format.Vector(h, value.New(p).Gather(group),
			format.Style{Digits: digits, Scipen: scipen}) {
			out[group[k]], widest = s, max(widest, len(s))
		}
	}
	digits = max(1, digits-2)
	tight := digits == 1
	if widest > 0 {
		if digits > 1 && digits+6 > widest {
			digits = max(1, widest-7)
		}
		tight = digits == 1 && widest <= 6
	}
	bound := "< "
	if tight {
		bound = "<"
	}
	bound += value.NumberText(eps, digits, scipen)
	for _, i := range tiny {
		out[i] = bound
	}
	return out
}
