// Package quantile is what quantile regression and quantile ARDL share: the
// record of a regression, the argument tau, and a coefficient drawn against it.
package quantile

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// Taus reads the argument tau, in order and without repeats.
type Taus []float64

// Read implements args.Custom.
func (t *Taus) Read(a args.Arg) {
	value.Check(quantreg.CheckTau(a.Floats()...))
	*t = slices.Compact(slices.Sorted(slices.Values(a.Floats())))
}

// Heads names a column for each quantile.
func Heads(tau []float64) []string {
	return value.Map(tau, func(t float64) string { return "tau=" + results.Exact(t) })
}

// Regression is the result of rq. Coef, Residuals and Fitted have a
// column for each quantile, or are vectors if there is one.
type Regression struct {
	Coef      value.Value           `field:"coefficients"`
	X         record.Matrix         `field:"x"`
	Y         record.Named[float64] `field:"y"`
	Residuals value.Value           `field:"residuals"`
	Fitted    value.Value           `field:"fitted.values"`
	Loss      []float64             `field:"rho" len:"tau"`
	Tau       []float64             `field:"tau"`
	Weights   []float64             `field:"weights,null" len:"y"`
	OLS       record.Named[float64] `field:"ols.coefficients"`
	Method    string                `field:"method"`
	Formula   value.Value           `field:"formula"`
	Call      value.Value           `field:"call"`
	Terms     *value.Language       `field:"terms"`
	Levels    value.Value           `field:"xlevels,omit"`
	Omitted   value.Value           `field:"na.action,omit"`
	Basis     [][]int               `field:"basis,late,rows"` // at each quantile, the rows that are fitted exactly
	fit.Doubts
}

// Class implements record.Record.
func (r *Regression) Class() []string {
	if len(r.Tau) > 1 {
		return []string{"rqs"}
	}
	return []string{"rq"}
}

// Origin implements record.Record.
func (*Regression) Origin() string { return "a fit from rq()" }

// WithFits returns r, which has its data, with the fits at some quantiles. z holds the columns of r.X.
// It writes to residuals, which may be those of the fits.
func (r Regression) WithFits(
	c *eval.Call, z [][]float64, fits []*quantreg.Fit, residuals []float64,
) *Regression {
	n := r.Y.Len()
	var coef []float64
	fitted := value.Make[float64](c, len(residuals)).Data
	for i, f := range fits {
		c.Poll()
		own := residuals[i*n:][:n]
		f.Unweighted(fitted[i*n:][:n], own, z, r.Y.Values, r.Weights != nil)
		coef = append(coef, f.Coef...)
		r.Tau = append(r.Tau, f.Tau)
		r.Loss = append(r.Loss, quantreg.Loss(own, f.Tau))
		r.Basis = append(r.Basis, f.Basis)
	}
	r.Coef = r.Shaped(coef, r.X.ColNames)
	r.Residuals = r.Shaped(residuals, r.Y.Names)
	r.Fitted = r.Shaped(fitted, r.Y.Names)
	return &r
}

// Shaped gives some named rows a column for each quantile, under quantreg's heads. With one it is a vector.
func (r *Regression) Shaped(cells []float64, rows []string) value.Value {
	if len(r.Tau) == 1 {
		return value.New(cells).Named(rows...)
	}
	rounded := value.Map(r.Tau, func(t float64) float64 { return numeric.Round(t, 3) })
	heads := value.Map(format.Numbers(rounded, 7, 0), func(t string) string { return "tau= " + t })
	return value.Matrix(cells, len(cells)/len(r.Tau), len(r.Tau), rows, heads)
}

// Band reads the level of a plot's intervals; 0 is none.
type Band float64

// Read implements args.Custom.
func (b *Band) Read(a args.Arg) {
	*b = Band(a.Float())
	if *b < 0 || *b >= 1 {
		panic(a.Refuse("between 0 and 1, such as 0.95, or 0 for no band"))
	}
}

// Limits are the normal limits of some estimates.
func (b Band) Limits(estimate, se []float64) (low, high []float64) {
	return figure.Limits(estimate, se, dist.QNorm((1+float64(b))/2, dist.Lower))
}

// Across draws one coefficient against tau, with its least-squares value dashed. se may be nil.
func (b Band) Across(title string, tau, estimate, se []float64, ols float64) *chart.Panel {
	p := chart.NewPanel(title, "quantile", "").Zero()
	if b > 0 && se != nil {
		low, high := b.Limits(estimate, se)
		if len(tau) > 1 {
			p.Add(figure.Band(tau, low, high, float64(b)))
		} else {
			p.Add(chart.ErrorBars{
				X:     tau,
				Low:   low,
				High:  high,
				Style: chart.Style{Color: chart.Gray},
				Label: results.Percent(float64(b)) + " interval",
			})
		}
	}
	if len(tau) == 1 {
		p.X.Min, p.X.Max = 0, 1
	}
	if !math.IsNaN(ols) {
		p.Add(chart.HLine{Y: ols, Style: figure.Reference, Label: "least squares"})
	}
	return p.Add(chart.Line{X: tau, Y: estimate, Marked: true, Label: "estimate"})
}
