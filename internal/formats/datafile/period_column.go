package datafile

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// ParsePeriods reads a column of text as read_data does, and gives the day on which each period
// starts, or NA for a missing mark. A fiscal year gives 1 January of its first year, and fiscal is then true.
// It gives nil at the first text that is no period, and for days that may have the month first or last.
func ParsePeriods(ctx context.Context, texts []string) (days []float64, fiscal bool) {
	t := typer{ctx: ctx, body: table{
		rows: len(texts), cols: 1,
		at: func(row, _ int) Cell {
			if texts[row] == value.NAString {
				return Cell{}
			}
			return Cell{Text: strings.TrimSpace(texts[row])}
		},
		place: func(row, _ int) string { return fmt.Sprint("row ", row+1) },
	}}
	days = t.fiscalYears()
	if days != nil {
		return days, true
	}
	days, _, _ = t.periods()
	return days, false
}

// reading is one way to read a column as dates.
type reading struct {
	days      []float64 // nil if a cell does not fit
	stop      int       // the row of that cell
	shortYear bool      // centuries were guessed
}

// dates reads the text of each cell; the dates of a workbook count as they stand.
func (t *typer) dates(read func(string) (written, bool)) reading {
	var found reading
	lastYear := 0
	found.days, found.stop = convert(t, value.NAReal, func(c Cell) (float64, bool) {
		if c.Kind == DateCell {
			return c.Number, true
		}
		date, ok := read(c.Text)
		if !ok {
			return 0, false
		}
		if date.shortYear && !found.shortYear {
			found.shortYear = true
			lastYear = t.lastShortYear(read)
		}
		return date.upTo(lastYear).days()
	})
	return found
}

// lastShortYear is the year from 1951 to 2050 at which the two-digit years of the column should end,
// for its span to be shortest. Among equal spans it takes one whose ends are the first and the last row.
func (t *typer) lastShortYear(read func(string) (written, bool)) int {
	var top, bottom written
	years := map[written]bool{}
	convert(t, false, func(c Cell) (bool, bool) {
		date, ok := read(c.Text)
		if c.Kind == DateCell {
			date = written{civil: civilOf(c.Number)}
			ok = true
		}
		bottom = written{civil{year: date.year}, date.shortYear}
		if len(years) == 0 {
			top = bottom
		}
		years[bottom] = true
		return true, ok
	})
	best, leastCost := 0, math.MaxInt
	for last := 2050; last > 1950; last-- {
		if !years[written{civil{year: 2000 + last%100}, true}] {
			continue
		}
		low, high := last, last
		for date := range years {
			low = min(low, date.upTo(last).year)
			high = max(high, date.upTo(last).year)
		}
		cost := 2 * (high - low)
		if ends := top.upTo(last).year - bottom.upTo(last).year; max(ends, -ends) < high-low {
			cost++
		}
		if cost < leastCost {
			best, leastCost = last, cost
		}
	}
	return best
}

// accept notes what a reading guessed, and returns its days.
func (t *typer) accept(found reading) []float64 {
	if found.shortYear {
		days := distinct(found.days)
		t.Notef("read the two-digit years of column %s as %d to %d", t.name,
			civilOf(days[0]).year, civilOf(days[len(days)-1]).year)
	}
	t.doubtSwap(found.days)
	return found.days
}

// fiscalYears gives 1 January of each first year, or nil. A lone 2000-01 is a month.
func (t *typer) fiscalYears() []float64 {
	allMonths := true
	days, _ := convert(t, value.NAReal, func(c Cell) (float64, bool) {
		year, ok := fiscalYear(c.Text)
		month, isMonth := yearMonth.read(c.Text)
		allMonths = allMonths && isMonth && month.exists()
		day, _ := civil{year, 1, 1}.days()
		return day, ok
	})
	if allMonths && len(distinct(days)) < 2 {
		return nil
	}
	return days
}

// periods reads the column by the first spelling that fits all its cells. If none does,
// stop is the furthest row that one reached.
func (t *typer) periods() (days []float64, stop int, err error) {
	for sp := range spellings {
		found := t.dates(sp.read)
		switch {
		case sp == eitherOrder:
			found, err = t.inEitherOrder(found)
		case sp == yearMonth && found.days != nil:
			t.mendQuarters(found.days)
		}
		if found.days != nil {
			return t.accept(found), found.stop, nil
		}
		stop = max(stop, found.stop)
	}
	return nil, stop, err
}

// mendQuarters reads 1974:01 to 1974:04 as quarters, if no month
// passes 4 and a 4 is followed by the next year's 1.
func (t *typer) mendQuarters(days []float64) {
	if row := slices.IndexFunc(days, isPresent); !strings.Contains(t.body.at(row, t.col).Text, ":") {
		return
	}
	dates := value.Map(distinct(days), civilOf)
	wraps := false
	for i, date := range dates {
		if date.month > 4 {
			return
		}
		wraps = wraps || i > 0 && date.month == 1 && dates[i-1] == civil{date.year - 1, 4, 1}
	}
	if !wraps {
		return
	}
	t.Notef("read column %s as quarters, since it never passes 4", t.name)
	for row, day := range days {
		if isPresent(day) {
			date := civilOf(day)
			days[row], _ = civil{date.year, 3*date.month - 2, 1}.days()
		}
	}
}

