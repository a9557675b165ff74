package eval

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Refuse is the error for an argument that is not what it must be, as in
// panic(c.Refuse("n", "an odd number")).
func (c *Call) Refuse(name, want string) *value.Error {
	v := c.Arg(name)
	got := value.Describe(v)
	switch {
	case !value.IsAtomic(v) || value.IsObject(v):
	case v.Len() == 1:
		if text, ok := v.(*value.Character); ok {
			v = value.Str(value.Clip(text.Data[0]))
		}
		got = strings.TrimSuffix(shorten(value.Deparse(c, value.Bare(v.(value.Vector)))), "L")
	case v.Kind() == value.KindCharacter && v.Len() > 1 && strings.Contains(want, "numer"):
		got += value.TextHint(value.AsStrings(c, v))
	default:
		got += fmt.Sprintf(" of length %d", v.Len())
	}
	return value.Errorf("%s must be %s, not %s", name, want, got)
}

// Vector returns an argument that is a vector or a list; NULL is an empty one.
func (c *Call) Vector(name string) value.Vector {
	v := c.Arg(name)
	if v.Kind() > value.KindList {
		panic(c.Refuse(name, "a vector"))
	}
	return value.AsVector(v)
}

// Floats returns the elements of a numeric or logical argument, NA included;
// NULL has none. Do not write to the slice.
func (c *Call) Floats(name string) []float64 {
	v := c.Arg(name)
	if v != value.Null && !value.IsNumeric(v) {
		panic(c.Refuse(name, "numeric"))
	}
	return value.AsFloats(c, v)
}

// Float returns an argument that is one number, and not NA.
func (c *Call) Float(name string) float64 {
	if r := c.scalar(name); r.t > boxed && !math.IsNaN(r.f) {
		return r.f
	}
	if v := c.Arg(name); value.IsNumeric(v) && v.Len() == 1 {
		if x := value.AsFloats(c, v)[0]; !math.IsNaN(x) {
			return x
		}
	}
	panic(c.Refuse(name, "one number"))
}

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-8 && math.Abs(x) <= math.MaxInt32 }

// Int returns an argument that is one whole number, within 32 bits.
func (c *Call) Int(name string) int {
	if r := c.scalar(name); r.t > boxed && isWhole(r.f) {
		return int(math.Round(r.f))
	}
	if v := c.Arg(name); value.IsNumeric(v) && v.Len() == 1 {
		if x := value.AsFloats(c, v)[0]; isWhole(x) {
			return int(math.Round(x))
		}
	}
	panic(c.Refuse(name, "one whole number"))
}

// AtLeast is Int with a lower limit.
func (c *Call) AtLeast(name string, least int) int {
	n := c.Int(name)
	if n < least {
		panic(c.Refuse(name, fmt.Sprintf("at least %d", least)))
	}
	return n
}

// Between is Int with both limits.
func (c *Call) Between(name string, least, most int) int {
	n := c.AtLeast(name, least)
	if n > most {
		panic(c.Refuse(name, fmt.Sprintf("from %d to %d", least, most)))
	}
	return n
}

// Level returns an argument that is a confidence level.
func (c *Call) Level(name string) float64 {
	level := c.Float(name)
	if level <= 0 || level >= 1 {
		panic(c.Refuse(name, "between 0 and 1, such as 0.95"))
	}
	return level
}

// Given reports whether the caller gave an argument, and not as NULL.
func (c *Call) Given(name string) bool { return c.Has(name) && c.Opt(name) != nil }

// Optional reads an argument with read, such as c.Int. It gives fallback if the
// argument is NULL, or if the builtin does not declare it.
func Optional[T any](c *Call, name string, read func(string) T, fallback T) T {
	if !c.Declares(name) || c.Opt(name) == nil {
		return fallback
	}
	return read(name)
}

// Flag is Optional for TRUE or FALSE.
func (c *Call) Flag(name string, fallback bool) bool { return Optional(c, name, c.Bool, fallback) }

// NumericFrame returns an argument that is a data frame, which must have only
// numeric columns. For anything else it gives nil.
func (c *Call) NumericFrame(name string) *value.List {
	frame, ok := c.Arg(name).(*value.List)
	if !ok || !value.IsFrame(frame) {
		return nil
	}
	for j, column := range frame.Data {
		if value.IsNumeric(column) && !value.Inherits(column, "Date") {
			continue
		}
		hint := "; pick the numeric columns first"
		if texts, ok := column.(*value.Character); ok {
			hint = cmp.Or(value.TextHint(texts.Data), hint)
		}
		panic(value.Errorf("the column %q is not numeric%s", value.Names(frame)[j], hint))
	}
	return frame
}

