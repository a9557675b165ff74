package random

import (
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/rng"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func drawBuiltins() []*eval.Builtin {
	const notR = " The draws are not R's for the same seed."
	return []*eval.Builtin{
		{Name: "runif", Params: "n, min = 0, max = 1", Copies: true, Fn: runif,
			Doc: "Draws from the uniform distribution.", Example: "runif(3, -1, 1)"},
		{Name: "rnorm", Params: "n, mean = 0, sd = 1", Copies: true, Fn: rnorm,
			Doc: "Draws from the normal distribution.", Example: "rnorm(3, sd = 2)"},
		{
			Name:   "rbinom",
			Params: "n, size, prob",
			Copies: true,
			Fn:     rbinom,
			Doc: "Draws numbers of successes. The draws equal R's while `size * min(prob, " +
				"1 - prob)` is below 30.",
			Example: "rbinom(5, 10, 0.3)",
		},
		{
			Name:    "rt",
			Params:  "n, df",
			Lacks:   "ncp",
			Fn:      byCurve(dist.QT, dist.TCurve),
			Doc:     "Draws from Student's t." + notR,
			Example: "rt(3, df = 5)",
		},
		{
			Name:    "rchisq",
			Params:  "n, df",
			Lacks:   "ncp",
			Fn:      byCurve(dist.QChisq, dist.ChisqCurve),
			Doc:     "Draws from chi-squared." + notR,
			Example: "rchisq(3, df = 2)",
		},
		{
			Name:    "rexp",
			Params:  "n, rate = 1",
			Doc:     "Draws from the exponential distribution." + notR,
			Example: "rexp(3, rate = 2)",
			Fn: byInversion("rate", func(p, rate float64, tail dist.Tail) float64 {
				if rate <= 0 {
					return math.NaN()
				}
				return dist.QExp(p, tail) / rate
			}),
		},
	}
}

// drawCount is the argument n, or its length if that is not 1.
func drawCount(c *eval.Call) int {
	if n := c.Vector("n").Len(); n != 1 && c.Arg("n") != value.Null {
		return n
	}
	return count(c, "n")
}

// scaledDraws gives location + scale * z for the standard draws z that fill makes. It serves sound parameters.
func scaledDraws(c *eval.Call, location, scale float64, fill func(*rng.Stream, []float64)) value.Value {
	out := c.Unfilled(drawCount(c))
	stream := Stream(c.Thread)
	for rest := out.Data; len(rest) > 0; {
		piece := rest[:min(len(rest), 1024)]
		fill(stream, piece)
		for i, z := range piece {
			piece[i] = location + float64(scale*z)
		}
		rest = rest[len(piece):]
		if len(rest) > 0 {
			c.Poll()
		}
	}
	return c.Fresh(out)
}

func runif(c *eval.Call) value.Value {
	lo, hi := numbers(c, "min"), numbers(c, "max")
	if len(lo) == 1 && len(hi) == 1 && lo[0] < hi[0] && numeric.Finite(hi[0]-lo[0]) {
		return scaledDraws(c, lo[0], hi[0]-lo[0], (*rng.Stream).Uniforms)
	}
	return c.Fresh(draws(c, lo, hi, uniform))
}

func rnorm(c *eval.Call) value.Value {
	mean, sd := numbers(c, "mean"), numbers(c, "sd")
	if len(mean) == 1 && len(sd) == 1 && sd[0] > 0 && numeric.Finite(mean[0]) && numeric.Finite(sd[0]) {
		return scaledDraws(c, mean[0], sd[0], (*rng.Stream).Normals)
	}
	return c.Fresh(draws(c, mean, sd, normal))
}

// draws makes the n draws that the call asks for, with the parameters recycled.
func draws(c *eval.Call, as, bs []float64, draw func(s *rng.Stream, a, b float64) float64) *value.Double {
	n := drawCount(c)
	if len(as) == 0 || len(bs) == 0 {
		as = []float64{0}
		bs = []float64{0}
		draw = func(*rng.Stream, float64, float64) float64 { return value.NAReal }
	}
	out := c.Unfilled(n)
	stream := Stream(c.Thread)
	invalid := false
	first, second := value.Cycle(as), value.Cycle(bs)
	for i := range n {
		out.Data[i] = draw(stream, first.Next(), second.Next())
		invalid = invalid || math.IsNaN(out.Data[i])
		if i%256 == 255 {
			c.Poll()
		}
	}
	if invalid {
		c.Warnf("NAs produced: a parameter is missing or out of its range")
	}
	return out
}

func uniform(s *rng.Stream, lo, hi float64) float64 {
	switch {
	case !(lo <= hi) || math.IsInf(lo, 0) || math.IsInf(hi, 0):
		return math.NaN()
	case lo == hi:
		return lo
	}
	return lo + float64((hi-lo)*s.Uniform())
}

func normal(s *rng.Stream, mean, sd float64) float64 {
	switch {
	case math.IsNaN(mean) || !(sd >= 0) || math.IsInf(sd, 1):
		return math.NaN()
	case sd == 0 || math.IsInf(mean, 0):
		return mean
	}
	return mean + float64(sd*s.Normal())
}

func byInversion(
	param string, quantile func(p, a float64, tail dist.Tail) float64,
) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		leaveR(c, c.Name())
		return draws(c, numbers(c, param), []float64{0}, func(s *rng.Stream, a, _ float64) float64 {
			return quantile(s.Uniform(), a, dist.Lower)
		})
	}
}

// curveKey names a distribution: the function that draws from it, and its degrees of freedom.
type curveKey struct {
	name string
	df   float64
}

// curves keeps the quantile curves of recent draws, for loops that make a few at a time.
type curves struct{ known map[curveKey]*dist.Curve }

// byCurve is byInversion, but faster when all the draws have the same degrees of freedom.
func byCurve(
	quantile func(p, df float64, tail dist.Tail) float64, newCurve func(df float64) *dist.Curve,
) func(*eval.Call) value.Value {
	const mostKept = 256
	return func(c *eval.Call) value.Value {
		df := numbers(c, "df")
		if len(df) != 1 {
			return byInversion("df", quantile)(c)
		}
		kept := eval.State[curves](c.Thread)
		key := curveKey{c.Name(), df[0]}
		curve := kept.known[key]
		if curve == nil {
			if kept.known == nil || len(kept.known) >= mostKept {
				kept.known = map[curveKey]*dist.Curve{}
			}
			curve = newCurve(df[0])
			kept.known[key] = curve
		}
		leaveR(c, c.Name())
		return draws(c, df, df, func(s *rng.Stream, _, _ float64) float64 {
			return curve.Quantile(s.Uniform())
		})
	}
}

func rbinom(c *eval.Call) value.Value {
	fitsInteger := true
	out := draws(c, numbers(c, "size"), numbers(c, "prob"), func(s *rng.Stream, size, p float64) float64 {
		if !(size >= 0 && size <= 1<<53 && size == math.Trunc(size) && p >= 0 && p <= 1) {
			return math.NaN()
		}
		if size*min(p, 1-p) >= rng.ExactBinomialMean {
			leaveR(c, "rbinom with a mean of 30 or more")
		}
		k := s.Binomial(size, p)
		fitsInteger = fitsInteger && k <= math.MaxInt32
		return k
	})
	if fitsInteger {
		return c.Fresh(value.Coerce(c, out, value.KindInteger))
	}
	return c.Fresh(out)
}
