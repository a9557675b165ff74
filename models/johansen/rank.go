package johansen

import (
	"math"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Rank describes the model at one rank r, and tests it against higher ones.
type Rank struct {
	Parameters   int     // K K2 + (K + K1 - r) r
	LogLik       float64 // -(n/2) (K (log 2π + 1) + log det(R0'R0/n) + Σ log(1 - λ_i) over i <= r)
	AIC, HQ, BIC float64 // for each observation
	Trace, Max   float64 // the likelihood ratios against rank K and rank r + 1; NaN at r = K
	Critical             // NaN at r = K, and beyond MaxTabulated
}

// Ranks returns the ranks 0 to K. With the eigenvalues λ from 1, Max is
// -n log(1 - λ(r+1)), and Trace its sum over r and the higher ranks (Johansen 1995).
func (a *Analysis) Ranks() []Rank {
	k, n, nan := len(a.Variables), float64(a.N()), math.NaN()
	ranks := make([]Rank, k+1)
	deviance := n * (float64(k)*(math.Log(2*math.Pi)+1) + a.logDet)
	for r := range ranks {
		parameters := k*len(a.z2.names) + (k+len(a.z1.names)-r)*r
		ic := func(penalty lsq.Penalty) float64 { return (deviance + penalty(parameters, a.N())) / n }
		ranks[r] = Rank{
			parameters, -deviance / 2, ic(lsq.AIC), ic(lsq.HQ), ic(lsq.BIC),
			nan, nan, Critical{nan, nan, nan, nan},
		}
		if r == k {
			break
		}
		ranks[r].Max = -n * math.Log1p(-a.Eigenvalues[r])
		deviance -= ranks[r].Max
		if k-r <= MaxTabulated {
			ranks[r].Critical = critical[a.Trend][k-r-1]
		}
	}
	for r, trace := k-1, 0.0; r >= 0; r-- {
		trace += ranks[r].Max
		ranks[r].Trace = trace
	}
	return ranks
}

// Selection is the first rank that each test does not reject, or K if it rejects all.
type Selection struct{ Trace5, Trace1, Max5, Max1 int }

// Select chooses the rank. ok is false if there are more than MaxTabulated variables.
func (a *Analysis) Select() (s Selection, ok bool) { return a.selectFrom(a.Ranks()) }

// AdjustedRanks is Ranks with both statistics multiplied by (n - K lags) / n, after Reinsel and
// Ahn (1992). On short samples the plain ones find too many relations.
func (a *Analysis) AdjustedRanks() []Rank {
	ranks := a.Ranks()
	factor := float64(a.N()-len(a.Variables)*a.lags) / float64(a.N())
	for r := range ranks {
		ranks[r].Trace *= factor
		ranks[r].Max *= factor
	}
	return ranks
}

// Verdict is Select by the AdjustedRanks.
func (a *Analysis) Verdict() (s Selection, ok bool) { return a.selectFrom(a.AdjustedRanks()) }

func (a *Analysis) selectFrom(ranks []Rank) (s Selection, ok bool) {
	first := func(rejects func(Rank) bool) (r int) {
		for rejects(ranks[r]) { // never at rank K, whose statistics are NaN
			r++
		}
		return r
	}
	return Selection{
		first(func(r Rank) bool {
			return r.Trace > r.Trace5
		}), first(func(r Rank) bool { return r.Trace > r.Trace1 }),
		first(func(r Rank) bool { return r.Max > r.Max5 }), first(func(r Rank) bool { return r.Max > r.Max1 }),
	}, len(a.Variables) <= MaxTabulated
}
