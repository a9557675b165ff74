package qardl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// familyWords say what the coefficients of a family are.
var familyWords = map[qardl.Family]string{
	qardl.Beta: "Long run", qardl.Gamma: "Impact", qardl.GammaSum: "Sum of the lags", qardl.Phi: "Own lag",
	qardl.Rho: "Adjustment",
}

// panelTitle names one row of a family in words.
func panelTitle(f qardl.Family, row string) string {
	words := cmp.Or(familyWords[f], string(f))
	number, numbered := strings.CutPrefix(row, string(f)+"_")
	switch {
	case f == qardl.Rho:
		return words
	case numbered && f == qardl.Phi:
		return words + " " + number
	case numbered: // a simulated covariate
		return words + " of x" + number
	}
	return words + " of " + row
}

// findRow returns the position among names of one name or number, or -1.
func findRow(h value.Host, key value.Value, names []string) int {
	if key.Kind() == value.KindCharacter {
		return slices.Index(names, value.AsStrings(h, key)[0])
	}
	number := value.AsFloats(h, key)[0]
	return slices.IndexFunc(value.Span(1, len(names)+1), func(i int) bool { return float64(i) == number })
}

// rowKeys reads an argument that must find each of its rows among one of the sets of names.
func rowKeys(a args.Arg, sets ...[]string) []value.Value {
	if v := a.Value(); v.Len() == 0 || v.Kind() != value.KindCharacter && !value.IsNumeric(v) {
		panic(a.Refuse("the name or the number of a row"))
	}
	keys := value.AsItems(a.Call, a.Value())
	for _, key := range keys {
		if !slices.ContainsFunc(sets, func(names []string) bool { return findRow(a.Call, key, names) >= 0 }) {
			known := slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
			panic(value.Errorf("%s holds %s, which is no row; give the name or the number of one of %s",
				a.Name, results.Shown(value.AsStrings(a.Call, key)[0]), strings.Join(known, ", ")))
		}
	}
	return keys
}

func oneRow(a args.Arg, names []string) int {
	keys := rowKeys(a, names)
	if len(keys) > 1 {
		panic(a.Refuse("one row"))
	}
	return findRow(a.Call, keys[0], names)
}

type plotArgs struct {
	Fit      *result       `arg:"x"`
	Families familyList    `arg:"which = c('beta', 'gamma', 'rho')"`
	Rows     args.Arg      `arg:"var = NULL"`
	Level    quantile.Band `arg:"level = 0.95"`
	Style    args.Arg      `arg:"..."`
}

func plotFit(c *eval.Call, a plotArgs) value.Value {
	f := a.Fit
	var keys []value.Value
	if a.Rows.Given() {
		keys = rowKeys(a.Rows, value.Map(a.Families, f.rowNames)...)
	}
	var panels []*chart.Panel
	for _, family := range a.Families {
		names := f.rowNames(family)
		e := f.of(family)
		for row, ols := range f.orders().Values(family, len(f.Names), f.OLS.Values) {
			asked := slices.ContainsFunc(keys, func(key value.Value) bool {
				return findRow(c, key, names) == row
			})
			if keys == nil || family == qardl.Rho || asked {
				estimates := results.Every(e.Value.Data, row, len(names))
				errors := results.Every(e.SE.Data, row, len(names))
				panels = append(panels,
					a.Level.Across(panelTitle(family, names[row]), f.Tau, estimates, errors, ols))
			}
		}
	}
	return graphics.Draw(c, &chart.Page{Panels: panels, SharedX: true})
}
