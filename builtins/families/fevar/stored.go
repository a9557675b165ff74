package fevar

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

const (
	fitClass      = "feVAR"
	equationClass = "equation.feVAR"
	aFit          = "a fit from feVAR()"
)

// textsOrNull is Null for no text, so that the field stays in its list.
func textsOrNull(texts []string) value.Value {
	if len(texts) == 0 {
		return value.Null
	}
	return value.New(texts)
}

// store makes the result. What only the methods need is in its attribute state.
func store(c *eval.Call, m *fevar.Model, in *input, o fevar.Options) value.Value {
	names, unit := in.names[:m.M], textsOrNull([]string{in.unit}[:min(len(m.Units)-1, 1)])
	call := value.Record(
		value.F("var.names", value.New(names)), value.F("unit", unit), value.F("time", value.Str(in.time)),
		value.F("exogenous", textsOrNull(in.names[m.M:])), value.F("trend", value.Str(string(m.Trend))),
		value.F("box.cox", results.ByRows(value.Map(m.Vars, func(x fevar.Variable) []float64 { return []float64{x.Offset, x.Lambda} }), in.names, []string{"offset", "lambda"})),
		value.F("ndiff", value.New(value.Map(m.Vars, func(x fevar.Variable) float64 { return float64(x.Diff) })).Named(in.names...)),
		value.F("bias", value.Str(string(m.Bias))),
	)
	intercepts := results.Vector(slices.Concat(value.Map(value.Span(0, m.M), m.Intercepts)...))
	if len(m.Units) > 1 {
		value.SetMatrix(intercepts, len(m.Units), m.M, m.Units, names)
	} else {
		value.SetNames(intercepts, names)
	}
	b, scores, em := m.B(), value.Null, value.Null
	if m.Scores != nil {
		scores = value.New(m.Scores).Named(value.Numbered(len(m.Scores))...)
	}
	imputed := value.Make[value.Bool](c, len(m.Time)*m.M)
	if m.EM != nil {
		em = value.Record(value.F("iterations", value.Int(len(m.EM.LogLik))), value.F("converged", value.Flag(m.EM.Converged)), value.F("loglik", value.New(m.EM.LogLik)))
		imputed = value.Flags(slices.Concat(m.EM.Imputed...)...)
	}
	value.SetMatrix(imputed, len(m.Time), m.M, nil, names)
	state := value.Record(
		value.F("start", value.Ints(m.Start...)), value.F("z", value.New(value.Map(m.Z, func(z []float64) value.Value { return value.New(z) }))),
		value.F("levels", value.New(value.Map(m.Vars, func(x fevar.Variable) value.Value { return textsOrNull(x.Levels) }))),
		value.F("step", value.Num(m.Step.Size)), value.F("months", value.Flags(m.Step.Months, m.Step.MonthEnds)),
		value.F("loglik", value.Num(m.LogLik)), value.F("criterion", value.Str(string(o.Criterion))), value.F("restricted", value.Flag(o.Restrict)),
	)
	return value.Record(
		value.F("equations", listOf(names, func(y int) value.Value { return storeEquation(m, &m.Equations[y], in.unit) })),
		value.F("call", call),
		value.F("intercepts", intercepts),
		value.F("Beta", listOf(value.Numbered(len(b)), func(j int) value.Value { return results.ByRows(b[j], names, names) })),
		value.F("Sigma", results.ByRows(m.Sigma, names, names)),
		value.F("data.orig", in.layOut(c, m.Panel, value.Map(m.Vars, func(x fevar.Variable) []float64 { return x.Values }))),
		value.F("data.used", in.layOut(c, m.Panel, m.W, value.F(trendColumn, trendOf(m)))),
		value.F("companion", results.ByRows(m.Companion(), nil, nil)),
		value.F("eigen.module", value.New(m.Roots)),
		value.F("nlags", value.Int(m.Lags())),
		value.F("ic", scores), value.F("em", em), value.F("imputed", imputed),
	).Classed(fitClass).With("state", state)
}

// trendOf is the column of the trend, or nil if no equation can have one.
func trendOf(m *fevar.Model) value.Value {
	if m.Trend == fevar.NoTrend || !slices.ContainsFunc(m.Vars[:m.M], func(x fevar.Variable) bool { return x.Diff == 0 }) {
		return nil
	}
	trend := make([]float64, 0, len(m.Time))
	for u := range m.Units {
		for steps := range m.Periods(u) {
			trend = append(trend, float64(steps))
		}
	}
	return value.New(trend)
}

