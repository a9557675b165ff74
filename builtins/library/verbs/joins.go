package verbs

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func joinBuiltins() []*eval.Builtin {
	const frames = "a <- data.frame(year = 2001:2002, x = 1:2)\nb <- data.frame(year = 2002:2003, y = 3:4)\n"
	declare := func(name, kept string, keepX, keepY bool) *eval.Builtin {
		return &eval.Builtin{Name: name, Params: `x, y, by = NULL, suffix = c(".x", ".y"), relationship = NULL`,
			Lacks: "copy keep na_matches multiple unmatched", Example: frames + name + `(a, b, by = "year")`,
			Doc: "Joins two data frames by the columns in by, or by all that they share, and keeps " +
				kept + ".",
			Fn: func(c *eval.Call) value.Value { return join(c, keepX, keepY) }}
	}
	return []*eval.Builtin{
		declare("left_join", "every row of x", true, false),
		declare("right_join", "every row of y", false, true),
		declare("inner_join", "the rows that match", false, false),
		declare("full_join", "every row of both", true, true),
		{
			Name:    "anti_join",
			Params:  "x, y, by = NULL",
			Lacks:   "copy na_matches",
			Fn:      filterJoin,
			Doc:     "Keeps the rows of x that have no match in y.",
			Example: frames + `anti_join(a, b, by = "year")`,
		},
		{
			Name:    "semi_join",
			Params:  "x, y, by = NULL",
			Lacks:   "copy na_matches",
			Fn:      filterJoin,
			Doc:     "Keeps the rows of x that have a match in y.",
			Example: frames + `semi_join(a, b, by = "year")`,
		},
		{
			Name:    "join_by",
			Params:  "...",
			Lazy:    true,
			Fn:      joinBy,
			Doc:     "Names the keys of a join.",
			Example: "join_by(year, land == code)",
		},
		{Name: "bind_rows", Params: "..., .id = NULL", Example: frames + "bind_rows(a, b)",
			Doc: "Stacks data frames by the names of their columns, with NA for those that one lacks. " +
				".id names a column that tells where a row came from.",
			Fn: func(c *eval.Call) value.Value { return bindRows(c, flattened(c.DotFields())) }},
		{
			Name:    "bind_cols",
			Params:  "...",
			Lacks:   ".name_repair",
			Fn:      bindCols,
			Doc:     "Sets data frames and named vectors side by side. Their names must differ.",
			Example: frames + "bind_cols(a, z = 5:6)",
		},
	}
}

func joinBy(c *eval.Call) value.Value {
	var left, right []string
	word := func(e ast.Expr) string {
		if name, ok := e.(*ast.Name); ok {
			return name.Name
		}
		if _, isCall := e.(*ast.Call); isCall || e == nil {
			panic(value.Errorf("only names and == are part of tsl's joins, as in join_by(year, land == code)"))
		}
		return strings.Join(value.AsStrings(c, c.Eval(e, nil, nil)), "")
	}
	for _, dot := range c.EachDot() {
		a, b := dot.Expr(), dot.Expr()
		if equal := ast.AsCall(a, "=="); equal != nil && len(equal.Args) == 2 {
			a, b = equal.Args[0].Value, equal.Args[1].Value
		}
		left, right = append(left, cmp.Or(dot.Name, word(a))), append(right, word(b))
	}
	return value.New(right).Named(left...)
}

// matching pairs the rows of two tables.
type matching struct {
	x, y         *table
	xKeys, yKeys []int
	keys         []value.Value // of the rows of x, and then of y
	inX, inY     [][]int       // the rows with each value of the keys
	ids          []int
}

func match(c *eval.Call) *matching {
	m := &matching{x: open(c, "x"), y: open(c, "y")}
	by := c.Strings("by")
	own := value.Names(c.Arg("by"))
	if len(by) == 0 {
		by = slices.DeleteFunc(slices.Clone(m.x.names), func(name string) bool {
			return !slices.Contains(m.y.names, name)
		})
		if len(by) == 0 {
			panic(value.Errorf("x and y share no column; name the keys in by"))
		}
		c.Notef("Joining by %s.", strings.Join(by, ", "))
	}
	for i, name := range by {
		m.yKeys = append(m.yKeys, m.y.find(name))
		if i < len(own) && own[i] != "" {
			name = own[i]
		}
		m.xKeys = append(m.xKeys, m.x.find(name))
		m.keys = append(m.keys,
			stack(c, "the key "+name, []value.Value{m.x.columns[m.xKeys[i]], m.y.columns[m.yKeys[i]]}))
	}
	ids, firsts := number(c, m.x.rows+m.y.rows, m.keys)
	m.ids = ids
	m.inX = rowsByID(ids[:m.x.rows], len(firsts))
	m.inY = rowsByID(ids[m.x.rows:], len(firsts))
	return m
}

func filterJoin(c *eval.Call) value.Value {
	m := match(c)
	unmatched := c.Name() == "anti_join"
	return m.x.take(value.Which(m.x.rows, func(row int) bool {
		return (m.inY[m.ids[row]] == nil) == unmatched
	})).frame()
}

