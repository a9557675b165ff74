package tests

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tsl-lang/tsl"
)

func TestErrorsGivePlaceCauseAndWayOut(t *testing.T) {
	for src, want := range map[string]string{
		"gdp <- 1\n  gpd + 1": "s.tsl:2:3: no variable \"gpd\"; " +
			"did you mean \"gdp\"?\n    gpd + 1\n    ^\n",
		"mena(1)": `s.tsl:1:1: no function "mena"; did you mean "mean"?`,
		"mean(1, na.rn = TRUE)": `s.tsl:1:1: mean: unused argument "na.rn"; ` +
			`did you mean "na.rm"?`,
		"new.env()":                                "not part of tsl",
		"f <- function(x) log(x)\nf(\"a\")":        "  in f, called at s.tsl:2:1\n",
		"f <- function() stop(\"too short\")\nf()": "s.tsl:1:17: f: too short",
		"tsset t":               "time",
		"get(\"x\", envir = 1)": `"envir" is not part of tsl`,
		"`+.a` <- sum\nstructure(1, class = \"a\") + 1": "is not part of tsl",
	} {
		var failure *tsl.Error
		if err := tsl.New(tsl.Options{}).Run(context.Background(), "s.tsl",
			strings.NewReader(src)); !errors.As(err, &failure) || !strings.Contains(failure.Report(), want) {
			t.Errorf("%s\ngives %v\nwant %s", src, err, want)
		}
	}
	if _, err := tsl.Compile("", "f(1,"); !errors.Is(err, tsl.ErrIncomplete) {
		t.Errorf("got %v", err)
	}
}

func TestLimitsCannotBeCaught(t *testing.T) {
	const shared = `s <- rep(strrep("a", 1e5), 1e4); `
	for _, src := range []string{
		`repeat {}`, `numeric(1e9)`, `1:3e9`, `matrix(0, 1e5, 1e5)`,
		`strrep("ab", 1e9)`, `rep(1:2, c(1e9, 1e9))`, `outer(1:1e5, 1:1e5)`,
		`l <- list(); for (i in 1:1e4) l[[i]] <- numeric(1e5)`,
		`s <- "a"; repeat s <- paste0(s, s)`, `x <- 1; x[2e9] <- 1`,
		`l <- list(); for (i in 1:2e4) l <- list(l); deparse(l)`,
		`expand.grid(1:1e4, 1:1e4)`, `table(1:1e5, 1:1e5)`,
		`f <- y ~ x; for (i in 1:60) { f[[3]] <- f; f[[2]] <- f }`,
		`f <- y ~ x; for (i in 1:60) f <- update(f, . + . ~ .)`,
		`merge(data.frame(a = 1:1e5), data.frame(b = 1:1e5))`,
		`l <- list(1); for (i in 1:40) l <- list(l, l); unlist(l)`,
		`grepl(strrep("a|", 1e5), "a")`, `as.list(numeric(1e6))`,
		`gsub("", strrep("a", 1e4), strrep("b", 1e4))`, `as.formula(paste("y ~ f(", strrep("a,", 1e6), ")"))`,
		shared + `tic(s)`, shared + `toupper(s)`, shared + `deparse(s)`, shared + `cat(s)`,
	} {
		in := tsl.New(tsl.Options{MaxSteps: 1e5, MaxMemory: 32 << 20})
		if _, err := in.Eval(context.Background(), "try({"+src+"})"); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%s gives %v", src, err)
		}
		mustEval(t, in, `rm(list = ls()); 1 + 1`)
	}
	for _, src := range []string{
		strings.Repeat("(", 2000) + "1" + strings.Repeat(")", 2000), strings.Repeat("1+", 20000) + "1",
		strings.Repeat("1+", 5e6) + "1", `f <- function() f(); f()`,
	} {
		if _, err := tsl.New(tsl.Options{}).Eval(context.Background(), src); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%.20s gives %v", src, err)
		}
	}
}

func TestDeepCodeKeepsWithinTheStack(t *testing.T) {
	src := "f <- function(n) " + strings.Repeat("-", 5000) +
		"f(n); tryCatch(f(1), error = function(e) 'caught')"
	if got := mustEval(t, tsl.New(tsl.Options{}), src).String(); got != `[1] "caught"` {
		t.Error(got)
	}
}

