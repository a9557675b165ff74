// Package base declares the general functions of the language.
//
//	control.go, conditions.go    switch, do.call; stop, warning, tryCatch
//	operators.go                 the operators as functions
//	workspace.go, scripts.go     variables and options; sink, clocks, quit
//	packages.go, session.go      library and its kin; calls that concern only the session of R
//	types.go, attributes.go      tests and conversions; names, dim, class
//	equal.go, logic.go           all.equal; any, which, ifelse, missing values
//	vectors.go, sequences.go     c, head, diff; seq, rep
//	sorting.go                   order, and sets
//	optim.go                     optim
//	apply.go                     lapply and its kin
package base

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/script"
	"github.com/tsl-lang/tsl/lang/eval"
)

// Areas declares the builtins, by topic.
func Areas() []eval.Area {
	return []eval.Area{
		{
			Title:    "Functions and methods",
			Builtins: slices.Concat(eval.Primitives(), control(), operators(), optimizers()),
		},
		{Title: "Errors and warnings", Builtins: conditions()},
		{
			Title:    "Workspace and scripts",
			Builtins: slices.Concat(workspace(), scripts(), packages(), session(), script.Builtins()),
		},
		{Title: "Types and attributes", Builtins: slices.Concat(types(), attributes(), equality())},
		{Title: "Logic and missing values", Builtins: logic()},
		{Title: "Vectors and lists", Builtins: slices.Concat(vectors(), sequences())},
		{Title: "Order and sets", Builtins: sorting()},
		{Title: "Applying functions", Builtins: applying()},
	}
}
