package lanes

import "math"

// period is what the step needs to know of one period, beside the regressors.
// V becomes keep V + learn (e² - deduct q), if that is above floor.
type period struct {
	y, scale                   float64
	keep, learn, deduct, floor float64
}

// Clock holds the data, and the schedule of one forgetting factor.
//
// A block stores P = E / scale, where scale grows by 1/lambda in each period, so
// that no sweep divides by lambda. Every span periods, before it can grow large,
// scale is folded into P and starts again.
type Clock struct {
	z       []float64
	width   int
	periods []period
	span    int
}

// Recursive, given for kappa, estimates V by recursive moments.
const Recursive = -1

// NewClock makes the schedule for y and the regressors z, which are stored by
// rows. V is a moving average with weight kappa on the past, or Recursive.
func NewClock(y, z []float64, lambda, kappa float64) *Clock {
	settle()
	return newClock(y, z, lambda, kappa)
}

func newClock(y, z []float64, lambda, kappa float64) *Clock {
	const decades = 50
	c := &Clock{z: z, width: len(z) / len(y), periods: make([]period, len(y))}
	c.span = int(max(1, min(float64(len(y)), decades/math.Abs(math.Log10(lambda)))))
	scale := 1.0
	for t := range y {
		if t%c.span == 0 {
			scale = 1
		}
		scale /= lambda
		c.periods[t] = period{y: y[t], scale: scale, keep: kappa, learn: 1 - kappa, floor: -1}
		if n := float64(t + 1); kappa == Recursive {
			c.periods[t] = period{y: y[t], scale: scale, keep: (n - 1) / n, learn: 1 / n, deduct: 1}
		}
	}
	return c
}
