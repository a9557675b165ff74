package panel

import (
	"math"

	"github.com/tsl-lang/tsl/models/internal/longrun"
	"gonum.org/v1/gonum/floats"
)

// llcTable has the adjustments of Levin, Lin and Chu (2002, table 2) by the
// mean number of rows: with an intercept, and with a trend too.
var llcTable = []struct {
	rows     float64
	mean, sd [2]float64
}{
	{25, [2]float64{-0.554, -0.703}, [2]float64{0.919, 1.003}},
	{30, [2]float64{-0.546, -0.674}, [2]float64{0.889, 0.949}},
	{35, [2]float64{-0.541, -0.653}, [2]float64{0.867, 0.906}},
	{40, [2]float64{-0.537, -0.637}, [2]float64{0.85, 0.871}},
	{45, [2]float64{-0.533, -0.624}, [2]float64{0.837, 0.842}},
	{50, [2]float64{-0.531, -0.614}, [2]float64{0.826, 0.818}},
	{60, [2]float64{-0.527, -0.598}, [2]float64{0.81, 0.78}},
	{70, [2]float64{-0.524, -0.587}, [2]float64{0.798, 0.751}},
	{80, [2]float64{-0.521, -0.578}, [2]float64{0.789, 0.728}},
	{90, [2]float64{-0.52, -0.571}, [2]float64{0.782, 0.71}},
	{100, [2]float64{-0.518, -0.566}, [2]float64{0.776, 0.695}},
	{250, [2]float64{-0.509, -0.533}, [2]float64{0.742, 0.603}},
	{500, [2]float64{-0.5, -0.5}, [2]float64{0.707, 0.5}},
}

// llcAdjustments interpolates in the table, and stays within its ends.
func llcAdjustments(rows float64, trend bool) (mean, sd float64) {
	column := 0
	if trend {
		column = 1
	}
	above := 1
	for above < len(llcTable)-1 && llcTable[above].rows < rows {
		above++
	}
	low, high := llcTable[above-1], llcTable[above]
	share := min(max((rows-low.rows)/(high.rows-low.rows), 0), 1)
	between := func(a, b [2]float64) float64 { return a[column] + share*(b[column]-a[column]) }
	return between(low.mean, high.mean), between(low.sd, high.sd)
}

// pooledRoot sums the units' regressions, each divided by its residual standard deviation.
type pooledRoot struct {
	units, rows               float64
	squares, crossed, changes float64 // the sums of y(t-1)², of y(t-1) dy and of dy²
	ratios                    float64 // of the long-run to the residual standard deviation
}

func (p *pooledRoot) add(f dickeyFuller, longRunSD float64) {
	variance := f.rss / float64(f.n)
	p.units++
	p.rows += float64(f.n)
	p.squares += f.squares / variance
	p.crossed += f.slope * f.squares / variance
	p.changes += (f.rss + f.slope*f.slope*f.squares) / variance
	p.ratios += longRunSD / math.Sqrt(variance)
}

func (p *pooledRoot) statistic(trend bool) float64 {
	slope := p.crossed / p.squares
	variance := (p.changes - slope*p.crossed) / p.rows
	se := math.Sqrt(variance / p.squares)
	mean, sd := llcAdjustments(p.rows/p.units, trend)
	return (slope/se - p.rows*p.ratios/p.units*se*mean/variance) / sd
}

// longRunSD is that of a unit's changes, less their mean or with a trend their fitted line.
func (w *rooting) longRunSD(i int) float64 {
	u := centre(append(w.scratch[:0], w.changes[i]...))
	n := float64(len(u))
	if w.Trend {
		trend := w.terms[1][:len(u)]
		slope := floats.Dot(trend, u) / (n * (n*n - 1) / 12)
		floats.AddScaled(u, -slope, trend)
		floats.AddConst(slope*(n+1)/2, u)
	}
	return math.Sqrt(longrun.Covariance(u, u, int(3.21*math.Cbrt(n+1))))
}
