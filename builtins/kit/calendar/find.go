package calendar

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/lang/value"
)

var timeNames = []string{
	"date", "time", "time period", "period", "obs", "year", "quarter", "month", "week", "day",
}

// IsTimeName reports whether a column's name, in any case, says that it holds the time.
func IsTimeName(name string) bool {
	return slices.Contains(timeNames, strings.NewReplacer("_", " ", ".", " ").Replace(strings.ToLower(name)))
}

// Find finds the time among the columns of a data frame, or gives nil. The candidates are:
//
//  1. a column with a time name that holds dates, periods, years or codes;
//  2. year with quarter, or with month and perhaps day;
//  3. any other column of dates or periods;
//  4. a first column of years or codes, if at least half of its steps are the smallest.
//
// The one with the most distinct times wins, and a tie goes to the earlier.
func Find(h value.Host, frame *value.List) *Times { return FindLike(h, frame, "") }

// FindLike is Find for rows that continue times of some kind. That settles how a
// few codes are read: 201101 and 201102 may be months or quarters.
func FindLike(h value.Host, frame *value.List, like Kind) *Times {
	var best *Times
	most := 0
	rows := value.FrameRows(frame)
	consider := func(columns []string, read func() *Times) {
		if most == rows { // none can have more
			return
		}
		if t := read(); t != nil && len(t.At) == rows {
			if count := len(distinct(t.At)); count > most {
				best, most = t, count
				best.Columns = columns
			}
		}
	}
	columns := value.Fields(frame)
	for _, column := range columns {
		if IsTimeName(column.Name) {
			consider([]string{column.Name}, func() *Times { return namedTime(h, column.Value, like) })
		}
	}
	for _, names := range [][]string{{"year", "quarter"}, {"year", "month"}, {"year", "month", "day"}} {
		if given, parts := partsOf(columns, names); given != nil {
			consider(given, func() *Times { return fromParts(h, names[1], parts) })
		}
	}
	for _, column := range columns {
		if !IsTimeName(column.Name) {
			consider([]string{column.Name}, func() *Times { return periodsIn(h, column.Value) })
		}
	}
	if len(columns) > 0 && !IsTimeName(columns[0].Name) {
		consider([]string{columns[0].Name}, func() *Times { return evenCodes(h, columns[0].Value, like) })
	}
	if best != nil && most < rows && best.areUndatedParts() && best.UnitColumn(h, frame) == "" {
		return nil
	}
	return best
}

func namedTime(h value.Host, v value.Value, like Kind) *Times {
	if t := periodsIn(h, v); t != nil {
		return t
	}
	return codesIn(h, v, like)
}

// evenCodes reads years or codes that have no name to vouch for them.
func evenCodes(h value.Host, v value.Value, like Kind) *Times {
	t := codesIn(h, v, like)
	if t == nil {
		return nil
	}
	sorted := distinct(t.At)
	smallest, count := math.Inf(1), 0
	for i := 1; i < len(sorted); i++ {
		switch step := sorted[i] - sorted[i-1]; {
		case step < smallest:
			smallest, count = step, 1
		case step == smallest:
			count++
		}
	}
	if 2*count < len(sorted)-1 {
		return nil
	}
	return t
}

// partsOf picks columns by their names in any case, or gives nil if one is absent.
func partsOf(columns []value.Field, names []string) (given []string, parts []value.Value) {
	for _, name := range names {
		at := slices.IndexFunc(columns, func(f value.Field) bool { return strings.EqualFold(f.Name, name) })
		if at < 0 {
			return nil, nil
		}
		given = append(given, columns[at].Name)
		parts = append(parts, columns[at].Value)
	}
	return given, parts
}

// fromParts joins years with quarters or months, as second says, and perhaps with days.
func fromParts(h value.Host, second string, parts []value.Value) *Times {
	kind, readName := Months, monthNumber
	if second == "quarter" {
		kind, readName = Quarters, quarterNumber
	}
	years, within := numbersIn(h, parts[0]), numbersIn(h, parts[1])
	if within == nil && isText(parts[1]) {
		within = convertTexts(value.AsStrings(h, parts[1]), readName)
	}
	years = convert(years, func(x float64) (float64, bool) { return x, isYear(x) })
	within = convert(within, func(x float64) (float64, bool) { return x - 1, isWhole(x, 1, kind.perYear()) })
	if years == nil || len(within) != len(years) {
		return nil
	}
	at := make([]float64, len(years))
	for i := range at {
		at[i] = years[i]*kind.perYear() + within[i]
	}
	switch {
	case len(parts) == 3:
		return withDays(at, numbersIn(h, parts[2]))
	case kind == Months:
		return fromMonths(at, func(month float64) float64 { return month })
	}
	return &Times{Kind: kind, At: at}
}

func withDays(months, days []float64) *Times {
	if len(days) != len(months) {
		return nil
	}
	at := slices.Repeat([]float64{math.NaN()}, len(months))
	for i, month := range months {
		if math.IsNaN(month + days[i]) {
			continue
		}
		day, exists := existingDay(month, days[i])
		if !exists {
			return nil
		}
		at[i] = day
	}
	return fromDays(at)
}

func quarterNumber(text string) (float64, bool) {
	number, err := strconv.Atoi(strings.TrimPrefix(strings.ToUpper(text), "Q"))
	return float64(number), err == nil
}

func monthNumber(text string) (float64, bool) {
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); len(text) >= 3 && len(text) <= len(name) &&
			strings.EqualFold(text, name[:len(text)]) {
			return float64(month), true
		}
	}
	return 0, false
}

// areUndatedParts reports whether the times are plain years that
// repeat but never fall, as beside quarterly rows.
func (t *Times) areUndatedParts() bool {
	return t.Kind == Years && t.Days == nil && !t.Missing() && slices.IsSorted(t.At)
}

// UnitColumn names the column of a data frame that tells the units of a panel apart, or is empty.
// It has at most half as many distinct values as there are rows, and none twice at one time.
func (t *Times) UnitColumn(h value.Host, frame *value.List) string {
	if len(distinct(t.At)) == len(t.At) {
		return ""
	}
	for _, column := range value.Fields(frame) {
		if !value.IsAtomic(column.Value) || column.Value.Len() != len(t.At) ||
			slices.Contains(t.Columns, column.Name) {
			continue
		}
		if t.tellsApart(value.Match(h, column.Value.(value.Vector), column.Value.(value.Vector))) {
			return column.Name
		}
	}
	return ""
}

// tellsApart takes, for each row, the first row with the same value.
func (t *Times) tellsApart(first []int) bool {
	count := len(value.Which(len(first), func(row int) bool { return first[row] == row }))
	if 2*count > len(first) || count < 2 {
		return false
	}
	_, repeat := t.Order(first)
	return repeat == nil
}
