package bounds

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/models/bounds/internal/null"
	"github.com/tsl-lang/tsl/models/bounds/internal/surface"
	"github.com/tsl-lang/tsl/models/internal/check"
	"gonum.org/v1/gonum/interp"
)

// Model is all that the surfaces need to know of a regression.
type Model struct {
	Case     Case
	K        int     // regressors in the level relationship
	N        float64 // observations; math.Inf(1) for the asymptotic distribution
	ShortRun int     // coefficients other than levels and deterministic terms
}

// Covered reports whether the surfaces hold for m: at most 10 regressors, at
// least 18 observations, and at least two for each coefficient.
func (m Model) Covered() bool { return surface.Covers(int(m.Case), m.K, m.ShortRun, m.N) }

// Surface returns the distribution that the response surfaces give for m. It
// evaluates 16 quantiles, and joins them by monotone cubics on the scale of
// normal quantiles.
func Surface(m Model) (Distribution, error) {
	if err := m.Case.Check(); err != nil {
		return nil, err
	}
	if m.K < 0 || m.ShortRun < 0 {
		return nil, fmt.Errorf("the numbers of regressors (%d) and short-run coefficients (%d) cannot "+
			"be negative", m.K, m.ShortRun)
	}
	c := int(m.Case)
	if !m.Covered() {
		return nil, fmt.Errorf("the response surfaces need k <= 10, n >= 18 and n at least twice the number "+
			"of coefficients, but k = %d and n = %v with %d coefficients",
			m.K, m.N, surface.Coefficients(c, m.K, m.ShortRun))
	}
	z := make([]float64, len(surface.Probs))
	for i, p := range surface.Probs {
		z[i] = dist.QNorm(p, dist.Lower)
	}
	row := surface.Row(c, m.K, m.ShortRun, m.N)
	var s surfaces
	for b := range 2 {
		f := quantiles(null.F(c), b, m.K, row)
		t := quantiles(null.T(c), b, m.K, row)
		for i, v := range f {
			f[i] = rootScale(v)
		}
		s.f[b], s.t[b] = newTail(f, z), newTail(t, z)
	}
	return &s, nil
}

// quantiles evaluates the surfaces of one distribution and bound. Without
// regressors the two bounds estimate the same thing, so they are averaged.
func quantiles(distribution, bound, k int, row [surface.Terms]float64) []float64 {
	q := make([]float64, len(surface.Probs))
	table := &coefficients[distribution]
	for p := range q {
		for i, term := range row {
			c := table[bound][p][i]
			if k == 0 {
				c = (table[0][p][i] + table[1][p][i]) / 2
			}
			q[p] += c * term
		}
	}
	return q
}

// rootScale makes F nearly normal, and turns its upper tail into the lower one.
func rootScale(f float64) float64 { return -math.Sqrt(max(f, 0)) }

type surfaces struct{ f, t [2]tail }

func (s *surfaces) Critical(level float64) Values {
	if check.Level(level) != nil {
		return Values{F: missing(), T: missing()}
	}
	var v Values
	z := dist.QNorm(level, dist.Lower)
	for b := range 2 {
		root := s.f[b].value.at(z)
		v.F[b], v.T[b] = root*root, s.t[b].value.at(z)
	}
	return v
}

func (s *surfaces) P(f, t float64) Values {
	return Values{F: pValues(&s.f, rootScale(f)), T: pValues(&s.t, t)}
}

func pValues(tails *[2]tail, u float64) Pair {
	if math.IsNaN(u) {
		return missing()
	}
	var p Pair
	for b := range 2 {
		p[b] = dist.PNorm(tails[b].score.at(u), dist.Lower)
	}
	if p[1] < MinLevel {
		p[1] = max(p[0], p[1]) // extrapolated lines may cross; the true tails do not
	}
	return p
}

// tail maps a normal quantile to the value of a statistic, and back.
type tail struct{ value, score curve }

func newTail(u, z []float64) tail {
	slices.Sort(u)
	var distinct, scores []float64
	for i, v := range u {
		if i == 0 || v > u[i-1] {
			distinct = append(distinct, v)
			scores = append(scores, z[i])
		}
	}
	return tail{value: newCurve(z, u), score: newCurve(distinct, scores)}
}

// curve is a monotone cubic (Fritsch and Carlson's conditions, with Butland's
// slopes) that goes on as a straight line past both ends.
type curve struct {
	x, y  []float64
	cubic interp.FritschButland
}

func newCurve(x, y []float64) curve {
	c := curve{x: x, y: y}
	_ = c.cubic.Fit(x, y) // it never returns an error
	return c
}

func (c *curve) at(x float64) float64 {
	line := func(i int) float64 {
		return c.y[i] + (x-c.x[i])*(c.y[i+1]-c.y[i])/(c.x[i+1]-c.x[i])
	}
	switch last := len(c.x) - 1; {
	case x < c.x[0]:
		return line(0)
	case x > c.x[last]:
		return line(last - 1)
	}
	return c.cubic.Predict(x)
}
