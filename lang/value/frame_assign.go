package value

import (
	"slices"
	"strconv"
)

// assignColumn is x[[index]] <- v and x$name <- v on a frame.
func assignColumn(h Host, x *List, index, v Value, owner Owner) Value {
	if v == Null {
		return removeItems(x, []int{single(h, index, x.Len(), Names(x))})
	}
	p, added := singleTarget(h, index, x)
	return putColumns(h, x, []int{p}, added, []Value{fitColumn(h, v, FrameRows(x))}, owner)
}

// fitColumn recycles v to a column of n rows.
func fitColumn(h Host, v Value, n int) Value {
	if v.Kind() > KindList {
		panic(Errorf("%s cannot be a column of a data frame", Describe(v)))
	}
	rows, _ := Shape(v)
	if rows != n {
		if rows == 0 || rows > n || n%rows != 0 || IsMatrix(v) || IsFrame(v) {
			hint := ""
			if rows == n-1 {
				hint = "; d(x) and L(x) keep the length, where diff(x) loses a row"
			}
			panic(Errorf("replacement has %d rows, data has %d%s", rows, n, hint))
		}
		h.Reserve(n, 8)
		v = Take(AsVector(v), Recycled(rows, n))
	}
	if IsAtomic(v) && GetAttr(v, "names") != nil {
		return Without(v, "names")
	}
	return v
}

// Recycled lists the positions that repeat n elements up to a length.
func Recycled(n, length int) []int {
	out := make([]int, length)
	for i, j := 0, 0; i < length; i++ {
		out[i] = j
		j++
		if j >= n {
			j = 0
		}
	}
	return out
}

// putColumns stores whole columns. New ones take the added names, or V and their number.
func putColumns(h Host, x *List, positions []int, added []string, columns []Value, owner Owner) *List {
	length, rising := x.Len(), positions
	if !slices.IsSorted(rising) {
		rising = slices.Sorted(slices.Values(positions))
	}
	for _, p := range rising {
		if p > length {
			panic(Errorf("column %d would leave a gap after the last column, %d", p+1, length))
		}
		length = max(length, p+1)
	}
	for p := x.Len() + len(added); p < length; p++ {
		added = append(slices.Clip(added), "V"+strconv.Itoa(p+1))
	}
	old := x.Len()
	out := writable(h, x, KindList, length, owner, false).(*List)
	for k, p := range positions {
		out.Data[p] = columns[k]
	}
	if length > old {
		extendNames(h, out, x, added, 0)
	}
	return out
}

// assignFrame is x[j] <- v, x[i, j] <- v and x[mask] <- v on a frame.
func assignFrame(h Host, x *List, indices []Value, v Value, owner Owner) Value {
	var rowIndex Value
	columnIndex := indices[len(indices)-1]
	switch {
	case len(indices) > 2:
		panic(Errorf("a data frame takes one or two indices, as in x[rows, columns]"))
	case len(indices) == 2:
		rowIndex = indices[0]
	case columnIndex != nil && IsMatrix(columnIndex):
		return assignCells(h, x, columnIndex, v)
	}
	columns, _, added := resolveTarget(h, columnIndex, x.Len(), Names(x))
	if slices.Contains(columns, naPosition) {
		panic(Errorf("the column index holds NA"))
	}
	if rowIndex != nil {
		return assignRows(h, x, rowIndex, columns, added, v, owner)
	}
	if v == Null {
		return removeItems(x, columns)
	}
	n := FrameRows(x)
	parts := Map(splitColumns(h, v, n, len(columns)), func(part Value) Value { return fitColumn(h, part, n) })
	return putColumns(h, x, columns, newNames(x, columns, added, v), parts, owner)
}

// newNames lets columns that are added by number take their names from a list.
func newNames(x *List, columns []int, added []string, v Value) []string {
	if names := Names(v); added == nil && v.Kind() == KindList && len(names) == len(columns) {
		for k, p := range columns {
			if p >= x.Len() {
				added = append(added, names[k])
			}
		}
	}
	return added
}

// splitColumns cuts what is assigned to a block of cells into a part for each column.
func splitColumns(h Host, v Value, rows, cols int) []Value {
	switch {
	case cols == 0:
		return nil
	case v.Len() == 0 && rows > 0:
		panic(Errorf("replacement has length zero"))
	case v.Kind() == KindList:
		if v.Len() > cols {
			h.Warnf("%d values were given for %d columns", v.Len(), cols)
		}
		return v.(*List).Gather(Recycled(v.Len(), cols)).(*List).Data
	case cols == 1 && (!IsMatrix(v) || v.Len() == rows):
		return []Value{Without(v, "dim", "dimnames")}
	case v.Len() > 0 && rows*cols%v.Len() != 0:
		panic(Errorf("replacement has %d values, but %d rows of %d columns need %d",
			v.Len(), rows, cols, rows*cols))
	}
	h.Reserve(rows*cols, 8)
	cells := Recycled(v.Len(), rows*cols)
	parts := make([]Value, cols)
	for j := range parts {
		parts[j] = Without(Take(AsVector(v), cells[j*rows:(j+1)*rows]), "names")
	}
	return parts
}