// coefficientNames are those that lm would give.
func coefficientNames(m *fevar.Model, e *fevar.Equation, unit string) []string {
	var names []string
	unit, trend, within := ast.QuoteName(unit), ast.QuoteName(trendColumn), ""
	if len(m.Units) > 1 {
		within = ", " + unit
	}
	if e.Effects == fevar.Intercept {
		names = append(names, "(Intercept)")
	} else {
		names = value.Map(m.Units[:len(e.Constants)], func(name string) string { return unit + name })
	}
	for _, t := range e.Terms {
		switch {
		case t.Var == fevar.TrendVar:
			names = append(names, trend)
		case t.Lag > 0:
			names = append(names, fmt.Sprintf("LAG(%s, %d%s)", ast.QuoteName(m.Vars[t.Var].Name), t.Lag, within))
		case m.Vars[t.Var].Levels != nil:
			names = append(names, ast.QuoteName(m.Vars[t.Var].Name)+m.Vars[t.Var].Levels[t.Level])
		default:
			names = append(names, ast.QuoteName(m.Vars[t.Var].Name))
		}
	}
	for u := range e.Trends {
		names = append(names, names[u]+":"+trend)
	}
	return names
}

func storeEquation(m *fevar.Model, e *fevar.Equation, unit string) value.Value {
	fitted := make([]float64, len(e.Rows))
	for i, r := range e.Rows {
		fitted[i] = m.W[e.Var][r] - e.Residuals[i]
	}
	var terms []int
	for _, t := range e.Terms {
		terms = append(terms, t.Var, t.Lag, t.Level)
	}
	u := e.Unscaled
	state := value.Record(
		value.F("effects", value.Int(int(e.Effects))), value.F("units", value.Int(len(m.Units))),
		value.F("terms", value.Ints(terms...)), value.F("rows", value.Ints(e.Rows...)), value.F("tss", value.Num(e.TSS)),
		value.F("slopes", value.New(slices.Concat(u.Slopes...))), value.F("loadings", value.New(slices.Concat(u.Loadings...))),
		value.F("diagonal", value.New(u.Diagonal)), value.F("mixed", value.New(u.Mixed)),
	)
	return value.Record(
		value.F("response", value.Str(m.Vars[e.Var].Name)),
		value.F("coefficients", value.New(e.Coefficients()).Named(coefficientNames(m, e, unit)...)),
		value.F("residuals", value.New(e.Residuals)), value.F("fitted.values", value.New(fitted)),
		value.F("nobs", value.Int(len(e.Rows))), value.F("df.residual", value.Int(e.DF())), value.F("deviance", value.Num(e.RSS)),
	).Classed(equationClass).With("state", state)
}

// open starts to read a result of some class, and its attribute state.
func open(h value.Host, v value.Value, class, what string) (fields, state results.Reader) {
	if !value.Inherits(v, class) {
		panic(value.Errorf("%s is needed here, not %s", what, value.Describe(v)))
	}
	return results.Read(h, v, what), results.Read(h, value.GetAttr(v, "state"), what)
}

// chunks cuts xs into so many equal parts.
func chunks[T any](xs []T, parts int) [][]T {
	return value.Map(value.Span(0, parts), func(i int) []T { return xs[i*len(xs)/parts : (i+1)*len(xs)/parts] })
}

// equation is a stored one, read back.
type equation struct {
	fevar.Equation
	response string
	names    []string
}

func readEquation(h value.Host, v value.Value) *equation {
	r, state := open(h, v, equationClass, "an equation of "+aFit)
	b := r.Floats("coefficients", results.AnyLength)
	e := &equation{response: r.String("response"), names: value.Names(r.Get("coefficients"))}
	e.Effects, e.Residuals, e.RSS, e.TSS = fevar.Effects(state.Int("effects")), r.Floats("residuals", results.AnyLength), r.Float("deviance"), state.Float("tss")
	constants, trends := e.Effects.Counts(state.Int("units"))
	k := len(b) - constants - trends
	if constants < 0 || k < 0 || len(e.names) != len(b) || len(e.Residuals) <= len(b) {
		panic(r.Damaged("coefficients"))
	}
	e.Constants, e.Slopes, e.Trends, e.Rows = b[:constants], b[constants:][:k], b[constants+k:], state.Ints("rows", len(e.Residuals))
	e.Terms = value.Map(chunks(state.Ints("terms", 3*k), k), func(t []int) fevar.Term { return fevar.Term{Var: t[0], Lag: t[1], Level: t[2]} })
	e.Unscaled = fevar.Unscaled{
		Slopes: chunks(state.Floats("slopes", k*k), k), Loadings: chunks(state.Floats("loadings", k*(constants+trends)), k),
		Diagonal: state.Floats("diagonal", constants+trends), Mixed: state.Floats("mixed", trends),
	}
	return e
}

