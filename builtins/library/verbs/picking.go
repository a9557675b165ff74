package verbs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func pickingBuiltins() []*eval.Builtin {
	helper := func(name, params, doc, example string) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  params,
			Lazy:    true,
			Doc:     "Picks " + doc + ", within select and its kin.",
			Example: "data(denmark)\nnames(select(denmark, " + example + "))",
			Fn: func(*eval.Call) value.Value {
				panic(value.Errorf("this only works where a verb such as select() picks columns"))
			},
		}
	}
	const byText = "match, ignore.case = TRUE"
	return []*eval.Builtin{
		helper("everything", "", "all columns", "IBO, everything()"),
		helper("all_of", "x", "the columns that a vector names, which must all exist",
			`all_of(c("LRM", "LRY"))`),
		helper("any_of", "x", "those of the columns that a vector names which exist",
			`any_of(c("LRM", "GDP"))`),
		helper("where", "fn", "the columns for which a function gives TRUE", "where(is.numeric)"),
		helper("starts_with", byText, "the columns whose names start with a text", `starts_with("L")`),
		helper("ends_with", byText, "the columns whose names end with a text", `ends_with("Y")`),
		helper("contains", byText, "the columns whose names hold a text", `contains("R")`),
		helper("matches", byText, "the columns whose names match a regular expression", `matches("^.R")`),
	}
}

// picked are some columns, and the new names of any of them.
type picked struct {
	positions []int
	renamed   map[int]string
}

// item is one argument of a selection.
type item struct {
	name  string
	code  ast.Expr
	scope value.Scope
}

func (t *table) pickArg(param string) []int {
	return t.pick(t.c.Expr(param), t.c.ScopeOf(param)).positions
}

func (t *table) pick(code ast.Expr, scope value.Scope) picked {
	refuseInjection(code)
	return t.pickAll([]item{{"", code, scope}})
}

func (t *table) pickDots() picked {
	var items []item
	for _, dot := range t.c.EachDot() {
		if !dot.Empty() {
			refuseInjection(dot.Expr())
			items = append(items, item{dot.Name, dot.Expr(), dot.Scope()})
		}
	}
	return t.pickAll(items)
}

// pickAll joins selections. One with a minus takes columns away: from all, if it comes first.
func (t *table) pickAll(items []item) picked {
	p := picked{renamed: map[int]string{}}
	for i, it := range items {
		if minus := ast.AsCall(it.code, "-"); minus != nil && len(minus.Args) == 1 {
			if i == 0 {
				p.positions = t.others(nil)
			}
			p.positions = without(p.positions, t.pickOne(minus.Args[0].Value, it.scope).positions)
			continue
		}
		next := t.pickOne(it.code, it.scope)
		p.positions = append(p.positions, without(next.positions, p.positions)...)
		maps.Copy(p.renamed, next.renamed)
		for k, at := range next.positions {
			if it.name != "" && len(next.positions) > 1 {
				p.renamed[at] = fmt.Sprint(it.name, k+1)
			} else if it.name != "" {
				p.renamed[at] = it.name
			}
		}
	}
	return p
}

func without(positions, dropped []int) []int {
	return slices.DeleteFunc(slices.Clone(positions), func(at int) bool { return slices.Contains(dropped, at) })
}

