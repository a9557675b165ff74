package base

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func sequences() []*eval.Builtin {
	seq := &eval.Builtin{
		Name:    "seq",
		Params:  "from = 1, to = 1, by, length.out = NULL, along.with",
		Generic: true,
		Fn:      sequence,
		Doc:     "Makes numbers in even steps.",
		Example: "seq(0, 1, by = 0.25)\nseq(0, 1, length.out = 3)",
	}
	return []*eval.Builtin{seq, seq.Alias("seq.int"),
		{
			Name:    "seq_len",
			Params:  "length.out",
			Copies:  true,
			Doc:     "Counts from 1 to n, and gives nothing for 0.",
			Example: "seq_len(3)",
			Fn:      func(c *eval.Call) value.Value { return c.Fresh(count(c, c.Length("length.out"))) },
		},
		{
			Name:    "seq_along",
			Params:  "along.with",
			Borrows: true,
			Doc:     "Gives the positions of the elements.",
			Example: `seq_along(c("a", "b"))`,
			Fn:      func(c *eval.Call) value.Value { return c.Fresh(count(c, c.Arg("along.with").Len())) },
		},
		{
			Name:    "rep",
			Params:  "x, times = 1, length.out = NA, each = 1",
			Copies:  true,
			Generic: true,
			Fn:      repeat,
			Doc:     "Repeats the elements.",
			Example: "rep(1:2, times = 2, each = 2)",
		},
		{
			Name:    "rep_len",
			Params:  "x, length.out",
			Copies:  true,
			Doc:     "Repeats the elements up to a length.",
			Example: "rep_len(1:3, 7)",
			Fn: func(c *eval.Call) value.Value {
				return value.Without(cycle(c, c.Vector("x"), 1, c.Length("length.out")), "names")
			},
		},
	}
}

func count(h value.Host, n int) value.Vector {
	if n == 0 {
		return value.Ints()
	}
	return value.Range(h, 1, float64(n))
}

func finite(c *eval.Call, name string) float64 {
	if math.IsInf(c.Float(name), 0) {
		panic(c.Refuse(name, "finite"))
	}
	return c.Float(name)
}

// steps makes from + i by for i below n.
func steps(c *eval.Call, from, by float64, n int) *value.Double {
	out := value.Make[float64](c, n)
	for i := range out.Data {
		out.Data[i] = from + float64(float64(i)*by) // the conversion forbids a fused multiply-add
	}
	return out
}

// wholeIf converts x to integers if that is wanted and loses nothing.
func wholeIf(c *eval.Call, wanted bool, x *value.Double) value.Value {
	for _, e := range x.Data {
		wanted = wanted && e == math.Trunc(e) && math.Abs(e) <= math.MaxInt32
	}
	if wanted {
		return value.Coerce(c, x, value.KindInteger)
	}
	return x
}

func sequence(c *eval.Call) value.Value {
	hasFrom := c.Has("from")
	hasTo := c.Has("to")
	hasBy := c.Has("by")
	n := -1
	if c.Has("along.with") {
		n = c.Arg("along.with").Len()
	} else if c.Opt("length.out") != nil {
		c.Length("length.out")
		n = int(math.Ceil(c.Float("length.out")))
	}
	switch {
	case n >= 0:
		return sequenceOfLength(c, n, hasFrom, hasTo, hasBy)
	case hasFrom && !hasTo && !hasBy && (c.Arg("from").Len() != 1 || !value.IsNumeric(c.Arg("from"))):
		return count(c, c.Arg("from").Len())
	case hasFrom && !hasTo && !hasBy:
		return value.Range(c, 1, finite(c, "from"))
	case !hasBy:
		return value.Range(c, finite(c, "from"), finite(c, "to"))
	}
	from := finite(c, "from")
	to := finite(c, "to")
	by := c.Float("by")
	span := (to - from) / by
	switch {
	case from == to:
		return value.Bare(c.Vector("from"))
	case span < 0 || by == 0:
		panic(value.Errorf("by = %s does not lead from %s to %s; change its sign or size",
			c.Text("by"), value.NumberText(from, 7, 0), value.NumberText(to, 7, 0)))
	case math.Abs(to-from) < 100*0x1p-52*max(math.Abs(from), math.Abs(to)) || math.IsInf(by, 0):
		return value.Bare(c.Vector("from"))
	}
	out := steps(c, from, by, int(min(span+1e-10, value.MaxLength))+1)
	if last := &out.Data[out.Len()-1]; (*last-to)*by > 0 {
		*last = to
	}
	return wholeIf(c, c.Arg("from").Kind() <= value.KindInteger && c.Arg("by").Kind() <= value.KindInteger, out)
}

