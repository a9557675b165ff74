package arima

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
)

// arimaFit is the result of arima, Arima and auto.arima.
type arimaFit struct {
	Coef      record.Named[float64] `field:"coef"`
	Sigma2    float64               `field:"sigma2"`
	Cov       record.Matrix         `field:"var.coef"`
	Log       float64               `field:"loglik"`
	AIC       float64               `field:"aic"`
	Orders    []int                 `field:"arma" len:"7"` // p, q, P, Q, the period, d, D
	Residuals value.Value           `field:"residuals" len:"x"`
	N         int                   `field:"nobs"`
	Series    value.Value           `field:"x"`
	AICc      *float64              `field:"aicc,omit"`
	BIC       *float64              `field:"bic,omit"`
	X         *record.Matrix        `field:"xreg,omit"`
	Search    string                `field:"search,omit"` // the criterion that chose the orders
	Call      value.Value           `field:"call,late"`
	Time      value.Value           `field:"time,attr,omit"` // the index of a zoo
	sample.Dated
	fit.Doubts

	model *arima.Model
	clock clock
}

func (*arimaFit) Class() []string { return []string{"Arima"} }
func (*arimaFit) Origin() string  { return "a fit from arima(), Arima() or auto.arima()" }

// newFit makes the result for a model of a series. Arima's is extended.
func newFit(c *eval.Call, m *arima.Model, y *series, extended bool) *arimaFit {
	criterion := func(which arima.Criterion) float64 {
		if m.Method == arima.CSS {
			return math.NaN()
		}
		return m.Criterion(which)
	}
	names := m.Names()
	when := clockOf(y.given).after(y.rows[0])
	f := &arimaFit{
		Coef:      record.Name(names, m.Coef),
		Sigma2:    m.Sigma2,
		Cov:       record.Square(names, m.Covariance),
		Log:       m.LogLik,
		AIC:       criterion(arima.AIC),
		Orders:    []int{m.Order.P, m.Order.Q, m.Seasonal.P, m.Seasonal.Q, m.Period, m.Order.D, m.Seasonal.D},
		Residuals: when.ts(value.New(m.Residuals)),
		N:         m.N,
		Series:    when.ts(value.New(slices.Clone(m.Y))),
		Call:      c.Language(),
	}
	if extended {
		f.Sigma2 = m.UnbiasedSigma2()
		f.AICc = new(criterion(arima.AICc))
		f.BIC = new(criterion(arima.BIC))
	}
	if len(m.X) > 0 {
		f.X = new(record.ByColumns(m.X, nil, m.XNames))
	}
	if value.Inherits(y.given, "zoo") {
		f.Time = value.TakeRows(c, c.Invoke("index", y.given), y.rows)
	}
	f.Dated = y.dated()
	f.Add(y.source.Cautions(y.rows[1:], 1)...)
	if !m.Converged {
		f.Caution("the search for the estimates of %v did not converge; a simpler model may", m.Spec)
	}
	if m.Covariance == nil {
		missing := slices.Repeat([]float64{math.NaN()}, len(names))
		f.Cov = record.Square(names, slices.Repeat([][]float64{missing}, len(names)))
		f.Caution("the Hessian of %v is not positive definite, so its standard errors are NA; "+
			"a simpler model may have them", m.Spec)
	}
	return f
}

// Open implements record.Opener. It makes the model that the fields describe.
func (f *arimaFit) Open(r record.Reader) {
	r.Need(value.IsNumeric(f.Series) && value.IsNumeric(f.Residuals), "x")
	o := f.Orders
	y := value.AsFloats(r, f.Series)
	m := &arima.Model{
		Y:         y,
		Coef:      f.Coef.Values,
		Sigma2:    f.Sigma2,
		Residuals: value.AsFloats(r, f.Residuals),
		N:         f.N,
	}
	m.Order = arima.Order{P: o[0], D: o[5], Q: o[1]}
	m.Seasonal = arima.Order{P: o[2], D: o[6], Q: o[3]}
	m.Period = o[4]
	if f.X != nil {
		r.Need(f.X.Is(len(y), len(f.X.ColNames)), "xreg")
		m.XNames, m.X = f.X.ColNames, f.X.Columns()
	}
	r.Need(m.Period >= 1 && m.Check(y) == nil, "arma")
	// Any intercept and drift stand between the ARMA terms and the regressors.
	if from, to := len(m.Names())-len(m.X), f.Coef.Len()-len(m.X); from < to {
		m.Intercept = f.Coef.Names[from] == "intercept"
		m.Drift = f.Coef.Names[to-1] == "drift"
	}
	r.Need(len(m.Names()) == len(m.Coef), "coef")
	r.Need(len(f.Cov.Data) == len(m.Coef)*len(m.Coef), "var.coef")
	f.Check(r, len(y))
	f.model = m
	f.clock = clockOf(f.Series)
}

