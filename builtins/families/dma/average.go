package dma

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/rivals"
)

// seriesLimit is the most periods times filters whose series are kept by default.
const seriesLimit = 4e6

// The fields Parallel, Cores and Check have no effect: all cores are used, and models are always checked.
type dmaArgs struct {
	onestep.DataArgs
	Alpha  args.Arg `arg:"alpha"`
	Lambda args.Arg `arg:"lambda"`
	filterArgs
	Parallel args.Arg `arg:"parallel = NULL"`
	modelArgs
	Verbose *bool `arg:"progress.info = FALSE"`
	forcedArgs
	Cores    args.Arg `arg:"fcores = NULL"`
	Check    args.Arg `arg:"mods.check = NULL"`
	Reduced  *bool    `arg:"red.size = NULL"`
	Score    *string  `arg:"av = 'dma'" of:"dma mse hr1 hr2"`
	InSample *bool    `arg:"insample = FALSE"`
}

func fitDMA(c *eval.Call, a dmaArgs) value.Value {
	r := &request{
		Data: a.Read(c), filterArgs: a.filterArgs, modelArgs: a.modelArgs, forcedArgs: a.forcedArgs,
		score: a.Score, reduced: a.Reduced, inSample: a.InSample, verbose: a.Verbose,
	}
	r.doubts = r.Doubts
	alpha := factors(a.Alpha, value.Num(a.Alpha.Float()))
	f := r.complete(c).run(c, alpha, [][]float64{factors(a.Lambda, a.Lambda.Value())})[0][0]
	f.Call = c.Language()
	return fit.Return(c, f)
}

type gridArgs struct {
	onestep.DataArgs
	Alphas  args.Arg `arg:"grid.alpha"`
	Lambdas args.Arg `arg:"grid.lambda"`
	filterArgs
	Parallel args.Arg `arg:"parallel.grid = NULL"`
	modelArgs
	forcedArgs
	Score    *string `arg:"av = 'dma'" of:"dma mse hr1 hr2"`
	Reduced  *bool   `arg:"red.size = NULL"`
	InSample *bool   `arg:"insample = FALSE"`
}

// lambdas gives the lambda of each fit, which may be several numbers.
func (a gridArgs) lambdas(c *eval.Call) [][]float64 {
	list, isList := a.Lambdas.Value().(*value.List)
	if !isList || list.Len() == 0 {
		return slices.Collect(slices.Chunk(factors(a.Lambdas, a.Lambdas.Value()), 1))
	}
	var all [][]float64
	for _, item := range list.Data {
		c.Poll()
		lambda := factors(a.Lambdas, item)
		if !slices.ContainsFunc(all, func(seen []float64) bool { return slices.Equal(seen, lambda) }) {
			all = append(all, lambda)
		}
	}
	return all
}

func gridDMA(c *eval.Call, a gridArgs) value.Value {
	r := &request{
		Data: a.Read(c), filterArgs: a.filterArgs, modelArgs: a.modelArgs, forcedArgs: a.forcedArgs,
		score: a.Score, reduced: a.Reduced, inSample: a.InSample,
	}
	r.doubts = r.Doubts
	alphas := factors(a.Alphas, a.Alphas.Value())
	lambdas := a.lambdas(c)
	c.Reserve(len(alphas)*len(lambdas), 2048)
	g := &averageGrid{Fits: r.complete(c).run(c, alphas, lambdas)}
	g.Doubts = r.doubts
	for i, alpha := range alphas {
		for j, lambda := range lambdas {
			g.Fits[i][j].Call = callOfOne(c, alpha, lambda)
		}
	}
	rowNames := value.Map(lambdas, func(lambda []float64) string {
		if len(lambda) == 1 {
			return results.Exact(lambda[0])
		}
		return "c(" + joined(lambda, ", ") + ")"
	})
	table := func(measure func(*average) float64) record.Matrix {
		columns := value.Map(g.Fits, func(fits []*average) []float64 { return value.Map(fits, measure) })
		return record.ByColumns(columns, rowNames, value.Map(alphas, results.Exact))
	}
	g.RMSE = table(func(f *average) float64 { return f.RMSE })
	g.MAE = table(func(f *average) float64 { return f.MAE })
	return fit.Return(c, g)
}

// callOfOne turns the call of grid.DMA into the call of fDMA that gives one of its fits.
func callOfOne(c *eval.Call, alpha float64, lambda []float64) value.Value {
	call := &ast.Call{Fn: &ast.Name{Name: "fDMA"}}
	for _, arg := range c.Language().Expr.(*ast.Call).Args {
		switch arg.Name {
		case "grid.alpha":
			arg = ast.Arg{Name: "alpha", Value: value.ToExpr(c, value.Num(alpha))}
		case "grid.lambda":
			arg = ast.Arg{Name: "lambda", Value: value.ToExpr(c, value.New(lambda))}
		case "parallel.grid":
			continue
		}
		call.Args = append(call.Args, arg)
	}
	return &value.Language{Expr: call}
}

