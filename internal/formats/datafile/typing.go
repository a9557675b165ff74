package datafile

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// typer gives one column of read_data its type. Its Result holds only remarks.
type typer struct {
	Result
	vocabulary
	ctx   context.Context
	body  table
	col   int
	name  string
	mark  byte
	isKey bool // it names countries, and stays text whatever it holds

	byFormat   bool // date_format made it dates
	formatStop int  // the first row that date_format does not fit
}

// convert reads every cell that is not missing. If one does not fit, it returns
// nil and that row. Nothing is allocated unless the first fits.
func convert[T any](t *typer, na T, read func(Cell) (T, bool)) (out []T, stop int) {
	for row := range t.body.rows {
		if row&checkEvery == 0 && t.ctx.Err() != nil {
			return nil, row
		}
		c := t.body.at(row, t.col)
		if t.isMissing(c) {
			continue
		}
		x, ok := read(c)
		if !ok {
			return nil, row
		}
		if out == nil {
			out = slices.Repeat([]T{na}, t.body.rows)
		}
		out[row] = x
	}
	return out, t.body.rows
}

func (t *typer) describe(row int) string {
	return fmt.Sprintf("%s (%s)", shown(t.body.at(row, t.col).Text), t.body.place(row, t.col))
}

// column takes the first type that fits all the cells.
func (t *typer) column() (value.Value, error) {
	if t.isKey {
		labels := make([]string, t.body.rows)
		for row := range labels {
			labels[row] = t.body.at(row, t.col).Text
		}
		return value.New(labels), nil
	}
	if _, first := convert(t, false, func(Cell) (bool, bool) { return false, false }); first == t.body.rows {
		return value.New(slices.Repeat([]float64{value.NAReal}, t.body.rows)), nil
	}
	if t.format != "" {
		found := t.dates(t.format.read)
		t.byFormat, t.formatStop = found.days != nil, found.stop
		if t.byFormat {
			return value.Dates(t.accept(found)...), nil
		}
	}
	numbers, stop := convert(t, value.NAReal, func(c Cell) (float64, bool) { return c.number(t.mark) })
	if numbers != nil {
		t.mendPercents(numbers)
		t.doubtMarks(numbers)
		return t.numbersOrDates(numbers), nil
	}
	if t.fiscalYears() != nil {
		t.Notef("kept column %s as text, and read it as fiscal years", t.name)
		texts, _ := convert(t, value.NAString, func(c Cell) (string, bool) {
			return strings.Clone(c.Text), true
		})
		return value.New(texts), nil
	}
	days, misfit, err := t.periods()
	if days != nil || err != nil {
		return value.Dates(days...), err
	}
	stop = max(stop, misfit)
	flags, _ := convert(t, value.NABool, func(c Cell) (value.Bool, bool) {
		yes := strings.EqualFold(c.Text, "TRUE")
		return value.ToBool(yes), yes || strings.EqualFold(c.Text, "FALSE")
	})
	if flags != nil {
		return value.New(flags), nil
	}
	return t.text(stop), nil
}

// mendPercents reads text such as 3.1% as 0.031, among numbers that a workbook shows as percentages.
func (t *typer) mendPercents(numbers []float64) {
	var typed []int
	formatted := false
	for row := 0; row < t.body.rows && t.body.hasKinds; row++ {
		c := t.body.at(row, t.col)
		formatted = formatted || c.Percent
		if c.Kind == TextCell && strings.Contains(c.Text, "%") && isPresent(numbers[row]) {
			typed = append(typed, row)
		}
	}
	if !formatted || typed == nil {
		return
	}
	for _, row := range typed {
		// Moving the point keeps the digits, where a division would round again.
		if x, err := strconv.ParseFloat(strconv.FormatFloat(numbers[row], 'f', -1, 64)+"e-2", 64); err == nil {
			numbers[row] = x
		}
	}
	t.Notef("read %s as %v, like the other percentages of column %s",
		t.describe(typed[0]), numbers[typed[0]], t.name)
}

