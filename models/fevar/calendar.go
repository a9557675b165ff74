package fevar

import (
	"math"
	"time"
)

// Step is the distance from one future time to the next.
type Step struct {
	Size      float64
	Months    bool // Size counts months
	MonthEnds bool // and each time is the last day of one
}

// After returns the time n steps after t.
func (s Step) After(t float64, n int) float64 {
	if !s.Months {
		return t + float64(n)*s.Size
	}
	year, month, day := date(t).Date()
	month += time.Month(n * int(s.Size))
	if s.MonthEnds {
		month++
		day = 0
	}
	return float64(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / 86400)
}

func date(day float64) time.Time { return time.Unix(int64(day)*86400, 0).UTC() }

// gaps returns the smallest and the largest gap between ascending times, or 1 and 1.
func gaps(times []float64) (least, most float64) {
	if len(times) < 2 {
		return 1, 1
	}
	least = math.Inf(1)
	for i, t := range times[1:] {
		least = min(least, t-times[i])
		most = max(most, t-times[i])
	}
	return least, most
}

func stepOf(calendar []float64, dates bool) Step {
	sameDay := dates
	ends := dates
	months := make([]float64, len(calendar))
	for i := 0; i < len(calendar) && (sameDay || ends); i++ {
		year, month, day := date(calendar[i]).Date()
		sameDay = sameDay && day <= 28 && day == date(calendar[0]).Day()
		ends = ends && date(calendar[i]+1).Day() == 1
		months[i] = float64(12*year + int(month))
	}
	if size, _ := gaps(months); (sameDay || ends) && size > 0 {
		return Step{size, true, ends}
	}
	size, _ := gaps(calendar)
	return Step{Size: size}
}
