// Package system is what the families of vector autoregressions share: the
// series and the specification that a fit keeps, so that it can forecast and be
// tested in levels, and the tables of causality and of responses.
package system

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/timegrid"
	"github.com/tsl-lang/tsl/models/vars"
)

// Fit is a result that can be written as a VAR in levels. It gets predict, irf, fevd,
// granger and the tests of its residuals.
type Fit interface{ Levels() *Stored }

// Stored is a system on consecutive rows in time order, of which the first Lags only serve as lags.
type Stored struct {
	Y    record.Matrix  `field:"y"`
	Exog *record.Matrix `field:"exogen,omit"`
	// what each column of Exog has lost, and its future must lose too
	Centres        []float64 `field:"centres,omit"`
	Lags           int       `field:"lags"`
	Constant       bool      `field:"constant"`
	Trend          bool      `field:"trend"`
	Season         int       `field:"season"`
	Rank           int       `field:"rank"`
	InsideConstant bool      `field:"inside.constant"`
	InsideTrend    bool      `field:"inside.trend"`
	TwoStep        bool      `field:"two.step"`
	ByN            bool      `field:"by.n"`
	// Coef has a column for each regressor in levels. A fit in another form leaves it out,
	// and is fitted in levels when that is needed.
	Coef *record.Matrix `field:"coefficients,omit"`
	// First is the position of the first row among those of the data, in time order.
	First int           `field:"first,rows"`
	Clock *sample.Clock `field:"clock,omit"` // of the rows of Y
}

// Series are data in time order, with where they came from.
type Series struct {
	vars.Data
	First   int
	Clock   *sample.Clock
	Centres []float64
}

// InOrder sorts series that have the rows of a call's data.
func InOrder(y, exog []ardl.Series, grid timegrid.Grid, clock *sample.Clock) Series {
	sorted := func(x ardl.Series) ardl.Series { return ardl.Series{Name: x.Name, Values: grid.Sort(x.Values)} }
	s := Series{Data: vars.Data{Y: value.Map(y, sorted), Exog: value.Map(exog, sorted)}}
	if clock != nil && clock.Ordered {
		s.Clock = &sample.Clock{
			Kind:    clock.Kind,
			At:      grid.Sort(clock.At),
			Columns: clock.Columns,
			Ordered: true,
		}
	}
	return s
}

// Slice keeps the rows from..to-1.
func (s Series) Slice(from, to int) Series {
	s.Data = s.Data.Slice(from, to)
	s.First += from
	if s.Clock != nil {
		clock := *s.Clock
		clock.At = clock.At[from:to]
		s.Clock = &clock
	}
	return s
}

// Around keeps the rows from so many lags before the first of a
// sample to its last. The sample holds rows of the data.
func (s Series) Around(grid timegrid.Grid, rows []int, lags int) Series {
	position := func(row int) int {
		if order := grid.Order(); order != nil {
			return slices.Index(order, row)
		}
		return row
	}
	return s.Slice(max(position(rows[0])-lags, 0), position(rows[len(rows)-1])+1)
}

// Less takes a centre from each exogenous series.
func (s Series) Less(centres []float64) Series {
	s.Centres = centres
	s.Exog = slices.Clone(s.Exog)
	for j, centre := range centres {
		s.Exog[j].Values = value.Map(s.Exog[j].Values, func(x float64) float64 { return x - centre })
	}
	return s
}

// Keep makes the stored form of a system that is not fitted in levels yet.
func (s Series) Keep(spec vars.Spec) *Stored {
	stored := &Stored{
		Y:              record.ByColumns(sample.Values(s.Y), nil, s.Variables()),
		Lags:           spec.Lags,
		Constant:       spec.Constant,
		Trend:          spec.Trend,
		Season:         spec.Season,
		ByN:            spec.ByN,
		Rank:           spec.Rank,
		InsideConstant: spec.Inside.Constant,
		InsideTrend:    spec.Inside.Trend,
		TwoStep:        spec.TwoStep,
		First:          s.First,
		Clock:          s.Clock,
		Centres:        s.Centres,
	}
	if len(s.Exog) > 0 {
		stored.Exog = new(record.ByColumns(sample.Values(s.Exog), nil, sample.Names(s.Exog)))
	}
	return stored
}

// KeepFitted makes the stored form of a model of these series.
func (s Series) KeepFitted(m *vars.Model) *Stored {
	stored := s.Keep(m.Spec)
	stored.Coef = new(record.ByColumns(m.Coef, m.Variables(), m.Names))
	return stored
}

// Open implements record.Opener.
func (s *Stored) Open(r record.Reader) {
	r.Need(s.Y.Cols > 0 && len(s.Y.ColNames) == s.Y.Cols && s.Lags > 0 && s.Lags < s.Y.Rows, "y")
	r.Need(s.Exog == nil || s.Exog.Is(s.Y.Rows, len(s.Exog.ColNames)), "exogen")
	r.Need(s.Centres == nil || s.Exog != nil && len(s.Centres) == s.Exog.Cols, "centres")
	r.Need(s.Coef == nil || s.Coef.Is(s.Y.Cols, len(s.Coef.ColNames)), "coefficients")
	s.Dated().Check(r, s.Y.Rows)
}

// Series returns the data.
func (s *Stored) Series() Series {
	series := Series{
		Data:    vars.Data{Y: sample.Named(s.Y.ColNames, s.Y.Columns())},
		First:   s.First,
		Clock:   s.Clock,
		Centres: s.Centres,
	}
	if s.Exog != nil {
		series.Exog = sample.Named(s.Exog.ColNames, s.Exog.Columns())
	}
	return series
}

// Spec returns the specification.
func (s *Stored) Spec() vars.Spec {
	return vars.Spec{
		Lags: s.Lags, Terms: vars.Terms{Constant: s.Constant, Trend: s.Trend}, Season: s.Season, ByN: s.ByN,
		Rank: s.Rank, Inside: vars.Terms{Constant: s.InsideConstant, Trend: s.InsideTrend}, TwoStep: s.TwoStep,
	}
}

// Model returns the model in levels.
func (s *Stored) Model(c *eval.Call) *vars.Model {
	if s.Coef == nil {
		return value.Must(vars.Fit(c.Context(), s.Series().Data, s.Spec()))
	}
	return value.Must(vars.Restore(c.Context(), s.Series().Data, s.Spec(), s.Coef.Columns()))
}

// Eigenvalues serves fit.Autoregressive.
func (s *Stored) Eigenvalues(c *eval.Call) (sets [][]complex128, names []string) {
	return [][]complex128{value.Must(s.Model(c).Roots(c.Context()))}, nil
}

// Sample lists the rows of Y that are observations.
func (s *Stored) Sample() []int { return value.Span(s.Lags, s.Y.Rows) }

// Dated gives the time of the rows of Y.
func (s *Stored) Dated() sample.Dated { return sample.Dated{Clock: s.Clock} }

// Periods labels the observations. It is nil without time.
func (s *Stored) Periods() []string {
	if s.Clock == nil {
		return nil
	}
	return s.Clock.Labels(s.Sample())
}

// Describe gives the ends and the size of the sample.
func (s *Stored) Describe() string {
	dated := sample.Dated{Periods: s.Periods(), Clock: s.Clock}
	span := dated.Span([]int{s.First + s.Lags, s.First + s.Y.Rows - 1})
	return "Sample: " + span + ", " + results.Counted(s.Y.Rows-s.Lags, "observation")
}
