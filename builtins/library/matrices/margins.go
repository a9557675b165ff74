package matrices

import (
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func margins() []*eval.Builtin {
	declare := func(name, doc string, k int, mean bool) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  "x, na.rm = FALSE",
			Lacks:   "dims",
			Copies:  true,
			Doc:     doc,
			Example: name + "(matrix(1:6, 2))",
			Fn:      func(c *eval.Call) value.Value { return margin(c, k, mean) },
		}
	}
	return []*eval.Builtin{
		declare("rowSums", "Adds up each row.", 0, false), declare("colSums", "Adds up each column.", 1, false),
		declare("rowMeans", "Averages each row.", 0, true),
		declare("colMeans", "Averages each column.", 1, true),
	}
}

// numericMatrix returns an argument that is numeric, with a frame as its matrix.
func numericMatrix(c *eval.Call, name string) value.Vector {
	x := c.Arg(name)
	if numbers, ok := x.(*value.Double); ok {
		return numbers
	}
	if frame := c.NumericFrame(name); frame != nil {
		return value.FrameMatrix(c, frame)
	}
	if !value.IsNumeric(x) {
		panic(c.Refuse(name, "numeric"))
	}
	return x.(value.Vector)
}

// margin adds or averages along the rows, if k is 0, or the columns.
func margin(c *eval.Call, k int, mean bool) value.Value {
	x := numericMatrix(c, "x")
	skipNA := c.Bool("na.rm")
	dim := value.Dim(x)
	if len(dim) < 2 {
		panic(c.Refuse("x", "a matrix or a data frame; keep one column a matrix with drop = FALSE"))
	}
	rows, cols := dim[0], 1
	for _, extent := range dim[1:] {
		cols *= extent
	}
	var out *value.Double
	if data := value.AsFloats(c, x); k == 0 {
		out = c.Unfilled(rows)
		numeric.RowTotals(out.Data, data, skipNA, mean)
	} else {
		out = c.Unfilled(cols)
		for j := range cols {
			column := data[j*rows : (j+1)*rows]
			if skipNA && numeric.HasNaN(column) {
				column = numeric.Present(column)
			}
			if mean {
				out.Data[j] = numeric.Mean(column)
			} else {
				out.Data[j] = numeric.Sum(column)
			}
		}
	}
	c.Fresh(out)
	if k == 0 || len(dim) == 2 {
		return out.Named(value.DimNames(x, k)...)
	}
	out.SetAttr("dim", value.Ints(dim[1:]...))
	names := [][]string{}
	for k := 1; k < len(dim); k++ {
		names = append(names, value.DimNames(x, k))
	}
	value.SetDimNames(out, names...)
	return out
}
