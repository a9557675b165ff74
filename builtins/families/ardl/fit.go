package ardl

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// dataArgs come first in both fitting functions.
type dataArgs struct {
	Formula args.Arg `arg:"formula"`
	Data    args.Arg `arg:"data = NULL"`
}

// modelArgs are the other parameters that ardl and nardl share.
type modelArgs struct {
	lagArgs
	Criterion ardl.Criterion       `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
	Case      *bounds.Case         `arg:"case = NULL"`
	Exog      args.Arg             `arg:"exog = NULL"`
	Subset    args.Lazy            `arg:"subset = NULL"`
	Time      args.Lazy            `arg:"time = NULL"`
	Form      form                 `arg:"ec = FALSE"`
	Vcov      *ardl.CovarianceKind `arg:"vcov = 'ols'" of:"ols HC0 HC1 HC2 HC3 HAC"`
	HACLags   *int                 `arg:"hac_lags = NULL" min:"0"`
	Top       args.Arg             `arg:"top = 10"`
	MaxCombs  float64              `arg:"maxcombs = 1e8"`
}

// laterArgs follow all the others, so that calls by position keep their meaning.
type laterArgs struct {
	Season *int     `arg:"season = NULL" min:"2"`
	AsymIn args.Arg `arg:"asym_in = 'both'"`
}

type ardlArgs struct {
	dataArgs
	modelArgs
	Asym args.Arg `arg:"asym = NULL"`
	laterArgs
}

type nardlArgs struct {
	dataArgs
	Asym args.Arg `arg:"asym = TRUE"`
	modelArgs
	laterArgs
}

// form reads the argument ec.
type form ardl.Form

// Read implements args.Custom.
func (f *form) Read(a args.Arg) {
	switch kind := a.Value().Kind(); {
	case kind == value.KindCharacter:
		*f = form(a.Call.Choice(a.Name, "levels", "ec", "ec1"))
	case kind != value.KindLogical:
		panic(a.Refuse(`TRUE, FALSE, "levels", "ec" or "ec1"`))
	case a.Bool():
		*f = form(ardl.EC)
	default:
		*f = form(ardl.Levels)
	}
}

const withoutTime = "to treat the rows as consecutive periods, leave out time, or for a zoo give time = FALSE"

var advice = sample.Advice{OwnLags: "its lags are set by q or lags", Time: true, Exog: true}

func fitNARDL(c *eval.Call, a nardlArgs) value.Value {
	return fitARDL(c, ardlArgs{a.dataArgs, a.modelArgs, a.Asym, a.laterArgs})
}

func fitARDL(c *eval.Call, a ardlArgs) value.Value {
	source := sample.Open(c)
	spec := readModel(c, source)
	data, frames := spec.read(c, source)
	picked := readAsym(a.Asym, data.X)
	whole := data.X
	data.X = split(whole, picked, data.Grid)
	checkSplit(data, picked)

	opts := a.options(c, data, frames[0].Terms.Intercept)
	opts.Season = args.Or(a.Season, 0)
	opts.Splits = readSplits(a.AsymIn, picked, data.X)
	spec.fixLags(append([]string{data.Y.Name}, sample.Names(data.X)...), opts.Lags)
	if spec.exog != nil {
		data.Exog = source.Exog(frames[1], opts.Case != bounds.NoIntercept)
	}
	own, fromY := findOwn(source, data, whole, frames)
	data.Own = own

	m, err := ardl.Fit(c.Context(), data, opts)
	if short := (*ardl.SampleError)(nil); errors.As(err, &short) && skipsPeriods(data) {
		panic(value.Errorf("%w; time has gaps, and each costs as many rows as the longest lag: %s", err, withoutTime))
	}
	source.Check(err)

	f := levels.New(c, m, ardl.Form(a.Form))
	spec.record(c, f, frames)
	f.Stored.FromY = fromY
	f.Stored.Variables = source.Variables(frames...)
	f.SetTime(source.Time, source.Dated(m.Sample))
	f.Add(source.Cautions(m.Sample, f.Orders.Values...)...)
	if spec.barred != nil && len(picked) > 0 {
		spec.doubtBar(f, frames[1])
	}
	addCautions(c, f)
	return fit.Return(c, f)
}

// read returns the series but for exog, and the frames of formula and, if given, exog.
func (m model) read(c *eval.Call, source *sample.Source) (ardl.Data, []*formula.Frame) {
	frame := source.Frame(m.main, sample.NamesIn(m.exog)...)
	y := frame.Response(c.Thread)
	data := ardl.Data{
		Y:      ardl.Series{Name: ast.Deparse(frame.Terms.Variables[0]), Values: y},
		X:      sample.Named(sample.Regressors(c.Thread, frame, advice)),
		Grid:   source.Grid,
		Subset: source.Subset(len(y)),
	}
	if m.exog == nil {
		return data, []*formula.Frame{frame}
	}
	more := source.Frame(m.exog, formula.Names(frame.Formula.Expr)...)
	if slices.Contains(more.Terms.Labels(), data.Y.Name) {
		panic(value.Errorf("%s is the dependent variable and cannot be in exog; its lags are set by q or lags", data.Y.Name))
	}
	return data, []*formula.Frame{frame, more}
}

func (a modelArgs) options(c *eval.Call, data ardl.Data, intercept bool) ardl.Options {
	classical := ardl.Covariance{Kind: ardl.OLS, Lags: ardl.AutoLags}
	opts := ardl.Options{
		Lags:          a.lags(c, append([]string{data.Y.Name}, sample.Names(data.X)...)),
		Case:          args.Or(a.Case, bounds.Intercept),
		Criterion:     a.Criterion,
		Covariance:    changeCovariance(c, classical, "vcov", a.Vcov, a.HACLags),
		Top:           math.MaxInt,
		MaxCandidates: a.MaxCombs,
	}
	if !intercept && a.Case == nil {
		opts.Case = bounds.NoIntercept
	}
	value.Check(opts.Case.Check())
	if !intercept && opts.Case != bounds.NoIntercept {
		panic(value.Errorf("the formula has no intercept, but case %d has one; use case = 1, or drop the - 1 or 0 + from the formula", opts.Case))
	}
	if a.Top.Float() < math.MaxInt32 {
		opts.Top = c.AtLeast(a.Top.Name, 1)
	}
	if a.MaxCombs < 1 {
		panic(c.Refuse("maxcombs", "at least 1"))
	}
	return opts
}

// changeCovariance gives cov the kind that the argument param names, and the lags of hac_lags. Either may be nil.
func changeCovariance(c *eval.Call, cov ardl.Covariance, param string, kind *ardl.CovarianceKind, lags *int) ardl.Covariance {
	cov.Kind = args.Or(kind, cov.Kind)
	cov.Lags = args.Or(lags, cov.Lags)
	if lags != nil && cov.Kind != ardl.HAC {
		c.Warnf(`hac_lags has no effect without %s = "HAC"`, param)
	}
	return cov
}

func skipsPeriods(data ardl.Data) bool {
	rows := len(data.Y.Values)
	return data.Grid.Period(rows-1) > rows
}

func addCautions(c *eval.Call, f *levels.Fit) {
	m := f.Model
	if m.Exact() {
		f.Caution("the model fits %s exactly, so its standard errors and tests mean nothing; check whether a regressor is made from it", f.Response())
	}
	if err := m.CheckLongRun(); err != nil {
		f.Caution("%s", err)
	}
	f.DoubtStability(c, m.Phi(), "")
	if crowded, maxLags := m.Crowded(); crowded {
		way := "use fewer regressors or more data"
		if maxLags > 0 {
			way = fmt.Sprintf("use maxlags = %d", maxLags)
		}
		f.Caution("the largest candidate has more than one coefficient for every two of the %d observations, "+
			"so the search fits noise, and tests have little power; %s", m.N(), way)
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
		f.Caution("gaps in time leave only %d of the %d rows in the sample; %s", m.N(), offered, withoutTime)
	}
}
