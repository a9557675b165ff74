// Package paper binds etable, which lays results out for a paper.
//
//	etable.go   the builtin, the media, and how a family joins
//	fits.go     a fit as columns of terms, with facts at the foot
//	beside.go   fits side by side
//	numbers.go  decimals and stars
//	single.go   a data frame, a matrix or a test
//
// Any fit with coef and vcov methods works as it is. A family that wants more,
// such as a column for each quantile, blocks of rows or lines in the foot,
// exports its Layouts and is listed in the call of Builtins in package builtins:
//
//	func Tables() etable.Layouts {
//		return etable.Layouts{"qardl": {Columns: func(c *eval.Call, fit value.Value) []etable.Column {
//			return []etable.Column{{Head: "tau = 0.5", Terms: etable.Terms("Long run", names, coef, se, df), ...}}
//		}}}
//	}
package paper

import (
	"cmp"
	"io"
	"maps"
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Layout says how etable shows the results of one class. It has one of the two.
type Layout struct {
	// Columns gives a fit's columns, to stand beside those of other fits.
	Columns func(c *eval.Call, fit value.Value) []Column
	// Tables gives the tables of a result that stands alone, as it prints.
	Tables func(c *eval.Call, result value.Value) []*document.Table
}

// Layouts holds a Layout for each class of a family.
type Layouts map[string]Layout

func (l Layouts) of(x value.Value) Layout {
	for _, class := range value.OldClass(x) {
		if layout, ok := l[class]; ok {
			return layout
		}
	}
	return Layout{}
}

// Builtins declares the area, for the families that join it.
func Builtins(families ...Layouts) []*eval.Builtin {
	layouts := Layouts{"lm": {Columns: linearColumns}}
	for _, family := range families {
		maps.Copy(layouts, family)
	}
	return []*eval.Builtin{
		{
			Name: "etable", Params: "..., type = NULL, file = NULL, digits = 3, stars = TRUE, caption = NULL, label = NULL",
			Fn: func(c *eval.Call) value.Value { return etable(c, layouts) },
			Doc: "Sets fits side by side in a table for a paper, or lays out one data frame, matrix or test. " +
				"An argument's name heads its column; a list of fits works too. " +
				"`type` is \"text\", \"markdown\", \"latex\", \"html\" or \"csv\", and by default follows the extension of `file`. " +
				"`digits` counts decimals, `stars` marks 10, 5 and 1%, and `label` names the table for cross-references.",
			Value:   "One string that prints as itself; invisible if it went to `file`.",
			Example: "data(denmark)\netable(static = lm(LRM ~ LRY + IBO, denmark), dynamic = lm(LRM ~ L(LRM) + LRY + IBO, denmark))",
		},
		{Name: "print.etable", Params: "x", Fn: func(c *eval.Call) value.Value {
			c.Print(strings.Join(c.Strings("x"), "\n") + "\n")
			return c.Invisible(c.Arg("x"))
		}},
	}
}

var (
	media      = []string{"text", "markdown", "latex", "html", "csv"}
	extensions = map[string]string{".md": "markdown", ".markdown": "markdown", ".tex": "latex", ".html": "html", ".htm": "html", ".doc": "html", ".csv": "csv"}
)

func etable(c *eval.Call, layouts Layouts) value.Value {
	file := eval.Optional(c, "file", c.String, "")
	medium := mediumOf(c, file)
	caption, label := Caption(c, medium)
	s := style{digits: c.Between("digits", 0, 15), stars: c.Bool("stars")}
	tables := layOut(c, layouts, s)
	tables[0].Caption, tables[0].Label = caption, label
	text := document.Render(c, medium, tables...)
	if file != "" && medium == "html" {
		text = document.HTMLPage(cmp.Or(caption, "Table"), text)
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

// Caption reads the arguments caption and label of a table for a medium.
func Caption(c *eval.Call, medium string) (caption, label string) {
	caption, label = eval.Optional(c, "caption", c.String, ""), eval.Optional(c, "label", c.String, "")
	if label != "" && !document.ValidLabel(label) {
		panic(c.Refuse("label", `made of letters, digits and : . _ / + -, such as "tab:money"`))
	}
	if label != "" && (medium == "text" || medium == "csv") {
		c.Warnf("label has no effect in a table of type %q", medium)
	}
	return caption, label
}

func mediumOf(c *eval.Call, file string) string {
	extension := strings.ToLower(filepath.Ext(file))
	switch {
	case c.Opt("type") != nil:
		return c.Choice("type", media...)
	case extension == ".docx" || extension == ".xlsx" || extension == ".pdf" || extension == ".rtf":
		panic(value.Errorf("file cannot be a %s; write .html for Word, .csv for a spreadsheet, or .tex for LaTeX", extension))
	}
	return cmp.Or(extensions[extension], "text")
}

func layOut(c *eval.Call, layouts Layouts, s style) []*document.Table {
	var items []value.Field
	for _, arg := range c.DotFields() {
		if list, ok := arg.Value.(*value.List); ok && !value.IsObject(list) && value.Get(list, "coefficients") == value.Null {
			names := value.Names(list)
			for i, item := range list.Data {
				name := arg.Name
				if names != nil {
					name = strings.TrimSpace(name + " " + names[i])
				}
				items = append(items, value.F(name, item))
			}
		} else {
			items = append(items, arg)
		}
	}
	if len(items) == 0 {
		panic(value.Errorf("there is nothing to lay out; give one or more fits, or a data frame, a matrix or a test"))
	}
	if len(items) == 1 {
		if tables := alone(c, layouts, items[0].Value, s); tables != nil {
			return tables
		}
	}
	return []*document.Table{sideBySide(c, layouts, items, s)}
}
