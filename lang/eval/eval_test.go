package eval_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// A session is a thread, with all that it has written.
type session struct {
	*eval.Thread
	out strings.Builder
}

func newSession() *session {
	s := &session{}
	s.Thread = eval.New(eval.Config{Library: builtins.Library(), Stdout: &s.out, Stderr: &s.out,
		Files: sandbox.New(sandbox.Config{}), MaxSteps: 1e7, Work: work.Settings{MaxMemory: 64 << 20}})
	return s
}

func parse(t testing.TB, src string) []ast.Statement {
	t.Helper()
	script, err := parser.Parse("", src)
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return script.Statements
}

// run gives the value of the last statement.
func (s *session) run(statements []ast.Statement) (last value.Value, err error) {
	err = s.Do(context.Background(), func() {
		for _, statement := range statements {
			last, _ = s.ExecOften(statement.Expr)
		}
	})
	return last, err
}

// show gives the last value as code, or the error.
func (s *session) show(t testing.TB, src string) string {
	t.Helper()
	v, err := s.run(parse(t, "deparse1({"+src+"})"))
	if err != nil {
		return err.Error()
	}
	return v.(*value.Character).Data[0]
}

func TestNoVariableChangesAnother(t *testing.T) {
	const owned = `x <- c(1, 2, 3); x[1] <- 1; l <- list(a = x); l$a[1] <- 1; `
	for src, want := range map[string]string{
		`y <- x; x[1] <- 9; y`:                                      "c(1, 2, 3)",
		`y <- x[1:3]; x[1] <- 9; y`:                                 "c(1, 2, 3)",
		`y <- l$a; l$a[1] <- 9; y`:                                  "c(1, 2, 3)",
		`y <- c(l); l$a[1] <- 9; y$a`:                               "c(1, 2, 3)",
		`y <- tail(l, 1); l$a[1] <- 9; y$a`:                         "c(1, 2, 3)",
		`l$b <- l$a; l$a[1] <- 9; l$b`:                              "c(1, 2, 3)",
		`y <- l[1]; l$a[1] <- 9; y$a`:                               "c(1, 2, 3)",
		`f <- function(v) { v[1]; v }; y <- f(l$a); l$a[1] <- 9; y`: "c(1, 2, 3)",
		`f <- function(v, ...) v$a; g <- function(v) f(v); y <- g(l); l$a[1] <- 9; y`:           "c(1, 2, 3)",
		`f <- function(v) v[1]; g <- function(v) { f(v); v }; y <- g(x); x[1] <- 9; y`:          "c(1, 2, 3)",
		`f <- function(v) { v[1]; l$a[1] <<- 9; v }; f(l$a)`:                                    "c(1, 2, 3)",
		`f <- function(v) { v[1]; v[2] <- 9 }; f(l$a); l$a`:                                     "c(1, 2, 3)",
		`d <- cbind(x, data.frame(a = 1:3)); x[1] <- 9; d$x`:                                    "c(1, 2, 3)",
		`f <- function(v) { sum(x, v[1]); x[1] <<- 9; v }; f(x)`:                                "c(1, 2, 3)",
		`f <- function(v) { x + v; x <<- x * 2; -x; v }; f(x)`:                                  "c(1, 2, 3)",
		`g <- function(u, w) u[1] + w; f <- function(v) { g(x, v[1]); x[1] <<- 9; v }; f(x)`:    "c(1, 2, 3)",
		`f <- function(i) x[i]; f({ x <- x * 2; y <- x + 1; 1:3 })`:                             "c(1, 2, 3)",
		`x + { x <- x * 2; y <- x + 1; 0 }`:                                                     "c(1, 2, 3)",
		`y <- as.numeric(x); x <- x * 2; z <- x + 1; y`:                                         "c(1, 2, 3)",
		`f <- function(v) { w <- v + 0; w }; y <- f(x); z <- x * 2; y`:                          "c(1, 2, 3)",
		`f <- function(v) { v + 1; function() v }; g <- f(x + 0); z <- x * 2; g()`:              "c(1, 2, 3)",
		`y <- x; attr(x, "a") <- 1; x[1] <- 9; y`:                                               "c(1, 2, 3)",
		`"f<-" <- function(v, value) { y <<- l; v }; l$b <- 1; f(l$b) <- 1; l$a[1] <- 9; y$a`:   "c(1, 2, 3)",
		`"f<-" <- function(v, value) y <<- v; f(l$a) <- 1; l$a[1] <- 9; y`:                      "c(1, 2, 3)",
		`l$a["p"] <- 4; l$a["q"] <- 5; l$b <- l$a; l$a["r"] <- 6; l$b["s"] <- 6; names(l$a)[6]`: `"r"`,
		`l$a["p"] <- 4; l$n <- attr(l$a, "names"); l$n[4] <- "z"; names(l$a)[4]`:                `"p"`,
		`y <- -x; y <- sqrt(x) + 1; x`:                                                          "c(1, 2, 3)",
		`sum(x, { x[1] <- 100; 0 })`:                                                            "6",
		`f <- function(y) c(x, y); f({ x[1] <- 9; 4 })`:                                         "c(1, 2, 3, 4)",
		`x + { x[1] <- 100; 0 }`:                                                                "c(1, 2, 3)",
		`mean.numeric <- function(v) y <<- v; mean(x); x[1] <- 9; y`:                            "c(1, 2, 3)",
		`f <- function(v) { v[1]; function() v }; g <- f(x); x[1] <- 9; g()`:                    "c(1, 2, 3)",
		`f <- function(v) { sum(v); v }; y <- f(x); x[1] <- 9; y`:                               "c(1, 2, 3)",
		`f <- function(k) c(k + 0); y <- f(1); f(2); y`:                                         "1",
		`m <- matrix(0, 2, 2); n <- matrix(0, 2, 2); dim(m)[1:2] <- c(4, 1); dim(n)`:            "c(2L, 2L)",
		`f <- function() list(a = 1); y <- f(); names(y)[1] <- "b"; f()`:                        "list(a = 1)",
		`y <- list(); for (i in 1:2) y[[i]] <- x * i; y[[1]]`:                                   "c(1, 2, 3)",
	} {
		if got := newSession().show(t, owned+src); got != want {
			t.Errorf("%s gives %s, want %s", src, got, want)
		}
	}
}

