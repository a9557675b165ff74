// Package help declares ?, ?? and example, and writes the function reference.
// All of it comes from the declarations of the builtins.
package help

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	help := &eval.Builtin{Name: "help", Params: "topic, package", Lazy: true, Fn: show, Example: "?lag",
		Doc: "Shows the usage, the result and an example of a function. " +
			"With no name it lists the topics, or what tsl has of a package."}
	search := &eval.Builtin{Name: "help.search", Params: "pattern", Lazy: true, Fn: find, Example: "??quantile",
		Doc: "Lists the functions whose name or help holds a word."}
	return []*eval.Builtin{help, help.Alias("?"), search, search.Alias("??"),
		{
			Name:    "example",
			Params:  "topic",
			Lazy:    true,
			Fn:      example,
			Example: "example(rev)",
			Doc:     "Runs the example of a function.",
		},
	}
}

// topic reads an argument written as a name, a text, a call or pkg::name.
func topic(c *eval.Call, param string) string {
	e := c.Expr(param)
	if call, ok := e.(*ast.Call); ok {
		e = call.Fn
		if call.Callee() == "::" {
			e = call.Args[len(call.Args)-1].Value
		}
	}
	if name, ok := e.(*ast.Name); ok {
		return name.Name
	}
	return c.String(param)
}

func lookup(c *eval.Call, name string) *eval.Builtin {
	library := c.Config().Library
	if b := library.Lookup(name); b != nil {
		return b
	} else if b, ok := c.Lookup(name, nil).(*eval.Builtin); ok {
		return b
	} else if reason := library.Absent(name); reason != "" {
		panic(value.Errorf("no function %q; %s", name, reason))
	}
	hint := suggest.Hint(name, library.Names())
	if hint == "" {
		hint = "; search with ??" + ast.QuoteName(name)
	}
	panic(value.Errorf("no help for %q%s", name, hint))
}

// listed gives the builtins of an area that a user calls by name.
func listed(library *eval.Library, area eval.Area) []*eval.Builtin {
	return slices.DeleteFunc(slices.Clone(area.Builtins), func(b *eval.Builtin) bool {
		return library.IsHidden(b.Name)
	})
}

func show(c *eval.Call) value.Value {
	library := c.Config().Library
	width := min(c.IntOption("width"), 100)
	if c.Has("topic") {
		c.Print(page(library, lookup(c, topic(c, "topic")), width))
		return nil
	}
	if c.Has("package") {
		showPackage(c, topic(c, "package"), width)
		return nil
	}
	for _, area := range library.Areas() {
		names := value.Map(listed(library, area), func(b *eval.Builtin) string { return b.Name })
		c.Print(area.Title + "\n" + wrap(names, "  ", "  ", width) + "\n")
	}
	c.Print("?name shows a function's help, ??word searches it, and example(name) runs its example.\n")
	return nil
}

func showPackage(c *eval.Call, name string, width int) {
	functions := catalog.Functions(name)
	switch {
	case !catalog.Knows(name):
		panic(value.Errorf("the package %q is not part of tsl; "+
			"rownames(installed.packages()) lists those that are", name))
	case len(functions) == 0:
		c.Printf("tsl accepts library(%s); help() lists its functions by topic.\n", name)
	default:
		c.Print("Of " + name + ", tsl has:\n" + wrap(functions, "  ", "  ", width))
	}
}

func find(c *eval.Call) value.Value {
	word := strings.ToLower(topic(c, "pattern"))
	library := c.Config().Library
	width := c.IntOption("width")
	hits := 0
	for _, area := range library.Areas() {
		for _, b := range area.Builtins {
			long := pages.Of(b)
			text := strings.Join(slices.Concat([]string{b.Name}, strings.Fields(b.Doc),
				[]string{long.Method, long.Keywords}), " ")
			if b.Doc != "" && b.Name[0] != '.' && strings.Contains(strings.ToLower(text), word) {
				hits++
				c.Print(wrap(strings.Fields(summary(b)), b.Name+strings.Repeat(" ", max(18-len(b.Name), 1)),
					strings.Repeat(" ", 18), width))
			}
		}
	}
	if hits == 0 {
		c.Printf("No help holds %q; help() lists the topics.\n", word)
	}
	return nil
}

func example(c *eval.Call) value.Value {
	b := lookup(c, topic(c, "topic"))
	if generic := c.Config().Library.GenericOf(b.Name); generic != "" {
		b = lookup(c, generic)
	}
	for _, statement := range value.Must(parser.Parse("example("+b.Name+")", b.Example)).Statements {
		c.Print("> " + strings.ReplaceAll(b.Example[statement.Start:statement.End], "\n", "\n+ ") + "\n")
		if v, visible := c.Exec(statement.Expr); visible {
			c.Show(v, statement.Expr)
		}
	}
	return nil
}
