package relation

import (
	"fmt"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/cointreg"
)

// longRunFit is the result of cointreg.
type longRunFit struct {
	Coef      record.Named[float64] `field:"coefficients"`
	Cov       record.Matrix         `field:"cov"`
	Residuals []float64             `field:"residuals"`
	Fitted    []float64             `field:"fitted.values" len:"residuals"`
	Sample    []int                 `field:"sample,rows" len:"residuals"`
	DF        int                   `field:"df.residual"`
	Variance  float64               `field:"lrv"`
	RSquared  float64               `field:"r.squared"`
	Method    cointreg.Method       `field:"method"`
	Bandwidth float64               `field:"bandwidth"`
	Leads     *int                  `field:"leads,null"`
	Lags      *int                  `field:"lags,null"`
	Criterion string                `field:"criterion,omit"` // if those were searched
	Variables []string              `field:"variables"`      // y, then the regressors
	Call      value.Value           `field:"call"`
	Terms     *value.Language       `field:"terms"`
	sample.Dated
	fit.Doubts
}

func (*longRunFit) Class() []string { return []string{"cointreg"} }
func (*longRunFit) Origin() string  { return "a fit from cointreg()" }

var methodTitles = map[cointreg.Method]string{
	cointreg.FMOLS: "Fully modified least squares",
	cointreg.DOLS:  "Dynamic least squares",
	cointreg.CCR:   "Canonical cointegrating regression",
}

// Open implements record.Opener.
func (f *longRunFit) Open(r record.Reader) {
	r.Need(f.Cov.Is(f.Coef.Len(), f.Coef.Len()), "cov")
	r.Need(len(f.Variables) > 1 && len(f.Sample) > 0, "variables or sample")
	r.Need(methodTitles[f.Method] != "" && (f.Leads == nil) == (f.Lags == nil), "method")
}

