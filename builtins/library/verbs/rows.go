package verbs

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func rowBuiltins() []*eval.Builtin {
	const extremeParams = ".data, order_by, n = 1, with_ties = TRUE"
	return []*eval.Builtin{
		lacking(".preserve", verb("dplyr::filter", ".data, ..., .by",
			"Keeps the rows in which all conditions are TRUE. After library(dplyr) it is filter.",
			`dplyr::filter(grunfeld, firm == "IBM", year < 1938)`, filter)),
		lacking(".locale", verb("arrange", ".data, ..., .by_group = FALSE",
			"Sorts the rows by some expressions, with NA last. .by_group sorts by the groups first.",
			"head(arrange(grunfeld, year, desc(invest)))", arrange)),
		{
			Name:    "desc",
			Params:  "x",
			Doc:     "Gives numbers that sort in the opposite order, for arrange.",
			Example: `desc(c("a", "c", "b"))`,
			Fn:      descending,
		},
		lacking(".preserve", verb("slice", ".data, ..., .by",
			"Keeps rows by their positions in each group, or drops them by negative ones.",
			"slice(grunfeld, 1, .by = firm)", slice)),
		lacking("prop by", verb("slice_head", ".data, n = 1", "Keeps the first n rows of each group.",
			"slice_head(grunfeld, n = 2)", sliceEnd)),
		lacking("prop by", verb("slice_tail", ".data, n = 1", "Keeps the last n rows of each group.",
			"slice_tail(grunfeld, n = 2)", sliceEnd)),
		lacking("prop by na_rm",
			verb("slice_min", extremeParams, "Keeps the n rows of each group with the least values, in order.",
				"slice_min(grunfeld, invest, n = 2)", sliceExtreme)),
		lacking("prop by na_rm", verb("slice_max", extremeParams,
			"Keeps the n rows of each group with the greatest values, in order.",
			"slice_max(grunfeld, invest, n = 2)", sliceExtreme)),
		verb("distinct", ".data, ..., .keep_all = FALSE", "Keeps the first row for each value of some "+
			"columns, or of all.", "distinct(grunfeld, firm)", distinct),
		verb("drop_na", "data, ...", "Drops the rows with an NA in some columns, or in any.",
			"nrow(drop_na(mutate(grunfeld, l = L(invest))))", dropNA),
	}
}

func filter(c *eval.Call, t *table) value.Value {
	groups := t.split()
	dropped := make([]bool, t.rows)
	for _, dot := range c.EachDot() {
		if dot.Name != "" {
			panic(value.Errorf("a condition has no name; for a comparison write %s == %s",
				dot.Name, ast.Deparse(dot.Expr())))
		}
		for _, tm := range t.terms(dot) {
			flags, ok := t.compute(tm, groups).(*value.Logical)
			if !ok {
				panic(value.Errorf("%s is no condition: it must be TRUE or FALSE for each row", tm.name))
			}
			for row, flag := range flags.Data {
				dropped[row] = dropped[row] || flag != value.True
			}
		}
	}
	return t.take(value.Which(t.rows, func(row int) bool { return !dropped[row] })).frame()
}

func arrange(c *eval.Call, t *table) value.Value {
	var keys []value.Value
	if c.Bool(".by_group") && t.groups != nil {
		keys = value.Map(t.groups, t.column)
	}
	for _, dot := range c.EachDot() {
		for _, tm := range t.terms(dot) {
			keys = append(keys, recycled(c, tm.name, t.evaluate(tm, value.Span(0, t.rows)), t.rows))
		}
	}
	if keys != nil {
		t.take(order(c, keys))
	}
	return t.frame()
}

func descending(c *eval.Call) value.Value {
	x := value.Value(c.Vector("x"))
	if x.Kind() == value.KindCharacter {
		x = c.Invoke("factor", x)
	}
	return c.OperateUnary("-", value.Bare(x.(value.Vector)))
}

func slice(c *eval.Call, t *table) value.Value {
	var kept []int
	for _, rows := range t.split() {
		var numbers []float64
		for _, dot := range c.EachDot() {
			v := t.evaluate(termOf(dot.Name, dot.Expr(), dot.Scope()), rows)
			if !value.IsNumeric(v) || v.Kind() == value.KindLogical || dot.Name != "" {
				panic(value.Errorf("the rows must be given as positions, with no name; " +
					"for a condition use filter()"))
			}
			numbers = append(numbers, value.AsFloats(c, v)...)
		}
		for _, at := range value.Resolve(c, value.New(numbers), len(rows), nil) {
			if at >= 0 && at < len(rows) {
				kept = append(kept, rows[at])
			}
		}
	}
	return t.take(kept).frame()
}

func sliceEnd(c *eval.Call, t *table) value.Value {
	var kept []int
	for _, rows := range t.split() {
		n := min(c.Int("n"), len(rows))
		if n < 0 {
			n = max(len(rows)+n, 0)
		}
		if c.Name() == "slice_tail" {
			rows = rows[len(rows)-n:]
		}
		kept = append(kept, rows[:n]...)
	}
	return t.take(kept).frame()
}

// sliceExtreme never keeps a row whose value is NA.
func sliceExtreme(c *eval.Call, t *table) value.Value {
	if !c.Has("order_by") {
		panic(value.Errorf("order_by is missing; name the column to go by"))
	}
	groups := t.split()
	n := c.AtLeast("n", 0)
	key := t.compute(termOf("", c.Expr("order_by"), c.ScopeOf("order_by")), groups)
	if c.Name() == "slice_max" {
		key = c.Invoke("desc", key)
	}
	ids, _ := number(c, t.rows, []value.Value{key})
	rank := make([]int, t.rows)
	for place, row := range order(c, []value.Value{key}) {
		rank[row] = place
	}
	var kept []int
	for _, rows := range groups {
		rows = slices.DeleteFunc(rows, key.(value.Vector).IsNA)
		slices.SortFunc(rows, func(a, b int) int { return rank[a] - rank[b] })
		end := min(n, len(rows))
		for c.Bool("with_ties") && end > 0 && end < len(rows) && ids[rows[end]] == ids[rows[end-1]] {
			end++
		}
		kept = append(kept, rows[:end]...)
	}
	return t.take(kept).frame()
}

func distinct(c *eval.Call, t *table) value.Value {
	positions := t.others(nil)
	if names := t.assignWhole(); len(names) > 0 {
		positions = t.withGroups(value.Map(names, t.find))
	}
	_, firsts := number(c, t.rows, value.Map(t.namesAt(positions), t.column))
	if !c.Bool(".keep_all") {
		t.keep(positions)
	}
	return t.take(firsts).frame()
}

func dropNA(c *eval.Call, t *table) value.Value {
	positions := t.others(nil)
	if len(c.EachDot()) > 0 {
		positions = t.pickDots().positions
	}
	return t.take(value.Which(t.rows, func(row int) bool {
		return !slices.ContainsFunc(positions, func(at int) bool {
			return t.columns[at].(value.Vector).IsNA(row)
		})
	})).frame()
}
