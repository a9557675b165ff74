package tests

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/tsl-lang/tsl"
)

func TestMemoryBelongsToTheInterpreter(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	var host, requests sync.WaitGroup
	host.Go(func() { // the host takes and frees far more than any limit
		for ctx.Err() == nil {
			ballast := make([]byte, 64<<20)
			runtime.GC()
			runtime.KeepAlive(ballast)
		}
	})
	for range 32 {
		requests.Go(func() {
			in := tsl.New(tsl.Options{MaxMemory: 8 << 20, Workers: 1})
			if _, err := in.Eval(ctx, `x <- sqrt(1:125000); for (i in 1:20) y <- x * i`); err != nil {
				t.Errorf("2 MB of 8: %v", err)
			}
			_, err := in.Eval(ctx, `l <- list(); for (i in 1:50) l[[i]] <- x + i`)
			var held int
			if v, _ := in.Eval(ctx, `length(l)`); v.Decode(&held) != nil ||
				held < 5 || held > 6 || !errors.Is(err, tsl.ErrLimit) {
				t.Errorf("holds 2 MB and %d more, of 8: %v", held, err)
			}
		})
	}
	requests.Wait()
	stop()
	host.Wait()
}

func TestEveryWayToHoldMemoryCounts(t *testing.T) {
	for _, src := range []string{
		`lapply(1:100, function(i) big())`, `replicate(100, big(), simplify = FALSE)`,
		`Map(function(i) big(), 1:100)`,
		`apply(diag(100), 1, function(row) list(big()))`,
		`f <- function(n) { x <- big(); if (n) f(n - 1) }; f(100)`,
		`f <- function(n) if (n) big() + f(n - 1) else 0; f(100)`,
		`f <- function(n) if (n) big()[f(n - 1)] else 1; f(100)`,
		`f <- function(n) if (n) c(big(), f(n - 1))[1]; f(100)`,
		`f <- function(n) if (n) for (x in big()) { f(n - 1); break }; f(100)`,
		`f <- function(n) { x <- list(); if (n) x[[f(n - 1)]] <- big(); 1 }; f(100)`,
		`f <- function(n) { on.exit(if (n) f(n - 1)); big() }; f(100)`,
		`f <- NULL; for (i in 1:100) f <- (function(g, x) { g; x; function() g })(f, big())`,
		`f <- NULL; for (i in 1:1e6) f <- (function(g) { g; function() g })(f)`,
		`l <- list(); for (i in 1:100) l[[i]] <- (function() { x <- big(); y ~ x })()`,
		`x <- 1; for (i in 1:100) attr(x, paste0("a", i)) <- big()`,
		`for (i in 1:100) options(setNames(list(big()), paste0("a", i)))`,
		`for (i in 1:100) attach(list(x = big()), name = paste0("a", i))`,
		`for (i in 1:1e6) assign(paste0("a", i), i)`,
		`l <- list(); for (i in 1:1e6) l[[i]] <- i + 0.5`,
		`l <- list(); for (i in 1:100) l[[i]] <- lm(y ~ x, list(x = 1:1e4, y = rnorm(1e4)))`,
		`plot(0); for (i in 1:100) lines(big())`,
		`capture.output(repeat cat(strrep("a", 1e3)))`,
	} {
		in := tsl.New(tsl.Options{MaxMemory: 16 << 20})
		if _, err := in.Eval(t.Context(), "big <- function() runif(1e5); "+src); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%s gives %v", src, err)
		}
	}
}

func TestGarbageAndSharedPartsDoNotCount(t *testing.T) {
	for _, src := range []string{
		`for (i in 1:100) y <- x * 2`, `l <- rep(list(x), 1000); for (i in 1:100) y <- x * 2`,
		`system.time(for (i in 1:100) sum(x * 2))`, `sapply(1:100, function(i) sum(x * 2))`,
		`Reduce(function(a, b) a + b, 1:100, x)`, `paste(1:1e5, "a")`,
		`sort(x); order(x); quantile(x); unique(x)`,
		`for (i in 1:100) try(x * 2 + stop("no"), silent = TRUE)`,
		`summary(lm(y ~ z, list(y = x[1:3e4], z = 1:3e4)))`,
	} {
		in := tsl.New(tsl.Options{MaxMemory: 16 << 20})
		if _, err := in.Eval(t.Context(), "x <- runif(1e5); "+src); err != nil {
			t.Errorf("%s gives %v", src, err)
		}
	}
}

func TestValuesKeepTheirLimit(t *testing.T) {
	in := tsl.New(tsl.Options{MaxMemory: 16 << 20})
	if err := in.Register("take", func(any) {}); err != nil {
		t.Fatal(err)
	}
	v := mustEval(t, in, `l <- list(1); for (i in 1:40) l <- list(l, l); l`)
	_, marshalled := v.MarshalJSON()
	_, written := v.JSON(t.Context())
	_, passed := in.Eval(t.Context(), `take(l)`)
	for _, err := range []error{v.Decode(new(any)), marshalled, written, passed} {
		if !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("got %v", err)
		}
	}
	if text := v.String(); !strings.HasPrefix(text, "[[1]]") || !strings.HasSuffix(text, "...") {
		t.Errorf("got %.40q, %d bytes", text, len(text))
	}
}

func TestInnerCallsSpendTheOuterSteps(t *testing.T) {
	in := tsl.New(tsl.Options{MaxSteps: 1000})
	err := in.Register("inner", func(ctx context.Context) error {
		_, err := in.Eval(ctx, `for (i in 1:300) i`)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	mustEval(t, in, `inner(); inner()`)
	if _, err := in.Eval(t.Context(), `for (k in 1:4) inner()`); !errors.Is(err, tsl.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
