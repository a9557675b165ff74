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
	"github.com/tsl-lang/tsl/builtins/library/base"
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
	Criterion ardl.Criterion       `arg:"ic = 'bic'" of:"aic aicc bic hq sic sc" is:"caseless"`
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
	Season   *int     `arg:"season = NULL" min:"2"`
	AsymIn   args.Arg `arg:"asym_in = 'both'"`
	Optional args.Arg `arg:"optional = NULL"`
}

type ardlArgs struct {
	dataArgs
	modelArgs
	Asym args.Arg `arg:"asym = NULL"`
	laterArgs
	packageArgs

	packaged        bool      // trend(), start and end are those of the R package ARDL
	order           *args.Arg // the orders, if the call has that package's form
	splitsBeforeBar bool      // y ~ x | a is read as in the R package nardl
}

type nardlArgs struct {
	dataArgs
	Asym args.Arg `arg:"asym = TRUE"`
	modelArgs
	laterArgs
	MaxLag args.Arg `arg:"maxlag = NULL"`
	Graph  *bool    `arg:"graph = NULL"`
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
	all := ardlArgs{dataArgs: a.dataArgs, modelArgs: a.modelArgs, Asym: a.Asym, laterArgs: a.laterArgs}
	if a.MaxLag.Has() || a.Graph != nil || base.Loaded(c.Thread, "nardl") {
		return markedNARDL(c, a, all)
	}
	return fitARDL(c, all)
}

// fitAny is ardl in any of its forms.
func fitAny(c *eval.Call, a ardlArgs) value.Value {
	if parent := value.Get(a.Formula.Value(), "parent"); value.Inherits(parent, "ardl") { // of a uecm or a recm
		if len(c.Language().Expr.(*ast.Call).Args) > 1 {
			panic(value.Errorf("ardl() of a uecm or a recm gives its fit, and takes no other argument"))
		}
		return parent
	}
	order, packaged := a.orderArg(c)
	if packaged {
		a.order = &order
	} else if c.Name() != packageSearch && (a.Start.Given() || a.End.Given()) {
		panic(value.Errorf("start and end go with order, as in the package ARDL; otherwise use subset"))
	}
	a.packaged = packaged || c.Name() == packageSearch
	return fitARDL(c, a)
}

func fitARDL(c *eval.Call, a ardlArgs) value.Value {
	source := sample.Open(c)
	spec := readModel(c, source, a.splitsBeforeBar)
	var trend *ast.Call
	if a.packaged {
		trend = spec.takeTrend()
	}
	data, frames := spec.read(c, source)
	if a.packaged {
		data.Subset = a.within(c, source, data.Subset, len(data.Y.Values))
	}
	if trend != nil {
		a.Case = new(bounds.Trend)
	}
	picked := readPicked(a.Asym, data.X)
	if spec.split != nil && !c.Has("asym") {
		picked = spec.split
	}
	whole := data.X
	data.X = split(whole, picked, data.Grid)
	checkSplit(data, picked)

	opts := a.options(c, frames[0].Terms.Intercept)
	if a.order != nil {
		opts.Lags = fixedOrders(*a.order, len(data.X)+1)
	} else {
		opts.Lags = a.lags(c, append([]string{data.Y.Name}, sample.Names(data.X)...))
	}
	opts.Season = args.Or(a.Season, 0)
	opts.Splits = readSplits(a.AsymIn, picked, data.X)
	spec.fixLags(append([]string{data.Y.Name}, sample.Names(data.X)...), opts.Lags)
	if spec.exog != nil {
		data.Exog = source.Exog(frames[1], opts.Case != bounds.NoIntercept)
	}
	own, fromY := findOwn(source, data, whole, frames)
	data.Own = own

	m, dropped, err := a.estimate(c, data, opts, a.readOptional(whole, picked))
	if short := (*ardl.SampleError)(nil); errors.As(err, &short) && skipsPeriods(data) {
		panic(value.Errorf("%w; time has gaps, and each costs as many rows as the longest lag: %s",
			err, withoutTime))
	}
	source.Check(err)

	f := levels.New(c, m, ardl.Form(a.Form))
	if dropped != nil {
		f.Dropped = value.Strs(dropped...)
		f.Top = levels.TopFrame(m.Search, append([]string{data.Y.Name}, sample.Names(data.X)...))
		frames[0] = without(source, frames[0], dropped)
		spec.main = frames[0].Formula
	}
	spec.record(c, f, frames)
	f.Stored.FromY = fromY
	f.Stored.Variables = source.Variables(frames...)
	f.SetTime(source.Time, source.Dated(m.Sample))
	f.Add(source.Cautions(m.Sample, f.Orders.Values...)...)
	if spec.barred != nil && len(picked) > 0 {
		spec.doubtBar(f, frames[1])
	}
	addCautions(c, f)
	if a.order != nil {
		return asPackaged(c, fit.Return(c, f), trend)
	}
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
		panic(value.Errorf("%s is the dependent variable and cannot be in exog; its lags are set by q or lags",
			data.Y.Name))
	}
	return data, []*formula.Frame{frame, more}
}

func (a modelArgs) options(c *eval.Call, intercept bool) ardl.Options {
	classical := ardl.Covariance{Kind: ardl.OLS, Lags: ardl.AutoLags}
	opts := ardl.Options{
		Case:          args.Or(a.Case, bounds.Intercept),
		Criterion:     a.Criterion,
		Covariance:    changeCovariance(c, classical, "vcov", a.Vcov, a.HACLags),
		Top:           math.MaxInt,
		MaxCandidates: a.MaxCombs,
	}
	if a.Criterion == "sic" || a.Criterion == "sc" {
		opts.Criterion = ardl.BIC
	}
	if !intercept && a.Case == nil {
		opts.Case = bounds.NoIntercept
	}
	value.Check(opts.Case.Check())
	if !intercept && opts.Case != bounds.NoIntercept {
		panic(value.Errorf("the formula has no intercept, but case %d has one; "+
			"use case = 1, or drop the - 1 or 0 + from the formula", opts.Case))
	}
	if a.Top.Float() < math.MaxInt32 {
		opts.Top = c.AtLeast(a.Top.Name, 1)
	}
	if a.MaxCombs < 1 {
		panic(c.Refuse("maxcombs", "at least 1"))
	}
	return opts
}

// changeCovariance gives cov the kind that the argument param
// names, and the lags of hac_lags. Either may be nil.
func changeCovariance(
	c *eval.Call, cov ardl.Covariance, param string, kind *ardl.CovarianceKind, lags *int,
) ardl.Covariance {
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
		f.Caution("the model fits %s exactly, so its standard errors and tests mean nothing; "+
			"check whether a regressor is made from it", f.Response())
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
