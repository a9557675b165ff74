package lanes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// onEachPath runs test with every set of kernels that this processor has.
func onEachPath(t *testing.T, test func(*testing.T)) {
	settle()
	widest := path
	if want := offered[kernel.Name()]; path != want {
		t.Fatalf("the %s kernels failed their check", kernel.Name())
	}
	defer func() { path = widest }()
	for p, name := range []string{"portable", "avx2", "avx512"} {
		t.Run(name, func(t *testing.T) {
			path = instructionSet(p)
			if path > widest {
				t.Skip("this processor lacks it")
			}
			test(t)
		})
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		t.Fatalf("%s: %v, want %v", what, got, want)
	}
}

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

// problem returns k columns in reverse order, of which each lane lacks some.
func problem(k, n int, lambda, kappa float64) (Block, *Clock) {
	rng := rand.New(rand.NewPCG(1, uint64(k)))
	b := Block{State: make([]Lanes, StateSize(k))}
	for i := range k {
		b.Columns = append(b.Columns, int32(k-i))
	}
	b.Start(1, func(int) (v Lanes) {
		for l := range v {
			v[l] = float64(rng.IntN(4)) / 8
		}
		return v
	})
	return b, NewClock(normals(rng, n), normals(rng, n*(k+1)), lambda, kappa)
}

func TestStepAgreesWithItsTwin(t *testing.T) {
	const n = 20
	run := func(k int, kappa float64) (out []float64) {
		b, c := problem(k, n, 0.97, kappa)
		var r Runner
		scores := Rows{make([]float64, n*11), 11}
		r.Run(b, c, 0, 3, Rows{}, false)
		r.Run(b, c, 3, n, scores, true)
		sums := make([]Sums, n-3)
		r.Weigh(sums, k/2, k, scores, &Lanes{1, 0, 1, 1, 0, 0, 0, 1})
		for i := range sums {
			out = append(append(out, r.Outcomes[i].Forecast[:]...), Total(&sums[i].Coef), Total(&sums[i].Share))
		}
		for _, x := range append(r.Thetas[:(n-3)*k], b.State...) {
			out = append(out, x[:]...)
		}
		return append(out, scores.Data...)
	}
	onEachPath(t, func(t *testing.T) {
		for k := 1; k <= 30; k++ {
			for _, kappa := range []float64{Recursive, 0.9} {
				got, own := run(k, kappa), path
				path = portable
				want := run(k, kappa)
				path = own
				for i := range want {
					near(t, fmt.Sprintf("k %d, kappa %v, number %d", k, kappa, i), got[i], want[i], 1e-12)
				}
			}
		}
	})
}

func TestFoldChangesNothing(t *testing.T) {
	var plain, folded Runner
	b, c := problem(4, 30, 0.9, Recursive)
	plain.Run(plain.Copy(b), c, 0, 30, Rows{}, false)
	c.span = 7
	for i := range c.periods {
		c.periods[i].scale = math.Pow(0.9, -float64(i%7+1))
	}
	folded.Run(b, c, 0, 30, Rows{}, false)
	for l := range Width {
		near(t, "forecast", folded.Outcomes[29].Forecast[l], plain.Outcomes[29].Forecast[l], 1e-12)
	}
}

func TestBadVarianceFails(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		for _, v := range []float64{1, 0, -1, math.Inf(1), math.NaN()} {
			b := Block{[]int32{0}, make([]Lanes, StateSize(1))}
			b.Start(1, func(int) Lanes { return Lanes{} })
			b.State[stateV][5] = v
			scores := Rows{make([]float64, Width), Width}
			new(Runner).Run(b, NewClock([]float64{1}, []float64{1}, 1, Recursive), 0, 1, scores, false)
			if b.Failed() != (v != 1) || math.IsNaN(scores.Data[5]) != (v != 1) {
				t.Errorf("V = %v: failed is %v, with score %v", v, b.Failed(), scores.Data[5])
			}
		}
	})
}

func TestExpAndLog(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 3))
		for n := 1; n < 200; n++ {
			x := make([]float64, n)
			w := make([]float64, n)
			back := make([]float64, n)
			row := make([]float64, n)
			for i := range x {
				x[i], row[i] = 3-1390*math.Pow(rng.Float64(), 4), 1
			}
			sum := Exp(w, x, 0.5, 3)
			wantSum := 0.0
			wantTop := math.Inf(-1)
			top := Log(back, row, w, 2, 0)
			for i := range x {
				near(t, "exp", w[i]/math.Exp(0.5*(x[i]-3)), 1, 2e-14)
				near(t, "log", back[i], math.Log(2*w[i])+1, 1e-14)
				near(t, "row", row[i], 2*w[i], 0)
				wantSum += w[i]
				wantTop = max(wantTop, back[i])
			}
			near(t, "sum", sum, wantSum, 1e-14)
			near(t, "top", top, wantTop, 0)
		}
		edges := []float64{0, -700, -1e9, math.Inf(-1)}
		near(t, "the edges", Exp(edges, edges, 1, 0), 1, 0)
		near(t, "the least", edges[1]+edges[2]+edges[3], 0, 0)
	})
}

func BenchmarkStep(b *testing.B) {
	for _, k := range []int{4, 10, 16} {
		b.Run(fmt.Sprint(k), func(b *testing.B) {
			block, c := problem(k, 32, 0.99, Recursive)
			var r Runner
			scores := Rows{make([]float64, 32*Width), Width}
			for b.Loop() {
				r.Run(r.Copy(block), c, 0, 32, scores, false)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*32*Width), "ns/step")
		})
	}
}
