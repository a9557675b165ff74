package dma

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// positive reads a finite number above 0.
func positive(a args.Arg, want string) float64 {
	if v := a.Value(); value.IsNumeric(v) && v.Len() == 1 {
		if x := a.Floats()[0]; x > 0 && !math.IsInf(x, 1) {
			return x
		}
	}
	panic(a.Refuse(want))
}

// newFilter reads the first variance of the errors, that of the coefficients, and kappa.
func newFilter(v, w args.Arg, kappa *float64) dma.Filter {
	f := dma.Filter{V: positive(v, "a finite number above 0"), EWMA: kappa != nil, Kappa: args.Or(kappa, 0)}
	if w.Opt() != nil && !value.Identical(w.Call, w.Value(), value.Str("reg")) {
		f.W = positive(w, `"reg" or a finite number above 0`)
	}
	return f
}

// factors returns the distinct forgetting factors in v, which is all or part of an argument, largest first.
func factors(a args.Arg, v value.Value) []float64 {
	if !value.IsNumeric(v) || v.Len() == 0 {
		panic(a.Refuse("one or more numbers, such as 0.99"))
	}
	xs := slices.Clone(value.AsFloats(a.Call, v))
	for _, x := range xs {
		if !(x > 0 && x <= 1) {
			panic(value.Errorf("%s must be above 0 and at most 1, not %s", a.Name, results.Exact(x)))
		}
	}
	value.SortFloats(a.Call, xs)
	slices.Reverse(xs)
	return slices.Compact(xs)
}

func joined(xs []float64, sep string) string { return strings.Join(value.Map(xs, results.Exact), sep) }

// fDMA and grid.DMA share three runs of parameters, with their own in between.
type filterArgs struct {
	V      args.Arg `arg:"initvar"`
	W      args.Arg `arg:"W = 'reg'"`
	Start  *int     `arg:"initial.period = 1"`
	Method *string  `arg:"V.meth = 'rec'" of:"rec ewma"`
	Kappa  *float64 `arg:"kappa = NULL"`
	onestep.GoogleArgs
	Report *string `arg:"model = 'dma'" of:"dma dms med"`
}

type modelArgs struct {
	Prior     *float64       `arg:"m.prior = 0.5"`
	Pool      onestep.Models `arg:"mods.incl = NULL"`
	Threshold *float64       `arg:"DOW = 0"`
	Draws     *int           `arg:"DOW.nmods = 0"`
	Type      *string        `arg:"DOW.type = 'r'" of:"r e"`
	Limit     *int           `arg:"DOW.limit.nmods = NULL" min:"2"`
}

type forcedArgs struct {
	Forced    onestep.Models `arg:"forced.models = NULL"`
	Forbidden onestep.Models `arg:"forbidden.models = NULL"`
	Always    onestep.Models `arg:"forced.variables = NULL"`
	Benchmark *bool          `arg:"bm = FALSE"`
	SmallC    *float64       `arg:"small.c = NULL"`
}

// request is all the arguments of fDMA but the forgetting factors.
type request struct {
	onestep.Data
	filterArgs
	modelArgs
	forcedArgs
	score                      *string
	reduced, inSample, verbose *bool

	options dma.Options
	start   int       // initial.period, from 0
	draws   int       // DOW.nmods
	arima   []float64 // under bm, the fitted values of auto.arima
	doubts  fit.Doubts
}

var reportNames = []string{dma.Mean: "dma", dma.Best: "dms", dma.Median: "med"}

// complete checks the arguments, and turns them into options.
func (r *request) complete(c *eval.Call) *request {
	r.start = args.Or(r.Start, 1) - 1
	r.options = dma.Options{
		Filter: newFilter(r.V, r.W, r.Kappa),
		Models: r.Pool.Models,
		Prior:  args.Or(r.Prior, 0.5),
		Report: dma.Report(onestep.Word(r.Report, reportNames...)),
		Score:  dma.Score(onestep.Word(r.score, "dma", "mse", "hr1", "hr2")),
		SmallC: r.SmallC,
	}
	switch ewma := args.Or(r.Method, "rec") == "ewma"; {
	case ewma && r.Kappa == nil:
		panic(value.Errorf(`V.meth = "ewma" needs kappa, such as 0.97 for monthly data`))
	case !ewma && r.Kappa != nil:
		panic(value.Errorf(`kappa has no use with V.meth = "rec"; add V.meth = "ewma", or leave kappa out`))
	case len(r.Y) > 0 && (r.start < 0 || r.start >= len(r.Y)):
		panic(c.Refuse("initial.period", fmt.Sprintf("from 1 to %d, the number of periods", len(r.Y))))
	case r.options.Prior <= 0 || r.options.Prior >= 1:
		panic(c.Refuse("m.prior", "above 0 and below 1"))
	}
	r.options.Google, r.options.Omega = r.Google(c, r.Data)
	r.addWindow(c)
	return r
}

// poolSize is the number of models in mods.incl, or in its default.
func (r *request) poolSize() float64 {
	if r.Pool.Models != nil {
		return float64(r.Pool.Len())
	}
	return math.Ldexp(1, len(r.X))
}

func (r *request) addWindow(c *eval.Call) {
	draws := args.Or(r.Draws, 0)
	count := r.poolSize()
	if draws != 0 && (draws < 2 || float64(draws) > count) {
		panic(c.Refuse("DOW.nmods", "0, or from 2 to the number of models ("+results.Exact(count)+")"))
	}
	if args.Or(r.Threshold, 0) == 0 {
		for _, name := range []string{"forced.models", "forbidden.models", "forced.variables"} {
			if c.Given(name) {
				c.Warnf("%s has no effect while DOW is 0", name)
			}
		}
		return
	}
	if r.Pool.Models != nil {
		value.Check(r.Pool.Check("mods.incl", len(r.X)))
	}
	r.draws = draws
	r.options.Models = nil
	r.options.Window = &dma.Window{
		Threshold: *r.Threshold,
		Expanded:  args.Or(r.Type, "r") == "e",
		Limit:     args.Or(r.Limit, 0),
		InSample:  args.Or(r.inSample, false),
		Verbose:   args.Or(r.verbose, false),
		Forced:    r.Forced.Models,
		Forbidden: r.Forbidden.Models,
		Always:    r.Always.Models,
	}
}

// drawPopulation draws the first models of Occam's window as sample.int does.
func (r *request) drawPopulation(c *eval.Call) *dma.Models {
	// sample.int reaches 2^51 models. Further regressors are in or out by chance.
	const reach = 51
	stream := random.Stream(c.Thread)
	m := len(r.X)
	if r.Pool.Models != nil {
		return r.Pool.Pick(stream.Sample(r.Pool.Len(), r.draws, false, c.Poll))
	}
	c.Reserve(r.draws, 128+m/8)
	drawn := stream.Sample(1<<min(m, reach), r.draws, false, c.Poll)
	return dma.NewModels(r.draws, m, func(i, j int) bool {
		if j == 0 {
			c.Poll()
			return true
		}
		return j <= reach && drawn[i]>>(j-1)&1 == 1 || j > reach && stream.Index(2) == 1
	})
}
