package datafile

import (
	"fmt"
	"strings"
)

// dateFormat is a pattern such as "%d/%m/%Y". Unlike that of as.Date it must
// fit the whole cell, and may leave out the day or the month.
type dateFormat string

func newDateFormat(pattern string) (dateFormat, error) {
	pattern = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S").Replace(pattern)
	hasYear := false
	for i := 0; i < len(pattern); i++ {
		if pattern[i] != '%' {
			continue
		}
		i++
		if i == len(pattern) || !strings.Contains("YymdebBaAjuqHMS%", pattern[i:i+1]) {
			return "", fmt.Errorf("date_format %q has an unknown code; "+
				"use %%Y %%y %%m %%b %%B %%q %%d %%e %%j %%a %%A %%H %%M %%S", pattern)
		}
		hasYear = hasYear || pattern[i]|0x20 == 'y'
	}
	if pattern != "" && !hasYear {
		return "", fmt.Errorf(`date_format %q has no year; write it like "%%d/%%m/%%Y"`, pattern)
	}
	return dateFormat(pattern), nil
}

// read returns the date that s spells. It may not exist.
func (f dateFormat) read(s string) (written, bool) {
	if f == "" {
		return written{}, false
	}
	c := cursor{rest: s}
	date := civil{month: 1, day: 1}
	dayOfYear := 1
	for i := 0; i < len(f) && !c.failed; i++ {
		if f[i] != '%' {
			if b := f[i]; (b|0x20)-'a' < 26 {
				c.need(string(rune(b | 0x20)))
			} else {
				c.again(b)
			}
			continue
		}
		switch i++; f[i] {
		case 'Y':
			date.year = c.digits(4, 4)
		case 'y':
			date.year = c.twoDigitYear()
		case 'm':
			date.month = c.digits(1, 2)
		case 'b', 'B':
			date.month = c.monthName()
		case 'q':
			date.month = 3*c.digits(1, 1) - 2
		case 'd', 'e':
			c.maybe(" ")
			date.day = c.digits(1, 2)
		case 'j':
			dayOfYear = c.digits(1, 3)
		case 'a', 'A':
			c.word()
		case '%':
			c.again('%')
		default: // the weekday's number and the time of day are dropped
			c.digits(1, 2)
		}
	}
	if first, ok := date.days(); ok && dayOfYear != 1 {
		day := civilOf(first + float64(dayOfYear-1))
		c.failed = c.failed || day.year != date.year
		date = day
	}
	return written{date, c.shortYear}, c.done()
}
