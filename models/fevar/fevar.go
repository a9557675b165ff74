// Package fevar fits vector autoregressions to one unit or to a panel with fixed
// effects (Holtz-Eakin, Newey and Rosen 1988). For unit i, as row vectors,
//
//	w(i,t) = a(i) + d(i) t + x(i,t) G + w(i,t-1) B(1) + ... + w(i,t-p) B(p) + e(i,t)
//
// Prepare sorts and transforms the data, and Fit estimates. Unit effects are
// swept out, so time and memory grow in proportion to the rows.
//
//	panel.go, transform.go      Prepare: the units, Box-Cox and differences
//	calendar.go                 the step from one time to the next
//	fevar.go                    Fit
//	model.go, equation.go       what follows from a fit, and from one equation
//	terms.go                    the regressors, and the rows that have them
//	design.go                   the sweep, and the factor that equations share
//	periods.go                  the sweep of an effect for each time
//	order.go                    the choice of order, and the removal of terms
//	bias.go                     two corrections of the bias of the within estimator
//	em.go, band.go              missing values
//	responses.go, bootstrap.go  impulse responses, their bands, and the variance decomposition
//	forecast.go, interval.go    forecasts, their errors and their variances
//	diagnostics.go              Granger causality, autocorrelation and influence
//	robust.go                   Granger tests with robust and clustered errors
//	unitroot.go                 ADF and KPSS tests for panels
//	tester.go, null.go          their statistics for one series, and simulated p-values
//	matrices.go                 a bilinear form, and the root of a covariance matrix
//	check.go                    a check of a model that was stored or assembled
package fevar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Trend is the linear trend of the levels. One difference turns it into a constant.
type Trend string

// The trends.
const (
	NoTrend     Trend = "none"
	GlobalTrend Trend = "global"
	UnitTrend   Trend = "unit"
)

// Options specify a model. An empty Trend, Criterion or Bias is NoTrend, BIC or DhaeneJochmans.
type Options struct {
	Lags        int  // the order, or with Search the highest; Auto is about the root of the shortest unit's length
	Search      bool // choose the order by Criterion, unless there is Restrict or EM
	Trend       Trend
	Criterion   Criterion
	Restrict    bool // remove terms from each equation while Criterion falls
	Bias        Bias
	DropMissing bool    // leave out the rows that a missing value touches, in place of EM
	Tolerance   float64 // EM stops when the log likelihood moves by less
	MaxRounds   int     // of EM; 0 is 100
	Period      bool    // add an effect for each time to every equation
}

// Model is a fitted VAR. It is plain data.
type Model struct {
	*Panel    // the units that were kept, with the values that EM filled in
	Trend     Trend
	Bias      Bias // the correction that was applied
	Equations []Equation
	Sigma     [][]float64
	LogLik    float64   // on the common rows; after EM, of the observed data
	Roots     []float64 // the moduli of the companion matrix's eigenvalues, largest first
	Scores    []float64 // of orders 1 and up, if there was a search
	EM        *EM       // or nil
	Period    bool      // whether each equation has an effect for each time
}

// Fit estimates a model of the endogenous variables of a panel. The result's
// Warnings include those of the panel.
func Fit(ctx context.Context, p *Panel, o Options) (*Model, error) {
	o.Trend = cmp.Or(o.Trend, NoTrend)
	o.Criterion = cmp.Or(o.Criterion, BIC)
	o.Bias = cmp.Or(o.Bias, DhaeneJochmans)
	if !slices.Contains([]Trend{NoTrend, GlobalTrend, UnitTrend}, o.Trend) || penalties[o.Criterion] == nil ||
		!slices.Contains([]Bias{DhaeneJochmans, Jackknife, NoCorrection}, o.Bias) {
		return nil, fmt.Errorf("one of the trend %q, the criterion %q and the correction %q is unknown",
			o.Trend, o.Criterion, o.Bias)
	}
	m := &Model{
		Panel:  p.keep(p.complete(nil), 1, "no endogenous value"),
		Trend:  o.Trend,
		Bias:   NoCorrection,
		Period: o.Period,
	}
	if err := m.checkPeriod(o); err != nil {
		return nil, err
	}
	order, err := m.settleSample(o)
	if err == nil {
		err = m.checkPeriod(o) // since short units may have been dropped
	}
	if err != nil {
		return nil, err
	}
	var gaps *holes
	switch {
	case !o.DropMissing && m.incomplete():
		gaps, err = m.impute(ctx, order, o)
	case o.Search && !o.Restrict && order > 0:
		order, err = m.chooseOrder(ctx, order, o.Criterion)
	}
	if err != nil {
		return nil, err
	}
	if err = m.specify(order); err == nil && o.Restrict {
		err = m.restrict(ctx, o.Criterion, gaps)
	}
	if err != nil {
		return nil, err
	}
	views, err := m.leastSquares(ctx, gaps)
	if err == nil {
		err = m.correct(ctx, o.Bias, views, gaps)
	}
	if err == nil {
		err = m.finish(ctx, views, gaps)
	}
	if err != nil {
		return nil, err
	}
	m.warnIfShort()
	return m, nil
}

