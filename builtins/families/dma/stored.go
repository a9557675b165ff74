package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// stored reads a result of any class here, which a user may have changed.
type stored struct {
	results.Reader
	list value.Value
}

func readFit(c *eval.Call, v value.Value) stored {
	return stored{results.Read(c, v, "a result of fDMA(), tvp(), their grids or their rivals"), v}
}

// table returns a field that is a matrix with names for its columns. It has so
// many rows, or any number but 0 for results.AnyLength.
func (s stored) table(name string, rows int) matrix {
	v := s.Get(name)
	n, cols := value.Shape(v)
	if !value.IsMatrix(v) || n == 0 || cols == 0 || rows != results.AnyLength && n != rows || len(value.ColNames(v)) != cols {
		panic(s.Damaged(name))
	}
	return matrix{n, sample.Split(s.Floats(name, n*cols), n, cols), value.RowNames(v), value.ColNames(v)}
}

// grid returns a table that has names for its rows too.
func (s stored) grid(name string) matrix {
	m := s.table(name, results.AnyLength)
	if len(m.rowNames) != m.rows {
		panic(s.Damaged(name))
	}
	return m
}

func (s stored) response() matrix { return s.table("y", results.AnyLength) }

// byPeriod returns a field that has a number for each period.
func (s stored) byPeriod(name string) []float64 { return s.Floats(name, s.response().rows) }

// byVariable returns a field that has a row for each period.
func (s stored) byVariable(name string) matrix { return s.table(name, s.response().rows) }

func (s stored) residuals() []float64 {
	out := slices.Clone(s.response().columns[0])
	for t, f := range s.byPeriod("y.hat") {
		out[t] -= f
	}
	return out
}

// parameter returns an entry of the field parameters, which may be value.NAString.
func (s stored) parameter(name string) string {
	all := s.Strings("parameters")
	if len(all) != len(parameterNames) {
		panic(s.Damaged("parameters"))
	}
	return all[slices.Index(parameterNames, name)]
}

func (s stored) averaged() bool { return s.parameter("model type") == "DMA" }
func (s stored) windowed() bool { return s.parameter("DOW threshold") != "0" }

// items returns the elements of v, which is the field models or a part of it.
func (s stored) items(v value.Value, count int) []value.Value {
	list, ok := v.(*value.List)
	if !ok || list.Len() != count {
		panic(s.Damaged("models"))
	}
	return list.Data
}

// replaced returns the result with some fields changed.
func (s stored) replaced(c *eval.Call, fields ...value.Field) value.Value {
	out := s.list
	for _, f := range fields {
		if s.Get(f.Name) == value.Null {
			panic(s.Damaged(f.Name))
		}
		out = value.AssignDollar(c, out, f.Name, f.Value, 0)
	}
	return out
}
