package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// field makes a function that gives one field of its argument.
func field(param, name string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		fit := readFit(c, c.Arg(param))
		if !value.IsNumeric(fit.Get(name)) {
			panic(fit.Damaged(name))
		}
		return fit.Get(name)
	}
}

func rvi(c *eval.Call) value.Value {
	if !value.Inherits(c.Arg("dma.object"), "dma") {
		panic(c.Refuse("dma.object", "a result of fDMA(), or one of the models of grid.DMA()"))
	}
	return field("dma.object", "post.incl")(c)
}

func residuals(c *eval.Call) value.Value { return value.New(readFit(c, c.Arg("object")).residuals()) }

func predict(c *eval.Call) value.Value {
	coef := readFit(c, c.Arg("object")).byVariable("exp.coef.")
	if c.Opt("type") == nil {
		panic(value.Errorf(`type is missing; give "backward" for each period's own coefficients, or "forward" for those of the last`))
	}
	forward, x, m := word(c, "type", "backward", "forward") == 1, readMatrix(c, "newdata"), len(coef.columns)-1
	if v := c.Arg("newdata"); forward && value.Dim(v) == nil && !value.IsObject(v) && x.rows == m {
		x = matrix{rows: 1, columns: sample.Split(x.columns[0], 1, m)}
	}
	switch {
	case len(x.columns) != m:
		panic(value.Errorf("newdata must have a column for each of the %d regressors, and none for the constant, but it has %d", m, len(x.columns)))
	case forward:
		coef.columns = value.Map(coef.columns, func(column []float64) []float64 { return column[coef.rows-1:] })
	case x.rows != coef.rows:
		panic(value.Errorf(`with type = "backward" newdata must have a row for each of the %d periods, but it has %d`, coef.rows, x.rows))
	}
	c.Reserve(x.rows, 8)
	return value.New(dma.Predict(coef.columns, x.columns, x.rows))
}

func reduceSize(c *eval.Call) value.Value {
	reduce := func(v value.Value) value.Value {
		fit := readFit(c, v)
		names := fit.byVariable("post.incl").colNames
		return fit.replaced(c, value.F("post.mod", missing()), value.F("yhat.all.mods", missing()), value.F("p.dens.", missing()),
			value.F("models", value.Matrix(slices.Repeat([]float64{value.NAReal}, len(names)), 1, len(names), nil, names)))
	}
	switch v := c.Arg("dma.object"); {
	case value.Inherits(v, "dma"):
		return reduce(v)
	case value.Inherits(v, "grid.dma"):
		grid := readFit(c, v)
		return grid.replaced(c, value.F("models", value.New(value.Map(grid.List("models").Data, func(row value.Value) value.Value {
			return value.New(value.Map(grid.items(row, row.Len()), reduce))
		}))))
	}
	panic(c.Refuse("dma.object", "a result of fDMA() or grid.DMA()"))
}

func onevar(c *eval.Call) value.Value {
	m := len(readMatrix(c, "x").columns)
	c.Reserve((m+1)*(m+1), 8)
	return modelMatrix(c, dma.OneVariable(m), nil)
}
