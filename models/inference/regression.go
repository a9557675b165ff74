package inference

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// SumOfSquares adds w (x - centre)². Nil weights are all 1.
func SumOfSquares(x, weights []float64, centre float64) (sum float64) {
	for i, v := range x {
		square := (v - centre) * (v - centre)
		if weights != nil {
			square *= weights[i]
		}
		sum += square
	}
	return sum
}

// Goodness measures a regression against the one on a constant or, without an intercept, against zero.
type Goodness struct {
	RSS, Variance         float64
	RSquared, AdjRSquared float64
	F                     float64 // NaN if there is no slope
	Slopes                int
}

// GoodnessOf takes a fit of some rank with df residual degrees of freedom.
// R² is MSS / (MSS + RSS), where MSS is the sum of squares of the fitted values.
func GoodnessOf(fitted, residuals, weights []float64, rank, df int, intercept bool) Goodness {
	g := Goodness{RSS: SumOfSquares(residuals, weights, 0), Slopes: rank, F: math.NaN()}
	g.Variance = g.RSS / float64(df)
	centre := 0.0
	if intercept {
		g.Slopes = rank - 1
		centre = stat.Mean(fitted, weights)
	}
	if g.Slopes > 0 {
		explained := SumOfSquares(fitted, weights, centre)
		g.RSquared = explained / (explained + g.RSS)
		g.AdjRSquared = 1 - (1-g.RSquared)*(float64(df+g.Slopes)/float64(df))
		g.F = explained / float64(g.Slopes) / g.Variance
	}
	return g
}

// FTest tests a sum of squares on df degrees of freedom against a residual variance.
func FTest(squares, df, variance, residualDF float64) (f, p float64) {
	f = squares / df / variance
	return f, dist.PF(f, math.Abs(df), residualDF, dist.Upper)
}

// LogLik is the Gaussian log likelihood of n rows. Rows of weight 0 do not count.
func LogLik(rss float64, n int, weights []float64) float64 {
	sum := -lsq.Deviance(rss, n)
	for _, w := range weights {
		if w > 0 {
			sum += math.Log(w)
		}
	}
	return sum / 2
}

// Row is one observation of a fit, for the measures of Belsley, Kuh and Welsch (1980).
type Row struct {
	Residual float64 // times the root of its weight
	Leverage float64
	RSS      float64 // of the fit, as are Rank and DF
	Rank, DF int
}

// rest is 1 less the leverage; NaN for a row that the fit must pass through.
func (r Row) rest() float64 {
	if r.Leverage > 1-1e-14 {
		return math.NaN()
	}
	return 1 - r.Leverage
}

// Standardized is e / (s sqrt(1-h)).
func (r Row) Standardized() float64 { return r.Residual / math.Sqrt(r.RSS/float64(r.DF)*r.rest()) }

// Studentized is Standardized with s from the fit without the row.
func (r Row) Studentized() float64 {
	return r.Residual / math.Sqrt((r.RSS*r.rest()-r.Residual*r.Residual)/float64(r.DF-1))
}

// Cook is Cook's distance, Standardized² h / (rank (1-h)).
func (r Row) Cook() float64 {
	return r.Standardized() * r.Standardized() * r.Leverage / (r.rest() * float64(r.Rank))
}
