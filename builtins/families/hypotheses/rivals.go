package hypotheses

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// regressOn fits an lm to named columns, whose first is the response. Its coefficients
// are in their order, after any intercept.
func regressOn(c *eval.Call, columns []ardl.Series, intercept bool) estimates {
	values := value.Map(columns, func(s ardl.Series) value.Value { return results.Vector(s.Values) })
	data := value.Frame(value.MakeUnique(sample.Names(columns), "."), values)
	return estimatesOf(c, regress.FitColumns(c.Thread, data, intercept).Value(c))
}

type encompassArgs struct {
	First      args.Arg `arg:"formula1"`
	Second     args.Arg `arg:"formula2"`
	Data       args.Arg `arg:"data = NULL"`
	Covariance args.Arg `arg:"vcov. = NULL"`
}

// rival reads an lm, or fits a formula.
func rival(c *eval.Call, a args.Arg) *regress.Regression {
	if a.Value().Kind() == value.KindLanguage {
		return regress.FitFormula(c, a.Name)
	}
	if fit.As[*regress.Linear](a, "a formula, or a fit from lm() or dynlm()").Weights != nil {
		panic(value.Errorf("%s has weights, which this test does not take", a.Name))
	}
	return regress.Restore(c, a.Value())
}

func encomptest(c *eval.Call, a encompassArgs) value.Value {
	models := []*regress.Regression{rival(c, a.First), rival(c, a.Second)}
	rows := sharedRows(models[0], models[1])
	response := ast.Deparse(models[0].Frame.Terms.Variables[0])
	columns := []ardl.Series{{Name: response, Values: numeric.Pick(models[0].Y, rows[0])}}
	owned := make([][]int, len(models)) // the regressors of each model, among those of both
	for m, model := range models {
		for _, j := range model.Kept {
			x := ardl.Series{
				Name:   model.Design.Names[j],
				Values: numeric.Pick(model.Design.Columns[j], rows[m]),
			}
			at := slices.IndexFunc(columns[1:], func(other ardl.Series) bool {
				return slices.Equal(other.Values, x.Values)
			})
			if at < 0 {
				at = len(columns) - 1
				columns = append(columns, x)
			}
			owned[m] = append(owned[m], at)
		}
	}
	both := regressOn(c, columns, false)
	if len(both.names) < both.count {
		panic(value.Errorf("the regressors of the two models are collinear together; " +
			"drop one that the other model's explain"))
	}
	var residualDF, df, statistics, ps []float64
	for _, own := range owned {
		if len(own) == both.count {
			panic(value.Errorf("one model is nested in the other; compare them with waldtest()"))
		}
		wald, q := both.testZero(c, numeric.Pick(both.names, own), a.Covariance)
		f, p := testKind("F").of(wald, q, both.df)
		residualDF = append(residualDF, both.df)
		df = append(df, -q)
		statistics = append(statistics, f)
		ps = append(ps, p)
	}
	table := record.Name([]string{"Res.Df", "Df", "F", "Pr(>F)"}, [][]float64{residualDF, df, statistics, ps})
	heading := fmt.Sprintf("Model 1: %s\nModel 2: %s\nModel E: the regressors of both",
		ast.Deparse(models[0].Frame.Formula.Expr), ast.Deparse(models[1].Frame.Formula.Expr))
	return anovaTable(table, value.Strs("M1 vs. ME", "M2 vs. ME"), "Encompassing test\n", heading)
}

// sharedRows pairs the observations of two fits by their names.
func sharedRows(first, second *regress.Regression) (rows [2][]int) {
	rowOf := map[string]int{}
	for row, name := range second.Frame.RowNames() {
		rowOf[name] = row
	}
	for row, name := range first.Frame.RowNames() {
		if other, shared := rowOf[name]; shared {
			rows[0], rows[1] = append(rows[0], row), append(rows[1], other)
		}
	}
	if rows[0] == nil || !slices.Equal(numeric.Pick(first.Y, rows[0]), numeric.Pick(second.Y, rows[1])) {
		panic(value.Errorf("the models must have the same response, on rows that they share"))
	}
	return rows
}

