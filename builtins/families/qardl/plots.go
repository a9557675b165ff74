package qardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// band is the level of a plot's intervals; 0 is none.
type band float64

func readBand(c *eval.Call) band {
	level := c.Float("level")
	if level < 0 || level >= 1 {
		panic(c.Refuse("level", "between 0 and 1, such as 0.95, or 0 for no band"))
	}
	return band(level)
}

func (b band) limits(estimate, se []float64) (low, high []float64) {
	return figure.Limits(estimate, se, dist.QNorm((1+float64(b))/2, dist.Lower))
}

// acrossQuantiles draws one coefficient against tau. se may be nil.
func (b band) acrossQuantiles(title string, tau, estimate, se []float64, ols float64) *chart.Panel {
	p := chart.NewPanel(title, "tau", "").Zero()
	if b > 0 && se != nil {
		if low, high := b.limits(estimate, se); len(tau) > 1 {
			p.Add(chart.Band{X: tau, Low: low, High: high})
		} else {
			p.Add(chart.ErrorBars{X: tau, Low: low, High: high, Style: chart.Series(0)})
		}
	}
	if len(tau) == 1 {
		p.X.Min, p.X.Max = 0, 1
	}
	if !math.IsNaN(ols) {
		p.Add(chart.HLine{Y: ols, Style: figure.Reference})
	}
	return p.Add(chart.Line{X: tau, Y: estimate, Marked: true})
}

func panelTitle(f qardl.Family, row string) string {
	if f == qardl.Rho {
		return row
	}
	return string(f) + ": " + row
}

// findRow returns the position among names of one name or number, or -1.
func findRow(c *eval.Call, key value.Value, names []string) int {
	if key.Kind() == value.KindCharacter {
		return slices.Index(names, value.AsStrings(c, key)[0])
	}
	number := value.AsFloats(c, key)[0]
	return slices.IndexFunc(value.Span(1, len(names)+1), func(i int) bool { return float64(i) == number })
}

// rowKeys reads the argument var, which must find each of its rows among one of the sets of names.
func rowKeys(c *eval.Call, sets ...[]string) []value.Value {
	if v := c.Arg("var"); v.Len() == 0 || v.Kind() != value.KindCharacter && !value.IsNumeric(v) {
		panic(c.Refuse("var", "the name or the number of a row"))
	}
	keys := value.AsItems(c, c.Arg("var"))
	for _, key := range keys {
		if !slices.ContainsFunc(sets, func(names []string) bool { return findRow(c, key, names) >= 0 }) {
			panic(value.Errorf("var holds %s, which is no row; give the name or the number of one of %s",
				results.Shown(value.AsStrings(c, key)[0]), strings.Join(slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...)))), ", ")))
		}
	}
	return keys
}

func oneRow(c *eval.Call, names []string) int {
	keys := rowKeys(c, names)
	if len(keys) > 1 {
		panic(c.Refuse("var", "one row"))
	}
	return findRow(c, keys[0], names)
}

