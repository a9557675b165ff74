package qardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// Selection is a grid of orders, and the best of them.
type Selection struct {
	P, Q int
	Min  float64
	BIC  []float64 // p runs fastest
}

// SelectOrders fits every order up to most at the median, each on its own rows,
// and compares BIC = log(mean(u²)) + m log(N) / N for m coefficients on N rows.
// A cell is +Inf if N <= m + 5 or its design is collinear. A tie goes to the
// smaller q, then the smaller p.
func SelectOrders(ctx context.Context, d Data, most Orders) (*Selection, error) {
	if most.P < 1 || most.Q < 1 {
		return nil, fmt.Errorf("pmax and qmax must be at least 1, not %d and %d", most.P, most.Q)
	}
	if err := cmp.Or(d.check(), work.Reserve(ctx, 32*float64(most.P)*float64(most.Q))); err != nil {
		return nil, err
	}
	best := &Selection{Min: math.Inf(1), BIC: make([]float64, most.P*most.Q)}
	inner := work.Serial(ctx)
	cell := func(i int) Orders { return Orders{1 + i%most.P, 1 + i/most.P, most.Constant} }
	why := errors.New("there are too few complete rows")
	err := work.Each(ctx, "lag orders", len(best.BIC), func(_, i int) (err error) {
		best.BIC[i], err = cell(i).bic(inner, d)
		if collinear := (*quantreg.CollinearError)(nil); !errors.As(err, &collinear) {
			return err
		}
		if i == 0 {
			why = quantreg.Named(err, cell(0).Names(d))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, bic := range best.BIC {
		if bic < best.Min {
			best.P, best.Q, best.Min = cell(i).P, cell(i).Q, bic
		}
	}
	if best.P == 0 {
		return nil, fmt.Errorf("no lag order has a finite BIC: %w", why)
	}
	return best, nil
}

func (o Orders) bic(ctx context.Context, d Data) (float64, error) {
	m := o.Width(len(d.X))
	none := math.Inf(1)
	if len(d.Y)-o.Lead() <= m+5 {
		return none, nil
	}
	s := o.sample(d)
	if s.Len() <= m+5 {
		return none, nil
	}
	problem, err := quantreg.New(ctx, o.columns(d, s), s.Lag(d.Y, 0), nil)
	if err != nil {
		return none, err
	}
	f, err := problem.Fit(ctx, 0.5)
	if err != nil {
		return none, err
	}
	n := float64(s.Len())
	return math.Log(kernel.Dot(f.Residuals, f.Residuals)/n) + float64(m)*math.Log(n)/n, nil
}
