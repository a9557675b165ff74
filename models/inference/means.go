// Package inference holds the classical tests and the measures of a least-squares fit.
//
//	means.go         Student's and Welch's t tests
//	correlation.go   tests of Pearson's, Spearman's and Kendall's correlation
//	describe.go      the moments and extremes of one sample
//	ranks.go         mid-ranks, and the null distributions of the rank statistics
//	regression.go    R-squared, F tests and the influence of single rows
//
// Data must hold no NaN, but for those of Pairwise.
package inference

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/tsl-lang/tsl/internal/dist"
)

// Alternative is the side on which a test rejects.
type Alternative uint8

// The alternatives.
const (
	TwoSided Alternative = iota
	Less
	Greater
)

// pValue chooses between the two tails of a statistic.
func (a Alternative) pValue(lower, upper float64) float64 {
	return [...]float64{min(2*min(lower, upper), 1), lower, upper}[a]
}

func (a Alternative) studentP(t, df float64) float64 {
	return a.pValue(dist.PT(t, df, dist.Lower), dist.PT(t, df, dist.Upper))
}

// interval is the confidence interval of an estimate whose error over se has Student's t.
func (a Alternative) interval(estimate, se, df, level float64) [2]float64 {
	switch a {
	case Less:
		return [2]float64{math.Inf(-1), estimate + se*dist.QT(level, df, dist.Lower)}
	case Greater:
		return [2]float64{estimate - se*dist.QT(level, df, dist.Lower), math.Inf(1)}
	}
	half := se * dist.QT((1-level)/2, df, dist.Upper)
	return [2]float64{estimate - half, estimate + half}
}

// MeanOptions describe a t test.
type MeanOptions struct {
	Null          float64 // the mean, or the difference of means, under the hypothesis
	Alternative   Alternative
	Level         float64 // of the interval
	EqualVariance bool
}

// MeanTest is the result of a t test.
type MeanTest struct {
	T, DF, P, SE float64
	Means        []float64
	Interval     [2]float64
}

// TTest tests the mean of x or, if y is not nil, the difference of the two
// means: t = (estimate - Null) / SE. Unless the variances are pooled, the
// degrees of freedom are those of Welch (1947).
func TTest(x, y []float64, o MeanOptions) (*MeanTest, error) {
	nx, ny := float64(len(x)), float64(len(y))
	pooled := y != nil && o.EqualVariance
	if pooled && (min(nx, ny) < 1 || nx+ny < 3) || !pooled && (nx < 2 || y != nil && ny < 2) {
		return nil, errors.New("there are too few observations for a t test; each sample needs two")
	}
	mx, sx := meanAndSquares(x)
	r := &MeanTest{Means: []float64{mx}, DF: nx - 1, SE: math.Sqrt(sx / (nx - 1) / nx)}
	estimate, size := mx, math.Abs(mx)
	if y != nil {
		my, sy := meanAndSquares(y)
		r.Means = append(r.Means, my)
		estimate = mx - my
		size = max(size, math.Abs(my))
		vx, vy := sx/(nx-1)/nx, sy/(ny-1)/ny
		r.SE = math.Sqrt(vx + vy)
		r.DF = (vx + vy) * (vx + vy) / (vx*vx/(nx-1) + vy*vy/(ny-1))
		if pooled {
			r.SE = math.Sqrt((sx + sy) / (nx + ny - 2) * (1/nx + 1/ny))
			r.DF = nx + ny - 2
		}
	}
	if !(r.SE > 10*0x1p-52*size) {
		return nil, errors.New("the data are constant or hold an infinite value, so t is not defined")
	}
	r.T = (estimate - o.Null) / r.SE
	r.P = o.Alternative.studentP(r.T, r.DF)
	r.Interval = o.Alternative.interval(estimate, r.SE, r.DF, o.Level)
	return r, nil
}

// meanAndSquares gives the mean, refined by a second pass, and the sum of squares about it.
func meanAndSquares(x []float64) (mean, squares float64) {
	mean = stat.Mean(x, nil)
	rest := 0.0
	for _, v := range x {
		rest += v - mean
	}
	mean += rest / float64(len(x))
	for _, v := range x {
		squares += (v - mean) * (v - mean)
	}
	return mean, squares
}
