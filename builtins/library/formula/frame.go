package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// NAAction is what becomes of a row with a missing value.
type NAAction uint8

// The actions, as R's functions of these names.
const (
	NAOmit NAAction = iota
	NAExclude
	NAFail
	NAPass
)

// Request says which variables and rows a model uses.
type Request struct {
	Formula    *value.Language
	Data       *value.List // or nil
	Subset     value.Value // an index of the rows, or nil
	Weights    value.Value // or nil
	NAAction   NAAction
	KeepLevels bool   // a factor keeps the levels that no row has
	Timing     Timing // or nil, to pair the variables by position

	evaluated bool // Data is a model frame, whose columns are named as the variables
}

// Timing pairs the variables of a model by their times.
type Timing interface {
	// Evaluate takes the place of Variable.
	Evaluate(e ast.Expr) value.Vector
	// Align puts the results on the same rows.
	Align(f *Frame)
}

// RequestOf reads the arguments formula and data of a builtin, and those of
// subset, weights and na.action that it declares. With subset or weights the
// builtin must be Lazy, since they are evaluated within the data.
func RequestOf(c *eval.Call) Request { return requestFor(c, Arg(c, "formula")) }

func requestFor(c *eval.Call, f *value.Language) Request {
	r := Request{Formula: f, Data: Data(c.Thread, c.Opt("data"))}
	within := func(name string) value.Value {
		if !c.Declares(name) || !c.Has(name) {
			return nil
		}
		var v value.Value
		if e := c.Expr(name); slices.ContainsFunc(Names(e),
			func(n string) bool { return column(r.Data, n) != nil }) {
			v = c.Eval(e, r.Data, c.ScopeOf(name))
		} else {
			v = c.Arg(name)
		}
		if v == value.Null {
			return nil
		}
		return v
	}
	r.Subset, r.Weights = within("subset"), within("weights")
	if c.Declares("na.action") && c.Has("na.action") {
		r.NAAction = ActionOf(c)
	}
	return r
}

// ActionOf reads the argument na.action.
func ActionOf(c *eval.Call) NAAction {
	if c.Opt("na.action") == nil {
		return NAPass
	}
	for i, name := range []string{"na.omit", "na.exclude", "na.fail", "na.pass"} {
		if c.Func("na.action") == c.Builtin(name) {
			return NAAction(i)
		}
	}
	panic(value.Errorf("na.action must be na.omit, na.exclude, na.fail or na.pass"))
}

// Frame holds the variables of a model on the rows that it uses.
type Frame struct {
	Formula *value.Language // with no dot
	Terms   *Terms
	Columns []value.Value // one for each of Terms.Variables
	Weights []float64     // or nil
	Rows    int
	// Omitted is a fit's field na.action: the rows that had an NA. It is nil if none had.
	Omitted value.Value
	// Series is the response on these rows if that is a zoo or xts, else nil.
	Series value.Value

	rowLabels value.Value   // as the attribute row.names
	recipes   []ast.Expr    // how to compute the variables on new data; nil if as written
	constants []value.Field // the values from outside the data that terms use, such as the s of I(x / s)
}

func unevaluated(f *value.Language, data *value.List) *Frame {
	f = WithColumns(f, data)
	frame := &Frame{Formula: f, Terms: Expand(Sides(f.Expr.(*ast.Call)))}
	if kept, ok := value.GetAttr(f, "constants").(*value.List); ok {
		frame.constants = value.Fields(kept)
	}
	if kept, ok := value.GetAttr(f, "predvars").(*value.Language); ok {
		if call, ok := kept.Expr.(*ast.Call); ok && len(call.Args) == len(frame.Terms.Variables) {
			frame.recipes = value.Map(call.Args, func(a ast.Arg) ast.Expr { return a.Value })
		}
	}
	return frame
}

// NewFrame evaluates the variables on all rows, then takes the subset, then drops the rows with an NA.
func NewFrame(t *eval.Thread, r Request) *Frame {
	f := unevaluated(r.Formula, r.Data)
	f.build(t, r)
	return f
}

