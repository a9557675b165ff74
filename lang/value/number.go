package value

import (
	"math"
	"strconv"
	"strings"
)

// TextDigits is the precision of as.character, paste and deparse.
const TextDigits = 15

// Layout is the common notation of numbers that are shown together.
type Layout struct {
	Width      int // of the longest, NA and Inf included
	Decimals   int // after the point; of the mantissa if Scientific
	Scientific bool
}

// Significant rounds |x| to at most digits significant digits, and returns how
// many are left without trailing zeros, and the decimal exponent.
func Significant(x float64, digits int) (kept, exponent int) {
	if x == 0 {
		return 1, 0
	}
	var buf [40]byte
	text := strconv.AppendFloat(buf[:0], math.Abs(x), 'e', max(digits, 1)-1, 64)
	mark := len(text) - 4
	if text[mark] != 'e' {
		mark--
	}
	for _, digit := range text[mark+2:] {
		exponent = exponent*10 + int(digit-'0')
	}
	if text[mark+1] == '-' {
		exponent = -exponent
	}
	end := mark
	for end > 1 && (text[end-1] == '0' || text[end-1] == '.') {
		end--
	}
	return max(end-1, 1), exponent
}

// LayoutOf finds the notation in which every number shows digits significant
// digits: fixed, unless that is wider than scientific by more than scipen.
func LayoutOf(xs []float64, digits, scipen int) Layout { return LayoutUnder(nil, xs, digits, scipen) }

// LayoutUnder is LayoutOf that a host, unless nil, can stop.
func LayoutUnder(h Host, xs []float64, digits, scipen int) Layout {
	var special, whole, decimals, mantissa, sign int
	exponentWidth := 4
	for _, x := range xs {
		if h != nil {
			Step(h, 0)
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			special = max(special, len(specialText(x)))
			continue
		}
		kept, exponent := Significant(x, digits)
		left := max(exponent+1, 1)
		if kept == 1 && exponent > 0 && exponent <= 22 && roundsUpToPower(x, exponent, digits) {
			left--
		}
		if x < 0 {
			left++
			sign = 1
		}
		whole = max(whole, left)
		decimals = max(decimals, kept-exponent-1)
		mantissa = max(mantissa, kept)
		if exponent >= 100 || exponent <= -100 {
			exponentWidth = 5
		}
	}
	if mantissa == 0 {
		return Layout{Width: special}
	}
	fixed := whole + decimals + min(decimals, 1)
	scientific := sign + mantissa + min(mantissa-1, 1) + exponentWidth
	if fixed <= scientific+scipen {
		return Layout{Width: max(fixed, special), Decimals: decimals}
	}
	return Layout{Width: max(scientific, special), Decimals: mantissa - 1, Scientific: true}
}

// roundsUpToPower reports whether x reaches 10^exponent only by rounding to
// digits, while fixed notation would still show it below, as 99999 at 3 digits.
func roundsUpToPower(x float64, exponent, digits int) bool {
	return math.Abs(x) < math.Pow10(exponent)-0.5/math.Pow10(min(max(digits-exponent, 0), 22))
}

func specialText(x float64) string {
	switch {
	case IsNAReal(x):
		return "NA"
	case math.IsNaN(x):
		return "NaN"
	case x > 0:
		return "Inf"
	}
	return "-Inf"
}

// Append writes x in the layout, without padding.
func (l Layout) Append(dst []byte, x float64) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return append(dst, specialText(x)...)
	}
	if x == 0 {
		x = 0 // -0 has no sign in print
	}
	if l.Scientific {
		return strconv.AppendFloat(dst, x, 'e', l.Decimals, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', l.Decimals, 64)
}

// Text writes x in the layout, without padding.
func (l Layout) Text(x float64) string {
	var buf [32]byte
	return string(l.Append(buf[:0], x))
}

// NumberText writes one number alone; NA gives "NA".
func NumberText(x float64, digits, scipen int) string {
	if whole := int64(x); float64(whole) == x && whole > -100000 &&
		whole < 100000 && digits >= 5 && scipen >= 0 {
		return strconv.FormatInt(whole, 10)
	}
	return LayoutOf([]float64{x}, digits, scipen).Text(x)
}

// ParseNumber reads a number as as.numeric does. Blank text and "NA" are NA;
// ok is false for anything else that is no number.
func ParseNumber(s string) (x float64, ok bool) {
	s = strings.TrimSpace(s)
	if s == "" || s == "NA" || s == NAString {
		return NAReal, true
	}
	if strings.ContainsAny(s, "_xXdD") {
		switch {
		case strings.Contains(s, "_"):
			return NAReal, false
		case !strings.ContainsAny(s, "xX"):
			s = strings.NewReplacer("d", "e", "D", "e").Replace(s)
		case !strings.ContainsAny(s, "pP"):
			s += "p0"
		}
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil && !math.IsInf(x, 0) {
		return NAReal, false
	}
	return x, true
}
