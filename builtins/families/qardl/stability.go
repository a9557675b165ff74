package qardl

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/qardl"
)

// phi gives the coefficients of y at quantile number i.
func (f *result) phi(i int) []float64 { return f.Phi.Value.Data[i*f.P:][:f.P] }

// Eigenvalues implements fit.Autoregressive.
func (f *result) Eigenvalues(c *eval.Call) (sets [][]complex128, names []string) {
	for i := range f.Tau {
		sets = append(sets, value.Must(ardl.Roots(c.Context(), f.phi(i))))
	}
	return sets, quantile.Heads(f.Tau)
}

// footing judges the long run at quantile number i.
func (f *result) footing(i int) levels.Footing {
	return levels.FootingOf(f.phi(i), f.Rho.Value.Data[i]/f.Rho.SE.Data[i])
}

// footingNotes say at which quantiles the long run has no stars, and why.
func (f *result) footingNotes() []string {
	var notes []string
	for _, footing := range []levels.Footing{levels.Weak, levels.Unstable} {
		if at := value.Which(len(f.Tau), func(i int) bool { return f.footing(i) == footing }); len(at) > 0 {
			where := "The long run at tau = " + listTaus(numeric.Pick(f.Tau, at))
			notes = append(notes, strings.Replace(footing.Notes()[0], "The long run", where, 1))
		}
	}
	return notes
}

func listTaus(taus []float64) string { return strings.Join(value.Map(taus, results.Exact), ", ") }

// withhold takes from the terms of a family at quantile number i the tests that do not hold.
func (f *result) withhold(family qardl.Family, i int, b fit.Block) {
	switch family {
	case qardl.Beta:
		f.footing(i).Block(b)
	case qardl.Rho: // its z is far from normal near 0
		b.Terms[0].P = value.NAReal
	}
}

func (f *result) addCautions(c *eval.Call, m *qardl.Model) {
	for i, tau := range f.Tau {
		f.DoubtStability(c, f.phi(i), " at tau = "+results.Exact(tau))
	}
	if thin := m.ThinTails(); len(thin) > 0 {
		f.Caution("too few of the %d observations lie beyond tau = %s, where intervals may cover only "+
			"half the time; "+
			"use quantiles nearer 0.5, or fewer lags", f.N, listTaus(thin))
	}
	if spread := m.CentralSpread(); m.SE == qardl.CKS && (spread < 0.5 || spread > 2) {
		f.Caution(`the residuals have a standard deviation of %s, but the errors of se = "cks" hold `+
			`only near 1; `+
			`rescale the response, or use se = "iid"`, results.Short(spread))
	}
}
