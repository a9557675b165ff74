package diagnostics

import (
	"slices"
	"strconv"

	fits "github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// subject is a fit under test.
type subject struct {
	*diagnose.Regression
	name    string // as it was written
	fitted  []float64
	design  [][]float64 // in levels, without aliased columns
	names   []string    // of those columns
	ownLags bool        // whether lags of y are known to be among them
	// times gives the time of each observation, and terms the coefficients of the fit's form with their columns.
	times func() value.Value
	terms func() ([]string, [][]float64)
}

func fitArg(c *eval.Call) *subject {
	fit := c.Arg("fit")
	if _, isList := fit.(*value.List); !isList || !value.Inherits(fit, "ardl") && !value.Inherits(fit, "lm") {
		panic(c.Refuse("fit", "a fit from ardl() or lm()"))
	}
	s := subjectOf(c, fit)
	s.name = c.Text("fit")
	return s
}

func subjectOf(c *eval.Call, fit value.Value) *subject {
	if !value.Inherits(fit, "ardl") {
		return linearSubject(c, fit)
	}
	m, form := fits.Model(c, fit), ardl.Form(results.Read(c, fit, "a fit from ardl()").String("form"))
	s := &subject{fitted: m.Fitted(form), design: value.Must(m.Design(ardl.Levels)), names: m.Names, ownLags: m.Order(0) > 0}
	s.Regression = value.Must(diagnose.New(c.Context(), s.design, m.Response(ardl.Levels)))
	s.times = func() value.Value { return value.TakeRows(c, fits.Times(c, fit, m), m.Sample) }
	s.terms = func() ([]string, [][]float64) {
		return value.Must(m.InForm(c.Context(), form, nil)).Names, value.Must(m.Design(form))
	}
	return s
}

func linearSubject(c *eval.Call, fit value.Value) *subject {
	r := regress.Refit(c.Thread, fit)
	if r.Frame.Weights != nil {
		panic(value.Errorf("fit has weights, which these tests do not take; multiply the response and each regressor by the root of the weight, and fit again"))
	}
	s := &subject{fitted: r.Fitted}
	for _, j := range r.Kept {
		s.names, s.design = append(s.names, r.Design.Names[j]), append(s.design, r.Design.Columns[j])
	}
	s.Regression = value.Must(diagnose.New(c.Context(), s.design, r.Y))
	s.times = func() value.Value { return value.Ints(dataRows(c, fit, r)...) }
	s.terms = func() ([]string, [][]float64) { return s.names, s.design }
	return s
}

// dataRows returns the row of the data, from 1, behind each observation of an
// lm. With a subset only the row names tell; if they are not numbers, the
// observations count from 1.
func dataRows(h value.Host, fit value.Value, r *regress.Regression) []int {
	if code, ok := value.Get(fit, "call").(*value.Language); ok {
		if call, ok := code.Expr.(*ast.Call); ok && slices.ContainsFunc(call.Args, func(a ast.Arg) bool { return a.Name == "subset" }) {
			rows := make([]int, len(r.Y))
			for i, name := range r.Frame.RowNames() {
				var err error
				if rows[i], err = strconv.Atoi(name); err != nil {
					return value.Span(1, len(rows)+1)
				}
			}
			return rows
		}
	}
	omitted := slices.Sorted(slices.Values(value.AsFloats(h, value.Get(fit, "na.action"))))
	return slices.DeleteFunc(value.Span(1, len(r.Y)+len(omitted)+1), func(row int) bool {
		_, found := slices.BinarySearch(omitted, float64(row))
		return found
	})[:len(r.Y)]
}
