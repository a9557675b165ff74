package tests

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/tsl-lang/tsl"
)

// These are the promises of docs/limits.md and docs/embedding.md that no other test holds.

func TestEachLimitNamesItself(t *testing.T) {
	for src, want := range map[string]string{
		strings.Repeat(" ", 16<<20+1):               "16 MiB",
		`f <- function(n) if (n) f(n - 1); f(5000)`: "5000",
		`1:3e9`: "2147483647",
		`l <- 1; for (i in 1:10002) l <- list(l); unlist(l)`:       "10000",
		`lm(y ~ .^9, as.data.frame(cbind(y = 1, diag(30))))`:       "10000 terms",
		`f <- y ~ x; for (i in 1:60) { f[[3]] <- f; f[[2]] <- f }`: "1000000 parts",
		`grepl(strrep("a", 50001), "a")`:                           "50000 bytes",
		`list.files(pattern = strrep("a", 32769))`:                 "32,768 bytes",
		"c(" + strings.Repeat("1,", 1e6) + "1)":                    "memory limit",
	} {
		in := session(t, tsl.Options{MaxMemory: 64 << 20})
		if _, err := in.Eval(t.Context(), src); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s gives %v, want %s", src, err, want)
		}
		mustEval(t, in, `f <- function(n) if (n) f(n - 1); f(4999); grepl(strrep("a", 50000), "a")`)
	}
}

func TestTooLargeAValueIsNeverAllocated(t *testing.T) {
	in := tsl.New(tsl.Options{MaxMemory: 32 << 20})
	for _, src := range []string{
		`numeric(5e6)`, `rnorm(5e6)`, `1:1e7`, `outer(1:3000, 1:3000)`,
		`tcrossprod(1:3000)`, `cov(diag(1, 2, 3000))`,
	} {
		before := allocated()
		_, err := in.Eval(t.Context(), src)
		if bytes := allocated() - before; !errors.Is(err, tsl.ErrLimit) || bytes > 8<<20 {
			t.Errorf("%s gives %v, after %d bytes", src, err, bytes)
		}
	}
}

func TestScriptsCatchRecursionAndBadFiles(t *testing.T) {
	mustEval(t, session(t, tsl.Options{}), `f <- function() f(); writeLines("x", "a.rds")
		stopifnot(inherits(try(f(), silent = TRUE), "try-error"), inherits(try(readRDS("a.rds"), silent = TRUE), "try-error"))`)
}

func TestCancellationLeavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, src := range []string{
		`x <- cumsum(rnorm(500)); y <- x + rnorm(500); ectest(ardl(y ~ x), exact = TRUE, reps = 1e7)`,
		`x <- runif(1e6); repeat exp(x)`,
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if _, err := tsl.New(tsl.Options{Workers: 4}).Eval(ctx,
			src); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s gives %v", src, err)
		}
		cancel()
	}
	// A worker that has reported its end may still be on its way out.
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines, from %d", runtime.NumGoroutine(), before)
		}
	}
}

func TestOnlyPlainDataIsStored(t *testing.T) {
	in := session(t, tsl.Options{})
	mustEval(t, in, `f <- (function() { hidden <- 1:3; hidden ~ 1 })(); lm(f); saveRDS(f, "f.rds")`)
	for _, src := range []string{`saveRDS(function() 1, "g.rds"); readRDS("g.rds")`, `lm(readRDS("f.rds"))`} {
		if _, err := in.Eval(t.Context(), src); err == nil {
			t.Errorf("%s works", src)
		}
	}
}

func TestOnlyRunPrintsAndWarningsTakeOneWay(t *testing.T) {
	var out, complaints strings.Builder
	warnings := 0
	in := tsl.New(tsl.Options{Stdout: &out, Stderr: &complaints, Warning: func(tsl.Warning) { warnings++ }})
	mustEval(t, in, `1; warning("a"); 2`)
	if err := in.Run(t.Context(), "", strings.NewReader("3; invisible(4)")); err != nil {
		t.Fatal(err)
	}
	if out.String() != "[1] 3\n" || complaints.Len() > 0 || warnings != 1 {
		t.Errorf("printed %q and %q, with %d warnings", &out, &complaints, warnings)
	}
}

func TestOptionsReachTheScript(t *testing.T) {
	data := t.TempDir()
	if err := os.WriteFile(filepath.Join(data, "mine.csv"), []byte("x\n7\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TSL_TEST_SETTING", "on")
	for _, test := range []struct {
		options tsl.Options
		src     string
	}{
		{tsl.Options{}, `length(commandArgs(TRUE)) == 0 && !interactive()`},
		{tsl.Options{Args: []string{"a"}, Interactive: true}, `commandArgs(TRUE) == "a" && interactive()`},
		{tsl.Options{DataPath: []string{data}}, `{ data(mine); mine$x == 7 }`},
		{tsl.Options{FullAccess: true}, `Sys.getenv("TSL_TEST_SETTING") == "on"`},
		{tsl.Options{Dir: data, FS: fstest.MapFS{"other": {}}}, `list.files() == "other"`},
		{tsl.Options{Dir: data},
			fmt.Sprintf(`basename(getwd()) == %q && nchar(getwd()) > 3`, filepath.Base(data))},
	} {
		mustEval(t, tsl.New(test.options), "stopifnot("+test.src+")")
	}
	var out strings.Builder
	if err := tsl.New(tsl.Options{Stdout: &out, Echo: true}).Run(t.Context(),
		"", strings.NewReader("1 + 1")); err != nil ||
		!strings.Contains(out.String(), "> 1 + 1\n[1] 2") {
		t.Errorf("echoed %q, %v", &out, err)
	}
}

func TestStepsStartAnewAndWritingDoesNot(t *testing.T) {
	in := session(t, tsl.Options{MaxSteps: 100, MaxWrite: 2500})
	const src = `for (i in 1:80) i; writeLines(strrep("a", 999), "a")`
	mustEval(t, in, src)
	mustEval(t, in, src)
	if _, err := in.Eval(t.Context(), src); !errors.Is(err, tsl.ErrLimit) {
		t.Errorf("the third kilobyte gives %v", err)
	}
}

func TestAllowSparesWhatIsAlwaysThere(t *testing.T) {
	var out strings.Builder
	in := tsl.New(tsl.Options{
		Stdout: &out,
		Allow:  func(name string) bool { return name == "names" || name == "ts" || name == "diff" },
	})
	if err := in.Register("own", func() float64 { return 2 }); err != nil {
		t.Fatal(err)
	}
	if err := in.Run(t.Context(), "", strings.NewReader(`x <- own(); names(x); diff(ts(1:2))`)); err != nil ||
		!strings.Contains(out.String(), "Start = 2") {
		t.Errorf("printed %q, %v", &out, err)
	}
	for _, src := range []string{`names(x) <- "a"`, `for (i in seq_len(x)) i`} {
		if _, err := in.Eval(t.Context(), src); err == nil {
			t.Errorf("%s works", src)
		}
	}
}

func TestValuesOutliveTheirVariables(t *testing.T) {
	in := tsl.New(tsl.Options{})
	result := mustEval(t, in, `for (i in 1:2) { x <- 1:3 * 2; y <- x + 1 }; y`)
	x, _ := in.Get("x")
	mustEval(t, in, `for (i in 1:9) { x <- x * 3; y <- x - y; x[1] <- 0 }`)
	if got := x.String() + result.String(); got != "[1] 2 4 6[1] 3 5 7" {
		t.Error(got)
	}
}
