package graphics_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/internal/work/worktest"
)

func run(t *testing.T, in *tsl.Interpreter, src string) {
	t.Helper()
	if err := in.Run(t.Context(), "test", strings.NewReader(src)); err != nil {
		t.Fatal(err)
	}
}

func TestHostGetsEachFinishedPage(t *testing.T) {
	var pages []tsl.Page
	dir := t.TempDir()
	in := tsl.New(tsl.Options{Dir: dir, Plot: func(p tsl.Page) { pages = append(pages, p) }})
	run(t, in,
		`x <- c(1, 2, 3); plot(x, main = "one"); title(sub = "added"); x[2] <- 9; plot(x); pdf(NULL); plot(3)`)
	if len(pages) != 1 {
		t.Fatalf("%d pages before Close", len(pages))
	}
	if err := in.Close(); err != nil || len(pages) != 2 {
		t.Fatalf("%d pages, error %v", len(pages), err)
	}
	for want, write := range map[string]func(*bytes.Buffer) error{
		">added<": func(b *bytes.Buffer) error { return pages[0].WriteSVG(b) },
		">2.0<":   func(b *bytes.Buffer) error { return pages[0].WriteSVG(b) },
		"\x89PNG": func(b *bytes.Buffer) error { return pages[0].WritePNG(b) },
		"%PDF":    func(b *bytes.Buffer) error { return pages[0].WritePDF(b) },
	} {
		var out bytes.Buffer
		if err := write(&out); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("no %q in the page, error %v", want, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("%s was written too", entries[0].Name())
	}
}

func TestWithoutFilesPagesGoNowhere(t *testing.T) {
	var said strings.Builder
	in := tsl.New(tsl.Options{Stdout: &said, Stderr: &said})
	run(t, in, "plot(1); plot(2)")
	if _, err := in.Eval(t.Context(), `png("a.png")`); err == nil {
		t.Error("png() opens a file")
	}
	if err := in.Close(); err != nil || said.Len() > 0 {
		t.Errorf("%q, error %v", said.String(), err)
	}
}

func TestInteractivePageIsRewritten(t *testing.T) {
	var said strings.Builder
	dir := t.TempDir()
	in := tsl.New(tsl.Options{Dir: dir, Stderr: &said, Interactive: true})
	after := func(src string) string {
		run(t, in, src)
		data, _ := os.ReadFile(filepath.Join(dir, "Rplot001.png"))
		return string(data)
	}
	if first := after("plot(1:3)"); first == "" || after("1 + 1") != first || after("abline(h = 2)") == first {
		t.Error("the file does not follow the page")
	}
	if err := in.Close(); err != nil || strings.Count(said.String(), "Rplot001.png") != 1 {
		t.Errorf("%q, error %v", said.String(), err)
	}
}

func TestLongInputCanBeCancelled(t *testing.T) {
	in := tsl.New(tsl.Options{Dir: t.TempDir()})
	run(t, in, `x <- sin(1:5e5); red <- rep("red", 5e5); level <- abs(x); m <- matrix(x, ncol = 1000); `+
		`pdf(NULL); plot(1)`)
	for _, src := range []string{
		"qqnorm(x)", "hist(x, 1e5)", "adjustcolor(red)", "gray(level)",
		"plot(x, col = red)", "text(x, x)", "matplot(m)",
	} {
		ctx := worktest.CancelAfter(t.Context(), 20)
		if _, err := in.Eval(ctx, src); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", src, err)
		}
	}
}

func TestEarlierPagesOfAPDFOutliveACancelledOne(t *testing.T) {
	for _, src := range []string{"plot(3)", "dev.off()"} {
		dir := t.TempDir()
		in := tsl.New(tsl.Options{Dir: dir})
		run(t, in, `pdf("a.pdf"); plot(1); plot(sin(1:1e4))`)
		ctx := worktest.CancelAfter(t.Context(), 1000)
		if _, err := in.Eval(ctx, src); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		err := in.Close()
		if data, _ := os.ReadFile(filepath.Join(dir, "a.pdf")); err != nil ||
			!bytes.Contains(data, []byte("/Count 1 ")) {
			t.Errorf("%s: the first page is lost, error %v", src, err)
		}
	}
}

func TestStylesKeepWithinTheMemoryLimit(t *testing.T) {
	in := tsl.New(tsl.Options{MaxMemory: 20 << 20})
	run(t, in, "x <- numeric(9e5); plot(1)")
	for _, src := range []string{
		"barplot(x)", "points(x, x, col = 1:2)", "segments(x, x, col = 1:2)", "gray(x)", "qqnorm(x)",
	} {
		if _, err := in.Eval(t.Context(), src); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%s: %v", src, err)
		}
	}
}
