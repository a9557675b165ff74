package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Recursive returns the n - K recursive residuals of Brown, Durbin and Evans
// (1975), (y - x'b) / sqrt(1 + x'(X'X)⁻x) with b and X from the earlier rows, and
// the row of each. A row that raises the rank of X has none, so their squares sum
// to e'e even when a dummy starts late.
func (r *Regression) Recursive(ctx context.Context) (w []float64, rows []int, err error) {
	u := lsq.NewUpdater(len(r.x))
	w, rows = make([]float64, 0, r.df()), make([]int, 0, r.df())
	for i := range r.e {
		if i%256 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		// e stands for y: they differ by a combination of the columns, which cancels.
		if residual, ok := u.Add(r.x, r.e, i); ok {
			w = append(w, residual)
			rows = append(rows, i)
		}
	}
	if len(w) != r.df() {
		return nil, nil, errors.New("the regressors are too close to collinear for recursive residuals")
	}
	return w, rows, nil
}

// Path is a test of stability: a process that should stay within a band.
type Path struct {
	Statistic float64
	P         float64    // NaN for the CUSUM of squares
	Critical  [3]float64 // at 10%, 5% and 1%
	Process   []float64
	Bound     []float64 // half the width of the 5% band: one for each value of a CUSUM, else one for all
	Rows      []int     // the last row that each value takes in, from 0
	Window    int       // the residuals in each sum of a MOSUM
}

var levels = [3]float64{0.1, 0.05, 0.01}

// shocks returns the recursive residuals, or e if ols, and their rows.
func (r *Regression) shocks(ctx context.Context, ols bool) (w []float64, rows []int, err error) {
	if r.df() < 2 {
		return nil, nil, errors.New("a test of stability needs at least 2 residual degrees of freedom")
	}
	if !ols {
		return r.Recursive(ctx)
	}
	rows = make([]int, r.n())
	for i := range rows {
		rows[i] = i
	}
	return r.e, rows, nil
}

func runningSum(w []float64) []float64 {
	sums := make([]float64, len(w)+1)
	floats.CumSum(sums[1:], w)
	return sums
}

// Cusum follows the running sum of the m recursive residuals over their standard
// deviation times sqrt(m), from 0, within a band that widens as 1 + 2i/m (Brown,
// Durbin and Evans 1975). If ols it follows that of e over sigma sqrt(n), within
// a level band (Ploberger and Krämer 1992).
func (r *Regression) Cusum(ctx context.Context, ols bool) (*Path, error) {
	w, rows, err := r.shocks(ctx, ols)
	if err != nil {
		return nil, err
	}
	m := float64(len(w))
	variance := numeric.Variance(w)
	if ols {
		variance = r.rss / float64(r.df())
	}
	slope, tail := cusumShape(ols)
	p := &Path{
		Process: runningSum(w),
		Bound:   CusumBand(len(w)+1, 0.05, ols),
		Rows:    append([]int{max(rows[0]-1, 0)}, rows...),
	}
	floats.Scale(1/math.Sqrt(variance*m), p.Process)
	for i, level := range levels {
		p.Critical[i] = pointOf(tail, level)
	}
	for i, v := range p.Process {
		p.Statistic = max(p.Statistic, math.Abs(v)/(1+slope*float64(i)/m))
	}
	p.P = tail(p.Statistic)
	return p, nil
}

// cusumShape gives the slope of the band, and the chance of leaving one of some width.
func cusumShape(ols bool) (slope float64, tail func(float64) float64) {
	if ols {
		return 0, bridgeTail
	}
	return 2, cusumTail
}

// CusumBand gives half the width of the band at each of so many
// points of a Cusum, for a level from 0.001 to 0.5.
func CusumBand(points int, level float64, ols bool) []float64 {
	slope, tail := cusumShape(ols)
	band := make([]float64, max(points, 0))
	critical := pointOf(tail, level)
	for i := range band {
		band[i] = critical * (1 + slope*float64(i)/float64(points-1))
	}
	return band
}

// cusumTail is the chance that Brownian motion on [0, 1] leaves ±s (1 + 2t).
func cusumTail(s float64) float64 {
	if s < 0.3 {
		return 1 - 0.1465*s
	}
	above := func(z float64) float64 { return dist.PNorm(z, dist.Upper) }
	return 2 * (above(3*s) + math.Exp(-4*s*s)*(1-above(s)-above(5*s)) - math.Exp(-16*s*s)*above(s))
}

// bridgeTail is the chance that a Brownian bridge leaves ±s.
func bridgeTail(s float64) float64 {
	if s < 0.1 {
		return 1
	}
	p := 0.0
	for i := 100.0; i > 0; i-- {
		p = 2*math.Exp(-2*i*i*s*s) - p
	}
	return min(p, 1)
}