// doubtMarks warns of a number that may stand for a missing value: one that equals a mark of na but is
// spelled otherwise, as -99.00 is for -99, or a least value that providers use as such a code.
func (t *typer) doubtMarks(numbers []float64) {
	for _, mark := range t.na {
		if x, ok := parseNumber(mark, '.'); ok {
			if row := slices.Index(numbers, x); row >= 0 {
				t.Warnf("column %s keeps %s as a number, since na has only the spelling %q; add this one to na",
					t.name, t.describe(row), mark)
				return
			}
		}
	}
	least := math.Inf(1)
	for _, x := range numbers {
		if x < least {
			least = x
		}
	}
	if slices.Contains([]float64{-99, -99.9, -99.99, -999, -9999}, least) {
		row := slices.Index(numbers, least)
		t.Warnf("the least value of column %s is %s, which often stands for a missing value; "+
			"if it does, give na = %q",
			t.name, t.describe(row), t.body.at(row, t.col).Text)
	}
}

// ExcelEpoch is 1899-12-30, from which spreadsheets count their days.
const ExcelEpoch = -25569

// numbersOrDates turns a column named date into dates, if its numbers are
// like 19740131 or like a spreadsheet's count of days. Codes of quarters, such as 19741, stay numbers.
func (t *typer) numbersOrDates(numbers []float64) value.Value {
	if !strings.EqualFold(t.name, "date") || areQuarterCodes(numbers) {
		return value.New(numbers)
	}
	packed := func(x float64) (float64, bool) {
		days, ok := civil{int(x) / 10000, int(x) / 100 % 100, int(x) % 100}.days()
		return days, ok && x >= 1e7 && x < 1e8
	}
	serial := func(x float64) (float64, bool) { return x + ExcelEpoch, x >= 10000 && x <= 80000 }
	for _, read := range []func(float64) (float64, bool){packed, serial} {
		fits := true
		days := value.Map(numbers, func(x float64) float64 {
			if math.IsNaN(x) {
				return x
			}
			day, ok := read(x)
			fits = fits && ok && x == math.Trunc(x)
			return day
		})
		if fits {
			first := slices.IndexFunc(days, func(x float64) bool { return !math.IsNaN(x) })
			t.Notef("made dates of the numbers in column %s (%.0f is %s)",
				t.name, numbers[first], value.DateText(days[first]))
			return value.Dates(days...)
		}
	}
	return value.New(numbers)
}

func areQuarterCodes(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool {
		quarter := math.Mod(x, 10)
		return isPresent(x) && (quarter < 1 || quarter > 4 || !isYearNumber((x-quarter)/10))
	})
}

// text keeps the cells as they are. It warns if most are values, and shows the
// first that does not fit the rest; stop is the furthest row that any type reached.
func (t *typer) text(stop int) value.Value {
	texts := make([]string, t.body.rows)
	shared := interner{}
	var numbers, periods, present int
	isNumber, isPeriod, firstWords := false, false, -1
	for row := range texts {
		if row&checkEvery == 0 && t.ctx.Err() != nil {
			return nil
		}
		c := t.body.at(row, t.col)
		texts[row] = shared.keep(c.Text)
		if !c.filled() || c.Kind == ErrorCell {
			texts[row] = value.NAString
		}
		if t.isMissing(c) {
			continue
		}
		if row == 0 || texts[row] != texts[row-1] {
			isPeriod = t.isPeriod(c)
			isNumber = !isPeriod && t.isValue(c)
		}
		switch present++; {
		case isPeriod:
			periods++
		case isNumber:
			numbers++
		case firstWords < 0:
			firstWords = row
		}
	}
	if 2*(numbers+periods) > present {
		kind, wayOut := "numbers", "na or dec"
		if periods > numbers {
			kind, wayOut = "dates", "na or date_format"
		}
		if firstWords >= 0 {
			stop = min(stop, firstWords)
		}
		t.Warnf("column %s is text, though most of its cells are %s: %s does not fit the rest; "+
			"mend the cell, or give %s",
			t.name, kind, t.describe(stop), wayOut)
	}
	return value.New(texts)
}

// interner copies texts out of a file's buffer, and shares the repeated ones.
type interner struct {
	last  string
	known map[string]string
}

func (in *interner) keep(s string) string {
	if s == in.last {
		return in.last
	}
	kept, ok := in.known[s]
	if !ok {
		kept = strings.Clone(s)
		if in.known == nil {
			in.known = map[string]string{}
		}
		if len(in.known) < 1<<16 {
			in.known[kept] = kept
		}
	}
	in.last = kept
	return kept
}
