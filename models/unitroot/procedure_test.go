package unitroot

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

func randomWalk(rng *rand.Rand, n int) ardl.Series {
	x := make([]float64, n)
	drawNoise(rng, x)
	return ardl.Series{Name: "x", Values: floats.CumSum(x, x)}
}

// The cross-products choose the lags that DickeyFuller does by QR, and give its statistic at them.
func TestADFAgreesWithDickeyFuller(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		x := randomWalk(rng, 40+trial)
		terms := []Terms{Constant, Trend, NoConstant}[trial%3]
		found, err := Procedure{
			Method:    MethodADF,
			Terms:     terms,
			Lags:      5,
			Search:    true,
			Criterion: ardl.AIC,
		}.Run(t.Context(), x)
		if err != nil {
			t.Fatal(err)
		}
		chosen, _ := DickeyFuller(t.Context(), x,
			Options{Terms: terms, Lags: 5, Search: true, Criterion: ardl.AIC})
		refitted, _ := DickeyFuller(t.Context(), x, Options{Terms: terms, Lags: chosen.Lags})
		if found.Lags != chosen.Lags || math.Abs(found.Statistics[0]-refitted.Statistic) > 1e-9 {
			t.Errorf("got %v at %d lags, want %v at %d", found.Statistics,
				found.Lags, refitted.Statistic, chosen.Lags)
		}
	}
}

// The running sums give the t value of a plain regression at every break, also where a dummy is collinear.
func TestBreakSearchAgreesWithRegressions(t *testing.T) {
	const n, lags = 41, 2
	x := randomWalk(rand.New(rand.NewPCG(3, 4)), n)
	for _, in := range []BreakIn{InIntercept, InTrend, InBoth} {
		p := Procedure{Method: UntrimmedZA, Terms: Trend, Lags: lags, Break: in}
		found, err := p.Run(t.Context(), x)
		if err != nil {
			t.Fatal(err)
		}
		plain := newAugmented(t.Context(), p, n)
		plain.load(x.Values, x.Values)
		columns := plain.layOut(lags)
		for b := 1; b < n; b++ {
			dummies := lsq.NewMatrix(n-lags-1, 2)
			for row := range dummies[0] {
				dummies[1][row] = float64(max(row+lags+2-b, 0))
				dummies[0][row] = min(dummies[1][row], 1)
			}
			kept := map[BreakIn][][]float64{InIntercept: dummies[:1], InTrend: dummies[1:], InBoth: dummies}[in]
			fit, _ := lsq.Regress(t.Context(), slices.Concat(columns[1:], kept), columns[0], nil)
			cov, _ := fit.Covariance(t.Context(), fit.RSS/float64(len(columns[0])-len(fit.Kept)))
			if want := fit.Coef[0] / math.Sqrt(cov[0][0]); !(math.Abs(found.Path[b-1]-want) < 1e-8) {
				t.Errorf("%s, break %d: got %v, want %v", in, b, found.Path[b-1], want)
			}
		}
	}
}

// The series have a drift and other units, which the simulated ones lack.
func TestSimulatedPValuesHoldTheirLevel(t *testing.T) {
	const samples = 1000
	rng := rand.New(rand.NewPCG(5, 6))
	o := SurveyOptions{
		Methods: []Method{MethodADF, MethodPP, MethodDFGLS, MethodZA},
		Trend:   true,
		Break:   InBoth,
	}
	rejections := make([]int, len(o.Methods))
	for range samples {
		x := randomWalk(rng, 35)
		for i, v := range x.Values {
			x.Values[i] = 1e6 + 50*(v+0.3*float64(i))
		}
		findings, err := Survey(t.Context(), x, o)
		if err != nil {
			t.Fatal(err)
		}
		for i, f := range findings {
			if f.Stationary() {
				rejections[i]++
			}
		}
	}
	if slices.Min(rejections) < 30 || slices.Max(rejections) > 70 {
		t.Errorf("%v reject %v of %d random walks", o.Methods, rejections, samples)
	}
}

// MacKinnon's (2010) limits for two variables are -3.044 at 10% and -3.336 at 5%.
func TestEngleGrangerNearsItsLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	y, x := randomWalk(rng, 2000), randomWalk(rng, 2000)
	found, err := EngleGranger(t.Context(), y, []ardl.Series{x},
		ResidualOptions{Lags: LagChoice{Fixed: new(0)}})
	if err != nil || math.Abs(found.Critical[0]+3.044) > 0.06 || math.Abs(found.Critical[1]+3.336) > 0.06 {
		t.Error(found, err)
	}
}
