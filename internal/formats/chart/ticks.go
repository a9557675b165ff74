package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// tickSize is the size of a tick's label, as a share of the panel's letters.
const tickSize = 0.9

// ticks picks round places whose labels fit: the finest set that is not crowded.
func (s scale) ticks(kind Kind, em float64, horizontal bool) []Tick {
	lo := min(s.lo, s.hi)
	hi := max(s.lo, s.hi)
	spacing := 2.6 * em
	if horizontal {
		spacing = 4 * em
	}
	most := min(max(int(s.length()/spacing)+1, 4), 9)
	var best []Tick
	for _, ticks := range s.candidates(kind, lo, hi) {
		ticks = slices.DeleteFunc(ticks, func(t Tick) bool { return !s.shows(t.At) })
		fits := !s.crowded(ticks, em, horizontal)
		switch {
		case len(ticks) < 2 && best != nil:
			// One label gives no scale, so keep the last set, which the ruler will thin.
			return best
		case len(ticks) == 0:
		case fits && len(ticks) <= most:
			if len(ticks) < 3 && best != nil && len(best) <= most+2 && !s.crowded(best, em, horizontal) {
				return best
			}
			return ticks
		default:
			best = ticks
		}
	}
	return best
}

// crowded reports whether any two neighbouring labels come too close.
func (s scale) crowded(ticks []Tick, em float64, horizontal bool) bool {
	for i := 1; i < len(ticks); i++ {
		a := label{text: ticks[i-1].Label, size: tickSize * em}
		b := label{text: ticks[i].Label, size: tickSize * em}
		needed := (a.height() + b.height()) / 2
		if horizontal {
			needed = (a.width()+b.width())/2 + 0.6*em
		}
		if math.Abs(s.at(ticks[i].At)-s.at(ticks[i-1].At)) < needed {
			return true
		}
	}
	return false
}

// candidates lists sets of ticks from fine to coarse.
func (s scale) candidates(kind Kind, lo, hi float64) [][]Tick {
	const lastDay, lastYear = 2.9e6, 9999
	switch {
	case s.log:
		return logTicks(lo, hi)
	case kind == Dates && lo > -7e5 && hi < lastDay:
		return dateTicks(lo, hi)
	case (kind == Quarters || kind == Months) && hi-lo < 3 && lo > 100 && hi < lastYear:
		return append(periodTicks(kind, lo, hi), roundTicks(lo, hi, 1)...)
	case kind != Numbers && math.Floor(hi) > math.Ceil(lo):
		return roundTicks(lo, hi, 1)
	}
	return roundTicks(lo, hi, 0)
}

// roundSteps lists steps of 1, 2 and 5 times a power of ten, from about a twelfth of a range to all of it.
func roundSteps(extent, least float64) (steps []float64) {
	power := math.Pow(10, math.Floor(math.Log10(max(extent/12, least))))
	for _, factor := range []float64{1, 2, 5, 10, 20, 50, 100} {
		if step := factor * power; step >= extent/14 {
			steps = append(steps, step)
		}
	}
	return steps
}

// multiples lists the multiples of a step from lo to hi.
func multiples(lo, hi, step float64) (xs []float64) {
	for k := math.Ceil(lo/step - 1e-9); k*step <= hi+1e-9*step && len(xs) < 50; k++ {
		xs = append(xs, k*step+0) // adding zero makes -0 plain
	}
	return xs
}

func roundTicks(lo, hi, leastStep float64) (sets [][]Tick) {
	for _, step := range roundSteps(hi-lo, leastStep) {
		var ticks []Tick
		for _, x := range multiples(lo, hi, step) {
			ticks = append(ticks, Tick{x, numberLabel(x, step, max(-lo, hi))})
		}
		sets = append(sets, ticks)
	}
	return sets
}

