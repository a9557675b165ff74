package design

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// CheckSeason wants 0 for no seasons, or a cycle of 2 or more periods that fits into the rows.
func CheckSeason(season, rows int) error {
	if season == 0 || season >= 2 && season < rows {
		return nil
	}
	return fmt.Errorf("season is %d, but must be at least 2 and below the %d rows, such as 4 for quarters",
		season, rows)
}

// SeasonName names the dummy of season j, from 1.
func SeasonName(j int) string { return "sd" + strconv.Itoa(j) }

// SeasonDummy is the centred dummy of season j at some values of the trend: 1 at
// j, j + season, ... and 0 otherwise, less 1 / season.
func SeasonDummy(trend []float64, j, season int) []float64 {
	dummy := make([]float64, len(trend))
	for t, period := range trend {
		dummy[t] = -1 / float64(season)
		if (int(period)-j)%season == 0 {
			dummy[t]++
		}
	}
	return dummy
}

// SeasonError reports a seasonal dummy that the columns before it explain.
func SeasonError(name string) error {
	return fmt.Errorf("the dummy %s of season is collinear with the columns before it; "+
		"leave out season, or the seasonal dummies in exog", name)
}

// longestCycle is that of weeks in a year.
const longestCycle = 52

// CycleMean returns the mean over one cycle of a series of zeros and ones that
// repeats exactly, as a seasonal dummy does, and 0 for any other series. Beside a
// restricted constant such a dummy must lose its mean, or it frees the constant.
func CycleMean(grid timegrid.Grid, x []float64) float64 {
	if len(x) == 0 ||
		slices.ContainsFunc(x, func(v float64) bool { return v != 0 && v != 1 && !math.IsNaN(v) }) {
		return 0
	}
	ones := numeric.Sum(numeric.Present(x))
	for length := 2; length <= min(longestCycle, grid.Period(len(x)-1)/2); length++ {
		// Across gaps a single pulse could pass for a cycle, so the ones must recur.
		if cycle := cycleOf(grid, x, length); cycle != nil && numeric.Sum(cycle) < ones {
			return numeric.Mean(cycle)
		}
	}
	return 0
}

// cycleOf returns the values that x repeats every so many periods, or nil.
func cycleOf(grid timegrid.Grid, x []float64, length int) []float64 {
	cycle := slices.Repeat([]float64{math.NaN()}, length)
	for i, v := range x {
		switch phase := grid.Period(i) % length; {
		case math.IsNaN(v):
		case math.IsNaN(cycle[phase]):
			cycle[phase] = v
		case cycle[phase] != v:
			return nil
		}
	}
	if slices.ContainsFunc(cycle, math.IsNaN) {
		return nil
	}
	return cycle
}

// Less returns a column less a constant: the column itself if that is 0.
func Less(column []float64, constant float64) []float64 {
	if constant == 0 {
		return column
	}
	out := make([]float64, len(column))
	for t, v := range column {
		out[t] = v - constant
	}
	return out
}

// Slow reports whether a column's squared changes sum to less than half its squared
// deviations from its mean. Trends and steps are slow, and shift the distribution
// of a test for a level relationship; pulses and seasons are not.
func Slow(column []float64) bool {
	mean := numeric.Mean(column)
	var changes, deviations float64
	for t, v := range column {
		deviations += (v - mean) * (v - mean)
		if t > 0 {
			changes += (v - column[t-1]) * (v - column[t-1])
		}
	}
	return changes < deviations/2
}
