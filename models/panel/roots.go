package panel

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"github.com/tsl-lang/tsl/models/unitroot"
	"gonum.org/v1/gonum/floats"
)

// RootOptions specify the Dickey-Fuller regression of each unit, which always has an intercept.
type RootOptions struct {
	Trend     bool
	Lags      int  // the lagged changes, or the most to try
	Search    bool // whether each unit chooses them from 0 to Lags
	Criterion ardl.Criterion
}

// Roots holds four tests that every unit has a unit root. Only CIPS allows the units to be correlated.
type Roots struct {
	LLC    Test    // Levin, Lin and Chu (2002)
	IPS    Test    // Im, Pesaran and Shin (2003)
	Fisher Test    // Maddala and Wu (1999)
	CIPS   Test    // Pesaran (2007)
	Lags   float64 // the mean over the units
}

// rootDraws is the number of simulated panels.
const rootDraws = 2000

// The order of a panel's statistics. The t value of each unit follows them.
const (
	atLLC = iota
	atSumT
	atFisher
	atCIPS
	atUnits
)

// UnitRoots tests the variable Y. The p-values come from independent Gaussian
// random walks on the same periods, which are treated like the data, lag choice included.
func UnitRoots(ctx context.Context, d Data, o RootOptions) (*Roots, Sample, error) {
	if o.Lags < 0 || o.Search && o.Criterion.Penalty() == nil {
		return nil, Sample{}, errors.New("the lags cannot be negative, and a search needs one of the " +
			"criteria aic, aicc, bic and hq")
	}
	d.X = nil
	runs, s, err := longestRuns(ctx, d, 9+3*o.Lags, func(r run) bool {
		w := walks{o, []int{0}, []int{len(r.y)}}.workspace()
		return !math.IsNaN(w.dickeyFuller(w.load(0, r.y)).t)
	})
	if err != nil {
		return nil, s, err
	}
	null := walks{RootOptions: o}
	y := make([][]float64, len(runs))
	for i, r := range runs {
		null.Starts = append(null.Starts, r.start)
		null.Lengths = append(null.Lengths, len(r.y))
		y[i] = r.y
	}
	w := null.workspace()
	observed := make([]float64, atUnits+len(runs))
	w.statistics(y, observed)
	draws, err := nulldist.Of(ctx, null, nulldist.Plan{
		Task:       "simulation",
		Draws:      rootDraws,
		Statistics: len(observed),
		Workspace:  32 * float64(s.Rows),
	})
	if err != nil {
		return nil, s, err
	}

	var mean, variance float64
	for _, own := range draws[atUnits:] {
		mean += numeric.Mean(own)
		variance += numeric.Variance(own)
	}
	lower := func(name string, at int) Test {
		return Test{name, observed[at], math.NaN(), draws[at].Lower(observed[at])}
	}
	r := &Roots{
		lower("llc", atLLC), lower("ips", atSumT), lower("fisher", atFisher),
		lower("cips", atCIPS), numeric.Mean(w.chosen),
	}
	r.IPS.Statistic = (observed[atSumT] - mean) / math.Sqrt(variance)
	r.Fisher.P = draws[atFisher].Upper(observed[atFisher])
	return r, s, nil
}

// walks is the null of the tests: a random walk in the periods of each run. It implements nulldist.Design.
type walks struct {
	RootOptions
	Starts, Lengths []int
}

// Sampler implements nulldist.Design.
func (n walks) Sampler(context.Context) nulldist.Sampler {
	w := n.workspace()
	y := make([][]float64, len(n.Lengths))
	for i, length := range n.Lengths {
		y[i] = make([]float64, length)
	}
	return func(rng *rand.Rand, out []float64) {
		for _, walk := range y {
			for t := 1; t < len(walk); t++ {
				walk[t] = walk[t-1] + rng.NormFloat64()
			}
		}
		w.statistics(y, out)
	}
}

// rooting is the workspace of the tests.
type rooting struct {
	walks
	products
	terms           [][]float64 // the intercept and any trend
	levels, changes [][]float64 // of each unit
	chosen          []float64   // its lags
	// common is the mean change into each period, counts the runs
	// that it is over, and commonLevel its running sum.
	common, counts, commonLevel []float64
	columns                     [][]float64
	scratch                     []float64
}

