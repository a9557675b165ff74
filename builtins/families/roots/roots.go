// Package roots binds the unit-root tests of models/unitroot that have simulated p-values.
//
//	roots.go      the declarations
//	unitroots.go  unitroots: every test of every variable
//	table.go      its result; tablereport.go prints and draws it
//	urca.go       ur.df, ur.pp, ur.kpss, ur.ers and ur.za, under the names of the R package urca
//	record.go     their result
//	report.go     what it prints and draws
package roots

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
		withPanels(args.Func("unitroots", unitroots)),
		args.Func("ur.df", urDF),
		args.Func("ur.pp", urPP),
		args.Func("ur.kpss", urKPSS),
		args.Func("ur.ers", urERS),
		args.Func("ur.za", urZA),
	}
	tests := fit.Class[seriesTest](args.Func("summary.urca", summary))
	return pages.Attach(help, slices.Concat(functions, tests, tableMethods())...)
}
