package lanes

import (
	"math"
	"slices"
	"sync"
)

// settle holds the AVX-512 kernels to those for AVX2 on a small problem, and
// falls back if they differ. Many machines that run the tests cannot run the
// wider ones, and a wrong number is worse than a slow one.
var settle = sync.OnceFunc(func() {
	if path != avx512 {
		return
	}
	got := probe()
	path = avx2
	if slices.EqualFunc(got, probe(),
		func(a, b float64) bool { return math.Abs(a-b) <= 1e-10*max(1, math.Abs(b)) }) {
		path = avx512
	}
})

// probe sends every kernel through all its branches, and returns what they give.
func probe() []float64 {
	const k, n = 23, 4
	wave := make([]float64, k*Width)
	for i := range wave {
		wave[i] = math.Sin(float64(i * i))
	}
	b := Block{make([]int32, k), make([]Lanes, StateSize(k))}
	for i := range b.Columns {
		b.Columns[i] = int32(i)
	}
	b.Start(1, func(i int) (v Lanes) {
		for l := range v {
			v[l] = math.Abs(wave[i*Width+l]) * float64(l) / 50
		}
		return v
	})
	var r Runner
	scores := Rows{make([]float64, n*Width), Width}
	w := make([]float64, n*Width)
	sums := make([]Sums, n)
	r.Run(b, newClock(wave[1:1+n], wave[:n*k], 0.9, Recursive), 0, n, scores, true)
	sum := Exp(w, scores.Data, 0.5, 10)
	top := Log(w, scores.Data, w, 2, 0.1)
	r.Weigh(sums, k-1, k, scores, &Lanes{1, 0, 0, 1, 0, 1, 1, 0})
	return append(w, sum, top, Total(&sums[n-1].Coef), Total(&sums[n-1].Share))
}
