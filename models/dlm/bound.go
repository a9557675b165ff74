package dlm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// BoundOptions specify a bounds test.
type BoundOptions struct {
	Case bounds.Case
	// X and Y are the lags of the changes, as in Lags.
	X [][]int
	Y []int
	// HAC takes the prewhitened covariance of Newey and West (1994) for the
	// statistics and the long run. The bounds still assume uncorrelated errors.
	HAC bool
}

// Bound is the outcome of a bounds test. Its three regressions of the change in y share their rows.
type Bound struct {
	Full       *Regression // with the levels
	Null       *Regression // without them, or any restricted term
	Correction *Regression // with the lagged deviation from the long run in their place
	Cov        [][]float64 // that of Full on which the statistics rest
	Levels     []int       // the columns of Full that F tests; the first is y(t-1)
	F, T       float64
	P          bounds.Values
	Bounds     bounds.Distribution
	Simulated  bool // the response surfaces do not cover the model
	LongRun    ardl.Estimates
	// Series holds the levels, the changes, and last the deviation ec, from the second complete row on.
	Series []Series
}

// ChangeName names the first difference of a series.
func ChangeName(name string) string { return "d" + name }

func (d Data) differences() Data {
	all := d.all()
	for v, x := range all {
		all[v] = Series{Name: ChangeName(x.Name), Values: changes(x.Values)}
	}
	return Data{all[0], all[1:]}
}

// TestBounds tests for a level relationship (Pesaran, Shin and Smith 2001) in
//
//	dy(t) = c0 + a y(t-1) + Σ c_j x_j(t-1) + Σ ω_jl dx_j(t-l) + c1 (t-1) + Σ ψ_l dy(t-l) + u(t).
//
// F tests that a, the c_j and any restricted deterministic term are zero, and T
// is a over its standard error. The long run is θ = -c / a. The sample starts in
// the third row at the earliest. The data may lack values only at their ends.
func TestBounds(ctx context.Context, d Data, o BoundOptions) (*Bound, error) {
	d, cut, err := d.trimmed()
	if err != nil {
		return nil, err
	}
	lags := Lags{X: o.X, Y: o.Y}
	if err := errors.Join(o.Case.Check(), lags.check(len(d.X))); err != nil {
		return nil, err
	}
	p, q := lags.Longest()
	s := design.Sample{Positions: design.Span(1+max(1, p, q), d.len()-1)}
	change := d.differences()
	trend := make([]float64, d.len())
	for t := range trend {
		trend[t] = float64(t)
	}
	regress := func(intercept bool, levels []Series, trending bool) (*Regression, error) {
		columns := len(levels) + lags.count()
		if trending {
			columns++
		}
		r, err := newRegression(ctx, s, change.Y.Values, intercept, columns)
		if err != nil {
			return nil, err
		}
		for _, x := range levels {
			r.addLags(s, x, []int{1})
		}
		for j, x := range change.X {
			r.addLags(s, x, o.X[j])
		}
		if trending {
			r.addLags(s, Series{Name: design.TrendName, Values: trend}, []int{0})
		}
		r.addLags(s, change.Y, o.Y)
		r.Rows = design.Span(cut+s.Positions[0], cut+s.Last())
		return r, r.solve(ctx, r.Columns)
	}
	b := &Bound{}
	if b.Full, err = regress(o.Case.Terms() > 0, d.all(), o.Case.Terms() > 1); err != nil {
		return nil, err
	}
	if b.Full.RSS <= 1e-24*squares(b.Full.Y) {
		return nil, fmt.Errorf("the model fits %s exactly, so there is nothing to test; "+
			"check whether a regressor is made from it", d.Y.Name)
	}
	terms := slices.Clone(d.X) // of the long run
	b.Levels = design.Span(b.Full.firstSlope(), b.Full.firstSlope()+len(d.X))
	switch o.Case {
	case bounds.RestrictedIntercept:
		terms = append(terms, Series{Name: design.InterceptName, Values: numeric.Ones(d.len())})
		b.Levels = append(b.Levels, 0)
	case bounds.RestrictedTrend:
		terms = append(terms, Series{Name: design.TrendName, Values: trend})
		b.Levels = append(b.Levels, len(b.Full.Coef)-len(o.Y)-1)
	}
	if err := b.findStatistics(ctx, o.HAC); err != nil {
		return nil, err
	}
	ec, err := b.findLongRun(ctx, d.Y, terms)
	if err != nil {
		return nil, err
	}
	for _, x := range slices.Concat(d.all(), change.all(), []Series{ec}) {
		b.Series = append(b.Series, Series{Name: x.Name, Values: x.Values[1:]})
	}
	if b.Null, err = regress(o.Case >= bounds.Intercept, nil, o.Case == bounds.Trend); err != nil {
		return nil, err
	}
	if b.Correction, err = regress(o.Case >= bounds.Intercept, []Series{ec},
		o.Case == bounds.Trend); err != nil {
		return nil, err
	}
	shape := bounds.Model{Case: o.Case, K: len(d.X), N: float64(s.Len()), ShortRun: lags.count()}
	b.Simulated = !shape.Covered()
	if b.Simulated {
		b.Bounds, err = bounds.Simulate(ctx, bounds.Design{
			Case:    o.Case,
			N:       s.Len(),
			Trend:   s.Trend(),
			Lags:    slices.Repeat([][]int{{1}}, len(d.X)+1),
			Changes: append([][]int{o.Y}, o.X...),
		}, ardl.DefaultReps)
	} else {
		b.Bounds, err = bounds.Surface(shape)
	}
	if err != nil {
		return nil, err
	}
	b.P = b.Bounds.P(b.F, b.T)
	return b, nil
}

