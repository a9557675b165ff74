// Package peers times a compiled formula in tsl and in two other embedded languages. It is a
// module of its own, so that tsl does not depend on them. In this folder, run go test -bench .
package peers

import (
	"testing"

	"github.com/expr-lang/expr"
	"github.com/tsl-lang/tsl"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

const formula = "price * qty * (1 - disc) + 2"

var variables = map[string]any{"price": 9.5, "qty": 3.0, "disc": 0.1}

func check(b *testing.B, err error) {
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkTsl(b *testing.B) {
	in := tsl.New(tsl.Options{})
	for name, x := range variables {
		check(b, in.Set(name, x))
	}
	program, err := tsl.Compile("", formula)
	check(b, err)
	ctx := b.Context()
	b.ReportAllocs()
	for b.Loop() {
		_, err := in.Exec(ctx, program)
		check(b, err)
	}
}

func BenchmarkExpr(b *testing.B) {
	program, err := expr.Compile(formula, expr.Env(variables))
	check(b, err)
	b.ReportAllocs()
	for b.Loop() {
		_, err := expr.Run(program, variables)
		check(b, err)
	}
}

func BenchmarkStarlark(b *testing.B) {
	globals := starlark.StringDict{}
	for name, x := range variables {
		globals[name] = starlark.Float(x.(float64))
	}
	program, err := starlark.ExprFuncOptions(&syntax.FileOptions{}, "", formula, globals)
	check(b, err)
	thread := new(starlark.Thread)
	b.ReportAllocs()
	for b.Loop() {
		_, err := starlark.Call(thread, program, nil, nil)
		check(b, err)
	}
}
