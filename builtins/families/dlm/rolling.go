package dlm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

const someCorrelations = "a result of rolCorPlot()"

func simulateLimits(c *eval.Call, n int, cor float64, widths []int, probs []float64) [][]float64 {
	o := dlm.SpreadOptions{N: n, Cor: cor, Widths: widths, Draws: readOrder(c, "N", 1), Probs: probs, Seed: random.Stream(c.Thread).Uint64()}
	return value.Must(dlm.SpreadLimits(c.Context(), o))
}

func sdPercentiles(c *eval.Call) value.Value {
	probs := c.Floats("percentiles")
	limits := simulateLimits(c, readOrder(c, "n", 4), c.Float("cor"), []int{readOrder(c, "width", 3)}, probs)
	return value.New(limits[0]).Named(value.Map(probs, results.Percent)...)
}

func rolling(c *eval.Call) value.Value {
	in, aligned := readPair(c, "x", "y")
	if !aligned {
		panic(value.Errorf("x and y have different times; use window() to cut them to the same periods"))
	}
	widths, level := value.Map(c.Floats("width"), func(w float64) int { return whole("width", w, 3) }), c.Level("level")
	r, n := value.Must(dlm.Correlate(c.Context(), in.X[0], in.Y, widths)), len(in.Y.Values)
	if in.dated == nil {
		in.dated = c.ApplyNamed(c.Builtin("ts"), value.F("", value.New(in.Y.Values)), value.F("start", c.Arg("start")))
	} else if c.Has("start") {
		c.Warnf("start has no effect, as the series have times of their own")
	}
	title, labels, sd := eval.Optional(c, "main", c.String, "Rolling correlations"), value.Map(widths, strconv.Itoa), results.Vector(r.SD)
	fields := []value.Field{
		value.F("rolCor", value.MatrixOf(n, len(widths), nil, labels, func(t, i int) float64 { return results.OrNA(r.Cor[i][t]) })),
		value.F("rolcCor.avr.filtered", value.New(r.Filtered)), value.F("rolcCor.avr.raw", value.New(r.Mean)),
		value.F("rolCor.sd", sd), value.F("rawCor", value.Num(r.Overall)),
	}
	if c.Bool("SDtest") {
		probs := []float64{level, 1 - level}
		limits, heads := simulateLimits(c, n, r.Overall, widths, probs), value.Map(probs, results.Percent)
		table := value.MatrixOf(len(widths), 2, labels, heads, func(i, j int) float64 { return limits[i][j] })
		fields = append(fields, value.F("sdPercentiles", table), value.F("test", value.Frame(append([]string{"Width", "SDrolCor"}, heads...),
			[]value.Value{numbers(widths...), sd, value.Nums(table.Data[:len(widths)]...), value.Nums(table.Data[len(widths):]...)})))
	}
	about := value.Record(value.F("title", value.Str(title)), value.F("widths", numbers(widths...)), value.F("level", value.Num(level)),
		value.F("draws", number(readOrder(c, "N", 1))), value.F("dated", in.dated))
	result := value.Record(append(fields, value.F("about", about))...).Classed(rollingClass)
	if !c.Bool("quiet") {
		graphics.Show(c.Thread, rollingPage(c, result))
	}
	return result
}

func printRolling(c *eval.Call) value.Value {
	p, r := text.PrinterFor(c), results.Read(c, c.Arg("x"), someCorrelations)
	about := r.Part("about")
	if !r.Has("test") {
		widths := about.Floats("widths", results.AnyLength)
		text.Print(c.Thread, value.FrameOf(value.F("Width", value.New(widths)), value.F("SDrolCor", value.New(r.Floats("rolCor.sd", len(widths))))), p.Digits)
		return c.Invisible(c.Arg("x"))
	}
	test, outside := columnsOf(c, r, "test", 4), []string{}
	for i, sd := range test[1] {
		if limits := []float64{test[2][i], test[3][i]}; sd < slices.Min(limits) || sd > slices.Max(limits) {
			outside = append(outside, fmt.Sprintf("%.0f", test[0][i]))
		}
	}
	if len(outside) == 0 {
		outside = []string{"none"}
	}
	text.Print(c.Thread, r.Get("test"), p.Digits)
	p.Printf("Widths outside their limits: %s\n", strings.Join(outside, ", "))
	p.Printf("Limits simulated from %s of length %d; they vary with the seed\n", results.Counted(about.Int("draws"), "draw"), r.Get("rolcCor.avr.raw").Len())
	return c.Invisible(c.Arg("x"))
}
