package qardl

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

type fitArg struct {
	Fit *result `arg:"object"`
}

type typeArgs struct {
	fitArg
	Type qardl.Family `arg:"type = 'all'" of:"all beta phi gamma gamma_sum"`
}

// perFamily gives a part of the family that is asked for, or a list of that of the first three.
func (a typeArgs) perFamily(part func(qardl.Family) value.Value) value.Value {
	if a.Type != "all" {
		return part(a.Type)
	}
	return value.New(value.Map(families[:3], part)).Named(results.Texts(families[:3])...)
}

func coef(_ *eval.Call, a typeArgs) value.Value {
	return a.perFamily(func(family qardl.Family) value.Value { return record.Encode(a.Fit.of(family).Value) })
}

type vcovArgs struct {
	typeArgs
	Joint bool `arg:"joint = FALSE"`
}

func vcov(_ *eval.Call, a vcovArgs) value.Value {
	return a.perFamily(func(family qardl.Family) value.Value {
		if a.Joint {
			return a.Fit.Joint.Values[slices.Index(families, family)].Value()
		}
		return record.Encode(a.Fit.of(family).Cov)
	})
}

type confintArgs struct {
	fitArg
	Families familyList `arg:"parm = c('beta', 'phi', 'gamma')"`
	Level    float64    `arg:"level = 0.95" is:"level"`
}

func confint(c *eval.Call, a confintArgs) value.Value {
	blocks := value.Map(a.Families, func(family qardl.Family) fit.Block {
		e := a.Fit.of(family)
		b := fit.Independent(jointLabels(a.Fit.rowNames(family), a.Fit.Tau),
			e.Value.Data, e.SE.Data, fit.Normal)
		b.Equation = string(family)
		return b
	})
	return fit.PerBlock(blocks, func(b fit.Block) value.Value { return b.Intervals(c, a.Level) })
}

// byRow joins a field of the regressions at the quantiles in these positions, or with nil at all.
func (f *result) byRow(c *eval.Call, field string, at []int) value.Value {
	if at == nil {
		at = value.Span(0, len(f.Tau))
	}
	columns := value.Map(at, func(i int) []float64 {
		column := record.Field[[]float64](c, value.Get(f.Regressions.Data[i], field), f.Origin(), "qr_fits")
		if len(column) != f.N {
			panic(record.Damaged(f.Origin(), "qr_fits"))
		}
		return column
	})
	return record.ByColumns(columns, nil, numeric.Pick(quantile.Heads(f.Tau), at)).Value()
}

type predictArgs struct {
	fitArg
	Newdata args.Arg   `arg:"newdata = NULL"`
	Tau     *[]float64 `arg:"tau = NULL"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	f := a.Fit
	at := value.Map(args.Or(a.Tau, f.Tau), func(tau float64) int {
		i := slices.IndexFunc(f.Tau, func(t float64) bool {
			return numeric.Round(t, 8) == numeric.Round(tau, 8)
		})
		if i < 0 {
			panic(value.Errorf("tau = %s was not fitted; the fit has %s",
				results.Exact(tau), strings.Join(value.Map(f.Tau, results.Exact), ", ")))
		}
		return i
	})
	if len(at) == 0 {
		panic(c.Refuse("tau", "one or more of the fitted quantiles"))
	}
	if !a.Newdata.Given() {
		return f.byRow(c, "fitted.values", at)
	}
	d := f.newData(c, f.Sorted(c, sample.ReadNewdata(a.Newdata)))
	c.Reserve(len(d.Y), 16*len(at))
	columns := value.Must(f.orders().Predict(d, numeric.Pick(f.Raw.Columns(), at)))
	return record.ByColumns(columns, nil, numeric.Pick(quantile.Heads(f.Tau), at)).Value()
}

// newData evaluates the formula on other periods. A series must come from them, never from the workspace.
func (f *result) newData(c *eval.Call, data *value.List) qardl.Data {
	model := ast.AsCall(f.Terms.Expr, "~")
	if model == nil || len(model.Args) != 2 {
		panic(record.Damaged(f.Origin(), "terms"))
	}
	terms := formula.WithConstants(c.Thread, f.Terms)
	old := formula.Data(c.Thread, f.Data)
	for _, name := range formula.Names(model) {
		outer := c.Lookup(name, terms.Scope)
		isSeries := outer == nil || outer.Len() >= f.N || old != nil && value.Get(old, name) != value.Null
		if isSeries && value.Get(data, name) == value.Null {
			panic(value.Errorf("newdata has no variable %q; it needs the response and every covariate", name))
		}
	}
	left, _ := formula.Sides(model)
	d := covariates(c, formula.NewRows(c.Thread, f.Terms, value.Null, data, formula.NAPass))
	d.Y = formula.Numbers(c, ast.Deparse(left), formula.Variable(c.Thread, left, data, terms.Scope))
	return d
}
