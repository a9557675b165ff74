package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// coords are points, with axes that suit them.
type coords struct {
	x, y         []float64
	xAxis, yAxis chart.Axis
}

func (xy coords) panel() *chart.Panel { return &chart.Panel{X: xy.xAxis, Y: xy.yAxis} }

func isSeries(v value.Value) bool { return value.GetAttr(v, "tsp") != nil || value.Inherits(v, "zoo") }

// numbersOf reads coordinates. A factor gives its codes, and text must hold numbers.
func numbersOf(h value.Host, name string, v value.Value) []float64 {
	if value.IsFrame(v) && v.Len() == 1 {
		v = v.(*value.List).Data[0]
	}
	switch {
	case v.Kind() == value.KindCharacter:
		return value.MapSlowly(h, value.AsStrings(h, v), func(text string) float64 {
			x, ok := value.ParseNumber(text)
			if !ok {
				panic(value.Errorf("%s is text, such as %.40q; "+
					"make dates with as.Date() or numbers with as.numeric(), or read the file with read_data()",
					name, text))
			}
			return x
		})
	case v.Kind() > value.KindDouble:
		panic(value.Errorf("%s must be numbers or dates, not %s", name, value.Describe(v)))
	}
	return value.AsFloats(h, value.WithAttrs(v, nil))
}

func kindOf(v value.Value) chart.Kind {
	switch {
	case value.IsFrame(v) && v.Len() == 1:
		return kindOf(v.(*value.List).Data[0])
	case value.Inherits(v, "Date"):
		return chart.Dates
	case value.Inherits(v, "yearqtr"):
		return chart.Quarters
	case value.Inherits(v, "yearmon"):
		return chart.Months
	case v.Kind() == value.KindInteger:
		return chart.Whole
	}
	return chart.Numbers
}

// Times gives the times of a series, or the elements of a vector of times.
// Null gives nil, with which a layer counts from 1.
func Times(h value.Host, v value.Value) ([]float64, chart.Kind) {
	if tsp := value.GetAttr(v, "tsp"); tsp != nil && tsp.Len() == 3 {
		rows, _ := value.Shape(v)
		start := value.AsFloats(h, tsp)[0]
		frequency := value.AsFloats(h, tsp)[2]
		kind := map[float64]chart.Kind{1: chart.Whole, 4: chart.Quarters, 12: chart.Months}[frequency]
		return value.Generate(h, rows, func(i int) float64 { return start + float64(i)/frequency }), kind
	}
	if index := value.GetAttr(v, "index"); index != nil && value.Inherits(v, "xts") {
		return xtsTimes(h, index)
	} else if index != nil {
		v = index
	}
	if v == value.Null {
		return nil, chart.Whole
	}
	times := numbersOf(h, "the time", v)
	if kind := kindOf(v); kind != chart.Numbers ||
		slices.ContainsFunc(times, func(x float64) bool { return x != math.Trunc(x) }) {
		return times, kind
	}
	return times, chart.Whole
}

// xtsTimes reads an index of seconds from 1970.
func xtsTimes(h value.Host, index value.Value) ([]float64, chart.Kind) {
	days := value.Map(value.AsFloats(h, value.WithAttrs(index, nil)),
		func(s float64) float64 { return s / 86400 })
	kind := chart.Dates
	if class := value.GetAttr(index, "tclass"); class != nil {
		kind = kindOf(value.Num(0).With("class", class))
	}
	if kind != chart.Quarters && kind != chart.Months {
		return days, chart.Dates
	}
	return value.MapSlowly(h, days, func(day float64) float64 {
		date, _ := value.TimeOf(math.Round(day))
		return float64(date.Year()) + float64(date.Month()-1)/12
	}), kind
}

// columnsOf cuts a vector, a matrix, a frame or a series into its columns.
func columnsOf(h value.Host, name string, v value.Value) (columns [][]float64) {
	if value.IsFrame(v) {
		for j, column := range v.(*value.List).Data {
			columns = append(columns, columnsOf(h, "column "+value.Names(v)[j], column)...)
		}
		return columns
	}
	all := numbersOf(h, name, v)
	rows, cols := value.Shape(v)
	within(cols, mostSeries, "columns", "each is a series, so pick some, or turn the matrix with t()")
	for j := range cols {
		columns = append(columns, all[j*rows:(j+1)*rows])
	}
	return columns
}

