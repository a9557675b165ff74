package vars

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/vars"
)

// inLevels has the fields that every fit of this family has.
type inLevels struct {
	Lags       int            `field:"p"`
	K          int            `field:"K"`
	N          int            `field:"obs"`
	Rows       int            `field:"totobs"`
	Log        float64        `field:"ll"`
	Parameters int            `field:"parms"`
	Periods    []string       `field:"periods,omit"`
	System     *system.Stored `field:"levels"`
	Call       value.Value    `field:"call"`
}

func newInLevels(c *eval.Call, series system.Series, m *vars.Model) inLevels {
	stored := series.KeepFitted(m)
	return inLevels{
		Lags:       m.Lags,
		K:          m.K(),
		N:          m.N(),
		Rows:       m.Rows(),
		Log:        value.Must(m.LogLik(c.Context())),
		Parameters: m.Parameters(),
		Periods:    stored.Periods(),
		System:     stored,
		Call:       c.Language(),
	}
}

func (f *inLevels) Levels() *system.Stored                   { return f.System }
func (f *inLevels) Nobs() int                                { return f.N }
func (f *inLevels) LogLik() (logLik float64, parameters int) { return f.Log, f.Parameters }
func (f *inLevels) Chart(c *eval.Call) *chart.Page           { return fitChart(c, f.System) }

func (f *inLevels) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	return f.System.Eigenvalues(c)
}

// varFit is the result of VAR.
type varFit struct {
	Equations record.Named[value.Value] `field:"varresult"`
	Y         record.Matrix             `field:"y"`
	Type      string                    `field:"type"`
	inLevels
	fit.Doubts

	equations []*regress.Linear
}

func (*varFit) Class() []string { return []string{"varest"} }
func (*varFit) Origin() string  { return "a fit from VAR()" }

// Open implements record.Opener.
func (f *varFit) Open(r record.Reader) {
	r.Need(f.System.Coef != nil, "levels")
	r.Need(f.Equations.Len() == f.System.Y.Cols, "varresult")
	for _, lm := range f.Equations.Values {
		equation := record.Decode[regress.Linear](r.Call, lm)
		r.Need(equation.Coef.Len() == f.System.Coef.Cols, "varresult")
		equation.Coef.Names = f.System.Coef.ColNames // without backticks
		f.equations = append(f.equations, equation)
	}
}

type varArgs struct {
	Y    args.Arg `arg:"y"`
	Lags int      `arg:"p = 1" min:"1"`
	termArgs
	MaxLags   *int   `arg:"lag.max = NULL" min:"1"`
	Criterion string `arg:"ic = c('AIC', 'HQ', 'SC', 'FPE')" of:"AIC HQ SC FPE" is:"caseless"`
	timeArg
}

func fitVAR(c *eval.Call, a varArgs) value.Value {
	in := readInput(c, a.Y, a.Exogen)
	f := &varFit{Type: a.Type}
	if a.MaxLags != nil {
		if c.Has("p") {
			c.Notef("p is not used, since lag.max has the order chosen by %s.", a.Criterion)
		}
		var found *vars.Selection
		found, f.Doubts = in.search(c, a.spec(*a.MaxLags), lowerLagMax)
		a.Lags = found.Best[slices.Index(criteria, a.Criterion)]
	} else if c.Has("ic") {
		c.Warnf("ic has no effect without lag.max, so the order is %d", a.Lags)
	}
	m := value.Must(vars.Fit(c.Context(), in.Data, a.spec(a.Lags)))
	f.Add(in.doubts(a.Lags).Cautions...)
	f.inLevels = newInLevels(c, in.Series, m)
	f.Y = f.System.Y
	for _, y := range m.Y {
		f.Equations.Add(y.Name, equationOf(c, m, y.Values[m.Lags:]))
	}
	return fit.Return(c, f)
}

// equationOf fits one equation as an lm. Its constant is a column like the others, but still centres R-squared.
func equationOf(c *eval.Call, m *vars.Model, y []float64) value.Value {
	names := value.MakeUnique(append(slices.Clone(m.Names), "y"), ".")
	columns := value.Map(append([][]float64{y}, m.Regressors()...), func(column []float64) value.Value {
		return value.New(column)
	})
	data := value.Frame(slices.Concat(names[len(m.Names):], names[:len(m.Names)]), columns)
	lm := regress.FitColumns(c.Thread, data, false).Value(c)
	if !m.Constant {
		return lm
	}
	return value.AssignDollar(c, lm, "terms",
		value.WithAttr(value.Get(lm, "terms"), "intercept", value.Int(1)), 0)
}

func (f *varFit) Heading(*eval.Call) (title string, facts []string) {
	return heading(fmt.Sprintf("Vector autoregression of order %d", f.Lags), f.System)
}

// Blocks implements fit.Fit.
func (f *varFit) Blocks() []fit.Block {
	blocks := make([]fit.Block, len(f.equations))
	for j, equation := range f.equations {
		blocks[j] = equation.Blocks()[0]
		blocks[j].Equation = f.Equations.Names[j]
	}
	return blocks
}

// Columns implements fit.Tabled.
func (f *varFit) Columns(*eval.Call) []fit.Column {
	columns := fit.PlainColumns(f, fit.Count(fit.LagOrders, f.Lags))
	for j, equation := range f.equations {
		plain, _ := equation.RSquared()
		columns[j].Foot = append(columns[j].Foot, fit.Number(fit.RSquared, plain))
	}
	return columns
}

