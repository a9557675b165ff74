package maths

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func quantiles() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "median",
			Params:  "x, na.rm = FALSE",
			Copies:  true,
			Generic: true,
			Fn:      median,
			Doc:     "Gives the middle value.",
			Example: "median(c(1, 2, 9))",
		},
		{
			Name:    "quantile",
			Params:  "x, probs = c(0, 0.25, 0.5, 0.75, 1), na.rm = FALSE, names = TRUE, type = 7",
			Copies:  true,
			Generic: true,
			Fn:      quantile,
			Doc:     "Gives sample quantiles, by one of the nine definitions of Hyndman and Fan.",
			Example: "quantile(1:10, c(0.05, 0.95))",
		},
		{
			Name: "approx",
			Params: `x, y = NULL, xout, method = c("linear", "constant"), n = 50, yleft, yright, ` +
				`rule = 1, f = 0`,
			Fn:      approx,
			Doc:     "Interpolates between points. Those with the same x are averaged.",
			Value:   "x, y",
			Example: "approx(c(1, 3), c(10, 30), xout = 2)",
		},
		{
			Name: "density",
			Params: `x, bw = "nrd0", adjust = 1, kernel = "gaussian", n = 512, from, to, cut = 3, ` +
				`na.rm = FALSE`,
			Generic: true,
			Fn:      density,
			Doc:     "Estimates a density with a normal kernel.",
			Value:   "x, y, bw, n",
			Example: "d <- density(rnorm(100))\nd$bw",
		},
	}
}

// sortedAround is a copy of xs that is sorted at least around
// these shares of its length, as their quantiles need.
func sortedAround(c *eval.Call, xs, shares []float64) []float64 {
	const fewShares, reach, short, long = 5, 2, 30, 1 << 22
	if len(shares) > fewShares || len(xs) < short || len(xs) > long || numeric.HasNaN(shares) {
		return sorted(c, xs)
	}
	xs = slices.Clone(xs)
	done := 0 // nothing from here on is smaller than what lies before
	for _, share := range slices.Sorted(slices.Values(shares)) {
		middle := int(min(max(share, 0), 1) * float64(len(xs)))
		lo := max(middle-reach, done)
		hi := min(middle+reach+1, len(xs))
		if lo >= hi {
			continue
		}
		numeric.PlaceRange(xs[done:], lo-done, hi-done, c.Poll)
		done = hi
	}
	return xs
}

func median(c *eval.Call) value.Value {
	x := c.Arg("x")
	if x == value.Null {
		return x
	}
	all := numbers(c, x)
	xs := withoutNaN(all)
	n, middle := len(xs), value.NAReal
	if n > 0 && (n == len(all) || c.Bool("na.rm")) {
		middle = numeric.Mean(sortedAround(c, xs, []float64{0.5})[(n-1)/2 : n/2+1])
		if n%2 == 0 {
			return like(value.Num(middle), x)
		}
	}
	return like(value.Coerce(c, value.Num(middle), x.Kind()), x)
}

func quantile(c *eval.Call) value.Value {
	all := c.Floats("x")
	probs := c.Floats("probs")
	definition := c.Int("type")
	xs := sortedAround(c, withoutNaN(all), probs)
	if len(xs) < len(all) && !c.Bool("na.rm") {
		panic(value.Errorf("x has missing values; give na.rm = TRUE to leave them out"))
	} else if definition < 1 || definition > 9 {
		panic(c.Refuse("type", "from 1 to 9"))
	}
	out := value.New(value.Map(probs, func(p float64) float64 {
		if p < -1e-14 || p > 1+1e-14 {
			panic(value.Errorf("probs must lie between 0 and 1, and one is %s", value.NumberText(p, 7, 0)))
		} else if math.IsNaN(p) || len(xs) == 0 {
			return value.NAReal
		}
		return numeric.Quantile(xs, min(max(p, 0), 1), definition)
	}))
	if c.Bool("names") && len(probs) > 0 {
		out.Named(value.Map(probs, func(p float64) string {
			if math.IsNaN(p) {
				return ""
			}
			return value.NumberText(100*p, 7, 100) + "%"
		})...)
	}
	return like(out, c.Arg("x"))
}

