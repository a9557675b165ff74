package bounds_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
)

func ExampleSurface() {
	null, err := bounds.Surface(bounds.Model{Case: bounds.Intercept, K: 3, N: 79})
	if err != nil {
		panic(err)
	}
	fmt.Printf("5%% bounds for t: %.1f\n", null.Critical(0.05).T)
	fmt.Println(bounds.Decide(null.P(4.924, -4.295), 0.05))
	// Output:
	// 5% bounds for t: [-2.9 -3.8]
	// rejection
}

func near(t *testing.T, label string, got, want bounds.Values, tolerance float64) {
	t.Helper()
	for b := range 2 {
		if !(math.Abs(got.F[b]/want.F[b]-1) <= tolerance && math.Abs(got.T[b]/want.T[b]-1) <= tolerance) {
			t.Errorf("%s, I(%d): got %.4f, want %.4f", label, b, got, want)
		}
	}
}

// The 5% bounds printed in Kripfganz and Schneider (2023), section 5.
func TestPublishedBounds(t *testing.T) {
	for m, want := range map[bounds.Model]bounds.Values{
		{Case: 4, K: 3, N: 3248, ShortRun: 8}:  {F: bounds.Pair{3.391, 4.209}, T: bounds.Pair{-3.412, -4.128}},
		{Case: 4, K: 2, N: 3248, ShortRun: 11}: {F: bounds.Pair{3.882, 4.588}, T: bounds.Pair{-3.412, -3.952}},
		{Case: 4, K: 0, N: 3248, ShortRun: 1}:  {F: bounds.Pair{6.305, 6.349}, T: bounds.Pair{-3.414, -3.423}},
	} {
		null, err := bounds.Surface(m)
		if err != nil {
			t.Fatal(err)
		}
		near(t, fmt.Sprint(m), null.Critical(0.05), want, 0.015)
	}
}

func TestPValuesInvertCriticalValuesOverTheRegion(t *testing.T) {
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		for k := range 11 {
			for _, sr := range []int{0, 3, 20, 150} {
				least := float64(max(18, 2*(sr+k+1+c.Terms())))
				for _, n := range []float64{least, 3 * least, math.Inf(1)} {
					m := bounds.Model{Case: c, K: k, N: n, ShortRun: sr}
					null, err := bounds.Surface(m)
					if err != nil {
						t.Fatal(err)
					}
					for _, level := range []float64{0.001, 0.004, 0.035, 0.07, 0.15, 0.25, 0.37, 0.44, 0.5} {
						cv := null.Critical(level)
						for b := range 2 {
							if p := null.P(cv.F[b], cv.T[b]); !(math.Abs(p.F[b]-level) < 0.001 &&
								math.Abs(p.T[b]-level) < 0.001) {
								t.Fatalf("%+v at %v, I(%d): p-values %v", m, level, b, p)
							}
						}
					}
				}
			}
		}
	}
}

var design = bounds.Design{N: 60, Lags: [][]int{{1, 2}, {0, 1, 2}, {0, 1, 2}}}

func TestSimulationAgreesWithTheSurfaces(t *testing.T) {
	for c := bounds.NoIntercept; c <= bounds.Trend; c++ {
		d := design
		d.Case = c
		simulated, err := bounds.Simulate(t.Context(), d, 30000)
		if err != nil {
			t.Fatal(err)
		}
		surface, _ := bounds.Surface(bounds.Model{Case: c, K: 2, N: 60, ShortRun: 5})
		near(t, c.String(), simulated.Critical(0.1), surface.Critical(0.1), 0.025)
	}
}

func TestSimulationIgnoresCoresAndHonoursCancellation(t *testing.T) {
	d := design
	d.Case = bounds.Intercept
	var got [2]bounds.Values
	for i, workers := range []int{1, 3} {
		null, err := bounds.Simulate(work.With(t.Context(), work.Settings{Workers: workers}), d, 5001)
		if err != nil {
			t.Fatal(err)
		}
		got[i] = null.Critical(0.05)
	}
	if got[0] != got[1] {
		t.Errorf("one core gives %v, three give %v", got[0], got[1])
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := bounds.Simulate(ctx, d, 5000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancellation", err)
	}
}

func BenchmarkSimulate(b *testing.B) {
	d := bounds.Design{Case: bounds.Intercept, N: 52, Lags: [][]int{{1, 2, 3}, {0, 1}, {0, 1, 2, 3}, {0, 1, 2}}}
	for b.Loop() {
		if _, err := bounds.Simulate(b.Context(), d, 100000); err != nil {
			b.Fatal(err)
		}
	}
}
