// Package kernel holds the few inner loops that dominate the profiles of the
// estimators. Each has a version in AVX2 and FMA assembly, chosen at run time,
// and a pure Go twin for other processors. The two agree up to rounding.
//
// Dot and Axpy work along one long vector, and PackedRankOne is one step of a
// symmetric elimination. AddDot works across [Width]
// independent problems at once, which suits simulations of many small models.
// elementwise.go has the loops behind the operators of the language.
package kernel

// Width is the number of problems that a Lanes value carries.
const Width = 8

// Lanes is one number for each of Width independent problems.
type Lanes [Width]float64

// Dot returns the sum of x[i] y[i]. y must be at least as long as x.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x)]) }

// Axpy adds a x[i] to y[i]. y must be at least as long as x.
func Axpy(a float64, x, y []float64) { axpy(a, x, y[:len(x)]) }

// AddDot adds the sum of x[i] y[i] to dst, lane by lane. y must be at least as
// long as x.
func AddDot(dst *Lanes, x, y []Lanes) { addDot(dst, x, y[:len(x)]) }

func dotGo(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for len(x) >= 4 && len(y) >= 4 {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
		x, y = x[4:], y[4:]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyGo(a float64, x, y []float64) {
	for i, v := range x {
		y[i] += a * v
	}
}

func addDotGo(dst *Lanes, x, y []Lanes) {
	for l := 0; l < Width; l += 4 {
		s0, s1, s2, s3 := dst[l], dst[l+1], dst[l+2], dst[l+3]
		for i := range x {
			a, b := &x[i], &y[i]
			s0 += a[l] * b[l]
			s1 += a[l+1] * b[l+1]
			s2 += a[l+2] * b[l+2]
			s3 += a[l+3] * b[l+3]
		}
		dst[l], dst[l+1], dst[l+2], dst[l+3] = s0, s1, s2, s3
	}
}

// PackedRankOne sets dst to src + a x x', where both are lower triangles packed
// by rows, with as many rows as x has entries. dst may be src.
func PackedRankOne(dst, src []float64, a float64, x []float64) {
	size := len(x) * (len(x) + 1) / 2
	packedRankOne(dst[:size], src[:size], a, x)
}

func packedRankOneGo(dst, src []float64, a float64, x []float64) {
	for i, v := range x {
		f, d, s := a*v, dst[:i+1], src[:i+1]
		for j, u := range x[:i+1] {
			d[j] = s[j] + f*u
		}
		dst, src = dst[i+1:], src[i+1:]
	}
}
