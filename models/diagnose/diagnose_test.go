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
				a = append(a, 1/float64(df[0]))
				if i >= df[0] {
					a[i] = -f / float64(df[1])
				}
			}
			if got, want := imhof(t.Context(), a),
				dist.PF(f, float64(df[0]), float64(df[1]), dist.Lower); math.Abs(got-want) > 1e-12 {
				t.Errorf("F%v at %v: got %v, want %v", df, f, got, want)
			}
		}
	}
}

// Pivots agree with the SVD wherever they are sure, and are not sure near its threshold.
func TestProjections(t *testing.T) {
	for _, c := range []struct {
		apart float64
		rank  int
		sure  bool
	}{{0, 4, true}, {1e-10, 4, false}, {1e-8, 5, false}, {1e-3, 5, true}} {
		random := rand.New(rand.NewPCG(1, 2))
		cols := lsq.NewMatrix(30, 6)
		for i := range 30 {
			for _, col := range cols {
				col[i] = random.NormFloat64()
			}
			cols[2][i] = cols[0][i] - cols[1][i] + c.apart*cols[2][i]
		}
		want, err := projectBySVD(t.Context(), cols[:5], cols[5])
		got, sure := projectByPivots(t.Context(), cols[:5], cols[5])
		if err != nil || want.rank != c.rank || sure != c.sure ||
			sure && (got.rank != want.rank || math.Abs(got.explained-want.explained) > 1e-9) {
			t.Errorf("%v apart: pivots give %v (sure: %t), the SVD %v, %v", c.apart, got, sure, want, err)
		}
	}
}

func BenchmarkCusum(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	cols := lsq.NewMatrix(100000, 15)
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
