package qardl

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// gapsOf tells how many of the fits of a batch, called what, are NA in some part.
func gapsOf(b *qardl.Batch, what string) (d fit.Doubts) {
	if b.Failed > 0 {
		d.Caution("%d of %d %s could not be fitted, and are NA. In the first, %v",
			b.Failed, b.Count, what, b.Reason)
	}
	if b.NoErrors > 0 {
		d.Caution("%d of %d %s have NA standard errors and tests at some quantile: "+
			"too many residuals are tied, or too few lie near it",
			b.NoErrors, b.Count, what)
	}
	if b.NoLongRun > 0 {
		d.Caution("%d of %d %s have rho = 0 at some quantile, where beta is NA", b.NoLongRun, b.Count, what)
	}
	if b.NoTests > 0 {
		d.Caution("%d of %d %s have a test that is NA, since the covariance of its differences is singular",
			b.NoTests, b.Count, what)
	}
	return d
}

// windows is the result of qardl_rolling. Its arrays run through the rows, the
// quantiles and the windows; those of rho through the windows, then the quantiles.
type windows struct {
	Beta     path        `field:"beta,flat"`
	Phi      path        `field:"phi,flat"`
	Gamma    path        `field:"gamma,flat"`
	GammaSum path        `field:"gamma_sum,flat"`
	Rho      path        `field:"rho,flat"`
	Dates    []int       `field:"dates"`
	Ends     []int       `field:"end_dates"`
	Width    int         `field:"window"`
	Count    int         `field:"n_windows"`
	Method   string      `field:"method"`
	Periods  []string    `field:"periods,omit"`   // in which the windows end
	When     value.Value `field:"when,attr,omit"` // the same, for the chart
	settings
	fit.Doubts
}

// path is one family in every window.
type path struct {
	Value record.Array   `field:"*"`
	SE    record.Array   `field:"*_se"`
	Wald  *record.Matrix `field:"wald_*,omit"`
}

func (*windows) Class() []string { return []string{"qardl_rolling"} }
func (*windows) Origin() string  { return "a result of qardl_rolling()" }

func (w *windows) of(family qardl.Family) *path {
	switch family {
	case qardl.Beta:
		return &w.Beta
	case qardl.Phi:
		return &w.Phi
	case qardl.Gamma:
		return &w.Gamma
	case qardl.GammaSum:
		return &w.GammaSum
	}
	return &w.Rho
}

func (w *windows) rowNames(family qardl.Family) []string {
	if family == qardl.Rho {
		return []string{"rho"}
	}
	return w.of(family).Value.RowNames()
}

// Open implements record.Opener.
func (w *windows) Open(r record.Reader) {
	r.Need(quantreg.CheckTau(w.Tau...) == nil, "tau")
	r.Need(w.Count > 0 && len(w.Ends) == w.Count, "n_windows")
	for i, family := range families {
		p := w.of(family)
		size := len(w.rowNames(family)) * len(w.Tau) * w.Count
		r.Need(size > 0 && len(p.Value.Data) == size && len(p.SE.Data) == size, string(family))
		r.Need(i >= 3 || p.Wald != nil && len(p.Wald.Data) == w.Count, "wald_"+string(family))
	}
}

// follow gives one row of a family's array at quantile number i, in each window.
func (w *windows) follow(family qardl.Family, cells record.Array, row, i int) []float64 {
	if family == qardl.Rho {
		return cells.Data[i*w.Count:][:w.Count]
	}
	rows := len(w.rowNames(family))
	return results.Every(cells.Data, i*rows+row, rows*len(w.Tau))
}

// batchArgs fix the model of many fits.
type batchArgs struct {
	Tau []float64 `arg:"tau = c(0.25, 0.5, 0.75)"`
	P   int       `arg:"p = 1" min:"1"`
	Q   int       `arg:"q = 1" min:"1"`
}

func (a batchArgs) options(se qardl.SE, constant bool) qardl.Options {
	return qardl.Options{Tau: a.Tau, SE: se, Orders: qardl.Orders{P: a.P, Q: a.Q, Constant: constant}}
}

type rollingArgs struct {
	dataArgs
	batchArgs
	Window   int    `arg:"window = 0" min:"0"`
	Method   string `arg:"method = c('rolling', 'recursive')"`
	Constant bool   `arg:"constant = TRUE"`
	errorsArg
	timeArg
}

func rolling(c *eval.Call, a rollingArgs) value.Value {
	in := a.read(c, sample.Open(c), a.Constant)
	d := in.Data
	o := a.options(a.SE, a.Constant)
	width := o.Window(a.Window, len(d.Y), len(d.X))
	if a.Window != 0 && width != a.Window {
		c.Notef("A window of %d is too short; using %d.", a.Window, width)
	}
	b := value.Must(qardl.Roll(c.Context(), d, o, width, a.Method == "recursive"))
	ends := value.Span(width, len(d.Y)+1)
	w := &windows{Dates: ends, Ends: ends, Width: width, Count: b.Count, Method: a.Method}
	w.settings = newSettings(c, o, len(d.X))
	w.Doubts = gapsOf(b, "windows")
	rows := slices.DeleteFunc(slices.Clone(in.layout.Rows(value.Span(0, len(d.Y)))),
		func(row int) bool { return row < 0 })
	w.Add(in.source.Cautions(rows, max(o.P, o.Q-1))...)
	if len(rows) == len(d.Y) {
		dated := in.source.Dated(rows[width-1:])
		w.Periods, w.When = dated.Periods, dated.When(rows[width-1:])
	}
	for i, family := range families {
		shape := func(cells []float64) record.Array {
			if family != qardl.Rho {
				return byQuantile(cells, rowNames(family, o.Orders, d.Names), o.Tau, b.Count)
			}
			byWindow := record.ByRows(sample.Split(cells, len(o.Tau), b.Count), nil, nil)
			return record.Array{
				Data:  byWindow.Data,
				Dims:  []int{b.Count, len(o.Tau)},
				Names: [][]string{nil, quantile.Heads(o.Tau)},
			}
		}
		found, into := b.Paths[family], w.of(family)
		into.Value, into.SE = shape(found.Value), shape(found.SE)
		if i < 3 {
			statistics := value.Map(found.Tests, func(t qardl.Test) float64 { return t.Statistic })
			into.Wald = &record.Matrix{Data: statistics, Rows: b.Count, Cols: 1}
		}
	}
	return fit.Return(c, w)
}

