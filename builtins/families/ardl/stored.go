package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

const (
	fitClass = "ardl"
	aFit     = "a fit from ardl()"
)

var criteria = []ardl.Criterion{ardl.AIC, ardl.AICc, ardl.BIC, ardl.HQ}

// store turns a model into the list that users see. Its field model holds what
// Model needs, and shares the memory of the data. origin is added to the list,
// and more to that field.
func store(c *eval.Call, m *ardl.Model, form ardl.Form, origin, more []value.Field) *value.List {
	variables := append([]ardl.Series{m.Data.Y}, m.Data.X...)
	names := sample.Names(variables)
	orders, removed := make([]int, len(names)), make([]value.Value, len(names))
	for v := range names {
		orders[v], removed[v] = m.Order(v), value.Ints(m.Omitted(v)...)
	}
	model := append([]value.Field{
		value.F("series", seriesList(variables)),
		value.F("exog", seriesList(m.Data.Exog)),
		value.F("removed", value.New(removed).Named(names...)),
		value.F("vcov", value.Str(string(m.Covariance.Kind))),
		value.F("hac_lags", value.Int(hacLags(m))),
	}, more...)
	top, candidates := value.Null, 1.0
	if s := m.Search; s != nil {
		top, candidates = topFrame(s, names), s.Candidates
		model = append(model, value.F("criterion", value.Str(string(s.Criterion))))
	}
	return value.Record(slices.Concat(estimates(c, m, form), []value.Field{
		value.F("lags", value.Ints(orders...).Named(names...)),
		value.F("n", value.Int(m.N())),
		value.F("sample", value.Positions(m.Sample)),
		value.F("gaps", value.Int(m.Gaps)),
		value.F("numcombs", value.Num(candidates)),
		value.F("top", top),
		value.F("model", value.Record(model...)),
	}, origin)...).Classed(fitClass)
}

// estimates are the fields that depend on the form or the case.
func estimates(c *eval.Call, m *ardl.Model, form ardl.Form) []value.Field {
	e := value.Must(m.InForm(c.Context(), form, nil))
	return []value.Field{
		value.F("coefficients", value.Nums(e.Coef...).Named(e.Names...)),
		value.F("residuals", value.Nums(m.Residuals...)),
		value.F("fitted.values", value.Nums(m.Fitted(form)...)),
		value.F("form", value.Str(string(form))),
		value.F("case", value.Int(int(m.Case))),
		value.F("df.residual", value.Int(m.DF)),
		value.F("rss", value.Num(m.RSS)),
		value.F("sigma", value.Num(m.Sigma())),
		value.F("ic", value.Nums(value.Map(criteria, m.IC)...).Named(results.Texts(criteria)...)),
	}
}

// restate returns fit with the estimates of m, which has the same lags and sample.
func restate(c *eval.Call, fit value.Value, m *ardl.Model, form ardl.Form) value.Value {
	list := fit.(*value.List)
	items := slices.Clone(list.Data)
	for _, field := range estimates(c, m, form) {
		if i := slices.Index(value.Names(list), field.Name); i >= 0 {
			items[i] = field.Value
		}
	}
	return value.New(items).Like(list)
}

func hacLags(m *ardl.Model) int {
	if m.Covariance.Lags == ardl.AutoLags {
		return ardl.HACLags(m.N())
	}
	return m.Covariance.Lags
}

func seriesList(all []ardl.Series) *value.List {
	return value.Record(value.Map(all, func(s ardl.Series) value.Field { return value.F(s.Name, value.Nums(s.Values...)) })...)
}

func topFrame(s *ardl.Search, names []string) value.Value {
	var columns []value.Value
	for v := range names {
		columns = append(columns, value.Ints(value.Map(s.Top, func(c ardl.Candidate) int { return c.Orders[v] })...))
	}
	columns = append(columns, value.Nums(value.Map(s.Top, func(c ardl.Candidate) float64 { return c.Value })...))
	// A variable that is itself called value gives way to the criterion.
	heads := value.MakeUnique(append([]string{"value"}, names...), ".")
	return value.Frame(append(heads[1:], heads[0]), columns)
}

// Model turns a fit back into the estimator's model, by one QR on the stored
// series with the stored lags and sample. The fit may come from a file. The
// form in which it is shown stays in its field form.
func Model(c *eval.Call, fit value.Value) *ardl.Model {
	r := results.Read(c, fit, aFit)
	model := r.Part("model")
	variables := readSeries(c, model, "series")
	if len(variables) == 0 {
		panic(r.Damaged("model"))
	}
	rows := len(variables[0].Values)
	data := ardl.Data{
		Y: variables[0], X: variables[1:], Exog: readSeries(c, model, "exog"),
		Grid: sample.GridOf(c, model.Get("time")), Subset: make([]bool, rows),
	}
	for _, row := range r.Ints("sample", r.Int("n")) {
		if row < 1 || row > rows {
			panic(r.Damaged("sample"))
		}
		data.Subset[row-1] = true
	}
	opts := ardl.Options{
		Case:       bounds.Case(r.Int("case")),
		Covariance: ardl.Covariance{Kind: ardl.CovarianceKind(model.String("vcov")), Lags: model.Int("hac_lags")},
	}
	for v, order := range r.Ints("lags", len(variables)) {
		opts.Lags = append(opts.Lags, ardl.Fixed(order, model.Part("removed").Ints(variables[v].Name, results.AnyLength)...))
	}
	m := value.Must(ardl.Fit(c.Context(), data, opts))
	if m.N() != r.Int("n") || m.DF != r.Int("df.residual") {
		panic(r.Damaged("lags, case or sample"))
	}
	return m
}

func readSeries(h value.Host, model results.Reader, name string) []ardl.Series {
	list := model.List(name)
	names := value.Names(list)
	if len(names) != list.Len() {
		panic(model.Damaged(name))
	}
	all := make([]ardl.Series, len(names))
	for i, v := range list.Data {
		all[i] = ardl.Series{Name: names[i], Values: value.AsFloats(h, v)}
	}
	return all
}

func fitArg(c *eval.Call, name string) value.Value {
	fit := c.Arg(name)
	if _, isList := fit.(*value.List); !isList || !value.Inherits(fit, fitClass) {
		panic(c.Refuse(name, aFit))
	}
	return fit
}

func formOf(h value.Host, fit value.Value) ardl.Form {
	return ardl.Form(results.Read(h, fit, aFit).String("form"))
}

// variableNames lists y and the regressors.
func variableNames(h value.Host, fit value.Value) []string {
	r := results.Read(h, fit, aFit)
	names := value.Names(r.Get("lags"))
	if len(names) == 0 {
		panic(r.Damaged("lags"))
	}
	return names
}

// Times returns the time of each row of a fit's data: dates or numbers as the
// fit was given them, and otherwise the row numbers.
func Times(h value.Host, fit value.Value, m *ardl.Model) value.Value {
	if time := results.Read(h, fit, aFit).Part("model").Get("time"); time != value.Null {
		return time
	}
	return value.Positions(value.Span(0, len(m.Data.Y.Values)))
}
