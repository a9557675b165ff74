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
			i, areas = len(areas), append(areas, eval.Area{Title: title})
		}
		areas[i].Builtins = append(slices.Clip(areas[i].Builtins), definitions("\n"+rest)...)
	}
	return areas
}

func definitions(text string) (list []*eval.Builtin) {
	for _, entry := range strings.Split(text, "\n\n#' ")[1:] {
		b, entry := &eval.Builtin{}, "#' "+entry
		for strings.HasPrefix(entry, "#") {
			var line string
			line, entry, _ = strings.Cut(entry, "\n")
			if doc, ok := strings.CutPrefix(line, "#' "); ok {
				b.Doc = strings.TrimSpace(b.Doc + " " + doc)
			} else if line == "#! generic" {
				b.Generic = true
			} else if lacks, ok := strings.CutPrefix(line, "#! lacks "); ok {
				b.Lacks = lacks
			} else {
				b.Example = strings.TrimSpace(b.Example + "\n" + strings.TrimPrefix(line, "#> "))
			}
		}
		b.Name, b.Source, _ = strings.Cut(entry, " <- ")
		b.Name = strings.Trim(b.Name, "`")
		list = append(list, b)
	}
	return list
}
