package paper

import (
	"fmt"
	"math"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/value"
)

type style struct {
	digits int
	stars  bool
}

// number rounds to the style's decimals, or to two significant digits if that would leave none.
func (s style) number(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 0):
		return value.NumberText(x, 7, 0)
	case x == 0:
		x = 0 // without a sign
	case math.Abs(x) >= 1e15:
		return fmt.Sprintf("%.*e", s.digits, x)
	}
	text := fmt.Sprintf("%.*f", s.digits, x)
	if x != 0 && strings.Trim(text, "-0.") == "" {
		return fmt.Sprintf("%#.2g", x)
	}
	return text
}

func (s style) cells(t Term) (estimate, se string) {
	estimate = s.number(t.Estimate)
	if s.stars {
		estimate += document.Stars(t.P)
	}
	if !math.IsNaN(t.SE) {
		se = "(" + s.number(t.SE) + ")"
	}
	return estimate, se
}
