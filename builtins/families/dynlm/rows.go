package dynlm

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// rows are those of a call's data, with their time.
type rows struct {
	source *sample.Source
	series value.Value // the ts, zoo or xts that dates them, or nil
}

func openRows(c *eval.Call, data args.Arg, f *value.Language) *rows {
	r := &rows{source: sample.Open(c)}
	if c.Has("time") && r.source.TimeArg() != nil {
		return r
	}
	if calendar.IsSeries(data.Opt()) {
		r.series = data.Value()
		return r
	}
	for _, name := range formula.Names(f.Expr) {
		v := c.Lookup(name, f.Scope)
		if r.source.Data != nil && slices.Contains(value.Names(r.source.Data), name) {
			v = value.Get(r.source.Data, name)
		}
		if calendar.IsSeries(v) {
			r.series = v
			break
		}
	}
	return r
}

// observations lists the complete rows of a frame from start to end, by their positions in time order.
func (r *rows) observations(c *eval.Call, frame *formula.Frame, start, end args.Arg) []int {
	incomplete := frame.Incomplete()
	positions := value.Which(frame.Rows, func(position int) bool {
		return !incomplete[r.source.Grid.Row(position)]
	})
	if len(positions) == 0 || !start.Given() && !end.Given() {
		return positions
	}
	all := value.Span(0, frame.Rows)
	numbered := r.dated(c, value.Map(all, func(position int) float64 { return float64(position) }), all)
	arguments := []value.Field{value.F("", numbered), value.F("start", start.Value()), value.F("end", end.Value())}
	window := value.AsFloats(c, c.ApplyNamed(c.Builtin("window"), arguments...))
	return slices.DeleteFunc(positions, func(position int) bool {
		return len(window) == 0 || float64(position) < window[0] || float64(position) > window[len(window)-1]
	})
}

// dated makes a series of the values at some positions: a ts if the data are one, or
// plain, and there is no gap; else a zoo.
func (r *rows) dated(c *eval.Call, values []float64, positions []int) value.Value {
	at := value.Map(positions, r.source.Grid.Row)
	times := value.Map(positions, func(position int) float64 { return float64(position + 1) })
	frequency := 1.0
	clock := r.source.Dated(nil).Clock
	switch {
	case r.source.Time != nil:
		return c.Invoke("zoo", value.New(values), value.TakeRows(c, r.source.Time, at))
	case r.series == nil || clock == nil:
	case value.Inherits(r.series, "ts"):
		times = (&calendar.Times{Kind: clock.Kind, At: numeric.Pick(clock.At, at)}).As(calendar.Numbers)
		frequency = value.AsFloats(c, c.Invoke("frequency", r.series))[0]
	default:
		index := clock.Kind.Value(numeric.Pick(clock.At, at))
		if own := calendar.Place(numeric.Pick(clock.At, at),
			calendar.OfSeries(c, r.series).At); !slices.Contains(own, -1) {
			index = value.TakeRows(c, c.Invoke("index", r.series), own)
		}
		return c.Invoke("zoo", value.New(values), index)
	}
	if last := len(times) - 1; !calendar.Same((times[last]-times[0])*frequency, float64(last)) {
		return c.Invoke("zoo", value.New(values), value.New(times))
	}
	return c.ApplyNamed(c.Builtin("ts"), value.F("", value.New(values)), value.F("start", value.Num(times[0])),
		value.F("frequency", value.Num(frequency)))
}