// A builtin that promises to keep no argument must give a result that later changes to it leave alone.
func TestPromisesToKeepNothing(t *testing.T) {
	for _, name := range builtins.Library().Names() {
		if b := builtins.Library().Lookup(name); !b.Borrows && !b.Copies {
			continue
		}
		s := newSession()
		for _, x := range []string{
			`2`, `c(a = 2)`, `c(3, 1, 2)`, `diag(2) + 1`, `2:1`, `c("a", "b")`, `c(TRUE, FALSE)`, `list(1, 2)`,
		} {
			for _, args := range []string{"x", "x, x", "x, 1", "x, 2", "1, x", "k + 0", "k + 0, k + 1"} {
				src := fmt.Sprintf(
					`k <- 2; x <- %s; x[1] <- x[1]; r <- try(%s(%s), silent = TRUE); before <- deparse(r)
					x[1] <- NA; sum(k + 5, k + 7); identical(before, deparse(r))`, x, ast.QuoteName(name), args)
				if got := s.show(t, src); got != "TRUE" {
					t.Errorf("%s(%s) with x = %s: %s", name, args, x, got)
				}
			}
		}
	}
}

func TestMethodsAreSeenWhenTheyAppear(t *testing.T) {
	const src = `f <- function(x) sin(x); out <- f(0L)
		sin.integer <- function(x) 7; out <- c(out, f(0L)); rm(sin.integer); c(out, f(0L))`
	if got := newSession().show(t, src); got != "c(0, 7, 0)" {
		t.Error(got)
	}
}

