package fevar

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// In an unbalanced panel, period effects give all that a factor of times among the exogenous variables does.
func TestPeriodEffectsEqualDummies(t *testing.T) {
	for _, holes := range []float64{0, 0.03} {
		d := simulate(5, 7, 12, 2, holes)
		swept := fit(d, Options{Lags: 1, Period: true, Tolerance: 1e-9})
		times := Variable{Name: "time"}
		for _, time := range d.Time {
			times.Values = append(times.Values, max(time-1, 0)) // time 0 serves only as a lag
		}
		for level := range 11 {
			times.Levels = append(times.Levels, strconv.Itoa(level))
		}
		d.Exogenous = append(d.Exogenous, times)
		dummies := fit(d, Options{Lags: 1, Tolerance: 1e-9})

		a, b := &swept.Equations[0], &dummies.Equations[0]
		// 7 units and x come first
		shared := func(x []float64) []float64 { return slices.Delete(slices.Clone(x), 8, 18) }
		near(t, "coefficients", a.Coefficients(), shared(b.Coefficients()), 1e-6)
		near(t, "errors", a.StdErrors(), shared(b.StdErrors()), 1e-6)
		near(t, "covariance", must(a.Covariance(background))[1],
			shared(must(b.Covariance(background))[1]), 1e-6)
		near(t, "fit", []float64{float64(a.DF()), swept.LogLik},
			[]float64{float64(b.DF()), dummies.LogLik}, 1e-6)
		near(t, "leverages", gather(must(swept.leverages(background))[0], a.Rows),
			gather(must(dummies.leverages(background))[0], b.Rows), 1e-6)
		if swept.SharesShocks(0) {
			t.Error("shocks are shared in spite of period effects")
		}
	}
}

// The lag of y1 is the last column, so Z is what the other columns leave of it.
func TestRobustGrangerFollowsItsFormula(t *testing.T) {
	m := fit(simulate(6, 8, 15, 2, 0), Options{Lags: 1})
	v := must(m.views(background, m.Equations, nil))[0]
	others, last := v.cols[:v.k-1], v.cols[v.k-1]
	z := must(lsq.Regress(background, others, last, nil)).Residuals(others, last)
	e := m.Residuals(0)
	for _, kind := range []Covariance{Robust, Clustered} {
		groups := m.groups(kind, []int{0})
		total := 0.0
		variance := 0.0
		for _, x := range z {
			total += x * x
		}
		for _, rows := range groups {
			score, rest := 0.0, total
			for _, r := range rows {
				score += z[r] * e[r]
				rest -= z[r] * z[r]
			}
			shift := score / rest
			variance += shift * shift * float64(len(groups)-1) / float64(len(groups))
		}
		test := must(m.GrangerWith(background, []int{1}, []int{0}, false, kind))[0]
		near(t, string(kind), []float64{test.F}, []float64{math.Pow(m.B()[0][1][0], 2) / variance}, 1e-8)
	}
}