func (f *arimaFit) Nobs() int           { return f.N }
func (f *arimaFit) fitted() value.Value { return f.clock.ts(value.New(f.model.Fitted())) }

func (f *arimaFit) Blocks() []fit.Block {
	k := f.Coef.Len()
	b := fit.NewBlock(f.Coef.Names, f.Coef.Values, sample.Split(f.Cov.Data, k, k), fit.Normal)
	return []fit.Block{b}
}

// LogLik implements fit.Likelihood. It is NA under CSS, so that AIC and BIC are.
func (f *arimaFit) LogLik() (logLik float64, parameters int) {
	if math.IsNaN(f.AIC) {
		return value.NAReal, f.Coef.Len() + 1
	}
	return f.Log, f.Coef.Len() + 1
}

// Training implements fit.Trained.
func (f *arimaFit) Training() *fit.Training {
	return fit.NewTraining(f.model.Y, f.model.Fitted(), f.model.Period)
}

// Heading implements fit.Headed.
func (f *arimaFit) Heading(*eval.Call) (title string, facts []string) {
	orders := "orders as given"
	if f.Search != "" {
		orders = "orders chosen by " + results.Criterion(f.Search)
	}
	size := results.Counted(f.N, "observation")
	if n := len(f.Periods); n > 0 && f.Clock != nil && f.Clock.Kind != calendar.Numbers {
		size = fmt.Sprintf("Sample: %s to %s, %s", f.Periods[0], f.Periods[n-1], size)
	}
	return f.model.String(), []string{size + "; " + orders}
}

// estimates is the document of print.
func (f *arimaFit) estimates(c *eval.Call) *document.Document {
	doc := fit.Summary(c, f)
	line := "sigma^2: " + results.Short(f.Sigma2)
	if f.AICc != nil && !math.IsNaN(*f.AICc) {
		line += fmt.Sprintf(", AICc: %.2f", *f.AICc)
	}
	doc.Note(line)
	return doc
}

// Report implements fit.Reporter. It adds the errors on the fit's own sample.
func (f *arimaFit) Report(c *eval.Call) *document.Document {
	errors := fit.Tabulate(c, fit.AccuracyTable([]string{"Training set"}, f.Training().Measures),
		4, document.PDecimals)
	errors.Spaced = true
	return &document.Document{Tables: append(f.estimates(c).ForPaper(), errors)}
}

type fitArg struct {
	Fit *arimaFit `arg:"object"`
}

type printArgs struct {
	Fit    *arimaFit `arg:"x"`
	Digits args.Arg  `arg:"digits = NULL"`
}

func printFit(c *eval.Call, a printArgs) value.Value { return fit.Show(c, a.Fit.estimates(c)) }

func arimaOrder(_ *eval.Call, a fitArg) value.Value {
	m := a.Fit.model
	orders := record.Name([]string{"p", "d", "q"}, []int{m.Order.P, m.Order.D, m.Order.Q})
	if m.Seasonal != (arima.Order{}) {
		orders.Names = append(orders.Names, "P", "D", "Q", "Frequency")
		orders.Values = append(orders.Values, m.Seasonal.P, m.Seasonal.D, m.Seasonal.Q, m.Period)
	}
	return record.Encode(orders)
}

type plotArgs struct {
	Fit *arimaFit `arg:"x"`
	figure.ViewArgs
}

func plotFit(c *eval.Call, a plotArgs) value.Value {
	m := a.Fit.model
	line := figure.Along(c, a.Fit.clock.ts(value.New(m.Y)))
	if index := a.Fit.Time; index != nil && index.Len() == len(line.Times) {
		line = figure.Along(c, index)
	}
	name := figure.SeriesName(a.Fit.Call, "y", "x")
	return graphics.DrawViews(c, []int{1, 2},
		graphics.Single(func() *chart.Panel { return line.Fit(m.String(), name, m.Y, m.Fitted(), "fitted") }),
		graphics.Single(func() *chart.Panel { return line.Residuals("", "residual", m.Residuals) }))
}
