package datafile

import (
	"fmt"
	"strings"
)

// frequencyOf is 1 for a year, 4 for a quarter and 12 for a month. It is 0 for any other cell,
// and for 1974:4, which only the whole column can settle.
func frequencyOf(c Cell) int {
	if c.isYear() {
		return 1
	}
	if c.Kind != TextCell || strings.Contains(c.Text, ":") {
		return 0
	}
	for sp := range yearMonthDay {
		if date, ok := sp.read(c.Text); ok && date.exists() {
			if sp == yearQuarter || sp == quarterYear {
				return 4
			}
			return 12
		}
	}
	return 0
}

var periodNames = map[int]string{1: "years", 4: "quarters", 12: "months"}

// unstack picks, among n cells that mix years, quarters and months, those of the frequency that was asked
// for, or else of the commonest. It gives nil if the cells are no such mixture.
func (t *tidier) unstack(n int, cell func(i int) Cell) (kept []int, err error) {
	byFrequency := map[int][]int{}
	for i := range n {
		frequency := frequencyOf(cell(i))
		if frequency == 0 {
			return nil, nil
		}
		byFrequency[frequency] = append(byFrequency[frequency], i)
	}
	if len(byFrequency) < 2 {
		return nil, nil
	}
	chosen := t.opt.Frequency
	for _, frequency := range []int{12, 4, 1} {
		if t.opt.Frequency == 0 && len(byFrequency[frequency]) > len(byFrequency[chosen]) {
			chosen = frequency
		}
	}
	kept = byFrequency[chosen]
	if kept == nil {
		return nil, fmt.Errorf("frequency = %d asks for %s, and the table has none; "+
			"leave it out, or give another", chosen, periodNames[chosen])
	}
	t.Notef("kept the %s and dropped %s (frequency = %d)", periodNames[chosen],
		counted(n-len(kept), "other period"), chosen)
	return kept, nil
}