// knots returns the complete points of approx, sorted, with ties averaged.
func knots(c *eval.Call) (xs, ys []float64) {
	x := c.Floats("x")
	y := x
	if c.Opt("y") == nil {
		x = value.AsFloats(c, value.Positions(value.Span(0, len(y))))
		if value.Inherits(c.Arg("x"), "ts") {
			x = value.AsFloats(c, c.Invoke("time", c.Arg("x")))
		}
	} else if y = c.Floats("y"); len(x) != len(y) {
		panic(value.Errorf("x has %d values and y has %d", len(x), len(y)))
	}
	if isRising(x) && numeric.FirstNotFinite(y) < 0 {
		return x, value.Map(y, func(e float64) float64 { return e + 0 }) // as the mean of one value, which is never -0
	}
	order := slices.DeleteFunc(value.Order(c, false, value.SortKey{X: value.New(x)}), func(p int) bool {
		return math.IsNaN(x[p]) || math.IsNaN(y[p])
	})
	var tied []float64
	for i, p := range order {
		tied = append(tied, y[p])
		if i+1 == len(order) || x[order[i+1]] != x[p] {
			xs = append(xs, x[p])
			ys = append(ys, numeric.Mean(tied))
			tied = tied[:0]
		}
	}
	return xs, ys
}

// isRising reports whether each value is above the one before, and none is NaN.
func isRising(xs []float64) bool {
	for i, x := range xs {
		if math.IsNaN(x) || i > 0 && x <= xs[i-1] {
			return false
		}
	}
	return true
}

func approx(c *eval.Call) value.Value {
	xs, ys := knots(c)
	linear := c.Choice("method") == "linear"
	rule := c.Ints("rule")
	f := c.Float("f")
	if len(xs) == 0 || len(xs) == 1 && linear {
		panic(value.Errorf("at least two points with no NA are needed"))
	} else if len(rule) == 0 || len(rule) > 2 {
		panic(c.Refuse("rule", "1 or 2"))
	}
	outside := func(name string, rule int, nearest float64) float64 {
		if c.Has(name) {
			return value.AsFloats(c, c.Vector(name).Gather([]int{0}))[0]
		} else if rule == 1 {
			return value.NAReal
		}
		return nearest
	}
	last := len(xs) - 1
	left := outside("yleft", rule[0], ys[0])
	right := outside("yright", rule[len(rule)-1], ys[last])
	at := c.Opt("xout")
	if at == nil {
		at = c.ApplyNamed(c.Builtin("seq"), value.F("", value.Num(xs[0])),
			value.F("", value.Num(xs[last])), value.F("length.out", value.Int(c.AtLeast("n", 1))))
	}
	return value.Record(value.F("x", at),
		value.F("y", value.New(value.MapSlowly(c, numbers(c, at), func(x float64) float64 {
			switch {
			case math.IsNaN(x):
				return x
			case x < xs[0]:
				return left
			case x > xs[last]:
				return right
			}
			hi := min(numeric.CountUpTo(xs, x, true), last)
			lo := max(hi-1, 0)
			if linear || x == xs[lo] || x == xs[hi] {
				return numeric.Interpolate(xs[lo:hi+1], ys[lo:hi+1], x)
			}
			return (1-f)*ys[lo] + f*ys[hi]
		}))))
}

func density(c *eval.Call) value.Value {
	all := c.Floats("x")
	n := c.AtLeast("n", 2)
	c.Choice("kernel", "gaussian")
	xs := sorted(c, withoutNaN(all))
	switch {
	case len(xs) < len(all) && !c.Bool("na.rm"):
		panic(value.Errorf("x has missing values; give na.rm = TRUE to leave them out"))
	case len(xs) < 2 || slices.ContainsFunc(xs, func(x float64) bool { return math.IsInf(x, 0) }):
		panic(value.Errorf("x must hold at least two numbers, all finite"))
	}
	bw := c.Float("adjust")
	if value.IsNumeric(c.Arg("bw")) {
		bw *= c.Float("bw")
	} else {
		bw *= numeric.Bandwidth(xs, map[string]float64{"nrd0": 0.9, "nrd": 1.06}[c.Choice("bw", "nrd0", "nrd")])
	}
	from := xs[0] - c.Float("cut")*bw
	to := xs[len(xs)-1] + c.Float("cut")*bw
	if c.Has("from") {
		from = c.Float("from")
	}
	if c.Has("to") {
		to = c.Float("to")
	}
	if !(bw > 0 && from < to) || math.IsInf(to-from+bw, 0) {
		panic(value.Errorf("the bandwidth must be positive, and from below to, all finite"))
	}
	c.Reserve(n, 256)
	at, y := numeric.Density(xs, bw, from, to, n)
	call := c.Language()
	return value.Record(value.F("x", value.New(at)), value.F("y", value.New(y)),
		value.F("bw", value.Num(bw)), value.F("n", value.Int(len(xs))),
		value.F("call", call), value.F("data.name", value.Str(c.Text("x"))),
		value.F("has.na", value.Flag(false))).Classed("density")
}
