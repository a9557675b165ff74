package random

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func sampleBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "sample", Params: "x, size, replace = FALSE, prob = NULL", Copies: true, Fn: sample,
			Doc: "Draws elements of a vector, with chances in proportion to `prob`. " +
				"A single number `x` of 1 or more stands for `1:x`.",
			Example: "sample(10)\nsample(c(\"up\", \"down\"), 5, replace = TRUE, prob = c(0.7, 0.3))"},
		{
			Name:    "sample.int",
			Params:  "n, size = n, replace = FALSE, prob = NULL",
			Copies:  true,
			Lacks:   "useHash",
			Fn:      func(c *eval.Call) value.Value { return value.Positions(positions(c, count(c, "n"))) },
			Doc:     "Draws whole numbers from 1 to `n`.",
			Example: "sample.int(20, 4)",
		},
	}
}

func sample(c *eval.Call) value.Value {
	x := c.Vector("x")
	if x.Len() == 1 && x.Kind() != value.KindLogical && value.IsNumeric(x) && !value.HasElementClass(x) {
		if n := value.AsFloats(c, x)[0]; n >= 1 && !math.IsInf(n, 1) {
			return c.Fresh(value.Positions(positions(c, count(c, "x"))))
		}
	}
	if value.IsObject(x) || x.Len() == 0 {
		return c.Invoke("[", c.Arg("x"), value.Positions(positions(c, x.Len())))
	}
	return c.Fresh(value.Take(x, positions(c, x.Len())))
}

// maxWeights is the most weights with which R draws by the plain method.
const maxWeights = 200

// positions draws from 0 to m-1 as the arguments size, replace and prob say.
func positions(c *eval.Call, m int) []int {
	n, replace := m, c.Bool("replace")
	if c.Has("size") {
		n = count(c, "size")
	}
	switch {
	case n > 0 && m == 0:
		panic(value.Errorf("there is nothing to draw from"))
	case n > m && !replace:
		panic(value.Errorf("cannot draw %d from %d without replacement; use replace = TRUE", n, m))
	}
	c.Reserve(n, 12)
	if c.Opt("prob") == nil {
		if !replace && (m <= 1e7 || n > m/2) {
			c.Reserve(m, 8)
		}
		return Stream(c.Thread).Sample(m, n, replace, c.Poll)
	}
	weights := c.Floats("prob")
	if len(weights) != m {
		panic(value.Errorf("prob has %d weights for %d elements", len(weights), m))
	}
	if slices.ContainsFunc(weights, func(w float64) bool { return !(w >= 0 && w <= math.MaxFloat64) }) {
		panic(value.Errorf("the weights in prob must be finite, and not negative or NA"))
	}
	c.Reserve(m, 32)
	positive := slices.DeleteFunc(slices.Clone(weights), func(w float64) bool { return w == 0 })
	value.SortFloats(c, positive)
	usable := len(positive)
	if usable == 0 || !replace && usable < n {
		panic(value.Errorf("prob has %d positive weights, too few to draw %d", usable, n))
	}
	if len(slices.Compact(positive)) < usable || replace && usable > maxWeights {
		leaveR(c, "sample with equal weights, or with over 200 of them,")
	}
	return Stream(c.Thread).Weighted(weights, n, replace, c.Poll)
}
