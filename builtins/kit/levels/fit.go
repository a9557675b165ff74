package levels

import (
	"math"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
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

// InParts gives the terms of an error-correction form the parts and labels that their names tell.
func InParts(terms []fit.Term) {
	for i := range terms {
		for prefix, part := range partOfPrefix {
			if label, found := strings.CutPrefix(terms[i].Name, prefix); found {
				terms[i].Part, terms[i].Label = part, label
			}
		}
	}
}

// Blocks implements fit.Fit.
func (f *Fit) Blocks() []fit.Block {
	b := f.Tested()
	if f.Form != ardl.Levels {
		b.Terms[0].P = math.NaN() // the adjustment's t is not t distributed
	}
	return []fit.Block{b}
}

// Tested gives the coefficients in the fit's form, with the tests that the long run's footing bears.
func (f *Fit) Tested() fit.Block {
	b := fit.BlockOf(f.shown)
	if f.Form == ardl.Levels {
		return b
	}
	footing := f.Footing()
	InParts(b.Terms)
	for i := range b.Terms {
		if term := &b.Terms[i]; term.Part == fit.LongRun {
			footing.Apply(term)
		}
	}
	return b
}

// LogLik implements fit.Likelihood.
func (f *Fit) LogLik() (logLik float64, parameters int) {
	return f.Model.LogLik(), f.Model.Parameters() + 1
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
	names, columns := m.FreeDesign()
	return &fit.Design{
		Y:       m.Response(ardl.Levels),
		Names:   names,
		Columns: columns,
		Times:   value.TakeRows(c, f.Times(), m.Sample),
		When:    f.When(m.Sample),
		OwnLags: len(m.Phi()) > 0,
		Fitted:  m.Fitted(f.Form),
		Form:    form,
		Shown:   func() ([]string, [][]float64) { return f.shown.Names, value.Must(m.Design(f.Form)) },
		Carry: func(cov [][]float64) ([]string, [][]float64) {
			if len(cov) != len(m.Coef) {
				return names, cov
			}
			carried := value.Must(m.InForm(c.Context(), f.Form, cov))
			return carried.Names, carried.Cov
		},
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

// Eigenvalues implements fit.Autoregressive.
func (f *Fit) Eigenvalues(c *eval.Call) ([][]complex128, []string) {
	return fit.EigenvaluesOf(c, f.Model.Phi())
}
