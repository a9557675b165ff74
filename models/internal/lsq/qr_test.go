package lsq

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

func TestCompressKeepsInnerProductsOnAnyNumberOfCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	cols := NewMatrix(2*segmentRows+3, 3)
	for _, col := range cols {
		for i := range col {
			col[i] = 1 + rng.NormFloat64()
		}
	}
	var r [2][][]float64
	for i, workers := range []int{1, 3} {
		var err error
		if r[i], err = Compress(work.With(t.Context(), work.Settings{Workers: workers}),
			cols, nil); err != nil {
			t.Fatal(err)
		}
	}
	if !reflect.DeepEqual(r[0], r[1]) {
		t.Errorf("one core gives %v, three give %v", r[0], r[1])
	}
	for c := range 9 {
		if got, want := kernel.Dot(r[0][c/3], r[0][c%3]),
			kernel.Dot(cols[c/3], cols[c%3]); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("product %d is %v, want %v", c, got, want)
		}
	}
}
