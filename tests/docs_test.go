package tests

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/builtins/library/help"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md, and the output blocks of the manual")

func glob(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no %s: %v", pattern, err)
	}
	return paths
}

func TestExampleScripts(t *testing.T) {
	for _, path := range glob(t, "examples/*.tsl") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			mustRun(t, session(t, tsl.Options{}), path, readFile(t, path))
		})
	}
}

var (
	codeBlock  = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	localLink  = regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)
	inlineCode = regexp.MustCompile("`[^`\n]*`")
	ownPath    = regexp.MustCompile(`(?:\./|\b)(?:examples|cmd|scripts)/[\w./-]*\w`)
)

// TestManual runs the code blocks of each page in turn. A block marked r is a
// script, and one marked output is what the script before it prints. One marked
// go is a whole program, or else stands word for word in the source.
func TestManual(t *testing.T) {
	for _, path := range append(glob(t, "docs/*.md"), "README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			var out strings.Builder
			page := strings.ReplaceAll(readFile(t, path), "\r\n", "\n")
			in := session(t, tsl.Options{Stdout: &out})
			for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
				switch code := block[2]; block[1] {
				case "r":
					out.Reset()
					mustRun(t, in, path, code)
				case "output":
					if err := compareOutput(code, out.String()); err != nil && *update {
						page = strings.Replace(page, block[0], "```output\n"+out.String()+"```", 1)
						rewrite(t, path, page)
					} else if err != nil {
						t.Error(err)
					}
				case "go":
					checkGo(t, code)
				case "sh":
					for _, file := range ownPath.FindAllString(code, -1) {
						mustExist(t, strings.TrimSuffix(file, "/..."))
					}
				}
			}
			for _, link := range localLink.FindAllStringSubmatch(
				inlineCode.ReplaceAllString(codeBlock.ReplaceAllString(page, ""), ""), -1) {
				if strings.Contains(link[1], ".") && filepath.Base(path) != "reference.md" {
					mustExist(t, filepath.Join(filepath.Dir(path), link[1]))
				}
			}
		})
	}
}

func rewrite(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func mustExist(t *testing.T, path string) {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		t.Error(err)
	}
}

func checkGo(t *testing.T, code string) {
	if strings.HasPrefix(code, "package main") {
		path := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(path, []byte(code), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command("go", "run", path).CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, out)
		}
		return
	}
	squeezed := strings.Join(strings.Fields(code), " ")
	found := false
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		found = found || strings.HasSuffix(path, ".go") &&
			strings.Contains(strings.Join(strings.Fields(readFile(t, path)), " "), squeezed)
		return err
	})
	if err != nil || !found {
		t.Errorf("no source file holds:\n%s", code)
	}
}

func TestReference(t *testing.T) {
	const path = "docs/reference.md"
	want := help.Reference(builtins.Library())
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if strings.ReplaceAll(readFile(t, path), "\r\n", "\n") != want {
		t.Errorf("%s is out of date; run go test ./tests -run TestReference -update", path)
	}
}
