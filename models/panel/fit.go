package panel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Estimator says what the units share.
type Estimator string

// The estimators.
const (
	PooledMeanGroup Estimator = "pmg" // the long run
	MeanGroup       Estimator = "mg"  // nothing
	FixedEffects    Estimator = "dfe" // all but the intercept
)

// Options specify a model.
type Options struct {
	Estimator Estimator
	Lags      []ardl.Lags // for y, then each regressor; none can omit a lag
	Criterion ardl.Criterion
	ByUnit    bool        // each unit takes its own best orders
	Case      bounds.Case // 3, 4 or 5
	// Averages, if not nil, has for y and each regressor the highest lag of its cross-section average.
	Averages []int
}

// Model is a fitted model. Its coefficients are named and ordered
// as in the form ardl.EC, and their tests are normal.
type Model struct {
	Names   []string
	Coef    []float64
	Cov     [][]float64
	LongRun []int // the positions of the long-run coefficients
	Units   []Unit
	Dropped []Drop
	LogLik  float64
	// Parameters counts all coefficients and variances, and
	// Candidates the combinations of lags that were tried.
	Parameters, Candidates int
	Dependence             Dependence // of the residuals; only its CD is set
	Pooled                 *Pooled    // nil for the other estimators
}

// Unit is one unit's part of a Model.
type Unit struct {
	Name              string
	Orders            []int // of y, then of each regressor
	Rows, Periods     []int // those of its sample, in time order
	Residuals, Fitted []float64
	Coef, SE          []float64 // as Model.Names; nil for fixed effects
}

// Fit estimates a model. A unit that is too short, or has a constant or collinear series, is dropped.
func Fit(ctx context.Context, d Data, o Options) (*Model, error) {
	if err := cmp.Or(needRegressor(d), o.check(d)); err != nil {
		return nil, err
	}
	units, dropped, err := prepare(ctx, d, o)
	if err != nil {
		return nil, err
	}
	if err := checkLeft(len(units), dropped); err != nil {
		return nil, err
	}
	m := &Model{Dropped: dropped, Candidates: 1}
	if o.searches() {
		if m.Candidates, err = search(ctx, units, o); err != nil {
			return nil, err
		}
	}
	m.name(d, o, units)
	for _, u := range units {
		m.Units = append(m.Units, Unit{
			Name:    u.name,
			Orders:  u.orders,
			Rows:    numeric.Pick(u.rows, u.sample.Positions),
			Periods: u.periods(),
		})
	}

	switch o.Estimator {
	case MeanGroup:
		err = m.fitMeanGroup(ctx, units)
	case PooledMeanGroup:
		err = m.fitPooled(ctx, units)
	default:
		err = m.fitEffects(ctx, units)
	}
	if err != nil {
		return nil, err
	}
	residuals := make([]dated, len(units))
	for i, u := range m.Units {
		m.Units[i].Fitted = numeric.Minus(units[i].response(), u.Residuals)
		residuals[i] = dated{u.Periods, u.Residuals}
	}
	m.Dependence, err = correlate(ctx, residuals, false)
	return m, err
}

func (o Options) searches() bool {
	return slices.ContainsFunc(o.Lags, func(l ardl.Lags) bool { return l.Search })
}

