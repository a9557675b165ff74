package matrices

import (
	"math"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func algebra() []*eval.Builtin {
	const example = "(matrix(c(2, 1, 1, 3), 2))"
	triangular := func(name, upper, which string) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  "r, x, k = ncol(r), upper.tri = " + upper + ", transpose = FALSE",
			Copies:  true,
			Fn:      solveTriangular,
			Doc:     "Solves a system with " + which + " triangular matrix.",
			Example: name + "(matrix(c(2, 1, 1, 3), 2), 1:2)",
		}
	}
	return []*eval.Builtin{
		{
			Name:    "%*%",
			Params:  "x, y",
			Copies:  true,
			Fn:      product,
			Doc:     "Multiplies matrices; a vector is the row or column that fits.",
			Example: "matrix(1:4, 2) %*% 1:2",
		},
		{
			Name:    "crossprod",
			Params:  "x, y = NULL",
			Copies:  true,
			Doc:     "Gives t(x) %*% y, with y = x by default.",
			Example: "crossprod" + example,
			Fn: func(c *eval.Call) value.Value {
				x, y := operands(c)
				if !x.isMatrix && y.Rows == 1 {
					x = x.flipped()
				}
				conform(new(x.flippedShape()), &y)
				out := c.Unfilled(x.Cols * y.Cols)
				value.Check(linalg.CrossInto(c.Context(),
					linalg.Matrix{Rows: x.Cols, Cols: y.Cols, Data: out.Data}, x.Matrix, y.Matrix))
				value.SetMatrix(out, x.Cols, y.Cols, x.colNames, y.colNames)
				return c.Fresh(out)
			},
		},
		{
			Name:    "tcrossprod",
			Params:  "x, y = NULL",
			Copies:  true,
			Doc:     "Gives x %*% t(y), with y = x by default.",
			Example: "tcrossprod" + example,
			Fn: func(c *eval.Call) value.Value {
				x, y := operands(c)
				if !x.isMatrix && y.Cols != 1 {
					x = x.flipped()
				}
				if y.isMatrix || x.Cols == 1 {
					y = y.flipped()
				}
				return multiply(c, &x, &y)
			},
		},
		{
			Name:    "solve",
			Params:  "a, b, tol = 2.220446049250313e-16",
			Copies:  true,
			Generic: true,
			Fn:      solve,
			Doc:     "Solves a %*% x = b, or with no b inverts a.",
			Example: "solve" + example,
		},
		{
			Name:    "determinant",
			Params:  "x, logarithm = TRUE",
			Copies:  true,
			Fn:      determinant,
			Doc:     "Gives the determinant as its modulus and sign.",
			Value:   "modulus, sign",
			Example: "determinant" + example,
		},
		{Name: "det", Params: "x", Copies: true, Doc: "Gives the determinant.", Example: "det" + example,
			Fn: func(c *eval.Call) value.Value {
				modulus, sign := logDeterminant(c)
				return c.Number(sign * numeric.Exp(modulus))
			}},
		{
			Name:    "chol",
			Params:  "x",
			Copies:  true,
			Lacks:   "pivot",
			Generic: true,
			Doc:     "Gives the upper triangle r with t(r) %*% r = x.",
			Example: "chol" + example,
			Fn: func(c *eval.Call) value.Value {
				x := square(c, "x")
				return c.Fresh(matrixValue(value.Must(linalg.Cholesky(c.Context(), x.Matrix)),
					x.rowNames, x.colNames))
			},
		},
		triangular("backsolve", "TRUE", "an upper"), triangular("forwardsolve", "FALSE", "a lower"),
		{
			Name:   "eigen",
			Params: "x, symmetric = isSymmetric(unname(as.matrix(x))), only.values = FALSE",
			Fn:     eigen,
			Value:  "values, vectors",
			Doc: "Gives eigenvalues and eigenvectors: sorted by value if x is symmetric, " +
				"and else by modulus.",
			Example: "eigen" + example,
		},
		{
			Name:    "svd",
			Params:  "x, nu = min(NROW(x), NCOL(x)), nv = min(NROW(x), NCOL(x))",
			Fn:      svd,
			Doc:     "Gives the singular values and vectors.",
			Value:   "d, u, v",
			Example: "svd" + example,
		},
		{
			Name:    "qr",
			Params:  "x, tol = 1e-07",
			Lacks:   "LAPACK",
			Generic: true,
			Fn:      qr,
			Value:   "qr, rank, qraux, pivot",
			Example: "qr" + example + "$rank",
			Doc:     "Gives the QR decomposition, with collinear columns moved to the end.",
		},
		{
			Name:    "qr.qy",
			Params:  "qr, y",
			Doc:     "Multiplies by the Q of a QR decomposition.",
			Example: "qr.qy(qr" + example + ", 1:2)",
			Fn:      func(c *eval.Call) value.Value { return rotate(c, false) },
		},
		{
			Name:    "qr.qty",
			Params:  "qr, y",
			Doc:     "Multiplies by the transposed Q of a QR decomposition.",
			Example: "qr.qty(qr" + example + ", 1:2)",
			Fn:      func(c *eval.Call) value.Value { return rotate(c, true) },
		},
		{
			Name:    "polyroot",
			Params:  "z",
			Doc:     "Gives the complex zeros of a polynomial, from its coefficients with the constant first.",
			Example: "Mod(polyroot(c(1, -0.5, 0.06)))",
			Fn: func(c *eval.Call) value.Value {
				return value.New(value.Must(linalg.Roots(c.Context(), c.Floats("z"))))
			},
		},
	}
}

