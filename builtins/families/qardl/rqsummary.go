package qardl

import (
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

const bootstrap = "boot"

// inference is the covariance of one fit, with the draws if it is a bootstrap's.
type inference struct {
	*quantreg.Fit
	cov, draws [][]float64
}

func (in inference) stdErrors() []float64 {
	return value.Map(value.Span(0, len(in.cov)), func(j int) float64 { return math.Sqrt(in.cov[j][j]) })
}

// infer fits the stored design again, which gives the same vertices, and
// estimates the covariance at each quantile.
func (r storedRQ) infer(c *eval.Call, se string, rule quantreg.Bandwidth, reps int) []inference {
	if r.n <= len(r.names) {
		panic(value.Errorf("the fit has %d rows for %d coefficients, which leaves none for standard errors", r.n, len(r.names)))
	}
	var weights []float64
	if r.Has("weights") {
		weights = r.Floats("weights", r.n)
	}
	ctx := c.Context()
	problem := value.Must(quantreg.New(ctx, sample.Split(r.Floats("x", r.n*len(r.names)), r.n, len(r.names)), r.Floats("y", r.n), weights))
	return value.Map(value.Must(problem.FitEach(ctx, r.tau, nil)), func(f *quantreg.Fit) inference {
		if se == bootstrap {
			draws, cov, err := problem.Bootstrap(ctx, f, reps, random.Stream(c.Thread).Uint64())
			value.Check(err)
			return inference{f, cov, draws}
		}
		root, err := problem.Root(ctx, f, quantreg.Method(se), rule)
		if errors.Is(err, quantreg.ErrDensity) {
			panic(value.Errorf(`se = %q is singular at tau = %g: %w; try summary(fit, se = "boot")`, se, f.Tau, err))
		}
		return inference{Fit: f, cov: value.Must(value.Must(root, err).Covariance(c.Context(), f.Tau))}
	})
}

func summaryRQ(c *eval.Call) value.Value {
	r, se, rule := readRQ(c, c.Arg("object")), c.Choice("se", "nid", "iid", "ker", bootstrap), quantreg.HallSheather
	if !c.Bool("hs") {
		rule = quantreg.Bofinger
	}
	m, reps, withCov := len(r.names), c.AtLeast("R", 2), c.Bool("covariance")
	all := value.Map(r.infer(c, se, rule, reps), func(in inference) value.Value {
		table := regress.CoefTable(r.names, in.Coef, in.stdErrors(), float64(r.n-m))
		value.SetDimNames(table, r.names, []string{"Value", "Std. Error", "t value", "Pr(>|t|)"})
		var cov, draws value.Value
		if withCov {
			cov = results.Covariance(r.names, in.cov)
		}
		if withCov && in.draws != nil {
			draws = value.Matrix(slices.Concat(in.draws...), reps, m, nil, r.names)
		}
		return value.Record(value.F("call", r.Get("call")), value.F("coefficients", table), value.F("cov", cov), value.F("B", draws),
			value.F("rdf", value.Int(r.n-m)), value.F("tau", value.Num(in.Tau)), value.F("se", value.Str(se)),
			value.F("ols.coefficients", r.Get("ols.coefficients"))).Classed("summary.rq")
	})
	if len(all) == 1 {
		return all[0]
	}
	return value.New(all).Classed("summary.rqs")
}

// summaries lists the parts of the summary of an rq fit, one for each quantile.
func summaries(h value.Host, x value.Value) []results.Reader {
	parts := []value.Value{x}
	if list, ok := x.(*value.List); ok && list.Len() > 0 && value.Inherits(x, "summary.rqs") {
		parts = list.Data
	}
	return value.Map(parts, func(part value.Value) results.Reader {
		r := results.Read(h, part, "the summary of an rq() fit")
		table := r.Get("coefficients")
		if rows := len(value.DimNames(table, 0)); !value.IsMatrix(table) || rows == 0 || len(r.Floats("coefficients", 4*rows)) == 0 {
			panic(r.Damaged("coefficients"))
		}
		return r
	})
}

func printSummaryRQ(c *eval.Call) value.Value {
	p, parts := regress.ReportPrinter(c), summaries(c, c.Arg("x"))
	regress.PrintCall(p, value.Record(value.F("call", parts[0].Get("call"))))
	for _, r := range parts {
		p.Printf("tau: %s     %s standard errors\n", results.Exact(r.Float("tau")), r.String("se"))
		style := regress.CoefStyleOf(c.Thread, r.Get("coefficients"))
		style.Stars = false
		style.Print(c.Thread, p, r.Get("coefficients"))
		p.Printf("\n")
	}
	return c.Invisible(c.Arg("x"))
}
