package verbs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func columnBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		verb("select", ".data, ...",
			"Keeps some columns. They are picked by name, text, position, a range a:b, c(), -, !, & and |, "+
				"or by helpers such as starts_with; new = old renames one.",
			"head(select(grunfeld, firm, i = invest))", selectColumns),
		verb("rename", ".data, ...", "Renames columns, as in new = old.",
			"names(rename(grunfeld, i = invest))", rename),
		verb("rename_with", ".data, .fn, .cols", "Renames some columns, or all, by a function of their names.",
			"names(rename_with(grunfeld, toupper))", renameWith),
		verb("clean_names", "dat", "Writes the names in lower case, with _ between their words and no "+
			"accents, as the package janitor does.",
			`names(clean_names(rename(grunfeld, "Invest (%)" = invest)))`, cleanNames),
		verb("relocate", ".data, ..., .before, .after",
			"Moves columns to the front, or before or after another.",
			"names(relocate(grunfeld, firm, year))", relocate),
		lacking("name", verb("pull", ".data, var", "Gives one column as a vector; by default the last.",
			"head(pull(grunfeld, invest))", pull)),
		verb("fill", `data, ..., .direction = c("down", "up", "downup", "updown")`,
			"Replaces NA by the value above or below it, within each group.",
			"fill(data.frame(x = c(1, NA, 3)), x)", fill),
		{
			Name:    "tibble",
			Params:  "...",
			Lacks:   ".rows .name_repair",
			Lazy:    true,
			Fn:      tibble,
			Doc:     "Makes a tibble of columns, each of which sees those before it.",
			Example: "tibble(a = 1:3, b = 2 * a)",
		},
		{
			Name:   "as_tibble",
			Params: "x, rownames = NULL",
			Lacks:  ".rows .name_repair",
			Fn:     asTibble,
			Doc: "Makes a tibble of a data frame, a matrix or a list. " +
				"It has no row names, but rownames can name a first column for them.",
			Example: "as_tibble(cbind(a = 1:2, b = 3:4))",
		},
		verb("rownames_to_column", `.data, var = "rowname"`, "Makes a first column of the row names.",
			"head(rownames_to_column(grunfeld))", rowNamesToColumn),
		{
			Name:    "glimpse",
			Params:  "x",
			Lacks:   "width",
			Doc:     "Prints as str does, and returns x invisibly.",
			Example: "glimpse(data.frame(a = 1:3))",
			Fn: func(c *eval.Call) value.Value {
				c.Invoke("str", c.Arg("x"))
				return c.Invisible(c.Arg("x"))
			},
		},
	}
}

// withGroups puts the grouping columns that are not among some positions before them.
func (t *table) withGroups(positions []int) []int {
	return append(without(value.Map(t.groups, t.find), positions), positions...)
}

func (t *table) rename(renamed map[int]string) *table {
	for g, at := range value.Map(t.groups, t.find) {
		t.groups[g] = cmp.Or(renamed[at], t.groups[g])
	}
	for at, name := range renamed {
		t.names[at] = name
	}
	return t
}

func selectColumns(_ *eval.Call, t *table) value.Value {
	p := t.pickDots()
	positions := t.withGroups(p.positions)
	return t.rename(p.renamed).keep(positions).frame()
}

func rename(_ *eval.Call, t *table) value.Value {
	p := t.pickDots()
	if len(p.renamed) < len(p.positions) {
		panic(value.Errorf("each column needs its new name, as in rename(x, new = old)"))
	}
	return t.rename(p.renamed).frame()
}

func renameWith(c *eval.Call, t *table) value.Value {
	positions := t.others(nil)
	if c.Has(".cols") {
		positions = t.pickArg(".cols")
	}
	names, ok := c.Apply(functionOf(".fn", c.Arg(".fn")), value.New(t.namesAt(positions))).(*value.Character)
	if !ok || names.Len() != len(positions) {
		panic(c.Refuse(".fn", "a function that gives one text for each name"))
	}
	renamed := map[int]string{}
	for i, at := range positions {
		renamed[at] = names.Data[i]
	}
	return t.rename(renamed).frame()
}