// NewRows is the frame of a fit's right side on new data. terms and levels are
// the fit's TermsValue and Levels. A level that the fit has not seen is an error.
func NewRows(
	t *eval.Thread, terms *value.Language, levels value.Value, data *value.List, action NAAction,
) *Frame {
	return NewRowsBy(t, nil, terms, levels, data, action)
}

// NewRowsBy is NewRows with a Timing, which may be nil.
func NewRowsBy(
	t *eval.Thread, timing Timing, terms *value.Language, levels value.Value, data *value.List, action NAAction,
) *Frame {
	f := unevaluated(WithConstants(t, terms), nil)
	f.dropResponse()
	f.build(t, Request{Data: data, NAAction: action, KeepLevels: true, Timing: timing})
	for j, v := range f.Terms.Variables {
		if known := value.Get(levels, variableName(v)); known != value.Null {
			f.Columns[j] = recoded(t, variableName(v), f.Columns[j], value.AsStrings(t, known))
		}
	}
	if data != nil && value.IsFrame(data) && f.Omitted == nil && value.FrameRows(data) != f.Rows {
		t.Warnf("newdata has %d rows, but the variables that were found have %d; "+
			"its columns must be named as in the formula", value.FrameRows(data), f.Rows)
	}
	return f
}

func (f *Frame) dropResponse() {
	if !f.Terms.HasResponse {
		return
	}
	terms := &Terms{Variables: f.Terms.Variables[1:], Intercept: f.Terms.Intercept}
	for _, term := range f.Terms.Terms {
		if term[0] > 0 {
			terms.Terms = append(terms.Terms, value.Map(term, func(v int) int { return v - 1 }))
		}
	}
	f.Terms = terms
	if f.recipes != nil {
		f.recipes = f.recipes[1:]
	}
}

func (f *Frame) build(t *eval.Thread, r Request) {
	f.evaluate(t, r)
	if r.Weights != nil {
		f.Weights = Numbers(t, "weights", r.Weights)
		if len(f.Weights) != f.Rows {
			panic(value.Errorf("there are %d weights for %d rows", len(f.Weights), f.Rows))
		}
	}
	if r.Subset != nil {
		var names []string
		if r.Subset.Kind() == value.KindCharacter {
			names = f.RowNames()
		}
		f.take(t, value.Resolve(t, r.Subset, f.Rows, names))
	}
	if r.NAAction != NAPass {
		f.omit(t, r.NAAction)
	}
	if !r.KeepLevels {
		f.dropUnusedLevels()
	}
}

func (f *Frame) evaluate(t *eval.Thread, r Request) {
	variables := f.Terms.Variables
	f.Columns = make([]value.Value, len(variables))
	if r.Data != nil && value.IsFrame(r.Data) {
		f.Rows = value.FrameRows(r.Data)
	}
	for j, e := range variables {
		if r.evaluated {
			e = &ast.Name{Name: variableName(e)}
		} else if f.recipes != nil {
			e = f.recipes[j]
		}
		if r.Timing != nil {
			f.Columns[j] = r.Timing.Evaluate(e)
		} else {
			f.Columns[j] = Variable(t, e, r.Data, f.Formula.Scope)
		}
		if f.Columns[j].Kind() == value.KindCharacter && !r.evaluated && r.Timing == nil {
			f.checkText(t, j, f.Columns[j])
		}
		if len(f.Columns[j].Attrs()) > 0 {
			f.noteScaling(t, j)
		}
	}
	if r.Timing != nil {
		r.Timing.Align(f)
	}
	f.pair(t, r.Timing == nil)
	f.noteConstants(t, r.Data)
	f.rowLabels = value.AutoRowNames(f.Rows)
	if r.Data != nil && value.IsFrame(r.Data) && value.FrameRows(r.Data) == f.Rows {
		f.rowLabels = value.GetAttr(r.Data, "row.names")
	} else if f.Terms.HasResponse {
		names := value.Names(f.Columns[0])
		if value.IsMatrix(f.Columns[0]) {
			names = value.DimNames(f.Columns[0], 0)
		}
		if names != nil {
			f.rowLabels = value.New(names)
		}
	}
}