func assignRows(h Host, x *List, rowIndex Value, columns []int, added []string, v Value, owner Owner) Value {
	old := FrameRows(x)
	rows, length, newRows := resolveTarget(h, rowIndex, old, rowNamesFor(x, rowIndex))
	if slices.Contains(rows, naPosition) && (v.Len() != 1 || rowIndex.Kind() != KindLogical) {
		panic(Errorf("the row index holds NA; wrap a logical index in which()"))
	}
	if len(rows) == 0 && added == nil {
		return x
	}
	parts := splitColumns(h, v, len(rows), len(columns))
	for _, part := range parts {
		if n, _ := Shape(part); len(rows) > 0 && (n == 0 || len(rows)%n != 0) {
			panic(Errorf("replacement has %d rows, data has %d", n, len(rows)))
		}
	}
	// Cells are written in place only if no later column can fail, so that an
	// error leaves the frame as it was.
	cellOwner := owner
	if length == old && len(columns) > 1 && slices.ContainsFunc(x.Data, IsObject) {
		cellOwner = 0
	}
	if length > old {
		x = growRows(h, x, length, newRows, owner)
	}
	changed := make([]Value, len(columns))
	for k, p := range columns {
		var column Value
		if p < x.Len() {
			column = x.Data[p]
		} else {
			column = Take(AsVector(Without(parts[k], "names")), slices.Repeat([]int{naPosition}, length))
		}
		changed[k] = assignColumnRows(h, column, rows, parts[k], cellOwner)
	}
	return putColumns(h, x, columns, newNames(x, columns, added, v), changed, owner)
}

func assignColumnRows(h Host, column Value, rows []int, v Value, owner Owner) Value {
	if IsMatrix(column) || IsFrame(column) {
		return AssignSubset(h, column, []Value{Positions(rows), nil}, v, owner)
	}
	return store(h, AsVector(column), along(listed(rows), column.Len()), column.Len(), nil, v, owner)
}

// growRows returns a new frame with rows of NA added.
func growRows(h Host, x *List, length int, newRows []string, owner Owner) *List {
	old := FrameRows(x)
	out := New(Map(x.Data, func(column Value) Value {
		if IsMatrix(column) || IsFrame(column) || Names(column) != nil {
			h.Reserve(length, 8)
			return TakeRows(h, column, append(Span(0, old), slices.Repeat([]int{naPosition}, length-old)...))
		}
		return writable(h, AsVector(column), column.Kind(), length, owner, true)
	})).Like(x)
	out.owner = owner
	if newRows == nil && HasAutoRowNames(x) {
		return out.With("row.names", AutoRowNames(length))
	}
	if newRows == nil {
		newRows = Numbered(length)[old:]
	}
	return out.With("row.names", New(MakeUnique(slices.Concat(RowNames(x), newRows), ".")))
}

// assignCells serves a logical matrix of the frame's shape, or a matrix of coordinates.
func assignCells(h Host, x *List, index, v Value) Value {
	rows, cols := Shape(x)
	if r, c := Shape(index); index.Kind() == KindLogical && (r != rows || c != cols) {
		panic(Errorf("the logical matrix is %d x %d, but the frame is %d x %d", r, c, rows, cols))
	}
	shape := Matrix[Bool](nil, rows, cols, nil, nil)
	cells := slices.DeleteFunc(Resolve(h, flatIndex(h, shape, index), rows*cols, nil),
		func(p int) bool { return p < 0 })
	if len(cells) > 0 && (v.Len() == 0 || len(cells)%v.Len() != 0 || slices.Max(cells) >= rows*cols) {
		panic(Errorf("cannot fill %d cells of the frame with %d values", len(cells), v.Len()))
	}
	targets, sources := make([][]int, cols), make([][]int, cols)
	for k, cell := range cells {
		j := cell / rows
		targets[j], sources[j] = append(targets[j], cell%rows), append(sources[j], k%v.Len())
	}
	out := New(slices.Clone(x.Data)).Like(x)
	for j, column := range x.Data {
		if targets[j] != nil {
			out.Data[j] = assignColumnRows(h, column, targets[j], Take(AsVector(v), sources[j]), 0)
		}
	}
	return out
}
