package ardl

import (
	"context"
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/design"
)

// Scope is what a lag search ranged over, which tests must allow for. The zero
// value stands for no search. The largest candidate has every searched order at its highest.
type Scope struct {
	Lags      []Lags // for y, then each regressor
	Criterion Criterion
	// Foreign marks a search that was not Fit's own over Lags, such as a stepwise
	// one. The adjusted bounds cannot repeat it.
	Foreign bool
}

// Searched reports whether any lag order was chosen from the data.
func (m *Model) Searched() bool { return m.Scope.Lags != nil }

func (m *Model) searches(v int) bool { return m.Searched() && m.Scope.Lags[v].Search }

var errScope = errors.New("the lags and the sample of the model cannot have come from that search")

// WithScope returns the model as the winner of a search, such as one from Restore.
// The sample must have all the lags of the largest candidate, unless the search is Foreign: the winner
// of that may have been fitted again on all the rows that its own lags allow.
func (m *Model) WithScope(s Scope) (*Model, error) {
	if m.fit == nil || len(s.Lags) != len(m.Lags) || s.Criterion.Penalty() == nil {
		return nil, errScope
	}
	var err error
	if s.Lags, err = shareLags(m.Data, s.Lags, m.Splits); err != nil {
		return nil, err
	}
	for v, l := range s.Lags {
		if !l.Search {
			continue
		}
		if l.Order < m.Order(v) || len(m.Lags[v]) == 0 || len(m.Omitted(v)) > 0 {
			return nil, errScope
		}
	}
	other := *m
	other.Scope = s
	if !s.Foreign && other.exceedsSearch() {
		return nil, errScope
	}
	return &other, nil
}

// commonSample is the part of the sample that has all the lags of the largest candidate.
func (m *Model) commonSample() design.Sample {
	var needs []design.Need
	for v, order := range m.highestOrders() {
		needs = append(needs, design.Need{Series: m.series[v], Order: order})
	}
	inSample := make([]bool, len(m.series[0]))
	for _, row := range m.Sample {
		inSample[row] = true
	}
	return design.Select(m.Data.Grid, len(inSample), inSample, needs...)
}

// exceedsSearch reports whether the sample has rows on which not every candidate can be fitted.
func (m *Model) exceedsSearch() bool { return m.commonSample().Len() != m.N() }

// onCommonSample returns the model as it is on the rows that all candidates share.
func (m *Model) onCommonSample(ctx context.Context) (*Model, error) {
	if !m.Scope.Foreign || !m.exceedsSearch() {
		return m, nil
	}
	other := *m
	other.sample = m.commonSample()
	other.Sample = other.sample.Rows()
	other.Gaps = other.sample.Gaps()
	return &other, other.estimate(ctx)
}

// orders lists the order of y, then of each regressor.
func (m *Model) orders() []int {
	orders := make([]int, len(m.Lags))
	for v := range orders {
		orders[v] = m.Order(v)
	}
	return orders
}

// lagsAt gives the kept lags if the searched variables have these orders.
func (m *Model) lagsAt(orders []int) [][]int {
	lags := slices.Clone(m.Lags)
	for v, order := range orders {
		if m.searches(v) {
			lags[v] = design.Span(lowest(v), order)
		}
	}
	return lags
}

// candidate lays out another candidate of the search, with the classical covariance. It is not yet solved.
func (m *Model) candidate(ctx context.Context, orders []int) (*Model, error) {
	other := *m
	other.Lags = m.lagsAt(orders)
	other.Covariance = Covariance{}
	return &other, other.layOut(ctx, true)
}

// fitCandidate estimates another candidate, unless m is that one already.
func (m *Model) fitCandidate(ctx context.Context, orders []int) (*Model, error) {
	if m.Covariance.classical() && slices.Equal(orders, m.orders()) {
		return m, nil
	}
	other, err := m.candidate(ctx, orders)
	if err != nil {
		return nil, err
	}
	return other, other.solve(ctx)
}

// highestOrders are those of the largest candidate.
func (m *Model) highestOrders() []int {
	orders := m.orders()
	for v := range orders {
		if m.searches(v) {
			orders[v] = m.Scope.Lags[v].Order
		}
	}
	return orders
}

// raise lifts each searched regressor of order 0 to 1, if its highest order allows.
// Otherwise x(t) stands in for the change in x, and series that merely move together look tied.
func (m *Model) raise(orders []int) []int {
	for v := range orders {
		if m.searches(v) {
			orders[v] = max(orders[v], min(m.Scope.Lags[v].Order, 1))
		}
	}
	return orders
}

// Crowded reports whether the largest candidate of a search has fewer than two
// observations for each coefficient. If so, maxLags is the highest limit on the
// searched orders that avoids it, or 0 if none does.
func (m *Model) Crowded() (crowded bool, maxLags int) {
	highest := m.highestOrders()
	trial := *m
	trial.Lags = m.lagsAt(highest)
	if !m.Searched() || m.N() >= 2*trial.Parameters() {
		return false, 0
	}
	for maxLags = slices.Max(highest) - 1; maxLags > 0; maxLags-- {
		for v := range highest {
			highest[v] = min(highest[v], maxLags)
		}
		trial.Lags = m.lagsAt(highest)
		if trial.selectSample().Len() >= 2*trial.Parameters() {
			break
		}
	}
	return true, maxLags
}
