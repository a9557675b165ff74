package dlm

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// removalParts returns remove$p and remove$q.
func removalParts(remove args.Arg) (p, q value.Value) {
	v := remove.Value()
	names := slices.Sorted(slices.Values(value.Names(v)))
	if v.Len() > 0 &&
		(v.Kind() != value.KindList || !slices.Contains([]string{"p", "q", "p q"}, strings.Join(names, " "))) {
		panic(value.Errorf("remove must be a list of p, the lags to drop by regressor, and q, those of y, " +
			"as in list(p = list(x = 1), q = 2)"))
	}
	return value.Get(v, "p"), value.Get(v, "q")
}

// byRegressor reads a list of lags with the names of some regressors.
func byRegressor(c *eval.Call, param string, v value.Value, names []string) [][]float64 {
	lags := make([][]float64, len(names))
	if v.Len() == 0 {
		return lags
	}
	list, ok := v.(*value.List)
	if !ok || value.Names(v) == nil || slices.Contains(value.Names(v), "") {
		panic(value.Errorf("%s must be a list that names each series, as in list(%s = 1)", param, names[0]))
	}
	for _, f := range value.Fields(list) {
		j := sample.Find(param, f.Name, names)
		lags[j] = append(lags[j], numbersIn(c, param, f.Value)...)
	}
	return lags
}

// removals is byRegressor for the fits, which take any name if there is one regressor.
func (in input) removals(c *eval.Call, param string, v value.Value) [][]float64 {
	if len(in.X) == 1 {
		return [][]float64{numbersIn(c, param, v)}
	}
	return byRegressor(c, param, v, in.regressors())
}

// numbersIn returns the numbers in a vector, a list or a data frame.
func numbersIn(c *eval.Call, param string, v value.Value) (numbers []float64) {
	parts := []value.Value{v}
	if list, ok := v.(*value.List); ok {
		parts = value.Leaves(c, list)
	}
	for _, part := range parts {
		if part != value.Null && !value.IsNumeric(part) {
			panic(value.Errorf("%s must hold numbers, not %s", param, value.Describe(part)))
		}
		numbers = append(numbers, value.AsFloats(c, part)...)
	}
	return numbers
}

// takeIntercept drops the intercept for a lag of -1, and returns the other lags.
func (in *input) takeIntercept(c *eval.Call, gone []float64) []float64 {
	rest := slices.DeleteFunc(slices.Clone(gone), func(lag float64) bool { return lag == -1 })
	if len(rest) < len(gone) {
		in.noIntercept = in.noIntercept || in.vectors
		if !in.vectors {
			c.Warnf("-1 in remove is ignored with a formula; write - 1 in the formula to drop the intercept")
		}
	}
	return rest
}

// without returns the lags of a series that are not gone, and warns of one that it never had.
func without(c *eval.Call, name string, lags []int, gone []float64) []int {
	named := map[float64]bool{}
	for _, lag := range gone {
		named[lag] = true
	}
	kept := slices.DeleteFunc(slices.Clone(lags), func(lag int) bool {
		defer delete(named, float64(lag))
		return named[float64(lag)]
	})
	if i := slices.IndexFunc(gone, func(lag float64) bool { return named[lag] || math.IsNaN(lag) }); i >= 0 {
		c.Warnf("remove names lag %s of %s, which the model does not have; it is ignored",
			value.NumberText(gone[i], 7, 0), name)
	}
	return kept
}