func sequenceOfLength(c *eval.Call, n int, hasFrom, hasTo, hasBy bool) value.Value {
	from := finite(c, "from")
	to := finite(c, "to")
	by := 1.0
	if hasBy {
		by = finite(c, "by")
	}
	whole := !hasBy || c.Arg("by").Kind() == value.KindInteger
	switch {
	case hasFrom && hasTo && hasBy:
		panic(value.Errorf("give at most three of from, to, by and length.out"))
	case n == 0 || !hasFrom && !hasTo && !hasBy:
		return count(c, n)
	case hasFrom && hasTo:
		out := steps(c, from, (to-from)/float64(max(n-1, 1)), n)
		if n > 1 {
			out.Data[n-1] = to
		}
		return out
	case hasTo:
		out := steps(c, to, -by, n)
		for i, j := 0, n-1; i < j; i, j = i+1, j-1 {
			out.Data[i], out.Data[j] = out.Data[j], out.Data[i]
		}
		return wholeIf(c, whole && c.Arg("to").Kind() == value.KindInteger, out)
	}
	return wholeIf(c, whole && (!hasFrom || c.Arg("from").Kind() == value.KindInteger), steps(c, from, by, n))
}

// cycle repeats each element of x some times, and all that up to n elements.
func cycle(c *eval.Call, x value.Vector, each, n int) value.Vector {
	if each == 1 && x.Len() > 0 && len(x.Attrs()) == 0 {
		return value.Repeated(c, x, n)
	}
	if n == x.Len()*each && len(x.Attrs()) == 0 {
		return value.RepeatedEach(c, x, each)
	}
	c.Reserve(n, 8+x.Kind().Size())
	positions := make([]int, n)
	for i, p, left := 0, 0, each; i < n; i++ {
		positions[i] = p
		left--
		if left == 0 {
			left = each
			p++
			if p >= x.Len() {
				p = 0
			}
		}
	}
	return value.Take(x, positions)
}

func repeat(c *eval.Call) value.Value {
	if c.Arg("x") == value.Null {
		return value.Null
	}
	x := c.Vector("x")
	each := c.Length("each")
	if limit := c.Vector("length.out"); limit.Len() > 1 || limit.Len() == 1 && !limit.IsNA(0) {
		return cycle(c, x, max(each, 1), c.Length("length.out"))
	}
	c.Reserve(x.Len()*each, 0)
	times := c.Floats("times")
	if len(times) == 1 {
		return c.Fresh(cycle(c, x, each, x.Len()*each*c.Length("times")))
	}
	if len(times) != x.Len()*each {
		panic(value.Errorf("times must be one number, or one for each of the %d elements", x.Len()*each))
	}
	total := 0.0
	for _, k := range times {
		total += math.Trunc(k)
		if !(k >= 0) {
			panic(value.Errorf("times must not be negative or NA"))
		}
	}
	c.Reserve(int(min(total, 1<<40)), 8+x.Kind().Size())
	positions := make([]int, 0, int(total))
	for i, k := range times {
		for range int(k) {
			positions = append(positions, i/each)
		}
	}
	return value.Take(x, positions)
}
