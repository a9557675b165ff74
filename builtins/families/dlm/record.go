package dlm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/dlm"
)

// lagFit is the result of dlm, ardlDlm, polyDlm and koyckDlm.
type lagFit struct {
	Model      *value.List   `field:"model"` // an lm, or a twoStage
	Matrix     value.Value   `field:"designMatrix,omit"`
	Regressors int           `field:"k,omit"`
	Q          *int          `field:"q,omit,double"`
	Order      []int         `field:"order,omit,double"`
	Removed    value.Value   `field:"removed,omit"`
	Lagged     value.Value   `field:"designMatrix.x,omit"`
	Powers     value.Value   `field:"transformation.matrix,omit"`
	Betas      *betas        `field:"beta.coefficients,omit"`
	Geometric  *record.Frame `field:"geometric.coefficients,omit"`
	Note       string        `field:"note,omit"`
	Formula    value.Value   `field:"formula,omit"`
	Data       value.Value   `field:"data,omit"`
	Equation   *equation     `field:"equation,omit"` // nil for a regression of ardlBound
	Call       value.Value   `field:"call"`
	About      about         `field:"about"`
	sample.Dated
	fit.Doubts
	Classes []string `field:"class,attr"`

	regression // Model, decoded
}

type regression interface {
	fit.Fit
	fit.Likelihood
	fit.LeastSquares
}

// about describes a fit.
type about struct {
	Title    string      `field:"title"`
	Response string      `field:"response"`
	Rows     []int       `field:"rows,rows"`
	Dated    value.Value `field:"dated,omit"` // the time of each period, or a series that has them
	// Layout has the row of the data in each period, which is what Rows and the series of the equation count.
	Layout []int `field:"layout,omit"`
}

func (a about) layout() sample.Layout { return a.Layout }

// equation is what forecasts and plots need.
type equation struct {
	Y         []float64               `field:"y"`
	X         record.Named[[]float64] `field:"x"`
	Intercept float64                 `field:"intercept"`
	OnX       record.Named[[]float64] `field:"on.x" len:"x"`
	OnY       []float64               `field:"on.y"`
	Variance  float64                 `field:"variance"`
	Weights   record.Named[[]float64] `field:"weights" len:"x"`
	WeightSE  record.Named[[]float64] `field:"weights.se" len:"x"`
	Terms     *value.Language         `field:"terms,omit"`
	Variables *value.List             `field:"variables,omit"` // the raw ones, which new data extends
}

// betas are the lag weights of a polynomial model.
type betas struct {
	Beta record.Matrix         `field:"beta"`
	SE   record.Named[float64] `field:"stDev.beta" len:"beta"`
	Cov  record.Matrix         `field:"cov.beta"`
	T    record.Named[float64] `field:"t.value" len:"beta"`
	P    record.Named[float64] `field:"t.pr" len:"beta"`
}

func (b *betas) block() fit.Block {
	var block fit.Block
	for i, name := range b.SE.Names {
		term := fit.Term{
			Name:     name,
			Label:    name,
			Estimate: b.Beta.Data[i],
			SE:       b.SE.Values[i],
			P:        b.P.Values[i],
		}
		block.Terms = append(block.Terms, term)
	}
	return block
}

func (*lagFit) Class() []string { return []string{"dLagM"} }
func (*lagFit) Origin() string  { return "a fit from dlm(), polyDlm(), koyckDlm() or ardlDlm()" }

// Open implements record.Opener.
func (f *lagFit) Open(r record.Reader) {
	var ok bool
	r.Need(!value.Inherits(f.Model, "dLagM"), "model")
	f.regression, ok = fit.Of[regression](r.Call, f.Model)
	r.Need(ok, "model")
	r.Need(len(f.About.Rows) == f.Nobs() && f.Nobs() > 0, "rows")
	if layout := f.About.Layout; layout != nil {
		r.Need(f.Clock != nil && slices.Max(layout) < len(f.Clock.At) &&
			slices.Max(f.About.Rows) < len(layout), "layout")
		r.Need(!slices.Contains(f.rows(), -1) && slices.Min(layout) >= -1 &&
			(f.Equation == nil || len(f.Equation.Y) == len(layout)), "layout")
	}
	if e := f.Equation; e != nil {
		if f.About.Layout == nil {
			f.Check(r, len(e.Y))
		}
		r.Need(slices.Max(f.About.Rows) < len(e.Y), "rows")
		for j, weights := range e.Weights.Values {
			r.Need(len(e.WeightSE.Values[j]) == len(weights), "weights.se")
		}
	}
}

