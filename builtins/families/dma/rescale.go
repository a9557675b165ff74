package dma

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

type dataArg struct {
	Data args.Arg `arg:"data"`
}

// copyData returns the argument data for rescaling, and a view of the copy's columns.
func (a dataArg) copyData(c *eval.Call) (value.Value, onestep.Table) {
	m := onestep.ReadTable(a.Data)
	out := value.Make[float64](c, m.Rows*len(m.Columns))
	for j, column := range m.Columns {
		copy(out.Data[j*m.Rows:], column)
	}
	m.Columns = sample.Split(out.Data, m.Rows, len(m.Columns))
	if slices.ContainsFunc(out.Data, func(x float64) bool { return math.IsNaN(x - x) }) {
		c.Warnf("data has missing or infinite values, which spread to all that are rescaled with them; " +
			"drop those rows first")
	}
	if v := a.Data.Value(); value.Inherits(v, "zoo") || value.Inherits(v, "ts") {
		return out.Like(v), m
	}
	value.SetMatrix(out, m.Rows, len(m.Columns), m.RowNames, m.ColNames)
	return out, m
}

func byColumn(rescale func([]float64) bool) func(*eval.Call, dataArg) value.Value {
	return func(c *eval.Call, a dataArg) value.Value {
		out, m := a.copyData(c)
		names := m.Names("")
		for j, column := range m.Columns {
			c.Poll()
			if !rescale(column) {
				c.Warnf("column %s of data is constant, and becomes NaN", names[j])
			}
		}
		return out
	}
}

func rowShares(c *eval.Call, a dataArg) value.Value {
	out, m := a.copyData(c)
	row := make([]float64, len(m.Columns))
	warned := false
	for t := range m.Rows {
		for j, column := range m.Columns {
			row[j] = column[t]
		}
		c.Poll()
		if !dma.Shares(row) && !warned {
			warned = true
			c.Warnf("row %d of data sums to 0; each such row becomes NaN", t+1)
		}
		for j, column := range m.Columns {
			column[t] = row[j]
		}
	}
	return out
}
