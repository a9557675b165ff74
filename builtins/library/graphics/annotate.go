package graphics

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func annotationBuiltins() []*eval.Builtin {
	const start, styled = "plot(1:10)\n", " It takes col, lty and lwd."
	return []*eval.Builtin{{
		Name:   "abline",
		Params: "a = NULL, b = NULL, h = NULL, v = NULL, reg = NULL, coef = NULL, ...",
		Lacks:  "untf",
		Doc: "Adds straight lines: level at h, upright at v, with intercept a and slope b, " +
			"or that of a regression." + styled,
		Example: start + "abline(h = 5, lty = 2)",
		Fn:      abline,
	}, {
		Name: "segments", Params: "x0, y0, x1 = x0, y1 = y0, ...",
		Doc: "Adds lines from (x0, y0) to (x1, y1)." + styled, Example: start + "segments(1:10, 0, 1:10, 1:10)",
		Fn: func(c *eval.Call) value.Value {
			ends, n := corners(c, "x0", "y0", "x1", "y1")
			currentPanel(c.Thread).Add(chart.Segments{
				X0:     ends[0],
				Y0:     ends[1],
				X1:     ends[2],
				Y1:     ends[3],
				Styles: paramsOf(c, drawParams).styles("col", n),
			})
			return nil
		},
	}, {
		Name:    "rect",
		Params:  "xleft, ybottom, xright, ytop, col = NA, border = NULL, ...",
		Lacks:   "density angle",
		Doc:     "Adds rectangles, filled with col. An infinite side reaches the frame.",
		Example: start + "rect(3, -Inf, 5, Inf, col = gray(0, 0.1), border = NA)",
		Fn: func(c *eval.Call) value.Value {
			p := paramsOf(c, drawParams+" border")
			ends, n := corners(c, "xleft", "ybottom", "xright", "ytop")
			currentPanel(c.Thread).Add(chart.Boxes{
				X0:      ends[0],
				Y0:      ends[1],
				X1:      ends[2],
				Y1:      ends[3],
				Fills:   p.fills(chart.None),
				Borders: p.borders(n),
			})
			return nil
		},
	}, {
		Name:    "polygon",
		Params:  "x, y = NULL, border = NULL, col = NA, ...",
		Lacks:   "density angle fillOddEven",
		Doc:     "Adds a shape filled with col, such as a confidence band. border = NA leaves out its outline.",
		Example: start + "polygon(c(1:10, 10:1), c(1:10 + 1, 10:1 - 1), col = gray(0, 0.1), border = NA)",
		Fn: func(c *eval.Call) value.Value {
			p := paramsOf(c, drawParams+" border")
			xy := coordsOf(c)
			currentPanel(c.Thread).Add(chart.Polygon{
				X:       xy.x,
				Y:       xy.y,
				Fills:   p.fills(chart.None),
				Borders: p.borders(len(xy.y)),
			})
			return nil
		},
	}, {
		Name:    "text",
		Params:  "x, y = NULL, labels = NULL, adj = NULL, pos = NULL, offset = 0.5, ...",
		Generic: true,
		Doc: "Adds labels at points. pos puts them below (1), left of (2), " +
			"above (3) or right of (4) the point. It takes col, cex and srt.",
		Example: start + `text(5, 5, "middle", pos = 4)`,
		Fn:      addText,
	}, {
		Name:    "title",
		Params:  "main = NULL, sub = NULL, xlab = NULL, ylab = NULL, line = NA, outer = FALSE, ...",
		Doc:     "Sets the titles of the current plot, or with outer that of the page. line is of style alone.",
		Example: start + `title("Ten numbers")`,
		Fn: func(c *eval.Call) value.Value {
			p := paramsOf(c, "main sub xlab ylab")
			panel := currentPanel(c.Thread)
			if c.Bool("outer") {
				p.takeTitle(current(c.Thread).page)
			}
			panel.Title = p.text("main", panel.Title)
			panel.Sub = p.text("sub", panel.Sub)
			panel.X.Label = p.text("xlab", panel.X.Label)
			panel.Y.Label = p.text("ylab", panel.Y.Label)
			return nil
		},
	}, {
		Name:   "mtext",
		Params: "text, side = 3, line = 0, outer = FALSE, ...",
		Lacks:  "at",
		Doc: "Writes a line of text below (1), left of (2), above (3) or right of (4) the plot, " +
			"or with outer above the page. " +
			"It is centred beyond the labels of the ticks: line, adj and col are of style alone.",
		Example: start + "axis(4, at = c(2, 8), labels = c(20, 80))\nmtext(\"Per cent\", side = 4)",
		Fn:      addRemark,
	}, {
		Name:    "axis",
		Params:  "side, at = NULL, labels = TRUE, ...",
		Lacks:   "pos outer",
		Doc:     "Adds an axis below (1), left of (2), above (3) or right of (4) the plot, with ticks at at.",
		Example: "plot(1:3, xaxt = \"n\")\naxis(1, at = 1:3, labels = c(\"low\", \"middle\", \"high\"))",
		Fn:      addAxis,
	}, {
		Name: "grid", Params: `nx = NULL, ny = nx, col = "lightgray", lty = "dotted", lwd = 1`,
		Doc: "Adds lines under the data: at the ticks, or to make nx by ny cells. " +
			"NA leaves a direction out.",
		Example: start + "grid()",
		Fn: func(c *eval.Call) value.Value {
			cells := func(name string) int {
				switch v := c.Vector(name); {
				case v.Len() == 0:
					return 0
				case v.IsNA(0):
					return 1
				}
				return max(c.Int(name), 1)
			}
			p := paramsOf(c, drawParams).or("col", c.Arg("col")).or("lty", c.Arg("lty"))
			currentPanel(c.Thread).Add(chart.Guides{
				NX:    cells("nx"),
				NY:    cells("ny"),
				Style: p.styles("col", 1)[0],
			})
			return nil
		},
	}, {
		Name: "box", Params: "...", Doc: "Draws the frame of the current plot.",
		Example: "plot(1:10, axes = FALSE)\nbox()",
		Fn: func(c *eval.Call) value.Value {
			paramsOf(c, "col")
			currentPanel(c.Thread).NoFrame = false
			return nil
		},
	}}
}