// series returns the data of a fit that has an equation.
func (f *lagFit) series() dlm.Data {
	e := f.Equation
	return dlm.Data{Y: dlm.Series{Name: f.About.Response, Values: e.Y}, X: sample.Named(e.X.Names, e.X.Values)}
}

// rows are those of the data that the sample has.
func (f *lagFit) rows() []int { return f.About.layout().Rows(f.About.Rows) }

// asGiven returns the series on the rows of the data, with their grid.
func (f *lagFit) asGiven() ardl.Data {
	series := f.series()
	layout := f.About.layout()
	data := ardl.Data{Y: series.Y, X: series.X, Grid: f.Grid()}
	if layout != nil {
		data.Y.Values = layout.Given(data.Y.Values, len(f.Clock.At))
		for j, x := range data.X {
			data.X[j].Values = layout.Given(x.Values, len(f.Clock.At))
		}
	}
	return data
}

// Heading implements fit.Headed.
func (f *lagFit) Heading(c *eval.Call) (title string, facts []string) {
	facts = []string{
		fmt.Sprintf("Sample: %s, %s", f.Span(f.Numbers(f.rows())), results.Counted(f.Nobs(), "observation")),
	}
	if inner, ok := f.regression.(*twoStage); ok {
		method, _ := inner.Heading(c)
		facts = append(facts, method)
	}
	if g := f.Geometric; g != nil && g.Rows() == 1 {
		parts := make([]string, g.Len())
		for j := range parts {
			parts[j] = g.Names[j] + " " + results.Short(g.Values[j][0])
		}
		facts = append(facts, "Geometric coefficients: "+strings.Join(parts, ", "))
	}
	return f.About.Title, facts
}

// Columns implements fit.Tabled.
func (f *lagFit) Columns(*eval.Call) []fit.Column {
	kind := "OLS"
	if f.Geometric != nil {
		kind = "2SLS"
	}
	columns := fit.PlainColumns(f, fit.Words(fit.StandardErrors, kind))
	if f.Betas != nil {
		columns[0].Terms = append(columns[0].Terms, fit.Under("Lag weights", f.Betas.block().Terms)...)
	}
	return columns
}

// timesAt places rows of the data, counted from 0, by the times of a series, or without one by their numbers.
func timesAt(h value.Host, dated value.Value, rows []int) figure.Timeline {
	if dated == nil {
		return figure.Counted("row", value.Map(rows, func(row int) float64 { return float64(row + 1) }))
	}
	line := figure.Along(h, dated)
	if len(rows) > 0 && (slices.Min(rows) < 0 || slices.Max(rows) >= len(line.Times)) {
		panic(record.Damaged("a result of a distributed lag model", "dated"))
	}
	line.Times = numeric.Pick(line.Times, rows)
	return line
}

// Chart implements fit.Charted: the fit, its residuals, and the lag weights of each regressor.
func (f *lagFit) Chart(c *eval.Call) *chart.Page {
	y, residuals := responseOf(c, f.Model)
	if len(y) != len(f.About.Rows) {
		panic(record.Damaged(f.Origin(), "rows"))
	}
	line := timesAt(c, f.About.Dated, f.About.Rows)
	line.Periods = f.About.Rows
	page := chart.NewPage(
		line.Fit("", f.About.Response, y, numeric.Minus(y, residuals), "fitted"),
		line.Residuals("", "residual", residuals))
	page.Title, page.Cols = f.About.Title, 1
	if e := f.Equation; e != nil {
		_, df := f.SumOfSquares()
		for j, name := range e.Weights.Names {
			page.Panels = append(page.Panels, weightPanel(name, e.Weights.Values[j], e.WeightSE.Values[j], df))
		}
	}
	if len(page.Panels) > 3 {
		page.Cols = 2
	}
	return page
}

