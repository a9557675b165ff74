package qardl

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// experiment is the result of qardl_simulate.
type experiment struct {
	Reps int `field:"reps"`
	N    int `field:"nobs"`
	settings
	Beta  draws                 `field:"beta,flat"`
	Phi   draws                 `field:"phi,flat"`
	Gamma draws                 `field:"gamma,flat"`
	Size  record.Named[float64] `field:"wald_size,omit"`
	fit.Doubts
}

// draws are the estimates of one family, and how they compare with the truth.
type draws struct {
	All      record.Array `field:"*_sim"`
	Truth    []float64    `field:"*_true"`
	Bias     record.Array `field:"bias_*"`
	RMSE     record.Array `field:"rmse_*"`
	Coverage record.Array `field:"coverage_*"`
}

func (*experiment) Class() []string { return []string{"qardl_mc"} }
func (*experiment) Origin() string  { return "a result of qardl_simulate()" }

func (e *experiment) of(family qardl.Family) *draws {
	switch family {
	case qardl.Beta:
		return &e.Beta
	case qardl.Phi:
		return &e.Phi
	}
	return &e.Gamma
}

// Open implements record.Opener.
func (e *experiment) Open(r record.Reader) {
	r.Need(quantreg.CheckTau(e.Tau...) == nil, "tau")
	for _, family := range families[:3] {
		d := e.of(family)
		size := len(d.Truth) * len(e.Tau)
		r.Need(size > 0 && e.Reps > 0 && len(d.All.Data) == size*e.Reps &&
			len(d.All.RowNames()) == len(d.Truth), string(family)+"_sim")
		r.Need(len(d.Bias.Data) == size && len(d.RMSE.Data) == size &&
			len(d.Coverage.Data) == size, "bias, rmse or coverage")
	}
}

type simulateArgs struct {
	N    int `arg:"nobs = 200" min:"1"`
	Reps int `arg:"reps = 1000" min:"1"`
	batchArgs
	Covariates int      `arg:"k = 1" min:"1"`
	Beta       args.Arg `arg:"beta_true = NULL"`
	Phi        args.Arg `arg:"phi_true = NULL"`
	Gamma      args.Arg `arg:"gamma_true = NULL"`
	SigmaU     float64  `arg:"sigma_u = 1"`
	SigmaX     float64  `arg:"sigma_x = 1"`
	Seed       *int     `arg:"seed = NULL"`
	Parallel   bool     `arg:"parallel = FALSE"` // has no effect, as all cores are used
	Cores      *int     `arg:"ncores = NULL" min:"1"`
	errorsArg
}

// trueValues reads an argument of n finite numbers, where order is n. NULL gives n times fallback.
func trueValues(a args.Arg, order string, n int, fallback float64) []float64 {
	if !a.Given() {
		return slices.Repeat([]float64{fallback}, n)
	}
	xs := a.Floats()
	if len(xs) != n {
		panic(value.Errorf("%s has %d values, but %s is %d", a.Name, len(xs), order, n))
	}
	if numeric.FirstNotFinite(xs) >= 0 {
		panic(a.Refuse("finite numbers"))
	}
	return xs
}

func (a simulateArgs) process(c *eval.Call) qardl.Process {
	c.Reserve(a.P+3*a.Covariates, 8)
	process := qardl.Process{
		Phi:    trueValues(a.Phi, "p", a.P, 0.5/float64(a.P)),
		Gamma:  trueValues(a.Gamma, "k", a.Covariates, 0.3),
		SigmaU: a.SigmaU,
		SigmaX: a.SigmaX,
	}
	if !a.Beta.Given() {
		return process
	}
	implied := process.ImpactFor(trueValues(a.Beta, "k", a.Covariates, 0))
	near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-8*max(math.Abs(x), math.Abs(y)) }
	if !a.Gamma.Given() {
		process.Gamma = implied
	} else if !slices.EqualFunc(implied, process.Gamma, near) {
		c.Warnf("beta_true is at odds with gamma_true, and is replaced by gamma_true / (1 - sum(phi_true))")
	}
	return process
}

