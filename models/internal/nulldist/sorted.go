package nulldist

import (
	"math"
	"sort"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Sorted holds the draws of one statistic in ascending order.
type Sorted []float64

// Lower is the p-value of a test that rejects for small x:
// (1 + draws at most x) / (1 + draws). It is NaN if x is.
func (s Sorted) Lower(x float64) float64 {
	return s.share(x, sort.Search(len(s), func(i int) bool { return s[i] > x }))
}

// Upper is the p-value of a test that rejects for large x:
// (1 + draws at least x) / (1 + draws). It is NaN if x is.
func (s Sorted) Upper(x float64) float64 {
	return s.share(x, len(s)-sort.SearchFloat64s(s, x))
}

func (s Sorted) share(x float64, extreme int) float64 {
	if math.IsNaN(x) {
		return x
	}
	return float64(1+extreme) / float64(1+len(s))
}

// Quantile is the sample quantile at p, of R's default kind.
func (s Sorted) Quantile(p float64) float64 { return numeric.Quantile(s, p, 7) }
