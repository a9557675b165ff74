package datafile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
)

// headed is a body with its headings.
type headed struct {
	table
	headings []Cell
}

func (h headed) names() []string {
	names := make([]string, len(h.headings))
	for i, c := range h.headings {
		names[i] = c.Text
	}
	return names
}

// timeHeading returns a heading without a suffix such as " [YR1990]", and
// whether it is then a year or a period.
func timeHeading(c Cell) (Cell, bool) {
	if before, _, found := strings.Cut(c.Text, " ["); found && strings.HasSuffix(c.Text, "]") {
		c.Text = before
	}
	return c, c.isYear() || c.isPeriod()
}

// firstTimeHeading is the position of the first of three or more years or
// periods that end the headings, or 0 if time does not run across.
func firstTimeHeading(headings []Cell) int {
	isTime := func(c Cell) bool {
		_, ok := timeHeading(c)
		return ok
	}
	first := slices.IndexFunc(headings, isTime)
	if first < 1 || len(headings)-first < 3 || slices.ContainsFunc(headings[first:], func(c Cell) bool { return !isTime(c) }) {
		return 0
	}
	return first
}

func isEurostat(headings []Cell) bool {
	return firstTimeHeading(headings) > 0 && strings.Contains(headings[0].Text, `\`)
}

// withoutFlags cuts Eurostat's flags, as in "5.8 be", from all columns after that of the keys.
func (t table) withoutFlags(keys int) table {
	at := t.at
	t.at = func(row, col int) Cell {
		c := at(row, col)
		if rest := strings.TrimRight(c.Text, "abcdefghijklmnopqrstuvwxyz"); col > keys && strings.HasSuffix(rest, " ") {
			c.Text = strings.TrimSpace(rest)
		}
		return c
	}
	return t
}

// reshaped turns a table with time across, or a long SDMX table, into one with
// a row for each period and a column for each series.
func (h headed) reshaped(ctx context.Context, r *Result) (headed, error) {
	names := h.names()
	if first := firstTimeHeading(h.headings); first > 0 {
		r.notef("transposed to put time down the rows")
		return h.transposed(first), nil
	}
	if period, observed := slices.Index(names, "TIME_PERIOD"), slices.Index(names, "OBS_VALUE"); period >= 0 && observed >= 0 {
		r.notef("spread from the SDMX layout to a column for each series")
		return h.spread(ctx, period, observed)
	}
	return h, nil
}

func (h headed) keys(row, n int) []string {
	keys := make([]string, n)
	for col := range keys {
		keys[col] = h.at(row, col).Text
	}
	return keys
}

func (h headed) transposed(first int) headed {
	keyNames, keys := h.names()[:first], make([][]string, h.rows)
	packed := isEurostat(h.headings)
	if packed {
		packedNames, _, _ := strings.Cut(keyNames[0], `\`)
		keyNames = strings.Split(packedNames, ",")
	}
	for row := range keys {
		if keys[row] = h.keys(row, first); packed {
			keys[row] = strings.Split(keys[row][0], ",")
		}
	}
	periods := make([]Cell, h.cols-first)
	for i := range periods {
		periods[i], _ = timeHeading(h.headings[first+i])
	}
	return byPeriod(periods, seriesNames(keyNames, keys), table{
		at:    func(period, series int) Cell { return h.at(series, first+period) },
		place: func(period, series int) string { return h.place(series, first+period) },
	})
}

func (h headed) spread(ctx context.Context, periodCol, valueCol int) (headed, error) {
	var (
		periods            []Cell
		keys               [][]string
		periodAt, seriesAt = map[string]int{}, map[string]int{}
		rowOf              = map[[2]int]int{}
	)
	for row := range h.rows {
		if row&checkEvery == 0 && ctx.Err() != nil {
			return h, ctx.Err()
		}
		period, key := h.at(row, periodCol), h.keys(row, periodCol)
		pair := [2]int{positionOf(periodAt, period.Text), positionOf(seriesAt, strings.Join(key, "\x00"))}
		if pair[0] == len(periods) {
			periods = append(periods, period)
		}
		if pair[1] == len(keys) {
			keys = append(keys, key)
		}
		if earlier, repeated := rowOf[pair]; repeated {
			return h, fmt.Errorf("%s repeats the series and the period (%s) of %s; remove one, or read the long table with read.csv",
				h.place(row, periodCol), period.Text, h.place(earlier, periodCol))
		}
		rowOf[pair] = row
	}
	if err := work.Reserve(ctx, 8*float64(len(periods))*float64(len(keys))); err != nil {
		return h, err
	}
	return byPeriod(periods, seriesNames(h.names()[:periodCol], keys), table{
		at: func(period, series int) Cell {
			if row, ok := rowOf[[2]int{period, series}]; ok {
				return h.at(row, valueCol)
			}
			return Cell{}
		},
		place: func(period, series int) string { return h.place(rowOf[[2]int{period, series}], valueCol) },
	}), nil
}

// positionOf numbers texts in order of first appearance.
func positionOf(seen map[string]int, text string) int {
	at, ok := seen[text]
	if !ok {
		at = len(seen)
		seen[text] = at
	}
	return at
}

// byPeriod puts a column of periods before the series.
func byPeriod(periods []Cell, names []string, series table) headed {
	headings := []Cell{{Text: "year"}}
	if slices.ContainsFunc(periods, func(c Cell) bool { return len(c.Text) != 4 || leadingDigits(c.Text) != 4 }) {
		headings[0].Text = "date"
	}
	for _, name := range names {
		headings = append(headings, Cell{Text: name})
	}
	return headed{headings: headings, table: table{
		rows: len(periods), cols: len(headings),
		at: func(row, col int) Cell {
			if col == 0 {
				return periods[row]
			}
			return series.at(row, col-1)
		},
		place: func(row, col int) string {
			if col == 0 {
				return "the periods"
			}
			return series.place(row, col-1)
		},
	}}
}

// seriesNames names each series by the keys that vary between series, or by
// the codes among them if there are any.
func seriesNames(keyNames []string, keys [][]string) []string {
	key := func(series []string, k int) string {
		if k < len(series) {
			return series[k]
		}
		return ""
	}
	var varying, codes []int
	for k, name := range keyNames {
		if slices.ContainsFunc(keys, func(series []string) bool { return key(series, k) != key(keys[0], k) }) {
			if varying = append(varying, k); strings.HasSuffix(strings.ToLower(name), "code") {
				codes = append(codes, k)
			}
		}
	}
	if codes != nil {
		varying = codes
	}
	names := make([]string, len(keys))
	for i, series := range keys {
		parts := make([]string, len(varying))
		for j, k := range varying {
			parts[j] = key(series, k)
		}
		if names[i] = strings.Join(parts, "_"); varying == nil {
			names[i] = "value"
		}
	}
	return names
}
