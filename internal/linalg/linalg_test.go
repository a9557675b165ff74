package linalg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/work/worktest"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var background = context.Background()

func filled(rows, cols int, cell func(i, j int) float64) Matrix {
	m := New(rows, cols)
	for at := range m.Data {
		m.Data[at] = cell(at%rows, at/rows)
	}
	return m
}

func normal(rows, cols int) Matrix {
	random := rand.New(rand.NewPCG(uint64(rows), uint64(cols)))
	return filled(rows, cols, func(_, _ int) float64 { return random.NormFloat64() })
}

func times(a, b Matrix) Matrix {
	var product mat.Dense
	product.Mul(a.dense(), b.dense())
	return fromDense(&product)
}

func diagonal(rows, cols int, d []float64) Matrix {
	m := New(rows, cols)
	for j, x := range d {
		m.Column(j)[j] = x
	}
	return m
}

func indicator(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// specimens are square matrices of the kinds that trouble an iteration.
func specimens(n int) map[string]Matrix {
	a := normal(n, n)
	from := func(cell func(i, j int) float64) Matrix { return filled(n, n, cell) }
	return map[string]Matrix{
		"normal":   a,
		"zero":     New(n, n),
		"identity": Identity(n, n),
		"ones":     from(func(_, _ int) float64 { return 1 }),
		"low rank": times(normal(n, 5), normal(5, n)),
		"Hilbert":  from(func(i, j int) float64 { return 1 / float64(i+j+1) }),
		"cycle":    from(func(i, j int) float64 { return indicator(i == (j+1)%n) }),
		"Jordan":   from(func(i, j int) float64 { return indicator(i == j || i == j+1) }),
		"Wilkinson": from(func(i, j int) float64 {
			return indicator(i == j)*math.Abs(float64(i-n/2)) + indicator(i == j+1 || j == i+1)
		}),
		"companion": from(func(i, j int) float64 {
			return indicator(i < 3 && j < n/2)*a.at(i, j)/10 + indicator(i == j+3)
		}),
		"graded":     from(func(i, j int) float64 { return a.at(i, j) * math.Pow(0.7, float64(i+j)) }),
		"ascending":  from(func(i, j int) float64 { return a.at(i, j) * math.Pow(1.4, float64(i+j)) }),
		"unbalanced": from(func(i, j int) float64 { return a.at(i, j) * math.Pow(1.2, float64(i-j)) }),
		"huge":       from(func(i, j int) float64 { return a.at(i, j) * 1e200 }),
		"tiny":       from(func(i, j int) float64 { return a.at(i, j) * 1e-200 }),
	}
}

// eachSpecimen runs a test on both sides of gonumOrder.
func eachSpecimen(t *testing.T, test func(t *testing.T, a Matrix)) {
	for _, n := range []int{7, gonumOrder + 1, gonumOrder + 22} {
		for name, a := range specimens(n) {
			t.Run(fmt.Sprint(name, n), func(t *testing.T) {
				before := slices.Clone(a.Data)
				test(t, a)
				if !slices.Equal(a.Data, before) {
					t.Error("the argument was changed")
				}
			})
		}
	}
}

func same(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if gap := floats.Distance(got, want, 2); !(gap <= tolerance*floats.Norm(want, 2)) {
		t.Errorf("%s is off by %g of its norm", what, gap/floats.Norm(want, 2))
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestSystemsAgreeWithGonum(t *testing.T) {
	for _, n := range []int{1, 2, panel, panel + 1, 3*panel + 5} {
		a, b := normal(n, n), normal(n, 3)
		x, err := Solve(background, a, b, epsilon)
		succeed(t, err)
		same(t, "a x", times(a, x).Data, b.Data, 1e-11)

		var factor mat.LU
		factor.Factorize(a.dense().T())
		_, below := Solve(background, a, b, 0.99/factor.Cond())
		if _, above := Solve(background, a, b, 1.01/factor.Cond()); below != nil || above == nil {
			t.Errorf("order %d: the condition number is not gonum's %g", n, factor.Cond())
		}
		modulus, sign, err := LogDet(background, a)
		succeed(t, err)
		wantModulus, wantSign := factor.LogDet()
		same(t, "the determinant", []float64{modulus, sign}, []float64{wantModulus, wantSign}, 1e-13)

		s := times(a.T(), a)
		r, err := Cholesky(background, s)
		succeed(t, err)
		same(t, "r'r", times(r.T(), r).Data, s.Data, 1e-14)
		x, err = SolveTriangular(background, r, b, true, true)
		succeed(t, err)
		same(t, "r'x", times(r.T(), x).Data, b.Data, 1e-11)
	}
}

func TestSingular(t *testing.T) {
	for _, name := range []string{"zero", "ones", "low rank", "Hilbert"} {
		if _, err := Solve(background, specimens(100)[name], normal(100, 1), epsilon); err == nil {
			t.Errorf("%s was solved", name)
		}
	}
	x := normal(70, 100)
	s := times(x.T(), x)
	r := s.Corner(100, 100)
	if rank, _ := Root(background, r.Columns(), 1e-8); rank != 70 {
		t.Errorf("the rank is %d, not 70", rank)
	}
	same(t, "r'r", times(r.T(), r).Data, s.Data, 1e-9)
}

func TestEigenSymmetric(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, a Matrix) {
		n := a.Rows
		values, v, err := EigenSymmetric(background, a, true)
		succeed(t, err)
		s := filled(n, n, func(i, j int) float64 { return a.at(max(i, j), min(i, j)) })
		same(t, "V D V'", times(times(v, diagonal(n, n, values)), v.T()).Data, s.Data, 1e-13)
		same(t, "V'V", times(v.T(), v).Data, Identity(n, n).Data, 1e-13)
		var eigen mat.EigenSym
		eigen.Factorize(mat.NewSymDense(n, s.Data), true)
		values, _, err = EigenSymmetric(background, a, false)
		succeed(t, err)
		slices.Reverse(values)
		same(t, "the spectrum", values, eigen.Values(nil), 1e-13)
	})
}

func TestEigen(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, a Matrix) {
		n := a.Rows
		values, vectors, err := Eigen(background, a, true)
		succeed(t, err)
		for j, lambda := range values {
			v := vectors[j*n:][:n]
			residual := make([]complex128, n)
			for at, x := range a.Data {
				residual[at%n] += complex(x, 0) * v[at/n]
			}
			cmplxs.AddScaled(residual, -lambda, v)
			if !(cmplxs.Norm(residual, 2) <= 1e-12*floats.Norm(a.Data, 2)) ||
				math.Abs(cmplxs.Norm(v, 2)-1) > 1e-13 {
				t.Fatalf("vector %d has norm %g, and residual %g", j,
					cmplxs.Norm(v, 2), cmplxs.Norm(residual, 2))
			}
		}
		moduli := func(z []complex128) []float64 {
			out := make([]float64, n)
			cmplxs.Abs(out, z)
			slices.Sort(out)
			return out
		}
		values, _, err = Eigen(background, a, false)
		succeed(t, err)
		want, _, err := eigenByGonum(background, a, false)
		succeed(t, err)
		same(t, "the spectrum", moduli(values), moduli(want), 1e-11)
	})
}

