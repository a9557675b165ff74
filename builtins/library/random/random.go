// Package random binds the distribution functions and the random draws.
//
//	random.go          the interpreter's stream, and set.seed
//	distributions.go   dnorm, pt, qchisq and their kin
//	draws.go           runif, rnorm and their kin
//	sample.go          sample and sample.int
//	arima.go           arima.sim
package random

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/rng"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	seed := &eval.Builtin{
		Name:   "set.seed",
		Params: "seed, kind = NULL, normal.kind = NULL, sample.kind = NULL",
		Fn:     setSeed,
		Doc: "Restarts the random stream, which then equals R's. `NULL` takes a seed from the system. " +
			"Only R's default kinds exist.",
		Example: "set.seed(1)\nrunif(2)",
	}
	return slices.Concat(distributionBuiltins(), []*eval.Builtin{seed},
		drawBuiltins(), sampleBuiltins(), arimaBuiltins())
}

type state struct {
	stream rng.Stream
	likeR  bool // the stream was seeded, and no draw since has left R's
}

// Stream is the interpreter's random stream. Parallel work takes its seed from Uint64.
func Stream(t *eval.Thread) *rng.Stream { return &eval.State[state](t).stream }

// Aside runs f on a stream of its own from a seed, and leaves the user's stream as it was.
func Aside(t *eval.Thread, seed uint32, f func()) {
	s := eval.State[state](t)
	before := *s
	defer func() { *s = before }()
	*s = state{}
	s.stream.Seed(seed)
	f()
}

// leaveR tells the user, once after each set.seed, that the draws are no longer R's.
func leaveR(c *eval.Call, what string) {
	if s := eval.State[state](c.Thread); s.likeR {
		s.likeR = false
		c.Notef("Note: %s has the right distribution, but from here on the draws differ from R's "+
			"for this seed.", what)
	}
}

// numbers reads a parameter of a distribution. NULL, which a mistyped field gives, is refused.
func numbers(c *eval.Call, name string) []float64 {
	v := c.Arg(name)
	if doubles, ok := v.(*value.Double); ok {
		return doubles.Data
	}
	if v == value.Null {
		panic(c.Refuse(name, "numeric"))
	}
	return c.Floats(name)
}

// count reads a number of draws. Inf is the user's mistake, not a limit of the host.
func count(c *eval.Call, name string) int {
	switch n := c.Float(name); {
	case n > value.MaxLength:
		panic(c.Refuse(name, "at most 2147483647"))
	case n >= 0:
		return int(n)
	}
	return c.Length(name)
}

func setSeed(c *eval.Call) value.Value {
	for _, kind := range [][2]string{
		{"kind", "Mersenne-Twister"}, {"normal.kind", "Inversion"}, {"sample.kind", "Rejection"},
	} {
		if c.Opt(kind[0]) != nil && value.UniquePrefix(c.String(kind[0]), []string{kind[1], "default"}) < 0 {
			panic(value.Errorf("%s = %q is not part of tsl; its only choice is %q",
				kind[0], c.String(kind[0]), kind[1]))
		}
	}
	s := eval.State[state](c.Thread)
	if c.Arg("seed") == value.Null {
		*s = state{}
		return nil
	}
	seed := value.AsInts(c, c.Vector("seed"))
	if len(seed) == 0 || seed[0] == value.NAInt {
		panic(c.Refuse("seed", "a whole number within ±2147483647"))
	}
	s.stream.Seed(uint32(seed[0]))
	s.likeR = true
	return nil
}
