package fevar

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
)

// UnitRoot holds two tests of one variable. The null of ADF is a unit root; that of KPSS is that there is none.
type UnitRoot struct {
	ADF, KPSS PanelTest
	Lags      []int // for each unit, or -1 if it was not tested
	Warnings  []string
}

// PanelTest has a statistic for each unit, or NaN, and one p-value for all.
type PanelTest struct {
	Statistics []float64
	P          float64
}

var errUntestable = errors.New("no series is long enough to test: one needs 6 values after differencing, " +
	"and they must vary")

// UnitRoot tests W of a variable, with a constant and, if it is not differenced, a
// trend. Holes take the last value. Each unit's lag minimises the AIC of a
// Yule-Walker autoregression, up to maxLags or for Auto the root of the shortest
// length. P-values are simulated at each unit's length. Those of ADF are pooled as by
// Demetrescu, Hassler and Tarcolea (2006), and KPSS statistics as by Hadri (2000).
func (p *Panel) UnitRoot(ctx context.Context, v, maxLags int) (*UnitRoot, error) {
	if p == nil {
		return nil, check.ErrNotFitted
	}
	x := p.Vars[v]
	series := make([][]float64, len(p.Units))
	shortest := math.MaxInt
	for u := range series {
		z := slices.Clone(trim(p.of(u, p.Z[v]), math.IsNaN))
		if len(z)-x.Diff < 6 {
			continue
		}
		carry(z)
		size := max(slices.Max(z), -slices.Min(z))
		differences(z, x.Diff)
		if w := z[x.Diff:]; slices.Max(w)-slices.Min(w) > 1e-13*size {
			series[u], shortest = w, min(shortest, len(w))
		}
	}
	if shortest == math.MaxInt {
		return nil, fmt.Errorf("%s: %w", x.Name, errUntestable)
	}
	unknown := slices.Repeat([]float64{math.NaN()}, len(series))
	t := &UnitRoot{
		ADF:  PanelTest{Statistics: unknown},
		KPSS: PanelTest{Statistics: slices.Clone(unknown)},
		Lags: slices.Repeat([]int{-1}, len(series)),
	}
	limit := (shortest - 5) / 2
	top := min(max(maxLags, 0), limit)
	if maxLags == Auto {
		top = min(limit, int(math.RoundToEven(math.Sqrt(float64(shortest)))))
	} else if top != maxLags {
		t.Warnings = append(t.Warnings, fmt.Sprintf("max.nlags must be from 0 to %d for %s; using %d",
			limit, x.Name, top))
	}
	var probits []float64
	var excess, variance float64
	var left []string
	for u, w := range series {
		if w != nil {
			s := shape{len(w), top, x.Diff == 0}
			if err := work.Reserve(ctx, 8*(4*float64(s.n)+float64(top+4)*float64(top+4))); err != nil {
				return nil, err
			}
			null, err := nullOf(ctx, s)
			if err != nil {
				return nil, err
			}
			tester := newTester(ctx, s)
			lag := tester.load(w)
			adf := tester.adf(lag)
			kpss := tester.kpss(lag)
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.Lags[u], t.ADF.Statistics[u], t.KPSS.Statistics[u] = lag, adf, kpss
			if present(adf) {
				t.ADF.P = numeric.Lookup(null.adf, nullLevels, adf)
				probits = append(probits, dist.QNorm(t.ADF.P, dist.Lower))
			}
			if present(kpss) {
				t.KPSS.P = 1 - numeric.Lookup(null.kpss, nullLevels, kpss)
				excess = excess + kpss - null.mean
				variance += null.variance
			}
		}
		if !present(t.ADF.Statistics[u]) || !present(t.KPSS.Statistics[u]) {
			left = append(left, p.Units[u])
		}
	}
	if len(p.Units) > 1 || probits == nil {
		t.ADF.P = poolProbits(probits)
	}
	if len(p.Units) > 1 || variance == 0 {
		t.KPSS.P = dist.PNorm(excess/math.Sqrt(variance), dist.Upper)
	}
	if left != nil {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s is left out of a test where it is too short or has no "+
			"random variation%s", x.Name, p.listed(": ", left)))
	}
	return t, nil
}

// poolProbits is the inverse normal method, for statistics with one common correlation (Hartung 1999).
func poolProbits(q []float64) float64 {
	n, r := float64(len(q)), 0.0
	if n > 1 {
		r = max(-1/(n-1), 1-numeric.Variance(q))
	}
	return dist.PNorm(numeric.Sum(q)/math.Sqrt(n+n*(n-1)*(r+0.2*math.Sqrt(2/(n+1))*(1-r))), dist.Lower)
}
