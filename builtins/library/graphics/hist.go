package graphics

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func histBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "hist", Generic: true, Lacks: "include.lowest density angle nclass",
		Params: `x, breaks = "Sturges", freq = NULL, probability = NULL, right = TRUE, col = "lightgray", ` +
			`border = NULL, plot = TRUE, labels = FALSE, add = FALSE, ...`,
		Doc: `Counts x in bins, and draws the histogram. ` +
			`breaks gives the cut points, a rough number of bins, ` +
			`or the rule "Sturges", "Scott" or "FD". ` +
			"freq = FALSE, or probability = TRUE, draws densities." + panelDoc,
		Value:   "breaks, counts, density, mids, xname, equidist.",
		Example: "data(engel)\nhist(engel$income)",
		Fn: func(c *eval.Call) value.Value {
			h := histogram(c)
			if !c.Bool("plot") {
				paramsOf(c, panelParams)
				return h
			}
			drawHistogram(c, h)
			return c.Invisible(h)
		},
	}, {
		Name: "plot.histogram",
		Params: `x, freq = NULL, probability = NULL, col = "lightgray", border = NULL, ` +
			`labels = FALSE, add = FALSE, ...`,
		Fn: func(c *eval.Call) value.Value {
			drawHistogram(c, c.Arg("x"))
			return nil
		},
	}}
}

func histogram(c *eval.Call) value.Value {
	if x := c.Arg("x"); !value.IsNumeric(x) || x.Kind() == value.KindLogical || value.Inherits(x, "Date") {
		panic(c.Refuse("x", "numeric"))
	}
	c.Reserve(c.Arg("x").Len(), 8)
	xs := slices.DeleteFunc(slices.Clone(c.Floats("x")), func(x float64) bool { return !numeric.Finite(x) })
	if len(xs) == 0 {
		panic(value.Errorf("x has no finite value to count"))
	}
	cuts := cutsFor(c, xs)
	c.Reserve(len(cuts), 48)
	counts, outside, err := chart.Count(c.Context(), xs, cuts, !c.Bool("right"))
	value.Check(err)
	if outside > 0 {
		panic(value.Errorf("breaks run from %v to %v, which leaves out %d values of x; widen them",
			cuts[0], cuts[len(counts)], outside))
	}
	density := make([]float64, len(counts))
	mids := make([]float64, len(counts))
	even := true
	for i, count := range counts {
		width := cuts[i+1] - cuts[i]
		density[i], mids[i] = float64(count)/(float64(len(xs))*width), (cuts[i]+cuts[i+1])/2
		even = even && math.Abs(width-(cuts[1]-cuts[0])) < 1e-7*(cuts[len(counts)]-cuts[0])
	}
	return value.Record(value.F("breaks", value.New(cuts)), value.F("counts", value.Ints(counts...)),
		value.F("density", value.New(density)),
		value.F("mids", value.New(mids)), value.F("xname", value.Str(c.Text("x"))), value.F("equidist",
			value.Flag(even))).Classed("histogram")
}

func cutsFor(c *eval.Call, xs []float64) []float64 {
	lo := slices.Min(xs)
	hi := slices.Max(xs)
	bins := 0.0
	switch breaks := c.Arg("breaks"); {
	case breaks.Kind() == value.KindCharacter:
		spread := func(measure string) float64 {
			return value.AsFloats(c, c.Invoke(measure, value.New(xs)))[0] / math.Cbrt(float64(len(xs)))
		}
		switch eval.Choose("breaks", strings.ToLower(c.String("breaks")),
			[]string{"sturges", "scott", "fd", "freedman-diaconis"}) {
		case "sturges":
			bins = float64(chart.Sturges(len(xs)))
		case "scott":
			bins = math.Ceil((hi - lo) / (3.5 * spread("sd")))
		default:
			bins = math.Ceil((hi - lo) / (2 * spread("IQR")))
		}
		if !(bins >= 1 && bins <= mostBars) {
			panic(value.Errorf("x has too little spread for that rule; give breaks as a number"))
		}
	case breaks.Len() == 1:
		bins = c.Float("breaks")
		if bins < 1 || bins > mostBars {
			panic(c.Refuse("breaks", "from 1 to a million bins"))
		}
	default:
		within(breaks.Len()-1, mostBars, "bins", "give fewer breaks")
		cuts := sorted(c, c.Floats("breaks"))
		if len(cuts) == 0 || len(cuts) < breaks.Len() || len(slices.Compact(slices.Clone(cuts))) < len(cuts) {
			panic(c.Refuse("breaks", "distinct cut points"))
		}
		return cuts
	}
	if !numeric.Finite(4 * (math.Abs(lo) + math.Abs(hi))) {
		panic(value.Errorf("x is too large for round cut points; scale it, or give breaks"))
	}
	return chart.RoundCuts(lo, hi, int(bins))
}

func drawHistogram(c *eval.Call, h value.Value) {
	p := paramsOf(c, panelParams+" col border lty lwd")
	counted := value.Identical(c, value.Get(h, "equidist"), value.Flag(true))
	if c.Opt("freq") != nil {
		counted = c.Bool("freq")
	} else if c.Opt("probability") != nil {
		counted = !c.Bool("probability")
	}
	name := chart.Lines(texts(c, value.Get(h, "xname"))...)
	panel := chart.NewPanel("Histogram of "+name, name, "Density")
	heights := value.Get(h, "density")
	panel.NoFrame = true
	if counted {
		panel.Y = chart.Axis{Label: "Frequency", Kind: chart.Whole}
		heights = value.Get(h, "counts")
	}
	cuts := numbersOf(c, "breaks", value.Get(h, "breaks"))
	tops := numbersOf(c, "counts", heights)
	if len(cuts) != len(tops)+1 {
		panic(c.Refuse("x", "a result of hist()"))
	}
	if c.Bool("add") {
		panel = currentPanel(c.Thread)
	}
	panel.Add(chart.Boxes{
		X0:      cuts[:len(tops)],
		X1:      cuts[1:],
		Y0:      []float64{0},
		Y1:      tops,
		Fills:   p.fills(chart.LightGray),
		Borders: p.borders(len(tops)),
	})
	if c.Bool("labels") {
		highest := slices.Max(append([]float64{0}, tops...))
		headroom := chart.Extent{Y: []float64{1.05 * highest}}
		panel.Add(headroom, chart.Text{
			X:       numbersOf(c, "mids", value.Get(h, "mids")),
			Y:       tops,
			Anchors: []chart.Anchor{{Y: -0.5}},
			Labels:  value.MapSlowly(c, tops, func(x float64) string { return value.NumberText(x, 3, 10) }),
		})
	}
	if !c.Bool("add") {
		p.show(panel)
	}
}
