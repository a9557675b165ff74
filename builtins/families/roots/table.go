package roots

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/unitroot"
)

const tableClass = "unitroots"

// formNames names a series after 0, 1 and 2 differences.
var formNames = []string{"level", "diff", "diff2"}

// rootTable has a row for each variable, form and test, in that order.
type rootTable struct {
	Variable   []string    `field:"variable"`
	Form       []string    `field:"form" len:"variable"`
	Test       []string    `field:"test" len:"variable"`
	Statistic  []float64   `field:"statistic" len:"variable"`
	P          []float64   `field:"p.value" len:"variable"`
	Lags       []float64   `field:"lags" len:"variable"`
	Breakpoint value.Value `field:"breakpoint,omit"`
	Conclusion []string    `field:"conclusion" len:"variable"`
	About      survey      `field:"survey,attr"`
}

// survey is what the table shows beside the columns.
type survey struct {
	Title     string     `field:"title"`
	Notes     []string   `field:"notes,omit"` // after the key of the stars
	Tests     []string   `field:"tests"`
	Forms     int        `field:"forms"`
	Variables []variable `field:"variables"`
	Breaks    []string   `field:"breaks,omit"` // for each row, the label of its break, or ""
}

// variable is one of those that were tested.
type variable struct {
	Name  string `field:"name"`
	Trend bool   `field:"trend"`
	// Safe says that it is I(0), stationary in first differences, or an exact line such as a column of years.
	Safe bool `field:"safe"`
	// Values and their times are what the chart draws.
	Values []float64   `field:"values,omit"`
	When   value.Value `field:"when,omit"`
}

// Class implements record.Record.
func (*rootTable) Class() []string { return []string{tableClass, "data.frame"} }

// Origin implements record.Record.
func (*rootTable) Origin() string { return "a whole result of unitroots()" }

// add appends the rows of one variable, with the conclusion that its findings give.
func (t *rootTable) add(v variable, findings []unitroot.Finding) {
	order := unitroot.Conclude(findings)
	stationary, of := unitroot.Votes(findings, 1)
	isLine := !slices.ContainsFunc(findings, func(f unitroot.Finding) bool { return !math.IsNaN(f.P) })
	v.Safe = order == unitroot.Integrated0 || 2*stationary > of || isLine
	t.About.Variables = append(t.About.Variables, v)
	for _, f := range findings {
		t.Variable = append(t.Variable, v.Name)
		t.Form = append(t.Form, formNames[f.Differences])
		t.Test = append(t.Test, string(f.Procedure.Method))
		t.Statistic = append(t.Statistic, f.Statistic)
		t.P = append(t.P, f.P)
		lags := float64(f.Lags)
		if math.IsNaN(f.Statistic) {
			lags = math.NaN()
		}
		t.Lags = append(t.Lags, lags)
		t.Conclusion = append(t.Conclusion, string(order))
	}
}

// Open implements record.Opener. The rows must be the ones that About describes.
func (t *rootTable) Open(r record.Reader) {
	a := t.About
	r.Need(a.Forms >= 1 && a.Forms <= len(formNames) && len(a.Tests) > 0 && len(a.Variables) > 0, "survey")
	r.Need(len(t.Variable) == len(a.Variables)*a.Forms*len(a.Tests), "variable")
	r.Need(a.Breaks == nil || len(a.Breaks) == len(t.Variable), "survey")
	for i := range t.Variable {
		form := i / len(a.Tests)
		inPlace := t.Test[i] == a.Tests[i%len(a.Tests)] && t.Form[i] == formNames[form%a.Forms]
		r.Need(inPlace && t.Variable[i] == a.Variables[form/a.Forms].Name, "variable")
	}
}

// Tests implements fit.Tested.
func (t *rootTable) Tests() []fit.Test {
	tests := make([]fit.Test, len(t.Variable))
	for i := range tests {
		method := t.Variable[i] + " " + t.Form[i] + " " + t.Test[i]
		tests[i] = fit.Test{Method: method, Statistic: t.Statistic[i], P: t.P[i], Parameter: t.Lags[i]}
	}
	return tests
}

// tableMethods returns those of the class. Once a user has cut or reordered a table, it is a plain data frame.
func tableMethods() []*eval.Builtin {
	pick := &eval.Builtin{
		Name:   "[." + tableClass,
		Params: "x, ...",
		Lazy:   true,
		Fn: func(c *eval.Call) value.Value {
			return plain(c.NextMethod())
		},
	}
	return fit.Class[rootTable](pick, args.Func("print."+tableClass, printTable),
		args.Func("plot."+tableClass, plotTable))
}

func plain(x value.Value) value.Value {
	if !value.Inherits(x, tableClass) {
		return x
	}
	classes := slices.DeleteFunc(slices.Clone(value.OldClass(x)), func(name string) bool {
		return name == tableClass
	})
	return value.WithAttr(value.Without(x, "survey", "cautions"), "class", value.Strs(classes...))
}

// whole decodes x, or gives nil if it is no longer the table that was made.
func whole(c *eval.Call, x value.Value) (t *rootTable) {
	_ = c.Try(func() { t = record.Decode[rootTable](c, x) })
	return t
}

type methodArgs struct {
	X    args.Arg `arg:"x"`
	More args.Arg `arg:"..."`
}

func printTable(c *eval.Call, a methodArgs) value.Value {
	if t := whole(c, a.X.Value()); t != nil && len(c.EachDot()) == 0 {
		return fit.Show(c, t.Report(c))
	}
	c.ApplyWithDots(c.Builtin("print"), plain(a.X.Value()))
	return c.Invisible(a.X.Value())
}

func plotTable(c *eval.Call, a methodArgs) value.Value {
	if t := whole(c, a.X.Value()); t != nil {
		return graphics.Draw(c, t.Chart(c))
	}
	return c.NextMethod()
}
