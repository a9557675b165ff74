package coint

import (
	"fmt"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	varsystem "github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/vars"
)

// vecFit is the result of vec.
type vecFit struct {
	Beta       record.Matrix         `field:"beta"`
	BetaSE     record.Matrix         `field:"beta_se" len:"beta"`
	BetaChi2   record.Named[float64] `field:"beta_chi2"`
	Alpha      record.Matrix         `field:"alpha"`
	AlphaSE    record.Matrix         `field:"alpha_se" len:"alpha"`
	Coef       record.Matrix         `field:"coefficients"`
	SE         record.Matrix         `field:"se" len:"coefficients"`
	Omega      record.Matrix         `field:"Omega"`
	Relations  record.Matrix         `field:"ect"`
	Residuals  record.Matrix         `field:"residuals"`
	Fitted     record.Matrix         `field:"fitted.values"`
	Canonical  []float64             `field:"eigenvalues"`
	Log        float64               `field:"ll"`
	Parameters int                   `field:"parms"`
	IC         record.Named[float64] `field:"ic" len:"3"`
	Rank       int                   `field:"rank"`
	system
	Unscaled *record.Matrix    `field:"cov.unscaled,late"` // times Omega, the covariance of the coefficients
	Series   *varsystem.Stored `field:"levels,late"`
	Call     value.Value       `field:"call,late"`
	fit.Doubts
}

func (*vecFit) Class() []string { return []string{"vec"} }
func (*vecFit) Origin() string  { return "a fit from vec()" }

// Open implements record.Opener.
func (f *vecFit) Open(r record.Reader) {
	f.check(r)
	k, terms := len(f.Variables), f.Coef.Rows
	labelled := func(m, se record.Matrix, cols int) bool {
		return m.Is(len(m.RowNames), cols) && len(m.ColNames) == cols && se.Is(m.Rows, cols)
	}
	r.Need(f.Rank > 0 && labelled(f.Beta, f.BetaSE, f.Rank) && f.BetaChi2.Len() == f.Rank, "beta")
	r.Need(labelled(f.Alpha, f.AlphaSE, f.Rank), "alpha")
	r.Need(labelled(f.Coef, f.SE, k) && terms >= f.Rank, "coefficients")
	r.Need(f.Relations.Is(f.N, f.Rank), "ect")
	r.Need(f.Omega.Is(k, k) && (f.Unscaled == nil || f.Unscaled.Is(terms, terms)), "Omega")
}

type vecArgs struct {
	variablesArgs
	Rank int `arg:"rank = 1"`
	systemArgs
}

func vec(c *eval.Call, a vecArgs) value.Value {
	analysis := a.analyze(c, a.variablesArgs)
	m := value.Must(analysis.Fit(c.Context(), a.Rank))
	relations, variables := m.Names[:a.Rank], analysis.Variables
	return fit.Return(c, &vecFit{
		Beta:       record.ByColumns(m.Beta, m.BetaNames, relations),
		BetaSE:     record.ByColumns(m.BetaSE, m.BetaNames, relations),
		BetaChi2:   record.Name(relations, m.BetaChi2),
		Alpha:      record.ByColumns(m.Alpha, variables, relations),
		AlphaSE:    record.ByColumns(m.AlphaSE, variables, relations),
		Coef:       record.ByColumns(m.Coef, m.Names, variables),
		SE:         record.ByColumns(m.SE, m.Names, variables),
		Omega:      record.Square(variables, m.Omega),
		Relations:  record.ByColumns(m.ECT, nil, relations),
		Residuals:  record.ByColumns(m.Residuals, nil, variables),
		Fitted:     record.ByColumns(m.Fitted, nil, variables),
		Canonical:  analysis.Eigenvalues,
		Log:        m.LogLik,
		Parameters: m.Parameters,
		IC:         record.Name([]string{"aic", "hq", "bic"}, []float64{m.AIC, m.HQ, m.BIC}),
		Rank:       a.Rank,
		system:     analysis.system,
		Unscaled:   new(record.Square(m.Names, m.Unscaled)),
		Series:     analysis.inLevels(a.Rank),
		Call:       analysis.call,
		Doubts:     analysis.doubts,
	})
}

// inLevels keeps the rows that the model uses.
func (a analysis) inLevels(rank int) *varsystem.Stored {
	spec := vars.Johansen(a.system.Lags, rank, a.Trend)
	spec.Season = a.data.Season
	series := varsystem.InOrder(a.data.Y, a.data.Exog, a.data.Grid, a.system.Clock)
	return series.Around(a.data.Grid, a.Sample, spec.Lags).Less(a.Centres).Keep(spec)
}

// Levels gives the fit its forecasts, its responses and the tests of its residuals.
func (f *vecFit) Levels() *varsystem.Stored {
	if f.Series == nil {
		panic(value.Errorf(`this result of class "vec" is from a release that did not keep its series; ` +
			`fit it again`))
	}
	return f.Series
}

// Eigenvalues of the model in levels are what roots gives.
func (f *vecFit) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	return f.Levels().Eigenvalues(c)
}

