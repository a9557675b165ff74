package frames

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func joining() []*eval.Builtin {
	return []*eval.Builtin{{Name: "merge", Generic: true, Fn: merge, Lacks: "no.dups incomparables",
		Params: `x, y, by = intersect(names(as.data.frame(x)), names(as.data.frame(y))), by.x = by, ` +
			`by.y = by, all = FALSE, all.x = all, all.y = all, sort = TRUE, suffixes = c(".x", ".y")`,
		Doc:     "Joins two data frames on their common columns, or zoo and xts series on their time.",
		Example: "merge(data.frame(t = 1:3, a = 4:6), data.frame(t = 2:4, b = 7:9), all = TRUE)"}}
}

// A side is one of the frames of a join.
type side struct {
	frame *value.List
	keys  []int // columns
	rows  int
}

func sideOf(c *eval.Call, name string) side {
	frame := c.Invoke("as.data.frame", c.Arg(name)).(*value.List)
	by := c.Arg("by." + name)
	s := side{frame: frame, rows: value.FrameRows(frame)}
	if by.Len() == 1 && slices.Contains([]string{"row.names", "0"}, value.AsStrings(c, by)[0]) {
		s.frame = value.Frame(append([]string{"Row.names"}, value.Names(frame)...),
			append([]value.Value{value.New(value.RowNames(frame))}, frame.Data...))
		s.keys = []int{0}
		return s
	}
	s.keys = value.Resolve(c, by, frame.Len(), value.Names(frame))
	for i, j := range s.keys {
		if j < 0 || j >= frame.Len() {
			wanted := value.AsStrings(c, by)[min(i, by.Len()-1)]
			panic(value.Errorf("%s has no column %q to merge by%s", name,
				wanted, suggest.Hint(wanted, value.Names(frame))))
		}
	}
	return s
}

func (s side) others() (names []string, columns []value.Value) {
	isKey := make([]bool, s.frame.Len())
	for _, j := range s.keys {
		isKey[j] = true
	}
	for j, column := range s.frame.Data {
		if !isKey[j] {
			names = append(names, value.Names(s.frame)[j])
			columns = append(columns, column)
		}
	}
	return names, columns
}

// members lists, for each group, the rows of one side that are in it. R finds
// them by Shell's sort, which does not keep their order; so does this, so that
// scripts get the same rows in the same places. A row with no partner has the group -1.
func members(c *eval.Call, groups []int, groupCount int) [][]int {
	c.Reserve(len(groups), 8)
	rows := value.Span(0, len(groups))
	gap := 1
	for gap <= len(rows)/9 {
		gap = 3*gap + 1
	}
	for ; gap > 0; gap /= 3 {
		for i := gap; i < len(rows); i++ {
			if i%(1<<14) == 0 {
				c.Poll()
			}
			for j := i; j >= gap && groups[j-gap] > groups[j]; j -= gap {
				groups[j], groups[j-gap], rows[j], rows[j-gap] = groups[j-gap], groups[j], rows[j-gap], rows[j]
			}
		}
	}
	c.Reserve(groupCount, 24)
	out := make([][]int, groupCount)
	for k, group := range groups {
		if group >= 0 {
			out[group] = rows[k-len(out[group]) : k+1]
		}
	}
	return out
}