// corners reads coordinates that are recycled, and the length of the longest.
func corners(c *eval.Call, names ...string) (ends [][]float64, n int) {
	for _, name := range names {
		ends = append(ends, numbersOf(c, name, c.Arg(name)))
		n = max(n, len(ends[len(ends)-1]))
	}
	return ends, n
}

func abline(c *eval.Call) value.Value {
	panel := currentPanel(c.Thread)
	p := paramsOf(c, drawParams)
	var line []float64
	for _, name := range []string{"a", "b", "reg", "coef"} {
		switch v := c.Opt(name); {
		case v == nil:
		case v.Kind() == value.KindList:
			coefs := c.Invoke("coef", v)
			line = slices.Clone(numbersOf(c, "coef()", coefs))
			if len(line) == 1 && slices.Equal(value.Names(coefs), []string{"(Intercept)"}) {
				line = append(line, 0)
			} else if len(line) == 1 {
				line = []float64{0, line[0]}
			} else if len(line) > 2 {
				c.Warnf("only the first two of the %d coefficients are used", len(line))
				line = line[:2]
			}
		default:
			line = append(line, numbersOf(c, name, v)...)
		}
	}
	if line != nil && (len(line) != 2 || !numeric.Finite(line[0]+line[1])) {
		panic(value.Errorf("a line needs a finite intercept a and slope b; for a level one, give h"))
	}
	if line != nil {
		panel.Add(chart.Slope{A: line[0], B: line[1], Style: p.styles("col", 1)[0]})
	}
	levels := numbersOf(c, "h", c.Arg("h"))
	uprights := numbersOf(c, "v", c.Arg("v"))
	within(len(levels)+len(uprights), mostTicks, "lines", "pick some")
	styles := p.styles("col", len(levels)+len(uprights))
	for i, y := range levels {
		panel.Add(chart.HLine{Y: y, Style: recycled(styles, i)})
	}
	for i, x := range uprights {
		panel.Add(chart.VLine{X: x, Style: recycled(styles, len(levels)+i)})
	}
	return nil
}

