package fit

import (
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// classes maps the name of a class to a func() record.Record that makes an empty record of it.
var classes sync.Map

// Class registers the record T, and returns the methods of its class: the given
// ones, and one for each other generic that T's interfaces allow.
func Class[T any, P interface {
	*T
	record.Record
}](own ...*eval.Builtin) []*eval.Builtin {
	empty := Register[T, P]()
	for _, method := range derive(empty) {
		if !slices.ContainsFunc(own, func(b *eval.Builtin) bool { return b.Name == method.Name }) {
			own = append(own, method)
		}
	}
	return own
}

// Register is Class for a class that has all its methods already, as R's own have.
func Register[T any, P interface {
	*T
	record.Record
}]() func() record.Record {
	empty := func() record.Record { return P(new(T)) }
	classes.Store(empty().Class()[0], empty)
	return empty
}

// Classes lists the registered classes.
func Classes() []string {
	var names []string
	classes.Range(func(name, _ any) bool {
		names = append(names, name.(string))
		return true
	})
	slices.Sort(names)
	return names
}

// emptyOf returns an empty record of the first class of x that is registered, or nil.
func emptyOf(x value.Value) record.Record {
	if x.Kind() != value.KindList {
		return nil
	}
	for _, class := range value.OldClass(x) {
		if empty, ok := classes.Load(class); ok {
			return empty.(func() record.Record)()
		}
	}
	return nil
}

// Is reports whether x is a result whose record has the interface I.
func Is[I any](x value.Value) bool {
	_, ok := emptyOf(x).(I)
	return ok
}

// Of decodes x, if it is a result whose record has the interface I.
func Of[I any](c *eval.Call, x value.Value) (result I, ok bool) {
	r := emptyOf(x)
	if result, ok = r.(I); ok {
		record.Into(c, x, r)
	}
	return result, ok
}

// As decodes an argument whose record must have the interface I. want describes such results.
func As[I any](a args.Arg, want string) I {
	result, ok := Of[I](a.Call, a.Value())
	if !ok {
		panic(Refusal(a, want))
	}
	return result
}

// Known reports whether x is of a registered class.
func Known(x value.Value) bool { return emptyOf(x) != nil }

// Refusal is the error for an argument that a function does not apply to.
// If that is a result, it names the class, and says what does apply.
func Refusal(a args.Arg, want string) *value.Error {
	x := a.Value()
	if !Known(x) {
		return a.Refuse(want)
	}
	return value.Errorf("%s must be %s, not a result of class %q, to which these apply: %s",
		a.Name, want, value.OldClass(x)[0], strings.Join(Applicable(a.Call, x), ", "))
}

// Applicable lists the generics that take a result.
func Applicable(c *eval.Call, x value.Value) []string {
	names := []string{"print"}
	add := func(applies bool, generics ...string) {
		if applies {
			names = append(names, generics...)
		}
	}
	hasMethod := func(generics ...string) {
		for _, generic := range generics {
			add(c.Method(generic, x) != nil, generic)
		}
	}
	hasMethod("summary", "plot")
	add(Is[Fit](x) || Is[Reporter](x) || Is[Tabled](x), "etable")
	add(Is[Fit](x) || Is[Tested](x), "tidy")
	add(Is[Fit](x), "glance", "coef", "residuals", "fitted")
	hasMethod("nobs", "vcov", "confint", "logLik", "predict", "forecast")
	add(Is[Fit](x) && formula.HasCall(x), "update")
	add(Is[Regression](x), "diagnostics")
	add(Is[Dynamic](x), "longrun", "multipliers", "ecm", "ectest")
	add(Is[Autoregressive](x), "roots")
	add(Is[Forecast](x), "accuracy")
	return names
}
