// Package paper lays results out for a paper. It knows no family: it takes
// whatever is registered with package fit, and any class with coef and vcov.
//
//	etable.go   the builtin, and the media
//	beside.go   fits side by side
//	single.go   a data frame, a matrix or a test
package paper

import (
	"cmp"
	_ "embed"
	"io"
	"path/filepath"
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
	return pages.Attach(help,
		args.Func("etable", etable),
		&eval.Builtin{Name: "print.etable", Params: "x", Fn: printText},
	)
}

func printText(c *eval.Call) value.Value {
	c.Print(strings.Join(c.Strings("x"), "\n") + "\n")
	return c.Invisible(c.Arg("x"))
}

type etableArgs struct {
	Results args.Arg `arg:"..."`
	Type    *string  `arg:"type = NULL" of:"text markdown latex html csv"`
	File    *string  `arg:"file = NULL"`
	Digits  int      `arg:"digits = 3" min:"0" max:"15"`
	Stars   bool     `arg:"stars = TRUE"`
	fit.Captioned
}

var extensions = map[string]string{
	".md": "markdown", ".markdown": "markdown", ".tex": "latex",
	".html": "html", ".htm": "html", ".doc": "html", ".csv": "csv",
}

func etable(c *eval.Call, a etableArgs) value.Value {
	file := args.Or(a.File, "")
	medium := a.medium(file)
	doc := layOut(c, a)
	if !a.Stars {
		doc.Unstar()
	}
	tables := doc.ForPaper()
	a.Apply(c, tables[0], medium)
	text := document.Render(c, medium, tables...)
	if file != "" && medium == "html" {
		text = document.HTMLPage(args.Or(a.Caption, "Table"), text)
	}
	result := value.Str(strings.TrimSuffix(text, "\n")).Classed("etable")
	if file == "" {
		return result
	}
	value.Check(c.Files().WriteFile(file, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}))
	return c.Invisible(result)
}

func (a etableArgs) medium(file string) string {
	extension := strings.ToLower(filepath.Ext(file))
	switch {
	case a.Type != nil:
		return *a.Type
	case extension == ".docx" || extension == ".xlsx" || extension == ".pdf" || extension == ".rtf":
		panic(value.Errorf("file cannot be a %s; write .html for Word, .csv for a spreadsheet, or .tex for LaTeX", extension))
	}
	return cmp.Or(extensions[extension], "text")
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
		panic(value.Errorf("there is nothing to lay out; give one or more fits, or a data frame, a matrix or a test"))
	}
	return all
}

func layOut(c *eval.Call, a etableArgs) *document.Document {
	all := items(c)
	doc := alone(c, all)
	if doc == nil {
		doc = sideBySide(c, all)
	}
	doc.Round(a.Digits)
	return doc
}
