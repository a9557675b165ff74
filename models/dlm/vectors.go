package dlm

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/kernel"
)

func squares(x []float64) float64 { return kernel.Dot(x, x) }

// changes returns the first differences of x, with NaN in row 0.
func changes(x []float64) []float64 {
	d := make([]float64, len(x))
	if len(x) > 0 {
		d[0] = math.NaN()
		floats.SubTo(d[1:], x[1:], x[:len(x)-1])
	}
	return d
}

// upwards compares scores, and puts NaN last.
func upwards(a, b float64) int { return cmp.Compare(-b, -a) }

// least returns the position of the first of the lowest scores.
func least(scores []float64) (best int) {
	for i, score := range scores {
		if upwards(score, scores[best]) < 0 {
			best = i
		}
	}
	return best
}
