package maths

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var uses = []string{"everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs"}

func covariances() []*eval.Builtin {
	const params = `x, y = NULL, use = "everything", method = c("pearson", "kendall", "spearman")`
	return []*eval.Builtin{
		{
			Name:    "var",
			Params:  "x, y = NULL, na.rm = FALSE, use",
			Copies:  true,
			Doc:     "Gives the sample variance, or the covariances of columns.",
			Example: "var(c(1, 2, 9))",
			Fn: func(c *eval.Call) value.Value {
				use := "everything"
				if c.Has("use") {
					use = c.Choice("use", uses...)
				} else if c.Bool("na.rm") {
					use = "na.or.complete"
				}
				return associate(c, use, "pearson", false)
			},
		},
		{
			Name:    "sd",
			Params:  "x, na.rm = FALSE",
			Copies:  true,
			Doc:     "Gives the sample standard deviation.",
			Example: "sd(c(1, 2, 9))",
			Fn: func(c *eval.Call) value.Value {
				xs := c.Floats("x")
				if c.Bool("na.rm") {
					xs = withoutNaN(xs)
				}
				mean := meanOf(c, xs)
				variance := covarianceOf(c, xs, xs, mean, mean)
				if len(xs) < 2 || math.IsNaN(variance) && slices.ContainsFunc(xs, math.IsNaN) {
					return value.Num(value.NAReal)
				}
				return c.Number(math.Sqrt(variance))
			},
		},
		{
			Name:    "cov",
			Params:  params,
			Copies:  true,
			Doc:     "Gives covariances, of two vectors or of columns.",
			Example: "cov(cbind(a = 1:4, b = c(1, 3, 2, 5)))",
			Fn: func(c *eval.Call) value.Value {
				return associate(c, c.Choice("use", uses...), c.Choice("method"), false)
			},
		},
		{
			Name:    "cor",
			Params:  params,
			Copies:  true,
			Doc:     "Gives correlations, of two vectors or of columns.",
			Example: "cor(1:4, c(1, 3, 2, 5))",
			Fn: func(c *eval.Call) value.Value {
				return associate(c, c.Choice("use", uses...), c.Choice("method"), true)
			},
		},
	}
}

// A sample is the columns of an argument.
type sample struct {
	columns  [][]float64
	names    []string
	rows     int
	isMatrix bool
}

func sampleOf(c *eval.Call, name string) sample {
	x := c.Arg(name)
	if frame := c.NumericFrame(name); frame != nil {
		x = value.FrameMatrix(c, frame)
	}
	data := numbers(c, x)
	s := sample{rows: x.Len(), isMatrix: value.IsMatrix(x)}
	cols := 1
	if s.isMatrix {
		s.rows, cols = value.Shape(x)
		s.names = value.ColNames(x)
	}
	s.columns = make([][]float64, cols)
	for j := range s.columns {
		s.columns[j] = data[j*s.rows : (j+1)*s.rows]
	}
	return s
}

// completeCases keeps, of columns of one length, the rows with no NaN.
func completeCases(columns [][]float64) [][]float64 {
	if len(columns) == 0 {
		return nil
	}
	rows := value.Which(len(columns[0]), func(i int) bool {
		return !slices.ContainsFunc(columns, func(column []float64) bool { return math.IsNaN(column[i]) })
	})
	return value.Map(columns, func(column []float64) []float64 {
		return value.Map(rows, func(i int) float64 { return column[i] })
	})
}

// A variable is a column made ready for a method.
type variable struct {
	xs           []float64
	mean, spread float64
	missing      bool
}

type association struct {
	c         *eval.Call
	method    string
	scaled    bool
	zeroFound bool
}

func (a *association) prepare(xs []float64) variable {
	v := variable{xs: xs}
	if a.method == "spearman" {
		v.xs = base.Ranks(a.c, value.New(xs), "average")
	}
	v.mean = meanOf(a.c, v.xs)
	v.missing = len(xs) < 2 || math.IsNaN(v.mean) && numeric.HasNaN(xs)
	if a.scaled && !v.missing {
		v.spread = math.Sqrt(a.covariance(v, v))
	}
	return v
}

func (a *association) covariance(x, y variable) float64 {
	a.c.Poll()
	if a.method == "kendall" {
		return numeric.KendallCovariance(x.xs, y.xs, a.c.Poll)
	}
	return covarianceOf(a.c, x.xs, y.xs, x.mean, y.mean)
}

func (a *association) of(x, y variable) float64 {
	switch {
	case x.missing || y.missing:
		return value.NAReal
	case !a.scaled:
		return a.covariance(x, y)
	case x.spread == 0 || y.spread == 0:
		a.zeroFound = true
		return value.NAReal
	}
	return min(max(a.covariance(x, y)/(x.spread*y.spread), -1), 1)
}

func associate(c *eval.Call, use, method string, scaled bool) value.Value {
	x := sampleOf(c, "x")
	alone := c.Opt("y") == nil
	y, columns := x, x.columns
	if !alone {
		y = sampleOf(c, "y")
		columns = slices.Concat(x.columns, y.columns)
	}
	switch {
	case alone && !x.isMatrix && c.Name() != "var":
		panic(value.Errorf("give both x and y, or a matrix or a data frame as x"))
	case x.rows != y.rows:
		panic(value.Errorf("x has %d observations and y has %d", x.rows, y.rows))
	case use == "all.obs" &&
		slices.ContainsFunc(columns, func(xs []float64) bool { return slices.ContainsFunc(xs, math.IsNaN) }):
		panic(value.Errorf(`there are missing values; give use = "complete.obs" to leave them out`))
	case use == "complete.obs" || use == "na.or.complete":
		columns = completeCases(columns)
		if use == "complete.obs" && (columns == nil || len(columns[0]) == 0) {
			panic(value.Errorf("no observation is complete"))
		}
	}
	a := &association{c: c, method: method, scaled: scaled}
	pairwise := use == "pairwise.complete.obs"
	variables := value.Map(columns, a.prepare)
	offset := len(columns) - len(y.columns)
	cell := func(i, j int) float64 {
		u, v := variables[i], variables[offset+j]
		if pairwise && (u.missing || v.missing) {
			pair := completeCases([][]float64{columns[i], columns[offset+j]})
			u, v = a.prepare(pair[0]), a.prepare(pair[1])
		}
		r := a.of(u, v)
		if alone && scaled && i == j && len(u.xs) > 1 && (!pairwise || !math.IsNaN(r)) {
			return 1
		}
		return r
	}
	rows, cols := len(x.columns), len(y.columns)
	out := c.Unfilled(rows * cols)
	for j := range cols {
		for i := range rows {
			if alone && i < j {
				out.Data[j*rows+i] = out.Data[i*rows+j]
			} else {
				out.Data[j*rows+i] = cell(i, j)
			}
		}
	}
	if a.zeroFound {
		c.Warnf("a standard deviation is zero, so its correlations are NA")
	}
	if x.isMatrix || y.isMatrix {
		value.SetMatrix(out, rows, cols, x.names, y.names)
	}
	return c.Fresh(out)
}