// An operand is a numeric argument as a matrix; a vector is a column.
type operand struct {
	linalg.Matrix
	rowNames, colNames []string
	isMatrix           bool
}

func operandOf(c *eval.Call, name string) (o operand) {
	x := numericMatrix(c, name)
	o.Data = value.AsFloats(c, x)
	o.Rows, o.Cols = len(o.Data), 1
	if dim := value.Extents(x); len(dim) == 2 {
		o.Rows, o.Cols, o.isMatrix = int(dim[0]), int(dim[1]), true
		if len(x.Attrs()) > 1 {
			o.rowNames, o.colNames = value.DimNames(x, 0), value.DimNames(x, 1)
		}
	}
	return o
}

func operands(c *eval.Call) (x, y operand) {
	x = operandOf(c, "x")
	if c.Opt("y") == nil {
		return x, x
	}
	return x, operandOf(c, "y")
}

func (o operand) flipped() operand {
	m := linalg.Matrix{Rows: o.Cols, Cols: o.Rows, Data: o.Data}
	if min(o.Rows, o.Cols) > 1 { // a single row or column lies the same way in memory
		m = o.T()
	}
	return operand{m, o.colNames, o.rowNames, o.isMatrix}
}

func (o operand) flippedShape() operand {
	return operand{Matrix: linalg.Matrix{Rows: o.Cols, Cols: o.Rows}}
}

func matrixValue(m linalg.Matrix, rowNames, colNames []string) *value.Double {
	return value.Matrix(m.Data, m.Rows, m.Cols, rowNames, colNames)
}

func conform(x, y *operand) {
	if x.Cols != y.Rows {
		panic(value.Errorf("non-conformable arguments: %d x %d times %d x %d", x.Rows, x.Cols, y.Rows, y.Cols))
	}
}

func multiply(c *eval.Call, x, y *operand) value.Value {
	conform(x, y)
	out := c.Unfilled(x.Rows * y.Cols)
	value.Check(linalg.MultiplyInto(c.Context(), linalg.Matrix{Rows: x.Rows, Cols: y.Cols, Data: out.Data},
		x.Matrix, y.Matrix))
	value.SetMatrix(out, x.Rows, y.Cols, x.rowNames, y.colNames)
	return c.Fresh(out)
}

func product(c *eval.Call) value.Value {
	x, y := operandOf(c, "x"), operandOf(c, "y")
	if !x.isMatrix && x.Rows == y.Rows {
		x = x.flipped()
	} else if !y.isMatrix && x.Cols != y.Rows {
		y = y.flipped()
	}
	return multiply(c, &x, &y)
}

func finite(c *eval.Call, name string) operand {
	x := operandOf(c, name)
	if len(x.Data) == 0 || !x.Finite() {
		panic(value.Errorf("%s must hold numbers, and none that is missing or infinite", name))
	}
	return x
}

func square(c *eval.Call, name string) operand {
	x := finite(c, name)
	if x.Rows != x.Cols {
		panic(value.Errorf("%s must be square, not %d x %d", name, x.Rows, x.Cols))
	}
	return x
}

// shapedAs gives the solution x the form of the right side b.
func shapedAs(b operand, x linalg.Matrix, rowNames []string) value.Value {
	if b.isMatrix {
		return matrixValue(x, rowNames, b.colNames)
	}
	return value.New(x.Data).Named(rowNames...)
}

func solve(c *eval.Call) value.Value {
	a := square(c, "a")
	tolerance := c.Float("tol")
	var b operand
	if c.Has("b") {
		b = operandOf(c, "b")
		if b.Rows != a.Rows || b.Cols == 0 {
			panic(value.Errorf("b has %d rows, and a has %d", b.Rows, a.Rows))
		}
	} else {
		b = operand{Matrix: linalg.Identity(a.Rows, a.Rows), colNames: a.rowNames, isMatrix: true}
	}
	return c.Fresh(shapedAs(b, value.Must(linalg.Solve(c.Context(), a.Matrix, b.Matrix, tolerance)),
		a.colNames))
}

func logDeterminant(c *eval.Call) (modulus, sign float64) {
	modulus, sign = value.NAReal, 1.0
	if x := operandOf(c, "x"); x.Rows == 0 && x.Cols == 0 {
		modulus = 0
	} else if x.Finite() || x.Rows != x.Cols {
		var err error
		modulus, sign, err = linalg.LogDet(c.Context(), square(c, "x").Matrix)
		value.Check(err)
	}
	return modulus, sign
}

func determinant(c *eval.Call) value.Value {
	modulus, sign := logDeterminant(c)
	if !c.Bool("logarithm") {
		modulus = math.Exp(modulus)
	}
	return value.Record(value.F("modulus",
		value.Num(modulus).With("logarithm", value.Flag(c.Bool("logarithm")))),
		value.F("sign", value.Int(int(sign)))).Classed("det")
}

func solveTriangular(c *eval.Call) value.Value {
	r := operandOf(c, "r")
	b := operandOf(c, "x")
	k := c.AtLeast("k", 1)
	if k > min(r.Rows, r.Cols, b.Rows) || b.Cols == 0 {
		panic(value.Errorf("r is %d x %d and x has %d rows, too few for %d unknowns",
			r.Rows, r.Cols, b.Rows, k))
	}
	upper, transposed := c.Bool("upper.tri"), c.Bool("transpose")
	b.colNames = nil
	return shapedAs(b, value.Must(linalg.SolveTriangular(c.Context(),
		r.Corner(k, k), b.Corner(k, b.Cols), upper, transposed)), nil)
}
