package arima

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// pollPeriods is how often a filter looks at its context.
const pollPeriods = 4096

// filter finds the one-step errors of an ARMA process. It allocates nothing after newFilter.
type filter struct {
	ctx     context.Context
	spec    Spec
	p, q, r int // the degrees of the multiplied-out polynomials, and the length of the state
	ar, ma  []term

	errors []float64
	// state, after exact, holds the forecast of each period, and of r more.
	state                []float64
	gain, change         []float64
	partials, pure, band []float64
}

func newFilter(ctx context.Context, s Spec, n int) *filter {
	p, q := s.Order.P+s.Period*s.Seasonal.P, s.Order.Q+s.Period*s.Seasonal.Q
	r := max(p, q, 1)
	floats := func(n int) []float64 { return make([]float64, n) }
	return &filter{
		ctx:      ctx,
		spec:     s,
		p:        p,
		q:        q,
		r:        r,
		errors:   floats(n),
		state:    floats(n + r),
		gain:     floats(r),
		change:   floats(n + r),
		partials: floats(p),
		pure:     floats(r + q + 1),
		band:     floats(q + 1),
	}
}

func (f *filter) set(parts [4][]float64) {
	f.ar = multiply(f.ar[:0], parts[0], parts[2], f.spec.Period, -1)
	f.ma = multiply(f.ma[:0], parts[1], parts[3], f.spec.Period, 1)
}

// recur is the sum of the terms times the values of x before t.
func recur(terms []term, x []float64, t int) (sum float64) {
	for _, term := range terms {
		if term.lag <= t {
			sum += term.coef * x[t-term.lag]
		}
	}
	return sum
}

// conditional sets the errors from period p on, with all earlier ones 0, and returns their mean square.
func (f *filter) conditional(w []float64) float64 {
	e := f.errors[f.p:]
	copy(e, w[f.p:])
	for _, term := range f.ar {
		kernel.Axpy(-term.coef, w[f.p-term.lag:len(w)-term.lag], e)
	}
	for t := 0; t < len(e) && f.q > 0; t++ {
		if t%pollPeriods == 0 && f.ctx.Err() != nil {
			return math.NaN()
		}
		e[t] -= recur(f.ma, e, t)
	}
	return kernel.Dot(e, e) / float64(len(e))
}

// autocovariances puts those at lags 1 to r in gain, for errors of variance 1,
// and returns that at lag 0; NaN if the process is not stationary. They are those
// of the pure autoregression, by Durbin's recursion, convolved with those of the
// moving average.
func (f *filter) autocovariances() (variance float64) {
	a := spread(f.partials, f.ar)
	pure := f.pure
	if !toPartials(a) {
		return math.NaN()
	}
	left := 1.0
	for _, partial := range a {
		left /= (1 - partial) * (1 + partial)
	}
	pure[0] = left
	for k, partial := range a {
		sum := partial * left
		for i, x := range a[:k] {
			sum += x * pure[k-i]
		}
		pure[k+1], left = sum, left*(1-partial)*(1+partial)
		extend(a, k)
	}
	for k := f.p + 1; k < len(pure); k++ {
		pure[k] = recur(f.ar, pure, k)
	}
	clear(f.band)
	f.band[0] = 1
	for _, s := range f.ma {
		f.band[s.lag] += s.coef
		for _, t := range f.ma {
			if s.lag >= t.lag {
				f.band[s.lag-t.lag] += s.coef * t.coef
			}
		}
	}
	clear(f.gain)
	f.band[0] /= 2
	for j, c := range f.band {
		if c != 0 {
			variance += 2 * c * pure[j]
			for k := range f.gain {
				f.gain[k] += c * (pure[k+1+j] + pure[max(k+1-j, j-k-1)])
			}
		}
	}
	return variance
}

// exact is the Kalman filter, whose state is the forecasts of the next r periods.
// With one-step errors v of variance sigma² F, it returns the means of v² / F and
// of log F. If keep is set, it stores v / sqrt(F) as the errors.
//
// The process is stationary, so the state's covariance changes by a matrix of rank
// one, and only that is carried (Morf, Sidhu and Kailath 1974; Mélard 1984): O(r)
// a period. With T the shift that appends an autoregressive forecast, from
// K = L = the autocovariances,
//
//	state = T state + K v / F     rho = L(1) / F
//	K, L = K - rho T L, T L - rho K     F = F (1 - rho²)
func (f *filter) exact(w []float64, keep bool) (meanSquare, meanLog float64) {
	variance := f.autocovariances()
	r := f.r
	gain := f.gain
	clear(f.state[:r])
	copy(f.change, gain)
	product := 1.0
	for t, x := range w {
		if !(variance > 0.999) || t%pollPeriods == 0 && f.ctx.Err() != nil {
			return math.NaN(), math.NaN()
		}
		v, inverse := x-f.state[t], 1/variance
		step := v * inverse
		meanSquare += v * step
		product *= variance
		if product > 1e100 {
			meanLog += math.Log(product)
			product = 1
		}
		if keep {
			f.errors[t] = v * math.Sqrt(inverse)
		}
		f.state[t+r] = recur(f.ar, f.state, t+r)
		state := f.state[t+1:][:len(gain)]
		if variance-1 < 1e-13 { // K has settled
			for i, k := range gain {
				state[i] += k * step
			}
			continue
		}
		f.change[t+r] = recur(f.ar, f.change, t+r)
		rho, change := f.change[t]*inverse, f.change[t+1:][:len(gain)]
		for i, k := range gain {
			state[i] += k * step
			gain[i], change[i] = k-rho*change[i], change[i]-rho*k
		}
		variance *= (1 - rho) * (1 + rho)
	}
	n := float64(len(w))
	return meanSquare / n, (meanLog + math.Log(product)) / n
}
