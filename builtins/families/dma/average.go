package dma

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
	"github.com/tsl-lang/tsl/models/dma"
	"github.com/tsl-lang/tsl/models/rivals"
)

// seriesLimit is the most periods times filters whose series are kept by default.
const seriesLimit = 4e6

// trimmed is the attribute of a fit that lost its series to seriesLimit.
const trimmed = "trimmed"

var (
	measures       = []string{"RMSE", "MAE"}
	parameterNames = []string{"alpha", "lambda", "initvar", "model type", "W", "initial period", "V.meth", "kappa", "omega", "m.prior",
		"DOW threshold", "DOW.nmods", "DOW.type"}
)

func missing() value.Value { return value.Scalar(value.NABool) }

func errorSizes(y, forecast []float64) (rmse, mae float64) {
	m := compare.Errors(y, forecast)
	return m.RMSE, m.MAE
}

func fitDMA(c *eval.Call) value.Value {
	r := readRequest(c)
	alpha := factors(c, "alpha", value.Num(c.Float("alpha")))
	return r.run(c, alpha, [][]float64{factors(c, "lambda", c.Arg("lambda"))})[0][0]
}

func gridDMA(c *eval.Call) value.Value {
	r, alphas := readRequest(c), factors(c, "grid.alpha", c.Arg("grid.alpha"))
	var lambdas [][]float64
	if list, ok := c.Arg("grid.lambda").(*value.List); ok && list.Len() > 0 {
		for _, item := range list.Data {
			c.Poll()
			l := factors(c, "grid.lambda", item)
			if !slices.ContainsFunc(lambdas, func(seen []float64) bool { return slices.Equal(seen, l) }) {
				lambdas = append(lambdas, l)
			}
		}
	} else {
		lambdas = slices.Collect(slices.Chunk(factors(c, "grid.lambda", c.Arg("grid.lambda")), 1))
	}
	c.Reserve(len(alphas)*len(lambdas), 2048)
	fits := r.run(c, alphas, lambdas)
	rowNames := value.Map(lambdas, func(l []float64) string {
		if len(l) == 1 {
			return results.Exact(l[0])
		}
		return "c(" + joined(l, ", ") + ")"
	})
	fields := []value.Field{value.F("models", value.New(value.Map(fits, func(row []value.Value) value.Value { return value.New(row) })))}
	for _, name := range measures {
		fields = append(fields, value.F(name, value.MatrixOf(len(lambdas), len(alphas), rowNames, value.Map(alphas, results.Exact),
			func(j, i int) float64 { return readFit(c, fits[i][j]).Float(name) })))
	}
	return value.Record(fields...).Classed("grid.dma")
}

// run makes the fit for each alpha i and each lambda j.
func (r *request) run(c *eval.Call, alphas []float64, lambdas [][]float64) [][]value.Value {
	large := r.poolSize()*float64(len(r.Y))*float64(len(alphas))*float64(len(slices.Concat(lambdas...))) > seriesLimit
	r.options.KeepSeries = !c.Flag("red.size", large)
	byRule := large && c.Opt("red.size") == nil && r.options.Report == dma.Mean && r.options.Window == nil

	if c.Flag("bm", false) {
		rival := value.Must(rivals.Race{Data: r.Data}.Run(c.Context(), rivals.AutoARIMA, 1))
		if r.arima = rival.Values; math.IsNaN(r.arima[0]) {
			c.Warnf("auto ARIMA: %s", rival.Warnings[0])
			r.arima = nil
		}
	}
	var fits [][]*dma.Fit
	if r.draws == 0 {
		fits = value.Must(dma.Grid(c.Context(), r.Data, alphas, lambdas, r.options))
	}
	out := make([][]value.Value, len(alphas))
	var models value.Value
	for i, alpha := range alphas {
		for j, lambda := range lambdas {
			var fit *dma.Fit
			if r.draws == 0 {
				fit = fits[i][j]
			} else {
				r.options.Models = r.drawPopulation(c)
				fit = value.Must(dma.Average(c.Context(), r.Data, alpha, lambda, r.options))
			}
			if models == nil || r.options.Window != nil {
				models = modelMatrix(c, fit.Models, r.variables)
			}
			result := r.layOut(c, fit, models, r.parameters(c, alpha, lambda))
			if byRule {
				result.SetAttr(trimmed, value.Flag(true))
			}
			out[i] = append(out[i], result)
		}
	}
	return out
}

