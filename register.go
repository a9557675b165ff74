package tsl

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Register makes a Go function a builtin of this interpreter. It may take a
// context.Context first, be variadic, and return one value, an error, or both.
// Arguments are converted as by Value.Decode, and the result as by Set; a
// pointer parameter may be left out. params name the parameters, which
// otherwise are x1, x2 and so on. A panic in fn is an error of the script.
func (in *Interpreter) Register(name string, fn any, params ...string) error {
	f, err := inspect(fn, params)
	if name == "" {
		err = fmt.Errorf("a function needs a name")
	}
	if err != nil {
		return &Error{Message: fmt.Sprintf("cannot register %q: %v", name, err)}
	}
	return in.do(context.Background(), func() {
		in.thread.Define(&eval.Builtin{
			Name:   name,
			Params: strings.Join(f.params, ", "),
			Doc:    "A function of the host program.",
			Fn:     func(c *eval.Call) value.Value { return f.call(in, c) },
		})
	})
}

// A hostFunction is a registered Go function.
type hostFunction struct {
	fn           reflect.Value
	takesContext bool
	inputs       []reflect.Type // after the context
	params       []string       // one for each input
	failsLast    bool
}

func inspect(fn any, params []string) (*hostFunction, error) {
	f := &hostFunction{fn: reflect.ValueOf(fn), params: slices.Clone(params)}
	if f.fn.Kind() != reflect.Func || f.fn.IsNil() {
		return nil, fmt.Errorf("a function is needed, not %T", fn)
	}
	t := f.fn.Type()
	f.inputs = slices.Collect(t.Ins())
	f.takesContext = len(f.inputs) > 0 && f.inputs[0] == reflect.TypeFor[context.Context]()
	if f.takesContext {
		f.inputs = f.inputs[1:]
	}
	f.failsLast = t.NumOut() > 0 && t.Out(t.NumOut()-1) == reflect.TypeFor[error]()
	if t.NumOut() > 2 || t.NumOut() == 2 && !f.failsLast {
		return nil, fmt.Errorf("it may return one value and an error; put several values in a struct")
	}
	if len(params) == 0 {
		f.params = value.Map(value.Numbered(len(f.inputs)), func(k string) string { return "x" + k })
	}
	if t.IsVariadic() && len(f.params) >= len(f.inputs)-1 && len(f.params) <= len(f.inputs) {
		f.params = append(f.params[:len(f.inputs)-1], "...")
	}
	if len(f.params) != len(f.inputs) {
		return nil, fmt.Errorf("it has %d parameters, and %d names were given", len(f.inputs), len(params))
	}
	for i, param := range f.params {
		if isDots := t.IsVariadic() && i == len(f.params)-1; !isDots &&
			(param == "..." || !ast.IsSyntacticName(param) || slices.Index(f.params, param) != i) {
			return nil, fmt.Errorf("%q cannot name a parameter: each needs a plain name of its own", param)
		}
	}
	return f, nil
}

func (f *hostFunction) call(in *Interpreter, c *eval.Call) value.Value {
	var args []reflect.Value
	if f.takesContext {
		args = append(args, reflect.ValueOf(c.Context()))
	}
	add := func(v value.Value, t reflect.Type, name string) {
		args = append(args, reflect.New(t).Elem())
		in.converter().Decode(v, args[len(args)-1], name)
	}
	for i, t := range f.inputs {
		switch param := f.params[i]; {
		case param == "...":
			for k, d := range c.EachDot() {
				if d.Name != "" {
					panic(value.Errorf("unused argument %q; it takes %s", d.Name, strings.Join(f.params, ", ")))
				}
				add(d.Value(), t.Elem(), fmt.Sprintf("..%d", k+1))
			}
		case !c.Has(param) && t.Kind() == reflect.Pointer:
			add(value.Null, t, param)
		default:
			add(c.Arg(param), t, param)
		}
	}
	results := value.Must(f.invoke(args))
	if len(results) == 0 {
		return nil
	}
	return in.converter().Encode(results[0])
}

func (f *hostFunction) invoke(args []reflect.Value) (results []reflect.Value, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the host's function panicked: %v", p)
		}
	}()
	results = f.fn.Call(args)
	if last := len(results) - 1; f.failsLast {
		err, _ = results[last].Interface().(error)
		results = results[:last]
	}
	return results, err
}
