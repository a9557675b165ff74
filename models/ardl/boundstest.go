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
}

// Decision is the outcome at a level such as 0.05.
func (t *BoundsTest) Decision(level float64) bounds.Decision { return bounds.Decide(t.P, level) }

// BoundsTest tests for a level relationship in the model's case (Pesaran, Shin
// and Smith 2001). F tests that α, each regressor's sum of coefficients and any
// restricted deterministic term are zero; T is -α over its standard error. Both
// use the classical covariance. Use WithCase first to test in another case.
func (m *Model) BoundsTest(ctx context.Context, o TestOptions) (*BoundsTest, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	if m.Order(0) == 0 {
		return nil, m.noOwnLag("the bounds test")
	}
	if m.Exact() {
		return nil, fmt.Errorf("the model fits %s exactly, so there is nothing to test; check whether a regressor is made from it", m.Data.Y.Name)
	}
	rows, gaps := [][]float64{m.total(0)}, []float64{-m.Alpha()}
	for _, t := range m.levelTerms(EC) {
		rows, gaps = append(rows, t.gradient), append(gaps, t.value)
	}
	rise, err := m.fit.Restriction(ctx, rows, gaps)
	if err != nil {
		return nil, err
	}
	k, s2 := len(m.Data.X), m.RSS/float64(m.DF)
	t := &BoundsTest{
		F:            rise / s2 / float64(len(rows)),
		T:            m.AdjustmentT(),
		Restrictions: len(rows),
		ShortRun:     len(m.Coef) - k - 1 - m.Case.Terms(),
		Method:       cmp.Or(o.Method, Surface),
		LongRun:      Test{math.NaN(), k, math.NaN()},
	}
	if math.IsNaN(t.F) {
		return nil, errors.New("the levels of the variables are too close to collinear for the F statistic; drop a regressor or centre the series")
	}
	if k > 0 {
		long, err := m.LongRun(ctx)
		if err != nil {
			return nil, err
		}
		if t.LongRun.Statistic, err = lsq.Wald(ctx, long.Coef[:k], lsq.Block(long.Cov, 0, k)); err != nil {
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

// AdjustmentT is -α over its classical standard error. The model needs a lag of y.
func (m *Model) AdjustmentT() float64 {
	if m.fit == nil {
		return math.NaN()
	}
	return -m.Alpha() / (m.Sigma() * m.fit.Spread(m.total(0)))
}

func (m *Model) findNull(ctx context.Context, t *BoundsTest, reps int) (err error) {
	shape := bounds.Model{Case: m.Case, K: len(m.Data.X), N: float64(m.N()), ShortRun: t.ShortRun}
	if !shape.Covered() {
		switch t.Method {
		case Surface:
			t.Method = Simulation
		case Asymptotic:
			return fmt.Errorf("asymptotic bounds need at most 10 regressors, at least 18 observations and two for each coefficient, but there are %d regressors, %d observations and %d coefficients; leave out asymptotic to simulate the bounds",
				shape.K, m.N(), len(m.Coef))
		}
	}
	switch t.Method {
	case Surface:
		t.Null, err = bounds.Surface(shape)
	case Asymptotic:
		shape.N = math.Inf(1)
		t.Null, err = bounds.Surface(shape)
	case Simulation:
		d := bounds.Design{Case: m.Case, N: m.N(), Lags: m.Lags, Exog: m.columns[m.firstExog():][:len(m.exog)], Trend: m.sample.Trend()}
		t.Null, err = bounds.Simulate(ctx, d, reps)
	default:
		err = fmt.Errorf("unknown method %q; use surface, asymptotic or simulation", t.Method)
	}
	return err
}
