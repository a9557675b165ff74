package results

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// Rounded writes x with four decimals, unless those would show nothing of it.
func Rounded(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "NA"
	case size != 0 && size < 0.00005 || size >= 1e15:
		return fmt.Sprintf("%.2e", x)
	}
	return fmt.Sprintf("%.4f", x)
}

// Counted writes "1 lag" or "2 lags".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Exact writes x in full, as a label or a message needs it.
func Exact(x float64) string { return value.NumberText(x, value.TextDigits, 0) }

// JoinInts writes whole numbers with a separator between them.
func JoinInts(xs []int, separator string) string {
	return strings.Join(value.Map(xs, strconv.Itoa), separator)
}

// RowSpan writes the first and the last of some rows, counted from 1.
func RowSpan(rows []int) string { return fmt.Sprintf("rows %d to %d", rows[0], rows[len(rows)-1]) }

// Shown writes a missing text as NA.
func Shown(text string) string {
	if text == value.NAString {
		return "NA"
	}
	return text
}

// Percent writes a share such as a level of confidence.
func Percent(share float64) string { return value.NumberText(100*share, 7, 100) + "%" }

// Criterion writes the name of an information criterion in capitals, as in "BIC" and "AICc".
func Criterion(name string) string { return strings.Replace(strings.ToUpper(name), "AICC", "AICc", 1) }

// Short writes x with four significant digits, for a sentence.
func Short(x float64) string { return value.NumberText(OrNA(x), 4, 2) }

// OrNumbers returns names, or if there are none the numbers 1 to n.
func OrNumbers(names []string, n int) []string {
	if names == nil {
		return value.Numbered(n)
	}
	return names
}

// Listed joins words as a sentence does: "a, b and c".
func Listed(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