// model is a stored one, read back.
type model struct {
	*fevar.Model
	fields, state results.Reader
	names         []string // of the endogenous variables
	unit, time    string   // unit is empty if there is one only
	equations     []*equation
}

func readModel(h value.Host, v value.Value) *model {
	r, state := open(h, v, fitClass, aFit)
	call, orig, used := r.Part("call"), r.Part("data.orig"), r.Part("data.used")
	m := &model{fields: r, state: state, names: call.Strings("var.names"), time: call.String("time")}
	p := &fevar.Panel{Units: []string{""}, M: len(m.names), Time: orig.Floats(m.time, results.AnyLength)}
	if call.Has("unit") {
		m.unit = call.String("unit")
		p.Units = value.Levels(orig.Get(m.unit))
	}
	n, all, months := len(p.Time), m.names, state.Floats("months", 2)
	if call.Get("exogenous") != value.Null {
		all = slices.Concat(all, call.Strings("exogenous"))
	}
	p.Start, p.Step = state.Ints("start", len(p.Units)+1), fevar.Step{Size: state.Float("step"), Months: months[0] == 1, MonthEnds: months[1] == 1}
	boxCox, diffs, z, levels := call.Floats("box.cox", 2*len(all)), call.Ints("ndiff", len(all)), state.List("z"), state.List("levels")
	if z.Len() != len(all) || levels.Len() != len(all) || !value.IsFrame(r.Get("data.orig")) || value.FrameRows(r.Get("data.orig")) != n || m.unit != "" && orig.Get(m.unit).Len() != n {
		panic(r.Damaged("data.orig"))
	}
	for i, name := range all {
		x := fevar.Variable{Name: name, Values: value.AsFloats(h, z.Data[i]), BoxCox: true, Offset: boxCox[i], Lambda: boxCox[len(all)+i], Diff: diffs[i]}
		p.Z, p.W = append(p.Z, x.Values), append(p.W, x.Values)
		if levels.Data[i] != value.Null {
			x.Levels = value.AsStrings(h, levels.Data[i])
		} else {
			x.Values, p.W[i] = orig.Floats(name, n), used.Floats(name, n)
		}
		p.Vars = append(p.Vars, x)
	}
	m.Model = &fevar.Model{Panel: p, Trend: fevar.Trend(call.String("trend")), Bias: fevar.Bias(call.String("bias")),
		Sigma: chunks(r.Floats("Sigma", p.M*p.M), p.M), LogLik: state.Float("loglik"), Roots: r.Floats("eigen.module", results.AnyLength)}
	for y, item := range r.List("equations").Data {
		e := readEquation(h, item)
		e.Var = y
		m.equations, m.Equations = append(m.equations, e), append(m.Equations, e.Equation)
	}
	if r.Has("em") {
		em := r.Part("em")
		m.EM = &fevar.EM{LogLik: em.Floats("loglik", results.AnyLength), Converged: em.Float("converged") == 1,
			Imputed: chunks(value.Map(r.Floats("imputed", n*p.M), func(x float64) bool { return x == 1 }), p.M)}
	}
	if m.Check() != nil || len(m.Roots) == 0 || math.IsNaN(m.Roots[0]) {
		panic(r.Damaged("equations"))
	}
	return m
}

// modelArg reads the argument model.
func modelArg(c *eval.Call) *model {
	if !value.Inherits(c.Arg("model"), fitClass) {
		panic(c.Refuse("model", aFit))
	}
	return readModel(c, c.Arg("model"))
}

// keys gives the columns of unit and time of data.orig.
func (m *model) keys() []value.Field {
	data := m.fields.Get("data.orig")
	keys := []value.Field{value.F(m.unit, value.Get(data, m.unit)), value.F(m.time, value.Get(data, m.time))}
	if m.unit == "" {
		return keys[1:]
	}
	return keys
}

// frame is the keys beside a column for each endogenous variable.
func (m *model) frame(of func(y int) []float64) *value.List {
	fields := m.keys()
	for y, name := range m.names {
		fields = append(fields, value.F(name, results.Vector(of(y))))
	}
	return value.FrameOf(fields...)
}

// listOf makes a list with an item for each name.
func listOf(names []string, item func(i int) value.Value) *value.List {
	return value.New(value.Map(value.Span(0, len(names)), item)).Named(names...)
}