func (t *table) pickOne(code ast.Expr, scope value.Scope) picked {
	if name, ok := code.(*ast.Name); ok {
		if v := t.c.Lookup(name.Name, scope); slices.Contains(t.names, name.Name) ||
			v == nil || v.Kind() == value.KindFunction {
			return picked{positions: []int{t.find(name.Name)}}
		}
	}
	call, _ := code.(*ast.Call)
	operand := func(i int) []int { return t.pickAll([]item{{"", call.Args[i].Value, scope}}).positions }
	switch op := calleeOf(code); {
	case op == "c" || op == "(" || op == "-" && len(call.Args) == 1:
		if op == "-" {
			return t.pickAll([]item{{"", code, scope}})
		}
		return t.pickAll(value.Map(call.Args, func(a ast.Arg) item { return item{a.Name, a.Value, scope} }))
	case op == "!" && len(call.Args) == 1:
		return picked{positions: t.others(operand(0))}
	case op == "|" && len(call.Args) == 2:
		return picked{positions: append(operand(0), without(operand(1), operand(0))...)}
	case op == "&" && len(call.Args) == 2:
		return picked{positions: without(operand(0), t.others(operand(1)))}
	case op == ":" && len(call.Args) == 2:
		return picked{positions: between(operand(0), operand(1))}
	case op == "everything":
		return picked{positions: t.others(nil)}
	case slices.Contains([]string{
		"all_of", "any_of", "where", "starts_with", "ends_with", "contains", "matches",
	}, op):
		if len(call.Args) == 0 {
			panic(value.Errorf("%s needs an argument", op))
		}
		return t.pickByHelper(op, value.Map(call.Args, func(a ast.Arg) value.Field {
			return value.F(a.Name, t.c.Eval(a.Value, nil, scope))
		}))
	}
	return t.pickByValue(t.c.Eval(code, nil, scope), true)
}

func between(from, to []int) []int {
	if len(from) != 1 || len(to) != 1 {
		panic(value.Errorf("each side of : must be one column; to drop a range write -(a:b)"))
	}
	span := value.Span(min(from[0], to[0]), max(from[0], to[0])+1)
	if from[0] > to[0] {
		slices.Reverse(span)
	}
	return span
}

// pickByValue reads names or positions. Unless strict, it passes over those that do not exist.
func (t *table) pickByValue(v value.Value, strict bool) picked {
	p := picked{renamed: map[int]string{}}
	if v != value.Null && v.Kind() != value.KindCharacter &&
		(!value.IsNumeric(v) || v.Kind() == value.KindLogical) {
		panic(value.Errorf("columns are picked by names or positions, not by %s", value.Describe(v)))
	}
	for i, text := range value.AsStrings(t.c, v) {
		at := slices.Index(t.names, text)
		if v.Kind() != value.KindCharacter {
			at = slices.Index(value.Numbered(len(t.names)), text)
		}
		if at < 0 && strict {
			at = t.find(text)
		}
		if at >= 0 && !slices.Contains(p.positions, at) {
			p.positions = append(p.positions, at)
			if value.Names(v) != nil && value.Names(v)[i] != "" {
				p.renamed[at] = value.Names(v)[i]
			}
		}
	}
	return p
}

func (t *table) pickByHelper(helper string, given []value.Field) (p picked) {
	c, first := t.c, given[0].Value
	ignoreCase := len(given) < 2 || !slices.Contains(value.AsBools(c, given[1].Value), value.False)
	if len(given) > 2 || len(given) == 2 &&
		(given[1].Value.Kind() != value.KindLogical || given[1].Name != "" && given[1].Name != "ignore.case") {
		panic(value.Errorf("%s takes one argument, and perhaps ignore.case; join several texts with c()",
			helper))
	}
	switch helper {
	case "all_of", "any_of":
		return t.pickByValue(first, helper == "all_of")
	case "where":
		test := functionOf("where", first)
		p.positions = value.Which(len(t.names), func(at int) bool {
			return slices.Equal(value.AsBools(c, c.Apply(test, t.columns[at])), []value.Bool{value.True})
		})
		return p
	}
	test := map[string]func(string, string) bool{
		"starts_with": strings.HasPrefix,
		"ends_with":   strings.HasSuffix,
		"contains":    strings.Contains,
	}[helper]
	for _, text := range value.AsStrings(c, first) {
		found := value.Which(len(t.names), func(at int) bool {
			switch {
			case helper == "matches":
				return value.AsBools(c, c.Invoke("grepl", value.Str(text),
					value.Str(t.names[at]), value.Flag(ignoreCase)))[0] == value.True
			case ignoreCase:
				return test(strings.ToLower(t.names[at]), strings.ToLower(text))
			}
			return test(t.names[at], text)
		})
		p.positions = append(p.positions, without(found, p.positions)...)
	}
	return p
}