func (w *windows) printout(decimals int) *document.Document {
	t := document.New("tau", "mean", "sd", "min", "max").Widen(10)
	t.Section(titles[qardl.Beta])
	for row, name := range w.rowNames(qardl.Beta) {
		for i := range w.Tau {
			figures := slices.Repeat([]float64{math.NaN()}, 4)
			if xs := numeric.Present(w.follow(qardl.Beta, w.Beta.Value, row, i)); len(xs) > 0 {
				figures = []float64{
					numeric.Mean(xs), math.Sqrt(numeric.Variance(xs)), slices.Min(xs), slices.Max(xs),
				}
			}
			t.Add(append(tauRow(name, w.Tau, i), numbers(decimals, figures...)...)...)
		}
	}
	size := "of"
	if w.Method == "recursive" {
		size = "that grow from"
	}
	title := fmt.Sprintf("QARDL(%d, %d), %s: %d windows %s %d rows", w.P, w.Q, w.Method, w.Count, size, w.Width)
	return &document.Document{Title: title, Tables: []*document.Table{t}}
}

// Report implements fit.Reporter.
func (w *windows) Report(*eval.Call) *document.Document { return w.printout(usualDecimals) }

type plotRollingArgs struct {
	Windows   *windows      `arg:"x"`
	Family    qardl.Family  `arg:"which = 'beta'" of:"beta phi gamma gamma_sum rho wald"`
	Row       args.Arg      `arg:"var = 1"`
	Quantiles *[]int        `arg:"tau_idx = NULL"`
	Level     quantile.Band `arg:"level = 0.95"`
	Style     args.Arg      `arg:"..."`
}

func (w *windows) timeline(h value.Host) figure.Timeline {
	if w.When != nil && w.When.Len() == len(w.Ends) {
		return figure.Along(h, w.When)
	}
	return figure.Counted("last row of the window",
		value.Map(w.Ends, func(row int) float64 { return float64(row) }))
}

func plotRolling(c *eval.Call, a plotRollingArgs) value.Value {
	w := a.Windows
	if a.Family == "wald" {
		if a.Row.Has() || a.Quantiles != nil || c.Has("level") {
			c.Warnf(`var, tau_idx and level have no effect with which = "wald": each test takes all rows and ` +
				`quantiles, at 5%%`)
		}
		return graphics.Draw(c, w.testsChart(c))
	}
	row := oneRow(a.Row, w.rowNames(a.Family))
	shown := args.Or(a.Quantiles, value.Span(1, len(w.Tau)+1))
	if len(shown) == 0 || slices.Min(shown) < 1 || slices.Max(shown) > len(w.Tau) {
		panic(c.Refuse("tau_idx", fmt.Sprintf("numbers of quantiles, from 1 to %d", len(w.Tau))))
	}
	line := w.timeline(c)
	p := w.of(a.Family)
	title := panelTitle(a.Family, w.rowNames(a.Family)[row])
	paths := value.Map(shown, func(number int) []float64 {
		c.Reserve(w.Count+16, 8)
		return w.follow(a.Family, p.Value, row, number-1)
	})
	names := value.Map(shown, func(number int) string { return quantile.Heads(w.Tau[number-1 : number])[0] })
	panels := line.Several(title, names, paths)
	if len(shown) == 1 && a.Level > 0 {
		low, high := a.Level.Limits(paths[0], w.follow(a.Family, p.SE, row, shown[0]-1))
		panels[0].Add(figure.Band(line.Times, low, high, float64(a.Level)))
	}
	return graphics.Draw(c, chart.NewPage(value.Map(panels, (*chart.Panel).Zero)...))
}

func (w *windows) testsChart(c *eval.Call) *chart.Page {
	if len(w.Tau) < 2 {
		panic(value.Errorf(`which = "wald" needs a result with several quantiles in tau`))
	}
	line := w.timeline(c)
	var panels []*chart.Panel
	for _, family := range families[:3] {
		df := len(w.rowNames(family)) * (len(w.Tau) - 1)
		critical := chart.HLine{
			Y:     dist.QChisq(0.05, float64(df), dist.Upper),
			Style: figure.Reference,
			Label: "5% critical value",
		}
		statistic := chart.Line{X: line.Times, Y: w.of(family).Wald.Data, Label: "Wald statistic"}
		panel := line.Panel(fmt.Sprintf("%s: constancy over the quantiles (%d df)", familyWords[family], df),
			"")
		panels = append(panels, panel.Add(chart.Extent{Y: []float64{0}}, statistic, critical))
	}
	return chart.Stack(panels...)
}
