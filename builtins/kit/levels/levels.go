// Package levels holds the two results that several families make: an ARDL fit,
// and the verdict of a bounds test.
//
//	levels.go   the record of a fit, and the way to and from its model
//	stored.go   its seasons, splits, own terms and search, as they are stored
//	fit.go      what the generics ask of it
//	report.go   its heading, its summary and its column in a table
//	longrun.go  when a long run gets no stars
//	symmetry.go the table of symtest
//	charts.go   its plot
//	verdict.go  the bounds, p-values and decisions of a test
package levels

import (
	"cmp"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// Fit is the result of ardl and nardl.
type Fit struct {
	Coef       record.Named[float64] `field:"coefficients"`
	Residuals  []float64             `field:"residuals"`
	Fitted     []float64             `field:"fitted.values"`
	Form       ardl.Form             `field:"form"`
	Case       bounds.Case           `field:"case"`
	DF         int                   `field:"df.residual"`
	RSS        float64               `field:"rss"`
	Sigma      float64               `field:"sigma"`
	IC         record.Named[float64] `field:"ic"`
	Orders     record.Named[int]     `field:"lags"`
	N          int                   `field:"n"`
	Sample     []int                 `field:"sample,rows"`
	Gaps       int                   `field:"gaps"`
	Candidates float64               `field:"numcombs"`
	Top        *value.List           `field:"top,null"`
	Stored     Stored                `field:"model"`
	Call       *value.Language       `field:"call,omit"`
	Terms      *value.Language       `field:"terms"`
	Asym       []string              `field:"asym,omit"` // the regressors that are split into rises and falls
	// those that the search has left out, if it could leave out any
	Dropped value.Value `field:"dropped,omit"`
	sample.Dated
	fit.Doubts

	Model *ardl.Model    // in levels
	shown ardl.Estimates // in Form
}

// Stored is what only the methods read: all that makes the model again.
type Stored struct {
	Series     record.Named[[]float64] `field:"series"` // y, then the regressors
	Exog       record.Named[[]float64] `field:"exog"`
	Removed    record.Named[[]int]     `field:"removed"`
	Covariance ardl.CovarianceKind     `field:"vcov"`
	HACLags    int                     `field:"hac_lags"`
	Time       value.Value             `field:"time,null"`
	Variables  *value.List             `field:"variables"` // the raw ones, which newdata extends
	ExogTerms  *value.Language         `field:"exog_terms,omit"`
	ExogLevels value.Value             `field:"exog_levels,omit"`
	Criterion  string                  `field:"criterion,omit"`
	Solution   *fit.Solution           `field:"solution,late"`
	Cov        record.Matrix           `field:"cov,late"` // in levels
	Season     int                     `field:"season,omit"`
	AsymIn     []string                `field:"asym_in,omit"` // for each of Asym
	Own        []ownTerm               `field:"own,omit"`
	FromY      []string                `field:"from_y,omit"` // other terms that use every variable of the left side
	Scope      *scope                  `field:"search,omit"`
}

// Class implements record.Record.
func (*Fit) Class() []string { return []string{"ardl"} }

// Origin implements record.Record.
func (*Fit) Origin() string { return "a fit from ardl()" }

// Within implements record.Within. A fit with the names of the R package ARDL keeps this one in a field.
func (*Fit) Within(list value.Value) value.Value {
	if inner := value.Get(list, "ardl"); value.Inherits(inner, "ardl") {
		return inner
	}
	return list
}

// Criteria are the information criteria of a fit.
var Criteria = []ardl.Criterion{ardl.AIC, ardl.AICc, ardl.BIC, ardl.HQ}

// New makes the record of a model. The caller adds where it came from: Terms, and Stored.Variables.
func New(c *eval.Call, m *ardl.Model, form ardl.Form) *Fit {
	f := &Fit{N: m.N(), Sample: m.Sample, Gaps: m.Gaps, Candidates: 1}
	for v, s := range append([]ardl.Series{m.Data.Y}, m.Data.X...) {
		f.Orders.Add(s.Name, m.Order(v))
		f.Stored.Series.Add(s.Name, s.Values)
		f.Stored.Removed.Add(s.Name, m.Omitted(v))
	}
	f.Stored.Exog = record.Name(sample.Names(m.Data.Exog), sample.Values(m.Data.Exog))
	f.Stored.Covariance = cmp.Or(m.Covariance.Kind, ardl.OLS)
	f.Stored.HACLags = m.Covariance.Lags
	if m.Covariance.Lags == ardl.AutoLags {
		f.Stored.HACLags = ardl.HACLags(m.N())
	}
	if search := m.Search; search != nil {
		// otherwise some were dropped, and the caller knows their names
		if len(search.Top[0].Orders) == f.Orders.Len() {
			f.Top = TopFrame(search, f.Orders.Names)
		}
		f.Candidates = search.Candidates
		f.Stored.Criterion = string(search.Criterion)
	}
	f.keepStructure(m)
	return f.Restated(c, m, form)
}

// SetTime gives the fit the time of its data: the argument time, which may be nil, and the clock.
func (f *Fit) SetTime(time value.Value, dated sample.Dated) {
	f.Stored.Time, f.Dated = time, dated
	f.Sample = dated.Numbers(f.Model.Sample)
}

// FixedAt keeps exactly some lags of a variable.
func FixedAt(lags []int) ardl.Lags {
	order := slices.Max(append([]int{0}, lags...))
	return ardl.Fixed(order, value.Which(order, func(lag int) bool { return !slices.Contains(lags, lag) })...)
}

// Of is New for a model that no formula of the user's describes. For time and dated see SetTime.
func Of(c *eval.Call, m *ardl.Model, form ardl.Form, time value.Value, dated sample.Dated) *Fit {
	f := New(c, m, form)
	var right ast.Expr = &ast.Number{Value: 1}
	for j, x := range m.Data.X {
		if name := (&ast.Name{Name: x.Name}); j == 0 {
			right = name
		} else {
			right = ast.NewCall("+", right, name)
		}
	}
	data := record.Encode(f.Stored.Series).(*value.List)
	model := value.NewFormula(ast.NewCall("~", &ast.Name{Name: m.Data.Y.Name}, right), nil)
	f.Terms = formula.NewFrame(c.Thread, formula.Request{Formula: model, Data: data, NAAction: formula.NAPass}).
		TermsValue()
	f.Stored.Variables = data
	f.SetTime(time, dated)
	return f
}

// Restated returns the fit with the estimates of m, which has the same lags and sample, in some form.
func (f Fit) Restated(c *eval.Call, m *ardl.Model, form ardl.Form) *Fit {
	f.Model = m
	f.shown = value.Must(m.InForm(c.Context(), form, nil))
	f.Coef = record.Name(f.shown.Names, f.shown.Coef)
	f.Residuals = m.Residuals
	f.Fitted = m.Fitted(form)
	f.Form = form
	f.Case = m.Case
	f.DF = m.DF
	f.RSS = m.RSS
	f.Sigma = m.Sigma()
	f.IC = record.Name(results.Texts(Criteria), value.Map(Criteria, m.IC))
	f.Stored.Solution = fit.Keep(m.Solution())
	f.Stored.Cov = record.ByColumns(m.Cov, nil, nil)
	return &f
}

// TopFrame lists the best candidates of a search over the named variables. A dropped one has the order NA.
func TopFrame(s *ardl.Search, names []string) *value.List {
	var columns []value.Value
	for v := range names {
		columns = append(columns, value.New(value.Map(s.Top, func(c ardl.Candidate) int32 {
			if c.Orders[v] == ardl.Dropped {
				return value.NAInt
			}
			return int32(c.Orders[v])
		})))
	}
	columns = append(columns,
		value.Nums(value.Map(s.Top, func(c ardl.Candidate) float64 { return c.Value })...))
	// A variable that is itself called value gives way to the criterion.
	heads := value.MakeUnique(append([]string{"value"}, names...), ".")
	return value.Frame(append(heads[1:], heads[0]), columns)
}

// Open implements record.Opener. It makes the model again from the stored solution.
func (f *Fit) Open(r record.Reader) {
	data, opts := f.specification(r)
	if stored := f.Stored; stored.Solution != nil {
		f.Model = value.Must(ardl.Restore(r.Context(), data, opts, stored.Solution.Get(), stored.Cov.Columns()))
	} else { // from a release that kept no solution
		f.Model = value.Must(ardl.Fit(r.Context(), data, opts))
	}
	r.Need(f.Model.N() == f.N && f.Model.DF == f.DF, "lags, case or sample")
	f.restoreScope(r, opts.Lags)
	f.shown = value.Must(f.Model.InForm(r.Context(), f.Form, nil))
}

// specification gives the stored series, with the stored sample and lags fixed.
func (f *Fit) specification(r record.Reader) (ardl.Data, ardl.Options) {
	stored := f.Stored
	r.Need(stored.Series.Len() > 0 && stored.Removed.Len() == stored.Series.Len(), "model")
	r.Need(f.Orders.Len() == stored.Series.Len(), "lags")
	series := sample.Named(stored.Series.Names, stored.Series.Values)
	data := ardl.Data{
		Y:      series[0],
		X:      series[1:],
		Exog:   sample.Named(stored.Exog.Names, stored.Exog.Values),
		Own:    stored.ownTerms(),
		Subset: make([]bool, len(series[0].Values)),
	}
	f.Check(r, len(data.Subset))
	r.Need(len(f.Sample) == f.N && f.N > 0 && slices.Max(f.Sample)+f.Lead() < len(data.Subset), "sample")
	data.Grid = f.Grid()
	if f.Clock == nil && stored.Time != nil { // from a release that kept no clock
		r.Need(stored.Time.Len() == len(data.Subset), "time")
		data.Grid = sample.GridOf(r, stored.Time)
		f.Dated = sample.DatedBy(r, stored.Time, data.Grid, f.Sample)
	}
	for _, row := range f.Rows(f.Sample) {
		data.Subset[row] = true
	}
	opts := ardl.Options{
		Case:       f.Case,
		Covariance: ardl.Covariance{Kind: stored.Covariance, Lags: stored.HACLags},
	}
	opts.Season = stored.Season
	opts.Splits = f.splits(r)
	for v, order := range f.Orders.Values {
		opts.Lags = append(opts.Lags, ardl.Fixed(order, stored.Removed.Values[v]...))
	}
	return data, opts
}

// Arg is an argument that is an ARDL fit, or a fit of another family that is the same model.
type Arg struct {
	*Fit
	given value.Value // the list, if that is an ARDL fit itself
}

// Read implements args.Custom.
func (a *Arg) Read(arg args.Arg) {
	if inner := a.Within(arg.Value()); inner != arg.Value() {
		a.Fit = record.Decode[Fit](arg.Call, inner)
		a.given = inner
		return
	}
	dynamic := fit.As[fit.Dynamic](arg, "a fit from ardl(), nardl() or ardlDlm()")
	if f, ok := dynamic.(*Fit); ok {
		a.Fit = f
		a.given = arg.Value()
		return
	}
	m, dated := dynamic.ARDL(arg.Call)
	a.Fit = Of(arg.Call, m, ardl.Levels, nil, dated)
	a.Cautions = fit.CautionsOf(arg.Value())
}

// Encode makes the list of f, which restates the argument.
func (a Arg) Encode(f *Fit) value.Value {
	if a.given == nil {
		return record.Encode(f)
	}
	return record.Overlay(a.given, f)
}
