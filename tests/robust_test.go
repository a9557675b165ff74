package tests

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tsl-lang/tsl"
	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

const quickTries = 12

var tries = flag.Int("tries", quickTries, "random calls of each builtin in TestAwkwardArguments")

var awkward = []string{
	`NULL`, `NA`, `numeric()`, `-1`, `1e18`, `"a"`, `list(1, "a")`,
	`sum`, `0`, `2`, `Inf`, `c(a = 1.5, b = NA, c = 3)`,
	`character()`, `list()`, `matrix(1:4, 2)`, `factor(c("u", NA))`,
	`data.frame(x = 1:3, y = c(2, NA, 1))`, `y ~ x`, `ts(1:5)`, `TRUE`, `matrix(0, 0, 2)`,
}

var awkwardValues = func() (exprs []ast.Expr) {
	for _, text := range awkward {
		exprs = append(exprs, value.Must(parser.ParseExpr(text)))
	}
	return exprs
}()

func limited(t *testing.T) *tsl.Interpreter {
	in := session(t, tsl.Options{MaxSteps: 1e5, MaxMemory: 256 << 20, Workers: 1})
	if *tries <= quickTries {
		mustEval(t, in, `pdf(NULL)`) // only a longer run has the time to draw each chart
	}
	return in
}

// survive runs src, which may fail, but not by a Go panic or by running on.
func survive(t *testing.T, in *tsl.Interpreter, src string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	stuck := time.AfterFunc(time.Minute, func() { panic("cannot be stopped: " + src) })
	defer stuck.Stop()
	if _, err := in.Eval(ctx, src); errors.Is(err, work.ErrPanic) {
		t.Fatalf("%s\n%v", src, err)
	}
}

// TestAwkwardArguments calls every builtin with each awkward value, and with
// random mixes of them. Then it spoils, one at a time, each argument of each call
// in the builtin's example, so that the values get past the first checks.
func TestAwkwardArguments(t *testing.T) {
	for _, area := range builtins.Library().Areas() {
		for _, b := range area.Builtins {
			if b.Const != nil || b.Name == "Sys.sleep" {
				continue
			}
			t.Run(b.Name, func(t *testing.T) {
				t.Parallel()
				in := limited(t)
				name := ast.QuoteName(b.Name)
				params := b.Definition().Params
				survive(t, in, name+"()")
				for _, arg := range awkward {
					survive(t, in, fmt.Sprintf("%s(%s)", name, arg))
				}
				random := rand.New(rand.NewPCG(1, uint64(len(b.Doc))))
				for try := 0; try < *tries && len(params) > 0; try++ {
					args := []string{
						awkward[random.IntN(len(awkward))], awkward[random.IntN(len(awkward))],
						awkward[random.IntN(len(awkward))],
					}
					args = args[:min(2+random.IntN(2), len(params)+try%2)]
					if len(args) > 1 && try%3 == 0 {
						args[1] = ast.QuoteName(params[random.IntN(len(params))].Name) + " = " + args[1]
					}
					survive(t, in, name+"("+strings.Join(args, ", ")+")")
				}
				spoilExample(t, b, random)
			})
		}
	}
}

func spoilExample(t *testing.T, b *eval.Builtin, random *rand.Rand) {
	script, err := parser.Parse("", b.Example)
	if err != nil {
		t.Fatal(err)
	}
	in := limited(t)
	params := b.Definition().Params
	for _, statement := range script.Statements {
		ast.Walk(statement.Expr, func(e ast.Expr) bool {
			call := ast.AsCall(e, b.Name)
			for try := 0; call != nil && len(params) > 0 && try < *tries; try++ {
				spoilt := &ast.Call{Fn: call.Fn, Args: append([]ast.Arg(nil), call.Args...)}
				bad := awkwardValues[random.IntN(len(awkward))]
				if i := random.IntN(len(params) + len(call.Args)); i < len(params) {
					spoilt.Args = append(spoilt.Args, ast.Arg{Name: params[i].Name, Value: bad})
				} else {
					spoilt.Args[i-len(params)].Value = bad
				}
				survive(t, in, "print("+ast.Deparse(spoilt)+")")
			}
			return true
		})
		survive(t, in, b.Example[statement.Start:statement.End])
	}
}

func FuzzEval(f *testing.F) {
	paths, _ := filepath.Glob("testdata/lang/core_*.tsl")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		lines := strings.Split(string(text), "\n")
		for i := 0; i < len(lines); i += 3 {
			f.Add(strings.Join(lines[i:min(i+3, len(lines))], "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		in := tsl.New(tsl.Options{MaxSteps: 1e4, MaxMemory: 64 << 20, Workers: 1})
		if script, err := parser.Parse("", src); err == nil {
			for _, statement := range script.Statements[:min(len(script.Statements), 20)] {
				survive(t, in, "print({"+src[statement.Start:statement.End]+"\n})")
			}
		}
	})
}