type grangerArgs struct {
	X     args.Arg `arg:"x"`
	Y     args.Arg `arg:"y = NULL"`
	Order int      `arg:"order = 1" min:"1"`
	testArg
	Data       args.Arg  `arg:"data = NULL"`
	Covariance args.Arg  `arg:"vcov = NULL"`
	Time       args.Lazy `arg:"time = NULL"`
}

// pair reads the cause and the effect.
func (a grangerArgs) pair(c *eval.Call) (source *sample.Source, x, y ardl.Series) {
	if a.X.Value().Kind() == value.KindLanguage {
		data := a.Data.Opt()
		if data == nil {
			data = a.Y.Opt()
		}
		source = sample.OpenOn(c, data)
		frame := source.Frame(formula.Arg(c, a.X.Name))
		if !frame.Terms.HasResponse || len(frame.Columns) != 2 {
			panic(a.X.Refuse("a formula such as effect ~ cause, with one variable on each side"))
		}
		series := func(j int) ardl.Series {
			name := ast.Deparse(frame.Terms.Variables[j])
			return ardl.Series{Name: name, Values: formula.Numbers(c, name, frame.Columns[j])}
		}
		return source, series(1), series(0)
	}
	source = sample.OpenOn(c, a.Data.Opt())
	if a.Y.Given() {
		x = ardl.Series{Name: a.X.Text(), Values: sample.Single(a.X)}
		y = ardl.Series{Name: a.Y.Text(), Values: sample.Single(a.Y)}
		source.Take(len(x.Values), a.X, a.Y)
		return source, x, y
	}
	rows, columns, _, names := sample.Columns(a.X)
	if len(columns) != 2 {
		panic(a.X.Refuse("a formula, or two columns: the cause and the effect"))
	}
	source.Take(rows, a.X)
	both := sample.Named(sample.FillNames(names, 2, "x"), columns)
	return source, both[0], both[1]
}

func grangertest(c *eval.Call, a grangerArgs) value.Value {
	source, x, y := a.pair(c)
	value.Check(errors.Join(y.Check(y), x.Check(y)))
	n := len(y.Values)
	if a.Order > (n-2)/3 {
		panic(value.Errorf("order is %d, but %d rows allow at most %d", a.Order, n, max(n-2, 0)/3))
	}
	c.Reserve(n, 16*a.Order)
	columns := []ardl.Series{{Name: y.Name, Values: source.Grid.Sort(y.Values)[a.Order:]}}
	for _, s := range []ardl.Series{y, x} {
		values := source.Grid.Sort(s.Values)
		for lag := 1; lag <= a.Order; lag++ {
			columns = append(columns, ardl.Series{
				Name:   fmt.Sprint(s.Name, ".", lag),
				Values: values[a.Order-lag : n-lag],
			})
		}
	}
	complete := value.Which(n-a.Order, func(row int) bool {
		return !slices.ContainsFunc(columns, func(s ardl.Series) bool { return math.IsNaN(s.Values[row]) })
	})
	var doubts fit.Doubts
	doubts.Add(source.Cautions(value.Map(complete, func(row int) int {
		return source.Grid.Row(a.Order + row)
	}), a.Order)...)
	doubts.Warn(c)

	full := regressOn(c, columns, true)
	if len(full.names) < full.count {
		panic(value.Errorf("the lags of %s and %s are collinear, so there is nothing to test", x.Name, y.Name))
	}
	own := fmt.Sprintf("%s ~ Lags(%[1]s, 1:%d)", y.Name, a.Order)
	steps := []step{
		{label: fmt.Sprintf("%s + Lags(%s, 1:%d)", own, x.Name, a.Order), names: full.names,
			fitted: func() estimates { return full }},
		{label: own, names: full.names[:1+a.Order]},
	}
	return doubts.Attach(compare(c, "Granger causality test\n", steps, a.Test, a.Covariance))
}
