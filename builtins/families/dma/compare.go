package dma

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
	"github.com/tsl-lang/tsl/models/compare"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// readLine reads a vector, or a matrix of one row or column. Missing values stay.
func readLine(c *eval.Call, name string) []float64 {
	m := readMatrix(c, name)
	if m.rows != 1 && len(m.columns) != 1 {
		panic(value.Errorf("%s must be one series, but it has %d rows and %d columns; pick one", name, m.rows, len(m.columns)))
	}
	return slices.Concat(m.columns...)
}

func hitRatio(c *eval.Call) value.Value {
	y, forecast := readLine(c, "y"), readLine(c, "y.hat")
	if len(y) != len(forecast) {
		panic(value.Errorf("y has %d periods and y.hat has %d; cut both to the same periods", len(y), len(forecast)))
	}
	ratio := compare.HitRatio(y, forecast, c.Flag("d", false))
	if math.IsNaN(ratio) {
		panic(value.Errorf("y has %s, too few to score a direction", results.Counted(len(y), "period")))
	}
	return value.Num(ratio)
}

func dieboldMariano(label string, variant compare.Variant) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		y, f := readLine(c, "y"), readMatrix(c, "f")
		switch {
		case f.rows < 2 || len(f.columns) == 1 && len(y) > 1:
			panic(value.Errorf("f needs at least two rows, a forecast and its rival; join them with rbind()"))
		case len(f.columns) != len(y):
			panic(value.Errorf("each row of f must be a forecast of the %d periods of y, but f has %d columns; join the forecasts with rbind()", len(y), len(f.columns)))
		}
		row := func(i int) []float64 {
			return value.Map(f.columns, func(column []float64) float64 { return column[i] })
		}
		rows := value.Map(value.Span(1, f.rows), func(i int) []float64 {
			c.Poll()
			test, err := compare.DieboldMariano(y, row(0), row(i), variant)
			if err != nil {
				panic(value.Errorf("rows 1 and %d of f: %v", i+1, err))
			}
			if test.FellBack {
				c.Warnf("rows 1 and %d of f: the long-run variance is not positive, so no autocovariances are used", i+1)
			}
			return []float64{test.Statistic, test.Different, test.Greater, test.Less}
		})
		return results.ByRows(rows, nil, []string{label + " stat.", label + " p-val. different", label + " p-val. greater", label + " p-val. less"})
	}
}

func archTest(c *eval.Call) value.Value {
	x, lag := readLine(c, "ts"), eval.Optional(c, "lag", c.Int, 1)
	matrix{rows: len(x), columns: [][]float64{x}}.finite("ts")
	test := value.Must(diagnose.ARCH(c.Context(), x, lag))
	return value.Record(value.F("statistic", value.Num(test.Statistic).Named("statistic")), value.F("parameter", value.Num(float64(lag)).Named("lag")),
		value.F("alternative", value.Str(fmt.Sprintf("ARCH effects of order %d are present", lag))), value.F("p.value", value.Num(test.P)),
		value.F("method", value.Str("Engle's LM ARCH Test")), value.F("data.name", value.Str(c.Text("ts")))).Classed("htest")
}

// eachColumn makes a table with a row for each column of m.
func eachColumn(c *eval.Call, m matrix, heads []string, row func(x []float64) ([]float64, error)) value.Value {
	names := m.names("X")
	return results.ByRows(value.Map(value.Span(0, len(names)), func(j int) []float64 {
		c.Poll()
		cells, err := row(m.columns[j])
		if err != nil {
			value.Check(fmt.Errorf("column %s of data: %w", names[j], err))
		}
		return cells
	}), names, heads)
}

func stationarityTests(c *eval.Call) value.Value {
	m, ctx := readMatrix(c, "data").finite("data"), c.Context()
	lags := eval.Optional(c, "kpss.lag", func(name string) int { return c.AtLeast(name, 0) }, arima.KPSSLags(m.rows))
	if lags > 0 && lags >= m.rows {
		panic(c.Refuse("kpss.lag", fmt.Sprintf("below %d, the number of periods", m.rows)))
	}
	return eachColumn(c, m, []string{"ADF stat.", "ADF p-val.", "PP stat.", "PP p-val.", "KPSS stat.", "KPSS p-val."}, func(x []float64) ([]float64, error) {
		adf, adfErr := unitroot.ADF(ctx, x, unitroot.ADFLags(len(x)))
		pp, _, ppErr := unitroot.PhillipsPerron(ctx, x, unitroot.TruncationLag(len(x)-1, true))
		kpss, kpssErr := unitroot.KPSS(ctx, x, false, lags)
		return []float64{adf.Statistic, adf.P, pp.Statistic, pp.P, kpss.Statistic, kpss.P}, cmp.Or(adfErr, ppErr, kpssErr)
	})
}

func describe(c *eval.Call) value.Value {
	heads := []string{"mean", "sd", "variance", "median", "min", "max", "skew", "kurtosis", "coeff. of variation"}
	return eachColumn(c, readMatrix(c, "data"), heads, func(x []float64) ([]float64, error) {
		if x = numeric.Present(x); len(x) == 0 {
			return slices.Repeat([]float64{math.NaN()}, len(heads)), nil
		}
		value.SortFloats(c, x)
		d := inference.Describe(x)
		return []float64{d.Mean, d.SD, d.Variance, d.Median, d.Min, d.Max, d.Skew, d.Kurtosis, d.Variation}, nil
	})
}
