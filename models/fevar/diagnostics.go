package fevar

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Causality is an F test that no lag of some variables enters the equations of
// others (Granger 1969). F and P are NaN if no such lag is left to test.
type Causality struct {
	From, To []int
	F, P     float64
	DF1, DF2 int
}

// Granger tests each pair of different variables, or if joint all of them at once.
func (m *Model) Granger(ctx context.Context, from, to []int, joint bool) ([]Causality, error) {
	return m.GrangerWith(ctx, from, to, joint, Classical)
}

// GrangerWith is Granger with a choice of covariance. Clustered tests have one less
// than the units for DF2, and still reject too often if a few units dominate.
func (m *Model) GrangerWith(
	ctx context.Context, from, to []int, joint bool, kind Covariance,
) ([]Causality, error) {
	if kind != Classical && kind != Robust && kind != Clustered {
		return nil, fmt.Errorf("unknown covariance %q; use ols, robust or cluster", kind)
	}
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	if err := m.checkVariables(slices.Concat(from, to)); err != nil {
		return nil, err
	}
	var tests []Causality
	if joint {
		if len(from) == 0 || len(to) == 0 ||
			slices.ContainsFunc(from, func(v int) bool { return slices.Contains(to, v) }) {
			return nil, errors.New("a joint test needs variables in both from and to, and none in both")
		}
		tests = []Causality{{From: from, To: to}}
		for y := range m.Equations {
			tests[0].DF2 += m.Equations[y].DF()
		}
	}
	for _, v := range from {
		for _, y := range to {
			if !joint && v != y {
				tests = append(tests, Causality{From: []int{v}, To: []int{y}, DF2: m.Equations[y].DF()})
			}
		}
	}
	views, err := m.bases(ctx)
	if err != nil {
		return nil, err
	}
	return tests, work.Each(ctx, "", len(tests), func(_, i int) error {
		if kind == Classical {
			return m.wald(ctx, &tests[i], views)
		}
		return m.robustWald(ctx, &tests[i], views, kind)
	})
}

// tested finds the lags of some variables in the equation of y:
// their columns in its design, and their coefficients.
func (m *Model) tested(from []int, y int, v view) (at []int, coef []float64) {
	for j, t := range m.Equations[y].Terms {
		if t.Lag > 0 && slices.Contains(from, t.Var) {
			at = append(at, v.at[j])
			coef = append(coef, m.Equations[y].Slopes[j])
		}
	}
	return at, coef
}

// wald fills in a test with the classical covariance.
func (m *Model) wald(ctx context.Context, test *Causality, views []view) error {
	at := make([][]int, len(test.To))
	b := make([][]float64, len(test.To))
	alike := true
	test.DF1 = 0
	for i, y := range test.To {
		at[i], b[i] = m.tested(test.From, y, views[y])
		test.DF1 += len(b[i])
		alike = alike && views[y].design == views[test.To[0]].design && slices.Equal(at[i], at[0])
	}
	if test.DF1 == 0 {
		test.F, test.P = math.NaN(), math.NaN()
		return nil
	}
	statistic := m.waldAcrossDesigns
	if alike {
		statistic = m.waldInOneDesign
	}
	wald, err := statistic(ctx, test.To, views, at, b)
	if err == nil && !numeric.Finite(wald) {
		return errSingular
	}
	test.F, test.P = inference.FTest(wald, float64(test.DF1), 1, float64(test.DF2))
	return err
}

// waldInOneDesign is the statistic of equations with the same regressors, as in any VAR.
// For each equation, at has the tested columns of its design and b their coefficients.
func (m *Model) waldInOneDesign(
	ctx context.Context, equations []int, views []view, at [][]int, b [][]float64,
) (float64, error) {
	sigma := make([][]float64, len(equations))
	for i, y := range equations {
		sigma[i] = gather(m.Sigma[y], equations)
	}
	shocks, err := rootOf(ctx, sigma)
	if err != nil {
		return 0, err
	}
	return dynamics.Wald(ctx, b, views[equations[0]].observed.roots(at[0]), shocks)
}

