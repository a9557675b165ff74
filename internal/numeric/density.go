package numeric

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// Bandwidth is Silverman's rule of thumb, factor min(sd, IQR/1.34) n^(-1/5),
// for at least two sorted values.
func Bandwidth(sorted []float64, factor float64) float64 {
	sd := math.Sqrt(Variance(sorted))
	for _, spread := range []float64{
		min(sd, (Quantile(sorted, 0.75, 7)-Quantile(sorted, 0.25, 7))/1.34), sd, math.Abs(sorted[0]),
	} {
		if spread > 0 {
			return factor * spread * math.Pow(float64(len(sorted)), -0.2)
		}
	}
	return factor * math.Pow(float64(len(sorted)), -0.2)
}

// Density estimates the density of xs with a normal kernel, at n points from
// one end to the other. It bins the data linearly on a grid that reaches four
// bandwidths further, and smooths by the Fourier transform (Silverman 1982,
// Applied Statistics 31). The kernel's grid has the spacing that R 4.2 gives it.
func Density(xs []float64, bandwidth, from, to float64, n int) (at, density []float64) {
	cells := max(512, 1<<bits.Len(uint(n-1)))
	lo, hi := from-4*bandwidth, to+4*bandwidth
	mass, kernel := make([]float64, 2*cells), make([]float64, 2*cells)
	for _, x := range xs {
		position := (x - lo) / (hi - lo) * float64(cells-1)
		below := math.Floor(position)
		for k, share := range [2]float64{1 - (position - below), position - below} {
			if cell := below + float64(k); cell >= 0 && cell < float64(cells) {
				mass[int(cell)] += share / float64(len(xs))
			}
		}
	}
	for i := range kernel {
		z := float64(min(i, 2*cells-i)) * 2 * (hi - lo) / float64(2*cells-1) / bandwidth
		kernel[i] = math.Exp(-z*z/2) / (bandwidth * math.Sqrt(2*math.Pi))
	}
	fft := fourier.NewFFT(2 * cells)
	product := fft.Coefficients(nil, mass)
	for i, k := range fft.Coefficients(nil, kernel) {
		product[i] *= cmplx.Conj(k)
	}
	smooth := fft.Sequence(nil, product)[:cells]
	for i, y := range smooth {
		smooth[i] = max(y/float64(2*cells), 0)
	}
	grid := floats.Span(make([]float64, cells), lo, hi)
	at = floats.Span(make([]float64, n), from, to)
	density = make([]float64, n)
	for i, x := range at {
		density[i] = Interpolate(grid, smooth, x)
	}
	return at, density
}
