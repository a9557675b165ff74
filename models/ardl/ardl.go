// Package ardl fits autoregressive distributed lag models by least squares,
//
//	y(t) = c0 + Σ β_jl x_j(t-l) + Σ φ_l y(t-l) + γ'z(t) + c1 t + u(t),
//
// and tests for a level relationship, following Pesaran, Shin and Smith (2001)
// and Kripfganz and Schneider (2023).
//
//	ardl.go         Fit, and the Model
//	data.go         the series; options.go has the lags and the other choices
//	own.go          series that are made of the model's own lags
//	asymmetry.go    partial sums and their multipliers; split.go ties their coefficients
//	layout.go       the model as levels and changes; collinear.go says why its columns are collinear
//	search.go       the choice of the lag orders that are open; scope.go has the other candidates
//	inference.go    covariances and measures of fit
//	forms.go        the long run and the error-correction forms
//	dynamics.go     multipliers; stability.go has the roots, and forecast.go runs the model on
//	effects.go      those of every term under any covariance; shock.go simulates a lasting rise
//	optional.go     a search that may drop regressors
//	boundstest.go   the bounds test as published
//	verdict.go      the one that holds its level; adjusted.go simulates its bounds
//	family.go       the search and the test, repeated on drawn series
//	resample.go     the wild bootstrap behind bootstrap.go, symmetry.go and intervals.go
package ardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/ols"
	"gonum.org/v1/gonum/floats"
)

// Model is a fitted model. Treat its fields as read-only.
type Model struct {
	// Estimates are in levels: the intercept, the lags of each regressor, the
	// lags of y, the exogenous columns, the seasonal dummies, the trend.
	Estimates
	Data       Data
	Lags       [][]int // the kept lags, ascending: of y, then of each regressor
	Case       bounds.Case
	Covariance Covariance
	Sample     []int     // the rows used, from 0, in time order
	Gaps       int       // the places where the sample skips periods
	Residuals  []float64 // in time order
	RSS        float64
	Search     *Search // nil if all orders were fixed
	Scope      Scope   // what the search ranged over
	Season     int
	Splits     []Split

	series  [][]float64 // y and the regressors, in time order
	exog    [][]float64
	sample  design.Sample
	y       []float64   // over the sample
	columns [][]float64 // the design in levels
	first   []int       // the index of each variable's first coefficient
	centres []float64   // what is taken from each exogenous column in case 2
	free    []blend     // the columns of fit if a Split ties coefficients, and else nil
	fit     *lsq.Fit
}

// Fit estimates a model. Its sample is every period in the subset that has all
// the series, each at every lag up to its order. A search compares all
// candidates on the sample of the largest, which the winner keeps.
func Fit(ctx context.Context, data Data, opts Options) (*Model, error) {
	opts, err := opts.complete(len(data.X) + 1)
	if err != nil {
		return nil, err
	}
	m, err := prepare(data, opts)
	if err != nil {
		return nil, err
	}
	if m.Searched() {
		if err := m.search(ctx, opts); err != nil {
			return nil, err
		}
	}
	if err := m.estimate(ctx); err != nil {
		return nil, err
	}
	return m, nil
}

// prepare checks the data and selects the sample of the largest candidate.
func prepare(data Data, opts Options) (*Model, error) {
	if err := data.check(); err != nil {
		return nil, err
	}
	asked, err := shareLags(data, opts.Lags, opts.Splits)
	if err = cmp.Or(err, design.CheckSeason(opts.Season, len(data.Y.Values))); err != nil {
		return nil, err
	}
	m := &Model{
		Data:       data,
		Case:       opts.Case,
		Covariance: opts.Covariance,
		Season:     opts.Season,
		Splits:     opts.Splits,
	}
	if slices.ContainsFunc(asked, func(l Lags) bool { return l.Search }) {
		m.Scope = Scope{Lags: asked, Criterion: opts.Criterion}
	}
	for v, s := range data.variables() {
		lags, err := asked[v].kept(v, s)
		if err != nil {
			return nil, err
		}
		m.Lags = append(m.Lags, lags)
		m.series = append(m.series, data.Grid.Sort(s.Values))
	}
	for j, s := range data.Exog {
		m.exog = append(m.exog, data.Grid.Sort(s.Values))
		m.centres = append(m.centres, 0)
		if data.own(true, j) == nil {
			m.centres[j] = design.CycleMean(data.Grid, m.exog[j])
		}
	}
	m.sample = m.selectSample()
	m.Sample = m.sample.Rows()
	m.Gaps = m.sample.Gaps()
	return m, nil
}

