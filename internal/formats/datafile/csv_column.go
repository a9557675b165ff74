package datafile

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// csvColumn reads one column by R's rules.
type csvColumn struct {
	r           *csvReader
	ctx         context.Context
	col         int
	name, class string

	result  value.Value // nil for the class "NULL"
	mended  Mend
	warning string
}

func (c *csvColumn) cell(row int) string {
	return c.r.g.cell(c.r.first+row, c.col, c.r.opt.StripWhite || c.r.mends(MendBlanks))
}

func (c *csvColumn) describe(row int) string {
	return fmt.Sprintf("line %d has %s", c.r.g.line(c.r.first+row), shown(c.cell(row)))
}

// parseAll reads every cell that is not missing. If one does not fit, it returns
// nil and that row. Nothing is allocated unless the first fits.
func parseAll[T any](c *csvColumn, na T, parse func(string) (T, bool)) (out []T, stop int) {
	rows := c.r.rows()
	marks := c.r.opt.NA
	for row := range rows {
		if row&checkEvery == 0 && c.ctx.Err() != nil {
			return nil, row
		}
		s := c.cell(row)
		if c.class != "" {
			s = trimBlanks(s)
		}
		if trimBlanks(s) == "" || slices.Contains(marks, s) {
			continue
		}
		x, ok := parse(s)
		if !ok {
			return nil, row
		}
		if out == nil {
			out = slices.Repeat([]T{na}, rows)
		}
		out[row] = x
	}
	if out == nil {
		out = append([]T{}, slices.Repeat([]T{na}, rows)...)
	}
	return out, rows
}

// as reads the column as one class. It gives nil, and the row, if a cell does not fit.
func (c *csvColumn) as(class string) (value.Value, int) {
	switch class {
	case "logical":
		return vectorOf(parseAll(c, value.NABool, parseLogical))
	case "integer":
		return vectorOf(parseAll(c, value.NAInt, parseInteger))
	case "Date":
		parse := isoDate
		if c.class == "Date" {
			parse = parseYearFirst
		}
		days, stop := parseAll(c, value.NAReal, parse)
		if days == nil {
			return nil, stop
		}
		return value.Dates(days...), stop
	}
	return vectorOf(parseAll(c, value.NAReal, func(s string) (float64, bool) {
		x, ok := parseDouble(s, c.r.opt.Dec)
		if !ok && c.r.opt.Grouped && inThrees[c.r.opt.Dec].MatchString(s) {
			return parseNumber(s, c.r.opt.Dec)
		}
		return x, ok
	}))
}

// inThrees matches a number with grouped digits, for each decimal mark.
var inThrees = map[byte]*regexp.Regexp{
	'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
	',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
}

func vectorOf[T any](data []T, stop int) (value.Value, int) {
	if data == nil {
		return nil, stop
	}
	return value.New(data), stop
}

func (c *csvColumn) read() error {
	var stop int
	switch c.class {
	case "NULL":
	case "character":
		c.result = value.New(c.texts())
	case "factor":
		c.result = factorOf(c.texts())
	case "":
		c.guess()
	default:
		c.result, stop = c.as(c.class)
		if c.result == nil {
			return fmt.Errorf("column %s cannot be %s: %s; change colClasses, or give na.strings",
				c.name, c.class, c.describe(stop))
		}
	}
	return nil
}

// guess takes the first type that fits all the cells.
func (c *csvColumn) guess() {
	opt, stop := c.r.opt, 0
	for _, class := range []string{"logical", "integer", "Date", "numeric"} {
		if class == "integer" && opt.Doubles || class == "Date" && !opt.Dates {
			continue
		}
		c.result, stop = c.as(class)
		if c.result != nil {
			return
		}
	}
	texts := c.texts()
	if c.ctx.Err() == nil && mostlyNumbers(texts) {
		c.warning = fmt.Sprintf("column %s is text, though most of its cells are numbers: %s; "+
			"use read_data, or give na.strings or dec",
			c.name, c.describe(stop))
	}
	c.result = value.New(texts)
	if opt.Factor != nil && opt.Factor(c.col, c.name) {
		c.result = factorOf(texts)
	}
}

func (c *csvColumn) texts() []string {
	r := c.r
	texts := make([]string, r.rows())
	shared := interner{}
	for row := range texts {
		if row&checkEvery == 0 && c.ctx.Err() != nil {
			break
		}
		if raw := r.g.raw(r.first+row, c.col); len(trimBlanks(raw)) < len(raw) {
			c.mended |= MendBlanks
		}
		if s := c.cell(row); slices.Contains(r.opt.NA, s) {
			texts[row] = value.NAString
		} else {
			texts[row] = shared.keep(r.mendText(s, c.class == "" || r.labelled && c.col == 0, &c.mended))
		}
	}
	return texts
}

// mostlyNumbers reports whether over half of the filled texts are numbers as people write them.
func mostlyNumbers(texts []string) bool {
	lead, last, isLastNumber := 0, "", false // lead is the numbers less the others
	for i, text := range texts {
		if lead+len(texts)-i <= 0 || lead > len(texts)-i {
			break
		}
		if text == "" || text == value.NAString {
			continue
		}
		if text != last {
			last = text
			isLastNumber = isNumber(strings.TrimSpace(text))
		}
		if isLastNumber {
			lead++
		} else {
			lead--
		}
	}
	return lead > 0
}

func factorOf(texts []string) value.Value {
	codes := map[string]int32{value.NAString: value.NAInt}
	var levels []string
	for _, text := range texts {
		if _, known := codes[text]; !known {
			codes[text], levels = 0, append(levels, text)
		}
	}
	slices.SortFunc(levels, value.Collate)
	for i, level := range levels {
		codes[level] = int32(i + 1)
	}
	return value.Factor(value.Map(texts, func(text string) int32 { return codes[text] }), levels)
}

func parseLogical(s string) (value.Bool, bool) {
	switch s {
	case "T", "TRUE":
		return value.True, true
	case "F", "FALSE":
		return value.False, true
	}
	return value.NABool, false
}

func parseInteger(s string) (int32, bool) {
	for s[0] == ' ' || s[0] == '\t' {
		s = s[1:]
	}
	sign := int64(1)
	if len(s) > 1 && (s[0] == '-' || s[0] == '+') {
		if s[0] == '-' {
			sign = -1
		}
		s = s[1:]
	}
	var x int64
	for _, b := range []byte(s) {
		x = 10*x + int64(b-'0')
		if !isDigit(b) || x > math.MaxInt32 {
			return 0, false
		}
	}
	return int32(sign * x), true
}

// parseDouble reads a number as R does.
func parseDouble(s string, mark byte) (float64, bool) {
	if x, ok := parseShort(s, mark); ok {
		return x, true
	}
	if mark != '.' {
		if strings.Contains(s, ".") {
			return 0, false
		}
		s = strings.Replace(s, string(rune(mark)), ".", 1)
	}
	isHex := strings.ContainsAny(s, "xX")
	if !isASCII(s) || trimBlanks(s) == "NA" || !isHex && strings.ContainsAny(s, "dD") {
		return 0, false
	}
	return value.ParseNumber(s)
}

// parseYearFirst reads a date as as.Date does, but wants a year of four digits:
// R would take 31/01/1974 for the year 31.
func parseYearFirst(s string) (float64, bool) {
	if len(s) < 5 || leadingDigits(s) != 4 || s[4] != '-' && s[4] != '/' {
		return 0, false
	}
	days := value.ParseDate(s, s[4])
	return days, !math.IsNaN(days)
}
