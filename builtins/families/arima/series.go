package arima

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
)

// series is the one to fit, with its time.
type series struct {
	values []float64
	rows   []int // those of the argument that it has
	given  value.Value
	source *sample.Source
}

// readSeries reads a series, which is paired by position with any regressors.
func readSeries(y args.Arg, regressors ...args.Arg) *series {
	s := &series{values: sample.Single(y), given: y.Value(), source: sample.OpenUnbroken(y.Call)}
	s.rows = value.Span(0, len(s.values))
	s.source.Take(len(s.values), append([]args.Arg{y}, regressors...)...)
	return s
}

// trim cuts the incomplete rows at both ends, from the regressors too.
func (s *series) trim(regressors [][]float64) {
	if slices.ContainsFunc(regressors, func(x []float64) bool { return len(x) != len(s.values) }) {
		return
	}
	complete := value.Which(len(s.values), func(row int) bool {
		return !math.IsNaN(s.values[row]) && !slices.ContainsFunc(regressors, func(x []float64) bool {
			return math.IsNaN(x[row])
		})
	})
	if len(complete) == 0 {
		return
	}
	from, to := complete[0], complete[len(complete)-1]+1
	if hole := slices.IndexFunc(s.values[from:to], math.IsNaN); hole >= 0 {
		panic(value.Errorf("the series has a missing value in row %d, "+
			"and ARIMA models with gaps are not supported; fill it in, or cut the series",
			from+hole+1))
	}
	s.values, s.rows = s.values[from:to], s.rows[from:to]
	for j, x := range regressors {
		regressors[j] = x[from:to]
	}
}

// dated is the time of the rows that are left.
func (s *series) dated() sample.Dated {
	dated := s.source.Dated(s.rows)
	if dated.Clock != nil {
		dated.Clock.At = numeric.Pick(dated.Clock.At, s.rows)
	}
	return dated
}
