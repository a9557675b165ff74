package dma

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// word returns the position of an argument among some choices, of which NULL is the first.
func word(c *eval.Call, name string, choices ...string) int {
	return eval.Optional(c, name, func(string) int { return slices.Index(choices, c.Choice(name, choices...)) }, 0)
}

func positive(c *eval.Call, name, want string) float64 {
	if v := c.Arg(name); value.IsNumeric(v) && v.Len() == 1 {
		if x := value.AsFloats(c, v)[0]; x > 0 && !math.IsInf(x, 1) {
			return x
		}
	}
	panic(c.Refuse(name, want))
}

// readFilter reads W, kappa, and the first variance, which is the argument v.
func readFilter(c *eval.Call, v string) dma.Filter {
	f := dma.Filter{V: positive(c, v, "a finite number above 0"), EWMA: c.Opt("kappa") != nil, Kappa: eval.Optional(c, "kappa", c.Float, 0)}
	if w := c.Opt("W"); w != nil && !value.Identical(c, w, value.Str("reg")) {
		f.W = positive(c, "W", `"reg" or a finite number above 0`)
	}
	return f
}

// factors returns the distinct forgetting factors in v, largest first.
func factors(c *eval.Call, name string, v value.Value) []float64 {
	if !value.IsNumeric(v) || v.Len() == 0 {
		panic(c.Refuse(name, "one or more numbers, such as 0.99"))
	}
	xs := slices.Clone(value.AsFloats(c, v))
	for _, x := range xs {
		if !(x > 0 && x <= 1) {
			panic(value.Errorf("%s must be above 0 and at most 1, not %s", name, results.Exact(x)))
		}
	}
	value.SortFloats(c, xs)
	slices.Reverse(xs)
	return slices.Compact(xs)
}

func joined(xs []float64, sep string) string { return strings.Join(value.Map(xs, results.Exact), sep) }

// request is all the arguments of fDMA but the forgetting factors.
type request struct {
	dataset
	options dma.Options
	start   int         // initial.period, from 0
	draws   int         // DOW.nmods
	pool    *dma.Models // mods.incl
	arima   []float64   // under bm, the fitted values of auto.arima
}

var reportNames = []string{dma.Mean: "dma", dma.Best: "dms", dma.Median: "med"}

func readRequest(c *eval.Call) *request {
	r := &request{dataset: readSample(c), start: eval.Optional(c, "initial.period", c.Int, 1) - 1, pool: readModels(c, "mods.incl")}
	r.options = dma.Options{Filter: readFilter(c, "initvar"), Models: r.pool, Prior: eval.Optional(c, "m.prior", c.Float, 0.5),
		Report: dma.Report(word(c, "model", reportNames...)), Score: dma.Score(word(c, "av", "dma", "mse", "hr1", "hr2"))}
	o := &r.options
	if c.Opt("small.c") != nil {
		o.SmallC = new(c.Float("small.c"))
	}
	switch ewma := word(c, "V.meth", "rec", "ewma") == 1; {
	case ewma && !o.EWMA:
		panic(value.Errorf(`V.meth = "ewma" needs kappa, such as 0.97 for monthly data`))
	case !ewma && o.EWMA:
		panic(value.Errorf(`kappa has no use with V.meth = "rec"; add V.meth = "ewma", or leave kappa out`))
	case len(r.Y) > 0 && (r.start < 0 || r.start >= len(r.Y)):
		panic(c.Refuse("initial.period", "from 1 to "+results.Exact(float64(len(r.Y)))+", the number of periods"))
	case !(o.Prior > 0 && o.Prior < 1):
		panic(c.Refuse("m.prior", "above 0 and below 1"))
	}
	o.Google, o.Omega = r.readGoogle(c)
	r.readWindow(c)
	return r
}

// poolSize is the number of models in mods.incl, or in its default.
func (r *request) poolSize() float64 {
	if r.pool != nil {
		return float64(r.pool.Len())
	}
	return math.Ldexp(1, len(r.X))
}

// readGoogle reads gprob, which is nil if it is not given, and omega.
func (s dataset) readGoogle(c *eval.Call) (gprob [][]float64, omega float64) {
	omega = eval.Optional(c, "omega", c.Float, 1)
	switch hasProbabilities, hasOmega := c.Opt("gprob") != nil, c.Opt("omega") != nil; {
	case hasProbabilities && !hasOmega:
		panic(value.Errorf("gprob needs omega, the share from 0 to 1 of the weights that stays with the data"))
	case hasProbabilities:
		g := readMatrix(c, "gprob").finite("gprob")
		gprob = append([][]float64{}, g.columns...)
		if g.rows != len(s.Y) && len(g.columns) >= len(s.X) {
			c.Warnf("gprob has %d rows and y has %d; their last rows are taken to be the same period", g.rows, len(s.Y))
		}
	case hasOmega && omega >= 0 && omega <= 1:
		c.Warnf("omega has no effect without gprob")
	}
	return gprob, omega
}

func (r *request) readWindow(c *eval.Call) {
	w := &dma.Window{Threshold: eval.Optional(c, "DOW", c.Float, 0), Expanded: word(c, "DOW.type", "r", "e") == 1,
		Limit:    eval.Optional(c, "DOW.limit.nmods", func(name string) int { return c.AtLeast(name, 2) }, 0),
		InSample: c.Flag("insample", false), Verbose: c.Flag("progress.info", false),
		Forced: readModels(c, "forced.models"), Forbidden: readModels(c, "forbidden.models"), Always: readModels(c, "forced.variables")}
	count := r.poolSize()
	if r.draws = eval.Optional(c, "DOW.nmods", c.Int, 0); r.draws != 0 && (r.draws < 2 || float64(r.draws) > count) {
		panic(c.Refuse("DOW.nmods", "0, or from 2 to the number of models ("+results.Exact(count)+")"))
	}
	if w.Threshold == 0 {
		for _, name := range []string{"forced.models", "forbidden.models", "forced.variables"} {
			if c.Opt(name) != nil {
				c.Warnf("%s has no effect while DOW is 0", name)
			}
		}
		r.draws = 0
		return
	}
	if r.pool != nil {
		value.Check(r.pool.Check("mods.incl", len(r.X)))
	}
	r.options.Window, r.options.Models = w, nil
}

// drawPopulation draws the first models of Occam's window as sample.int does.
func (r *request) drawPopulation(c *eval.Call) *dma.Models {
	// sample.int reaches 2^51 models. Further regressors are in or out by chance.
	const reach = 51
	stream, m := random.Stream(c.Thread), len(r.X)
	if r.pool != nil {
		return r.pool.Pick(stream.Sample(r.pool.Len(), r.draws, false, c.Poll))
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