func weightPanel(name string, weights, se []float64, df int) *chart.Panel {
	lags := usedLags(weights, se)
	kept := numeric.Pick(weights, lags)
	bars := chart.ErrorBars{X: value.Map(lags, func(lag int) float64 { return float64(lag) })}
	bars.Color, bars.Label = chart.Gray, "95% interval"
	bars.Low, bars.High = figure.Limits(kept, numeric.Pick(se, lags), dist.QT(0.025, float64(df), dist.Upper))
	panel := chart.NewPanel("", "lag", "weight of "+name)
	panel.X.Kind = chart.Whole
	panel.X.Min, panel.X.Max = -0.3, float64(len(weights))-0.7
	return panel.Zero().Add(chart.Extent{Y: []float64{0}}, bars,
		chart.Points{X: bars.X, Y: kept, Label: "weight"})
}

// usedLags lists the lags that were not left out.
func usedLags(weights, se []float64) []int {
	return value.Which(len(weights), func(lag int) bool { return weights[lag] != 0 || se[lag] != 0 })
}

// The fits by least squares, which the diagnostics take.
type (
	finiteFit  struct{ lagFit }
	almonFit   struct{ finiteFit }
	dynamicFit struct{ finiteFit }
)

func (*finiteFit) Class() []string  { return []string{"dlm"} }
func (*almonFit) Class() []string   { return []string{"polyDlm"} }
func (*dynamicFit) Class() []string { return []string{"ardlDlm"} }

func (f *finiteFit) linear() *regress.Linear {
	linear, ok := f.regression.(*regress.Linear)
	if !ok {
		panic(record.Damaged(f.Origin(), "model"))
	}
	return linear
}

// Design implements fit.Regression.
func (f *finiteFit) Design(c *eval.Call) *fit.Design {
	d := f.linear().Design(c)
	d.Times = value.Positions(f.Numbers(f.rows()))
	d.When = f.When(f.rows())
	d.OwnLags = f.Equation == nil || len(f.Equation.OnY) > 0
	return d
}

// ARDL implements fit.Dynamic. The columns of the two models are in one order, so the solution carries over.
func (f *dynamicFit) ARDL(c *eval.Call) (*ardl.Model, sample.Dated) {
	e := f.Equation
	if e == nil {
		panic(value.Errorf("a regression of ardlBound() is in differences; " +
			"fit the levels with ardlDlm() or ardl()"))
	}
	all := f.asGiven()
	linear := f.linear()
	data := ardl.Data{Y: all.Y, Grid: all.Grid, Subset: make([]bool, len(all.Y.Values))}
	for _, row := range f.rows() {
		data.Subset[row] = true
	}
	onY := append([]float64{0}, e.OnY...)
	opts := ardl.Options{Lags: []ardl.Lags{levels.FixedAt(usedLags(onY, onY))}, Case: bounds.NoIntercept}
	for j, x := range all.X {
		if lags := usedLags(e.Weights.Values[j], e.WeightSE.Values[j]); len(lags) > 0 {
			data.X = append(data.X, x)
			opts.Lags = append(opts.Lags, levels.FixedAt(lags))
		}
	}
	if slices.Contains(linear.Coef.Names, "(Intercept)") {
		opts.Case = bounds.Intercept
	}

	var m *ardl.Model
	if linear.Solution != nil {
		m = value.Must(ardl.Restore(c.Context(), data, opts, linear.Solution.Get(), linear.Blocks()[0].Cov))
	} else { // from a release that kept no solution
		m = value.Must(ardl.Fit(c.Context(), data, opts))
	}
	if m.N() != f.Nobs() {
		panic(value.Errorf("this fit uses rows in which a removed lag is missing, " +
			"which an ARDL model cannot; fit it with ardl()"))
	}
	return m, f.Dated
}
