package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/system"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

type grangerArgs struct {
	modelArg
	system.GrangerArgs
}

func granger(c *eval.Call, a grangerArgs) value.Value {
	if a.Method != "granger" || a.Lags != nil || c.Has("dmax") || a.Bootstrap > 0 {
		panic(value.Errorf("method, lags, dmax and bootstrap are not for a feVAR; " +
			"give granger() the series of one unit, or a fit from VAR()"))
	}
	m, vcov := a.Model, fevar.Covariance(c.Choice(a.Vcov.Name, "ols", "robust", "cluster"))
	from, to := a.Sides(m.names(), m.pick)
	tests := value.Must(m.GrangerWith(c.Context(), from, to, a.Joint, vcov))
	var rows system.Causality
	for _, t := range tests {
		rows.Add(m.joined(t.From), m.joined(t.To), t.F, t.DF1, t.DF2, t.P)
	}
	about := fit.About{Title: "Granger causality: F tests"}
	if vcov != fevar.Classical {
		about.Facts = append(about.Facts, covarianceWords[vcov])
	}
	if slices.ContainsFunc(rows.P, math.IsNaN) {
		about.Notes = []string{"NA: the restricted model has none of those lags left to test."}
	}
	doubts := m.doubtCausality(c, tests, vcov)
	doubts.Warn(c)
	return rows.Titled(c, about, slices.Concat(m.Cautions, doubts.Cautions))
}

var covarianceWords = map[fevar.Covariance]string{
	fevar.Robust:    "Errors: robust to unequal variances",
	fevar.Clustered: "Errors: clustered by unit",
}

// doubtCausality looks for the two common causes of a false
// finding: unequal variances, and shocks that units share.
func (m *model) doubtCausality(
	c *eval.Call, tests []fevar.Causality, kind fevar.Covariance,
) (doubts fit.Doubts) {
	found := slices.DeleteFunc(slices.Clone(tests), func(t fevar.Causality) bool { return !(t.P < 0.05) })
	if len(found) > 0 && kind == fevar.Classical {
		if fragile := value.Must(m.Fragile(c.Context(), found)); len(fragile) > 0 {
			pairs := value.Map(fragile, func(t fevar.Causality) string {
				return m.joined(t.From) + " to " + m.joined(t.To)
			})
			doubts.Caution(`p is below 0.05 for %s only if all errors have one variance; `+
				`report vcov = "robust"`,
				results.Listed(pairs))
		}
	}
	tested := make([]bool, m.M)
	for _, t := range found {
		for _, y := range t.To {
			tested[y] = true
		}
	}
	if shared := value.Which(m.M, func(y int) bool { return tested[y] && m.SharesShocks(y) }); len(shared) > 0 {
		doubts.Caution("the units share their shocks to %s, which can pass for causality; "+
			"fit the model with period = TRUE",
			results.Listed(numeric.Pick(m.names(), shared)))
	}
	return doubts
}

func (m *model) joined(variables []int) string { return system.Joined(m.names(), variables) }
