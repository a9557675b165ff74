package sample

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// Count is an argument that is a whole number from 0, or NA for a search.
type Count struct{ Fixed *int }

// Read implements args.Custom.
func (n *Count) Read(a args.Arg) {
	if v := a.Value(); !value.IsNumeric(v) || v.Len() != 1 {
		panic(a.Refuse("a whole number from 0, or NA to choose it"))
	}
	if !math.IsNaN(a.Floats()[0]) {
		n.Fixed = new(a.Call.AtLeast(a.Name, 0))
	}
}

// LagArgs are the parameters that give a unit-root test its lags.
type LagArgs struct {
	Lags      Count          `arg:"lags = NA"`
	MaxLags   *int           `arg:"maxlags = NULL" min:"0"`
	Criterion ardl.Criterion `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
}

// Choice is what they say.
func (a LagArgs) Choice() unitroot.LagChoice {
	return unitroot.LagChoice{Fixed: a.Lags.Fixed, Most: a.MaxLags, Criterion: a.Criterion}
}