func relocate(c *eval.Call, t *table) value.Value {
	p, place := t.pickDots(), 0
	switch {
	case c.Has(".before") && c.Has(".after"):
		panic(value.Errorf("give .before or .after, not both"))
	case c.Has(".before"):
		place = slices.Min(append(t.pickArg(".before"), len(t.names)))
	case c.Has(".after"):
		place = slices.Max(append(t.pickArg(".after"), -1)) + 1
	}
	all := t.others(nil)
	return t.rename(p.renamed).keep(slices.Concat(without(all[:place], p.positions),
		p.positions, without(all[place:], p.positions))).frame()
}

func pull(c *eval.Call, t *table) value.Value {
	positions := t.others(nil)[max(len(t.names)-1, 0):]
	if minus := ast.AsCall(c.Expr("var"), "-"); c.Has("var") && minus != nil { // it counts from the last
		positions = value.Map(t.pick(minus.Args[0].Value, c.ScopeOf("var")).positions, func(at int) int {
			return len(t.names) - 1 - at
		})
	} else if c.Has("var") {
		positions = t.pickArg("var")
	}
	if len(positions) != 1 {
		panic(value.Errorf("var must pick one column, not %d", len(positions)))
	}
	return t.columns[positions[0]]
}

func fill(c *eval.Call, t *table) value.Value {
	direction := c.Choice(".direction")
	groups := t.split()
	for _, at := range t.pickDots().positions {
		column := t.columns[at].(value.Vector)
		from := value.Span(0, t.rows)
		for _, rows := range groups {
			rows = slices.Clone(rows)
			if strings.HasPrefix(direction, "up") {
				slices.Reverse(rows)
			}
			carry(column, rows, from)
			if direction == "downup" || direction == "updown" {
				slices.Reverse(rows)
				carry(column, rows, from)
			}
		}
		t.columns[at] = value.TakeRows(c, column, from)
	}
	return t.frame()
}

// carry points each missing row to the row from which the one before it takes its value.
func carry(column value.Vector, rows, from []int) {
	for i := 1; i < len(rows); i++ {
		if column.IsNA(from[rows[i]]) {
			from[rows[i]] = from[rows[i-1]]
		}
	}
}

func tibble(c *eval.Call) value.Value {
	t := &table{c: c, isTibble: true, rows: 1}
	for _, dot := range c.EachDot() {
		tm := termOf(dot.Name, dot.Expr(), dot.Scope())
		v := t.evaluate(tm, value.Span(0, t.rows))
		fields := []value.Field{value.F(tm.name, v)}
		if value.IsFrame(v) && dot.Name == "" {
			fields = value.Fields(v.(*value.List))
		}
		for _, f := range fields {
			if f.Value == value.Null {
				continue
			}
			if t.rows == 1 {
				t.take(make([]int, f.Value.Len()))
			}
			t.add(f.Name, recycled(c, f.Name, f.Value, t.rows))
		}
	}
	if len(t.names) == 0 {
		t.rows = 0
	}
	return t.frame()
}

func asTibble(c *eval.Call) value.Value {
	if c.Opt("rownames") != nil {
		frame := c.Invoke("as.data.frame", c.Arg("x"))
		return c.Invoke("as_tibble", c.Invoke("rownames_to_column", frame, value.Str(c.String("rownames"))))
	}
	x := c.Arg("x")
	switch {
	case value.IsFrame(x):
	case x.Kind() == value.KindList:
		return c.ApplyNamed(c.Builtin("tibble"), value.Fields(x.(*value.List))...)
	case value.IsMatrix(x):
		x = c.Invoke("as.data.frame", x)
	default:
		x = value.FrameOf(value.F("value", recycled(c, "x", x, x.Len())))
	}
	t := tableOf(c, "x", value.WithAttr(x, "class", value.Strs("data.frame")))
	t.isTibble = true
	return t.frame()
}

func rowNamesToColumn(c *eval.Call, t *table) value.Value {
	t.names = slices.Insert(t.names, 0, c.String("var"))
	t.columns = slices.Insert(t.columns, 0, value.Value(value.New(value.RowNames(c.Arg(".data")))))
	t.rowNames = nil
	return t.frame()
}
