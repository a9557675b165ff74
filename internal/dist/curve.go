package dist

import "math"

// The pieces of a Curve cover the normal scores within ±curveReach, which hold every uniform of 32 bits.
const (
	curveReach  = 6.5
	curvePieces = 26
	curveTerms  = 12
	pieceWidth  = 2 * curveReach / curvePieces
)

// Curve is a quantile function for many calls with the same degrees of freedom.
// A quantile's logarithm is smooth in the normal score z of its probability, so
// the curve interpolates it by Chebyshev polynomials, on pieces that it fits when
// they are first needed. It agrees with QT and QChisq to about 1e-12 relative.
type Curve struct {
	exact  func(p, df float64, tail Tail) float64
	df     float64
	odd    bool // the quantile has the sign of z, and is divided by it
	pieces [curvePieces]*[curveTerms]float64
}

// TCurve is QT with fixed degrees of freedom.
func TCurve(df float64) *Curve { return &Curve{exact: QT, df: df, odd: true} }

// ChisqCurve is QChisq with fixed degrees of freedom.
func ChisqCurve(df float64) *Curve { return &Curve{exact: QChisq, df: df} }

// Quantile is the point with the probability p below it.
func (c *Curve) Quantile(p float64) float64 {
	z := QNorm(p, Lower)
	place := (z + curveReach) / pieceWidth
	if !(place >= 0 && place < curvePieces && c.df >= 1 && c.df <= 1e6) {
		return c.exact(p, c.df, Lower)
	}
	k := int(place)
	if c.pieces[k] == nil {
		c.pieces[k] = c.fit(k)
	}
	coef, x := c.pieces[k], 2*(place-float64(k))-1
	var b1, b2 float64 // Clenshaw's recurrence
	for j := curveTerms - 1; j > 0; j-- {
		b1, b2 = float64(2*x*b1)-b2+coef[j], b1
	}
	q := math.Exp(float64(x*b1) - b2 + coef[0]/2)
	if c.odd {
		return z * q
	}
	return q
}

// fit gives the Chebyshev coefficients of piece k.
func (c *Curve) fit(k int) *[curveTerms]float64 {
	var coef [curveTerms]float64
	for i := range curveTerms {
		angle := math.Pi * (float64(i) + 0.5) / curveTerms
		z := (float64(k)+(1+math.Cos(angle))/2)*pieceWidth - curveReach
		tail := Lower
		if z > 0 {
			tail = Upper
		}
		q := c.exact(PNorm(z, tail), c.df, tail)
		if c.odd {
			q /= z
		}
		height := math.Log(q)
		for j := range coef {
			coef[j] += 2 * height * math.Cos(float64(j)*angle) / curveTerms
		}
	}
	return &coef
}
