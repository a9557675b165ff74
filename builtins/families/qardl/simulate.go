package qardl

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// trueValues reads an argument of n finite numbers, where order is n. NULL gives n times fallback.
func trueValues(c *eval.Call, param, order string, n int, fallback float64) []float64 {
	if c.Opt(param) == nil {
		return slices.Repeat([]float64{fallback}, n)
	}
	xs := c.Floats(param)
	if len(xs) != n {
		panic(value.Errorf("%s has %d values, but %s is %d", param, len(xs), order, n))
	}
	if numeric.FirstNotFinite(xs) >= 0 {
		panic(c.Refuse(param, "finite numbers"))
	}
	return xs
}

func readProcess(c *eval.Call, p, k int) qardl.Process {
	c.Reserve(p+3*k, 8)
	process := qardl.Process{Phi: trueValues(c, "phi_true", "p", p, 0.5/float64(p)), Gamma: trueValues(c, "gamma_true", "k", k, 0.3),
		SigmaU: c.Float("sigma_u"), SigmaX: c.Float("sigma_x")}
	if c.Opt("beta_true") == nil {
		return process
	}
	implied := process.ImpactFor(trueValues(c, "beta_true", "k", k, 0))
	if c.Opt("gamma_true") == nil {
		process.Gamma = implied
	} else if !slices.EqualFunc(implied, process.Gamma, func(a, b float64) bool { return math.Abs(a-b) <= 1e-8*max(math.Abs(a), math.Abs(b)) }) {
		c.Warnf("beta_true is at odds with gamma_true, and is replaced by gamma_true / (1 - sum(phi_true))")
	}
	return process
}

func simulate(c *eval.Call) value.Value {
	o, k, n, reps := readOptions(c, c.Floats("tau"), 1), c.AtLeast("k", 1), c.AtLeast("nobs", 1), c.AtLeast("reps", 1)
	process, ctx := readProcess(c, o.P, k), c.Context()
	if c.Bool("parallel"); c.Opt("ncores") != nil {
		settings := c.Config().Work
		settings.Workers = min(work.Workers(ctx), c.AtLeast("ncores", 1))
		ctx = work.With(ctx, settings)
	}
	if c.Opt("seed") != nil {
		c.Invoke("set.seed", value.Int(c.Int("seed")))
	}
	b := value.Must(qardl.Simulate(ctx, process, o, n, reps, random.Stream(c.Thread).Uint64()))
	warnOfGaps(c, b, "replications")
	fields := append([]value.Field{value.F("reps", value.Int(reps)), value.F("nobs", value.Int(n))}, optionFields(c, o, k)...)
	for i, truth := range [][]float64{process.Beta(), process.Phi, process.Gamma} {
		name, path := string(families[i]), b.Paths[families[i]]
		rows := numbered(name, len(truth))
		shape := func(cells []float64) value.Value {
			return value.Matrix(results.WithNA(cells), len(rows), len(o.Tau), rows, heads(o.Tau))
		}
		bias, rmse, coverage := path.Accuracy(truth)
		fields = append(fields, value.F(name+"_sim", stack(path.Value, rows, heads(o.Tau), nil)), value.F(name+"_true", value.New(truth)),
			value.F("bias_"+name, shape(bias)), value.F("rmse_"+name, shape(rmse)), value.F("coverage_"+name, shape(coverage)))
	}
	if len(o.Tau) > 1 {
		sizes := value.Map(tested, func(f qardl.Family) float64 { return b.Paths[f].Rejections(0.05) })
		fields = append(fields, value.F("wald_size", results.Vector(sizes).Named(results.Texts(tested)...)))
	}
	return value.Record(fields...).Classed("qardl_mc")
}

func readSimulation(c *eval.Call) storedBatch { return readBatch(c, "qardl_simulate", "reps") }

func printSimulation(c *eval.Call) value.Value {
	r, number := readSimulation(c), decimals(c)
	t := spaced(document.New("tau", "true", "bias", "RMSE", "coverage"))
	t.Title = []string{fmt.Sprintf("Monte Carlo of a QARDL(%d, %d) with k = %d: %d replications of %d periods, %s standard errors",
		r.Int("p"), r.Int("q"), r.Int("k"), r.count, r.Int("nobs"), r.String("se"))}
	for _, f := range families[:3] {
		t.Section(titles[f])
		names := r.names(string(f) + "_sim")
		for row, name := range names {
			for i, tau := range r.tau {
				cells := []string{name, results.Exact(tau), number(r.Floats(string(f)+"_true", len(names))[row])}
				for _, figure := range []string{"bias_", "rmse_", "coverage_"} {
					cells = append(cells, number(r.Floats(figure+string(f), len(names)*len(r.tau))[i*len(names)+row]))
				}
				t.Add(cells...)
				name = ""
			}
		}
	}
	t.Notes = []string{"Coverage is that of 95% intervals."}
	results.Print(c, t)
	if len(r.tau) > 1 {
		sizes := spaced(document.New(results.Texts(tested)...))
		sizes.Add(append([]string{""}, value.Map(r.Floats("wald_size", len(tested)), number)...)...)
		c.Print("\nShare of the 5% tests of constancy that reject\n")
		results.Print(c, sizes)
	}
	return c.Invisible(c.Arg("x"))
}
