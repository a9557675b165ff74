package diagnostics

import (
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotPath(c *eval.Call) value.Value {
	return graphics.Draw(c, chart.NewPage(PathPanel(c, c.Arg("x"), figure.Along(c, value.Get(c.Arg("x"), "time")))))
}

// PathPanel draws a result of sbcusum, sbcusumsq or sbmosum inside its band, at the times of its process.
func PathPanel(h value.Host, test value.Value, l figure.Timeline) *chart.Panel {
	r := results.Read(h, test, "a test of stability")
	process, bound := r.Floats("process", results.AnyLength), r.Floats("bound", results.AnyLength)
	n := len(process)
	if len(l.Times) != n {
		panic(r.Damaged("time"))
	}
	if len(bound) != 1 && len(bound) != n {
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
	// The centre is no Line, which the user's col and lty would change.
	const pieces = 500
	middle := chart.Segments{Styles: []chart.Style{{Color: chart.Gray, Width: 0.7}}}
	for from, stride := 0, n/pieces+1; from < n-1; from += stride {
		to := min(from+stride, n-1)
		middle.X0, middle.Y0 = append(middle.X0, l.Times[from]), append(middle.Y0, centre[from])
		middle.X1, middle.Y1 = append(middle.X1, l.Times[to]), append(middle.Y1, centre[to])
	}
	return l.Panel(r.String("method"), "").Add(
		chart.Band{X: l.Times, Low: low, High: high, Color: chart.Tint(chart.Gray, 0.2), Label: "5% band"}, middle, chart.Line{X: l.Times, Y: process})
}
