package diagnose

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// With p weights of 1/p and q of -f/q, the form is negative when an F(p, q) variable is below f.
func TestImhofGivesF(t *testing.T) {
	for _, df := range [][2]int{{1, 1}, {3, 40}, {900, 1100}} {
		for _, f := range []float64{0.01, 0.9, 1.2, 30} {
			var a []float64
			for i := range df[0] + df[1] {
				if a = append(a, 1/float64(df[0])); i >= df[0] {
					a[i] = -f / float64(df[1])
				}
			}
			if got, want := imhof(a), dist.PF(f, float64(df[0]), float64(df[1]), dist.Lower); math.Abs(got-want) > 1e-12 {
				t.Errorf("F%v at %v: got %v, want %v", df, f, got, want)
			}
		}
	}
}

func BenchmarkCusum(b *testing.B) {
	random, cols := rand.New(rand.NewPCG(1, 2)), lsq.NewMatrix(100000, 15)
	for _, col := range cols {
		for i := range col {
			col[i] = random.NormFloat64()
		}
	}
	for b.Loop() {
		r, err := New(context.Background(), cols[1:], cols[0])
		if err == nil {
			_, err = r.Cusum(context.Background(), false)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
