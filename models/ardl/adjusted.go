package ardl

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
)

// Adjust says how many draws a test spends on allowing for the lag search. A
// number from LeastDraws up asks for so many.
type Adjust int

// The other choices.
const (
	AdjustAuto   Adjust = 0  // where it matters, as many as take about 0.3 s; none if those are under 300
	AdjustAlways Adjust = -1 // the test's full number
	AdjustNever  Adjust = -2
)

// LeastDraws is the fewest that can give a p-value of 0.01.
const LeastDraws = 99

const (
	boundsDraws = 10000
	workBudget  = 5e6 // in units of about the time for one candidate
	fewestAuto  = 300
)

// draws gives the number for a test whose full number is most, and each of whose draws costs so much work.
func (a Adjust) draws(matters bool, most int, work float64) (int, error) {
	switch affordable := min(most, int(workBudget/work)); {
	case a >= LeastDraws:
		return int(a), nil
	case a == AdjustAlways:
		return most, nil
	case a != AdjustAuto && a != AdjustNever:
		return 0, fmt.Errorf("adjust asks for %d draws, but needs at least %d", a, LeastDraws)
	case a == AdjustAuto && matters && affordable >= fewestAuto:
		return affordable, nil
	}
	return 0, nil
}

// drawWork is the cost of repeating the search within this largest candidate, whose layout is l.
func (m *Model) drawWork(l layout) float64 {
	k := float64(m.Parameters())
	return l.candidates() + float64(m.N())*k*k/40 + 200
}

// Causes lists what makes the published bounds unsound for a model.
type Causes struct {
	Search bool     // a lag search on a sample that is short for it
	Split  bool     // partial sums, which drift and share their shocks
	Slow   []string // exogenous columns that move like a trend or a step
}

// Any reports whether the adjustment matters.
func (c Causes) Any() bool { return c.Search || c.Split || len(c.Slow) > 0 }

// Causes returns why the bounds test of the model needs an adjustment, if it does. A
// search counts if n < 100 + 10 m, where m is the number of lags that it could leave out.
func (m *Model) Causes() Causes {
	c := Causes{Split: len(m.Splits) > 0}
	if m.Searched() {
		largest, smallest := *m, *m
		largest.Lags = m.lagsAt(m.highestOrders())
		smallest.Lags = m.lagsAt(m.lowestOrders())
		c.Search = m.N() < 100+10*(largest.Parameters()-smallest.Parameters())
	}
	for j, s := range m.Data.Exog {
		if m.Data.own(true, j) == nil && design.Slow(m.columns[m.firstExog()+j]) {
			c.Slow = append(c.Slow, s.Name)
		}
	}
	return c
}

// lowestOrders are those of the smallest candidate, where they are searched.
func (m *Model) lowestOrders() []int {
	orders := make([]int, len(m.Lags))
	for v := range orders {
		if v == 0 || m.tie(v) != InBoth || m.tie(v-1) != InBoth {
			orders[v] = 1
		}
	}
	return orders
}

// Adjusted is the bounds test with bounds that allow for the lag search, for partial
// sums and for the exogenous columns. Each pair has a value for I(0) regressors, then
// for I(1) ones. Without regressors Fx and its p-values and bounds are NaN.
type Adjusted struct {
	Orders    []int // of the tested model: the fit, with each searched order of 0 raised to 1
	Statistic Triple
	P         [2]Triple
	Draws     int

	null nullDraws
}

// Critical returns the bounds at a level such as 0.05.
func (a *Adjusted) Critical(level float64) [2]Triple {
	both := [2]Triple{a.null[0].critical(level), a.null[1].critical(level)}
	if math.IsNaN(a.Statistic.Fx) {
		both[0].Fx, both[1].Fx = math.NaN(), math.NaN()
	}
	return both
}

// adjusted simulates the bounds within the largest candidate.
func (m *Model) adjusted(ctx context.Context, largest *Model, draws int) (*Adjusted, error) {
	a := &Adjusted{Orders: m.raise(m.orders()), Draws: draws}
	tested, err := m.fitCandidate(ctx, a.Orders)
	if err != nil {
		return nil, err
	}
	if a.Statistic, err = tested.statistics(ctx); err != nil {
		return nil, err
	}
	if a.null, err = largest.simulate(ctx, m.Scope.Lags, m.Splits, draws); err != nil {
		return nil, err
	}
	a.P = [2]Triple{a.null[0].p(a.Statistic), a.null[1].p(a.Statistic)}
	return a, nil
}

