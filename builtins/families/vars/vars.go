// Package vars binds models/vars, under the names of the R packages vars and tsDyn.
//
//	vars.go       the declarations
//	data.go       the series of a call, and the fit in an argument
//	select.go     VARselect
//	var.go        VAR, and its accessors
//	vec2var.go    an error-correction model in levels
//	vecm.go       VECM
//	forecast.go   predict
//	responses.go  irf and fevd
//	checks.go     tests of the residuals
//	stability.go  tests of the coefficients' stability
//	causality.go  granger and causality
//
// What takes "any system" takes a system.Fit, so it serves vec too.
package vars

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("VARselect", selectOrder),
		args.Func("VAR", fitVAR),
		args.Func("Acoef", lagBlocks),
		args.Func("Bcoef", allCoefficients),
		args.Func("vec2var", vec2var),
		args.Lacking("beta exogen", args.Func("VECM", fitVECM)),
		args.Func("coefA", adjustment),
		args.Func("coefB", relations),
		args.Generic(args.Func("irf", irf)),
		args.Generic(args.Func("fevd", fevd)),
		args.Func("serial.test", serialTest),
		args.Func("normality.test", normalityTest),
		args.Func("arch.test", archTest),
		args.Lacking("dynamic rescale", args.Func("stability", stability)),
		args.Generic(args.Func("granger", granger)),
		args.Lacking("vcov. boot boot.runs", args.Func("causality", causality)),
		args.Func("predict.vec", predict),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[selection](),
		fit.Class[varFit](varMethods()...),
		fit.Class[levelsFit](args.Func("predict.vec2var", predict)),
		fit.Class[vecmFit](vecmMethods()...),
		fit.Class[forecasts](args.Func("plot.varprd", plotForecasts)),
		fit.Class[responses](),
		fit.Class[shares](),
		fit.Class[checks](),
		fit.Class[stabilityTests](),
	)...)
}
