package datafile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

// headed is a body with its headings.
type headed struct {
	table
	headings []Cell
	isPanel  bool // the first column names countries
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

// timeHeadings finds the run of three or more years or periods among the headings. first is 0
// if time does not run across: if there is no such run, if it comes first, or if another time follows it.
func timeHeadings(headings []Cell) (first, end int) {
	isTime := func(c Cell) bool {
		_, ok := timeHeading(c)
		return ok
	}
	first = slices.IndexFunc(headings, isTime)
	if first < 1 {
		return 0, 0
	}
	for end = first; end < len(headings) && isTime(headings[end]); {
		end++
	}
	if end-first < 3 || slices.ContainsFunc(headings[end:], isTime) {
		return 0, 0
	}
	return first, end
}

func isEurostat(headings []Cell) bool {
	first, _ := timeHeadings(headings)
	return first > 0 && strings.Contains(headings[0].Text, `\`)
}

// withoutFlags cuts Eurostat's flags, as in "5.8 be", from all columns after that of the keys.
func (t table) withoutFlags(keys int) table {
	at := t.at
	t.at = func(row, col int) Cell {
		c := at(row, col)
		if rest := strings.TrimRight(c.Text, "abcdefghijklmnopqrstuvwxyz"); col > keys &&
			strings.HasSuffix(rest, " ") {
			c.Text = strings.TrimSpace(rest)
		}
		return c
	}
	return t
}

// layout is a provider's table taken apart: a cell for each period and series.
type layout struct {
	table    // periods down, series across
	periods  []Cell
	keyNames []string
	keys     [][]string // of each series, one for each name
}

// reshaped turns a table with time across, or a long SDMX table, into one with a row for each period
// and a column for each series, or into a panel. Of stacked frequencies it keeps one.
func (t *tidier) reshaped(ctx context.Context, h headed) (headed, error) {
	l, err := t.findLayout(ctx, h)
	if err != nil {
		return h, err
	}
	if l == nil {
		if t.opt.Panel {
			t.Notef("panel has no meaning for a table with time down the rows")
		}
		kept, err := t.unstack(h.rows, func(row int) Cell { return h.at(row, 0) })
		if kept != nil {
			h.table = h.pickRows(kept)
		}
		return h, err
	}
	kept, err := t.unstack(len(l.periods), func(i int) Cell { return l.periods[i] })
	if err != nil {
		return h, err
	}
	if kept != nil {
		l.table = l.pickRows(kept)
		l.periods = value.Map(kept, func(i int) Cell { return l.periods[i] })
	}
	if t.opt.Panel {
		t.Notef("stacked the countries as a panel")
		return l.long(ctx)
	}
	if countries, _ := l.splitKeys(); countries != nil {
		t.Notef("panel = TRUE would stack the countries")
	}
	return l.wide(), nil
}

// findLayout gives nil for a table that has neither layout.
func (t *tidier) findLayout(ctx context.Context, h headed) (*layout, error) {
	if first, end := timeHeadings(h.headings); first > 0 {
		t.Notef("transposed to put time down the rows")
		if end < h.cols {
			t.Notef("dropped %s after the periods (from %s)",
				counted(h.cols-end, "column"), shown(h.headings[end].Text))
		}
		return h.transposed(first, end), nil
	}
	names := value.Map(h.names(), withoutLabel)
	if period, observed := slices.Index(names, "TIME_PERIOD"), slices.Index(names, "OBS_VALUE"); period >= 0 &&
		observed >= 0 {
		t.Notef("spread from the SDMX layout to a column for each series")
		return h.spread(ctx, period, observed)
	}
	return nil, nil
}

var labelledCode = lazy.Regexp(`^[\w.@$-]+:`)

// withoutLabel cuts CODE:Label at the colon.
func withoutLabel(text string) string {
	if code := labelledCode().FindString(text); code != "" {
		return code[:len(code)-1]
	}
	return text
}

// cutLabels keeps only the codes of key k, unless that would make two keys one.
func (l *layout) cutLabels(k int) {
	l.keyNames[k] = withoutLabel(l.keyNames[k])
	whole := map[string]string{}
	for _, keys := range l.keys {
		code := withoutLabel(keys[k])
		if other, seen := whole[code]; seen && other != keys[k] {
			return
		}
		whole[code] = keys[k]
	}
	for _, keys := range l.keys {
		keys[k] = withoutLabel(keys[k])
	}
}

func (h headed) keys(row, n int) []string {
	keys := make([]string, n)
	for col := range keys {
		keys[col] = h.at(row, col).Text
	}
	return keys
}

func (h headed) transposed(first, end int) *layout {
	l := &layout{keyNames: h.names()[:first], keys: make([][]string, h.rows), table: table{
		rows: end - first, cols: h.rows, hasKinds: h.hasKinds,
		at:    func(period, series int) Cell { return h.at(series, first+period) },
		place: func(period, series int) string { return h.place(series, first+period) },
	}}
	packed := isEurostat(h.headings)
	if packed {
		packedNames, _, _ := strings.Cut(l.keyNames[0], `\`)
		l.keyNames = strings.Split(packedNames, ",")
	}
	for row := range l.keys {
		if packed {
			l.keys[row] = make([]string, len(l.keyNames))
			copy(l.keys[row], strings.Split(h.at(row, 0).Text, ","))
		} else {
			l.keys[row] = h.keys(row, first)
		}
	}
	for k, name := range l.keyNames {
		if labelledCode().MatchString(name) {
			l.cutLabels(k)
		}
	}
	for _, heading := range h.headings[first:end] {
		period, _ := timeHeading(heading)
		l.periods = append(l.periods, period)
	}
	return l
}

func (h headed) spread(ctx context.Context, periodCol, valueCol int) (*layout, error) {
	var (
		l                  = &layout{keyNames: h.names()[:periodCol]}
		periodAt, seriesAt = map[string]int{}, map[string]int{}
		rowOf              = map[[2]int]int{}
	)
	for row := range h.rows {
		if row&checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		period := h.at(row, periodCol)
		key := h.keys(row, periodCol)
		pair := [2]int{positionOf(periodAt, period.Text), positionOf(seriesAt, strings.Join(key, "\x00"))}
		if pair[0] == len(l.periods) {
			l.periods = append(l.periods, period)
		}
		if pair[1] == len(l.keys) {
			l.keys = append(l.keys, key)
		}
		if earlier, repeated := rowOf[pair]; repeated {
			return nil, fmt.Errorf("%s repeats the series and the period (%s) of %s; "+
				"remove one, or read the long table with read.csv",
				h.place(row, periodCol), period.Text, h.place(earlier, periodCol))
		}
		rowOf[pair] = row
	}
	for k := range l.keyNames {
		l.cutLabels(k)
	}
	l.table = table{
		rows: len(l.periods), cols: len(l.keys), hasKinds: h.hasKinds,
		at: func(period, series int) Cell {
			if row, ok := rowOf[[2]int{period, series}]; ok {
				return h.at(row, valueCol)
			}
			return Cell{}
		},
		place: func(period, series int) string { return h.place(rowOf[[2]int{period, series}], valueCol) },
	}
	return l, l.reserve(ctx)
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

// timeName heads the column of periods.
func (l *layout) timeName() string {
	if slices.ContainsFunc(l.periods,
		func(c Cell) bool { return len(c.Text) != 4 || leadingDigits(c.Text) != 4 }) {
		return "date"
	}
	return "year"
}

func textCells(texts []string) []Cell {
	return value.Map(texts, func(text string) Cell { return Cell{Text: text} })
}

// wide puts a column of periods before the series.
func (l *layout) wide() headed {
	names := append([]string{l.timeName()}, l.seriesNames(value.Span(0, len(l.keyNames)))...)
	return headed{headings: textCells(names), table: table{
		rows: len(l.periods), cols: len(names), hasKinds: l.hasKinds,
		at: func(row, col int) Cell {
			if col == 0 {
				return l.periods[row]
			}
			return l.at(row, col-1)
		},
		place: func(row, col int) string {
			if col == 0 {
				return "the periods"
			}
			return l.place(row, col-1)
		},
	}}
}

// seriesNames names each series by those of some keys that vary, or by the codes among them if there are any.
func (l *layout) seriesNames(among []int) []string {
	if varying := l.varying(among); len(varying) > 0 {
		return l.joined(l.preferCodes(varying))
	}
	return slices.Repeat([]string{"value"}, len(l.keys))
}

func (l *layout) varying(among []int) []int {
	return slices.DeleteFunc(slices.Clone(among), func(k int) bool {
		return !slices.ContainsFunc(l.keys, func(keys []string) bool { return keys[k] != l.keys[0][k] })
	})
}

// preferCodes keeps the keys whose heading ends in "code", if there are any.
func (l *layout) preferCodes(among []int) []int {
	codes := slices.DeleteFunc(slices.Clone(among), func(k int) bool {
		return !strings.HasSuffix(strings.ToLower(l.keyNames[k]), "code")
	})
	if len(codes) > 0 {
		return codes
	}
	return among
}

// joined joins some keys of each series.
func (l *layout) joined(chosen []int) []string {
	return value.Map(l.keys, func(keys []string) string {
		return strings.Join(value.Map(chosen, func(k int) string { return keys[k] }), "_")
	})
}
