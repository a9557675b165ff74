package verbs

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func pivotBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		lacking("names_sep names_pattern names_transform names_ptypes values_transform values_ptypes "+
			"names_repair",
			verb("pivot_longer", `data, cols, names_to = "name", names_prefix = NULL, values_to = "value", `+
				`values_drop_na = FALSE`,
				"Stacks some columns into one of names and one of values.",
				`head(pivot_longer(grunfeld, c(invest, capital), values_to = "amount"))`, longer)),
		lacking("names_sep names_glue names_sort values_fn names_repair",
			verb("pivot_wider", `data, id_cols, names_from, names_prefix = "", values_from, values_fill = NULL`,
				"Spreads values to a column for each name. "+
					"By default they are in the columns name and value, and all others identify a row.",
				"pivot_wider(grunfeld, id_cols = year, names_from = firm, values_from = invest)[1:3, 1:4]",
				wider)),
	}
}

func longer(c *eval.Call, t *table) value.Value {
	var positions []int
	if c.Has("cols") {
		positions = t.pickArg("cols")
	}
	if len(positions) == 0 {
		panic(value.Errorf("cols must pick at least one column"))
	}
	names := value.Value(value.New(t.namesAt(positions)))
	if c.Opt("names_prefix") != nil {
		names = c.Invoke("sub", value.Str("^"+c.String("names_prefix")), value.Str(""), names)
	}
	values := stack(c, "the stacked column", value.Map(t.namesAt(positions), t.column))
	c.Reserve(values.Len(), 24)
	dropNA := c.Bool("values_drop_na")
	var rows, columns, cells []int
	for row := range t.rows {
		for j := range positions {
			if cell := j*t.rows + row; !dropNA || !values.(value.Vector).IsNA(cell) {
				rows = append(rows, row)
				columns = append(columns, j)
				cells = append(cells, cell)
			}
		}
	}
	t.isTibble, t.rowNames = true, nil
	t.keep(t.others(positions)).take(rows)
	t.add(c.String("names_to"), value.TakeRows(c, names, columns))
	t.add(c.String("values_to"), value.TakeRows(c, values, cells))
	return t.frame()
}

// pickOr reads an argument that picks at least one column, and by default the one of a name.
func (t *table) pickOr(param, usual string) []int {
	if !t.c.Has(param) {
		return []int{t.find(usual)}
	}
	positions := t.pickArg(param)
	if len(positions) == 0 {
		panic(value.Errorf("%s must pick at least one column", param))
	}
	return positions
}

func wider(c *eval.Call, t *table) value.Value {
	naming := t.pickOr("names_from", "name")
	valued := t.pickOr("values_from", "value")
	identifying := t.others(nil)
	if c.Has("id_cols") {
		identifying = t.pickArg("id_cols")
	}
	identifying = without(identifying, slices.Concat(naming, valued))
	keys := value.Map(t.namesAt(naming), t.column)
	rowIDs, firstOfRow := number(c, t.rows, value.Map(t.namesAt(identifying), t.column))
	columnIDs, firstOfColumn := number(c, t.rows, keys)

	n := len(firstOfRow)
	c.Reserve(n*len(firstOfColumn), 8)
	from := slices.Repeat([]int{t.rows}, n*len(firstOfColumn)) // the row after the last holds the filling
	for row := range t.rows {
		cell := columnIDs[row]*n + rowIDs[row]
		if from[cell] < t.rows {
			panic(value.Errorf("rows %d and %d belong in the same cell; "+
				"add a column to id_cols, or summarise() them first", from[cell]+1, row+1))
		}
		from[cell] = row
	}
	out := t.blank(n)
	out.isTibble = true
	for _, at := range identifying {
		out.add(t.names[at], value.TakeRows(c, t.columns[at], firstOfRow))
	}
	words := value.Map(keys, func(key value.Value) []string {
		return value.AsStrings(c, c.Invoke("paste0", value.TakeRows(c, key, firstOfColumn)))
	})
	for _, at := range valued {
		filling := recycled(c, "values_fill", orNA(c.Opt("values_fill")), 1)
		values := stack(c, t.names[at]+" with values_fill", []value.Value{t.columns[at], filling})
		for j := range firstOfColumn {
			name := c.String("names_prefix") +
				strings.Join(value.Map(words, func(w []string) string { return w[j] }), "_")
			if len(valued) > 1 {
				name = t.names[at] + "_" + name
			}
			out.add(name, value.TakeRows(c, values, from[j*n:(j+1)*n]))
		}
	}
	return out.frame()
}
