package fevar

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
	"github.com/tsl-lang/tsl/models/inference"
)

// equation is one equation of a model.
type equation struct {
	Response string                `field:"response"`
	Coef     record.Named[float64] `field:"coefficients"`
	Errors   []float64             `field:"residuals"`
	Fitted   []float64             `field:"fitted.values"`
	N        int                   `field:"nobs"`
	Free     int                   `field:"df.residual"`
	Deviance float64               `field:"deviance"`
	State    equationState         `field:"state,attr"`

	fevar.Equation
}

type equationState struct {
	Effects       fevar.Effects `field:"effects"`
	Units         int           `field:"units"`
	Terms         []int         `field:"terms"` // a variable, a lag and a level for each slope
	Rows          []int         `field:"rows"`
	TSS           float64       `field:"tss"`
	Slopes        []float64     `field:"slopes"` // with the next three, the parts of the unscaled covariance
	Loadings      []float64     `field:"loadings"`
	Diagonal      []float64     `field:"diagonal"`
	Mixed         []float64     `field:"mixed"`
	PeriodEffects int           `field:"period.effects,omit"`
	Periods       [][]float64   `field:"periods,omit"` // their part in the covariance of the constants
}

func (*equation) Class() []string { return []string{"equation.feVAR"} }
func (*equation) Origin() string  { return "an equation of a fit from feVAR()" }

func newEquation(m *fevar.Model, e *fevar.Equation, unit string) *equation {
	var terms []int
	for _, t := range e.Terms {
		terms = append(terms, t.Var, t.Lag, t.Level)
	}
	u := e.Unscaled
	return &equation{
		Response: m.Vars[e.Var].Name,
		Coef:     record.Name(coefficientNames(m, e, unit), e.Coefficients()),
		Errors:   e.Residuals,
		Fitted:   numeric.Minus(numeric.Pick(m.W[e.Var], e.Rows), e.Residuals),
		N:        len(e.Rows),
		Free:     e.DF(),
		Deviance: e.RSS,
		State: equationState{
			Effects: e.Effects, Units: len(m.Units), Terms: terms, Rows: e.Rows, TSS: e.TSS,
			Slopes: slices.Concat(u.Slopes...), Loadings: slices.Concat(u.Loadings...), Diagonal: u.Diagonal,
			Mixed:         u.Mixed,
			PeriodEffects: e.PeriodEffects, Periods: u.Periods,
		},
	}
}

// Open implements record.Opener.
func (e *equation) Open(r record.Reader) {
	s, b := e.State, e.Coef.Values
	constants, trends := s.Effects.Counts(s.Units)
	k := len(b) - constants - trends
	r.Need(constants >= 0 && k >= 0 && len(e.Errors) > len(b), "coefficients")
	r.Need(len(s.Rows) == len(e.Errors), "residuals")
	r.Need(len(s.Terms) == 3*k && len(s.Slopes) == k*k && len(s.Loadings) == k*(constants+trends), "state")
	r.Need(len(s.Diagonal) == constants+trends && len(s.Mixed) == trends, "state")
	ragged := slices.ContainsFunc(s.Periods, func(x []float64) bool { return len(x) != len(s.Periods[0]) })
	r.Need(s.PeriodEffects >= 0 && len(e.Errors) > len(b)+s.PeriodEffects && len(s.Periods) <= constants &&
		!ragged, "state")
	e.Equation = fevar.Equation{
		Effects:   s.Effects,
		Residuals: e.Errors,
		RSS:       e.Deviance,
		TSS:       s.TSS,
		Rows:      s.Rows,
		Constants: b[:constants],
		Slopes:    b[constants:][:k],
		Trends:    b[constants+k:],
		Terms: value.Map(chunks(s.Terms, k), func(t []int) fevar.Term {
			return fevar.Term{Var: t[0], Lag: t[1], Level: t[2]}
		}),
		Unscaled: fevar.Unscaled{
			Slopes:   chunks(s.Slopes, k),
			Loadings: chunks(s.Loadings, k),
			Diagonal: s.Diagonal,
			Mixed:    s.Mixed,
		},
	}
	e.PeriodEffects = s.PeriodEffects
	e.Unscaled.Periods = s.Periods
}

func (e *equation) Nobs() int                           { return len(e.Rows) }
func (e *equation) SumOfSquares() (rss float64, df int) { return e.RSS, e.DF() }
func (e *equation) Blocks() []fit.Block                 { return []fit.Block{e.block()} }

// block leaves out the covariance, which with many units is large.
func (e *equation) block() fit.Block {
	return fit.Independent(e.Coef.Names, e.Coef.Values, e.StdErrors(), float64(e.DF()))
}

// unitTerms counts the coefficients of single units. Their effects come first, and their trends last.
func (e *equation) unitTerms() (effects, trends int) {
	if e.Effects < fevar.UnitEffects {
		return 0, 0
	}
	return len(e.Constants), len(e.Trends)
}

