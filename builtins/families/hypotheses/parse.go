package hypotheses

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/value"
)

var (
	ignored       = lazy.Regexp("[\\s`]")
	leadingNumber = lazy.Regexp(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
)

// restrictionReader reads text such as "2*a + b = c - 1", without its blanks.
type restrictionReader struct {
	rest  string
	names []string
}

// parseRestriction gives the weight of each coefficient, and what their weighted sum should equal.
func parseRestriction(text string, names []string) (row []float64, target float64, err error) {
	squeeze := func(s string) string { return ignored().ReplaceAllString(s, "") }
	r := restrictionReader{squeeze(text), value.Map(names, squeeze)}
	row = make([]float64, len(names))
	for side := 1.0; ; {
		weight, coefficient, ok := r.term()
		switch {
		case !ok:
			return nil, 0, r.misfit(text, names)
		case coefficient >= 0:
			row[coefficient] += side * weight
		default:
			target -= side * weight
		}
		if r.rest == "" {
			return row, target, nil
		}
		if side > 0 && (r.take("==") || r.take("=")) {
			side = -1
		}
	}
}

func (r *restrictionReader) take(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

// term reads signs, and then numbers and at most one coefficient
// that multiply each other. Without one it gives -1.
func (r *restrictionReader) term() (weight float64, coefficient int, ok bool) {
	weight, coefficient = 1, -1
	for {
		if r.take("-") {
			weight = -weight
		} else if !r.take("+") {
			break
		}
	}
	for {
		number := leadingNumber().FindString(r.rest)
		switch name := r.longestName(); {
		case name >= 0 && len(r.names[name]) >= len(number) && coefficient < 0:
			coefficient = name
			r.take(r.names[name])
		case number != "":
			x, err := strconv.ParseFloat(number, 64)
			if err != nil {
				return 0, 0, false
			}
			weight *= x
			r.take(number)
		default:
			return 0, 0, false
		}
		if !r.take("*") && endsTerm(r.rest) {
			return weight, coefficient, true
		}
	}
}

func endsTerm(rest string) bool { return rest == "" || strings.ContainsAny(rest[:1], "+-=") }

// longestName is the longest coefficient that comes next and is followed by an operator or by nothing, or -1.
func (r *restrictionReader) longestName() int {
	best := -1
	for i, name := range r.names {
		after, found := strings.CutPrefix(r.rest, name)
		if found && name != "" && (endsTerm(after) || after[0] == '*') &&
			(best < 0 || len(name) > len(r.names[best])) {
			best = i
		}
	}
	return best
}

func (r *restrictionReader) misfit(text string, names []string) error {
	word := r.rest[:strings.IndexAny(r.rest+"=", "+-=*/^")]
	if word == "" || slices.Contains(r.names, word) {
		return fmt.Errorf("%q is no linear restriction; write a sum of multiples of coefficients, "+
			"such as \"2 * a - b = 1\"", text)
	}
	return fmt.Errorf("%q names %s, which is none of the coefficients %s%s",
		text, word, strings.Join(names, ", "), suggest.Hint(word, names))
}
