package value

// Repeated makes a bare vector of n elements by recycling x, which is not empty.
func Repeated(h Host, x Vector, n int) Vector {
	h.Reserve(n, x.Kind().Size())
	return x.repeated(n)
}

func (v *Vec[T]) repeated(n int) Vector {
	out := alloc[T](n)
	for done := copy(out.Data, v.Data); done < n; {
		done += copy(out.Data[done:], out.Data[:done])
	}
	return out
}

// Transposed makes a bare vector of the elements of a matrix, row by row.
func Transposed(h Host, x Vector, rows, cols int) Vector {
	h.Reserve(x.Len(), x.Kind().Size())
	return x.transposed(rows, cols)
}

func (v *Vec[T]) transposed(rows, cols int) Vector {
	const strip = 64 // so many rows at a time stay in the cache
	out := alloc[T](len(v.Data))
	for lo := 0; lo < rows && cols > 0; lo += strip {
		hi := min(lo+strip, rows)
		for j := range cols {
			for i, x := range v.Data[j*rows+lo : j*rows+hi] {
				out.Data[(lo+i)*cols+j] = x
			}
		}
	}
	return out
}

// Stacked makes a bare vector, of their widest kind, of matrices one below
// another. Each has cols columns, which is not 0.
func Stacked(h Host, parts []Value, cols int) Vector {
	kind, n := KindLogical, 0
	for _, part := range parts {
		kind, n = max(kind, part.Kind()), n+part.Len()
	}
	h.Reserve(n, kind.Size())
	out, row := Empty(kind).blank(n), 0
	for _, part := range parts {
		if rows := part.Len() / cols; rows > 0 {
			out.scatter(cells{rows: run(row, rows), cols: run(0, cols), height: n / cols}, Coerce(h, part, kind))
			row += rows
		}
	}
	return out
}

func (*Vec[T]) blank(n int) Vector { return alloc[T](n) }
