package text

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

const printParams = "x, digits = NULL, quote = TRUE, na.print = NULL, print.gap = NULL, right = FALSE, " +
	"max = NULL, width = NULL, row.names"

func printBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "print",
			Params:  printParams,
			Lacks:   "useSource",
			Generic: true,
			Fn:      printing((*format.Printer).Print),
			Doc: "Prints a value, and returns it invisibly. Numbers show at least `digits` significant " +
				"digits. As in R, `row.names` matters only to a data frame.",
			Example: "print(pi, digits = 3)\nprint(c(\"a\", \"b\"), quote = FALSE)",
		},
		{
			Name:   "print.factor",
			Params: "x, quote = FALSE, max.levels = NULL, width = NULL, digits = NULL",
			Fn:     printFactor,
		},
		{
			Name: "print.table",
			Params: `x, digits = NULL, quote = FALSE, na.print = "", zero.print = "0", ` +
				`right = FALSE, row.names`,
			Lacks: "justify",
			Fn:    printTable,
		},
		{
			Name: "print.data.frame",
			Params: "x, ..., digits = NULL, quote = FALSE, right = TRUE, row.names = TRUE, max = NULL, " +
				"na.print = NULL, print.gap = NULL, width = NULL",
			Fn:      printFrame,
			Doc:     "Prints a data frame. `row.names` is `FALSE` for none, or other labels.",
			Example: "print(data.frame(lag = 1:2, aic = c(-3.21, -3.4)), row.names = FALSE)",
		},
		{Name: "print.Date", Params: "x, max = NULL, digits = NULL, quote = TRUE", Fn: printing(printDates)},
		{
			Name:   "print.formula",
			Params: "x, showEnv = FALSE",
			Lacks:  "showEnv",
			Fn:     printing(func(p *format.Printer, x value.Value) { p.Print(value.WithAttrs(x, nil)) }),
		},
		{Name: "print.noquote", Params: "x, right = FALSE, ...", Fn: printNoQuote},
		{Name: "print.AsIs", Params: "x, ...", Fn: func(c *eval.Call) value.Value {
			c.ApplyWithDots(c.Builtin("print"), withoutClass(c.Arg("x"), "AsIs"))
			return c.Invisible(c.Arg("x"))
		}},
		{Name: "noquote", Params: "obj", Lacks: "right", Fn: noQuote,
			Doc: "Marks text to be printed without quotes.", Example: `noquote(c("0.05", "***"))`},
	}
}

// NewPrinter returns a printer to the thread's output, under its options.
func NewPrinter(t *eval.Thread) *format.Printer {
	p := &format.Printer{Host: t, Out: t.Out(), Options: format.Options{
		Digits:   t.IntOption("digits"),
		Scipen:   t.Scipen(),
		Width:    t.IntOption("width"),
		MaxPrint: t.IntOption("max.print"),
	}}
	p.Methods = &methods{t, p}
	return p
}

// Print prints v as print(v, digits = digits) does, by its method if it has one.
func Print(t *eval.Thread, v value.Value, digits int) {
	p := NewPrinter(t)
	p.Digits = digits
	p.Methods.Print(v)
}

// methods dispatches for a printer. The digits reach a method as the option,
// since not every method has the argument.
type methods struct {
	t *eval.Thread
	p *format.Printer
}

func (m *methods) call(generic string, v value.Value) value.Value {
	if m.p.Digits != m.t.IntOption("digits") {
		defer m.t.SetOption("digits", m.t.Option("digits"))
		m.t.SetOption("digits", value.Int(m.p.Digits))
	}
	return m.t.Invoke(generic, v)
}

func (m *methods) Print(v value.Value)              { m.call("print", v) }
func (m *methods) Format(v value.Value) value.Value { return m.call("format", v) }

// maxDigits is the most significant digits that may be asked for.
const maxDigits = 22

// Digits returns the argument digits, or fallback if it is NULL or not declared.
func Digits(c *eval.Call, fallback int) int {
	if !given(c, "digits") {
		return fallback
	}
	return within(c, "digits", 0, maxDigits)
}

func given(c *eval.Call, name string) bool { return c.Declares(name) && c.Opt(name) != nil }