// selectSample finds the periods that have all the series at the current lags.
func (m *Model) selectSample() design.Sample {
	var needs []design.Need
	for v, x := range m.series {
		needs = append(needs, design.Need{Series: x, Order: m.Order(v)})
	}
	for _, z := range m.exog {
		needs = append(needs, design.Need{Series: z})
	}
	return design.Select(m.Data.Grid, len(m.series[0]), m.Data.Subset, needs...)
}

// exogColumns counts the exogenous columns and the seasonal dummies.
func (m *Model) exogColumns() int { return len(m.exog) + max(m.Season-1, 0) }

// centre is what the model takes from exogenous column j.
func (m *Model) centre(j int) float64 {
	if m.Case != bounds.RestrictedIntercept {
		return 0
	}
	return m.centres[j]
}

// Centred names the exogenous columns that enter less their mean over one cycle. In
// case 2 these are the seasonal dummies of zeros and ones, which would free the intercept.
func (m *Model) Centred() []string {
	var names []string
	for j, s := range m.Data.Exog {
		if m.centre(j) != 0 {
			names = append(names, s.Name)
		}
	}
	return names
}

// Parameters counts the free coefficients: all of them, unless a Split ties some.
func (m *Model) Parameters() int {
	k := m.Case.Terms() + m.exogColumns()
	for v, lags := range m.Lags {
		k += len(lags)
		switch m.tie(v) {
		case InLong:
			k -= m.Order(v)
		case InShort:
			k--
		}
	}
	return k
}

// SampleError reports a sample that is too short for its model.
type SampleError struct {
	N, Coefficients int
	Searched        bool // whether the model is the largest candidate of a search
}

func (e *SampleError) Error() string {
	if e.Searched {
		return fmt.Sprintf("%d observations are too few for the %d coefficients of the largest candidate; "+
			"lower maxlags or use more data", e.N, e.Coefficients)
	}
	return fmt.Sprintf("%d observations are too few for %d coefficients; use fewer lags or more data",
		e.N, e.Coefficients)
}

// layOut builds the columns and their names for the current lags and case.
func (m *Model) layOut(ctx context.Context, searching bool) error {
	n, k := m.N(), m.Parameters()
	copies := k
	switch {
	case k == 0:
		return errors.New("the model has no coefficients; add a lag, a regressor or an intercept")
	case n <= k:
		return &SampleError{n, k, searching}
	case m.sample.Views() && !m.tied():
		copies = 1 + m.Season
	}
	if err := work.Reserve(ctx, 8*float64(n)*float64(copies)); err != nil {
		return err
	}
	m.y = m.sample.Lag(m.series[0], 0)
	m.Names = make([]string, 0, k)
	m.columns = make([][]float64, 0, k)
	m.first = make([]int, len(m.Lags))
	add := func(name string, col []float64) {
		m.Names = append(m.Names, name)
		m.columns = append(m.columns, col)
	}
	if m.Case.Terms() > 0 {
		add(design.InterceptName, m.sample.Intercept())
	}
	variables := m.Data.variables()
	for i := range variables {
		v := (i + 1) % len(variables) // y comes last
		m.first[v] = len(m.Names)
		for _, lag := range m.Lags[v] {
			if err := ctx.Err(); err != nil {
				return err
			}
			add(design.LagName(variables[v].Name, lag), m.sample.Lag(m.series[v], lag))
		}
	}
	for j, s := range m.Data.Exog {
		add(s.Name, design.Less(m.sample.Lag(m.exog[j], 0), m.centre(j)))
	}
	for j := 1; j < m.Season; j++ {
		add(design.SeasonName(j), design.SeasonDummy(m.sample.Trend(), j, m.Season))
	}
	if m.Case.Terms() > 1 {
		add(design.TrendName, m.sample.Trend())
	}
	if m.tied() {
		m.free = m.layout(nil).fixed()
	}
	return nil
}

func (m *Model) estimate(ctx context.Context) error {
	if err := m.layOut(ctx, false); err != nil {
		return err
	}
	return m.solve(ctx)
}

