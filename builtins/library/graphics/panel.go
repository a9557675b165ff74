package graphics

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
)

// takeTitle moves main from the panels to their page.
func (p params) takeTitle(page *chart.Page) {
	page.Title = p.text("main", page.Title)
	delete(p.given, "main")
}

// label applies the parameters of a whole panel.
func (p params) label(panel *chart.Panel) {
	log := p.text("log", "")
	if strings.Trim(log, "xy") != "" {
		panic(value.Errorf(`log must be "x", "y" or "xy", not %q`, log))
	}
	axes := p.flag("axes", true)
	for name, axis := range map[string]*chart.Axis{"x": &panel.X, "y": &panel.Y} {
		axis.Label = p.text(name+"lab", axis.Label)
		axis.Log = axis.Log || strings.Contains(log, name)
		axis.Hidden = axis.Hidden || !axes || p.text(name+"axt", "") == "n"
		axis.Tight = axis.Tight || p.text(name+"axs", "") == "i"
	}
	p.limit("xlim", &panel.X)
	p.limit("ylim", &panel.Y)
	panel.Title = p.text("main", panel.Title)
	panel.Sub = p.text("sub", panel.Sub)
	if !p.flag("ann", true) {
		panel.Title, panel.Sub, panel.X.Label, panel.Y.Label = "", "", "", ""
	}
	framed := p.flag("frame.plot", p.flag("frame", axes && !panel.NoFrame))
	panel.NoFrame = !framed || slices.Contains([]string{"n", "l", "L"}, p.text("bty", ""))
}

func (p params) limit(name string, axis *chart.Axis) {
	v := p.given[name]
	if v == nil {
		return
	}
	if !value.IsNumeric(v) || v.Len() != 2 {
		panic(value.Errorf("%s must be two numbers or two dates, not %s of length %d",
			name, value.Describe(v), v.Len()))
	}
	ends := value.AsFloats(p.c, v)
	switch axis.Min, axis.Max = ends[0], ends[1]; {
	case !numeric.Finite(axis.Min) || !numeric.Finite(axis.Max):
		panic(value.Errorf("%s must be finite; if it is a range of data with NA, give range() na.rm = TRUE",
			name))
	case axis.Log && min(axis.Min, axis.Max) <= 0:
		panic(value.Errorf("%s must be above zero on a logarithmic axis", name))
	case axis.Min == axis.Max:
		axis.Max = math.Nextafter(axis.Max, math.Inf(1)) // the chart widens this
	}
}

// finish labels a panel that holds its data, and fixes its limits.
func (p params) finish(panel *chart.Panel) *chart.Panel {
	p.label(panel)
	if !panel.Freeze() {
		panic(value.Errorf("there is no finite value to plot; check the data, or give xlim and ylim"))
	}
	return panel
}

// show finishes a panel, and draws it in the next place.
func (p params) show(panel *chart.Panel) { current(p.c.Thread).addPanel(p.c.Thread, p.finish(panel)) }
