package graphics

import (
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/value"
)

// The limits of a chart. Each lies well beyond what a page can show.
const (
	mostPanels = 2500    // on a page, as par(mfrow = c(50, 50)) gives
	mostSeries = 10000   // from the columns of one call
	mostBars   = 1000000 // or bins
	mostTicks  = 100000  // or lines across a panel
)

// within fails if there are more than most of something.
func within(count, most int, what, advice string) {
	if count > most {
		panic(value.Errorf("%d %s pass the limit of %d; %s", count, what, most, advice))
	}
}

// CheckPanels refuses a page of too many panels, for a method that would take long to make them.
func CheckPanels(count int) { within(count, mostPanels, "panels on a page", "draw some at a time") }

func checkEntries(count int) {
	within(count, chart.MostEntries, "entries in a legend", "name only those that matter")
}
