package sample

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/value"
)

// Single reads an argument that is one numeric series: a vector, or anything
// with one column. Missing values stay, as NaN.
func Single(a args.Arg) []float64 {
	c, param, v := a.Call, a.Name, a.Value()
	if _, width := value.Shape(v); width != 1 && (value.IsFrame(v) || value.IsMatrix(v)) {
		panic(value.Errorf("%s has %d columns, but must be one series; give one column at a time",
			param, width))
	}
	if value.IsFrame(v) {
		v = v.(*value.List).Data[0]
	}
	if !value.IsAtomic(v) || v == value.Null {
		panic(c.Refuse(param, "a numeric series"))
	}
	return formula.Numbers(c, param, v)
}
