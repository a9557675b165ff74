package dlm

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// whole rounds an order or a horizon, which the argument name holds.
func whole(name string, x float64, least int) int {
	rounded := math.RoundToEven(x)
	if !(rounded >= float64(least)) {
		panic(value.Errorf("%s is %s, but must be at least %d", name, value.NumberText(x, 7, 0), least))
	} else if rounded > math.MaxInt32 {
		panic(value.Errorf("%s is %s, which is too large", name, value.NumberText(x, 7, 0)))
	}
	return int(rounded)
}

func readOrder(c *eval.Call, name string, least int) int { return whole(name, c.Float(name), least) }

// lagsTo lists the lags from first to last, which comes from the argument name.
func (in input) lagsTo(name string, first, last int) []int {
	if n := len(in.Y.Values); last >= max(n, 1) {
		panic(value.Errorf("%s asks for lag %d, but the series have only %s; use fewer lags", name, last, results.Counted(n, "row")))
	}
	return value.Span(first, last+1)
}

// readChoice returns the option that the first element of an argument names, in any case of letters.
func readChoice(c *eval.Call, name string, options ...string) string {
	if words, ok := c.Arg(name).(*value.Character); ok && words.Len() > 0 {
		if i := indexFold(options, words.Data[0]); i >= 0 {
			return options[i]
		}
	}
	panic(c.Refuse(name, `one of "`+strings.Join(options, `", "`)+`"`))
}

func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, name) })
}

func readOwnRows(c *eval.Call) bool { return readChoice(c, "sample", "common", "own") == "own" }
