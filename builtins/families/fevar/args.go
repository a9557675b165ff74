package fevar

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// unlimited is the upper limit of a count that has none.
const unlimited = math.MaxInt32

// quiet hides the progress display.
type quiet bool

func (q quiet) context(c *eval.Call) context.Context {
	if !q {
		return c.Context()
	}
	limits := c.Config().Work
	limits.Progress = nil
	return work.With(c.Context(), limits)
}

func number(a args.Arg) float64 {
	if v := a.Value(); !value.IsNumeric(v) || v.Len() != 1 || !numeric.Finite(a.Floats()[0]) {
		panic(a.Refuse("one finite number"))
	}
	return a.Floats()[0]
}

// count reads a whole number, and moves it into its range with a warning.
func count(a args.Arg, lo, hi int) int {
	return held(a.Call, a.Name, number(a), lo, hi)
}

func held(c *eval.Call, what string, x float64, lo, hi int) int {
	n := min(max(math.RoundToEven(x), float64(lo)), float64(hi))
	if n != x && hi == unlimited && x < float64(hi) {
		c.Warnf("%s must be a whole number from %d, not %v; using %d", what, lo, x, int(n))
	} else if n != x {
		c.Warnf("%s must be a whole number from %d to %d, not %v; using %d", what, lo, hi, x, int(n))
	}
	return int(n)
}

// optionalCount reads a number of lags, whose upper limit the estimator knows.
func optionalCount(a args.Arg) int {
	if a.Opt() == nil {
		return fevar.Auto
	}
	return count(a, 0, unlimited)
}

// share reads a probability. One outside (0, 1) becomes the usual one.
func share(a args.Arg, usual float64) float64 {
	x := number(a)
	if x <= 0 || x >= 1 {
		a.Call.Warnf("%s must be between 0 and 1, not %v; using %v", a.Name, x, usual)
		return usual
	}
	return x
}

// pick reads names or positions of some of a kind, each once. With none it gives all.
func pick(a args.Arg, kind string, names []string) []int {
	v := a.Opt()
	if v == nil {
		return value.Span(0, len(names))
	}
	var picked []int
	switch {
	case v.Len() > 0 && (v.Kind() == value.KindCharacter || value.IsFactor(v)):
		asked := labels(a.Call, v)
		picked = value.Match(a.Call, value.New(asked), value.New(names))
		if i := slices.IndexFunc(picked, func(at int) bool { return at < 0 }); i >= 0 {
			panic(value.Errorf("%s: there is no %s %q%s", a.Name, kind, results.Shown(asked[i]),
				suggest.Hint(asked[i], names)))
		}
	case v.Len() > 0 && value.IsNumeric(v) && v.Kind() != value.KindLogical:
		picked = value.Map(a.Floats(), func(x float64) int {
			if x != math.Trunc(x) || x < 1 || x > float64(len(names)) {
				panic(value.Errorf("%s: there is no %s %v; a number is a position from 1 to %d, "+
					"and a name goes in quotes", a.Name, kind, x, len(names)))
			}
			return int(x) - 1
		})
	default:
		panic(a.Refuse("names or positions"))
	}
	seen := make([]bool, len(names))
	return slices.DeleteFunc(picked, func(i int) bool {
		again := seen[i]
		seen[i] = true
		return again
	})
}

// labels gives the text of each element, as the levels of a factor would have it.
func labels(h value.Host, v value.Value) []string { return value.Labels(value.AsFactor(h, v)) }

// spread gives each name its element of an argument, by name if it has names and else
// by position. It returns their positions in the argument, with -1 for none.
func spread(a args.Arg, names []string) []int {
	v := a.Value()
	given := value.Names(v)
	if given == nil && v.Len() > len(names) {
		a.Call.Warnf("%s has %d values for %s; the rest are not used",
			a.Name, v.Len(), results.Counted(len(names), "variable"))
	}
	for _, name := range given {
		if !slices.Contains(names, name) {
			a.Call.Warnf("%s names %q, which is not among the variables%s",
				a.Name, results.Shown(name), suggest.Hint(name, names))
		}
	}
	return value.Map(value.Span(0, len(names)), func(i int) int {
		if given != nil {
			return slices.Index(given, names[i])
		}
		if i >= v.Len() {
			return -1
		}
		return i
	})
}

// eachVariable reads box.cox or ndiff: one number for all, one each, or some by name.
func eachVariable(a args.Arg, names []string, rest float64) []float64 {
	v := a.Value()
	if !value.IsNumeric(v) || v.Len() == 0 || numeric.FirstNotFinite(a.Floats()) >= 0 {
		panic(a.Refuse("finite numbers"))
	}
	xs := a.Floats()
	if len(xs) == 1 && value.Names(v) == nil {
		return slices.Repeat(xs, len(names))
	}
	return value.Map(spread(a, names), func(at int) float64 {
		if at < 0 {
			return rest
		}
		return xs[at]
	})
}
