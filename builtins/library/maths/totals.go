package maths

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func totals() []*eval.Builtin {
	const params = "..., na.rm = FALSE"
	return []*eval.Builtin{
		{
			Name:    "sum",
			Params:  params,
			Copies:  true,
			Generic: true,
			Fn:      sum,
			Doc:     "Adds all values.",
			Example: "sum(c(1, NA, 3), na.rm = TRUE)",
		},
		{
			Name:    "prod",
			Params:  params,
			Copies:  true,
			Generic: true,
			Doc:     "Multiplies all values.",
			Example: "prod(1:5)",
			Fn: func(c *eval.Call) value.Value {
				all, _ := pooled(c)
				xs := summands(c, all)
				// Keeping the exponent apart stands in for R's wider range.
				fraction, exponent := 1.0, 0
				for _, x := range xs {
					if product := fraction * x; fraction == 1 ||
						math.Abs(product) > 1e-100 && math.Abs(product) < 1e100 {
						fraction = product
						continue
					}
					f, before := math.Frexp(fraction)
					f, after := math.Frexp(f * x)
					fraction, exponent = f, exponent+before+after
				}
				return c.Number(math.Ldexp(fraction, exponent))
			},
		},
		{Name: "min", Params: params, Copies: true, Generic: true, Kernel: lesser,
			Doc: "Gives the smallest value.", Example: "min(c(3, 1), 2)",
			Fn: func(c *eval.Call) value.Value { return extremes(c, false, 0, 1) }},
		{Name: "max", Params: params, Copies: true, Generic: true, Kernel: greater,
			Doc: "Gives the largest value.", Example: "max(c(3, 1), 2)",
			Fn: func(c *eval.Call) value.Value { return extremes(c, false, 1, 2) }},
		{
			Name:    "range",
			Params:  params + ", finite = FALSE",
			Copies:  true,
			Generic: true,
			Doc:     "Gives the smallest and the largest value.",
			Example: "range(c(3, 1, 2))",
			Fn:      func(c *eval.Call) value.Value { return extremes(c, c.Bool("finite"), 0, 2) },
		},
		{Name: ".windowTotals", Params: "x, from, to, average", Fn: windowTotals,
			Doc: "Adds up or averages x over each window from:to, for rollsum and rollmean."},
		{
			Name:    "mean",
			Params:  "x, trim = 0, na.rm = FALSE",
			Copies:  true,
			Generic: true,
			Fn:      mean,
			Doc:     "Gives the average, less a share trim of the values at each end.",
			Example: "mean(c(1, 2, 9))",
		},
	}
}

// The kernels of min and max. Of two equal numbers, such as 0 and -0, they give the first.
var (
	lesser = eval.Kernel{Whole: true, Binary: func(x, y float64) float64 {
		if y < x {
			return y
		}
		return x
	}}
	greater = eval.Kernel{Whole: true, Binary: func(x, y float64) float64 { return -lesser.Binary(-x, -y) }}
)

// pooled joins the values in the dots. The first also says what class the result has.
func pooled(c *eval.Call) (all, first value.Value) {
	parts, _ := c.Dots()
	for i, part := range parts {
		if _, isDouble := part.(*value.Double); isDouble {
			continue
		}
		switch {
		case len(part.Attrs()) == 0 && part.Kind() < value.KindList:
		case value.IsFrame(part):
			parts[i] = value.FrameMatrix(c, part.(*value.List))
			if !value.IsNumeric(parts[i]) {
				panic(value.Errorf("the data frame has columns that are not numeric; " +
					"pick the numeric ones first"))
			}
		case value.IsFactor(part):
			panic(value.Errorf("this has no meaning for a factor; " +
				"use as.numeric(as.character(x)) if its labels are numbers"))
		case part.Kind() == value.KindList && c.Name() == "range":
			parts[i] = c.Invoke("unlist", part)
		case part.Kind() >= value.KindList:
			panic(value.Errorf("the values must be vectors, not %s; try unlist()", value.Describe(part)))
		}
	}
	switch {
	case len(parts) == 0:
		return value.Ints(), value.Null
	case len(parts) == 1:
		return value.AsVector(parts[0]), parts[0]
	case value.HasElementClass(parts[0]):
		return c.Invoke("c", parts...), parts[0]
	}
	return value.AsVector(value.Concat(c, parts...)), parts[0]
}

func withoutNaN(xs []float64) []float64 {
	if !numeric.HasNaN(xs) {
		return xs
	}
	return slices.DeleteFunc(slices.Clone(xs), math.IsNaN)
}

// summands gives the numbers to add or to multiply.
func summands(c *eval.Call, all value.Value) []float64 {
	if value.Inherits(all, "Date") {
		panic(value.Errorf("this has no meaning for dates"))
	}
	xs := numbers(c, all)
	if c.Bool("na.rm") {
		return withoutNaN(xs)
	}
	return xs
}

// number gives x as the result, with the class of dates or durations if model has it.
func number(c *eval.Call, x float64, model value.Value) value.Value {
	if !value.IsObject(model) {
		return c.Number(x)
	}
	return like(value.Num(x), model)
}

// like gives out, which the caller made, the class of dates or durations if x has it.
func like(out value.Vector, x value.Value) value.Value {
	if !value.Inherits(x, "AsIs") {
		value.KeepElementClass(out, x)
	}
	return out
}

