package formula

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Data returns the variables of a data argument as a named list: a frame or a
// list itself, or the plain columns of a ts, zoo or xts. nil and NULL give nil.
func Data(t *eval.Thread, v value.Value) *value.List {
	if v == nil || v == value.Null {
		return nil
	}
	if list, ok := v.(*value.List); ok {
		return list
	}
	names := value.ColNames(v)
	switch {
	case isSeries(v) && names == nil:
		panic(value.Errorf("the series given as data has no column names; " +
			"name them with colnames(), or leave data out"))
	case !isSeries(v) && value.IsMatrix(v):
		panic(value.Errorf("data must be a data frame, not a matrix; convert it with as.data.frame()"))
	case !isSeries(v):
		panic(value.Errorf("data must be a data frame, a list or a series, not %s", value.Describe(v)))
	}
	rows, cols := value.Shape(v)
	columns := make([]value.Value, cols)
	for j := range columns {
		columns[j] = value.AsVector(v).Slice(j*rows, (j+1)*rows)
	}
	frame := value.Frame(names, columns)
	if value.Inherits(v, "zoo") {
		frame.SetAttr("row.names", value.GetAttr(t.Invoke("as.data.frame", v), "row.names"))
	}
	return frame
}

func isSeries(v value.Value) bool { return value.Inherits(v, "ts") || value.Inherits(v, "zoo") }

// variableName is the name of a variable in a model frame: a name has no backticks.
func variableName(e ast.Expr) string {
	if name, ok := e.(*ast.Name); ok {
		return name.Name
	}
	return ast.Deparse(e)
}

// column returns the item of data that has a name, or nil.
func column(data *value.List, name string) value.Value {
	if data == nil {
		return nil
	}
	if i := slices.Index(value.Names(data), name); i >= 0 {
		return data.Data[i]
	}
	return nil
}

// Variable evaluates one variable of a formula in data, which may be nil, and
// then in scope. The result is an atomic vector or matrix. An error names a
// mistyped variable, or a column of numbers that was read as text.
func Variable(t *eval.Thread, e ast.Expr, data *value.List, scope value.Scope) value.Vector {
	var v value.Value
	if name, ok := e.(*ast.Name); ok {
		v = named(t, name.Name, data, scope)
	} else {
		v = computed(t, e, data, scope)
	}
	switch {
	case value.IsFrame(v):
		panic(value.Errorf("%s is a data frame, and cannot be a variable; name its columns, or use as.matrix()",
			variableName(e)))
	case !value.IsAtomic(v) || v.Kind() == value.KindComplex || len(value.Dim(v)) > 2:
		panic(value.Errorf("%s is %s, and cannot be a variable of a model", variableName(e), value.Describe(v)))
	}
	return v.(value.Vector)
}

func named(t *eval.Thread, name string, data *value.List, scope value.Scope) value.Value {
	if v := column(data, name); v != nil {
		return v
	}
	if v := t.Lookup(name, scope); v != nil && v.Kind() != value.KindFunction {
		return v
	}
	if data != nil {
		panic(value.Errorf("no variable %q in data%s", name,
			suggest.Hint(name, slices.Concat(value.Names(data), t.Reachable(scope)))))
	}
	hint := suggest.Hint(name, t.Reachable(scope))
	if hint == "" {
		hint = "; if it is a column of a frame, give that as data ="
	}
	panic(value.Errorf("no variable %q%s", name, hint))
}

func computed(t *eval.Thread, e ast.Expr, data *value.List, scope value.Scope) (v value.Value) {
	failure := t.Try(func() { v = t.Eval(e, data, scope) })
	if failure == nil {
		return v
	}
	for _, name := range Names(e) {
		if text := column(data, name); text != nil && BadCell(text) != "" {
			panic(value.Errorf("cannot compute %s: %s is text%s", ast.Deparse(e), name, BadCell(text)))
		}
	}
	panic(failure)
}

// BadCell ends a message about text or a factor that looks like a column of
// numbers: it names the first cell that is none. For other values it gives "".
func BadCell(v value.Value) string {
	var texts []string
	if text, ok := v.(*value.Character); ok {
		texts = text.Data
	} else if value.IsFactor(v) {
		texts = value.Labels(v)
	}
	numbers, others, bad := 0, 0, -1
	for i, s := range texts {
		if len(s) > 1000 { // no number, and slow to refuse
			s = "text"
		}
		switch x, ok := value.ParseNumber(s); {
		case ok && !value.IsNAReal(x):
			numbers++
		case !ok:
			others++
			if bad < 0 {
				bad = i
			}
		}
	}
	if bad < 0 || numbers <= others {
		return ""
	}
	return fmt.Sprintf(" because row %d holds %q; mend that cell, or read the file with read_data()",
		bad+1, texts[bad])
}

// Numbers returns the elements of a variable that must be numeric or logical.
func Numbers(h value.Host, name string, v value.Value) []float64 {
	switch {
	case value.IsNumeric(v):
		return value.AsFloats(h, v)
	case BadCell(v) != "":
		panic(value.Errorf("%s must be numeric, but is %s%s", name, value.Describe(v), BadCell(v)))
	case value.IsFactor(v):
		panic(value.Errorf("%s must be numeric, not a factor; "+
			"if its labels are numbers, use as.numeric(as.character(%[1]s))", name))
	}
	panic(value.Errorf("%s must be numeric, not %s; if it holds numbers, convert it with as.numeric()",
		name, value.Describe(v)))
}