// pair takes the variables side by side, whatever their times. It can warn of times that differ.
func (f *Frame) pair(t *eval.Thread, warn bool) {
	name := func(j int) string { return variableName(f.Terms.Variables[j]) }
	given := slices.Clone(f.Columns)
	first := slices.IndexFunc(given, isSeries)
	for j, v := range given {
		rows, _ := value.Shape(v)
		if j > 0 && rows != f.Rows {
			panic(value.Errorf("variable lengths differ: %s has %d rows, but %s has %d; "+
				"L() and d() keep the length, where diff() does not",
				name(j), rows, name(0), f.Rows))
		}
		f.Rows = rows
		f.Columns[j] = f.plainColumn(j)
		if warn && isSeries(v) && !sameTimes(t, given[first], v) {
			t.Warnf("%s and %s have different times, but are paired by position; "+
				"use L() for a lag, or align them with ts.intersect() or merge()",
				name(first), name(j))
			warn = false
		}
	}
}

// sameTimes compares two series of one length. A ts and a zoo count as the same.
func sameTimes(h value.Host, a, b value.Value) bool {
	for _, clock := range []string{"tsp", "index"} {
		ofA, ofB := value.GetAttr(a, clock), value.GetAttr(b, clock)
		if ofA != nil && ofB != nil && value.Inherits(a, "xts") == value.Inherits(b, "xts") {
			return slices.EqualFunc(value.AsFloats(h, ofA), value.AsFloats(h, ofB), func(x, y float64) bool {
				return math.Abs(x-y) < 1e-5
			})
		}
	}
	return true
}

// checkText looks for numbers that were read as text, while the rows still have their own numbers.
func (f *Frame) checkText(t *eval.Thread, j int, v value.Value) {
	name := variableName(f.Terms.Variables[j])
	switch cause := BadCell(v); {
	case cause == "":
	case j == 0 && f.Terms.HasResponse:
		panic(value.Errorf("%s must be numeric, but is text%s", name, cause))
	case slices.ContainsFunc(f.Terms.Terms, func(term Term) bool { return slices.Contains(term, j) }):
		t.Warnf("%s enters as dummies, one for each value: it is text%s", name, cause)
	}
}

// plainColumn strips the time from a series, since variables are paired by position.
func (f *Frame) plainColumn(j int) value.Value {
	v := f.Columns[j].(value.Vector)
	if !isSeries(v) {
		return v
	}
	if j == 0 && f.Terms.HasResponse && value.Inherits(v, "zoo") {
		f.Series = v
	}
	out := value.Bare(v)
	value.CopyAttrs(out, v, "dim", "dimnames")
	return out
}

// noteScaling makes scale(x) use the centre and the scale of the fit on new data.
func (f *Frame) noteScaling(t *eval.Thread, j int) {
	call := ast.AsCall(f.Terms.Variables[j], "scale")
	if call == nil || len(call.Args) == 0 {
		return
	}
	if f.recipes == nil {
		f.recipes = slices.Clone(f.Terms.Variables)
	}
	recipe := ast.NewCall("scale", call.Args[0].Value)
	for _, name := range []string{"center", "scale"} {
		used := value.GetAttr(f.Columns[j], "scaled:"+name)
		if used == nil {
			used = value.Flag(false)
		}
		recipe.Args = append(recipe.Args, ast.Arg{Name: name, Value: value.ToExpr(t, used)})
	}
	f.recipes[j] = recipe
}

// labelled is a frame of no columns with the row names of f.
func (f *Frame) labelled() *value.List {
	return value.New([]value.Value{}).Classed("data.frame").With("row.names", f.rowLabels)
}

// RowNames labels the rows. The slice is shared.
func (f *Frame) RowNames() []string { return value.RowNames(f.labelled()) }