func TestRootsOfUnity(t *testing.T) {
	const n = 2 * gonumOrder
	polynomial := make([]float64, n+1)
	polynomial[0], polynomial[n] = -1, 1
	roots, err := Roots(background, polynomial)
	succeed(t, err)
	for _, z := range roots {
		if cmplx.Abs(cmplx.Pow(z, n)-1) > 1e-10 {
			t.Fatalf("%v is no root", z)
		}
	}
}

func TestSVD(t *testing.T) {
	check := func(t *testing.T, a Matrix, full bool) {
		d, u, v, err := SVD(background, a, full)
		succeed(t, err)
		if full && (u.Cols != a.Rows || v.Cols != a.Cols) {
			t.Error("the vectors are not complete")
		}
		same(t, "U D V'", times(times(u, diagonal(u.Cols, v.Cols, d)), v.T()).Data, a.Data, 1e-13)
		same(t, "U'U", times(u.T(), u).Data, Identity(u.Cols, u.Cols).Data, 1e-13)
		same(t, "V'V", times(v.T(), v).Data, Identity(v.Cols, v.Cols).Data, 1e-13)
		want, _, _, err := svdByGonum(a, false)
		succeed(t, err)
		same(t, "D", d, want, 1e-13)
	}
	eachSpecimen(t, func(t *testing.T, a Matrix) { check(t, a, false) })
	for _, a := range []Matrix{normal(400, 90), normal(90, 400), normal(200, 140), normal(140, 200)} {
		check(t, a, false)
		check(t, a, true)
	}
}

func TestCancellation(t *testing.T) {
	a := normal(gonumOrder+2, gonumOrder+2)
	s := times(a.T(), a)
	for name, run := range map[string]func(context.Context) error{
		"Multiply":  func(ctx context.Context) error { _, err := Multiply(ctx, a, a); return err },
		"Cross":     func(ctx context.Context) error { _, err := Cross(ctx, a, a); return err },
		"Solve":     func(ctx context.Context) error { _, err := Solve(ctx, a, a, 0); return err },
		"LogDet":    func(ctx context.Context) error { _, _, err := LogDet(ctx, a); return err },
		"Cholesky":  func(ctx context.Context) error { _, err := Cholesky(ctx, s); return err },
		"Decompose": func(ctx context.Context) error { _, err := Decompose(ctx, a, 1e-7); return err },
		"EigenSymmetric": func(ctx context.Context) error {
			_, _, err := EigenSymmetric(ctx, s, true)
			return err
		},
		"Eigen": func(ctx context.Context) error { _, _, err := Eigen(ctx, a, true); return err },
		"SVD":   func(ctx context.Context) error { _, _, _, err := SVD(ctx, a, false); return err },
	} {
		whole := worktest.CancelAfter(background, math.MaxInt)
		succeed(t, run(whole))
		checks := math.MaxInt - whole.Left()
		for tenth := range 11 {
			after := (checks - 1) * tenth / 10
			ctx := worktest.CancelAfter(background, after)
			if err := run(ctx); !errors.Is(err, context.Canceled) || ctx.Left() < -2 {
				t.Errorf("%s, cancelled after %d of %d checks, made %d more and returned %v",
					name, after, checks, -ctx.Left(), err)
			}
		}
	}
}
