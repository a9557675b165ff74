package dlm

import (
	"fmt"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

const vectorColumn = "y.t"

type finiteArgs struct {
	seriesArgs
	Q      float64  `arg:"q"`
	Remove args.Arg `arg:"remove = NULL"`
	Type   args.Arg `arg:"type"` // has no effect, as in dLagM
	timeArg
}

func finite(c *eval.Call, a finiteArgs) value.Value {
	in := a.read(c, sample.Open, "x", "y")
	q := whole("q", a.Q, 0)
	lags := dlm.Lags{Skip: q}
	for j, gone := range in.removals(c, "remove", a.Remove.Value()) {
		lags.X = append(lags.X, without(c, in.X[j].Name, in.lagsTo("q", 0, q), in.takeIntercept(c, gone)))
	}
	lags.NoIntercept = in.noIntercept
	if len(in.X) > 1 {
		lags.Skip, _ = lags.Longest()
	}
	m := value.Must(dlm.Fit(c.Context(), in.Data, lags))
	f := in.newFit(c, fmt.Sprintf("Finite distributed lag model of %s, to lag %d", in.describe(), lags.Skip), m)
	f.Model, f.Matrix = in.linear(c, m.Regression, in.responseColumn())
	f.Regressors = len(in.X)
	f.Q = &lags.Skip
	f.Removed = a.Remove.Opt()
	return fit.Return(c, f)
}

type autoregressiveArgs struct {
	seriesArgs
	P      float64  `arg:"p = 1"`
	Q      float64  `arg:"q = 1"`
	Remove args.Arg `arg:"remove = NULL"`
	Type   args.Arg `arg:"type"` // has no effect, as in dLagM
	timeArg
}

func autoregressive(c *eval.Call, a autoregressiveArgs) value.Value {
	in := a.read(c, sample.Open, "X", "Y")
	p, q := whole("p", a.P, 0), whole("q", a.Q, 0)
	ofX, ofY := removalParts(a.Remove)
	lags := dlm.Lags{
		Y: without(c, in.Y.Name, in.lagsTo("q", 1, q), in.takeIntercept(c, numbersIn(c, "remove$q", ofY))),
	}
	for j, gone := range in.removals(c, "remove$p", ofX) {
		lags.X = append(lags.X, without(c, in.X[j].Name, in.lagsTo("p", 0, p), gone))
	}
	lags.NoIntercept = in.noIntercept
	m := value.Must(dlm.Fit(c.Context(), in.Data, lags))
	p, q = lags.Longest()
	f := in.newFit(c, fmt.Sprintf("Autoregressive distributed lag model of %s, with p = %d and q = %d",
		in.describe(), p, q), m)
	f.Model, f.Matrix = in.linear(c, m.Regression, in.responseColumn())
	f.Order = []int{p, q}
	f.DoubtStability(c, m.Equation.Y, "")
	f.Removed = a.Remove.Opt()
	return fit.Return(c, f)
}

type polynomialArgs struct {
	vectorArgs
	Q        float64 `arg:"q"`
	Degree   float64 `arg:"k"`
	ShowBeta bool    `arg:"show.beta = TRUE"`
	formulaArgs
	timeArg
}

func polynomial(c *eval.Call, a polynomialArgs) value.Value {
	in := seriesArgs{a.formulaArgs, a.vectorArgs}.read(c, sample.Open, "x", "y")
	q, k := whole("q", a.Q, 1), whole("k", a.Degree, 1)
	opts := dlm.AlmonOptions{Length: q, Degree: k, NoIntercept: in.noIntercept, Prefix: !in.vectors}
	m := value.Must(dlm.FitAlmon(c.Context(), in.Data, opts))

	f := in.newFit(c, fmt.Sprintf("Polynomial distributed lag model of %s, to lag %d, of degree %d",
		in.describe(), q, k), m.Model)
	f.Model, _ = in.linear(c, m.Regression, in.responseColumn())
	first := len(m.Names) - len(in.X)*(k+1) // after any intercept
	f.Matrix = record.ByColumns(m.Columns[first:], nil, m.Names[first:]).Value()
	f.Lagged = frameOf(append([]dlm.Series{{Name: vectorColumn, Values: m.Y}}, m.Lagged...), in.numbers(m.Rows))
	f.Powers = record.ByRows(m.Powers, nil, nil).Value()
	f.Betas = &betas{
		Beta: record.ByColumns([][]float64{m.Beta.Coef}, m.Beta.Names, nil),
		Cov:  record.Square(m.Beta.Names, m.Beta.Cov),
	}
	for _, term := range fit.BlockOf(m.Beta).Terms {
		f.Betas.SE.Add(term.Name, term.SE)
		f.Betas.T.Add(term.Name, term.Estimate/term.SE)
		f.Betas.P.Add(term.Name, term.P)
	}
	if a.ShowBeta {
		printBetas(c, regress.ReportPrinter(c), f.Betas)
	}
	return fit.Return(c, f)
}

// newFit starts the result of the builtin that is called.
func (in input) newFit(c *eval.Call, title string, m *dlm.Model) *lagFit {
	names := in.regressors()
	lags := []int{len(m.Equation.Y)}
	for _, weights := range m.Equation.X {
		lags = append(lags, max(len(weights)-1, 0))
	}
	f := &lagFit{
		Formula: in.formula,
		Data:    in.data,
		Equation: &equation{
			Y:         in.Y.Values,
			X:         record.Name(names, sample.Values(in.X)),
			Intercept: m.Equation.Intercept,
			OnX:       record.Name(names, m.Equation.X),
			OnY:       m.Equation.Y,
			Variance:  m.Equation.Variance,
			Weights:   record.Name(names, m.Weights),
			WeightSE:  record.Name(names, m.WeightSE),
		},
		Call:    c.Language(),
		About:   about{title, in.Y.Name, m.Rows, in.dated, in.layout},
		Dated:   in.source.Dated(in.layout.Rows(m.Rows)),
		Doubts:  in.doubts(m.Rows, lags...),
		Classes: []string{c.Name(), "dLagM"},
	}
	if in.frame != nil {
		f.Equation.Terms = in.frame.TermsValue()
		f.Equation.Variables = in.source.Variables(in.frame)
	}
	return f
}

// linear returns a regression as an lm, and its response and columns as a data frame.
func (in input) linear(
	c *eval.Call, r *dlm.Regression, response string,
) (model *value.List, design value.Value) {
	columns := []dlm.Series{{Name: response, Values: r.Y}}
	for j, name := range r.Names {
		if j > 0 || !r.Intercept {
			columns = append(columns, dlm.Series{Name: name, Values: r.Columns[j]})
		}
	}
	frame := frameOf(columns, in.numbers(r.Rows))
	regression := regress.FitColumns(c.Thread, frame, r.Intercept)
	regression.Design.Names = r.Names // without backticks
	return regression.Value(c), frame
}

// frameOf makes a data frame whose rows are named as these rows of the data.
func frameOf(columns []dlm.Series, rows []int) *value.List {
	named := record.Name(value.MakeUnique(sample.Names(columns), "_"), sample.Values(columns))
	return record.Encode(record.Frame{Named: named, RowNames: value.Positions(rows)}).(*value.List)
}

// oneRow makes a data frame of some named numbers.
func oneRow[T int | float64](names []string, numbers []T) record.Frame {
	return record.Frame{Named: record.Name(names, value.Map(numbers, func(x T) []float64 {
		return []float64{float64(x)}
	}))}
}
