package numeric

// Polynomial returns c[0] + c[1] x + c[2] x² and so on.
func Polynomial(c []float64, x float64) (sum float64) {
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum*x + c[i]
	}
	return sum
}

// Lookup reads a printed table: it is Interpolate, but flat past both ends.
func Lookup(xs, ys []float64, x float64) float64 {
	return Interpolate(xs, ys, min(max(x, xs[0]), xs[len(xs)-1]))
}
