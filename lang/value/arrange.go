package value

// Repeated makes a bare vector of n elements by recycling x, which is not empty.
func Repeated(h Host, x Vector, n int) Vector { return x.repeated(h, n) }

func (v *Vec[T]) repeated(h Host, n int) Vector {
	out := Unfilled[T](h, n)
	fillWith(out.Data, v.Data)
	return out
}

// fillWith repeats a pattern, which is not empty, all over out.
func fillWith[T any](out, pattern []T) {
	for done := copy(out, pattern); done < len(out); {
		done += copy(out[done:], out[:done])
	}
}

// RepeatedEach makes a bare vector in which each element of x stands so many times in a row.
func RepeatedEach(h Host, x Vector, times int) Vector { return x.repeatedEach(h, times) }

func (v *Vec[T]) repeatedEach(h Host, times int) Vector {
	out := Unfilled[T](h, len(v.Data)*times)
	for i, x := range v.Data {
		run := out.Data[i*times : (i+1)*times]
		for k := range run {
			run[k] = x
		}
	}
	return out
}

// Transposed makes a bare vector of the elements of a matrix, row by row.
func Transposed(h Host, x Vector, rows, cols int) Vector { return x.transposed(h, rows, cols) }

func (v *Vec[T]) transposed(h Host, rows, cols int) Vector {
	const strip = 64 // so many rows at a time stay in the cache
	out := Unfilled[T](h, len(v.Data))
	from, to := v.Data, out.Data
	if rows == 1 || cols == 1 {
		copy(to, from)
		return out
	}
	for lo := 0; lo < rows && cols > 0; lo += strip {
		hi := min(lo+strip, rows)
		for j := range cols {
			at := lo*cols + j
			for _, x := range from[j*rows+lo : j*rows+hi] {
				to[at] = x
				at += cols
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
		kind = max(kind, part.Kind())
		n += part.Len()
	}
	out := Empty(kind).unfilled(h, n)
	row := 0
	to := cells{cols: run(0, cols), height: n / cols}
	for _, part := range parts {
		if rows := part.Len() / cols; rows > 0 {
			to.rows = run(row, rows)
			out.scatter(to, Coerce(h, part, kind))
			row += rows
		}
	}
	return out
}

func (*Vec[T]) unfilled(h Host, n int) Vector { return Unfilled[T](h, n) }
