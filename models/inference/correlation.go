package inference

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
)

// CorrelationTest is the result of a test of no correlation between paired x and y.
type CorrelationTest struct {
	Estimate, Statistic, P float64
	DF                     float64   // of Pearson's t
	Interval               []float64 // for Pearson's, from four pairs up
	Exact                  bool      // the p-value of a rank test is not the large-sample one
	Ties                   bool
}

func correlation(x, y []float64, least int) (float64, error) {
	if len(x) != len(y) || len(x) < least {
		return 0, errors.New("there are too few complete pairs for a test of correlation")
	}
	r := stat.Correlation(x, y, nil)
	if math.IsNaN(r) {
		return 0, errors.New("a variable is constant or holds an infinite value, so it has no correlation")
	}
	return min(max(r, -1), 1), nil
}

func tOf(r, df float64) float64 { return math.Sqrt(df) * r / math.Sqrt(1-r*r) }

// Pearson tests by t = r sqrt((n-2) / (1-r²)). The interval comes from Fisher's z.
func Pearson(x, y []float64, alternative Alternative, level float64) (*CorrelationTest, error) {
	r, err := correlation(x, y, 3)
	if err != nil {
		return nil, err
	}
	df := float64(len(x) - 2)
	test := &CorrelationTest{
		Estimate:  r,
		Statistic: tOf(r, df),
		DF:        df,
		P:         alternative.studentP(tOf(r, df), df),
	}
	if df > 1 {
		z := alternative.interval(math.Atanh(r), 1/math.Sqrt(df-1), math.Inf(1), level)
		test.Interval = []float64{math.Tanh(z[0]), math.Tanh(z[1])}
	}
	return test, nil
}

// Spearman tests by S = (n³-n)(1-rho)/6. With exact, no ties and n up to 1290
// the p-value is that of Best and Roberts (1975), algorithm AS 89; otherwise it is Pearson's on the ranks.
func Spearman(x, y []float64, alternative Alternative, exact bool) (*CorrelationTest, error) {
	rx, tiesX := midRanks(x)
	ry, tiesY := midRanks(y)
	rho, err := correlation(rx, ry, 2)
	if err != nil {
		return nil, err
	}
	n := float64(len(x))
	test := &CorrelationTest{
		Estimate:  rho,
		Statistic: (n*n*n - n) * (1 - rho) / 6,
		Ties:      tiesX != nil || tiesY != nil,
	}
	test.Exact = exact && !test.Ties && n <= 1290
	if !test.Exact {
		test.P = alternative.studentP(tOf(rho, n-2), n-2)
		return test, nil
	}
	// S is symmetric about its mean, and large when rho is small.
	s := math.Round(test.Statistic)
	test.P = alternative.pValue(spearmanAtLeast(s, len(x)), spearmanAtLeast((n*n*n-n)/3-s, len(x)))
	return test, nil
}

// Kendall tests by tau-b. With exact and no ties the statistic is the number of
// concordant pairs; otherwise it is z, with the variance of Kendall (1970) under ties.
func Kendall(
	ctx context.Context, x, y []float64, alternative Alternative, exact bool,
) (*CorrelationTest, error) {
	rx, tiesX := midRanks(x)
	ry, tiesY := midRanks(y)
	if _, err := correlation(rx, ry, 2); err != nil {
		return nil, err
	}
	score := 0.0
	for i := range rx {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range i {
			if p := (rx[i] - rx[j]) * (ry[i] - ry[j]); p != 0 {
				score += math.Copysign(1, p)
			}
		}
	}
	all := tieSums([]float64{float64(len(x))})
	tx := tieSums(tiesX)
	ty := tieSums(tiesY)
	test := &CorrelationTest{
		Estimate: 2 * score / math.Sqrt((all[0]-tx[0])*(all[0]-ty[0])),
		Ties:     tiesX != nil || tiesY != nil,
	}
	test.Exact = exact && !test.Ties
	if test.Exact {
		if len(x) > 170 {
			return nil, errors.New("the exact test takes at most 170 pairs; use exact = FALSE")
		}
		test.Statistic = (score + all[0]/2) / 2
		test.P = alternative.pValue(kendallAtMost(int(test.Statistic), len(x)),
			kendallAtMost(int(all[0]/2-test.Statistic), len(x)))
		return test, nil
	}
	variance := (all[2]-tx[2]-ty[2])/18 + tx[0]*ty[0]/(2*all[0]) + tx[1]*ty[1]/(9*max(all[1], 1))
	test.Statistic = score / math.Sqrt(variance)
	test.P = alternative.pValue(dist.PNorm(test.Statistic, dist.Lower), dist.PNorm(test.Statistic, dist.Upper))
	return test, nil
}

// tieSums adds t(t-1), t(t-1)(t-2) and t(t-1)(2t+5) over the sizes of the groups.
func tieSums(sizes []float64) (sums [3]float64) {
	for _, t := range sizes {
		sums[0] += t * (t - 1)
		sums[1] += t * (t - 1) * (t - 2)
		sums[2] += t * (t - 1) * (2*t + 5)
	}
	return sums
}

// Pairwise gives Pearson's correlation on the n rows in which neither x nor y is
// NaN, and its two-sided p-value. What those rows cannot tell is NaN.
func Pairwise(x, y []float64) (r, p float64, n int) {
	var a, b []float64
	for i := range x {
		if !math.IsNaN(x[i]) && !math.IsNaN(y[i]) {
			a = append(a, x[i])
			b = append(b, y[i])
		}
	}
	n = len(a)
	if n < 2 || slices.Min(a) == slices.Max(a) || slices.Min(b) == slices.Max(b) {
		return math.NaN(), math.NaN(), n
	}
	for _, z := range [][]float64{a, b} {
		floats.AddConst(-numeric.Mean(z), z)
		floats.Scale(1/floats.Norm(z, 2), z)
	}
	r = min(max(floats.Dot(a, b), -1), 1)
	if n == 2 {
		return r, math.NaN(), n
	}
	df := float64(n - 2)
	return r, TwoSided.studentP(tOf(r, df), df), n
}
