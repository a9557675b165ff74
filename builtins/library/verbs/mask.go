package verbs

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// running is the group for which a verb is evaluating an expression.
type running struct {
	active bool
	rows   int
}

func groupSize(c *eval.Call) int {
	r := eval.State[running](c.Thread)
	if !r.active {
		panic(value.Errorf("this only works inside a verb such as mutate() or summarise(); " +
			"elsewhere use nrow()"))
	}
	return r.rows
}

// term is an expression of a verb, which gives one column.
type term struct {
	name  string
	code  ast.Expr
	scope value.Scope
	text  string // it mentions every column that the code uses
	input string // for across: the column to which the value of code is applied
	pick  int    // for across: which of several functions
}

func termOf(name string, code ast.Expr, scope value.Scope) term {
	refuseInjection(code)
	text := ast.Deparse(code)
	if bare, ok := code.(*ast.Name); ok {
		text = bare.Name
	}
	return term{name: cmp.Or(name, text), code: code, scope: scope, text: text}
}

// refuseInjection keeps rlang's operators from passing for double negation and plain braces.
func refuseInjection(e ast.Expr) {
	call, ok := e.(*ast.Call)
	if !ok {
		return
	}
	if op := call.Callee(); (op == "!" || op == "{") && len(call.Args) == 1 &&
		ast.AsCall(call.Args[0].Value, op) != nil {
		panic(value.Errorf("!! and {{ }} are not part of tsl; " +
			"pass the column's name as text, and write .data[[name]] or all_of(name)"))
	}
	for _, arg := range call.Args {
		refuseInjection(arg.Value)
	}
}

// calleeOf names the function of a call, without any package.
func calleeOf(e ast.Expr) string {
	call, ok := e.(*ast.Call)
	if !ok {
		return ""
	}
	if qualified := ast.AsCall(call.Fn, "::"); qualified != nil && len(qualified.Args) == 2 {
		return ast.Deparse(qualified.Args[1].Value)
	}
	return call.Callee()
}

// evaluate gives the value of a term on some rows. own holds columns that hide the table's.
func (t *table) evaluate(tm term, rows []int, own ...value.Field) value.Value {
	c := t.c
	c.Poll()
	mask := slices.Clone(own)
	hidden := func(name string) bool {
		return slices.ContainsFunc(mask, func(f value.Field) bool { return f.Name == name })
	}
	whole := strings.Contains(tm.text, ".data")
	for j, name := range t.names {
		if !hidden(name) && (whole || name == tm.input || strings.Contains(tm.text, name)) {
			column := t.columns[j]
			if len(rows) < t.rows {
				column = value.TakeRows(c, column, rows)
			}
			mask = append(mask, value.F(name, column))
		}
	}
	if whole {
		mask = append(mask, value.F(".data", value.Record(slices.Clone(mask)...).Classed(pronounClass)))
	}
	if strings.Contains(tm.text, "lag") && !hidden("lag") && c.Function("lag", tm.scope) == c.Builtin("lag") {
		mask = append(mask, value.F("lag", guardedLag))
	}
	state := eval.State[running](c.Thread)
	outer := *state
	*state = running{true, len(rows)}
	defer func() { *state = outer }()
	data := value.Record(mask...)
	v := c.Eval(tm.code, data, tm.scope)
	if tm.input == "" {
		return v
	}
	if several, ok := v.(*value.List); ok {
		v = several.Data[tm.pick]
	}
	return c.Apply(functionOf(".fns", v), value.Get(data, tm.input))
}

// pronounClass marks .data, in which an unknown column is an error.
const pronounClass = "data_pronoun"

func pronounColumn(c *eval.Call) value.Value {
	name := c.String("i")
	if !slices.Contains(value.Names(c.Arg("x")), name) {
		panic(value.Errorf("there is no column %q", name))
	}
	return value.Get(c.Arg("x"), name)
}

// guardedLag stands in for the lag of time series, which would leave a plain column where it is.
var guardedLag = &eval.Builtin{Name: "lag", Params: "x, ...", Fn: func(c *eval.Call) value.Value {
	if !isSeries(c.Arg("x")) {
		panic(value.Errorf("without library(dplyr), lag would not move a plain column; " +
			"call that first, or write L(x)"))
	}
	return c.ApplyWithDots(c.Builtin("lag"), c.Arg("x"))
}}

func isSeries(v value.Value) bool { return value.Inherits(v, "ts") || value.Inherits(v, "zoo") }

// functionOf reads a function, or a formula such as ~ .x + 1.
func functionOf(what string, v value.Value) value.Function {
	if fn, ok := v.(value.Function); ok {
		return fn
	}
	if f, ok := v.(*value.Language); ok && ast.AsCall(f.Expr, "~") != nil {
		if left, right := formula.Sides(f.Expr.(*ast.Call)); left == nil {
			return &eval.Builtin{Name: what, Params: ".x", Fn: func(c *eval.Call) value.Value {
				return c.Eval(right, value.Record(value.F(".x", c.Arg(".x")), value.F(".", c.Arg(".x"))),
					f.Scope)
			}}
		}
	}
	panic(value.Errorf("%s must be a function, or a formula such as ~ .x + 1, not %s", what, value.Describe(v)))
}

