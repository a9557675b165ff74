package regress

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func genericBuiltins() []*eval.Builtin {
	generic := func(name, params, doc string, fn func(*eval.Call) value.Value) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  params,
			Generic: true,
			Fn:      fn,
			Doc:     doc,
			Example: exampleFit + "head(" + name + "(fit))",
		}
	}
	synonym := func(name, of string) *eval.Builtin {
		b := generic(name, "object, ...", "Is another name for `"+of+"`.", func(c *eval.Call) value.Value {
			return c.ApplyWithDots(c.Builtin(of), c.Arg("object"))
		})
		b.Generic = false
		return b
	}
	return []*eval.Builtin{
		generic("coef", "object, complete = TRUE", "Gives the coefficients of a fit. "+
			"An aliased one is `NA`, or left out if `complete` is `FALSE`.", coef),
		generic("residuals", "object", "Gives the residuals of a fit.", byRow("residuals")),
		generic("fitted", "object", "Gives the fitted values of a fit.", byRow("fitted.values", "fitted")),
		generic("weights", "object", "Gives the weights of a fit, or `NULL`.", byRow("weights")),
		synonym("coefficients", "coef"), synonym("resid", "residuals"), synonym("fitted.values", "fitted"),
		generic("vcov", "object", "Gives the covariance matrix of the coefficients.", required("vcov")),
		generic("confint", "object, parm, level = 0.95",
			"Gives confidence intervals for the coefficients `parm`, by name or position.",
			func(c *eval.Call) value.Value { return confint(c, fit.Normal) }),
		generic("predict", "object, ...", "Predicts from a fit; see `predict.lm`.",
			func(c *eval.Call) value.Value {
				refuseKnown(c, "a fit that predicts")
				panic(value.Errorf("cannot predict from %s; give a fitted model",
					value.Describe(c.Arg("object"))))
			}),
		generic("nobs", "object", "Counts the observations that a fit used.", required("nobs")),
		generic("df.residual", "object", "Gives the residual degrees of freedom.",
			func(c *eval.Call) value.Value { return field(c, "df.residual") }),
		generic("deviance", "object", "Gives the residual sum of squares.", func(c *eval.Call) value.Value {
			return field(c, "deviance")
		}),
		generic("sigma", "object", "Gives the residual standard error.", sigma),
	}
}

// field returns the first of the named fields that the argument object has, or Null.
func field(c *eval.Call, names ...string) value.Value {
	object := c.Arg("object")
	if object != value.Null && object.Kind() != value.KindList {
		panic(c.Refuse("object", "a fitted model"))
	}
	for _, name := range names {
		if v := value.Dollar(object, name); v != value.Null {
			return v
		}
	}
	return value.Null
}

func required(name string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		v := value.Get(c.Arg("object"), name)
		if v == value.Null {
			refuseKnown(c, "a fit that has "+name)
			panic(value.Errorf("%s has no %s; give a fitted model, such as a result of lm()",
				value.Describe(c.Arg("object")), name))
		}
		return v
	}
}

// refuseKnown fails if the argument object is a result of one of tsl's classes, and says what applies to it.
func refuseKnown(c *eval.Call, want string) {
	if fit.Known(c.Arg("object")) {
		panic(fit.Refusal(args.Arg{Call: c, Name: "object"}, want))
	}
}

func byRow(names ...string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		v := field(c, names...)
		if v == value.Null && names[0] != "weights" {
			refuseKnown(c, "a fit that has "+names[0])
		}
		return padded(c, v, c.Arg("object"))
	}
}

// padded puts NA in the rows that a fit with na.exclude has dropped.
func padded(h value.Host, x, model value.Value) value.Value {
	omitted := value.Get(model, "na.action")
	if x == value.Null || !value.Inherits(omitted, "exclude") {
		return x
	}
	rows, _ := value.Shape(x)
	names := value.Names(x)
	if value.IsMatrix(x) {
		names = value.DimNames(x, 0)
	}
	dropped := value.AsInts(h, omitted)
	droppedNames := value.Names(omitted)
	positions := make([]int, rows+len(dropped))
	labels := make([]string, rows+len(dropped))
	for i, k := 0, 0; i < len(positions); i++ {
		if k < len(dropped) && int(dropped[k]) == i+1 {
			positions[i], labels[i] = -1, droppedNames[k]
			k++
		} else if positions[i] = i - k; i-k < len(names) {
			labels[i] = names[i-k]
		}
	}
	out := value.Header(value.TakeRows(h, x, positions).(value.Vector))
	if names != nil && value.IsMatrix(x) {
		value.SetDimNames(out, labels, value.ColNames(x))
	} else if names != nil {
		value.SetNames(out, labels)
	}
	return out
}

func coef(c *eval.Call) value.Value {
	coefs := field(c, "coefficients")
	if coefs == value.Null && fit.Known(c.Arg("object")) {
		f := fit.As[fit.Fit](args.Arg{Call: c, Name: "object"}, "a fit")
		return fit.PerBlock(f.Blocks(), fit.Block.Coef)
	}
	if b, ok := coefs.(*value.Double); ok && !c.Bool("complete") {
		return value.Take(b, known(b.Data))
	}
	return coefs
}

// known lists the positions of the numbers that are not NA.
func known(xs []float64) []int {
	return slices.DeleteFunc(value.Span(0, len(xs)), func(i int) bool { return math.IsNaN(xs[i]) })
}

func sigma(c *eval.Call) value.Value {
	object := c.Arg("object")
	if value.Get(object, "deviance") == value.Null && c.Method("deviance", object) == nil {
		refuseKnown(c, "a fit by least squares")
	}
	df := scalar(c, c.Invoke("nobs", object), "nobs") -
		float64(len(known(value.AsFloats(c, c.Invoke("coef", object)))))
	return value.Num(math.Sqrt(scalar(c, c.Invoke("deviance", object), "deviance") / df))
}
