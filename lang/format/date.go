package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/lang/value"
)

// goLayouts are the fields of a layout that package time can write.
var goLayouts = map[byte]string{
	'y': "06",
	'm': "01",
	'd': "02",
	'e': "_2",
	'b': "Jan",
	'h': "Jan",
	'B': "January",
	'a': "Mon",
	'A': "Monday",
	'j': "002",
	'D': "01/02/06",
	'x': "01/02/06",
	'H': "15",
	'I': "03",
	'M': "04",
	'S': "05",
	'p': "PM",
	'T': "15:04:05",
	'X': "15:04:05",
	'R': "15:04",
	'Z': "MST",
	'z': "-0700",
}

// Date writes a day, counted from 1970-01-01, by a layout such as "%d %b %Y".
// A missing day gives value.NAString.
func Date(day float64, layout string) string {
	t, ok := value.TimeOf(day)
	switch {
	case math.IsInf(day, 0):
		return value.Layout{}.Text(day)
	case !ok:
		return value.NAString
	}
	return Time(t, layout)
}

// Time writes t by a layout of strftime, in English.
func Time(t time.Time, layout string) string {
	var out strings.Builder
	for i := 0; i < len(layout); i++ {
		if layout[i] != '%' || i == len(layout)-1 {
			out.WriteByte(layout[i])
			continue
		}
		i++
		out.WriteString(timeField(t, layout[i]))
	}
	return out.String()
}

func timeField(t time.Time, letter byte) string {
	if layout, ok := goLayouts[letter]; ok {
		return t.Format(layout)
	}
	weekday := int(t.Weekday())
	isoYear, isoWeek := t.ISOWeek()
	switch letter {
	case 'Y':
		return strconv.Itoa(t.Year())
	case 'F':
		return Time(t, "%Y-%m-%d")
	case 'u':
		return strconv.Itoa((weekday+6)%7 + 1)
	case 'w':
		return strconv.Itoa(weekday)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-weekday)/7)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-(weekday+6)%7)/7)
	case 'V':
		return fmt.Sprintf("%02d", isoWeek)
	case 'G':
		return strconv.Itoa(isoYear)
	case 'q':
		return strconv.Itoa((int(t.Month()) + 2) / 3)
	case '%':
		return "%"
	}
	panic(value.Errorf("%%%c is not a field of a date; "+
		"use %%Y %%y %%m %%d %%e %%b %%B %%a %%A %%j %%u %%F or %%q", letter))
}