func TestCancellation(t *testing.T) {
	for _, src := range []string{
		`repeat try(NULL)`, `Sys.sleep(1e6)`, `f <- function() { on.exit(repeat {}); repeat {} }; f()`,
		`gsub("a|a.*b", "", strrep("a", 1e6))`, `s <- rep(strrep("é", 1e5), 1e6); s < s`,
	} {
		ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
		in := tsl.New(tsl.Options{})
		if _, err := in.Eval(ctx, "x <- 1; "+src); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s gives %v", src, err)
		}
		cancel()
		mustEval(t, in, `x`)
	}
}

func TestQuitEndsOnlyTheCall(t *testing.T) {
	var exit *tsl.ExitError
	if _, err := tsl.New(tsl.Options{}).Eval(context.Background(),
		`try(quit(status = 3))`); !errors.As(err, &exit) || exit.Status != 3 {
		t.Errorf("got %v", err)
	}
}

func TestFilesAreClosedByDefault(t *testing.T) {
	outside := filepath.Join(t.TempDir(), "secret.txt")
	if err := os.WriteFile(outside, []byte("1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TSL_TEST_SECRET", "x")
	for _, options := range []tsl.Options{{}, {Dir: t.TempDir()}} {
		in := tsl.New(options)
		if err := in.Set("path", outside); err != nil {
			t.Fatal(err)
		}
		for _, src := range []string{
			`readLines(path)`, `source(path)`, `sink(path)`, `cat(1, file = path)`,
			`capture.output(1, file = "../a")`, `stopifnot(nzchar(Sys.getenv("TSL_TEST_SECRET")))`,
		} {
			if _, err := in.Eval(context.Background(), src); err == nil {
				t.Errorf("%s works with %+v", src, options)
			}
		}
	}
}

func TestPlotCallback(t *testing.T) {
	var svg bytes.Buffer
	in := tsl.New(tsl.Options{Plot: func(page tsl.Page) {
		if err := page.WriteSVG(&svg); err != nil {
			t.Error(err)
		}
	}})
	mustEval(t, in, `plot(1:3, main = "a & b")`)
	if err := in.Close(); err != nil || !strings.Contains(svg.String(), "<svg") {
		t.Errorf("no page: %v", err)
	}
}

func TestShutdownKeepsFinishedPages(t *testing.T) {
	dir := t.TempDir()
	in := tsl.New(tsl.Options{Dir: dir})
	mustEval(t, in, `pdf("a.pdf"); plot(1); plot(2); pdf("b.pdf"); plot(1); plot(2); plot(3)`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := in.Shutdown(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	for name, want := range map[string]string{"a.pdf": "/Count 1 ", "b.pdf": "/Count 2 "} {
		if data, err := os.ReadFile(filepath.Join(dir, name)); !bytes.Contains(data, []byte(want)) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
}

func TestReadersReportProgress(t *testing.T) {
	shares := map[string][]float64{}
	in := session(t, tsl.Options{Progress: func(task string, share float64) {
		shares[task] = append(shares[task], share)
	}})
	mustEval(t, in, `d <- data.frame(a = rnorm(4e4), b = rnorm(4e4)); write.csv(d, "d.csv"); `+
		`saveRDS(d, "d.rds"); read_data("d.csv"); readRDS("d.rds")`)
	for _, task := range []string{"reading rows", "reading columns", "unpacking", "reading objects"} {
		if got := shares[task]; len(got) < 3 || got[len(got)-1] != 1 {
			t.Errorf("%s reported %v", task, got)
		}
	}
}

func TestOneProgramInManyInterpreters(t *testing.T) {
	program, err := tsl.Compile("p",
		`set.seed(1); x <- cumsum(rnorm(50)); y <- x + rnorm(50); summary(ardl(y ~ x))$coefficients`)
	if err != nil {
		t.Fatal(err)
	}
	results := make([]string, 8)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			v, err := tsl.New(tsl.Options{}).Exec(context.Background(), program)
			results[i] = v.String()
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	for _, result := range results {
		if result != results[0] {
			t.Errorf("%s differs from %s", result, results[0])
		}
	}
}

func TestComplete(t *testing.T) {
	in := session(t, tsl.Options{})
	mustEval(t, in, `growth <- list(rate = list(annual = 1)); dir.create("in"); writeLines("", "in/gdp.csv")`)
	for text, want := range map[string]string{
		"grow": "growth", "x <- cumpr": "cumprod", "growth$r": "rate", "growth$rate$": "annual",
		"mean(x, tri": "trim = ", "data(denm": "denmark", `read.csv("in/g`: "in/gdp.csv", "# grow": "",
	} {
		if _, got := in.Complete(text); want != strings.Join(got[:min(len(got), 1)], "") {
			t.Errorf("%s completes to %q, want %s", text, got, want)
		}
	}
}
