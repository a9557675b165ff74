package quantreg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// awkward draws a design with an intercept, and a response. Its columns are
// normal, of few values, rare dummies or trends; the response may be tied, fitted
// exactly or hold outliers, and the rows may be sorted by it.
func awkward(r *rand.Rand, n, m int) (z [][]float64, y []float64) {
	z = lsq.NewMatrix(n, m)
	y = make([]float64, n)
	tied := r.IntN(2) == 0
	for j, col := range z {
		kind := r.IntN(4)
		for t := range col {
			switch {
			case j == 0:
				col[t] = 1
			case kind == 0 && j == 1:
				col[t] = float64(t)
			case kind == 1:
			case kind == 2 || tied:
				col[t] = float64(r.IntN(3))
			default:
				col[t] = r.NormFloat64()
			}
		}
		for i := 0; kind == 1 && j > 0 && i <= j%3; i++ {
			col[r.IntN(n)] = 1
		}
		Predict(y, z[j:j+1], []float64{float64(r.IntN(3))})
	}
	levels := r.IntN(4)
	for t := range y {
		if tied {
			y[t] += float64(r.IntN(levels + 1))
		} else if y[t] += r.NormFloat64(); levels == 0 && r.IntN(50) == 0 {
			y[t] *= 1e6
		}
	}
	if r.IntN(2) == 0 {
		order := r.Perm(n)
		slices.SortFunc(order, func(a, b int) int { return count(y[a] > y[b]) - count(y[a] < y[b]) })
		all := takeRows(nil, append(z, y), order)
		z, y = all[:m], all[m]
	}
	return z, y
}

// dualGap proves a fit optimal by a solution d of the dual problem: Z'd = 0, with
// d = tau above the plane, tau - 1 below it, and between the two on it. It returns
// how far d on the basis lies outside that range. A tied row may take either side,
// so the sides come from a fit with the ties broken; the proof does not trust them.
func dualGap(t *testing.T, z [][]float64, y, b []float64, basis []int, tau float64, r *rand.Rand) float64 {
	t.Helper()
	n, m := len(y), len(z)
	u := make([]float64, n)
	broken := make([]float64, n)
	ties := 0
	residuals(u, z, y, b)
	for i := range u {
		if math.Abs(u[i]) < 1e-10*(1+math.Abs(y[i]))+1e-13*max(slices.Max(b), -slices.Min(b)) {
			u[i], broken[i], ties = 0, r.NormFloat64(), ties+1
		} else {
			broken[i] = math.Copysign(1e9*(1+r.Float64()), u[i])
		}
	}
	for _, i := range basis {
		if u[i] != 0 {
			t.Fatalf("row %d of the basis has the residual %g", i, u[i])
		}
	}
	sides := u
	if ties > m {
		f := mustFit(t, z, broken, tau)
		sides, basis = f.Residuals, f.Basis
	}
	g := mat.NewVecDense(m, nil)
	zb := mat.NewDense(m, m, nil)
	for i := range n {
		if k := slices.Index(basis, i); k >= 0 {
			for j := range z {
				zb.Set(j, k, z[j][i])
			}
		} else if u[i]*sides[i] < 0 {
			return math.Inf(1)
		} else {
			for j := range z {
				g.SetVec(j, g.AtVec(j)-psiOf(sides[i], tau)*z[j][i])
			}
		}
	}
	var d mat.VecDense
	if err := d.SolveVec(zb, g); err != nil {
		t.Fatal(err)
	}
	gap := max(mat.Max(&d)-tau, tau-1-mat.Min(&d))
	for k, i := range basis {
		if u[i] != 0 { // the other end of a flat edge
			gap = max(gap, math.Abs(d.AtVec(k)-psiOf(u[i], tau)))
		}
	}
	return gap
}

func mustFit(t testing.TB, z [][]float64, y []float64, tau float64) *Fit {
	t.Helper()
	p, err := New(t.Context(), z, y, nil)
	if err != nil {
		t.Fatal(err)
	}
	f, err := p.Fit(t.Context(), tau)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestOptimality(t *testing.T) {
	solved := 0
	seeds := []int{4226, 15457} // their solution is the plane 0
	for seed := range 3000 {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		r := work.Stream(1, seed)
		m := 1 + r.IntN(8)
		n := m + r.IntN(300)
		if seed%49 == 0 {
			n = 5000 + r.IntN(10000)
		}
		z, y := awkward(r, n, m)
		tau := []float64{0.5, 0.25, 0.01, 0.999, r.Float64()}[r.IntN(5)]
		units := make([]float64, m+1)
		scaled := lsq.NewMatrix(n, m+1)
		for j, col := range append(z[:m:m], y) {
			units[j] = math.Pow(10, float64(r.IntN(17)-8))
			Predict(scaled[j], [][]float64{col}, units[j:])
		}
		p, err := New(t.Context(), scaled[:m], scaled[m], nil)
		if collinear := (*CollinearError)(nil); errors.As(err, &collinear) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		f, err := p.Fit(t.Context(), []float64{tau, 0.6}[seed%2])
		if err == nil && seed%2 == 1 {
			f, err = p.FitFrom(t.Context(), tau, f.Coef, f.Basis[r.IntN(m):])
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for j := range f.Coef {
			f.Coef[j] *= units[j] / units[m]
		}
		if gap := dualGap(t, z, y, f.Coef, f.Basis, tau, r); gap > 1e-7 {
			t.Errorf("seed %d (%d x %d, tau %g): the dual is infeasible by %g", seed, n, m, tau, gap)
		}
		solved++
	}
	if solved < 2500 {
		t.Errorf("only %d designs had full rank", solved)
	}
}

func normalDesign(n, m int) (z [][]float64, y []float64) {
	r := work.Stream(3, 0)
	all := lsq.NewMatrix(n, m+1)
	for t := range n {
		all[0][t] = 1
		for _, col := range all[1:] {
			col[t] = r.NormFloat64()
		}
		all[m][t] *= math.Exp(0.3 * all[1][t])
	}
	return all[:m], all[m]
}

func TestBootstrapIgnoresCoresAndStops(t *testing.T) {
	z, y := normalDesign(80, 3)
	p, _ := New(t.Context(), z, y, nil)
	f := mustFit(t, z, y, 0.3)
	one, _, err1 := p.Bootstrap(work.With(t.Context(), work.Settings{Workers: 1}), f, 50, 7)
	four, _, err4 := p.Bootstrap(work.With(t.Context(), work.Settings{Workers: 4}), f, 50, 7)
	if err1 != nil || err4 != nil || !slices.EqualFunc(one, four, slices.Equal) {
		t.Errorf("the draws differ (errors: %v, %v)", err1, err4)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Fit(ctx, 0.5); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled fit gave %v", err)
	}
}

func BenchmarkFit(b *testing.B) {
	for _, size := range [][2]int{{250, 7}, {2500, 20}, {200000, 10}} {
		z, y := normalDesign(size[0], size[1])
		p, _ := New(b.Context(), z, y, nil)
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if _, err := p.Fit(b.Context(), float64(1+i%19)/20); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
