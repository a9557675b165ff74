package breaks

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/check"
)

// Interval holds the limits of a break, as whole numbers of rows. They may lie outside
// the sample, and are NaN if the two regimes are too unlike for the limit theory.
type Interval struct{ Lower, Upper float64 }

// Intervals returns one for each break, with a coverage such as 0.95 (Bai 1997). The regressors'
// moments and the errors' variance may differ between regimes, but neither may trend.
func (r Regression) Intervals(ctx context.Context, breaks []int, level float64) ([]Interval, error) {
	if err := check.Level(level); err != nil {
		return nil, err
	}
	segments, err := r.Segments(ctx, breaks)
	if err != nil {
		return nil, err
	}
	tail := (1 - level) / 2
	intervals := make([]Interval, len(breaks))
	for i, at := range breaks {
		before, after := segments[i], segments[i+1]
		signal := r.meanSquaredShift(before, before, after)
		noise := before.variance()
		xi := r.meanSquaredShift(after, before, after) / signal
		law := argmax{xi, xi * after.variance() / noise}
		intervals[i] = Interval{math.NaN(), math.NaN()}
		if atZero := law.cdf(0); atZero >= tail && atZero <= 1-tail {
			intervals[i].Lower = float64(at) - math.Ceil(law.quantile(1-tail)*noise/signal)
			intervals[i].Upper = float64(at) - math.Floor(law.quantile(tail)*noise/signal)
		}
	}
	return intervals, nil
}

func (s Segment) variance() float64 { return s.RSS / float64(s.To-s.From) }

// meanSquaredShift is that of the fitted values on the rows of one segment, between the coefficients of two.
func (r Regression) meanSquaredShift(on, before, after Segment) float64 {
	shift := make([]float64, on.To-on.From)
	for j, column := range r.X {
		for sign, s := range []Segment{after, before} {
			if !math.IsNaN(s.Coef[j]) {
				kernel.Axpy(float64(1-2*sign)*s.Coef[j], column[on.From:on.To], shift)
			}
		}
	}
	return kernel.Dot(shift, shift) / float64(len(shift))
}

// argmax is the limiting distribution of the error in a date: where a two-sided Brownian
// motion with drift peaks. Its right side has xi times the drift and phi times the variance of its left.
type argmax struct{ xi, phi float64 }

// cdf follows appendix B of Bai (1997), Review of Economics and Statistics 79. The right
// side is the left one of the mirrored process, on another scale.
func (d argmax) cdf(x float64) float64 {
	if x > 0 {
		return 1 - leftTail(x*d.xi*d.xi/d.phi, d.phi/d.xi)
	}
	return leftTail(-x, d.xi/d.phi)
}

// leftTail is the chance of a peak below -x, where ratio is xi / phi.
func leftTail(x, ratio float64) float64 {
	root := math.Sqrt(x)
	c := (1 + 2*ratio) / (ratio * (1 + ratio))
	far := math.Exp(ratio*(1+ratio)*x/2 + dist.PNorm(-(0.5+ratio)*root, dist.Lower|dist.Log))
	near := dist.PNorm(-root/2, dist.Lower)
	return -root/math.Sqrt(2*math.Pi)*math.Exp(-x/8) - c*far + (c*(1+2*ratio)-2+x/2)*near
}

func (d argmax) quantile(p float64) float64 {
	low, high := -1.0, 1.0
	for i := 0; i < 100 && (d.cdf(low) > p || d.cdf(high) < p); i++ {
		low, high = 2*low, 2*high
	}
	for range 150 {
		if middle := (low + high) / 2; d.cdf(middle) < p {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
