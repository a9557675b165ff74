package ast

import (
	"math"
	"slices"
)

// Equal reports whether two trees are the same, positions aside.
func Equal(a, b Expr) bool {
	switch a := a.(type) {
	case *Name:
		b, ok := b.(*Name)
		return ok && a.Name == b.Name
	case *Number:
		b, ok := b.(*Number)
		return ok && a.Integer == b.Integer &&
			(a.Value == b.Value || math.IsNaN(a.Value) && math.IsNaN(b.Value))
	case *String:
		b, ok := b.(*String)
		return ok && a.Value == b.Value
	case *Constant:
		b, ok := b.(*Constant)
		return ok && a.Word == b.Word
	case *Call:
		b, ok := b.(*Call)
		return ok && Equal(a.Fn, b.Fn) && slices.EqualFunc(a.Args, b.Args, equalArg)
	case *Function:
		b, ok := b.(*Function)
		return ok && slices.EqualFunc(a.Params, b.Params, equalArg) && Equal(a.Body, b.Body)
	}
	return b == nil
}

func equalArg(a, b Arg) bool { return a.Name == b.Name && Equal(a.Value, b.Value) }
