// Package armasim turns shocks e into a path of the ARIMA(p, d, q) process
//
//	w(t) = a1 w(t-1) + ... + ap w(t-p) + e(t) + m1 e(t-1) + ... + mq e(t-q)
//
// where w is the series differenced d times (Box and Jenkins 1970).
package armasim

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
)

// Process holds the finite coefficients a and m, and d.
type Process struct {
	AR, MA      []float64
	Differences int
}

// BurnIn is the number of periods after which the start is forgotten: p + q,
// and as many as shrink the slowest autoregressive mode by exp(-6).
func (p Process) BurnIn(ctx context.Context) (int, error) {
	order := len(p.AR)
	polynomial := append([]float64{-1}, p.AR...)
	slices.Reverse(polynomial)
	modes, err := linalg.Roots(ctx, polynomial)
	if err != nil || order == 0 {
		return len(p.MA), err
	}
	slowest := cmplx.Abs(modes[order-1])
	if slowest > 1-1e-8 {
		return 0, errors.New("the ar part is not stationary; for a unit root give order = c(p, 1, q), " +
			"or use cumsum()")
	}
	return order + len(p.MA) + int(math.Ceil(-6/math.Log(slowest))), nil
}

// Path runs the process from zero through the shocks of the burn-in, and returns
// its values for the others. Each difference adds a leading 0.
func (p Process) Path(ctx context.Context, burnIn, shocks []float64) ([]float64, error) {
	e := slices.Concat(burnIn, shocks)
	w := make([]float64, len(e))
	for t := len(p.MA); t < len(e); t++ {
		if t%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		w[t] = e[t]
		for j, m := range p.MA {
			w[t] += float64(m * e[t-1-j])
		}
		for j, a := range p.AR[:min(len(p.AR), t)] {
			w[t] += float64(a * w[t-1-j])
		}
	}
	x := w[len(burnIn):]
	for range p.Differences {
		x = slices.Insert(x, 0, 0)
		for t := 1; t < len(x); t++ {
			x[t] += x[t-1]
		}
	}
	return x, nil
}
