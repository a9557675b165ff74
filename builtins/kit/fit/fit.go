// Package fit is what every result has in common. A family says what its
// record holds, through the small interfaces of this file, and registers it with
// Class. The generics, the reports and the columns of a paper's table follow.
//
//	fit.go       the interfaces
//	class.go     Class, the way from a value to its record, and refusals
//	methods.go   the methods that Class derives
//	generics.go  the generics that belong to no family
//	tidy.go      tidy and glance
//	accuracy.go  accuracy of any forecast
//	matrices.go  tables of coefficients and intervals as matrices
//	report.go    the documents of print and summary
//	columns.go   a fit as columns of a paper's table
//	titled.go    data frames and matrices that print as reports
//	cautions.go  what makes a result doubtful
//	roots.go     the roots of an autoregression
//	htest.go     a test in R's shape
//	path.go      a test of stability, and its chart
//	solution.go  a least-squares solution as it is stored
package fit

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Fit is an estimated model. It gets coef, vcov, confint, nobs, tidy, glance, print, summary and etable.
type Fit interface {
	Blocks() []Block
	Nobs() int
}

// Block holds the coefficients of one equation or quantile.
type Block struct {
	Equation string  // its name, if there are several
	Tau      float64 // its quantile, or 0
	Terms    []Term
	Cov      [][]float64 // of the terms; nil if the fit has none
	DF       float64     // of the t tests; infinite for normal ones
}

// Term is one coefficient.
type Term struct {
	Name         string // as coef has it
	Part         string // such as "Long run", if the block has parts
	Label        string // its name within that part
	Estimate, SE float64
	P            float64 // NaN where the usual test does not hold
	Unstarred    bool    // the test is too doubtful for stars
}

// The parts of an error-correction form.
const (
	Adjustment = "Adjustment"
	LongRun    = "Long run"
	ShortRun   = "Short run"
)

// Normal stands for the degrees of freedom of tests that rest on the normal distribution.
var Normal = math.Inf(1)

// NewBlock makes a block of estimates with their covariance, which may be nil.
func NewBlock(names []string, estimates []float64, cov [][]float64, df float64) Block {
	b := Block{Cov: cov, DF: df, Terms: make([]Term, len(names))}
	for i, name := range names {
		se := math.NaN()
		if cov != nil {
			se = math.Sqrt(max(cov[i][i], 0))
		}
		b.Terms[i] = NewTerm(name, estimates[i], se, df)
	}
	return b
}

// NewTerm makes a term with its two-sided test against zero.
func NewTerm(name string, estimate, se, df float64) Term {
	p := 2 * dist.PT(math.Abs(estimate/se), df, dist.Upper)
	return Term{Name: name, Label: name, Estimate: estimate, SE: se, P: p}
}

// StarP is the p-value by which the term is starred, or NaN.
func (t Term) StarP() float64 {
	if t.Unstarred {
		return math.NaN()
	}
	return t.P
}

// BlockOf makes a block of an estimator's estimates.
func BlockOf(e ardl.Estimates) Block { return NewBlock(e.Names, e.Coef, e.Cov, float64(e.DF)) }

// Under puts terms into a part, and returns them.
func Under(part string, terms []Term) []Term {
	for i := range terms {
		terms[i].Part = part
	}
	return terms
}

// Names lists the names of the terms.
func (b Block) Names() []string { return value.Map(b.Terms, func(t Term) string { return t.Name }) }

// Head names a block among several.
func (b Block) Head() string {
	if b.Tau != 0 {
		return "tau=" + value.NumberText(b.Tau, 7, 0)
	}
	return b.Equation
}

// WithoutErrors marks a fit that has no standard errors, and so no vcov and no confint.
type WithoutErrors interface{ NoStandardErrors() }

// Likelihood is a fit that gets logLik, and through it AIC and BIC.
type Likelihood interface {
	// LogLik counts the variance among the parameters.
	LogLik() (logLik float64, parameters int)
}

// Stacked is a Likelihood of several equations, whose BIC counts the rows of them all.
type Stacked interface{ StackedRows() int }

func likelihoodRows(f Fit) int {
	if stacked, ok := f.(Stacked); ok {
		return stacked.StackedRows()
	}
	return f.Nobs()
}

// LeastSquares is a fit that gets sigma and deviance, and shows its R-squared.
type LeastSquares interface {
	SumOfSquares() (rss float64, df int)
	RSquared() (plain, adjusted float64)
}

// Regression is one equation fitted by least squares, which the diagnostics take.
type Regression interface {
	Design(c *eval.Call) *Design
}

// Design is the data of a regression, with a row for each observation.
type Design struct {
	Y       []float64
	Names   []string
	Columns [][]float64 // without aliased ones
	Times   value.Value // dates or numbers; else the rows of the data
	// When, if not nil, has the period of each observation, for a chart. They are then in time order.
	When    value.Value
	OwnLags bool // lags of y are known to be among the columns
	// Fitted are the fitted values in the form that the fit is shown in, and Form
	// names that form if there are others.
	Fitted []float64
	Form   string
	// Shown gives the coefficients of that form with their columns. It is nil if they are the ones above.
	Shown func() (names []string, columns [][]float64)
	// Carry takes a covariance of the coefficients of Columns to
	// those of that form. It may be nil as Shown may.
	Carry func(cov [][]float64) (names []string, carried [][]float64)
}

// Dynamic is a fit that is an ARDL model. It gets longrun, multipliers, ecm and ectest.
type Dynamic interface {
	// ARDL returns the model, and the time of its data.
	ARDL(c *eval.Call) (*ardl.Model, sample.Dated)
}

// Headed is a fit that describes itself above its coefficients.
type Headed interface {
	Heading(c *eval.Call) (title string, facts []string)
}

// Reporter is a result with a document of its own. For a fit that is its
// summary, which may build on Summary. Any other result prints as it.
type Reporter interface {
	Report(c *eval.Call) *document.Document
}

// Published is a result whose tables in a paper are not those that it prints.
type Published interface {
	ForPaper(c *eval.Call) *document.Document
}

// Charted is a result that gets plot.
type Charted interface {
	Chart(c *eval.Call) *chart.Page
}

// Tabled is a result that adds to the PlainColumns that etable would show.
type Tabled interface {
	Columns(c *eval.Call) []Column
}

// Tested is a result that holds tests, which tidy lists.
type Tested interface{ Tests() []Test }

// Test is one statistic. What it lacks is NaN.
type Test struct {
	Method                  string
	Statistic, P, Parameter float64
}

// Forecast is a result that accuracy can score.
type Forecast interface {
	// Path returns the forecasts, which may be a series, and the errors of the fit behind them or nil.
	Path(c *eval.Call) (mean value.Value, training *Training)
}
