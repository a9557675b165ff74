package unitroot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"gonum.org/v1/gonum/floats"
)

// Method names a test. The null hypothesis is a unit root, but for MethodKPSS stationarity.
type Method string

// The tests of Survey.
const (
	MethodADF   Method = "adf"   // Said and Dickey (1984)
	MethodPP    Method = "pp"    // Z(t) of Phillips and Perron (1988)
	MethodKPSS  Method = "kpss"  // Kwiatkowski, Phillips, Schmidt and Shin (1992)
	MethodDFGLS Method = "dfgls" // Elliott, Rothenberg and Stock (1996)
	MethodZA    Method = "za"    // Zivot and Andrews (1992), with breaks in the TrimmedRange
)

// Variants with the conventions of the R package urca.
const (
	// JointADF adds the F statistics of Dickey and Fuller (1981): Φ1 with Constant, and Φ2 and
	// Φ3 with Trend. Its search starts at one lag, and the winner keeps the sample of the longest.
	JointADF Method = "joint adf"
	// CurrentAlpha and CurrentTau are Z(alpha) and Z(t), corrected by the variation of x(t) and not of x(t-1).
	CurrentAlpha Method = "current alpha"
	CurrentTau   Method = "current tau"
	UntrimmedZA  Method = "untrimmed za" // tries every break
)

// BreakIn says what changes at the break of a Zivot-Andrews test.
type BreakIn string

// The choices.
const (
	InIntercept BreakIn = "intercept"
	InTrend     BreakIn = "trend"
	InBoth      BreakIn = "both"
)

// Procedure is a test with all its choices, so that a simulation can repeat it.
type Procedure struct {
	Method Method
	Terms  Terms // Constant or Trend, or for ADF also NoConstant; a break always has Trend
	Lags   int   // lagged changes, or the most to try; for PP and KPSS, the truncation lag
	// Search chooses the lagged changes on one sample, and refits on all the rows that the
	// choice allows. A Zivot-Andrews test chooses once, with no break.
	Search    bool
	Criterion ardl.Criterion // BIC if empty
	Break     BreakIn
}

// Outcome is what a Procedure finds in one series.
type Outcome struct {
	Statistics []float64 // one, but for JointADF
	Lags       int
	Break      int       // the values in the old regime; 0 in a test without a break
	Path       []float64 // the statistic at each break that was tried
	Detrended  []float64 // for KPSS and DF-GLS, the series less its deterministic terms
}

// errExact is wrapped by the error for a series that leaves nothing to test.
var errExact = errors.New("is constant, or follows a line or its own past exactly, so there is nothing to test")

func (p Procedure) breaks() bool { return p.Method == MethodZA || p.Method == UntrimmedZA }

// count is the number of statistics.
func (p Procedure) count() int {
	if p.Method == JointADF {
		return 1 + p.Terms.columns()
	}
	return 1
}

// complete fills in the defaults, and clears what the method does not read.
func (p Procedure) complete() (Procedure, error) {
	p.Criterion = cmp.Or(p.Criterion, ardl.BIC)
	if p.breaks() {
		p.Terms = Trend
	} else {
		p.Break = InIntercept
	}
	bare := p.Terms == NoConstant && (p.Method == MethodADF || p.Method == JointADF)
	switch {
	case p.leastLength() == 0:
		return p, fmt.Errorf("unknown test %q; use adf, pp, kpss, dfgls or za", p.Method)
	case p.Terms != Constant && p.Terms != Trend && !bare:
		return p, fmt.Errorf("the test %s needs a constant or a trend", p.Method)
	case p.Lags < 0:
		return p, fmt.Errorf("the number of lags is %d, but cannot be negative", p.Lags)
	case p.Criterion.Penalty() == nil:
		return p, fmt.Errorf("unknown criterion %q; use aic, aicc, bic or hq", p.Criterion)
	case !slices.Contains([]BreakIn{InIntercept, InTrend, InBoth}, p.Break):
		return p, fmt.Errorf("unknown break %q; use intercept, trend or both", p.Break)
	}
	return p, nil
}

// leastLength is the shortest series that leaves a degree of freedom, or 0 for an unknown method.
func (p Procedure) leastLength() int {
	lags := max(p.Lags, 0)
	switch p.Method {
	case MethodADF, JointADF:
		return 2*lags + p.Terms.columns() + 3
	case MethodDFGLS:
		return max(2*lags+3, 5)
	case MethodZA, UntrimmedZA:
		return 2*lags + 7
	case MethodPP, CurrentAlpha, CurrentTau:
		return max(lags+2, 5)
	case MethodKPSS:
		return max(lags+1, 4)
	}
	return 0
}

