package vars

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Hypothesis says that the past of the variables From does not help to predict those in To.
type Hypothesis struct{ From, To []int }

// Causality tests hypotheses in one model.
type Causality struct {
	model, extended *Model
	solution        *solution
	first, lags     int // the position of the first tested regressor, and the lags that are tested
	// DF is the residual degrees of freedom of one equation.
	DF int
}

// Causality prepares Wald tests of the lags (Granger 1969). With extra lags, which are
// fitted but not tested, they hold for series integrated up to that order (Toda and
// Yamamoto 1995). In an error-correction model they test the lagged changes.
func (m *Model) Causality(ctx context.Context, extra int) (*Causality, error) {
	if m.Rank > 0 {
		return m.shortRunCausality(ctx, extra)
	}
	if extra < 0 {
		return nil, errors.New("the number of extra lags cannot be negative")
	}
	spec := m.Spec
	spec.Lags += extra
	extended, err := newModel(ctx, m.Data, spec)
	if err != nil {
		return nil, err
	}
	s, err := solve(ctx, extended.Regressors(), extended.Names, extended.responses(), m.Variables())
	return &Causality{model: m, extended: extended, solution: s, lags: m.Lags, DF: extended.DF()}, err
}

func (m *Model) shortRunCausality(ctx context.Context, extra int) (*Causality, error) {
	switch {
	case extra != 0:
		return nil, errors.New("the test of Toda and Yamamoto needs a VAR in levels; " +
			"give the data, or a fit from VAR()")
	case m.Lags < 2:
		return nil, errors.New("the model has no lagged changes to test; fit it with one more lag")
	}
	c, err := Correct(ctx, m.Data, m.Spec)
	if err != nil {
		return nil, err
	}
	df := m.DF()
	if m.ByN {
		df = m.N() - m.Parameters()/m.K()
	}
	return &Causality{model: m, extended: m, solution: c.solution, first: c.firstChange(), lags: m.Lags - 1,
		DF: df}, nil
}

// N is the number of observations that the tests use.
func (c *Causality) N() int { return c.extended.N() }

// tested lists the regressors that a hypothesis sets to zero.
func (c *Causality) tested(h Hypothesis) (regressors []int) {
	for lag := range c.lags {
		for _, from := range h.From {
			regressors = append(regressors, c.first+lag*c.model.K()+from)
		}
	}
	return regressors
}

func (h Hypothesis) check(k int) error {
	all := slices.Sorted(slices.Values(slices.Concat(h.From, h.To)))
	unknown := slices.ContainsFunc(all, func(v int) bool { return v < 0 || v >= k })
	repeated := len(slices.Compact(all)) < len(h.From)+len(h.To)
	if len(h.From) == 0 || len(h.To) == 0 || unknown || repeated {
		return errors.New("a test needs causes and effects that are different variables of the model, " +
			"at least one of each")
	}
	return nil
}

// Test returns the Wald statistic, with coefficients of covariance Sigma ⊗ (X'X)⁻¹, as a chi-squared test.
func (c *Causality) Test(ctx context.Context, h Hypothesis) (diagnose.Test, error) {
	if err := h.check(c.model.K()); err != nil {
		return diagnose.Test{}, err
	}
	regressors := c.tested(h)
	w, err := c.solution.wald(ctx, regressors, h.To)
	return chiSquared(w*float64(c.DF), len(regressors)*len(h.To)), err
}

func chiSquared(statistic float64, df int) diagnose.Test {
	return diagnose.Test{
		Statistic: statistic,
		DF:        []int{df},
		P:         dist.PChisq(statistic, float64(df), dist.Upper),
	}
}

// FTest turns a chi-squared test into the F test with df degrees of freedom below.
func FTest(t diagnose.Test, df int) diagnose.Test {
	f := t.Statistic / float64(t.DF[0])
	return diagnose.Test{
		Statistic: f,
		DF:        []int{t.DF[0], df},
		P:         dist.PF(f, float64(t.DF[0]), float64(df), dist.Upper),
	}
}

// spread returns columns whose inner products are the block of (X'X)⁻¹ for some regressors.
func (s *solution) spread(regressors []int) [][]float64 {
	k := len(s.coef)
	columns := lsq.NewMatrix(k, len(regressors))
	for j, regressor := range regressors {
		columns[j][regressor] = 1
		linalg.Forward(s.r[:k], columns[j])
	}
	return columns
}