// warnIfShort doubts a panel with unit effects that has more units than rows for each.
func (m *Model) warnIfShort() {
	rows := float64(len(m.commonRows())) / float64(len(m.Units))
	if float64(len(m.Units)) <= rows ||
		!slices.ContainsFunc(m.Equations, func(e Equation) bool { return e.Biased() }) {
		return
	}
	if m.Scores != nil && m.Lags() > 1 {
		m.warnf("with more units (%d) than rows for each (%.3g), the bias of unit effects can pass for "+
			"extra lags, "+
			"and the search chose %d; compare with nlags = 1", len(m.Units), rows, m.Lags())
	}
	if rows*(1-m.Roots[0]) < 6 {
		m.warnf("%.3g rows for each unit are few for a largest root of %.2f, so the estimates stay biased and "+
			"95%% bands cover far less often than that; use more periods, or differences", rows, m.Roots[0])
	}
}

// terms gives the effects and the terms of a variable's full equation.
func (m *Model) terms(y, order int, levels [][]int) (effects Effects, terms []Term) {
	perUnit := Intercept
	if len(m.Units) > 1 {
		perUnit = UnitEffects
	}
	switch d := m.Vars[y].Diff; {
	case d == 0 && m.Trend == UnitTrend && len(m.Units) > 1:
		effects = UnitTrends
	case d == 0 && m.Trend != NoTrend:
		effects = perUnit
		terms = []Term{{Var: TrendVar}}
	case d == 0, d == 1 && m.Trend == UnitTrend:
		effects = perUnit
	case d == 1 && m.Trend == GlobalTrend:
		effects = Intercept
	}
	constant := effects != NoEffects || m.Period
	for v := m.M; v < len(m.Vars); v++ {
		own := levels[v]
		if constant && len(own) > 1 {
			own = own[1:]
		}
		for _, level := range own {
			terms = append(terms, Term{Var: v, Level: level})
		}
		constant = constant || m.Vars[v].Levels != nil
	}
	for _, v := range m.ordered([]int{y}) {
		for lag := range order {
			terms = append(terms, Term{Var: v, Lag: lag + 1})
		}
	}
	return effects, terms
}

// levels lists for each exogenous variable the levels that occur; a number has level 0.
func (p *Panel) levels() [][]int {
	levels := make([][]int, len(p.Vars))
	for v, x := range p.Vars {
		if x.Levels == nil {
			levels[v] = []int{0}
			continue
		}
		for _, code := range slices.Compact(slices.Sorted(slices.Values(x.Values))) {
			levels[v] = append(levels[v], int(code))
		}
	}
	return levels
}

// ordered lists the endogenous variables, with some of them first.
func (p *Panel) ordered(first []int) (all []int) {
	listed := make([]bool, p.M)
	for i := range len(first) + p.M {
		v := i - len(first)
		if v < 0 {
			v = first[i]
		}
		if !listed[v] {
			all = append(all, v)
			listed[v] = true
		}
	}
	return all
}

// specify sets up the full equations of an order.
func (m *Model) specify(order int) error {
	rows := m.sample(order)
	levels := m.levels()
	m.Equations = make([]Equation, m.M)
	for y := range m.Equations {
		e := &m.Equations[y]
		e.Var, e.Rows = y, rows
		e.Effects, e.Terms = m.terms(y, order, levels)
		e.PeriodEffects = m.periodEffects(e.Effects, rows)
		if len(rows) <= m.size(e) {
			return fmt.Errorf("too few rows: %d are complete, for %d coefficients in the equation of %s; "+
				"use fewer lags or more data", len(rows), m.size(e), m.Vars[y].Name)
		}
	}
	return nil
}

