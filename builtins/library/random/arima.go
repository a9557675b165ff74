package random

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/armasim"
)

func arimaBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:   "arima.sim",
		Params: "model, n, rand.gen = rnorm, innov, n.start = NA, start.innov, ...",
		Lazy:   true,
		Fn:     arimaSim,
		Doc: "Simulates an ARIMA process. `model` is a list of `ar`, `ma` and `order`. " +
			"The burn-in of `n.start` periods is drawn first; " +
			"further arguments, such as `sd`, go to `rand.gen`.",
		Example: "set.seed(1)\narima.sim(list(ar = 0.7), n = 8, sd = 0.5)",
	}}
}

func processOf(c *eval.Call) armasim.Process {
	model, ok := c.Arg("model").(*value.List)
	if !ok {
		panic(c.Refuse("model", "a list such as list(ar = 0.7)"))
	}
	part := func(name string) []float64 {
		xs := value.AsFloats(c, value.Dollar(model, name))
		if slices.ContainsFunc(xs, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			panic(value.Errorf("model$%s must hold finite numbers", name))
		}
		return xs
	}
	p := armasim.Process{AR: part("ar"), MA: part("ma")}
	if order := part("order"); order != nil {
		if len(order) != 3 || order[0] != float64(len(p.AR)) || order[2] != float64(len(p.MA)) ||
			order[1] < 0 || order[1] > 100 || order[1] != math.Trunc(order[1]) {
			panic(value.Errorf("model$order must be c(%d, d, %d) for these coefficients, "+
				"with a whole d from 0 to 100", len(p.AR), len(p.MA)))
		}
		p.Differences = int(order[1])
	}
	return p
}

func arimaSim(c *eval.Call) value.Value {
	process := processOf(c)
	n := count(c, "n")
	burnIn := value.Must(process.BurnIn(c.Context()))
	if n == 0 {
		panic(c.Refuse("n", "at least 1"))
	}
	if start := c.Vector("n.start"); start.Len() != 1 || !start.IsNA(0) {
		burnIn = c.AtLeast("n.start", len(process.AR)+len(process.MA))
	}
	shocks := func(name string, need int) []float64 {
		var xs []float64
		if c.Has(name) {
			xs = c.Floats(name)
		} else {
			xs = value.AsFloats(c, c.ApplyWithDots(c.Func("rand.gen"), value.Int(need)))
		}
		if len(xs) < need {
			panic(value.Errorf("%s has %d values, but %d are needed", name, len(xs), need))
		}
		return xs[:need]
	}
	start := shocks("start.innov", burnIn)
	x := value.Must(process.Path(c.Context(), start, shocks("innov", n)))
	first := 1
	if burnIn == 0 { // only then does R date the zeros that start the sums before period 1
		first -= process.Differences
	}
	return value.New(x).With("tsp", value.Nums(float64(first), float64(first+len(x)-1), 1)).Classed("ts")
}
