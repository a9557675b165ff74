package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// matrix is a vector, matrix, frame or series, as columns of numbers.
type matrix struct {
	rows               int
	columns            [][]float64 // shared with the value
	rowNames, colNames []string    // may be nil
}

// readMatrix reads an argument that must hold numbers.
func readMatrix(c *eval.Call, name string) (m matrix) {
	m.rows, m.columns, m.rowNames, m.colNames = sample.Columns(c, name)
	return m
}

func (m matrix) names(prefix string) []string {
	return sample.FillNames(m.colNames, len(m.columns), prefix)
}

// finite returns m, or fails at its first row with a missing or infinite value.
func (m matrix) finite(name string) matrix {
	row, where := m.rows, ""
	for j, column := range m.columns {
		if t := numeric.FirstNotFinite(column[:row]); t >= 0 {
			if row = t; len(m.columns) > 1 {
				where = ", column " + m.names("")[j]
			}
		}
	}
	if row < m.rows {
		panic(value.Errorf("%s has a missing or infinite value in row %d%s; fill it in, or drop that period from all the series", name, row+1, where))
	}
	return m
}

// dataset is the arguments y and x, with their labels.
type dataset struct {
	dma.Data
	response  string
	variables []string    // "const", then the regressors
	rowNames  []string    // those of x; may be nil
	time      value.Value // for plots; may be nil
}

func readSample(c *eval.Call) dataset {
	y := readMatrix(c, "y")
	x, source := matrix{rows: y.rows, rowNames: y.rowNames}, c.Arg("y")
	if c.Arg("x") != value.Null {
		x, source = readMatrix(c, "x"), c.Arg("x")
	}
	switch {
	case len(y.columns) != 1:
		panic(value.Errorf("y must be one series, but it has %d columns; pick one, as in y[, 1]", len(y.columns)))
	case y.rows != x.rows:
		panic(value.Errorf("y has %d rows and x has %d; they are paired by position, so cut both to the same periods", y.rows, x.rows))
	}
	s := dataset{Data: dma.Data{Y: y.finite("y").columns[0], X: x.finite("x").columns}, response: y.names("Y")[0],
		variables: append([]string{"const"}, x.names("X")...), rowNames: x.rowNames, time: timeOf(c, source)}
	if value.Inherits(source, "zoo") && value.IsObject(s.time) {
		s.rowNames = c.Invoke("format", s.time).(*value.Character).Data
	}
	if s.time == nil {
		s.time = timeOf(c, c.Arg("y"))
	}
	if len(s.rowNames) != x.rows {
		s.rowNames = nil
	}
	return s
}

// timeOf returns the times of a series, or nil for anything else.
func timeOf(c *eval.Call, v value.Value) value.Value {
	switch {
	case value.Inherits(v, "zoo"):
		return c.Invoke("index", v)
	case value.Inherits(v, "ts"):
		return c.Invoke("time", v)
	}
	return nil
}

// byPeriod joins columns in a matrix with a row for each period.
func (s dataset) byPeriod(names []string, columns ...[]float64) value.Value {
	return value.Matrix(slices.Concat(columns...), len(s.Y), len(columns), s.rowNames, names)
}

// result makes a fit of a class. The times are an attribute, since the fields are fDMA's.
func (s dataset) result(class string, fields ...value.Field) *value.List {
	return value.Record(fields...).Classed(class).With("time", s.time)
}

// readModels reads an argument with a row of zeros and ones for each model, or
// gives nil for NULL. A vector is one model.
func readModels(c *eval.Call, name string) *dma.Models {
	if c.Opt(name) == nil {
		return nil
	}
	m := readMatrix(c, name)
	if len(m.columns) == 0 {
		panic(value.Errorf("%s has no columns; it needs one for the constant and one for each column of x", name))
	}
	if !value.IsMatrix(c.Arg(name)) && !value.IsFrame(c.Arg(name)) && m.rows > 0 {
		m = matrix{rows: 1, columns: sample.Split(m.columns[0], 1, m.rows)}
	}
	return dma.NewModels(m.rows, len(m.columns)-1, func(i, j int) bool {
		x := m.columns[j][i]
		if x != 0 && x != 1 {
			panic(value.Errorf("%s must hold only 0 and 1, but row %d has %s", name, i+1, results.Exact(x)))
		}
		return x == 1
	})
}

// modelMatrix is the reverse of readModels.
func modelMatrix(c *eval.Call, models *dma.Models, names []string) value.Value {
	k, vars := models.Len(), models.Variables()
	out := value.Make[float64](c, k*vars)
	for j, column := range sample.Split(out.Data, k, vars) {
		c.Poll()
		for i := range column {
			if models.Has(i, j) {
				column[i] = 1
			}
		}
	}
	value.SetMatrix(out, k, vars, nil, names)
	return out
}
