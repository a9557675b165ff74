package frames

import (
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func stacking() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:   "rbind.data.frame",
		Params: "..., make.row.names = TRUE, stringsAsFactors = FALSE",
		Fn:     stack,
	}}
}

// rowsOf reads an argument of rbind. A vector or a list is one row, by position.
func rowsOf(c *eval.Call, v value.Value, width int) piece {
	if value.IsFrame(v) || value.IsMatrix(v) {
		return pieceOf(c, v, 0)
	}
	items := value.AsItems(c, v)
	if v.Kind() == value.KindList {
		p := join(c, value.Fields(v.(*value.List)), func(int) string { return "" }, 0)
		p.rowNames = nil
		if value.Names(v) == nil {
			p.names = nil
		}
		return p
	}
	if width < 0 {
		width = len(items)
	} else if width%len(items) != 0 {
		c.Warnf("a row of %d values does not fill %d columns evenly", len(items), width)
	}
	return piece{
		columns: value.New(items).Gather(value.Recycled(len(items), width)).(*value.List).Data,
		rows:    1,
	}
}

func stack(c *eval.Call) value.Value {
	args := slices.DeleteFunc(c.DotFields(), func(arg value.Field) bool { return arg.Value.Len() == 0 })
	filled := slices.DeleteFunc(slices.Clone(args), func(arg value.Field) bool {
		return value.IsFrame(arg.Value) && value.FrameRows(arg.Value) == 0
	})
	switch {
	case len(args) == 0:
		return value.Frame([]string{}, nil)
	case len(filled) == 0:
		return args[0].Value
	}
	var model value.Value
	var names []string
	width := -1
	if i := slices.IndexFunc(filled, func(arg value.Field) bool { return value.IsFrame(arg.Value) }); i >= 0 {
		model = filled[i].Value
		names = value.Names(model)
		width = model.Len()
	}
	pieces := value.Map(filled, func(arg value.Field) piece { return rowsOf(c, arg.Value, width) })
	if first := pieces[0]; model == nil {
		names = first.names
		if names == nil {
			names = syntactic(value.Map(first.columns, func(v value.Value) string {
				return value.Deparse(c, v)
			}))
		}
	}
	out := piece{names: names}
	parts := make([][]value.Value, len(names))
	for i, p := range pieces {
		out.rows += p.rows
		if len(p.columns) != len(names) {
			panic(value.Errorf("argument %d has %d columns, and the first has %d",
				i+1, len(p.columns), len(names)))
		}
		for j, name := range names {
			if k := j; p.names == nil || p.names[j] == name {
				parts[j] = append(parts[j], p.columns[k])
			} else if k = slices.Index(p.names, name); k >= 0 {
				parts[j] = append(parts[j], p.columns[k])
			} else {
				panic(value.Errorf("argument %d has no column %q%s", i+1, name, suggest.Hint(name, p.names)))
			}
		}
	}
	out.columns = value.Map(parts, func(column []value.Value) value.Value { return stackColumn(c, column) })
	if c.Bool("make.row.names") {
		out.rowNames = stackedLabels(c, filled, pieces)
	}
	if c.Bool("stringsAsFactors") {
		panic(value.Errorf("stringsAsFactors = TRUE is not part of tsl's rbind; use factor() on the columns"))
	}
	frame := out.frame()
	if model != nil {
		value.CopyAttrs(frame, model, "class")
	}
	return frame
}

// stackColumn joins the parts of a column, as the kind of thing that the first is.
func stackColumn(c *eval.Call, parts []value.Value) value.Value {
	switch first := parts[0]; {
	case value.IsMatrix(first):
		return c.Invoke("rbind", parts...)
	case value.IsFactor(first):
		parts = value.Map(parts, func(part value.Value) value.Value {
			if value.IsFactor(part) {
				return part
			}
			labels := value.New(value.AsStrings(c, part))
			_, firsts := value.Groups(c, labels)
			return coded(c, labels, labels.Gather(slices.DeleteFunc(firsts, labels.IsNA)))
		})
	case !value.HasElementClass(first):
		return value.Concat(c, value.Map(parts, func(part value.Value) value.Value {
			if value.IsFactor(part) {
				return value.New(value.Labels(part))
			}
			return part
		})...)
	}
	return value.Without(c.Invoke("c", parts...), "names")
}

// stackedLabels gives the row names of stacked pieces, or nil if they are only their numbers.
func stackedLabels(c *eval.Call, args []value.Field, pieces []piece) value.Value {
	numbered := func(p piece) bool {
		return p.rowNames == nil || value.Identical(c, p.rowNames, value.Positions(value.Span(0, p.rows)))
	}
	if !slices.ContainsFunc(args, func(arg value.Field) bool { return arg.Name != "" }) &&
		!slices.ContainsFunc(pieces, func(p piece) bool { return !numbered(p) }) {
		return nil
	}
	var labels []string
	whole := true
	for i, p := range pieces {
		own := value.Numbered(p.rows)
		tag := args[i].Name
		start := len(labels)
		if p.rowNames != nil {
			own = value.AsStrings(c, p.rowNames)
		}
		whole = whole && tag == "" && (p.rowNames == nil || p.rowNames.Kind() == value.KindInteger)
		for k, label := range own {
			switch {
			case tag != "" && p.rows == 1:
				label = tag
			case tag != "":
				label = tag + "." + label
			case numbered(p):
				label = strconv.Itoa(start + k + 1)
			}
			labels = append(labels, label)
		}
	}
	if unique := value.MakeUnique(labels, ""); !whole || !slices.Equal(unique, labels) {
		return value.New(unique)
	}
	return value.Coerce(c, value.New(labels), value.KindInteger)
}