func (o Options) check(d Data) error {
	variables := len(d.X) + 1
	switch {
	case !slices.Contains([]Estimator{PooledMeanGroup, MeanGroup, FixedEffects}, o.Estimator):
		return fmt.Errorf("unknown model %q; use pmg, mg or dfe", o.Estimator)
	case len(o.Lags) != variables || o.Averages != nil && len(o.Averages) != variables:
		return fmt.Errorf("the lags need one entry for each of the %d variables", variables)
	case slices.ContainsFunc(o.Lags, func(l ardl.Lags) bool { return l.Order < 0 || len(l.Omit) > 0 }) ||
		len(o.Averages) > 0 && slices.Min(o.Averages) < 0:
		return errors.New("a lag order cannot be negative, and no lag can be left out")
	case len(o.Averages) > 0 && slices.Max(o.Averages) > len(d.Unit):
		return errors.New("the averages have more lags than the data have rows; lower cs_lags")
	case o.Case < bounds.Intercept || o.Case > bounds.Trend:
		return fmt.Errorf("case is %d, but must be 3, 4 or 5, as each unit has its own intercept", o.Case)
	case o.Lags[0].Order == 0 && o.Lags[0].Search:
		return fmt.Errorf("maxlags for %s must be at least 1; for no lags of it give q = 0", d.Y.Name)
	case o.Lags[0].Order == 0 && o.Estimator == PooledMeanGroup:
		return fmt.Errorf(`the pooled mean group needs a lag of %s; `+
			`give q = 1 or more, or model = "mg" or "dfe"`, d.Y.Name)
	case o.ByUnit && o.Estimator == FixedEffects:
		return errors.New(`fixed effects give all units the same coefficients, and so the same lags; ` +
			`leave out by_unit`)
	case o.searches() && o.Criterion.Penalty() == nil:
		return fmt.Errorf("unknown criterion %q; use aic, aicc, bic or hq", o.Criterion)
	}
	return nil
}

// name lists the coefficients that any unit has, and tells each unit where its columns stand among them.
func (m *Model) name(d Data, o Options, units []*unit) {
	add := func(name string) int {
		m.Names = append(m.Names, name)
		return len(m.Names) - 1
	}
	at := &places{}
	if units[0].orders[0] > 0 {
		add(ardl.AdjustmentPrefix + design.LagName(d.Y.Name, 1))
	}
	for _, x := range d.X {
		m.LongRun = append(m.LongRun, add(ardl.LongRunPrefix+x.Name))
	}
	if o.Case == bounds.RestrictedTrend {
		m.LongRun = append(m.LongRun, add(ardl.LongRunPrefix+design.TrendName))
	}
	for v, s := range d.variables() {
		at.changes = append(at.changes, len(m.Names))
		highest := slices.MaxFunc(units, func(a, b *unit) int { return a.orders[v] - b.orders[v] }).orders[v]
		for lag := lowest(v); lag < highest; lag++ {
			add(ardl.ShortRunPrefix + design.LagName("d."+s.Name, lag))
		}
	}
	at.exog = len(m.Names)
	for _, z := range d.Exog {
		add(ardl.ShortRunPrefix + z.Name)
	}
	if o.Case == bounds.Trend {
		at.trend = add(ardl.ShortRunPrefix + design.TrendName)
	}
	at.intercept = unreported
	if o.Estimator != FixedEffects {
		at.intercept = add(ardl.ShortRunPrefix + design.InterceptName)
	}
	for _, u := range units {
		u.at = at
	}
}

// N is the number of observations.
func (m *Model) N() (n int) {
	for _, u := range m.Units {
		n += len(u.Rows)
	}
	return n
}

// Estimates are some coefficients with their covariance.
type Estimates struct {
	Coef []float64
	Cov  [][]float64
}

// Part picks some coefficients by their positions.
func (e Estimates) Part(positions []int) Estimates {
	part := Estimates{Coef: numeric.Pick(e.Coef, positions)}
	for _, column := range numeric.Pick(e.Cov, positions) {
		part.Cov = append(part.Cov, numeric.Pick(column, positions))
	}
	return part
}

// Hausman compares the long run of the mean group with a more efficient one. The statistic is
// chi-squared with a degree of freedom for each coefficient. If the difference of the covariances is
// not positive definite, it uses that of the mean group alone, and definite is false.
func Hausman(ctx context.Context, meanGroup, other Estimates) (statistic float64, definite bool, err error) {
	if len(meanGroup.Coef) != len(other.Coef) {
		return 0, false, errors.New("the two fits must have the same long-run terms")
	}
	gap := numeric.Minus(meanGroup.Coef, other.Coef)
	difference := make([][]float64, len(gap))
	for j := range gap {
		difference[j] = numeric.Minus(meanGroup.Cov[j], other.Cov[j])
	}
	if statistic, err = lsq.Wald(ctx, gap, difference); err != nil || !math.IsNaN(statistic) {
		return statistic, true, err
	}
	statistic, err = lsq.Wald(ctx, gap, meanGroup.Cov)
	return statistic, false, err
}