func (f *vecFit) Nobs() int                                { return f.N }
func (f *vecFit) LogLik() (logLik float64, parameters int) { return f.Log, f.Parameters }

func (f *vecFit) Heading(*eval.Call) (title string, facts []string) {
	return f.heading(fmt.Sprintf("Vector error-correction model of rank %d", f.Rank))
}

// byColumn makes a block of each column of some estimates.
func byColumn(estimates, se record.Matrix) []fit.Block {
	blocks := make([]fit.Block, estimates.Cols)
	for j, name := range estimates.ColNames {
		blocks[j] = fit.Independent(estimates.RowNames, estimates.Column(j), se.Column(j), fit.Normal)
		blocks[j].Equation = name
	}
	return blocks
}

// Blocks implements fit.Fit.
func (f *vecFit) Blocks() []fit.Block {
	blocks := byColumn(f.Coef, f.SE)
	for _, b := range blocks {
		fit.Under(fit.Adjustment, b.Terms[:f.Rank])
		fit.Under(fit.ShortRun, b.Terms[f.Rank:])
	}
	return blocks
}

// joint has the coefficients of all equations in one block, named equation:term.
func (f *vecFit) joint() fit.Block {
	var names []string
	for _, equation := range f.Coef.ColNames {
		for _, term := range f.Coef.RowNames {
			names = append(names, equation+":"+term)
		}
	}
	return fit.Independent(names, f.Coef.Data, f.SE.Data, fit.Normal)
}

type vecArg struct {
	Fit *vecFit `arg:"object"`
}

func vecVcov(c *eval.Call, a vecArg) value.Value {
	f := a.Fit
	if f.Unscaled == nil {
		panic(value.Errorf(`this result of class "vec" is from a release that kept only its standard errors; ` +
			`fit it again`))
	}
	names := f.joint().Names()
	terms := f.Coef.Rows
	c.Reserve(len(names)*len(names), 8)
	return value.MatrixOf(len(names), len(names), names, names, func(i, j int) float64 {
		return f.Omega.At(i/terms, j/terms) * f.Unscaled.At(i%terms, j%terms)
	})
}

type confintArgs struct {
	vecArg
	fit.IntervalArgs
}

func vecConfint(c *eval.Call, a confintArgs) value.Value { return a.Fit.joint().Confint(c) }

// relations is the document of print: the long run, and the adjustment to it.
func (f *vecFit) relations(c *eval.Call) *document.Document {
	doc := fit.Headline(c, f)
	free := len(f.Variables) - f.Rank
	for j, b := range byColumn(f.Beta, f.BetaSE) {
		t := b.Tabulate()
		t.Title = []string{"Cointegrating relation " + b.Equation + ":"}
		chi2 := f.BetaChi2.Values[j]
		p := document.PEquals(dist.PChisq(chi2, float64(free), dist.Upper), document.PDecimals)
		t.Notes = []string{fmt.Sprintf("Free variables all zero: chi2(%d) = %.3f, p-value %s", free, chi2, p)}
		doc.Add(t)
	}
	addTables(doc, "Adjustment (alpha) to", byColumn(f.Alpha, f.AlphaSE))
	doc.Note(document.StarKey, fit.LikelihoodLine(f))
	return doc
}

func addTables(doc *document.Document, title string, blocks []fit.Block) {
	for _, b := range blocks {
		t := b.Tabulate()
		t.Title = []string{title + " " + b.Equation + ":"}
		doc.Add(t)
	}
}

type printArgs struct {
	Fit    *vecFit  `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
}

func printVec(c *eval.Call, a printArgs) value.Value { return fit.Show(c, a.Fit.relations(c)) }

// Report implements fit.Reporter.
func (f *vecFit) Report(c *eval.Call) *document.Document {
	doc := f.relations(c)
	addTables(doc, "Equation for the change in", f.Blocks())
	return doc
}

// Columns implements fit.Tabled: a column for each equation, and then one for each relation.
func (f *vecFit) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f, fit.Count(fit.LagOrders, f.Lags))
	for j, b := range byColumn(f.Beta, f.BetaSE) {
		// Solved for the variable that it is normalised on, a
		// relation lines up with the long run of other fits.
		free := b.Terms[min(f.Rank, len(b.Terms)):]
		for i := range free {
			free[i].Estimate = -free[i].Estimate
		}
		columns = append(columns, fit.Column{
			Head:  b.Equation + ": " + b.Terms[j].Label,
			Terms: fit.Under(fit.LongRun, free),
		})
	}
	return columns
}

// Chart implements fit.Charted.
func (f *vecFit) Chart(c *eval.Call) *chart.Page {
	line := f.Timeline(c, f.Rows(f.Sample))
	var panels []*chart.Panel
	for j, name := range f.Beta.ColNames {
		panels = append(panels,
			line.Residuals("Cointegrating relation "+name, "gap from the long run", f.Relations.Column(j)))
	}
	return chart.Stack(panels...)
}
