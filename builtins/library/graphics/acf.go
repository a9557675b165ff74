package graphics

import (
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotACF(c *eval.Call) value.Value {
	x := c.Arg("x")
	p := paramsOf(c, plotParams+" ci.col").or("type", value.Str("h"))
	values := numbersOf(c, "acf", value.Get(x, "acf"))
	lags := numbersOf(c, "lag", value.Get(x, "lag"))
	extents := value.Dim(value.Get(x, "acf"))
	kind := texts(c, value.Get(x, "type"))
	used := numbersOf(c, "n.used", value.Get(x, "n.used"))
	if len(extents) != 3 || len(lags) != len(values) || len(values) == 0 || len(kind) != 1 || len(used) != 1 {
		panic(c.Refuse("x", "a result of acf(), pacf() or ccf()"))
	}
	level := c.Float("ci")
	if level < 0 || level >= 1 {
		panic(c.Refuse("ci", "from 0 to below 1"))
	}
	var limits []float64
	if limit := dist.QNorm((1+level)/2, dist.Lower) / math.Sqrt(used[0]); level > 0 && kind[0] != "covariance" {
		limits = []float64{-limit, limit}
	}
	n := extents[0]
	series := extents[1]
	names := texts(c, value.Get(x, "snames"))
	CheckPanels(series * extents[2])
	page := &chart.Page{Cols: series}
	reach := chart.Covering(values)
	if series > 1 {
		p.takeTitle(page)
	}
	for i := range series * extents[2] {
		row, col := i/extents[2], i%extents[2]
		panel := chart.NewPanel("Series "+append(texts(c, value.Get(x, "series")), "")[0], "Lag",
			map[string]string{
				"correlation": "ACF",
				"covariance":  "ACF (cov)",
				"partial":     "Partial ACF",
			}[kind[0]])
		if len(names) > max(row, col) {
			panel.Title = names[row]
			if row != col {
				panel.Title += " & " + names[col]
			}
		}
		from := n * (row + series*col)
		_, panel.X.Kind = Times(c, value.New(lags[from:from+n]))
		panel.Add(chart.Extent{Y: reach}, chart.HLine{})
		for _, y := range limits {
			panel.Add(chart.HLine{
				Y:     y,
				Style: chart.Style{Color: p.color("ci.col", chart.Blue), Dash: chart.Dashed},
			})
		}
		p.or("lwd", value.Num(1.5)).start(panel, lags[from:from+n], values[from:from+n], "")
		page.Panels = append(page.Panels, p.finish(panel))
	}
	Show(c.Thread, page)
	return nil
}
