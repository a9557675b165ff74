// Package surface defines the form of the response surfaces, which their
// generator and their user must agree on.
package surface

// Terms is the number of coefficients of one surface.
const Terms = 21

// Probs are the tail probabilities that have a surface: the upper tail for F,
// the lower one for t.
var Probs = [...]float64{
	0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999,
}

// Coefficients counts those of a model in case c with k regressors and sr
// short-run terms.
func Coefficients(c, k, sr int) int { return sr + k + 1 + c/2 }

// Covers reports whether the surfaces hold for such a model on n rows.
func Covers(c, k, sr int, n float64) bool {
	return k <= 10 && n >= 18 && n >= 2*float64(Coefficients(c, k, sr))
}

// Row returns the terms that the coefficients multiply. With w = 1/(k+1) and f
// the residual degrees of freedom, they are w^i, w^i/n and w^i sr/n for i = 0..4;
// 1/n², sr/n², sr²/n²; and 1/f, 1/f², k/f. n may be infinite.
func Row(c, k, sr int, n float64) [Terms]float64 {
	var row [Terms]float64
	s := float64(sr)
	f := n - float64(Coefficients(c, k, sr))
	power := 1.0
	for i := range 5 {
		row[i], row[5+i], row[10+i] = power, power/n, power*s/n
		power /= float64(k + 1)
	}
	row[15], row[16], row[17] = 1/(n*n), s/(n*n), s*s/(n*n)
	row[18], row[19], row[20] = 1/f, 1/(f*f), float64(k)/f
	return row
}
