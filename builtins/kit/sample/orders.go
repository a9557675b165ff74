package sample

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Unset stands for an order that is NA or was not given.
const Unset = -1

// Orders reads an argument that gives a lag order for each named variable: one
// number for all, one each in their order, or some of them by name.
func Orders(a args.Arg, names []string) []int {
	c, param := a.Call, a.Name
	orders := slices.Repeat([]int{Unset}, len(names))
	arg := c.Opt(param)
	if arg == nil {
		return orders
	}
	if list, ok := arg.(*value.List); ok { // such as a row of a data frame
		arg = value.Combine(c, list.Data, value.Names(list), true, true)
	}
	if !value.IsNumeric(arg) {
		panic(c.Refuse(param, "numeric"))
	}
	given := value.Map(value.AsFloats(c, arg), func(x float64) int {
		if math.IsNaN(x) {
			return Unset
		}
		if x < 0 || x > math.MaxInt32 || math.Abs(x-math.Round(x)) > 1e-8 {
			panic(value.Errorf("%s holds %s, but a lag order must be a whole number, 0 or more",
				param, value.NumberText(x, 7, 0)))
		}
		return int(math.Round(x))
	})
	labels := value.Names(arg)
	switch {
	case labels == nil && len(given) == 1:
		return slices.Repeat(given, len(names))
	case labels == nil && len(given) == len(names):
		return given
	case labels == nil && len(names) < 2:
		panic(value.Errorf("%s must be one order, not %d", param, len(given)))
	case labels == nil:
		panic(value.Errorf("%s has %d orders; give one for all, or one for each of %s, or name them",
			param, len(given), strings.Join(names, ", ")))
	}
	for i, label := range labels {
		if label == "" || slices.Contains(labels[:i], label) {
			panic(value.Errorf("%s must name each of its orders once, or name none", param))
		}
		orders[Find(param, label, names)] = given[i]
	}
	return orders
}

// Lags reads the arguments that fix or bound the lags of the named variables, of which y is the first.
// An order that none of them gives is searched up to usual.
func Lags(p, q, all, highest args.Arg, usual int, names []string) []ardl.Lags {
	fixed := Orders(all, names)
	if !all.Given() {
		fixed = append(Orders(q, names[:1]), Orders(p, names[1:])...)
	} else if p.Given() || q.Given() {
		panic(value.Errorf("give either lags, or p and q, but not both; lags holds q and then p"))
	}
	most := Orders(highest, names)
	lags := make([]ardl.Lags, len(names))
	for v := range lags {
		switch {
		case fixed[v] != Unset:
			lags[v] = ardl.Fixed(fixed[v])
		case most[v] != Unset:
			lags[v] = ardl.UpTo(most[v])
		default:
			lags[v] = ardl.UpTo(usual)
		}
	}
	return lags
}

// Find returns the position of a name among those of some variables. The error
// for an unknown one blames param.
func Find(param, name string, names []string) int {
	i := slices.IndexFunc(names, func(known string) bool {
		return known == name || known == ast.QuoteName(name)
	})
	if i < 0 {
		hint := suggest.Hint(name, names)
		if hint == "" && len(names) > 0 {
			hint = "; it can name " + strings.Join(names, ", ")
		}
		panic(value.Errorf("%s names an unknown variable %q%s", param, name, hint))
	}
	return i
}
