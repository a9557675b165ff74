package panel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Pooled is what only the pooled mean group has. The covariance in the Model is the standard one.
type Pooled struct {
	Maxima    []Maximum // those reached, highest first
	Converged bool
	// Jackknife is a covariance of the long run, from leaving out
	// each period in turn. It allows for correlated units.
	Jackknife [][]float64
	MeanGroup Estimates // the long run of the mean group on the same rows
}

// Maximum is a local maximum of the likelihood.
type Maximum struct {
	LongRun []float64
	LogLik  float64
}

const (
	maxOwnStarts = 100  // the units whose own long run is a start
	sameHeight   = 1e-4 // maxima that differ by less in log likelihood are one
)

// clearedUnit has a unit's levels and then its response, cleared of its short run.
type clearedUnit struct {
	columns  [][]float64
	shortRun basis
}

// pooling is the state of one fit. It measures each level in units that make it as large as y,
// so that convergence does not depend on the scale of a variable.
type pooling struct {
	units []clearedUnit
	scale []float64
	likelihood
}

func newPooling(ctx context.Context, units []*unit) (*pooling, error) {
	p := &pooling{units: make([]clearedUnit, len(units)), scale: make([]float64, len(units[0].levels()))}
	err := work.Each(ctx, "", len(units), func(_, i int) error {
		span, err := newBasis(work.Serial(ctx), units[i].shortRun().values)
		p.units[i] = clearedUnit{span.cleared(append(units[i].levels(), units[i].response())...), span}
		return err
	})
	if err != nil {
		return nil, err
	}
	k := len(p.scale)
	for j := range p.scale {
		for _, u := range p.units {
			p.scale[j] += floats.Dot(u.columns[j], u.columns[j])
		}
	}
	for j := k - 1; j >= 0; j-- {
		p.scale[j] = math.Sqrt(p.scale[0] / p.scale[j])
	}
	for _, u := range p.units {
		for j, scale := range p.scale {
			floats.Scale(scale, u.columns[j])
		}
		all, err := lsq.Products(ctx, u.columns, 1)
		if err != nil {
			return nil, err
		}
		p.likelihood = append(p.likelihood, moments{
			lsq.Block(all, 0, k), all[k][:k], all[k][k], float64(len(u.columns[0])),
		})
	}
	return p, nil
}

// relation gives the b of a long run, and longRun is its inverse.
func (p *pooling) relation(theta []float64) []float64 {
	b := []float64{1}
	for j, x := range theta {
		b = append(b, -x/p.scale[j+1])
	}
	return b
}

func (p *pooling) longRun(b []float64) []float64 {
	theta := make([]float64, len(b)-1)
	for j := range theta {
		theta[j] = -b[j+1] * p.scale[j+1]
	}
	return theta
}

