package levels

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Nobs implements fit.Fit.
func (f *Fit) Nobs() int { return f.N }

// Shown returns the estimates in the fit's form.
func (f *Fit) Shown() ardl.Estimates { return f.shown }

var partOfPrefix = map[string]string{
	ardl.AdjustmentPrefix: fit.Adjustment,
	ardl.LongRunPrefix:    fit.LongRun,
	ardl.ShortRunPrefix:   fit.ShortRun,
}

// Blocks implements fit.Fit.
func (f *Fit) Blocks() []fit.Block {
	b := fit.BlockOf(f.shown)
	if f.Form == ardl.Levels {
		return []fit.Block{b}
	}
	for i := range b.Terms {
		term := &b.Terms[i]
		for prefix, part := range partOfPrefix {
			if label, found := strings.CutPrefix(term.Name, prefix); found {
				term.Part, term.Label = part, label
			}
		}
	}
	b.Terms[0].P = math.NaN() // the adjustment's t is not t distributed
	return []fit.Block{b}
}

// LogLik implements fit.Likelihood.
func (f *Fit) LogLik() (logLik float64, parameters int) {
	return f.Model.LogLik(), len(f.Model.Coef) + 1
}

// SumOfSquares implements fit.LeastSquares.
func (f *Fit) SumOfSquares() (rss float64, df int) { return f.Model.RSS, f.Model.DF }

// RSquared implements fit.LeastSquares.
func (f *Fit) RSquared() (plain, adjusted float64) { return f.Model.RSquared(f.Form) }

// ARDL implements fit.Dynamic.
func (f *Fit) ARDL(*eval.Call) (*ardl.Model, sample.Dated) { return f.Model, f.Dated }

// Design implements fit.Regression.
func (f *Fit) Design(c *eval.Call) *fit.Design {
	m := f.Model
	form := "in levels"
	if f.Form != ardl.Levels {
		form = "in error-correction form"
	}
	return &fit.Design{
		Y:       m.Response(ardl.Levels),
		Names:   m.Names,
		Columns: value.Must(m.Design(ardl.Levels)),
		Times:   value.TakeRows(c, f.Times(), m.Sample),
		When:    f.When(m.Sample),
		OwnLags: m.Order(0) > 0,
		Fitted:  m.Fitted(f.Form),
		Form:    form,
		Shown:   func() ([]string, [][]float64) { return f.shown.Names, value.Must(m.Design(f.Form)) },
	}
}

// Times returns the time of each row of the data: dates or numbers as the fit
// was given them, and otherwise the row numbers.
func (f *Fit) Times() value.Value {
	if f.Stored.Time != nil {
		return f.Stored.Time
	}
	return value.Positions(f.Numbers(value.Span(0, len(f.Model.Data.Y.Values))))
}

// Periodic returns the times of some rows for a chart: their periods, or else as Times.
func (f *Fit) Periodic(h value.Host, rows []int) value.Value {
	if when := f.When(rows); when != nil {
		return when
	}
	return value.TakeRows(h, f.Times(), rows)
}

// Response is the name of y.
func (f *Fit) Response() string { return f.Orders.Names[0] }

// Regressors lists their names.
func (f *Fit) Regressors() []string { return f.Orders.Names[1:] }

// Rises returns the place among the regressors of the rises of each one that is split. Its falls follow.
func (f *Fit) Rises() []int {
	if len(f.Asym) == 0 {
		panic(value.Errorf("fit has no regressor that is split into rises and falls; fit it with nardl(), or give asym"))
	}
	return value.Map(f.Asym, func(name string) int { return slices.Index(f.Regressors(), name+ardl.PosSuffix) })
}

// symmetryRows is the result of symtest.
type symmetryRows struct {
	Term       []string  `field:"term"`
	Horizon    []string  `field:"horizon"`
	Difference []float64 `field:"difference"`
	SE         []float64 `field:"se"`
	F          []float64 `field:"F"`
	P          []float64 `field:"p.value"`
}

func (symmetryRows) Class() []string { return []string{"data.frame"} }

// Symmetry tests that rises and falls have the same effect.
func (f *Fit) Symmetry(c *eval.Call) value.Value {
	var rows symmetryRows
	add := func(term, horizon string, test ardl.Contrast) {
		rows.Term = append(rows.Term, term)
		rows.Horizon = append(rows.Horizon, horizon)
		rows.Difference = append(rows.Difference, test.Difference)
		rows.SE = append(rows.SE, test.SE)
		rows.F = append(rows.F, test.F)
		rows.P = append(rows.P, test.P)
	}
	for i, j := range f.Rises() {
		long, short, err := f.Model.Symmetry(j)
		value.Check(err)
		add(f.Asym[i], "long", long)
		add(f.Asym[i], "short", short)
	}
	about := fit.About{Title: "Tests of symmetry", Facts: []string{"H0: rises and falls have the same effect on " + f.Response()}}
	if slices.ContainsFunc(rows.P, math.IsNaN) {
		about.Notes = []string{"NA: the model has no terms at that horizon to compare."}
	}
	return fit.Titled(c, record.Encode(rows), about, f.Cautions...)
}
