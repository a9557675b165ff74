package panel

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/panel"
)

type pardlArgs struct {
	dataArgs
	Estimator panel.Estimator `arg:"model = 'pmg'" of:"pmg mg dfe" is:"caseless"`
	P         args.Arg        `arg:"p = NULL"`
	Q         args.Arg        `arg:"q = NULL"`
	Lags      args.Arg        `arg:"lags = NULL"`
	MaxLags   args.Arg        `arg:"maxlags = 2"`
	Criterion ardl.Criterion  `arg:"ic = 'bic'" of:"aic aicc bic hq" is:"caseless"`
	ByUnit    bool            `arg:"by_unit = FALSE"`
	Case      bounds.Case     `arg:"case = 3"`
	Exog      args.Arg        `arg:"exog = NULL"`
	Subset    args.Lazy       `arg:"subset = NULL"`
	Averages  args.Arg        `arg:"cs_lags = NULL"`
	Vcov      string          `arg:"vcov = 'standard'" of:"standard jackknife" is:"caseless"`
}

const (
	defaultMaxLag = 2
	jackknife     = "jackknife"
)

func (a pardlArgs) options(d panel.Data) panel.Options {
	if a.Vcov == jackknife && a.Estimator != panel.PooledMeanGroup {
		panic(value.Errorf(`vcov = "jackknife" is for model = "pmg"; leave it out`))
	}
	names := append([]string{d.Y.Name}, sample.Names(d.X)...)
	o := panel.Options{Estimator: a.Estimator, Criterion: a.Criterion, ByUnit: a.ByUnit, Case: a.Case}
	o.Lags = sample.Lags(a.P, a.Q, a.Lags, a.MaxLags, defaultMaxLag, names)
	if a.Averages.Given() {
		o.Averages = value.Map(sample.Orders(a.Averages, names), func(order int) int { return max(order, 0) })
	}
	return o
}

func pardl(c *eval.Call, a pardlArgs) value.Value {
	source := sample.OpenPanel(c)
	model, exog, barred := sample.WithBar(formula.Arg(c, "formula"), sample.ExogFormula(c))
	d, frame := readModel(c, source, model, sample.Advice{OwnLags: "its lags are set by q or lags", Exog: true},
		sample.NamesIn(exog)...)
	if exog != nil {
		d.Exog = source.Exog(source.Frame(exog, formula.Names(frame.Formula.Expr)...), true)
	}
	d.Subset = source.Subset(len(d.Unit))
	f := estimate(c, source.Doubts(), d, a.options(d), a.Vcov == jackknife)
	f.Periods = source.Labels(f.Sample)
	f.About.When = source.When(f.Sample)
	f.About.UnitName = source.UnitName
	f.Call = c.Language()
	f.Terms = frame.TermsValue()
	if barred != nil {
		f.Call = sample.WithoutBar(f.Call, "formula", model, exog)
	}
	return fit.Return(c, f)
}

// estimate fits a model, of whose data there may be cautions already.
// The caller adds the labels of its periods, and its call.
func estimate(c *eval.Call, cautions []string, d panel.Data, o panel.Options, useJackknife bool) *result {
	m, err := panel.Fit(c.Context(), d, o)
	if err != nil {
		fit.Doubts{Cautions: cautions}.Warn(c)
	}
	f := newResult(value.Must(m, err), d, o)
	f.Add(cautions...)
	doubtDropped(&f.Doubts, m.Dropped, "")
	if m.Pooled != nil {
		f.addPooled(c, m, useJackknife)
	}
	f.doubtFit()
	return f
}

