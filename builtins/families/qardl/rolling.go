package qardl

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// warnOfGaps tells how many of the fits of a batch, called what, are NA in some part.
func warnOfGaps(c *eval.Call, b *qardl.Batch, what string) {
	if b.Failed > 0 {
		c.Warnf("%d of %d %s could not be fitted, and are NA. In the first, %v", b.Failed, b.Count, what, b.Reason)
	}
	if b.NoErrors > 0 {
		c.Warnf("%d of %d %s have NA standard errors and tests at some quantile: too many residuals are tied, or too few lie near it", b.NoErrors, b.Count, what)
	}
	if b.NoLongRun > 0 {
		c.Warnf("%d of %d %s have rho = 0 at some quantile, where beta is NA", b.NoLongRun, b.Count, what)
	}
	if b.NoTests > 0 {
		c.Warnf("%d of %d %s have a test that is NA, since the covariance of its differences is singular", b.NoTests, b.Count, what)
	}
}

func rolling(c *eval.Call) value.Value {
	_, d := readData(c)
	o, method, asked := readOptions(c, c.Floats("tau"), 1), c.Choice("method"), c.AtLeast("window", 0)
	window := o.Window(asked, len(d.Y), len(d.X))
	if asked != 0 && window != asked {
		c.Notef("A window of %d is too short; using %d.", asked, window)
	}
	b := value.Must(qardl.Roll(c.Context(), d, o, window, method == "recursive"))
	warnOfGaps(c, b, "windows")
	var fields []value.Field
	for _, f := range families {
		shape := func(cells []float64) value.Value {
			if f != qardl.Rho {
				return stack(cells, rowNames(f, o.Orders, d.Names), heads(o.Tau), nil)
			}
			cells = results.WithNA(cells)
			return value.MatrixOf(b.Count, len(o.Tau), nil, heads(o.Tau), func(w, i int) float64 { return cells[w*len(o.Tau)+i] })
		}
		fields = append(fields, value.F(string(f), shape(b.Paths[f].Value)), value.F(string(f)+"_se", shape(b.Paths[f].SE)))
	}
	for _, f := range families[:3] {
		statistics := value.Map(b.Paths[f].Tests, func(t qardl.Test) float64 { return t.Statistic })
		fields = append(fields, value.F("wald_"+string(f), value.Matrix(results.WithNA(statistics), b.Count, 1, nil, nil)))
	}
	ends := value.Ints(value.Span(window, len(d.Y)+1)...)
	return value.Record(slices.Concat(fields, []value.Field{value.F("dates", ends), value.F("end_dates", ends), value.F("window", value.Int(window)),
		value.F("n_windows", value.Int(b.Count)), value.F("method", value.Str(method))}, optionFields(c, o, len(d.X)))...).Classed("qardl_rolling")
}

// storedBatch is a result of qardl_rolling or qardl_simulate, read back.
type storedBatch struct {
	results.Reader
	tau   []float64
	count int
}

func readBatch(c *eval.Call, maker, countField string) storedBatch {
	r := results.Read(c, c.Arg("x"), "a result of "+maker+"()")
	b := storedBatch{r, readTau(r), r.Int(countField)}
	if b.count < 1 || b.count > value.MaxLength {
		panic(r.Damaged(countField))
	}
	return b
}

func readRolling(c *eval.Call) storedBatch { return readBatch(c, "qardl_rolling", "n_windows") }

// names gives the rows of a field.
func (b storedBatch) names(field string) []string {
	if field == string(qardl.Rho) {
		return []string{field}
	}
	names := value.DimNames(b.Get(field), 0)
	if len(names) == 0 {
		panic(b.Damaged(field))
	}
	return names
}

// path follows one row of a field at quantile number i over all the fits.
func (b storedBatch) path(field string, row, i int) []float64 {
	if value.IsMatrix(b.Get(field)) {
		return b.Floats(field, len(b.tau)*b.count)[i*b.count:][:b.count]
	}
	rows := len(b.names(field))
	if row >= rows {
		panic(b.Damaged(field))
	}
	return every(b.Floats(field, rows*len(b.tau)*b.count), i*rows+row, rows*len(b.tau))
}

func printRolling(c *eval.Call) value.Value {
	r, number := readRolling(c), decimals(c)
	t := spaced(document.New("tau", "mean", "sd", "min", "max"))
	size := "of %d rows"
	if r.String("method") == "recursive" {
		size = "that grow from %d rows"
	}
	t.Title = []string{fmt.Sprintf("QARDL(%d, %d), %s: %d windows "+size, r.Int("p"), r.Int("q"), r.String("method"), r.count, r.Int("window"))}
	t.Section(titles[qardl.Beta])
	for row, name := range r.names("beta") {
		for i, tau := range r.tau {
			figures := slices.Repeat([]float64{math.NaN()}, 4)
			if xs := numeric.Present(r.path("beta", row, i)); len(xs) > 0 {
				figures = []float64{numeric.Mean(xs), math.Sqrt(numeric.Variance(xs)), slices.Min(xs), slices.Max(xs)}
			}
			t.Add(append([]string{name, results.Exact(tau)}, value.Map(figures, number)...)...)
			name = ""
		}
	}
	results.Print(c, t)
	return c.Invisible(c.Arg("x"))
}