// Columns implements fit.Tabled.
func (e *equation) Columns(*eval.Call) []fit.Column {
	effects, trends := e.unitTerms()
	column := fit.Column{Terms: e.block().Terms[effects : e.Coef.Len()-trends], Foot: fit.Facts(e)}
	if effects > 0 {
		column.Foot = append(column.Foot, fit.Count("Unit effects", effects))
	}
	if trends > 0 {
		column.Foot = append(column.Foot, fit.Count("Unit trends", trends))
	}
	if e.PeriodEffects > 0 {
		column.Foot = append(column.Foot, fit.Count("Period effects", e.PeriodEffects))
	}
	return []fit.Column{column}
}

// equationSummary is the summary of an equation.
type equationSummary struct {
	Response    string            `field:"response"`
	Residuals   []float64         `field:"residuals"`
	Table       record.Matrix     `field:"coefficients"`
	Sigma       float64           `field:"sigma"`
	DF          []int             `field:"df" len:"3"`
	RSquared    float64           `field:"r.squared"`
	AdjRSquared float64           `field:"adj.r.squared"`
	Centred     bool              `field:"centred"`
	UnitTerms   record.Named[int] `field:"unit.terms" len:"2"`
}

func (*equationSummary) Class() []string { return []string{"summary.equation.feVAR"} }
func (*equationSummary) Origin() string  { return "the summary of a fit from feVAR()" }

// Open implements record.Opener.
func (s *equationSummary) Open(r record.Reader) {
	effects, trends := s.UnitTerms.Values[0], s.UnitTerms.Values[1]
	r.Need(s.Table.Is(len(s.Table.RowNames), 4) &&
		min(effects, trends, s.Table.Rows-effects-trends) >= 0, "coefficients")
}

func (e *equation) summary() *equationSummary {
	effects, trends := e.unitTerms()
	s := &equationSummary{
		Response:  e.Response,
		Residuals: e.Residuals,
		Table:     e.block().Matrix(),
		Sigma:     math.Sqrt(e.Variance()),
		DF:        []int{e.Size(), e.DF(), e.Size()},
		Centred:   e.Effects == fevar.Intercept,
		UnitTerms: record.Name([]string{"effects", "trends"}, []int{effects, trends}),
	}
	s.RSquared, s.AdjRSquared = e.RSquared()
	return s
}

// table lists the coefficients that all units share, and counts the others.
func (s *equationSummary) table() *document.Table {
	effects, trends := s.UnitTerms.Values[0], s.UnitTerms.Values[1]
	df := s.DF[1]
	b := fit.Independent(s.Table.RowNames, s.Table.Column(0), s.Table.Column(1), float64(df))
	b.Terms = b.Terms[effects : len(b.Terms)-trends]
	t := b.Tabulate()
	t.Title = []string{fmt.Sprintf("Equation for %s, %s:", s.Response,
		results.Counted(len(s.Residuals), "observation"))}
	if trends > 0 {
		t.Notes = append(t.Notes,
			fmt.Sprintf("(%d unit effects and %d unit trends are not shown)", effects, trends))
	} else if effects > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("(%d unit effects are not shown)", effects))
	}
	if periods := s.DF[0] - s.Table.Rows; periods > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("(%d period effects are not shown)", periods))
	}
	t.Notes = append(t.Notes, fmt.Sprintf("Residual standard error: %s on %d degrees of freedom",
		results.Short(s.Sigma), df))
	slopes := s.DF[0]
	if s.Centred {
		slopes--
	}
	if slopes > 0 {
		f, p := inference.FTest(s.RSquared, float64(slopes), (1-s.RSquared)/float64(df), float64(df))
		t.Notes = append(t.Notes,
			fmt.Sprintf("R-squared: %.4f, adjusted: %.4f", s.RSquared, s.AdjRSquared),
			fmt.Sprintf("F-statistic: %s on %d and %d DF, p-value %s", results.Short(f), slopes, df,
				document.PEquals(p, decimals)))
	}
	return t
}

// summaryReport is the document of some equations.
func summaryReport(summaries ...*equationSummary) *document.Document {
	doc := &document.Document{
		Tables: value.Map(summaries, (*equationSummary).table),
		Notes:  []string{document.StarKey},
	}
	doc.Round(decimals)
	return doc
}

// coefficientNames are those that lm would give.
func coefficientNames(m *fevar.Model, e *fevar.Equation, unit string) []string {
	var names []string
	unit = ast.QuoteName(unit)
	trend := ast.QuoteName(trendColumn)
	within := ""
	if len(m.Units) > 1 {
		within = ", " + unit
	}
	if e.Effects == fevar.Intercept {
		names = append(names, "(Intercept)")
	} else {
		names = value.Map(m.Units[:len(e.Constants)], func(name string) string { return unit + name })
	}
	for _, t := range e.Terms {
		switch {
		case t.Var == fevar.TrendVar:
			names = append(names, trend)
		case t.Lag > 0:
			names = append(names,
				fmt.Sprintf("LAG(%s, %d%s)", ast.QuoteName(m.Vars[t.Var].Name), t.Lag, within))
		case m.Vars[t.Var].Levels != nil:
			names = append(names, ast.QuoteName(m.Vars[t.Var].Name)+m.Vars[t.Var].Levels[t.Level])
		default:
			names = append(names, ast.QuoteName(m.Vars[t.Var].Name))
		}
	}
	for u := range e.Trends {
		names = append(names, names[u]+":"+trend)
	}
	return names
}
