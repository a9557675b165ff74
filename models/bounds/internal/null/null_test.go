package null

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// The statistics must be those of plain regressions on the series drawn.
func TestStatisticsAgreeWithQR(t *testing.T) {
	const n, lane = 150, 5
	dummy := make([]float64, n)
	dummy[7], dummy[90] = 1, 1
	d := Design{
		N: n, Fixed: [][]float64{dummy}, Stops: []int{0, 2, 6},
		Levels: []Term{{0, 2, 0}, {1, 0, 0}, {2, 1, 0}},
		Short:  []Term{{1, 0, 1}, {0, 2, 2}, {1, 1, 1}, {2, 1, 1}, {2, 2, 1}},
	}
	s := NewSampler(t.Context(), d)
	out := [2][]Statistics{make([]Statistics, 3), make([]Statistics, 3)}
	if err := s.Draw(t.Context(), rand.New(rand.NewPCG(1, 2)), out); err != nil {
		t.Fatal(err)
	}
	columns := func(terms ...Term) (cols [][]float64) {
		for _, term := range terms {
			col := make([]float64, n)
			for i := range col {
				at := d.presample() + i - term.Lag
				col[i] = s.levels[term.Var][at][lane]
				if term.Span > 0 {
					col[i] -= s.levels[term.Var][at-term.Span][lane]
				}
			}
			cols = append(cols, col)
		}
		return cols
	}
	fixed := lsq.NewMatrix(n, 2)
	for i := range n {
		fixed[0][i], fixed[1][i] = 1, float64(i)
	}
	y := columns(Term{Span: 2})[0]
	short := slices.Concat(d.Fixed, columns(d.Short...))
	for i, stop := range d.Stops {
		for c := 1; c <= 5; c++ {
			small := slices.Concat(short[:stop], fixed[:(c-1)/2])
			full := slices.Concat(columns(d.Levels...), short[:stop], fixed[:c/2])
			fit := must(lsq.Solve(t.Context(), full, y))
			s2 := fit.RSS / float64(n-len(full))
			wantF := (must(lsq.Solve(t.Context(), small, y)).RSS - fit.RSS) / float64(len(full)-len(small)) / s2
			wantT := fit.Coef[0] / math.Sqrt(must(fit.Covariance(t.Context(), s2))[0][0])
			gotF := out[1][i][F(c)][lane]
			gotT := out[1][i][T(c)][lane]
			if !(math.Abs(gotF-wantF) < 1e-8 && math.Abs(gotT-wantT) < 1e-8) {
				t.Errorf("case %d, %d short-run terms: F %v and t %v, want %v and %v",
					c, stop, gotF, gotT, wantF, wantT)
			}
		}
	}
}

func TestQuantilesAgreeWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	x := make([]float64, 1001)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	sorted := slices.Sorted(slices.Values(x))
	want := []float64{sorted[0], sorted[250], (sorted[62] + sorted[63]) / 2, sorted[1000]}
	if got := Quantiles(x, []float64{0, 0.25, 0.0625, 1}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
