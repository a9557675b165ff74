// Package rq binds models/quantreg: the everyday part of R's quantreg.
//
//	rq.go       the declarations, rq, and its methods
//	summary.go  its standard errors
package rq

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	methods := func(class string) []*eval.Builtin {
		return []*eval.Builtin{
			args.Func("summary."+class, summary),
			args.Func("print.summary."+class, printSummary),
			args.Func("print."+class, printFit),
			args.Func("predict."+class, predict),
			args.Func("plot."+class, plotFit),
			args.Func("plot.summary."+class, plotSummary),
		}
	}
	fit.Register[quantileSummary]()
	fit.Register[summaries]()
	several := append(methods("rqs"), args.Func("logLik.rqs", logLiks), args.Func("AIC.rqs", criteria))
	functions := []*eval.Builtin{args.Lacking("subset na.action model contrasts", args.Func("rq", rq))}
	return pages.Attach(help,
		slices.Concat(functions, fit.Class[oneFit](methods("rq")...), fit.Class[fits](several...))...)
}

// fits is a result of rq with several quantiles, and oneFit one with a single quantile.
type (
	fits struct {
		quantile.Regression
		call *eval.Call
		coef [][]float64 // at each quantile
	}
	oneFit struct{ fits }
)

func (*fits) Class() []string   { return []string{"rqs"} }
func (*oneFit) Class() []string { return []string{"rq"} }

// Open implements record.Opener.
func (f *fits) Open(r record.Reader) {
	n, k := f.Y.Len(), len(f.X.ColNames)
	r.Need(quantreg.CheckTau(f.Tau...) == nil, "tau")
	r.Need(n > 0 && k > 0 && f.X.Is(n, k) && f.OLS.Len() == k, "x")
	r.Need(value.IsNumeric(f.Coef) && f.Coef.Len() == k*len(f.Tau), "coefficients")
	r.Need(value.IsNumeric(f.Residuals) && f.Residuals.Len() == n*len(f.Tau), "residuals")
	r.Need(f.Basis == nil || len(f.Basis) == len(f.Tau) &&
		slices.Max(append(slices.Concat(f.Basis...), 0)) < n, "basis")
	f.call = r.Call
	f.coef = sample.Split(value.AsFloats(r, f.Coef), k, len(f.Tau))
}

// Read implements args.Custom, for a fit of either class.
func (f *fits) Read(a args.Arg) { record.Into(a.Call, a.Value(), f) }

func (f *fits) Nobs() int { return f.Y.Len() }
func (f *fits) df() int   { return f.Y.Len() - f.X.Cols }

// Blocks implements fit.Fit, with the standard errors that summary has by default.
func (f *fits) Blocks() []fit.Block {
	blocks := make([]fit.Block, len(f.Tau))
	for i, in := range f.infer(f.call, summaryOptions{SE: string(quantreg.NID), HallSheather: true}) {
		blocks[i] = fit.NewBlock(f.X.ColNames, f.coef[i], in.cov, float64(f.df()))
		blocks[i].Tau = f.Tau[i]
	}
	return blocks
}

func (f *fits) logLik(i int) float64 { return quantreg.LogLik(f.Loss[i], f.Tau[i], f.Nobs()) }

// LogLik implements fit.Likelihood.
func (f *oneFit) LogLik() (logLik float64, parameters int) { return f.logLik(0), f.X.Cols }

// Columns implements fit.Tabled.
func (f *fits) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f, fit.Words(fit.StandardErrors, string(quantreg.NID)))
	for i := range columns {
		columns[i].Foot = append(columns[i].Foot, fit.Number(fit.AIC, -2*f.logLik(i)+2*float64(f.X.Cols)))
	}
	return columns
}

type rqArgs struct {
	Formula args.Arg      `arg:"formula"`
	Tau     quantile.Taus `arg:"tau = 0.5"`
	Data    args.Arg      `arg:"data = NULL"`
	Weights args.Lazy     `arg:"weights = NULL"`
	Method  string        `arg:"method = 'br'" of:"br fn fnb pfn pfnb"`
}