// Report implements fit.Reporter.
func (f *varFit) Report(c *eval.Call) *document.Document { return f.report(c, f.Equations.Names) }

func (f *varFit) report(c *eval.Call, equations []string) *document.Document {
	doc := fit.Headline(c, f)
	for j, b := range f.Blocks() {
		if !slices.Contains(equations, b.Equation) {
			continue
		}
		rss, df := f.equations[j].SumOfSquares()
		plain, adjusted := f.equations[j].RSquared()
		t := b.Tabulate()
		t.Title = []string{"Equation for " + b.Equation + ":"}
		t.Notes = []string{fmt.Sprintf("Residual standard error: %s on %d degrees of freedom; "+
			"R-squared: %.4f, adjusted: %.4f",
			results.Short(math.Sqrt(rss/float64(df))), df, plain, adjusted)}
		doc.Add(t)
	}
	m := f.System.Model(c)
	_, cor, err := m.Covariances(c.Context())
	value.Check(err)
	t := document.New(m.Variables()...)
	t.Title = []string{"Correlations of the residuals:"}
	for j, name := range m.Variables() {
		t.AddRow(name, value.Map(cor[j], func(r float64) document.Cell { return document.Fixed(r, 3) })...)
	}
	doc.Add(t)
	doc.Note(document.StarKey, fit.LikelihoodLine(f), fmt.Sprintf("Largest root: %.4f", moduli(c, m)[0]))
	return doc
}

func moduli(c *eval.Call, m *vars.Model) []float64 {
	return value.Map(value.Must(m.Roots(c.Context())), cmplx.Abs)
}

type varArg struct {
	Fit *varFit `arg:"object"`
}

func varMethods() []*eval.Builtin {
	byVariable := func(columns func(*vars.Model) [][]float64) func(*eval.Call, varArg) value.Value {
		return func(c *eval.Call, a varArg) value.Value {
			m := a.Fit.System.Model(c)
			return results.ByColumns(columns(m), nil, m.Variables())
		}
	}
	return []*eval.Builtin{
		args.Func("coef.varest", func(_ *eval.Call, a varArg) value.Value {
			return fit.PerBlock(a.Fit.Blocks(), fit.Block.Table)
		}),
		args.Func("residuals.varest", byVariable(func(m *vars.Model) [][]float64 { return m.Residuals })),
		args.Func("fitted.varest", byVariable((*vars.Model).Fitted)),
		args.Func("predict.varest", predict),
		args.Func("summary.varest", summarize),
		args.Func("print.summary.varest", printSummary),
	}
}

// varSummary is the summary of a VAR.
type varSummary struct {
	Names       []string                  `field:"names"`
	Equations   record.Named[value.Value] `field:"varresult"`
	Covariance  record.Matrix             `field:"covres"`
	Correlation record.Matrix             `field:"corres"`
	Log         float64                   `field:"logLik"`
	N           int                       `field:"obs"`
	Roots       []float64                 `field:"roots"`
	Fit         value.Value               `field:"fit"`
}

func (*varSummary) Class() []string { return []string{"summary.varest", "varsum"} }
func (*varSummary) Origin() string  { return "the summary of a VAR" }

type summaryArgs struct {
	varArg
	Equations args.Arg `arg:"equations = NULL"`
}

func summarize(c *eval.Call, a summaryArgs) value.Value {
	f := a.Fit
	m := f.System.Model(c)
	cov, cor, err := m.Covariances(c.Context())
	value.Check(err)
	s := &varSummary{
		Covariance: record.Square(m.Variables(), cov), Correlation: record.Square(m.Variables(), cor),
		Log: f.Log, N: f.N, Roots: moduli(c, m), Fit: c.Arg("object"),
	}
	for _, j := range pick(a.Equations, f.Equations.Names) {
		s.Equations.Add(f.Equations.Names[j], c.Invoke("summary", f.Equations.Values[j]))
	}
	s.Names = s.Equations.Names
	return record.Encode(s)
}

type printArgs struct {
	Summary *varSummary `arg:"x"`
	Digits  args.Arg    `arg:"digits = NULL"`
	Stars   args.Arg    `arg:"signif.stars = NULL"`
}

func printSummary(c *eval.Call, a printArgs) value.Value {
	return fit.Show(c, record.Decode[varFit](c, a.Summary.Fit).report(c, a.Summary.Names))
}

type systemArg struct {
	Fit subject `arg:"x"`
}

func allCoefficients(_ *eval.Call, a systemArg) value.Value {
	return results.ByColumns(a.Fit.Coef, a.Fit.Variables(), a.Fit.Names)
}

func lagBlocks(_ *eval.Call, a systemArg) value.Value { return record.Encode(lagMatrices(a.Fit.Model)) }

// lagMatrices gives A(1) to A(p), with equations in rows.
func lagMatrices(m *vars.Model) []record.Matrix {
	matrices := make([]record.Matrix, m.Lags)
	for lag := range matrices {
		from := lag * m.K()
		to := (lag + 1) * m.K()
		matrices[lag] = record.ByColumns(m.Coef[from:to], m.Variables(), m.Names[from:to])
	}
	return matrices
}
