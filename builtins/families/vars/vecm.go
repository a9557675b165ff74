package vars

import (
	"fmt"
	"slices"
	"strings"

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
	"github.com/tsl-lang/tsl/models/vars"
)

// vecmFit is the result of VECM.
type vecmFit struct {
	Coef      record.Matrix `field:"coefficients"` // a row for each equation
	Residuals record.Matrix `field:"residuals"`
	Fitted    record.Matrix `field:"fitted.values"` // of the changes
	Relations record.Matrix `field:"ect"`
	Sigma     record.Matrix `field:"Sigma"`
	Unscaled  record.Matrix `field:"cov.unscaled"` // times Sigma, the covariance of the coefficients
	Specific  struct {
		Beta      record.Matrix `field:"beta"`
		Rank      int           `field:"r"`
		Estimator string        `field:"estim"`
	} `field:"model.specific"`
	inLevels
	fit.Doubts
}

func (*vecmFit) Class() []string { return []string{"VECM"} }
func (*vecmFit) Origin() string  { return "a fit from VECM()" }

// Open implements record.Opener.
func (f *vecmFit) Open(r record.Reader) {
	k, terms, rank, beta := f.System.Y.Cols, len(f.Coef.ColNames), f.Specific.Rank, f.Specific.Beta
	r.Need(rank > 0 && beta.Is(len(beta.RowNames), rank) && len(beta.ColNames) == rank, "model.specific")
	r.Need(f.Coef.Is(k, terms) && terms >= rank, "coefficients")
	r.Need(f.Sigma.Is(k, k) && f.Unscaled.Is(terms, terms), "Sigma")
	r.Need(f.Relations.Is(len(f.System.Sample()), rank), "ect")
}

type vecmArgs struct {
	Data      args.Arg `arg:"data"`
	Lag       int      `arg:"lag" min:"0"`
	Rank      int      `arg:"r = 1" min:"1"`
	Outside   string   `arg:"include = c('const', 'trend', 'none', 'both')"`
	Estimator string   `arg:"estim = c('2OLS', 'ML')"`
	Inside    string   `arg:"LRinclude = c('none', 'const', 'trend', 'both')"`
	timeArg
}

func (a vecmArgs) spec(c *eval.Call) vars.Spec {
	spec := vars.Spec{
		Lags:    a.Lag + 1,
		Terms:   termsNamed[a.Outside],
		Rank:    a.Rank,
		Inside:  termsNamed[a.Inside],
		TwoStep: a.Estimator == "2OLS",
	}
	if spec.Inside.Constant {
		if c.Has("include") && a.Outside != "none" {
			c.Notef(`With a constant in LRinclude, include is "none".`)
		}
		spec.Terms = vars.Terms{}
	}
	if spec.TwoStep && a.Rank > 1 {
		c.Notef(`Two steps give only one relation, so estim is "ML".`)
		spec.TwoStep = false
	}
	return spec
}

func fitVECM(c *eval.Call, a vecmArgs) value.Value {
	in := readInput(c, a.Data)
	found := value.Must(vars.Correct(c.Context(), in.Data, a.spec(c)))
	m := found.Levels
	terms := correctionNames(found)
	variables := m.Variables()
	changes := make([][]float64, m.K())
	for j, fitted := range m.Fitted() {
		changes[j] = numeric.Minus(fitted, m.Y[j].Values[m.Lags-1:m.Rows()-1])
	}
	f := &vecmFit{
		Coef: record.ByColumns(found.Coef, value.Map(variables, func(name string) string {
			return "Equation " + name
		}), terms),
		Residuals: record.ByColumns(m.Residuals, nil, variables),
		Fitted:    record.ByColumns(changes, nil, variables),
		Relations: record.ByColumns(found.Relations, nil, terms[:m.Rank]),
		Sigma:     record.Square(variables, m.Sigma),
		Unscaled:  record.Square(terms, value.Must(found.Unscaled(c.Context()))),
		inLevels:  newInLevels(c, in.Series, m),
		Doubts:    in.doubts(m.Lags),
	}
	f.Specific.Beta = record.ByColumns(found.Beta, found.BetaNames, sample.FillNames(nil, m.Rank, "r"))
	f.Specific.Rank, f.Specific.Estimator = m.Rank, "ML"
	if m.TwoStep {
		f.Specific.Estimator = "2OLS"
	}
	return fit.Return(c, f)
}

// correctionNames names the regressors as tsDyn does.
func correctionNames(found *vars.Correction) []string {
	m := found.Levels
	names := slices.Clone(found.Names[:m.Rank])
	if m.Rank == 1 {
		names[0] = "ECT"
	}
	if m.Constant {
		names = append(names, "Intercept")
	}
	if m.Trend {
		names = append(names, "Trend")
	}
	for lag := 1; lag < m.Lags; lag++ {
		for _, name := range m.Variables() {
			names = append(names, fmt.Sprint(name, " -", lag))
		}
	}
	return names
}

func (f *vecmFit) Heading(*eval.Call) (title string, facts []string) {
	title, facts = heading(fmt.Sprintf("Vector error-correction model of rank %d", f.Specific.Rank), f.System)
	method := "maximum likelihood"
	if f.System.TwoStep {
		method = "least squares in levels"
	}
	return title, append(facts, results.Counted(f.Lags-1, "lagged change")+"; relations by "+method)
}

