package dlm

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/compare"
)

// Accuracy holds measures of the errors e of a fit of y. None is a percentage.
// The relative ones compare e with d(t) = y(t) - y(t-1), the error of the naive
// forecast (Hyndman and Koehler 2006; Chen, Twycross and Garibaldi 2017).
type Accuracy struct {
	N        int
	MAE, MSE float64
	// The means of e/y, |e/y| and 2|e| / (|y| + |y-e|), without the terms 0/0.
	MPE, MAPE, SMAPE float64
	MASE             float64 // MAE over the mean of |d|
	MRAE, GMRAE      float64 // the mean and geometric mean of |e/d|, where y moves
	MBRAE            float64 // the mean of |e| / (|e| + |d|)
	UMBRAE           float64 // MBRAE / (1 - MBRAE)
}

// Measure returns the accuracy of a fit with residuals e. If signed, MBRAE is
// dLagM's mean of e / (e + d), which is not bounded.
func Measure(y, e []float64, signed bool) (Accuracy, error) {
	if len(y) != len(e) || len(y) < 2 {
		return Accuracy{}, fmt.Errorf("accuracy needs two or more observations with a residual each, "+
			"not %d with %d", len(y), len(e))
	}
	n := float64(len(y))
	b := newNaive(y)
	var mpe, mape, smape, mrae, mbrae numeric.Average
	for t, miss := range e {
		mpe.Add(miss / y[t])
		mape.Add(math.Abs(miss / y[t]))
		smape.Add(2 * math.Abs(miss) / (math.Abs(y[t]) + math.Abs(y[t]-miss)))
		if t == 0 {
			continue
		}
		if b.inverse[t] > 0 {
			mrae.Add(math.Abs(miss) * b.inverse[t])
		}
		d := y[t] - y[t-1]
		if !signed {
			miss, d = math.Abs(miss), math.Abs(d)
		}
		if miss+d == 0 {
			mbrae.Add(0.5)
		} else {
			mbrae.Add(miss / (miss + d))
		}
	}
	return Accuracy{
		N:      len(y),
		MAE:    floats.Norm(e, 1) / n,
		MSE:    squares(e) / n,
		MPE:    mpe.Mean(),
		MAPE:   mape.Mean(),
		SMAPE:  smape.Mean(),
		MASE:   b.mase(e),
		MRAE:   mrae.Mean(),
		GMRAE:  b.gmrae(e),
		MBRAE:  mbrae.Mean(),
		UMBRAE: mbrae.Mean() / (1 - mbrae.Mean()),
	}, nil
}

// naive holds the errors d of the forecast that y stays as it is.
type naive struct {
	scale   float64   // the mean of |d|
	inverse []float64 // 1/|d|; 0 in the first row, and where y stands still
	moving  int       // the rows where it does not
}

func newNaive(y []float64) naive {
	b := naive{scale: compare.NaiveMAE(y, 1), inverse: changes(y)}
	for t, d := range b.inverse {
		b.inverse[t] = 0
		if math.Abs(d) > 1e-10*b.scale {
			b.inverse[t] = 1 / math.Abs(d)
			b.moving++
		}
	}
	return b
}

func (b naive) mase(e []float64) float64 {
	var s0, s1, s2, s3 float64 // four sums, so that the additions overlap
	rest := e
	for ; len(rest) >= 4; rest = rest[4:] {
		s0 += math.Abs(rest[0])
		s1 += math.Abs(rest[1])
		s2 += math.Abs(rest[2])
		s3 += math.Abs(rest[3])
	}
	return (s0 + s1 + s2 + s3 + floats.Norm(rest, 1)) / float64(len(e)) / b.scale
}

// gmrae takes a logarithm only when the running product nears the end of its range.
func (b naive) gmrae(e []float64) float64 {
	logs, product := 0.0, 1.0
	for t, inverse := range b.inverse {
		if inverse == 0 {
			continue
		}
		product *= math.Abs(e[t]) * inverse
		if product < 1e-150 || product > 1e150 {
			logs += math.Log(product)
			product = 1
		}
	}
	return math.Exp((logs + math.Log(product)) / float64(b.moving))
}
