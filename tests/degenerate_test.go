package tests

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"runtime/metrics"
	"strings"
	"testing"
	"time"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
)

var patience = flag.Duration("patience", 2*time.Millisecond,
	"time before each call in TestDegenerateArguments is cancelled")

const smallLimit = 4 << 20

// The first values cannot be made under the limit, and the rest just can.
var (
	impossible = []string{`matrix(0, 0, 2e9)`, `matrix(NA, 2e9, 0)`}
	degenerate = []string{"wide", "tall", "hollow", "shared", "long", "texts", "2e9"}
)

const degenerateValues = `
	wide <- matrix(0, 0, 2e4); tall <- matrix(0, 2e4, 0); hollow <- as.data.frame(tall)
	shared <- list(1); for (i in 1:40) shared <- list(a = shared, b = shared)
	long <- sqrt(1:5e4); texts <- rep(strrep("a", 1e5), 1e4)
	pdf(NULL)`

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// TestDegenerateArguments calls every builtin with shapes and sizes that ask for
// far more than they take, under a small limit and a cancellation. Each call must
// end soon, in a value or an error, and allocate no more than a few dozen limits.
func TestDegenerateArguments(t *testing.T) {
	for _, area := range builtins.Library().Areas() {
		in := session(t, tsl.Options{MaxMemory: smallLimit, Workers: 1})
		mustEval(t, in, degenerateValues)
		values := map[string]tsl.Value{}
		for _, name := range degenerate[:len(degenerate)-1] {
			values[name], _ = in.Get(name)
		}
		for _, b := range area.Builtins {
			if b.Const != nil {
				continue
			}
			in := session(t, tsl.Options{MaxMemory: smallLimit, Workers: 1})
			mustEval(t, in, `pdf(NULL)`)
			for name, v := range values {
				if err := in.Set(name, v); err != nil {
					t.Fatal(err)
				}
			}
			for _, args := range degenerateArguments(len(b.Definition().Params),
				strings.Contains(b.Params, "...")) {
				endsWithinBounds(t, in, fmt.Sprintf("%s(%s)", ast.QuoteName(b.Name), args))
			}
		}
	}
}

func degenerateArguments(params int, dots bool) []string {
	lists := append(append([]string{}, impossible...), degenerate...)
	if params < 2 && !dots {
		return lists
	}
	for _, arg := range degenerate {
		lists = append(lists, arg+", "+arg)
	}
	return append(lists, "tall, wide", "wide, tall", "long, 2e9", "texts, 2e9", "1, shared")
}

func endsWithinBounds(t *testing.T, in *tsl.Interpreter, src string) {
	t.Helper()
	program, err := tsl.Compile("", src)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), *patience)
	defer cancel()
	stuck := time.AfterFunc(time.Minute, func() { panic("cannot be stopped: " + src) })
	defer stuck.Stop()
	before := allocated()
	if _, err := in.Exec(ctx, program); errors.Is(err, work.ErrPanic) {
		t.Errorf("%s: %v", src, err)
	}
	if bytes := allocated() - before; bytes > 64*smallLimit {
		t.Errorf("%s allocated %d MB", src, bytes>>20)
	}
}

func TestExtentsCountWhereverTheyAreSet(t *testing.T) {
	files := t.TempDir()
	maker := tsl.New(tsl.Options{Dir: files})
	mustEval(t, maker,
		`saveRDS(list(matrix(0, 0, 1e7)), "m.rds"); saveRDS(as.data.frame(matrix(0, 1e7, 0)), "d.rds")`)
	for _, src := range []string{
		`matrix(0, 0, 2e9)`, `array(0, c(0, 1e5, 1e5))`, `x <- logical(); dim(x) <- c(2e9, 0)`,
		`structure(list(), dim = c(0, 2e9))`,
		`structure(list(), class = "data.frame", row.names = c(NA, -2e9))`, `diag(0, 0, 2e9)`,
		`array(0, c(0, 1, 1))[, rep(1, 1e5), rep(1, 1e5)]`, `readRDS("m.rds")`, `readRDS("d.rds")`,
	} {
		in := tsl.New(tsl.Options{Dir: files, MaxMemory: smallLimit})
		if _, err := in.Eval(t.Context(), src); !errors.Is(err, tsl.ErrLimit) {
			t.Errorf("%s gives %v", src, err)
		}
	}
}
