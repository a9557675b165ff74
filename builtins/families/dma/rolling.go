package dma

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/rivals"
)

// readWindows returns the distinct windows in an argument, smallest first.
func readWindows(c *eval.Call, name string, n int) []int {
	want := fmt.Sprintf("from 1 to %d, the number of periods, and whole", n)
	if v := c.Arg(name); !value.IsNumeric(v) || v.Len() == 0 {
		panic(c.Refuse(name, want))
	}
	windows := value.Map(c.Floats(name), func(w float64) int {
		if !(w >= 1 && w <= float64(n)) || w != math.Floor(w) {
			panic(value.Errorf("%s must be %s, not %s", name, want, results.Exact(w)))
		}
		return int(w)
	})
	slices.Sort(windows)
	return slices.Compact(windows)
}

func readWindow(c *eval.Call, n int) int {
	if c.Arg("window").Len() > 1 {
		panic(c.Refuse("window", "one number"))
	}
	return readWindows(c, "window", n)[0]
}

// race is a sample with the arguments c and insample.
type race struct {
	dataset
	rivals rivals.Race
}

func readRace(c *eval.Call) race {
	s := readSample(c)
	value.Check(s.Check())
	return race{s, rivals.Race{Data: s.Data, NoConstant: !c.Flag("c", true), InSample: c.Flag("insample", false)}}
}

// used returns the columns of the variables that the fits have.
func (r race) used(columns [][]float64) ([]string, [][]float64) {
	if r.rivals.HasConstant() {
		return r.variables, columns
	}
	return r.variables[1:], columns[1:]
}

// table joins columns that have a row for each period, or for each fit.
func (r race) table(c *eval.Call, names []string, columns [][]float64) value.Value {
	rows, rowNames := 1, []string(nil)
	if len(columns) > 0 {
		rows = len(columns[0])
	}
	if rows == len(r.Y) {
		rowNames = r.rowNames
	}
	out := value.Make[float64](c, rows*len(columns))
	for j, column := range columns {
		c.Poll()
		for t, x := range column {
			out.Data[j*rows+t] = results.OrNA(x)
		}
	}
	value.SetMatrix(out, rows, len(columns), rowNames, names)
	return out
}

func (r race) usedTable(c *eval.Call, columns [][]float64) value.Value {
	names, columns := r.used(columns)
	return r.table(c, names, columns)
}

func (r race) responseField() value.Field { return value.F("y", r.byPeriod([]string{r.response}, r.Y)) }

// sawY is the attribute that marks fitted values: TRUE on a reg, and the methods' names in the altf family.
const sawY = "insample"

// regression fits one window, and returns the forecasts too. more are the fields before y.
func (r race) regression(c *eval.Call, window int, more ...value.Field) (value.Value, []float64) {
	f := value.Must(r.rivals.Rolling(c.Context(), window))
	fields := []value.Field{value.F("y.hat", results.Vector(f.Values))}
	for i, name := range []string{rivals.AIC: "AIC", rivals.AICc: "AICc", rivals.BIC: "BIC", rivals.MSE: "MSE"} {
		fields = append(fields, value.F(name, results.Vector(f.Criteria[i])))
	}
	fields = append(fields, value.F("coeff.", r.usedTable(c, f.Coef)), value.F("p.val.", r.usedTable(c, f.P)))
	result := r.result("reg", append(append(fields, more...), r.responseField())...)
	if f.Fitted {
		result.SetAttr(sawY, value.Flag(true))
	}
	return result, f.Values
}

func windowField(window int) value.Field { return value.F("window", value.Num(float64(window))) }

func recReg(c *eval.Call) value.Value {
	r := readRace(c)
	fit, _ := r.regression(c, len(r.Y))
	return fit
}

func rollReg(c *eval.Call) value.Value {
	r := readRace(c)
	window := readWindow(c, len(r.Y))
	fit, _ := r.regression(c, window, windowField(window))
	return fit
}

func gridRollReg(c *eval.Call) value.Value {
	r := readRace(c)
	windows := readWindows(c, "grid.window", len(r.Y))
	slices.Reverse(windows)
	k := len(windows)
	c.Reserve(k*len(r.Y), 16*len(r.variables)+48)
	fits, errors := make([]value.Value, k), make([]float64, 2*k)
	for i, window := range windows {
		var forecast []float64
		fits[i], forecast = r.regression(c, window, windowField(window))
		errors[i], errors[k+i] = errorSizes(r.Y, forecast)
	}
	return value.Record(value.F("models", value.New(fits)),
		value.F("fq", value.Matrix(results.WithNA(errors), k, 2, value.Map(windows, strconv.Itoa), measures))).Classed("grid.roll.reg")
}