func newResult(m *panel.Model, d panel.Data, o panel.Options) *result {
	f := &result{
		Coef:      record.Name(m.Names, m.Coef),
		Cov:       record.Square(m.Names, m.Cov),
		Estimator: o.Estimator,
		Case:      o.Case,
		N:         m.N(),
		Dropped:   value.Map(m.Dropped, func(drop panel.Drop) string { return drop.Unit }),
		About: about{
			Variables:  append([]string{d.Y.Name}, sample.Names(d.X)...),
			LongRun:    m.LongRun,
			Averages:   o.Averages,
			LogLik:     m.LogLik,
			Parameters: m.Parameters,
			Candidates: m.Candidates,
			CD:         m.Dependence.CD,
		},
	}
	f.Stored = store(d, o)
	if slices.ContainsFunc(o.Lags, func(l ardl.Lags) bool { return l.Search }) {
		f.About.Criterion = string(o.Criterion)
	}
	for _, u := range m.Units {
		f.Sizes.Add(u.Name, len(u.Rows))
		f.Sample = append(f.Sample, u.Rows...)
		f.About.Periods = append(f.About.Periods, u.Periods...)
		f.Residuals = append(f.Residuals, u.Residuals...)
		f.Fitted = append(f.Fitted, u.Fitted...)
	}
	byUnit := func(columns []string, of func(panel.Unit) []float64) *record.Matrix {
		return new(record.ByRows(value.Map(m.Units, of), f.Sizes.Names, columns))
	}
	f.Orders = record.Encode(record.Name(f.About.Variables, m.Units[0].Orders))
	if o.ByUnit {
		orders := byUnit(f.About.Variables, func(u panel.Unit) []float64 {
			return value.Map(u.Orders, func(p int) float64 { return float64(p) })
		})
		f.Orders = orders.Value()
	}
	if o.Estimator != panel.FixedEffects {
		f.UnitCoef = byUnit(m.Names, func(u panel.Unit) []float64 { return u.Coef })
		f.UnitSE = byUnit(m.Names, func(u panel.Unit) []float64 { return u.SE })
	}
	return f
}

// nearMaximum is how far below the highest a second maximum of the log likelihood still is a rival.
const nearMaximum = 3

// addPooled adds the fields and the cautions of the pooled mean group.
func (f *result) addPooled(c *eval.Call, m *panel.Model, useJackknife bool) {
	p := m.Pooled
	names := f.longRunNames()
	standard := f.longRun()
	f.About.Standard = new(record.Square(names, standard.Cov))
	f.Jackknife = new(record.Square(names, p.Jackknife))
	rows := value.Map(p.Maxima, func(top panel.Maximum) []float64 {
		return append(slices.Clone(top.LongRun), top.LogLik)
	})
	f.Maxima = new(record.ByRows(rows, nil, append(slices.Clone(names), "ll")))
	statistic, _, err := panel.Hausman(c.Context(), p.MeanGroup, standard)
	value.Check(err)
	f.About.Hausman = &statistic

	if !p.Converged {
		f.Caution(`the likelihood did not converge, so the long run may be far from its maximum; ` +
			`try fewer terms, or model = "mg"`)
	}
	if len(p.Maxima) > 1 && p.Maxima[0].LogLik-p.Maxima[1].LogLik <= nearMaximum {
		f.Caution("the log likelihood has a second maximum only %s lower, with the long run %s; "+
			"the data hardly tell the two apart, so report both (see $maxima)",
			results.Short(p.Maxima[0].LogLik-p.Maxima[1].LogLik),
			strings.Join(value.Map(p.Maxima[1].LongRun, results.Short), ", "))
	}
	if useJackknife {
		m.SetLongRunCov(p.Jackknife)
		f.Cov = record.Square(m.Names, m.Cov)
		f.About.Jackknifed = true
		return
	}
	critical := dist.QNorm(0.025, dist.Upper)
	doubtful := value.Which(len(names), func(j int) bool {
		size := math.Abs(standard.Coef[j])
		return size > critical*math.Sqrt(standard.Cov[j][j]) && size <= critical*math.Sqrt(p.Jackknife[j][j])
	})
	if len(doubtful) > 0 {
		f.Caution(`the long run of %s is significant at 5%% by the standard errors, which are too small, `+
			`but not by the jackknife; report vcov = "jackknife"`,
			results.Listed(numeric.Pick(names, doubtful)))
	}
}

// highCD is the CD above which the units count as correlated. Averages push it below zero, which is no harm.
const highCD = 2.58

func (f *result) doubtFit() {
	if f.About.CD > highCD {
		remedy := "add cross-section averages with cs_lags"
		if f.About.Averages != nil {
			remedy = "raise cs_lags"
		}
		f.Caution("the residuals are correlated across units (CD = %.2f), so the standard errors are too "+
			"small and the estimates may be biased; %s",
			f.About.CD, remedy)
	}
	if phi := f.Coef.Values[0]; f.adjusts() && !(phi > -2 && phi < 0) {
		f.Caution("the adjustment is %s, outside -2 to 0, so %s does not return to the long run, "+
			"and that has no meaning; test it with xtwest()",
			results.Short(phi), f.About.Variables[0])
	}
}
