package graphics

import (
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// legendStyle lists the arguments of legend that are of style alone.
const legendStyle = "border inset box.lty box.lwd box.col seg.len x.intersp y.intersp xjust yjust merge " +
	"text.width text.font " +
	"title.col title.adj title.cex title.font pt.lwd"

func legendBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "legend",
		Params: `x, y = NULL, legend, fill = NULL, col = 1, lty, lwd, pch, bty = "o", pt.bg = NA, cex = 1, ` +
			`pt.cex = 1, text.col = 1, ncol = 1, horiz = FALSE, title = NULL, ...`,
		Lacks: "density angle plot trace",
		Doc: `Adds a legend, at a place such as "topleft" or with its upper left corner at (x, y). ` +
			`If it would hide data at a named place, ` +
			"it goes above or below the frame instead.",
		Example: "matplot(cbind(sqrt(1:9), log(1:9)), type = \"l\")\nlegend(\"topleft\", c(\"root\", " +
			"\"logarithm\"), col = 1:2, lty = 1:2)",
		Fn: addLegend,
	}}
}

func addLegend(c *eval.Call) value.Value {
	panel := currentPanel(c.Thread)
	p := paramsOf(c, "fill col lty lwd pch pt.bg pt.cex cex text.col title bty "+legendStyle)
	labels := c.Opt("y")
	corner := numbersIfAny(c, "x")
	if c.Has("legend") {
		labels = c.Arg("legend")
		corner = append(corner, numbersIfAny(c, "y")...)
	}
	if labels == nil || labels.Len() == 0 {
		panic(value.Errorf("legend has no labels; give them as legend = c(\"a\", \"b\")"))
	}
	checkEntries(labels.Len())
	l := chart.Legend{Title: p.text("title", ""), Columns: c.AtLeast("ncol", 1), Boxed: !p.has("bty") ||
		p.text("bty", "") != "n",
		Size: min(max(p.sizes("cex")[0], 0.3), 4), Entries: p.entries(texts(c, labels))}
	switch {
	case c.Arg("x").Kind() == value.KindCharacter:
		l.Place = c.Choice("x", chart.Places...)
	case len(corner) == 2:
		l.At = (*[2]float64)(corner)
	default:
		panic(value.Errorf(`the place must be a word such as "topleft", or one x and one y`))
	}
	if c.Bool("horiz") {
		l.Columns = len(l.Entries)
	}
	panel.Legends = append(panel.Legends, l)
	return nil
}

func numbersIfAny(c *eval.Call, name string) []float64 {
	if v := c.Opt(name); v != nil && value.IsNumeric(v) {
		return append([]float64{}, numbersOf(c, name, v)...)
	}
	return nil
}

func (p params) entries(labels []string) []chart.Entry {
	n := len(labels)
	points := p.series(0)
	for name, own := range map[string]string{
		"col": "col",
		"pch": "pch",
		"bg":  "pt.bg",
		"cex": "pt.cex",
		"lwd": "pt.lwd",
	} {
		points.given[name] = p.given[own]
	}
	styles := p.styles("col", n)
	symbols := points.symbols(n)
	fills := p.colors("fill", chart.Color{})
	inks := p.colors("text.col", chart.Black)
	entries := make([]chart.Entry, n)
	for i, label := range labels {
		entries[i] = chart.Entry{Label: label, Fill: recycled(fills, i), TextColor: recycled(inks, i)}
		if p.has("lty") || p.has("lwd") {
			entries[i].Line = &styles[i%len(styles)]
		}
		if p.has("pch") {
			entries[i].Symbol = &symbols[i%len(symbols)]
		}
	}
	return entries
}
