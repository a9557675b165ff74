package fit

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the generics that belong to no family.
func Builtins() []*eval.Builtin {
	return pages.Attach(help,
		args.Generic(args.Func("tidy", tidy)),
		args.Generic(args.Func("glance", glance)),
		args.Generic(args.Func("forecast", forecastNamedModel)),
		args.Generic(args.Lacking("test d D", args.Func("accuracy", accuracy))),
		&eval.Builtin{Name: "print." + titledClass, Params: "x, ...", Fn: printTitled},
	)
}

type forecastArgs struct {
	Fit  args.Arg `arg:"fit"`
	Rest args.Arg `arg:"..."`
}

// forecastNamedModel takes the calls that found no method. It moves an argument
// named model to the front, so that the call dispatches on it.
func forecastNamedModel(c *eval.Call, a forecastArgs) value.Value {
	rest := c.DotFields()
	at := slices.IndexFunc(rest, func(f value.Field) bool { return f.Name == "model" })
	if at < 0 {
		panic(Refusal(a.Fit, "a fit from ardl(), dlm() or another model that forecasts"))
	}
	leading := []value.Field{value.F("", rest[at].Value)}
	if a.Fit.Has() {
		leading = append(leading, value.F("", a.Fit.Value()))
	}
	return c.ApplyNamed(c.Builtin("forecast"), slices.Concat(leading, rest[:at], rest[at+1:])...)
}
