package help

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
)

// wrap fills lines with words. The first line starts with lead, and the others with indent.
func wrap(words []string, lead, indent string, width int) string {
	var out strings.Builder
	line := lead
	for i, word := range words {
		switch {
		case i == 0:
		case utf8.RuneCountInString(line+word) >= width:
			out.WriteString(line + "\n")
			line = indent
		default:
			line += " "
		}
		line += word
	}
	return out.String() + line + "\n"
}

// summary is the first sentence of the help.
func summary(b *eval.Builtin) string {
	first, _, cut := strings.Cut(strings.Join(strings.Fields(b.Doc), " "), ". ")
	if cut {
		first += "."
	}
	return first
}

// usage is a call of name with the parameters of b, in pieces that a line may end after.
func usage(name string, b *eval.Builtin) []string {
	if b.Const != nil {
		return []string{name}
	}
	var pieces []string
	for _, param := range b.Definition().Params {
		if piece := param.Name; !b.Refuses(piece) {
			if param.Value != nil {
				piece += " = " + ast.Deparse(param.Value)
			}
			pieces = append(pieces, piece+",")
		}
	}
	if pieces == nil {
		pieces = []string{""}
	}
	pieces[0] = ast.QuoteName(name) + "(" + pieces[0]
	pieces[len(pieces)-1] = strings.TrimSuffix(pieces[len(pieces)-1], ",") + ")"
	return pieces
}

func methodsOf(library *eval.Library, b *eval.Builtin) []*eval.Builtin {
	return slices.DeleteFunc(library.Methods(b.Name), func(method *eval.Builtin) bool {
		return library.GenericOf(method.Name) != b.Name && !b.Generic || strings.HasSuffix(method.Name, ".test")
	})
}

// methodList gives the usage of each method that differs from the generic's, and the classes of the others.
func methodList(generic *eval.Builtin, methods []*eval.Builtin, width int) string {
	var own, classes []string
	for _, method := range methods {
		if method.Doc == "" && method.Params == generic.Params {
			classes = append(classes, strings.TrimPrefix(method.Name, generic.Name+"."))
		} else {
			own = append(own, wrap(usage(method.Name, method), "  ", "      ", width))
		}
	}
	text := ""
	if own != nil {
		text += "\nMethods, each with its own help:\n" + strings.Join(own, "")
	}
	if classes != nil {
		text += "\nIt has methods for:\n" + wrap(classes, "  ", "  ", width)
	}
	return text
}

func indented(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") + "\n" }

// argumentList sets each explanation beside its names, or below them if they are long.
func argumentList(arguments []pages.Argument, width int) string {
	const column = 16
	indent := strings.Repeat(" ", column)
	var out strings.Builder
	for _, argument := range arguments {
		lead := "  " + strings.Join(argument.Names, ", ")
		if len(lead) >= column {
			out.WriteString(lead + "\n")
			lead = ""
		}
		out.WriteString(wrap(strings.Fields(argument.Text), lead+indent[len(lead):], indent, width))
	}
	return out.String()
}

func page(library *eval.Library, b *eval.Builtin, width int) string {
	var out strings.Builder
	out.WriteString(wrap(usage(b.Name, b), "", "    ", width))
	for paragraph := range strings.SplitSeq(b.Doc, "\n\n") {
		out.WriteString("\n" + wrap(strings.Fields(paragraph), "", "", width))
	}
	long := pages.Of(b)
	if len(long.Arguments) > 0 {
		out.WriteString("\nArguments:\n" + argumentList(long.Arguments, width))
	}
	section := func(title, text string) {
		if text != "" {
			out.WriteString("\n" + title + ":\n" + wrap(strings.Fields(text), "  ", "  ", width))
		}
	}
	section("Result", long.Result)
	section("Method", long.Method)
	section("See also", long.SeeAlso)
	if methods := methodsOf(library, b); len(methods) > 0 {
		out.WriteString(methodList(b, methods, width))
	}
	if b.Example != "" {
		out.WriteString("\nExample:\n" + indented(b.Example))
	}
	return out.String()
}
