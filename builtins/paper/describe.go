package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

type dataArg struct {
	Data args.Arg `arg:"data"`
}

// numericColumns reads those of a data frame, a matrix or a series, or one vector.
func (a dataArg) numericColumns() (columns record.Named[[]float64]) {
	c, v := a.Data.Call, a.Data.Value()
	if value.IsFrame(v) {
		for _, column := range value.Fields(v.(*value.List)) {
			if value.IsNumeric(column.Value) && !value.HasElementClass(column.Value) &&
				column.Value.Len() == value.FrameRows(v) {
				columns.Add(column.Name, value.AsFloats(c, column.Value))
			}
		}
	} else if _, all, _, names := sample.Columns(a.Data); value.IsMatrix(v) {
		columns = record.Name(sample.FillNames(names, len(all), "V"), all)
	} else {
		columns.Add(a.Data.Text(), all[0])
	}
	if columns.Len() == 0 {
		panic(value.Errorf("data has no numeric column; " +
			"if numbers were read as text, convert them with as.numeric()"))
	}
	for j, x := range columns.Values {
		if row := slices.IndexFunc(x, func(x float64) bool { return math.IsInf(x, 0) }); row >= 0 {
			panic(value.Errorf("%s is infinite in row %d; correct the value or set it to NA",
				columns.Names[j], row+1))
		}
	}
	columns.Names = value.MakeUnique(columns.Names, ".")
	return columns
}

var descriptions = []string{
	"n", "mean", "median", "sd", "min", "max", "skewness", "kurtosis", "jarque.bera", "p.value",
}

// description gives those of some values, none of which is missing. What they cannot tell is NaN.
func description(h value.Host, x []float64) []float64 {
	n := len(x)
	if n == 0 {
		return append([]float64{0}, slices.Repeat([]float64{math.NaN()}, len(descriptions)-1)...)
	}
	sorted := slices.Clone(x)
	value.SortFloats(h, sorted)
	median := numeric.Quantile(sorted, 0.5, 7)
	s := inference.ShapeOf(x)
	return []float64{
		float64(n), s.Mean, median, s.SD, sorted[0], sorted[n-1], s.Skewness, s.Kurtosis, s.JarqueBera, s.P,
	}
}

func describe(c *eval.Call, a dataArg) value.Value {
	columns := a.numericColumns()
	rows := value.Map(columns.Values, func(x []float64) []float64 {
		return results.WithNA(description(c, numeric.Present(x)))
	})
	table := record.ByRows(rows, nil, nil)
	about := fit.About{
		Title: "Descriptive statistics",
		Notes: []string{"Kurtosis is 3 for a normal distribution. " +
			"The p-value is that of Jarque and Bera's test of normality."},
	}
	if slices.ContainsFunc(table.Data, math.IsNaN) {
		about.Notes = append(about.Notes, "NA: the column is constant, or has too few values.")
	}
	frame := record.Frame{Named: record.Name(descriptions, table.Columns()), RowNames: value.New(columns.Names)}
	return fit.Titled(c, record.Encode(frame), about)
}

// correlated is the result of correlations.
type correlated struct {
	R record.Matrix `field:"r"`
	P record.Matrix `field:"p.value" len:"r"`
	N record.Matrix `field:"n" len:"r"`
	fit.Doubts
}

func (*correlated) Class() []string { return []string{"correlations"} }
func (*correlated) Origin() string  { return "a result of correlations()" }

// Open implements record.Opener.
func (k *correlated) Open(r record.Reader) {
	size := len(k.R.ColNames)
	r.Need(size > 0 && k.R.Is(size, size) && k.P.Is(size, size) && k.N.Is(size, size), "r")
}

func correlations(c *eval.Call, a dataArg) value.Value {
	columns := a.numericColumns()
	size := columns.Len()
	c.Reserve(size*size, 24)
	square := func() record.Matrix {
		return record.Matrix{
			Data:     make([]float64, size*size),
			Rows:     size,
			Cols:     size,
			RowNames: columns.Names,
			ColNames: columns.Names,
		}
	}
	k := &correlated{R: square(), P: square(), N: square()}
	for i, x := range columns.Values {
		for j, y := range columns.Values[:i+1] {
			c.Reserve(len(x), 24)
			r, p, n := inference.Pairwise(x, y)
			if i == j && !math.IsNaN(r) {
				r, p = 1, math.NaN()
			}
			for _, at := range []int{i*size + j, j*size + i} {
				k.R.Data[at] = r
				k.P.Data[at] = p
				k.N.Data[at] = float64(n)
			}
		}
	}
	return fit.Return(c, k)
}

// Report implements fit.Reporter: the lower triangle, with stars.
func (k *correlated) Report(*eval.Call) *document.Document {
	t := document.New(k.R.ColNames...).Mark()
	t.Spaced = true
	for i, name := range k.R.ColNames {
		cells := make([]document.Cell, i+1)
		for j := range cells {
			cells[j] = document.Fixed(k.R.At(i, j), 3).Starred(k.P.At(i, j))
		}
		t.AddRow(name, cells...)
	}
	size := fmt.Sprintf("%.0f observations", slices.Max(k.N.Data))
	if least := slices.Min(k.N.Data); least < slices.Max(k.N.Data) {
		size = fmt.Sprintf("%.0f to %s: each pair has the rows on which it is complete", least, size)
	}
	t.Notes = []string{document.StarKey, "The stars assume independent rows, " +
		"and overstate the evidence for series that trend."}
	if slices.ContainsFunc(k.R.Data, math.IsNaN) {
		t.Notes = append(t.Notes, "NA: a column is constant, or the pair has too few rows.")
	}
	return &document.Document{Title: "Correlations", Facts: []string{size}, Tables: []*document.Table{t}}
}

// Chart implements fit.Charted.
func (k *correlated) Chart(*eval.Call) *chart.Page {
	names := slices.Clone(k.R.ColNames)
	rows := k.R.AllRows()
	slices.Reverse(names)
	slices.Reverse(rows)
	return chart.NewPage(chart.NewHeatPanel("Correlations", "", "", k.R.ColNames, names, rows))
}
