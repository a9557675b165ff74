package value

import (
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/tsl-lang/tsl/internal/suggest"
)

// IsFrame reports whether v is a data frame.
func IsFrame(v Value) bool {
	_, ok := v.(*List)
	return ok && Inherits(v, "data.frame")
}

func isTibble(v Value) bool { return Inherits(v, "tbl_df") }

// Frame makes a data frame of columns of one length, with automatic row names.
func Frame(names []string, columns []Value) *List {
	rows := 0
	if len(columns) > 0 {
		rows, _ = Shape(columns[0])
	}
	return New(columns).With("names", New(names)).Classed("data.frame").With("row.names", AutoRowNames(rows))
}

// FrameOf is Frame with each name beside its column.
func FrameOf(columns ...Field) *List {
	list := Record(columns...)
	return Frame(Names(list), list.Data)
}

// AutoRowNames is the row.names attribute for rows numbered 1 to n. As in R it
// is stored as c(NA, -n); any other is an *Integer or a *Character of length n.
func AutoRowNames(n int) *Integer {
	if n == 0 {
		return &Integer{}
	}
	return New([]int32{NAInt, int32(-n)})
}

// HasAutoRowNames reports whether the rows of a frame have only their numbers.
func HasAutoRowNames(frame Value) bool {
	switch names := GetAttr(frame, "row.names").(type) {
	case nil:
		return true
	case *Integer:
		return len(names.Data) == 0 || len(names.Data) == 2 && names.Data[0] == NAInt
	}
	return false
}

// FrameRows is the number of rows of a frame.
func FrameRows(frame Value) int {
	switch names := GetAttr(frame, "row.names").(type) {
	case nil:
		return 0
	case *Integer:
		if len(names.Data) == 2 && names.Data[0] == NAInt {
			return int(max(names.Data[1], -names.Data[1]))
		}
		return len(names.Data)
	default:
		return names.Len()
	}
}

// RowLabels returns the row.names of a frame with an element for each row.
func RowLabels(frame Value) Vector {
	if HasAutoRowNames(frame) {
		return Positions(Span(0, FrameRows(frame)))
	}
	return AsVector(GetAttr(frame, "row.names"))
}

// RowNames returns the row names of a frame or a matrix as text. A matrix may have none.
func RowNames(v Value) []string {
	switch {
	case !IsFrame(v):
		return DimNames(v, 0)
	case HasAutoRowNames(v):
		return Numbered(FrameRows(v))
	}
	if numbers, ok := GetAttr(v, "row.names").(*Integer); ok {
		return Map(numbers.Data, func(i int32) string { return strconv.Itoa(int(i)) })
	}
	return textOf(GetAttr(v, "row.names"))
}

// numbered keeps the longest short result of Numbered, which fits name their rows with.
var numbered atomic.Pointer[[]string]

// Numbered returns "1" to "n". The slice is shared.
func Numbered(n int) []string {
	if known := numbered.Load(); known != nil && len(*known) >= n {
		return (*known)[:n:n]
	}
	labels := Map(Span(1, n+1), strconv.Itoa)
	if n <= 1<<14 {
		numbered.Store(&labels)
	}
	return labels
}

// MakeUnique appends sep and a number to each repeat of a name, as make.unique does.
func MakeUnique(names []string, sep string) []string {
	taken := make(map[string]bool, len(names))
	last := map[string]int{}
	for _, name := range names {
		taken[name] = true
	}
	if len(taken) == len(names) {
		return names
	}
	return Map(names, func(name string) string {
		count, repeated := last[name]
		unique := name
		for repeated && taken[unique] {
			count++
			unique = name + sep + strconv.Itoa(count)
		}
		taken[unique], last[name] = true, count
		return unique
	})
}

// rowNamesFor returns the row names only if index needs them.
func rowNamesFor(frame, index Value) []string {
	if index != nil && index.Kind() == KindCharacter {
		return RowNames(frame)
	}
	return nil
}

func subsetFrame(h Host, x *List, indices []Value, drop Drop) Value {
	switch {
	case len(indices) > 2:
		panic(Errorf("a data frame takes one or two indices, as in x[rows, columns]"))
	case len(indices) == 1 && IsMatrix(indices[0]):
		return subsetVector(h, FrameMatrix(h, x), Index{Value: indices[0]})
	case len(indices) == 1:
		return takeColumns(h, x, indices[0])
	}
	out := takeColumns(h, x, indices[1])
	rows := indices[0]
	toVector := out.Len() == 1 && (drop == DropTrue || drop == DropDefault && !isTibble(x))
	if rows == nil && toVector {
		return out.Data[0]
	}
	if rows == nil {
		return out
	}
	positions := Resolve(h, rows, FrameRows(x), rowNamesFor(x, rows))
	if wanted, ok := rows.(*Character); ok {
		matchStarts(h, positions, wanted.Data, RowNames(x))
	}
	if toVector {
		return TakeRows(h, out.Data[0], positions)
	}
	out = takeFrameRows(h, out, positions)
	if drop == DropTrue && len(positions) == 1 {
		return New(out.Data).Named(Names(out)...)
	}
	return out
}

