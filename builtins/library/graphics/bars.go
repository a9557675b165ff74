package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func barBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "barplot", Generic: true, Lacks: "density angle offset inside",
		Params: "height, width = 1, space = NULL, names.arg = NULL, legend.text = NULL, beside = FALSE, " +
			"horiz = FALSE, col = NULL, border = NULL, " +
			"axisnames = TRUE, args.legend = NULL, plot = TRUE, add = FALSE, ...",
		Doc: "Draws a bar for each element of a vector or a table. " +
			"The rows of a matrix are stacked, or set beside each other. " +
			"legend.text names the rows, or is TRUE for their own names." + panelDoc,
		Value:   "The midpoints of the bars, invisibly.",
		Example: "barplot(c(Mines = 3, Farms = 5, Mills = 4))",
		Fn:      barplot,
	}}
}

// bars is a table of heights, column by column, and where its bars stand.
type bars struct {
	heights    []float64
	rows, cols int
	stacked    bool
	left, mids []float64 // of each bar; a stack is one bar
	right      []float64
}

// heightsOf reads the heights of bars, and reserves the room for their corners and labels.
func heightsOf(c *eval.Call, name string, v value.Value) []float64 {
	within(v.Len(), mostBars, "bars", `plot() with type = "h" draws any number of spikes`)
	c.Reserve(v.Len(), 128)
	return numbersOf(c, name, v)
}

func barsOf(c *eval.Call, height value.Value) bars {
	if !value.IsNumeric(height) || len(value.Dim(height)) > 2 || height.Len() == 0 {
		panic(value.Errorf("height must be a numeric vector, a table or a matrix, not %s of length %d",
			value.Describe(height), height.Len()))
	}
	b := bars{heights: heightsOf(c, "height", height), stacked: value.IsMatrix(height) && !c.Bool("beside")}
	b.rows, b.cols = value.Shape(height)
	return b
}

// stand sets the bars along their axis. Of two spaces, the second comes before each group.
func (b *bars) stand(widths, spaces []float64, grouped bool) {
	n, mean, at := len(b.heights), 0.0, 0.0
	if b.stacked {
		n = b.cols
	}
	for _, width := range widths {
		mean += width / float64(len(widths))
	}
	b.left = make([]float64, n)
	b.mids = make([]float64, n)
	b.right = make([]float64, n)
	for i := range n {
		space := recycled(spaces, i)
		if grouped && len(spaces) == 2 {
			space = spaces[0]
			if i%b.rows == 0 {
				space = spaces[1]
			}
		}
		at += space*mean + recycled(widths, i)
		b.left[i], b.mids[i], b.right[i] = at-recycled(widths, i), at-recycled(widths, i)/2, at
	}
}

func (b *bars) boxes() chart.Boxes {
	n, base := len(b.heights), 0.0
	boxes := chart.Boxes{
		X0: make([]float64, n),
		X1: make([]float64, n),
		Y0: make([]float64, n),
		Y1: make([]float64, n),
	}
	for i, height := range b.heights {
		bar := i
		if b.stacked {
			bar /= b.rows
		}
		if !b.stacked || i%b.rows == 0 {
			base = 0
		}
		boxes.X0[i], boxes.X1[i], boxes.Y0[i], boxes.Y1[i] = b.left[bar], b.right[bar], base, base+height
		base += height
	}
	return boxes
}

// ticks labels each bar, or each group of bars.
func (b *bars) ticks(names []string) []chart.Tick {
	if len(names) != len(b.mids) && len(names) != b.cols {
		panic(value.Errorf("names.arg has %d names for %d bars", len(names), len(b.mids)))
	}
	ticks := make([]chart.Tick, len(names))
	each := len(b.mids) / len(names)
	for i, name := range names {
		ticks[i] = chart.Tick{At: (b.mids[i*each] + b.mids[(i+1)*each-1]) / 2, Label: name}
	}
	return ticks
}

// grays are n shades from dark to light, evenly spaced in brightness.
func grays(h value.Host, n int) []chart.Color {
	const dark, light, gamma = 0.3, 0.9, 2.2
	return value.Generate(h, n, func(i int) chart.Color {
		share := float64(i) / float64(max(n-1, 1))
		level := uint8(255*math.Pow((1-share)*math.Pow(dark, gamma)+share*math.Pow(light, gamma), 1/gamma) +
			0.5)
		return chart.Color{R: level, G: level, B: level, A: 255}
	})
}

