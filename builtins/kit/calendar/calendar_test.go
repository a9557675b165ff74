package calendar

import (
	"slices"
	"testing"
)

func TestCodes(t *testing.T) {
	for _, c := range []struct {
		numbers []float64
		like    Kind
		want    []string // nil if they are no codes
	}{
		{[]float64{1974, 1975}, "", []string{"1974", "1975"}},
		{[]float64{19744, 19751}, "", []string{"1974 Q4", "1975 Q1"}},
		{[]float64{1974.4, 1975.1}, "", []string{"1974 Q4", "1975 Q1"}},
		{[]float64{197412, 197501}, "", []string{"Dec 1974", "Jan 1975"}},
		{[]float64{1974.09, 1974.1}, "", []string{"Sep 1974", "Oct 1974"}},
		{[]float64{197404, 197501}, "", []string{"1974 Q4", "1975 Q1"}},
		{[]float64{197401, 197402}, "", []string{"Jan 1974", "Feb 1974"}},
		{[]float64{197401, 197402}, Quarters, []string{"1974 Q1", "1974 Q2"}},
		{[]float64{1974.1}, Months, []string{"Oct 1974"}},
		{[]float64{19740131, 19740228}, "", []string{"Jan 1974", "Feb 1974"}},
		{[]float64{19740130, 19740131}, "", []string{"1974-01-30", "1974-01-31"}},
		{[]float64{1974, 1974.25, 1974.5}, "", []string{"1974 Q1", "1974 Q2", "1974 Q3"}},
		{[]float64{1974, 1974.083, 1974.167}, "", []string{"Jan 1974", "Feb 1974", "Mar 1974"}},
		{[]float64{19740230}, "", nil},
		{[]float64{197413}, "", nil},
		{[]float64{1, 2, 3}, "", nil},
		{[]float64{1974, 1974.019, 1974.038}, "", nil},
	} {
		var got []string
		if times := fromCodes(c.numbers, c.like); times != nil {
			for row, number := range c.numbers {
				got = append(got, times.Label(row))
				if back := times.Spelled(times.At[row]); back-number > 0.01 || number-back > 0.01 {
					t.Errorf("%v is written back as %v", number, back)
				}
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.numbers, got, c.want)
		}
	}
}
