package random

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// A law is a distribution's function of a point and up to two parameters.
type law func(x, a, b float64, tail dist.Tail) float64

type family struct {
	name, title, params, lacks string
	example                    string // the parameters
	d, p, q                    law
}

func density(f func(x, a, b float64, log bool) float64) law {
	return func(x, a, b float64, tail dist.Tail) float64 { return f(x, a, b, tail == dist.Log) }
}

func oneParameter[T any](f func(x, a float64, how T) float64) func(x, a, _ float64, how T) float64 {
	return func(x, a, _ float64, how T) float64 { return f(x, a, how) }
}

func distributionBuiltins() (builtins []*eval.Builtin) {
	for _, f := range []family{
		{"norm", "the normal distribution", "mean = 0, sd = 1", "",
			"mean = 1, sd = 2", density(dnorm), pnorm, qnorm},
		{"t", "Student's t", "df", "ncp", "df = 30", density(oneParameter(dist.DT)),
			oneParameter(dist.PT), oneParameter(dist.QT)},
		{"chisq", "chi-squared", "df", "ncp", "df = 2", density(oneParameter(dist.DChisq)),
			oneParameter(dist.PChisq), oneParameter(dist.QChisq)},
		{"f", "the F distribution", "df1, df2", "ncp", "df1 = 3, df2 = 40", density(dist.DF), dist.PF, dist.QF},
		{"binom", "the binomial distribution", "size, prob", "", "size = 10, prob = 0.3",
			density(dist.DBinom), dist.PBinom, dist.QBinom},
	} {
		const tails = "lower.tail = TRUE, log.p = FALSE"
		builtins = append(builtins,
			f.declare("d", "x", "log = FALSE", f.d, "Gives the density of ", "2"),
			f.declare("p", "q", tails, f.p, "Gives the probability up to `q`, or above it, under ", "2"),
			f.declare("q", "p", tails, f.q, "Gives the quantiles of ", "0.95"))
	}
	return builtins
}

func (f family) declare(prefix, first, flags string, fn law, doc, point string) *eval.Builtin {
	names := []string{first}
	for param := range strings.SplitSeq(f.params, ", ") {
		name, _, _ := strings.Cut(param, " ")
		names = append(names, name)
	}
	params := first + ", " + f.params + ", "
	if f.lacks != "" {
		params += f.lacks + ", "
	}
	var kernel eval.Kernel
	if f.name == "norm" {
		kernel.Unary = func(x float64) float64 { return fn(x, 0, 1, dist.Lower) }
	}
	return &eval.Builtin{
		Name:    prefix + f.name,
		Params:  params + flags,
		Lacks:   f.lacks,
		Kernel:  kernel,
		Copies:  true,
		Doc:     doc + f.title + ".",
		Example: prefix + f.name + "(" + point + ", " + f.example + ")",
		Fn:      func(c *eval.Call) value.Value { return elementwise(c, names, fn, prefix == "d") },
	}
}

func tailOf(c *eval.Call, isDensity bool) (tail dist.Tail) {
	log := "log"
	if !isDensity {
		log = "log.p"
		if !c.Bool("lower.tail") {
			tail = dist.Upper
		}
	}
	if c.Bool(log) {
		tail |= dist.Log
	}
	return tail
}

// unused stands for a parameter that a distribution lacks.
var unused = []float64{0}

// elementwise recycles the named arguments. The result has the attributes of the first that is longest.
func elementwise(c *eval.Call, names []string, fn law, isDensity bool) value.Value {
	args := [3][]float64{unused, unused, unused}
	tail := tailOf(c, isDensity)
	n, longest := 0, 0
	for k, name := range names {
		args[k] = numbers(c, name)
		if len(args[k]) > n {
			n, longest = len(args[k]), k
		}
	}
	if min(len(args[0]), len(args[1]), len(args[2])) == 0 {
		return value.Nums()
	}
	out := c.Unfilled(n)
	invalid := false
	if n > 4 && isDensity && densities(c, out.Data, args[0], args[1], args[2], tail == dist.Log) {
		return c.Fresh(out.Like(c.Arg(names[longest])))
	}
	points := value.Cycle(args[0])
	firsts := value.Cycle(args[1])
	seconds := value.Cycle(args[2])
	for i := range out.Data {
		switch x, a, b := points.Next(), firsts.Next(), seconds.Next(); {
		case !math.IsNaN(x) && !math.IsNaN(a) && !math.IsNaN(b):
			out.Data[i] = fn(x, a, b, tail)
			invalid = invalid || math.IsNaN(out.Data[i])
		case value.IsNAReal(x) || value.IsNAReal(a) || value.IsNAReal(b):
			out.Data[i] = value.NAReal
		default:
			out.Data[i] = math.NaN()
		}
		if i%8 == 7 {
			c.Poll()
		}
	}
	if invalid {
		c.Warnf("NaNs produced: a probability or a parameter is out of its range")
	}
	return c.Fresh(out.Like(c.Arg(names[longest])))
}

// densities is dnorm or dt for a whole vector, as likelihoods need
// them. It gives up at anything else, or anything unusual.
func densities(c *eval.Call, out, x, first, second []float64, log bool) bool {
	fits := func(xs []float64) bool { return len(xs) == 1 || len(xs) == len(out) }
	unsound := func(scale float64) bool { return !(scale > 0 && scale < 1e300) }
	var fill func(lo, hi int)
	switch {
	case c.Name() == "dnorm" && fits(x) && fits(first) && fits(second) && !slices.ContainsFunc(second, unsound):
		fill = func(lo, hi int) {
			dist.DNorms(out[lo:hi], value.Piece(x, lo, hi), value.Piece(first, lo, hi),
				value.Piece(second, lo, hi), log)
		}
	case c.Name() == "dt" && len(first) == 1 && !unsound(first[0]):
		fill = func(lo, hi int) { dist.DTs(out[lo:hi], x[lo:hi], first[0], log) }
	default:
		return false
	}
	value.InPieces(c, len(out), fill)
	return !numeric.HasNaN(out)
}

func dnorm(x, mean, sd float64, log bool) float64 {
	switch {
	case sd < 0:
		return math.NaN()
	case sd == 0 && x == mean:
		return math.Inf(1)
	case sd == 0 || math.IsInf(sd, 1):
		return dist.DNorm(math.Inf(1), log)
	case log:
		return dist.DNorm((x-mean)/sd, true) - math.Log(sd)
	}
	return dist.DNorm((x-mean)/sd, false) / sd
}

func pnorm(x, mean, sd float64, tail dist.Tail) float64 {
	switch {
	case sd < 0:
		return math.NaN()
	case sd == 0 && x == mean:
		return dist.PNorm(math.Inf(1), tail)
	}
	return dist.PNorm((x-mean)/sd, tail)
}

func qnorm(p, mean, sd float64, tail dist.Tail) float64 {
	switch z := dist.QNorm(p, tail); {
	case math.IsInf(z, 0):
		return z
	case sd < 0:
		return math.NaN()
	default:
		return mean + float64(sd*z)
	}
}