// size is the number of coefficients that an equation has or will have.
func (m *Model) size(e *Equation) int {
	constants, trends := e.Effects.Counts(len(m.Units))
	return constants + len(e.Terms) + trends + e.PeriodEffects
}

// leastSquares fits the equations as they are specified.
func (m *Model) leastSquares(ctx context.Context, gaps *holes) ([]view, error) {
	views, err := m.regress(ctx, m.Equations, gaps)
	if err != nil {
		return nil, err
	}
	return views, work.Each(ctx, "", m.M, func(_, y int) error {
		v := views[y]
		m.Equations[y].settle(v, v.expected.solve(v.expected.r[v.response]))
		return nil
	})
}

// regress is views for equations that must not fit exactly.
func (m *Model) regress(ctx context.Context, equations []Equation, gaps *holes) ([]view, error) {
	views, err := m.views(ctx, equations, gaps)
	if err != nil {
		return nil, err
	}
	for y, v := range views {
		if !(v.rss(v.k) > negligible*v.squares[v.response]) {
			return nil, fmt.Errorf("the equation of %s fits exactly, so it has no errors to model; "+
				"leave the variable out", m.Vars[y].Name)
		}
	}
	return views, nil
}

// errorCovariance is the mean of the expected products of the residuals on the common rows.
func (m *Model) errorCovariance(ctx context.Context, gaps *holes) ([][]float64, error) {
	rows := m.commonRows()
	s, err := lsq.Products(ctx, m.residualsOn(rows), 1/float64(len(rows)))
	if err == nil && gaps != nil {
		c := gaps.covariance(ctx, m.lagTerms(m.Lags()), rows)
		weights := m.errorWeights()
		for i := range s {
			for l := 0; l < len(s) && ctx.Err() == nil; l++ {
				s[i][l] += bilinear(weights[i], c, weights[l]) / float64(len(rows))
			}
		}
	}
	return s, cmp.Or(err, ctx.Err())
}

// errorWeights gives, for each equation, the weight of each of lagTerms in its residual.
func (m *Model) errorWeights() [][]float64 {
	weights := lsq.NewMatrix((m.Lags()+1)*m.M, m.M)
	for y, e := range m.Equations {
		weights[y][y] = 1
		for j, t := range e.Terms {
			if t.Lag > 0 {
				weights[y][t.Lag*m.M+t.Var] = -e.Slopes[j]
			}
		}
	}
	return weights
}

// finish computes what follows from the final coefficients.
func (m *Model) finish(ctx context.Context, views []view, gaps *holes) error {
	bytes := 0.0 // of Unscaled
	for _, v := range views {
		bytes += 8 * float64(v.k) * float64(v.k+2*len(m.Units))
	}
	if err := work.Reserve(ctx, bytes); err != nil {
		return err
	}
	s, err := m.errorCovariance(ctx, gaps)
	if err != nil {
		return err
	}
	m.Sigma = lsq.NewMatrix(m.M, m.M)
	for i := range s {
		if err := m.Equations[i].describe(ctx, views[i]); err != nil {
			return err
		}
		for l := range s {
			m.Sigma[i][l] = s[i][l] *
				(math.Sqrt(m.Equations[i].Variance()/s[i][i]) * math.Sqrt(m.Equations[l].Variance()/s[l][l]))
		}
	}
	if root, err := rootOf(ctx, s); errors.Is(err, errSingular) {
		m.LogLik = math.Inf(1)
		m.warnf("%v", errSingular)
	} else if err != nil {
		return err
	} else if gaps == nil {
		m.LogLik = -float64(len(m.commonRows())) * (logNormaliser(root) + float64(m.M)) / 2
	} else if m.LogLik, _, err = gaps.expect(ctx, m, s); err != nil {
		return err
	}
	if m.Roots, err = m.roots(ctx); err == nil && m.Roots[0] >= 1 {
		m.warnf("the model is not stable: its largest root is %.4f; consider logarithms or differences",
			m.Roots[0])
	}
	return err
}

var errSingular = errors.New("the residuals of the equations are linearly dependent, " +
	"as when an identity links the variables; leave one of them out")

// logNormaliser is log det(2π R'R).
func logNormaliser(root [][]float64) (sum float64) {
	for j, col := range root {
		sum += math.Log(2*math.Pi) + 2*math.Log(col[j])
	}
	return sum
}