func pair(h value.Host, x, y value.Value, xName, yName string) coords {
	xy := coords{numbersOf(h, xName, x), numbersOf(h, yName, y), chart.Axis{Label: xName, Kind: kindOf(x)},
		chart.Axis{Label: yName, Kind: kindOf(y)}}
	if len(xy.x) != len(xy.y) {
		panic(value.Errorf("%s has %d values and %s has %d; they must be equally long",
			xName, len(xy.x), yName, len(xy.y)))
	}
	return xy
}

// coordsOf reads the arguments x and y, as R's xy.coords does.
func coordsOf(c *eval.Call) coords {
	if y := c.Opt("y"); y != nil {
		return pair(c, c.Arg("x"), y, c.Text("x"), c.Text("y"))
	}
	return coordsAlone(c)
}

// coordsAlone reads an argument x that holds both coordinates, or only the heights.
func coordsAlone(c *eval.Call) coords {
	x, name := c.Arg("x"), c.Text("x")
	rows, cols := value.Shape(x)
	switch list, isList := x.(*value.List); {
	case isSeries(x) && cols == 1:
		times, kind := Times(c, x)
		return coords{
			times, numbersOf(c, name, x), chart.Axis{Label: "Time", Kind: kind}, chart.Axis{Label: name},
		}
	case value.IsFrame(x) && cols >= 2:
		return pair(c, list.Data[0], list.Data[1], value.Names(x)[0], value.Names(x)[1])
	case isList && !value.IsFrame(x):
		if value.Get(x, "x") == value.Null || value.Get(x, "y") == value.Null {
			panic(value.Errorf("%s is %s, which tsl cannot plot; give vectors, or a list with x and y",
				name, value.Describe(x)))
		}
		return pair(c, value.Get(x, "x"), value.Get(x, "y"), name+"$x", name+"$y")
	case value.IsMatrix(x) && cols >= 2:
		names := append(slices.Clone(value.ColNames(x)), name+"[,1]", name+"[,2]")
		return pair(c, x.(value.Vector).Slice(0, rows),
			x.(value.Vector).Slice(rows, 2*rows), names[0], names[1])
	}
	return againstIndex(c, x, name)
}

func againstIndex(h value.Host, y value.Value, name string) coords {
	ys := numbersOf(h, name, y)
	return coords{counting(h, len(ys)), ys, chart.Axis{Label: "Index", Kind: chart.Whole},
		chart.Axis{Label: name, Kind: kindOf(y)}}
}

// formulaCoords reads y ~ x with data and subset, and the parameters, which see the data too.
func formulaCoords(c *eval.Call, names string) (coords, params) {
	f := formula.Arg(c, "x")
	data := formula.Data(c.Thread, c.Opt("data"))
	left, right := formula.Sides(f.Expr.(*ast.Call))
	if left == nil || ast.AsCall(right, "+") != nil {
		panic(value.Errorf("the formula must have one variable on each side, as in y ~ x"))
	}
	x, y := c.Eval(right, data, f.Scope), c.Eval(left, data, f.Scope)
	if value.IsFactor(x) && c.Generic() == "plot" {
		panic(errBoxPlot())
	}
	p := paramsBy(c, names, func(dot eval.Dot) value.Value { return c.Eval(dot.Expr(), data, dot.Scope()) })
	if c.Has("subset") {
		n := y.Len()
		rows := value.Resolve(c, c.Eval(c.Expr("subset"), data, c.ScopeOf("subset")), n, nil)
		x = value.Take(value.AsVector(x), rows)
		y = value.Take(value.AsVector(y), rows)
		for _, name := range []string{"col", "pch", "cex", "bg", "labels"} {
			if v, ok := p.given[name].(value.Vector); ok && v.Len() == n && len(rows) > 0 {
				p.given[name] = value.Take(v, rows)
			}
		}
	}
	return pair(c, x, y, ast.Deparse(right), ast.Deparse(left)), p
}

func errBoxPlot() *value.Error {
	return value.Errorf("R draws box plots against a factor; " +
		"call boxplot(y ~ g), or plot against as.integer() of it")
}

// counting is 1 to n.
func counting(h value.Host, n int) []float64 {
	return value.Generate(h, n, func(i int) float64 { return float64(i + 1) })
}
