// Package onestep is what dynamic model averaging shares with its rivals: y and x
// paired by position, a forecast of each period from those before it, and the
// reports and charts of such forecasts.
//
//	data.go    y, x and other tables of numbers, as arguments
//	result.go  a result with a forecast of each period, and a grid of them
//	views.go   their panels
package onestep

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

// Table is an argument that is a vector, matrix, frame or series of numbers.
type Table struct {
	Rows               int
	Columns            [][]float64 // shared with the value
	RowNames, ColNames []string    // may be nil
	arg                string
}

// Read implements args.Custom.
func (t *Table) Read(a args.Arg) {
	t.Rows, t.Columns, t.RowNames, t.ColNames = sample.Columns(a)
	t.arg = a.Name
}

// ReadTable reads an argument that was left unread.
func ReadTable(a args.Arg) (t Table) {
	t.Read(a)
	return t
}

// Names names the columns. One without a name gets prefix and its number.
func (t Table) Names(prefix string) []string {
	return sample.FillNames(t.ColNames, len(t.Columns), prefix)
}

// Finite returns t, or fails at its first row with a missing or infinite value.
func (t Table) Finite() Table {
	row, where := t.Rows, ""
	for j, column := range t.Columns {
		if at := numeric.FirstNotFinite(column[:row]); at >= 0 {
			row = at
			if len(t.Columns) > 1 {
				where = ", column " + t.Names("")[j]
			}
		}
	}
	if row < t.Rows {
		panic(value.Errorf("%s has a missing or infinite value in row %d%s; "+
			"fill it in, or drop that period from all the series", t.arg, row+1, where))
	}
	return t
}

// AsRow turns a table of one column into one of one row.
func (t Table) AsRow() Table {
	return Table{Rows: 1, Columns: sample.Split(t.Columns[0], 1, t.Rows), arg: t.arg}
}

// DataArgs come first in each function that needs regressors.
type DataArgs struct {
	Y args.Arg `arg:"y"`
	X args.Arg `arg:"x"`
}

// unnamedY, with a 1, names a y that has no name of its own.
const unnamedY = "Y"

// Data is the arguments y and x, with their labels.
type Data struct {
	dma.Data
	Response  string
	Variables []string    // "const", then the regressors
	RowNames  []string    // those of x; may be nil
	Time      value.Value // for plots; may be nil
	Periods   []string    // the label of each; may be nil
	Doubts    fit.Doubts
}

// Read gives the data. x may be NULL.
func (a DataArgs) Read(c *eval.Call) Data {
	y := ReadTable(a.Y)
	x := Table{Rows: y.Rows, RowNames: y.RowNames}
	source := a.Y.Value()
	if a.X.Value() != value.Null {
		x = ReadTable(a.X)
		source = a.X.Value()
	}
	switch {
	case len(y.Columns) != 1:
		panic(value.Errorf("y must be one series, but it has %d columns; pick one, as in y[, 1]",
			len(y.Columns)))
	case y.Rows != x.Rows:
		panic(value.Errorf("y has %d rows and x has %d; "+
			"they are paired by position, so cut both to the same periods", y.Rows, x.Rows))
	}
	d := Data{
		Data:      dma.Data{Y: y.Finite().Columns[0], X: x.Finite().Columns},
		Response:  y.Names(unnamedY)[0],
		Variables: append([]string{"const"}, x.Names("X")...),
		RowNames:  x.RowNames,
		Time:      timeOf(c, source),
	}
	if value.Inherits(source, "zoo") && value.IsObject(d.Time) {
		d.RowNames = value.AsStrings(c, c.Invoke("format", d.Time))
	}
	if d.Time == nil {
		d.Time = timeOf(c, a.Y.Value())
	}
	if len(d.RowNames) != x.Rows {
		d.RowNames = nil
	}
	d.followTime(c, a)
	return d
}