func plotFit(c *eval.Call) value.Value {
	s, level := readFit(c, "x"), readBand(c)
	blocks, ols := value.Map(chosenFamilies(c, "which"), s.block), s.Floats("ols_coefs", s.Width(len(s.terms)))
	var keys []value.Value
	if c.Opt("var") != nil {
		keys = rowKeys(c, value.Map(blocks, func(b block) []string { return b.names })...)
	}
	var panels []*chart.Panel
	for _, b := range blocks {
		for row, mean := range s.Values(b.family, len(s.terms), ols) {
			if keys == nil || b.family == qardl.Rho || slices.ContainsFunc(keys, func(key value.Value) bool { return findRow(c, key, b.names) == row }) {
				d := len(b.names)
				panels = append(panels, level.acrossQuantiles(panelTitle(b.family, b.names[row]), s.Tau, every(b.estimate, row, d), every(b.se, row, d), mean))
			}
		}
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}

func plotRQS(c *eval.Call) value.Value {
	x, level := c.Arg("x"), readBand(c)
	var names []string
	var tau, estimate, se, ols []float64
	if value.Inherits(x, "rq") || value.Inherits(x, "rqs") {
		r := readRQ(c, x)
		names, tau, estimate, ols = r.names, r.tau, r.coef, r.Floats("ols.coefficients", len(r.names))
	} else {
		parts := summaries(c, x)
		names = value.DimNames(parts[0].Get("coefficients"), 0)
		ols = parts[0].Floats("ols.coefficients", len(names))
		for _, r := range parts {
			cells := sample.Split(r.Floats("coefficients", 4*len(names)), len(names), 4)
			tau, estimate, se = append(tau, r.Float("tau")), append(estimate, cells[0]...), append(se, cells[1]...)
		}
	}
	var panels []*chart.Panel
	for j, name := range names {
		panels = append(panels, level.acrossQuantiles(name, tau, every(estimate, j, len(names)), every(se, j, len(names)), ols[j]))
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}

func windowPanel(title string) *chart.Panel {
	return figure.Counted("last row of the window", nil).Panel(title, "")
}

func plotRolling(c *eval.Call) value.Value {
	r, which, level := readRolling(c), c.Choice("which", append(results.Texts(families), "wald")...), readBand(c)
	ends := r.Floats("end_dates", r.count)
	if which == "wald" {
		return plotRollingTests(c, r, ends)
	}
	row, shown := oneRow(c, r.names(which)), value.Span(0, len(r.tau))
	if c.Opt("tau_idx") != nil {
		shown = value.Map(c.Ints("tau_idx"), func(i int) int { return i - 1 })
	}
	if len(shown) == 0 || slices.Min(shown) < 0 || slices.Max(shown) >= len(r.tau) {
		panic(c.Refuse("tau_idx", fmt.Sprintf("numbers of quantiles, from 1 to %d", len(r.tau))))
	}
	p := windowPanel(panelTitle(qardl.Family(which), r.names(which)[row])).Zero()
	if len(shown) == 1 && level > 0 {
		low, high := level.limits(r.path(which, row, shown[0]), r.path(which+"_se", row, shown[0]))
		p.Add(chart.Band{X: ends, Low: low, High: high, Label: results.Percent(float64(level)) + " band"})
	}
	labels := heads(r.tau)
	for _, i := range shown {
		c.Reserve(r.count+16, 8)
		p.Add(chart.Line{X: ends, Y: r.path(which, row, i), Label: labels[i]})
	}
	return graphics.Draw(c, chart.NewPage(p))
}

func plotRollingTests(c *eval.Call, r storedBatch, ends []float64) value.Value {
	if len(r.tau) < 2 {
		panic(value.Errorf(`which = "wald" needs a result with several quantiles in tau`))
	}
	if c.Has("var") || c.Opt("tau_idx") != nil || c.Has("level") {
		c.Warnf(`var, tau_idx and level have no effect with which = "wald": each test takes all rows and quantiles, at 5%%`)
	}
	var panels []*chart.Panel
	for _, f := range results.Texts(families[:3]) {
		df := len(r.names(f)) * (len(r.tau) - 1)
		critical := chart.HLine{Y: dist.QChisq(0.05, float64(df), dist.Upper), Style: figure.Reference}
		if len(panels) == 2 { // its key may go below the panel
			critical.Label = "5% critical value"
		}
		panels = append(panels, windowPanel(fmt.Sprintf("Constancy of %s (%d df)", f, df)).Add(
			chart.Extent{Y: []float64{0}}, chart.Line{X: ends, Y: r.Floats("wald_"+f, r.count)}, critical))
	}
	return graphics.Draw(c, chart.Stack(panels...))
}

func plotSimulation(c *eval.Call) value.Value {
	r, which := readSimulation(c), c.Choice("which")
	names := r.names(which + "_sim")
	row := oneRow(c, names)
	truth := r.Floats(which+"_true", len(names))[row]
	var panels []*chart.Panel
	var span []float64 // one scale for all, so that the spreads can be compared
	for i, head := range heads(r.tau) {
		bars, mark := value.Must(chart.Histogram(c.Context(), r.path(which+"_sim", row, i))), chart.VLine{X: truth, Style: chart.Style{Color: chart.Red, Width: 2}}
		if span = append(append(span, bars.X0...), bars.X1...); i == 0 {
			mark.Label = "true value"
		}
		panels = append(panels, chart.NewPanel(head, names[row], "replications").Add(bars, mark))
	}
	span = chart.Covering(span)
	for _, p := range panels {
		p.Add(chart.Extent{X: span})
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}
