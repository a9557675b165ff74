package verbs

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func groupBuiltins() []*eval.Builtin {
	summary := verb("summarise", ".data, ..., .by, .groups = NULL",
		"Gives one row for each group. Each expression gives one value, and sees "+
			`those before it. The last grouping column stops being one, unless .groups is "drop" or "keep".`,
		"summarise(grunfeld, years = n(), mean = mean(invest), .by = firm)", summarise)
	const inVerb = "data(grunfeld)\nhead(mutate(grunfeld, "
	return []*eval.Builtin{
		lacking(".keep .before .after", verb("mutate", ".data, ..., .by",
			"Adds or changes columns; NULL removes one. Each expression sees the "+
				"columns, new ones included, and runs once for each group.",
			"head(mutate(grunfeld, growth = d(log(invest)), .by = firm))", mutate)),
		verb("transmute", ".data, ...", "Is mutate, but keeps only the new columns and the groups.",
			"head(transmute(grunfeld, i = log(invest)))", transmute),
		summary, summary.Alias("summarize"),
		lacking(".drop", verb("group_by", ".data, ..., .add = FALSE",
			"Groups the rows by some columns or expressions, for the verbs that follow.",
			"summarise(group_by(grunfeld, firm), mean = mean(invest))", groupBy)),
		verb("ungroup", "x", "Removes the groups.", "class(ungroup(group_by(grunfeld, firm)))",
			func(_ *eval.Call, t *table) value.Value {
				t.groups = nil
				return t.frame()
			}),
		lacking("wt .drop", verb("count", `x, ..., sort = FALSE, name = "n"`,
			"Counts the rows for each value of some columns or expressions.",
			"count(grunfeld, big = invest > 100)", count)),
		{
			Name:    "n",
			Doc:     "Gives the number of rows of the group, within a verb.",
			Example: inVerb + "years = n(), .by = firm))",
			Fn:      func(c *eval.Call) value.Value { return value.Int(groupSize(c)) },
		},
		{
			Name:    "row_number",
			Lacks:   "x",
			Doc:     "Numbers the rows of the group, within a verb.",
			Example: inVerb + "t = row_number(), .by = firm))",
			Fn:      func(c *eval.Call) value.Value { return value.Positions(value.Span(0, groupSize(c))) },
		},
		{
			Name:    "across",
			Params:  ".cols, .fns, .names = NULL",
			Lazy:    true,
			Example: inVerb + `across(c(invest, value), log, .names = "log_{.col}")))`,
			Doc: "Applies a function, or a list of them, to several columns. " +
				"It must be a whole argument of a verb such as mutate or summarise.",
			Fn: func(*eval.Call) value.Value {
				panic(value.Errorf("this only works as a whole argument of a verb such as mutate() or " +
					"summarise()"))
			},
		},
		{Name: "[[." + pronounClass, Params: "x, i", Fn: pronounColumn},
		{Name: "$." + pronounClass, Params: "x, i", Fn: pronounColumn},
	}
}

func mutate(_ *eval.Call, t *table) value.Value {
	t.assign(t.split())
	return t.frame()
}

func transmute(_ *eval.Call, t *table) value.Value {
	return t.keep(t.withGroups(value.Map(t.assign(t.split()), t.find))).frame()
}

// heads is a table with a row for each group, and the columns that tell them apart.
func (t *table) heads(groups [][]int) *table {
	out := t.blank(len(groups))
	for _, name := range t.keys() {
		out.add(name,
			value.TakeRows(t.c, t.column(name), value.Map(groups, func(rows []int) int { return rows[0] })))
	}
	return out
}

func summarise(c *eval.Call, t *table) value.Value {
	groups := t.split()
	out := t.heads(groups)
	for _, dot := range c.EachDot() {
		terms := t.terms(dot)
		columns := value.Map(terms, func(tm term) value.Value { return t.summary(tm, groups, out) })
		for i, tm := range terms {
			out.set(tm.name, columns[i])
		}
	}
	kept := "drop_last"
	if c.Opt(".groups") != nil {
		kept = c.Choice(".groups", "drop_last", "drop", "keep")
	}
	switch kept {
	case "drop":
		out.groups = nil
	case "drop_last":
		out.groups = t.groups[:max(len(t.groups)-1, 0)]
	}
	return out.frame()
}

// summary gives a term's one value for each group. It sees the
// summaries so far in place of the columns of their names.
func (t *table) summary(tm term, groups [][]int, out *table) value.Value {
	parts := make([]value.Value, len(groups))
	for g, rows := range groups {
		var own []value.Field
		for j := len(t.keys()); j < len(out.names); j++ {
			if name := out.names[j]; name == tm.input || strings.Contains(tm.text, name) ||
				strings.Contains(tm.text, ".data") {
				own = append(own, value.F(name, value.TakeRows(t.c, out.columns[j], []int{g})))
			}
		}
		v := t.evaluate(tm, rows, own...)
		if v.Len() != 1 {
			panic(value.Errorf("%s has %d values, but a summary has one; "+
				"give each its own column, or use mutate()", tm.name, v.Len()))
		}
		parts[g] = recycled(t.c, tm.name, v, 1)
	}
	return stack(t.c, tm.name, parts)
}

// regroup adds the arguments ... to some groups.
func (t *table) regroup(kept []string) {
	added := slices.DeleteFunc(t.assignWhole(), func(name string) bool { return slices.Contains(kept, name) })
	t.groups = slices.Concat(kept, added)
}

func groupBy(c *eval.Call, t *table) value.Value {
	if !c.Bool(".add") {
		t.groups = nil
	}
	t.regroup(t.groups)
	t.isTibble = true
	return t.frame()
}

func count(c *eval.Call, t *table) value.Value {
	before := t.groups
	t.regroup(before)
	groups := t.split()
	out := t.heads(groups)
	out.groups = before
	out.add(c.String("name"), value.Ints(value.Map(groups, func(rows []int) int { return len(rows) })...))
	if c.Bool("sort") {
		rows := value.Span(0, len(groups))
		slices.SortStableFunc(rows, func(a, b int) int { return len(groups[b]) - len(groups[a]) })
		out.take(rows)
	}
	return out.frame()
}