// terms gives the term of one argument, or those that across stands for.
func (t *table) terms(dot eval.Dot) []term {
	if dot.Empty() {
		return nil
	}
	if calleeOf(dot.Expr()) != "across" {
		return []term{termOf(dot.Name, dot.Expr(), dot.Scope())}
	}
	given := acrossArgs(dot)
	positions := value.Span(0, len(t.names))
	if given[".cols"] != nil {
		positions = t.pick(given[".cols"], dot.Scope()).positions
	}
	inputs := slices.DeleteFunc(t.namesAt(positions), func(name string) bool {
		return slices.Contains(t.keys(), name)
	})
	if given[".fns"] == nil {
		return value.Map(inputs, func(name string) term {
			return termOf("", &ast.Name{Name: name}, dot.Scope())
		})
	}
	base := termOf("", given[".fns"], dot.Scope())
	labels := []string{"1"}
	pattern := "{.col}"
	if several, ok := t.evaluate(base, nil).(*value.List); ok {
		pattern, labels = "{.col}_{.fn}", nil
		for i, f := range value.Fields(several) {
			labels = append(labels, cmp.Or(f.Name, strconv.Itoa(i+1)))
		}
	}
	if given[".names"] != nil {
		pattern = strings.Join(value.AsStrings(t.c, t.c.Eval(given[".names"], nil, dot.Scope())), "")
	}
	var all []term
	for _, input := range inputs {
		for i, label := range labels {
			base.name = strings.NewReplacer("{.col}", input, "{col}", input, "{.fn}", label, "{fn}", label).
				Replace(pattern)
			base.input, base.pick = input, i
			if strings.Contains(base.name, "{") && !strings.Contains(input, "{") {
				panic(value.Errorf(".names may hold only {.col} and {.fn} in braces"))
			}
			all = append(all, base)
		}
	}
	return all
}

func acrossArgs(dot eval.Dot) map[string]ast.Expr {
	given := map[string]ast.Expr{}
	open := []string{".cols", ".fns"}
	call := dot.Expr().(*ast.Call)
	for _, arg := range call.Args {
		given[arg.Name] = arg.Value
	}
	open = slices.DeleteFunc(open, func(name string) bool { return given[name] != nil })
	var further []ast.Arg
	for _, arg := range call.Args {
		switch {
		case arg.Name == "" && len(open) > 0 && dot.Name == "":
			given[open[0]], open = arg.Value, open[1:]
		case dot.Name != "":
			panic(value.Errorf("across has no name itself; give its columns names with .names"))
		case !slices.Contains([]string{".cols", ".fns", ".names"}, arg.Name):
			further = append(further, arg)
		}
	}
	if further != nil { // across(x, f, a) is across(x, ~ f(.x, a))
		if _, isName := given[".fns"].(*ast.Name); !isName && ast.AsCall(given[".fns"], "::") == nil {
			panic(value.Errorf("further arguments of across need one function by its name; " +
				"put them in a formula, as in ~ mean(.x, na.rm = TRUE)"))
		}
		args := append([]ast.Arg{{Value: &ast.Name{Name: ".x"}}}, further...)
		given[".fns"] = ast.NewCall("~", &ast.Call{Pos: call.Pos, Fn: given[".fns"], Args: args})
	}
	return given
}

// compute gives the column of a term, or NULL, with each group evaluated by itself.
func (t *table) compute(tm term, groups [][]int) value.Value {
	if len(groups) == 0 {
		groups = [][]int{nil}
	}
	parts := make([]value.Value, len(groups))
	for g, rows := range groups {
		v := t.evaluate(tm, rows)
		if v == value.Null && g == 0 {
			return v
		}
		parts[g] = recycled(t.c, tm.name, v, len(rows))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	place := make([]int, t.rows)
	for at, row := range slices.Concat(groups...) {
		place[row] = at
	}
	return value.TakeRows(t.c, stack(t.c, tm.name, parts), place)
}

// assign computes the arguments ... in turn, each seeing those before it, and returns their names.
func (t *table) assign(groups [][]int) (names []string) {
	for _, dot := range t.c.EachDot() {
		terms := t.terms(dot)
		columns := value.Map(terms, func(tm term) value.Value { return t.compute(tm, groups) })
		for i, tm := range terms {
			t.set(tm.name, columns[i])
			if !slices.Contains(names, tm.name) {
				names = append(names, tm.name)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(t.names, name) })
}

// assignWhole is assign with no regard for groups.
func (t *table) assignWhole() []string { return t.assign([][]int{value.Span(0, t.rows)}) }