// pointOf finds by bisection where a falling tail probability equals level.
func pointOf(tail func(float64) float64, level float64) float64 {
	low, high := 0.5, 2.0
	for range 50 {
		if middle := (low + high) / 2; tail(middle) > level {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// minSquares is the fewest recursive residuals for which the critical values of
// the CUSUM of squares are positive and in order.
const minSquares = 5

// CusumOfSquares follows the running share of the m squared recursive residuals,
// about the line i/m (Brown, Durbin and Evans 1975). The critical values are the
// approximation of Edgerton and Wells (1994).
func (r *Regression) CusumOfSquares(ctx context.Context) (*Path, error) {
	if r.df() < minSquares {
		return nil, fmt.Errorf("the critical values of the CUSUM of squares need at least %d residual "+
			"degrees of freedom, not %d", minSquares, r.df())
	}
	w, rows, err := r.Recursive(ctx)
	if err != nil {
		return nil, err
	}
	floats.Mul(w, w)
	p := &Path{P: math.NaN(), Process: runningSum(w)[1:], Rows: rows}
	m := float64(len(w))
	for i, total := 0, p.Process[len(w)-1]; i < len(w); i++ {
		p.Process[i] /= total
		p.Statistic = max(p.Statistic, math.Abs(p.Process[i]-float64(i+1)/m))
	}
	for i, c := range [3][]float64{
		{0, 1.2238734, -0.6700069, -0.7351697}, {0, 1.3581015, -0.6701218, -0.8858694},
		{0, 1.6276236, -0.6703724, -1.2365861},
	} {
		p.Critical[i] = numeric.Polynomial(c, 1/math.Sqrt(m/2-1))
	}
	p.Bound = []float64{p.Critical[1]}
	return p, nil
}

// Mosum follows the sums of floor(m h) consecutive recursive residuals, or of e
// if ols, over sqrt(m Σ (w - mean)² / (m - K)) (Chu, Hornik and Kuan 1995). The
// p-value is interpolated in their tables, and is never below 0.01.
func (r *Regression) Mosum(ctx context.Context, h float64, ols bool) (*Path, error) {
	if !(h >= 0.05 && h <= 0.5) {
		return nil, fmt.Errorf("h is %v, but must be a share of the sample from 0.05 to 0.5", h)
	}
	w, rows, err := r.shocks(ctx, ols)
	if err != nil {
		return nil, err
	}
	m, k := float64(len(w)), float64(len(r.x))
	window := int(m * h)
	switch {
	case window < 1:
		return nil, fmt.Errorf("h = %v of %d residuals leaves an empty window; raise h or use more data",
			h, len(w))
	case m <= k:
		return nil, fmt.Errorf("MOSUM needs more recursive residuals than coefficients, "+
			"but there are %d for %d; use ols = TRUE or more data", len(w), len(r.x))
	}
	sums := runningSum(w)
	p := &Path{
		Process: floats.SubTo(make([]float64, len(sums)-window), sums[window:], sums[:len(sums)-window]),
		Rows:    rows[window-1:],
	}
	floats.Scale(1/math.Sqrt(m*numeric.Variance(w)*(m-1)/(m-k)), p.Process)
	p.Window = window
	values, tails := mosumTable(h, ols)
	for i, level := range levels {
		p.Critical[i] = values[slices.Index(tails, level)]
	}
	p.Statistic = floats.Norm(p.Process, math.Inf(1))
	p.Bound = []float64{p.Critical[1]}
	p.P = numeric.Lookup(values, tails, p.Statistic)
	return p, nil
}

// mosumTable gives the boundaries for a window h, ascending from 0, and the chance of passing each.
func mosumTable(h float64, ols bool) (values, tails []float64) {
	table := mosumRecursive
	if ols {
		table = mosumOLS
	}
	values = []float64{0}
	tails = []float64{1}
	for _, row := range table {
		values = append(values, numeric.Lookup(mosumWindows, row.values, h))
		tails = append(tails, row.tail)
	}
	return values, tails
}

// MosumBand is CusumBand for a Mosum with the window h. The level must lie within the table.
func MosumBand(points int, level, h float64, ols bool) ([]float64, error) {
	values, tails := mosumTable(h, ols)
	if lowest, highest := tails[len(tails)-1], tails[1]; !(level >= lowest && level <= highest) {
		return nil, fmt.Errorf("alpha is %v, but the table of MOSUM boundaries runs from %v to %v",
			level, lowest, highest)
	}
	slices.Reverse(values)
	slices.Reverse(tails)
	return slices.Repeat([]float64{numeric.Lookup(tails, values, level)}, max(points, 0)), nil
}
