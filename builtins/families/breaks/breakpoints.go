package breaks

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/breaks"
)

// partitioned is the result of breakpoints. One that BIC has chosen is of class breakpointsfull too.
type partitioned struct {
	Breaks []float64 `field:"breakpoints"` // NA for none
	RSS    *float64  `field:"RSS,omit"`    // if the number of breaks was given
	subject
	Shortest   int         `field:"h"`          // the least length of a segment; 0 after Fstats
	Partitions []partition `field:"partitions"` // for 0 breaks and up
	fit.Doubts
	Classes []string `field:"class,attr"`
}

type partition struct {
	Breaks []int   `field:"breaks"`
	RSS    float64 `field:"rss"`
	BIC    float64 `field:"bic"`
}

func (*partitioned) Class() []string { return []string{"breakpoints"} }
func (*partitioned) Origin() string  { return "a result of breakpoints()" }

// Open implements record.Opener.
func (p *partitioned) Open(r record.Reader) {
	p.check(r)
	r.Need(len(p.Breaks) > 0 && p.count() < len(p.Partitions), "breakpoints")
	for m, one := range p.Partitions {
		outside := slices.ContainsFunc(one.Breaks, func(at int) bool { return at < 1 || at >= p.N })
		r.Need(len(one.Breaks) == m && slices.IsSorted(one.Breaks) && !outside, "partitions")
	}
	r.Need(slices.EqualFunc(p.Breaks[:p.count()], p.Partitions[p.count()].Breaks, func(a float64, b int) bool {
		return a == float64(b)
	}), "breakpoints")
}

// count is the number of breaks.
func (p *partitioned) count() int {
	if math.IsNaN(p.Breaks[0]) {
		return 0
	}
	return len(p.Breaks)
}

// places lists the breaks, or NaN for none.
func (p partition) places() []float64 {
	if len(p.Breaks) == 0 {
		return []float64{math.NaN()}
	}
	return value.Map(p.Breaks, func(at int) float64 { return float64(at) })
}

// with returns the partition with so many breaks, or for nil the result's own.
func (p *partitioned) with(count *int) partition {
	m := args.Or(count, p.count())
	if m >= len(p.Partitions) {
		panic(value.Errorf("breaks is %d, but at most %d were tried; "+
			"search again with a smaller h or more breaks", m, len(p.Partitions)-1))
	}
	return p.Partitions[m]
}

type searchArgs struct {
	Formula  args.Arg `arg:"formula"`
	Shortest float64  `arg:"h = 0.15"`
	Most     *int     `arg:"breaks = NULL" min:"1"`
	Data     args.Arg `arg:"data = NULL"`
}

func breakpoints(c *eval.Call, a searchArgs) value.Value {
	s, doubts := readSubject(a.Formula)
	h := a.Shortest
	if h < 1 {
		h = math.Floor(h * float64(s.N))
	}
	if !(a.Shortest > 0 && h <= math.MaxInt32) || h != math.Trunc(h) {
		panic(c.Refuse("h", "a share of the sample, or a whole number of observations"))
	}
	room := breaks.MostBreaks(s.N, int(h))
	found := value.Must(s.regression().Partitions(c.Context(), int(h), args.Or(a.Most, room)))
	if args.Or(a.Most, room) > room {
		c.Warnf("breaks is %d, but segments of %.0f observations leave room to try only %d", *a.Most, h, room)
	}
	p := &partitioned{
		subject:  s,
		Shortest: int(h),
		Doubts:   doubts,
		Classes:  []string{"breakpointsfull", "breakpoints"},
	}
	p.Partitions = value.Map(found, func(one breaks.Partition) partition { return partition(one) })
	p.Breaks = p.Partitions[breaks.ByBIC(found)].places()
	return fit.Return(c, p)
}

// countArg picks a number of breaks other than the result's own.
type countArg struct {
	Count *int `arg:"breaks = NULL" min:"0"`
}

type chosenArgs struct {
	Result *partitioned `arg:"obj"`
	countArg
}

func chooseBreaks(_ *eval.Call, a chosenArgs) value.Value { return a.Result.fixed(a.Count) }

// fixed is the result with a given number of breaks.
func (p *partitioned) fixed(count *int) value.Value {
	one := p.with(count)
	p.Breaks, p.RSS, p.Classes = one.places(), &one.RSS, p.Class()
	return record.Encode(p)
}
