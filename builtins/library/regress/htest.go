package regress

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func htestBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:   "print.htest",
		Params: "x, digits = NULL",
		Lacks:  "prefix",
		Fn: func(c *eval.Call) value.Value {
			p := text.PrinterFor(c)
			printHTest(p, c.Arg("x"))
			if cv := value.Get(c.Arg("x"), "cv"); cv != value.Null {
				p.Printf("Critical values:\n")
				p.Methods.Print(cv)
			}
			fit.Print(c, &document.Document{Cautions: fit.CautionsOf(c.Arg("x"))})
			return c.Invisible(c.Arg("x"))
		},
	}}
}

// htest makes the result of a test. statistic and parameter are named numbers,
// and parameter may be nil. More fields that print are alternative, null.value,
// conf.int, estimate and cv, the critical values.
func htest(
	method, dataName string, statistic, parameter value.Value, p float64, more ...value.Field,
) *value.List {
	fields := append([]value.Field{
		value.F("statistic", statistic), value.F("parameter", parameter), value.F("p.value", value.Num(p)),
	}, more...)
	return value.Record(append(fields, value.F("method", value.Str(method)),
		value.F("data.name", value.Str(dataName)))...).Classed("htest")
}

// printHTest prints what R prints of a test.
func printHTest(p *format.Printer, x value.Value) {
	texts := func(name string) []string { return value.AsStrings(p.Host, value.Get(x, name)) }
	p.Printf("\n")
	for _, line := range wrapped(strings.Join(texts("method"), " "), p.Width) {
		p.Printf("\t%s\n", line)
	}
	p.Printf("\ndata:  %s\n", strings.Join(texts("data.name"), ""))
	p.Lines(wrapped(strings.Join(findings(p, x), ", "), p.Width))
	if alternative := texts("alternative"); len(alternative) > 0 {
		printAlternative(p, alternative[0], value.Get(x, "null.value"))
	}
	if interval := value.Get(x, "conf.int"); value.GetAttr(interval, "conf.level") != nil {
		level := scalar(p.Host, value.GetAttr(interval, "conf.level"), "conf.level")
		p.Printf("%s percent confidence interval:\n %s\n", value.NumberText(100*level, 7, p.Scipen),
			strings.Join(format.Numbers(value.AsFloats(p.Host, interval), p.Digits, p.Scipen), " "))
	}
	if estimate := value.Get(x, "estimate"); estimate != value.Null {
		p.Printf("sample estimates:\n")
		p.Print(estimate)
	}
	p.Printf("\n")
}

// findings writes the statistic, the parameters and the p-value, each as name = number.
func findings(p *format.Printer, x value.Value) (parts []string) {
	style := p.Style()
	style.Digits = max(1, p.Digits-2)
	for _, name := range []string{"statistic", "parameter"} {
		v := value.AsVector(value.Get(x, name))
		names := make([]string, v.Len())
		copy(names, value.Names(v))
		for i, cell := range p.Elements(v, style) {
			parts = append(parts, names[i]+" = "+cell)
		}
	}
	for _, cell := range text.PValues(p.Host, value.AsFloats(p.Host, value.Get(x, "p.value")),
		max(1, p.Digits-3), text.Epsilon, p.Scipen) {
		if !strings.HasPrefix(cell, "<") {
			cell = "= " + cell
		}
		parts = append(parts, "p-value "+cell)
	}
	return parts
}

func printAlternative(p *format.Printer, alternative string, null value.Value) {
	relation := map[string]string{
		"two.sided": "not equal to",
		"less":      "less than",
		"greater":   "greater than",
	}[alternative]
	if null.Len() == 1 {
		p.Printf("alternative hypothesis: true %s is %s %s\n", strings.Join(value.Names(null), ""), relation,
			value.NumberText(scalar(p.Host, null, "null.value"), 7, p.Scipen))
		return
	}
	p.Printf("alternative hypothesis: %s\n", alternative)
	if null != value.Null {
		p.Printf("null values:\n")
		p.Print(null)
	}
}

// wrapped breaks text between words into lines shorter than nine tenths of width.
func wrapped(s string, width int) []string {
	lines := []string{""}
	for i, word := range strings.Fields(s) {
		switch last := &lines[len(lines)-1]; {
		case i == 0:
			*last = word
		case 10*(format.Width(*last)+1+format.Width(word)) < 9*width:
			*last += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}