// followTime applies the rule of time: rows are sorted by a time that
// x has among its columns, and a gap brings a caution.
func (d *Data) followTime(c *eval.Call, a DataArgs) {
	var frame value.Value
	if value.IsFrame(a.X.Value()) {
		frame = a.X.Value()
	}
	source := sample.OpenOn(c, frame)
	source.Take(len(d.Y), a.Y, a.X)
	rows := source.Layout(len(d.Y)).Rows(value.Span(0, len(d.Y)))
	d.Y = source.Grid.Sort(d.Y)
	d.X = value.Map(d.X, source.Grid.Sort)
	if d.RowNames != nil {
		d.RowNames = numeric.Pick(d.RowNames, rows)
	}
	dated := source.Dated(rows)
	d.Periods = dated.Periods
	d.Doubts.Add(source.Cautions(rows, 1)...)
	if d.Time == nil {
		d.Time = dated.When(rows)
	}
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

// Join joins columns in a matrix. If it has a row for each period, those have their names.
func (d Data) Join(c *eval.Call, names []string, columns ...[]float64) record.Matrix {
	c.Reserve(len(d.Y), 8*len(columns))
	m := record.ByColumns(columns, nil, names)
	if len(columns) == 0 {
		m.Rows = 1
	}
	if m.Rows == len(d.Y) {
		m.RowNames = d.RowNames
	}
	return m
}

// Observed is the field y of a result, with the times.
func (d Data) Observed(c *eval.Call) Observed {
	return Observed{Y: d.Join(c, []string{d.Response}, d.Y), Periods: d.Periods, Time: d.Time}
}

// Models reads an argument with a row of zeros and ones for each model. A vector is one model, and NULL none.
type Models struct{ *dma.Models }

// Read implements args.Custom.
func (m *Models) Read(a args.Arg) {
	if !a.Given() {
		return
	}
	t := ReadTable(a)
	if len(t.Columns) == 0 {
		panic(value.Errorf("%s has no columns; it needs one for the constant and one for each column of x",
			a.Name))
	}
	if !value.IsMatrix(a.Value()) && !value.IsFrame(a.Value()) && t.Rows > 0 {
		t = t.AsRow()
	}
	m.Models = dma.NewModels(t.Rows, len(t.Columns)-1, func(i, j int) bool {
		x := t.Columns[j][i]
		if x != 0 && x != 1 {
			panic(value.Errorf("%s must hold only 0 and 1, but row %d has %s", a.Name, i+1, results.Exact(x)))
		}
		return x == 1
	})
}

// GoogleArgs give the regressors probabilities from outside the data.
type GoogleArgs struct {
	Probabilities *Table   `arg:"gprob = NULL"`
	Omega         *float64 `arg:"omega = NULL"`
}

// Google returns the probabilities, which are nil if none are given, and omega.
func (a GoogleArgs) Google(c *eval.Call, d Data) (probabilities [][]float64, omega float64) {
	omega = args.Or(a.Omega, 1)
	switch g := a.Probabilities; {
	case g != nil && a.Omega == nil:
		panic(value.Errorf("gprob needs omega, the share from 0 to 1 of the weights that stays with the data"))
	case g != nil:
		probabilities = append([][]float64{}, g.Finite().Columns...)
		if g.Rows != len(d.Y) && len(g.Columns) >= len(d.X) {
			c.Warnf("gprob has %d rows and y has %d; their last rows are taken to be the same period",
				g.Rows, len(d.Y))
		}
	case a.Omega != nil && omega >= 0 && omega <= 1:
		c.Warnf("omega has no effect without gprob")
	}
	return probabilities, omega
}

// Word returns the position of an optional choice among all, of which nil stands for the first.
func Word(choice *string, all ...string) int { return slices.Index(all, args.Or(choice, all[0])) }

// Missing is the NA that stands for a field which a result does not have.
func Missing() value.Value { return value.Scalar(value.NABool) }