func rq(c *eval.Call, a rqArgs) value.Value {
	frame := formula.NewFrame(c.Thread, formula.RequestOf(c))
	y := frame.Response(c.Thread)
	design := frame.Design(c.Thread)
	frame.CheckFinite("the response", y)
	for j, column := range design.Columns {
		frame.CheckFinite(design.Names[j], column)
	}
	problem, err := quantreg.New(c.Context(), design.Columns, y, frame.Weights)
	value.Check(quantreg.Named(err, design.Names))
	residuals := value.Make[float64](c, len(y)*len(a.Tau)).Data
	solved := value.Must(problem.FitEach(c.Context(), a.Tau, residuals))
	r := quantile.Regression{
		X:       record.ByColumns(design.Columns, frame.RowNames(), design.Names),
		Y:       record.Name(frame.RowNames(), y),
		Weights: frame.Weights,
		OLS:     record.Name(design.Names, problem.LeastSquares()),
		Method:  a.Method,
		Formula: frame.Formula,
		Call:    c.Language(),
		Terms:   frame.TermsValue(),
		Levels:  frame.Levels(c),
		Omitted: frame.Omitted,
	}
	return fit.Return(c, r.WithFits(c, design.Columns, solved, residuals))
}

type fitArg struct {
	Fit fits `arg:"object"`
}

type predictArgs struct {
	fitArg
	Newdata args.Arg `arg:"newdata = NULL"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	f := a.Fit
	if !a.Newdata.Given() {
		return f.Fitted
	}
	if ast.AsCall(f.Terms.Expr, "~") == nil {
		panic(record.Damaged(f.Origin(), "terms"))
	}
	known := cmp.Or(f.Levels, value.Null)
	frame := formula.NewRows(c.Thread, f.Terms, known,
		formula.Data(c.Thread, a.Newdata.Value()), formula.NAPass)
	design := frame.Design(c.Thread)
	if len(design.Names) != f.X.Cols || frame.Levels(c).Len() != known.Len() {
		panic(value.Errorf("newdata gives the columns %q, but the fit has %q; "+
			"give each variable the type that it had", design.Names, f.X.ColNames))
	}
	out := value.Make[float64](c, frame.Rows*len(f.Tau)).Data
	for i, coef := range f.coef {
		quantreg.Predict(out[i*frame.Rows:][:frame.Rows], design.Columns, coef)
	}
	return f.Shaped(results.WithNA(out), frame.RowNames())
}

type printArgs struct {
	Fit    fits     `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
}

// printFit follows quantreg's layout.
func printFit(c *eval.Call, a printArgs) value.Value {
	p := text.PrinterFor(c)
	regress.PrintCall(p, c.Arg("x"))
	p.Printf("Coefficients:\n")
	p.Print(a.Fit.Coef)
	p.Printf("\nDegrees of freedom: %d total; %d residual\n", a.Fit.Nobs(), a.Fit.df())
	return c.Invisible(c.Arg("x"))
}

func logLiks(_ *eval.Call, a fitArg) value.Value {
	return value.New(value.Map(value.Span(0, len(a.Fit.Tau)), a.Fit.logLik)).With("df", value.Int(a.Fit.X.Cols))
}

type criterionArgs struct {
	fitArg
	Penalty float64 `arg:"k = 2"`
}

func criteria(_ *eval.Call, a criterionArgs) value.Value {
	scores := make([]float64, len(a.Fit.Tau))
	for i := range scores {
		scores[i] = -2*a.Fit.logLik(i) + a.Penalty*float64(a.Fit.X.Cols)
	}
	return value.New(scores)
}

type bandArgs struct {
	Level quantile.Band `arg:"level = 0.9"`
	Style args.Arg      `arg:"..."`
}

// draw has a panel for each coefficient. estimates and errors run through the coefficients at each quantile.
func (a bandArgs) draw(c *eval.Call, ols record.Named[float64], tau, estimates, errors []float64) value.Value {
	var panels []*chart.Panel
	for j, name := range ols.Names {
		panels = append(panels, a.Level.Across(name, tau, results.Every(estimates, j, ols.Len()),
			results.Every(errors, j, ols.Len()), ols.Values[j]))
	}
	return graphics.Draw(c, &chart.Page{Panels: panels, SharedX: true})
}

type plotArgs struct {
	Fit fits `arg:"x"`
	bandArgs
}

func plotFit(c *eval.Call, a plotArgs) value.Value {
	return a.draw(c, a.Fit.OLS, a.Fit.Tau, slices.Concat(a.Fit.coef...), nil)
}
