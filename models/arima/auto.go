package arima

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

const (
	// Choose, as a number of differences, leaves it to the tests.
	Choose = -1
	// mostSteps is the most candidates of a stepwise search.
	mostSteps = 94
	// leastRoot is the least modulus of a root of an accepted model.
	leastRoot = 1.01
)

// Search holds the settings of Auto. Start from NewSearch.
type Search struct {
	Period           int
	D, SeasonalD     int   // or Choose
	Max, MaxSeasonal Order // the caps
	Criterion        Criterion
	Exhaustive       bool // score every model with at most MaxOrder ARMA coefficients, instead of stepping
	MaxOrder         int
	Approximate      bool // score by CSS, and refit only the winner
	NoMean, NoDrift  bool
	// X are regressors that enter every candidate, with a name for each.
	X      [][]float64
	XNames []string
	// Start, if not nil, is p, q, P and Q of the first candidate
	// of a stepwise search, in place of 2, 2, 1 and 1.
	Start *[4]int
	// Trace, if not nil, is told each score, on the goroutine of Auto.
	Trace func(s Spec, score float64)
}

// NewSearch returns the usual settings for n values with a seasonal period, which is 1 for none.
func NewSearch(n, period int) Search {
	return Search{
		Period:      period,
		D:           Choose,
		SeasonalD:   Choose,
		Max:         Order{5, 2, 5},
		MaxSeasonal: Order{2, 1, 2},
		MaxOrder:    5,
		Approximate: n > 150 || period > 12,
	}
}

// candidate is p, q, P and Q, and whether there is a constant.
type candidate struct {
	orders   [4]int
	constant bool
}

type scored struct {
	candidate
	score float64
	model *Model // kept for the best alone
}

type searcher struct {
	Search
	ctx      context.Context
	y        []float64
	caps     [4]int
	constant bool // whether one is allowed
	tried    []scored
	best     scored
}

// Auto chooses the differences by SeasonalDifferences and Differences, and then
// the other orders and the constant by the criterion. The stepwise search starts
// from the best of five simple models, and moves to the first better neighbour
// until there is none. A model is refused if it has a root of modulus below 1.01,
// or a coefficient with a negative variance.
func Auto(ctx context.Context, y []float64, o Search) (*Model, error) {
	s := &searcher{Search: o, ctx: ctx, y: y, best: scored{score: math.Inf(1)}}
	if err := s.prepare(); err != nil {
		return nil, err
	}
	if plain := s.spec(candidate{constant: s.constant}, CSSML); constant(plain.difference(y), rounding(y)) {
		return Fit(ctx, y, plain)
	}
	if !s.Exhaustive {
		s.step()
	} else if err := s.exhaust(); err != nil {
		return nil, err
	}
	if s.Approximate {
		s.refit()
	}
	if err := ctx.Err(); err != nil || s.best.model != nil {
		return s.best.model, err
	}
	if _, err := Fit(ctx, y, s.spec(candidate{}, CSSML)); err != nil {
		return nil, err
	}
	return nil, errors.New(`no candidate model has a finite score; give a longer series, or try ic = "aic"`)
}

// prepare settles the differences, the caps and the constant.
func (s *searcher) prepare() (err error) {
	n := len(s.y)
	tested, err := s.unexplained()
	if err != nil {
		return err
	}
	switch {
	case s.Period < 1 || min(s.D, s.SeasonalD) < Choose || s.Criterion < AICc || s.Criterion > BIC ||
		min(s.Max.P, s.Max.D, s.Max.Q, s.MaxSeasonal.P, s.MaxSeasonal.D, s.MaxSeasonal.Q, s.MaxOrder) < 0:
		return errors.New("a search needs a period of at least 1, a known criterion, " +
			"and orders that are not negative")
	case s.Period == 1:
		s.SeasonalD = 0
		s.MaxSeasonal = Order{}
	case s.SeasonalD == Choose:
		if s.SeasonalD, err = SeasonalDifferences(s.ctx, tested, s.Period, s.MaxSeasonal.D); err != nil {
			return err
		}
		if s.SeasonalD > 0 && s.flattens(0) {
			s.SeasonalD--
		}
	}
	if err := (Spec{Order: Order{D: max(s.D, 0)}, Seasonal: Order{D: s.SeasonalD}, Period: s.Period}).Check(
		s.y); err != nil {
		return err
	}
	if s.D == Choose {
		if s.D, err = Differences(s.ctx, difference(tested, s.Period, s.SeasonalD), 0.05, s.Max.D); err != nil {
			return err
		}
		if s.D > 0 && s.flattens(s.D) {
			s.D--
		}
	}
	s.caps = [4]int{min(s.Max.P, n/3), min(s.Max.Q, n/3), min(s.MaxSeasonal.P, n/3/s.Period),
		min(s.MaxSeasonal.Q, n/3/s.Period)}
	for i := range 2 {
		if s.caps[i+2] > 0 {
			s.caps[i] = min(s.caps[i], s.Period-1)
		}
	}
	s.constant = s.D+s.SeasonalD == 0 && !s.NoMean || s.D+s.SeasonalD == 1 && !s.NoDrift
	return nil
}

// unexplained is the series on which the differences are chosen: y, or its residuals on a constant and X.
func (s *searcher) unexplained() ([]float64, error) {
	if len(s.X) == 0 {
		return s.y, nil
	}
	if len(s.XNames) != len(s.X) {
		return nil, errors.New("XNames needs a name for each column of X")
	}
	if err := cmp.Or(complete("the series", len(s.y), s.y), complete("xreg", len(s.y), s.X...)); err != nil {
		return nil, err
	}
	x := append([][]float64{slices.Repeat([]float64{1}, len(s.y))}, s.X...)
	fit, err := lsq.Regress(s.ctx, x, s.y, nil)
	if err != nil {
		return nil, err
	}
	return fit.Residuals(x, s.y), fit.FullRank(append([]string{"intercept"}, s.XNames...))
}

