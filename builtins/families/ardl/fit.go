package ardl

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

const withoutTime = "to treat the rows as consecutive periods, leave out time"

var advice = sample.Advice{OwnLags: "its lags are set by q or lags", Time: true, Exog: true}

func fitARDL(c *eval.Call) value.Value {
	form, source := readForm(c), sample.Open(c)
	data, frames := readData(c, source)
	picked := readAsym(c, data.X)
	data.X = split(data.X, picked, data.Grid)
	checkSplit(data, picked)
	opts := readOptions(c, data, frames[0].Terms.Intercept)
	m, err := ardl.Fit(c.Context(), data, opts)
	if short := (*ardl.SampleError)(nil); errors.As(err, &short) && skipsPeriods(data) {
		panic(value.Errorf("%w; time has gaps, and each costs as many rows as the longest lag: %s", err, withoutTime))
	}
	value.Check(err)
	warnAbout(c, m)

	model := []value.Field{
		value.F("time", source.Time),
		value.F("variables", source.Variables(frames...)),
	}
	if len(frames) > 1 {
		model = append(model, value.F("exog_terms", frames[1].TermsValue()), value.F("exog_levels", frames[1].Levels(c)))
	}
	origin := []value.Field{value.F("call", c.Language()), value.F("terms", frames[0].TermsValue())}
	if picked != nil {
		origin = append(origin, value.F("asym", value.Strs(picked...)))
	}
	return store(c, m, form, origin, model)
}

// Autoregression turns a model with no regressors into a fit in error-correction form.
func Autoregression(c *eval.Call, m *ardl.Model) value.Value {
	y := m.Data.Y
	frame := formula.NewFrame(c.Thread, formula.Request{
		Formula: value.NewFormula(ast.NewCall("~", &ast.Name{Name: y.Name}, &ast.Number{Value: 1}), nil),
		Data:    value.Record(value.F(y.Name, value.Nums(y.Values...))), NAAction: formula.NAPass,
	})
	return store(c, m, ardl.EC, []value.Field{value.F("terms", frame.TermsValue())}, []value.Field{value.F("variables", value.Record())})
}

// readData returns the series, and the frames of formula and, if given, exog.
func readData(c *eval.Call, source *sample.Source) (ardl.Data, []*formula.Frame) {
	f := formula.Arg(c, "formula")
	exog, inExog := sample.ExogFormula(c)
	frame := source.Frame(f, inExog...)
	y := frame.Response(c.Thread)
	response := frame.Terms.Variables[0]
	data := ardl.Data{
		Y: ardl.Series{Name: ast.Deparse(response), Values: y}, X: sample.Named(sample.Regressors(c.Thread, frame, advice)),
		Grid: source.Grid, Subset: source.Subset(len(y)),
	}
	if exog == nil {
		return data, []*formula.Frame{frame}
	}
	more := source.Frame(exog, formula.Names(frame.Formula.Expr)...)
	if slices.Contains(more.Terms.Labels(), data.Y.Name) {
		panic(value.Errorf("%s is the dependent variable and cannot be in exog; its lags are set by q or lags", data.Y.Name))
	}
	data.Exog = sample.Named(sample.Exog(c.Thread, more))
	return data, []*formula.Frame{frame, more}
}

// Criterion reads the argument ic, in either letter case.
func Criterion(c *eval.Call) ardl.Criterion {
	return ardl.Criterion(eval.Choose("ic", strings.ToLower(c.String("ic")), results.Texts(criteria)))
}

func readOptions(c *eval.Call, data ardl.Data, intercept bool) ardl.Options {
	opts := ardl.Options{
		Lags:          readLags(c, append([]string{data.Y.Name}, sample.Names(data.X)...)),
		Case:          bounds.Intercept,
		Criterion:     Criterion(c),
		Covariance:    readCovariance(c, "vcov", ardl.Covariance{Kind: ardl.OLS, Lags: ardl.AutoLags}),
		Top:           math.MaxInt,
		MaxCandidates: c.Float("maxcombs"),
	}
	if !intercept {
		opts.Case = bounds.NoIntercept
	}
	if c.Opt("case") != nil {
		opts.Case = readCase(c)
	}
	if !intercept && opts.Case != bounds.NoIntercept {
		panic(value.Errorf("the formula has no intercept, but case %d has one; use case = 1, or drop the - 1 or 0 + from the formula", opts.Case))
	}
	if c.Float("top") < math.MaxInt32 {
		opts.Top = c.AtLeast("top", 1)
	}
	if opts.MaxCandidates < 1 {
		panic(c.Refuse("maxcombs", "at least 1"))
	}
	return opts
}

// readCovariance changes cov by the argument that names its kind, and by hac_lags.
func readCovariance(c *eval.Call, param string, cov ardl.Covariance) ardl.Covariance {
	if c.Opt(param) != nil {
		cov.Kind = ardl.CovarianceKind(c.Choice(param, results.Texts([]ardl.CovarianceKind{ardl.OLS, ardl.HC0, ardl.HC1, ardl.HC2, ardl.HC3, ardl.HAC})...))
	}
	if c.Opt("hac_lags") != nil {
		cov.Lags = c.AtLeast("hac_lags", 0)
		if cov.Kind != ardl.HAC {
			c.Warnf(`hac_lags has no effect without %s = "HAC"`, param)
		}
	}
	return cov
}

var forms = []ardl.Form{ardl.Levels, ardl.EC, ardl.EC1}

func readForm(c *eval.Call) ardl.Form {
	switch v := c.Arg("ec"); {
	case v.Kind() == value.KindCharacter:
		return ardl.Form(c.Choice("ec", results.Texts(forms)...))
	case v.Kind() != value.KindLogical:
		panic(c.Refuse("ec", `TRUE, FALSE, "levels", "ec" or "ec1"`))
	case c.Bool("ec"):
		return ardl.EC
	}
	return ardl.Levels
}

func skipsPeriods(data ardl.Data) bool {
	rows := len(data.Y.Values)
	return data.Grid.Period(rows-1) > rows
}

func warnAbout(c *eval.Call, m *ardl.Model) {
	if m.Exact() {
		c.Warnf("the model fits %s exactly, so its standard errors and tests mean nothing; check whether a regressor is made from it", m.Data.Y.Name)
	}
	if !skipsPeriods(m.Data) {
		return
	}
	offered := 0 // the rows of the subset that have y
	for row, y := range m.Data.Y.Values {
		if !math.IsNaN(y) && (m.Data.Subset == nil || m.Data.Subset[row]) {
			offered++
		}
	}
	if m.Gaps > 0 && 2*m.N() < offered {
		c.Warnf("gaps in time leave only %d of the %d rows in the sample; %s", m.N(), offered, withoutTime)
	}
}
