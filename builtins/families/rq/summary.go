package rq

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// summaryOptions choose the standard errors.
type summaryOptions struct {
	SE           string `arg:"se = 'nid'" of:"nid iid ker boot"`
	Covariance   bool   `arg:"covariance = FALSE"`
	HallSheather bool   `arg:"hs = TRUE"`
	Resamples    int    `arg:"R = 200" min:"2"`
}

// spread is the covariance at one quantile, with the draws if it is a bootstrap's.
type spread struct{ cov, draws [][]float64 }

// solutions rebuilds the fit at each quantile from its stored vertex.
func (f *fits) solutions(c *eval.Call, problem *quantreg.Problem) []*quantreg.Fit {
	if f.Basis == nil { // from a release that kept none
		return value.Must(problem.FitEach(c.Context(), f.Tau, nil))
	}
	all := make([]*quantreg.Fit, len(f.Tau))
	for i, stored := range sample.Split(value.AsFloats(c, f.Residuals), f.Nobs(), len(f.Tau)) {
		residuals := slices.Clone(stored)
		for t, weight := range f.Weights {
			residuals[t] *= weight
		}
		for _, t := range f.Basis[i] {
			residuals[t] = 0
		}
		all[i] = &quantreg.Fit{Tau: f.Tau[i], Coef: f.coef[i], Basis: f.Basis[i], Residuals: residuals}
	}
	return all
}

// infer estimates the covariance at each quantile.
func (f *fits) infer(c *eval.Call, o summaryOptions) []spread {
	if f.df() <= 0 {
		panic(value.Errorf("the fit has %d rows for %d coefficients, which leaves none for standard errors",
			f.Nobs(), f.X.Cols))
	}
	rule := quantreg.Bofinger
	if o.HallSheather {
		rule = quantreg.HallSheather
	}
	ctx := c.Context()
	problem := value.Must(quantreg.New(ctx, f.X.Columns(), f.Y.Values, f.Weights))
	return value.Map(f.solutions(c, problem), func(solution *quantreg.Fit) spread {
		if o.SE == "boot" {
			draws, cov, err := problem.Bootstrap(ctx, solution, o.Resamples, random.Stream(c.Thread).Uint64())
			value.Check(err)
			return spread{cov, draws}
		}
		root, err := problem.Root(ctx, solution, quantreg.Method(o.SE), rule)
		if errors.Is(err, quantreg.ErrDensity) {
			panic(value.Errorf(`se = %q is singular at tau = %g: %w; try summary(fit, se = "boot")`,
				o.SE, solution.Tau, err))
		}
		value.Check(err)
		return spread{cov: value.Must(root.Covariance(ctx, solution.Tau))}
	})
}

// quantileSummary is the summary of a fit at one quantile.
type quantileSummary struct {
	Call  value.Value           `field:"call"`
	Table record.Matrix         `field:"coefficients"`
	Cov   *record.Matrix        `field:"cov,omit"`
	Draws *record.Matrix        `field:"B,omit"`
	DF    int                   `field:"rdf"`
	Tau   float64               `field:"tau"`
	SE    string                `field:"se"`
	OLS   record.Named[float64] `field:"ols.coefficients"`
}

func (*quantileSummary) Class() []string { return []string{"summary.rq"} }
func (*quantileSummary) Origin() string  { return "the summary of an rq() fit" }

// Open implements record.Opener.
func (s *quantileSummary) Open(r record.Reader) {
	r.Need(s.OLS.Len() > 0 && s.Table.Is(s.OLS.Len(), 4), "coefficients")
}

func (s *quantileSummary) block() fit.Block {
	b := fit.Independent(s.OLS.Names, s.Table.Column(0), s.Table.Column(1), float64(s.DF))
	b.Tau = s.Tau
	return b
}

// Columns implements fit.Tabled.
func (s *quantileSummary) Columns(*eval.Call) []fit.Column {
	b := s.block()
	foot := []fit.Fact{fit.Count(fit.Observations, s.DF+len(b.Terms)), fit.Words(fit.StandardErrors, s.SE)}
	return []fit.Column{{Head: b.Head(), Terms: b.Terms, Foot: foot}}
}

// summaries is the summary at each quantile of a fit. With several it is a list of them.
type summaries struct{ parts []*quantileSummary }

func (*summaries) Class() []string { return []string{"summary.rqs"} }
func (*summaries) Origin() string  { return "the summary of an rq() fit" }

// Open implements record.Opener.
func (s *summaries) Open(r record.Reader) {
	parts := []value.Value{r.List}
	if list, ok := r.List.(*value.List); ok && list.Len() > 0 && value.Inherits(list, "summary.rqs") {
		parts = list.Data
	}
	for _, part := range parts {
		s.parts = append(s.parts, record.Decode[quantileSummary](r.Call, part))
		r.Need(s.parts[len(s.parts)-1].OLS.Len() == s.parts[0].OLS.Len(), "coefficients")
	}
}

// Read implements args.Custom, for a summary of either class.
func (s *summaries) Read(a args.Arg) { record.Into(a.Call, a.Value(), s) }

// Columns implements fit.Tabled.
func (s *summaries) Columns(c *eval.Call) []fit.Column {
	return value.Map(s.parts, func(part *quantileSummary) fit.Column { return part.Columns(c)[0] })
}

type summaryArgs struct {
	fitArg
	summaryOptions
}

func summary(c *eval.Call, a summaryArgs) value.Value {
	f, names := a.Fit, a.Fit.X.ColNames
	var parts []value.Value
	for i, in := range f.infer(c, a.summaryOptions) {
		s := &quantileSummary{Call: f.Call, DF: f.df(), Tau: f.Tau[i], SE: a.SE, OLS: f.OLS}
		s.Table = fit.NewBlock(names, f.coef[i], in.cov, float64(s.DF)).Matrix()
		s.Table.ColNames[0] = "Value"
		if a.Covariance {
			s.Cov = new(record.Square(names, in.cov))
		}
		if a.Covariance && in.draws != nil {
			s.Draws = new(record.ByColumns(in.draws, nil, names))
		}
		parts = append(parts, record.Encode(s))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return value.New(parts).Classed("summary.rqs")
}

type printSummaryArgs struct {
	Summary summaries `arg:"x"`
	Digits  args.Arg  `arg:"digits = NULL"`
}

func printSummary(c *eval.Call, a printSummaryArgs) value.Value {
	call := value.DeparseLines(c, value.ToExpr(c, a.Summary.parts[0].Call), 60)
	doc := &document.Document{Title: "Quantile regression", Facts: call, Notes: []string{document.StarKey}}
	for _, part := range a.Summary.parts {
		t := part.block().Tabulate()
		t.Title = []string{fmt.Sprintf("tau = %s, %s standard errors:", results.Exact(part.Tau), part.SE)}
		doc.Add(t)
	}
	return fit.Show(c, doc)
}

type plotSummaryArgs struct {
	Summary summaries `arg:"x"`
	bandArgs
}

func plotSummary(c *eval.Call, a plotSummaryArgs) value.Value {
	var tau, estimates, errors []float64
	for _, part := range a.Summary.parts {
		tau = append(tau, part.Tau)
		estimates = append(estimates, part.Table.Column(0)...)
		errors = append(errors, part.Table.Column(1)...)
	}
	return a.draw(c, a.Summary.parts[0].OLS, tau, estimates, errors)
}
