package help

import (
	"slices"
	"strings"
	"unicode/utf8"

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

func indented(text string) string { return "  " + strings.ReplaceAll(text, "\n", "\n  ") + "\n" }

func page(library *eval.Library, b *eval.Builtin, width int) string {
	var out strings.Builder
	out.WriteString(wrap(usage(b.Name, b), "", "    ", width))
	for paragraph := range strings.SplitSeq(b.Doc, "\n\n") {
		out.WriteString("\n" + wrap(strings.Fields(paragraph), "", "", width))
	}
	if b.Value != "" {
		out.WriteString("\nResult:\n" + wrap(strings.Fields(b.Value), "  ", "  ", width))
	}
	if methods := methodsOf(library, b); len(methods) > 0 {
		out.WriteString("\nMethods, each with its own help:\n")
		for _, method := range methods {
			out.WriteString(wrap(usage(method.Name, method), "  ", "      ", width))
		}
	}
	if b.Example != "" {
		out.WriteString("\nExample:\n" + indented(b.Example))
	}
	return out.String()
}

// Reference writes the usage and the help of every builtin as Markdown.
func Reference(library *eval.Library) string {
	var out strings.Builder
	out.WriteString("# Function reference\n\n<!-- Generated from the declarations: go test . -run TestReference -update -->\n\n" +
		"`?name` shows the same with an example. A function that R has behaves as R's does, and refuses by name any argument that is not listed.\n")
	cell := strings.NewReplacer("|", `\|`, "<", "&lt;", "*", `\*`, "$", `\$`, "_", `\_`, "[", `\[`)
	row := func(b *eval.Builtin) {
		doc := b.Doc
		if b.Value != "" {
			doc += " Result: " + b.Value
		}
		out.WriteString("| `` " + strings.ReplaceAll(strings.Join(usage(b.Name, b), " "), "|", `\|`) + " `` | " + cell.Replace(strings.Join(strings.Fields(doc), " ")) + " |\n")
	}
	for _, area := range library.Areas() {
		out.WriteString("\n## " + area.Title + "\n\n| Usage | Does |\n|---|---|\n")
		for _, b := range area.Builtins {
			if isMethod := library.GenericOf(b.Name) != ""; !library.IsHidden(b.Name) || isMethod && b.Doc != "" && len(usage("", b)) > 2 {
				row(b)
			}
		}
	}
	return out.String()
}