// run makes the fit for each alpha i and each lambda j.
func (r *request) run(c *eval.Call, alphas []float64, lambdas [][]float64) [][]*average {
	large := r.poolSize()*float64(len(r.Y))*float64(len(alphas))*
		float64(len(slices.Concat(lambdas...))) > seriesLimit
	r.options.KeepSeries = !args.Or(r.reduced, large)
	trimmed := large && r.reduced == nil && r.options.Report == dma.Mean && r.options.Window == nil
	if args.Or(r.Benchmark, false) {
		r.addBenchmark(c)
	}
	var found [][]*dma.Fit
	if r.draws == 0 {
		found = value.Must(dma.Grid(c.Context(), r.Data.Data, alphas, lambdas, r.options))
	}
	out := make([][]*average, len(alphas))
	var models value.Value
	for i, alpha := range alphas {
		for j, lambda := range lambdas {
			var one *dma.Fit
			if r.draws == 0 {
				one = found[i][j]
			} else {
				r.options.Models = r.drawPopulation(c)
				one = value.Must(dma.Average(c.Context(), r.Data.Data, alpha, lambda, r.options))
			}
			if models == nil || r.options.Window != nil {
				models = modelMatrix(c, one.Models, r.Variables)
			}
			f := r.newAverage(c, one)
			f.Models = models
			f.Parameters = r.parameters(alpha, lambda)
			f.Trimmed = trimmed
			out[i] = append(out[i], f)
		}
	}
	return out
}

func (r *request) addBenchmark(c *eval.Call) {
	rival := value.Must(rivals.Race{Data: r.Data.Data}.Run(c.Context(), rivals.AutoARIMA, 1))
	if math.IsNaN(rival.Values[0]) {
		r.doubts.Caution("auto ARIMA: %s", rival.Warnings[0])
		return
	}
	r.arima = rival.Values
}

func (r *request) newAverage(c *eval.Call, found *dma.Fit) *average {
	n := len(r.Y)
	perModel := func(data []float64) value.Value {
		if data == nil {
			return onestep.Missing()
		}
		return value.Matrix(data, n, len(data)/n, r.RowNames, value.Numbered(len(data)/n))
	}
	errors := onestep.Errors(r.Y[r.start:], found.Forecast[r.start:])
	f := &average{
		Forecast:    found.Forecast,
		Inclusion:   r.Join(c, r.Variables, found.Inclusion...),
		RMSE:        errors[0],
		MAE:         errors[1],
		Weights:     perModel(found.Weights),
		Size:        r.Join(c, nil, found.Size),
		Coef:        r.Join(c, r.Variables, found.Coef...),
		Forecasts:   perModel(found.Forecasts),
		Observed:    r.Observed(c),
		Benchmarks:  r.benchmarks(),
		FirstModels: onestep.Missing(),
		Counts:      onestep.Missing(),
		Scores:      value.New(found.Scores),
		Lambda:      found.Lambda,
		Doubts:      r.doubts,
	}
	if found.Chosen != nil {
		f.Weights = r.Join(c, []string{"mod. prob."}, found.Chosen).Value()
	}
	if found.Counts != nil {
		first := r.options.Models
		if first == nil {
			first = dma.OneVariable(len(r.X))
		}
		f.FirstModels = modelMatrix(c, first, r.Variables)
		f.Counts = value.Coerce(c, value.Ints(found.Counts...), value.KindDouble)
	}
	return f
}

func (r *request) benchmarks() record.Matrix {
	naive := []float64{math.NaN(), math.NaN()}
	arima := naive
	if n := len(r.Y); r.start+1 < n {
		naive = onestep.Errors(r.Y[r.start+1:], r.Y[r.start:n-1])
	}
	if r.arima != nil {
		arima = onestep.Errors(r.Y[r.start:], r.arima[r.start:])
	}
	return record.ByColumns([][]float64{naive, arima}, onestep.Measures, []string{"naive", "auto ARIMA"})
}

var parameterNames = []string{
	"alpha", "lambda", "initvar", "model type", "W", "initial period", "V.meth", "kappa", "omega", "m.prior",
	"DOW threshold", "DOW.nmods", "DOW.type",
}

// parameters is a row of text under parameterNames, with NA for what does not apply.
func (r *request) parameters(alpha float64, lambda []float64) *value.Character {
	o := r.options
	texts := map[string]string{
		"alpha":          results.Exact(alpha),
		"lambda":         joined(lambda, " "),
		"initvar":        results.Exact(o.V),
		"model type":     strings.ToUpper(reportNames[o.Report]),
		"W":              "reg",
		"initial period": results.Exact(float64(r.start + 1)),
		"V.meth":         "rec",
		"m.prior":        results.Exact(o.Prior),
		"DOW threshold":  "0",
	}
	if o.W > 0 {
		texts["W"] = results.Exact(o.W)
	}
	if o.EWMA {
		texts["V.meth"], texts["kappa"] = "ewma", results.Exact(o.Kappa)
	}
	if r.Omega != nil {
		texts["omega"] = results.Exact(o.Omega)
	}
	if o.Window != nil {
		texts["DOW threshold"] = results.Exact(o.Window.Threshold)
		texts["DOW.nmods"] = results.Exact(float64(r.draws))
		texts["DOW.type"] = args.Or(r.Type, "r")
	}
	row := value.Map(parameterNames, func(name string) string { return cmp.Or(texts[name], value.NAString) })
	return value.Matrix(row, 1, len(row), []string{"parameters"}, parameterNames)
}

// modelMatrix has a row of zeros and ones for each model.
func modelMatrix(c *eval.Call, models *dma.Models, names []string) value.Value {
	k, vars := models.Len(), models.Variables()
	out := value.Make[float64](c, k*vars)
	for j, column := range sample.Split(out.Data, k, vars) {
		c.Poll()
		for i := range column {
			if models.Has(i, j) {
				column[i] = 1
			}
		}
	}
	value.SetMatrix(out, k, vars, nil, names)
	return out
}
