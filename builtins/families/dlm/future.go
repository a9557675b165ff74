package dlm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

// outset is what a forecast starts from.
type outset struct {
	past  dlm.Data
	paths [][]float64 // of each regressor, over the steps of plan
	plan  sample.Plan
	last  int // the row of the data that the steps follow
}

// readFuture reads the argument x for h steps. Named columns are matched by name, and dated rows by time.
func (f *lagFit) readFuture(c *eval.Call, x args.Arg, h int) outset {
	names := f.Equation.X.Names
	o := outset{past: f.series(), last: f.About.layout().Rows([]int{len(f.Equation.Y) - 1})[0]}
	newdata := f.newdata(x)
	if newdata == nil {
		o.paths = readRows(c, x, names)
		o.plan = sample.Scenario(h)
		return o
	}
	end := f.About.Rows[len(f.About.Rows)-1]
	last := f.About.layout().Rows([]int{end})[0]
	o.plan = f.Ahead(c, newdata, last, h)
	if o.plan.ByTime {
		o.last = last
		o.past.Y.Values = o.past.Y.Values[:end+1]
		for j := range o.past.X {
			o.past.X[j].Values = o.past.X[j].Values[:end+1]
		}
	} else if h > newdata.Rows {
		panic(value.Errorf("h is %d, but x has only %d values of %s; give more, or lower h",
			h, newdata.Rows, names[0]))
	}

	own := f.asGiven()
	history := sample.History{
		Variables: cmp.Or(f.Equation.Variables, value.Record()),
		Grid:      own.Grid,
		Rows:      len(own.Y.Values),
	}
	future := history.Extend(c.Thread, o.last, newdata, o.plan)
	var built [][]float64
	for j, name := range names {
		path := future.Kept(name, own.X[j].Values)
		if newdata.Column(name) == nil {
			if built == nil {
				_, built = sample.Regressors(c.Thread,
					future.Frame(f.Equation.Terms, value.Null), sample.Advice{})
			}
			path = future.Term(name, built[j])
		}
		o.paths = append(o.paths, path[future.Past:])
	}
	return o
}

// newdata reads an x whose columns are the regressors. It is nil for a vector, or a matrix with a row for each.
func (f *lagFit) newdata(x args.Arg) *sample.Newdata {
	v := x.Value()
	names := f.Equation.X.Names
	_, isList := v.(*value.List)
	_, width := value.Shape(v)
	var newdata *sample.Newdata
	lacking := names[0]
	if isList || value.IsMatrix(v) && value.ColNames(v) != nil {
		newdata = sample.ReadNewdata(x)
		lacking = f.lacking(newdata)
		if lacking == "" {
			return newdata
		}
	}
	switch {
	// the one regressor of a fit on vectors may have any name
	case len(names) == 1 && isList && v.Len() == 1 && f.Formula == nil:
		return newdata.As(names[0], newdata.Data[0])
	case len(names) == 1 && width == 1 && calendar.IsSeries(v):
		return sample.Timed(x).As(names[0], value.New(x.Floats()))
	case isList || newdata != nil && calendar.IsSeries(v):
		panic(value.Errorf("x has no column %q; it needs one for each of the terms %s, or for their variables",
			lacking, strings.Join(names, ", ")))
	}
	return nil
}

// lacking names a term that newdata has no column for, nor
// columns for its variables. It is empty if there is none.
func (f *lagFit) lacking(newdata *sample.Newdata) string {
	e, rows := f.Equation, len(f.asGiven().Y.Values)
	var terms *formula.Terms
	if e.Terms != nil && e.Variables != nil && ast.AsCall(e.Terms.Expr, "~") != nil {
		terms = formula.Expand(formula.Sides(e.Terms.Expr.(*ast.Call)))
	}
	absent := func(variable string) bool {
		length, _ := value.Shape(value.Get(e.Variables, variable))
		return length == rows && newdata.Column(variable) == nil
	}
	for j, name := range e.X.Names {
		if newdata.Column(name) != nil {
			continue
		}
		if terms == nil || len(terms.Terms) != e.X.Len() ||
			slices.ContainsFunc(formula.Names(terms.Variables[terms.Terms[j][0]]), absent) {
			return name
		}
	}
	return ""
}

// readRows reads an x that is a vector, or has a row for each regressor.
func readRows(c *eval.Call, future args.Arg, names []string) [][]float64 {
	x := future.Value()
	cells := future.Floats()
	rows, cols := value.Shape(x)
	switch labels := value.DimNames(x, 0); {
	case len(names) == 1 && (rows == 1 || cols == 1):
		return [][]float64{cells}
	case !value.IsMatrix(x) || rows != len(names):
		panic(value.Errorf("x must have a row for each regressor (%s) and a column for each period, "+
			"or be a data frame with a column for each regressor",
			strings.Join(names, ", ")))
	case !slices.Equal(labels, names) &&
		slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(names))):
		c.Warnf("the rows of x are taken in the order of the formula (%s), and not by their names",
			strings.Join(names, ", "))
	}
	return record.Matrix{Data: cells, Rows: rows, Cols: cols}.AllRows()
}
