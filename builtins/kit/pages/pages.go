// Package pages gives builtins their help, from a text that is embedded beside their code.
//
// Each page starts with a line "== name", or "== name, other" if it serves
// several functions. Its purpose follows, and then sections whose titles start a line:
//
//	== longrun
//	Tabulates the long-run coefficients of a fit.
//	Arguments:
//	  fit: A fit from `ardl`.
//	  p, q: Several arguments may share an entry, and an entry may
//	    run on over lines that are indented further.
//	Result: The fields.
//	Method: A few lines, with the source.
//	See also: ardl, ectest
//	Keywords: words that ?? should find
//	Example:
//	  longrun(fit)
//
// The page "== *" explains arguments that several functions of the file have.
// A page needs an entry only where its function differs.
package pages

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
)

// Attach gives each builtin its page of text, if that has one, and returns the builtins.
// It panics on a page for no builtin.
func Attach(text string, builtins ...*eval.Builtin) []*eval.Builtin {
	shared := ""
	for page := range strings.SplitSeq(strings.TrimPrefix(text, "== "), "\n== ") {
		names, body, _ := strings.Cut(page, "\n")
		if names == "*" {
			shared = body
			continue
		}
		_, example, _ := strings.Cut(body, "\nExample:")
		example = strings.TrimSpace(strings.ReplaceAll(example, "\n  ", "\n"))
		pages := []string{body, shared}
		for name := range strings.SplitSeq(names, ", ") {
			i := slices.IndexFunc(builtins, func(b *eval.Builtin) bool { return b.Name == name })
			if i < 0 {
				panic("there is a page of help for " + name + ", but no such builtin")
			}
			b := builtins[i]
			b.Doc, _, _ = strings.Cut(body, "\nArguments:")
			b.Example = example
			b.Pages = pages
		}
	}
	return builtins
}

// Page is the help of one builtin beyond its purpose and its example.
type Page struct {
	Arguments                         []Argument // in the order of the parameters
	Result, Method, SeeAlso, Keywords string
}

// Argument explains one parameter, or several that share an entry. Text is empty if nothing does.
type Argument struct {
	Names []string
	Text  string
}

// Of reads the page of a builtin. One that has none has only its Result.
func Of(b *eval.Builtin) Page {
	if b.Pages == nil {
		return Page{Result: b.Value}
	}
	own := sections(b.Pages[0])
	page := Page{
		Result:   oneLine(own["Result"]),
		Method:   oneLine(own["Method"]),
		SeeAlso:  oneLine(own["See also"]),
		Keywords: oneLine(own["Keywords"]),
	}
	texts := arguments(sections(b.Pages[1])["Arguments"] + own["Arguments"])
	for _, param := range b.Definition().Params {
		text := texts[param.Name]
		last := len(page.Arguments) - 1
		switch {
		case b.Refuses(param.Name):
		case last >= 0 && text != "" && page.Arguments[last].Text == text:
			page.Arguments[last].Names = append(page.Arguments[last].Names, param.Name)
		default:
			page.Arguments = append(page.Arguments, Argument{[]string{param.Name}, text})
		}
	}
	return page
}

var titles = []string{"Arguments", "Result", "Method", "See also", "Keywords", "Example"}

// sections cuts a page at its titles.
func sections(page string) map[string]string {
	parts := map[string]string{}
	current := ""
	for line := range strings.Lines(page) {
		if title, rest, found := strings.Cut(line, ":"); found && slices.Contains(titles, title) {
			current, line = title, rest
		}
		parts[current] += line
	}
	return parts
}

// arguments reads the entries of a section. A later one for a name replaces an earlier one.
func arguments(section string) map[string]string {
	texts := map[string]string{}
	for entry := range strings.Lines(strings.ReplaceAll(section, "\n    ", " ")) {
		names, text, _ := strings.Cut(entry, ": ")
		for name := range strings.SplitSeq(names, ",") {
			texts[strings.TrimSpace(name)] = oneLine(text)
		}
	}
	return texts
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
