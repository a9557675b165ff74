package fit

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/value"
)

// PathTest is a test of stability: a running sum that should stay inside a band.
type PathTest struct {
	HTest
	Critical record.Named[float64] `field:"cv" len:"3"`
	Process  []float64             `field:"process"`
	Bound    []float64             `field:"bound"` // the half width of the 5% band: one, or one for each time
	Time     value.Value           `field:"time" len:"process"`
	When     value.Value           `field:"when,attr,omit"` // the periods of those times, for the chart
	Classes  []string              `field:"class,attr"`
}

// Origin implements record.Record.
func (*PathTest) Origin() string { return "a test of stability" }

// Open implements record.Opener.
func (t *PathTest) Open(r record.Reader) {
	r.Need(t.Statistic.Len() == 1, "statistic")
	r.Need(len(t.Bound) == 1 || len(t.Bound) == len(t.Process), "bound")
}

// Timeline places the path in time.
func (t *PathTest) Timeline(h value.Host) figure.Timeline {
	if t.When != nil && t.When.Len() == len(t.Process) {
		return figure.Along(h, t.When)
	}
	return figure.Along(h, t.Time)
}

// Leaves reports whether the path leaves its 5% band.
func (t *PathTest) Leaves() bool { return t.Statistic.Values[0] > t.Critical.Values[1] }

// Panel draws the path between its limits, on a timeline with a time for each of its points.
func (t *PathTest) Panel(line figure.Timeline) *chart.Panel {
	n := len(t.Process)
	centre := make([]float64, n)
	if t.Classes[0] == "sbcusumsq" {
		for i := range centre {
			centre[i] = float64(i+1) / float64(n)
		}
	}
	low, high := figure.Limits(centre, slices.Repeat(t.Bound, n/max(len(t.Bound), 1)), 1)

	// The centre is no Line, which the user's col and lty would change.
	const pieces = 500
	middle := chart.Segments{Styles: []chart.Style{{Color: chart.Gray, Width: 0.7}}}
	stride := n/pieces + 1
	for from := 0; from < n-1; from += stride {
		to := min(from+stride, n-1)
		middle.X0 = append(middle.X0, line.Times[from])
		middle.Y0 = append(middle.Y0, centre[from])
		middle.X1 = append(middle.X1, line.Times[to])
		middle.Y1 = append(middle.Y1, centre[to])
	}
	name := "CUSUM"
	switch t.Classes[0] {
	case "sbcusumsq":
		name = "CUSUM of squares"
	case "sbmosum":
		name = "MOSUM"
	}
	return line.Panel(t.Method, name).Add(middle).Add(line.Between(name, t.Process, low, high, 0.05)...)
}
