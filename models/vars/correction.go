package vars

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/johansen"
)

// Correction is an error-correction model:
//
//	y(t) - y(t-1) = α β'(y(t-1), inside terms) + C d(t) + G(1) (y(t-1) - y(t-2)) + ... + u(t)
//
// A trend counts the rows of the sample from 1, but one within a two-step relation counts all rows.
type Correction struct {
	Levels *Model
	// Beta has a column for each relation, and a row for each
	// variable and inside term. Its top block is the identity.
	Beta      [][]float64
	BetaNames []string
	Relations [][]float64 // their values in the sample
	// Coef has a slice for each regressor: the relations, the terms of d, and the lagged changes by lag.
	Coef  [][]float64
	Names []string

	solution *solution
}

// Correct fits a Spec whose Rank is not 0.
func Correct(ctx context.Context, data Data, spec Spec) (*Correction, error) {
	m, err := newModel(ctx, data, spec)
	if err != nil {
		return nil, err
	}
	y := valuesOf(data.Y)
	p := spec.Lags
	rows := data.Rows()
	insideNames, inside := spec.Inside.build(p, rows, spec.uncountedInside())
	c := &Correction{Levels: m, BetaNames: append(data.Variables(), insideNames...)}
	if spec.TwoStep {
		c.Beta, err = m.betaByRegression(ctx, c.BetaNames)
	} else {
		c.Beta, err = m.betaByLikelihood(ctx)
	}
	if err != nil {
		return nil, err
	}
	c.Relations = lsq.NewMatrix(m.N(), spec.Rank)
	for j, relation := range c.Relations {
		for i, term := range slices.Concat(lagged(y, 1, p), inside) {
			kernel.Axpy(c.Beta[j][i], term, relation)
		}
		c.Names = append(c.Names, fmt.Sprint("ECT", j+1))
	}

	changes := make([][]float64, len(y))
	for j, values := range y {
		changes[j] = numeric.Minus(values[1:], values[:rows-1])
	}
	termNames, terms := spec.build(p, rows, p)
	extraNames, extras := spec.extras(data.Exog, p, rows)
	c.Names = slices.Concat(c.Names, termNames, extraNames)
	for _, name := range lagNames(data.Variables(), p-1) {
		c.Names = append(c.Names, "d."+name)
	}
	x := slices.Concat(c.Relations, terms, extras, lagged(changes, p-1, p-1))
	if c.solution, err = solve(ctx, x, c.Names, lsq.Rows(changes, p-1, rows-1), data.Variables()); err != nil {
		return nil, err
	}
	c.Coef = c.solution.coef
	m.Coef = c.inLevels()
	return c, m.settle(ctx)
}

// betaByRegression regresses the first variable on the others and the inside terms (Engle and Granger 1987).
func (m *Model) betaByRegression(ctx context.Context, names []string) ([][]float64, error) {
	if m.Rank != 1 {
		return nil, errors.New("two steps give only one relation; use maximum likelihood")
	}
	y := valuesOf(m.Y)
	_, terms := m.Inside.build(0, m.Rows(), 0)
	s, err := solve(ctx, slices.Concat(y[1:], terms), names[1:], y[:1], names)
	if err != nil {
		return nil, err
	}
	beta := []float64{1}
	for _, b := range s.coef {
		beta = append(beta, -b[0])
	}
	return [][]float64{beta}, nil
}

// johansenCases are the terms outside and inside the relations, for each trend.
var johansenCases = map[johansen.Trend][2]Terms{
	johansen.None:               {},
	johansen.RestrictedConstant: {{}, {Constant: true}},
	johansen.Constant:           {{Constant: true}, {}},
	johansen.RestrictedTrend:    {{Constant: true}, {Trend: true}},
	johansen.Linear:             {{Constant: true, Trend: true}, {}},
}

// Johansen is the Spec of a model of the package johansen.
func Johansen(lags, rank int, trend johansen.Trend) Spec {
	return Spec{
		Lags:   lags,
		Rank:   rank,
		Terms:  johansenCases[trend][0],
		Inside: johansenCases[trend][1],
		ByN:    true,
	}
}

func (m *Model) betaByLikelihood(ctx context.Context) ([][]float64, error) {
	data := johansen.Data{Y: m.Y, KeepMeans: true}
	names, extras := m.extras(m.Exog, 0, m.Rows())
	for j, name := range names {
		data.Exog = append(data.Exog, ardl.Series{Name: name, Values: extras[j]})
	}
	for trend, terms := range johansenCases {
		if terms == [2]Terms{m.Terms, m.Inside} {
			analysis, err := johansen.Analyze(ctx, data, m.Lags, trend)
			if err != nil {
				return nil, err
			}
			return analysis.Relations(ctx, m.Rank)
		}
	}
	return nil, errors.New("maximum likelihood takes no term, a constant inside or outside the relations, " +
		"or a constant outside with a trend inside or outside; choose one of those")
}

// inLevels gives A(j) = G(j) - G(j-1), with G(p) = 0 and G(0) = -(I + α β'), and carries over the other terms.
func (c *Correction) inLevels() [][]float64 {
	m, k := c.Levels, c.Levels.K()
	coef := lsq.NewMatrix(k, len(m.Names))
	terms, uncounted := m.inLevels()
	constant, trend := m.Lags*k, m.Lags*k+terms.count()-1
	// add carries over the slices of coefficients of some terms, whose trend leaves out so many rows.
	add := func(t Terms, leftOut int, slopes [][]float64) {
		if t.Constant {
			kernel.Axpy(1, slopes[0], coef[constant])
		}
		if t.Trend {
			kernel.Axpy(1, slopes[t.count()-1], coef[trend])
			kernel.Axpy(float64(uncounted-leftOut), slopes[t.count()-1], coef[constant])
		}
	}
	pi := lsq.NewMatrix(k, len(c.BetaNames)) // β α'
	for j, beta := range c.Beta {
		for i, row := range pi {
			kernel.Axpy(beta[i], c.Coef[j], row)
		}
	}
	for i := range k {
		copy(coef[i], pi[i])
		coef[i][i]++
	}
	add(m.Inside, m.uncountedInside(), pi[k:])
	add(m.Terms, m.Lags, c.Coef[m.Rank:])
	for i, extra := range c.Coef[m.Rank+m.count() : c.firstChange()] {
		copy(coef[trend+1+i], extra)
	}
	for i, g := range c.Coef[c.firstChange():] {
		kernel.Axpy(1, g, coef[i])
		kernel.Axpy(-1, g, coef[i+k])
	}
	return coef
}

// firstChange is the position of the first lagged change among the regressors.
func (c *Correction) firstChange() int { return len(c.Coef) - (c.Levels.Lags-1)*c.Levels.K() }

// Unscaled returns (X'X)⁻¹ for the regressors. Times Sigma[i][j] it is the covariance
// of the coefficients of equations i and j.
func (c *Correction) Unscaled(ctx context.Context) ([][]float64, error) {
	all := make([]int, len(c.Coef))
	for i := range all {
		all[i] = i
	}
	return lsq.Products(ctx, c.solution.spread(all), 1)
}
