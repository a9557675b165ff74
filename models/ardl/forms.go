package ardl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Form is a way of writing the model. All forms have the same residuals.
type Form string

// The forms. The two error-correction forms explain the change in y; they are
// equations 6 and 3 of Kripfganz and Schneider (2023).
const (
	Levels Form = "levels"
	EC     Form = "ec"  // the long run has x(t)
	EC1    Form = "ec1" // the long run has x(t-1)
)

// The prefixes of the coefficient names in the error-correction forms.
const (
	AdjustmentPrefix = "ADJ:"
	LongRunPrefix    = "LR:"
	ShortRunPrefix   = "SR:"
)

// term is a function of the coefficients in levels, and the column that it
// goes with.
type term struct {
	name     string
	value    float64
	gradient []float64
	column   func() []float64
}

// picker has ones at the coefficients of variable v whose lags are in from..to.
func (m *Model) picker(v, from, to int) []float64 {
	g := make([]float64, len(m.Coef))
	for i, lag := range m.Lags[v] {
		if from <= lag && lag <= to {
			g[m.first[v]+i] = 1
		}
	}
	return g
}

// total picks all the coefficients of variable v.
func (m *Model) total(v int) []float64 { return m.picker(v, 0, m.Order(v)) }

// single is coefficient j in levels.
func (m *Model) single(j int) term {
	g := make([]float64, len(m.Coef))
	g[j] = 1
	return term{m.Names[j], m.Coef[j], g, func() []float64 { return m.columns[j] }}
}

// Alpha is the speed of adjustment: 1 less the sum of the coefficients on y.
func (m *Model) Alpha() float64 {
	if m.fit == nil {
		return math.NaN()
	}
	return 1 - floats.Dot(m.total(0), m.Coef)
}

// levelTerms are the numerators of the long run: each regressor's sum of
// coefficients, then any restricted deterministic term.
func (m *Model) levelTerms(form Form) []term {
	var terms []term
	for j, x := range m.Data.X {
		g, lag := m.total(j+1), 0
		if form == EC1 {
			lag = min(m.Order(j+1), 1)
		}
		terms = append(terms, term{x.Name, floats.Dot(g, m.Coef), g, func() []float64 {
			return m.sample.Lag(m.series[j+1], lag)
		}})
	}
	switch m.Case {
	case bounds.RestrictedIntercept:
		terms = append(terms, m.single(0))
	case bounds.RestrictedTrend:
		terms = append(terms, m.single(len(m.Coef)-1))
	}
	return terms
}

func (m *Model) longRunTerms(form Form) []term {
	terms := m.levelTerms(form)
	alpha := m.Alpha()
	phi := m.total(0)
	for i := range terms {
		t := &terms[i]
		t.value /= alpha
		floats.AddScaled(t.gradient, t.value, phi)
		floats.Scale(1/alpha, t.gradient)
	}
	return terms
}

// LongRun returns θ_j = Σ_l β_jl / α for each regressor, then the restricted
// intercept or trend over α, with covariances by the delta method.
func (m *Model) LongRun(ctx context.Context) (Estimates, error) {
	if err := m.CheckLongRun(); err != nil {
		return Estimates{}, err
	}
	return m.estimates(ctx, m.longRunTerms(EC), m.Cov)
}

func (m *Model) estimates(ctx context.Context, terms []term, cov [][]float64) (e Estimates, err error) {
	e.DF = m.DF
	var jacobian [][]float64
	for _, t := range terms {
		e.Names = append(e.Names, t.name)
		e.Coef = append(e.Coef, t.value)
		jacobian = append(jacobian, t.gradient)
	}
	e.Cov, err = lsq.Transform(ctx, jacobian, cov)
	return e, err
}