// waldAcrossDesigns is that of equations with regressors or rows
// of their own, which needs the whole covariance.
func (m *Model) waldAcrossDesigns(
	ctx context.Context, equations []int, views []view, at [][]int, b [][]float64,
) (float64, error) {
	all := slices.Concat(b...)
	if err := work.Reserve(ctx, 16*float64(len(all))*float64(len(all))); err != nil {
		return 0, err
	}
	roots := make([][][]float64, len(equations))
	first := make([]int, len(equations)+1)
	for i, y := range equations {
		roots[i] = views[y].observed.roots(at[i])
		first[i+1] = first[i] + len(at[i])
	}
	v := lsq.NewMatrix(len(all), len(all))
	for i, y := range equations {
		for l, z := range equations[:i+1] {
			product := kernel.Dot
			if views[y].design != views[z].design {
				shared := overlap(ctx, views[y].design, views[z].design)
				product = func(x, y []float64) float64 { return bilinear(x, shared, y) }
			}
			for a, x := range roots[i] {
				if err := ctx.Err(); err != nil {
					return 0, err
				}
				for c, other := range roots[l] {
					v[first[i]+a][first[l]+c] = m.Sigma[y][z] * product(x, other)
					v[first[l]+c][first[i]+a] = v[first[i]+a][first[l]+c]
				}
			}
		}
	}
	return lsq.Wald(ctx, all, v)
}

// Correlogram has an element for each lag from 1.
type Correlogram struct {
	R, Pairs []float64 // the autocorrelation, and the pairs of rows behind it
	Q, P     []float64 // the test of Ljung and Box (1978) up to that lag
}

// Correlogram pools the autocorrelations of an equation's residuals, or of their
// squares, over pairs within units. Fitting unit effects makes residuals correlate
// negatively, by the elements of the effects' hat matrix; that is added back.
func (m *Model) Correlogram(ctx context.Context, y, lags int, squared bool) (Correlogram, error) {
	if m.Panel == nil {
		return Correlogram{}, check.ErrNotFitted
	}
	if err := m.checkVariables([]int{y}); err != nil {
		return Correlogram{}, err
	}
	e, x := &m.Equations[y], m.Residuals(y)
	if squared {
		for r := range x {
			x[r] *= x[r]
		}
	}
	own := gather(x, e.Rows)
	mean := numeric.Mean(own)
	n := float64(len(own))
	total := inference.SumOfSquares(own, nil, mean)
	d := &design{Panel: m.Panel, effects: e.Effects, timed: e.PeriodEffects > 0, rows: e.Rows}
	if err := d.sweep(ctx); err != nil {
		return Correlogram{}, err
	}
	var c Correlogram
	periodHat := d.periodHat(ctx)
	parts, q := m.byUnit(e.Rows), 0.0
	for lag := 1; lag <= lags && ctx.Err() == nil; lag++ {
		var sum, hat, pairs float64
		for u, rows := range parts {
			for _, r := range rows {
				if steps := r - m.Start[u]; steps >= lag && present(x[r-lag]) {
					constant, trend := d.effectsAt(u, steps)
					_, earlier := d.effectsAt(u, steps-lag)
					sum = sum + (x[r]-mean)*(x[r-lag]-mean)
					hat = hat + constant*constant + trend*earlier
					pairs = pairs + 1
					hat += periodHat(u, r, r-lag)
				}
			}
		}
		r := sum / total
		if !squared && e.Effects >= UnitEffects {
			r += hat / (n - float64(len(e.Constants)+len(e.Trends)+e.PeriodEffects))
		}
		if pairs > 0 {
			q += n * (n + 2) * r * r / pairs
		}
		c.R = append(c.R, r)
		c.Pairs = append(c.Pairs, pairs)
		c.Q = append(c.Q, q)
		c.P = append(c.P, dist.PChisq(q, float64(lag), dist.Upper))
	}
	return c, ctx.Err()
}

// CooksDistances returns those of each equation for all rows of the panel (Cook
// 1979). They are NaN for a row that is unused or that a coefficient fits exactly.
func (m *Model) CooksDistances(ctx context.Context) ([][]float64, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	out, err := m.leverages(ctx)
	for y, h := range out {
		e := &m.Equations[y]
		for i, r := range e.Rows {
			if h[r] > 1-1e-10 || e.Size() == 0 {
				h[r] = math.NaN()
			} else {
				h[r] = inference.Row{Residual: e.Residuals[i], Leverage: h[r], RSS: e.RSS, Rank: e.Size(),
					DF: e.DF()}.Cook()
			}
		}
	}
	return out, err
}