func barplot(c *eval.Call) value.Value {
	p := paramsOf(c, panelParams+" col border lwd cex.names axis.lty")
	height := c.Arg("height")
	b := barsOf(c, height)
	isMatrix := value.IsMatrix(height)
	grouped := isMatrix && !b.stacked
	widths := c.Floats("width")
	spaces := c.Floats("space")
	if len(spaces) == 0 && grouped {
		spaces = []float64{0, 1}
	} else if len(spaces) == 0 {
		spaces = []float64{0.2}
	}
	if len(widths) == 0 ||
		slices.ContainsFunc(slices.Concat(widths, spaces), func(x float64) bool { return !numeric.Finite(x) }) {
		panic(value.Errorf("width and space must be finite numbers"))
	}
	b.stand(widths, spaces, grouped)
	mids := value.New(b.mids)
	if !b.stacked { // R 4.2 gives a matrix for a vector too
		mids = value.Matrix(b.mids, b.rows, b.cols, nil, nil)
	}
	if !c.Bool("plot") {
		return mids
	}
	boxes := b.boxes()
	names := value.Names(height)
	boxes.Fills = p.fills(chart.Color{R: 190, G: 190, B: 190, A: 255})
	boxes.Borders = p.borders(len(b.heights))
	if isMatrix {
		names = value.ColNames(height)
		if !p.has("col") {
			boxes.Fills = grays(c, b.rows)
		}
	}
	if b.stacked { // the colours start again with each stack
		fills := make([]chart.Color, b.rows)
		for i := range fills {
			fills[i] = recycled(boxes.Fills, i)
		}
		boxes.Fills = fills
	}
	if c.Opt("names.arg") != nil {
		names = texts(c, c.Arg("names.arg"))
	}
	panel := &chart.Panel{NoFrame: true, X: chart.Axis{Hidden: true}}
	if len(names) > 0 && c.Bool("axisnames") {
		panel.X = chart.Axis{Ticks: b.ticks(names)}
	}
	if c.Bool("horiz") {
		panel.X, panel.Y = panel.Y, panel.X
		boxes.X0, boxes.X1, boxes.Y0, boxes.Y1 = boxes.Y0, boxes.Y1, boxes.X0, boxes.X1
	}
	legends := barLegend(c, height, boxes.Fills, b.stacked != c.Bool("horiz"))
	if c.Bool("add") {
		panel = currentPanel(c.Thread).Add(boxes)
	} else {
		p.show(panel.Add(boxes))
	}
	panel.Legends = append(panel.Legends, legends...)
	return c.Invisible(mids)
}

// barLegend, if one is asked for, lists the rows in the order in which they show from the top.
func barLegend(c *eval.Call, height value.Value, fills []chart.Color, reversed bool) []chart.Legend {
	given := c.Opt("legend.text")
	if given == nil {
		return nil
	}
	labels := texts(c, given)
	if given.Kind() == value.KindLogical {
		labels = value.RowNames(height)
		if !c.Bool("legend.text") || labels == nil {
			return nil
		}
	}
	checkEntries(len(labels))
	l := chart.Legend{}
	for i, label := range labels {
		l.Entries = append(l.Entries, chart.Entry{Label: label, Fill: recycled(fills, i)})
	}
	if reversed {
		slices.Reverse(l.Entries)
	}
	for _, name := range value.Names(c.Arg("args.legend")) {
		switch v := value.Get(c.Arg("args.legend"), name); {
		case !wanted(name, "x title ncol horiz "+legendStyle) || v.Len() != 1:
		case name == "x":
			l.Place = eval.Choose("args.legend$x", texts(c, v)[0], chart.Places)
		case name == "title":
			l.Title = texts(c, v)[0]
		case name == "ncol":
			l.Columns = int(value.AsInts(c, v)[0])
		case name == "horiz" && value.AsBools(c, v)[0] == value.True:
			l.Columns = len(l.Entries)
		}
	}
	return []chart.Legend{l}
}

// plotCounts draws a table of one dimension as bars.
func plotCounts(c *eval.Call, p params, table value.Value) value.Value {
	if len(value.Dim(table)) != 1 || table.Len() == 0 {
		panic(value.Errorf("only a table of one dimension can be plotted; for two, use barplot()"))
	}
	panel := &chart.Panel{
		NoFrame: true,
		X:       chart.Axis{Ticks: chart.Categories(value.Names(table)...)},
		Y:       chart.Axis{Kind: kindOf(table)},
	}
	b := bars{heights: heightsOf(c, "x", table)}
	b.stand([]float64{0.8}, append([]float64{0.75}, slices.Repeat([]float64{0.25}, table.Len())...), false)
	boxes := b.boxes()
	boxes.Fills = p.fills(chart.LightGray)
	boxes.Borders = p.borders(1)
	p.show(panel.Add(boxes))
	return nil
}