// starts are the mean of the units' own long runs, their median, zero, and each of the first of them.
func starts(own [][]float64) [][]float64 {
	k := len(own[0])
	all := lsq.NewMatrix(k, 3)
	for j := range k {
		values := make([]float64, len(own))
		for i, theta := range own {
			values[i] = theta[j]
		}
		slices.Sort(values)
		all[0][j] = numeric.Mean(values)
		all[1][j] = (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return append(all, own[:min(len(own), maxOwnStarts)]...)
}

// summits climbs from each start, as the likelihood often has several
// maxima. It returns the distinct ones, highest first.
func (p *pooling) summits(ctx context.Context, from [][]float64) ([]summit, error) {
	all := make([]summit, len(from))
	err := work.Each(ctx, "", len(from), func(_, i int) error {
		all[i] = p.climb(ctx, p.relation(from[i]))
		return ctx.Err()
	})
	all = slices.DeleteFunc(all, func(s summit) bool { return !numeric.Finite(s.logLik) })
	if err != nil || len(all) == 0 {
		return nil, cmp.Or(err,
			errors.New(`the likelihood is not finite at any start; check the data, or try model = "mg"`))
	}
	slices.SortStableFunc(all, func(a, b summit) int { return cmp.Compare(b.logLik, a.logLik) })
	kept := all[:1]
	for _, s := range all[1:] {
		last := &kept[len(kept)-1]
		switch {
		case !s.converged:
		case last.logLik-s.logLik > sameHeight:
			kept = append(kept, s)
		case !last.converged:
			*last = s
		}
	}
	return kept, nil
}

func (m *Model) fitPooled(ctx context.Context, units []*unit) error {
	fits, err := m.fitEachAlone(ctx, units)
	if err != nil {
		return err
	}
	own := make([][]float64, len(fits))
	for i, f := range fits {
		own[i] = numeric.Pick(f.Coef, m.LongRun)
	}
	p, err := newPooling(ctx, units)
	if err != nil {
		return err
	}
	summits, err := p.summits(ctx, starts(own))
	if err != nil {
		return err
	}
	top := summits[0]
	m.Pooled = &Pooled{Converged: top.converged, MeanGroup: meanOf(fits).Part(m.LongRun)}
	for _, s := range summits {
		m.Pooled.Maxima = append(m.Pooled.Maxima, Maximum{p.longRun(s.b), s.logLik})
	}
	long := Estimates{Coef: p.longRun(top.b)}
	if long.Cov, err = p.covariance(top.b); err != nil {
		return err
	}
	for j, column := range long.Cov {
		floats.Mul(column, p.scale[1:])
		floats.Scale(p.scale[j+1], column)
	}

	err = work.Each(ctx, "", len(units), func(_, i int) (err error) {
		fits[i], err = m.fitGiven(work.Serial(ctx), units[i], long)
		return err
	})
	if err != nil {
		return err
	}
	m.average(fits)
	m.Parameters += len(long.Coef)
	for j, place := range m.LongRun {
		m.Coef[place] = long.Coef[j]
		for i := range m.Cov {
			m.Cov[place][i], m.Cov[i][place] = 0, 0
		}
	}
	m.SetLongRunCov(long.Cov)
	m.Pooled.Jackknife, err = p.jackknife(ctx, m.Units, top.b)
	return err
}

// SetLongRunCov replaces the covariance of the long run, as by that of the jackknife.
func (m *Model) SetLongRunCov(cov [][]float64) {
	for j, place := range m.LongRun {
		copy(m.Cov[place][m.LongRun[0]:], cov[j])
	}
}

// fitGiven regresses a unit's dy on its distance from a common long run and on its short run.
// The errors allow for that of the long run.
func (m *Model) fitGiven(ctx context.Context, u *unit, long Estimates) (ownFit, error) {
	levels := u.levels()
	y := u.response()
	distance := slices.Clone(levels[0])
	for j, theta := range long.Coef {
		floats.AddScaled(distance, -theta, levels[j+1])
	}
	d := u.shortRun()
	d.add(0, distance)
	k := len(d.values)
	r, err := lsq.Compress(ctx, slices.Concat(d.values, levels[1:], [][]float64{y}), nil)
	if err != nil {
		return ownFit{}, err
	}
	fit, err := lsq.Solve(ctx, r[:k], r[len(r)-1])
	if err != nil {
		return ownFit{}, err
	}
	if len(fit.Aliased) > 0 {
		return ownFit{}, fmt.Errorf(
			"in the unit %s the common long run is collinear with the short run; leave it out", u.name)
	}
	cov, err := fit.Covariance(ctx, fit.RSS/float64(u.n()))
	if err != nil {
		return ownFit{}, err
	}
	jacobian := lsq.NewMatrix(len(long.Coef), k)
	for j := range long.Coef {
		onX, err := lsq.Solve(ctx, r[:k], r[k+j])
		if err != nil {
			return ownFit{}, err
		}
		for i, b := range onX.Coef {
			jacobian[i][j] = fit.Coef[k-1] * b
		}
	}
	carried, err := lsq.Transform(ctx, jacobian, long.Cov)
	if err != nil {
		return ownFit{}, err
	}
	for j := range cov {
		floats.Add(cov[j], carried[j])
	}
	e := d.spread(len(m.Names), fit.Coef, cov)
	for j, place := range m.LongRun {
		e.Coef[place], e.Cov[place][place] = long.Coef[j], long.Cov[j][j]
	}
	return ownFit{e, fit.Residuals(d.values, y), k}, nil
}

// jackknife leaves out each period in all units, and climbs from b.
func (p *pooling) jackknife(ctx context.Context, units []Unit, b []float64) ([][]float64, error) {
	var periods []int
	for _, u := range units {
		periods = append(periods, u.Periods...)
	}
	slices.Sort(periods)
	periods = slices.Compact(periods)
	theta := p.longRun(b)
	changes := make([][]float64, len(periods))
	err := work.Each(ctx, "jackknife", len(periods), func(_, t int) error {
		without := slices.Clone(p.likelihood)
		for i, u := range units {
			if row, has := slices.BinarySearch(u.Periods, periods[t]); has {
				without[i] = p.units[i].without(without[i], row)
			}
		}
		changes[t] = numeric.Minus(p.longRun(without.climb(ctx, b).b), theta)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	cov := lsq.NewMatrix(len(theta), len(theta))
	for _, change := range changes {
		addOuter(cov, 1-1/float64(len(periods)), change)
	}
	return cov, nil
}

// without takes a row out of a unit's moments: r r'/(1 - h), for the cleared row r with leverage h.
func (u clearedUnit) without(all moments, row int) moments {
	left := all.clone()
	left.n--
	free := 1 - u.shortRun.leverage(row)
	if free < 1e-8 { // a dummy has taken the row already
		return left
	}
	k := len(left.c)
	dy := u.columns[k][row]
	for j, column := range left.a {
		z := u.columns[j][row] / free
		for i := range column {
			column[i] -= z * u.columns[i][row]
		}
		left.c[j] -= z * dy
	}
	left.s -= dy * dy / free
	return left
}
