package script

import (
	"path/filepath"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
)

// IsDocument reports whether a file's name is that of R Markdown or Quarto.
func IsDocument(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".rmd" || extension == ".qmd"
}

var (
	openingFence = lazy.Regexp("^(```+) *\\{([A-Za-z0-9_]+)([ ,].*)?\\}$")
	evalInFence  = lazy.Regexp(`[ ,]eval *= *([^ ,]+)`)
	evalInOption = lazy.Regexp(`^#\| *eval *[:=] *([^ ,]+)`)
	quotedText   = lazy.Regexp(`"[^"]*"|'[^']*'`)
)

// A chunk is the code between two fences.
type chunk struct {
	fence      string
	isR        bool
	eval       string // its option as written, or ""
	first, end int    // its lines, from 0
}

// chunks gives a document with every line emptied that is not R code to run, so that lines keep their numbers.
func chunks(document string) string {
	lines := strings.Split(strings.TrimPrefix(document, "\ufeff"), "\n")
	code := make([]string, len(lines))
	for _, c := range findChunks(lines) {
		if !c.isR {
			continue
		}
		switch strings.ToLower(c.eval) {
		case "", "true", "t", "yes":
			copy(code[c.first:], lines[c.first:c.end])
		case "false", "f", "no":
		default:
			code[c.first-1] = `stop("the eval of a chunk must be TRUE or FALSE; ` +
				`put any other condition in an if")`
		}
	}
	return strings.Join(code, "\n")
}

func findChunks(lines []string) []*chunk {
	var all []*chunk
	var open *chunk
	for i, line := range lines {
		line = strings.TrimSpace(line)
		head := openingFence().FindStringSubmatch(line)
		switch {
		case head != nil && (open == nil || head[1] == open.fence): // this also ends a chunk that was left open
			open = &chunk{fence: head[1], isR: strings.EqualFold(head[2], "r"), first: i + 1, end: i + 1}
			if option := evalInFence().
				FindStringSubmatch(quotedText().ReplaceAllString(head[3], `""`)); option != nil {
				open.eval = option[1]
			}
			all = append(all, open)
		case open == nil:
		case strings.HasPrefix(line, open.fence) && strings.Trim(line, "`") == "":
			open = nil
		default:
			open.end = i + 1
			if option := evalInOption().FindStringSubmatch(line); option != nil {
				open.eval = option[1]
			}
		}
	}
	return all
}
