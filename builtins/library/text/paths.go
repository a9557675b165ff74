package text

import (
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func pathBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "file.path",
			Params:  `..., fsep = "/"`,
			Fn:      func(c *eval.Call) value.Value { return join(c, c.String("fsep"), true) },
			Doc:     "Joins folders and file names into paths.",
			Example: `file.path("out", "table.csv")`,
		},
		{
			Name:    "basename",
			Params:  "path",
			Fn:      eachPath(baseName),
			Doc:     "Takes the last part of each path.",
			Example: `basename("out/table.csv")`,
		},
		{
			Name:    "dirname",
			Params:  "path",
			Fn:      eachPath(folderName),
			Doc:     "Takes all but the last part of each path.",
			Example: `dirname("out/table.csv")`,
		},
	}
}

func eachPath(part func(string) string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		return mapText(c, value.New(onlyText(c, "path").Data), func(_ int, path string) string {
			return part(filepath.ToSlash(path))
		})
	}
}

func baseName(path string) string {
	path = strings.TrimRight(path, "/")
	return path[strings.LastIndexByte(path, '/')+1:]
}

func folderName(path string) string {
	trimmed := strings.TrimRight(path, "/")
	folder := strings.TrimRight(trimmed[:strings.LastIndexByte(trimmed, '/')+1], "/")
	switch {
	case folder != "" || path == "":
		return folder
	case path[0] == '/':
		return "/"
	}
	return "."
}