// Run tests a complete series.
func (p Procedure) Run(ctx context.Context, x ardl.Series) (*Outcome, error) {
	p, err := p.complete()
	if err != nil {
		return nil, err
	}
	n := len(x.Values)
	if err := cmp.Or(checkComplete(x), checkLength(x.Name, n, p.Lags, p.leastLength())); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, workspaceBytes(n, p.Lags)); err != nil {
		return nil, err
	}
	// No statistic depends on the units, and squares of these cannot overflow.
	scale := unitOf(x.Values)
	out := &Outcome{Statistics: make([]float64, p.count())}
	newTester(ctx, p, n).run(floats.ScaleTo(make([]float64, n), 1/scale, x.Values), out)
	floats.Scale(scale, out.Detrended)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if numeric.FirstNotFinite(out.Statistics) >= 0 {
		return nil, fmt.Errorf("%s %w", x.Name, errExact)
	}
	return out, nil
}

// unitOf is a power of two near the largest size in x.
func unitOf(x []float64) float64 {
	_, exponent := math.Frexp(floats.Norm(x, math.Inf(1)))
	return math.Ldexp(1, min(max(exponent, -1000), 1000))
}

func checkComplete(x ardl.Series) error {
	if i := numeric.FirstNotFinite(x.Values); i >= 0 {
		return fmt.Errorf("%s is missing or infinite at position %d, but the test needs an unbroken series; "+
			"fill it, or cut the series there", x.Name, i+1)
	}
	return nil
}

func checkLength(name string, length, lags, least int) error {
	if length < least {
		return fmt.Errorf("%s has %d values, but with %d lags the test needs %d; use fewer lags or more data",
			name, length, lags, least)
	}
	return nil
}

// workspaceBytes bounds the memory of a test.
func workspaceBytes(length, lags int) float64 {
	return 8 * (float64(length) + 4*float64(lags)) * float64(lags+12)
}

// effort is the size of a simulation.
type effort struct{ draws, longest int }

var (
	plainEffort = effort{19999, 500}
	breakEffort = effort{4999, 250} // for a test that searches for a break
)

// shorten gives the length at which to simulate, and the lags in proportion.
func (e effort) shorten(length, lags int) (int, int) {
	if length <= e.longest {
		return length, lags
	}
	return e.longest, int(math.RoundToEven(float64(lags) * float64(e.longest) / float64(length)))
}

// PValues returns those of the Statistics of a series of some length. They come from
// running the very procedure, searches included, on simulated Gaussian random walks, or for
// KPSS on noise: 19,999 of them, or 4,999 with a break. Beyond a length of 500, or 250
// with a break, the simulation keeps that length and scales the lags. The seed is fixed.
func (p Procedure) PValues(ctx context.Context, length int, statistics []float64) ([]float64, error) {
	p, err := p.complete()
	if err = cmp.Or(err, checkLength("the series", length, p.Lags, p.leastLength())); err != nil {
		return nil, err
	}
	if len(statistics) != p.count() {
		return nil, fmt.Errorf("the test has %d statistics, not %d", p.count(), len(statistics))
	}
	e := plainEffort
	if p.breaks() {
		e = breakEffort
	}
	length, p.Lags = e.shorten(length, p.Lags)
	for length < p.leastLength() { // rounding took the last degree of freedom
		p.Lags--
	}
	plan := nulldist.Plan{Task: "simulating p-values", Draws: e.draws, Statistics: p.count()}
	plan.Workspace = workspaceBytes(length, p.Lags)
	draws, err := nulldist.Of(ctx, nullSeries{p, length}, plan)
	if err != nil {
		return nil, err
	}
	ps := make([]float64, len(statistics))
	for i, statistic := range statistics {
		ps[i] = draws[i].Lower(statistic)
		if i > 0 || p.Method == MethodKPSS {
			ps[i] = draws[i].Upper(statistic)
		}
	}
	return ps, nil
}

// nullSeries is the null design of a procedure.
type nullSeries struct {
	procedure Procedure
	length    int
}

// Sampler implements nulldist.Design.
func (d nullSeries) Sampler(ctx context.Context) nulldist.Sampler {
	t := newTester(ctx, d.procedure, d.length)
	x := make([]float64, d.length)
	found := &Outcome{}
	return func(rng *rand.Rand, out []float64) {
		drawNoise(rng, x)
		if d.procedure.Method != MethodKPSS {
			floats.CumSum(x, x)
		}
		found.Statistics = out
		t.run(x, found)
	}
}

func drawNoise(rng *rand.Rand, x []float64) {
	for t := range x {
		x[t] = rng.NormFloat64()
	}
}
