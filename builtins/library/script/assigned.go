package script

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
)

// assignedGlobally lists the variables that a statement would
// assign, wholly or in part, outside function bodies.
func assignedGlobally(statement ast.Expr) []string {
	var names []string
	ast.Walk(statement, func(e ast.Expr) bool {
		call, isCall := e.(*ast.Call)
		if isCall {
			if name := assignedBy(call); name != "" {
				names = append(names, name)
			}
		}
		return isCall
	})
	return names
}

// assignedBy gives the variable that a call itself assigns, or "".
func assignedBy(call *ast.Call) string {
	if len(call.Args) == 0 {
		return ""
	}
	first := call.Args[0].Value
	switch _, name := callee(call.Fn); name {
	case "<-", "<<-", "=", "for", "%<>%":
		return ast.TargetName(first)
	case "assign":
		if text, ok := first.(*ast.String); ok {
			return text.Value
		}
	case "[": // table[, column := value]
		if slices.ContainsFunc(call.Args,
			func(arg ast.Arg) bool { return ast.AsCall(arg.Value, ":=") != nil }) {
			return ast.TargetName(first)
		}
	case "setnames", "setorder", "setorderv", "setkey", "setkeyv", "setcolorder": // data.table changes these in place
		return ast.TargetName(first)
	}
	return ""
}

// callee reads name or pkg::name. For any other expression both are "".
func callee(fn ast.Expr) (pkg, name string) {
	if plain, ok := fn.(*ast.Name); ok {
		return "", plain.Name
	}
	if qualified := ast.AsCall(fn, "::"); qualified != nil && len(qualified.Args) == 2 {
		return ast.TargetName(qualified.Args[0].Value), ast.TargetName(qualified.Args[1].Value)
	}
	return "", ""
}