// missingFirst makes a result NA, and not NaN, if one of xs is.
func missingFirst(result float64, xs []float64) float64 {
	if math.IsNaN(result) && slices.ContainsFunc(xs, value.IsNAReal) {
		return value.NAReal
	}
	return result
}

func sum(c *eval.Call) value.Value {
	all, _ := pooled(c)
	total, ok := wholeSum(all)
	if !ok || c.Has("na.rm") || value.IsObject(all) {
		xs := summands(c, all)
		total = missingFirst(sumOf(c, xs), xs)
	}
	switch {
	case all.Kind() == value.KindDouble:
		return number(c, total, all)
	case math.IsNaN(total):
		return value.Scalar(value.NAInt)
	case math.Abs(total) > math.MaxInt32:
		return c.Number(total)
	}
	return c.Count(int(total))
}

// extremes gives the minimum and the maximum, from lo up to hi of the two.
func extremes(c *eval.Call, finite bool, lo, hi int) value.Value {
	all, first := pooled(c)
	skipNA := finite || c.Bool("na.rm")
	if whole, ok := all.(*value.Integer); ok && hi-lo == 1 && len(whole.Data) > 0 && !value.IsObject(first) {
		if least := slices.Min(whole.Data); least != value.NAInt && lo == 0 {
			return c.Count(int(least))
		} else if least != value.NAInt {
			return c.Count(int(slices.Max(whole.Data)))
		}
	}
	if text, ok := all.(*value.Character); ok {
		var least, most *string
		for i, s := range text.Data {
			value.Step(c, len(s))
			switch {
			case s == value.NAString && !skipNA:
				return value.MakeNA(c, value.KindCharacter, hi-lo)
			case s == value.NAString:
			case least == nil:
				least, most = &text.Data[i], &text.Data[i]
			case value.Collate(s, *least) < 0:
				least = &text.Data[i]
			case value.Collate(s, *most) > 0:
				most = &text.Data[i]
			}
		}
		if least == nil {
			panic(value.Errorf("there is no text to compare"))
		}
		return value.Strs(*least, *most).Slice(lo, hi)
	}
	least, most, seen := ends(numbers(c, all), skipNA, finite)
	if all != first && !value.IsObject(all) && !value.IsObject(first) && first != value.Null {
		defer c.Spares().Recycle(all) // several arguments were joined in it
	}
	both := [2]float64{least, most}
	if !seen {
		c.Warnf("there are no values but missing ones, so the result is infinite")
	} else if all.Kind() == value.KindDouble && hi-lo == 1 {
		return number(c, both[lo], first)
	}
	out := value.Make[float64](c, hi-lo)
	copy(out.Data, both[lo:hi])
	if seen && all.Kind() < value.KindDouble {
		return like(value.Coerce(c, out, value.KindInteger), first)
	}
	return like(out, first)
}

// ends gives the smallest and the largest of xs, and whether any counted.
func ends(xs []float64, skipNA, finite bool) (least, most float64, seen bool) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, x := range xs {
		switch {
		case x > least && x < most:
		case math.IsNaN(x):
			if !skipNA && !value.IsNAReal(least) {
				least, most, seen = x, x, true
			}
		case !finite || !math.IsInf(x, 0):
			seen = true
			if x < least {
				least = x
			}
			if x > most {
				most = x
			}
		}
	}
	return least, most, seen
}

func mean(c *eval.Call) value.Value {
	x := c.Arg("x")
	trim := c.Float("trim")
	if !value.IsNumeric(x) {
		c.Warnf("x is %s and not numeric, so the mean is NA%s", value.Describe(x), hintFor(c, x))
		return value.Num(value.NAReal)
	}
	skipNA := c.Bool("na.rm")
	if total, ok := wholeSum(x); ok && trim <= 0 && x.Len() > 0 {
		return number(c, total/float64(x.Len()), x)
	}
	xs := value.AsFloats(c, x)
	if skipNA {
		xs = withoutNaN(xs)
	}
	if n := len(xs); trim > 0 && n > 0 {
		if slices.ContainsFunc(xs, math.IsNaN) {
			return value.Num(value.NAReal)
		}
		cut := min(int(float64(n)*min(trim, 0.5)), (n-1)/2)
		xs = sorted(c, xs)[cut : n-cut]
	}
	return number(c, missingFirst(meanOf(c, xs), xs), x)
}

// windowTotals takes each window by itself, so that its result is that of sum or mean to the last digit.
func windowTotals(c *eval.Call) value.Value {
	xs := c.Floats("x")
	from := c.Ints("from")
	to := c.Ints("to")
	average := c.Bool("average")
	out := value.Make[float64](c, len(from))
	for i, first := range from {
		if i >= len(to) || first < 1 || first > to[i] || to[i] > len(xs) {
			panic(value.Errorf("window %d does not lie within the %d values", i+1, len(xs)))
		}
		c.Poll()
		window := xs[first-1 : to[i]]
		if average {
			out.Data[i] = missingFirst(meanOf(c, window), window)
		} else {
			out.Data[i] = missingFirst(sumOf(c, window), window)
		}
	}
	return out
}

func sorted(h value.Host, xs []float64) []float64 {
	xs = slices.Clone(xs)
	value.SortFloats(h, xs)
	return xs
}