// wald is the statistic for some regressors in some equations, with U'U in the place of Sigma.
func (s *solution) wald(ctx context.Context, regressors, equations []int) (float64, error) {
	b := pick(linalg.FromColumns(pick(s.coef, regressors)).T().Columns(), equations)
	return dynamics.Wald(ctx, b, s.spread(regressors), pick(s.residualRoot(), equations))
}

// Bootstrap returns the p-value (1 + resamples with at least the data's statistic) / (resamples + 1).
// The series are rebuilt from the model of order p in which the hypothesis holds.
func (c *Causality) Bootstrap(ctx context.Context, h Hypothesis, resamples int, seed uint64) (float64, error) {
	m := c.model
	if m.Rank > 0 {
		return 0, errors.New("the bootstrap needs a VAR in levels; give the data, or a fit from VAR()")
	}
	if err := h.check(m.K()); err != nil {
		return 0, err
	}
	tested := c.tested(h)
	observed, err := c.solution.wald(ctx, tested, h.To)
	if err != nil {
		return 0, err
	}
	coef, err := m.without(ctx, tested, h.To)
	if err != nil {
		return 0, err
	}
	g := m.generator(coef, residualsOf(m.Regressors(), m.responses(), coef))
	spaces := make([]*workspace, work.Workers(ctx))
	serial := work.Serial(ctx)
	var larger atomic.Int64
	err = work.Each(ctx, "resampling a causality test", resamples, func(worker, i int) error {
		if spaces[worker] == nil {
			spaces[worker] = c.extended.newWorkspace()
		}
		w := spaces[worker]
		stream := work.Stream(seed, i)
		g.rebuild(w, func(int) int { return stream.IntN(m.N()) })
		if err := w.refit(serial); err != nil {
			return err
		}
		statistic, err := w.wald(serial, tested, h.To)
		if statistic >= observed {
			larger.Add(1)
		}
		return err
	})
	return float64(1+larger.Load()) / float64(resamples+1), err
}

// without returns the coefficients when some equations are fitted without some regressors.
func (m *Model) without(ctx context.Context, regressors, equations []int) ([][]float64, error) {
	var kept []int
	for i := range m.Names {
		if !slices.Contains(regressors, i) {
			kept = append(kept, i)
		}
	}
	s, err := solve(ctx, pick(m.Regressors(), kept), pick(m.Names, kept), pick(m.responses(), equations),
		pick(m.Variables(), equations))
	if err != nil {
		return nil, err
	}
	coef := linalg.FromColumns(m.Coef).Columns()
	for j, equation := range equations {
		for _, row := range coef {
			row[equation] = 0
		}
		for i, regressor := range kept {
			coef[regressor][equation] = s.coef[i][j]
		}
	}
	return coef, nil
}

// Instantaneous tests that the errors of From and To are uncorrelated, by n s'V⁻¹s. s holds those elements of
// Sigma, and V[ab,cd] = Sigma[a,c] Sigma[b,d] + Sigma[a,d] Sigma[b,c] (Lütkepohl 2005, section 3.6.3).
func (m *Model) Instantaneous(ctx context.Context, h Hypothesis) (diagnose.Test, error) {
	if err := h.check(m.K()); err != nil {
		return diagnose.Test{}, err
	}
	size := len(h.From) * len(h.To)
	if err := work.Reserve(ctx, 16*float64(size)*float64(size)); err != nil {
		return diagnose.Test{}, err
	}
	pair := func(i int) (a, b int) { return h.From[i/len(h.To)], h.To[i%len(h.To)] }
	s := make([]float64, size)
	v := lsq.NewMatrix(size, size)
	for i := range s {
		a, b := pair(i)
		s[i] = m.Sigma[a][b]
		for j := range s {
			c, d := pair(j)
			v[i][j] = m.Sigma[a][c]*m.Sigma[b][d] + m.Sigma[a][d]*m.Sigma[b][c]
		}
	}
	w, err := lsq.Wald(ctx, s, v)
	if err == nil && math.IsNaN(w) {
		err = fmt.Errorf("there is no test of instantaneous causality: %w", errSingular)
	}
	return chiSquared(float64(m.N())*w, size), err
}
