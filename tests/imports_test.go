package tests

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/tsl-lang/tsl"

// importRules says, for the code below a folder, which of the module's folders
// it may import, and which other packages it may not.
var importRules = []struct {
	folder            string
	allowed, excluded []string
}{
	{"cmd/", []string{""}, nil},
	{"examples/", []string{"", "/models/"}, nil},
	{"lang/", []string{"/lang/", "/internal/work", "/internal/suggest",
		"/internal/sandbox", "/internal/kernel"}, []string{"gonum.org/"}},
	{"models/", []string{"/models/", "/internal/work", "/internal/dist", "/internal/kernel",
		"/internal/numeric", "/internal/linalg", "/internal/rng", "/internal/suggest"},
		[]string{"os", "log", "io/fs", "net", "gonum.org/v1/plot"}},
	{"builtins/families/", []string{"/builtins/kit/", "/builtins/library/", "/lang/", "/models/", "/internal/"},
		nil},
	{"builtins/kit/", []string{"/builtins/kit/", "/builtins/library/", "/lang/", "/models/", "/internal/"},
		nil},
	{"builtins/", []string{"/builtins/", "/lang/", "/models/", "/internal/", "/stdlib"},
		[]string{"gonum.org/v1/gonum/lapack", "gonum.org/v1/gonum/blas",
			"gonum.org/v1/gonum/optimize", "net", "os/exec"}},
}

func TestImportRules(t *testing.T) {
	checked := 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		path = filepath.ToSlash(path)
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, rule := range importRules {
			// A generator is a program of its own, and writes files.
			if !strings.HasPrefix(path, rule.folder) || rule.folder == "models/" && file.Name.Name == "main" {
				continue
			}
			checked++
			for _, spec := range file.Imports {
				imported := strings.Trim(spec.Path.Value, `"`)
				inner, ours := strings.CutPrefix(imported, module)
				within := func(prefix string) bool {
					return inner == prefix || prefix != "" && strings.HasPrefix(inner, prefix)
				}
				if ours && !slices.ContainsFunc(rule.allowed, within) ||
					!ours && slices.ContainsFunc(rule.excluded, within) {
					t.Errorf("%s may not import %s", path, imported)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}
