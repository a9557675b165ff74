package panel

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// correction is the error-correction regression of one run, whose columns in x are factored once.
type correction struct {
	products
	lags, leads int
	o           CointOptions
	// lasting are the columns that u is cleared of, from change lags to the end of the run: the
	// deterministic terms and x(t-1). The regression has them first, and then the changes of x.
	lasting     [][]float64
	columns     [][]float64
	fixed       int // how many columns do not depend on y
	known       int // how many of those are factored
	level, dy   []float64
	u, solution []float64
}

// adjustment is what a correction finds.
type adjustment struct {
	alpha, t float64
	squares  float64 // of y(t-1), cleared of the other columns
	rss, df  float64
	ratio    float64 // the root of the long-run variance of u over that of dy
}

func newCorrection(r run, lags int, o CointOptions) *correction {
	changes := len(r.y) - 1
	c := &correction{
		lags:  lags,
		leads: o.Leads,
		o:     o,
		level: make([]float64, changes+1),
		dy:    make([]float64, changes),
		u:     make([]float64, changes-lags),
	}
	c.lasting = deterministic(o.Case, changes-lags)
	for _, x := range r.x {
		c.lasting = append(c.lasting, c.fromStart(make([]float64, len(x)), x)[lags:changes])
	}
	end := changes - o.Leads
	c.columns = slices.Concat(lsq.Rows(c.lasting, 0, end-lags), r.changesOfX(lags, o.Leads, lags, end))
	c.fixed = len(c.columns)
	for lag := 1; lag <= lags; lag++ {
		c.columns = append(c.columns, c.dy[lags-lag:end-lag])
	}
	c.columns = append(c.columns, c.level[lags:end], c.dy[lags:end])
	c.solution = make([]float64, len(c.columns)-1)
	return c
}

// fromStart copies a series, less its first value if an intercept
// makes up for that, to keep digits in the cross-products.
func (c *correction) fromStart(dst, x []float64) []float64 {
	copy(dst, x)
	if c.o.Case != bounds.NoIntercept {
		floats.AddConst(-x[0], dst)
	}
	return dst
}

// fit gives NaN if a column is aliased.
func (c *correction) fit(y []float64) adjustment {
	difference(c.dy, c.fromStart(c.level, y))
	if !c.regress(c.columns, c.known) {
		return adjustment{alpha: math.NaN(), t: math.NaN()}
	}
	c.known = c.fixed
	a := adjustment{df: float64(len(c.columns[0]) - len(c.solution))}
	a.alpha, a.squares, a.rss = c.last()
	a.t = a.alpha * math.Sqrt(a.squares*a.df/a.rss)

	// u is dy less all fitted terms but those in the changes of x.
	coef := c.coefficients(c.solution)
	changes := len(c.dy)
	floats.AddScaledTo(c.u, c.dy[c.lags:], -a.alpha, c.level[c.lags:changes])
	for j, column := range c.lasting {
		floats.AddScaled(c.u, -coef[j], column)
	}
	for lag := 1; lag <= c.lags; lag++ {
		floats.AddScaled(c.u, -coef[c.fixed+lag-1], c.dy[c.lags-lag:changes-lag])
	}
	if c.o.Case == bounds.Trend {
		centre(c.dy)
	}
	a.ratio = math.Sqrt(longrun.Covariance(c.u, c.u,
		c.o.Bandwidth) / longrun.Covariance(c.dy, c.dy, c.o.Bandwidth))
	return a
}

// Westerlund gives the four tests of Westerlund (2007), that no unit corrects its error: Gt, Ga, Pt and Pa.
func Westerlund(ctx context.Context, d Data, o CointOptions) ([]Test, Sample, error) {
	b, s, err := o.prepare(ctx, d, func(r run) bool {
		return !math.IsNaN(newCorrection(r, o.lagsOf(r), o).fit(r.y).t)
	})
	if err != nil {
		return nil, s, err
	}
	common := 0 // the pooled tests give all units the mean of the lags
	for _, r := range b.runs {
		common += o.lagsOf(r)
	}
	common /= len(b.runs)
	b.statistics = func() statistics {
		var own, pooled []*correction
		for i, r := range b.runs {
			own = append(own, newCorrection(r, o.lagsOf(r), o))
			pooled = append(pooled, nil)
			if o.lagsOf(r) != common {
				pooled[i] = newCorrection(r, common, o)
			}
		}
		return func(y [][]float64, out []float64) { westerlund(own, pooled, y, out) }
	}
	tests, err := b.test(ctx, []string{"Gt", "Ga", "Pt", "Pa"}, 0, o.Draws)
	return tests, s, err
}

// westerlund takes the regression of each unit with its own lags,
// and with the common ones or nil if those are the same.
func westerlund(own, pooled []*correction, y [][]float64, out []float64) {
	var gt, ga, weighted, squares, variance, df float64
	n := float64(len(y))
	for i, c := range own {
		a := c.fit(y[i])
		gt += a.t / n
		ga += a.df * a.alpha / a.ratio / n
		if pooled[i] != nil {
			a = pooled[i].fit(y[i])
		}
		weighted += a.squares * a.alpha / a.ratio
		squares += a.squares
		variance += a.rss / (a.ratio * a.ratio) / n
		df += a.df / n
	}
	alpha := weighted / squares
	out[0], out[1], out[2], out[3] = gt, ga, alpha*math.Sqrt(df*squares/variance), df*alpha
}