func (f *Frame) take(t *eval.Thread, rows []int) {
	for j, v := range f.Columns {
		f.Columns[j] = value.TakeRows(t, v, rows)
	}
	if f.Weights != nil {
		f.Weights = value.New(f.Weights).Gather(rows).(*value.Double).Data
	}
	if f.Series != nil && slices.IsSorted(rows) && !slices.Contains(rows, -1) {
		f.Series = t.Invoke("[", f.Series, value.Positions(rows))
	} else {
		f.Series = nil
	}
	f.rowLabels = value.GetAttr(value.TakeRows(t, f.labelled(), rows), "row.names")
	f.Rows = len(rows)
}

// Incomplete flags the rows in which a variable is missing.
func (f *Frame) Incomplete() []bool {
	missing := make([]bool, f.Rows)
	for _, v := range f.Columns {
		eachNA(v.(value.Vector), func(i int) { missing[i%f.Rows] = true })
	}
	return missing
}

// Keep cuts the frame to some rows, and drops the levels that none
// of them has. labels, if not nil, names them anew.
func (f *Frame) Keep(t *eval.Thread, rows []int, labels []string) {
	f.Series = nil
	f.take(t, rows)
	if labels != nil {
		f.rowLabels = value.New(labels)
	}
	f.dropUnusedLevels()
}

func (f *Frame) dropUnusedLevels() {
	for j, v := range f.Columns {
		if value.IsFactor(v) {
			f.Columns[j] = withoutUnusedLevels(v.(*value.Integer))
		}
	}
}

func (f *Frame) omit(t *eval.Thread, action NAAction) {
	var missing []bool
	mark := func(i int, name func() string) {
		if action == NAFail {
			panic(value.Errorf("%s is missing in row %s; to drop such rows, leave out na.action",
				name(), f.RowNames()[i%f.Rows]))
		}
		if missing == nil {
			missing = make([]bool, f.Rows)
		}
		missing[i%f.Rows] = true
	}
	for j, v := range f.Columns {
		eachNA(v.(value.Vector), func(i int) {
			mark(i, func() string { return variableName(f.Terms.Variables[j]) })
		})
	}
	eachNA(value.New(f.Weights), func(i int) { mark(i, func() string { return "the weight" }) })
	if missing == nil {
		return
	}
	var kept, dropped []int
	for i, isMissing := range missing {
		if isMissing {
			dropped = append(dropped, i)
		} else {
			kept = append(kept, i)
		}
	}
	names := value.AsStrings(t, value.RowLabels(f.labelled()).Gather(dropped))
	f.Omitted = value.Positions(dropped).Named(names...).Classed([]string{"omit", "exclude"}[action])
	f.take(t, kept)
}

func eachNA(v value.Vector, visit func(i int)) {
	if doubles, ok := v.(*value.Double); ok {
		for i, x := range doubles.Data {
			if math.IsNaN(x) {
				visit(i)
			}
		}
		return
	}
	for i := range v.Len() {
		if v.IsNA(i) {
			visit(i)
		}
	}
}

// Response returns the left side, which must be one numeric column.
func (f *Frame) Response(t *eval.Thread) []float64 {
	if !f.Terms.HasResponse {
		panic(value.Errorf("the formula has no response; write it as y ~ x"))
	}
	name := variableName(f.Terms.Variables[0])
	if _, cols := value.Shape(f.Columns[0]); cols != 1 {
		panic(value.Errorf("the response %s has %d columns; several responses are not part of tsl, "+
			"so fit one at a time", name, cols))
	}
	return Numbers(t, name, f.Columns[0])
}

// CheckFinite fails if a column holds an NA or an infinite value.
func (f *Frame) CheckFinite(name string, column []float64) {
	if i := slices.IndexFunc(column,
		func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }); i >= 0 {
		advice := "set it to NA to drop the row"
		if strings.Contains(name, "log") && column[i] < 0 {
			advice = "the logarithm of 0 is infinite; " + advice
		} else if math.IsNaN(column[i]) {
			advice = "drop the row, as na.action = na.omit does"
		}
		panic(value.Errorf("%s is %s in row %s; %s", name,
			value.Layout{}.Text(column[i]), f.RowNames()[i], advice))
	}
}
