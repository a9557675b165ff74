package rdata

import (
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// call makes a syntax tree of the cells of a call.
func (r *reader) call(cells []value.Field, attrs []value.Attr) value.Value {
	if r.skipping > 0 {
		return value.Null
	}
	call := &ast.Call{Fn: r.expr(cells[0].Value)}
	if call.Fn == nil {
		r.damaged("a call has no function")
	}
	var e ast.Expr = call
	if call.Callee() == "function" && len(cells) >= 3 {
		params, _ := cells[1].Value.(pairs)
		body := r.expr(cells[2].Value)
		if body == nil {
			r.damaged("a function has no body")
		}
		e = &ast.Function{Params: r.args(params.fields), Body: body}
	} else {
		call.Args = r.args(cells[1:])
	}
	v := value.WithAttrs(&value.Language{Expr: e}, attrs)
	r.checkLabels(v)
	return v
}

func (r *reader) args(cells []value.Field) []ast.Arg {
	return value.Map(cells, func(f value.Field) ast.Arg {
		return ast.Arg{Name: f.Name, Value: r.expr(f.Value)}
	})
}

// expr gives nil for an empty argument. A value that R has put into a call
// becomes the expression that builds it.
func (r *reader) expr(v value.Value) ast.Expr {
	switch v := v.(type) {
	case omitted:
		return &ast.Name{Name: "<" + v.what + ">"}
	case *value.Language:
		if name, ok := v.Expr.(*ast.Name); ok && name.Name == "" {
			return nil
		}
	case *value.Double:
		if v.Len() == 1 && v.Attrs() == nil && v.Data[0] < 0 {
			return &ast.Number{Value: v.Data[0]}
		}
	}
	return value.ToExpr(r, r.data(v, "a part of a call"))
}

func (w *writer) language(v *value.Language) {
	attrs := v.Attrs()
	if value.Inherits(v, "formula") {
		attrs = append(attrs[:len(attrs):len(attrs)], value.F(".Environment", globalEnvironment{value.Null}))
	}
	w.expr(v.Expr, attrs)
}

// globalEnvironment is the scope that a formula gets in R.
type globalEnvironment struct{ value.Value }

func (w *writer) expr(e ast.Expr, attrs []value.Attr) {
	w.enter()
	defer func() { w.depth-- }()
	switch e := e.(type) {
	case nil:
		w.ints(typeMissing)
	case *ast.Name:
		w.symbol(e.Name)
	case *ast.Call:
		w.ints(typeCall | attrFlags(attrs))
		w.attrs(attrs)
		w.expr(e.Fn, nil)
		w.args(e.Args)
	case *ast.Function:
		w.ints(typeCall)
		w.symbol("function")
		w.ints(typePair)
		w.args(e.Params)
		w.args([]ast.Arg{{Value: e.Body}, {Value: &ast.Constant{Word: ast.Null}}})
	default:
		w.item(value.FromExpr(e))
	}
}

func (w *writer) args(args []ast.Arg) {
	for _, arg := range args {
		w.cell(arg.Name)
		w.expr(arg.Value, nil)
	}
	w.ints(typeNull)
}

// function writes a closure whose scope is the global one.
func (w *writer) function(f value.Function) {
	def := f.Definition()
	if def.Body == nil {
		def = &ast.Function{
			Params: def.Params,
			Body:   ast.NewCall("stop", &ast.String{Value: "this was a builtin of tsl"}),
		}
	}
	w.hasFunction = true
	w.ints(typeClosure|flagTag, typeGlobalEnv)
	w.args(def.Params)
	w.expr(def.Body, nil)
}