// Length returns an argument that is a size, as R reads one: a fraction is cut.
func (c *Call) Length(name string) int {
	x := c.Float(name)
	if x < 0 || math.IsInf(x, 0) {
		panic(c.Refuse(name, "finite, and at least 0"))
	}
	n := int(min(x, value.MaxLength+1))
	if n > value.MaxLength {
		c.Reserve(n, 0)
	}
	return n
}

// Ints returns the elements of an argument that are all whole numbers; NULL has none.
func (c *Call) Ints(name string) []int {
	return value.Map(c.Floats(name), func(x float64) int {
		if !isWhole(x) {
			panic(value.Errorf("%s must hold whole numbers, not %s", name, value.NumberText(x, 7, 0)))
		}
		return int(math.Round(x))
	})
}

// Bool returns an argument that is TRUE or FALSE, or one number.
func (c *Call) Bool(name string) bool {
	if r := c.scalar(name); r.t == logical {
		return r.f != 0
	}
	if v := c.Arg(name); value.IsNumeric(v) && v.Len() == 1 {
		if b := value.AsBools(c, v)[0]; b != value.NABool {
			return b == value.True
		}
	}
	panic(c.Refuse(name, "TRUE or FALSE"))
}

// String returns an argument that is one text, and not NA.
func (c *Call) String(name string) string {
	if text, ok := c.Arg(name).(*value.Character); ok && len(text.Data) == 1 && text.Data[0] != value.NAString {
		return text.Data[0]
	}
	if v := c.Arg(name); v.Len() == 1 && (v.Kind() == value.KindCharacter || value.IsFactor(v)) {
		if s := value.AsStrings(c, v)[0]; s != value.NAString {
			return s
		}
	}
	panic(c.Refuse(name, "one text in quotes"))
}

// Strings returns the elements of an argument as text; NULL has none. Do not
// write to the slice.
func (c *Call) Strings(name string) []string { return value.AsStrings(c, c.Vector(name)) }

// Choice returns the option that an argument names, in full or by a unique
// prefix, as match.arg does. With no options given they are the default,
// c("a", "b"), of which a missing argument takes the first.
func (c *Call) Choice(name string, options ...string) string {
	if _, p := c.given(name); options == nil {
		for _, arg := range c.params.defaults[p]().(*ast.Call).Args {
			options = append(options, arg.Value.(*ast.String).Value)
		}
		if !c.Has(name) {
			return options[0]
		}
	}
	if v, ok := c.Arg(name).(*value.Character); ok && len(v.Data) > 1 &&
		(!c.Has(name) || slices.Equal(v.Data, options)) {
		return v.Data[0]
	}
	return Choose(name, c.String(name), options)
}

// Choose returns the option that choice names, in full or by a unique prefix.
// The error calls it by name.
func Choose(name, choice string, options []string) string {
	i := slices.Index(options, choice)
	if i < 0 && choice != "" {
		i = value.UniquePrefix(choice, options)
	}
	if i < 0 {
		shown := value.Map(options[:min(len(options), 100)], func(s string) string {
			return ast.QuoteString(value.Clip(s))
		})
		panic(value.Errorf("%s must be one of %s, not %q%s", name,
			strings.Join(shown, ", "), choice, suggest.Hint(choice, options)))
	}
	return options[i]
}

// Drop reads the argument drop of [ and its methods.
func (c *Call) Drop() value.Drop {
	switch {
	case !c.Has("drop"):
		return value.DropDefault
	case c.Bool("drop"):
		return value.DropTrue
	}
	return value.DropFalse
}

// Func returns an argument that is a function, or the name of one.
func (c *Call) Func(name string) value.Function {
	switch v := c.Arg(name).(type) {
	case value.Function:
		return v
	case *value.Character:
		if len(v.Data) == 1 {
			return c.Function(v.Data[0], c.frame.caller)
		}
	}
	// As in R, sapply(l, c) finds the function beside a variable c.
	if written, ok := c.Expr(name).(*ast.Name); ok {
		if fn := c.function(c.byName(c.frame.caller, written.Name), c.frame.caller); fn != nil {
			return fn
		}
	}
	panic(c.Refuse(name, "a function"))
}
