package value

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tsl-lang/tsl/lang/ast"
)

// IsObject reports whether v has a class attribute.
func IsObject(v Value) bool { return findAttr(attrsOf(v), "class") != nil }

// OldClass returns the class attribute, or nil.
func OldClass(v Value) []string { return textOf(findAttr(attrsOf(v), "class")) }

// Inherits reports whether the class attribute of v holds class.
func Inherits(v Value, class string) bool { return slices.Contains(OldClass(v), class) }

// Class returns what class(v) does.
func Class(v Value) []string {
	if class := OldClass(v); class != nil {
		return class
	}
	if shape := arrayClass(v); shape != nil {
		return shape
	}
	return []string{Mode(v, true)}
}

// DispatchClass returns the classes that S3 tries, the implicit ones included.
func DispatchClass(v Value) []string {
	if class := OldClass(v); class != nil {
		return class
	}
	if k := v.Kind(); k == KindInteger || k == KindDouble {
		return append(arrayClass(v), k.String(), "numeric")
	}
	return append(arrayClass(v), Mode(v, true))
}

func arrayClass(v Value) []string {
	switch {
	case IsMatrix(v):
		return []string{"matrix", "array"}
	case GetAttr(v, "dim") != nil:
		return []string{"array"}
	}
	return nil
}

// Mode returns what mode(v) does, or "integer" for an integer if that is asked for.
func Mode(v Value, tellInteger bool) string {
	switch k := v.Kind(); {
	case k == KindDouble, k == KindInteger && !tellInteger:
		return "numeric"
	case k == KindFunction:
		return "function"
	case k == KindLanguage:
		if _, ok := v.(*Language).Expr.(*ast.Name); ok {
			return "name"
		}
		return "call"
	default:
		return k.String()
	}
}

// elementClasses describe each element and not the whole, so they survive
// picking, sorting and repeating.
var elementClasses = []string{"factor", "Date", "difftime", "yearqtr", "yearmon", "POSIXct", "AsIs", "noquote"}

// HasElementClass reports whether v is a factor, a date or the like.
func HasElementClass(v Value) bool {
	return slices.ContainsFunc(OldClass(v), func(c string) bool { return slices.Contains(elementClasses, c) })
}

// KeepElementClass makes dst, which the caller made from elements of src, a
// factor, a date or the like if src is one.
func KeepElementClass(dst Vector, src Value) {
	if HasElementClass(src) && !IsFrame(src) {
		CopyAttrs(dst, src, "levels", "class", "units")
	}
}

// IsFactor reports whether v is a factor.
func IsFactor(v Value) bool {
	_, ok := v.(*Integer)
	return ok && Inherits(v, "factor")
}

// Levels returns the levels of a factor.
func Levels(v Value) []string { return textOf(GetAttr(v, "levels")) }

// Factor makes a factor of codes counted from 1.
func Factor(codes []int32, levels []string) *Integer {
	return New(codes).With("levels", New(levels)).Classed("factor")
}

// Labels returns the level of each element of a factor.
func Labels(factor Value) []string {
	levels := Levels(factor)
	return Map(factor.(*Integer).Data, func(code int32) string {
		if code < 1 || int(code) > len(levels) {
			return NAString
		}
		return levels[code-1]
	})
}

// Dates makes a Date vector of days from 1970-01-01.
func Dates(days ...float64) *Double { return New(days).Classed("Date") }

const (
	secondsPerDay = 86400
	maxDay        = 1e11
)

// DayOf counts the days from 1970-01-01 to the calendar date of t.
func DayOf(t time.Time) float64 {
	y, m, d := t.Date()
	return float64(time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// TimeOf is the midnight, in UTC, that starts a day. ok is false for NA and
// for days that no calendar reaches.
func TimeOf(day float64) (t time.Time, ok bool) {
	if !(math.Abs(day) < maxDay) {
		return t, false
	}
	return time.Unix(int64(math.Floor(day))*secondsPerDay, 0).UTC(), true
}

// DateText writes a day as YYYY-MM-DD, or gives NAString.
func DateText(day float64) string {
	t, ok := TimeOf(day)
	switch {
	case !ok:
		return NAString
	case t.Year() >= 1000 && t.Year() <= 9999:
		return t.Format(time.DateOnly)
	}
	return fmt.Sprintf("%d-%02d-%02d", t.Year(), t.Month(), t.Day())
}

// ParseDate reads year, month and day with sep between them, and ignores the
// text after. It gives NAReal if there is no such date.
func ParseDate(s string, sep byte) float64 {
	var parts [3]int
	for len(s) > 0 && s[0] == ' ' {
		s = s[1:]
	}
	for k, width := range [3]int{4, 2, 2} {
		n := 0
		for ; n < width && n < len(s) && s[n] >= '0' && s[n] <= '9'; n++ {
			parts[k] = parts[k]*10 + int(s[n]-'0')
		}
		if n == 0 || k < 2 && (n == len(s) || s[n] != sep) {
			return NAReal
		}
		s = s[min(n+1, len(s)):]
	}
	t := time.Date(parts[0], time.Month(parts[1]), parts[2], 0, 0, 0, 0, time.UTC)
	if int(t.Month()) != parts[1] || t.Day() != parts[2] {
		return NAReal
	}
	return DayOf(t)
}

// ParseDates reads texts as as.Date does without a format: the first that is
// not missing decides between YYYY-MM-DD and YYYY/MM/DD.
func ParseDates(texts []string) []float64 {
	sep := byte('-')
	if i := slices.IndexFunc(texts, func(s string) bool { return s != NAString && s != "" }); i >= 0 {
		if math.IsNaN(ParseDate(texts[i], sep)) {
			sep = '/'
		}
		if math.IsNaN(ParseDate(texts[i], sep)) {
			panic(Errorf("%q is no date of the form YYYY-MM-DD; "+
				"give its layout, as in as.Date(x, format = \"%%d/%%m/%%Y\")", texts[i]))
		}
	}
	return Map(texts, func(s string) float64 { return ParseDate(s, sep) })
}

// TitledClass marks a data frame or a matrix whose attributes say how it prints.
const TitledClass = "result_table"

// Untitled returns x without that class and those attributes.
func Untitled(x Value) Value {
	if !Inherits(x, TitledClass) {
		return x
	}
	classes := slices.DeleteFunc(slices.Clone(OldClass(x)), func(class string) bool {
		return class == TitledClass || class == "matrix" || class == "array"
	})
	x = Without(x, "about", "cautions", "class")
	if len(classes) == 0 {
		return x
	}
	return WithAttr(x, "class", Strs(classes...))
}
