package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func layoutBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "layout", Params: "mat", Lacks: "widths heights respect", Fn: layout,
		Doc: "Lays out the next plots: plot i covers the cells of the matrix that hold i, " +
			"and 0 leaves a cell empty. par(mfrow) ends it.",
		Example: "layout(matrix(c(1, 1, 2, 3), 2, byrow = TRUE))\nplot(1:10)\nhist(1:10)\nplot(10:1)",
	}, {
		Name: "plot.new", Doc: "Starts an empty plot, whose coordinates run from 0 to 1.",
		Example: "plot.new()\ntext(0.5, 0.5, \"Note\")",
		Fn: func(c *eval.Call) value.Value {
			unit := chart.Axis{Max: 1, Hidden: true}
			Show(c.Thread, chart.NewPage(&chart.Panel{X: unit, Y: unit, NoFrame: true}))
			return nil
		},
	}}
}

func layout(c *eval.Call) value.Value {
	numbers := c.Floats("mat")
	rows, cols := value.Shape(c.Arg("mat"))
	unfit := func(x float64) bool { return !(x >= 0 && x <= float64(len(numbers))) || x != math.Trunc(x) }
	if rows > 50 || cols > 50 || rows*cols != len(numbers) || len(numbers) == 0 ||
		slices.ContainsFunc(numbers, unfit) || slices.Max(numbers) < 1 {
		panic(c.Refuse("mat", "a matrix of the numbers of the plots, from 1, with at most 50 rows and columns"))
	}
	areas := slices.Repeat([]chart.Area{{Top: rows, Left: cols}}, int(slices.Max(numbers)))
	for at, number := range numbers {
		if number > 0 {
			a, row, col := &areas[int(number)-1], at%rows, at/rows
			*a = chart.Area{
				Top:    min(a.Top, row),
				Left:   min(a.Left, col),
				Bottom: max(a.Bottom, row),
				Right:  max(a.Right, col),
			}
		}
	}
	if unused := slices.IndexFunc(areas, func(a chart.Area) bool { return a.Top == rows }); unused >= 0 {
		panic(value.Errorf("mat has no cell for plot %d; number the plots from 1 without a gap", unused+1))
	}
	d := current(c.Thread)
	d.set(c, "mfrow", value.Ints(rows, cols))
	d.areas = areas
	return c.Invisible(value.Int(len(areas)))
}
