package tests

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/internal/work"
)

// prelude gives every script test emit, which prints numbers to be compared
// within a tolerance, and fails, which checks that an error holds some text.
const prelude = `
emit <- function(label, x, tol = 1e-7, abs = 0) {
  cat("@", label, sprintf("%g", c(tol, abs)), sprintf("%.12g", as.numeric(unlist(x))), "\n")
}
fails <- function(expr, text) {
  got <- tryCatch({ expr; "no error" }, error = conditionMessage)
  if (!grepl(text, got, fixed = TRUE)) stop("wanted an error with '", text, "', got: ", got)
}`

// session makes an interpreter in an empty folder, with the test data on its path.
func session(t *testing.T, options tsl.Options) *tsl.Interpreter {
	t.Helper()
	options.Dir = t.TempDir()
	for _, folder := range []string{"testdata/data", "testdata/stored"} {
		path, err := filepath.Abs(folder)
		if err != nil {
			t.Fatal(err)
		}
		options.DataPath = append(options.DataPath, path)
	}
	in := tsl.New(options)
	t.Cleanup(func() {
		if err := in.Close(); err != nil {
			t.Error(err)
		}
	})
	return in
}

func mustRun(t *testing.T, in *tsl.Interpreter, name, src string) {
	t.Helper()
	err := in.Run(context.Background(), name, strings.NewReader(src))
	if failure := new(tsl.Error); errors.As(err, &failure) {
		t.Fatal(failure.Report())
	} else if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// TestScripts runs each testdata/AREA/NAME.tsl, and compares its output with
// NAME.want. A script with no such file checks itself, and must print nothing.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*/*.tsl")
	if err != nil || len(paths) == 0 {
		t.Fatal("no scripts: ", err)
	}
	for _, path := range paths {
		base := strings.TrimSuffix(path, ".tsl")
		t.Run(strings.TrimPrefix(filepath.ToSlash(base), "testdata/"), func(t *testing.T) {
			t.Parallel()
			var out strings.Builder
			in := session(t, tsl.Options{Stdout: &out, FullAccess: true})
			mustRun(t, in, "prelude", prelude)
			mustRun(t, in, path, readFile(t, path))
			if strings.Contains(out.String(), work.ErrPanic.Error()) {
				t.Errorf("a Go panic was caught:\n%s", &out)
			}
			want, err := os.ReadFile(base + ".want")
			if err != nil && !errors.Is(err, os.ErrNotExist) {
				t.Fatal(err)
			}
			if err := compareOutput(string(want), out.String()); err != nil {
				t.Error(err)
			}
		})
	}
}

func lines(text string) []string {
	all := strings.Split(strings.TrimRight(text, " \r\n"), "\n")
	for i, line := range all {
		all[i] = strings.TrimRight(line, " \r")
	}
	return all
}

func compareOutput(wantText, gotText string) error {
	want, got := lines(wantText), lines(gotText)
	for i := range min(len(want), len(got)) {
		if want[i] != got[i] && (!strings.HasPrefix(want[i], "@ ") ||
			!sameNumbers(strings.Fields(want[i]), strings.Fields(got[i]))) {
			return fmt.Errorf("line %d:\nwant %.400s\n got %.400s", i+1, want[i], got[i])
		}
	}
	if len(want) != len(got) {
		return fmt.Errorf("want %d lines, got %d", len(want), len(got))
	}
	return nil
}

// sameNumbers compares two lines "@ label tol abs v1 v2 ...".
func sameNumbers(wantWords, gotWords []string) bool {
	if len(wantWords) != len(gotWords) || !slices.Equal(wantWords[:2], gotWords[:2]) {
		return false
	}
	want, got := numbers(wantWords[2:]), numbers(gotWords[2:])
	tol, slack, scale := want[0], want[1], 0.0
	for _, w := range want[2:] {
		if !math.IsNaN(w) && !math.IsInf(w, 0) {
			scale = max(scale, math.Abs(w))
		}
	}
	return slices.EqualFunc(want[2:], got[2:], func(w, g float64) bool {
		return w == g || math.IsNaN(w) && math.IsNaN(g) ||
			!math.IsInf(w, 0) && math.Abs(g-w) <= tol*(math.Abs(w)+0.001*scale)+slack+1e-12
	})
}

func numbers(words []string) []float64 {
	out := make([]float64, len(words))
	for i, word := range words {
		var err error
		if out[i], err = strconv.ParseFloat(word, 64); err != nil {
			out[i] = math.NaN()
		}
	}
	return out
}
