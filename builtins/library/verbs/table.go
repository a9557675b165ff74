package verbs

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// table is a data frame being changed. It shares its columns with the one that it came from.
type table struct {
	c        *eval.Call
	names    []string
	columns  []value.Value
	rows     int
	rowNames *value.Character // nil if the rows only have numbers
	isTibble bool
	groups   []string // the columns of group_by
	by       []string // those of .by, which last for one verb
}

func open(c *eval.Call, param string) *table {
	t := tableOf(c, param, c.Arg(param))
	if c.Declares(".by") && c.Has(".by") {
		if t.groups != nil {
			panic(value.Errorf("the data are grouped already; leave out .by, or ungroup() them"))
		}
		t.by = t.namesAt(t.pickArg(".by"))
	}
	return t
}

func tableOf(c *eval.Call, what string, x value.Value) *table {
	if !value.IsFrame(x) {
		panic(value.Errorf("%s must be a data frame, not %s; convert it with as.data.frame()",
			what, value.Describe(x)))
	}
	t := &table{
		c:       c,
		names:   slices.Clone(value.Names(x)),
		columns: slices.Clone(x.(*value.List).Data),
		rows:    value.FrameRows(x),
	}
	if len(t.names) != len(t.columns) || slices.ContainsFunc(t.columns,
		func(v value.Value) bool { return !value.IsAtomic(v) || rowsOf(v) != t.rows }) {
		panic(value.Errorf("each column of %s must be a named vector with a value for each row; "+
			"list columns are not part of tsl", what))
	}
	t.isTibble = value.Inherits(x, "tbl_df")
	t.rowNames, _ = value.GetAttr(x, "row.names").(*value.Character)
	if value.Inherits(x, "grouped_df") {
		groups, ok := value.GetAttr(x, "groups").(*value.Character)
		if !ok || slices.ContainsFunc(groups.Data,
			func(name string) bool { return !slices.Contains(t.names, name) }) {
			panic(value.Errorf("%s has lost its groups; apply as_tibble() and group_by() again", what))
		}
		t.groups = slices.Clone(groups.Data)
	}
	return t
}

func rowsOf(v value.Value) int {
	rows, _ := value.Shape(v)
	return rows
}

// blank is a table of the same class, with so many rows and no columns.
func (t *table) blank(rows int) *table {
	return &table{c: t.c, rows: rows, isTibble: t.isTibble, groups: t.groups}
}

func (t *table) frame() value.Value {
	seen := map[string]bool{}
	for _, name := range t.names {
		if seen[name] {
			panic(value.Errorf("two columns would be named %s; rename one", name))
		}
		seen[name] = true
	}
	frame := value.Frame(t.names, t.columns).With("row.names", value.AutoRowNames(t.rows))
	groups := slices.DeleteFunc(slices.Clone(t.groups), func(name string) bool { return !seen[name] })
	switch {
	case len(groups) > 0:
		return frame.Classed("grouped_df", "tbl_df", "tbl", "data.frame").With("groups", value.New(groups))
	case t.isTibble:
		return frame.Classed("tbl_df", "tbl", "data.frame")
	case t.rowNames != nil:
		return frame.With("row.names", t.rowNames)
	}
	return frame
}

func (t *table) find(name string) int {
	at := slices.Index(t.names, name)
	if at < 0 {
		panic(value.Errorf("there is no column %q%s", name, suggest.Hint(name, t.names)))
	}
	return at
}

func (t *table) column(name string) value.Value { return t.columns[t.find(name)] }

func (t *table) namesAt(positions []int) []string {
	return value.Map(positions, func(at int) string { return t.names[at] })
}

// others lists the positions that are not among some.
func (t *table) others(positions []int) []int {
	return value.Which(len(t.names), func(at int) bool { return !slices.Contains(positions, at) })
}

func (t *table) add(name string, column value.Value) {
	t.names = append(t.names, name)
	t.columns = append(t.columns, column)
}

// set replaces or adds a column. NULL removes it.
func (t *table) set(name string, column value.Value) {
	switch at := slices.Index(t.names, name); {
	case column == value.Null && at >= 0:
		t.names = slices.Delete(t.names, at, at+1)
		t.columns = slices.Delete(t.columns, at, at+1)
	case column == value.Null:
	case at >= 0:
		t.columns[at] = column
	default:
		t.add(name, column)
	}
}

// keep keeps some columns, in that order.
func (t *table) keep(positions []int) *table {
	t.names = t.namesAt(positions)
	t.columns = value.Map(positions, func(at int) value.Value { return t.columns[at] })
	return t
}

// take keeps some rows, in that order. Row -1 is missing.
func (t *table) take(rows []int) *table {
	for j, column := range t.columns {
		t.columns[j] = value.TakeRows(t.c, column, rows)
	}
	t.rows = len(rows)
	if t.rowNames != nil && !slices.Contains(rows, -1) {
		t.rowNames = value.New(value.MakeUnique(value.Map(rows, func(row int) string {
			return t.rowNames.Data[row]
		}), "."))
	} else {
		t.rowNames = nil
	}
	return t
}

// keys are the columns that the rows are grouped by.
func (t *table) keys() []string { return slices.Concat(t.groups, t.by) }

