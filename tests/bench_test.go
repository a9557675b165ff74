package tests

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
)

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		tsl.New(tsl.Options{})
	}
}

func benchmarkScript(b *testing.B, setup, src string) {
	in := tsl.New(tsl.Options{})
	mustEval(b, in, setup)
	b.ReportAllocs()
	for b.Loop() {
		mustEval(b, in, src)
	}
}

func BenchmarkScalarLoop(b *testing.B) {
	benchmarkScript(b, `e <- rnorm(1e6)
		f <- function(x) { for (i in 3:1e6) x[i] <- if (x[i - 1] > 0) 0.6 * x[i - 1] - 0.2 * x[i - 2] + e[i] else e[i]; x }`,
		`f(e)`)
}

func BenchmarkCalls(b *testing.B) {
	benchmarkScript(b, `fib <- function(n) if (n < 2) n else fib(n - 1) + fib(n - 2)
		twice <- function(f, x, ...) f(f(x, ...), ...)`,
		`fib(25); sapply(1:30000, function(i) twice(function(x, by) x + by, i, by = 1))`)
}

func BenchmarkVectors(b *testing.B) {
	benchmarkScript(b, `x <- rnorm(1e6)`,
		`r <- diff(log(100 * exp(cumsum(0.001 * x)))); z <- (r - mean(r)) / sd(r)
		sum(ifelse(x[-1] > 0, sqrt(abs(z)), pmax(z, 0)^2) * z) + mean(z[z > 1])`)
}

func BenchmarkSmallRegressions(b *testing.B) {
	benchmarkScript(b, `n <- 100`,
		`replicate(100, summary(lm(y ~ x, data.frame(y = rnorm(n), x = rnorm(n))))$r.squared)`)
}

// BenchmarkGrowing shows that the time of growing by one element is linear.
func BenchmarkGrowing(b *testing.B) {
	for name, loop := range map[string]string{
		"vector": `x <- c(); for (i in 1:n) x[i] <- i`,
		"append": `x <- c(); for (i in 1:n) x <- c(x, i)`,
		"list":   `l <- list(); for (i in 1:n) l[[length(l) + 1]] <- i`,
		"field":  `l <- list(); for (i in 1:n) l$x[i] <- i`,
		"column": `d <- data.frame(x = numeric(n)); for (i in 2:n) d$x[i] <- d$x[i - 1] + 1`,
		"cell":   `d <- data.frame(x = numeric(n)); for (i in 2:n) d[i, "x"] <- d[i - 1, "x"] + 1`,
		"helper": `f <- function(x, t) x[t - 1] + length(x); x <- numeric(n); for (t in 2:n) x[t] <- f(x, t)`,
		"row":    `d <- data.frame(x = numeric()); for (i in 1:n) d[i, "x"] <- i`,
	} {
		for _, n := range []int{1e4, 1e5} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				benchmarkScript(b, fmt.Sprint("n <- ", n), loop)
			})
		}
	}
}

// BenchmarkExec runs a compiled formula, as a service does for each row.
func BenchmarkExec(b *testing.B) {
	in := tsl.New(tsl.Options{})
	mustEval(b, in, `price <- 9.5; qty <- 3; disc <- 0.1`)
	program, err := tsl.Compile("", `price * qty * (1 - disc) + 2`)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := in.Exec(b.Context(), program); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLibrary times a hundred runs of each call in testdata/sweep.txt, on short and on longer vectors.
func BenchmarkLibrary(b *testing.B) {
	const setup = `set.seed(1); x <- rnorm(n); u <- runif(n); k <- sample(3L, n, TRUE); b <- x > 0; s <- paste0("a", 1:n)
		named <- setNames(x, s); l <- as.list(named); m <- matrix(rnorm(3 * n), n); q <- crossprod(m) + diag(3); d <- data.frame(x, u)
		z <- ts(x, start = 2000, frequency = 4); dates <- as.Date("2000-01-01") + 1:n`
	calls, err := os.ReadFile("testdata/sweep.txt")
	if err != nil {
		b.Fatal(err)
	}
	for call := range strings.SplitSeq(strings.TrimSpace(string(calls)), "\n") {
		for _, n := range []int{3, 300} {
			b.Run(fmt.Sprint(call, "/", n), func(b *testing.B) {
				benchmarkScript(b, fmt.Sprintf("n <- %d; %s; run <- function() for (i in 1:100) y <- %s",
					n, setup, call), "run()")
			})
		}
	}
}