// matchStarts gives each name that has found no row the one row whose name starts with it, as R does.
func matchStarts(h Host, positions []int, wanted, names []string) {
	for i, start := range wanted {
		if positions[i] >= 0 || start == "" || start == NAString {
			continue
		}
		Step(h, len(names))
		if rows := Which(len(names),
			func(row int) bool { return strings.HasPrefix(names[row], start) }); len(rows) == 1 {
			positions[i] = rows[0]
		}
	}
}

// takeColumns keeps the class and the row names. Other attributes stay only with all columns.
func takeColumns(h Host, x *List, index Value) *List {
	if index == nil {
		return New(slices.Clone(x.Data)).Like(x)
	}
	names := Names(x)
	positions := Resolve(h, index, x.Len(), names)
	for i, p := range positions {
		if text, ok := index.(*Character); ok && p < 0 {
			panic(Errorf("undefined columns selected: no column %q%s",
				text.Data[i], suggest.Hint(text.Data[i], names)))
		}
		if p < 0 || p >= x.Len() {
			panic(Errorf("undefined columns selected: the frame has %d; to pick rows, write x[rows, ]",
				x.Len()))
		}
	}
	out := x.Gather(positions).(*List)
	out.SetAttr("names", New(MakeUnique(takeText(names, positions), ".")))
	CopyAttrs(out, x, "class", "row.names")
	return out
}

func takeFrameRows(h Host, x *List, positions []int) *List {
	out := New(Map(x.Data, func(column Value) Value { return TakeRows(h, column, positions) })).Like(x)
	if isTibble(x) {
		return out.With("row.names", AutoRowNames(len(positions)))
	}
	return out.With("row.names", takeRowLabels(h, x, positions))
}

// takeRowLabels keeps the labels of the rows, made unique where a row repeats or does not exist.
func takeRowLabels(h Host, x *List, positions []int) Vector {
	n := FrameRows(x)
	rising := true
	inside := true
	for i, p := range positions {
		inside = inside && p >= 0 && p < n
		rising = rising && (i == 0 || p > positions[i-1])
	}
	var labels Vector
	switch {
	case len(positions) == 0:
		return AutoRowNames(0)
	case !HasAutoRowNames(x):
		labels = AsVector(GetAttr(x, "row.names")).Gather(positions)
	case inside && rising && len(positions) == n:
		return AutoRowNames(n)
	case inside:
		labels = Positions(positions)
	default:
		labels = RowLabels(x).Gather(positions)
	}
	if inside && (rising || !hasRepeats(positions, n)) {
		return labels
	}
	return New(MakeUnique(Map(asText(h, labels), func(s string) string {
		if s == NAString {
			return "NA"
		}
		return s
	}), "."))
}

func hasRepeats(positions []int, n int) bool {
	seen := make([]bool, n)
	for _, p := range positions {
		if seen[p] {
			return true
		}
		seen[p] = true
	}
	return false
}

// FrameMatrix joins the columns of a frame in a matrix. If a column is not
// numeric all become text; as.matrix formats the numbers before it calls this.
func FrameMatrix(h Host, x *List) Vector {
	asText := slices.ContainsFunc(x.Data, func(c Value) bool { return IsFactor(c) || Inherits(c, "Date") })
	var names []string
	columns := make([]Value, x.Len())
	for j, column := range x.Data {
		if IsFrame(column) {
			column = FrameMatrix(h, column.(*List))
		}
		names = append(names, ExpandedNames(Names(x)[j], column)...)
		columns[j] = column
		if asText {
			columns[j] = New(AsStrings(h, column))
		}
	}
	out := AsVector(Concat(h, columns...))
	var rowNames []string
	if !HasAutoRowNames(x) {
		rowNames = RowNames(x)
	}
	SetMatrix(out, FrameRows(x), len(names), rowNames, names)
	return out
}

// ExpandedNames names the columns that a column of a frame stands for: its own
// name, or for a matrix of several columns name.a, name.b and so on.
func ExpandedNames(name string, column Value) []string {
	_, cols := Shape(column)
	if cols == 1 {
		return []string{name}
	}
	inner := ColNames(column)
	if inner == nil {
		inner = Numbered(cols)
	}
	return Map(inner, func(s string) string { return name + "." + s })
}
