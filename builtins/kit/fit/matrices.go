package fit

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// PerBlock gives the value of the one block, or a list with that of each.
func PerBlock(blocks []Block, part func(Block) value.Value) value.Value {
	if len(blocks) == 1 {
		return part(blocks[0])
	}
	return value.New(value.Map(blocks, part)).Named(value.Map(blocks, Block.Head)...)
}

// Coef is the named vector of the estimates.
func (b Block) Coef() value.Value {
	return results.Vector(value.Map(b.Terms, func(t Term) float64 { return t.Estimate })).Named(b.Names()...)
}

// Vcov is the covariance matrix. It is NA if the block has none.
func (b Block) Vcov() value.Value {
	if b.Cov == nil {
		k := len(b.Terms)
		return value.MatrixOf(k, k, b.Names(), b.Names(), func(_, _ int) float64 { return value.NAReal })
	}
	return record.Square(b.Names(), b.Cov).Value()
}

// statistic is the letter of the block's tests.
func (b Block) statistic() string {
	if math.IsInf(b.DF, 1) {
		return "z"
	}
	return "t"
}

// heads names the columns of a table of coefficients as R does.
func (b Block) heads() []string {
	return []string{"Estimate", "Std. Error", b.statistic() + " value", "Pr(>|" + b.statistic() + "|)"}
}

// Matrix has the estimates, standard errors, statistics and p-values.
func (b Block) Matrix() record.Matrix {
	rows := value.Map(b.Terms, func(t Term) []float64 {
		return []float64{t.Estimate, t.SE, t.Estimate / t.SE, t.P}
	})
	return record.ByRows(rows, b.Names(), b.heads())
}

// Table is Matrix as users see it. As in R, a NaN there stays one.
func (b Block) Table() value.Value {
	m := b.Matrix()
	return value.Matrix(m.Data, m.Rows, m.Cols, m.RowNames, m.ColNames)
}

// CoefTable is the Table of some estimates and their standard errors.
func CoefTable(names []string, estimates, errors []float64, df float64) value.Value {
	return Independent(names, estimates, errors, df).Table()
}

// Independent makes a block of which only the standard errors are known.
func Independent(names []string, estimates, errors []float64, df float64) Block {
	b := Block{DF: df, Terms: make([]Term, 0, len(names))}
	for i, name := range names {
		b.Terms = append(b.Terms, NewTerm(name, estimates[i], errors[i], df))
	}
	return b
}

// Limits returns the confidence limits of a term.
func (b Block) Limits(t Term, level float64) (low, high float64) {
	reach := dist.QT((1-level)/2, b.DF, dist.Upper) * t.SE
	return t.Estimate - reach, t.Estimate + reach
}

// Confint is the matrix of confidence limits that the arguments parm and level ask for.
func (b Block) Confint(c *eval.Call) value.Value {
	b.Terms = numeric.Pick(b.Terms, Parm(c, b.Names()))
	return b.Intervals(c, c.Level("level"))
}

// Intervals is the matrix of the confidence limits of all terms.
func (b Block) Intervals(c *eval.Call, level float64) value.Value {
	rows := value.Map(b.Terms, func(t Term) []float64 {
		low, high := b.Limits(t, level)
		return []float64{low, high}
	})
	tails := value.Nums(50*(1-level), 50*(1+level))
	labels := format.Vector(c, tails, format.Style{Digits: 3, Scipen: format.AlwaysFixed, Trim: true})
	return record.ByRows(rows, b.Names(), []string{labels[0] + " %", labels[1] + " %"}).Value()
}

// Parm reads the argument parm, as positions among some coefficients.
func Parm(c *eval.Call, names []string) []int {
	if !c.Has("parm") {
		return value.Span(0, len(names))
	}
	rows := value.Resolve(c, c.Arg("parm"), len(names), names)
	if i := slices.IndexFunc(rows, func(j int) bool { return j < 0 || j >= len(names) }); i >= 0 {
		asked := c.Strings("parm")[i%c.Arg("parm").Len()]
		panic(value.Errorf("the fit has no coefficient %q%s", asked, suggest.Hint(asked, names)))
	}
	return rows
}

// LogLik makes the result of a logLik method, for df parameters and n observations.
func LogLik(logLik float64, df, n int) value.Value {
	out := value.Num(logLik).With("nall", value.Int(n)).With("nobs", value.Int(n))
	return out.With("df", value.Num(float64(df))).Classed("logLik")
}

// Foreign is a fit of a user's own class, known only by its methods of coef and vcov.
type Foreign struct {
	blocks []Block
	n      int
}

// Blocks implements Fit.
func (f Foreign) Blocks() []Block { return f.blocks }

// Nobs implements Fit. It is 0 if the class has no nobs.
func (f Foreign) Nobs() int { return f.n }

// Ask makes a Fit of any value that answers coef and vcov. A
// matrix of coefficients has a block for each column.
func Ask(c *eval.Call, x value.Value) Foreign {
	coef := c.Invoke("coef", x)
	if !value.IsNumeric(coef) || coef.Len() == 0 {
		panic(value.Errorf("%s has no coefficients; give a fitted model", value.Describe(x)))
	}
	estimates := value.AsFloats(c, coef)
	cov := value.AsFloats(c, c.Invoke("vcov", x))
	if len(cov) != len(estimates)*len(estimates) {
		panic(value.Errorf("vcov of a fit has %d entries for its %d coefficients", len(cov), len(estimates)))
	}
	errors := results.StdErrors(cov, len(estimates))
	df := Normal
	if given := value.Get(x, "df.residual"); value.IsNumeric(given) && given.Len() == 1 {
		df = value.AsFloats(c, given)[0]
	}

	rows := len(estimates)
	names := value.Names(coef)
	heads := []string{""}
	if value.IsMatrix(coef) {
		rows = value.Dim(coef)[0]
		names = value.DimNames(coef, 0)
		heads = results.OrNumbers(value.ColNames(coef), len(estimates)/rows)
	}
	var f Foreign
	for j, head := range heads {
		b := Independent(results.OrNumbers(names, rows), estimates[j*rows:], errors[j*rows:], df)
		b.Equation = head
		f.blocks = append(f.blocks, b)
	}
	if n, ok := Answer(c, "nobs", x); ok {
		f.n = int(n)
	}
	return f
}

// Answer returns the one number that a generic gives for x, if it gives one.
func Answer(c *eval.Call, generic string, x value.Value) (float64, bool) {
	answer := value.Null
	_ = c.Try(func() { answer = c.Invoke(generic, x) }) // a refusal leaves no answer
	if !value.IsNumeric(answer) || answer.Len() != 1 {
		return 0, false
	}
	return value.AsFloats(c, answer)[0], true
}

// IntervalArgs are the parameters that Confint reads.
type IntervalArgs struct {
	Parm  args.Arg `arg:"parm"`
	Level float64  `arg:"level = 0.95" is:"level"`
}
