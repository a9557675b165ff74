package breaks

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"gonum.org/v1/gonum/floats"
)

// Scan holds, for each break from First on, (RSS without it - RSS with it) / (RSS with it / (n - 2k)).
// That is k times Chow's F.
type Scan struct {
	First int
	F     []float64
	Best  int     // the break with the largest
	RSS   float64 // with that break
}

// Room gives the first and the last break that leave each regime more rows than coefficients.
func (r Regression) Room() (first, last int) { return len(r.X) + 1, len(r.Y) - len(r.X) - 1 }

func (r Regression) checkRange(first, last int) error {
	switch lowest, highest := r.Room(); {
	case lowest > highest:
		return fmt.Errorf("%d rows are too few for a break in %d coefficients; use fewer regressors",
			len(r.Y), len(r.X))
	case first < lowest || last > highest:
		return fmt.Errorf("a break must come after row %d to %d, so that each regime has more rows than "+
			"coefficients",
			lowest, highest)
	case first > last:
		return fmt.Errorf("the first break to try, after row %d, lies beyond the last, after row %d",
			first, last)
	}
	return nil
}

// Scan tries one break at each place from first to last.
func (r Regression) Scan(ctx context.Context, first, last int) (*Scan, error) {
	r, err := r.centred(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.checkRange(first, last); err != nil {
		return nil, err
	}
	s := newScanner(r.X, first, last)
	unbroken := s.run(ctx, r.Y)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	best := floats.MaxIdx(s.f)
	rss := unbroken / (1 + s.f[best]/float64(len(r.Y)-2*len(r.X)))
	if !(rss > 1e-24*unbroken) {
		return nil, fmt.Errorf("with a break after row %d the regression fits exactly, "+
			"so there is no F statistic", first+best)
	}
	return &Scan{First: first, F: s.f, Best: first + best, RSS: rss}, nil
}

// Chow tests one break at a place known beforehand, by F on k and n - 2k degrees of freedom (Chow 1960).
func (r Regression) Chow(ctx context.Context, at int) (f, p float64, err error) {
	s, err := r.Scan(ctx, at, at)
	if err != nil {
		return 0, 0, err
	}
	k := float64(len(r.X))
	return s.F[0] / k, dist.PF(s.F[0]/k, k, float64(len(r.Y))-2*k, dist.Upper), nil
}

// scanner computes the statistics from one pass forwards and one backwards, and allocates nothing.
type scanner struct {
	x       [][]float64
	first   int
	growing *lsq.Updater
	f       []float64
}

func newScanner(x [][]float64, first, last int) *scanner {
	return &scanner{x, first, lsq.NewUpdater(len(x)), make([]float64, last-first+1)}
}

// run fills f, and returns the RSS with no break. It stops short if ctx is done.
func (s *scanner) run(ctx context.Context, y []float64) float64 {
	n := len(y)
	going := func(row int) bool { return row%1024 != 1023 || ctx.Err() == nil }
	s.growing.Reset()
	for row := 0; row < n && going(row); row++ {
		s.growing.Add(s.x, y, row)
		if i := row + 1 - s.first; i >= 0 && i < len(s.f) {
			s.f[i] = s.growing.RSS()
		}
	}
	unbroken := s.growing.RSS()
	s.growing.Reset()
	for row := n - 1; row >= s.first && going(row); row-- {
		s.growing.Add(s.x, y, row)
		if i := row - s.first; i < len(s.f) {
			rss := s.f[i] + s.growing.RSS()
			s.f[i] = (unbroken - rss) / (rss / float64(n-2*len(s.x)))
		}
	}
	return unbroken
}

// Summary turns the statistics of a Scan into one.
type Summary int

// The summaries of Andrews (1993), and of Andrews and Ploberger (1994).
const (
	SupF Summary = iota // the largest
	AveF                // the mean
	ExpF                // the logarithm of the mean of exp(F / 2)
	summaries
)

// Of computes the summary of one or more statistics.
func (s Summary) Of(f []float64) float64 {
	largest := floats.Max(f)
	switch s {
	case SupF:
		return largest
	case AveF:
		return numeric.Mean(f)
	}
	sum := 0.0
	for _, v := range f {
		sum += math.Exp((v - largest) / 2)
	}
	return largest/2 + math.Log(sum/float64(len(f)))
}

// Null is the distribution of the summaries when nothing changes.
type Null struct{ draws []nulldist.Sorted }

// P is the p-value of a summary.
func (d Null) P(s Summary, statistic float64) float64 { return d.draws[s].Upper(statistic) }

// Critical is its critical value at a level such as 0.05.
func (d Null) Critical(s Summary, level float64) float64 { return d.draws[s].Quantile(1 - level) }

const (
	nullDraws   = 4999
	longestNull = 250
)

// Null simulates a Scan with the regressors as they are, and normal noise for y, so it allows for
// regressors that trend. Of more than 250 rows it keeps 250, evenly spaced. The seed is fixed.
func (r Regression) Null(ctx context.Context, first, last int) (Null, error) {
	if err := errors.Join(r.check(), r.checkRange(first, last)); err != nil {
		return Null{}, err
	}
	d := noise{r.X, first, last}
	if n, rows := len(r.Y), max(longestNull, 4*len(r.X)); n > rows {
		d.x = lsq.NewMatrix(rows, len(r.X))
		for j, column := range d.x {
			for t := range column {
				column[t] = r.X[j][int(math.Round(float64(t)*float64(n-1)/float64(rows-1)))]
			}
		}
		lowest, highest := Regression{d.x, d.x[0]}.Room()
		scaled := func(at int) int {
			return min(max(int(math.Round(float64(at)*float64(rows)/float64(n))), lowest), highest)
		}
		d.first, d.last = scaled(first), scaled(last)
	}
	draws, err := nulldist.Of(ctx, d, nulldist.Plan{
		Task:       "simulating p-values",
		Draws:      nullDraws,
		Statistics: int(summaries),
	})
	return Null{draws}, err
}

// noise is the null design of a Scan.
type noise struct {
	x           [][]float64
	first, last int
}

// Sampler implements nulldist.Design.
func (d noise) Sampler(ctx context.Context) nulldist.Sampler {
	s := newScanner(d.x, d.first, d.last)
	y := make([]float64, len(d.x[0]))
	return func(rng *rand.Rand, out []float64) {
		for t := range y {
			y[t] = rng.NormFloat64()
		}
		s.run(ctx, y)
		for summary := range summaries {
			out[summary] = summary.Of(s.f)
		}
	}
}
