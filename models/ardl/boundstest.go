package ardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Method is a source of critical values and p-values.
type Method string

// The methods.
const (
	Surface    Method = "surface"    // response surfaces; simulation where they do not hold
	Asymptotic Method = "asymptotic" // their limit for many observations
	Simulation Method = "simulation" // draws from the model's own design
)

// DefaultReps is the number of draws of a simulation, unless another is given.
const DefaultReps = 100000

// TestOptions choose the bounds. The zero value takes the surfaces.
type TestOptions struct {
	Method Method
	Reps   int
}

// BoundsTest is the outcome of a test for a level relationship.
type BoundsTest struct {
	F, T         float64
	Restrictions int // those that F tests
	ShortRun     int // coefficients other than levels and deterministic terms
	P            bounds.Values
	Null         bounds.Distribution // for critical values
	Method       Method              // the one that was used
	LongRun      Test                // chi-squared, that the regressors' long-run coefficients are all zero
	Fx           float64             // the F statistic of the regressors' levels alone; NaN if there are none
}

// Decision is the outcome at a level such as 0.05.
func (t *BoundsTest) Decision(level float64) bounds.Decision { return bounds.Decide(t.P, level) }

// BoundsTest tests for a level relationship in the model's case (Pesaran, Shin
// and Smith 2001). F tests that α, each regressor's sum of coefficients and any
// restricted deterministic term are zero; T is -α over its standard error. Both
// use the classical covariance. Use WithCase first to test in another case.
//
// Its bounds take the lags as given. Verdict allows for a search.
func (m *Model) BoundsTest(ctx context.Context, o TestOptions) (*BoundsTest, error) {
	statistics, err := m.statistics(ctx)
	if err != nil {
		return nil, err
	}
	k := m.LevelRegressors()
	t := &BoundsTest{
		F:            statistics.F,
		T:            statistics.T,
		Fx:           statistics.Fx,
		Restrictions: 1 + len(m.distinct(m.levelTerms(EC))),
		ShortRun:     m.Parameters() - k - 1 - m.Case.Terms(),
		Method:       cmp.Or(o.Method, Surface),
		LongRun:      Test{math.NaN(), k, math.NaN()},
	}
	if k > 0 {
		long, err := m.estimates(ctx, m.distinct(m.longRunTerms(EC))[:k], m.Cov)
		if err != nil {
			return nil, err
		}
		if t.LongRun.Statistic, err = lsq.Wald(ctx, long.Coef, long.Cov); err != nil {
			return nil, err
		}
		t.LongRun.P = dist.PChisq(t.LongRun.Statistic, float64(k), dist.Upper)
	}
	if err := m.findNull(ctx, t, cmp.Or(o.Reps, DefaultReps)); err != nil {
		return nil, err
	}
	t.P = t.Null.P(t.F, t.T)
	return t, nil
}

// distinct drops from the terms of the long run each one that a Split makes equal to the one before.
func (m *Model) distinct(terms []term) []term {
	var kept []term
	for j, t := range terms {
		if m.tie(j) != InShort {
			kept = append(kept, t)
		}
	}
	return kept
}

// statistics computes those of the bounds test.
func (m *Model) statistics(ctx context.Context) (s Triple, err error) {
	if m.fit == nil {
		return s, check.ErrNotFitted
	}
	if m.Order(0) == 0 {
		return s, m.noOwnLag("the bounds test")
	}
	if err := m.CheckLongRun(); err != nil {
		return s, err
	}
	if m.Exact() {
		return s, fmt.Errorf("the model fits %s exactly, so there is nothing to test; "+
			"check whether a regressor is made from it", m.Data.Y.Name)
	}
	levels := m.distinct(m.levelTerms(EC))
	adjustment := term{value: -m.Alpha(), gradient: m.total(0)}
	s = Triple{T: m.AdjustmentT(), Fx: math.NaN()}
	if s.F, err = m.classicalF(ctx, append([]term{adjustment}, levels...)); err != nil {
		return s, err
	}
	if math.IsNaN(s.F) {
		return s, errors.New("the levels of the variables are too close to collinear for the F statistic; " +
			"drop a regressor or centre the series")
	}
	if k := m.LevelRegressors(); k > 0 {
		s.Fx, err = m.classicalF(ctx, levels[:k])
	}
	return s, err
}

// classicalF tests that some linear terms are all zero.
func (m *Model) classicalF(ctx context.Context, terms []term) (float64, error) {
	var rows [][]float64
	var gaps []float64
	for _, t := range terms {
		rows = append(rows, m.onFree(t.gradient))
		gaps = append(gaps, t.value)
	}
	rise, err := m.fit.Restriction(ctx, rows, gaps)
	return rise / (m.RSS / float64(m.DF)) / float64(len(terms)), err
}

// AdjustmentT is -α over its classical standard error. The model needs a lag of y.
func (m *Model) AdjustmentT() float64 {
	if m.fit == nil {
		return math.NaN()
	}
	return -m.Alpha() / m.classicalSE(m.total(0))
}

func (m *Model) findNull(ctx context.Context, t *BoundsTest, reps int) (err error) {
	shape := bounds.Model{Case: m.Case, K: m.LevelRegressors(), N: float64(m.N()), ShortRun: t.ShortRun}
	if !shape.Covered() {
		switch t.Method {
		case Surface:
			t.Method = Simulation
		case Asymptotic:
			return fmt.Errorf("asymptotic bounds need at most 10 regressors, at least 18 observations and "+
				"two for each coefficient, but there are %d regressors, %d observations and %d coefficients; "+
				"leave out asymptotic to simulate the bounds",
				shape.K, m.N(), m.Parameters())
		}
	}
	switch t.Method {
	case Surface:
		t.Null, err = bounds.Surface(shape)
	case Asymptotic:
		shape.N = math.Inf(1)
		t.Null, err = bounds.Surface(shape)
	case Simulation:
		if m.tied() || len(m.Data.Own) > 0 { // which a bounds.Design cannot describe
			t.Null, err = m.simulate(ctx, nil, nil, reps)
			break
		}
		d := bounds.Design{
			Case:  m.Case,
			N:     m.N(),
			Lags:  m.Lags,
			Exog:  m.columns[m.firstExog():][:m.exogColumns()],
			Trend: m.sample.Trend(),
		}
		t.Null, err = bounds.Simulate(ctx, d, reps)
	default:
		err = fmt.Errorf("unknown method %q; use surface, asymptotic or simulation", t.Method)
	}
	return err
}
