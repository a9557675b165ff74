// Package verbs has the part of dplyr, tidyr, tibble, purrr and lubridate that applied scripts use.
//
//	verbs.go    the areas
//	table.go    a data frame with its groups; stacking columns
//	mask.go     expressions that see the columns of one group; across
//	picking.go  the language that picks columns
//	rows.go     filter, arrange, slice and their kin
//	columns.go  select, rename and their kin; tibbles
//	names.go    clean_names
//	groups.go   mutate, summarise, group_by and count
//	values.go   lag, if_else, case_when and their kin
//	joins.go    joins, bind_rows and bind_cols
//	pivots.go   pivot_longer and pivot_wider
//	loops.go    map
//	dates.go    ymd, year and their kin
//
// dplyr's lag and filter are declared as dplyr::lag and dplyr::filter, and library(dplyr) attaches them.
package verbs

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(rowBuiltins(), columnBuiltins(), pickingBuiltins(), groupBuiltins(), valueBuiltins(),
		joinBuiltins(), pivotBuiltins(), loopBuiltins(), dateBuiltins())
}

// verb declares a function whose first parameter is a data frame, and whose other arguments see its columns.
func verb(name, params, doc, example string, fn func(*eval.Call, *table) value.Value) *eval.Builtin {
	first, _, _ := strings.Cut(params, ",")
	return &eval.Builtin{
		Name:    name,
		Params:  params,
		Lazy:    true,
		Doc:     doc,
		Example: "data(grunfeld)\n" + example,
		Fn:      func(c *eval.Call) value.Value { return fn(c, open(c, first)) },
	}
}

func lacking(names string, b *eval.Builtin) *eval.Builtin {
	b.Lacks = names
	return b
}
