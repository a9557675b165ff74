// Package stdlib holds the part of tsl's library that is written in tsl.
//
// A file starts with "# Topic: " and a title of the help. Each definition in it
// starts a line with `name <- function`, and follows its help: lines of "#' "
// for the text, of "#> " for the example, and "#! generic" if users may write
// methods for it; "#! lacks " lists R's arguments that its dots must not take. A
// name that starts with a dot is a private helper. A definition
// is parsed when it is first used, and sees the builtins but no variable of the user.
package stdlib

import (
	"embed"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
)

//go:embed *.tsl
var files embed.FS

// AddTo adds each definition to the area of its topic.
func AddTo(areas []eval.Area) []eval.Area {
	entries, _ := files.ReadDir(".") // an embedded folder always reads
	for _, entry := range entries {
		text, _ := files.ReadFile(entry.Name())
		heading, rest, _ := strings.Cut(string(text), "\n")
		title := strings.TrimPrefix(heading, "# Topic: ")
		i := slices.IndexFunc(areas, func(a eval.Area) bool { return a.Title == title })
		if i < 0 {
			i = len(areas)
			areas = append(areas, eval.Area{Title: title})
		}
		areas[i].Builtins = append(slices.Clip(areas[i].Builtins), definitions(rest)...)
	}
	return areas
}

func definitions(text string) []*eval.Builtin {
	var list []*eval.Builtin
	_, text, _ = strings.Cut(text, "\n#' ")
	for entry := range strings.SplitSeq(text, "\n\n#' ") {
		list = append(list, definition(entry))
	}
	return list
}

// definition reads one function. The entry starts with the words of its first line of help.
func definition(entry string) *eval.Builtin {
	b := &eval.Builtin{}
	b.Doc, entry, _ = strings.Cut(entry, "\n")
	for strings.HasPrefix(entry, "#") {
		var line string
		line, entry, _ = strings.Cut(entry, "\n")
		if doc, ok := strings.CutPrefix(line, "#' "); ok {
			b.Doc += " " + doc
		} else if line == "#! generic" {
			b.Generic = true
		} else if lacks, ok := strings.CutPrefix(line, "#! lacks "); ok {
			b.Lacks = lacks
		} else if b.Example == "" {
			b.Example = strings.TrimPrefix(line, "#> ")
		} else {
			b.Example += "\n" + strings.TrimPrefix(line, "#> ")
		}
	}
	b.Name, b.Source, _ = strings.Cut(entry, " <- ")
	b.Name = strings.Trim(b.Name, "`")
	return b
}
