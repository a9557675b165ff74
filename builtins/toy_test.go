package builtins_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/tsl-lang/tsl/builtins"
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/sandbox"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// toy is a whole family of models: the mean of a sample.
type toy struct {
	Coef record.Named[float64] `field:"coefficients" len:"1"`
	Cov  record.Matrix         `field:"vcov" len:"1"`
	N    int                   `field:"n"`
	fit.Doubts
}

func (*toy) Class() []string { return []string{"toy"} }
func (*toy) Origin() string  { return "a fit from toy()" }
func (f *toy) Nobs() int     { return f.N }

func (f *toy) Blocks() []fit.Block {
	return []fit.Block{fit.NewBlock(f.Coef.Names, f.Coef.Values, f.Cov.Columns(), float64(f.N-1))}
}

type toyArgs struct {
	X    []float64 `arg:"x"`
	Name string    `arg:"name = 'mean'"`
}

func fitToy(c *eval.Call, a toyArgs) value.Value {
	f := &toy{N: len(a.X)}
	f.Coef.Add(a.Name, numeric.Mean(a.X))
	f.Cov = record.Square(f.Coef.Names, [][]float64{{numeric.Variance(a.X) / float64(f.N)}})
	if math.IsNaN(f.Coef.Values[0]) {
		f.Caution("x has missing values, so its mean is NA; drop them with na.omit()")
	}
	return fit.Return(c, f)
}

// The values to match are those of t.test.
const toyScript = `
x <- c(1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4)
saveRDS(toy(x), "toy.rds")
fit <- readRDS("toy.rds")
test <- t.test(x)
stopifnot(
  all.equal(c(confint(fit)), c(test$conf.int)),
  all.equal(tidy(fit)$p.value, test$p.value),
  any(grepl("1.580", capture.output(summary(fit)))),
  grepl("1.580***", etable(fit), fixed = TRUE),
  grepl("missing values", etable(suppressWarnings(toy(c(x, NA)))))
)`

func TestToyFamily(t *testing.T) {
	family := eval.Area{Title: "Toys", Builtins: append(fit.Class[toy](), args.Func("toy", fitToy))}
	var out strings.Builder
	files := sandbox.New(sandbox.Config{Dir: t.TempDir()})
	thread := eval.New(eval.Config{Library: builtins.With(family), Stdout: &out, Stderr: &out, Files: files})
	err := thread.Do(context.Background(), func() {
		for _, statement := range value.Must(parser.Parse("toy", toyScript)).Statements {
			thread.Exec(statement.Expr)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