// inEitherOrder reads dates such as 31/01/1974 and 1/31/74, given the reading with the day first.
func (t *typer) inEitherOrder(dayFirst reading) (reading, error) {
	shaped, stop := convert(t, false, func(c Cell) (bool, bool) {
		_, ok := eitherOrder.read(c.Text)
		return true, ok || c.Kind == DateCell
	})
	if shaped == nil {
		return reading{stop: stop}, nil
	}
	monthFirst := t.dates(func(s string) (written, bool) {
		date, ok := eitherOrder.read(s)
		date.civil = date.swapped()
		return date, ok
	})
	switch {
	case dayFirst.days == nil && monthFirst.days == nil:
		return reading{}, fmt.Errorf("column %s has dates that fit no one order: "+
			"%s cannot have the day first, nor %s the month; "+
			"mend the cell, or give date_format", t.name,
			t.describe(dayFirst.stop), t.describe(monthFirst.stop))
	case monthFirst.days == nil:
		return dayFirst, nil
	case dayFirst.days == nil:
		return monthFirst, nil
	}
	return t.chooseOrder(dayFirst, monthFirst)
}

// chooseOrder takes, of two readings in which every date exists, the one that is evenly spaced,
// or else the one that gives only firsts of months.
func (t *typer) chooseOrder(dayFirst, monthFirst reading) (reading, error) {
	differs := 0
	for differs < t.body.rows &&
		(dayFirst.days[differs] == monthFirst.days[differs] || math.IsNaN(dayFirst.days[differs])) {
		differs++
	}
	if differs == t.body.rows {
		return dayFirst, nil
	}
	text := t.body.at(differs, t.col).Text
	between := text[leadingDigits(text):][:1]
	year := "%Y"
	if dayFirst.shortYear {
		year = "%y"
	}
	dmy, mdy := "%d"+between+"%m"+between+year, "%m"+between+"%d"+between+year
	byDay := evenlySpaced(dayFirst.days)
	byMonth := evenlySpaced(monthFirst.days)
	reason := "spaces it evenly"
	if !byDay && !byMonth {
		byDay = firstsOverYears(dayFirst.days)
		byMonth = firstsOverYears(monthFirst.days)
		reason = "gives firsts of months"
	}
	switch {
	case byDay && !byMonth:
		t.Notef("read column %s with the day first, which %s (date_format = %q)", t.name, reason, dmy)
		return dayFirst, nil
	case byMonth && !byDay:
		t.Notef("read column %s with the month first, which %s (date_format = %q)", t.name, reason, mdy)
		return monthFirst, nil
	}
	return reading{}, fmt.Errorf("column %s has dates such as %s, which may have the day or the month first; "+
		"give date_format = %q or %q",
		t.name, t.describe(differs), dmy, mdy)
}

// firstsOverYears reports whether all days are firsts of months, in more than one year.
func firstsOverYears(days []float64) bool {
	dates := value.Map(distinct(days), civilOf)
	return dates[0].year < dates[len(dates)-1].year &&
		!slices.ContainsFunc(dates, func(date civil) bool { return date.day != 1 })
}

// doubtSwap warns of the two traces that a spreadsheet leaves when it takes days for months: the dates
// that it could not turn stay text, and the firsts of the months become the first days of January.
func (t *typer) doubtSwap(days []float64) {
	dateRow, textRow := -1, -1
	for row := 0; row < t.body.rows && t.body.hasKinds; row++ {
		if c := t.body.at(row, t.col); c.Kind == DateCell {
			dateRow = row
		} else if _, ok := eitherOrder.read(c.Text); ok && textRow < 0 {
			textRow = row
		}
	}
	if dateRow < 0 {
		return
	}
	var trace string
	switch {
	case textRow >= 0:
		trace = "mixes date cells with text such as " + t.describe(textRow)
	case earlyJanuaries(days):
		trace = "has only dates from 1 to 12 January"
	default:
		return
	}
	t.DoubtfulDates = true
	t.Warnf("column %s %s, so a spreadsheet may have swapped day and month; the rows are not sorted; "+
		"read the file that the workbook was made from, or mend the cells", t.name, trace)
}

// earlyJanuaries reports whether all days fall on 1 to 12 January,
// in several years and on over two days of the month.
func earlyJanuaries(days []float64) bool {
	years := map[int]bool{}
	daysOfMonth := map[int]bool{}
	for _, day := range distinct(days) {
		date := civilOf(day)
		if date.month != 1 || date.day > 12 {
			return false
		}
		years[date.year], daysOfMonth[date.day] = true, true
	}
	return len(years) > 1 && len(daysOfMonth) > 2
}

func isPresent(x float64) bool { return !math.IsNaN(x) }

// distinct sorts a copy of the days, without NAs and repeats.
func distinct(days []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(days), math.IsNaN)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}
