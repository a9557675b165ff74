// Package paper lays results out for a paper. Its tables know no family: they take
// whatever is registered with package fit, and any class with coef and vcov.
//
//	etable.go       that builtin; media.go has the kinds of file
//	beside.go       fits side by side; terms.go has their rows
//	labels.go       the argument labels; selection.go has keep and drop
//	single.go       one data frame, matrix or test; several.go has more of them
//	describe.go     describe and correlations
//	report.go       report: numbered tables, in a file; figures.go has its charts
//	study.go        the whole analysis of a fit; study_ardl.go and study_panel.go have their sentences,
//	                study_inputs.go has the series, and report.tsl in the standard library computes the parts
package paper

import (
	"cmp"
	_ "embed"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("etable", etable),
		args.Func("report", report),
		args.Func("describe", describe),
		args.Func("correlations", correlations),
		{Name: "print.etable", Params: "x", Fn: printText},
	}
	return pages.Attach(help, append(functions, fit.Class[correlated]()...)...)
}

func printText(c *eval.Call) value.Value {
	c.Print(strings.Join(c.Strings("x"), "\n") + "\n")
	return c.Invisible(c.Arg("x"))
}

type etableArgs struct {
	Results args.Arg `arg:"..."`
	Type    *string  `arg:"type = NULL" of:"text markdown latex html csv docx xlsx"`
	File    *string  `arg:"file = NULL"`
	Digits  int      `arg:"digits = 3" min:"0" max:"15"`
	Stars   bool     `arg:"stars = TRUE"`
	fit.Captioned
	Labels    labels   `arg:"labels = NULL"`
	Keep      []string `arg:"keep = NULL"`
	Drop      []string `arg:"drop = NULL"`
	Statistic string   `arg:"statistic = 'se'" of:"se t p ci"`
	Layout    string   `arg:"layout = 'below'" of:"below wide"`
	Notes     []string `arg:"notes = NULL"`
}

func etable(c *eval.Call, a etableArgs) value.Value {
	file := args.Or(a.File, "")
	medium := a.medium(file)
	doc := a.layOut(c)
	if !a.Stars {
		doc.Unstar()
	}
	doc.Note(a.Notes...)
	tables := doc.ForPaper()
	a.Apply(c, tables[0], medium)

	var text string
	switch medium {
	case "docx":
		var paper document.Paper
		paper.Add(tables...)
		writeBinary(c, file, func(w io.Writer) error { return paper.WriteDocx(c, w) })
		text = document.Render(c, "text", tables...)
	case "xlsx":
		writeBinary(c, file, func(w io.Writer) error { return document.WriteXlsx(c, w, tables...) })
		text = document.Render(c, "text", tables...)
	default:
		text = document.Render(c, medium, tables...)
		if file != "" && medium == "html" {
			text = document.HTMLPage(args.Or(a.Caption, "Table"), text)
		}
		if file != "" {
			writeText(c, file, text)
		}
	}
	result := value.Str(strings.TrimSuffix(text, "\n")).Classed("etable")
	if file == "" {
		return result
	}
	return c.Invisible(result)
}

func (a etableArgs) medium(file string) string {
	medium := args.Or(a.Type, cmp.Or(mediumOf(file), "text"))
	switch extension := strings.ToLower(filepath.Ext(file)); {
	case a.Type == nil && (extension == ".pdf" || extension == ".rtf" || extension == ".xls"):
		panic(value.Errorf("file cannot be a %s; write .docx for Word, .xlsx for Excel, or .tex for LaTeX",
			extension))
	case file == "" && (medium == "docx" || medium == "xlsx"):
		panic(value.Errorf(`type = %q needs a file, such as file = "table.%[1]s"`, medium))
	}
	return medium
}

// items lists what the dots hold, with a plain list of results opened up.
func items(c *eval.Call) []value.Field {
	var all []value.Field
	for _, arg := range c.DotFields() {
		list, isList := arg.Value.(*value.List)
		if !isList || value.IsObject(list) || value.Get(list, "coefficients") != value.Null {
			all = append(all, arg)
			continue
		}
		for _, item := range value.Fields(list) {
			all = append(all, value.F(strings.TrimSpace(arg.Name+" "+item.Name), item.Value))
		}
	}
	if len(all) == 0 {
		panic(value.Errorf("there is nothing to lay out; give one or more fits, or a data frame, " +
			"a matrix or a test"))
	}
	return all
}

func (a etableArgs) layOut(c *eval.Call) *document.Document {
	all := items(c)
	s := style{labels: a.Labels, statistic: a.Statistic, wide: a.Layout == "wide", digits: a.Digits}
	s.selection = selection{patterns("keep", a.Keep), patterns("drop", a.Drop)}
	if s.wide && s.statistic != "se" {
		panic(value.Errorf(`layout = "wide" has a column for the standard error, t and p; leave out statistic`))
	}
	doc := alone(c, all)
	if doc == nil && len(all) > 1 {
		doc = together(c, all)
	}
	switch {
	case doc == nil:
		doc = s.sideBySide(c, all)
	case s.wide || s.statistic != "se":
		panic(value.Errorf("statistic and layout are for the coefficients of fits; " +
			"leave them out for a test or a table"))
	case s.given():
		for _, t := range doc.Tables {
			s.rows(t)
		}
		if !slices.ContainsFunc(doc.Tables, func(t *document.Table) bool { return len(t.Rows) > 0 }) {
			value.Check(errNothingLeft)
		}
	}
	doc.Round(a.Digits)
	doc.Reword(s.text)
	return doc
}
