package timegrid_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/tsl-lang/tsl/models/timegrid"
)

func Example() {
	grid, err := timegrid.New([]float64{2020, 2000, 2005, 2015})
	if err != nil {
		panic(err)
	}
	fmt.Println(grid.Earlier(4, 1))
	// Output: [3 -1 1 -1]
}

func days(dates ...string) (out []float64) {
	for _, d := range dates {
		t, _ := time.Parse(time.DateOnly, d)
		out = append(out, float64(t.Unix()/86400))
	}
	return out
}

func TestPeriods(t *testing.T) {
	for name, c := range map[string]struct {
		build func([]float64) (timegrid.Grid, error)
		times []float64
		want  []int // nil for an error
	}{
		"common divisor": {timegrid.New, []float64{0, 4, 10}, []int{1, 3, 6}},
		"fractions":      {timegrid.New, []float64{1974, 1974.25, 1975}, []int{1, 2, 5}},
		"quarters":       {timegrid.FromDays, days("1969-10-01", "1970-01-01", "1970-07-01"), []int{1, 2, 4}},
		"month ends":     {timegrid.FromDays, days("2020-01-31", "2020-02-29", "2020-04-30"), []int{1, 2, 4}},
		"trading days":   {timegrid.FromDays, days("2020-01-02", "2020-01-03", "2020-01-06"), []int{1, 2, 5}},
		"off the grid":   {timegrid.New, []float64{0, 0.25, 0.6}, nil},
		"repeated":       {timegrid.New, []float64{1, 2, 1}, nil},
		"missing":        {timegrid.FromDays, []float64{1, math.NaN(), 3}, nil},
		"overflow":       {timegrid.New, []float64{-1e308, 1e308, 1.5e308}, nil},
	} {
		grid, err := c.build(c.times)
		var got []int
		for i := 0; err == nil && i < len(c.times); i++ {
			got = append(got, grid.Period(i))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: periods %v, error %v; want %v", name, got, err, c.want)
		}
	}
}
