package dlm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Rolling holds the rolling correlations of two series.
type Rolling struct {
	// Cor has for each width the correlation in the window that ends at each
	// row: NaN before the first, or if a series is constant in it.
	Cor      [][]float64
	SD       []float64 // of each width's correlations
	Mean     []float64 // of each row's
	Filtered []float64 // running medians of 3 of Mean, with Tukey's rule at the ends
	Overall  float64   // the correlation of the whole series
}

func checkWidths(widths []int, n int) error {
	if len(widths) == 0 {
		return errors.New("width is empty; give one or more window widths")
	}
	for _, w := range widths {
		if w < 3 || w >= n {
			return fmt.Errorf("width holds %d, but a window must have from 3 to n - 1 = %d values", w, n-1)
		}
	}
	return nil
}

// Correlate returns the rolling correlations of two complete series, for windows of several widths.
func Correlate(ctx context.Context, x, y Series, widths []int) (*Rolling, error) {
	n := len(y.Values)
	for _, s := range []Series{y, x} {
		if err := s.Check(y); err != nil {
			return nil, err
		} else if gap := slices.IndexFunc(s.Values, math.IsNaN); gap >= 0 {
			return nil, fmt.Errorf("%s is missing in row %d; fill it, or cut both series to complete rows",
				s.Name, gap+1)
		}
	}
	if err := checkWidths(widths, n); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 8*float64(n)*float64(len(widths)+4)); err != nil {
		return nil, err
	}
	r := &Rolling{
		Cor:     lsq.NewMatrix(n, len(widths)),
		Mean:    make([]float64, n),
		Overall: correlation(x.Values, y.Values),
	}
	if math.IsNaN(r.Overall) {
		return nil, fmt.Errorf("%s and %s have no correlation, as one is constant or too large to be squared",
			x.Name, y.Name)
	}
	for t := range n {
		var row numeric.Average
		for i, w := range widths {
			r.Cor[i][t] = math.NaN()
			if t+1 >= w {
				r.Cor[i][t] = correlation(x.Values[t+1-w:t+1], y.Values[t+1-w:t+1])
			}
			row.Add(r.Cor[i][t])
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		r.Mean[t] = row.Mean()
	}
	for _, column := range r.Cor {
		r.SD = append(r.SD, math.NaN())
		if values := numeric.Present(column); len(values) > 1 {
			r.SD[len(r.SD)-1] = math.Sqrt(numeric.Variance(values))
		}
	}
	r.Filtered = slices.Clone(r.Mean)
	smooth := runningMedians(numeric.Present(r.Mean))
	for t, v := range r.Mean {
		if !math.IsNaN(v) {
			r.Filtered[t], smooth = smooth[0], smooth[1:]
		}
	}
	return r, nil
}

// correlation measures both series from their first values, so a constant one gives exactly 0/0.
func correlation(x, y []float64) float64 {
	var sx, sy, sxx, syy, sxy float64
	for t := range x {
		a, b := x[t]-x[0], y[t]-y[0]
		sx += a
		sy += b
		sxx += a * a
		syy += b * b
		sxy += a * b
	}
	n := float64(len(x))
	return max(-1, min(1, (sxy-sx*sy/n)/(math.Sqrt(sxx-sx*sx/n)*math.Sqrt(syy-sy*sy/n))))
}

func runningMedians(v []float64) []float64 {
	median := func(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }
	s := slices.Clone(v)
	last := len(v) - 1
	for t := 1; t < last; t++ {
		s[t] = median(v[t-1], v[t], v[t+1])
	}
	if last >= 2 {
		s[0] = median(v[0], s[1], 3*s[1]-2*s[2])
		s[last] = median(v[last], s[last-1], 3*s[last-1]-2*s[last-2])
	}
	return s
}
