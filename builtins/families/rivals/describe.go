package rivals

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/unitroot"
)

type archArgs struct {
	Series series `arg:"ts"`
	Lag    *int   `arg:"lag = 1"`
}

func archTest(c *eval.Call, a archArgs) value.Value {
	if at := numeric.FirstNotFinite(a.Series); at >= 0 {
		panic(value.Errorf("ts has a missing or infinite value in row %d; fill it in, or drop that period",
			at+1))
	}
	lag := args.Or(a.Lag, 1)
	found := value.Must(diagnose.ARCH(c.Context(), a.Series, lag))
	test := fit.NewHTest("Engle's LM ARCH Test", c.Text("ts"), "statistic", found)
	test.Parameter = record.Name([]string{"lag"}, []float64{float64(lag)})
	test.Alternative = fmt.Sprintf("ARCH effects of order %d are present", lag)
	return record.Encode(test)
}

type dataArg struct {
	Data onestep.Table `arg:"data"`
}

// eachColumn makes a matrix with a row for each column of the data.
func (a dataArg) eachColumn(
	c *eval.Call, heads []string, row func(x []float64) ([]float64, error),
) value.Value {
	names := a.Data.Names("X")
	rows := make([][]float64, len(names))
	for j, column := range a.Data.Columns {
		c.Poll()
		var err error
		if rows[j], err = row(column); err != nil {
			value.Check(fmt.Errorf("column %s of data: %w", names[j], err))
		}
	}
	return record.ByRows(rows, names, heads).Value()
}

type stationarityArgs struct {
	dataArg
	Lags *int `arg:"kpss.lag = NULL" min:"0"`
}

func stationarityTests(c *eval.Call, a stationarityArgs) value.Value {
	n := a.Data.Finite().Rows
	ctx := c.Context()
	lags := args.Or(a.Lags, arima.KPSSLags(n))
	if lags > 0 && lags >= n {
		panic(c.Refuse("kpss.lag", fmt.Sprintf("below %d, the number of periods", n)))
	}
	heads := []string{"ADF stat.", "ADF p-val.", "PP stat.", "PP p-val.", "KPSS stat.", "KPSS p-val."}
	return a.eachColumn(c, heads, func(x []float64) ([]float64, error) {
		adf, adfErr := unitroot.ADF(ctx, x, unitroot.ADFLags(n))
		pp, _, ppErr := unitroot.PhillipsPerron(ctx, x, unitroot.TruncationLag(n-1, true))
		kpss, kpssErr := unitroot.KPSS(ctx, x, false, lags)
		return []float64{
			adf.Statistic, adf.P, pp.Statistic, pp.P, kpss.Statistic, kpss.P,
		}, cmp.Or(adfErr, ppErr, kpssErr)
	})
}

func describe(c *eval.Call, a dataArg) value.Value {
	heads := []string{
		"mean", "sd", "variance", "median", "min", "max", "skew", "kurtosis", "coeff. of variation",
	}
	return a.eachColumn(c, heads, func(x []float64) ([]float64, error) {
		x = numeric.Present(x)
		if len(x) == 0 {
			return slices.Repeat([]float64{math.NaN()}, len(heads)), nil
		}
		value.SortFloats(c, x)
		d := inference.Describe(x)
		return []float64{d.Mean, d.SD, d.Variance, d.Median, d.Min, d.Max, d.Skew, d.Kurtosis, d.Variation}, nil
	})
}
