package dma

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// copyData returns the argument data for rescaling, and a view of the copy's columns.
func copyData(c *eval.Call) (value.Value, matrix) {
	m := readMatrix(c, "data")
	out := value.Make[float64](c, m.rows*len(m.columns))
	for j, column := range m.columns {
		copy(out.Data[j*m.rows:], column)
	}
	m.columns = sample.Split(out.Data, m.rows, len(m.columns))
	if slices.ContainsFunc(out.Data, func(x float64) bool { return math.IsNaN(x - x) }) {
		c.Warnf("data has missing or infinite values, which spread to all that are rescaled with them; drop those rows first")
	}
	if v := c.Arg("data"); value.Inherits(v, "zoo") || value.Inherits(v, "ts") {
		return out.Like(v), m
	}
	value.SetMatrix(out, m.rows, len(m.columns), m.rowNames, m.colNames)
	return out, m
}

func byColumn(rescale func([]float64) bool) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		out, m := copyData(c)
		names := m.names("")
		for j, column := range m.columns {
			if c.Poll(); !rescale(column) {
				c.Warnf("column %s of data is constant, and becomes NaN", names[j])
			}
		}
		return out
	}
}

func rowShares(c *eval.Call) value.Value {
	out, m := copyData(c)
	row, warned := make([]float64, len(m.columns)), false
	for t := range m.rows {
		for j, column := range m.columns {
			row[j] = column[t]
		}
		if c.Poll(); !dma.Shares(row) && !warned {
			warned = true
			c.Warnf("row %d of data sums to 0; each such row becomes NaN", t+1)
		}
		for j, column := range m.columns {
			column[t] = row[j]
		}
	}
	return out
}
