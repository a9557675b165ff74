package sample

import (
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Single reads an argument that is one numeric series: a vector, or anything
// with one column. Missing values stay, as NaN.
func Single(c *eval.Call, param string) []float64 {
	v := c.Arg(param)
	if _, width := value.Shape(v); width != 1 && (value.IsFrame(v) || value.IsMatrix(v)) {
		panic(value.Errorf("%s has %d columns, but must be one series; give one column at a time", param, width))
	}
	if value.IsFrame(v) {
		v = v.(*value.List).Data[0]
	}
	if !value.IsAtomic(v) || v == value.Null {
		panic(c.Refuse(param, "a numeric series"))
	}
	return formula.Numbers(c, param, v)
}
