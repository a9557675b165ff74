package regress

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func anovaBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "anova", Params: `object, ..., test = "F"`, Lacks: "scale", Generic: true, Fn: anova,
			Doc: "Tests the terms of an `lm` in their order, or each of several nested fits against the " +
				"one before, by F.",
			Example: exampleFit + "anova(lm(LRM ~ LRY, data = denmark), fit)"},
		{Name: "print.anova", Params: "x, digits = NULL, signif.stars = NULL", Fn: printAnova},
	}
}

func anova(c *eval.Call) value.Value {
	c.Choice("test", "F")
	others, _ := c.Dots()
	fits := value.Map(append([]value.Value{c.Arg("object")}, others...), func(fit value.Value) *linear {
		return linearOf(c, fit)
	})
	if len(fits) == 1 {
		return sequentialAnova(c, Restore(c, fits[0].fit))
	}
	return nestedAnova(c, fits)
}

func anovaTable(table *value.List, heading string) value.Value {
	return table.Classed("anova", "data.frame").With("heading",
		value.Strs("Analysis of Variance Table\n", heading))
}

func sequentialAnova(c *eval.Call, r *Regression) value.Value {
	var labels []string
	var df, squares []float64
	last := 0
	for i, j := range r.Kept {
		term := r.Design.Assign[j]
		if term == 0 {
			continue
		}
		if term != last {
			labels = append(labels, r.Frame.Terms.Label(r.Frame.Terms.Terms[term-1]))
			df = append(df, 0)
			squares = append(squares, 0)
		}
		last = term
		df[len(df)-1]++
		squares[len(df)-1] += r.Effects[i] * r.Effects[i]
	}
	labels = append(labels, "Residuals")
	df = append(df, float64(r.DFResidual))
	squares = append(squares, r.RSS)
	n := len(df)
	means := make([]float64, n)
	f := make([]float64, n)
	p := make([]float64, n)
	for i := range n {
		means[i] = squares[i] / df[i]
		f[i], p[i] = inference.FTest(squares[i], df[i], r.RSS/df[n-1], df[n-1])
	}
	f[n-1], p[n-1] = value.NAReal, value.NAReal
	table := value.FrameOf(value.F("Df", value.Coerce(c, value.New(df), value.KindInteger)),
		value.F("Sum Sq", value.New(squares)),
		value.F("Mean Sq", value.New(means)), value.F("F value", value.New(f)), value.F("Pr(>F)", value.New(p)))
	return anovaTable(table.With("row.names", value.New(labels)),
		"Response: "+ast.Deparse(r.Frame.Terms.Variables[0]))
}

func nestedAnova(c *eval.Call, fits []*linear) value.Value {
	n := len(fits)
	missing := func() []float64 { return slices.Repeat([]float64{value.NAReal}, n) }
	residualDF := missing()
	rss := missing()
	df := missing()
	squares := missing()
	f := missing()
	p := missing()
	largest := slices.MinFunc(fits, func(a, b *linear) int { return a.df - b.df })
	numbers := format.PadAll(value.Numbered(n), 0, format.Right)
	models := make([]string, n)
	var response ast.Expr
	for i, l := range fits {
		terms := formula.StoredFrame(value.Get(l.fit, "model"))
		models[i] = fmt.Sprintf("Model %s: %s", numbers[i],
			strings.Join(value.DeparseLines(c, terms.Formula.Expr, 60), "\n"))
		residualDF[i], rss[i] = float64(l.df), l.rss()
		switch {
		case i == 0:
			response = terms.Terms.Variables[0]
			continue
		case !ast.Equal(response, terms.Terms.Variables[0]):
			panic(value.Errorf("model %d has another response than model 1, so they cannot be compared", i+1))
		case len(l.residuals) != len(fits[0].residuals):
			panic(value.Errorf("model %d has %d rows and model 1 has %d; "+
				"fit both to the same rows, with subset", i+1, len(l.residuals), len(fits[0].residuals)))
		}
		df[i], squares[i] = residualDF[i-1]-residualDF[i], rss[i-1]-rss[i]
		if df[i] != 0 && !(squares[i]*df[i] < 0) {
			f[i], p[i] = inference.FTest(squares[i], df[i], largest.variance(), float64(largest.df))
			f[i] = math.Abs(f[i])
		}
	}
	return anovaTable(value.FrameOf(value.F("Res.Df", value.New(residualDF)),
		value.F("RSS", value.New(rss)), value.F("Df", value.New(df)),
		value.F("Sum of Sq", value.New(squares)), value.F("F", value.New(f)),
		value.F("Pr(>F)", value.New(p))), strings.Join(models, "\n"))
}

func printAnova(c *eval.Call) value.Value {
	x := c.Arg("x")
	p := text.NewPrinter(c.Thread)
	if !value.IsFrame(x) {
		panic(c.Refuse("x", "a result of anova()"))
	}
	p.Digits = text.Digits(c, max(3, p.Digits-2))
	if heading := value.GetAttr(x, "heading"); heading != nil {
		p.Lines(value.AsStrings(c, heading))
	}
	table := frameTable(c, x)
	style := CoefStyle{hasP: hasPValues(table), Stars: starsOf(c), Legend: true}
	for j, label := range value.ColNames(table) {
		switch {
		case label == "F" || label == "Chisq" || strings.HasSuffix(label, " value"):
			style.statistics = append(style.statistics, j)
		case !strings.HasSuffix(label, "Df") && (!style.hasP || j < x.Len()-1):
			style.zapped = append(style.zapped, j)
		}
	}
	style.Print(c.Thread, p, table)
	return c.Invisible(x)
}