// within returns a numeric argument, cut to a whole number, that must lie in a range.
func within(c *eval.Call, name string, least, most int) int {
	x := c.Float(name)
	if x < float64(least) || x >= float64(most)+1 {
		panic(value.Errorf("%s must be from %d to %d, not %v", name, least, most, x))
	}
	return int(x)
}

// PrinterFor is NewPrinter, changed by those of print's arguments that c declares.
func PrinterFor(c *eval.Call) *format.Printer {
	p := NewPrinter(c.Thread)
	p.Digits = Digits(c, p.Digits)
	p.NoQuote = given(c, "quote") && !c.Bool("quote")
	p.Right = given(c, "right") && c.Bool("right")
	if given(c, "na.print") {
		p.NAPrint = new(c.String("na.print"))
	}
	if given(c, "print.gap") {
		p.Gap = within(c, "print.gap", 0, 1024) - 1
	}
	if given(c, "max") {
		p.MaxPrint = int(min(max(c.Float("max"), 0), value.MaxLength-1))
	}
	if given(c, "width") {
		p.Width = within(c, "width", 10, 10000)
	}
	return p
}

func printing(show func(*format.Printer, value.Value)) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		show(PrinterFor(c), c.Arg("x"))
		return c.Invisible(c.Arg("x"))
	}
}

func printFactor(c *eval.Call) value.Value {
	x, maxLevels := c.Arg("x"), -1
	if !value.IsFactor(x) {
		panic(c.Refuse("x", "a factor made by factor()"))
	}
	if given(c, "max.levels") {
		maxLevels = c.AtLeast("max.levels", 0)
	}
	PrinterFor(c).Factor(x, maxLevels)
	return c.Invisible(x)
}

func printTable(c *eval.Call) value.Value {
	PrinterFor(c).Table(c.Vector("x"), c.String("zero.print"))
	return c.Invisible(c.Arg("x"))
}

func frameArg(c *eval.Call) *value.List {
	frame, ok := c.Arg("x").(*value.List)
	if !ok {
		panic(c.Refuse("x", "a data frame"))
	}
	return frame
}

func printFrame(c *eval.Call) value.Value {
	frame := frameArg(c)
	var labels []string
	switch rows := value.FrameRows(frame); {
	case c.Arg("row.names").Kind() == value.KindLogical:
		if !c.Bool("row.names") {
			labels = make([]string, rows)
		}
	case c.Arg("row.names").Len() == rows:
		labels = c.Strings("row.names")
	default:
		panic(c.Refuse("row.names", "TRUE, FALSE or a label for each row"))
	}
	PrinterFor(c).Frame(frame, labels)
	return c.Invisible(frame)
}

func printDates(p *format.Printer, x value.Value) {
	days := value.AsFloats(p.Host, x)
	n := min(len(days), p.MaxPrint)
	if len(days) == 0 {
		p.Printf("Date of length 0\n")
		return
	}
	texts := value.New(value.Map(days[:n], func(day float64) string { return format.Date(day, "%F") }))
	if names := value.Names(x); names != nil {
		texts.Named(names[:n]...)
	}
	p.Print(texts)
	if n < len(days) {
		p.Printf(" [ reached 'max' / getOption(\"max.print\") -- omitted %d entries ]\n", len(days)-n)
	}
}

func withoutClass(x value.Value, class string) value.Value {
	rest := slices.DeleteFunc(slices.Clone(value.OldClass(x)), func(c string) bool { return c == class })
	if len(rest) == 0 {
		return value.Without(x, "class")
	}
	return value.WithAttr(x, "class", value.New(rest))
}

func noQuote(c *eval.Call) value.Value {
	x := c.Arg("obj")
	if x == value.Null || value.Inherits(x, "noquote") {
		return x
	}
	return value.WithAttr(x, "class", value.New(append(slices.Clip(value.OldClass(x)), "noquote")))
}

func printNoQuote(c *eval.Call) value.Value {
	args := slices.DeleteFunc(c.DotFields(), func(f value.Field) bool { return f.Name == "quote" })
	args = append(args, value.F("x", withoutClass(c.Arg("x"), "noquote")), value.F("quote", value.Flag(false)))
	if c.Has("right") {
		args = append(args, value.F("right", c.Arg("right")))
	}
	c.ApplyNamed(c.Builtin("print"), args...)
	return c.Invisible(c.Arg("x"))
}
