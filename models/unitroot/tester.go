package unitroot

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// columns counts the deterministic terms.
func (t Terms) columns() int {
	switch t {
	case NoConstant:
		return 0
	case Trend:
		return 2
	}
	return 1
}

// line holds the deterministic columns for series up to some length.
type line struct{ ones, time []float64 }

func newLine(length int) line {
	l := line{ones: numeric.Ones(length), time: make([]float64, length)}
	for t := range l.time {
		l.time[t] = float64(t)
	}
	return l
}

// detrend copies x less its least-squares fit on some terms to out, and returns that.
func (l line) detrend(out, x []float64, terms Terms) []float64 {
	out = out[:copy(out, x)]
	n := float64(len(x))
	if terms.columns() > 0 {
		kernel.Axpy(-kernel.Dot(out, l.ones)/n, l.ones[:len(x)], out)
	}
	if terms == Trend {
		slope := kernel.Dot(out, l.time) / (n * (n*n - 1) / 12)
		kernel.Axpy(-slope, l.time[:len(x)], out)
		kernel.Axpy(-kernel.Dot(out, l.ones)/n, l.ones[:len(x)], out)
	}
	return out
}

// vanishes reports whether some residuals of x are no more than rounding error.
func vanishes(residuals, x []float64) bool {
	return !(kernel.Dot(residuals, residuals) > 1e-26*kernel.Dot(x, x))
}

// tester runs one procedure on series of one length, and allocates nothing. A
// statistic is NaN if the series leaves nothing to test, and means nothing once ctx is done.
type tester struct {
	Procedure
	line
	ctx        context.Context
	regression *augmented
	breaking   *breakSearch
	a, b, c    []float64
}

func newTester(ctx context.Context, p Procedure, length int) *tester {
	space := lsq.NewMatrix(length, 3)
	t := &tester{Procedure: p, line: newLine(length), ctx: ctx, a: space[0], b: space[1], c: space[2]}
	switch p.Method {
	case MethodDFGLS:
		p.Terms = NoConstant
		t.regression = newAugmented(ctx, p, length)
	case MethodADF, JointADF:
		t.regression = newAugmented(ctx, p, length)
	case MethodZA, UntrimmedZA:
		t.regression = newAugmented(ctx, p, length)
		t.breaking = newBreakSearch(p, length)
	}
	return t
}

// run fills in an outcome whose Statistics have their length. Its other slices are the tester's.
func (t *tester) run(x []float64, out *Outcome) {
	out.Lags = t.Lags
	detrended := t.detrend(t.a, x, t.Terms)
	if vanishes(detrended, x) {
		out.Statistics[0] = math.NaN()
		return
	}
	switch t.Method {
	case MethodKPSS:
		out.Detrended = detrended
		out.Statistics[0] = longrun.KPSS(t.ctx, detrended, t.Lags)
	case MethodPP, CurrentAlpha, CurrentTau:
		out.Statistics[0] = t.phillipsPerron(detrended)
	case MethodDFGLS:
		out.Detrended = t.detrendByGLS(detrended)
		t.regression.load(out.Detrended, out.Detrended)
		out.Lags = t.regression.test(out.Statistics)
	case MethodADF, JointADF:
		t.regression.load(x, detrended)
		out.Lags = t.regression.test(out.Statistics)
	case MethodZA, UntrimmedZA:
		t.regression.load(detrended, detrended)
		out.Lags = t.regression.choose()
		t.breaking.run(t.regression, out)
	}
}

// phillipsPerron corrects the Dickey-Fuller regression with no lags by the variance g0 and
// the long-run variance s² of its n residuals. With m the variation of x over n²,
//
//	Z(alpha) = n (ρ - 1) - (s² - g0) / (2 m)      Z(t) = t sqrt(g0) / s - (s² - g0) / (2 s sqrt(m))
func (t *tester) phillipsPerron(x []float64) float64 {
	rows := len(x) - 1
	n := float64(rows)
	lagged := t.detrend(t.b, x[:rows], t.Terms)
	u := t.detrend(t.c, x[1:], t.Terms)
	squares, current := kernel.Dot(lagged, lagged), kernel.Dot(u, u)
	rho := kernel.Dot(lagged, u) / squares
	kernel.Axpy(-rho, lagged, u)
	if vanishes(u, x) || vanishes(lagged, x) {
		return math.NaN()
	}
	rss := kernel.Dot(u, u)
	g0 := rss / n
	s2 := longrun.Variance(t.ctx, u, t.Lags)
	m := current / (n * n)
	switch {
	case t.Method == MethodPP:
		m = squares / (n * n)
	case t.Terms == Trend:
		m *= 1 - 1/(n*n)
	}
	if t.Method == CurrentAlpha {
		return n*(rho-1) - (s2-g0)/(2*m)
	}
	ratio := (rho - 1) / math.Sqrt(rss/(n-1-float64(t.Terms.columns()))/squares)
	return ratio*math.Sqrt(g0/s2) - (s2-g0)/(2*math.Sqrt(s2*m))
}

// detrendByGLS takes from x its deterministic terms, as estimated from the quasi-differences
// x(t) - a x(t-1). a is 1 - 7/T, or 1 - 13.5/T with a trend, and the first value enters as it is.
func (t *tester) detrendByGLS(x []float64) []float64 {
	a := 1 - 7/float64(len(x))
	if t.Terms == Trend {
		a = 1 - 13.5/float64(len(x))
	}
	// The products of the quasi-differences of the constant (c), of the time from 0 (t) and of x.
	cc, cx := 1.0, x[0]
	var ct, tt, tx float64
	for i := 1; i < len(x); i++ {
		c, time, change := 1-a, t.time[i]-a*t.time[i-1], x[i]-a*x[i-1]
		cc += c * c
		cx += c * change
		ct += c * time
		tt += time * time
		tx += time * change
	}
	slope := 0.0
	if t.Terms == Trend {
		slope = (tx - ct*cx/cc) / (tt - ct*ct/cc)
	}
	floats.AddConst(-(cx-ct*slope)/cc, x)
	kernel.Axpy(-slope, t.time, x)
	return x
}