// checkRelationship warns of rows that multiply, unless the caller has said what to expect.
func (m *matching) checkRelationship(c *eval.Call) {
	manyX, manyY := false, false
	for id, rows := range m.inX {
		manyX = manyX || len(rows) > 1 && len(m.inY[id]) > 0
		manyY = manyY || len(rows) > 0 && len(m.inY[id]) > 1
	}
	if c.Opt("relationship") == nil {
		if manyX && manyY {
			c.Warnf(`a row of each frame has several matches, so the rows multiply; ` +
				`add keys to by, or give relationship = "many-to-many"`)
		}
		return
	}
	expected := c.Choice("relationship", "one-to-one", "one-to-many", "many-to-one", "many-to-many")
	if manyX && strings.HasPrefix(expected, "one") || manyY && strings.HasSuffix(expected, "one") {
		panic(value.Errorf("a row has several matches, so the relationship is not %s; add keys to by",
			expected))
	}
}

func join(c *eval.Call, keepX, keepY bool) value.Value {
	m := match(c)
	suffix := c.Strings("suffix")
	if len(suffix) != 2 {
		panic(c.Refuse("suffix", "two texts"))
	}
	m.checkRelationship(c)
	x, y := m.x, m.y
	var xRows, yRows, keyRows []int
	for row, id := range m.ids {
		c.Reserve(len(m.inY[id])+1, 24)
		switch {
		case row < x.rows && m.inY[id] == nil && keepX:
			xRows = append(xRows, row)
			yRows = append(yRows, -1)
			keyRows = append(keyRows, row)
		case row < x.rows:
			for _, other := range m.inY[id] {
				xRows = append(xRows, row)
				yRows = append(yRows, other)
				keyRows = append(keyRows, row)
			}
		case m.inX[id] == nil && keepY:
			xRows = append(xRows, -1)
			yRows = append(yRows, row-x.rows)
			keyRows = append(keyRows, row)
		}
	}
	x.rowNames = nil
	x.take(xRows)
	y.keep(y.others(m.yKeys)).take(yRows)
	for i, at := range m.xKeys {
		x.columns[at] = value.TakeRows(c, m.keys[i], keyRows)
	}
	own := slices.Clone(x.names)
	for j, name := range y.names {
		if at := slices.Index(own, name); at >= 0 {
			if !slices.Contains(m.xKeys, at) {
				x.rename(map[int]string{at: name + suffix[0]})
			}
			name += suffix[1]
		}
		x.add(name, y.columns[j])
	}
	return x.frame()
}

// flattened opens lists of data frames, and drops NULL.
func flattened(given []value.Field) (all []value.Field) {
	for _, f := range given {
		list, ok := f.Value.(*value.List)
		if ok && !value.IsFrame(list) && !slices.ContainsFunc(list.Data,
			func(v value.Value) bool { return v != value.Null && !value.IsFrame(v) }) {
			all = append(all, flattened(value.Fields(list))...)
		} else if f.Value != value.Null {
			all = append(all, f)
		}
	}
	return all
}

func bindRows(c *eval.Call, frames []value.Field) value.Value {
	tables := value.Map(frames, func(f value.Field) *table {
		if !value.IsFrame(f.Value) && value.Names(f.Value) != nil {
			f.Value = c.Invoke("as_tibble", c.Invoke("as.list", f.Value))
		}
		return tableOf(c, "each part", f.Value)
	})
	out := &table{c: c, isTibble: true}
	if len(tables) > 0 {
		out = tables[0].blank(0)
	}
	var names, sources []string
	for i, t := range tables {
		out.rows += t.rows
		c.Reserve(t.rows, 16)
		sources = append(sources, slices.Repeat([]string{cmp.Or(frames[i].Name, strconv.Itoa(i+1))}, t.rows)...)
		names = append(names, slices.DeleteFunc(slices.Clone(t.names), func(name string) bool {
			return slices.Contains(names, name)
		})...)
	}
	if c.Opt(".id") != nil {
		out.add(c.String(".id"), value.New(sources))
	}
	for _, name := range names {
		out.add(name, stack(c, "column "+name, value.Map(tables, func(t *table) value.Value {
			if slices.Contains(t.names, name) {
				return t.column(name)
			}
			return recycled(c, name, orNA(nil), t.rows)
		})))
	}
	return out.frame()
}

func bindCols(c *eval.Call) value.Value {
	out := &table{c: c, isTibble: true}
	for i, f := range flattened(c.DotFields()) {
		if !value.IsFrame(f.Value) && f.Name != "" {
			f.Value = c.ApplyNamed(c.Builtin("tibble"), f)
		}
		switch t := tableOf(c, "a part without a name", f.Value); {
		case i == 0:
			out = t
		case t.rows != out.rows && t.rows != 1:
			panic(value.Errorf("part %d has %d rows, and the first has %d; "+
				"to match rows by a key, use left_join()", i+1, t.rows, out.rows))
		default:
			for j, name := range t.names {
				out.add(name, recycled(c, name, t.columns[j], out.rows))
			}
		}
	}
	return out.frame()
}
