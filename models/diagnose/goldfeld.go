package diagnose

import (
	"context"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/inference"
)

// GoldfeldQuandt fits y on the columns x twice, on the rows before a point and on those after it, and tests the
// ratio of the second error variance to the first (Goldfeld and Quandt 1965). point is a
// share of the rows up to 1, or else a row. leftOut, the rows round the point that neither
// fit takes, is a share below 1, or else their number. As in lmtest, each fit is charged
// for every column, even for a dummy that is constant on its rows.
func GoldfeldQuandt(
	ctx context.Context, x [][]float64, y []float64, point, leftOut float64, side inference.Alternative,
) (Test, error) {
	n, k := float64(len(y)), float64(len(x))
	last, first := splitRows(n, point, leftOut)
	if !(leftOut >= 0 && last > k && n-first+1 > k) {
		return Test{}, fmt.Errorf("each part needs more than %d of the %d rows; "+
			"move point towards the middle, or lower fraction", len(x), len(y))
	}
	var variances [2]float64
	var df [2]int
	for part, rows := range [2][2]int{{0, int(last)}, {int(first) - 1, len(y)}} {
		columns := make([][]float64, len(x))
		for j := range x {
			columns[j] = x[j][rows[0]:rows[1]]
		}
		fit, err := New(ctx, columns, y[rows[0]:rows[1]])
		if err != nil {
			return Test{}, err
		}
		df[part] = fit.n() - len(x)
		variances[part] = fit.rss / float64(df[part])
	}
	t := Test{Statistic: variances[1] / variances[0], DF: []int{df[1], df[0]}}
	lower := dist.PF(t.Statistic, float64(df[1]), float64(df[0]), dist.Lower)
	upper := dist.PF(t.Statistic, float64(df[1]), float64(df[0]), dist.Upper)
	switch side {
	case inference.Greater:
		t.P = upper
	case inference.Less:
		t.P = lower
	default:
		t.P = 2 * min(lower, upper)
	}
	return t, nil
}

// splitRows gives the last row of the first part and the first row of the second, counted from 1.
func splitRows(n, point, leftOut float64) (last, first float64) {
	const nudge = 0.01 // keeps a row that lies just on the point out of the second part
	if point > 1 {
		if leftOut < 1 {
			leftOut = math.Floor(leftOut * n)
		}
		return math.Floor(point - math.Ceil(leftOut/2)), math.Floor(point + math.Ceil(leftOut/2+nudge))
	}
	if leftOut >= 1 {
		leftOut /= n
	}
	return math.Floor((point - leftOut/2) * n), math.Ceil((point+leftOut/2)*n + nudge)
}
