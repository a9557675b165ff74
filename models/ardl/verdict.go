package ardl

import (
	"context"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/bounds"
)

// VerdictOptions choose how a verdict is reached. The zero value adjusts where that matters.
type VerdictOptions struct {
	TestOptions // of the published test
	Adjust      Adjust
	Resamples   int // of the bootstrap, or 0 for none
	Seed        uint64
}

// Basis names the test that a verdict rests on.
type Basis string

// A verdict rests on the first of these that applies.
const (
	OnBootstrap Basis = "bootstrap" // if resamples were asked for
	OnAdjusted  Basis = "adjusted"  // if there were draws
	OnLargest   Basis = "largest"   // the published test of the largest candidate, if draws matter but were skipped
	OnPublished Basis = "published"
)

// Doubt is what turns a rejection into an inconclusive verdict.
type Doubt string

// The doubts.
const (
	NoDoubt    Doubt = ""
	Unstable   Doubt = "unstable"   // the fit has no long run
	Stationary Doubt = "stationary" // Fx does not reject, so y may be stationary by itself
)

// Verdict is the bounds test that holds its level. The published one takes the lags as
// given, so after a search on a short sample it finds a relationship far too often.
type Verdict struct {
	Published *BoundsTest
	Adjusted  *Adjusted  // nil without draws
	Bootstrap *Bootstrap // nil without resamples
	Basis     Basis
	Causes    Causes

	p        bounds.Values
	pFx      float64 // NaN without regressors
	unstable bool
}

// At returns the verdict at a level such as 0.05, and the doubt, if any, that withheld a rejection.
func (v *Verdict) At(level float64) (bounds.Decision, Doubt) {
	decision := bounds.Decide(v.p, level)
	if v.Basis == OnBootstrap {
		decision = v.Bootstrap.Decision(level)
	}
	switch {
	case decision != bounds.Rejection:
		return decision, NoDoubt
	case v.unstable:
		return bounds.Inconclusive, Unstable
	case v.Basis != OnBootstrap && v.pFx > level:
		return bounds.Inconclusive, Stationary
	}
	return decision, NoDoubt
}

// fallbackReps are the draws for the largest candidate, where the surfaces do not cover it.
const fallbackReps = 2000

// Verdict runs BoundsTest, and beside it a test that allows for how the model was found.
//
// The adjusted bounds come from simulated samples with no level relationship, on each of
// which the lag search is repeated. Their seed is fixed, and the draws of a design are
// kept, so only the first of many similar fits pays for them.
func (m *Model) Verdict(ctx context.Context, o VerdictOptions) (*Verdict, error) {
	published, err := m.BoundsTest(ctx, o.TestOptions)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Published: published, Causes: m.Causes(), unstable: !m.Stable()}
	if v.Adjusted, err = m.adjust(ctx, o.Adjust, v.Causes.Any()); err != nil {
		return nil, err
	}
	switch {
	case o.Resamples != 0:
		v.Basis = OnBootstrap
		v.Bootstrap, err = m.Bootstrap(ctx, o.Resamples, o.Seed)
	case v.Adjusted != nil:
		v.Basis = OnAdjusted
		v.p = valuesOf(v.Adjusted.P)
		v.pFx = v.Adjusted.P[0].Fx
	case !v.Causes.Any():
		v.Basis = OnPublished
		v.restOn(m, published)
	case !m.Searched():
		v.Basis = OnLargest
		v.restOn(m, published)
	default:
		v.Basis = OnLargest
		err = v.restOnLargest(ctx, m)
	}
	if err != nil {
		return nil, err
	}
	return v, nil
}

// adjust returns the adjusted test, or nil if it gets no draws.
func (m *Model) adjust(ctx context.Context, a Adjust, matters bool) (*Adjusted, error) {
	if m.Scope.Foreign || a == AdjustAuto && !matters {
		return nil, nil
	}
	largest, err := m.candidate(ctx, m.highestOrders())
	if err != nil {
		return nil, err
	}
	draws, err := a.draws(matters, boundsDraws, largest.drawWork(largest.layout(m.Scope.Lags)))
	if draws == 0 {
		return nil, err
	}
	return m.adjusted(ctx, largest, draws)
}

func (v *Verdict) restOn(m *Model, test *BoundsTest) {
	v.p = test.P
	v.pFx = dist.PF(test.Fx, float64(m.LevelRegressors()), float64(m.DF), dist.Upper)
}

func (v *Verdict) restOnLargest(ctx context.Context, m *Model) error {
	m, err := m.onCommonSample(ctx)
	if err != nil {
		return err
	}
	largest, err := m.fitCandidate(ctx, m.highestOrders())
	if err != nil {
		return err
	}
	test, err := largest.BoundsTest(ctx, TestOptions{Reps: fallbackReps})
	if err == nil {
		v.restOn(largest, test)
	}
	return err
}