func (n walks) workspace() *rooting {
	periods := 0
	longest := slices.Max(n.Lengths)
	w := &rooting{
		walks:   n,
		terms:   [][]float64{numeric.Ones(longest)},
		chosen:  make([]float64, len(n.Lengths)),
		scratch: make([]float64, longest),
	}
	if n.Trend {
		w.terms = append(w.terms, numeric.Sequence(1, longest))
	}
	for i, length := range n.Lengths {
		periods = max(periods, n.Starts[i]+length)
		w.levels = append(w.levels, make([]float64, length))
		w.changes = append(w.changes, make([]float64, length-1))
	}
	w.common = make([]float64, periods)
	w.counts = make([]float64, periods)
	w.commonLevel = make([]float64, periods)
	for i, length := range n.Lengths {
		floats.AddConst(1, w.counts[n.Starts[i]+1:][:length-1])
	}
	return w
}

// load takes in the series of unit i, less its first value, and returns i.
func (w *rooting) load(i int, y []float64) int {
	copy(w.levels[i], y)
	floats.AddConst(-y[0], w.levels[i])
	difference(w.changes[i], y)
	return i
}

// begin starts the columns of a regression on n rows.
func (w *rooting) begin(n int) {
	w.columns = w.columns[:0]
	for _, term := range w.terms {
		w.columns = append(w.columns, term[:n])
	}
}

// chooseLags compares all numbers of lags on the rows that the most allow.
func (w *rooting) chooseLags(i int) int {
	if !w.Search || w.Lags == 0 {
		return w.Lags
	}
	dy := w.changes[i]
	n := len(dy) - w.Lags
	w.begin(n)
	w.columns = append(w.columns, w.levels[i][w.Lags:len(dy)])
	fixed := len(w.columns)
	for lag := 1; lag <= w.Lags; lag++ {
		w.columns = append(w.columns, dy[w.Lags-lag:len(dy)-lag])
	}
	w.columns = append(w.columns, dy[w.Lags:])
	if !w.regress(w.columns, 0) {
		return w.Lags
	}
	best := 0
	least := math.Inf(1)
	penalty := w.Criterion.Penalty()
	for lags := range w.Lags + 1 {
		if score := float64(n)*math.Log(w.rss(fixed+lags)) + penalty(fixed+lags, n); score < least {
			best, least = lags, score
		}
	}
	return best
}

// dickeyFuller is the regression of one unit. Its sums are those
// of y(t-1) and dy, cleared of the other columns.
type dickeyFuller struct {
	lags, n             int
	t                   float64 // NaN if a column is aliased
	slope, squares, rss float64
}

func (w *rooting) dickeyFuller(i int) dickeyFuller {
	lags := w.chooseLags(i)
	w.begin(len(w.changes[i]) - lags)
	return w.finish(i, lags)
}

// finish adds the unit's own columns to those that were begun, and fits.
func (w *rooting) finish(i, lags int) dickeyFuller {
	f := dickeyFuller{lags: lags, n: len(w.changes[i]) - lags, t: math.NaN()}
	w.columns = augmented(w.columns, w.levels[i], w.changes[i], lags, lags)
	if w.regress(w.columns, 0) {
		f.slope, f.squares, f.rss = w.last()
		f.t = f.slope * math.Sqrt(f.squares*float64(f.n-w.k+1)/f.rss)
	}
	return f
}

// crossSectional is the t value of a unit once the mean change of all units, its lags and
// its running sum are added. It is held within the limits of Pesaran (2007).
func (w *rooting) crossSectional(i, lags int) float64 {
	n, first := len(w.changes[i])-lags, w.Starts[i]+lags+1
	w.begin(n)
	w.columns = append(w.columns, w.commonLevel[first-1:][:n])
	for lag := range lags + 1 {
		w.columns = append(w.columns, w.common[first-lag:][:n])
	}
	t := w.finish(i, lags).t
	if w.Trend {
		return min(max(t, -6.42), 1.70)
	}
	return min(max(t, -6.19), 2.61)
}

func (w *rooting) statistics(y [][]float64, out []float64) {
	clear(w.common)
	for i := range y {
		floats.Add(w.common[w.Starts[i]+1:][:len(y[i])-1], w.changes[w.load(i, y[i])])
	}
	for t, count := range w.counts {
		w.common[t] /= max(count, 1)
	}
	floats.CumSum(w.commonLevel, w.common)

	terms := unitroot.Constant
	if w.Trend {
		terms = unitroot.Trend
	}
	clear(out)
	var pooled pooledRoot
	for i := range y {
		f := w.dickeyFuller(i)
		w.chosen[i], out[atUnits+i] = float64(f.lags), f.t
		out[atSumT] += f.t
		out[atFisher] -= 2 * math.Log(unitroot.PositiveP(terms, f.t))
		out[atCIPS] += w.crossSectional(i, f.lags) / float64(len(y))
		pooled.add(f, w.longRunSD(i))
	}
	out[atLLC] = pooled.statistic(w.Trend)
}