type cointregArgs struct {
	formulaArgs
	Method    cointreg.Method `arg:"method = c('fmols', 'dols', 'ccr')" of:"fmols dols ccr" is:"caseless"`
	Trend     bool            `arg:"trend = FALSE"`
	Bandwidth *float64        `arg:"bandwidth = NULL"`
	Leads     sample.Count    `arg:"leads = 1"`
	Lags      sample.Count    `arg:"lags = 1"`
	MaxLags   int             `arg:"maxlags = 4" min:"0"`
	Criterion ardl.Criterion  `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
	rowArgs
}

func (a cointregArgs) options(c *eval.Call) cointreg.Options {
	if a.Bandwidth != nil && *a.Bandwidth < 1 {
		panic(c.Refuse("bandwidth", "at least 1, which gives no weight to any lag"))
	}
	if a.Method != cointreg.DOLS && (c.Has("leads") || c.Has("lags")) {
		c.Warnf(`leads and lags have no effect without method = "dols"`)
	}
	order := func(n sample.Count) cointreg.Order {
		return cointreg.Order{Count: args.Or(n.Fixed, a.MaxLags), Search: n.Fixed == nil}
	}
	return cointreg.Options{
		Method:    a.Method,
		Trend:     a.Trend,
		Bandwidth: args.Or(a.Bandwidth, 0),
		Leads:     order(a.Leads),
		Lags:      order(a.Lags),
		Criterion: a.Criterion,
	}
}

func cointReg(c *eval.Call, a cointregArgs) value.Value {
	in, o := a.read(c), a.options(c)
	m := value.Must(cointreg.Fit(c.Context(),
		cointreg.Data{Y: in.Series[0], X: in.Series[1:], Start: in.Start}, o))
	rows := in.Rows[m.First:][:len(m.Residuals)]
	f := &longRunFit{
		Coef:      record.Name(m.Names, m.Coef),
		Cov:       record.Square(m.Names, m.Cov),
		Residuals: m.Residuals,
		Fitted:    m.Fitted,
		Sample:    in.source.Numbers(rows),
		DF:        m.DF,
		Variance:  m.LongRunVariance,
		RSquared:  m.RSquared,
		Method:    a.Method,
		Bandwidth: m.Bandwidth,
		Variables: sample.Names(in.Series),
		Call:      c.Language(),
		Terms:     in.frame.TermsValue(),
		Dated:     in.source.Dated(rows),
		Doubts:    fit.Doubts{Cautions: in.Cautions},
	}
	if a.Method == cointreg.DOLS {
		f.Leads, f.Lags = &m.Leads, &m.Lags
		if o.Leads.Search || o.Lags.Search {
			f.Criterion = string(a.Criterion)
		}
	}
	if m.Bandwidth > float64(len(rows))/2 {
		f.Caution("a bandwidth of %s is over half of the %d observations, so the standard errors are far "+
			"too small; "+
			"lower it, or leave it out", results.Exact(m.Bandwidth), len(rows))
	}
	return fit.Return(c, f)
}

func (f *longRunFit) Nobs() int { return len(f.Residuals) }

func (f *longRunFit) Blocks() []fit.Block {
	return []fit.Block{fit.NewBlock(f.Coef.Names, f.Coef.Values, f.Cov.Columns(), float64(f.DF))}
}

// Heading implements fit.Headed.
func (f *longRunFit) Heading(*eval.Call) (title string, facts []string) {
	facts = []string{fmt.Sprintf("Sample: %s, %s; Bartlett kernel, bandwidth %s",
		f.Span(f.Sample), results.Counted(f.Nobs(), "observation"), results.Exact(f.Bandwidth))}
	if f.Leads != nil {
		line := fmt.Sprintf("%s and %s of the changes", results.Counted(*f.Leads, "lead"),
			results.Counted(*f.Lags, "lag"))
		if f.Criterion != "" {
			line += ", after a search by " + results.Criterion(f.Criterion)
		}
		facts = append(facts, line)
	}
	return fmt.Sprintf("%s: %s on %s", methodTitles[f.Method],
		f.Variables[0], strings.Join(f.Variables[1:], ", ")), facts
}

// Report implements fit.Reporter.
func (f *longRunFit) Report(c *eval.Call) *document.Document {
	doc := fit.Summary(c, f)
	doc.Note(
		fmt.Sprintf("Long-run variance: %s on %d degrees of freedom; R-squared: %.4f",
			results.Short(f.Variance), f.DF, f.RSquared),
		"This assumes I(1) regressors and one cointegrating relation.")
	return doc
}

type printArgs struct {
	Fit    *longRunFit `arg:"x"`
	Digits args.Arg    `arg:"digits = NULL"`
}

func printLongRun(c *eval.Call, a printArgs) value.Value { return fit.Show(c, a.Fit.Report(c)) }

// Columns implements fit.Tabled. The coefficients share the long-run rows of an error-correction fit.
func (f *longRunFit) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f,
		fit.Number(fit.RSquared, f.RSquared),
		fit.Words("Estimator", strings.ToUpper(string(f.Method))),
		fit.Words("Bandwidth", results.Exact(f.Bandwidth)))
	fit.Under(fit.LongRun, columns[0].Terms)
	if f.Leads != nil {
		columns[0].Foot = append(columns[0].Foot,
			fit.Words("Leads, lags", fmt.Sprintf("%d, %d", *f.Leads, *f.Lags)))
	}
	return columns
}

// Chart implements fit.Charted.
func (f *longRunFit) Chart(c *eval.Call) *chart.Page {
	title, _ := f.Heading(c)
	y := make([]float64, f.Nobs())
	for t := range y {
		y[t] = f.Fitted[t] + f.Residuals[t]
	}
	line := f.Timeline(c, f.Rows(f.Sample))
	page := chart.Stack(line.Fit(title, f.Variables[0], y, f.Fitted, "fitted"),
		line.Residuals("", "residual", f.Residuals))
	page.Heights = []float64{2, 1}
	return page
}