// flattens reports whether the seasonal differences and d more would make a regressor constant.
func (s *searcher) flattens(d int) bool {
	return slices.ContainsFunc(s.X, func(x []float64) bool {
		return constant(difference(difference(x, s.Period, s.SeasonalD), 1, d), rounding(x))
	})
}

func (s *searcher) spec(c candidate, method Method) Spec {
	levels := s.D+s.SeasonalD == 0
	return Spec{
		Order:     Order{c.orders[0], s.D, c.orders[1]},
		Seasonal:  Order{c.orders[2], s.SeasonalD, c.orders[3]},
		Period:    s.Period,
		Intercept: c.constant && levels,
		Drift:     c.constant && !levels,
		X:         s.X,
		XNames:    s.XNames,
		Method:    method,
	}
}

func (s *searcher) method() Method {
	if s.Approximate {
		return CSS
	}
	return CSSML
}

// score fits a candidate. Unless it is traced, one that does not come below the
// bound is spared its Hessian, which could only refuse it.
func (s *searcher) score(c candidate, method Method, bound float64) scored {
	refused := scored{candidate: c, score: math.Inf(1)}
	e, err := newEstimator(s.ctx, s.y, s.spec(c, method))
	if err != nil {
		return refused
	}
	m, err := e.estimate()
	if err != nil || !rootsBeyond(spread(make([]float64, e.p), e.ar), -1, leastRoot) ||
		!rootsBeyond(spread(make([]float64, e.q), e.ma), 1, leastRoot) {
		return refused
	}
	score := m.Criterion(s.Criterion)
	if score >= bound && s.Trace == nil && !s.Approximate {
		return scored{c, score, nil}
	}
	if e.addCovariance(m) != nil || m.negativeVariance || math.IsNaN(score) {
		return refused
	}
	return scored{c, score, m}
}

// note records a score, and reports whether it is the best so far.
func (s *searcher) note(result scored, method Method) bool {
	if s.Trace != nil && s.ctx.Err() == nil {
		s.Trace(s.spec(result.candidate, method), result.score)
	}
	s.tried = append(s.tried, scored{result.candidate, result.score, nil})
	if result.score < s.best.score {
		s.best = result
		return true
	}
	return false
}

// improves scores a candidate if it is new and within the caps, and reports whether it is the best so far.
func (s *searcher) improves(c candidate) bool {
	for i, order := range c.orders {
		if order < 0 || order > s.caps[i] {
			return false
		}
	}
	if len(s.tried) >= mostSteps || c.constant && !s.constant ||
		slices.ContainsFunc(s.tried, func(old scored) bool { return old.candidate == c }) {
		return false
	}
	return s.note(s.score(c, s.method(), s.best.score), s.method())
}

func (s *searcher) step() {
	for _, orders := range [][4]int{*cmp.Or(s.Start, &[4]int{2, 2, 1, 1}), {}, {1, 0, 1, 0}, {0, 1, 0, 1}} {
		for i := range orders {
			orders[i] = min(orders[i], s.caps[i])
		}
		s.improves(candidate{orders, s.constant})
	}
	s.improves(candidate{})
	for at := (candidate{s.best.orders, s.constant}); slices.ContainsFunc(at.neighbours(), s.improves); {
		at = s.best.candidate
	}
}

func (c candidate) neighbours() (all []candidate) {
	for _, first := range []int{2, 0} {
		for _, move := range [][2]int{{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
			next := c
			next.orders[first] += move[0]
			next.orders[first+1] += move[1]
			all = append(all, next)
		}
	}
	return append(all, candidate{c.orders, !c.constant})
}

func (s *searcher) exhaust() error {
	all := []scored{{}}
	for i, limit := range s.caps {
		var longer []scored
		for _, c := range all {
			room := min(limit, s.MaxOrder-c.orders[0]-c.orders[1]-c.orders[2])
			for c.orders[i] = 0; c.orders[i] <= room; c.orders[i]++ {
				longer = append(longer, c)
				if i == len(s.caps)-1 && s.constant {
					longer = append(longer, scored{candidate: candidate{c.orders, true}})
				}
			}
			if len(longer) > 1e6 {
				return errors.New("over a million models are too many to score; " +
					"lower max.order, or search stepwise")
			}
		}
		all = longer
	}
	err := work.Each(s.ctx, "scoring ARIMA models", len(all), func(_, i int) error {
		all[i].score = s.score(all[i].candidate, s.method(), math.Inf(1)).score
		return nil
	})
	if err != nil {
		return err
	}
	for _, result := range all {
		s.note(result, s.method())
	}
	if !s.Approximate && !math.IsInf(s.best.score, 1) {
		s.best = s.score(s.best.candidate, CSSML, math.Inf(1))
	}
	return nil
}

// refit makes the best the first candidate, in order of score, that exact likelihood accepts.
func (s *searcher) refit() {
	ranked := slices.SortedStableFunc(slices.Values(s.tried), func(a, b scored) int {
		return cmp.Compare(a.score, b.score)
	})
	s.best = scored{score: math.Inf(1)}
	for _, c := range ranked {
		if s.note(s.score(c.candidate, CSSML, math.Inf(1)), CSSML) {
			return
		}
	}
}