// Blocks implements fit.Fit.
func (f *vecmFit) Blocks() []fit.Block {
	blocks := make([]fit.Block, f.Coef.Rows)
	for j := range blocks {
		cov := value.Map(f.Unscaled.Columns(), func(column []float64) []float64 {
			return value.Map(column, func(x float64) float64 { return x * f.Sigma.At(j, j) })
		})
		b := fit.NewBlock(f.Coef.ColNames, f.Coef.Row(j), cov, float64(f.N-f.Coef.Cols))
		b.Equation = f.System.Y.ColNames[j]
		fit.Under(fit.Adjustment, b.Terms[:f.Specific.Rank])
		fit.Under(fit.ShortRun, b.Terms[f.Specific.Rank:])
		blocks[j] = b
	}
	return blocks
}

// relationBlocks have a relation each, without standard errors.
func (f *vecmFit) relationBlocks() []fit.Block {
	beta := f.Specific.Beta
	blocks := make([]fit.Block, beta.Cols)
	for j := range blocks {
		b := fit.NewBlock(beta.RowNames, beta.Column(j), nil, fit.Normal)
		b.Equation = f.Coef.ColNames[j]
		blocks[j] = b
	}
	return blocks
}

// longRun is the document of print: the relations, and the adjustment to them.
func (f *vecmFit) longRun(c *eval.Call) *document.Document {
	doc := fit.Headline(c, f)
	equations := f.Blocks()
	for j, relation := range f.relationBlocks() {
		t := relation.InRows(c.IntOption("width"))
		t.Title = []string{"Cointegrating relation " + relation.Equation + ":"}
		alpha := fit.Block{DF: equations[0].DF, Terms: value.Map(equations, func(b fit.Block) fit.Term {
			return fit.NewTerm(b.Equation, b.Terms[j].Estimate, b.Terms[j].SE, b.DF)
		})}.Tabulate()
		alpha.Title = []string{"Adjustment (alpha) to " + relation.Equation + ":"}
		doc.Add(t)
		doc.Add(alpha)
	}
	doc.Note(document.StarKey, fit.LikelihoodLine(f))
	return doc
}

// Report implements fit.Reporter.
func (f *vecmFit) Report(c *eval.Call) *document.Document {
	doc := f.longRun(c)
	for _, b := range f.Blocks() {
		t := b.Tabulate()
		t.Title = []string{"Equation for the change in " + b.Equation + ":"}
		doc.Add(t)
	}
	return doc
}

// Columns implements fit.Tabled: a column for each equation, and then one for each relation.
func (f *vecmFit) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f, fit.Count(fit.LagOrders, f.Lags))
	for _, b := range f.relationBlocks() {
		columns = append(columns, fit.Column{
			Head:  b.Equation,
			Terms: fit.Under("Cointegrating relation", b.Terms),
		})
	}
	return columns
}

// Chart implements fit.Charted.
func (f *vecmFit) Chart(c *eval.Call) *chart.Page {
	line := timeline(c, f.System, f.System.Sample())
	panels := make([]*chart.Panel, f.Specific.Rank)
	for j := range panels {
		panel := line.Panel("Cointegrating relation "+f.Coef.ColNames[j], "")
		panels[j] = panel.Add(chart.Line{X: line.Times, Y: f.Relations.Column(j)})
	}
	return chart.Stack(panels...)
}

type vecmArg struct {
	Fit *vecmFit `arg:"object"`
}

type printVECMArgs struct {
	Fit    *vecmFit `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
}

type pointArgs struct {
	Fit   subject `arg:"object"`
	Steps int     `arg:"n.ahead = 5" min:"1"`
}

func vecmMethods() []*eval.Builtin {
	return []*eval.Builtin{
		args.Func("print.VECM", func(c *eval.Call, a printVECMArgs) value.Value {
			return fit.Show(c, a.Fit.longRun(c))
		}),
		args.Func("summary.VECM", summarizeVECM),
		args.Lacking("newdata exoPred", args.Func("predict.VECM", func(c *eval.Call, a pointArgs) value.Value {
			mean, _, err := a.Fit.Forecast(c.Context(), a.Steps, nil)
			value.Check(err)
			labels := a.Fit.labelsAhead(a.Steps)
			if labels == nil {
				for step := 1; step <= a.Steps; step++ {
					labels = append(labels, fmt.Sprint(a.Fit.stored.First+a.Fit.Rows()+step))
				}
			}
			return results.ByColumns(mean, labels, a.Fit.Variables())
		})),
	}
}

func summarizeVECM(c *eval.Call, a vecmArg) value.Value {
	blocks := a.Fit.Blocks()
	stacked := fit.Block{DF: blocks[0].DF}
	for _, b := range blocks {
		for _, term := range b.Terms {
			term.Name = b.Equation + ":" + strings.Replace(term.Name, " -", "-", 1)
			stacked.Terms = append(stacked.Terms, term)
		}
	}
	return value.Record(
		value.F("coefficients", fit.PerBlock(blocks, fit.Block.Table)),
		value.F("coefMat", stacked.Table()),
		value.F("fit", c.Arg("object")),
	).Classed("summary.VECM")
}

func adjustment(_ *eval.Call, a vecmArg) value.Value {
	coef, rank := a.Fit.Coef, a.Fit.Specific.Rank
	return results.ByColumns(coef.Columns()[:rank], coef.RowNames, coef.ColNames[:rank])
}

func relations(_ *eval.Call, a vecmArg) value.Value { return a.Fit.Specific.Beta.Value() }