// terms lists the coefficients of a form.
func (m *Model) terms(form Form) ([]term, error) {
	var terms []term
	switch {
	case form == Levels:
		for j := range m.Coef {
			terms = append(terms, m.single(j))
		}
		return terms, nil
	case form != EC && form != EC1:
		return nil, fmt.Errorf("unknown form %q; use levels, ec or ec1", form)
	case m.Order(0) == 0:
		return nil, m.noOwnLag("an error-correction form")
	}
	if err := m.CheckLongRun(); err != nil {
		return nil, err
	}
	add := func(prefix string, more ...term) {
		for _, t := range more {
			t.name = prefix + t.name
			terms = append(terms, t)
		}
	}
	add(AdjustmentPrefix, term{design.LagName(m.Data.Y.Name, 1), -m.Alpha(), m.total(0), func() []float64 {
		return m.sample.Lag(m.series[0], 1)
	}})
	add(LongRunPrefix, m.longRunTerms(form)...)
	for v, s := range m.Data.variables() {
		add(ShortRunPrefix, m.changeTerms(form, v, "d."+s.Name)...)
	}
	for j := range m.exogColumns() {
		add(ShortRunPrefix, m.single(m.firstExog()+j))
	}
	if m.Case == bounds.Trend {
		add(ShortRunPrefix, m.single(len(m.Coef)-1))
	}
	if m.Case >= bounds.Intercept {
		add(ShortRunPrefix, m.single(0))
	}
	return terms, nil
}

func (m *Model) firstExog() int { return m.first[0] + len(m.Lags[0]) }

// changeTerms are the coefficients on the changes of variable v. At lag l that
// is minus the sum of its later coefficients, but β_0 at lag 0 in form EC1.
func (m *Model) changeTerms(form Form, v int, name string) []term {
	var terms []term
	end := m.Order(v)
	if form == EC1 {
		end = max(end, 1)
	}
	for lag := lowest(v); lag < end; lag++ {
		g := m.picker(v, 0, 0)
		if form != EC1 || lag > 0 {
			g = m.picker(v, lag+1, end)
			floats.Scale(-1, g)
		}
		terms = append(terms, term{design.LagName(name, lag), floats.Dot(g, m.Coef), g, func() []float64 {
			return m.sample.Change(m.series[v], lag)
		}})
	}
	return terms
}

func (m *Model) noOwnLag(what string) error {
	return fmt.Errorf("%s needs a lag of %s in the model; fit it with an order of 1 or more",
		what, m.Data.Y.Name)
}

// InForm returns the coefficients of a form: in an error-correction form the
// adjustment -α, the long run, and the short run. Their covariance is J V J',
// with J their Jacobian and V a covariance in levels, or m.Cov if that is nil.
func (m *Model) InForm(ctx context.Context, form Form, v [][]float64) (Estimates, error) {
	if m.fit == nil {
		return Estimates{}, check.ErrNotFitted
	}
	if v == nil {
		v = m.Cov
	}
	if form == Levels {
		return Estimates{m.Names, m.Coef, v, m.DF}, nil
	}
	terms, err := m.terms(form)
	if err != nil {
		return Estimates{}, err
	}
	return m.estimates(ctx, terms, v)
}

// Design returns the column of each coefficient of a form, in time order. They
// may be views of the data, so do not change them. In form EC1, the change of a
// regressor of order 0 is NaN where the period before is missing.
func (m *Model) Design(form Form) ([][]float64, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	terms, err := m.terms(form)
	cols := make([][]float64, len(terms))
	for j, t := range terms {
		cols[j] = t.column()
	}
	return cols, err
}

// Response returns what a form explains: y, or its change. An unknown form gives nil.
func (m *Model) Response(form Form) []float64 {
	if m.fit == nil || form != Levels && form != EC && form != EC1 {
		return nil
	}
	if form == Levels {
		return slices.Clone(m.sample.Lag(m.series[0], 0))
	}
	return m.sample.Change(m.series[0], 0)
}

// Fitted returns the fitted values of a form's response.
func (m *Model) Fitted(form Form) []float64 {
	y := m.Response(form)
	if y != nil {
		floats.Sub(y, m.Residuals)
	}
	return y
}