// nullDraws holds the draws for I(0) regressors, then for I(1) ones. It is a bounds.Distribution.
type nullDraws [2]tripleDraws

func (s nullDraws) Critical(level float64) bounds.Values {
	return valuesOf([2]Triple{s[0].critical(level), s[1].critical(level)})
}

func (s nullDraws) P(f, t float64) bounds.Values {
	return valuesOf([2]Triple{s[0].p(Triple{F: f, T: t}), s[1].p(Triple{F: f, T: t})})
}

func valuesOf(both [2]Triple) bounds.Values {
	return bounds.Values{F: bounds.Pair{both[0].F, both[1].F}, T: bounds.Pair{both[0].T, both[1].T}}
}

// burnIn is the number of periods that a drawn walk has run before its first value.
const burnIn = 50

// simulate draws the statistics under the null hypothesis. m is the largest
// candidate of scope, and each of splits is drawn as one series.
func (m *Model) simulate(ctx context.Context, scope []Lags, splits []Split, draws int) (nullDraws, error) {
	d := walks{
		family: newFamily(ctx, m, m.layout(scope), false),
		step:   m.Lags[0][0],
		split:  make([]bool, len(m.Lags)),
	}
	for _, s := range splits {
		d.split[s.Rises+1] = true
	}
	if m.Case.Terms() == 0 || d.step > 1 { // otherwise the intercept absorbs where a walk starts
		d.burnIn = burnIn
	}
	if err := ctx.Err(); err != nil {
		return nullDraws{}, err
	}
	sorted, err := nulldist.Of(ctx, d, nulldist.Plan{
		Task:       "simulating bounds",
		Draws:      draws,
		Statistics: 6,
		Workspace:  d.bytes(),
	})
	if err != nil {
		return nullDraws{}, err
	}
	return nullDraws{tripleDraws(sorted[:3]), tripleDraws(sorted[3:])}, nil
}

// walks is the null design of the bounds test: y(t) = y(t-step) + e(t), beside
// regressors that are independent noise for I(0), and its running sums for I(1).
type walks struct {
	family
	step, burnIn int
	split        []bool // for each variable, whether it and the next are the partial sums of one series
}

// Sampler implements nulldist.Design.
func (d walks) Sampler(ctx context.Context) nulldist.Sampler {
	r := d.newRunner()
	var raw, parts, series [][]float64 // series shares the end of raw, or for a split that of parts
	for v := range d.split {
		raw = append(raw, make([]float64, d.burnIn+d.length()))
		parts = append(parts, raw[v])
		if d.split[v] {
			parts[v] = make([]float64, len(raw[v]))
		}
		series = append(series, parts[v][d.burnIn:])
	}
	drawn := func(v int) bool { return v == 0 || !d.split[v-1] }
	return func(rng *rand.Rand, out []float64) {
		for v, x := range raw {
			for t := 0; t < len(x) && drawn(v); t++ {
				x[t] = rng.NormFloat64()
			}
		}
		accumulate(raw[0], d.step)
		for bound := range 2 {
			for v := 1; v < len(raw); v++ {
				if bound == 1 && drawn(v) {
					accumulate(raw[v], 1)
				}
				if d.split[v] {
					splitSeries(raw[v], parts[v], parts[v+1])
				}
			}
			r.test(ctx, series).write(out[3*bound:])
		}
	}
}

// accumulate turns shocks e into x(t) = x(t-step) + e(t).
func accumulate(x []float64, step int) {
	for t := step; t < len(x); t++ {
		x[t] += x[t-step]
	}
}

// splitSeries writes the partial sums of a complete series, which start from their first elements.
func splitSeries(x, rises, falls []float64) {
	for t := 1; t < len(x); t++ {
		change := x[t] - x[t-1]
		rise := (change + math.Abs(change)) / 2
		rises[t] = rises[t-1] + rise
		falls[t] = falls[t-1] + change - rise
	}
}