// numberLabel writes a multiple of step, on an axis that reaches size.
func numberLabel(x, step, size float64) string {
	last := int(math.Floor(math.Log10(step) + 1e-9))
	if (size < 1e7 || last < 4) && (size >= 1e-4 || last >= -5) {
		return withMinus(strconv.FormatFloat(x, 'f', max(-last, 0), 64))
	}
	if x == 0 {
		return "0"
	}
	first := int(math.Floor(math.Log10(size) + 1e-9)) // all labels get the decimals of the largest
	return withMinus(strconv.FormatFloat(x, 'e', max(first-last, 0), 64))
}

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "\u2212") }

func logTicks(lo, hi float64) (sets [][]Tick) {
	lo = max(lo, -307)
	hi = min(hi, 307)
	if hi-lo < 1 {
		return roundTicks(math.Pow(10, lo), math.Pow(10, hi), 0)
	}
	add := func(powers []float64, factors ...float64) {
		var ticks []Tick
		for _, power := range powers {
			for _, factor := range factors {
				x := factor * math.Pow(10, power)
				text := strconv.FormatFloat(x, 'f', max(-int(power), 0), 64)
				if lo < -5 || hi > 7 {
					text = strconv.FormatFloat(x, 'e', 0, 64)
				}
				ticks = append(ticks, Tick{x, withMinus(text)})
			}
		}
		sets = append(sets, ticks)
	}
	if hi-lo < 4 {
		add(multiples(lo-1, hi, 1), 1, 2, 5)
		add(multiples(lo-1, hi, 1), 1, 3)
	}
	for _, step := range roundSteps(hi-lo, 1) {
		add(multiples(lo, hi, step), 1)
	}
	return sets
}

func dateOf(day float64) time.Time { return time.Unix(int64(math.Floor(day))*86400, 0).UTC() }

func dateTicks(lo, hi float64) (sets [][]Tick) {
	const firstMonday = 4
	for _, step := range []float64{1, 2, 3, 7, 14} {
		if hi-lo > 14*step || hi-lo > 100 {
			continue
		}
		var ticks []Tick
		for i, day := range multiples(lo-firstMonday, hi-firstMonday, step) {
			date := dateOf(day + firstMonday)
			layout := "2 Jan"
			if i == 0 || date.Year() != dateOf(ticks[i-1].At).Year() {
				layout = "2 Jan\n2006"
			}
			ticks = append(ticks, Tick{day + firstMonday, date.Format(layout)})
		}
		sets = append(sets, ticks)
	}
	from, to := dateOf(lo), dateOf(hi)
	first := float64(12*from.Year() + int(from.Month()) - 1)
	last := float64(12*to.Year() + int(to.Month()) - 1)
	var steps []float64
	if last-first < 42 {
		steps = []float64{1, 3, 6}
	}
	for _, years := range roundSteps((last-first)/12, 1) {
		steps = append(steps, 12*years)
	}
	for _, step := range steps {
		var ticks []Tick
		for _, month := range multiples(first, last, step) {
			date := time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC)
			layout := "Jan 2006"
			if step >= 12 {
				layout = "2006"
			}
			ticks = append(ticks, Tick{float64(date.Unix() / 86400), date.Format(layout)})
		}
		sets = append(sets, ticks)
	}
	return sets
}

// periodTicks names the quarters or months of a short series.
func periodTicks(kind Kind, lo, hi float64) (sets [][]Tick) {
	steps := []float64{3, 6}
	if kind == Months {
		steps = []float64{1, 2, 3, 6}
	}
	for _, step := range steps {
		var ticks []Tick
		for _, months := range multiples(12*lo, 12*hi, step) {
			year, month := int(months)/12, int(months)%12
			text := fmt.Sprintf("%d Q%d", year, month/3+1)
			if kind == Months {
				text = fmt.Sprintf("%.3s %d", time.Month(month+1), year)
			}
			ticks = append(ticks, Tick{months / 12, text})
		}
		sets = append(sets, ticks)
	}
	return sets
}

func widest(ticks []Tick, size float64) (width float64) {
	for _, tick := range ticks {
		width = max(width, label{text: tick.Label, size: size}.width())
	}
	return width
}
