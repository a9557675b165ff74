package panel

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"gonum.org/v1/gonum/floats"
)

var pedroniNames = []string{
	"panel v", "panel rho", "panel PP", "panel ADF", "group rho", "group PP", "group ADF",
}

const kaoName = "Kao ADF"

// Residual gives the seven tests of Pedroni (1999, 2004), not standardised, and in case 3 that of Kao (1999).
// They ask whether the residuals of y on x have a unit root. Kao's p-value is the larger of the
// bootstrap's and the normal one, since each rejects too often.
func Residual(ctx context.Context, d Data, o CointOptions) ([]Test, Sample, error) {
	if len(o.Lags) != 1 || o.Leads != 0 {
		return nil, Sample{}, errors.New("these tests take one number of lags for all units, and no leads")
	}
	spans := map[int]basis{}
	b, s, err := o.prepare(ctx, d, func(r run) bool {
		columns := slices.Concat(deterministic(o.Case, len(r.y)), r.x, [][]float64{r.y})
		span, err := newBasis(ctx, columns)
		if err != nil || len(span) < len(columns) {
			return false
		}
		spans[r.unit] = span[:len(span)-1]
		return numeric.Finite(newRelation(r, spans[r.unit], o).fit(r.y).weight)
	})
	if err != nil {
		return nil, s, err
	}
	names := pedroniNames
	if o.Case == bounds.Intercept {
		names = append(slices.Clone(names), kaoName)
	}
	b.statistics = func() statistics {
		relations := make([]*relation, len(b.runs))
		for i, r := range b.runs {
			relations[i] = newRelation(r, spans[r.unit], o)
		}
		pooled := newKao(b.runs, o)
		return func(y [][]float64, out []float64) {
			pedroni(relations, y, out)
			if len(out) > len(pedroniNames) {
				out[len(pedroniNames)] = pooled.statistic(y)
			}
		}
	}
	tests, err := b.test(ctx, names, 1, o.Draws)
	if last := len(tests) - 1; err == nil && tests[last].Name == kaoName {
		tests[last].P = math.Max(tests[last].P, dist.PNorm(tests[last].Statistic, dist.Lower))
	}
	return tests, s, err
}

// relation is the workspace of one unit's regression of y on x.
type relation struct {
	products
	o        CointOptions
	span     basis       // of x and the deterministic terms
	changes  [][]float64 // of each x and then of y, centred
	e, de, u []float64
	columns  [][]float64 // of the augmented regression of de
}

// sums are what Pedroni's statistics need of a unit.
type sums struct {
	// of e(t-1), of e(t-1) de(t) corrected for autocorrelation, and the long-run variance of u
	squares, corrected, longRun float64
	// The same three for the augmented regression, with its residual variance.
	adfSquares, adfProducts, adfVariance float64
	weight                               float64 // one over the long-run variance of dy given dx
}

func newRelation(r run, span basis, o CointOptions) *relation {
	n := len(r.y)
	w := &relation{o: o, span: span, e: make([]float64, n), de: make([]float64, n-1), u: make([]float64, n-1)}
	for _, x := range r.x {
		w.changes = append(w.changes, centre(difference(make([]float64, n), x)))
	}
	w.changes = append(w.changes, make([]float64, n-1))
	w.columns = augmented(nil, w.e, w.de, o.Lags[0], o.Lags[0])
	return w
}

// augmented appends the columns of a Dickey-Fuller regression from change
// first on: the lagged changes, the level, and the change.
func augmented(columns [][]float64, level, changes []float64, lags, first int) [][]float64 {
	for lag := 1; lag <= lags; lag++ {
		columns = append(columns, changes[first-lag:len(changes)-lag])
	}
	return append(columns, level[first:len(changes)], changes[first:])
}

func (w *relation) fit(y []float64) (s sums) {
	copy(w.e, y)
	w.span.clear(w.e)
	difference(w.de, w.e)
	before := w.e[:len(w.de)]
	s.squares = floats.Dot(before, before)
	crossed := floats.Dot(before, w.de)
	centre(floats.AddScaledTo(w.u, w.de, -crossed/s.squares, before))
	s.longRun = longrun.Covariance(w.u, w.u, w.o.Bandwidth)
	s.corrected = crossed - float64(len(w.u))*(s.longRun-longrun.Covariance(w.u, w.u, 0))/2

	if !w.regress(w.columns, 0) {
		return sums{weight: math.NaN()}
	}
	level, change := w.columns[w.k-2], w.columns[w.k-1]
	s.adfSquares = floats.Dot(level, level)
	s.adfProducts = floats.Dot(level, change)
	rows, total := float64(len(change)), floats.Sum(change) // of the residuals, whose mean is not 0
	for j, coef := range w.coefficients(w.u[:w.k-1]) {
		total -= coef * floats.Sum(w.columns[j])
	}
	s.adfVariance = (w.cleared(w.k-1) - total*total/rows) / rows

	centre(difference(w.changes[len(w.changes)-1], y))
	w.reset(len(w.changes))
	w.addLongRun(w.changes, w.o.Bandwidth)
	s.weight = 1 / w.conditional()
	return s
}

func pedroni(relations []*relation, y [][]float64, out []float64) {
	var pooled sums
	var rho, pp, adf, t float64
	for i, w := range relations {
		s := w.fit(y[i])
		pooled.squares += s.weight * s.squares
		pooled.corrected += s.weight * s.corrected
		pooled.longRun += s.weight * s.longRun
		pooled.adfSquares += s.weight * s.adfSquares
		pooled.adfProducts += s.weight * s.adfProducts
		pooled.adfVariance += s.weight * s.adfVariance
		rho += s.corrected / s.squares
		pp += s.corrected / math.Sqrt(s.longRun*s.squares)
		adf += s.adfProducts / math.Sqrt(s.adfVariance*s.adfSquares)
		t = max(t, float64(len(y[i])-1))
	}
	n := float64(len(y))
	root := math.Sqrt(n)
	out[0] = t * t * n * root / pooled.squares
	out[1] = t * root * pooled.corrected / pooled.squares
	out[2] = pooled.corrected / math.Sqrt(pooled.longRun*pooled.squares/n)
	out[3] = pooled.adfProducts / math.Sqrt(pooled.adfVariance*pooled.adfSquares/n)
	out[4], out[5], out[6] = t*rho/root, pp/root, adf/root
}