func (r *request) layOut(c *eval.Call, fit *dma.Fit, models, parameters value.Value) *value.List {
	n := len(r.Y)
	c.Reserve(n, 16*len(r.variables))
	series := func(data []float64) value.Value {
		if data == nil {
			return missing()
		}
		return value.Matrix(data, n, len(data)/n, r.rowNames, value.Numbered(len(data)/n))
	}
	weights, firstModels, counts := series(fit.Weights), missing(), missing()
	if fit.Chosen != nil {
		weights = r.byPeriod([]string{"mod. prob."}, fit.Chosen)
	}
	if fit.Counts != nil {
		first := r.options.Models
		if first == nil {
			first = dma.OneVariable(len(r.X))
		}
		firstModels, counts = modelMatrix(c, first, r.variables), value.Coerce(c, value.Ints(fit.Counts...), value.KindDouble)
	}
	rmse, mae := errorSizes(r.Y[r.start:], fit.Forecast[r.start:])
	benchmarks := slices.Repeat([]float64{value.NAReal}, 4)
	if r.start+1 < n {
		benchmarks[0], benchmarks[1] = errorSizes(r.Y[r.start+1:], r.Y[r.start:n-1])
	}
	if r.arima != nil {
		benchmarks[2], benchmarks[3] = errorSizes(r.Y[r.start:], r.arima[r.start:])
	}
	return r.result("dma", value.F("y.hat", value.New(fit.Forecast)), value.F("post.incl", r.byPeriod(r.variables, fit.Inclusion...)),
		value.F("RMSE", value.Num(rmse)), value.F("MAE", value.Num(mae)), value.F("models", models), value.F("post.mod", weights),
		value.F("exp.var", r.byPeriod(nil, fit.Size)), value.F("exp.coef.", r.byPeriod(r.variables, fit.Coef...)),
		value.F("parameters", parameters), value.F("yhat.all.mods", series(fit.Forecasts)), value.F("y", r.byPeriod([]string{r.response}, r.Y)),
		value.F("benchmarks", value.Matrix(benchmarks, 2, 2, measures, []string{"naive", "auto ARIMA"})),
		value.F("DOW.init.mods", firstModels), value.F("DOW.n.mods.t", counts),
		value.F("p.dens.", value.New(fit.Scores)), value.F("exp.lambda", value.New(fit.Lambda)))
}

func (r *request) parameters(c *eval.Call, alpha float64, lambda []float64) value.Value {
	o, na := r.options, value.NAString
	w, method, kappa, omega, window := "reg", "rec", na, na, []string{"0", na, na}
	if o.W > 0 {
		w = results.Exact(o.W)
	}
	if o.EWMA {
		method, kappa = "ewma", results.Exact(o.Kappa)
	}
	if c.Opt("omega") != nil {
		omega = results.Exact(o.Omega)
	}
	if o.Window != nil {
		if window = []string{results.Exact(o.Window.Threshold), results.Exact(float64(r.draws)), "r"}; o.Window.Expanded {
			window[2] = "e"
		}
	}
	texts := append([]string{results.Exact(alpha), joined(lambda, " "), results.Exact(o.V), strings.ToUpper(reportNames[o.Report]), w,
		results.Exact(float64(r.start + 1)), method, kappa, omega, results.Exact(o.Prior)}, window...)
	return value.Matrix(texts, 1, len(texts), []string{"parameters"}, parameterNames)
}
