// Package graphics binds R's base graphics to internal/formats/chart, and keeps the
// devices of an interpreter.
//
//	graphics.go   Draw and Show, which put a model's page on the device
//	views.go      DrawViews, for a method whose which picks among charts
//	device.go     pages, and the files and callback that they go to
//	open.go       png, svg, pdf, dev.off
//	params.go     the graphical parameters of a call; par.go keeps their defaults
//	styles.go     those of lines and symbols; Look, for a method's own arguments
//	panel.go      those of a whole panel: titles, limits and axes
//	colors.go     colours as arguments; rgb, gray, adjustcolor
//	coords.go     from values to coordinates and times
//	limits.go     how many panels, series, bars and ticks there may be
//	plot.go       plot, lines, points, matplot
//	series.go     ts, zoo, xts and decompositions; acf.go has autocorrelations
//	annotate.go   abline, segments, rect, polygon, text, title, mtext, axis, grid, box
//	legend.go, bars.go, hist.go, qq.go, curve.go, layout.go
//	shares.go     the shares of shocks in the variance of forecasts
//	lm.go         the checks of a regression
//
// A model's method declares `x, ...`, builds panels, and ends with Draw:
//
//	l := figure.Along(c, times)
//	gap := l.Panel("Gap", "per cent").Add(chart.Line{X: l.Times, Y: y})
//	return graphics.Draw(c, chart.Stack(gap, l.Residuals("", "residual", e)))
package graphics

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(plotBuiltins(), seriesBuiltins(), annotationBuiltins(),
		legendBuiltins(), barBuiltins(),
		histBuiltins(),
		qqBuiltins(), curveBuiltins(), layoutBuiltins(), parBuiltins(), colorBuiltins(), deviceBuiltins())
}

// Draw is Show for a plot method. It first applies the user's main, sub, xlab,
// ylab, xlim, ylim, log, col, lty and lwd, whether the method declares them or
// takes them in its dots. One colour in col redraws the whole page in it.
// It accepts arguments of style alone, such as las, and refuses any other.
// It returns nil, which a builtin gives as an invisible NULL.
func Draw(c *eval.Call, page *chart.Page) value.Value {
	p := paramsOf(c, panelParams+" col lty lwd")
	panels := slices.DeleteFunc(slices.Clone(page.Panels),
		func(panel *chart.Panel) bool { return panel == nil })
	if p.has("main") {
		page.Untitle()
	}
	if len(panels) > 1 {
		p.takeTitle(page)
	}
	if p.has("col") && p.given["col"].Len() == 1 {
		page.Monochrome(p.color("col", chart.Black))
		delete(p.given, "col")
	}
	for _, panel := range panels {
		c.Poll()
		p.label(panel)
		panel.Restyle(p.restyler())
	}
	Show(c.Thread, page)
	return nil
}

// Show draws a page on the current device. A single panel takes the next place
// of par(mfrow); several take a page of their own. Later calls, such as abline,
// add to the last panel.
func Show(t *eval.Thread, page *chart.Page) {
	CheckPanels(len(page.Panels))
	for _, panel := range page.Panels {
		t.Poll()
		if panel != nil {
			panel.Freeze()
		}
	}
	d := current(t)
	if len(page.Panels) == 1 && page.Panels[0] != nil {
		if page.Title != "" {
			page.Panels[0].Title = page.Title
		}
		d.addPanel(t, page.Panels[0])
	} else {
		d.addPage(t, page)
	}
}
