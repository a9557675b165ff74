package sample

import (
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Split cuts numbers stored by columns into those columns.
func Split(data []float64, rows, cols int) [][]float64 {
	columns := make([][]float64, cols)
	for j := range columns {
		columns[j] = data[j*rows : (j+1)*rows]
	}
	return columns
}

// Columns reads an argument that is a vector, matrix, frame or series of numbers.
// The columns are shared with it, and the names may be nil.
func Columns(a args.Arg) (rows int, columns [][]float64, rowNames, colNames []string) {
	c, name, v := a.Call, a.Name, a.Value()
	if frame, ok := v.(*value.List); ok && value.IsFrame(v) {
		if !value.HasAutoRowNames(frame) {
			rowNames = value.RowNames(frame)
		}
		columns, colNames = frameColumns(c, name, frame)
		return value.FrameRows(frame), columns, rowNames, colNames
	}
	if !value.IsNumeric(v) || value.HasElementClass(v) || len(value.Dim(v)) > 2 {
		panic(c.Refuse(name, "a numeric vector, matrix, data frame or series"))
	}
	rows, cols := value.Shape(v)
	c.Reserve(cols, 64)
	if !value.IsMatrix(v) {
		return rows, [][]float64{value.AsFloats(c, v)}, value.Names(v), nil
	}
	return rows, Split(value.AsFloats(c, v), rows, cols), value.RowNames(v), value.ColNames(v)
}

func frameColumns(c *eval.Call, name string, frame *value.List) (columns [][]float64, colNames []string) {
	rows := value.FrameRows(frame)
	for _, f := range value.Fields(frame) {
		if value.Inherits(f.Value, "Date") {
			panic(value.Errorf("column %s of %s holds dates, and is not numeric; "+
				"leave it out, or make it the index with xts()", f.Name, name))
		}
		numbers := formula.Numbers(c, "column "+f.Name+" of "+name, f.Value)
		names := value.ExpandedNames(f.Name, f.Value)
		if len(numbers) != rows*len(names) {
			panic(value.Errorf("column %s of %s does not have one value for each row", f.Name, name))
		}
		columns = append(columns, Split(numbers, rows, len(names))...)
		colNames = append(colNames, names...)
	}
	return columns, colNames
}

// Named pairs names with columns.
func Named(names []string, columns [][]float64) []ardl.Series {
	all := make([]ardl.Series, len(names))
	for j, name := range names {
		all[j] = ardl.Series{Name: name, Values: columns[j]}
	}
	return all
}

// Names lists the names of some series.
func Names(all []ardl.Series) []string {
	return value.Map(all, func(s ardl.Series) string { return s.Name })
}

// Values lists their columns.
func Values(all []ardl.Series) [][]float64 {
	return value.Map(all, func(s ardl.Series) []float64 { return s.Values })
}

// FillNames names n columns. One that given leaves without a name gets prefix and its number.
func FillNames(given []string, n int, prefix string) []string {
	return value.Map(value.Span(0, n), func(j int) string {
		if j < len(given) && given[j] != "" && given[j] != value.NAString {
			return given[j]
		}
		return prefix + strconv.Itoa(j+1)
	})
}

// System reads an argument whose columns are the variables of a model. A column without a name gets
// prefix and its number. Of a data frame it passes over the columns that leftOut, if not nil, picks.
func System(a args.Arg, prefix string, leftOut func(name string) bool) []ardl.Series {
	frame, isList := a.Value().(*value.List)
	if !isList || !value.IsFrame(frame) {
		_, columns, _, names := Columns(a)
		return Named(FillNames(names, len(columns), prefix), columns)
	}
	var variables []ardl.Series
	for _, column := range value.Fields(frame) {
		if leftOut != nil && leftOut(column.Name) {
			continue
		}
		what := "column " + column.Name + " of " + a.Name
		if value.Inherits(column.Value, "Date") {
			if a.Call.Declares("time") {
				panic(value.Errorf("%s holds dates; give time = %s, or leave it out", what, column.Name))
			}
			panic(value.Errorf("%s holds dates; leave it out", what))
		}
		variables = append(variables, ardl.Series{
			Name:   column.Name,
			Values: formula.Numbers(a.Call, what, column.Value),
		})
	}
	return variables
}
