package dma

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// average is the result of fDMA. A field that a fit lacks, or has dropped, is NA.
type average struct {
	Forecast   []float64        `field:"y.hat" len:"y"`
	Inclusion  record.Matrix    `field:"post.incl"`
	RMSE       float64          `field:"RMSE"`
	MAE        float64          `field:"MAE"`
	Models     value.Value      `field:"models"`
	Weights    value.Value      `field:"post.mod"`
	Size       record.Matrix    `field:"exp.var" len:"y"`
	Coef       record.Matrix    `field:"exp.coef." len:"post.incl"`
	Parameters *value.Character `field:"parameters" len:"13"`
	Forecasts  value.Value      `field:"yhat.all.mods"`
	onestep.Observed
	Benchmarks  record.Matrix `field:"benchmarks"`
	FirstModels value.Value   `field:"DOW.init.mods"`
	Counts      value.Value   `field:"DOW.n.mods.t"`
	Scores      value.Value   `field:"p.dens."`
	Lambda      []float64     `field:"exp.lambda" len:"y"`
	fit.Doubts
	Trimmed bool        `field:"trimmed,attr,omit"` // it lost its series to seriesLimit
	Call    value.Value `field:"call,attr,omit"`
}

func (*average) Class() []string { return []string{"dma"} }
func (*average) Origin() string  { return "a result of fDMA(), or one of the models of grid.DMA()" }

// Open implements record.Opener.
func (f *average) Open(r record.Reader) {
	f.Check(r)
	r.Need(f.Paths(f.Inclusion), "post.incl")
	r.Need(f.Paths(f.Coef), "exp.coef.")
	r.Need(f.Benchmarks.Is(2, len(f.Benchmarks.ColNames)), "benchmarks")
	r.Need(value.IsNumeric(f.Models) && f.Models.Len() > 0, "models")
}

func (f *average) Blocks() []fit.Block { return onestep.LastPeriod(f.Coef) }

// OneStep implements onestep.Forecaster.
func (f *average) OneStep() (onestep.Observed, []float64, record.Matrix) {
	return f.Observed, f.Forecast, f.Coef
}

// parameter may be value.NAString.
func (f *average) parameter(name string) string {
	return f.Parameters.Data[slices.Index(parameterNames, name)]
}

func (f *average) averaged() bool { return f.parameter("model type") == "DMA" }
func (f *average) windowed() bool { return f.parameter("DOW threshold") != "0" }

// Report implements fit.Reporter.
func (f *average) Report(c *eval.Call) *document.Document { return f.Printout(c, true) }

// Printout implements onestep.Forecaster.
func (f *average) Printout(c *eval.Call, full bool) *document.Document {
	var settings []string
	for _, name := range parameterNames {
		if v := f.parameter(name); v != value.NAString && name != "model type" &&
			(name != "DOW threshold" || f.windowed()) {
			settings = append(settings, name+" "+v)
		}
	}
	doc := &document.Document{
		Title: fmt.Sprintf("%s: %s ~ %s", f.parameter("model type"),
			f.Y.ColNames[0], strings.Join(f.Inclusion.ColNames, " + ")),
		Facts: append(document.Wrap(strings.Join(settings, ", ")), f.sizes()),
	}
	doc.Add(f.errorTable(c))
	if full {
		doc.Add(f.variableTable(c))
	}
	if f.Trimmed {
		doc.Advice = []string{
			"post.mod and yhat.all.mods were dropped to save memory; red.size = FALSE keeps them",
		}
	}
	return doc
}

func (f *average) sizes() string {
	line := results.Counted(f.Nobs(), "observation") + ", "
	if models, _ := value.Shape(f.Models); !value.AsVector(f.Models).IsNA(0) {
		line += results.Counted(models, "model")
		if f.windowed() {
			line += " in the last period"
		}
		line += ", "
	}
	return line + results.Counted(f.Coef.Cols, "variable") + " with the constant"
}

// errorTable sets the errors of the fit beside those of its benchmarks.
func (f *average) errorTable(c *eval.Call) *document.Table {
	start, _ := value.ParseNumber(f.parameter("initial period"))
	note := "Scored on " + onestep.Scored(f.Forecast, int(start)-1)
	errors := record.Name([]string{"model"}, [][]float64{{f.RMSE, f.MAE}})
	for j, name := range f.Benchmarks.ColNames {
		if math.IsNaN(f.Benchmarks.At(0, j)) {
			continue
		}
		errors.Add(name, f.Benchmarks.Column(j))
		if j == 0 {
			note += "; the naive forecast on " + onestep.Scored(f.Forecast, int(start))
		} else {
			note += "; auto ARIMA by its fitted values, which have seen later data"
		}
	}
	t := onestep.Tabulate(c, "", record.ByColumns(errors.Values, onestep.Measures, errors.Names), 4)
	t.Notes = []string{note + "."}
	return t
}

// variableTable has each variable's mean coefficient, and its probability of inclusion.
func (f *average) variableTable(c *eval.Call) *document.Table {
	means := record.ByColumns([][]float64{onestep.OfColumns(f.Coef, numeric.Mean)},
		f.Coef.ColNames, []string{"E(coeff.)"})
	t := onestep.Tabulate(c, "", means, 4)
	add := func(head string, statistic func([]float64) float64) {
		t.Columns = append(t.Columns, document.Column{Head: head})
		for i, x := range onestep.OfColumns(f.Inclusion, statistic) {
			t.Rows[i].Cells = append(t.Rows[i].Cells, document.Fixed(x, 2))
		}
	}
	if f.averaged() {
		add("min pip", slices.Min)
		add("mean pip", numeric.Mean)
		add("max pip", slices.Max)
	}
	add("inc", onestep.Share(onestep.AboveHalf))
	return t
}

// averageGrid is the result of grid.DMA. Its tables have a row for each lambda and a column for each alpha.
type averageGrid struct {
	Fits [][]*average  `field:"models"` // by alpha, then lambda
	RMSE record.Matrix `field:"RMSE"`
	MAE  record.Matrix `field:"MAE"`
	fit.Doubts
	onestep.Shown
}

func (*averageGrid) Class() []string { return []string{"grid.dma"} }
func (*averageGrid) Origin() string  { return "a result of grid.DMA()" }

// Open implements record.Opener.
func (g *averageGrid) Open(r record.Reader) {
	r.Need(onestep.Labelled(g.RMSE), "RMSE")
	r.Need(onestep.Labelled(g.MAE), "MAE")
	uneven := slices.ContainsFunc(g.Fits, func(fits []*average) bool { return len(fits) != g.RMSE.Rows })
	r.Need(len(g.Fits) == g.RMSE.Cols && !uneven, "models")
}

// Report implements fit.Reporter.
func (g *averageGrid) Report(c *eval.Call) *document.Document {
	doc := &document.Document{Notes: []string{"* alphas by columns, lambdas by rows"}}
	for k, m := range []record.Matrix{g.RMSE, g.MAE} {
		name := onestep.Measures[k]
		t := onestep.Tabulate(c, name+":", m, 4)
		if at := onestep.Least(m.Data); g.IsSummary() {
			i, j := at%m.Rows, at/m.Rows
			t.Notes = []string{
				fmt.Sprintf("Least %s: row %d, column %d (lambda %s, alpha %s)",
					name, i+1, j+1, m.RowNames[i], m.ColNames[j]),
			}
		}
		doc.Add(t)
	}
	return doc
}
