package qardl

import (
	"math"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
)

var (
	process = Process{Phi: []float64{0.4, 0.2}, Gamma: []float64{0.5, 0.3}, SigmaU: 1, SigmaX: 1}
	options = Options{Orders: Orders{P: 2, Q: 2, Constant: true}, Tau: []float64{0.25, 0.5, 0.75}}
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-8*(1+math.Abs(b)) }

func TestWindowsEqualSeparateFits(t *testing.T) {
	d := process.draw(work.Stream(1, 0), 140, 2)
	d.X[1][70] = math.NaN()
	for _, recursive := range []bool{false, true} {
		b, err := Roll(t.Context(), d, options, 60, recursive)
		if err != nil {
			t.Fatal(err)
		}
		for w := range b.Count {
			start := w
			if recursive {
				start = 0
			}
			m, err := Fit(t.Context(), d.window(start, w+60), options)
			if err != nil {
				t.Fatal(err)
			}
			e := must(m.Estimates(t.Context(), Beta))
			path := b.Paths[Beta]
			if !slices.EqualFunc(path.Value[6*w:][:6], e.Value, near) ||
				!slices.EqualFunc(path.SE[6*w:][:6], e.StdErrors(), near) ||
				!near(path.Tests[w].Statistic, must(m.Constancy(t.Context(), Beta)).Statistic) {
				t.Fatalf("window %d (recursive %v) differs from a fit to its rows", w, recursive)
			}
		}
	}
}

func TestIntervalsCoverAndTestsKeepTheirSize(t *testing.T) {
	b, err := Simulate(t.Context(), process, options, 200, 2000, 1)
	if err != nil {
		t.Fatal(err)
	}
	for f, truth := range map[Family][]float64{
		Beta:  {1.25, 0.75},
		Phi:   process.Phi,
		Gamma: process.Gamma,
		Rho:   {-0.4},
	} {
		_, _, coverage := b.Paths[f].Accuracy(truth)
		if slices.Min(coverage) < 0.92 || slices.Max(coverage) > 0.975 {
			t.Errorf("95%% intervals cover %s at the rates %v", f, coverage)
		}
		if size := b.Paths[f].Rejections(0.05); size < 0.02 || size > 0.07 {
			t.Errorf("the 5%% test of %s rejects at the rate %g", f, size)
		}
	}
}

func TestSimulationIgnoresCores(t *testing.T) {
	var runs [][]float64
	for _, workers := range []int{1, 4} {
		b, err := Simulate(work.With(t.Context(), work.Settings{Workers: workers}), process, options, 50, 40, 3)
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, b.Paths[Beta].SE)
	}
	if !slices.Equal(runs[0], runs[1]) {
		t.Error("one core and four give different results")
	}
}

func TestErrorCorrectionFormIsTheSameFit(t *testing.T) {
	d := process.draw(work.Stream(2, 0), 100, 2)
	o := Options{Orders: Orders{3, 4, true}, Tau: []float64{0.3}}
	m, err := Fit(t.Context(), d, o)
	if err != nil {
		t.Fatal(err)
	}
	of := func(f Family) []float64 { return must(m.Estimates(t.Context(), f)).Value }
	changes := append(of(Theta), of(ThetaLags)...)
	for i, at := range m.Rows {
		u := d.Y[at] - d.Y[at-1] - m.Fits[0].Coef[0] - of(Rho)[0]*d.Y[at-1]
		for j, beta := range of(Beta) {
			u += of(Rho)[0] * beta * d.X[j][at-1]
		}
		for j, phi := range of(PhiStar) {
			u -= phi * (d.Y[at-1-j] - d.Y[at-2-j])
		}
		for j, theta := range changes {
			u -= theta * (d.X[j%2][at-j/2] - d.X[j%2][at-j/2-1])
		}
		if !near(u, m.Fits[0].Residuals[i]) {
			t.Fatalf("period %d: the residual is %g, and %g in levels", at, u, m.Fits[0].Residuals[i])
		}
	}
}

func BenchmarkRoll(b *testing.B) {
	d := process.draw(work.Stream(1, 0), 1500, 2)
	o := options
	o.Tau = []float64{0.1, 0.25, 0.5, 0.75, 0.9}
	for b.Loop() {
		if _, err := Roll(b.Context(), d, o, 250, false); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkSimulate(b *testing.B) {
	for b.Loop() {
		if _, err := Simulate(b.Context(), process, options, 200, 2000, 1); err != nil {
			b.Fatal(err)
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
