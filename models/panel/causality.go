package panel

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
)

// granger is the workspace of the regression of y on lags of y and x.
type granger struct {
	products
	lags       int
	ones, y, x []float64
	columns    [][]float64
}

func newGranger(longest, lags int) *granger {
	return &granger{
		lags: lags,
		ones: numeric.Ones(longest),
		y:    make([]float64, longest),
		x:    make([]float64, longest),
	}
}

// df is the residual degrees of freedom in a run of n periods.
func (g *granger) df(n int) float64 { return float64(n - 3*g.lags - 1) }

// wald is the number of lags times the F statistic of those of x, or NaN.
func (g *granger) wald(y, x []float64) float64 {
	n := len(y)
	g.columns = append(g.columns[:0], g.ones[:n-g.lags])
	for _, z := range [][]float64{centre(append(g.y[:0], y...)), centre(append(g.x[:0], x...))} {
		for lag := 1; lag <= g.lags; lag++ {
			g.columns = append(g.columns, z[g.lags-lag:n-lag])
		}
	}
	g.columns = append(g.columns, g.y[g.lags:n])
	if !g.regress(g.columns, 0) {
		return math.NaN()
	}
	rss := g.cleared(g.k - 1)
	return (g.rss(1+g.lags) - rss) / rss * g.df(n)
}

// Causality tests that the one regressor helps to predict y in no unit (Dumitrescu and Hurlin 2012).
// W-bar has a p-value from the bootstrap, and Z-bar and Z-bar tilde two-sided normal ones.
func Causality(ctx context.Context, d Data, lags, draws int) ([]Test, Sample, error) {
	switch {
	case len(d.X) != 1:
		return nil, Sample{}, fmt.Errorf("the test takes one regressor at a time, as in y ~ x, but has %d",
			len(d.X))
	case lags < 1 || draws < 0:
		return nil, Sample{}, errors.New("the lags must be at least 1, and the draws 0 or more")
	}
	runs, s, err := longestRuns(ctx, d, 3*lags+6, func(r run) bool {
		return !math.IsNaN(newGranger(len(r.y), lags).wald(r.y, r.x[0]))
	})
	b := bootstrap{runs: runs, recursions: make([]recursion, len(runs))}
	for i := 0; i < len(runs) && err == nil; i++ {
		n := len(runs[i].y)
		b.recursions[i], err = newRecursion(ctx, runs[i].y, lags, n, [][]float64{numeric.Ones(n - lags)}, 0)
		b.recursions[i].start = runs[i].start
	}
	if err != nil {
		return nil, s, err
	}
	_, longest := extent(runs)
	n, k := float64(len(runs)), float64(lags)
	b.statistics = func() statistics {
		g := newGranger(longest, lags)
		return func(y [][]float64, out []float64) {
			out[0] = 0
			for i, r := range runs {
				out[0] += g.wald(y[i], r.x[0]) / n
			}
		}
	}
	tests, err := b.test(ctx, []string{"W-bar"}, 1, draws)
	if err != nil {
		return nil, s, err
	}

	var mean, variance float64 // of the sum of the units' statistics
	for _, r := range runs {
		f := (&granger{lags: lags}).df(len(r.y))
		mean += k * f / (f - 2)
		variance += 2 * k * f * f * (f + k - 2) / ((f - 2) * (f - 2) * (f - 4))
	}
	normal := func(name string, z float64) Test {
		return Test{name, z, z, 2 * dist.PNorm(math.Abs(z), dist.Upper)}
	}
	average := tests[0].Statistic
	return append(tests, normal("Z-bar", math.Sqrt(n/(2*k))*(average-k)),
		normal("Z-bar tilde", (n*average-mean)/math.Sqrt(variance))), s, nil
}
