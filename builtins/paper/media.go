package paper

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var extensions = map[string]string{
	".md":       "markdown",
	".markdown": "markdown",
	".tex":      "latex",
	".html":     "html",
	".htm":      "html",
	".doc":      "html",
	".csv":      "csv",
	".docx":     "docx",
	".xlsx":     "xlsx",
}

// mediumOf is the one that a file's extension names, or empty.
func mediumOf(file string) string { return extensions[strings.ToLower(filepath.Ext(file))] }

// writeText writes a whole file, or leaves the old one as it is.
func writeText(c *eval.Call, file, text string) {
	value.Check(c.Files().WriteFile(file, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}))
}

// writeBinary is writeText for a file that is made by a function.
func writeBinary(c *eval.Call, file string, write func(io.Writer) error) {
	var whole strings.Builder
	value.Check(write(&whole))
	writeText(c, file, whole.String())
}