// solve fits the columns that layOut built.
func (m *Model) solve(ctx context.Context) (err error) {
	names, columns := m.FreeDesign()
	if m.fit, err = lsq.Regress(ctx, columns, m.y, nil); err != nil {
		return err
	}
	if err := m.fit.FullRank(names); err != nil {
		return m.explainCollinear(err)
	}
	m.readSolution()
	m.Cov, err = m.CovarianceOf(ctx, m.Covariance)
	return err
}

// WithCase returns the model with the same lags and sample in another case. It
// is fitted again only if that case has other deterministic terms, or centres other dummies.
func (m *Model) WithCase(ctx context.Context, c bounds.Case) (*Model, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	other := *m
	other.Case = c
	if c.Terms() != m.Case.Terms() {
		other.Search = nil
	}
	if c.Terms() != m.Case.Terms() || len(other.Centred()) != len(m.Centred()) {
		if err := other.estimate(ctx); err != nil {
			return nil, err
		}
	}
	return &other, nil
}

// N is the number of observations.
func (m *Model) N() int { return len(m.Sample) }

// Order is the highest kept lag of variable v: 0 for y, 1 for the first regressor.
func (m *Model) Order(v int) int {
	if v >= len(m.Lags) || len(m.Lags[v]) == 0 {
		return 0
	}
	return m.Lags[v][len(m.Lags[v])-1]
}

// Omitted lists the lags of variable v below its order that are left out.
func (m *Model) Omitted(v int) []int {
	var omitted []int
	for lag := lowest(v); lag < m.Order(v); lag++ {
		if _, kept := slices.BinarySearch(m.Lags[v], lag); !kept {
			omitted = append(omitted, lag)
		}
	}
	return omitted
}

// Periods returns the period of each observation.
func (m *Model) Periods() []int { return m.sample.Periods() }

// Sigma is the residual standard error.
func (m *Model) Sigma() float64 { return math.Sqrt(m.RSS / float64(m.DF)) }

// LogLik is the Gaussian log likelihood.
func (m *Model) LogLik() float64 { return -lsq.Deviance(m.RSS, m.N()) / 2 }

// IC returns an information criterion, or NaN for an unknown one. It counts the
// coefficients but not the error variance.
func (m *Model) IC(c Criterion) float64 {
	if c.Penalty() == nil {
		return math.NaN()
	}
	return lsq.Deviance(m.RSS, m.N()) + c.Penalty()(m.Parameters(), m.N())
}

// Exact reports whether the residuals are no more than rounding error, in which
// case standard errors and tests mean nothing.
func (m *Model) Exact() bool {
	if m.fit == nil {
		return false
	}
	return m.RSS <= 1e-27*floats.Dot(m.fit.Effects, m.fit.Effects)
}

// Solution returns what Restore needs beside the data and the options.
func (m *Model) Solution() ols.Solution {
	if m.fit == nil {
		return ols.Solution{}
	}
	return ols.Solution{Kept: m.fit.Kept, Coef: m.fit.Coef, Factor: m.fit.R, Effects: m.fit.Effects, RSS: m.RSS}
}

// Restore returns a model from its solution and the covariance of its
// coefficients, without a second fit. The options must fix every lag order, and
// data.Subset must give the sample. WithScope adds the search, if there was one.
func Restore(ctx context.Context, data Data, opts Options, s ols.Solution, cov [][]float64) (*Model, error) {
	opts, err := opts.complete(len(data.X) + 1)
	if err != nil {
		return nil, err
	}
	m, err := prepare(data, opts)
	if err != nil {
		return nil, err
	}
	if err := m.layOut(ctx, false); err != nil {
		return nil, err
	}
	k := len(m.columns)
	if len(s.Kept) != m.Parameters() || len(cov) != k ||
		slices.ContainsFunc(cov, func(row []float64) bool { return len(row) != k }) {
		return nil, lsq.ErrMismatch
	}
	if m.fit, err = lsq.Restore(m.Parameters(), s.Kept, s.Coef, s.Factor, s.Effects, s.RSS); err != nil {
		return nil, err
	}
	m.readSolution()
	m.Cov = cov
	return m, nil
}

// readSolution fills in what follows from m.fit, but for the covariance.
func (m *Model) readSolution() {
	m.Coef = m.fit.Coef
	if m.free != nil {
		m.Coef = m.inLevels(m.free, m.fit.Coef)
	}
	m.DF = m.N() - m.Parameters()
	m.Residuals = m.residualsOf(m.Coef)
	m.RSS = m.fit.RSS
}