func TestKeptCodeFollowsThePipe(t *testing.T) {
	s := newSession()
	piped := parse(t, `4 %>% sqrt`)
	for _, test := range []struct {
		before string
		want   float64
	}{{"NULL", 2}, {"`%>%` <- function(a, b) -1", -1}, {"rm(`%>%`)", 2}} {
		s.show(t, test.before)
		if v, err := s.run(piped); err != nil || v.(*value.Double).Data[0] != test.want {
			t.Errorf("after %s: %v, %v", test.before, v, err)
		}
	}
}

// A loop whose rounds take O(1) allocates about four times as much for four times the rounds, and not sixteen.
func TestLoopsAreLinear(t *testing.T) {
	for _, loop := range []string{
		`x <- c(); for (i in 1:n) x <- c(x, i)`,
		`x <- c(a = 1); for (i in 1:n) x[i] <- i`,
		`x <- list(a = 1); for (i in 1:n) x[[i]] <- i`,
		`x <- list(1); for (i in 2:n) x[[i]] <- tail(x, 1)[[1]]`,
		`x <- vector("list", n); for (i in 1:n) { x[[i]] <- diag(2); diag(x[[i]]) <- 2; names(x[[i]]) <- 1:4 }`,
		`x <- list(v = numeric(n)); for (i in 1:n) { x$v[i] <- i; class(x) <- "a"; attr(x$v, "last") <- i }`,
		`x <- ts(matrix(0, n, 2)); for (i in 2:n) x[i, ] <- x[i - 1, ] + sum(x[(i - 1):i])`,
		`x <- data.frame(a = numeric(n)); for (i in 2:n) x[i, "a"] <- x$a[i - 1] + nrow(x)`,
		`x <- list(a = 1:n, b = 1:n); f <- function(a, b, i) a[i] + b[i]; ` +
			`for (i in 1:n) x$a[i] <- f(x$a, x$b, i)`,
		`x <- character(n); for (i in 1:n) if (!identical(x, "")) x[i] <- "a"`,
	} {
		allocated := func(n int) uint64 {
			var before, after runtime.MemStats
			s := newSession()
			statements := parse(t, fmt.Sprintf("n <- %d; %s", n, loop))
			runtime.ReadMemStats(&before)
			if _, err := s.run(statements); err != nil {
				t.Fatal(err)
			}
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if few, many := allocated(1000), allocated(4000); many > 7*few {
			t.Errorf("%s allocates %d bytes for 1,000 rounds, and %d for 4,000", loop, few, many)
		}
	}
}

func TestAllocationsOfARound(t *testing.T) {
	const rounds = 1000
	for body, most := range map[string]float64{
		`s <- 0.5 * s + sqrt(i)`:                           0,
		`s <- max(s, abs(x[i]))`:                           0,
		`s <- mean(x) + length(x)`:                         0,
		`x[i] <- sum(x)`:                                   0,
		`x[i] <- tail(x, 1)`:                               2,
		`series[i] <- series[i] + 1`:                       0,
		`l$a <- l$a + 1`:                                   1,
		`v <- c(i, s, 1) * 2 + 1`:                          0,
		`s <- all(x[i] >= x[c(1:2, 4:5)])`:                 0,
		`v <- m[2, ] - 1`:                                  0,
		`m[2, ] <- m %*% m[1, ] + 1`:                       0,
		`v <- x[x >= 0] * exp(-x) + 1:1000`:                0,
		`s <- (function(v) { w <- v * v; sum(w) })(x - 1)`: 1,
		`v <- list(a = i, b = x)`:                          2,
		`x[i] <- x[i, drop = FALSE] + 0.5`:                 5,
	} {
		s := newSession()
		s.show(t, `s <- 0; x <- numeric(1000); series <- ts(x); l <- list(a = 1); m <- diag(3); NULL`)
		loop := parse(t, fmt.Sprintf("for (i in 1:%d) %s", rounds, body))
		got := testing.AllocsPerRun(2, func() {
			if _, err := s.run(loop); err != nil {
				t.Fatal(err)
			}
		}) / rounds
		if got > most+0.1 {
			t.Errorf("%s allocates %.1f times a round, want at most %v", body, got, most)
		}
	}
}
