package panel

import (
	"math"

	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// kao is the workspace of Kao's test, which pools all units.
type kao struct {
	o           CointOptions
	all, single products
	// For each unit: the residuals of each x and then y on its own lag, centred; and each x
	// and then y from the second period on, centred.
	shocks, within [][][]float64
	e, de, slopes  []float64
	columns        [][]float64
}

func newKao(runs []run, o CointOptions) *kao {
	_, longest := extent(runs)
	k := len(runs[0].x)
	w := &kao{o: o, e: make([]float64, longest), de: make([]float64, longest), slopes: make([]float64, k)}
	for _, r := range runs {
		w.shocks = append(w.shocks, lsq.NewMatrix(len(r.y)-1, k+1))
		w.within = append(w.within, lsq.NewMatrix(len(r.y)-1, k+1))
	}
	for j := range k {
		x := make([][]float64, len(runs))
		for i, r := range runs {
			x[i] = r.x[j]
		}
		w.set(j, x)
	}
	return w
}

// set takes in variable j of each unit.
func (w *kao) set(j int, series [][]float64) {
	var crossed, squares float64
	for _, z := range series {
		before := z[:len(z)-1]
		crossed += floats.Dot(before, z[1:])
		squares += floats.Dot(before, before)
	}
	for i, z := range series {
		centre(floats.AddScaledTo(w.shocks[i][j], z[1:], -crossed/squares, z[:len(z)-1]))
		copy(w.within[i][j], z[1:])
		centre(w.within[i][j])
	}
}

func (w *kao) statistic(y [][]float64) float64 {
	k := len(w.slopes)
	w.set(k, y)
	conditional := func(bandwidth int) float64 {
		w.all.reset(k + 1)
		for _, shocks := range w.shocks {
			w.all.addLongRun(shocks, bandwidth)
		}
		return w.all.conditional()
	}
	ratio := conditional(0) / conditional(w.o.Bandwidth)
	return (w.t() + math.Sqrt(1.5*float64(len(y))*ratio)) / math.Sqrt(0.5/ratio+0.3*ratio)
}

// t is that of the pooled Dickey-Fuller regression on the residuals
// of y on x, with common slopes and unit intercepts.
func (w *kao) t() float64 {
	k, lags := len(w.slopes), w.o.Lags[0]
	w.all.reset(k + 1)
	for _, columns := range w.within {
		w.all.add(columns)
	}
	if w.all.factor(0) < w.all.k {
		return math.NaN()
	}
	w.all.coefficients(w.slopes)

	w.all.reset(lags + 2)
	var squares, rows float64
	for _, columns := range w.within {
		e := w.e[:len(columns[k])]
		copy(e, columns[k])
		for j, slope := range w.slopes {
			floats.AddScaled(e, -slope, columns[j])
		}
		w.columns = augmented(w.columns[:0], e, difference(w.de, e), lags, lags)
		w.all.add(w.columns)
		if !w.single.regress(w.columns[:lags+1], 0) {
			return math.NaN()
		}
		squares += w.single.cleared(lags)
		rows += float64(len(e) - 1)
	}
	if w.all.factor(0) < w.all.k {
		return math.NaN()
	}
	slope, _, rss := w.all.last()
	return slope * math.Sqrt(squares*rows/rss)
}
