package matrices

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func eigen(c *eval.Call) value.Value {
	x := square(c, "x")
	withVectors := !c.Bool("only.values")
	values, vectors := eigenPairs(c, x.Matrix, withVectors)
	if !withVectors {
		return value.Record(value.F("values", values), value.F("vectors", value.Null))
	}
	value.SetMatrix(vectors, x.Rows, x.Rows, nil, nil)
	return value.Record(value.F("values", values), value.F("vectors", vectors)).Classed("eigen")
}

// eigenPairs are complex only if some value is.
func eigenPairs(c *eval.Call, x linalg.Matrix, withVectors bool) (value.Vector, value.Vector) {
	if c.Bool("symmetric") {
		values, vectors, err := linalg.EigenSymmetric(c.Context(), x, withVectors)
		return value.New(value.Must(values, err)), value.New(vectors.Data)
	}
	c.Reserve(len(x.Data), 56)
	values, vectors, err := linalg.Eigen(c.Context(), x, withVectors)
	value.Check(err)
	if slices.ContainsFunc(values,
		func(z complex128) bool { return math.Abs(imag(z)) > 10*0x1p-52*math.Abs(real(z)) }) {
		return value.New(values), value.New(vectors)
	}
	realPart := func(z complex128) float64 { return real(z) }
	return value.New(value.Map(values, realPart)), value.New(value.Map(vectors, realPart))
}

func svd(c *eval.Call) value.Value {
	x := finite(c, "x")
	nu := c.AtLeast("nu", 0)
	nv := c.AtLeast("nv", 0)
	if nu > x.Rows || nv > x.Cols {
		panic(value.Errorf("nu and nv can be at most %d and %d", x.Rows, x.Cols))
	}
	full := max(nu, nv) > min(x.Rows, x.Cols)
	if full {
		c.Reserve(x.Rows*x.Rows+x.Cols*x.Cols, 24)
	}
	c.Reserve(len(x.Data), 64)
	d, u, v, err := linalg.SVD(c.Context(), x.Matrix, full)
	value.Check(err)
	vectors := func(m linalg.Matrix, count int) value.Value {
		if count == 0 {
			return nil
		}
		return matrixValue(m.Corner(m.Rows, count), nil, nil)
	}
	return value.Record(value.F("d", value.New(d)), value.F("u", vectors(u, nu)), value.F("v", vectors(v, nv)))
}

func qr(c *eval.Call) value.Value {
	x := finite(c, "x")
	q := value.Must(linalg.Decompose(c.Context(), x.Matrix, max(c.Float("tol"), 0)))
	if x.colNames != nil {
		x.colNames = value.Map(q.Pivot, func(j int) string { return x.colNames[j] })
	}
	return value.Record(value.F("qr", matrixValue(q.Matrix, x.rowNames, x.colNames)),
		value.F("rank", value.Int(q.Rank)),
		value.F("qraux", value.New(q.Aux)), value.F("pivot", value.Positions(q.Pivot))).Classed("qr")
}

func rotate(c *eval.Call, transposed bool) value.Value {
	parts := c.Arg("qr")
	y := operandOf(c, "y")
	packed := value.Get(parts, "qr")
	rank := value.AsInts(c, value.Get(parts, "rank"))
	q := linalg.QR{Aux: value.AsFloats(c, value.Get(parts, "qraux"))}
	q.Rows, q.Cols = value.Shape(packed)
	if !value.IsMatrix(packed) || len(rank) != 1 || int(rank[0]) > min(q.Cols, len(q.Aux)) {
		panic(c.Refuse("qr", "a result of qr()"))
	} else if y.Rows != q.Rows {
		panic(value.Errorf("y has %d rows, and the decomposed matrix %d", y.Rows, q.Rows))
	}
	q.Data = value.AsFloats(c, packed)
	q.Rank = int(rank[0])
	return value.New(value.Must(q.Rotate(c.Context(), y.Matrix, transposed)).Data).Shaped(c.Arg("y"))
}
