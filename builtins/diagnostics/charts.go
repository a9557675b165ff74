package diagnostics

import (
	"github.com/tsl-lang/tsl/builtins/graphics"
	"github.com/tsl-lang/tsl/builtins/internal/results"
	"github.com/tsl-lang/tsl/internal/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotPath(c *eval.Call) value.Value {
	return graphics.Draw(c, chart.NewPage(pathPanel(c, c.Arg("x"))))
}

// StabilityPage draws some results of sbcusum, sbcusumsq and sbmosum, one above another.
func StabilityPage(h value.Host, tests []value.Value) *chart.Page {
	panels := value.Map(tests, func(test value.Value) *chart.Panel { return pathPanel(h, test) })
	return chart.Stack(panels...)
}

// pathPanel draws the process of a stability test inside its band.
func pathPanel(h value.Host, test value.Value) *chart.Panel {
	r := results.Read(h, test, "a test of stability")
	process, bound := r.Floats("process", results.AnyLength), r.Floats("bound", results.AnyLength)
	n := len(process)
	if r.Floats("time", n); len(bound) != 1 && len(bound) != n {
		panic(r.Damaged("bound"))
	}
	centre, low, high := make([]float64, n), make([]float64, n), make([]float64, n)
	squares := value.Inherits(test, squaresClass)
	for i := range process {
		if squares {
			centre[i] = float64(i+1) / float64(n)
		}
		low[i], high[i] = centre[i]-bound[i%len(bound)], centre[i]+bound[i%len(bound)]
	}
	time, axis := graphics.TimeAxis(h, r.Get("time"))
	panel := chart.NewPanel(r.String("method"), "", "")
	panel.X = axis
	return panel.Add(
		chart.Band{X: time, Low: low, High: high, Color: chart.Tint(chart.Gray, 0.2), Label: "5% band"},
		chart.Segments{X0: time[:max(n-1, 0)], Y0: centre[:max(n-1, 0)], X1: time[min(n, 1):], Y1: centre[min(n, 1):], Styles: []chart.Style{{Color: chart.Gray, Width: 0.7}}},
		chart.Line{X: time, Y: process})
}
