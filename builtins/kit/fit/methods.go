package fit

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// deriver collects the methods of one class.
type deriver struct {
	empty   func() record.Record
	class   string
	methods []*eval.Builtin
}

// method adds a method if the record has the interface I. Its first parameter is the result.
func method[I any](d *deriver, generic, first, rest string, fn func(*eval.Call, I) value.Value) {
	if _, ok := d.empty().(I); !ok {
		return
	}
	d.add(generic, first+rest, func(c *eval.Call) value.Value {
		r := d.empty()
		args.ReadRecord(args.Arg{Call: c, Name: first}, r)
		return fn(c, r.(I))
	})
}

func (d *deriver) add(generic, params string, fn func(*eval.Call) value.Value) {
	d.methods = append(d.methods, &eval.Builtin{Name: generic + "." + d.class, Params: params, Fn: fn})
}

func derive(empty func() record.Record) []*eval.Builtin {
	d := &deriver{empty: empty, class: empty().Class()[0]}
	method(d, "plot", "x", ", ...", func(c *eval.Call, r Charted) value.Value {
		return graphics.Draw(c, r.Chart(c))
	})
	if _, isFit := empty().(Fit); isFit {
		d.accessors()
		d.reports()
		return d.methods
	}
	method(d, "print", "x", ", digits = NULL", func(c *eval.Call, r Reporter) value.Value {
		return Show(c, r.Report(c))
	})
	method(d, "summary", "object", "", func(c *eval.Call, _ Reporter) value.Value { return c.Arg("object") })
	return d.methods
}

func (d *deriver) accessors() {
	method(d, "nobs", "object", "", func(_ *eval.Call, f Fit) value.Value { return value.Int(f.Nobs()) })
	if _, lacks := d.empty().(WithoutErrors); !lacks {
		method(d, "vcov", "object", "", func(_ *eval.Call, f Fit) value.Value {
			return PerBlock(f.Blocks(), Block.Vcov)
		})
		method(d, "confint", "object", ", parm, level = 0.95", func(c *eval.Call, f Fit) value.Value {
			return PerBlock(f.Blocks(), func(b Block) value.Value { return b.Confint(c) })
		})
	}
	method(d, "logLik", "object", "", func(_ *eval.Call, f Likelihood) value.Value {
		logLik, parameters := f.LogLik()
		return LogLik(logLik, parameters, likelihoodRows(f.(Fit)))
	})
	method(d, "deviance", "object", "", func(_ *eval.Call, f LeastSquares) value.Value {
		rss, _ := f.SumOfSquares()
		return value.Num(rss)
	})
	method(d, "sigma", "object", "", func(_ *eval.Call, f LeastSquares) value.Value {
		rss, df := f.SumOfSquares()
		return value.Num(math.Sqrt(rss / float64(df)))
	})
}

// reports adds print, summary, and print of a summary.
func (d *deriver) reports() {
	method(d, "print", "x", ", digits = NULL", func(c *eval.Call, f Fit) value.Value {
		return Show(c, Brief(c, f))
	})
	method(d, "summary", "object", "", func(c *eval.Call, f Fit) value.Value {
		fields := []value.Field{value.F("coefficients", PerBlock(f.Blocks(), Block.Table))}
		fields = append(fields, value.Fields(record.Encode(measuresOf(f)).(*value.List))...)
		return value.Record(append(fields, value.F("fit", c.Arg("object")))...).Classed("summary." + d.class)
	})
	d.add("print.summary", "x, digits = NULL, signif.stars = NULL", func(c *eval.Call) value.Value {
		r := d.empty()
		record.Into(c, summarized(c.Arg("x"), d.class), r)
		return Show(c, Report(c, r.(Fit)))
	})
}

// summarized returns the fit behind a summary: the summary itself
// if it is of the fit's class, and else its field fit.
func summarized(summary value.Value, class string) value.Value {
	if value.Inherits(summary, class) {
		return summary
	}
	return value.Get(summary, "fit")
}

// SummaryInPlace declares a summary that is the result itself under one more class.
func SummaryInPlace(class string) *eval.Builtin {
	return &eval.Builtin{Name: "summary." + class, Params: "object", Fn: func(c *eval.Call) value.Value {
		if c.Arg("object").Kind() != value.KindList {
			panic(c.Refuse("object", "a fitted model"))
		}
		return value.WithAttr(c.Arg("object"), "class", value.Strs("summary."+class, class))
	}}
}

// Show ends a print method. It prints a document with the cautions of the
// argument x, follows digits and signif.stars if they are declared, and returns x invisibly.
func Show(c *eval.Call, doc *document.Document) value.Value {
	if c.Declares("digits") && c.Opt("digits") != nil {
		doc.Round(c.Between("digits", 0, 22))
	}
	stars := value.AsBools(c, c.Option("show.signif.stars"))
	if !c.Flag("signif.stars", len(stars) == 0 || stars[0] != value.False) {
		doc.Unstar()
	}
	return ShowAsIs(c, doc)
}

// ShowAsIs is Show for a method that has rounded the document itself.
func ShowAsIs(c *eval.Call, doc *document.Document) value.Value {
	doc.Cautions = CautionsOf(c.Arg("x"))
	Print(c, doc)
	return c.Invisible(c.Arg("x"))
}

// Print writes a document to the console.
func Print(c *eval.Call, doc *document.Document) {
	c.Print(document.Render(c, "text", doc.ForConsole()...))
}
