package record

import (
	"reflect"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// Named is a vector with names, or a list with names if T is no scalar.
type Named[T any] struct {
	Names  []string
	Values []T
}

// Name pairs names with values.
func Name[T any](names []string, values []T) Named[T] { return Named[T]{names, values} }

// Add appends one element.
func (n *Named[T]) Add(name string, x T) {
	n.Names = append(n.Names, name)
	n.Values = append(n.Values, x)
}

// Len is the number of elements.
func (n Named[T]) Len() int { return len(n.Values) }

// Get returns the element of a name.
func (n Named[T]) Get(name string) (x T, found bool) {
	if i := slices.Index(n.Names, name); i >= 0 {
		return n.Values[i], true
	}
	return x, false
}

func (n Named[T]) encode(f field) value.Value {
	v := encodeSlice(reflect.ValueOf(n.Values), f).(value.Vector)
	value.SetNames(v, n.Names)
	return v
}

func (n *Named[T]) decode(r Reader, v value.Value, f field) {
	r.decodeSlice(v, reflect.ValueOf(&n.Values).Elem(), f)
	n.Names = value.Names(v)
	r.Need(len(n.Names) == len(n.Values), f.name)
}

// Matrix holds numbers column by column. Either set of names may be nil.
type Matrix struct {
	Data               []float64
	Rows, Cols         int
	RowNames, ColNames []string
}

// ByColumns makes a matrix of some columns.
func ByColumns(columns [][]float64, rowNames, colNames []string) Matrix {
	rows := len(rowNames)
	if len(columns) > 0 {
		rows = len(columns[0])
	}
	return Matrix{slices.Concat(columns...), rows, len(columns), rowNames, colNames}
}

// ByRows makes a matrix of some rows.
func ByRows(rows [][]float64, rowNames, colNames []string) Matrix {
	cols := len(colNames)
	if len(rows) > 0 {
		cols = len(rows[0])
	}
	m := Matrix{make([]float64, len(rows)*cols), len(rows), cols, rowNames, colNames}
	for i, row := range rows {
		for j, x := range row {
			m.Data[j*m.Rows+i] = x
		}
	}
	return m
}

// Square makes the covariance matrix of some named estimates.
func Square(names []string, cov [][]float64) Matrix { return ByColumns(cov, names, names) }

// At is the element in row i and column j.
func (m Matrix) At(i, j int) float64 { return m.Data[j*m.Rows+i] }

// Column shares column j.
func (m Matrix) Column(j int) []float64 { return m.Data[j*m.Rows : (j+1)*m.Rows : (j+1)*m.Rows] }

// Columns shares all columns.
func (m Matrix) Columns() [][]float64 { return value.Map(value.Span(0, m.Cols), m.Column) }

// Row copies row i.
func (m Matrix) Row(i int) []float64 {
	row := make([]float64, m.Cols)
	for j := range row {
		row[j] = m.At(i, j)
	}
	return row
}

// AllRows copies all rows.
func (m Matrix) AllRows() [][]float64 { return value.Map(value.Span(0, m.Rows), m.Row) }

// Is reports whether m has this shape.
func (m Matrix) Is(rows, cols int) bool { return m.Rows == rows && m.Cols == cols }

// Value is the matrix as users see it.
func (m Matrix) Value() *value.Double {
	return value.Matrix(withNA(m.Data), m.Rows, m.Cols, m.RowNames, m.ColNames)
}

func (m Matrix) encode(field) value.Value { return m.Value() }

func (m *Matrix) decode(r Reader, v value.Value, f field) {
	m.Data = r.numbers(v, f)
	m.Rows, m.Cols = value.Shape(v)
	m.RowNames = value.DimNames(v, 0)
	m.ColNames = value.DimNames(v, 1)
	r.Need(m.Rows*m.Cols == len(m.Data), f.name)
}

// Frame is a data frame of numbers whose columns are known only when it is made.
type Frame struct {
	Named[[]float64]
	RowNames value.Value // or nil to number the rows
}

// Rows is the number of rows.
func (t Frame) Rows() int {
	if t.Len() == 0 {
		return 0
	}
	return len(t.Values[0])
}

func (t Frame) encode(f field) value.Value {
	frame := value.Frame(t.Names, t.Named.encode(f).(*value.List).Data)
	if t.RowNames != nil {
		frame.SetAttr("row.names", t.RowNames)
	}
	return frame
}

func (t *Frame) decode(r Reader, v value.Value, f field) {
	r.Need(value.IsFrame(v), f.name)
	t.Named.decode(r, v, f)
	t.RowNames = value.GetAttr(v, "row.names")
	for _, column := range t.Values {
		r.Need(len(column) == value.FrameRows(v), f.name)
	}
}

// Array holds numbers in any number of dimensions, the first of
// which runs fastest. Without Dims it is a vector.
type Array struct {
	Data  []float64
	Dims  []int
	Names [][]string // for each dimension; any may be nil
}

func (a Array) encode(field) value.Value {
	v := value.New(withNA(a.Data))
	if a.Dims != nil {
		v.SetAttr("dim", value.Ints(a.Dims...))
		value.SetDimNames(v, a.Names...)
	}
	return v
}

func (a *Array) decode(r Reader, v value.Value, f field) {
	a.Data = r.numbers(v, f)
	a.Dims = value.Dim(v)
	for k := range a.Dims {
		a.Names = append(a.Names, value.DimNames(v, k))
	}
}

// RowNames are the names along the first dimension, or nil.
func (a Array) RowNames() []string {
	if len(a.Names) == 0 {
		return nil
	}
	return a.Names[0]
}
