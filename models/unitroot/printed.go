package unitroot

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Printed returns the critical values of each statistic for a series of some length, as the R
// package urca takes them from printed tables. They are at 1%, 5% and 10%, but for MethodKPSS
// at 10%, 5%, 2.5% and 1%. There are none for CurrentAlpha, MethodADF and MethodPP.
func (p Procedure) Printed(length int) [][]float64 {
	switch p.Method {
	case JointADF:
		return jointPoints(p.Terms, length-1)
	case CurrentTau:
		return [][]float64{surfacePoints(p.Terms, length-1)}
	case MethodDFGLS:
		return [][]float64{glsPoints(p.Terms, length)}
	case MethodZA, UntrimmedZA:
		return [][]float64{slices.Clone(breakPoints[p.Break])}
	case MethodKPSS:
		if p.Terms == Trend {
			return [][]float64{slices.Clone(kpssTrend)}
		}
		return [][]float64{slices.Clone(kpssLevel)}
	}
	return nil
}

// jointPoints reads the row of the first size above n.
func jointPoints(terms Terms, n int) [][]float64 {
	row := 0
	for row < len(sizes)-1 && float64(n) >= sizes[row] {
		row++
	}
	tau := nulls[terms].table.critical(int(sizes[row]))
	points := [][]float64{{tau[2], tau[1], tau[0]}}
	for _, table := range phiPoints[terms] {
		points = append(points, table[row][:])
	}
	return points
}

// Φ1, then Φ2 and Φ3, for each of sizes, from Dickey and Fuller (1981), Econometrica 49, tables
// IV to VI. For Φ3 at 250 urca repeats the 5% and 10% points of 100, and so does this table.
var phiPoints = map[Terms][][6][3]float64{
	Constant: {
		{{7.88, 5.18, 4.12}, {7.06, 4.86, 3.94}, {6.7, 4.71, 3.86},
			{6.52, 4.63, 3.81}, {6.47, 4.61, 3.79}, {6.43, 4.59, 3.78}},
	},
	Trend: {
		{{8.21, 5.68, 4.67}, {7.02, 5.13, 4.31}, {6.5, 4.88, 4.16},
			{6.22, 4.75, 4.07}, {6.15, 4.71, 4.05}, {6.09, 4.68, 4.03}},
		{{10.61, 7.24, 5.91}, {9.31, 6.73, 5.61}, {8.73, 6.49, 5.47},
			{8.43, 6.49, 5.47}, {8.34, 6.3, 5.36}, {8.27, 6.25, 5.34}},
	},
}

// The Dickey-Fuller t as polynomials in 1/n, from MacKinnon (1991), "Critical values for cointegration tests".
var surfaces = map[Terms][3][]float64{
	NoConstant: {{-2.5658, -1.96, -10.04}, {-1.9393, -0.398}, {-1.6156, -0.181}},
	Constant:   {{-3.4335, -5.999, -29.25}, {-2.8621, -2.738, -8.36}, {-2.5671, -1.438, -4.48}},
	Trend:      {{-3.9638, -8.353, -47.44}, {-3.4126, -4.039, -17.83}, {-3.1279, -2.418, -7.58}},
}

func surfacePoints(terms Terms, n int) []float64 {
	var points []float64
	for _, coefficients := range surfaces[terms] {
		points = append(points, numeric.Polynomial(coefficients, 1/float64(n)))
	}
	return points
}

// glsPoints are those of no constant, or with a trend from Elliott, Rothenberg and Stock
// (1996), Econometrica 64, table I.
func glsPoints(terms Terms, n int) []float64 {
	switch {
	case terms != Trend:
		points := surfacePoints(NoConstant, n)
		for i, point := range points {
			points[i] = numeric.Round(point, 2)
		}
		return points
	case n < 50:
		return []float64{-3.77, -3.19, -2.89}
	case n < 100:
		return []float64{-3.58, -3.03, -2.74}
	case n <= 200:
		return []float64{-3.46, -2.93, -2.64}
	}
	return []float64{-3.48, -2.89, -2.57}
}

// From Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, tables 2 to 4.
var breakPoints = map[BreakIn][]float64{
	InIntercept: {-5.34, -4.8, -4.58},
	InTrend:     {-4.93, -4.42, -4.11},
	InBoth:      {-5.57, -5.08, -4.82},
}

// Z(alpha) with 1 to 5 regressors, from Phillips and Ouliaris (1990), Econometrica 58, tables Ia and Ib.
var (
	ouliarisTails    = []float64{0.01, 0.025, 0.05, 0.075, 0.1, 0.125, 0.15}
	ouliarisStandard = [][]float64{
		{-22.83, -18.89, -15.64, -13.81, -12.54, -11.57, -10.74},
		{-29.27, -25.21, -21.48, -19.61, -18.18, -17.01, -16.02},
		{-36.16, -31.54, -27.85, -25.52, -23.92, -22.62, -21.53},
		{-42.87, -37.48, -33.48, -30.93, -28.85, -27.4, -26.17},
		{-48.52, -42.55, -38.09, -35.51, -33.8, -32.27, -30.9},
	}
	ouliarisDemeaned = [][]float64{
		{-28.32, -23.81, -20.49, -18.48, -17.04, -15.93, -14.91},
		{-34.17, -29.74, -26.09, -23.87, -22.19, -21.04, -19.95},
		{-41.13, -35.71, -32.06, -29.51, -27.58, -26.23, -25.05},
		{-47.51, -41.64, -37.15, -34.71, -32.74, -31.15, -29.88},
		{-52.17, -46.53, -41.94, -39.11, -37.01, -35.48, -34.2},
	}
)