// split lists the rows of each group: sorted under group_by, and else as they first appear.
func (t *table) split() [][]int {
	if len(t.keys()) == 0 {
		return [][]int{value.Span(0, t.rows)}
	}
	keys := value.Map(t.keys(), t.column)
	ids, firsts := number(t.c, t.rows, keys)
	groups := rowsByID(ids, len(firsts))
	if t.groups == nil {
		return groups
	}
	keys = value.Map(keys, func(key value.Value) value.Value { return value.TakeRows(t.c, key, firsts) })
	return value.Map(order(t.c, keys), func(id int) []int { return groups[id] })
}

// rowsByID lists the rows that have each number, or nil for none.
func rowsByID(ids []int, count int) [][]int {
	sizes := make([]int, count)
	for _, id := range ids {
		sizes[id]++
	}
	groups, room := make([][]int, count), make([]int, len(ids))
	for id, size := range sizes {
		if size > 0 {
			groups[id], room = room[:0:size], room[size:]
		}
	}
	for row, id := range ids {
		groups[id] = append(groups[id], row)
	}
	return groups
}

// number numbers the distinct rows of some keys as they first appear, and gives the first row of each.
func number(c *eval.Call, rows int, keys []value.Value) (ids, firsts []int) {
	c.Reserve(rows, 48)
	if len(keys) == 0 {
		return make([]int, rows), value.Span(0, min(rows, 1))
	}
	for k, key := range keys {
		if key.Len() != rows {
			panic(value.Errorf("a key must be one column with a value for each row"))
		}
		own, ownFirsts := value.Groups(c, value.Bare(key.(value.Vector)))
		if k == 0 {
			ids, firsts = own, ownFirsts
			continue
		}
		seen := map[[2]int]int{}
		firsts = nil
		for row := range rows {
			value.Step(c, 0)
			pair := [2]int{ids[row], own[row]}
			id, known := seen[pair]
			if !known {
				id = len(firsts)
				firsts = append(firsts, row)
				seen[pair] = id
			}
			ids[row] = id
		}
	}
	return ids, firsts
}

// order sorts rows by some keys, with NA last.
func order(c *eval.Call, keys []value.Value) []int {
	return value.Map(value.AsInts(c, c.Invoke("order", keys...)), func(row int32) int { return int(row) - 1 })
}

// sortOf says what may share a column with v. It is empty for bare NAs, which fit any.
func sortOf(v value.Value) string {
	flags, isLogical := v.(*value.Logical)
	switch {
	case isLogical &&
		!slices.ContainsFunc(flags.Data, func(flag value.Bool) bool { return flag != value.NABool }):
		return ""
	case v.Kind() == value.KindCharacter || value.IsFactor(v):
		return "text"
	case value.HasElementClass(v):
		return value.OldClass(v)[0] + " values"
	}
	return "numbers"
}

// stack joins vectors end to end, but never makes text of numbers. what names them for an error.
func stack(c *eval.Call, what string, parts []value.Value) value.Value {
	var model value.Value
	anyText := false
	for _, part := range parts {
		if !value.IsAtomic(part) || part == value.Null || rowsOf(part) != part.Len() {
			panic(value.Errorf("%s must be a vector, not %s", what, value.Describe(part)))
		}
		anyText = anyText || part.Kind() == value.KindCharacter
		switch sort := sortOf(part); {
		case sort == "":
		case model == nil:
			model = part
		case sort != sortOf(model):
			panic(value.Errorf("%s mixes %s and %s; convert one, as with as.numeric() or as.character()",
				what, sortOf(model), sort))
		}
	}
	if len(parts) == 0 {
		return value.New([]value.Bool{})
	}
	alike := value.Map(parts, func(part value.Value) value.Value {
		if model != nil && sortOf(part) == "" {
			part = value.TakeRows(c, plain(model), slices.Repeat([]int{-1}, part.Len()))
		}
		if anyText && value.IsFactor(part) {
			return value.New(value.AsStrings(c, part))
		}
		return plain(part)
	})
	if len(alike) == 1 {
		return alike[0]
	}
	return c.Invoke("c", alike...)
}

// plain drops names, a single column's shape, and the time of a series.
func plain(v value.Value) value.Value {
	if len(v.Attrs()) == 0 {
		return v
	}
	if value.HasElementClass(v) {
		return value.Without(v, "names", "dim", "dimnames")
	}
	return value.Bare(v.(value.Vector))
}

// recycled repeats a single value n times, and refuses any other length.
func recycled(c *eval.Call, what string, v value.Value, n int) value.Value {
	switch {
	case v.Kind() == value.KindFunction:
		panic(value.Errorf("%s is a function, and no column or variable; check the name", what))
	case !value.IsAtomic(v) || v == value.Null || rowsOf(v) != v.Len():
		panic(value.Errorf("%s must be one column, not %s; lists and matrices cannot be columns here",
			what, value.Describe(v)))
	case v.Len() == n:
		return plain(v)
	case v.Len() != 1:
		panic(value.Errorf("%s has %d values, but needs 1 or %d; "+
			"L() and d() keep the length, where diff() does not", what, v.Len(), n))
	}
	return value.TakeRows(c, plain(v), make([]int, n))
}
