package arima

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// seasonal simulates a monthly series with a trend.
func seasonal(n int) []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	y := make([]float64, n)
	level := 0.0
	for t := range y {
		level += 0.2 + 0.5*random.NormFloat64()
		y[t] = level + 6*math.Sin(float64(t)*math.Pi/6) + random.NormFloat64()
	}
	return y
}

// The filter gives the density and the forecasts of the multivariate normal.
func TestFilterMatchesDenseCovariance(t *testing.T) {
	const n, h, terms = 30, 12, 3000
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		s := Spec{
			Order:    Order{random.IntN(3), 0, random.IntN(3)},
			Seasonal: Order{random.IntN(2), 0, random.IntN(3)},
			Period:   2 + random.IntN(4),
		}
		coef := make([]float64, s.armaCount())
		w := seasonal(n)
		for i := range coef {
			coef[i] = 0.9*random.Float64() - 0.45
		}
		f := newFilter(t.Context(), s, n)
		parts, _ := s.parts(coef)
		f.set(parts)
		psi := make([]float64, terms)
		spread(psi[1:], f.ma)
		psi[0] = 1
		for j := range psi {
			psi[j] += recur(f.ar, psi, j)
		}
		gamma := make([]float64, n+h)
		covariance := mat.NewSymDense(n, nil)
		for lag := range gamma {
			for j := range terms - lag {
				gamma[lag] += psi[j] * psi[j+lag]
			}
			for i := range n - lag {
				covariance.SetSym(i, i+lag, gamma[lag])
			}
		}
		var factor mat.Cholesky
		var solved mat.VecDense
		if !factor.Factorize(covariance) || factor.SolveVecTo(&solved, mat.NewVecDense(n, w)) != nil {
			t.Fatal("singular covariance")
		}
		meanSquare, meanLog := f.exact(w, false)
		if want := mat.Dot(&solved, mat.NewVecDense(n, w)); !(math.Abs(n*meanSquare/want-1) < 1e-9 &&
			math.Abs(n*meanLog-factor.LogDet()) < 1e-9) {
			t.Errorf("%v %v: got %v and %v, want %v and %v", s, coef,
				n*meanSquare, n*meanLog, want, factor.LogDet())
		}
		mean, _, err := (&Model{Spec: s, Y: w, Coef: coef}).Forecast(t.Context(), h, nil)
		if err != nil {
			t.Fatal(err)
		}
		for step, got := range mean {
			for i := range n {
				got -= gamma[n+step-i] * solved.AtVec(i)
			}
			if !(math.Abs(got) < 1e-8) {
				t.Errorf("%v: step %d is off by %v", s, step+1, got)
			}
		}
		if testing.AllocsPerRun(1, func() { f.set(parts); f.exact(w, false); f.conditional(w) }) > 0 {
			t.Errorf("%v: the likelihood allocates", s)
		}
	}
}

func TestInvertReflectsRoots(t *testing.T) {
	ma := []float64{2.5, 1, 0} // (1 + 2z)(1 + z/2)
	if !invert(t.Context(), ma) || math.Abs(ma[0]-1)+math.Abs(ma[1]-0.25) > 1e-12 || invert(t.Context(), ma) {
		t.Errorf("got %v, want (1 + z/2)²", ma)
	}
}

// A level plus a fixed season is split exactly.
func TestDecompose(t *testing.T) {
	pattern := []float64{3, -1, -4, 2}
	x := make([]float64, 40)
	for i := range x {
		x[i] = 7 + pattern[i%4]
	}
	trend, season := decompose(t.Context(), x, 4)
	for i := range x {
		if !(math.Abs(trend[i]-7)+math.Abs(season[i]-pattern[i%4]) < 1e-9) {
			t.Fatalf("period %d: trend %v, season %v", i, trend[i], season[i])
		}
	}
}

// Tracing computes more, and must choose the same.
func TestTraceChangesNothing(t *testing.T) {
	y := seasonal(100)
	o := NewSearch(100, 12)
	count := 0
	plain, err := Auto(t.Context(), y, o)
	o.Trace = func(Spec, float64) { count++ }
	traced, err2 := Auto(t.Context(), y, o)
	if err != nil || err2 != nil || count < 5 || !slices.Equal(plain.Coef, traced.Coef) {
		t.Errorf("got %v (%v) and %v (%v) after %d scores", plain, err, traced, err2, count)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := NewSearch(200, 12)
	o.Trace = func(Spec, float64) { cancel() }
	if _, err := Auto(ctx, seasonal(200), o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFitAirline(b *testing.B) {
	y := seasonal(144)
	for b.Loop() {
		if _, err := Fit(b.Context(), y,
			Spec{Order: Order{0, 1, 1}, Seasonal: Order{0, 1, 1}, Period: 12}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAutoMonthly(b *testing.B) {
	y := seasonal(144)
	for b.Loop() {
		if _, err := Auto(b.Context(), y, NewSearch(len(y), 12)); err != nil {
			b.Fatal(err)
		}
	}
}