func (b *Bound) findStatistics(ctx context.Context, hac bool) error {
	r := b.Full
	picks := lsq.NewMatrix(len(r.Coef), len(b.Levels))
	estimates := make([]float64, len(b.Levels))
	for i, j := range b.Levels {
		picks[i][j], estimates[i] = 1, r.Coef[j]
	}
	rise, err := r.fit.Restriction(ctx, picks, estimates)
	if err != nil {
		return err
	}
	b.Cov, b.F = r.Cov, rise/r.Variance()
	if hac {
		if b.Cov, err = r.fit.Prewhitened(ctx, r.Columns, r.Residuals, r.firstSlope()); err != nil {
			return err
		}
		tested, err := lsq.Transform(ctx, picks, b.Cov)
		if err != nil {
			return err
		}
		if b.F, err = lsq.Wald(ctx, estimates, tested); err != nil {
			return err
		}
	}
	own := b.Levels[0]
	b.F /= float64(len(b.Levels))
	b.T = r.Coef[own] / math.Sqrt(b.Cov[own][own])
	if math.IsNaN(b.F + b.T) {
		return errors.New("the covariance of the levels is singular, so there is no F statistic; " +
			"drop a regressor, or use fewer lags")
	}
	return nil
}

// findLongRun finds θ with its delta-method covariance, and returns y less θ times the terms.
func (b *Bound) findLongRun(ctx context.Context, y Series, terms []Series) (Series, error) {
	own := b.Levels[0]
	ec := slices.Clone(y.Values)
	a := b.Full.Coef[own]
	jacobian := lsq.NewMatrix(len(b.Full.Coef), len(terms))
	for i, j := range b.Levels[1:] {
		theta := -b.Full.Coef[j] / a
		jacobian[i][j], jacobian[i][own] = -1/a, -theta/a
		b.LongRun.Names = append(b.LongRun.Names, terms[i].Name)
		b.LongRun.Coef = append(b.LongRun.Coef, theta)
		kernel.Axpy(-theta, terms[i].Values, ec)
	}
	cov, err := lsq.Transform(ctx, jacobian, b.Cov)
	b.LongRun.Cov, b.LongRun.DF = cov, b.Full.DF
	return Series{Name: "ec", Values: ec}, err
}