func addText(c *eval.Call) value.Value {
	p := paramsOf(c, "col cex srt")
	labels := c.Opt("labels")
	var xy coords
	switch y := c.Opt("y"); {
	case y == nil:
		xy = coordsOf(c)
	case labels == nil && !value.IsNumeric(y): // text(xy, labels)
		xy = coordsAlone(c)
		labels = y
	default:
		ends, n := corners(c, "x", "y")
		if len(ends[0]) > 0 && len(ends[1]) > 0 {
			xy.x = value.Generate(c, n, func(i int) float64 { return recycled(ends[0], i) })
			xy.y = value.Generate(c, n, func(i int) float64 { return recycled(ends[1], i) })
		}
	}
	layer := chart.Text{X: xy.x, Y: xy.y, Colors: p.colors("col", chart.Black), Sizes: p.sizes("cex")}
	if labels != nil {
		layer.Labels = texts(c, labels)
	} else {
		layer.Labels = value.Generate(c, len(xy.y), func(i int) string { return strconv.Itoa(i + 1) })
	}
	if p.has("srt") {
		layer.Angle = math.Mod(numbersOf(c, "srt", p.given["srt"])[0], 360)
	}
	if adj := append(slices.Clone(c.Floats("adj")), 0.5, 0.5); numeric.Finite(adj[0] + adj[1] + layer.Angle) {
		layer.Anchors = []chart.Anchor{{X: min(max(adj[0], -9), 9) - 0.5, Y: min(max(adj[1], -9), 9) - 0.5}}
	} else {
		panic(value.Errorf("adj and srt must be finite"))
	}
	if c.Opt("pos") != nil {
		layer.Offset = 0.8 * min(max(c.Float("offset"), -50), 50)
		layer.Anchors = value.MapSlowly(c, c.Ints("pos"),
			func(pos int) chart.Anchor {
				if pos < 1 || pos > 4 {
					panic(c.Refuse("pos", "1, 2, 3 or 4"))
				}
				return [...]chart.Anchor{{Y: 0.5}, {X: 0.5}, {Y: -0.5}, {X: -0.5}}[pos-1]
			})
	}
	currentPanel(c.Thread).Add(layer)
	return nil
}

func sideOf(c *eval.Call) chart.Side {
	side := c.Int("side")
	if side < 1 || side > 4 {
		panic(c.Refuse("side", "1, 2, 3 or 4"))
	}
	return chart.Side(side - 1)
}

func addRemark(c *eval.Call) value.Value {
	paramsOf(c, "col padj") // of style alone
	side := sideOf(c)
	target := &currentPanel(c.Thread).Remarks[side]
	if c.Bool("outer") {
		if side != chart.Top {
			panic(value.Errorf("outer = TRUE is part of tsl only with side = 3"))
		}
		target = &current(c.Thread).page.Title
	}
	*target = strings.TrimSpace(chart.Lines(*target, chart.Lines(texts(c, c.Arg("text"))...)))
	return nil
}

func addAxis(c *eval.Call) value.Value {
	paramsOf(c, "col col.ticks lwd.ticks tick line hadj padj gap.axis") // of style alone
	panel := currentPanel(c.Thread)
	side := sideOf(c)
	labels := c.Arg("labels")
	ruler := chart.Ruler{Side: side}
	automatic := labels.Kind() <= value.KindLogical && labels.Len() <= 1
	ruler.NoText = automatic && labels != value.Null && value.AsBools(c, labels)[0] != value.True
	if at := c.Opt("at"); at != nil {
		within(at.Len(), mostTicks, "ticks", "pick some")
		places := numbersOf(c, "at", at)
		names := texts(c, labels)
		if automatic && kindOf(at) <= chart.Whole {
			names = value.Map(format.Numbers(places, 7, c.Scipen()), strings.TrimSpace)
		} else if automatic {
			names = texts(c, at)
		}
		if len(names) != len(places) {
			panic(value.Errorf("at has %d places and labels has %d; they must be equally long",
				len(places), len(names)))
		}
		ruler.Ticks = make([]chart.Tick, len(places))
		for i, place := range places {
			ruler.Ticks[i] = chart.Tick{At: place, Label: names[i]}
		}
	} else if !automatic {
		panic(value.Errorf("labels needs at, which says where they go"))
	}
	c.Reserve(len(ruler.Ticks), 48)
	panel.Rulers = append(panel.Rulers, ruler)
	return c.Invisible(c.Arg("at"))
}
