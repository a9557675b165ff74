package levels

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Rises returns the place among the regressors of the rises of each one that is split. Its falls follow.
func (f *Fit) Rises() []int {
	if len(f.Asym) == 0 {
		panic(value.Errorf("fit has no regressor that is split into rises and falls; " +
			"fit it with nardl(), or give asym"))
	}
	return value.Map(f.Model.Splits, func(s ardl.Split) int { return s.Rises })
}

// HasSymmetry reports whether the fit's summary includes the tests of symmetry.
func (f *Fit) HasSymmetry() bool { return len(f.Asym) > 0 && f.Model.CheckLongRun() == nil }

// symmetryRows is the result of symtest.
type symmetryRows struct {
	Term       []string  `field:"term"`
	Horizon    []string  `field:"horizon"`
	Difference []float64 `field:"difference"`
	SE         []float64 `field:"se"`
	F          []float64 `field:"F"`
	P          []float64 `field:"p.value"`
	Adjusted   []float64 `field:"p.adjusted,omit"`
}

func (symmetryRows) Class() []string { return []string{"data.frame"} }

func (r *symmetryRows) add(term, horizon string, test ardl.Contrast, adjusted []float64, pair int) {
	r.Term = append(r.Term, term)
	r.Horizon = append(r.Horizon, horizon)
	r.Difference = append(r.Difference, test.Difference)
	r.SE = append(r.SE, test.SE)
	r.F = append(r.F, test.F)
	r.P = append(r.P, test.P)
	if adjusted != nil {
		r.Adjusted = append(r.Adjusted, adjusted[pair])
	}
}

// Symmetry tests that rises and falls have the same effect. It also returns the table's own cautions.
func (f *Fit) Symmetry(c *eval.Call, adjust ardl.Adjust) (table value.Value, own fit.Doubts) {
	rises := f.Rises()
	adjusted := value.Must(f.Model.AdjustSymmetry(c.Context(), adjust))
	var rows symmetryRows
	for i, j := range rises {
		long, short, err := f.Model.Symmetry(j)
		value.Check(err)
		if f.Model.Splits[i].In != ardl.InShort {
			rows.add(f.Asym[i], "long", long, adjusted.Long, i)
		}
		if f.Model.Splits[i].In != ardl.InLong {
			rows.add(f.Asym[i], "short", short, adjusted.Short, i)
		}
	}
	about := fit.About{
		Title: "Tests of symmetry",
		Facts: []string{"H0: rises and falls have the same effect on " + f.Response()},
	}
	switch {
	case adjusted.Resamples > 0:
		about.Beside.Add("at 5%", value.Map(rows.Adjusted, symmetryVerdict))
		allows := "the short sample"
		if f.Model.Searched() {
			allows = "the lag search"
		}
		about.Notes = []string{
			fmt.Sprintf("Report p.adjusted, which allows for %s (%d resamples); p.value does not.",
				allows, adjusted.Resamples),
		}
	case adjusted.Matters && !f.Model.Exact():
		own.Caution("the p-values of symmetry do not allow for a lag search or a short sample, "+
			"and can find asymmetry "+
			"in a third of symmetric samples; %s", f.AdjustAdvice())
	}
	if slices.ContainsFunc(rows.P, math.IsNaN) {
		about.Notes = append(about.Notes, "NA: the model has no terms at that horizon to compare.")
	}
	return fit.Titled(c, record.Encode(rows), about, slices.Concat(f.Cautions, own.Cautions)...), own
}

func symmetryVerdict(p float64) string {
	switch {
	case math.IsNaN(p):
		return ""
	case p <= 0.05:
		return "asymmetric"
	}
	return "no evidence"
}

// AdjustAdvice says how to get the draws that a test has skipped.
func (f *Fit) AdjustAdvice() string {
	if f.Dropped != nil {
		return "a search with optional cannot be repeated, so fit the model again without it"
	}
	if f.Model.Scope.Foreign {
		return "this fit's search cannot be repeated, so fit the model again with ardl() and its own search"
	}
	return "give adjust = TRUE"
}
