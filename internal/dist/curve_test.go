package dist

import (
	"math"
	"testing"
)

func TestCurvesEqualTheQuantiles(t *testing.T) {
	for _, df := range []float64{0.2, 1, 1.5, 2, 3, 5, 30, 1e3, 1e6, math.Inf(1)} {
		for _, c := range []*Curve{TCurve(df), ChisqCurve(df)} {
			for z := -7.0; z <= 7; z += 1.0 / 64 {
				p := PNorm(z, Lower)
				if got, want := c.Quantile(p), c.exact(p, df, Lower); !agrees(got, want, 1e-11) {
					t.Fatalf("df %v, t %v, p %v: got %v, want %v", df, c.odd, p, got, want)
				}
			}
		}
	}
}

func BenchmarkCurve(b *testing.B) {
	c := TCurve(5)
	for i := 0; b.Loop(); i++ {
		c.Quantile((float64(i%1000) + 0.5) / 1000)
	}
}