func simulate(c *eval.Call, a simulateArgs) value.Value {
	o := a.options(a.SE, true)
	process := a.process(c)
	ctx := c.Context()
	if a.Cores != nil {
		limits := c.Config().Work
		limits.Workers = min(work.Workers(ctx), *a.Cores)
		ctx = work.With(ctx, limits)
	}
	if a.Seed != nil {
		c.Invoke("set.seed", value.Int(*a.Seed))
	}
	b := value.Must(qardl.Simulate(ctx, process, o, a.N, a.Reps, random.Stream(c.Thread).Uint64()))
	e := &experiment{
		Reps:     a.Reps,
		N:        a.N,
		settings: newSettings(c, o, a.Covariates),
		Doubts:   gapsOf(b, "replications"),
	}
	for i, truth := range [][]float64{process.Beta(), process.Phi, process.Gamma} {
		found := b.Paths[families[i]]
		rows := numbered(string(families[i]), len(truth))
		bias, rmse, coverage := found.Accuracy(truth)
		*e.of(families[i]) = draws{
			All:      byQuantile(found.Value, rows, o.Tau, a.Reps),
			Truth:    truth,
			Bias:     byQuantile(bias, rows, o.Tau),
			RMSE:     byQuantile(rmse, rows, o.Tau),
			Coverage: byQuantile(coverage, rows, o.Tau),
		}
	}
	if len(o.Tau) > 1 {
		sizes := value.Map(tested, func(f qardl.Family) float64 { return b.Paths[f].Rejections(0.05) })
		e.Size = record.Name(results.Texts(tested), sizes)
	}
	return fit.Return(c, e)
}

func (e *experiment) printout(decimals int) *document.Document {
	t := document.New("tau", "true", "bias", "RMSE", "coverage").Widen(10)
	t.Notes = []string{"Coverage is that of 95% intervals."}
	for _, family := range families[:3] {
		t.Section(titles[family])
		d := e.of(family)
		for row, name := range d.All.RowNames() {
			for i := range e.Tau {
				at := i*len(d.Truth) + row
				figures := numbers(decimals, d.Truth[row], d.Bias.Data[at],
					d.RMSE.Data[at], d.Coverage.Data[at])
				t.Add(append(tauRow(name, e.Tau, i), figures...)...)
			}
		}
	}
	doc := &document.Document{Tables: []*document.Table{t}}
	doc.Title = fmt.Sprintf("Monte Carlo of a QARDL(%d, %d) with k = %d: %d replications of %d periods, "+
		"%s standard errors",
		e.P, e.Q, e.Covariates, e.Reps, e.N, e.SE)
	if e.Size.Len() > 0 {
		sizes := document.New(e.Size.Names...).Widen(10)
		sizes.Title = []string{"Share of the 5% tests of constancy that reject:"}
		sizes.AddRow("", numbers(decimals, e.Size.Values...)...)
		doc.Add(sizes)
	}
	return doc
}

// Report implements fit.Reporter.
func (e *experiment) Report(*eval.Call) *document.Document { return e.printout(usualDecimals) }

type plotSimulationArgs struct {
	Experiment *experiment  `arg:"x"`
	Family     qardl.Family `arg:"which = c('beta', 'phi', 'gamma')"`
	Row        args.Arg     `arg:"var = 1"`
	Style      args.Arg     `arg:"..."`
}

func plotSimulation(c *eval.Call, a plotSimulationArgs) value.Value {
	tau, d := a.Experiment.Tau, a.Experiment.of(a.Family)
	names := d.All.RowNames()
	row := oneRow(a.Row, names)
	var panels []*chart.Panel
	var span []float64 // one scale for all, so that the spreads can be compared
	truth := chart.VLine{X: d.Truth[row], Style: chart.Style{Color: chart.Red, Width: 2}, Label: "true value"}
	for i, head := range quantile.Heads(tau) {
		bars := value.Must(chart.Histogram(c.Context(),
			results.Every(d.All.Data, i*len(names)+row, len(names)*len(tau))))
		span = slices.Concat(span, bars.X0, bars.X1)
		panels = append(panels,
			chart.NewPanel(head, panelTitle(a.Family, names[row]), "replications").Add(bars, truth))
	}
	span = chart.Covering(span)
	for _, p := range panels {
		p.Add(chart.Extent{X: span})
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}
