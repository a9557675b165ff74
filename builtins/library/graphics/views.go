package graphics

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// View makes the panels of one of the choices of which.
type View func() []*chart.Panel

// Single is the view of one panel.
func Single(panel func() *chart.Panel) View {
	return func() []*chart.Panel { return []*chart.Panel{panel()} }
}

// DrawViews draws the views that the argument which numbers from 1, or else the usual ones.
func DrawViews(c *eval.Call, usual []int, views ...View) value.Value {
	which := usual
	if c.Opt("which") != nil {
		which = c.Ints("which")
	}
	if len(which) == 0 || len(which) > len(views) || slices.Min(which) < 1 || slices.Max(which) > len(views) {
		panic(c.Refuse("which", fmt.Sprintf("some of the numbers 1 to %d", len(views))))
	}
	var panels []*chart.Panel
	for _, i := range which {
		panels = append(panels, views[i-1]()...)
	}
	return Draw(c, chart.NewPage(panels...))
}
