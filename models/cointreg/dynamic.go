package cointreg

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// dynamic is the regression of y on z and on the changes in x at some leads and lags.
type dynamic struct {
	names   []string
	columns [][]float64 // z, then all the changes at each shift from the longest lag to the longest lead
	y       []float64
}

func (m *Model) newDynamic(ctx context.Context, d Data, z [][]float64, leads, lags int) (dynamic, error) {
	first, n := lags+1, len(d.Y.Values)-1-leads-lags
	k := len(z) + len(d.X)*(leads+lags+1)
	if n <= k {
		return dynamic{}, fmt.Errorf("%d leads and %d lags leave %d observations for %d coefficients; "+
			"lower leads, lags or maxlags", leads, lags, max(n, 0), k)
	}
	if err := work.Reserve(ctx, 32*float64(k)*float64(k)); err != nil {
		return dynamic{}, err
	}
	r := dynamic{names: slices.Clone(m.Names), columns: lsq.Rows(z, first, first+n), y: d.Y.Values[first:][:n]}
	var dx [][]float64
	for _, x := range d.X {
		dx = append(dx, numeric.Changes(x.Values))
	}
	for shift := range leads + lags + 1 {
		for j, x := range d.X {
			r.names = append(r.names, "a change in "+x.Name)
			r.columns = append(r.columns, dx[j][shift:][:n])
		}
	}
	return r, nil
}

func (m *Model) fitDynamic(ctx context.Context, d Data, z [][]float64, o Options) error {
	m.Leads, m.Lags = o.Leads.Count, o.Lags.Count
	if o.Leads.Search || o.Lags.Search {
		if err := m.search(ctx, d, z, o); err != nil {
			return err
		}
	}
	r, err := m.newDynamic(ctx, d, z, m.Leads, m.Lags)
	if err != nil {
		return err
	}
	fit, err := regress(ctx, r.columns, r.names, r.y)
	if err != nil {
		return err
	}
	m.First = m.Lags + 1
	m.Residuals = fit.Residuals(r.columns, r.y)
	c, err := m.covariancesOf(ctx, [][]float64{m.Residuals})
	if err != nil {
		return err
	}
	return m.settle(ctx, fit, len(r.y), c.long[0][0])
}

// fewest is the lowest order that is tried.
func (o Order) fewest() int {
	if o.Search {
		return 0
	}
	return o.Count
}

// search compares the orders on the sample of the highest.
func (m *Model) search(ctx context.Context, d Data, z [][]float64, o Options) error {
	largest, err := m.newDynamic(ctx, d, z, o.Leads.Count, o.Lags.Count)
	if err != nil {
		return err
	}
	r, err := lsq.Compress(ctx, append(largest.columns, largest.y), nil)
	if err != nil {
		return err
	}
	n, k, best := len(largest.y), len(d.X), math.Inf(1)
	now := len(z) + k*o.Lags.Count // the column of the first change with no shift
	m.Leads = o.Leads.fewest()
	m.Lags = o.Lags.fewest()
	for lags := o.Lags.fewest(); lags <= o.Lags.Count; lags++ {
		// One factor serves every number of leads, whose columns come last.
		fit, err := lsq.Solve(ctx, slices.Concat(r[:len(z)], r[now-k*lags:len(r)-1]), r[len(r)-1])
		if err != nil {
			return err
		}
		if len(fit.Aliased) > 0 {
			return errSingular
		}
		for leads := o.Leads.fewest(); leads <= o.Leads.Count; leads++ {
			used, rss := len(z)+k*(lags+1+leads), fit.RSS
			for _, effect := range fit.Effects[used:] {
				rss += effect * effect
			}
			if value := lsq.Deviance(rss, n) + o.Criterion.Penalty()(used, n); value < best {
				best, m.Leads, m.Lags = value, leads, lags
			}
		}
	}
	return nil
}