// pairRows matches the rows of x and y by the groups of their stacked keys. A
// row with no partner is paired with -1. The order is that of R's merge without sorting.
func pairRows(c *eval.Call, x, y side, ids []int, groupCount int) (left, right []int) {
	sides := make([]uint8, groupCount)
	for i, id := range ids {
		sides[id] |= 1 << value.ToBool(i >= x.rows)
	}
	c.Reserve(len(ids), 8)
	shared := value.Map(ids, func(id int) int {
		if sides[id] != 3 {
			return -1
		}
		return id
	})
	inX := members(c, shared[:x.rows], groupCount)
	inY := members(c, shared[x.rows:], groupCount)
	total := 0
	for id := range inX {
		total += len(inX[id]) * len(inY[id])
		c.Reserve(total, 0)
	}
	c.Reserve(total, 16*(1+x.frame.Len()+y.frame.Len()))
	left, right = make([]int, 0, total), make([]int, 0, total)
	for id := range inX {
		for k := range len(inX[id]) * len(inY[id]) {
			i, j := k/len(inY[id]), k%len(inY[id])
			if len(x.keys) == 0 {
				i, j = k%len(inX[id]), k/len(inX[id])
			}
			left = append(left, inX[id][i])
			right = append(right, inY[id][j])
		}
	}
	allX, allY := c.Bool("all.x"), c.Bool("all.y")
	for i, id := range ids {
		if i < x.rows && allX && inY[id] == nil {
			left = append(left, i)
			right = append(right, -1)
		} else if i >= x.rows && allY && inX[id] == nil {
			left = append(left, -1)
			right = append(right, i-x.rows)
		}
	}
	return left, right
}

func merge(c *eval.Call) value.Value {
	x := sideOf(c, "x")
	y := sideOf(c, "y")
	suffixes := c.Strings("suffixes")
	if len(x.keys) != len(y.keys) {
		panic(value.Errorf("by.x picks %d columns, and by.y %d", len(x.keys), len(y.keys)))
	} else if len(suffixes) != 2 {
		panic(c.Refuse("suffixes", "two texts"))
	}
	keys := make([]value.Value, len(x.keys))
	for k := range keys {
		keys[k] = stackColumn(c, []value.Value{x.frame.Data[x.keys[k]], y.frame.Data[y.keys[k]]})
	}
	ids, firsts := value.RowGroups(c, x.rows+y.rows, keys)
	left, right := pairRows(c, x, y, ids, len(firsts))
	source := value.Map(value.Span(0, len(left)), func(i int) int {
		if left[i] < 0 {
			return x.rows + right[i]
		}
		return left[i]
	})
	if c.Bool("sort") && len(keys) > 0 {
		order := value.Order(c, false, value.Map(sortKeys(c, keys), func(key value.Value) value.SortKey {
			return value.SortKey{X: value.AsVector(key).Gather(source)}
		})...)
		pick := func(xs []int) []int { return value.Map(order, func(i int) int { return xs[i] }) }
		left, right, source = pick(left), pick(right), pick(source)
	}
	out := piece{
		rows:  len(left),
		names: value.Map(x.keys, func(j int) string { return value.Names(x.frame)[j] }),
	}
	out.columns = value.Map(keys, func(key value.Value) value.Value { return value.TakeRows(c, key, source) })
	namesX, columnsX := x.others()
	namesY, columnsY := y.others()
	add := func(names []string, columns []value.Value, rows []int, taken []string, suffix string) {
		clashes := value.Match(c, value.New(names), value.New(taken))
		for j, name := range names {
			if clashes[j] >= 0 {
				name += suffix
			}
			out.names = append(out.names, name)
			out.columns = append(out.columns, value.TakeRows(c, columns[j], rows))
		}
	}
	taken := slices.Concat(out.names, namesX)
	add(namesX, columnsX, left, namesY, suffixes[0])
	add(namesY, columnsY, right, taken, suffixes[1])
	return out.frame()
}

// sortKeys is what the result is sorted by. As in R, several keys of an inner join sort as their joined text.
func sortKeys(c *eval.Call, keys []value.Value) []value.Value {
	if len(keys) == 1 || c.Bool("all.x") || c.Bool("all.y") {
		return keys
	}
	texts := value.Map(keys, func(key value.Value) []string {
		return value.AsStrings(c, c.Invoke("paste", key))
	})
	labels := make([]string, len(texts[0]))
	for i := range labels {
		labels[i] = strings.Join(value.Map(texts, func(column []string) string { return column[i] }), "\r")
	}
	return []value.Value{value.New(labels)}
}
